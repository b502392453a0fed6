* Fields, continuation, case and tabs.
A,B      DATA     B+1               => 00000001
LONGNAME ;                          => 00000002 00000003
* A comment may come between.
         DATA     2,;               this is comment
                  3
         DATA     LONG;             => 00000001
                  NAME
NEXT;                               => 00000004
         DATA     NEXT
lower	lw,1	*Lower,2 => B2140005
	text	'aB;c'	 => 81C25E83
9LIVES   DATA     9LIVES            => 00000007
* Commands and labels do not clash.
DATA     B        DATA              => 68000008
L        LW,1     L                 => 32100009
         NOP                        => 02000000
EMPTY    SET                        5
         DATA     EMPTY             => 00000000
BARE
         DATA     BARE              => 0000000C
         END
This is not read.
