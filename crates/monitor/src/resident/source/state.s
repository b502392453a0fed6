* The state of the running step. NEWSTEP clears it, and the step's own cards
* then load the part that is DEFed.
              DEF       STEPSTATE,PSD,REGISTERS,TCB,FLOOR,LOCKS,FIRSTPAGE,TOPPAGE
              DEF       CALLINGCARD,ISCALLUNREAD,LOGDCB,DEBUGDCB,SPAREDRIVE
              DEF       CHANNELS,MOSTDCBS,DCBS,UNITS,SEQUENCES,NUMBERED,MONITOREND

* The literals lie at the end of the code, below this.
AFTERCODE     RES       0
              ORG       X'D00'
STEPSTATE     RES       0

* The program's processor, in the order of a frame.
PSD           RES       2
REGISTERS     RES       16
LOCATION      RES       1                 of the trap or the interrupt
SR1           EQU       REGISTERS+8
SR2           EQU       REGISTERS+9
SR3           EQU       REGISTERS+10

TCB           RES       1
TRAPHANDLER   RES       1
TRAPKINDS     RES       1                 those that enter the handler
BUTTONHANDLER RES       1
TIMERHANDLER  RES       1
TIMERTICKS    RES       1

FLOOR         RES       1                 the first word that is not locked
LOCKS         RES       LOCKWORDS
FIRSTPAGE     RES       1
NEXTPAGE      RES       1
COMMONPAGE    RES       1
TOPPAGE       RES       1
SINGLES       RES       MOSTWORDS**-PAGESHIFT/4

CALLINGCARD   RES       COLUMNS/4         what a processor first reads from M:C
ISCALLUNREAD  RES       1
SAWLASTCARD   RES       1
LOGDCB        RES       1                 M:LL, or 0
DEBUGDCB      RES       1                 M:DO, or 0
SPAREDRIVE    RES       1                 the first that the deck does not use

* A row for each DCB, from 1. Row 0 is for PLAINDCB.
MOSTDCBS      EQU       64
CHANNELS      RES       1                 the rows in use
DCBS          RES       MOSTDCBS+1
UNITS         RES       MOSTDCBS+1
RIGHTS        RES       MOSTDCBS+1        READS and WRITES, or 0 while closed
UNCHECKED     RES       MOSTDCBS+1        a condition that awaits M:CHECK
SEQUENCES     RES       MOSTDCBS+1
MONITOREND    RES       0

              ORG       AFTERCODE
              END
