* The time of day, and intervals.
*
* The time of day stands still, so that a deck prints the same on any machine.
* Counters 3 and 4 tick 500 times a second, and only while they are needed.
              DEF       STAMP

WAITTICKS     EQU       600               M:WAIT's unit is 1.2 seconds
CANCEL        EQU       X'100'
INREGISTERS   EQU       X'00800000'
UNITTICKS     DATA      500,30000,1,1     SEC, MIN, TUN
STAMP         DATA      0,0,0,0           HH:MM MON DD,'YY
              DATA      0,0               the same, for SR1 and SR2
NAPTICKS      DATA      0

* M:TIME    Gives the stamp as text, and with TMS in SR1 and SR2 as well.
M:TIME        CALL      OPERAND
              LW,R1     VAL
              LI,R3     4
              CALL      OWNWORDS
              LCI       6
              LM,VAL    STAMP
              LCI       4
              STM,VAL   0,R1
              LW,R0     0,FPT
              CW,R0     =INREGISTERS
              BAZ       SERVED
              STW,R12   SR1
              STW,R13   SR2
              B         SERVED

* M:WAIT    Sleeps, on counter 3.
M:WAIT        CALL      OPERAND
              LW,R3     VAL
              MI,R3     WAITTICKS
              BEZ       SERVED
              STW,R3    NAPTICKS
              LI,R1     NAPLEVELS
              WD,R1     ARM
NAPPING       CALL      SLEEP
              LW,R0     NAPTICKS
              BGZ       NAPPING
              WD,R1     DISARM
              B         SERVED

* M:STIMER  Starts counter 4, whose zero enters TIMEISUP.
M:STIMER      CALL      OPERAND
              STW,VAL   TIMERHANDLER
              LW,VAL    1,FPT
              CALL      INDIRECT
              LW,R1     0,FPT
              SLS,R1    -17
              AND,R1    =3
              LW,R3     VAL
              MW,R3     UNITTICKS,R1
              BNEZ      $+2
              LI,R3     1                 a count must reach zero to interrupt
              STW,R3    TIMERTICKS
              LI,R0     TIMERPULSE+TIMERZERO
              WD,R0     ARM
              B         SERVED

* M:TTIMER  Gives the time left in SR1, and may cancel it.
M:TTIMER      LW,R2     0,FPT
              LI,R1     3
              AND,R1    R2
              LW,R3     TIMERTICKS
              BGEZ      $+2
              LI,R3     0                 it has run out during this call
              DW,R3     UNITTICKS,R1
              STW,R3    SR1
              CI,R2     CANCEL
              BAZ       SERVED
              LI,R0     TIMERPULSE+TIMERZERO
              WD,R0     DISARM
              LI,R0     0
              STW,R0    TIMERTICKS
              B         SERVED
              END
