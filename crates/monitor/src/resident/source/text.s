* Building text, in one of two buffers: LINE for a device, NOTE for a record
* of the monitor's own. What does not fit is dropped.

TEXTBYTES     EQU       256
              DATA      0                 its last byte is for the printer
LINE          RES       TEXTBYTES/4+1     and a word for the end of the line
NOTE          RES       TEXTBYTES/4
TEXTBASE      DATA      0
TEXTSIZE      DATA      0
DIGITS        TEXT      '0123456789ABCDEF'

* BEGINLINE, BEGINTEXT  Start empty text in LINE, or in the buffer at R1.
BEGINLINE     LI,R1     LINE
BEGINTEXT     STW,R1    TEXTBASE
              LI,R0     0
              STW,R0    TEXTSIZE
              B         *LINK

* TAKETEXT  Makes the text the record.
TAKETEXT      LW,R0     TEXTBASE
              SLS,R0    2
              STW,R0    FIRST
              LW,R0     TEXTSIZE
              STW,R0    SIZE
              B         *LINK

* TAKETEXTC Makes the TEXTC at R1 the record.
TAKETEXTC     LB,R0     *R1
              STW,R0    SIZE
              SLS,R1    2
              AI,R1     1
              STW,R1    FIRST
              B         *LINK

* TRIMRECORD  Drops the record's trailing blanks.
TRIMRECORD    LW,R1     SIZE
              BEZ       *LINK
              AW,R1     FIRST
              AI,R1     -1
              LB,R0     0,R1
              CI,R0     BLANK
              BNE       *LINK
              MTW,-1    SIZE
              B         TRIMRECORD

* PUTBYTE   Appends R0. Keeps all but R7.
PUTBYTE       LW,R7     TEXTSIZE
              CI,R7     TEXTBYTES
              BGE       *LINK
              STB,R0    *TEXTBASE,R7
              MTW,1     TEXTSIZE
              B         *LINK

* PADTO     Appends blanks until the text has VAL bytes, at most TEXTBYTES.
* Keeps:    All but R0 and R7.
PADTO         ENTER
              LI,R0     BLANK
              CW,VAL    TEXTSIZE
              BLE       RETURN
              CALL      PUTBYTE
              B         $-3

* PUTINLINE Appends the TEXTC that follows its call.
* PUTTEXTC  Appends the TEXTC at R1.
* Keeps:    VAL.
PUTINLINE     LW,R1     LINK
              LB,R0     *R1
              SLS,R0    -2
              AW,LINK   R0
              AI,LINK   1
PUTTEXTC      ENTER
              LB,R3     *R1
              BEZ       RETURN
              LI,R2     1
              LB,R0     *R1,R2
              CALL      PUTBYTE
              AI,R2     1
              BDR,R3    $-3
              B         RETURN

* PUTADDRESS, PUTHEX  Append the address in VAL, or VAL's last R3 hex digits.
PUTADDRESS    AND,VAL   =ADDRESS
              LI,R3     5
PUTHEX        ENTER
              LW,R2     R3
              MI,R3     -4
              SCS,VAL   0,R3
NEXTHEX       SCS,VAL   4
              LI,R1     X'F'
              AND,R1    VAL
              LB,R0     DIGITS,R1
              CALL      PUTBYTE
              BDR,R2    NEXTHEX
              B         RETURN

* PUTDECIMAL  Appends VAL, which is not negative, with no leading zeros.
* PUTDIGITS   Appends it from the digit whose power of ten is R9.
PUTDECIMAL    LI,R9     1
              LW,R3     VAL
              DW,R3     =10
              BEZ       PUTDIGITS
              MI,R9     10
              B         $-3
PUTDIGITS     ENTER
NEXTDIGIT     LI,R2     0
              LW,R3     VAL
              DW,R2     R9
              LW,VAL    R2
              LB,R0     DIGITS,R3
              CALL      PUTBYTE
              DW,R9     =10
              BNEZ      NEXTDIGIT
              B         RETURN

* LAYOUT    Builds the record in LINE, from the DCB's DATA column, with its
*           tabs expanded. A tab past the last stop is one blank.
LAYOUT        ENTER
              CALL      BEGINLINE
              GET       D:DATACOLUMN
              AI,VAL    -1
              CALL      PADTO
              LW,R2     FIRST
              LW,R3     SIZE
              BEZ       RETURN
              LW,R14    DCB
              AI,R14    TABWORD
LAYNEXT       LB,R0     0,R2
              CI,R0     TAB
              BE        LAYTAB
              CALL      PUTBYTE
LAID          AI,R2     1
              BDR,R3    LAYNEXT
              B         RETURN
LAYTAB        LI,R1     0
NEXTSTOP      LB,VAL    *R14,R1
              AI,VAL    -1
              CW,VAL    TEXTSIZE
              BG        ATSTOP
              AI,R1     1
              CI,R1     TABSTOPS
              BL        NEXTSTOP
              LI,R0     BLANK
              CALL      PUTBYTE
              B         LAID
ATSTOP        CALL      PADTO
              B         LAID

* MOVE      Copies R14 bytes from byte address R12 to R13, and advances both.
* Keeps:    All but R0 and R12-R14.
MOVE          LW,R0     R14
              BEZ       *LINK
              CI,R0     X'FF'
              BLE       $+2
              LI,R0     X'FF'
              SW,R14    R0
              STB,R0    R13
              MBS,R12   0
              B         MOVE
              END
