* The functions that the dialect eval adds or alters. All can collect,
* unless they say not.

* EV:EVAL   eval[e] or eval[e;a]
* EV:APPLYING  apply[f;args] or apply[f;args;a]
         LOCAL    OPTIONAL,NEXT,DONE
EV:EVAL  IFNIL    A1,BLAMESUBR
         MOVE,T2  A1
         BAL,T3   OPTIONAL
         MOVE,A2  A3
         B        EVAL
EV:APPLYING IFNIL A1,BLAMESUBR
         TAIL,T2  A1
         BEZ      BLAMESUBR
         BAL,T3   OPTIONAL
         HEAD,A2  T2
         BEZ      APPLY
         IFLIST   A2,APPLY
         MOVE,A1  A2
         B        NOTALIST
* A1 becomes the first argument, and A3 the a-list after the cell T2.
OPTIONAL MOVE,A3  ALIST
         MOVE,T1  A1
         TAIL,T0  T2
         BEZ      DONE
         HEAD,A3  T0
         TAIL,T0  T0
         BNEZ     BLAMESUBR
         MOVE,A2  A3
NEXT     IFATOM   A2,DONE
         HEAD,A1  A2
         IFATOM   A1,NOTALIST
         HEAD,A1  A1
         BAL,SUB  NOTEBOUND
         TAIL,A2  A2
         B        NEXT
DONE     HEAD,A1  T1
         B        *T3

* EV:FUNCALL  funcall[f;x;...]
EV:FUNCALL IFNIL  A1,BLAMESUBR
         TAIL,A2  A1
         HEAD,A1  A1
         B        EV:APPLY

* EV:MAPCAR mapcar[x;f] as in LISP 1.5, or mapcar[f;x] as today.
EV:MAPCAR IFNIL   A1,MAPCAR
         IFNIL    A2,FALSE
         IFLIST   A1,MAPCAR
         XW,A1    A2
         IFLIST   A1,MAPCAR
         MOVE,A1  A2
         B        NOTALIST

* EV:PATH   Stands for PATH, with the checks of STRICTCAR.  Collects: no
         LOCAL    NEXT,STEP
EV:PATH  EOR,T0   =MARKBIT
         MOVE,T1  LINK
         LI,LINK  STEP
NEXT     CI,T0    1
         BE       *T1
         BANZ     STRICTCDR
         B        STRICTCAR
STEP     SLS,T0   -1
         B        NEXT

* EV:PRIN1  prin1[x] prints x and a blank, and leaves the line open.
* Collects: no
EV:PRIN1 PUSH     LINK,A1
         CALL     PUTMODERN
         EMIT     C' '
         POP      LINK,A1
         RETURN

* EV:COMPILE  compile[l] leaves the functions as they are, for compiled
*           code would bind as the report does.    Collects: no
EV:COMPILE RETURN

* EV:ERROR  error[x] goes back to the prompt.
EV:ERROR LI,T0    USERTEXT
         B        FAILURE

* EV:MINUS  (- x y ...); (- x) is the negative.
* EV:DIVIDE (/ x y ...); (/ x) is the reciprocal.
         LOCAL    START,DIVIDE
EV:MINUS LI,T1    DIFFERENCE
         LI,A2    ZERO
         B        START
EV:DIVIDE LI,T1   DIVIDE
         LI,A2    ZERO+1
START    ATLEAST  1
         MOVE,T0  T1
         TAIL,A3  A1
         BEZ      FOLD
         PUSH     LINK,T0,A3
         HEAD,A1  A1
         EVALUATE
         MOVE,A2  A1
         POP      LINK,T0,A1
         B        FOLD
DIVIDE   BAL,SUB  OPERANDS
         IFANY    T3,QUOTIENT
         COMPLAIN 'DIVISION BY ZERO -'

* (< x y ...) and the like are true if each number stands so to the next.
* The result so far is the last number, or NIL; at first it is T.
*
* name RELATION branch     `branch` is taken if the relation fails
RELATION CNAME
         PROC
LF       BAL,T1   EV:CHAIN
         BAL,A3   EV:RELATE
         GEN,12,20 AF(1),FALSE
         PEND
EV:LESS  RELATION X'681'            BGE
EV:NOTMORE RELATION X'692'          BG
EV:SAME  RELATION X'693'            BNE
EV:NOTLESS RELATION X'691'          BL
EV:MORE  RELATION X'682'            BLE

EV:CHAIN ATLEAST  1
         MOVE,T0  T1
         LI,A2    @TRUE
         PUSH     LINK
         CALL     FOLD
         POP      LINK
         IFANY    A1,TRUE
         RETURN

         LOCAL    FIRST,FLOAT,JUDGE
EV:RELATE IFNIL   A1,FIRST
         CI,A1    @TRUE
         BE       FIRST
         BAL,SUB  OPERANDS
         BANZ     FLOAT
         CW,T1    T3
JUDGE    EXU      *A3
         B        PROG2
FLOAT    BAL,SUB  WIDEN
         CD,T0    T2
         B        JUDGE
FIRST    XW,A1    A2
         FETCH,T0,T1 A1
         IFNIL    A2,FALSE
         RETURN
         END
