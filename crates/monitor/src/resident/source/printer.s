* The line printer: pages, headings and vertical format control.
*
* Lines are counted here, and blank ones are printed one by one, so nothing
* depends on the printer's carriage tape but the skip to a new page.

LINEWIDTH     EQU       132
PAGELINES     EQU       54
TITLECOUNT    EQU       91                the page number's column in a title
FORMATONLY    EQU       X'03'
PRINTORDER    EQU       X'05'
NOFORMAT      EQU       -1
SPACEFORMAT   EQU       X'C0'             plus a number of blank lines
BOTTOMFORMAT  EQU       X'F0'
TOPFORMAT     EQU       X'F1'
HOLDFORMAT    EQU       X'60'             and so is X'E0'

LINESUSED     DATA      -1                or -1 while the page is untouched
ISEJECTDUE    DATA      0                 it waits for a line to print
PAGENUMBER    DATA      0
PAGETITLE     DATA      0                 TITLE, if there is one
TITLE         RES       COLUMNS/4
TOPBYTE       GEN,8,24  TOPFORMAT,0
PLAINDCB      RES       DCBWORDS          all zero: no format of any kind

* The drum has 64 glyphs. This gives the nearest to each code.
GLYPHS        DO1       4
              TEXT      '                '
              TEXT      '          `.<(+|'
              TEXT      '&         !$*);~'
              TEXT      '-/        ^,%_>?'
              TEXT      '          :#@''="'
              TEXT      ' ABCDEFGHI      '
              TEXT      ' JKLMNOPQR      '
              TEXT      '  STUVWXYZ      '
              TEXT      ' /()()          '
              TEXT      ' ABCDEFGHI      '
              TEXT      ' JKLMNOPQR      '
              TEXT      '  STUVWXYZ      '
              TEXT      '0123456789      '

* M:PRINT   Writes a message through M:LL.
M:PRINT       LW,VAL    LOGDCB
              CALL      STANDARD
              CALL      MESSAGE
              LI,VAL    0
              CALL      EMIT
              B         SERVED

* NEWTITLE  Heads later pages with the TEXTC at R0, or with nothing if R0 is 0,
*           and numbers them anew.
NEWTITLE      STW,R0    PAGETITLE
              LI,R0     0
              STW,R0    PAGENUMBER        falls into EJECT

* EJECT     Has the next line start a page, unless this one is untouched.
EJECT         LI,R0     -1
              XW,R0     LINESUSED
              BLZ       *LINK
              MTW,1     ISEJECTDUE
              B         *LINK

* LINESLEFT Loads VAL with the lines left on the page, by the DCB's format.
LINESLEFT     ENTER
              GET       D:LINES
              BNEZ      $+2
              LI,VAL    PAGELINES
              MTW,0     LINESUSED
              BLZ       RETURN
              SW,VAL    LINESUSED
              BGEZ      RETURN
              LI,VAL    0
              B         RETURN

* MIDPAGE   Skips an instruction unless the next line starts a page.
MIDPAGE       MTW,0     LINESUSED
              BLZ       *LINK
              ENTER
              CALL      LINESLEFT
              PLW,LINK  STACK
              CI,VAL    0
              BE        *LINK
              AI,LINK   1
              B         *LINK

* PRINTRECORD  Prints the record under the format byte in R10, or NOFORMAT.
* PRINTPLAIN   The same, with none.
* Changes:  R10, R11.
PRINTPLAIN    LI,R10    NOFORMAT
PRINTRECORD   ENTER
              CALL      MOTION
              LW,R11    VAL
              BLEZ      PRINTBODY
BLANKLINE     CALL      OPENPAGE
              CALL      BEGINLINE
              CALL      STRIKE
              MTW,1     LINESUSED
              BDR,R11   BLANKLINE
PRINTBODY     CALL      OPENPAGE
              CALL      LAYOUT
              LI,VAL    X'7F'
              AND,VAL   R10
              CI,VAL    HOLDFORMAT
              BNE       $+3
              CALL      STRIKEAS
              B         RETURN
              CALL      STRIKE
              MTW,1     LINESUSED
              B         RETURN

* MOTION    Obeys the format in R10, as far as it asks for a new page.
* Out:      VAL the blank lines that are due, or less than 1.
MOTION        ENTER
              CI,R10    NOFORMAT
              BNE       FORMATTED
              CALL      MIDPAGE
              B         NOBLANKS
              GET       D:SPACING
              B         ONELESS
FORMATTED     CI,R10    BOTTOMFORMAT
              BE        TOBOTTOM
              CLM,R10   TOPFORMATS
              BCS,9     $+2
              CALL      EJECT
              LW,VAL    R10
              EOR,VAL   =SPACEFORMAT
              CI,VAL    X'F'
              BLE       RETURN
NOBLANKS      LI,VAL    0
              B         RETURN
TOBOTTOM      CALL      LINESLEFT
ONELESS       AI,VAL    -1
              B         RETURN
              BOUND     8
TOPFORMATS    DATA      TOPFORMAT,X'F7'

* OPENPAGE  Starts a page if one is due, with its heading if it has one. Plain
*           output runs on over the fold of the paper.
OPENPAGE      ENTER
              CALL      MIDPAGE
              B         $+2
              B         RETURN
              MTW,1     PAGENUMBER
              CALL      HEADING
              B         UNHEADED
              CALL      EJECT
              CALL      STRIKE
              CALL      BEGINLINE
              CALL      STRIKE
              B         PAGEISOPEN
UNHEADED      GET       D:LINES
              BEZ       PAGEISOPEN
              CALL      EJECT
PAGEISOPEN    LI,R0     0
              STW,R0    LINESUSED
              B         RETURN

* HEADING   Builds the page's heading in LINE, and skips an instruction if
*           there is one.
HEADING       ENTER
              CALL      BEGINLINE
              GET       D:HEADER
              BEZ       NOHEADER
              LW,R1     VAL
              CALL      LOCATE
              GET       D:HEADCOLUMN
              AI,VAL    -1
              CALL      PADTO
              CALL      PUTTEXTC
              GET       D:COUNTCOLUMN
              BEZ       HEADED
              B         PUTNUMBER
NOHEADER      LW,R1     PAGETITLE
              BEZ       NOTITLE
              CALL      PUTTEXTC
              GET       D:COUNTCOLUMN
              BNEZ      PUTNUMBER
              LI,VAL    TITLECOUNT
              B         PUTNUMBER
NOTITLE       GET       D:COUNTCOLUMN
              BEZ       RETURN
PUTNUMBER     AI,VAL    -1
              CW,VAL    TEXTSIZE
              BGE       $+3
              LI,R0     BLANK
              CALL      PUTBYTE
              CALL      PADTO
              LW,VAL    PAGENUMBER
              CALL      PUTDECIMAL
HEADED        PLW,LINK  STACK
              AI,LINK   1
              B         *LINK

* STRIKE    Prints LINE and advances the paper, after any skip that is due.
* STRIKEAS  Prints it under the printer's format byte in VAL.
STRIKE        LI,VAL    BLANK
STRIKEAS      ENTER
              STW,VAL   LINE-1
              LI,R1     PRINTER
              LI,R0     0
              XW,R0     ISEJECTDUE
              BEZ       ATLINE
              LW,R2     =FORMATONLY**24+ABSVAL(BA(TOPBYTE))
              LI,R3     1
              CALL      ORDER
              B         NOTREADY
ATLINE        LI,VAL    1                 with no byte, the paper would not move
              CALL      PADTO
              LW,R3     TEXTSIZE
              CI,R3     LINEWIDTH
              BLE       $+2
              LI,R3     LINEWIDTH
              LI,R12    BA(GLYPHS)
              LI,R13    BA(LINE)
              STB,R3    R13
              TBS,R12   0
              LW,R2     =PRINTORDER**24+ABSVAL(BA(LINE))-1
              AI,R3     1
              CALL      ORDER
              B         NOTREADY
              B         RETURN
              END
