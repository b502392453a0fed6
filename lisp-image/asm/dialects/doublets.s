* The dialect evalquote: the report's doublets, one at a time, with the
* reader, the interpreter and the printer of a batch run.

         LOCAL    TABLE,SKIP,READ,PASS,STOP,INCOMPLETE,DISCARD
TABLE    B        SKIP
         B        READ
         B        EVALQUOTE
         B        DISCARD

* STARTDOUBLETS  Starts the dialect.
STARTDOUBLETS CALL HUSH
         LI,T0    TABLE
         B        OPENPROMPT

PASS     TAKE
SKIP     BAL,SUB  PEEK
         CI,IX    SEPARATOR
         BE       PASS
         AI,IX    0
         RETURN

* As in the translation phase, a doublet with a fault in it is read to
* its end and left out.
READ     PUSH     LINK
         MTW,1    TRANSLATING
         CALL     NEXTITEM
         CI,A1    @STOP
         BE       STOP
         PUSH     A1
         CALL     READITEM
         BEZ      INCOMPLETE
         MTW,-1   TRANSLATING
         MTW,0    ERRORS
         BNEZ     ABANDON
         MOVE,A2  A1
         POP      LINK,A1
         RETURN
INCOMPLETE POP    A1
         COMPLAIN 'INCOMPLETE DOUBLET -'
STOP     SIGNAL   '*STOP'
         LI,T0    CARDWIDTH
         STW,T0   INCOLUMN
         B        ABANDON
DISCARD  RETURN

* NEXTITEM  As READITEM, but a stray dot or parenthesis ends the request.
* Collects: yes
         LOCAL    STRAY
NEXTITEM BAL,SUB  PEEK
         CI,IX    LEFT
         BE       READITEM
         CI,IX    LETTER
         BGE      READITEM
         TAKE
         MTW,-1   TRANSLATING
         REJECT   'FIRST OBJECT ON INPUT LIST ILLEGAL - READ'

* HUSH      Turns off what only a listing wants.   Collects: no
HUSH     LI,T0    0
         STW,T0   LISTING
         STW,T0   VERBOSE
         STW,T0   DEBUGGING
         RETURN
         END
