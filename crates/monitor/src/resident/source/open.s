* Opening and closing DCBs.

READS         EQU       1                 the same as the functions IN and OUT
WRITES        EQU       2
OUTIN         EQU       8
CONSECUTIVE   EQU       1
NAMESAFILE    EQU       X'403'            flags of M:OPEN: NXTF, LABEL, FILE
REWINDS       EQU       X'B0'             flags of M:CLOSE: PTV, REM, PTL

* NAMED 'name',unit: the labels in the order of their numbers, then the types.
NAMED         CNAME
              PROC
LF            GEN,16,16 AF(1),AF(2)
              PEND

NAMES         EQU       $-1
              NAMED     'C ',CONTROLUNIT
              NAMED     'OC',TYPEUNIT
              NAMED     'LO',PRINTERUNIT
              NAMED     'LL',PRINTERUNIT
              NAMED     'DO',PRINTERUNIT
              NAMED     'PO',PUNCHUNIT
              NAMED     'BO',PUNCHUNIT
              NAMED     'LI',READERUNIT
              NAMED     'SI',READERUNIT
              NAMED     'BI',READERUNIT
              NAMED     'SL',PRINTERUNIT
              NAMED     'SO',PUNCHUNIT
              NAMED     'CI',READERUNIT
              NAMED     'CO',PUNCHUNIT
              NAMED     'AL',NULLUNIT
              NAMED     'EI',READERUNIT
              NAMED     'EO',PUNCHUNIT
LABELCOUNT    EQU       $-NAMES-1
              NAMED     'TY',TYPEUNIT
              NAMED     'PR',0
              NAMED     'PP',0
              NAMED     'CR',READERUNIT
              NAMED     'CP',PUNCHUNIT
              NAMED     'LP',PRINTERUNIT
              NAMED     'DC',FILEUNIT
              NAMED     '9T',TAPEUNIT
              NAMED     '7T',TAPEUNIT
              NAMED     'MT',TAPEUNIT
              NAMED     'DP',FILEUNIT
              NAMED     'CM',0
              NAMED     'NO',NULLUNIT
              NAMED     'C',CONTROLUNIT
NAMECOUNT     EQU       $-NAMES-1

* ASSIGN    Leads the DCB to the device that VAL names or numbers. A tape or a
*           file takes a spare drive, unless the DCB has one.
ASSIGN        AND,VAL   =X'FFFF'
              LW,R1     VAL
              BEZ       *LINK
              CI,R1     LABELCOUNT
              BLE       NAMEFOUND
              SLS,R1    -8
              CLM,R1    TYPENUMBERS
              BCS,9     BYNAME
              AI,R1     LABELCOUNT-X'80'
              B         NAMEFOUND
BYNAME        SLS,VAL   16
              LI,R9     -X'10000'
              LI,R1     NAMECOUNT
              CS,VAL    NAMES,R1
              BE        NAMEFOUND
              BDR,R1    $-2
              STW,R1    UNITS,CHANNEL
              B         *LINK
NAMEFOUND     LI,VAL    X'FF'
              AND,VAL   NAMES,R1
              CI,VAL    TAPEUNIT
              BL        ASSIGNED
              CW,VAL    UNITS,CHANNEL
              BANZ      *LINK
              LW,R1     SPAREDRIVE
              CI,R1     DRIVES
              BGE       TOOMANYTAPES
              MTW,1     SPAREDRIVE
              LI,R0     0
              STW,R0    EXTENTS,R1
              LI,R0     UNKNOWN
              STW,R0    POSITIONS,R1
              AW,VAL    R1
ASSIGNED      STW,VAL   UNITS,CHANNEL
              B         *LINK
TOOMANYTAPES  ABORT     X'55','NO TAPE DRIVE IS LEFT'
              BOUND     8
TYPENUMBERS   DATA      X'81',X'8C'

* M:OPEN    Copies the call's options to the DCB, and opens it.
M:OPEN        LI,VAL    ALREADYOPEN
              MTW,0     RIGHTS,CHANNEL
              BNEZ      REFUSE
              LW,R0     1,FPT
              CI,R0     NAMESAFILE
              BANZ      UNSERVED
              COPY      0,D:ERROR
              COPY      1,D:ABNORMAL
              COPY      2,D:BUFFER
              COPY      3,D:RECORDSIZE
              COPY      5,D:ORG
              COPY      7,D:FUNCTION
              COPY      14,D:BTD
              OPTION    13,SAMEDEVICE
              CALL      ASSIGN
SAMEDEVICE    LI,VAL    UNASSIGNED
              MTW,0     UNITS,CHANNEL
              BEZ       REFUSE
              LI,R10    0
              CALL      READY
              B         SERVED

* READY     Opens the DCB if it is closed. Refuses the call unless the DCB may
*           be used as R10 says: READS, WRITES, or 0 for neither.
* Out:      R7 its unit.
READY         ENTER
              MTW,0     RIGHTS,CHANNEL
              BNEZ      $+2
              CALL      CONNECT
              LW,R7     UNITS,CHANNEL
              LW,R0     R10
              BEZ       RETURN
              CW,R0     RIGHTS,CHANNEL
              BANZ      RETURN
              LI,VAL    NOTREADABLE
              CI,R10    READS
              BE        REFUSE
              LI,VAL    NOTWRITABLE
              B         REFUSE

* CONNECT   Opens the DCB, for the use in R10. A file opens at its start, and
*           empty if it is for output.
CONNECT       ENTER
              LW,R1     UNITS,CHANNEL
              BEZ       NOUNIT
              CI,R1     TAPEUNIT
              BGE       CONNECTTAPE
              LB,R0     UNITRIGHTS,R1
              B         CONNECTED
CONNECTTAPE   CI,R1     FILEUNIT
              BL        BYFUNCTION
              GET       D:ORG
              CI,VAL    CONSECUTIVE
              BG        UNSERVED
              CALL      REWIND
              GET       D:FUNCTION
              CI,VAL    WRITES+OUTIN
              BAZ       BYFUNCTION
              CI,R10    READS
              BE        BYFUNCTION
              CALL      THISDRIVE
              LI,R0     0
              STW,R0    EXTENTS,R7
BYFUNCTION    GET       D:FUNCTION
              LW,R0     VAL
              CI,R0     READS+WRITES
              BANZ      CONNECTED
              LI,R0     READS+WRITES
CONNECTED     STW,R0    RIGHTS,CHANNEL
              LI,VAL    1
              PUT       D:OPEN
              B         RETURN
NOUNIT        LI,VAL    NOOPENTOWRITE
              CI,R10    WRITES
              BE        REFUSE
              LI,VAL    NOOPENTOREAD
              B         REFUSE
UNITRIGHTS    DATA,1    0,READS,READS,WRITES,WRITES,READS+WRITES,READS+WRITES,0

* M:CLOSE   Closes the DCB, and rewinds its tape if the call asks.
M:CLOSE       LI,R10    2
              CALL      TAKERETURNS
              CALL      RAISEERROR
              LI,VAL    ALREADYCLOSED
              MTW,0     RIGHTS,CHANNEL
              BEZ       REFUSE
              LW,R0     UNITS,CHANNEL
              CI,R0     TAPEUNIT
              BAZ       CLOSING
              LW,R0     1,FPT
              CI,R0     REWINDS
              BAZ       CLOSING
              CALL      REWIND
CLOSING       CALL      SHUT
              B         SERVED

* SHUT      Closes the DCB, if it is open.
SHUT          LI,VAL    0
              XW,VAL    RIGHTS,CHANNEL
              BEZ       *LINK
              ENTER
              LI,VAL    0
              PUT       D:OPEN
              LW,R0     UNITS,CHANNEL
              CI,R0     TAPEUNIT
              BAZ       RETURN
              CALL      FINISHTAPE
              B         RETURN
              END
