* The smallest program that prints.
         SYSTEM   SIG7
         SYSTEM   BPM
START    M:PRINT  (MESS,GREETING)
         M:EXIT
GREETING TEXTC    'HELLO FROM THE SIGMA 7'
         END      START
