* Calls of values, and the ways between compiled DEFUNs and the interpreter.
* All of these can collect, unless they say not.
*
* A function that the interpreter runs may look at its caller's variables.
* So a call that might lead to one is a *site*, and two words follow it:
*
*   LI,SUB  the variables in sight, each as (name slot paired . flags)
*   LI,SUB  the number of words in the frame
*
* From these the a-list is made only when it is wanted. The slot of a paired
* variable has its pair. Any other gets a new pair, whose value is put back
* afterwards. One named 0, if paired, has all the rest of the a-list.
*
* No program can name the library's variables. So the sites of its open
* functions have T in their place: the variables are those of the caller.
*
* A site gives T0 one of these modes:

C:CALLMODE EQU    0
C:JUMPMODE EQU    2                 a tail call
C:TRUTHMODE EQU   3                 a tail call in AND or OR

* EV:AUTOCALL  Comes before EV:INTERPRET, and runs the code if there is any.
*           What no program has named is compiled only once it proves busy.
*           The code gets a frame like a body's, so that tail calls to and
*           fro take no stack.
         LOCAL    TALLIES,BUSY,WANTED,TYPED,DECLINE,UNTOUCHED,FRAME,FRAMED
         LOCAL    BARE,ENTER,EXPANDING,TALLY
BUSY     EQU      12
TALLIES  RES      0
         DO1      256/4
         DATA     0
EV:AUTOCALL MTW,0 CATCHER
         BNEZ     EXPANDING
         LB,T0    KINDS,A2
         CI,T0    K:LAMBDA          made by DEFINE, and not lent
         BE       UNTOUCHED
         PUSH     LINK,A1,A2,T2
         MOVE,T3  A2
         BAL,SUB  KEYOF
         BEZ      DECLINE
         IFLIST   A2,TALLY
         MOVE,A1  A2
         BAL,SUB  TYPEDNAME
         BNEZ     TYPED
TALLY    LI,IX    255
         AND,IX   A2
         LB,T0    TALLIES,IX
         CI,T0    BUSY
         BGE      WANTED
         MTB,1    TALLIES,IX
DECLINE  POP      LINK,A1,A2,T2
UNTOUCHED CI,LINK BODYEND
         B        EV:INTERPRET+1
EXPANDING MTW,0   OWNMACRO          its expansion depends on this function
         BEZ      UNTOUCHED
         PUSH     LINK,A1,A2,T2
         MOVE,A1  A2
         CALL     RELYON
         B        DECLINE
TYPED    LW,T2    TOP,SP
         HEAD,T0  T2
         CI,T0    @FUNARG
         BE       WANTED
         LW,T1    Q:LENT
         BAL,SUB  SEEK
         CW,T2    TOP,SP
         BNE      DECLINE
WANTED   LW,T3    TOP+1,SP
         LW,A1    TOP+2,SP
         LI,T0    NIL
         CALL     CODEFOR
         B        DECLINE
         LW,T0    CACHEDCODES,IX
         POP      LINK,A1,A2,T2
         MOVE,A3  A2                it keeps a closure's a-list alive
         CI,LINK  BODYEND
         BNE      FRAME
         CI,T0    OPENBIT
         BAZ      FRAMED
FRAME    PUSH     LINK,ALIST
FRAMED   MTW,0    ANYDYNAMIC
         BEZ      BARE
         MOVE,T3  IX
         BAL,SUB  DYNAMICS
         MOVE,IX  T3
         IFNIL    T2,BARE
         PUSH     A1,IX
         MOVE,A1  T2
         CALL     ONLYDYNAMICS      a collection leaves the code in its place
         POP      A1,IX
         B        ENTER
BARE     LI,ALIST NIL
ENTER    BAL,SUB  SPREADOUT
         LW,T1    CACHEDALISTS,IX
         LW,IX    CACHEDCODES,IX
         BAL,LINK 0,IX
WIDEEND  CALL     RT:BOX
         B        RESTORE

* RT:CALL   A site's call of the function T3, with T2 for its count.
* LINKUP    What a link calls, until it leads to code.
         LOCAL    CACHED,JUMP,LISTING,NEXT,STACKED,CONSING,LISTED
         LOCAL    AMBIGUOUS,PLAIN,BOXING,SECOND,CODELESS
RT:CALL  IFCACHED CACHED
         BAL,SUB  REMEMBER
         B        LISTING
CACHED   LW,T1    CACHEDALISTS,IX
         LW,IX    CACHEDCODES,IX
         BDR,T0   JUMP
         B        0,IX
JUMP     CI,IX    OPENBIT
         BANZ     0,IX
         AI,T0    1
         BAL,T2   DROPFRAME
         CI,IX    TITLEDBIT
         BAZ      0,IX
         AND,LINK ADDRESSBITS
         B        0,IX

LINKUP   MOVE,IX  SUB
         LW,T3    LINKKEY-1,IX
         CI,T3    OWNLINK
         BAZ      RESOLVE           LAP's code has called
         LI,T2    2*OWNLINK-1
         AND,T2   T3
         SLS,T3   -NAMESHIFT
         LI,T0    C:CALLMODE
LISTING  PUSH     LINK,T0,T3
         MOVE,LINK SP
         AI,T2    -OWNLINK
         PUSH     A1,A2,A3
         LI,IX    3
NEXT     CW,IX    T2
         BGE      STACKED
         LW,T0    MOREARGS-3,IX
         PUSH     T0
         AI,IX    1
         B        NEXT
STACKED  MOVE,SP  LINK
         SW,SP    T2
         MOVE,A3  T2
         LI,A2    NIL
CONSING  IFNIL    A3,LISTED
         POP      A1
         CALL     RT:BOX
         NEWCELL,A2 A1,A2
         AI,A3    -1
         B        CONSING
LISTED   MOVE,A1  A2
         POP      LINK,T0,T3

* RT:APPLY  A site's call of the function T3 with the list A1.
* RT:INTERPRET  The same, for a function that is known to have no code.
RT:APPLY PUSH     LINK
         CALL     CODEFOR
         B        CODELESS
         POP      LINK
         BAL,SUB  SPREADOUT
         B        CACHED
CODELESS CI,T2    OWNLINK+MAXARGS
         BLE      BOXING
         BAL,T2   FOLDING
         B        BOXING
RT:INTERPRET PUSH LINK
BOXING   PUSH     T0
         MOVE,A2  A1
         MOVE,A1  T3
         CALL     RT:BOX
         POP      LINK,T0
         LI,T3    EV:APPLY
         B        CROSSOVER

* RT:FUNCALL  The code of FUNCALL itself, for up to four arguments. It is entered
*           as an open function is, with T2 for the count of the others.
RT:FUNCALL AI,T0  1
         MOVE,T3  A1
         MOVE,A1  A2
         MOVE,A2  A3
         LW,A3    MOREARGS
         B        RT:CALL

* RT:APPLYTWO  A site's (APPLY f x y), with f in T3. If y could be taken for an
*           a-list, the interpreter decides.
RT:APPLYTWO PUSH  LINK,T0,T3
         IFNIL    A1,SECOND
         IFATOM   A1,PLAIN
SECOND   IFNIL    A2,AMBIGUOUS
         IFATOM   A2,PLAIN
         HEAD,T0  A2
         IFLIST   T0,AMBIGUOUS
PLAIN    XW,A1    A2
         CALL     RT:PROPER
         CALL     SWAPCELL
         POP      LINK,T0,T3
         B        RT:APPLY
AMBIGUOUS XW,A1   A2
         CALL     MAKELIST
         CALL     SWAPCELL
         MOVE,A2  A1
         POP      A1
         CALL     RT:BOX
         CALL     MAKECELL
         POP      LINK,T0
         LI,T3    EV:APPLYING
         B        CROSSOVER

* FOLDING   If the function T3 is + or one of its like, applies it to the long
*           list A1, and leaves by the LINK on the stack. If not, it returns
*           through T2, and keeps A1, T0 and T3.
         LOCAL    SAVED,FIND,FOUND,NEXT,OTHER
SAVED    RES      4
FOLDING  LCI      4
         STM,T0   SAVED
         CLM,T3   ALLCELLS
         BCS,9    OTHER
         IFLIST   T3,OTHER
         XW,A1    T3
         MOVE,A3  T3
         BAL,SUB  ASKMEANING
         MOVE,A1  A3
         AND,T0   ADDRESSBITS
         LI,IX    2*(C:RT:ADD-C:RT:NUMBER)
FIND     CW,T0    ROUTINES+2*(C:RT:NUMBER-SYMBOLCOUNT),IX
         BE       FOUND
         AI,IX    1
         BIR,IX   FIND
OTHER    LCI      4
         LM,T0    SAVED
         B        *T2
FOUND    LW,T0    ROUTINES+2*(C:RT:NUMBER-SYMBOLCOUNT)+1,IX
         PUSH     T0,A1
         HEAD,A1  A1
         CALL     RT:NUMBER
NEXT     LW,A2    TOP,SP
         TAIL,A2  A2
         BNEZ     $+4
         LEAVE    2
         STW,A2   TOP,SP
         HEAD,A2  A2
         LW,IX    TOP+1,SP
         BAL,LINK 0,IX
         B        NEXT

* RT:EVAL   A site's evaluation of the form A1.
RT:EVAL  LI,A2    NIL
         LI,T3    LASTFORM

* CROSSOVER Goes from a site to the interpreter's routine T3, with A1 and A2,
*           as if from the end of a body that had those variables.
         LOCAL    NEXT,BUILD,STEP,BUILT,WHOLE,OUTSIDE,NOTHING,SCOPED,TAIL
         LOCAL    ENTER,FRAME,OUTER,HIDDEN,ALONE,SITEWORD,PAIRED
         LOCAL    DYNAMIC,DROPPED,SIGHTED
SITEWORD LI,SUB   0
CROSSOVER MOVE,T2 SP
         PUSH     LINK,T0,T3,A1,A2
         MOVE,IX  LINK
NEXT     AND,IX   ADDRESSBITS
         CI,IX    WIDEEND
         BE       OUTSIDE
         LW,T0    SITEWORD
         LI,T1    -X'8000'
         CS,T0    0,IX
         BNE      NOTHING
         EXU      1,IX
         AW,T2    SUB
         EXU      0,IX
         MOVE,IX  T2
         LW,IX    STACK,IX
         CI,SUB   @TRUE
         BE       NEXT
         MOVE,A3  SUB
         AI,T2    SPTAG
         PUSH     A3,T2
         NEWLIST
BUILD    LI,A1    NIL
         IFNIL    A3,BUILT
         LW,T2    TOP+2,SP
         BAL,SUB  VARIABLEAT
         BE       WHOLE
         IFANY    T3,PAIRED
         CALL     RT:BOX
         CALL     SWAPCELL
PAIRED   BAL,SUB  ADDITEM
STEP     TAIL,A3  A3
         B        BUILD
WHOLE    IFNIL    T3,STEP
BUILT    BAL,SUB  ENDLIST
         B        SCOPED
OUTSIDE  MOVE,IX  T2
         LW,A1    TOP,IX
         B        $+2
NOTHING  LI,A1    NIL
         LI,T0    NIL
         AI,T2    SPTAG
         PUSH     T0,T2
* The newest PROG in those frames must be in sight. If it has no a-list to be
* known by, it gets the new cell that is made for the dynamic bindings.
SCOPED   PUSH     A1
         BAL,SUB  INNERMOST
OUTER    BEZ      HIDDEN
         LI,T3    SPTAG
         AW,T3    IX
         CW,T3    TOP+1,SP
         BGE      HIDDEN
         LW,T0    TOP+1,IX
         BEZ      $+3
         BAL,SUB  OUTWARD           past a CATCH
         B        OUTER
         MTW,0    TOP+2,IX
         BEZ      SIGHTED
HIDDEN   LI,T3    0
         MTW,0    ANYDYNAMIC
         BEZ      ALONE
SIGHTED  MOVE,A3  A1
         HEAD,A2  ALIST
         IFANY    ALIST,DYNAMIC
         LW,A1    Q:DYNAMIC
         CALL     MAKELIST
         MOVE,A2  A1
DYNAMIC  MOVE,A1  A3
         CALL     SWAPCELL
         MOVE,IX  T3
         BEZ      ALONE
         STW,A1   TOP+2-SPTAG,IX
ALONE    MOVE,A3  A1
* The stack has, under the a-list, the frame's place, the variables, A2, A1,
* the routine, the mode and LINK.
         LW,A2    TOP+3,SP
         LW,A1    TOP+4,SP
         LW,T3    TOP+5,SP
         LW,LINK  TOP+7,SP
         LW,T0    TOP+6,SP
         BNEZ     TAIL
         MTW,0    TOP+2,SP
         BEZ      TAIL
         LCI      3
         LM,T0    TOP,SP
         LCI      3
         STM,T0   TOP+4,SP
         AI,SP    4
         LI,LINK  PUTBACK
         STW,LINK ANYCOPIES
         B        FRAME
TAIL     AI,SP    8
         IFNIL    T0,DROPPED
         BAL,T2   DROPFRAME
DROPPED  LW,T0    ADDRESSBITS
         AND,T0   LINK
         CI,T0    WIDEEND
         BNE      FRAME
         EOR,LINK T0                the name, if any, takes over that frame
         BEZ      ENTER
         MOVE,T0  LINK
         LI,T1    -X'20000'
         STS,T0   TOP+1,SP
         B        ENTER
FRAME    PUSH     LINK,ALIST
ENTER    MOVE,ALIST A3
         LI,LINK  BODYEND
         B        *T3

* PUTBACK   Where the interpreter returns, if it was given copies. The stack has
*           their a-list, the frame's place and the variables.
PUTBACK  MOVE,T1  A1
         MOVE,IX  SP
         CALL     COPYBACK
         MOVE,A1  T1
         LEAVE    3

* UNWINDING Comes before LEAVEFRAME, and does the work of each PUTBACK that it
*           passes.                      Collects: no
         LOCAL    NEXT,PASSED,DONE
ANYCOPIES DATA    0                 not 0 once there has been one
UNWINDING MTW,0    ANYCOPIES
         BEZ      DONE
         PUSH     A1,IX
         MOVE,T1  SP
NEXT     AI,T1    1
         MOVE,IX  T1
         CW,IX    TOP,SP
         BG       PASSED
         LW,T0    STACK,IX
         LB,T2    T0
         CI,T2    X'C0'
         BGE      NEXT              a wide value
         AND,T0   ADDRESSBITS
         CI,T0    PUTBACK
         BNE      NEXT
         CALL     COPYBACK
         B        NEXT
PASSED   POP      A1,IX
DONE     AI,IX    SPTAG
         B        LEAVEFRAME+1

* COPYBACK  Sets the variables from their copies. IX is as SP is at PUTBACK.
* Keeps:    T1                           Collects: no
         LOCAL    PAIRS,NEXT,NAMED,PASSED
PAIRS    RES      1
COPYBACK LW,T0    TOP,IX
         STW,T0   PAIRS
         LW,T2    TOP+1,IX
         LW,A3    TOP+2,IX
NEXT     BAL,SUB  VARIABLEAT
         BNE      NAMED
         IFANY    T3,0,LINK
         B        PASSED
NAMED    LW,A1    PAIRS
         TAIL,T0  A1
         STW,T0   PAIRS
         IFANY    T3,PASSED
         HEAD,T0  A1
         TAIL,T0  T0
         STW,T0   0,IX
PASSED   TAIL,A3  A3
         BNEZ     NEXT
         RETURN

* VARIABLEAT  Takes apart the first variable in the list A3, of the frame that
*           ends at T2. Through SUB.
* Out:      A2 its name, and the condition code, equal if that is 0; IX its
*           address, A1 what is there, T3 not NIL if it is paired
* Changes:  T0                           Collects: no
VARIABLEAT HEAD,T3 A3
         HEAD,A2  T3
         TAIL,T3  T3
         HEAD,T0  T3
         TAIL,T3  T3
         HEAD,T3  T3
         LI,IX    TOP+ZERO-SPTAG
         AW,IX    T2
         SW,IX    T0
         LW,A1    0,IX
         CI,A2    ZERO
         B        *SUB

* DROPFRAME Gives up the frame of the site at LINK, for a tail call in the
*           mode T0. Through T2.
* Changes:  T0, LINK, SUB                Collects: no
DROPFRAME EXU     1,LINK
         AW,SP    SUB
         LW,LINK  STACK,SP
         MOVE,SUB T2
         CI,T0    C:TRUTHMODE
         BNE      *SUB              or on into RT:TRUTHLINK

* RT:TRUTHLINK  Before a tail call in AND or OR: makes its value pass TRUTHEND,
*           unless it will anyway. Through SUB.
* Changes:  T0, LINK                     Collects: no
RT:TRUTHLINK LW,T0 ADDRESSBITS
         AND,T0   LINK
         CI,T0    WIDEEND
         BNE      $+3
         LW,T0    ADDRESSBITS
         AND,T0   TOP+1,SP
         CI,T0    TRUTHEND
         BE       *SUB
         PUSH     LINK
         LI,LINK  TRUTHEND
         B        *SUB
         END
