* The option COMPILE in the dialect eval, which needs 128K.
*
* The compiler for DEFUNs is in lisp/defuns. The files beside this one have
* what it asks about a program, and what its code calls. None of that has a
* place of its own. The image brings it where the kinds and the number index
* will be, and only this option moves it to the end of the program area. The
* area then starts lower, at the cost of the stack.
*
* The code keeps the conventions of registers.s, but for three things:
*
* - Any argument or value may be wide; see widenumbers.s.
* - Variables are on the stack. ALIST is NIL, or has only the pair for the
*   dynamic bindings.
* - The key of a link is a name or a LAMBDA expression, and OWNLINK is added
*   to its count. There is code for each count, as automatic.s keeps it.

STAGE    EQU      KINDS+1           the assembly
STAGESIZE EQU     2688
STAGEDENTRY EQU   LIMIT(LIBRARY)    the compiler, after a branch to its entry
DEFUNSIZE EQU     6272
DEFUNENTRY EQU    LARGEBASE-DEFUNSIZE
STAGEHOME EQU     DEFUNENTRY-STAGESIZE
DEFUNAREA EQU     STAGEHOME-10240
OWNLINK  EQU      32
C:OWNLINK EQU     OWNLINK

         SECTION  ONCE
* (STARTSTAGE)  For the build: code now goes where that compiler will run.
COMPILEDEND DATA  0                 where the other one ends
P:STARTSTAGE PRIMITIVE 0
         LI,T0    DEFUNENTRY
         XW,T0    HERE
         STW,T0   COMPILEDEND
         LI,T0    LARGEBASE
         STW,T0   FIRSTLINK
         B        FALSE

* CARRY from,to,count      copies a multiple of eight words
CARRY    CNAME
         PROC
         LOCAL    NEXT
LF       LI,IX    -AF(3)
NEXT     LCI      8
         LM,T0    AF(1)+AF(3),IX
         LCI      8
         STM,T0   AF(2)+AF(3),IX
         AI,IX    8
         BLZ      NEXT
         PEND

* TAKESTAGE Moves it all into place, if it is wanted and there is room.
* Changes:  as CLEARREGISTERS            Collects: no
         LOCAL    REPLACING
TAKESTAGE LW,T0   FIRSTPHASE
         CI,T0    STARTEVAL
         BNE      0,LINK
         MTW,0    AUTOMATIC
         BEZ      0,LINK
         LI,T0    AREA0
         CW,T0    AREA
         BNE      0,LINK
         CARRY    STAGE,STAGEHOME,STAGESIZE
         CARRY    STAGEDENTRY,DEFUNENTRY,DEFUNSIZE
         LI,IX    -REPLACEMENTCOUNT
REPLACING LD,T0   REPLACEMENTS+2*REPLACEMENTCOUNT,IX
         STW,T1   *T0
         BIR,IX   REPLACING
         BAL,SUB  LOADCOMPILER
         B        CLEARREGISTERS

* REPLACE point            the next word is to stand there. Unlike an ENTRY,
*                          this costs other runs nothing.
REPLACE  CNAME
         PROC
         DATA     AF(1)
         PEND
         BOUND    8
REPLACEMENTS RES  0
         REPLACE  AREA
         DATA     DEFUNAREA
         REPLACE  AREAEND
         DATA     STAGEHOME
         REPLACE  STACKSIZE
         DATA     DEFUNAREA-STACK-1
         REPLACE  FIRSTPASS
         DATA     COMPILEUNIT
         REPLACE  COUNTTEST
         CI,T3    OWNLINK+MAXARGS
         REPLACE  UNLINKED
         BAL,SUB  LINKUP
         REPLACE  UNLINKALL
         B        DISTRUST
         REPLACE  FINGERPRINT
         B        DEFUNPRINT
         REPLACE  SYMBOLVALUE
         B        ROUTINEVALUE
         REPLACE  SYMBOLVALUES+STACKFULLROW
         DATA     FRAMEFULL
         REPLACE  EV:INTERPRET
         B        EV:AUTOCALL
         REPLACE  EV:PROCLAIM
         B        RECOMPILE
         REPLACE  EV:DEFINITION
         B        RELIEDMEANING
         REPLACE  LEAVEFRAME
         B        UNWINDING
         REPLACE  MODERNOBEY
         B        MAKEROOM
         REPLACE  ALTERWATCHED
         B        UNWATCH
         REPLACE  EV:SETGLOBAL
         B        QUIETSET
REPLACEMENTCOUNT EQU (ABSVAL($)-ABSVAL(REPLACEMENTS))/2

         SECTION  CODE
CODEEND  RES      0
         ORG      STAGE
         LOC      STAGEHOME
         SYSTEM   WIDENUMBERS
         SYSTEM   WIDELISTS
         SYSTEM   SCOPES
         SYSTEM   CALLEES
         SYSTEM   CROSSING
         SYSTEM   TRUST
         SYSTEM   CLASSES
STAGEEND RES      0
         ERROR,3,ABSVAL($)>DEFUNENTRY 'no room for the stage'
         ORG      CODEEND
         END
