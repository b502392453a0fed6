* Conditional assembly, scopes and passes.
I        DO       3
         DATA     I                 => 00000001 00000002 00000003
         ELSE
         DATA     99
         FIN
I        DO       -1
         DATA     99
         ELSE
         DATA     I                 => 00000000
         FIN
TWICE    DO1      2
         DATA     TWICE             => 00000004 00000004
         DO1      0
         DATA     99
N        SET      1
         WHILE    N<5
         DATA     N                 => 00000001 00000002 00000004
N        SET      N*2
         FIN
         GOTO,2   ONE,TWO
ONE      DATA     99
TWO      GOTO,0   ONE
I        DO       9
         GOTO,I=3 OUT
         FIN
OUT      DATA     I                 => 00000003
I        DO       2
         GOTO,I=2 OTHER
         DATA     1                 => 00000001
         ELSE
OTHER    DATA     2                 => 00000002
         FIN
X        EQU      1
         LOCAL    X
         LOCAL    Y
         DATA     X,Y               => 00000002 00000003
X        EQU      2
Y        EQU      3
         LOCAL
         OPEN     X
X        EQU      4
         DATA     X                 => 00000004
         CLOSE    X
         DATA     X                 => 00000001
* However many passes these take, a source sees two.
PASS     SET      S:UFV(PASS)+1
         DATA     PASS,FAR          => 00000002 00000017
FAR      EQU      FARTHER+1
FARTHER  EQU      FARTHEST+1
         RES      SIZE
FARTHEST DATA     TCOR(S:IFR(SIZE),S:FR) => 00000001
SIZE     EQU      3
         END
