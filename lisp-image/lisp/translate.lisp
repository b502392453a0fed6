; The compiler's first pass: from a form to a tree of nodes.
;
;   (:QUOTE . x)                  a constant
;   (:LOCAL . variable)           a variable that this function binds
;   (:GLOBAL . n)                 one of the compiler's own
;   (:SETQ place value)           place is one of those two
;   (:CAR x) (:CDR x) (:CONS x y) this cons is not counted
;   (:ATOM x) (:NULL x) (:AND x y)
;   (:COMPARE routine branch x y) EQ if there is no routine
;   (:ARITHMETIC routine x y)
;   (:COND test then else) (:PROG2 x y)
;   (:LET variables values body)  with no values, all are NIL
;   (:PROG . statements) (:LABEL) (:GO . that node) (:RETURN x)
;   (:MAP variable list body)     the list of body's values
;   (:CALL (mode . x) . arguments)
;
; A variable is (name slot . flags). The flag :SETQ says that it is
; assigned, :WIDE that a result of arithmetic is, and :BIND that it must
; be on the a-list. ENV lists the variables in scope, newest first.
;
; *TAGS* is (T . labels) directly within a PROG. *OPEN* becomes true if
; the function cannot be compiled; see HANDOVER. A function here that
; cannot deal with its form gives NIL.

; The tree of a function is (variables body . hot variables).
(TRANSLATEFUNCTION (LAMBDA (FN) (PROG (VARIABLES)
  (CSETQ *OPEN* NIL)
  (CSETQ *TAGS* NIL)
  (CSETQ *NUMERIC* NIL)
  (SETQ VARIABLES (NEWVARIABLES (CADR FN)))
  (RETURN (FUNCTIONTREE VARIABLES (TRANSLATE (CADDR FN) VARIABLES))))))

(FUNCTIONTREE (LAMBDA (VARIABLES BODY) (PROG (HOT)
  (MAPCAR VARIABLES (FUNCTION (LAMBDA (VARIABLE) (COND
    ((HOTP VARIABLE *NUMERIC* 3) (SETQ HOT (CONS VARIABLE HOT)))
    (T NIL)))))
  (RETURN (CONS VARIABLES (CONS BODY HOT))))))

; Does the variable come N times among the uses?
(HOTP (LAMBDA (VARIABLE USES N) (COND
  ((EQ N 0) T)
  ((NULL USES) NIL)
  ((EQ (CAR USES) VARIABLE) (HOTP VARIABLE (CDR USES) (SUB1 N)))
  (T (HOTP VARIABLE (CDR USES) N)))))

(TRANSLATE (LAMBDA (FORM ENV) (PROG (NODE)
  (COND ((ATOM FORM) (RETURN (READVARIABLE FORM ENV)))
        ((SETQ NODE (COMPOUND (CAR FORM) (CDR FORM) ENV))
         (RETURN NODE)))
  (RETURN (HANDOVER FORM ENV)))))

(TRANSLATEALL (LAMBDA (FORMS ENV)
  (MAPCAR FORMS (FUNCTION (LAMBDA (FORM) (TRANSLATE FORM ENV))))))

(COMPOUND (LAMBDA (FN FORMS ENV) (PROG (CLASS)
  (COND (*OPEN* (RETURN (LITERAL NIL)))
        ((ATOM FN) (SETQ CLASS (CLASSOF FN))))
  (RETURN (COND
    ((EQ CLASS :QUOTE)
     (COND ((COUNTS FORMS 1) (LITERAL (CAR FORMS))) (T NIL)))
    ((FORMCLASSP CLASS) (SPECIALFORM CLASS FORMS ENV))
    (T (ORDINARYFORM FN CLASS FORMS ENV)))))))

; Leaves a form to the interpreter, which must then see every variable.
; It knows nothing of a compiled PROG, so GO or RETURN in the form costs
; the whole function. The option COMPILE hands over nothing at all.
(HANDOVER (LAMBDA (FORM ENV) (PROG ()
  (COND ((OR *AUTO* *SYSTEM* (MAYJUMP FORM)) (CSETQ *OPEN* T)))
  (RETURN (INTERPRETED FORM ENV)))))

(INTERPRETED (LAMBDA (FORM ENV) (PROG ()
  (MAPCAR ENV (FUNCTION (LAMBDA (VARIABLE) (MARK VARIABLE :BIND))))
  (RETURN (ROUTINE :EVAL1 (LIST (LITERAL FORM)))))))

(MAYJUMP (LAMBDA (X) (COND
  ((ATOM X) (OR (EQ (CLASSOF X) :GO) (EQ (CLASSOF X) :RETURN)))
  ((AND (ATOM (CAR X)) (EQ (CLASSOF (CAR X)) :QUOTE)) NIL)
  (T (OR (MAYJUMP (CAR X)) (MAYJUMP (CDR X)))))))

; As in the interpreter, an APVAL hides any binding.
(READVARIABLE (LAMBDA (NAME ENV) (PROG (KIND FOUND)
  (SETQ KIND (KINDOF NAME))
  (COND ((EQ KIND :NUMBERKIND) (RETURN (LITERAL NAME)))
        ((EQ KIND :FALSEKIND) (RETURN (LITERAL NIL)))
        ((EQ KIND :TRUEKIND) (RETURN (LITERAL T)))
        ((AND *AUTO* (EQ KIND :QUOTEKIND)) (CSETQ *OPEN* T))
        ((EQ KIND :CONSTANTKIND) (GO FREE))
        ((SETQ FOUND (LOOKUP NAME ENV)) (RETURN (CONS :LOCAL FOUND)))
        ((SETQ FOUND (OWNCELL NAME))
         (RETURN (ROUTINE :GETSPECIAL (LIST (LITERAL FOUND))))))
FREE
  (COND (*SYSTEM* (RETURN (SYSTEMVALUE NAME))))
  (NOTEFREE NAME)
  (RETURN (ROUTINE (COND ((NOT *AUTO*) :EVAL1)
                         ((EQ KIND :CONSTANTKIND) :EVCONSTANT)
                         (T :EVVARIABLE))
                   (LIST (LITERAL NAME)))))))

(ASSIGNMENT (LAMBDA (NAME VALUE ENV) (PROG (FOUND)
  (COND ((NOT (NAMEP NAME)) (RETURN NIL))
        ((SETQ FOUND (LOOKUP NAME ENV)) (GO LOCAL))
        ((SETQ FOUND (OWNCELL NAME))
         (RETURN (ROUTINE :SETSPECIAL (LIST (LITERAL FOUND) VALUE)))))
  (NOTEFREE NAME)
  (RETURN (ROUTINE :SET (LIST (LITERAL NAME) VALUE)))
LOCAL
  (MARK FOUND :SETQ)
  (COND ((EQ (CAR VALUE) :ARITHMETIC) (MARK FOUND :WIDE)))
  (RETURN (LIST :SETQ (CONS :LOCAL FOUND) VALUE)))))

; The pair that holds a SPECIAL variable's value while it has no binding.
; The option COMPILE ignores declarations, as the interpreter does.
(OWNCELL (LAMBDA (NAME) (COND
  (*AUTO* NIL)
  (T (GET NAME (QUOTE SPECIAL))))))

(NOTEFREE (LAMBDA (NAME) (COND
  ((AND *AUTO* (NOT (MEMQ NAME *FREE*)))
   (CSETQ *FREE* (CONS NAME *FREE*)))
  (T NIL))))

(NEWVARIABLE (LAMBDA (NAME) (COND
  ((AND (NOT *AUTO*)
        (OR (GET NAME (QUOTE SPECIAL)) (GET NAME (QUOTE COMMON))))
   (LIST NAME NIL :BIND))
  (T (LIST NAME NIL)))))

(NEWVARIABLES (LAMBDA (NAMES) (MAPCAR NAMES (FUNCTION NEWVARIABLE))))

; A variable that no form can name.
(TEMPORARY (LAMBDA () (LIST 0 NIL)))

(MARK (LAMBDA (VARIABLE FLAG) (COND
  ((MARKED VARIABLE FLAG) NIL)
  (T (NCONC VARIABLE (LIST FLAG))))))

(MARKED (LAMBDA (VARIABLE FLAG) (MEMQ FLAG (CDDR VARIABLE))))

; (LAMBDA names body) applied to the nodes VALUES.
(ABSTRACTION (LAMBDA (FN VALUES ENV) (PROG (VARIABLES TAGS BODY)
  (COND ((NOT (AND (LAMBDAP FN)
                   (COUNTS (CADR FN) (LENGTH VALUES))))
         (RETURN NIL)))
  (SETQ VARIABLES (NEWVARIABLES (CADR FN)))
  (SETQ TAGS *TAGS*)
  (CSETQ *TAGS* NIL)
  (SETQ BODY (TRANSLATE (CADDR FN) (APPEND VARIABLES ENV)))
  (CSETQ *TAGS* TAGS)
  (RETURN (LIST :LET VARIABLES VALUES BODY)))))

(LAMBDAP (LAMBDA (FN) (AND (EQ (CAR FN) (QUOTE LAMBDA))
                           (COUNTS FN 3)
                           (NAMESP (CADR FN)))))

(LITERAL (LAMBDA (X) (CONS :QUOTE X)))

(LOCALNODE (LAMBDA (VARIABLE) (CONS :LOCAL VARIABLE)))

(LITERALP (LAMBDA (NODE) (EQ (CAR NODE) :QUOTE)))

(CALLING (LAMBDA (MODE X NODES) (CONS :CALL (CONS (CONS MODE X) NODES))))

(ROUTINE (LAMBDA (ROW NODES) (PROG ()
  (COND ((OR (EQ ROW :SET) (EQ ROW :CSET) (EQ ROW :JOIN))
         (CSETQ *ALTERS* T)))
  (RETURN (CALLING :NAMED ROW NODES)))))

(NEGATION (LAMBDA (NODE) (LIST :NULL NODE)))

; Lists and names

(MEMQ (LAMBDA (X ITEMS) (PROG ()
NEXT
  (COND ((NULL ITEMS) (RETURN NIL))
        ((EQ (CAR ITEMS) X) (RETURN T)))
  (SETQ ITEMS (CDR ITEMS))
  (GO NEXT))))

(LOOKUP (LAMBDA (KEY PAIRS) (SASSOC KEY PAIRS NIL)))

; Is X a list of N elements?
(COUNTS (LAMBDA (X N) (COND
  ((EQ N 0) (NULL X))
  ((ATOM X) NIL)
  (T (COUNTS (CDR X) (SUB1 N))))))

(BETWEEN (LAMBDA (LEAST N LIMIT)
  (AND (NOT (LESSP N LEAST)) (LESSP N LIMIT))))

(NAMEP (LAMBDA (X) (AND X (ATOM X) (NOT (NUMBERP X)))))

; The call of itself is no jump, so a circle ends in an error.
(NAMESP (LAMBDA (X) (COND
  ((ATOM X) (NULL X))
  (T (AND (NAMEP (CAR X)) (NAMESP (CDR X)))))))
