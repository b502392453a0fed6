* Traps and interrupts that the program handles, and their frames on the temp
* stack, whose pointer doubleword starts the TCB.
*
*   R1-1   0, or -1 if a word was skipped to put the PSD on an even address
*   R1+0   PSD, REGISTERS and LOCATION, as they lie in STATE

FRAMEWORDS    EQU       20
BADCALL       EQU       X'01'
MASKSHIFT     EQU       20                of the PSD's two trap masks

* Each trap's bit in the lists of M:TRAP, by its location from X'40'.
KINDS         DATA,1    X'40',X'20',X'10',X'02',X'08',X'04',X'80',0
              DATA,1    BADCALL,BADCALL,BADCALL,BADCALL
KINDCOUNT     EQU       12

* TRAPPED   Enters the program's handler for the trap at LOCATION, if it has
*           asked for that kind.
TRAPPED       LW,R1     LOCATION
              AI,R1     -X'40'
              CLM,R1    KINDLIMITS
              BCS,9     UNHANDLED
              LB,R0     KINDS,R1
              LW,R10    TRAPHANDLER
              BEZ       UNHANDLED
              CW,R0     TRAPKINDS
              BAZ       UNHANDLED
              CALL      PUSHFRAME
              LW,R0     LOCATION
              CI,R0     X'40'
              BNE       HANDLE
              LW,R2     CAUSE             its CC tells the violations apart
              LW,R3     =X'F0000000'
              STS,R2    PSD
HANDLE        LW,R2     R10
              B         JUMP

* UNHANDLED Aborts the job, and names the trap.
UNHANDLED     LW,R1     LOCATION
              AI,R1     -X'40'
              BEZ       NOTALLOWED
              CLM,R1    NAMEDTRAPS
              BCS,9     OTHERCALL
              EXU       TRAPABORTS-1,R1
NOTALLOWED    LC        CAUSE
              BCS,8     NOINSTRUCTION
              BCS,4     NOMEMORY
              BCS,2     PRIVILEGED
              ABORT     X'A4','MEMORY PROTECTION TRAP'
TRAPABORTS    B         UNFITTED
              B         STACKLIMIT
              B         OVERFLOW
              B         FLOATING
              B         DECIMAL
              B         WATCHDOG
NOINSTRUCTION ABORT     X'A4','NONEXISTENT INSTRUCTION TRAP'
NOMEMORY      ABORT     X'A4','NONEXISTENT MEMORY TRAP'
PRIVILEGED    ABORT     X'A4','PRIVILEGED INSTRUCTION TRAP'
UNFITTED      ABORT     X'A4','UNIMPLEMENTED INSTRUCTION TRAP'
STACKLIMIT    ABORT     X'A4','PUSH-DOWN STACK LIMIT TRAP'
OVERFLOW      ABORT     X'A4','FIXED-POINT OVERFLOW TRAP'
FLOATING      ABORT     X'A4','FLOATING-POINT FAULT TRAP'
DECIMAL       ABORT     X'A4','DECIMAL FAULT TRAP'
WATCHDOG      ABORT     X'A4','WATCHDOG TIMER RUNOUT TRAP'
OTHERCALL     ABORT     X'B2','ONLY CAL1 CALLS THE MONITOR'
              BOUND     8
NAMEDTRAPS    DATA      1,6
KINDLIMITS    DATA      0,KINDCOUNT-1

* TIMEISUP, BUTTONPRESSED  Enter the routines of M:STIMER and M:INT.
TIMEISUP      LI,R0     TIMERPULSE
              WD,R0     DISARM
              LI,R0     0
              STW,R0    TIMERTICKS
              LW,R10    TIMERHANDLER
              LPSD,REARMING INTERRUPTPSD
BUTTONPRESSED LW,R10    BUTTONHANDLER
              LPSD,REARMING INTERRUPTPSD
INTERRUPT     CI,R10    0
              BE        RESUME
              CALL      PUSHFRAME
              B         HANDLE
              BOUND     8
INTERRUPTPSD  DATA      INTERRUPT,INHIBITED

* M:INT     Names the routine for the panel's INTERRUPT button.
M:INT         CALL      OPERAND
              STW,VAL   BUTTONHANDLER
              LI,R0     PANELLEVEL
              WD,R0     ARM
              B         SERVED

* M:TRAP    Its request has the kinds to abort on in bits 1-8, those to handle
*           in 9-16, masks to set in 22-23, and masks to clear in 30-31.
M:TRAP        CALL      OPERAND
              LW,R10    VAL               the handler
              LW,R11    1,FPT             the request
              BGEZ      FORMERTRAPS
              LW,R1     R10               RESTORE names a former answer
              CALL      LOCATE
              LW,R11    0,R1
              LW,R10    1,R1
              AND,R10   =ADDRESS
FORMERTRAPS   LW,R2     TRAPKINDS
              EOR,R2    =X'FF'
              SLS,R2    8
              OR,R2     TRAPKINDS
              SLS,R2    7
              LW,R3     PSD
              SLS,R3    -MASKSHIFT
              AND,R3    =3
              OR,R2     R3
              SLS,R2    8
              EOR,R3    =3
              OR,R2     R3
              STW,R2    SR1
              LW,R0     TRAPHANDLER
              STW,R0    SR2
              CI,R10    0
              BE        $+2
              STW,R10   TRAPHANDLER
              LI,R2     0
              LW,R3     R11
              SLS,R3    -23
              STS,R2    TRAPKINDS
              LW,R3     R11
              SLS,R3    -15
              AND,R3    =X'FF'
              STS,R3    TRAPKINDS         an odd register is ORed in
              LW,R3     R11
              SLS,R3    MASKSHIFT-8
              AND,R3    =3**MASKSHIFT
              STS,R3    PSD
              LW,R3     R11
              SLS,R3    MASKSHIFT
              AND,R3    =3**MASKSHIFT
              STS,R2    PSD
              B         SERVED

* M:TRTN    Resumes from the top frame.
M:TRTN        CALL      POPFRAME
              B         RESUME

* M:STRAP   Takes the trap that the top frame describes.
M:STRAP       CALL      POPFRAME
              LW,R0     =X'80000000'      as if of a nonexistent instruction
              STW,R0    CAUSE
              B         TRAPPED

* PUSHFRAME Stacks the program's state, and points its R0 at the TCB and its
*           R1 at the frame.
PUSHFRAME     ENTER
              LW,R7     TCB
              LW,R1     0,R7
              LI,R2     1
              AND,R2    R1                the word to skip
              AW,R1     R2
              AI,R1     1
              LW,R0     1,R7
              SLS,R0    -16
              AND,R0    =X'7FFF'          the room left
              LI,R9     FRAMEWORDS
              AW,R9     R2
              CW,R0     R9
              BL        STACKFULL
              LI,R3     FRAMEWORDS
              CALL      OWNWORDS
              MSP,R9    *R7
              LCW,R2    R2
              STW,R2    0,R1
              AI,R1     1
              LI,R2     FRAMEWORDS-1
              LW,R3     R1
              AI,R3     -1
              LW,R0     PSD-1,R2
              STW,R0    *R3,R2
              BDR,R2    $-2
              STW,R7    REGISTERS
              STW,R1    REGISTERS+1
              B         RETURN
STACKFULL     ABORT     X'A3','NO ROOM ON THE TEMP STACK'

* POPFRAME  Takes the program's state from the top frame. The program may have
*           edited that, but cannot so leave slave mode.
POPFRAME      LW,R7     TCB
              LW,R1     0,R7
              AI,R1     1-FRAMEWORDS
              LI,R9     -FRAMEWORDS
              LW,R0     0,R1
              BEZ       $+2
              AI,R9     -1
              LW,R0     1,R7
              AND,R0    =X'7FFF'          the words stacked
              AW,R0     R9
              BLZ       NOFRAME
              MSP,R9    *R7
              LW,R3     PSD+1
              LI,R2     FRAMEWORDS-1
              LW,R0     *R1,R2
              STW,R0    PSD-1,R2
              BDR,R2    $-2
              STW,R3    PSD+1
              LW,R2     =SLAVE
              LW,R3     =SLAVE+MAPPED
              STS,R2    PSD
              B         *LINK
NOFRAME       ABORT     X'A3','NO FRAME ON THE TEMP STACK'
              END
