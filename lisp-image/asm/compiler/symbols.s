* The names that LAP and the compiler know, in two tables: the mnemonics
* and the other symbols. The compiler speaks of each by its row's number,
* a small integer, and so needs no atoms. A table is a column of names
* and then a column of values.

NAMEWORDS EQU     3                 of a symbol; a mnemonic has one
ROWS     SET      0

* SYMBOL 'name',value               adds a row
* values TABLE width                lays out the rows so far
SYMBOL   CNAME
         PROC
LF       EQU      ROWS
ROWS     SET      ROWS+1
ROWTEXTS(ROWS) SET AF(1)
ROWVALUES(ROWS) SET AF(2)
         PEND
ROWTEXTS SET      0
ROWVALUES SET     0
TABLE    CNAME
         PROC
         LOCAL    I,START
START    SET      ABSVAL($)
I        DO       ROWS
         TEXT     ROWTEXTS(I)
         DO1      START+AF(1)*I-ABSVAL($)
         DATA     BLANKS
         FIN
         ERROR,3,ABSVAL($)~=START+AF(1)*ROWS 'a name is too long'
         ERROR,3,ROWS>200 'the compiler numbers its own tags from 200'
LF       RES      0
I        DO       ROWS
         DATA     ROWVALUES(I)
         FIN
ROWS     SET      0
         PEND

* The modes of an operand, in the order of OPERAND's branches.
         SYMBOL   'NUMBER',0
         SYMBOL   'QUOTE',QUOTE
         SYMBOL   'STACK',0
         SYMBOL   'HEAD',0
         SYMBOL   'TAIL',0
         SYMBOL   'CELL',0
         SYMBOL   'THROUGH',0
         SYMBOL   'ARGUMENT',0
         SYMBOL   'GLOBAL',0
         SYMBOL   'TITLE',0
         SYMBOL   'NAMED',0
         SYMBOL   'LABEL',0
         SYMBOL   'CALL',0
         SYMBOL   'SKIP',0
         SYMBOL   'WORD',0
         SYMBOL   'FREECELL',0
         SYMBOL   'ENTRY',0
PATHROW  SYMBOL   'PATH',0
HARMLESSROW SYMBOL 'HARMLESS',0
* What LAP has besides instructions.
         SYMBOL   'DATA',0
         SYMBOL   'PUSH',0
         SYMBOL   'POP',0

* The built-in functions that the compiler treats in its own way: first
* the special forms, then the others.
C:FIRSTFORM EQU   ROWS
         SYMBOL   'COND',COND
         SYMBOL   'SETQ',SETQ
         SYMBOL   'GO',GO
         SYMBOL   'PROG',PROG
         SYMBOL   'LIST',LIST
         SYMBOL   'PLUS',PLUS
         SYMBOL   'TIMES',TIMES
         SYMBOL   'AND',AND
         SYMBOL   'OR',OR
         SYMBOL   'FUNCTION',FUNCTION
         SYMBOL   'CSETQ',CSETQ
         SYMBOL   'SELECT',SELECT
         SYMBOL   'CONC',CONC
         SYMBOL   'MAX',MAX
         SYMBOL   'MIN',MIN
         SYMBOL   'LOGOR',LOGOR
         SYMBOL   'LOGXOR',LOGXOR
         SYMBOL   'LOGAND',LOGAND
         SYMBOL   'RETURN',RETURN
C:FIRSTSUBR EQU   ROWS
         SYMBOL   'CAR',CAR
         SYMBOL   'CDR',CDR
         SYMBOL   'CONS',CONS
         SYMBOL   'ATOM',ATOM
         SYMBOL   'NULL',NULL
         SYMBOL   'EQ',EQ
         SYMBOL   'EQUAL',EQUAL
         SYMBOL   'ADD1',ADD1
         SYMBOL   'SUB1',SUB1
         SYMBOL   'MINUS',MINUS
         SYMBOL   'DIFFERENCE',DIFFERENCE
         SYMBOL   'QUOTIENT',QUOTIENT
         SYMBOL   'REMAINDER',REMAINDER
         SYMBOL   'LESSP',LESSP
         SYMBOL   'GREATERP',GREATERP
         SYMBOL   'ZEROP',ZEROP
         SYMBOL   'ONEP',ONEP
         SYMBOL   'MINUSP',MINUSP
         SYMBOL   'PROG2',PROG2
         SYMBOL   'GET',GET
         SYMBOL   'SET',SET
         SYMBOL   'CSET',CSET
         SYMBOL   'MAPCAR',MAPCAR
         SYMBOL   'MAPLIST',MAPLIST
         SYMBOL   'MAP',MAP
         SYMBOL   'MAPCON',MAPCON
         SYMBOL   'SASSOC',SASSOC
         SYMBOL   'PROP',PROP
         SYMBOL   'DEFLIST',DEFLIST
         SYMBOL   'REMPROP',REMPROP
         SYMBOL   'FLAG',FLAG
         SYMBOL   'REMFLAG',REMFLAG
BUILTINEND EQU    ROWS
BUILTINCOUNT EQU  ROWS-1            all from QUOTE on

* The rest are for LAP programs too. The registers:
C:FIRSTNAME EQU   ROWS
         SYMBOL   'ATOMIC',ATOMIC
         SYMBOL   'A1',A1
         SYMBOL   'A2',A2
         SYMBOL   'A3',A3
         SYMBOL   'IX',IX
         SYMBOL   'SP',SP
         SYMBOL   'LINK',LINK
         SYMBOL   'HEADS',HEADS
         SYMBOL   'TAILS',TAILS
         SYMBOL   'T0',T0
         SYMBOL   'T1',T1
         SYMBOL   'T2',T2
         SYMBOL   'T3',T3
         SYMBOL   'ALIST',ALIST
         SYMBOL   'FREE',FREE
         SYMBOL   'SUB',SUB
* Constants, and their addresses:
         SYMBOL   'ZERO',ZERO
         SYMBOL   'NEGZERO',-ZERO
         SYMBOL   'TOP',TOP
         SYMBOL   'BASE',BASE
         SYMBOL   'FIELD',FIELD
         SYMBOL   'SMALLS',SMALLS
         SYMBOL   'INNERS',INNERS
         SYMBOL   'HALVES',HALVES
         SYMBOL   'LARGES',LARGES
         SYMBOL   'HEADBITS',HEADBITS
* Routines:
         SYMBOL   'TRUE',TRUE
         SYMBOL   'FALSE',FALSE
STACKFULLROW SYMBOL 'STACKFULL',STACKFULL
         SYMBOL   'UNSATISFIED',UNSATISFIED
         SYMBOL   'MAKECELL',MAKECELL
         SYMBOL   'SWAPCELL',SWAPCELL
         SYMBOL   'QUICKCELL',QUICKCELL
         SYMBOL   'MORECELLS',MORECELLS
         SYMBOL   'REFILL',REFILL
         SYMBOL   'ADDITEM',ADDITEM
         SYMBOL   'ENDLIST',ENDLIST
         SYMBOL   'JOIN',JOIN
         SYMBOL   'BOX',BOX
         SYMBOL   'MAKEFIXED',MAKEFIXED
         SYMBOL   'OPERANDS',OPERANDS
         SYMBOL   'OVERFLOW',OVERFLOW
         SYMBOL   'WIDESUM',WIDESUM
         SYMBOL   'WIDEMINUS',WIDEMINUS
         SYMBOL   'WIDETIMES',WIDETIMES
         SYMBOL   'WIDEDIVIDE',WIDEDIVIDE
         SYMBOL   'WIDERESIDUE',WIDERESIDUE
         SYMBOL   'ORDER',ORDER
         SYMBOL   'SAME',SAME
         SYMBOL   'NEAR',NEAR
         SYMBOL   'LARGER',LARGER
         SYMBOL   'SMALLER',SMALLER
         SYMBOL   'BITOR',BITOR
         SYMBOL   'BITXOR',BITXOR
         SYMBOL   'BITAND',BITAND
         SYMBOL   'EVAL1',EVAL1
         SYMBOL   'APPLY1',APPLY1
         SYMBOL   'APPLICABLE',APPLICABLE
         SYMBOL   'EVVARIABLE',EVVARIABLE
         SYMBOL   'EVCONSTANT',EVCONSTANT
         SYMBOL   'BINDONE',BINDONE
         SYMBOL   'GETSPECIAL',GETSPECIAL
         SYMBOL   'SETSPECIAL',SETSPECIAL
         SYMBOL   'GIVEALIST',GIVEALIST
SYMBOLCOUNT EQU   ROWS
SYMBOLNAMES RES   0
SYMBOLVALUES TABLE NAMEWORDS

* The build writes this file from the assembler's own table. A value is
* the instruction, plus 1 if it names no register.
         SYSTEM   MNEMONICS
MNEMONICCOUNT EQU ROWS
MNEMONICNAMES RES 0
MNEMONICVALUES TABLE 1
TEMPLATEBITS DATA -2

* The other SUBRs that neither use the a-list, nor call a function, nor
* are meant to change what an atom means.
HARMLESS DATA     RECIP,DIVIDE,EXPT,FLOAT,FIX,LEFTSHIFT,ELEMENT
         DATA     LITER,DIGIT,DASH,OPCHAR,PACK,CLEARBUFF,MKNAM,NUMOB
         DATA     UNPACK,STARTREAD,ADVANCE,ENDREAD,ERROR1,INTERN,GENSYM
         DATA     READ,PRINT,PRIN1,PUNCH,TERPRI,EJECT,SPACE,ERROR
         DATA     MPRINT,MREAD,REWIND,BACKSPACE
         DATA     RECLAIM,VERBOS,TEMPUS,SPEAK,PAUSE
         DATA     CP1,COPY,SUBST,SUBLIS,PAIR,EFFACE,FIXP,FLOATP
         DATA     RPLACA,RPLACD,NCONC,APPEND,REVERSE,LENGTH,MEMBER
         DATA     NUMBERP
HARMLESSCOUNT EQU ABSVAL($)-ABSVAL(HARMLESS)

* SYMBOLVALUE  T1 becomes the value of the symbol in row A1. Through SUB.
SYMBOLVALUE LW,T1 SYMBOLVALUES-ZERO,A1
         B        *SUB

* The primitives take :SYMBOLS or :MNEMONICS, and all can collect.
C:SYMBOLS EQU     0
C:MNEMONICS EQU   1
         LOCAL    NAMES,VALUES,COUNTS,WIDTHS,NEXT,OTHER,TRIM
NAMES    DATA     SYMBOLNAMES,MNEMONICNAMES
VALUES   DATA     SYMBOLVALUES,MNEMONICVALUES
COUNTS   DATA     SYMBOLCOUNT,MNEMONICCOUNT
WIDTHS   DATA     NAMEWORDS,1

* (ROWVALUE table row)
P:ROWVALUE PRIMITIVE 2
         AW,A2    VALUES-ZERO,A1
         LW,T1    -ZERO,A2
         B        MAKEFIXED

* (ROWATOM table row)  The atom of that name, or NIL past the last row.
P:ROWATOM PRIMITIVE 2
         AI,A2    -ZERO
         CW,A2    COUNTS-ZERO,A1
         BGE      FALSE
         MOVE,IX  A2
         MW,IX    WIDTHS-ZERO,A1
         AW,IX    NAMES-ZERO,A1
         LCI      NAMEWORDS
         LM,T0    0,IX
         LCI      NAMEWORDS
         STM,T0   TOKEN
         LW,IX    WIDTHS-ZERO,A1
         SLS,IX   2
         LI,T0    C' '
TRIM     STW,IX   TOKENSIZE
         AI,IX    -1
         CB,T0    TOKEN,IX
         BE       TRIM
         B        FINDATOM

* (FINDROW table atom)  The row with that atom's name, or NIL.
P:FINDROW PRIMITIVE 2
         PUSH     LINK
         XW,A1    A2
         LW,T0    BLANKWORD
         STW,T0   TOKEN+1
         STW,T0   TOKEN+2
         BAL,SUB  NAMEOF
         CALL     SPELL
         POP      LINK
         LW,T3    WIDTHS-ZERO,A2
         LW,T0    TOKENSIZE
         AI,T0    -1
         SLS,T0   -2
         CW,T0    T3
         BGE      FALSE
         LW,T0    TOKEN
         LW,IX    NAMES-ZERO,A2
         LW,T2    COUNTS-ZERO,A2
         LI,A1    ZERO
NEXT     CW,T0    0,IX
         BNE      OTHER
         CI,T3    1
         BE       0,LINK
         LW,T1    TOKEN+1
         CW,T1    1,IX
         BNE      OTHER
         LW,T1    TOKEN+2
         CW,T1    2,IX
         BE       0,LINK
OTHER    AI,A1    1
         AW,IX    T3
         BDR,T2   NEXT
         B        FALSE
BLANKWORD DATA    BLANKS

* (UNSTARRED atom)  If its name is another's with an asterisk before or
*           after it, that other atom; or else NIL. *15 gives 15.
         LOCAL    SHIFT,DECIMAL
P:UNSTARRED PRIMITIVE 1
         PUSH     LINK
         BAL,SUB  NAMEOF
         CALL     SPELL
         POP      LINK
         MTW,-1   TOKENSIZE
         BLEZ     FALSE
         LI,T0    C'*'
         LW,IX    TOKENSIZE
         CB,T0    TOKEN,IX
         BE       FINDATOM
         CB,T0    TOKEN
         BNE      FALSE
         LI,IX    0
SHIFT    AI,IX    1
         LB,T0    TOKEN,IX
         AI,IX    -1
         STB,T0   TOKEN,IX
         AI,IX    1
         CW,IX    TOKENSIZE
         BL       SHIFT
         LI,IX    0
         LI,T1    0
DECIMAL  LB,T0    TOKEN,IX
         CLM,T0   DIGITS
         BCS,9    FINDATOM
         MI,T1    10
         BOV      OVERFLOW
         AI,T0    -C'0'
         AW,T1    T0
         AI,IX    1
         CW,IX    TOKENSIZE
         BL       DECIMAL
         B        MAKEFIXED
         END
