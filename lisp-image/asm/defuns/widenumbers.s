* Arithmetic for compiled DEFUNs. All of it can collect, unless it says not.
*
* As in runtime.s, a wide value is a pointer or else a negative word, which
* holds a number and takes no storage. Here a float may be one too:
*
*   C0000000-CFFFFFFF   a positive float, from 16 to the -9th up to the 7th
*   D0000000-EFFFFFFF   WIDEZERO plus an integer that is not small
*   F0000000-FFFFFFFF   a negative float
*
* None of these looks like a return address with a name in it. A number may
* be wide in one place and a pointer in another.

         BOUND    8
ALLCELLS DATA     0,LARGECELLS-1
WIDEINTEGERS DATA X'D0000000',X'EFFFFFFF'
INTEGERRANGE DATA -X'10000000',X'0FFFFFFF'
FLOATRANGE DATA   X'38000000',X'47FFFFFF'
PLUSBIAS DATA     X'88000000'       added to a float's magnitude
MINUSBIAS DATA    X'B8000000'
SMALLBIAS DATA    X'E0000000'-ZERO
FIRSTDIGIT DATA   X'00F00000'
DIGITONE DATA     X'00100000'

* RT:BOX    The pointer for the wide value A1.     Keeps: A2, A3
         LOCAL    OTHER,NEGATIVE
RT:BOX   MOVE,T1  A1
         BGEZ     0,LINK
         CLM,A1   WIDEINTEGERS
         BCS,9    OTHER
         SW,T1    WIDEZERO
         LI,T0    FIXED
         B        QUICKNUMBER
OTHER    BCS,8    NEGATIVE
         SW,T1    PLUSBIAS
         LI,T0    FLOATING
         B        QUICKNUMBER
NEGATIVE LW,T1    MINUSBIAS
         SW,T1    A1
         LI,T0    FLOATING

* QUICKNUMBER  As MAKENUMBER, to which it leaves all but a new number for which
*           there is room. That takes the first three free cells as they lie.
         LOCAL    PROBE,ABSENT,UNTOUCHED,TAKEN
QUICKNUMBER HASH,IX T1
PROBE    LH,A1    *NUMBERINDEX,IX
         BEZ      ABSENT
         TAIL,T2  A1
         AND,T2   FIELD
         TAIL,A1  T2
         CW,T1    LARGEBASE,A1
         BNE      $+4
         LH,A1    *NUMBERINDEX,IX
         CHEAD,T0 T2
         BE       0,LINK
         AI,IX    1
         AND,IX   NUMBERMASK
         B        PROBE
ABSENT   MOVE,SUB IX
         MOVE,IX  FREE
         BEZ      MAKENUMBER
         LW,A1    LARGEBASE,IX
         BEZ      MAKENUMBER
         LW,T2    LARGEBASE,A1
         BEZ      MAKENUMBER
         LW,IX    FULLFREE
         BEZ      UNTOUCHED
         XW,T1    LARGEBASE,IX
         STW,T1   FULLFREE
         B        TAKEN
UNTOUCHED LW,IX   FULLFRONT
         CW,IX    FULLEND
         BGE      MAKENUMBER
         MTW,1    FULLFRONT
         STW,T1   LARGEBASE,IX
TAKEN    SLS,T0   16
         OR,T0    IX
         MOVE,IX  T2
         XW,T0    LARGEBASE,IX      (TYP . full word)
         XW,T0    FREE
         OR,IX    NUMBERBITS
         STW,IX   LARGEBASE,A1      the number
         LI,IX    NUMBERLIST
         HEAD,T2  IX
         SETTAIL,T2 T0
         SETHEAD,A1 T0              its place in the object list
         SETHEAD,T0 IX
         MOVE,IX  SUB
         STH,A1   *NUMBERINDEX,IX
         RETURN
NUMBERBITS DATA   ATOMHEAD**16+NUMFLAG

* BOXBOTH   The same for A1 and A2.                Keeps: A3
BOXBOTH  PUSH     LINK
         XW,A1    A2
         CALL     RT:BOX
         XW,A1    A2
         POP      LINK
         B        RT:BOX

* UNBOX     Makes the pointer A1 wide, if it can be. Through SUB.
* Changes:  IX, T0, T1                   Collects: no
         LOCAL    FLOAT
UNBOX    CLM,A1   SMALLS
         BCR,9    *SUB
         IFLIST   A1,*SUB
         CW,A1    CELLEND
         BGE      *SUB
         TAIL,IX  A1
         BGEZ     *SUB
         AND,IX   FIELD
         HEAD,T0  IX
         TAIL,IX  IX
         LW,T1    *BASE,IX
         CI,T0    FIXED
         BL       *SUB
         BG       FLOAT
         CLM,T1   INTEGERRANGE
         BCS,9    *SUB
         LW,A1    WIDEZERO
         AW,A1    T1
         B        *SUB
FLOAT    LAW,T0   T1
         CLM,T0   FLOATRANGE
         BCS,9    *SUB
         LW,A1    PLUSBIAS
         AI,T1    0
         BGZ      $+2
         LW,A1    MINUSBIAS
         AW,A1    T0
         B        *SUB

* WHOLE,r w                r becomes the fixed-point value of the wide w
* Changes:  IX, T0
WHOLE    CNAME
         PROC
         LOCAL    POINTER,BIG,DONE
LF       MOVE,CF(2) AF(1)
         BGEZ     POINTER
         SW,CF(2) WIDEZERO
         CLM,CF(2) INTEGERRANGE
         BCR,9    DONE
         B        TWOFLOATS
BIG      IFLIST   AF(1),UNFIT
         TAIL,IX  AF(1)
         BGEZ     UNFIT
         AND,IX   FIELD
         HEAD,T0  IX
         CI,T0    FLOATING
         BE       TWOFLOATS
         TAIL,IX  IX
         LW,CF(2) *BASE,IX
         B        DONE
POINTER  CLM,CF(2) SMALLS
         BCS,9    BIG
         AI,CF(2) -ZERO
DONE     RES      0
         PEND

* REAL,r w                 r and the next become the wide w as a long float
* Changes:  IX
REAL     CNAME
         PROC
         LOCAL    POINTER,WHOLE,POSITIVE,NEGATIVE,SHORT,DONE
LF       MOVE,CF(2) AF(1)
         CLM,CF(2) WIDEINTEGERS
         BCS,1    POSITIVE
         BCS,8    NEGATIVE
         SW,CF(2) WIDEZERO
         MOVE,CF(2)+1 CF(2)
WHOLE    SAS,CF(2) -31
         EOR,CF(2) UNITS
         FAL,CF(2) LONGZERO
         B        DONE
POINTER  IFLIST   AF(1),UNFIT
         TAIL,IX  AF(1)
         BGEZ     UNFIT
         AND,IX   FIELD
         HEAD,CF(2)+1 IX
         TAIL,IX  IX
         LW,CF(2) *BASE,IX
         CI,CF(2)+1 FLOATING
         BE       SHORT
         MOVE,CF(2)+1 CF(2)
         B        WHOLE
NEGATIVE AI,CF(2) 0
         BGEZ     POINTER
         LW,CF(2) MINUSBIAS
         SW,CF(2) AF(1)
         B        SHORT
POSITIVE SW,CF(2) PLUSBIAS
SHORT    LI,CF(2)+1 0
DONE     RES      0
         PEND

* INTEGRALLY row           starts an operation; see TWOINTEGERS
INTEGRALLY CNAME
         PROC
LF       LI,A3    AF(1)
         BAL,SUB  TWOINTEGERS
         PEND

* TWOINTEGERS  Puts the values of the wide A1 and A2 in T1 and T3, if both are
*           fixed-point. Through SUB. Otherwise it ends the operation by the
*           two instructions at A3. The first is for the long floats T0 and
*           T2, and the second is the interpreter's way, for pointers.
TWOINTEGERS WHOLE,T1 A1
         WHOLE,T3 A2
         B        *SUB
UNFIT    PUSH     LINK,A3
         LI,A3    NIL
         CALL     BOXBOTH
         POP      LINK,IX
         B        1,IX
TWOFLOATS REAL,T0 A1
         REAL,T2  A2
         EXU      *A3               and on into ROUNDED

* ROUNDED   As MAKEFLOAT, but the value is wide.
         LOCAL    POSITIVE,NORMAL,OUTSIDE
ROUNDED  LW,A1    PLUSBIAS
         AI,T0    0
         BGZ      POSITIVE
         LW,A1    MINUSBIAS
         LCD,T0   T0
POSITIVE AD,T0    HALFBIT
         CLM,T0   FLOATRANGE
         BCS,9    OUTSIDE
         CW,T0    FIRSTDIGIT
         BANZ     NORMAL
         OR,T0    DIGITONE
NORMAL   AW,A1    T0
         RETURN
OUTSIDE  SD,T0    HALFBIT
         CW,A1    PLUSBIAS
         BE       MAKEFLOAT
         LCD,T0   T0
         B        MAKEFLOAT

* RT:ADD, RT:SUBTRACT, RT:MULTIPLY, RT:QUOTIENT, RT:DIVIDE, RT:REMAINDER,
* RT:MAX, RT:MIN   A1 becomes the result for A1 and A2. RT:DIVIDE is the
*           sign /. If neither is a number, RT:ADD blames A2, as + does.
         LOCAL    LARGE,ADDING,CHECK,TAKING,RESULT,NEAR,APART
         LOCAL    SUMS,DIFFERENCES,PRODUCTS,QUOTIENTS,RATIOS,REMAINDERS
         LOCAL    GREATEST,LEAST,RATIO,HIGHER,LOWER,SECOND
SUMS     FAL,T0   T2
         B        BLAMESECOND
DIFFERENCES FSL,T0 T2
         B        NOTNUMBER
PRODUCTS FML,T0   T2
         B        NOTNUMBER
QUOTIENTS FDL,T0  T2
         B        NOTNUMBER
RATIOS   B        RATIO
         B        EV:QUOTIENT
REMAINDERS B      UNFIT
         B        REMAINDER
GREATEST B        HIGHER
         B        NOTNUMBER
LEAST    B        LOWER
         B        NOTNUMBER
BLAMESECOND XW,A1 A2
         B        NOTNUMBER

RT:ADD   CLM,A2   SMALLS
         BCS,9    ADDING
         CLM,A1   SMALLS
         BCS,9    LARGE
         AW,A1    A2
         AI,A1    -ZERO
NEAR     IFSMALL  A1,0,LINK
         AW,A1    SMALLBIAS
         RETURN
LARGE    CLM,A1   LARGES
         BCS,9    ADDING
         AW,A1    A2
         AI,A1    -ZERO
         RETURN
ADDING   INTEGRALLY SUMS
         AW,T1    T3
CHECK    BOV      OVERFLOW
RESULT   LI,A1    ZERO
         AW,A1    T1
         IFSMALL  A1,0,LINK
         AW,A1    SMALLBIAS
         CLM,T1   INTEGERRANGE
         BCR,9    0,LINK
         LI,T0    FIXED
         B        QUICKNUMBER
RT:SUBTRACT CLM,A2 SMALLS
         BCS,9    TAKING
         CLM,A1   SMALLS
         BCS,9    APART
         SW,A1    A2
         AI,A1    ZERO
         B        NEAR
APART    CLM,A1   LARGES
         BCS,9    TAKING
         SW,A1    A2
         AI,A1    ZERO
         RETURN
TAKING   INTEGRALLY DIFFERENCES
         SW,T1    T3
         B        CHECK
RT:MULTIPLY INTEGRALLY PRODUCTS
         MW,T1    T3
         B        CHECK
RT:QUOTIENT INTEGRALLY QUOTIENTS
         BAL,SUB  DIVISION
         B        RESULT
RT:DIVIDE INTEGRALLY RATIOS
         IFNIL    T3,UNFIT
         BAL,SUB  DIVISION
         B        RESULT
RATIO    IFNIL    T2,UNFIT
         FDL,T0   T2
         B        ROUNDED
RT:REMAINDER INTEGRALLY REMAINDERS
         LAW,T3   T3
         BAL,SUB  DIVISION
         MOVE,T1  T0
         B        RESULT
RT:MAX   INTEGRALLY GREATEST
         CW,T1    T3
         BGE      RESULT
         B        $+5
RT:MIN   INTEGRALLY LEAST
         CW,T1    T3
         BLE      RESULT
         MOVE,T1  T3
         B        RESULT
HIGHER   CD,T0    T2
         BGE      ROUNDED
         B        SECOND
LOWER    CD,T0    T2
         BLE      ROUNDED
SECOND   LD,T0    T2
         B        ROUNDED

* RT:NUMBER A1, which must be a number.            Collects: no
RT:NUMBER IFSMALL A1,0,LINK
         AI,A1    0
         BLZ      0,LINK
         IFLIST   A1,NOTNUMBER
         TAIL,IX  A1
         BLZ      0,LINK
         B        NOTNUMBER

* RT:FLOAT, RT:FIX, RT:NUMBERP, RT:FIXP, RT:FLOATP   Those functions of A1.
         LOCAL    FLOATS
FLOATS   B        ROUNDED
         B        NOTNUMBER
RT:FLOAT LI,A2    ZERO
         LI,A3    FLOATS
         B        TWOFLOATS
RT:FIX   IFSMALL  A1,0,LINK
         CLM,A1   WIDEINTEGERS
         BCR,9    0,LINK
         PUSH     LINK
         CALL     RT:BOX
         POP      LINK
         B        FIX
RT:NUMBERP AI,A1  0
         BGEZ     NUMBERP
         B        TRUE
RT:FIXP  IFSMALL  A1,TRUE
         AI,A1    0
         BGEZ     FIXP
         CLM,A1   WIDEINTEGERS
         BCR,9    TRUE
         B        FALSE
RT:FLOATP IFSMALL A1,FALSE
         AI,A1    0
         BGEZ     EV:FLOATP
         CLM,A1   WIDEINTEGERS
         BCR,9    FALSE
         B        TRUE

* The tests take the wide A1 and A2, and set the condition code.

* RT:ORDER  Compares two numbers.
* RT:LESS   The same, but if neither is one it blames A2, as < does.
         LOCAL    ORDERS,LESSES,FLOATS,BIG,APART
ORDERS   B        FLOATS
         B        NOTNUMBER
LESSES   B        FLOATS
         B        BLAMESECOND
FLOATS   CD,T0    T2
         RETURN
RT:LESS  LI,A3    LESSES
         B        $+2
RT:ORDER LI,A3    ORDERS
         CLM,A1   SMALLS
         BCS,9    BIG
         CLM,A2   SMALLS
         BCS,9    APART
         CW,A1    A2
         RETURN
BIG      CLM,A1   WIDEINTEGERS
         BCS,9    APART
         CLM,A2   WIDEINTEGERS
         BCS,9    $+3
         CW,A1    A2
         RETURN
         CLM,A2   SMALLS
         BCS,9    APART
         CW,A1    WIDEZERO          it lies to one side of them all
         RETURN
APART    BAL,SUB  TWOINTEGERS
         CW,T1    T3
         RETURN

* RT:EQ, RT:EQL, RT:EQUAL, RT:ZEROP   Equal if that function is true. The
*           last takes 0 for A2.
         LOCAL    SAME,OTHER,POINTER,INTEGER,ASK,DIFFERENT,WIDE,UNSURE
RT:EQ    CW,A1    A2
         BNE      OTHER
         AI,A1    0
         BLZ      SAME
         CHEAD,ATOMIC A1
         RETURN
RT:EQL   CW,A1    A2
         BE       0,LINK
OTHER    MOVE,T0  A1
         EOR,T0   A2
         BGZ      0,LINK
         AI,A1    0
         BGEZ     POINTER
         XW,A1    A2
POINTER  BAL,SUB  UNBOX
         CW,A1    A2
         RETURN
SAME     CW,A1    A1
         RETURN
RT:ZEROP CLM,A1   WIDEINTEGERS
         BCR,9    DIFFERENT
         LI,A3    SAMENUMBER
         B        ASK
RT:EQUAL CW,A1    A2
         BE       0,LINK
         MOVE,T2  A1
         BLZ      WIDE
         MOVE,T3  A2
         BLZ      WIDE
         BAL,SUB  UNEQUAL
         B        UNSURE
DIFFERENT LI,T0   1
         RETURN
WIDE     IFSMALL  A1,INTEGER
         CLM,A1   WIDEINTEGERS
         BCS,9    UNSURE
INTEGER  IFSMALL  A2,DIFFERENT
         CLM,A2   WIDEINTEGERS
         BCR,9    DIFFERENT
UNSURE   LI,A3    EQUAL
ASK      PUSH     LINK
         MOVE,T0  A1
         OR,T0    A2
         BGEZ     $+2
         CALL     BOXBOTH
         BAL,LINK *A3
         POP      LINK
         CI,A1    @TRUE
         RETURN
         END
