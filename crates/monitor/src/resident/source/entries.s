* The ways from the program into the monitor, and the way back.
*
* On the way in, the program's PSD and registers are saved in STATE, where a
* service reads and changes them.

* GATE location,routine: the doubleword pair for an XPSD, and the code that
* it starts. The routine gets the new CC in CAUSE, and LOCATION.
GATE          CNAME
              PROC
              BOUND     8
LF            DATA      0,0
              DATA      $+2
              DATA      INHIBITED
              STCF      CAUSE
              LCI       0
              STM,R0    REGISTERS
              LD,R2     $-7
              LI,R1     AF(1)
              LI,R7     AF(2)
              B         ENTERED
              PEND

NAOGATE       GATE      X'40',TRAPPED
UNFITTEDGATE  GATE      X'41',TRAPPED
STACKGATE     GATE      X'42',TRAPPED
OVERFLOWGATE  GATE      X'43',TRAPPED
FLOATINGGATE  GATE      X'44',TRAPPED
DECIMALGATE   GATE      X'45',TRAPPED
WATCHDOGGATE  GATE      X'46',TRAPPED
CAL1GATE      GATE      X'48',CALLED
CAL2GATE      GATE      X'49',TRAPPED
CAL3GATE      GATE      X'4A',TRAPPED
CAL4GATE      GATE      X'4B',TRAPPED
TIMERGATE     GATE      X'5B',TIMEISUP
PANELGATE     GATE      X'5D',BUTTONPRESSED

              BOUND     8
PROBEGATE     DATA      0,0,PROBED,INHIBITED
NAOVECTOR     XPSD,0    NAOGATE           STARTUP puts it in place
CAUSE         DATA      0

* ENTERED   Finishes a GATE's work. The monitor itself traps only when a call
*           has sent it to memory that does not exist.
* In:       R2, R3 the old PSD, R1 the location, R7 the routine.
ENTERED       CW,R2     =SLAVE
              BAZ       BADADDRESS
              STD,R2    PSD
              STW,R1    LOCATION
              LD,R0     EMPTYSTACK
              STD,R0    STACK
              B         *R7
BADADDRESS    ABORT     X'4A','A CALL NAMES AN ADDRESS OUTSIDE THE PROGRAM'

* SERVED    Goes on after the call.
SERVED        LW,R2     PSD
              AI,R2     1                 falls into JUMP

* JUMP      Goes on at the address in R2.
JUMP          LI,R3     ADDRESS
              STS,R2    PSD               falls into RESUME

* RESUME    Goes on from the saved PSD.
RESUME        LCI       0
              LM,R0     REGISTERS
              LPSD,0    PSD
AFTERENTRIES  RES       0

              ORG       X'40'
NAOLOCATION   XPSD,0    PROBEGATE
              XPSD,0    UNFITTEDGATE
              XPSD,0    STACKGATE
              XPSD,0    OVERFLOWGATE
              XPSD,0    FLOATINGGATE
              XPSD,0    DECIMALGATE
              XPSD,0    WATCHDOGGATE
              ORG       X'48'
              XPSD,0    CAL1GATE
              XPSD,0    CAL2GATE
              XPSD,0    CAL3GATE
              XPSD,0    CAL4GATE
              ORG       X'54'
              MTW,-1    NAPTICKS          counter 3
              MTW,-1    TIMERTICKS        counter 4
              ORG       X'5A'
              XPSD,0    WAKENING          counter 3 is zero
              XPSD,0    TIMERGATE
              XPSD,0    WAKENING          I/O, as the loader has it
              XPSD,0    PANELGATE
              ORG       AFTERENTRIES
              END
