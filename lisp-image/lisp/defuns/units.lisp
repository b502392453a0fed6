; The compiler of DEFUNs; asm/defuns/defuns.s tells how its code runs. It
; shares emit.lisp with the other one, but the dialects have little else in
; common. This file has the whole of a function, and its parameters.
;
; The first pass, in special.lisp, calls.lisp and builtins.lisp, makes nodes:
;
;   (:QUOTE . x)                  a constant
;   (:WORD . full word)           a wide constant
;   (:LOCAL . variable)           its value
;   (:PAIR . variable)            what is in its slot
;   (:HEAD . variable)            the head of that
;   (:OUTER n . variable)         the nth pair of the a-list in that slot
;   (:TAIL . node)                the tail of such a pair
;   (:SETQ place value) (:BOX x) (:ATOM x) (:NULL x) (:COMPARE row branch x y)
;   (:TRUTH x)                    T or NIL; x may be a tail call
;   (:COND test then else) (:PROG2 x y)
;   (:LET variable value body) (:DYNAMIC binding body) (:CATCH tag body)
;   (:PROG block sight . statements) (:LABEL) (:GO block label) (:RETURN block x)
;   (:MAP variable list body)
;   (:HELPER row . arguments) (:ENTRY name . arguments)
;   (:CALL (name . count) . arguments)
;   (:SITE target env function . arguments)
;
; The second pass is in values.lisp and flow.lisp.
;
; A variable is (name slot paired . flags), as crossing.s has it. ENV lists
; those in sight, newest first. In a closure it ends with the variables around
; it, each as (name (n . variable) :OUTER . flags). The flag :SETQ says that one is
; assigned, :WIDE that it may be wide, and :CALL that it holds a closure.
;
; *UNIT* is true in an open function. *CLOSED* has (lambda . open) for each
; closure that compiled code makes. *START* has the variable for
; SHAREDREST, once that is needed. A function that cannot be compiled ends in
; an error, which FINDCODE catches.

; Compiles the name or the LAMBDA expression KEY for N arguments. AROUND is
; a closure's a-list.
(COMPILEDEFUN (LAMBDA (KEY N AROUND) (PROG (ARGUMENTS FN BASE SHAPE BODY)
  (CSETQ *AUTO* T)
  (SETQ ARGUMENTS (ARRIVALS N))
  (CSETQ *START* (UNNAMED))
  (SETQ BASE (UNNAMED))
  (COND ((ATOM KEY) (GO NAMED))
        ((SETQ SHAPE (LOOKUP KEY *CLOSED*)) (GO KNOWN)))
  (WATCH (LIST (CAR NIL) (QUOTE EXPR) KEY))
  (SETQ SHAPE (MAPCAR (SHORTLIST AROUND) (FUNCTION CAR)))
  (GO CLOSURE)
KNOWN
  (CSETQ *UNIT* (CDR SHAPE))
  (SETQ SHAPE T)
CLOSURE
  (SETQ BODY (UNITBODY KEY ARGUMENTS (SURROUNDINGS BASE AROUND) T))
  (RETURN (PUTUNIT KEY ARGUMENTS (CONS BASE SHAPE) BODY))
NAMED
  (SETQ SHAPE (DEFUNCLASS KEY))
  (COND ((EQ SHAPE (QUOTE EXPR)) (SETQ FN (DEFINITION KEY)))
        ((AND (EQ SHAPE :EVFUNCALL) (BETWEEN 1 N 5)) (GO FUNCALL))
        ((MISCOUNTP SHAPE KEY N) (SETQ FN (OTHERDEFINITION KEY)))
        ((SETQ BODY (BUILTIN SHAPE KEY (MAPCAR ARGUMENTS (FUNCTION LOCALNODE))))
         (GO BUILTIN)))
  (COND ((AND (EQ (CAR FN) (QUOTE FUNARG)) (COUNTS FN 3)) (GO DEFUN))
        ((AND (EQ SHAPE (QUOTE EXPR)) (NOT (LIBRARYP KEY))) (GIVEUP)))
  (CSETQ *UNIT* T)
  (RETURN (PUTUNIT KEY ARGUMENTS NIL (UNITBODY FN ARGUMENTS NIL T)))
BUILTIN
  (CSETQ *SELF* :SYSTEM)                  ; no error names it
  (RETURN (PUTUNIT KEY ARGUMENTS NIL BODY))
FUNCALL
  (OPENCODE KEY)
  (WITHNUMBER %LI :T2 (PLUS (SUB1 N) :OWNLINK))
  (WITHNAME %B NIL :RT:FUNCALL)
  (RETURN (ENTERUNIT KEY N :OPEN))
DEFUN
  (SETQ AROUND (CADDR FN))
  (SETQ BODY (UNITBODY (CADR FN) ARGUMENTS
                       (COND (AROUND (SURROUNDINGS BASE AROUND)) (T NIL)) T))
  (COND (AROUND (SETQ BODY (LIST :LET BASE (LITERAL AROUND) BODY))))
  (PUTUNIT KEY ARGUMENTS NIL BODY))))

(GIVEUP (LAMBDA () (UNCOMPILABLE NIL)))

(UNNAMED (LAMBDA () (LIST 0 NIL NIL)))

(ARRIVALS (LAMBDA (N) (COND
  ((EQ N 0) NIL)
  (T (CONS (LIST 0 NIL NIL :WIDE) (ARRIVALS (SUB1 N)))))))

(SHORTLIST (LAMBDA (ITEMS) (COND
  ((AND (PROPERP ITEMS) (LESSP (LENGTH ITEMS) 100)) ITEMS)
  (T (GIVEUP)))))

(PROPERP (LAMBDA (X) (PROG ()
  (LENGTH X)                              ; it refuses a circle
NEXT
  (COND ((ATOM X) (RETURN (NULL X))))
  (SETQ X (CDR X))
  (GO NEXT))))

; The ENV for the a-list PAIRS, which will be in the variable BASE.
(SURROUNDINGS (LAMBDA (BASE PAIRS) (PROG (N)
  (RPLACA (CDDR BASE) :BIND)
  (SETQ N -1)
  (RETURN (CONS BASE (MAPCAR (SHORTLIST PAIRS) (FUNCTION (LAMBDA (PAIR)
    (LIST (CAR PAIR) (CONS (SETQ N (ADD1 N)) BASE) :OUTER
          (COND ((TOCALL (CDR PAIR) NIL) :CALL) (T NIL)))))))))))

; A scope is (env . steps). The steps, newest first, are nodes that lack a body.

(WITHIN (LAMBDA (SCOPE BODY) (PROG ()
  (MAPCAR (CDR SCOPE) (FUNCTION (LAMBDA (STEP)
    (SETQ BODY (NCONC STEP (LIST BODY))))))
  (RETURN BODY))))

(ADDSTEP (LAMBDA (STEP SCOPE) (RPLACD SCOPE (CONS STEP (CDR SCOPE)))))

; Puts the node's value in a new variable, and gives the node for that.
(HOLD (LAMBDA (NODE SCOPE) (PROG (VARIABLE)
  (NOTEVALUE (SETQ VARIABLE (UNNAMED)) NODE)
  (ADDSTEP (LIST :LET VARIABLE NODE) SCOPE)
  (RETURN (LOCALNODE VARIABLE)))))

(HOLDALL (LAMBDA (NODES SCOPE)
  (MAPCAR NODES (FUNCTION (LAMBDA (NODE) (HOLD NODE SCOPE))))))

(NOTEVALUE (LAMBDA (VARIABLE NODE) (COND
  ((OR (EQ (CAR NODE) :LOCAL) (WIDENODEP NODE)) (MARK VARIABLE :WIDE))
  ((AND (EQ (CAR NODE) :HELPER) (EQ (CADR NODE) :RT:CLOSURE))
   (MARK VARIABLE :CALL))
  (T NIL))))

; Binds the name to what HOLD gave. That variable takes the name.
(CHRISTEN (LAMBDA (NAME HELD SCOPE) (PROG ()
  (BINDABLE NAME)
  (COND ((DYNAMICP NAME)
         (RETURN (ADDSTEP (LIST :DYNAMIC
                                (HELPER2 :RT:BIND (BOXED HELD) (LITERAL NAME)))
                          SCOPE))))
  (RPLACA (CDR HELD) NAME)
  (RPLACA SCOPE (CONS (CDR HELD) (CAR SCOPE))))))

; The LAMBDA expression FN applied to the variables. WHOLE says that they are
; the arguments of the function being compiled.
(UNITBODY (LAMBDA (FN VARIABLES ENV WHOLE) (PROG (SCOPE)
  (COND ((NOT (AND (EQ (CAR FN) (QUOTE LAMBDA)) (PROPERP FN) (CDR FN)))
         (GIVEUP)))
  (PARAMETERS (CADR FN) (MAPCAR VARIABLES (FUNCTION LOCALNODE))
              (SETQ SCOPE (LIST ENV)) WHOLE)
  (RETURN (WITHIN SCOPE (STEPS (CDDR FN) (CAR SCOPE)))))))

; As BINDLIST, for the nodes GIVEN. What would be an error there, but for a
; wrong keyword, is left to the interpreter.
(PARAMETERS (LAMBDA (ITEMS GIVEN SCOPE WHOLE) (PROG (MODE ITEM PASSED KEYS HELD)
  (SETQ MODE 0)
  (SETQ PASSED (LENGTH GIVEN))
NEXT
  (COND ((ATOM ITEMS) (GO LAST)))
  (SETQ ITEM (CAR ITEMS))
  (SETQ ITEMS (CDR ITEMS))
  (COND ((NOT (EQ (MARKEROF ITEM) 0)) (GO MARKER))
        ((EQ MODE :KEYS) (GO KEY))
        ((BETWEEN :RESTS MODE :KEYS) (GO REST))
        ((EQ MODE :ENDED) (GIVEUP))
        ((AND GIVEN (LESSP MODE :RESTS)) (GO SUPPLIED))
        ((EQ MODE 0) (GIVEUP)))
  (DEFAULTED ITEM (LITERAL NIL) NIL SCOPE)
  (GO NEXT)
SUPPLIED
  (COND ((OR (EQ MODE 0) (ATOM ITEM)) (CHRISTEN ITEM (CAR GIVEN) SCOPE))
        (T (DEFAULTED ITEM (LITERAL T) (CAR GIVEN) SCOPE)))
  (SETQ GIVEN (CDR GIVEN))
  (GO NEXT)
MARKER
  (COND (HELD (GIVEUP))
        ((AND (EQ (SETQ MODE (MARKEROF ITEM)) :KEYS) GIVEN)
         (SETQ HELD (HOLD (LISTOF GIVEN) SCOPE))))
  (GO NEXT)
KEY
  (COND (HELD (SETQ KEYS (CONS (KEYED ITEM HELD SCOPE) KEYS)))
        (T (DEFAULTED ITEM (LITERAL NIL) NIL SCOPE)))
  (GO NEXT)
REST
  (CHRISTEN ITEM (HOLD (REMAINING GIVEN PASSED WHOLE) SCOPE) SCOPE)
  (SETQ MODE :ENDED)
  (COND ((NOT (EQ (MARKEROF (CAR ITEMS)) :KEYS)) (SETQ GIVEN NIL)))
  (GO NEXT)
LAST
  (COND ((AND ITEMS (NOT HELD))
         (CHRISTEN ITEMS (HOLD (REMAINING GIVEN PASSED WHOLE) SCOPE) SCOPE))
        ((OR ITEMS (BETWEEN :RESTS MODE :KEYS)) (GIVEUP))
        (HELD (ADDSTEP (LIST :PROG2 (HELPER2 :RT:KEYSLEFT HELD (LITERAL KEYS)))
                       SCOPE))
        (GIVEN (GIVEUP))))))

; The list of the nodes GIVEN, which are the last of those PASSED.
(REMAINING (LAMBDA (GIVEN PASSED WHOLE) (COND
  ((AND GIVEN WHOLE)
   (PROG2 (MARK *START* :SETQ)
          (LIST :COND (LOCALNODE *START*)
                (HELPER2 :RT:SHARED (LOCALNODE *START*)
                         (LITERAL (DIFFERENCE PASSED (LENGTH GIVEN))))
                (LISTOF GIVEN))))
  (T (LISTOF GIVEN)))))

; Binds a name, or (name default given), to VALUE if the node TEST is true.
(DEFAULTED (LAMBDA (ITEM TEST VALUE SCOPE) (PROG (DEFAULT)
  (COND ((ATOM ITEM) (SETQ ITEM (LIST ITEM)))
        ((NOT (PROPERP ITEM)) (GIVEUP)))
  (SETQ DEFAULT (DEFUNFORM (COND ((CDR ITEM) (CADR ITEM)) (T NIL)) (CAR SCOPE)))
  (CHRISTEN (CAR ITEM) (HOLD (CHOICE TEST VALUE DEFAULT) SCOPE) SCOPE)
  (COND ((AND (CDR ITEM) (CDDR ITEM))
         (CHRISTEN (CADDR ITEM) (HOLD (LIST :TRUTH TEST) SCOPE) SCOPE))))))

; Binds a parameter from the keywords and values in HELD, and gives its keyword.
(KEYED (LAMBDA (ITEM HELD SCOPE) (PROG (KEY)
  (SETQ KEY (KEYWORDFOR (COND ((ATOM ITEM) ITEM) (T (CAR ITEM)))))
  (SETQ HELD (HOLD (HELPER2 :RT:KEY HELD (LITERAL KEY)) SCOPE))
  (DEFAULTED ITEM HELD (CONS :HEAD (CDR HELD)) SCOPE)
  (RETURN KEY))))

; The second pass for a function. CLOSURE is NIL, or the variable for its a-list
; and then what REMEMBER is to check.
(PUTUNIT (LAMBDA (KEY ARGUMENTS CLOSURE BODY) (PROG (BITS)
  (OPENCODE (COND (CLOSURE (QUOTE LAMBDA)) (T KEY)))
  (CSETQ *DEPTH* 0)
  (SETQ BITS (COND (*UNIT* :OPEN) (T 0)))
  (COND (CLOSURE (WITHQUOTE %LI :SUB (CDR CLOSURE))))
  (COND ((AND (NULL CLOSURE) (TYPEDP KEY) (NOT *SELF*))
         (SETQ BITS (PLUS BITS :TITLED)))
        (T (CSETQ *SELF* :SYSTEM)))
  (MAKEFRAME ARGUMENTS)
  (COND (CLOSURE (RPLACA (CDAR CLOSURE) (PUSHWORD :T1))))
  (COND ((NOT (MARKED *START* :SETQ)) (GO BODY)))
  (SETQ BITS (PLUS BITS :RESTFUL))
  (WITHNUMBER %LI :T0 0)
  (WITHNAME %XW :T0 :RT:REST)
  (RPLACA (CDR *START*) (PUSHWORD :T0))
BODY
  (MAPCAR ARGUMENTS (FUNCTION PAIRUP))
  (PUTOUT BODY :EXIT)
  (ENTERUNIT KEY (LENGTH ARGUMENTS) BITS))))
