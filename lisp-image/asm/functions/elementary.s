* The elementary functions, and the counter of conses.
* None of these collects, unless its header says so.

* TRUE, FALSE   The ends of a predicate.
TRUE     LI,A1    @TRUE
         RETURN
PAUSE    SUBR     'PAUSE',0
FALSE    LI,A1    NIL
         RETURN

* CAR       car[x], head[x]. Of an atom it is ATOMHEAD.
         SUBR     'HEAD',1,K:CAR
CAR      SUBR     'CAR',1,K:CAR
         CAR,A1   A1
         RETURN

* CDR       cdr[x], tail[x]. Of an atom it is the property list.
         SUBR     'TAIL',1,K:CDR
CDR      SUBR     'CDR',1,K:CDR
         CDR,A1   A1
         RETURN

* PATH      Any longer C...R of A1. From the right, T0 has a 0 for each
*           CAR and a 1 for each CDR, and then a 1 to end it.
         LOCAL    NEXT,TAIL
PATH     ENTRY    INEVAL,EV:PATH
         EOR,T0   =MARKBIT
NEXT     CI,T0    1
         BE       0,LINK
         BANZ     TAIL
         CAR,A1   A1
         SLS,T0   -1
         B        NEXT
TAIL     CDR,A1   A1
         SLS,T0   -1
         B        NEXT

* GIVEPATH  Makes the new atom A1 a SUBR if its name, in TOKEN, is C,
*           then 2 to 30 of A and D, then R.
* Keeps:    A1, A3                       Collects: yes
         LOCAL    NEXT,LAST
GIVEPATH LB,T0    TOKEN
         CI,T0    C'C'
         BNE      0,LINK
         LW,T2    TOKENSIZE
         CI,T2    4
         BL       0,LINK
         CI,T2    32
         BG       0,LINK
         AI,T2    -1
         LI,T1    1
         LI,IX    0
NEXT     AI,IX    1
         LB,T0    TOKEN,IX
         CW,IX    T2
         BE       LAST
         SLS,T1   1
         CI,T0    C'A'
         BE       NEXT
         AI,T1    1
         CI,T0    C'D'
         BE       NEXT
         RETURN
LAST     CI,T0    C'R'
         BNE      0,LINK
         OR,T1    =MARKBIT
         PUSH     LINK,A3,A1
         BAL,SUB  NEWFULL
         MOVE,A3  IX
         LI,A2    @SUBR
         CALL     PREPEND
         POP      LINK,A3,A1
         RETURN

COUNTING VARIABLE 0                 1 while the counter is on
CONSES   VARIABLE 0                 since it was reset
CONSLIMIT VARIABLE X'7FFFFFFF'

* CONS      cons[x;y]                    Collects: yes
CONS     SUBR     'CONS',2,K:CONS
         MTW,0    COUNTING
         BEZ      MAKECELL
         LW,T0    CONSES
         MTW,1    CONSES
         CW,T0    CONSLIMIT
         BL       MAKECELL
         MTW,-1   CONSES
         MTW,-1   COUNTING          or no later doublet could cons
         BAL,SUB  FORGET
         FAIL     'CONS COUNTER TRAP'

* COUNT     count[n] resets the counter; count[NIL] lets it go on.
         LOCAL    RESUME,SWITCH
COUNT    SUBR     'COUNT',1
         IFNIL    A1,RESUME
         FETCH,T0,T1 A1
         CI,T0    FLOATING
         BE       NOTNUMBER
         STW,T1   CONSLIMIT
         LI,T0    0
         STW,T0   CONSES
RESUME   LI,T0    1
         B        SWITCH

* UNCOUNT   uncount[NIL]. It and SPEAK may also be given no argument.
UNCOUNT  SUBR     'UNCOUNT',ANYCOUNT
         LI,T0    0
SWITCH   STW,T0   COUNTING
         BAL,SUB  FORGET
         B        FALSE

* SPEAK     speak[NIL]                   Collects: yes
SPEAK    SUBR     'SPEAK',ANYCOUNT
         LW,T1    CONSES
         B        MAKEFIXED

* ATOM      atom[x]
ATOM     SUBR     'ATOM',1,K:ATOM
         IFATOM   A1,TRUE
         B        FALSE

* EQ        eq[x;y]
EQ       SUBR     'EQ',2,K:EQ
         CW,A1    A2
         BE       TRUE
         B        FALSE

* NULL      null[x], not[x]
         SUBR     'NOT',1,K:NULL
NULL     SUBR     'NULL',1,K:NULL
         IFNIL    A1,TRUE
         B        FALSE

* PROG2     prog2[x;y]
PROG2    SUBR     'PROG2',2
         MOVE,A1  A2
         RETURN

* ALTERING  Before a program alters the cell A1. Through SUB.
* Changes:  IX
         LOCAL    REFUSED
ALTERING CW,A1    FRONTIER
         BGE      REFUSED
         TAIL,IX  A1
         BLZ      REFUSED           all equal numbers would change
         CLM,A1   SMALLPARTS
         BCR,9    REFUSED
         LB,IX    KINDS,A1
         BEZ      *SUB
ALTERWATCHED B    FORGET
REFUSED  FAIL     'NUMBER OR FULL WORD CANNOT BE ALTERED -'

* RPLACA    rplaca[x;y], replhd[x;y]
         SUBR     'REPLHD',2
RPLACA   SUBR     'RPLACA',2
         IFNIL    A1,KEEPNIL
         BAL,SUB  ALTERING
         SETHEAD,A2 A1
         RETURN

* RPLACD    rplacd[x;y], repltl[x;y]
* Keeps:    A1, A2, A3, T0-T3
         SUBR     'REPLTL',2
RPLACD   SUBR     'RPLACD',2
         IFNIL    A1,KEEPNIL
         BAL,SUB  ALTERING
         SETTAIL,A2 A1
         RETURN
KEEPNIL  FAIL     'NIL CANNOT BE ALTERED'
         END
