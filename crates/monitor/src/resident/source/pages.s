* The pages above the program. Each service sets CC1 if it falls short.
*
*   FIRSTPAGE   dynamic   NEXTPAGE   unclaimed   COMMONPAGE   common   TOPPAGE
*
* An unclaimed page can also be had alone, and is then marked in SINGLES.

* M:GP, M:GCP  Get pages: SR1 how many, SR2 the lowest address.
M:GP          CALL      OPERAND
              LW,R1     NEXTPAGE
              LI,R2     1
              CALL      FREERUN
              LW,R1     NEXTPAGE
              AWM,R3    NEXTPAGE
              B         GRANTED

M:GCP         CALL      OPERAND
              LW,R1     COMMONPAGE
              AI,R1     -1
              LI,R2     -1
              CALL      FREERUN
              LW,R1     COMMONPAGE
              SW,R1     R3
              STW,R1    COMMONPAGE
GRANTED       SLS,R1    PAGESHIFT
              STW,R1    SR2
              B         COUNTED

* M:FP, M:FCP  Free the pages that were got last: SR1 how many.
M:FP          CALL      OPERAND
              LW,R3     NEXTPAGE
              SW,R3     FIRSTPAGE
              CW,R3     VAL
              BLE       $+2
              LW,R3     VAL
              LCW,R0    R3
              AWM,R0    NEXTPAGE
              B         COUNTED

M:FCP         CALL      OPERAND
              LW,R3     TOPPAGE
              SW,R3     COMMONPAGE
              CW,R3     VAL
              BLE       $+2
              LW,R3     VAL
              AWM,R3    COMMONPAGE
COUNTED       STW,R3    SR1
              CW,R3     VAL
              BL        SHORT
ENOUGH        LI,R2     0
              B         $+2
SHORT         LW,R2     =X'80000000'
              LW,R3     =X'F0000000'
              STS,R2    PSD
              B         SERVED

* M:GVP, M:FVP  Get and free the one page that holds an address.
M:GVP         CALL      OPERAND
              SLS,VAL   -PAGESHIFT
              LW,R1     VAL
              LW,R10    VAL
              LI,VAL    1
              CALL      FREERUN
              LW,R1     R10
              CI,R3     0
              BE        SHORT
              STB,R3    SINGLES,R1
              B         ENOUGH

M:FVP         CALL      OPERAND
              SLS,VAL   -PAGESHIFT
              LW,R1     VAL
              LB,R0     SINGLES,R1
              BEZ       SHORT
              MTB,-1    SINGLES,R1
              B         ENOUGH

* M:GL      Gives the lowest and the highest word of common, in SR1 and SR2.
M:GL          LW,R0     TOPPAGE
              SLS,R0    PAGESHIFT
              AI,R0     -1
              STW,R0    SR2
              LW,R1     COMMONPAGE
              SLS,R1    PAGESHIFT
              CW,R1     R0
              BLE       $+2
              LW,R1     R0
              STW,R1    SR1
              B         SERVED

* FREERUN   Counts unclaimed pages in a row.
* In:       R1 the first, R2 the step from one to the next, VAL the most.
* Out:      R3 how many.
* Keeps:    VAL.
FREERUN       LI,R3     0
FREENEXT      CW,R3     VAL
              BGE       *LINK
              CW,R1     NEXTPAGE
              BL        *LINK
              CW,R1     COMMONPAGE
              BGE       *LINK
              LB,R0     SINGLES,R1
              BNEZ      *LINK
              AW,R1     R2
              AI,R3     1
              B         FREENEXT
              END
