* M:READ, M:WRITE and their kin, as far as they are the same for all devices.
*
* A transfer works on the record of SIZE bytes at the byte address FIRST. It is
* always complete when the call returns; only the news of how it ended waits
* for M:CHECK.

WAITFLAG      EQU       X'10'

FIRST         DATA      0
SIZE          DATA      0

* Completion types 2 to 8, by their conditions.
COMPLETIONS   EQU       $-2
              DATA      LOSTDATA,STARTOFTAPE,STARTOFFILE,ENDOFTAPE
              DATA      ENDOFDATA,ENDOFFILE,BADRECORD

* M:READ    Goes to the unit's own routine, which ends at TRANSFERRED.
M:READ        LI,R10    READS
              CALL      PREPARE
              LI,VAL    0
              PUT       D:ACTUALSIZE
              LW,R7     UNITS,CHANNEL
              CI,R7     TAPEUNIT
              BGE       READTAPE
              CI,R7     TYPEUNIT
              BE        READTYPED
              BL        READCARDS
              LI,VAL    ENDOFFILE
              B         TRANSFERRED

* M:WRITE   Writes the record, unless it is empty.
M:WRITE       LI,R10    WRITES
              CALL      PREPARE
              LW,VAL    SIZE
              PUT       D:ACTUALSIZE
              MTW,0     SIZE
              BEZ       WRITTEN
              GET       D:VFC
              CALL      EMIT
WRITTEN       LI,VAL    0                 falls into TRANSFERRED

* TRANSFERRED  Ends a read or a write with the condition in VAL, or 0.
TRANSFERRED   LW,R10    VAL
              CALL      COMPLETE
              LW,VAL    R10
              LI,R0     WAITFLAG
              AND,R0    1,FPT
              OR,R0     ONERROR
              OR,R0     ONABNORMAL
              BNEZ      REPORT
              STW,VAL   UNCHECKED,CHANNEL
              B         SERVED

* M:CHECK   Reports how the last transfer that did not wait has ended.
M:CHECK       LI,R10    0
              CALL      TAKERETURNS
              LI,VAL    0
              XW,VAL    UNCHECKED,CHANNEL
              B         REPORT

* M:WEOF    Writes a tape mark, ejects the page, or punches !EOD.
M:WEOF        LI,R10    WRITES
              CALL      READY
              LI,LINK   SERVED
              CI,R7     TAPEUNIT
              BANZ      WRITEMARK
              CI,R7     PRINTERUNIT
              BE        EJECT
              CI,R7     PUNCHUNIT
              BE        PUNCHEOD
              B         SERVED

* PREPARE   Reads a transfer's FPT, and opens its DCB for the use in R10.
* Out:      FIRST, SIZE, ONERROR, ONABNORMAL. Changes R11.
PREPARE       ENTER
              LW,R11    R10
              LI,R10    0
              CALL      TAKERETURNS
              CALL      RAISEERROR
              LW,R10    R11
              CALL      READY
              GET       D:RECORDSIZE
              OPTION    3
              AND,VAL   =ADDRESS
              STW,VAL   SIZE
              STW,VAL   REQUESTWORD,DCB
              GET       D:BTD
              OPTION    5
              AND,VAL   =3
              LW,R11    VAL
              GET       D:BUFFER
              OPTION    2
              LW,R1     VAL
              LW,R3     SIZE
              AW,R3     R11
              AI,R3     3
              SLS,R3    -2
              CI,R10    READS
              BNE       TOWRITE
              CALL      ISOWN
              B         NOBUFFER
HASBUFFER     SLS,R1    2
              AW,R1     R11
              STW,R1    FIRST
              B         RETURN
TOWRITE       CALL      LOCATE
              AW,R3     R1
              CW,R3     MEMORYWORDS
              BLE       HASBUFFER
NOBUFFER      LI,VAL    BADBUFFER
              B         REFUSE

* TAKERETURNS  Sets ONERROR and ONABNORMAL from parameters R10 and R10+1.
TAKERETURNS   ENTER
              LI,VAL    0
              LW,R1     R10
              CALL      PARAMETER
              NOP
              AND,VAL   =ADDRESS
              STW,VAL   ONERROR
              LI,VAL    0
              LW,R1     R10
              AI,R1     1
              CALL      PARAMETER
              NOP
              AND,VAL   =ADDRESS
              STW,VAL   ONABNORMAL
              B         RETURN

* RAISEERROR  Ends the call with an error that M:CHECK was never asked about.
RAISEERROR    LI,VAL    0
              XW,VAL    UNCHECKED,CHANNEL
              CI,VAL    FIRSTERROR
              BGE       REPORT
              B         *LINK

* COMPLETE  Puts the completion type of the condition in R10 into the DCB.
COMPLETE      LI,R1     8
              CW,R10    COMPLETIONS,R1
              BE        $+4
              AI,R1     -1
              CI,R1     1
              BG        $-4
              LW,VAL    R1
              LI,R7     D:COMPLETION
              B         PUTFIELD

* DELIVER   Gives the program as much of a record as its buffer holds.
* In:       R10 the record's byte address, R11 its size.
* Out:      VAL LOSTDATA if more than blanks were left over, else 0.
DELIVER       ENTER
              LW,VAL    R11
              CW,VAL    SIZE
              BLE       $+2
              LW,VAL    SIZE
              STW,VAL   SIZE
              PUT       D:ACTUALSIZE
              LW,R12    R10
              LW,R13    FIRST
              LW,R14    SIZE
              CALL      MOVE
              STW,R12   FIRST             what is left over
              LW,R0     R11
              SW,R0     SIZE
              STW,R0    SIZE
              CALL      TRIMRECORD
              LW,VAL    SIZE
              BEZ       RETURN
              LI,VAL    LOSTDATA
              B         RETURN

* EMIT      Writes the record on the DCB's unit. VAL says whether it begins
*           with a format byte. Changes R10 and R11.
EMIT          LW,R7     UNITS,CHANNEL
              CI,R7     TAPEUNIT
              BGE       WRITETAPE
              CI,R7     PUNCHUNIT
              BE        PUNCHRECORD
              LI,R10    NOFORMAT
              CI,VAL    0
              BE        EMITLINE
              LW,R1     FIRST
              LB,R10    0,R1
              MTW,1     FIRST
              MTW,-1    SIZE
EMITLINE      CI,R7     PRINTERUNIT
              BE        PRINTRECORD
              CI,R7     TYPEUNIT
              BE        TYPERECORD
              B         *LINK
              END
