* When the code of DEFUNs has to be made again; see automatic.s and watch.s.
* The compiler watches each atom of the program's that it relies on. The
* library's own never change.

OWNMACRO DATA     0                 1 while a program's macro is expanded
UNWATCHED DATA    0                 1 if REWATCH has work

* DISTRUST  Comes before UNLINKALL, and empties the cache of callees.s. That
*           the compiler has had the library read casts no doubt on any code.
* Changes:  IX                           Collects: no
         LOCAL    NEXT,DOUBT
DISTRUST STW,T0   UNLINKSAVED
         LW,T0    CATCHER
         BEZ      DOUBT
         LW,T0    OWNMACRO
         OR,T0    COLLECTING
         BNEZ     DOUBT
         MTW,1    UNWATCHED
         LW,T0    UNLINKSAVED
         B        FORGETKINDS
DOUBT    LI,T0    0
         STW,T0   SHAREDREST
         LI,IX    CACHESIZE
NEXT     STW,T0   CACHEDCOUNTS-1,IX
         BDR,IX   NEXT
         B        UNLINKALL+1

* REWATCH   After that, marks the atoms as watched again.
* Changes:  IX, T0, T1                   Collects: no
         LOCAL    NEXT
REWATCH  LI,T0    0
         STW,T0   OWNMACRO
         XW,T0    UNWATCHED
         BEZ      0,LINK
         LW,T1    WATCHLIST
NEXT     BEZ      0,LINK
         HEAD,IX  T1
         LB,T0    KINDS,IX
         BNEZ     $+2
         MTB,K:WATCHED KINDS,IX
         TAIL,T1  T1
         B        NEXT

* (RELYON atom)  As WATCH, unless it is watched or is the library's.
* Collects: yes
         LOCAL    NEXT
P:RELYON PRIMITIVE 1
RELYON   LW,T0    WATCHLIST
NEXT     BEZ      $+5
         CHEAD,A1 T0
         BE       0,LINK
         TAIL,T0  T0
         B        NEXT
         BAL,SUB  TYPEDNAME
         BEZ      0,LINK
         B        P:WATCH&X'1FFFF'

* RELIEDMEANING  Stands for EV:DEFINITION. What the compiler asks, or a macro
*           that it expands, the code relies on.           Collects: yes
         LOCAL    DONE
RELIEDMEANING PUSH LINK
         MOVE,A2  A1
         CALL     BORROW
         BNE      $+2
         LI,T2    NIL
         PUSH     T2
         MTW,0    CATCHER
         BEZ      DONE
         IFLIST   A1,DONE
         CALL     RELYON
DONE     POP      LINK,A1
         RETURN

* MAKEROOM  Comes before MODERNOBEY. Each closure that is typed may get code. So
*           if the area is nearly full, all is discarded, and unless some code
*           has to stay, so are the links.
         LOCAL    TIGHT,DONE
TIGHT    EQU      1500              words
MAKEROOM LW,T0    FIRSTLINK
         SW,T0    HERE
         CI,T0    TIGHT
         BG       DONE
         MTW,0    CATCHER
         BNEZ     DONE
         BAL,SUB  FORGET
         PUSH     LINK
         CALL     DISCARD
         POP      LINK
         LW,T0    AREAFLOOR
         CW,T0    AREA
         BNE      DONE
         LW,T0    AREAEND
         STW,T0   FIRSTLINK
         LI,IX    LINKINDEX
         LI,T1    LINKHASHES
         BAL,SUB  CLEAR
DONE     BAL,SUB  DROPEXPANSIONS
         B        MODERNOBEY+1

* DEFUNPRINT  Stands for FINGERPRINT. It covers the meaning of the atom A2, and
*           the cells of a LAMBDA expression of the program's, but for its
*           quoted data.
* Out:      T1                           Collects: no
         LOCAL    BUDGET,FACTOR,WALK,NEXT,PASS,DONE,MIXED,MIX
BUDGET   RES      1
FACTOR   DATA     X'9E3779B1'
DEFUNPRINT PUSH   LINK
         CALL     ACQUAINT
         CI,T1    @APVAL
         BNE      $+2
         LI,T2    NIL
         MOVE,A1  T2
         SLS,T3   15
         OR,T3    T2
         MW,T3    FACTOR
         AW,T3    T1
         MOVE,T0  A2
         BAL,SUB  MIX
         CI,T1    @EXPR
         BNE      MIXED
         LW,T1    Q:LENT
         BAL,SUB  SEEK
         CW,T2    A1
         BE       MIXED
         HEAD,T0  A1
         CI,T0    @FUNARG
         BNE      $+3
         TAIL,A1  A1
         HEAD,A1  A1
         LI,T0    MAXCELLS
         STW,T0   BUDGET
         CALL     WALK
MIXED    MOVE,T1  T3
         LEAVE    0
WALK     CI,SP    SPARESTACK
         BL       0,LINK
         PUSH     LINK,A1
NEXT     IFNOCELL A1,DONE
         MTW,-1   BUDGET
         BLZ      DONE
         BAL,SUB  MIX
         LB,T0    KINDS,A1
         BNEZ     $+2
         MTB,K:WATCHED KINDS,A1
         TAIL,A2  A1
         HEAD,A1  A1
         IFLIST   A1,PASS
         XW,A1    A2
         CW,A2    Q:QUOTE
         BNE      NEXT
         IFNOCELL A1,DONE
         BAL,SUB  MIX
         LB,T0    KINDS,A1
         BNEZ     DONE
         MTB,K:WATCHED KINDS,A1
DONE     LEAVE    1
PASS     STW,A2   TOP,SP
         CALL     WALK
         LW,A1    TOP,SP
         B        NEXT
MIX      SCS,T3   7
         AW,T3    T0
         MW,T3    FACTOR
         B        *SUB

* RECOMPILE Comes before EV:PROCLAIM. Code may have bound the name on the stack,
*           so it spoils the fingerprints.
         LOCAL    KNOWN
RECOMPILE BAL,SUB CHECKNAME
         MOVE,A2  A1
         LW,T1    Q:DYNAMIC
         BAL,SUB  SEEK
         BNEZ     KNOWN
         MTW,1    PRINTSUM
         BAL,SUB  FORGET
KNOWN    BAL,SUB  NOTEBOUND
         B        EV:PROCLAIM+1

* UNWATCH   Comes before the FORGET for the cell A1, which a program alters.
*           If the cell still matters it will be watched again. If not, the
*           next change to it costs nothing.
UNWATCH  LI,IX    K:UNKNOWN
         STB,IX   KINDS,A1
         B        FORGET

* QUIETSET  Stands for EV:SETGLOBAL. PUT calls no FORGET for an atom that it
*           knows to be a constant, so this has it studied.
         LOCAL    KNOWN
QUIETSET PUSH     LINK
         LB,T0    KINDS,A1
         CI,T0    K:WATCHED
         BG       KNOWN
         XW,A1    A2
         CALL     STUDY
         XW,A1    A2
KNOWN    CALL     CSET
         HEAD,A1  A1
         LEAVE    0
         END
