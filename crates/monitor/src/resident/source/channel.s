* Starts a device and sleeps until it has finished.
* This is part of the loader, so it can use no literal.

              BOUND     8
ONECOMMAND    DATA      0,0
WAKENING      DATA      0,0,WOKEN,INHIBITED
AWAKE         DATA      RESTED,INHIBITED
STACK         DATA      STACKWORDS-1
              GEN,16,16 STACKSIZE,0
ENDINGFLAGS   GEN,8,24  ONENDING,0
ENDSTATUS     DATA      0                 what AIO gave for the last order

* RETURN    Ends a routine that began with ENTER. Keeps all but LINK and CC.
RETURN        PLW,LINK  STACK
              B         *LINK

* ORDER     Carries out one order.
* In:       R1 device, R2 the order and a byte address, R3 a count.
* Out:      As ORDERS.
ORDER         OR,R3     ENDINGFLAGS
              STD,R2    ONECOMMAND
              LI,R0     DA(ONECOMMAND)    falls into ORDERS

* ORDERS    Carries out a chain of commands, whose end must interrupt.
* In:       R1 device, R0 the chain's doubleword address.
* Out:      R3 status, ENDSTATUS. Skips an instruction unless the device
*           is missing or not ready.
* Keeps:    R1, R7 and up.
ORDERS        TIO,R3    *R1
              BCS,8     *LINK             no such device
              SLS,R3    -28
              CI,R3     7                 busy and automatic, as in a rewind
              BE        ORDERS
              CI,R3     1                 ready and automatic
              BNE       *LINK
              AI,LINK   1
              ENTER
              SIO,0     *R1
STILLBUSY     CALL      SLEEP
              STW,R2    ENDSTATUS
              CI,R2     0
              BE        STILLBUSY
              TIO,R3    *R1
              B         RETURN

* SLEEP     Waits for a device or for counter 3. The interrupt does not come
*           back to the WAIT, so it is not lost if it comes before it.
* Out:      R2 the status of AIO, or 0 if no device called.
* Keeps:    All but R0 and R2.
SLEEP         LI,R0     TIMERZERO+PANELLEVEL
              WD,R0     DISABLE           those are for the program
              WD,0      ALLOW
              WAIT
              B         $-1
WOKEN         LI,R2     0
              AIO,R2    0
              LPSD,REARMING AWAKE
RESTED        WD,R0     ENABLE
              B         *LINK

* GIVEUP    Types the TEXTC that follows its call, and halts in alarm.
GIVEUP        LB,R3     *LINK
              LW,R2     LINK
              SLS,R2    2
              AW,R2     TYPETEXTC
              LI,R1     TYPEWRITER
              CALL      ORDER
              NOP                         the alarm must do
              LW,R2     TYPELINEEND
              LI,R3     1
              CALL      ORDER
              NOP
ALARM         WD,0      ALARMON           falls into HALT

* HALT      Waits with nothing armed, so that nothing can end the wait.
HALT          LI,R0     ALLLEVELS
              WD,R0     DISARM
              WAIT
              B         HALT

TYPETEXTC     GEN,8,24  TYPEOUT,1
TYPELINEEND   GEN,8,24  TYPEOUT,BA(LINEEND)
LINEEND       GEN,8,24  NEWLINE,0
              END
