         SYSTEM   SIG7FDP
HERE     LW,3     *HERE+5,2         => B2340005
         LI,1     -1                => 221FFFFF
         MTW,-1   X'1FFFF'          => 33F1FFFF
         LW,13    -1,1              => 32D3FFFF
         LB,1     BA(HERE)+9        => 72100002
         LI,2     BA(HERE+3)        => 2220000C
         MBS,4    HERE+1            => 61400004
         BNEZ     *15               => E930000F
         BOL      HERE              => 69900000
         EXU      HERE,7            => 670E0000
         SLS,1    -1                => 2510007F
         SAD,2    3,1               => 25220503
         SFL,2    -14               => 24200172
         SCS,1    *HERE             => A5100000
         LCI      5                 => 02200050
         LFI      6                 => 02100006
         LCFI     5,6               => 02300056
         LC       *1                => F0200001
         LCF      1,2               => 70340001
         STCF     1                 => 74000001
         PZE      *0                => 80000000
         WAIT                       => 2E000000
         LMAP,2                     => 6F280000
         MMC,2    1                 => 6F220000
         SIO,0    (1,5)             => 4C000105
         TIO,0    (1,2,3)           => 4D0001A3
         RIO,3    X'1F'             => 4F305F00
         DL,4     HERE              => 7E400000
PLACE    SET      *HERE+1,3
         LW,1     PLACE             => B2160001
LOAD     S:SIN,0  X'32'
JUMP     S:SIN,1  X'683'
ADD      S:SIN,2  X'20'
         LOAD,1   *2,3              => B2160002
         JUMP     4                 => 68300004
         ADD,5    -6                => 205FFFFA
         DATA     S:IVAL            => 0000000F
         END
