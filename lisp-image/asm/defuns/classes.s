* What the compiler of DEFUNs may ask about a program.
*
* It speaks of routines by rows that follow those of symbols.s. A row is also
* the class of the built-in functions that have a certain code.

* name ROUTINE [routine][,code]
ROUTINE  CNAME
         PROC
LF       EQU      SYMBOLCOUNT+(ABSVAL($)-ABSVAL(ROUTINES))/2
         DATA     AF(2),AF(1)
         PEND
         BOUND    8
ROUTINES RES      0
* The special forms.
C:EVQUOTE ROUTINE ,EV:QUOTE
C:EVIF   ROUTINE  ,EV:IF
C:EVLET  ROUTINE  ,EV:LET
C:EVSETQ ROUTINE  ,EV:SETQ
C:EVCOND ROUTINE  ,EV:COND
C:EVPROGN ROUTINE ,SEQUENCE
C:EVPROG ROUTINE  ,EV:PROG
C:EVGO   ROUTINE  ,EV:GO
C:EVFUNCTION ROUTINE ,EV:FUNCTION
C:EVLAMBDA ROUTINE ,EV:LAMBDA
C:EVCATCH ROUTINE ,EV:CATCH
C:EVBACKQUOTE ROUTINE ,EV:BACKQUOTE
* The functions that the compiler takes apart.
C:EVRETURN ROUTINE ,EV:RETURN
C:EVMAPCAR ROUTINE ,EV:MAPCAR
C:EVFUNCALL ROUTINE ,EV:FUNCALL
C:EVAPPLY ROUTINE ,EV:APPLYING
C:EVCOUNT ROUTINE ,COUNT
C:EVAND  ROUTINE  ,EV:AND
C:EVOR   ROUTINE  ,EV:OR
C:EVLIST ROUTINE  ,LIST
C:EVNULL ROUTINE  ,NULL
C:EVCONS ROUTINE  ,CONS
C:EVATOM ROUTINE  ,ATOM
* The relations.
C:EVLESS ROUTINE  RT:LESS,EV:LESS
C:EVMORE ROUTINE  RT:ORDER,EV:MORE
C:EVSAME ROUTINE  ,EV:SAME
C:EVNOTMORE ROUTINE ,EV:NOTMORE
C:EVNOTLESS ROUTINE ,EV:NOTLESS
C:RT:EQ  ROUTINE  RT:EQ,SAMEATOM
C:RT:EQL ROUTINE  RT:EQL,EQ
C:RT:EQUAL ROUTINE RT:EQUAL,EQUAL
C:RT:ZEROP ROUTINE RT:ZEROP,ZEROP
* These take wide values. The first give pointers,
C:RT:CAR ROUTINE  RT:CAR,STRICTCAR
C:RT:CDR ROUTINE  RT:CDR,STRICTCDR
C:RT:NUMBERP ROUTINE RT:NUMBERP,NUMBERP
C:RT:FIXP ROUTINE RT:FIXP,FIXP
C:RT:FLOATP ROUTINE RT:FLOATP,EV:FLOATP
* and from here to RT:LENGTH, the value may be wide.
C:RT:FIX ROUTINE  RT:FIX,FIX
C:RT:FLOAT ROUTINE RT:FLOAT,FLOAT
C:RT:QUOTIENT ROUTINE RT:QUOTIENT,QUOTIENT
C:RT:REMAINDER ROUTINE RT:REMAINDER,REMAINDER
* These fold any number of them.
C:RT:ADD ROUTINE  RT:ADD,PLUS
C:RT:SUBTRACT ROUTINE RT:SUBTRACT,EV:MINUS
C:RT:MULTIPLY ROUTINE RT:MULTIPLY,TIMES
C:RT:DIVIDE ROUTINE RT:DIVIDE,EV:DIVIDE
C:RT:MAX ROUTINE  RT:MAX,MAX
C:RT:MIN ROUTINE  RT:MIN,MIN
C:RT:NUMBER ROUTINE RT:NUMBER
* These take pointers.
C:RT:LENGTH ROUTINE RT:LENGTH,EV:LENGTH
C:RT:REVERSE ROUTINE RT:REVERSE,EV:REVERSE
C:RT:APPEND ROUTINE RT:APPEND,EV:APPEND
C:RT:MEMBER ROUTINE RT:MEMBER,EV:MEMBER
* These are no function's.
C:RT:BOX ROUTINE  RT:BOX
C:RT:PROPER ROUTINE RT:PROPER
C:RT:EITHER ROUTINE RT:EITHER
C:RT:JOIN ROUTINE NCONC
C:RT:KEY ROUTINE  RT:KEY
C:RT:KEYSLEFT ROUTINE RT:KEYSLEFT
C:RT:SHARED ROUTINE RT:SHARED
C:RT:DYNAMIC ROUTINE RT:DYNAMIC
C:RT:GLOBAL ROUTINE RT:GLOBAL
C:RT:SET ROUTINE  RT:SET
C:RT:BIND ROUTINE RT:BIND
C:RT:CLOSURE ROUTINE RT:CLOSURE
C:RT:PROG ROUTINE RT:PROG
C:RT:CATCH ROUTINE RT:CATCH
C:RT:CALLEE ROUTINE RT:CALLEE
C:RT:INERT ROUTINE RT:INERT
C:RT:CALL ROUTINE RT:CALL
C:RT:APPLY ROUTINE RT:APPLY
C:RT:APPLYTWO ROUTINE RT:APPLYTWO
C:RT:INTERPRET ROUTINE RT:INTERPRET
C:RT:EVAL ROUTINE RT:EVAL
C:RT:TRUTH ROUTINE TRUTHEND+2       past its POP
C:RT:TRUTHLINK ROUTINE RT:TRUTHLINK
C:RT:MASK ROUTINE ADDRESSBITS
C:RT:FRAME ROUTINE PROGFRAME
C:RT:REST ROUTINE SHAREDREST
         ERROR,3,C:RT:REST>255 'a row is no small integer'

* Like those called HARMLESS, these neither see the variables nor call a
* function of the program's.
BLINDFOLD DATA    EV:NCONC,EV:INTERN,EV:EXPT,EV:PRIN1,EV:PRINC,EV:WRITE
         DATA     EV:FRESHLINE,EV:QUIT,EV:ERROR,EV:FAIL,EV:THROW,GET,REMPROP
         DATA     EV:ISLITERAL,EV:CODES,EV:STRING,CAR,CDR,ONEP,PROG2
BLINDCOUNT EQU    ABSVAL($)-ABSVAL(BLINDFOLD)

* ROUTINEVALUE  Stands for SYMBOLVALUE. Through SUB.
* Changes:  for one of the rows above, T0          Collects: no
ROUTINEVALUE LW,T1 SYMBOLVALUES-ZERO,A1
         CI,A1    ZERO+SYMBOLCOUNT
         BL       *SUB
         LD,T0    ROUTINES-2*(ZERO+SYMBOLCOUNT),A1
         B        *SUB

* All these primitives can collect.

* (DEFUNCLASS name)  As CLASSOF, but it knows the rows above, and the name may
*           be the library's. From now on the code relies on it.
         LOCAL    NEXT,BLIND,FOUND,OTHER
P:DEFUNCLASS PRIMITIVE 1
         PUSH     LINK,A1
         CALL     EV:DEFINITION
         LW,A1    TOP,SP
         CALL     RELYON
         POP      LINK,A1
         BAL,SUB  ASKMEANING
         AI,T0    0
         BLEZ     OTHER
         CI,T3    1
         BANZ     OTHER             traced
         AND,T0   ADDRESSBITS
         LI,IX    2*(SYMBOLCOUNT-C:RT:BOX)
NEXT     CW,T0    ROUTINES+2*(C:RT:BOX-SYMBOLCOUNT),IX
         BE       FOUND
         AI,IX    1
         BIR,IX   NEXT
         LI,IX    BLINDCOUNT
BLIND    CW,T0    BLINDFOLD-1,IX
         BNE      $+3
         LI,A1    ZERO+HARMLESSROW
         RETURN
         BDR,IX   BLIND
OTHER    B        P:CLASSOF&X'1FFFF'
FOUND    SAS,IX   -1
         LI,A1    ZERO+C:RT:BOX
         AW,A1    IX
         RETURN

* (OTHERDEFINITION name)  What EV:OTHERCOUNT would apply, or NIL.
P:OTHERDEFINITION PRIMITIVE 1
         PUSH     LINK
         CALL     OTHERMEANING
         MOVE,A1  T2
         LEAVE    0

* (TYPEDP name)  Would an error name it?
* (LIBRARYP name)  Is its function the library's?
P:TYPEDP PRIMITIVE 1
         BAL,SUB  TYPEDNAME
         BNEZ     TRUE
         B        FALSE
P:LIBRARYP PRIMITIVE 1
         BAL,SUB  TYPEDNAME
         BEZ      TRUE
         MOVE,A2  A1
         BAL,SUB  OWNMEANING
         BE       TRUE
         B        FALSE

* (CONSTANTP atom)  Is it its own value, whatever is bound?
P:CONSTANTP PRIMITIVE 1
CONSTANTP IFNIL   A1,TRUE
         CI,A1    @TRUE
         BE       TRUE
         TAIL,T0  A1
         BLZ      TRUE
         IFLITERAL A1,TRUE
         B        FALSE

* (DYNAMICP name)  Has DEFVAR declared it?
P:DYNAMICP PRIMITIVE 1
         MOVE,A2  A1
         LW,T1    Q:DYNAMIC
         BAL,SUB  SEEK
         BNEZ     TRUE
         B        FALSE

* (BINDABLE x)  Notes that x will be bound. It fails unless x is a name.
P:BINDABLE PRIMITIVE 1
         BAL,SUB  NOTEBOUND
         RETURN

* (KEYWORDP name)  Does it start with a colon?
P:KEYWORDP PRIMITIVE 1
         BAL,SUB  FIRSTWORD
         LB,T0    T2
         CI,T0    C':'
         BE       TRUE
         B        FALSE

* (KEYWORDFOR name)
P:KEYWORDFOR EQU  (1**24)+ABSVAL(KEYWORDFOR)

* (MARKEROF x)  The mode of parameters.s that x starts, or 0.
C:OPTIONALS EQU   1
C:RESTS  EQU      AS:REST
C:KEYS   EQU      AS:KEY
C:AUXES  EQU      5
C:ENDED  EQU      AS:ENDED
P:MARKEROF PRIMITIVE 1
         BAL,SUB  MARKER
         LI,A1    ZERO
         AW,A1    IX
         RETURN

* (PREFIXOF x)  Which mark of backquote.s the list x starts with, or NIL.
C:BACKQUOTED EQU  0
C:UNQUOTED EQU    1
C:SPLICED EQU     2
P:PREFIXOF PRIMITIVE 1
         HEAD,T0  A1
         LI,A1    ZERO+C:BACKQUOTED
         CW,T0    Q:BACKQUOTE
         BE       0,LINK
         LI,A1    ZERO+C:UNQUOTED
         CW,T0    Q:UNQUOTE
         BE       0,LINK
         LI,A1    ZERO+C:SPLICED
         CW,T0    Q:SPLICE
         BE       0,LINK
         B        FALSE

* (WIDEWORD x)  A full word with the wide value of x, or NIL if it has none.
P:WIDEWORD PRIMITIVE 1
         BAL,SUB  UNBOX
         MOVE,T1  A1
         BGEZ     FALSE
         LI,A1    NIL
         B        MAKEFULL

* (EXPANSION form fexpr ours)  The list of the macro's expansion; NIL if the
*           FEXPR is no macro, or if it fails. OURS says that it is the
*           library's.
         LOCAL    OUTER,FAILED,DONE
OUTER    RES      1
P:EXPANSION PRIMITIVE 3
         HEAD,T0  A2
         CW,T0    Q:MACRO
         BNE      FALSE
         LI,T0    FAILED
         XW,T0    CATCHER
         PUSH     LINK,T0,ALIST
         STW,SP   OUTER
         IFANY    A3,$+2
         MTW,1    OWNMACRO
         TAIL,T2  A2
         HEAD,A2  A1
         TAIL,A1  A1
         CALL     EV:ENTER
         CALL     MAKELIST
         B        DONE
FAILED   LW,SP    OUTER
         CALL     USECARDS
         LI,A1    NIL
         STW,A1   PROGFRAME
         STW,A1   FATAL
         STW,A1   HINT
         STW,A1   SUSPECT
DONE     POP      LINK,T0,ALIST
         STW,T0   CATCHER
         LI,T0    0
         STW,T0   OWNMACRO
         RETURN
         END
