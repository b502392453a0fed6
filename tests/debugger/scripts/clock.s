* For the bare machine: reads a line, types it back, waits for three
* ticks of a clock, and takes a trap.
         SYSTEM   SIG7P
         ASECT
         ORG      X'40'
         XPSD,0   TRAPPSD
         ORG      X'54'
         MTW,1    TICKS             counter 3
         ORG      X'200'
START    LI,0     DA(READ)
         SIO,0    1
POLL     TIO,0    1
         BCS,12   POLL
         LI,0     DA(WRITE)
         SIO,0    1
         TIO,0    1
         BCS,12   $-1
         LI,1     X'2000'
         WD,1     X'1200'           arm and enable the count pulse
TICKING  LW,2     TICKS
         CI,2     3
         BL       TICKING
         WD,1     X'1100'           disarm it
BAD      DATA     0
DONE     WAIT

HANDLER  MTW,1    TRAPPSD           go on after the instruction
         LPSD,0   TRAPPSD

         BOUND    8
TRAPPSD  DATA     0,0,HANDLER,0
READ     GEN,8,24 X'86',BA(LINE)
         GEN,8,24 2,8
WRITE    GEN,8,24 5,BA(LINE)
         GEN,8,24 0,2
LINE     DATA     0,0
TICKS    DATA     0
         END      START
