* Names for registers and for the hardware's numbers, and the procedures.

R0            EQU       0
R1            EQU       1
R2            EQU       2
R3            EQU       3
DCB           EQU       4                 the DCB of the call
CHANNEL       EQU       5                 its row in the tables of STATE
FPT           EQU       6                 the call's parameters
R7            EQU       7
VAL           EQU       8                 an argument or a result
R9            EQU       9
R10           EQU       10
R11           EQU       11
R12           EQU       12
R13           EQU       13
R14           EQU       14
LINK          EQU       15

* Devices, and the orders that they take.
TYPEWRITER    EQU       X'001'
PRINTER       EQU       X'002'
READER        EQU       X'003'
PUNCH         EQU       X'004'
TAPE          EQU       X'080'
DRIVES        EQU       8
READBINARY    EQU       X'02'
READCODED     EQU       X'06'             unless column 1 marks a binary card
TYPEOUT       EQU       X'05'
TYPEIN        EQU       X'86'             to the end of the line
CARDBYTES     EQU       120
CARDWORDS     EQU       CARDBYTES/4
COLUMNS       EQU       80

* Flags of a command, and bits of status.
CHAIN         EQU       X'20'
ONENDING      EQU       X'14'             interrupt at channel end or unusual end
WRONGLENGTH   EQU       X'00800000'
DATAERROR     EQU       X'00400000'
UNUSUALEND    EQU       X'00080000'       in the status of AIO
BYTESLEFT     EQU       X'FFFF'

* Functions of WD, and the interrupt levels that they act on.
ALLOW         EQU       X'27'
INHIBIT       EQU       X'37'
ALARMON       EQU       X'41'
DISARM        EQU       X'1100'
ARM           EQU       X'1200'           and enable
ENABLE        EQU       X'1400'
DISABLE       EQU       X'1500'
NAPLEVELS     EQU       X'2080'           counter 3: its pulse and its zero
TIMERPULSE    EQU       X'1000'           counter 4
TIMERZERO     EQU       X'0040'
IOLEVEL       EQU       X'0020'
PANELLEVEL    EQU       X'0010'
ALLLEVELS     EQU       X'FFF0'
REARMING      EQU       3                 in LPSD: end the active interrupt

* Parts of a PSD.
SLAVE         EQU       X'00800000'
MAPPED        EQU       X'00400000'
INHIBITED     EQU       X'07000000'       in its second word
ADDRESS       EQU       X'1FFFF'
PAGESHIFT     EQU       9

* Characters.
TAB           EQU       X'05'
NEWLINE       EQU       X'15'
BLANK         EQU       X'40'

* CALL routine. Changes LINK.
CALL          CNAME
              PROC
LF            BAL,LINK  AF(1)
              PEND

* ENTER starts a routine that calls others, and B RETURN ends it.
ENTER         CNAME
              PROC
LF            PSW,LINK  STACK
              PEND

* COMMAND order,byte address,flags,count: a command doubleword.
COMMAND       CNAME
              PROC
LF            GEN,8,24  AF(1),AF(2)
              GEN,8,24  AF(3),AF(4)
              PEND

* STOP 'reason' ends the batch, and ABORT code,'reason' the job.
STOP          CNAME
              PROC
LF            CALL      GIVEUP
              TEXTC     AF(1)
              PEND

ABORT         CNAME
              PROC
LF            CALL      ABORTJOB
              DATA      AF(1)
              TEXTC     AF(2)
              PEND

* SAY 'text' appends to the text being built.
SAY           CNAME
              PROC
LF            CALL      PUTINLINE
              TEXTC     AF(1)
              PEND

* GET field and PUT field move VAL from and to the DCB. GET sets CC by it.
GET           CNAME     0
PUT           CNAME     1
              PROC
LF            LI,R7     AF(1)
              DO        NAME
              CALL      PUTFIELD
              ELSE
              CALL      GETFIELD
              FIN
              PEND

* OPTION bit[,label] loads VAL with the parameter of that presence bit. If
* it is absent, VAL is kept, and the program goes on at the label if any.
OPTION        CNAME
              PROC
LF            LI,R1     AF(1)
              CALL      PARAMETER
              DO        NUM(AF)>1
              B         AF(2)
              ELSE
              NOP
              FIN
              PEND

* COPY bit,field moves a parameter to the DCB, if it is present.
COPY          CNAME
              PROC
LF            LI,R1     AF(1)
              CALL      PARAMETER
              B         $+3
              PUT       AF(2)
              PEND
              END
