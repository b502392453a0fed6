* The option COMPILE: an EXPR is compiled when it is first called.
*
* Its property list stays as it was, and only its link knows of the
* code. That code is right for as long as the fingerprints of watch.s
* hold. After any FORGET they are taken again before the next call; if
* they differ, all the code is thrown away and made anew as it is needed.
* survey.lisp decides which functions can be compiled at all.

ROOMTOCOMPILE EQU 300               words of stack
FREECHECKS EQU    8                 in one doublet

FIRSTPASS DATA    ENTRIES           what compiles a function
TRUSTED  DATA     0                 1 if no FORGET since the last check

* AUTOAPPLY APPLY1 comes here for an atom that is not traced.
AUTOAPPLY CI,T1   @EXPR
         BNE      UNTRACED
         XW,A1    A2
         BAL,SUB  SPREADLIST
         MOVE,A2  A1                and on into AUTOCALL

* AUTOCALL  Makes the call that is on the stack, as for INVOKE, of the
*           atom A2, which is an EXPR.   Collects: yes
         LOCAL    INTERPRET,OTHER
AUTOCALL CALL     FINDCODE
         BGZ      SUBRCALL
         BEZ      INTERPRET
         LB,T0    KINDS,A2          until the next FORGET, the interpreter
         CI,T0    K:COMPILABLE      need not ask again
         BNE      INTERPRET
         PUSH     T3
         MTW,-1   AUTOMATIC
         CALL     STUDY
         MTW,1    AUTOMATIC
         POP      T3
INTERPRET LI,T1   @EXPR
         BAL,SUB  SEEK
         LI,T0    @LAMBDA
         CHEAD,T0 T2
         BNE      OTHER
         MOVE,A3  T2
         AW,T3    SP
         MOVE,LINK T3
         B        NAMEDLAMBDA
OTHER    BAL,SUB  STACKLIST
         POP      LINK,A2
         B        APPLYEXPR

* FINDCODE  The code of the EXPR A2 for T3 arguments, made now if need be.
*           Its link then leads there.
* Out:      T0, and the condition code; 0 if there is none just now, and
*           negative if there will be none
* Keeps:    A2, T3                       Collects: yes
         LOCAL    AGAIN,FIND,CAUGHT,FINISHED,ENTER,REFUSED,NOTNOW,DONE
         LOCAL    OUTERSP
FINDCODE PUSH     LINK,A2,T3
AGAIN    MTW,0    TRUSTED
         BNEZ     FIND
         CI,SP    ROOMTOCOMPILE
         BL       NOTNOW
         BAL,SUB  LOADCOMPILER
         CALL     RECHECK
         MTW,0    TRUSTED
         BEZ      NOTNOW
FIND     LW,A2    TOP+1,SP
         LW,T3    TOP,SP
COUNTTEST CI,T3   MAXARGS
         BG       REFUSED
         BAL,SUB  FINDLINK
         BEZ      REFUSED
         LW,T0    LINKCODE,IX
         BGZ      ENTER
         BLZ      DONE
         CI,SP    ROOMTOCOMPILE
         BL       DONE
         MTW,-1   LINKCODE,IX       unless ENTERCODE says otherwise
         LI,IX    LASTING
         BAL,SUB  CLEARGLOBALS
         STW,SP   OUTERSP
         LI,T0    CAUGHT
         STW,T0   CATCHER
         MOVE,A1  A2
         BAL,LINK *FIRSTPASS
         B        FINISHED
* The area, the stack or storage is full, but the program may yet run.
CAUGHT   LW,SP    OUTERSP
         LW,T0    AREATOP
         STW,T0   HERE
         LI,T0    0
         STW,T0   FATAL
         STW,T0   HINT
         STW,T0   SUSPECT
FINISHED LI,IX    LASTING
         BAL,SUB  CLEARGLOBALS
         STW,T0   CATCHER
         B        AGAIN
REFUSED  LI,T0    -1
         B        DONE
NOTNOW   LI,T0    0
         B        DONE
ENTER    BAL,SUB  JOINLINK
DONE     POP      LINK,A2,T3
         AI,T0    0
         RETURN
OUTERSP  DATA     0

* (ENTERCODE name count)  Ends a function, and gives it to its link.
* Collects: no
P:ENTERCODE PRIMITIVE 2
         MOVE,T3  A2
         AI,T3    -ZERO
         MOVE,A2  A1
         BAL,SUB  FINDLINK
         BEZ      AREAFULL
         BAL,SUB  CLOSECODE
         STW,T1   LINKCODE,IX
         RETURN

* RECHECK   Takes the fingerprints, discards the code if they differ,
*           and sets TRUSTED. A program that keeps causing FORGET would
*           spend its time here, so it is made to wait ever more calls,
*           which are interpreted.                 Collects: no
         LOCAL    DOUBLET,COLLECTION,CHECKS,WAIT,TOTAL,COUNTS,CHECK
         LOCAL    NEXT,LOOK
DOUBLET  DATA     0                 the card of the last check
COLLECTION DATA   0                 COLLECTIONS at that time
CHECKS   DATA     0
WAIT     DATA     0
TOTAL    DATA     0
RECHECK  LW,T0    ERRORCARD
         XW,T0    DOUBLET
         CW,T0    DOUBLET
         BE       COUNTS
         LI,T0    0
         STW,T0   CHECKS
         STW,T0   WAIT
COUNTS   LW,T0    COLLECTIONS
         XW,T0    COLLECTION
         CW,T0    COLLECTION
         BNE      CHECK             a collection costs more than this
         MTW,-1   WAIT
         BGEZ     0,LINK
         MTW,1    CHECKS
         LW,T0    CHECKS
         AI,T0    -FREECHECKS
         SLS,T0   2
         STW,T0   WAIT
CHECK    LW,T0    PRINTSUM
         STW,T0   TOTAL
         LW,A1    WATCHLIST
         PUSH     LINK,A1
         B        LOOK
NEXT     HEAD,A2  A1
         CALL     FINGERPRINT
         LCW,T1   T1
         AWM,T1   TOTAL
         LW,A1    TOP,SP
         TAIL,A1  A1
         STW,A1   TOP,SP
LOOK     IFANY    A1,NEXT
         MTW,0    TOTAL
         BEZ      $+2
         CALL     DISCARD
         LI,T0    1
         STW,T0   TRUSTED
         STW,T0   LINKED
         LEAVE    1

* DISCARD   Throws away what the option has compiled, after a FORGET.
*           If any of it is still running, its space is lost.
* Keeps:    A1, A2, A3              Collects: no
         LOCAL    NEXT,LOOK,SEARCH,IDLE
DISCARD  LI,IX    0
         BAL,SUB  CLEARGLOBALS
         STW,T0   WATCHLIST
         STW,T0   PRINTSUM
         LW,IX    FIRSTLINK
         B        LOOK
NEXT     STW,T0   LINKCODE,IX
         AI,IX    LINKSIZE
LOOK     CW,IX    AREAEND
         BL       NEXT
         MOVE,IX  SP
SEARCH   AI,IX    1
         CW,IX    STACKSIZE
         BG       IDLE
         LW,T0    STACK,IX
         AND,T0   ADDRESSBITS
         CW,T0    AREAFLOOR
         BLE      SEARCH
         CW,T0    AREATOP
         BG       SEARCH
         BAL,SUB  RAISEFLOOR
IDLE     LW,T0    AREAFLOOR
         STW,T0   AREATOP
         STW,T0   HERE
         LW,T0    KEPTLITERALS
         STW,T0   LITERALS
         RETURN
         END
