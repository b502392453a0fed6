* What the monitor's test programs start with.
         SYSTEM   SIG7FDP
         SYSTEM   BPM
         REF      M:C,M:SI,M:LO,M:DO,M:PO,M:OC
* SHOW,r    Print a register in hexadecimal. Changes R12 to R15.
SHOW     CNAME
         PROC
LF       LW,13    CF(2)
         BAL,15   SHOWWORD
         PEND
* ECHO dcb  Print the record that was last read into BUFFER. Changes R12.
ECHO     CNAME
         PROC
LF       LW,12    AF(1)+4
         SLS,12   -17
         M:WRITE  M:LO,(BUF,BUFFER),(SIZE,*12),(WAIT)
         PEND
SHOWWORD STW,1    SAVED
         LI,1     -8
NEXTDIGIT LI,12   0
         SLD,12   4
         AI,12    '0'
         CI,12    '9'
         BLE      $+2
         AI,12    'A'-'9'-1
         STB,12   DIGITS+2,1
         BIR,1    NEXTDIGIT
         LW,1     SAVED
         M:WRITE  M:LO,(BUF,DIGITS),(SIZE,8),(WAIT)
         B        *15
* CODE      An ABN or ERR routine: print the code and subcode, and go on.
CODE     LW,13    10
         SLS,13   -17
         SLS,13   17
         BAL,15   SHOWWORD
         B        *8
SAVED    RES      1
DIGITS   RES      2
BUFFER   RES      40
ONE      TEXT     'ONE '
TWO      TEXT     'TWO '
START    RES      0
