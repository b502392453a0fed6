* Lists.  One that is named is spliced into the list around it.
A        SET      1,2,(3,4)
         DATA     NUM(A),A(3,2),A(9) => 00000003 00000004 00000000
B        SET      A,5
C        SET      (A),5
         DATA     NUM(B),NUM(C),C(1,2) => 00000004 00000002 00000002
D        SET      (6,7)
E        SET      ((8))
         DATA     NUM(D),NUM(D(1)),E => 00000001 00000002 00000008
         DATA     E(1,1),NUM(E),NUM(E(2)) => 00000008 00000001 00000000
A(5)     SET      9
A(1,2)   SET      10
         DATA,1   A,0               => 010A0203 04000900
         DATA     B(1)              => 00000001
PATH     SET      3,1
         DATA     A(PATH)           => 00000003
X,Y      SET      7
         DATA     X+Y               => 0000000E
WORD     SET      S:UT('CAR')
         DATA     NUM(WORD),WORD(2) => 00000003 000000C1
         TEXT     S:PT(WORD(3),WORD(1),'!') => D9C35A40
         DATA     S:NUMC('AB',WORD) => 00000005
         END
