* Every call of the built-in SYSTEM BPM, to compare with Xerox's file.
         SYSTEM   SIG7FDP
         SYSTEM   BPM
         REF      M:SI,M:LO
START    M:READ   M:SI,(BUF,BUF),(SIZE,80),(ERR,E1),(ABN,E1)
A,B      M:READ   *12,(BUF,*9),(SIZE,*10),(KEY,BUF),(BTD,2),(REV),(WAIT)
         M:READ,E B
         M:CHECK,E *B
C        M:WRITE,L M:LO,(BUF,BUF),(SIZE,4),WAIT,(ONEWKEY)
         M:WRITE  M:LO,(NEWKEY),(NOWAIT),(KEY,BUF),(BLOCK,3)
         M:CHECK  M:LO,(ABN,E1)
         M:SETDCB M:LO,(ERR,E1),(ABN,E1)
         M:REW    M:SI
         M:WEOF   *8
         M:PFIL   M:SI,(BOF)
         M:PFIL   *12,(EOF)
         M:PRECORD M:SI,(N,3),(REV),(ABN,E1)
         M:PRECORD M:SI
         M:TRUNC  M:SI
         M:RELREC M:SI
         M:DELREC M:SI,(KEY,BUF)
         M:CLOSE  M:SI
         M:CLOSE  M:SI,(SAVE),(REM),(PTL)
         M:CLOSE  F:A,(REL),(LABEL,BUF),PTV
         M:CVOL   M:SI
         M:OPEN   M:SI
         M:OPEN   F:A,(FILE,'NAME'),(OUT),(SAVE),(CONSEC),(SEQUEN)
         M:OPEN   F:A,(FILE,'ABC','ACCT'),(INOUT),(KEYED),(DIRECT),;
                  (KEYM,11),(PASS,'PW'),(ERR,E1),(ABN,E1),(BUF,BUF)
         M:OPEN   F:A,(LABEL,'TAPE'),(INSN,'R1','R2'),(IN),(RECL,80)
         M:OPEN   F:A,(FILE),(READ,'A','B'),(WRITE,NONE),(OUTSN,2)
         M:OPEN   F:A,(FILE,'X'),(EXPIRE,123),(NEWX,3),(SPARE,9),TEST
         M:OPEN   F:A,(FILE,'X'),(EXPIRE,NEVER),(SYNON,'OTHER'),(READ)
         M:OPEN   F:A,(FILE,'X'),(EXPIRE,12,25,74),(NXTF),(OUTIN),(REL)
         M:OPEN   F:A,(DEVICE,LP),(TRIES,3),(BTD,1),(VOL,2)
         M:OPEN   F:A,(DEVICE,'LO'),(FPARAM,BUF),(TLABEL,BUF)
         M:OPEN   F:A,(DEVICE,SI),NXTA
         M:OPEN   F:A,(DEVICE,*7),(RANDOM),(RSTORE,20)
         M:DEVICE M:LO,(PAGE)
         M:DEVICE M:LO,(VFC)
         M:DEVICE M:LO,(NOVFC)
         M:DEVICE M:LO,(DRC)
         M:DEVICE M:LO,(NODRC)
         M:DEVICE M:LO,(LINES,40)
         M:DEVICE M:LO,(FORM,BUF)
         M:DEVICE M:LO,(BIN)
         M:DEVICE M:LO,(BCD)
         M:DEVICE M:LO,(FBCD)
         M:DEVICE M:LO,(PACK)
         M:DEVICE M:LO,(UNPACK)
         M:DEVICE M:LO,(SIZE,72)
         M:DEVICE M:LO,(DATA,5)
         M:DEVICE M:LO,(COUNT,100)
         M:DEVICE M:LO,(SPACE,2)
         M:DEVICE M:LO,(HEADER,10,BUF)
         M:DEVICE M:LO,(SEQ)
         M:DEVICE M:LO,(SEQ,'ID')
         M:DEVICE M:LO,(TAB,10,19,37,50)
         M:DEVICE M:LO,(NLINES)
         M:DEVICE M:LO,(CORRES,M:SI)
         M:PT     1
         M:MESSAGE (MESS,BUF)
         M:PRINT  (MESS,BUF)
         M:TYPE   (MESS,*3)
         M:PT     0
         M:KEYIN  (MESS,BUF),(REPLY,BUF),(SIZE,20),(ECB,E1)
         M:MERC
         M:SNAP   'TITLE',(START,E1)
         M:SNAP   'ONE',(*BUF)
         M:SNAPC  E1,'COND',(START,E1)
         M:IF     E1,(BUF,0,EQ,START,1)
         M:AND    E1,(BUF,2,1,GT,*START,1,2)
         M:OR     E1,(BUF,0,8,NE,START,0,4)
         M:COUNT  E1,1,10,2
         M:GP     4
         M:FP     *3
         M:GCP    1
         M:FCP    1
         M:GVP    BUF
         M:FVP    BUF
         M:GL
         M:INT    E1
         M:WAIT   2
         M:TIME   BUF
         M:TIME   BUF,TMS
         M:STIMER (SEC,5),E1
         M:STIMER *E1,(TUN,500)
         M:TTIMER
         M:TTIMER SEC
         M:TTIMER MIN,CANCEL
         M:TTIMER TUN
         M:TRAP   E1,(TRAP,NAO,UI,FP),(IGNORE,BOTH)
         M:TRAP   E1,(TRAP,ALL),(PERMIT,FX)
         M:TRAP   (ABORT,PS,CAL),(PERMIT,DEC)
         M:TRAP   (RESTORE,BUF)
         M:PC     '>'
         M:SLAVE
         M:MASTER
         M:SYS
         M:XCON   E1
         M:GDDL
         M:SEGLD  BUF
         M:SEGLD  *1,M:SI
         M:LINK   'NEXT','ACCOUNT','WORD'
         M:LDTRC  'LAST',,'WORD'
         M:OPEN   F:A,(LABEL,'TAPE'),(OUTSN,'AB12X9')
         M:STRAP
         M:TRTN
         M:ERR
         M:XXX
         M:EXIT   7
E1       M:EXIT
BUF      RES      20
F:A      DSECT    1
F:A      M:DCB    (FILE,'DATA'),(KEYED),(DIRECT),(INOUT),(SAVE),(KEYM,7)
F:B      DSECT    1
F:B      M:DCB    (DEVICE,'SI'),(IN),(BUF,BUF),(RECL,80),(ERR,E1),;
                  (ABN,E1),(BTD,1),(TRIES,3)
F:C      DSECT    1
F:C      M:DCB    (DEVICE,LO),(OUT),(VFC),(LINES,50),(SPACE,2),;
                  (DATA,5),(COUNT,100),(HEADER,10,BUF),(TAB,10,20),;
                  (SEQ,'ABCD')
F:D      DSECT    1
F:D      M:DCB    (LABEL,'T','ACCOUNT'),(SN,'REEL'),(PASS,'P'),(OUTIN)
F:E      DSECT    1
F:E      M:DCB
F:F      DSECT    1
F:F      M:DCB    (DEVICE,'CP'),(BIN),(DRC),(FBCD),(PACK)
F:G      DSECT    1
F:G      M:DCB    (DEVICE,LP),L
         END      START
