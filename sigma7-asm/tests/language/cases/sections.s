* Sections are laid out in order, each on a doubleword.
FIRST    DATA     SECOND,SHARED,PAGED => 00000006 00000008 00000200
SECOND   CSECT    1
         DATA     $                 => 00000006
SHARED   DSECT
         DATA     SECOND-FIRST      => 00000006
PAGED    PSECT
         DATA     CS(FIRST)=CS(SECOND) => 00000000
         USECT    FIRST
         DATA     $,BA(SECOND-FIRST+FIRST) => 00000003 00000018
         ASECT
         ORG      X'1000'
LOW      DATA     LOW**4            => 00010000
         LOC      X'40'
         DATA     $,$$              => 00000040 00001002
         ORG,1    X'8000'
BYTES    DATA     BYTES+1,WA(BYTES) => 00008001 00002000
         END
