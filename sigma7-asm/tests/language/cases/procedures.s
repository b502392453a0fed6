* Command and function procedures.
LOAD     CNAME    X'32'
STORE    CNAME    X'35'
         PROC
LF       GEN,1,7,4,3,17 AFA(1),NAME,CF(2),AF(2),AF(1)
         PEND
A        LOAD,1   *A,2              => B2140000
         STORE,3  7                 => 35300007
FETCH    CNAME
         PROC
LF       LW,CF(2) AF
         PEND
B        FETCH,4  *B,5              => B24A0002
SKIP     CNAME
         PROC
         LOCAL    PAST
         B        PAST
         DO1      AF
         NOP
PAST     RES      0
         PEND
         SKIP     1                 => 68000005 02000000
         SKIP     0                 => 68000006
FACT     FNAME
         PROC
         LOCAL    R
R        SET      1
         DO1      AF>1
R        SET      AF*FACT(AF-1)
         PEND     R
         DATA     FACT(10)          => 00375F00
* Arguments are not evaluated until they are used.
BUMP     CNAME
         PROC
AF(1)    SET      AF(1)+SCOR(AF(2),ONCE,TWICE)
         PEND
N        SET      5
         BUMP     N,TWICE
         DATA     N                 => 00000007
SHAPE    CNAME
         PROC
         DATA,1   NUM(AF),NUM(AF(2)),AF(2,2),NUM(CF)
         PEND
         SHAPE,1  1,(2,3),4         => 03020302
         SHAPE                      => 00000001
RELAY    CNAME
         PROC
         SHAPE    AF(1),9
         SHAPE    9,(AF(1))
         PEND
         RELAY    (1,2)             => 03010001 02020201
MAKER    CNAME
         PROC
LF       CNAME    AF
         PROC
         DATA     NAME*AF
         PEND
         PEND
TRIPLE   MAKER    3
         TRIPLE   5                 => 0000000F
TYPE     FNAME
         PROC
         PEND     TCOR(AF,S:INT,S:C,S:FS,S:RAD,S:EXT,S:LIST,S:SUM,S:UND)
         REF      FAR
         DATA,1   TYPE(1),TYPE('A'),TYPE(FS'1'),TYPE(A) => 01020304
         DATA,1   TYPE(FAR),TYPE(1,2),TYPE(A+B),TYPE(NONE) => 05060708
KEYS     CNAME
         PROC
         DATA     S:KEYS(CF(2),*BUF,SIZE,30,(ON,OFF),FAST)
         PEND
         KEYS,0   FAST,(BUF,1),OFF  => 00000003 80000001 00000002
         KEYS,3   X,(BUF,1),ON      => 00000002 80000002 00000002 00000004
         END
