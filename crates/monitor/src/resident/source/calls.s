* Finds the service for a CAL1, and reads its parameters (its FPT).

DCBCALLS      EQU       1
EXITS         EQU       9                 these have a code in place of an FPT
EXUCODE       EQU       X'67'

* SERVICE family,code,routine: a row of the table.
SERVICE       CNAME
              PROC
LF            GEN,7,8,17 AF(1),AF(2),AF(3)
              PEND

SERVICES      SERVICE   1,X'01',M:REW
              SERVICE   1,X'02',M:WEOF
              SERVICE   1,X'03',SERVED    M:CVOL
              SERVICE   1,X'04',M:PAGE
              SERVICE   1,X'05',M:VFC
              SERVICE   1,X'06',M:SETDCB
              SERVICE   1,X'0B',M:DRC
              SERVICE   1,X'0C',SERVED    M:RELREC
              SERVICE   1,X'10',M:READ
              SERVICE   1,X'11',M:WRITE
              SERVICE   1,X'12',SERVED    M:TRUNC
              SERVICE   1,X'14',M:OPEN
              SERVICE   1,X'15',M:CLOSE
              SERVICE   1,X'1C',M:PFIL
              SERVICE   1,X'1D',M:PRECORD
              SERVICE   1,X'20',M:LINES
              SERVICE   1,X'21',M:TYPE    M:DEVICE FORM
              SERVICE   1,X'22',M:MODE
              SERVICE   1,X'23',M:DATA
              SERVICE   1,X'24',M:NUMBER
              SERVICE   1,X'25',M:SPACE
              SERVICE   1,X'26',M:HEADER
              SERVICE   1,X'27',M:SEQ
              SERVICE   1,X'28',M:TAB
              SERVICE   1,X'29',M:CHECK
              SERVICE   1,X'2A',M:NLINES
              SERVICE   1,X'2B',M:CORRES
              SERVICE   2,X'00',M:TYPE    M:MESSAGE
              SERVICE   2,X'01',M:PRINT
              SERVICE   2,X'02',M:TYPE
              SERVICE   2,X'04',M:KEYIN
              SERVICE   2,X'10',M:MERC
              SERVICE   3,X'00',M:SNAP
              SERVICE   3,X'01',M:SNAPC
              SERVICE   3,X'02',M:IF
              SERVICE   3,X'03',M:AND
              SERVICE   3,X'04',M:OR
              SERVICE   3,X'05',M:COUNT
              SERVICE   8,X'04',M:GVP
              SERVICE   8,X'05',M:FVP
              SERVICE   8,X'08',M:GP
              SERVICE   8,X'09',M:FP
              SERVICE   8,X'0B',M:GL
              SERVICE   8,X'0C',M:GCP
              SERVICE   8,X'0D',M:FCP
              SERVICE   8,X'0E',M:INT
              SERVICE   8,X'0F',M:WAIT
              SERVICE   8,X'10',M:TIME
              SERVICE   8,X'11',M:STIMER
              SERVICE   8,X'12',M:TTIMER
              SERVICE   8,X'14',M:TRAP
              SERVICE   EXITS,1,M:EXIT
              SERVICE   EXITS,2,M:ERR
              SERVICE   EXITS,3,M:XXX
              SERVICE   EXITS,4,M:STRAP
              SERVICE   EXITS,5,M:TRTN
SERVICECOUNT  EQU       $-SERVICES

* CALLED    Goes to the service for the CAL1 at the PSD, or at the end of the
*           EXUs there, with FPT set, and DCB and CHANNEL if it has a DCB.
CALLED        LW,R1     PSD
FOLLOW        CALL      FETCH
              LW,R10    VAL
              CALL      REFERENCE
              AW,R1     R7
              LB,R0     R10
              AND,R0    =X'7F'
              CI,R0     EXUCODE
              BE        FOLLOW
              LB,R10    CAUSE
              SLS,R10   -4                the family
              LW,R11    R1
              AND,R11   =X'FF'
              CI,R10    EXITS
              BE        LOOKUP
              CALL      LOCATE
              LW,FPT    R1
              LB,R11    *FPT
              AND,R11   =X'7F'
LOOKUP        LW,R2     R10
              SLS,R2    8
              OR,R2     R11
              SLS,R2    17
              LI,R3     -1-ADDRESS
              LI,R1     SERVICECOUNT
              CS,R2     SERVICES-1,R1
              BE        FOUND
              BDR,R1    $-2
UNSERVED      LW,R0     TRAPKINDS
              CI,R0     BADCALL
              BANZ      TRAPPED
              ABORT     X'AE','THE RESIDENT MONITOR DOES NOT SERVE THIS CALL'
FOUND         LW,R11    SERVICES-1,R1
              CI,R10    DCBCALLS
              BNE       *R11
              LI,R0     0
              STW,R0    ONERROR
              STW,R0    ONABNORMAL
              CALL      OPERAND
              CALL      FINDDCB
              B         *R11

* REFERENCE Takes apart the address of one of the program's instructions.
* In:       VAL the instruction.
* Out:      R1 its address before indexing, R7 the value of its index.
REFERENCE     ENTER
              LW,R7     VAL
              SLS,R7    -17
              AND,R7    =7
              BEZ       $+2
              LW,R7     REGISTERS,R7
              CALL      INDIRECT
              LW,R1     VAL
              AND,R1    =ADDRESS
              B         RETURN

* LOCATE    Turns R1, an address of the program's, into the monitor's address
*           for the same word, which differs for a register. Keeps the rest.
LOCATE        AND,R1    =ADDRESS
              CI,R1     16
              BGE       *LINK
              AI,R1     REGISTERS
              B         *LINK

* INDIRECT  If bit 0 of VAL is set, loads VAL with the word that it names.
* FETCH     Loads VAL with the program's word at R1.
* Keeps:    All but R1.
INDIRECT      LW,R1     VAL
              BGEZ      *LINK
FETCH         ENTER
              CALL      LOCATE
              LW,VAL    0,R1
              B         RETURN

* OPERAND   Loads VAL with the address or the count in word 0 of the FPT.
* Keeps:    All but R1.
OPERAND       LW,VAL    0,FPT             falls into ADDRESSIN

* ADDRESSIN Replaces VAL, a word of an FPT, by the address that it gives.
ADDRESSIN     ENTER
              CALL      INDIRECT
              AND,VAL   =ADDRESS
              B         RETURN

* PARAMETER If presence bit R1 of the FPT is set, loads VAL with its
*           parameter and skips an instruction.
* Keeps:    All but R0, R1 and R7.
PARAMETER     LW,R0     1,FPT
              LI,R7     2
NEXTBIT       AI,R1     -1
              BLZ       ATBIT
              SLS,R0    1
              BEV       NEXTBIT           that parameter takes no word
              AI,R7     1
              B         NEXTBIT
ATBIT         CI,R0     0
              BGE       *LINK
              AI,LINK   1
              LW,VAL    *FPT,R7
              B         INDIRECT

* OWNWORDS  Locates R3 words at R1, and aborts the job unless the program may
*           change them. ISOWN skips an instruction instead, if it may.
* Out:      R1 as from LOCATE.
* Keeps:    All but R0 and R1.
OWNWORDS      ENTER
              CALL      ISOWN
              B         BADADDRESS
              B         RETURN
ISOWN         AND,R1    =ADDRESS
              LW,R0     R1
              AW,R0     R3
              CI,R0     16
              BLE       ISOWNED
              CW,R1     FLOOR
              BL        *LINK
              CW,R0     MEMORYWORDS
              BG        *LINK
ISOWNED       AI,LINK   1
              B         LOCATE
              END
