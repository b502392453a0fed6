* What the compiler may ask about an atom, and the fingerprint that
* tells whether the answers still hold.
*
* The fingerprint of a function covers each cell of its definition and
* the meaning of each atom in it, but not its quoted data. Taking one
* marks all those as watched, so no change to them escapes FORGET.
* Nothing here collects but WATCH.

MAXCELLS EQU      8000              of a definition; ends a circle
SPARESTACK EQU    32

PRINTSUM DATA     0                 of all on WATCHLIST
         LOCAL    HASHED,BUDGET,MIX,MIXCELL,MIXMEANING,WALK,MULTIPLIER
         LOCAL    NEXT,LEAF,SIMPLE,ILL,DONE,SHAPE,WATCHED
HASHED   DATA     0
BUDGET   DATA     0                 negative if the shape is not sound
MULTIPLIER DATA   X'9E3779B1'

* MIXCELL   Watches the cell A1, and mixes it in. Through SUB.
* MIX       Mixes T1 into the fingerprint. Through SUB.
* Changes:  T1
MIXCELL  LB,T1    KINDS,A1
         BNEZ     WATCHED
         LI,T1    K:WATCHED
         STB,T1   KINDS,A1
WATCHED  LW,T1    *BASE,A1
MIX      AW,T1    HASHED
         MW,T1    MULTIPLIER
         SCS,T1   7
         STW,T1   HASHED
         B        *SUB

* MIXMEANING  Mixes in what the atom A2 means.
* Out:      A3 its indicator, and T2 its definition or NIL
MIXMEANING PUSH   LINK
         CALL     ACQUAINT
         MOVE,A3  T1
         CI,T1    @APVAL
         BNE      $+2
         LI,T2    NIL
         SLS,T1   2
         OR,T1    T3
         SLS,T1   15
         OR,T1    T2
         BAL,SUB  MIX
         LEAVE    0

* WALK      Mixes in the expression A1. It is not sound if it has a full
*           word or a dotted list, or is too large.
WALK     PUSH     LINK,A1
         CI,SP    SPARESTACK
         BL       ILL
         CW,A1    CELLEND
         BGE      ILL
         IFATOM   A1,LEAF
         BAL,SUB  MIXCELL
         HEAD,A1  A1
         MTW,-1   BUDGET
         BLZ      DONE
         CALL     WALK
         LW,A1    TOP,SP
         HEAD,A2  A1
         LB,T0    KINDS,A2
         CI,T0    K:QUOTE
         BNE      NEXT
         TAIL,A1  A1
         IFLEAF   A1,ILL
         BAL,SUB  MIXCELL
         HEAD,A1  A1
         LI,T0    @LAMBDA           which may be called in line
         CHEAD,T0 A1
         BNE      DONE
         CALL     WALK
         B        DONE
NEXT     TAIL,A1  A1
         BEZ      DONE
         IFLEAF   A1,ILL
         MTW,-1   BUDGET
         BLZ      DONE
         STW,A1   TOP,SP
         BAL,SUB  MIXCELL
         HEAD,A1  A1
         CALL     WALK
         LW,A1    TOP,SP
         B        NEXT
LEAF     CALL     KINDOF
         MOVE,T1  IX
         CI,IX    K:CONSTANT
         BL       SIMPLE
         CI,IX    K:PATH
         BG       SIMPLE
         CALL     MIXMEANING
         B        DONE
SIMPLE   BAL,SUB  MIX
         B        DONE
ILL      LI,T0    -1
         STW,T0   BUDGET
DONE     LEAVE    1

* FINGERPRINT  Of the atom A2: its meaning, and its EXPR if it has one.
* Out:      T1; A1 is true if the definition is sound
FINGERPRINT PUSH  LINK
         LI,T0    0
         STW,T0   HASHED
         CALL     MIXMEANING
         POP      LINK
         MOVE,A1  T2
         CI,A3    @EXPR
         BE       SHAPE
         LI,A1    NIL

* (SOUNDP x)  Has x a shape that the compiler can follow?
P:SOUNDP PRIMITIVE 1
SHAPE    PUSH     LINK
         LI,T0    MAXCELLS
         STW,T0   BUDGET
         CALL     WALK
         POP      LINK
         LW,T1    HASHED
         MTW,0    BUDGET
         BLZ      FALSE
         B        TRUE

* (WATCH atom)  Puts it on WATCHLIST. True if its definition is sound.
* Collects: yes
         LOCAL    NEXT,LOOK
P:WATCH  PRIMITIVE 1
         MOVE,A2  A1
         LW,T0    WATCHLIST
         B        LOOK
NEXT     CHEAD,A2 T0
         BE       FINGERPRINT
         TAIL,T0  T0
LOOK     BNEZ     NEXT
         LW,T0    WATCHLIST
         NEWCELL,A3 A2,T0
         PUSH     LINK,A3
         CALL     FINGERPRINT
         AWM,T1   PRINTSUM
         POP      LINK,A3
         STW,A3   WATCHLIST
         RETURN

* KINDOF    The kind of the atom A1.
* Out:      IX, and A2 the atom
KINDOF   MOVE,A2  A1
         LB,IX    KINDS,A1
         CI,IX    K:WATCHED
         BLE      STUDY
         RETURN

* (KINDOF atom)  The same as a number; the compiler knows these.
C:TRUEKIND EQU    K:TRUE
C:FALSEKIND EQU   K:FALSE
C:NUMBERKIND EQU  K:NUMBER
C:CONSTANTKIND EQU K:CONSTANT
C:QUOTEKIND EQU   K:QUOTE
C:CONSKIND EQU    K:CONS
P:KINDOF PRIMITIVE 1
         PUSH     LINK
         CALL     KINDOF
         LI,A1    ZERO
         AW,A1    IX
         LEAVE    0

* ASKMEANING  MEANING for any atom A1, a number too. Through SUB.
* Out:      as MEANING, and T0 the linkage or else 0
         LOCAL    BACK
BACK     DATA     0
ASKMEANING STW,SUB BACK
         MOVE,A2  A1
         BAL,SUB  MEANING
         LI,T0    0
         CI,T1    @SUBR
         BL       *BACK
         CI,T1    @APVAL
         BE       *BACK
         CW,T2    CELLEND
         BL       *BACK
         BAL,SUB  LINKAGE
         B        *BACK

* (DEFINITION atom)  What is under the indicator that gives its meaning.
P:DEFINITION PRIMITIVE 1
         BAL,SUB  ASKMEANING
         MOVE,A1  T2
         RETURN

* (ARITY atom)  For a SUBR, how many arguments it takes, or NIL if any.
* (PATHOF atom)  For a C...R, its path as a number; see PATH.
*                                                  Collects: yes
P:ARITY  PRIMITIVE 1
         BAL,SUB  ASKMEANING
         LB,T1    T0
         CI,T1    MAXARGS
         BG       FALSE
         B        MAKEFIXED
P:PATHOF PRIMITIVE 1
         BAL,SUB  ASKMEANING
         MOVE,T1  T0
         SLS,T1   1
         SLS,T1   -1
         B        MAKEFIXED

* (CLASSOF atom)  What the atom is as a function: NIL if nothing; TRACE
*           if a traced EXPR or SUBR; for a built-in function that the
*           compiler knows, a row of symbols.s; or else its indicator.
*           Built-in functions go by their code, whatever their name.
         LOCAL    PLAIN,KNOWN,SAFE,FOUND
P:CLASSOF PRIMITIVE 1
         BAL,SUB  ASKMEANING
         MOVE,A1  T1
         CI,T1    @APVAL
         BE       FALSE
         CI,T1    @FEXPR
         BE       0,LINK
         CI,T1    @FSUBR
         BE       PLAIN
         CI,T3    1
         BAZ      PLAIN
         LI,A1    @TRACE
         RETURN
PLAIN    LI,IX    PATHROW
         AI,T0    0
         BEZ      0,LINK
         BLZ      FOUND
         AND,T0   ADDRESSBITS
         LI,IX    -BUILTINCOUNT
KNOWN    CW,T0    SYMBOLVALUES+BUILTINEND,IX
         BNE      $+3
         AI,IX    BUILTINEND
         B        FOUND
         BIR,IX   KNOWN
         LI,IX    HARMLESSCOUNT
SAFE     CW,T0    HARMLESS-1,IX
         BNE      $+3
         LI,IX    HARMLESSROW
         B        FOUND
         BDR,IX   SAFE
         RETURN
FOUND    LI,A1    ZERO
         AW,A1    IX
         RETURN

* (INDICATORP x)  Is x one of the indicators that give a meaning?
* (SMALLP x)  Is it a small integer?
P:INDICATORP PRIMITIVE 1
         CLM,A1   MEANINGS
         B        $+2
P:SMALLP PRIMITIVE 1
         CLM,A1   SMALLS
         BCR,9    TRUE
         B        FALSE
         END
