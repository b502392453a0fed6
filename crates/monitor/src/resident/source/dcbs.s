* DCBs: their fields, what they lead to, and the abnormal and error returns.
              DEF       CONTROLUNIT,READERUNIT,PRINTERUNIT,PUNCHUNIT
              DEF       TYPEUNIT,NULLUNIT,TAPEUNIT,FILEUNIT

DCBWORDS      EQU       22
REQUESTWORD   EQU       13
TABWORD       EQU       15
SEQUENCEWORD  EQU       21

* What a DCB can lead to. A drive's number is added to the last two.
CONTROLUNIT   EQU       1                 the calling card, then the reader
READERUNIT    EQU       2
PRINTERUNIT   EQU       3
PUNCHUNIT     EQU       4
TYPEUNIT      EQU       5
NULLUNIT      EQU       6
TAPEUNIT      EQU       DRIVES
FILEUNIT      EQU       2*DRIVES

* Conditions: BPM's code, then seven bits of subcode.
UNASSIGNED    EQU       X'01'**7
STARTOFFILE   EQU       X'04'**7
ENDOFDATA     EQU       X'05'**7
ENDOFFILE     EQU       X'06'**7
LOSTDATA      EQU       X'07'**7
ALREADYCLOSED EQU       X'0A'**7
ENDOFTAPE     EQU       X'1C'**7
STARTOFTAPE   EQU       X'1D'**7
ALREADYOPEN   EQU       X'2E'**7
FIRSTERROR    EQU       X'40'**7
NOTREADABLE   EQU       X'40'**7
BADRECORD     EQU       X'41'**7
NOTWRITABLE   EQU       X'44'**7
NOOPENTOREAD  EQU       X'46'**7+1
NOOPENTOWRITE EQU       X'47'**7+1
UNAVAILABLE   EQU       X'49'**7
BADBUFFER     EQU       X'4A'**7
READTWICE     EQU       X'54'**7
TOOMANYOPEN   EQU       X'55'**7

* FIELD word,first bit,last bit: a mask, the word, and a shift.
FIELD         CNAME
              PROC
LF            DATA      (1**(AF(3)-AF(2)+1)-1)**(31-AF(3)),AF(1),31-AF(3)
              PEND

D:LENGTH      FIELD     0,0,7
D:OPEN        FIELD     0,10,10
D:BINARY      FIELD     0,14,14
D:DRC         FIELD     0,16,16
D:FBCD        FIELD     0,17,17
D:PACK        FIELD     0,22,22
D:VFC         FIELD     0,23,23
D:BTD         FIELD     0,24,27
D:ASSIGNMENT  FIELD     0,28,31
D:FUNCTION    FIELD     1,11,14
D:DEVICE      FIELD     1,16,31
D:COMPLETION  FIELD     2,8,14
D:BUFFER      FIELD     2,15,31
D:RECORDSIZE  FIELD     3,0,14
D:ERROR       FIELD     3,15,31
D:ACTUALSIZE  FIELD     4,0,14
D:ABNORMAL    FIELD     4,15,31
D:ORG         FIELD     5,24,27
D:LINES       FIELD     10,0,14
D:COUNTCOLUMN FIELD     14,0,7
D:DATACOLUMN  FIELD     19,0,7
D:SPACING     FIELD     19,8,14
D:HEADER      FIELD     19,15,31
D:HEADCOLUMN  FIELD     20,0,7

* GETFIELD, PUTFIELD  See GET and PUT. R7 points to a FIELD.
* Keeps:    All but R0, R7, VAL and R9.
GETFIELD      LW,R0     1,R7
              AW,R0     DCB
              LW,VAL    *R0
              AND,VAL   0,R7
              LCW,R7    2,R7
              SLS,VAL   0,R7
              CI,VAL    0
              B         *LINK
PUTFIELD      LW,R0     1,R7
              AW,R0     DCB
              LW,R9     0,R7
              LW,R7     2,R7
              SLS,VAL   0,R7
              STS,VAL   *R0
              B         *LINK

* FINDDCB   Sets DCB and CHANNEL for the DCB at VAL. One that has no name gets
*           its row here, when it is first used.
FINDDCB       ENTER
              LW,DCB    VAL
              LW,CHANNEL CHANNELS
              BEZ       NEWDCB
              CW,DCB    DCBS,CHANNEL
              BE        RETURN
              BDR,CHANNEL $-2
NEWDCB        LW,R1     DCB
              LI,R3     DCBWORDS
              CALL      ISOWN
              B         NOTADCB
              GET       D:LENGTH
              CI,VAL    DCBWORDS
              BL        NOTADCB
              LW,CHANNEL CHANNELS
              AI,CHANNEL 1
              CI,CHANNEL MOSTDCBS
              BG        TOOMANYDCBS
              STW,CHANNEL CHANNELS
              STW,DCB   DCBS,CHANNEL
              GET       D:ASSIGNMENT
              CLM,VAL   FILEKINDS
              BCR,9     UNSERVED          its file's name is beyond this monitor
              GET       D:DEVICE
              CALL      ASSIGN
              B         RETURN
NOTADCB       ABORT     X'AF','THE CALL NAMES NO DCB'
TOOMANYDCBS   ABORT     X'55','TOO MANY DCBS'
              BOUND     8
FILEKINDS     DATA      1,2

* STANDARD  Sets DCB and CHANNEL for writing through the DCB at VAL, or for
*           the printer if VAL is 0. Changes R10.
STANDARD      LI,DCB    PLAINDCB
              LI,CHANNEL 0
              LI,R0     PRINTERUNIT
              STW,R0    UNITS
              CI,VAL    0
              BE        *LINK
              ENTER
              CALL      FINDDCB
              LI,R10    WRITES
              CALL      READY
              B         RETURN

* REFUSE    Ends a call that could not begin, with the condition in VAL. The
*           DCB's own routines count here, as well as the call's.
REFUSE        LW,R10    VAL
              CI,R10    FIRSTERROR
              BL        REFUSEMILDLY
              GET       D:ERROR
              BNEZ      DIVERT
              B         REPORTED
REFUSEMILDLY  GET       D:ABNORMAL
              MTW,0     ONABNORMAL
              BNEZ      REPORTED
              STW,VAL   ONABNORMAL
              B         REPORTED

* REPORT    Ends a call with the condition in VAL, or normally if that is 0.
REPORT        LW,R10    VAL
              BEZ       SERVED
REPORTED      CI,R10    FIRSTERROR
              BGE       REPORTERROR
              LW,VAL    ONABNORMAL
              BEZ       SERVED
              B         DIVERT
REPORTERROR   LW,VAL    ONERROR
              BNEZ      DIVERT
              GET       D:ERROR
              BNEZ      DIVERT
              LW,VAL    R10
              B         IOABORT
DIVERT        SLS,R10   17
              OR,R10    DCB
              STW,R10   SR3
              LW,R0     PSD
              AI,R0     1
              AND,R0    =ADDRESS
              STW,R0    SR1
              LW,R2     VAL
              B         JUMP

* M:MERC    Treats the condition in SR3 as if the program had no routine.
M:MERC        LW,VAL    SR3
              SLS,VAL   -17
              CI,VAL    FIRSTERROR
              BL        SERVED

* IOABORT   Ends the job for the error in VAL.
IOABORT       SLS,VAL   -7
              STW,VAL   IOABORTCODE+1
              CI,VAL    UNAVAILABLE**-7
              BNE       IOABORTCODE
              ABORT     X'49','A DEVICE IS NOT READY, OR IS WRITE-PROTECTED'
IOABORTCODE   ABORT     0,'AN ERROR OF I/O THAT THE PROGRAM DOES NOT HANDLE'

* NOTREADY  Ends a call whose device ORDER has found not to be ready.
NOTREADY      LI,VAL    UNAVAILABLE
              CI,DCB    PLAINDCB
              BNE       REFUSE
              STOP      'A DEVICE IS NOT READY'

ONERROR       DATA      0                 the routines that the call names
ONABNORMAL    DATA      0
              END
