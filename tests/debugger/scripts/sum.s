* Adds up a table, by a subroutine, and says so.
         SYSTEM   SIG7
         SYSTEM   BPM
START    LI,1     4
LOOP     LW,2     TABLE-1,1         the next number, from the end
         BAL,15   ADD
         BDR,1    LOOP
         M:PRINT  (MESS,TEXT)
DONE     M:EXIT

* ADD       Adds R2 to SUM.
ADD      AWM,2    SUM
         B        *15

SUM      DATA     0
TABLE    DATA     1,20,300,4000
TEXT     TEXTC    'DEADBEEF IS NOT A VALUE'
         END      START
