* The layouts of the monitor's calls.  Tables follow the code, at X'0C'.
         SYSTEM   BPM
DCB      EQU      X'100'
CALL,FPT M:WRITE  DCB,(BUF,X'200'),(SIZE,*10),WAIT => 0410000C
*        => 11000100 30000010 00000200 8000000A
         M:WRITE,E FPT              => 0410000C
         M:PFIL,L *12,(BOF)         => 9C00000C 00000010
         M:TRAP   CALL,(TRAP,NAO,UI,FP),(IGNORE,BOTH) => 04800010
*        => 14000000 00340003
         M:DEVICE DCB,(TAB,10,19)   => 04100012 28000100 80000000 020A1300
         M:OPEN   DCB,(FILE,'AB'),OUT => 04100015 14000100 01000001
*        => 00000002 01000101 02C1C240 02010002
         M:GP     4                 => 0480001D 08000004
         M:TYPE   (MESS,X'200')     => 0420001E 02000000 80000000 00000200
         M:EXIT                     => 04900001
         M:ERR    7                 => 04910702
* The system's own names stay out of the way.
BEGIN    EQU      FPT
KEYS     DATA     BEGIN             => 0000000C
         END
