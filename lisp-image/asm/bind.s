* The a-list: binding variables, and finding them.
*
* A binding is two cells, the pair and its place in the list. Most are
* garbage as soon as their function returns, so they go onto the SPARE
* list and are used again. That is wrong once a program may hold the
* a-list: FUNCTION and the FEXPRs CAPTURE it, and every binding made at
* or above that level of the stack is then left to the collector.

SPARE    VARIABLE NIL               a collection drops it
KEPT     VARIABLE X'7FFF'           SP when the a-list was last captured

* CAPTURE                  a program is about to be given ALIST
CAPTURE  CNAME
         PROC
LF       STW,SP   KEPT
         PEND

* BIND      Binds the variables in the list A2, which is not NIL, to the
*           T3 values on top of the stack, and drops the values.
* Out:      A1 the longer a-list, and T1 its last new cell; ALIST is as
*           it was
* Changes:  A2, IX, T0, T2, T3, SUB, LINK          Collects: yes
BIND     CNAME
         PROC
         LOCAL    FIRST,NEXT,LAST
LF       MOVE,LINK T3
         BEZ      UNPAIRED
         AW,LINK  SP                the first value
         LW,A1    SPARE
         BNEZ     FIRST
         BAL,SUB  NEWBINDING
FIRST    MOVE,T1  A1
NEXT     HEAD,IX  T1                the pair
         LW,A2    *BASE,A2          the variable, and the others
         STW,A2   *BASE,IX
         LW,T0    STACK,LINK
         SETTAIL,T0 IX
         AND,A2   FIELD
         BEZ      LAST
         AI,LINK  -1
         CW,LINK  SP
         BE       UNPAIRED
         TAIL,T1  T1
         BNEZ     NEXT
         BAL,SUB  NEWBINDING
         B        NEXT
LAST     AI,LINK  -1
         SW,LINK  SP
         BNEZ     UNPAIRED
         AW,SP    T3
         TAIL,T0  T1
         STW,T0   SPARE
         SETTAIL,ALIST T1
         PEND

* UNBIND    Undoes BIND. The stack has the old a-list, and on top of it
*           the last new cell; both stay there.
* Changes:  T0, T1                       Collects: no
UNBIND   CNAME
         PROC
         LOCAL    UNSEEN,DONE
LF       CW,SP    KEPT
         BL       UNSEEN
         STW,SP   KEPT
         MTW,1    KEPT              newer frames are not captured
         B        DONE
UNSEEN   LW,T0    SPARE
         LW,T1    TOP,SP
         SETTAIL,T0 T1
         STW,ALIST SPARE
DONE     LW,ALIST TOP+1,SP
         PEND

UNPAIRED FAIL     'ARGUMENT LISTS NOT SAME LENGTH - PAIR'

* NEWBINDING  Adds an empty binding to the end of the list A1. Through SUB.
* Out:      A1, and T1 its new last cell
* Changes:  IX, T0, T2                   Collects: yes
         LOCAL    NEXT,FIRST
NEWBINDING MOVE,T2 SUB
         PUSH     A1
         LI,T0    NIL
         NEWCELL,A1 T0,T0
         NEWCELL,T1 A1,T0
         POP      A1
         IFNIL    A1,FIRST
         MOVE,T0  A1
NEXT     MOVE,IX  T0
         TAIL,T0  IX
         BNEZ     NEXT
         SETTAIL,T1 IX
         B        *T2
FIRST    MOVE,A1  T1
         B        *T2

* BINDING   The newest pair on the a-list for the atom A1. Through SUB.
* Out:      IX, NIL if there is none, and the condition code
* Changes:  T0                           Collects: no
         LOCAL    NEXT,NONE,FOUND
BINDING  MOVE,T0  ALIST
         BEZ      NONE
NEXT     HEAD,IX  T0
         CHEAD,A1 IX
         BE       FOUND
         TAIL,T0  T0
         BGZ      NEXT
NONE     LI,IX    NIL
FOUND    AI,IX    0
         B        *SUB

* EVVARIABLE  The value of the atom A1 on the a-list.
* Keeps:    A2, A3, T1-T3                Collects: no
* The first two tries do not ask whether the a-list is empty. NIL's own
* word and its first indicator then stand in, and match no variable.
         LOCAL    NEXT,FOUND
EVVARIABLE HEAD,IX ALIST
         CHEAD,A1 IX
         BE       FOUND
         TAIL,T0  ALIST
         HEAD,IX  T0
         CHEAD,A1 IX
         BE       FOUND
         IFNIL    T0,UNBOUND
         AI,ALIST 0
         BNEZ     NEXT
UNBOUND  FAIL     'UNBOUND VARIABLE - EVAL -'
FOUND    TAIL,A1  IX
         RETURN
NEXT     TAIL,T0  T0
         BLEZ     UNBOUND
         HEAD,IX  T0
         CHEAD,A1 IX
         BNE      NEXT
         TAIL,A1  IX
         RETURN

* SET       set[x;y] changes the newest binding of x.
* Collects: no
SET      SUBR     'SET',2
         BAL,SUB  BINDING
         BEZ      UNSETTABLE
         MOVE,A1  A2
         MOVE,A2  IX
         TOUCH    A2                a program's own a-list can be anything
         SETTAIL,A1 A2
         RETURN
UNSETTABLE FAIL   'VARIABLE UNBOUND - SET -'
         END
