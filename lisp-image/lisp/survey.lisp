; The option COMPILE: which functions can be compiled without changing
; any value. automatic.s calls AUTOCOMPILE.
;
; A function is closed if it calls only closed functions, and built-in
; ones that neither see the a-list nor change what an atom means. While
; it runs, then, all that the compiler assumed stays true, and the only
; variables that can be seen from elsewhere are those that are free in
; some closed function. They are *FREE*, and are bound on the a-list.
; Any other function is left to the interpreter.
;
; *ALTERS* is true if any closed function may alter a cell. It, *FREE*,
; *CLOSED* and *REFUSED* last until the code is discarded.
; *UNIT* has (name . tree) for each function in this survey.

(AUTOCOMPILE (LAMBDA (NAME) (PROG (FREE)
  (CSETQ *AUTO* T)
  (SETQ FREE *FREE*)
  (COND ((NOT (SURVEY NAME)) (RETURN (CSETQ *FREE* FREE))))
  (MAPCAR *UNIT* (FUNCTION (LAMBDA (ITEM) (PROG ()
    (CSETQ *CLOSED* (CONS (CAR ITEM) *CLOSED*))
    (CSETQ *SELF* (CONS (CAR ITEM) (LENGTH (CADR ITEM))))
    (OPENCODE (CAR ITEM))
    (CSETQ *START* (NEWLABEL))
    (PLACELABEL *START*)
    (GENERATEFUNCTION (CDR ITEM))
    (ENTERCODE (CAR *SELF*) (CDR *SELF*)))))))))

; Is the function closed? One that is still being surveyed is taken to
; be: if it is not, neither is the one that the survey began with.
(SURVEY (LAMBDA (NAME) (PROG (TREE CALLEES)
  (COND ((OR (MEMQ NAME *CLOSED*) (LOOKUP NAME *UNIT*)) (RETURN T))
        ((MEMQ NAME *REFUSED*) (RETURN NIL))
        ((NOT (AND (WATCH NAME) (COMPILABLEP (DEFINITION NAME))))
         (GO REFUSE)))
  (CSETQ *CALLEES* NIL)
  (SETQ TREE (TRANSLATEFUNCTION (DEFINITION NAME)))
  (COND (*OPEN* (GO REFUSE)))
  (CSETQ *UNIT* (CONS (CONS NAME TREE) *UNIT*))
  (SETQ CALLEES *CALLEES*)
NEXT
  (COND ((NULL CALLEES) (RETURN T))
        ((NOT (SURVEY (CAR CALLEES))) (GO REFUSE)))
  (SETQ CALLEES (CDR CALLEES))
  (GO NEXT)
REFUSE
  (CSETQ *REFUSED* (CONS NAME *REFUSED*)))))

(COMPILABLEP (LAMBDA (FN)
  (AND (LAMBDAP FN) (NOT (GREATERP (LENGTH (CADR FN)) 20)))))

; The tree of a function is (variables body . hot variables).
(TRANSLATEFUNCTION (LAMBDA (FN) (PROG (VARIABLES BODY HOT)
  (CSETQ *OPEN* NIL)
  (CSETQ *TAGS* NIL)
  (CSETQ *NUMERIC* NIL)
  (SETQ VARIABLES (NEWVARIABLES (CADR FN)))
  (SETQ BODY (TRANSLATE (CADDR FN) VARIABLES))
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
