* The library: LISP text, of which a definition is read and evaluated
* when a program first needs it. Until then it takes no free storage.
*
* The library's names are in small letters, which the reader never gives
* a program. So neither can disturb the other's variables or functions.
* NTH is lent the definition of nth; and car, that with which CAR began.
*
* The build packs the folder library into shelves.s:
*
*   HASHES    a word for each name, and in SHELFPLACES a halfword: the
*             byte of SHELVES at which its definition starts
*   SHELVES   codes, each a character or else a pair of codes
*   FORMERS, LATTERS   the pair for each code; 0 for a character

         SECTION  LIBRARY
         SYSTEM   SHELVES
         SECTION  ANNEX

* SMALLLETTERS, CAPITALS  Put TOKEN in that case.
* Keeps:    A1, A2, A3                   Collects: no
         LOCAL    NEXT,CASEBIT
CASEBIT  EQU      C'A'-C'a'
SMALLLETTERS LI,T1 -CASEBIT
         B        $+2
CAPITALS LI,T1    0
         LW,T3    TOKENSIZE
NEXT     AI,T3    -1
         BLZ      0,LINK
         MOVE,IX  T3
         LB,T2    TOKEN,IX
         LI,IX    CASEBIT
         OR,IX    T2
         LB,T0    CLASSES,IX
         CI,T0    LETTER
         BNE      NEXT
         AW,IX    T1
         MOVE,T2  IX
         MOVE,IX  T3
         STB,T2   TOKEN,IX
         B        NEXT

* SHELFCARD Stands for NEXTCARD in PEEK, with a short card.
*           WAITING has the codes of pairs that are still to be taken apart.
         LOCAL    SAVED,WAITING,WAITINGCOUNT,FRESH,SPLIT,LETTER,NEXT
SHELFWIDTH EQU    16
SHELFPLACE DATA   0
SAVED    DATA     0,0,0
WAITINGCOUNT DATA 0
WAITING  RES      DEEPESTPAIR/4+1
SHELFCARD STW,IX  SAVED
         STW,A1   SAVED+1
         STW,A2   SAVED+2
         LI,A2    -SHELFWIDTH
         LW,IX    WAITINGCOUNT
NEXT     IFNIL    IX,FRESH
         LB,A1    WAITING,IX
         AI,IX    -1
         B        SPLIT
FRESH    LW,A1    SHELFPLACE
         MTW,1    SHELFPLACE
         LB,A1    SHELVES,A1
SPLIT    LB,T1    LATTERS,A1
         BEZ      LETTER
         AI,IX    1
         STB,T1   WAITING,IX
         LB,A1    FORMERS,A1
         B        SPLIT
LETTER   STB,A1   UNITCARD+SHELFWIDTH/4,A2
         BIR,A2   NEXT
         STW,IX   WAITINGCOUNT
         STW,T1   INCOLUMN
         LW,IX    SAVED
         LW,A1    SAVED+1
         LW,A2    SAVED+2
         B        *SUB

* TAKEDOWN  Reads the definition that starts at the byte T0, and evaluates
*           it. The cards are set aside as for MREAD.      Collects: yes
TAKEDOWN STW,T0   SHELFPLACE
         LW,T0    THISFORM
         LW,T1    OPERANDCOUNT
         PUSH     LINK,T0,T1
         LI,IX    SOURCESIZE
         LW,T1    INDCB-1,IX
         STW,T1   SAVEDSOURCE-1,IX
         BDR,IX   $-2
         STW,IX   ATEND
         STW,IX   WAITINGCOUNT
         LI,T0    ONSHELF
         STW,T0   INDCB
         LI,T0    SHELFWIDTH
         STW,T0   INWIDTH
         STW,T0   INCOLUMN
         LI,T0    UNITCARD
         STW,T0   INBUFFER
         CALL     DATUM
         CALL     USECARDS
         LI,A2    NIL
         CALL     EVAL
         POP      LINK,T0,T1
         STW,T0   THISFORM
         STW,T1   OPERANDCOUNT
         RETURN

* SHELVED   The library's own atom for the name in TOKEN, now defined.
* Out:      A2, or NIL if it has no such name, and the condition code
* Collects: yes
         LOCAL    HASH,NEXT,FOUND,DONE
SHELVED  PUSH     LINK
         CALL     SMALLLETTERS
         LI,T1    0
         LI,IX    0
HASH     LB,T0    TOKEN,IX
         AW,T1    T0
         MW,T1    =X'9E3779B1'
         AI,IX    1
         CW,IX    TOKENSIZE
         BL       HASH
         LI,A2    SHELFCOUNT
NEXT     CW,T1    HASHES-1,A2
         BE       FOUND
         BDR,A2   NEXT
         B        DONE
FOUND    AI,A2    -1
         LH,T0    SHELFPLACES,A2
         PUSH     T0
         CALL     FINDATOM
         MOVE,A2  A1
         BAL,SUB  MEANING
         LW,T0    TOP,SP
         STW,A2   TOP,SP
         CI,T3    2                 it has a value
         BANZ     $+4
         CI,T1    @APVAL
         BNE      $+2
         CALL     TAKEDOWN
         POP      A2
DONE     POP      LINK
         AI,A2    0
         RETURN

* CONSULT   Gives A2 the function or the constant that the library has for
*           it, if it is a name and has none of its own; or else the
*           function that manual.s has.
* Keeps:    A1, A2                       Collects: yes
         LOCAL    NEXT,LEND,DONE,MANUAL
CONSULT  CW,A2    CELLEND
         BGE      0,LINK
         IFLIST   A2,0,LINK
         PUSH     LINK,A1,A2
         MOVE,A1  A2
         BAL,SUB  NAMEOF
         IFNIL    T2,DONE
         IFLITERAL A1,DONE
         CALL     SPELL
         CALL     SHELVED
         LW,A1    TOP,SP
         LI,T3    @EXPR
         IFANY    A2,NEXT
         BAL,SUB  TYPEDNAME
         BNEZ     MANUAL
         CALL     CAPITALS
         CALL     FINDATOM
         MOVE,A2  A1
         LW,A1    TOP,SP
         LI,T3    @SUBR
NEXT     CI,T3    @APVAL
         BG       DONE
         MOVE,T1  T3
         AI,T3    1
         BAL,SUB  SEEK
         BEZ      NEXT
         MOVE,A3  T2
         MOVE,A2  A1
         BAL,SUB  SEEK
         BNEZ     DONE
         MOVE,A2  T1
LEND     CALL     PUT
         BAL,SUB  TYPEDNAME
         BEZ      DONE
         LW,A2    Q:LENT
         CALL     PUT
DONE     POP      LINK,A1,A2
         RETURN
MANUAL   CALL     FINDLATENT
         BEZ      DONE
         MOVE,T1  T0
         BAL,SUB  NEWFULL
         MOVE,A3  IX
         LI,A2    @SUBR
         B        LEND

* OWNMEANING  As MEANING, but what the library has lent is no function.
*           Through SUB.
* Out:      T1; the condition code is equal if there is no function
* Changes:  IX, T0, T2, T3               Collects: no
         LOCAL    BACK,DEFINITION,DONE
BACK     DATA     0
DEFINITION DATA   0
OWNMEANING STW,SUB BACK
         BAL,SUB  MEANING
         CI,T1    @APVAL
         BE       *BACK
         STW,T2   DEFINITION
         MOVE,T3  T1
         LW,T1    Q:LENT
         BAL,SUB  SEEK
         MOVE,T1  T3
         CW,T2    DEFINITION
         BNE      DONE
         LI,T1    @APVAL
DONE     CI,T1    @APVAL
         B        *BACK

* BORROW    Has A2 a function, if need be from the library?
* Out:      T2 its definition; the condition code is equal if it has none
* Keeps:    A1, A2                       Collects: yes
         LOCAL    DONE
BORROW   LI,T1    @APVAL
         CW,A2    CELLEND
         BGE      DONE
         IFLIST   A2,DONE
         BAL,SUB  MEANING
         CI,T1    @APVAL
         BNE      0,LINK
         PUSH     LINK
         CALL     CONSULT
         POP      LINK
         BAL,SUB  MEANING
DONE     CI,T1    @APVAL
         RETURN

* EV:DEFINITION  %meaning[x] is that definition, or NIL.   Collects: yes
EV:DEFINITION PUSH LINK
         MOVE,A2  A1
         LI,A1    NIL
         CALL     BORROW
         BE       $+2
         MOVE,A1  T2
         LEAVE    0

* EV:OTHERCOUNT  The SUBR A2 has T3 arguments on the stack, and takes
*           another number. For APPEND, say, the library then has append/n.
* Collects: yes
         LOCAL    SUFFIX
SUFFIX   TEXTC    '/n'
EV:OTHERCOUNT BAL,SUB STACKLIST
         STW,A2   TOP,SP
         PUSH     A1
         MOVE,A1  A2
         CALL     OTHERMEANING
         POP      LINK,A2,A1
         IFANY    T2,EV:ENTER
         B        BLAMESUBR

* OTHERMEANING  That definition for the name A1.
* Out:      T2, or NIL                   Collects: yes
OTHERMEANING PUSH LINK
         BAL,SUB  NAMEOF
         CALL     SPELL
         LI,T2    SUFFIX
         BAL,SUB  ADDTEXT
         CALL     SHELVED
         LI,T1    @EXPR
         BAL,SUB  SEEK
         LEAVE    0

* ADDTEXT   Adds the counted text at T2 to TOKEN. Through SUB.
* Changes:  A2, IX, T0, T1               Collects: no
         LOCAL    NEXT
ADDTEXT  LB,T1    *T2
         LI,A2    0
NEXT     AI,A2    1
         LB,T0    *T2,A2
         LW,IX    TOKENSIZE
         STB,T0   TOKEN,IX
         MTW,1    TOKENSIZE
         BDR,T1   NEXT
         B        *SUB

* DELEGATING  Applies to A1 the library's function whose name is at T2.
* Collects: yes
DELEGATING PUSH   LINK
         CALL     MAKELIST
         PUSH     A1
         STW,T0   TOKENSIZE
         BAL,SUB  ADDTEXT
         CALL     FINDATOM
         POP      LINK,A2
         B        EV:APPLY
         END
