* The card punch. It takes a card a row at a time, so the command repeats
* until the punch, after the twelfth, has the IOP skip the branch.

PUNCHBINARY   EQU       X'01'
PUNCHCODED    EQU       X'05'
BRANCHORDER   EQU       X'08'
STOPORDER     EQU       X'00'
NUMBERED      EQU       X'10000'          in SEQUENCES, above the next number
NUMBERCOLUMN  EQU       72

              BOUND     8
PUNCHCHAIN    COMMAND   PUNCHCODED,BA(LINE),CHAIN,COLUMNS
              COMMAND   BRANCHORDER,DA(PUNCHCHAIN),0,0
              COMMAND   STOPORDER,0,ONENDING,1

* PUNCHRECORD  Punches as much of the record as a card holds.
PUNCHRECORD   ENTER
              GET       D:BINARY
              BNEZ      PUNCHHOLES
              CALL      LAYOUT
              MTW,0     SEQUENCES,CHANNEL
              BEZ       PUNCHLINE
              LI,VAL    NUMBERCOLUMN
              CALL      PADTO
              STW,VAL   TEXTSIZE
              LW,VAL    SEQUENCEWORD,DCB
              LI,R1     -4
NEXTLETTER    LB,R0     VAL+1,R1
              BNEZ      $+2
              LI,R0     BLANK
              CALL      PUTBYTE
              BIR,R1    NEXTLETTER
              LI,R2     0
              LW,R3     SEQUENCES,CHANNEL
              AI,R3     -NUMBERED
              DW,R2     =10000
              MTW,1     SEQUENCES,CHANNEL
              LW,VAL    R2
              LI,R9     1000
              CALL      PUTDIGITS
PUNCHLINE     LI,VAL    COLUMNS
              CALL      PADTO
              LI,R2     PUNCHCODED
              LI,R3     COLUMNS
              B         PUNCHNOW
PUNCHHOLES    LI,R12    BA(LINE)
              LW,R14    SIZE
              CI,R14    CARDBYTES
              BLE       $+2
              LI,R14    CARDBYTES
              LW,R3     R14
              LW,R13    R12
              LW,R12    FIRST
              CALL      MOVE
              LI,R2     PUNCHBINARY
PUNCHNOW      STB,R2    PUNCHCHAIN
              LI,R1     1
              STH,R3    PUNCHCHAIN+1,R1
              LI,R1     PUNCH
              LI,R0     DA(PUNCHCHAIN)
              CALL      ORDERS
              B         NOTREADY
              B         RETURN

* PUNCHEOD  Punches an !EOD card.
PUNCHEOD      ENTER
              CALL      BEGINLINE
              SAY       '!EOD'
              B         PUNCHLINE
              END
