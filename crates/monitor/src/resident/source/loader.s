* Reads cards, and obeys the binary ones. They load the rest of the monitor,
* and later each program. This file can use no literal.
*
*   word 0     kind, count of words, and a halfword that numbers the card
*   word 1     an address
*   word 2     what makes the sum of all 30 words zero
*   words 3-29 the contents
              DEF       LOADCARD,GOCARD,QUOTECARD,LOADERLAST

* The kinds. Rows 1 and 2 of column 1, which are X'18', mark a binary card.
TEXTCARD      EQU       0
LOADCARD      EQU       X'39'             store the words at the address
GOCARD        EQU       X'3A'             go to the address
QUOTECARD     EQU       X'3B'             a data card that begins with !
CONTENTS      EQU       3
IOLOCATION    EQU       X'5C'

* LOADER    Loads until a card says where to go.
LOADER        LW,R0     IOVECTOR
              STW,R0    IOLOCATION
              LI,R0     IOLEVEL
              WD,R0     ARM
              WD,0      INHIBIT
LOADNEXT      CALL      READCARD
              CALL      OBEYCARD
              B         LOADNEXT
IOVECTOR      XPSD,0    WAKENING

* READCARD  Reads a card into CARD. Stops the batch if the deck is damaged.
* Out:      CARDKIND.
READCARD      ENTER
              LI,R1     READER
              LW,R2     READORDER
              LI,R3     CARDBYTES
              CALL      ORDER
              B         NOCARD
              CW,R3     BADCOLUMN
              BANZ      DAMAGED
              LI,VAL    TEXTCARD
              CI,R3     BYTESLEFT         text gives 80 bytes only
              BANZ      CARDISREAD
              LI,R1     CARDWORDS
              LI,R0     0
              AW,R0     CARD-1,R1
              BDR,R1    $-1
              BNEZ      DAMAGED           by the last AW
              MTW,1     CARDNUMBER
              LW,R0     CARD
              EOR,R0    CARDNUMBER
              CI,R0     X'FFFF'
              BANZ      OUTOFORDER
              LB,VAL    CARD
CARDISREAD    STW,VAL   CARDKIND
              B         RETURN
NOCARD        STOP      'THE DECK IS TRUNCATED'
DAMAGED       STOP      'A CARD IS DAMAGED'
OUTOFORDER    STOP      'A CARD IS MISSING OR OUT OF ORDER'
READORDER     GEN,8,24  READCODED,BA(CARD)
BADCOLUMN     DATA      DATAERROR
CARDNUMBER    DATA      0

* OBEYCARD  Does what the card in CARD says, if it is one of the loader's.
OBEYCARD      LW,VAL    CARDKIND
              CI,VAL    GOCARD
              BE        *CARD+1
              CI,VAL    LOADCARD
              BNE       *LINK
              LI,R1     1
              LB,R1     CARD,R1
              LW,R2     CARD+1
              AI,R2     -1
              LW,R0     CARD+CONTENTS-1,R1
              STW,R0    *R2,R1
              BDR,R1    $-2
              B         *LINK
LOADERLAST    EQU       $-1

              ORG       LOADEREND
CARDKIND      RES       1
CARD          RES       CARDWORDS
STACKSIZE     EQU       16
STACKWORDS    RES       STACKSIZE
              END
