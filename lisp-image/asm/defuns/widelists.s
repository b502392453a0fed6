* The functions on lists, for compiled DEFUNs. Each deals with the usual case
* in one pass, and leaves any other to the interpreter's routine.

* RT:CAR, RT:CDR  Of the wide A1.        Collects: only to fail
         LOCAL    ATOM
RT:CAR   CLM,A1   ALLCELLS
         BCS,9    ATOM
         IFATOM   A1,ATOM
         HEAD,A1  A1
         RETURN
RT:CDR   CLM,A1   ALLCELLS
         BCS,9    ATOM
         IFATOM   A1,ATOM
         TAIL,A1  A1
         RETURN
ATOM     IFNIL    A1,0,LINK
         CALL     RT:BOX
         B        NOTALIST

* IFNOCELL p,there         as IFLEAF, but it leaves the cell's word in T0
IFNOCELL CNAME
         PROC
LF       LW,T0    LARGEBASE,AF(1)
         CW,T0    HEADBITS
         BGE      AF(2)
         CI,AF(1) LARGECELLS
         BGE      AF(2)
         PEND

* PREFIX r                 A1 becomes (r . A1), as by SWAPCELL
* Changes:  A2, T1, T2, SUB              Collects: yes
PREFIX   CNAME
         PROC
LF       STH,AF(1) A1
         XW,A1    FREE
         BNEZ     $+2
         BAL,SUB  MORECELLS
         XW,FREE  LARGEBASE,A1
         PEND

* RT:PROPER A1, which must be a list that ends in NIL.     Collects: no
* RT:LENGTH Its length, wide.            Collects: yes
         LOCAL    NEXT,ENDED,COUNT,COUNTED
RT:PROPER MOVE,IX A1
         LI,T1    MAXLENGTH
NEXT     IFNOCELL IX,ENDED
         TAIL,IX  IX
         BDR,T1   NEXT
ENDED    IFNIL    IX,0,LINK
         BAL,SUB  CHECKLIST         which fails
RT:LENGTH MOVE,IX A1
         LI,T1    -MAXLENGTH
COUNT    IFNOCELL IX,COUNTED
         TAIL,IX  IX
         BIR,T1   COUNT
COUNTED  IFANY    IX,EV:LENGTH
         LI,A1    ZERO+MAXLENGTH
         AW,A1    T1
         IFSMALL  A1,0,LINK
         AW,A1    SMALLBIAS
         RETURN

* RT:REVERSE  reverse[A1]
* RT:APPEND append[A1;A2]
* They take only the cells that are free, so they need no roots. If those
* run out, or the list is a circle, the interpreter starts again.
* Collects: yes
         LOCAL    TURN,TURNED,COPY,SHORT
RT:REVERSE MOVE,A2 A1
         LI,T1    NIL
TURN     IFNOCELL A2,TURNED
         MOVE,IX  FREE
         BEZ      EV:REVERSE
         LW,FREE  LARGEBASE,IX
         AND,T0   HEADBITS
         OR,T0    T1
         STW,T0   LARGEBASE,IX
         MOVE,T1  IX
         TAIL,A2  A2
         BNEZ     TURN
TURNED   IFANY    A2,EV:REVERSE
         MOVE,A1  T1
         RETURN
RT:APPEND IFNIL   A1,PROG2
         MOVE,A3  A2
         MOVE,A2  A1
         MOVE,T2  FREE
COPY     IFNOCELL A2,SHORT
         MOVE,IX  FREE
         BEZ      SHORT
         LW,FREE  LARGEBASE,IX
         AND,T0   HEADBITS
         AWM,T0   LARGEBASE,IX      a free cell leads to the next already
         TAIL,A2  A2
         BNEZ     COPY
         SETTAIL,A3 IX
         MOVE,A1  T2
         RETURN
SHORT    MOVE,A2  A3
         B        EV:APPEND

* UNEQUAL   Are the pointers T2 and T3, which differ, plainly not EQUAL? It
*           looks along two lists for their first difference. Through SUB; if
*           so, it returns one word further on.
* Changes:  T0, T2, T3, A3               Collects: no
         LOCAL    ALONG,LEAF,PLAINLY,SECOND,OTHER
UNEQUAL  LI,A3    100               a circle ends too
ALONG    CLM,T2   SMALLS
         BCR,9    SECOND
         CI,T2    LARGECELLS
         BGE      *SUB
         IFATOM   T2,LEAF
         CI,T3    LARGECELLS
         BGE      *SUB
         IFATOM   T3,PLAINLY
         HEAD,T0  T2
         CHEAD,T0 T3
         BNE      OTHER
         TAIL,T2  T2
         TAIL,T3  T3
         CW,T2    T3
         BE       *SUB
         BDR,A3   ALONG
         B        *SUB
OTHER    MOVE,T2  T0
         HEAD,T3  T3
         BDR,A3   ALONG
         B        *SUB
LEAF     TAIL,T0  T2
         BGEZ     PLAINLY
         B        *SUB
SECOND   CLM,T3   SMALLS
         BCS,9    *SUB
PLAINLY  AI,SUB   1
         B        *SUB

* RT:MEMBER member[A1;A2]                Collects: no
         LOCAL    NAME,NUMBER,ENDED,ANY,PASSED
RT:MEMBER MOVE,IX A2
         LI,T1    MAXLENGTH
         IFSMALL  A1,NUMBER
         CW,A1    CELLEND
         BGE      EV:MEMBER
         IFLIST   A1,ANY
         TAIL,T0  A1
         BLZ      ANY
NAME     IFNOCELL IX,ENDED
         CHEAD,A1 IX
         BE       TRUE
         TAIL,IX  IX
         BDR,T1   NAME
ENDED    IFNIL    IX,FALSE
         B        EV:MEMBER
NUMBER   IFNOCELL IX,ENDED
         HEAD,T0  IX
         CW,T0    A1
         BE       TRUE
         CLM,T0   SMALLS
         BCS,9    ANY
         TAIL,IX  IX
         BDR,T1   NUMBER
         B        EV:MEMBER
ANY      IFNOCELL IX,ENDED
         MOVE,T2  A1
         HEAD,T3  IX
         CW,T2    T3
         BE       TRUE
         BAL,SUB  UNEQUAL
         B        $+2
         B        PASSED
         PUSH     LINK,A1,A2,IX
         MOVE,A3  T1
         MOVE,A2  A1
         HEAD,A1  IX
         CALL     EQUAL
         MOVE,T1  A3
         MOVE,T0  A1
         POP      LINK,A1,A2,IX
         IFANY    T0,TRUE
PASSED   TAIL,IX  IX
         BDR,T1   ANY
         B        EV:MEMBER

* RT:EITHER Of A1 and A2, the one that MAPCAR takes for its list.
* Collects: no
RT:EITHER BAL,SUB EITHERORDER
         RETURN

* RT:KEY    The rest of the list A1 after the keyword A2, or NIL.
* Keeps:    A2, A3                       Collects: no
RT:KEY   IFNIL    A1,0,LINK
         MOVE,T0  A1
         TAIL,A1  A1
         BEZ      0,LINK
         CHEAD,A2 T0
         BE       0,LINK
         TAIL,A1  A1
         B        RT:KEY

* RT:KEYSLEFT  Fails as BINDLIST does, unless the list A1 has only keywords
*           of the list A2, each once and with a value.    Collects: yes
         LOCAL    NEXT,KNOWN,STRAY,ODD,STEP,DONE
RT:KEYSLEFT PUSH  LINK,A1,A2
         NEWLIST
         MOVE,A3  A1
NEXT     HEAD,A2  A3
         TAIL,A3  A3
         BEZ      ODD
         LW,T0    TOP+2,SP
KNOWN    BEZ      STRAY
         CHEAD,A2 T0
         BE       $+3
         TAIL,T0  T0
         B        KNOWN
         LW,A1    TOP+3,SP
         CALL     RT:KEY
         CW,A1    A3
         BE       STEP
STRAY    MOVE,A1  A2
         BAL,SUB  ADDITEM
         HEAD,A1  A3
         BAL,SUB  ADDITEM
STEP     TAIL,A3  A3
         BNEZ     NEXT
         B        DONE
ODD      MOVE,A1  A2
         BAL,SUB  ADDITEM
DONE     LW,A1    TOP+1,SP
         BNEZ     UNKNOWNKEY
         LEAVE    4
         END
