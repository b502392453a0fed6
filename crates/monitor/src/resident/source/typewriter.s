* The operator's typewriter.

* M:TYPE    Types a message.
M:TYPE        CALL      TYPEMESSAGE
              B         SERVED

* M:KEYIN   Waits for the reply, which is a TEXTC with its line end.
M:KEYIN       CALL      TYPEMESSAGE
              CALL      READLINE
              LW,VAL    R11
              OPTION    2
              CW,VAL    R11
              BGE       $+2
              LW,R11    VAL
              OPTION    1,REPLIED
              LW,R1     VAL
              LW,R3     R11
              SLS,R3    -2
              AI,R3     1
              CALL      OWNWORDS
              STB,R11   *R1
              LW,R12    R10
              LW,R13    R1
              SLS,R13   2
              AI,R13    1
              LW,R14    R11
              CALL      MOVE
REPLIED       OPTION    3,SERVED
              LW,R1     VAL
              LI,R3     1
              CALL      OWNWORDS
              LI,R2     0
              LW,R3     =X'80000000'
              STS,R2    0,R1
              B         SERVED

* READTYPED M:READ for the typewriter.
READTYPED     CALL      READLINE
              CALL      DELIVER
              B         TRANSFERRED

* READLINE  Reads a line. Out: R10 its byte address, R11 its size.
READLINE      ENTER
              LI,R1     TYPEWRITER
              LW,R2     =TYPEIN**24+ABSVAL(BA(LINE))
              LI,R3     TEXTBYTES-1
              CALL      ORDER
              B         NOTREADY
              AND,R3    =BYTESLEFT
              LI,R10    BA(LINE)
              LI,R11    TEXTBYTES-1
              SW,R11    R3
              B         RETURN

* MESSAGE   Makes the TEXTC of the FPT's first parameter the record.
MESSAGE       ENTER
              LI,VAL    PLAINDCB          an empty TEXTC
              OPTION    0
              LW,R1     VAL
              CALL      LOCATE
              CALL      TAKETEXTC
              B         RETURN

* TYPEMESSAGE  Types that message.
* TYPERECORD   Types the record, as a line.
TYPEMESSAGE   ENTER
              LI,DCB    PLAINDCB
              CALL      MESSAGE
              B         $+2
TYPERECORD    ENTER
              CALL      TRIMRECORD
              CALL      LAYOUT
              LW,R3     TEXTSIZE
              LI,R0     NEWLINE
              STB,R0    LINE,R3
              AI,R3     1
              LW,R2     =TYPEOUT**24+ABSVAL(BA(LINE))
              LI,R1     TYPEWRITER
              CALL      ORDER
              B         NOTREADY
              B         RETURN
              END
