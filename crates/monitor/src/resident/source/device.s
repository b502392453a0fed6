* M:DEVICE and M:SETDCB, which mostly set a DCB's fields.

TABSTOPS      EQU       16

M:SETDCB      COPY      0,D:ERROR
              COPY      1,D:ABNORMAL
              B         SERVED

M:LINES       COPY      0,D:LINES
              B         SERVED

M:DATA        COPY      0,D:DATACOLUMN
              B         SERVED

M:SPACE       COPY      0,D:SPACING
              B         SERVED

M:HEADER      COPY      0,D:HEADER
              COPY      1,D:HEADCOLUMN
              B         SERVED

* M:NUMBER  M:DEVICE COUNT. A page that has been begun is page 1.
M:NUMBER      COPY      0,D:COUNTCOLUMN
              LI,R0     0
              MTW,0     LINESUSED
              BLZ       $+2
              LI,R0     1
              STW,R0    PAGENUMBER
              B         SERVED

* Each of these fields is one bit, so PUT takes only the lowest of VAL.
M:VFC         LW,VAL    1,FPT
              SLS,VAL   -4
              PUT       D:VFC
              B         SERVED

M:DRC         LW,VAL    1,FPT
              SLS,VAL   -4
              PUT       D:DRC
              B         SERVED

M:MODE        COPY      0,D:RECORDSIZE
              LW,VAL    1,FPT
              SLS,VAL   -4
              PUT       D:BINARY
              LW,VAL    1,FPT
              SLS,VAL   -5
              PUT       D:FBCD
              LW,VAL    1,FPT
              SLS,VAL   -6
              AI,VAL    1                 the flag says UNPACK
              PUT       D:PACK
              B         SERVED

* M:SEQ     Has the punch number its cards, from 0.
M:SEQ         LI,VAL    0
              MTW,0     1,FPT
              BGEZ      $+2
              LW,VAL    2,FPT
              STW,VAL   SEQUENCEWORD,DCB
              LI,R0     NUMBERED
              STW,R0    SEQUENCES,CHANNEL
              B         SERVED

* M:TAB     Replaces the tab stops by the counted bytes at word 2.
M:TAB         LI,R0     0
              LI,R1     0
              LI,R2     0
              LI,R3     0
              LCI       TABSTOPS/4
              STM,R0    TABWORD,DCB
              LW,R12    FPT
              AI,R12    2
              LB,R14    *R12
              CI,R14    TABSTOPS
              BLE       $+2
              LI,R14    TABSTOPS
              SLS,R12   2
              AI,R12    1
              LW,R13    DCB
              AI,R13    TABWORD
              SLS,R13   2
              CALL      MOVE
              B         SERVED

* M:PAGE    Has the next line start a page.
M:PAGE        LI,R10    0
              CALL      READY
              CI,R7     PRINTERUNIT
              BNE       SERVED
              CALL      EJECT
              B         SERVED

* M:NLINES  Gives the lines left on the page, in SR1.
M:NLINES      LI,VAL    0
              LW,R0     UNITS,CHANNEL
              CI,R0     PRINTERUNIT
              BNE       $+2
              CALL      LINESLEFT
              STW,VAL   SR1
              B         SERVED

* M:CORRES  Sets SR1 to 1 if a second DCB leads to the same unit, else 0.
M:CORRES      CALL      TRUEUNIT
              LW,R10    VAL
              LW,VAL    1,FPT
              CALL      ADDRESSIN
              CALL      FINDDCB
              CALL      TRUEUNIT
              LI,R0     0
              CW,VAL    R10
              BNE       $+4
              CI,VAL    0
              BE        $+2
              LI,R0     1
              STW,R0    SR1
              B         SERVED

* TRUEUNIT  Loads VAL with the DCB's unit, taking control input for the reader.
TRUEUNIT      LW,VAL    UNITS,CHANNEL
              CI,VAL    CONTROLUNIT
              BNE       *LINK
              LI,VAL    READERUNIT
              B         *LINK
              END
