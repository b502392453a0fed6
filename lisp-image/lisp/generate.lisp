; The compiler's second pass: from nodes to instructions. This file has
; the values; control.lisp has the tests, loops and frames.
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
        ((EQ TAG :GO) (RETURN (JUMP PARTS)))
        ((EQ TAG :RETURN) (RETURN (GENERATERETURN (CAR PARTS))))
        ((EQ TAG :PROG2) (GO SEQUENCE))
        ((EQ TAG :ARITHMETIC) (GENERATEARITHMETIC PARTS GOAL))
        ((EQ TAG :SETQ) (GENERATESETQ (CAR PARTS) (CADR PARTS) GOAL))
        ((EQ TAG :MAP) (GENERATEMAP PARTS GOAL))
        ((EQ TAG :LOCAL) (PROG2 (LOAD :A1 NODE) (NARROW GOAL)))
        ((OR (EQ TAG :CAR) (EQ TAG :CDR))
         (PROG2 (GENERATE (CAR PARTS) :POINTER) (HALF TAG :A1)))
        ((EQ TAG :CONS)
         (INVOKE (COND ((OPERANDS PARTS :POINTER) :SWAPCELL)
                       (T :MAKECELL))))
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
  (T (OR (EQ (CAR NODE) :QUOTE) (EQ (CAR NODE) :GLOBAL))))))

; Is it simple, and the same whenever it is fetched?
(STABLEP (LAMBDA (NODE) (OR (EQ (CAR NODE) :QUOTE)
  (AND (EQ (CAR NODE) :LOCAL) (NULL (CDDDR NODE))))))

(LOAD (LAMBDA (R NODE) (PROG (TAG X)
  (SETQ TAG (CAR NODE))
  (SETQ X (CDR NODE))
  (COND ((EQ TAG :QUOTE) (RETURN (WITHQUOTE %LI R X)))
        ((EQ TAG :GLOBAL) (RETURN (EMIT %LW R TAG X)))
        ((NOT (EQ TAG :LOCAL))
         (RETURN (PROG2 (LOAD R (CAR X)) (HALF TAG R))))
        ((AND (EQ R :A1) (EQ X *HELD*)) (RETURN NIL)))
  (WITHSLOT %LW R (CADR X))
  (COND ((BOUNDP X) (EMIT %LH R :TAIL R))
        ((EQ R :A1) (CSETQ *HELD* X))))))

; The mask matters only for a number or a full word, and the compiler
; takes neither apart.
(HALF (LAMBDA (TAG R) (PROG2
  (EMIT %LH R (COND ((EQ TAG :CAR) :HEAD) (T :TAIL)) R)
  (COND (*SYSTEM* NIL) (T (WITHNAME %AND R :FIELD))))))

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

; Small integers are added as pointers, in line. PARTS is (routine x y).
(GENERATEARITHMETIC (LAMBDA (PARTS GOAL) (PROG (ROW STEP FAST DONE)
  (SETQ ROW (CAR PARTS))
  (SETQ STEP (STEPOF ROW (CADDR PARTS)))
  (COND ((OR STEP (EQ ROW :WIDESUM)) (GO INLINE))
        ((AND (OPERANDS (CDR PARTS) :WIDE) (NOT (EQ ROW :WIDETIMES)))
         (WITHNAME %XW :A1 :A2)))
  (INVOKE ROW)
  (RETURN (NARROW GOAL))
INLINE
  (SETQ FAST (COND (STEP (SMALLOPERAND (CDR PARTS) :INNERS))
                   (T (PROG2 (OPERANDS (CDR PARTS) :WIDE)
                             (BOTHWITHIN :HALVES)))))
  (INVOKE ROW)
  (NARROW GOAL)
  (BRANCH %B (SETQ DONE (NEWLABEL)))
  (PLACE FAST)
  (COND (STEP (WITHNUMBER %AI :A1 STEP))
        (T (PROG2 (WITHNAME %AW :A1 :A2) (WITHNAME %AI :A1 :NEGZERO))))
  (PLACE DONE))))

; If the routine adds a constant from -6 to 6, that constant.
(STEPOF (LAMBDA (ROW NODE) (COND
  ((NOT (AND (LITERALP NODE) (SMALLP (CDR NODE)) (LESSP (CDR NODE) 7)))
   NIL)
  ((EQ ROW :WIDESUM) (CDR NODE))
  ((EQ ROW :WIDEMINUS) (MINUS (CDR NODE)))
  (T NIL))))

; These two branch, to the label that they give, if the operands are in
; the range. The slow way comes next. The first has a constant operand.
(SMALLOPERAND (LAMBDA (NODES RANGE) (PROG (FAST)
  (GENERATE (CAR NODES) :WIDE)
  (WITHNAME %CLM :A1 RANGE)
  (BRANCH %BIL (SETQ FAST (NEWLABEL)))
  (LOAD :A2 (CADR NODES))
  (RETURN FAST))))

(BOTHWITHIN (LAMBDA (RANGE) (PROG (SLOW FAST)
  (WITHNAME %CLM :A1 RANGE)
  (BRANCH %BOL (SETQ SLOW (NEWLABEL)))
  (WITHNAME %CLM :A2 RANGE)
  (BRANCH %BIL (SETQ FAST (NEWLABEL)))
  (PLACE SLOW)
  (RETURN FAST))))

; PARTS is ((mode . x) . arguments). A function's last act may be a jump
; to its own link, so TRACE and DEFINE still take effect. The compiler's
; own functions are in no backtrace, and may jump to any other.
(GENERATECALL (LAMBDA (PARTS GOAL) (PROG (DEPTH MODE X)
  (SETQ DEPTH *DEPTH*)
  (SETQ MODE (CAAR PARTS))
  (SETQ X (CDAR PARTS))
  (LOADARGUMENTS (CDR PARTS) 1)
  (COND ((AND (EQ GOAL :EXIT)
              (OR (EQ *SELF* :SYSTEM)
                  (AND (EQ MODE :CALL) (EQUAL X *SELF*))))
         (GO JUMP)))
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
