* What happens between programs: control cards, and the ends of steps and jobs.
*
* A step's cards go to NEWSTEP, load its program and its STATE, and go to
* BEGINSTEP. Its data follow them.
              DEF       STARTUP,NEWSTEP,BEGINSTEP

MOSTWORDS     EQU       X'20000'
LOCKWORDS     EQU       16

* STARTUP   Finds the size of memory, by reading upward until a trap.
STARTUP       LI,R1     0
PROBE         AI,R1     1**PAGESHIFT
              CI,R1     MOSTWORDS
              BE        PROBED
              LW,R0     0,R1
              B         PROBE
PROBED        STW,R1    MEMORYWORDS
              LW,R0     NAOVECTOR
              STW,R0    NAOLOCATION falls into SUPERVISE

* SUPERVISE Obeys cards until a program starts. After an abort it looks only
*           for !JOB and !FIN.
SUPERVISE     LD,R0     EMPTYSTACK
              STD,R0    STACK
              LI,DCB    PLAINDCB
              CALL      NEXTCARD
              LW,R0     CARD
              CW,R0     ='!JOB'
              BE        JOBCARD
              CW,R0     ='!FIN'
              BE        FINCARD
              MTW,0     ISSKIPPING
              BNEZ      SUPERVISE
              CW,R0     ='!TIT'
              BE        TITLECARD
              CW,R0     ='!MES'
              BE        MESSAGECARD
              CALL      OBEYCARD
              B         SUPERVISE

* JOBCARD   Starts a job on a new page, and prints its card.
JOBCARD       LI,R0     0
              STW,R0    ISSKIPPING
              CALL      NEWTITLE
              MTW,1     ISANNOUNCED
              LI,R1     0
              CALL      RESTOFCARD
              CALL      PRINTPLAIN
              B         SUPERVISE

* TITLECARD Heads later pages with the text of a !TITLE card.
TITLECARD     LI,R1     7
              CALL      RESTOFCARD
              LW,R14    SIZE
              STB,R14   TITLE
              LW,R12    FIRST
              LI,R13    BA(TITLE)+1
              CALL      MOVE
              LI,R0     TITLE
              CALL      NEWTITLE
              B         SUPERVISE

* MESSAGECARD Types the text of a !MESSAGE card.
MESSAGECARD   LI,R1     9
              CALL      RESTOFCARD
              CALL      TYPERECORD
              B         SUPERVISE

* FINCARD   Ends the batch, in alarm if any step has failed.
FINCARD       MTW,0     HASFAILED
              BNEZ      ALARM
              B         HALT

* RESTOFCARD  Makes the record the text in CARD after its first R1 columns.
RESTOFCARD    LI,R0     COLUMNS
              SW,R0     R1
              STW,R0    SIZE
              AI,R1     BA(CARD)
              STW,R1    FIRST
              B         TRIMRECORD

* NEWSTEP   Clears the last step's state and all memory above it.
NEWSTEP       LI,R0     0
              LW,R1     MEMORYWORDS
              AI,R1     -ABSVAL(STEPSTATE)
              STW,R0    STEPSTATE-1,R1
              BDR,R1    $-1
              B         SUPERVISE

* BEGINSTEP Locks the monitor's pages, and starts the program.
BEGINSTEP     LW,R0     MEMORYWORDS
              SLS,R0    -PAGESHIFT
              CW,R0     TOPPAGE
              BL        $+2
              LW,R0     TOPPAGE
              STW,R0    TOPPAGE
              STW,R0    COMMONPAGE
              CW,R0     FIRSTPAGE
              BL        TOOLARGE
              LW,R0     FIRSTPAGE
              STW,R0    NEXTPAGE
              LI,R2     LOCKS
              LW,R3     =LOCKWORDS**24
              LLOCKS,R2 0
              B         RESUME
TOOLARGE      ABORT     0,'THE PROGRAM DOES NOT FIT IN MEMORY'

* M:ERR, M:EXIT  End the step, and close its DCBs.
M:ERR         MTW,1     HASFAILED
M:EXIT        LW,CHANNEL CHANNELS
              BEZ       ENDSTEP
CLOSENEXT     LW,DCB    DCBS,CHANNEL
              LW,VAL    UNCHECKED,CHANNEL
              CI,VAL    FIRSTERROR
              BGE       IOABORT
              CALL      SHUT
              BDR,CHANNEL CLOSENEXT
ENDSTEP       LI,R0     ALLLEVELS-IOLEVEL
              WD,R0     DISARM
              B         SUPERVISE

* M:XXX     Aborts the job.
M:XXX         ABORT     0,'THE PROGRAM CALLED M:XXX'

* ABORTJOB  Tells why the job ends: see ABORT. A code of 0 is not shown.
ABORTJOB      LW,R10    LINK
              LD,R0     EMPTYSTACK
              STD,R0    STACK
              LI,R1     NOTE
              CALL      BEGINTEXT
              SAY       '*** JOB ABORTED'
              LW,R11    *R10
              BEZ       TELLREASON
              SAY       ' AT X'''
              LW,VAL    PSD
              CALL      PUTADDRESS
              SAY       ''', CODE '
              LW,VAL    R11
              LI,R3     2
              CALL      PUTHEX
TELLREASON    SAY       ': '
              LW,R1     R10
              AI,R1     1
              CALL      PUTTEXTC
              CALL      TAKETEXT
              MTW,1     HASFAILED
              MTW,1     ISSKIPPING
              LI,DCB    PLAINDCB
              CALL      TYPERECORD
              MTW,0     ISANNOUNCED
              BEZ       ENDSTEP
              CALL      PRINTPLAIN
              B         ENDSTEP

              BOUND     8
EMPTYSTACK    DATA      STACKWORDS-1
              GEN,16,16 STACKSIZE,0
MEMORYWORDS   DATA      0
HASFAILED     DATA      0                 if so, the batch ends in alarm
ISSKIPPING    DATA      0
ISANNOUNCED   DATA      0                 the job has a !JOB card
              END
