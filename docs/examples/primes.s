* The primes below 1000, by the sieve of Eratosthenes, twelve to a line.
         SYSTEM   SIG7
         SYSTEM   BPM
         REF      M:LO
LIMIT    EQU      1000
WIDTH    EQU      5                 columns for each prime
PERLINE  EQU      12
*
N        EQU      1                 the candidate
MULTIPLE EQU      2
USED     EQU      3                 columns of LINE that are filled
COLUMN   EQU      4
DIGIT    EQU      6                 DW leaves its remainder here,
REST     EQU      7                 and its quotient here
LINK     EQU      15
*
START    LI,N     2
         LI,USED  0
TRY      MTB,0    STRUCK,N
         BNEZ     NEXT              a smaller prime divides it
         BAL,LINK SHOW
         LW,MULTIPLE N
         LI,DIGIT 1
STRIKE   STB,DIGIT STRUCK,MULTIPLE
         AW,MULTIPLE N
         CI,MULTIPLE LIMIT
         BL       STRIKE
NEXT     AI,N     1
         CI,N     LIMIT
         BL       TRY
         BAL,LINK FLUSH
         M:EXIT
*
* SHOW      Add N to the line, and print the line if that fills it.
* Changes:  USED, COLUMN, DIGIT, REST
SHOW     AI,USED  WIDTH
         LW,COLUMN USED
         LW,REST  N
DIVIDE   LI,DIGIT 0
         DW,DIGIT =10
         AI,DIGIT '0'
         AI,COLUMN -1
         STB,DIGIT LINE,COLUMN
         CI,REST  0
         BNE      DIVIDE
         CI,USED  WIDTH*PERLINE
         BL       *LINK             else fall into FLUSH
*
* FLUSH     Print the line and start another.  Numbers only grow, so the
*           old digits need no clearing.
* Changes:  USED
FLUSH    M:WRITE  M:LO,(BUF,LINE),(SIZE,*USED),WAIT
         LI,USED  0
         B        *LINK
*
LINE     DO1      (WIDTH*PERLINE)//4
         TEXT     '    '
STRUCK   DO1      LIMIT//4          a byte for each number
         DATA     0
         END      START
