* The loader: the way from the interpreter to the compiler.
*
* The compiler and LAP are written in LISP (the folder lisp), and the
* build has the compiler compile them into the image. That
* code names no list and no atom that is not permanent. So it needs no
* free storage until it is called, and loading it is a few stores.
*
* Only the first part of this file is in every job's memory.

* The reader calls KEEPCOMPILER when it meets one of the first three.
@COMPILE ATOM     'COMPILE'
@LAPCODE ATOM     'LAPCODE'
@LAP     ATOM     'LAP'
         SECTION  TEXTS
         BOUND    8
COMPILERNAMES DATA @COMPILE,@LAP
         SECTION  CODE
@SPECIAL ATOM     'SPECIAL'
@COMMON  ATOM     'COMMON'
@SYM     ATOM     'SYM'

AUTOMATIC VARIABLE 0                the option COMPILE
LOADED   VARIABLE 0
LINKED   VARIABLE 0                 1 if FORGET has work in links.s
CATCHER  VARIABLE 0                 if not 0, where an error goes

* The functions, in the order of ENTRIES in bootstrap.lisp.
* Collects: yes
         LOCAL    FIRST,ASKED
FIRST    SUBR     'COMPILE',1
         BAL,SUB  ASKED
         SUBR     'LAPCODE',1
         BAL,SUB  ASKED
         SUBR     'LAP',ANYCOUNT
         BAL,SUB  ASKED
         SUBR     'OPDEFINE',1
         BAL,SUB  ASKED
         SUBR     'SPECIAL',1
         BAL,SUB  ASKED
         SUBR     'UNSPECIAL',1
         BAL,SUB  ASKED
         SUBR     'COMMON',1
         BAL,SUB  ASKED
         SUBR     'UNCOMMON',1
         BAL,SUB  ASKED
READLAP  BAL,SUB  ASKED             see manual.s
PUNCHLAP BAL,SUB  ASKED
ASKED    MOVE,IX  SUB
         BAL,SUB  KEEPCOMPILER
         LW,T0    AREA
         CW,T0    AREAEND
         BL       ENTERCOMPILER
         FAIL     'COMPILER OVERWRITTEN - USE THE OPTION LAP'
FIRSTENTRY EQU    ABSVAL(FIRST)+1   what SUB is for the first

* KEEPCOMPILER  In 64K, ends free storage below the compiler, if it has
*           not yet grown so far. The bytes of KINDS for the cells given
*           up become the program area. Through SUB.
* Changes:  T0                      Collects: no
SMALLAREA EQU     KINDS+1+(COMPILER0-LOWEST)/4
SMALLAREAEND EQU  LOWEST+ATOMHEAD
KEEPCOMPILER MTW,0 AREA
         BNEZ     *SUB
         LI,T0    COMPILER0-LOWEST
         CW,T0    FRONTIER
         BL       *SUB
         CW,T0    CELLLIMIT
         BG       $+2
         STW,T0   CELLLIMIT
         LI,T0    SMALLAREAEND
         STW,T0   AREAEND
         LI,T0    SMALLAREA
         STW,T0   AREA
         B        *SUB

* OVERGROW  At a prompt in 64K the compiler is kept until storage runs
*           short. REFILL then comes here, once, and unless the compiler
*           is wanted, storage takes its place and the program area's.
* Changes:  T0                           Collects: no
PINCHED  EQU      512               so few cells left are a shortage
CROWDEDFULLS EQU  ANNEX0-1536
MOSTKINDS EQU     (CROWDEDFULLS-KINDS-1)*4
         SECTION  EXTRAS
OVERGROW LI,T0    FEWCELLS
         STW,T0   SCARCE
         LI,T0    STORAGEFULL
         STW,T0   SHORTAGE
         LW,T0    LOADED
         OR,T0    AUTOMATIC
         OR,T0    LAPWANTED
         BNEZ     REFILLED
         LW,T0    AREAEND
         STW,T0   AREA
         LI,T0    EXTRAS0
         SW,T0    BASE
         CI,T0    MOSTKINDS
         BLE      $+2
         LI,T0    MOSTKINDS
         STW,T0   CELLLIMIT
         B        TAKECELLS

         SECTION  COMPILER

* REFUSE 'message'                  FAIL, with its text beside it
REFUSE   CNAME
         PROC
LF       LI,T0    $+2
         B        FAILURE
         TEXTC    AF
         PEND

* P:name PRIMITIVE count            a SUBR that only the compiler has;
*                                   the code follows
* The build gives each P:name to the bootstrap deck as the SUBR `name`,
* and each C:name as the constant `:name`.
PRIMITIVE CNAME
         PROC
LF       EQU      (AF(1)**24)+ABSVAL($)
         PEND

         SYSTEM   RUNTIME

* From here to ENTRIES, the interrupt key is ignored; see mishaps.s.

* ENTERCOMPILER  Goes to the function whose entry above set IX. What
*           the option COMPILE has made gives way to what is asked for.
ENTERCOMPILER AI,IX ENTRIES+1-FIRSTENTRY
         PUSH     LINK,IX
         BAL,SUB  LOADCOMPILER
         BAL,SUB  FORGET
         CALL     DISCARD
         POP      LINK,IX
         B        0,IX

* LOADCOMPILER  Opens the program area, the first time. Through SUB.
* Changes:  T0                      Collects: no
LOADCOMPILER MTW,0 LOADED
         BNEZ     *SUB
         MTW,1    LOADED
         LW,T0    AREA
         STW,T0   AREATOP
         STW,T0   AREAFLOOR
         STW,T0   HERE
         LW,T0    AREAEND
         STW,T0   FIRSTLINK
         B        *SUB

* The roots that only a job that compiles has. The compiler's variables
* are the GLOBALS; the first LASTING of them outlive a compilation.
GLOBALCOUNT EQU   20
LASTING  EQU      4
C:GLOBALCOUNT EQU GLOBALCOUNT
COMPILERROOTS RES 0
LITERALS DATA     NIL               all that code in the area points to
KEPTLITERALS DATA NIL               the same, up to AREAFLOOR
WATCHLIST DATA    NIL               see watch.s
GLOBALS  RES      0
         DO1      GLOBALCOUNT
         DATA     NIL
COMPILERROOTEND RES 0

* MARKCOMPILER  Marks from those roots, and the names in the links.
* Keeps:    FREE                    Collects: no
         LOCAL    BACK,ROOT,NEXT
BACK     DATA     0
MARKCOMPILER STW,LINK BACK
         LI,LINK  ABSVAL(COMPILERROOTEND)-ABSVAL(COMPILERROOTS)
ROOT     LW,IX    COMPILERROOTS-1,LINK
         BAL,SUB  MARKANY
         BDR,LINK ROOT
         LW,LINK  FIRSTLINK
NEXT     CW,LINK  AREAEND
         BGE      *BACK
         LW,IX    LINKKEY,LINK
         SLS,IX   -NAMESHIFT
         BAL,SUB  MARK
         AI,LINK  LINKSIZE
         B        NEXT

* CLEARGLOBALS  Sets all but the first IX to NIL. Through SUB.
* Changes:  IX, T0                  Collects: no
         LOCAL    NEXT
CLEARGLOBALS LI,T0 NIL
NEXT     STW,T0   GLOBALS,IX
         AI,IX    1
         CI,IX    GLOBALCOUNT
         BL       NEXT
         B        *SUB

         SYSTEM   LINKS
         SYSTEM   AREA
         SYSTEM   WATCH
         SYSTEM   AUTOMATIC
         SYSTEM   SYMBOLS

         SECTION  ONCE
* (STARTIMAGE)  For the build: code now goes where the compiler belongs.
P:STARTIMAGE PRIMITIVE 0
         LI,T0    ENTRIES
         STW,T0   HERE
         LI,T0    COMPILEREND
         STW,T0   FIRSTLINK
         B        FALSE
         SECTION  COMPILER

* The compiled compiler starts with a branch to each of its entries:
* the one for automatic.s, and then those above.
ENTRIES  RES      0
COMPILEREND EQU   EXTRAS0
         SECTION  CODE
         END
