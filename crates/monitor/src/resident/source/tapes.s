* Magnetic tapes, and consecutive files, each of which has a tape to itself.
*
* A drive reports a mark at the end of what is recorded, so the monitor counts
* blocks: a file ends, and a tape runs out, at its extent.
              DEF       POSITIONS,EXTENTS,UNKNOWN

WRITEORDER    EQU       X'01'
REWINDORDER   EQU       X'33'
SPACEORDER    EQU       X'43'
BACKORDER     EQU       X'4B'
MARKORDER     EQU       X'73'
WRITEREFUSED  EQU       X'20'             in the first byte of TDV's status
METMARK       EQU       X'10'
UNREADABLE    EQU       X'08'
LONGESTRECORD EQU       X'FFFF'
REVERSEREAD   EQU       X'20'             flags of the FPT
BACKWARDS     EQU       X'10'
UNKNOWN       EQU       -1

* By drive.
POSITIONS     RES       DRIVES            UNKNOWN has it rewound first
EXTENTS       RES       DRIVES            UNKNOWN until it is written
UNFINISHED    RES       DRIVES            data were written last: a mark is due

* M:REW     Rewinds.
M:REW         LW,R0     UNITS,CHANNEL
              CI,R0     FILEUNIT
              BL        $+3
              MTW,0     RIGHTS,CHANNEL
              BEZ       SERVED            opening a file might empty it
              CALL      MOVABLE
              CALL      REWIND
              B         SERVED

* M:PFIL    Passes the next tape mark in either direction, or goes to the end.
M:PFIL        CALL      MOVABLE
              CALL      PASS
              CI,VAL    0
              BE        $-2
              B         SERVED

* M:PRECORD Passes records, and leaves in ARS how many it could not.
M:PRECORD     OPTION    1,NOABNORMAL
              AND,VAL   =ADDRESS
              STW,VAL   ONABNORMAL
NOABNORMAL    CALL      MOVABLE
              LI,VAL    1
              OPTION    0
              LW,R11    VAL
              AND,R11   =ADDRESS
              LI,VAL    0
              B         $+5
NEXTRECORD    CALL      PASS
              CI,VAL    0
              BNE       PASSED
              AI,R11    -1
              CI,R11    0
              BG        NEXTRECORD
PASSED        LW,R10    VAL
              CALL      COMPLETE
              LW,VAL    R11
              PUT       D:ACTUALSIZE
              LW,VAL    R10
              B         REPORT

* MOVABLE   Opens the DCB, and ends the call unless it leads to a drive.
MOVABLE       ENTER
              LI,R10    0
              CALL      READY
              CI,R7     TAPEUNIT
              BL        SERVED
              B         RETURN

* READTAPE  M:READ for a drive. To read in reverse it goes back over the
*           record, reads it, and goes back again.
READTAPE      LI,R11    REVERSEREAD
              AND,R11   1,FPT
              BEZ       READAHEAD
              CALL      BACKWARD
              CI,VAL    0
              BNE       TRANSFERRED
READAHEAD     LW,R2     FIRST
              OR,R2     =READBINARY**24
              LW,R3     SIZE
              BNEZ      $+3
              CALL      SPACE             a count of 0 would mean 65,536
              B         NOROOM
              CI,R3     LONGESTRECORD
              BLE       $+3
              LI,R3     LONGESTRECORD
              STW,R3    SIZE
              CALL      FORWARD
              CI,VAL    0
              BNE       TRANSFERRED
              LI,R2     BYTESLEFT
              AND,R2    R3
              LW,VAL    SIZE
              SW,VAL    R2
              PUT       D:ACTUALSIZE
              LI,R10    BADRECORD
              CI,R12    UNREADABLE
              BANZ      HASREAD
              LI,R10    0
              CI,R2     0
              BNE       HASREAD
              CW,R3     =WRONGLENGTH
              BAZ       HASREAD
              LI,VAL    0
NOROOM        CI,VAL    0
              BNE       TRANSFERRED
              LI,R10    LOSTDATA
HASREAD       CI,R11    0
              BE        $+2
              CALL      BACKWARD
              LW,VAL    R10
              B         TRANSFERRED

* PASS      Passes a block in the direction that the FPT gives.
* SPACE, BACKWARD  Pass the next block, or the last.
* FORWARD   Passes the next block by the order in R2 and R3.
* Out:      VAL 0 for a record, else a condition. R3 and R12 as from DRIVE.
PASS          LW,R0     1,FPT
              CI,R0     BACKWARDS
              BANZ      BACKWARD
SPACE         LW,R2     =SPACEORDER**24
              LI,R3     1
FORWARD       ENTER
              CALL      THISDRIVE
              LI,VAL    ENDOFTAPE
              LI,R9     ENDOFFILE
              LW,R0     POSITIONS,R7
              CW,R0     EXTENTS,R7
              BE        UNPASSED
              MTW,1     POSITIONS,R7
              B         PASSING
BACKWARD      ENTER
              CALL      THISDRIVE
              LI,VAL    STARTOFTAPE
              LI,R9     STARTOFFILE
              MTW,0     POSITIONS,R7
              BEZ       UNPASSED
              MTW,-1    POSITIONS,R7
              LW,R2     =BACKORDER**24
              LI,R3     1
PASSING       CALL      DRIVE
              LI,VAL    0
              CI,R12    METMARK
              BAZ       RETURN
              LI,VAL    ENDOFDATA
UNPASSED      LW,R0     UNITS,CHANNEL     R9 is what that means in a file
              CI,R0     FILEUNIT
              BL        RETURN
              LW,VAL    R9
              B         RETURN

* WRITETAPE Writes the record.
* FINISHTAPE  Writes a tape mark if one is due.
* WRITEMARK Writes a tape mark.
WRITETAPE     ENTER
              LW,R2     FIRST
              OR,R2     =WRITEORDER**24
              LW,R3     SIZE
              CI,R3     LONGESTRECORD
              BG        UNSERVED
              CALL      RECORD
              LI,R0     TAPEUNIT
              AND,R0    UNITS,CHANNEL     0 for a file
              STW,R0    UNFINISHED,R7
              B         RETURN
FINISHTAPE    LI,R7     DRIVES-1
              AND,R7    UNITS,CHANNEL
              MTW,0     UNFINISHED,R7
              BEZ       *LINK
WRITEMARK     LW,R2     =MARKORDER**24
              LI,R3     1                 falls into RECORD

* RECORD    Writes a block by the order in R2 and R3. It becomes the last.
RECORD        ENTER
              CALL      THISDRIVE
              CALL      DRIVE
              CI,R12    WRITEREFUSED
              BANZ      NOTREADY
              MTW,1     POSITIONS,R7
              LW,R0     POSITIONS,R7
              STW,R0    EXTENTS,R7
              B         RETURN

* REWIND    Finishes the tape, and has it rewound before its next order.
REWIND        ENTER
              CALL      FINISHTAPE
              LI,R0     UNKNOWN
              STW,R0    POSITIONS,R7
              B         RETURN

* THISDRIVE Loads R7 with the DCB's drive, and rewinds that if it is due.
* Keeps:    R2, R3.
THISDRIVE     LI,R7     DRIVES-1
              AND,R7    UNITS,CHANNEL
              MTW,0     POSITIONS,R7
              BGEZ      *LINK
              ENTER
              LW,R13    R2
              LW,R14    R3
              LW,R2     =REWINDORDER**24
              LI,R3     1
              CALL      DRIVE
              LI,R0     0
              STW,R0    POSITIONS,R7
              LW,R2     R13
              LW,R3     R14
              B         RETURN

* DRIVE     Gives drive R7 the order in R2 and R3.
* Out:      R3 as from ORDER, R12 the first byte of TDV's status.
* Keeps:    R7, VAL, R9, R13, R14.
DRIVE         ENTER
              LI,R0     0
              STW,R0    UNFINISHED,R7
              LI,R1     TAPE
              AW,R1     R7
              CALL      ORDER
              B         NOTREADY
              TDV,R1    *R1
              LB,R12    R1
              B         RETURN
              END
