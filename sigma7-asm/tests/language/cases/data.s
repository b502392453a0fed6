* Data, alignment, resolution and literals.
START    DATA,1   1,2,3,4,5         => 01020304
ODD      DATA,1   6                 => 05060000
WORD     LI,1     BA(ODD)           => 22100005
         DATA     WORD,HA(WORD),DA(WORD) => 00000002 00000004 00000001
BYTE     EQU      BA($)+1
         DATA     BYTE,WA(BYTE+3),BA(7) => 00000019 00000007 00000007
         DATA     $,$               => 00000009 0000000A
         GEN,1,15,16 1,-1,START+2   => FFFF0002
         GEN,8,0,8,16 (1,9),2       => 01020000
         GEN      5                 => 00000005
         GEN,64,32 1,2              => 00000000 00000001 00000002
PAIR     COM,1,15,16 AFA(1),CF(2),AF(1)
NAMED    PAIR,3   *NAMED            => 80030011
         TEXT     'ABC','DE'        => C1C2C3C4 C5404040
         TEXTC    'ABC'             => 03C1C2C3
         BOUND    8                 => 00000000
GAP      RES,2    4
         DATA     $-GAP,ABSVAL(GAP) => 00000002 00000016
         LW,1     =5                => 32100020
         LW,1     *L(2+3)           => B2100020
         LI,1     BA(L(START+1))    => 22100084
         LW,1     =-1               => 32100022
         LW,1     =X'FFFFFFFF'      => 32100022
         DATA     AFTER             => 00000023
AFTER    END                        => 00000005 00000001 FFFFFFFF
