* Variables, closures and PROGs in compiled DEFUNs. See evalvariables.s and
* evalprog.s for what the interpreter does.

* DYNAMICPAIR none         IX becomes the dynamic binding of the name A1
* Changes:  T0
DYNAMICPAIR CNAME
         PROC
         LOCAL    NEXT
LF       IFNIL    ALIST,AF(1)
         HEAD,T0  ALIST
NEXT     TAIL,T0  T0
         BEZ      AF(1)
         HEAD,IX  T0
         CHEAD,A1 IX
         BNE      NEXT
         PEND

* GLOBALBOX none           IX becomes the list that holds the APVAL of A1
* Changes:  T0
GLOBALBOX CNAME
         PROC
         LOCAL    NEXT,FIRST
LF       LI,T0    @APVAL
         TAIL,IX  A1
         BGZ      FIRST
NEXT     TAIL,IX  IX
         BLEZ     AF(1)
FIRST    CHEAD,T0 IX
         BNE      NEXT
         TAIL,IX  IX
         BLEZ     AF(1)
         HEAD,IX  IX
         BEZ      AF(1)
         PEND

* RT:DYNAMIC  The value of the name A1, which DEFVAR has declared.
* RT:GLOBAL The value of any other name that is not in sight.
* Collects: yes
RT:DYNAMIC DYNAMICPAIR RT:GLOBAL
         TAIL,A1  IX
         RETURN
RT:GLOBAL GLOBALBOX EV:VARIABLE
         CAR,A1   IX
         RETURN

* RT:SET    As EV:SET, for such a name.            Collects: yes
         LOCAL    GLOBAL,LIST,PLAIN
RT:SET   DYNAMICPAIR GLOBAL
         SETTAIL,A2 IX
         B        PROG2
GLOBAL   IFSMALL  A2,PLAIN
         IFLIST   A2,LIST
         TAIL,T0  A2
         BLZ      PLAIN
         IFLITERAL A2,EV:SET        a function may replace a definition
         B        PLAIN
LIST     HEAD,T0  A2
         CLM,T0   FUNCTIONHEADS
         BCR,9    EV:SET
PLAIN    GLOBALBOX EV:SET
         IFLEAF   IX,EV:SET
         SETHEAD,A2 IX
         B        PROG2
         BOUND    8
FUNCTIONHEADS DATA @LAMBDA,@FUNARG

* RT:BIND   Binds the name A2, which DEFVAR has declared, to A1.
* Collects: yes
RT:BIND  PREFIX   A2
         MOVE,A3  A1
         MOVE,A1  ALIST
         BEZ      $+3
         HEAD,A1  A1
         TAIL,A1  A1
         PREFIX   A3
* ONLYDYNAMICS  Makes ALIST the one that has just the dynamic bindings A1.
* Keeps:    A3
ONLYDYNAMICS LW,A2 Q:DYNAMIC
         PREFIX   A2
         MOVE,A2  A1
         LI,A1    NIL
         PREFIX   A2
         MOVE,ALIST A1
         RETURN

* RT:CLOSURE  The closure of the LAMBDA expression A2 and the a-list A1, as
*           EV:CLOSE makes it.           Collects: yes
RT:CLOSURE MOVE,A3 A2
         MOVE,A2  A1
         LI,A1    NIL
         PREFIX   A2
         PREFIX   A3
         LI,A2    @FUNARG
         PREFIX   A2
         MOVE,A2  A1
         LI,A1    NIL
         PREFIX   A2
         LI,A2    @EXPR
         PREFIX   A2
         LW,A2    Q:LITERAL
         PREFIX   A2
         NEWCELL,A1 ATOMIC,A1
         RETURN

* RT:PROG   Pushes the frame of a PROG, so that RETURN can leave it for
*           LINK. Its variables are in sight under the a-list A1, unless
*           that is NIL. Through SUB.
* RT:CATCH  The same for a CATCH of the tag A1.    Collects: no
C:FRAMESIZE EQU   7
RT:CATCH LI,A2    CATCHING
         B        NEWFRAME
RT:PROG  LI,T0    NIL
         LW,T1    PROGFRAME
         PUSH     LINK,ALIST,T0,T1,A1,T0,T0
         LI,T0    SPTAG
         AW,T0    SP
         STW,T0   PROGFRAME
         B        *SUB

* A variable that holds a function hides the function of its name.

* (TOCALL value name)  What to call, by the name of a variable that has the
*           wide value: that value, if it plainly is a function, or the name,
*           if it plainly is none. NIL leaves it to the interpreter.
* Collects: no
         LOCAL    NAME
P:TOCALL PRIMITIVE 2
RT:CALLEE CLM,A1  ALLCELLS
         BCS,9    PROG2
         IFNIL    A1,PROG2
         HEAD,T0  A1
         CLM,T0   FUNCTIONHEADS
         BCR,9    FALSE
         IFLIST   A1,PROG2
         TAIL,IX  A1
         BLZ      PROG2
         HEAD,T0  IX
         CW,T0    Q:LITERAL
         BNE      NAME
         TAIL,IX  IX
         HEAD,T0  IX
         CI,T0    @EXPR
         BE       0,LINK
NAME     MOVE,A2  A1
         BAL,SUB  OWNMEANING
         CI,T1    @EXPR
         BE       0,LINK
         CI,T1    @SUBR
         BE       0,LINK
         B        FALSE

* RT:CALLED The same where the name has no function, and the call has A2
*           operands. The kind of a name in the value then tells enough.
         LOCAL    KNOWN
RT:CALLED MOVE,A3 A2
         LI,A2    NIL
         CLM,A1   ALLCELLS
         BCS,9    FALSE
         LB,IX    KINDS,A1
         CI,IX    K:WATCHED
         BG       KNOWN
         IFLIST   A1,FALSE
         TAIL,T0  A1
         BLEZ     FALSE
         IFLITERAL A1,RT:CALLEE
         PUSH     LINK
         CALL     KINDOF
         POP      LINK
KNOWN    CLM,IX   ORDINARYKINDS
         BCR,9    0,LINK
         CI,IX    K:LIST
         BE       0,LINK
         CI,IX    K:CAR
         BL       FALSE
         CI,IX    K:PLUS
         BL       0,LINK
         CI,A3    ZERO+2            only so do these find all before they look
         BE       0,LINK
         B        FALSE
         BOUND    8
ORDINARYKINDS DATA K:LAMBDA,K:PATH

* RT:INERT  Is the wide A1 sure to be no function, and to lead to none? A2 is
*           the compiler's list of the variables in sight. Collects: no
RT:INERT CLM,A1   ALLCELLS
         BCS,9    TRUE
         HEAD,T0  A1
         CLM,T0   FUNCTIONHEADS
         BCR,9    FALSE
         IFLIST   A1,TRUE
         IFNIL    A1,TRUE
         TAIL,T0  A1
         BLZ      TRUE
         XW,A2    ALIST
         BAL,SUB  BINDING
         MOVE,ALIST A2
         IFANY    IX,FALSE
         MOVE,A2  A1
         BAL,SUB  MEANING
         CI,T1    @APVAL
         BNE      FALSE
         CI,T3    2                 it has a global value
         BANZ     FALSE
         DYNAMICPAIR TRUE
         B        FALSE
         END
