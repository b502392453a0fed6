* Pages, time, traps, snapshots and flags. Each M:SNAP shows the registers.
         SYSTEM   SIG7FD
         SYSTEM   BPM
         REF      M:LO,M:SI
START    M:GP     3
         M:SNAP   'GP'
         M:GCP    2
         M:GL
         M:SNAP   'GL'
         M:GVP    X'8000'
         M:GP     500
         M:SNAP   'SHORT'
         M:FVP    X'8000'
         M:FVP    X'8000'
         M:SNAP   'FVP'
         M:FP     500
         M:SNAP   'FP'
         M:FCP    1
         M:TIME   STAMP,TMS
         M:SNAP   'TIME',(STAMP,LAST)

         M:TRAP   HANDLER,(TRAP,NAO,FX,FP,CAL),(PERMIT,FX)
         M:SNAP   'TRAP'
         STW,0    X'100'            the monitor's
         DW,2     =0
         DATA     0                 no instruction
         CAL2,0   0
         CAL1,7   STAMP
         M:TRAP   (IGNORE,FX)
         DW,2     =0
         M:SNAP   'IGNORED'

         M:STIMER (TUN,10),TIMEUP
         MTW,0    RANG
         BEZ      $-1
         M:STIMER (MIN,2),TIMEUP
         M:WAIT   1
         M:TTIMER MIN,CANCEL
         M:SNAP   'TIMER'

         LI,3     -6
NEXT     M:COUNT  FLAG,2,6,2
         M:AND    FLAG,(3,0,4,LT,LIMIT,0,2)
         M:OR     FLAG,(3,0,4,EQ,MINUS6,0,4)
         M:SNAPC  FLAG,'FLAG'
         BIR,3    NEXT

* A call through EXU, whose FPT is in the registers.
         LCI      4
         LM,4     WRITE
         LI,1     2
         EXU      CALL-2,1
         M:PRINT  (MESS,FAREWELL)
         M:EXIT
CALL     CAL1,1   2,1
WRITE    M:WRITE,L M:LO,(BUF,STAMP),(SIZE,16),(WAIT)

HANDLER  STCF     2
         LW,3     18,1
         LW,4     0,1
         M:SNAP   'HANDLER'
         MTW,1    0,1
         M:TRTN
TIMEUP   MTW,1    RANG
         M:TRTN

RANG     DATA     0
FLAG     DATA     0
LIMIT    DATA,2   -2,0
MINUS6   DATA     -6
FAREWELL TEXTC    'THAT IS ALL'
STAMP    RES      4
         RES      30
LAST     DATA     'END!'
         END      START
