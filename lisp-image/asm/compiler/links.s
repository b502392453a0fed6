* Links: how compiled code calls a function by its name.
*
* There is one link for each name and number of arguments. They grow
* down from the end of the program area, and are never taken away.
*
*    0  a branch to the code, or else a call of RESOLVE
*    1  the name in bits 0-14, and the number of arguments
*    2  the next link with the same hash
*    3  for automatic.s: the code that it made, -1 if it will make
*       none, or 0 if it has not tried
*
* FORGET sets every link back to RESOLVE. So a redefinition or a TRACE
* takes effect at the next call, and a linked call costs one branch.

LINKKEY  EQU      1
LINKNEXT EQU      2
LINKCODE EQU      3
LINKSIZE EQU      4
LINKHASHES EQU    32

FIRSTLINK DATA    0                 the lowest
ADDRESSBITS DATA  X'1FFFF'
UNLINKED BAL,SUB  RESOLVE           the two forms of word 0
BRANCHWORD B      0
LINKINDEX RES     0
         DO1      LINKHASHES
         DATA     0

* FINDLINK  The link for the atom A2 with T3 arguments, made now if
*           there is none. Through SUB.
* Out:      IX, or 0 if there is no room, and the condition code
* Changes:  T0, T1                  Collects: no
         LOCAL    NEXT,LOOK,ABSENT,DONE
FINDLINK MOVE,T0  A2
         SLS,T0   NAMESHIFT
         OR,T0    T3
         LI,T1    LINKHASHES-1
         AND,T1   A2
         AI,T1    LINKINDEX
         LW,IX    *T1
         B        LOOK
NEXT     CW,T0    LINKKEY,IX
         BE       DONE
         LW,IX    LINKNEXT,IX
LOOK     BNEZ     NEXT
         LW,IX    FIRSTLINK
         AI,IX    -LINKSIZE
         CW,IX    HERE
         BGE      ABSENT
         LI,IX    0
         B        *SUB
ABSENT   STW,IX   FIRSTLINK
         STW,T0   LINKKEY,IX
         MOVE,T0  IX
         XW,T0    *T1
         STW,T0   LINKNEXT,IX
         LW,T0    UNLINKED
         STW,T0   0,IX
         LI,T0    0
         STW,T0   LINKCODE,IX
DONE     AI,IX    0
         B        *SUB

* JOINLINK  Sends the link IX to the address in T0. Through SUB.
* Changes:  T1                      Collects: no
JOINLINK LW,T1    ADDRESSBITS
         AND,T1   T0
         OR,T1    BRANCHWORD
         STW,T1   0,IX
         LI,T1    1
         STW,T1   LINKED
         B        *SUB

* UNLINKALL FORGET comes here first, if LINKED is set.
* Changes:  IX                      Collects: no
         LOCAL    NEXT,LOOK
UNLINKSAVED DATA  0
UNLINKALL STW,T0  UNLINKSAVED
         LW,T0    UNLINKED
         LW,IX    FIRSTLINK
         B        LOOK
NEXT     STW,T0   0,IX
         AI,IX    LINKSIZE
LOOK     CW,IX    AREAEND
         BL       NEXT
         LI,T0    0
         STW,T0   TRUSTED
         STW,T0   LINKED
         LW,T0    UNLINKSAVED
         B        FORGET

* ACQUAINT  MEANING for the atom A2, so that FORGET will hear of any
*           change to it.
* Out:      as MEANING      Keeps: A1, A2, A3      Collects: no
         LOCAL    BACK
BACK     DATA     0
ACQUAINT STW,LINK BACK
         LB,IX    KINDS,A2
         CI,IX    K:WATCHED
         BG       $+2
         CALL     STUDY
         BAL,SUB  MEANING
         B        *BACK

* RESOLVE   Makes a call through the link that set SUB, in the
*           interpreter's way. If the next can go straight, it sees to
*           that.                                  Collects: yes
         LOCAL    GIVEN,THISLINK,COUNT,NEXT,SPREAD,BOUND,KNOWN
GIVEN    RES      3
THISLINK DATA     0
COUNT    DATA     0
RESOLVE  STW,A1   GIVEN
         STW,A2   GIVEN+1
         STW,A3   GIVEN+2
         AI,SUB   -1
         STW,SUB  THISLINK
         MOVE,IX  SUB
         LW,A2    LINKKEY,IX
         LW,T3    ADDRESSBITS
         AND,T3   A2
         STW,T3   COUNT
         SLS,A2   -NAMESHIFT
         AND,LINK ADDRESSBITS       a tail call leaves a name there
         PUSH     LINK,A2
         LI,IX    0
NEXT     CW,IX    COUNT
         BE       SPREAD
         LW,T0    MOREARGS-3,IX
         CI,IX    3
         BGE      $+2
         LW,T0    GIVEN,IX
         PUSH     T0
         AI,IX    1
         B        NEXT
SPREAD   CALL     ACQUAINT
         CI,T1    @APVAL
         BNE      KNOWN
         MOVE,A1  A2
         BAL,SUB  BINDING
         BNEZ     BOUND
         CALL     FINDLATENT
         BEZ      EVUNDEFINED
BOUND    LW,T3    COUNT
         B        INVOKE
KNOWN    MOVE,T0  T3
         LW,T3    COUNT
         CI,T0    1
         BANZ     INVOKE            traced
         CI,T1    @EXPR
         BNE      $+3
         MTW,0    AUTOMATIC
         BNEZ     AUTOCALL
         CI,T1    @SUBR
         BNE      INVOKE
         BAL,SUB  LINKAGE
         LB,T1    T0
         CW,T1    T3
         BNE      INVOKE
         LW,IX    THISLINK
         BAL,SUB  JOINLINK
         B        SUBRCALL
         END
