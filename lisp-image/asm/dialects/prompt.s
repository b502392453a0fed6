* The loop that reads, evaluates and prints, in any dialect.
*
* It reads M:SI and prints on M:LO like a batch run. What it is doing it
* tells the operator, who on a host is the line editor:
*
*   *READY    a card is wanted, and no request has been begun
*   *MORE     a card is wanted, to go on with a request or for READ
*   *BEGIN    evaluation begins
*   *VALUE    it has ended, and the value will now be printed
*   *DONE     that is all of the value
*   *ERROR f  an error, in the function f if one is named; its message
*             is typed next, and also printed until the next signal
*   *RESUME   evaluation goes on after an error
*   *BREAK    the interrupt key has been heard
*   *STOP     the program asks to end, or to end the file that it is in
*   *QUIT     it asks to end altogether
*   *LOAD n"f"  the file f is wanted, after column n of the last card. The
*             answer is a card with NIL, or one with T, then the file and
*             an !EOD; and after either, the rest of that last card
*
* A line of any length is printed as records of LINEWIDTH characters,
* whose last two are only a mark, and then a shorter one.

MARKCOLUMN EQU    LINEWIDTH-2

* SIGNAL 'text'            changes T0
SIGNAL   CNAME
         PROC
LF       BAL,T0   SIGNALLING
         TEXTC    AF
         PEND
         LOCAL    SAVED
SAVED    DATA     0
SIGNALLING M:TYPE (MESS,*T0)
         STW,T1   SAVED
         LB,T1    *T0
         SLS,T1   -2
         AI,T0    1
         AW,T0    T1
         LW,T1    SAVED
         B        *T0

* A dialect is a table of four branches, each taken through LINK.
D:SKIP   EQU      0                 passes blanks; at the end of the input,
*                                   the condition code is zero
D:READ   EQU      1                 a request, into A1 and A2
D:OBEY   EQU      2                 its value
D:DISCARD EQU     3                 passes what is left of one that failed
DIALECTROW DATA   0

* BYDIALECT routine        calls one of the four
BYDIALECT CNAME
         PROC
LF       LW,IX    DIALECTROW
         BAL,LINK AF(1),IX
         PEND

AWAITING DATA     0                 1 until a request has been begun
LASTVALUE DATA    NIL               good only while AWAITING, so no root
CELLSGIVEN DATA   0                 less those now free, the cells ever used

* OPENPROMPT  Starts the dialect whose table is at T0, once it has made
*           its atoms.
OPENPROMPT STW,T0 DIALECTROW
         TAKEOVER ATPROMPT
         LI,T0    PROMPTAGAIN
         STW,T0   RECOVERY
         LI,T3    RESERVESIZE
         CALL     TAKERESERVE
         CALL     RATIONCELLS
         M:INT    INTERRUPTION

* PROMPT    Serves requests until the input ends.
         LOCAL    ENDED,AGAIN
PROMPT   LI,A1    NIL
AGAIN    STW,A1   LASTVALUE
         LI,A2    NIL
         LI,A3    NIL
         MTW,0    RESERVESHORT
         BEZ      $+2
         STW,A2   RESERVE
         LI,T0    1
         STW,T0   AWAITING
         BYDIALECT D:SKIP
         BEZ      ENDED
         LI,A1    NIL
         STW,A1   AWAITING
         STW,A1   ERRORS            the reader gives up after many
         LW,T0    CARDCOUNT
         STW,T0   ERRORCARD
         BYDIALECT D:READ
         CALL     REGAINRESERVE
         LI,T0    0
         STW,T0   CARDOPEN          ADVANCE is to start on a new card
         SIGNAL   '*BEGIN'
         BYDIALECT D:OBEY
         BAL,SUB  FLUSH
         STW,A1   LASTVALUE
         SIGNAL   '*VALUE'
         CALL     PRINT
         SIGNAL   '*DONE'
         B        AGAIN
ENDED    STW,IX   ATEND             it may be only a file that has ended
         MTW,0    EXHAUSTED
         BEZ      AGAIN
         M:EXIT

* ASKFORCARD  Comes before NEXTCARD, and changes nothing.
ONSHELF  EQU      1                 INDCB, while the library is read
         LOCAL    SAVED,MORE,SHELF,DONE
SAVED    DATA     0
ASKFORCARD STW,T0 SAVED
         LW,T0    INDCB
         CI,T0    ONSHELF
         BE       SHELF
         MTW,0    AWAITING
         BEZ      MORE
         SIGNAL   '*READY'
         B        DONE
MORE     SIGNAL   '*MORE'
DONE     LW,T0    SAVED
         B        PLAINCARD
SHELF    LW,T0    SAVED
         B        SHELFCARD

* WIDECHAR  Comes before PUTCHAR, and changes nothing. It writes a full
*           line but for the last character, which a right parenthesis
*           may yet take back.
         LOCAL    SAVED,DONE
SAVED    DATA     0,0,0
WIDECHAR STW,IX   SAVED
         LW,IX    OUTBUFFER
         CI,IX    LINE
         BNE      DONE
         LW,IX    OUTCOLUMN
         CI,IX    MARKCOLUMN
         BLE      DONE
         STW,T0   SAVED+1
         LI,IX    MARKCOLUMN
         LB,T0    LINE,IX
         STW,T0   SAVED+2
         LI,T0    C'--'
         LI,IX    MARKCOLUMN/2
         STH,T0   LINE,IX
         M:WRITE  M:LO,(BUF,LINE),(SIZE,LINEWIDTH),(WAIT)
         LI,T0    1
         STW,T0   OUTCOLUMN
         LW,T0    SAVED+2
         STB,T0   LINE
         LW,T0    SAVED+1
DONE     LW,IX    SAVED
         B        PLAINCHAR
         END
