* The towers of Hanoi: recursion on a push-down stack, with procedures
* that hide the linkage.
         SYSTEM   SIG7
         SYSTEM   BPM
DISCS    EQU      4
*
INDEX    EQU      1
SCRATCH  EQU      2
DISC     EQU      8                 these five are saved together
FROM     EQU      9
TO       EQU      10
SPARE    EQU      11
LINK     EQU      12
FRAME    EQU      LINK-DISC+1
*
* SAVE pushes the five registers, and RESTORE pulls them.
SAVE     CNAME    X'0B'             PSM
RESTORE  CNAME    X'0A'             PLM
         PROC
LF       LCI      FRAME
         GEN,8,4,20 NAME,DISC,STACK
         PEND
*
* SMALLER a,b   Move all but the largest disc, with pegs a and b swapped.
SMALLER  CNAME
         PROC
LF       SAVE
         AI,DISC  -1
         XW,AF(1) AF(2)
         BAL,LINK TOWER
         RESTORE
         PEND
*
* FILL,register place   Put a character in the report.  Changes INDEX.
FILL     CNAME
         PROC
LF       LI,INDEX BA(AF)
         STB,CF(2) 0,INDEX
         PEND
*
START    LI,DISC  DISCS
         LI,FROM  'A'
         LI,SPARE 'B'
         LI,TO    'C'
         BAL,LINK TOWER
         M:EXIT
*
* TOWER     Move DISC discs from peg FROM to peg TO.
* Changes:  INDEX, SCRATCH
TOWER    CI,DISC  0
         BE       *LINK
         SMALLER  TO,SPARE
         LI,SCRATCH '0'
         AW,SCRATCH DISC
         FILL,SCRATCH BA(REPORT)+11
         FILL,FROM BA(REPORT)+18
         FILL,TO  BA(REPORT)+23
         M:PRINT  (MESS,REPORT)
         SMALLER  FROM,SPARE
         B        *LINK
*
REPORT   TEXTC    'MOVE DISC ? FROM ? TO ?'
         BOUND    8
STACK    DATA     SPACE-1           the top of the stack,
         GEN,16,16 FRAME*DISCS,0    the words free, and the words used
SPACE    RES      FRAME*DISCS
         END      START
