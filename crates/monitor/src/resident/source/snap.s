* Snapshots of registers and memory, and the flags that make them conditional.

FLAGWORD      EQU       7                 of the FPT
ROWWORDS      EQU       8
GLYPHCOLUMN   EQU       78
LBCODE        EQU       X'72'
LHCODE        EQU       X'52'
LDCODE        EQU       X'12'
LWCODE        EQU       X'32'

DUMPNEXT      DATA      0                 the next word to dump
DUMPEND       DATA      0                 the word after the last

* M:SNAPC   Is M:SNAP if the flag is set.
* M:SNAP    Writes the PSD, the registers and some memory through M:DO.
M:SNAPC       LW,VAL    FLAGWORD,FPT
              CALL      ADDRESSIN
              LW,R1     VAL
              CALL      FETCH
              CI,VAL    0
              BE        SERVED
M:SNAP        LW,VAL    DEBUGDCB
              CALL      STANDARD
              CALL      BEGINNOTE
              SAY       'SNAP '
              LI,R1     3*4
NEXTTITLE     LB,R0     *FPT,R1
              CALL      PUTBYTE
              AI,R1     1
              CI,R1     5*4
              BL        NEXTTITLE
              SAY       '  PSD'
              LI,R10    PSD
              LI,R11    2
              CALL      PUTWORDS
              CALL      EMITNOTE
              SAY       'R0    '
              LI,R10    REGISTERS
              LI,R11    ROWWORDS
              CALL      PUTWORDS
              CALL      EMITNOTE
              SAY       'R8    '
              LI,R10    REGISTERS+ROWWORDS
              LI,R11    ROWWORDS
              CALL      PUTWORDS
              CALL      EMITNOTE
              LW,VAL    1,FPT
              CALL      ADDRESSIN
              STW,VAL   DUMPNEXT
              LW,VAL    2,FPT
              CALL      ADDRESSIN
              CI,VAL    0
              BE        SERVED
              AI,VAL    1
              CW,VAL    MEMORYWORDS
              BLE       $+2
              LW,VAL    MEMORYWORDS
              STW,VAL   DUMPEND
DUMPMORE      LW,R11    DUMPEND
              SW,R11    DUMPNEXT
              BLEZ      SERVED
              CI,R11    ROWWORDS
              BLE       $+2
              LI,R11    ROWWORDS
              CALL      DUMPROW
              CALL      SKIPEQUAL
              B         DUMPMORE

* DUMPROW   Writes a line of the R11 words at DUMPNEXT, and their characters.
DUMPROW       ENTER
              LW,VAL    DUMPNEXT
              CALL      PUTADDRESS
              SAY       ' '
              LW,R10    DUMPNEXT
              CALL      PUTWORDS
              LI,VAL    GLYPHCOLUMN
              CALL      PADTO
              SAY       '  *'
WORDGLYPHS    LW,R1     R10
              CALL      FETCH
              LI,R2     -4
NEXTGLYPH     LB,R1     VAL+1,R2
              LB,R0     GLYPHS,R1
              CI,R0     BLANK
              BNE       $+4
              CI,R1     BLANK
              BE        $+2
              LI,R0     '.'
              CALL      PUTBYTE
              BIR,R2    NEXTGLYPH
              AI,R10    1
              BDR,R11   WORDGLYPHS
              SAY       '*'
              CALL      EMITNOTE
              B         RETURN

* SKIPEQUAL Moves DUMPNEXT past its row, and past the equal rows after that,
*           for which it writes one line.
SKIPEQUAL     ENTER
              LW,R10    DUMPNEXT
              AI,R10    ROWWORDS
              STW,R10   DUMPNEXT
NEXTROW       LW,R2     DUMPNEXT
              AI,R2     ROWWORDS
              CW,R2     DUMPEND
              BG        ROWSDIFFER
              LI,R3     ROWWORDS
NEXTPAIR      AI,R2     -1
              LW,R1     R2
              CALL      FETCH
              LW,R9     VAL
              LW,R1     R2
              AI,R1     -ROWWORDS
              CALL      FETCH
              CW,VAL    R9
              BNE       ROWSDIFFER
              BDR,R3    NEXTPAIR
              LI,R0     ROWWORDS
              AWM,R0    DUMPNEXT
              B         NEXTROW
ROWSDIFFER    CW,R10    DUMPNEXT
              BE        RETURN
              SAY       '       THE SAME TO '
              LW,VAL    DUMPNEXT
              AI,VAL    -1
              CALL      PUTADDRESS
              CALL      EMITNOTE
              B         RETURN

* PUTWORDS  Appends the program's R11 words at R10, each after a blank.
PUTWORDS      ENTER
              LI,R14    0
NEXTWORD      SAY       ' '
              LW,R1     R10
              AW,R1     R14
              CALL      FETCH
              LI,R3     8
              CALL      PUTHEX
              AI,R14    1
              CW,R14    R11
              BL        NEXTWORD
              B         RETURN

* EMITNOTE  Writes NOTE through the DCB. Changes R10 and R11.
* BEGINNOTE Starts NOTE afresh, as EMITNOTE then does.
EMITNOTE      ENTER
              CALL      TAKETEXT
              LI,VAL    0
              CALL      EMIT
              PLW,LINK  STACK
BEGINNOTE     LI,R1     NOTE
              B         BEGINTEXT

* M:COUNT   Counts a pass in word 4. The flag says whether it is one of those
*           from word 1 to word 2, by steps of word 3.
M:COUNT       CALL      FLAG
              LW,R1     FPT
              LI,R3     5
              CALL      OWNWORDS
              MTW,1     4,FPT
              LW,R3     4,FPT
              CW,R3     2,FPT
              BG        ISFALSE
              SW,R3     1,FPT
              BLZ       ISFALSE
              MTW,0     3,FPT
              BEZ       ISTRUE
              LI,R2     0
              DW,R2     3,FPT
              CI,R2     0
              BE        ISTRUE
              B         ISFALSE

* M:IF, M:AND, M:OR  Words 1 and 2 are loads, and word 3 is a branch that is
*           taken on a comparison of the second value with the first.
M:AND         CALL      FLAG
              BEZ       SERVED
              B         M:IF
M:OR          CALL      FLAG
              BNEZ      ISTRUE
M:IF          CALL      FLAG
              LW,VAL    1,FPT
              CALL      LOADED
              LD,R12    R2
              LW,VAL    2,FPT
              CALL      LOADED
              LW,R0     3,FPT
              AND,R0    =X'01300000'      BCR or BCS, on the order alone
              OR,R0     BRANCHIFTRUE
              CD,R2     R12
              EXU       R0
ISFALSE       LI,R0     0
              B         $+2
ISTRUE        LI,R0     -1
              STW,R0    *R11
              B         SERVED
BRANCHIFTRUE  BCR,0     ISTRUE

* FLAG      Loads R11 with the address of the FPT's flag, and sets CC by it.
FLAG          ENTER
              LW,VAL    FLAGWORD,FPT
              CALL      ADDRESSIN
              LW,R1     VAL
              LI,R3     1
              CALL      OWNWORDS
              LW,R11    R1
              PLW,LINK  STACK
              MTW,0     *R11
              B         *LINK

* LOADED    Loads R2 and R3 with what the program's load in VAL would give.
* Changes:  R10. Keeps R12, R13.
LOADED        ENTER
              LB,R10    VAL
              AND,R10   =X'7F'
              CALL      REFERENCE
              CALL      LOCATE
              LB,R2     *R1,R7
              CI,R10    LBCODE
              BE        EXTEND
              CI,R10    LHCODE
              BNE       $+3
              LH,R2     *R1,R7
              B         EXTEND
              CI,R10    LDCODE
              BNE       $+3
              LD,R2     *R1,R7
              B         RETURN
              LW,R2     *R1,R7
EXTEND        LW,R3     R2
              SAS,R2    -31
              B         RETURN
              END
