; The compiler's second pass: from nodes to instructions. This file has
; the values; arithmetic.lisp has the numbers, control.lisp the tests and
; loops, and frames.lisp the ways in and out.
;
; A node is generated for a goal:
;
;   :POINTER  its value in A1     :WIDE  the same, but it may be wide
;   :EFFECT   no value            :EXIT  return from the function with it

(GENERATE (LAMBDA (NODE GOAL) (PROG (TAG PARTS)
  (SETQ TAG (CAR NODE))
  (SETQ PARTS (CDR NODE))
  (COND ((SIMPLEP NODE GOAL) (GO SIMPLE))
        ((EQ TAG :COND) (RETURN (GENERATECOND PARTS GOAL)))
        ((EQ TAG :CALL) (RETURN (GENERATECALL PARTS GOAL)))
        ((EQ TAG :LET) (RETURN (GENERATELET PARTS GOAL)))
        ((EQ TAG :PROG) (RETURN (GENERATEPROG PARTS GOAL)))
        ((EQ TAG :LABEL) (RETURN (PLACEFORLOOP PARTS)))
        ((EQ TAG :GO) (RETURN (JUMP (CDR PARTS))))
        ((EQ TAG :RETURN) (RETURN (GENERATERETURN (CAR PARTS))))
        ((EQ TAG :PROG2) (GO SEQUENCE))
        ((EQ TAG :ARITHMETIC) (GENERATEARITHMETIC PARTS GOAL))
        ((EQ TAG :SETQ) (GENERATESETQ (CAR PARTS) (CADR PARTS) GOAL))
        ((EQ TAG :MAP) (GENERATEMAP PARTS GOAL))
        ((EQ TAG :LOCAL) (PROG2 (WITHSLOT %LW :A1 (CADR PARTS))
                                (UNLESS %BGEZ %BAL :LINK :BOX)))
        ((OR (EQ TAG :CAR) (EQ TAG :CDR))
         (PROG2 (GENERATE (CAR PARTS) :POINTER) (HALF TAG :A1)))
        ((AND (EQ TAG :CONS) (EAGER)) (RETURN (GENERATECELLS PARTS GOAL)))
        ((EQ TAG :CONS) (GENERATECONS (CAR PARTS) (CADR PARTS)))
        (T (RETURN (GENERATECOND (LIST NODE (LITERAL T) (LITERAL NIL))
                                 GOAL))))
  (RETURN (FINISH GOAL))
SIMPLE
  (COND ((NOT (EQ GOAL :EFFECT)) (LOAD :A1 NODE)))
  (RETURN (FINISH GOAL))
SEQUENCE
  (GENERATE (CAR PARTS) :EFFECT)
  (RETURN (GENERATE (CADR PARTS) GOAL)))))

; Does the goal need a pointer?
(NARROWP (LAMBDA (GOAL) (OR (EQ GOAL :POINTER) (EQ GOAL :EXIT))))

(NARROW (LAMBDA (GOAL) (COND ((NARROWP GOAL) (INVOKE :BOX)) (T NIL))))

; The slot of a variable on the a-list holds its pair.
(BOUNDP (LAMBDA (VARIABLE) (MARKED VARIABLE :BIND)))

(WIDEP (LAMBDA (VARIABLE)
  (AND (MARKED VARIABLE :WIDE) (NOT (BOUNDP VARIABLE)))))

; Can LOAD fetch the node into any register, with no other effect?
(SIMPLEP (LAMBDA (NODE GOAL) (COND
  ((EQ (CAR NODE) :LOCAL)
   (NOT (AND (CDDDR NODE) (NARROWP GOAL) (WIDEP (CDR NODE)))))
  ((OR (EQ (CAR NODE) :CAR) (EQ (CAR NODE) :CDR))
   (SIMPLEP (CADR NODE) :POINTER))
  ((EQ (CAR NODE) :ARITHMETIC) (QUICKP (CDR NODE)))
  (T (OR (EQ (CAR NODE) :QUOTE) (EQ (CAR NODE) :GLOBAL))))))

; Is it simple, and the same whenever it is fetched?
(STABLEP (LAMBDA (NODE) (COND
  ((EQ (CAR NODE) :LOCAL) (NULL (CDDDR NODE)))
  ((OR (EQ (CAR NODE) :CAR) (EQ (CAR NODE) :CDR))
   (AND *AUTO* (NOT *ALTERS*) (STABLEP (CADR NODE))))
  ((EQ (CAR NODE) :ARITHMETIC) (QUICKP (CDR NODE)))
  (T (EQ (CAR NODE) :QUOTE)))))

; Is it stable, and can an instruction have it as its operand?
(DIRECTP (LAMBDA (NODE)
  (OR (LITERALP NODE) (AND (EQ (CAR NODE) :LOCAL) (STABLEP NODE)))))

(LOAD (LAMBDA (R NODE) (PROG (TAG X)
  (SETQ TAG (CAR NODE))
  (SETQ X (CDR NODE))
  (COND ((EQ TAG :QUOTE) (RETURN (WITHQUOTE %LI R X)))
        ((EQ TAG :GLOBAL) (RETURN (EMIT %LW R TAG X)))
        ((EQ TAG :ARITHMETIC) (RETURN (LOADQUICK R X)))
        ((NOT (EQ TAG :LOCAL))
         (RETURN (PROG2 (LOAD R (CAR X)) (HALF TAG R))))
        ((AND (EQ R :A1) (EQ X *HELD*)) (RETURN NIL))
        ((AND (EQ R :A2) (EQ X *SECOND*)) (RETURN NIL)))
  (WITHSLOT %LW R (CADR X))
  (COND ((BOUNDP X) (EMIT %LH R :TAIL R))
        ((EQ R :A1) (CSETQ *HELD* X))))))

; The mask matters only for a number or a full word, and the compiler
; takes neither apart.
(HALF (LAMBDA (TAG R) (PROG2
  (EMIT %LH R (COND ((EQ TAG :CAR) :HEAD) (T :TAIL)) R)
  (COND (*SYSTEM* NIL)
        ((EAGER) (UNLESS %BGEZ %AND R :FIELD))
        (T (WITHNAME %AND R :FIELD))))))

(GENERATESETQ (LAMBDA (PLACE VALUE GOAL) (PROG (X)
  (SETQ X (CDR PLACE))
  (COND ((EQ (CAR PLACE) :GLOBAL) (GO GLOBAL)))
  (GENERATE VALUE (COND ((WIDEP X) :WIDE) (T :POINTER)))
  (COND ((BOUNDP X) (GO BOUND)))
  (WITHSLOT %STW :A1 (CADR X))
  (CSETQ *HELD* X)
  (COND ((WIDEP X) (NARROW GOAL)))
  (RETURN NIL)
BOUND
  (WITHSLOT %LW :A2 (CADR X))
  (RETURN (EMIT %STH :A1 :TAIL :A2))
GLOBAL
  (GENERATE VALUE :POINTER)
  (EMIT %STW :A1 :GLOBAL X))))

; Puts the values of two nodes in A1 and A2. True if the first is in A2.
(OPERANDS (LAMBDA (NODES GOAL) (PROG (X Y SLOT)
  (SETQ X (CAR NODES))
  (SETQ Y (CADR NODES))
  (COND ((SIMPLEP Y GOAL) (GO STRAIGHT))
        ((STABLEP X) (GO CROSSED)))
  (GENERATE X GOAL)
  (SETQ SLOT (PUSHWORD :A1))
  (GENERATE Y GOAL)
  (WITHSLOT %LW :A2 SLOT)
  (RELEASE (SUB1 SLOT))
  (RETURN T)
CROSSED
  (GENERATE Y GOAL)
  (LOAD :A2 X)
  (RETURN T)
STRAIGHT
  (GENERATE X GOAL)
  (LOAD :A2 Y))))

; The cell is made by SWAPCELL, or by its words in line, if the head can
; be loaded last.
(GENERATECONS (LAMBDA (X Y) (PROG ()
  (COND ((AND (SIMPLEP X :POINTER) (SIMPLEP Y :POINTER))
         (OPERANDS (LIST Y X) :POINTER))
        ((NOT (OPERANDS (LIST X Y) :POINTER))
         (RETURN (INVOKE :QUICKCELL))))
  (COND ((NOT (SPACIOUS)) (RETURN (INVOKE :SWAPCELL))))
  (WITHNAME %STH :A2 :A1)
  (WITHNAME %XW :A1 :FREE)
  (UNLESS %BNEZ %BAL :SUB :MORECELLS)
  (EMIT %XW :FREE :CELL :A1))))

; PARTS is ((mode . x) . arguments). A function's last act may be a jump
; to its own link, so TRACE and DEFINE still take effect. The compiler's
; own functions are in no backtrace, and may jump to any other. The option
; COMPILE makes no such jump, or an endless recursion would not end.
(GENERATECALL (LAMBDA (PARTS GOAL) (PROG (DEPTH MODE X)
  (SETQ DEPTH *DEPTH*)
  (SETQ MODE (CAAR PARTS))
  (SETQ X (CDAR PARTS))
  (LOADARGUMENTS (CDR PARTS) 1)
  (COND ((NOT (OR (EQ *SELF* :SYSTEM)
                  (AND (EQ MODE :CALL) (EQUAL X *SELF*))))
         NIL)
        (*AUTO* (PROG2 (SETQ MODE :LABEL) (SETQ X *START*)))
        ((EQ GOAL :EXIT) (GO JUMP)))
  (RELEASE DEPTH)
  (EMIT %BAL :LINK MODE X)
  (RETURN (FINISH GOAL))
JUMP
  (LEAVE MODE X)
  (CSETQ *DEPTH* DEPTH))))

; Loads the nodes as the arguments from the Nth on. Those that must be
; found early wait on the stack, and the caller releases it.
(LOADARGUMENTS (LAMBDA (NODES N) (PROG (NODE R LAST SLOT)
  (COND ((NULL NODES) (RETURN NIL)))
  (SETQ NODE (CAR NODES))
  (SETQ R (REGISTER N))
  (SETQ LAST (ALLSIMPLEP (CDR NODES)))
  (COND ((OR (STABLEP NODE) (AND LAST (SIMPLEP NODE :POINTER)))
         (GO LATE)))
  (GENERATE NODE :POINTER)
  (COND (LAST (GO NOW)))
  (SETQ SLOT (PUSHWORD :A1))
LATE
  (LOADARGUMENTS (CDR NODES) (ADD1 N))
  (COND (SLOT (WITHSLOT %LW R SLOT)) (T (LOAD R NODE)))
  (COND ((EQ R :T0) (EMIT %STW R :ARGUMENT N)))
  (RETURN NIL)
NOW
  (COND ((EQ R :T0) (EMIT %STW :A1 :ARGUMENT N))
        ((NOT (EQ R :A1)) (WITHNAME %LW R :A1)))
  (LOADARGUMENTS (CDR NODES) (ADD1 N)))))

(ALLSIMPLEP (LAMBDA (NODES) (COND
  ((NULL NODES) T)
  ((SIMPLEP (CAR NODES) :POINTER) (ALLSIMPLEP (CDR NODES)))
  (T NIL))))

; The register of the Nth argument. From the fourth on they are in
; memory, and pass through T0.
(REGISTER (LAMBDA (N) (COND
  ((EQ N 1) :A1) ((EQ N 2) :A2) ((EQ N 3) :A3) (T :T0))))
