; The second pass, for the ways into a function and out of it; see
; generate.lisp.
;
; A frame is the return address, with the function's name in it; then the
; arguments; then other variables, and values that wait, as they come.
;
; *SELF* is the function's (name . count), or FSUBR if it is one, or
; :SYSTEM for one of the compiler's own.

; If arguments are much used as numbers, the function is generated twice:
; for any values, and for when those are all from 0 to 127.
(GENERATEFUNCTION (LAMBDA (TREE) (PROG (HOT FAST)
  (CSETQ *DEAD* NIL)
  (CSETQ *KNOWN* NIL)
  (COND ((EQ *SELF* (QUOTE FSUBR)) (WITHNAME %BAL :SUB :GIVEALIST)))
  (ARRIVAL (CAR TREE))
  (COND ((AND (EQ (CAADR TREE) :COND) (SPACIOUS)
              (NOT (ANYBOUNDP (CAR TREE))))
         (MAPCAR (CDDR TREE) (FUNCTION (LAMBDA (VARIABLE) (COND
           ((AND (CADR VARIABLE) (NULL (CDDR VARIABLE)))
            (SETQ HOT (CONS VARIABLE HOT)))
           (T NIL)))))))
  (COND ((NULL HOT) (GO LAST)))
  (SETQ FAST (ALLWITHIN (MAPCAR HOT (FUNCTION CADR)) :HALVES))
  (VERSION (CAR TREE) (CADR TREE))
  (PLACE FAST)
  (ARRIVAL (CAR TREE))
  (CSETQ *KNOWN* HOT)
LAST
  (VERSION (CAR TREE) (CADR TREE))
  (CSETQ *KNOWN* NIL))))

; There is no frame yet, and the first arguments are in registers.
(ARRIVAL (LAMBDA (VARIABLES) (PROG (N)
  (CSETQ *DEPTH* 0)
  (SETQ N 0)
  (MAPCAR VARIABLES (FUNCTION (LAMBDA (VARIABLE)
    (RPLACA (CDR VARIABLE) (COND
      ((LESSP (SETQ N (ADD1 N)) 4) (REGISTER N))
      (T NIL)))))))))

; Half the calls of a recursive function end at its first clauses. As
; long as those need only the registers, they come before the frame.
(VERSION (LAMBDA (VARIABLES BODY) (PROG ()
  (COND ((NOT (ANYBOUNDP VARIABLES))
         (SETQ BODY (BARECLAUSES BODY (CAR VARIABLES)))))
  (COND ((NULL BODY) (RETURN NIL)))
  (MAKEFRAME VARIABLES)
  (BINDING VARIABLES BODY :EXIT))))

; Gives the node that is left, or NIL. A1 holds the variable FIRST.
(BARECLAUSES (LAMBDA (NODE FIRST) (PROG (NEXT)
  (CSETQ *HELD* FIRST)
  (COND ((INREGISTERSP NODE) (GO VALUE))
        ((NOT (BARECLAUSEP NODE)) (RETURN NODE)))
  (BARETEST (CADR NODE) NIL (SETQ NEXT (NEWLABEL)))
  (BARECLAUSES (CADDR NODE) FIRST)
  (PLACE NEXT)
  (RETURN (BARECLAUSES (CADDDR NODE) FIRST))
VALUE
  (LOAD :A1 NODE)
  (EMIT %B NIL :THROUGH :LINK))))

(BARECLAUSEP (LAMBDA (NODE) (AND (EQ (CAR NODE) :COND)
  (BARETESTP (CADR NODE))
  (BAREP (CADDR NODE)))))

(BAREP (LAMBDA (NODE) (OR (INREGISTERSP NODE)
  (AND (BARECLAUSEP NODE) (BAREP (CADDDR NODE))))))

; Can LOAD fetch it from the registers, with no other to help?
(INREGISTERSP (LAMBDA (NODE) (COND
  ((EQ (CAR NODE) :LOCAL) (CADDR NODE))
  ((OR (EQ (CAR NODE) :CAR) (EQ (CAR NODE) :CDR))
   (INREGISTERSP (CADR NODE)))
  ((EQ (CAR NODE) :ARITHMETIC)
   (AND (QUICKP (CDR NODE)) (LITERALP (CADDDR NODE))))
  (T (LITERALP NODE)))))

(BARETESTP (LAMBDA (NODE) (COND
  ((EQ (CAR NODE) :NULL) (BARETESTP (CADR NODE)))
  ((EQ (CAR NODE) :ATOM) (INREGISTERSP (CADR NODE)))
  ((EQ (CAR NODE) :COMPARE) (BAREOPERANDSP (CADR NODE) (CDDDR NODE)))
  (T (INREGISTERSP NODE)))))

(BAREOPERANDSP (LAMBDA (ROW NODES) (AND
  (INREGISTERSP (CAR NODES))
  (INREGISTERSP (CADR NODES))
  (DIRECTP (CADR NODES))
  (OR (NULL ROW)
      (AND (SURELYSMALLP (CAR NODES)) (SURELYSMALLP (CADR NODES)))))))

; As TEST, but it keeps the arguments' registers.
(BARETEST (LAMBDA (NODE SENSE LABEL) (COND
  ((EQ (CAR NODE) :NULL) (BARETEST (CADR NODE) (NOT SENSE) LABEL))
  ((EQ (CAR NODE) :ATOM) (TESTATOM (HOLDER (CADR NODE)) SENSE LABEL))
  ((EQ (CAR NODE) :COMPARE)
   (PROG2 (AGAINST (HOLDER (CADDDR NODE)) (CADDDDR NODE))
          (BRANCHIF (CADDR NODE) SENSE LABEL)))
  (T (PROG2 (WITHNUMBER %AI (HOLDER NODE) 0)
            (BRANCHIF %BE (NOT SENSE) LABEL))))))

; A register that has the node's value.
(HOLDER (LAMBDA (NODE) (COND
  ((EQ (CAR NODE) :LOCAL) (CADDR NODE))
  (T (PROG2 (LOAD :T0 NODE) :T0)))))

(MAKEFRAME (LAMBDA (VARIABLES) (PROG (N)
  (COND ((NOT (EQ *SELF* :SYSTEM)) (EMIT %OR :LINK :TITLE NIL)))
  (RESERVE (ADD1 (LENGTH VARIABLES)))
  (WITHSLOT %STW :LINK 1)
  (SETQ N 1)
  (MAPCAR VARIABLES (FUNCTION (LAMBDA (VARIABLE) (PROG (R)
    (COND ((EQ (SETQ R (REGISTER N)) :T0) (EMIT %LW R :ARGUMENT N)))
    (SETQ N (ADD1 N))
    (STORE R VARIABLE N)))))
  (CSETQ *HELD* (CAR VARIABLES)))))

(STORE (LAMBDA (R VARIABLE SLOT)
  (PROG2 (RPLACA (CDR VARIABLE) SLOT) (WITHSLOT %STW R SLOT))))

(FINISH (LAMBDA (GOAL) (COND
  ((NOT (EQ GOAL :EXIT)) NIL)
  (*SYSTEM* (SYSTEMEXIT))
  (T (LEAVE :THROUGH :LINK)))))

; Gives up the frame, and branches.
(LEAVE (LAMBDA (MODE X) (PROG ()
  (WITHSLOT %LW :LINK 1)
  (MOVESTACK 0)
  (EMIT %B NIL MODE X))))
