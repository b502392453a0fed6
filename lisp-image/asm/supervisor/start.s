* Starting: lays out memory, builds the first atoms, prints the heading.
* This code runs once, and storage may then take its place.

OBLIST   EQU      NEXTATOM          the spine of the object list
NUMBERLIST EQU    OBLIST+LISTS-1
PERMANENT EQU     OBLIST+LISTS
PAGEWORDS EQU     512
MEMORY   VARIABLE 0                 words in the machine
AREA     VARIABLE 0                 the program area, and its end
AREAEND  VARIABLE 0

         SECTION  ONCE
* LAYOUT (base,cells),(full words' address,their number),stack's end,
*        (number index,its length),(name index,its length),(area,its end)
LAYOUT   CNAME
         PROC
LF       DATA     AF(1,1),AF(1,2),AF(2,1)-AF(1,1)
         DATA     AF(2,1)+AF(2,2)-AF(1,1),AF(3)-STACK-1
         DATA     AF(4,1),AF(4,2)-1,AF(5,1),AF(5,2)-1,AF(6,1),AF(6,2)
         PEND
SETTINGS DATA     BASE,CELLLIMIT,CELLEND,FULLEND,STACKSIZE,NUMBERINDEX
         DATA     NUMBERMASK,NAMEINDEX,NAMEMASK,AREA,AREAEND
SETTINGCOUNT EQU  ABSVAL($)-ABSVAL(SETTINGS)
LARGE    LAYOUT   (LARGEBASE,LARGECELLS),(X'1E000',8191),AREA0,;
                  (LIMIT(LIBRARY),16384),(LOWEST,1024),;
                  (AREA0,LARGEBASE)
SMALL    LAYOUT   (LOWEST,23552),(EXTRAS0,KINDS-EXTRAS0),ROOF,;
                  (LIFT+X'CC00',4096),(LIFT+X'D400',256),(0,0)
* At a prompt in 64K, storage starts above the number index, at the first
* place that puts the cell ATOMHEAD on a spare word. Only eval keeps the
* library below that index.
PROMPTLAYOUT CNAME
         PROC
         LOCAL    I,LEAST,FIRST,CELLS
LEAST    EQU      AF(1)+2048/2
FIRST    SET      0
I        DO       NUM(SPAREWORDS)
         DO1      FIRST<LEAST
FIRST    SET      SPAREWORDS(I)-ATOMHEAD
         FIN
         ERROR,3,FIRST<LEAST 'no room for the library in 64K'
CELLS    EQU      COMPILER0-FIRST
LF       LAYOUT   (FIRST,CELLS),(CROWDEDFULLS,ANNEX0-CROWDEDFULLS),;
                  ROOF,(AF(1),2048),(LOWEST,1024),;
                  (KINDS+CELLS/4+8,CROWDEDFULLS)
         PEND
CROWDED  PROMPTLAYOUT LIBRARY0
STOCKED  PROMPTLAYOUT PLACE(LIBRARY)

         LOCAL    CHOSEN,SETTING,INVALID
INVALID  STRING   'INVALID OPTION'
START    M:TRAP   TRAPPED,(TRAP,NAO,UI,FP),(IGNORE,BOTH)
         CALL     READOPTIONS
         M:GP     X'20000'/PAGEWORDS
         MOVE,T3  T0
         MI,T3    PAGEWORDS
         AW,T3    T1
         STW,T3   MEMORY
         LI,A1    LARGE
         CI,T3    X'20000'
         BGE      CHOSEN
         UPTOROOF
         LI,A1    SMALL
         LW,T0    FIRSTPHASE
         CI,T0    TRANSLATE
         BE       CHOSEN
         LI,A1    CROWDED
         CI,T0    STARTEVAL
         BNE      $+2
         LI,A1    STOCKED
         LI,T0    PINCHED
         STW,T0   SCARCE
         LI,T0    OVERGROW
         STW,T0   SHORTAGE
CHOSEN   LI,IX    SETTINGCOUNT-1
SETTING  LW,T0    *A1,IX
         LW,T1    SETTINGS,IX
         STW,T0   *T1
         AI,IX    -1
         BGEZ     SETTING
         CALL     CLEARREGISTERS
         CALL     TAKESTAGE
         CALL     LAYSTORAGE
         LW,T0    AUTOMATIC
         OR,T0    LAPWANTED
         BEZ      $+2
         BAL,SUB  KEEPCOMPILER
         CALL     MAKESMALLS
         CALL     MAKEATOMS
         LW,IX    NUMBERINDEX       in 128K, the atoms' tables lay there
         LW,T1    NUMBERMASK
         SLS,T1   -1
         BAL,SUB  CLEAR
         LW,T0    FIRSTPHASE        a dialect has more atoms to make
         CI,T0    TRANSLATE
         BNE      $+2
         CALL     RATIONCELLS
         CALL     PUTHEADING
         LI,T0    INVALID
         MTW,0    BADOPTION
         BEZ      $+2
         CALL     REPORT
         LW,T0    STRESSING
         STW,T0   STRESSED
         BEZ      *FIRSTPHASE
         LI,FREE  NIL
         B        *FIRSTPHASE

* LAYSTORAGE  Clears the tables, and makes the permanent cells: atoms
*           without properties, and the empty object list.
         LOCAL    HEADER,SPINE
LAYSTORAGE LI,IX  KINDS
         LI,T1    EVALS-KINDS-1
         LW,T0    FIRSTPHASE
         CI,T0    TRANSLATE
         BE       $+2
         LI,T1    ANNEX0-KINDS-1
         BAL,SUB  CLEAR
         LI,IX    ATOMHEAD
         LI,T0    K:ATOMHEAD
         STB,T0   KINDS,IX
         LW,IX    NAMEINDEX
         LW,T1    NAMEMASK
         SLS,T1   -1
         BAL,SUB  CLEAR
         LW,T0    CELLEND
         STW,T0   FULLFRONT
         LW,T0    =ATOMHEAD**16
         LI,IX    ATOMHEAD          so that CAR of an atom is an atom
         STW,T0   *BASE,IX
         STW,T0   *BASE
         LI,IX    OBLIST-1
HEADER   STW,T0   *BASE,IX
         BDR,IX   HEADER
         LI,IX    NUMBERLIST
         LI,T0    NIL
SPINE    STW,T0   *BASE,IX
         MOVE,T0  IX
         AI,IX    -1
         CI,IX    OBLIST
         BGE      SPINE
         RETURN

* MAKESMALLS  Makes the small integers.
         LOCAL    NEXT
MAKESMALLS LI,A1  LARGEST
         LI,T2    FIXED
NEXT     MOVE,T1  A1
         AI,T1    -ZERO
         BAL,SUB  NEWFULL
         MOVE,T0  IX
         NEWCELL  T2,T0
         AI,IX    NUMFLAG
         SETTAIL,IX A1
         NEWCELL,A2 A1,A2
         AI,A1    -1
         CI,A1    SMALLEST
         BGE      NEXT
         LI,IX    NUMBERLIST
         SETHEAD,A2 IX
         RETURN

* ROWNAME   Puts the counted text at ROW in TOKEN, and moves ROW past it.
         LOCAL    NEXT
ROW      DATA     0
ROWNAME  LB,IX    *ROW
         STW,IX   TOKENSIZE
NEXT     LB,T0    *ROW,IX
         AI,IX    -1
         STB,T0   TOKEN,IX
         BGZ      NEXT
         LW,T0    TOKENSIZE
         SLS,T0   -2
         AI,T0    1
         AWM,T0   ROW
         RETURN

* MAKEATOMS Makes NIL and all that declare.s has listed.
         LOCAL    NAME,NAMEDROW,DEFINITION,GIVE,CONSTANT,NILROW
         LOCAL    LISTED
NILROW   DATA     NIL
         TEXTC    'NIL'
MAKEATOMS PUSH    LINK
         LI,T0    NILROW
         STW,T0   ROW
         CALL     NAMEDROW
         LI,T0    NAMED0
         STW,T0   ROW
NAME     CALL     NAMEDROW
         LW,T0    ROW
         CI,T0    NAMEDEND
         BL       NAME
         LI,T0    -1
         STW,T0   NEWHEADER
         LI,T0    DEFINED0
         STW,T0   ROW
DEFINITION LW,IX  ROW
         LW,T0    0,IX
         PUSH     T0                the indicator
         LW,T1    1,IX
         MTW,2    ROW
         CI,T0    @APVAL
         BE       CONSTANT
         BAL,SUB  NEWFULL
         MOVE,A3  IX
         CALL     ROWNAME
         LW,T0    TOP,SP
         CI,T0    @EXPR
         BNE      GIVE
         CALL     WRAP
         B        GIVE
CONSTANT MOVE,A1  T1
         BEZ      LISTED
         CI,A1    SMALLEST
         BGE      LISTED
         CALL     CHARACTER
LISTED   CALL     MAKELIST
         MOVE,A3  A1
         CALL     ROWNAME
GIVE     CALL     FINDATOM
         POP      A2
         CALL     PREPEND
         LW,T0    ROW
         CI,T0    DEFINEDEND
         BL       DEFINITION
         LEAVE    0
NAMEDROW PUSH     LINK
         LW,T0    *ROW
         STW,T0   NEWHEADER
         MTW,1    ROW
         CALL     ROWNAME
         POP      LINK
         B        FINDATOM

* WRAP      Makes the linkage A3 an EXPR: (LAMBDA (ARGUMENT)
*           (f ARGUMENT)), where f is a second atom of the name in TOKEN.
WRAP     PUSH     LINK
         CALL     NEWATOM
         LI,A2    @SUBR
         CALL     PREPEND
         MOVE,A2  A1
         LI,A1    @ARGUMENT
         CALL     MAKELIST
         MOVE,A3  A1
         NEWCELL,A1 A2,A3
         CALL     MAKELIST
         NEWCELL,A1 A3,A1
         LI,T0    @LAMBDA
         NEWCELL,A3 T0,A1
         LEAVE    0

* PUTHEADING  Prints what the system is, and its sizes.
* SIZE 'text'              prints a line for the size T3
SIZE     CNAME
         PROC
LF       SAY      '* '
         MOVE,T1  T3
         CALL     PUTDECIMAL
         SAY      AF
         BAL,SUB  ENDLINE
         PEND
PUTHEADING PUSH   LINK
         CALL     EJECT
         SAY      '* LISP 1.5  VERSION ',VERSION
         BAL,SUB  ENDLINE
         LW,T3    MEMORY
         AI,T3    -LOWEST
         SIZE     ' WORDS OF MEMORY AVAILABLE'
         LW,T3    CELLLIMIT
         SIZE     ' WORDS OF FREE STORAGE'
         LW,T3    FULLEND
         SW,T3    CELLEND
         SIZE     ' WORDS OF FULL-WORD STORAGE'
         LW,T3    STACKSIZE
         SIZE     ' WORDS OF PUSH-DOWN STACK'
         BAL,SUB  ENDLINE
         LEAVE    0
         SECTION  CODE
         END
