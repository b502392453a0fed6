* The first card. LOAD reads its 22 words into 2A and falls into them.
* They read the loader, 30 words a card, and start it if its sum is right.
              DEF       BOOTCARD,BOOTEND,LOADERSUM,LOADERSTART,LOADEREND

              ORG       X'2A'
BOOTCARD      LI,R1     LOADERCARDS
BOOTNEXT      LI,R0     DA(BOOTREAD)
              SIO,0     READER
              TIO,0     READER
              BCS,12    $-1
              LI,R2     CARDBYTES
              AWM,R2    BOOTREAD
              BDR,R1    BOOTNEXT
              LI,R1     LOADERCARDS*CARDWORDS
              LW,R2     LOADERSUM
              AW,R2     LOADERSTART-1,R1
              BDR,R1    $-1
              BEZ       LOADER            by the last AW
              WD,0      ALARMON
              WAIT
              B         $-1
LOADERSUM     DATA      0                 punched to make the sum zero
              BOUND     8
BOOTREAD      COMMAND   READBINARY,BA(LOADERSTART),0,CARDBYTES
BOOTEND       RES       0

LOADERCARDS   EQU       6
              ORG       X'60'
LOADERSTART   RES       0
LOADEREND     EQU       LOADERSTART+LOADERCARDS*CARDWORDS
              END
