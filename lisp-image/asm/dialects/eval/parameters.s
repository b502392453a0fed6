* Parameter lists that are more than names:
*
*   (a (b c) &OPTIONAL (d default given) &REST e &KEY (f default) &AUX (g 1))
*
* A marker's place in MARKERS is the mode of the parameters after it.

AS:REQUIRED EQU    0
AS:REST   EQU      2
AS:BODY   EQU      3
AS:KEY    EQU      4
AS:ENDED  EQU      6                 after the parameter of &REST
MARKERS  DATA     Q:OPTIONAL,Q:REST,Q:BODY,Q:KEY,Q:AUX
MARKERCOUNT EQU   ABSVAL($)-ABSVAL(MARKERS)

* NOTEMARKERS  Makes ENTERLAMBDA look twice at each marker.
* Collects: no
         LOCAL    NEXT
NOTEMARKERS LI,A2 MARKERCOUNT
NEXT     LW,IX    MARKERS-1,A2
         LW,A1    0,IX
         BAL,SUB  NOTEBOUND
         LI,T0    PARTICULAR
         STB,T0   EVERBOUND,IX
         BDR,A2   NEXT
         RETURN

* MARKER    The mode that A1 starts, or 0. Through SUB.
* Out:      IX, and the condition code   Changes: T0       Collects: no
         LOCAL    NEXT,DONE
MARKER   LI,IX    MARKERCOUNT
NEXT     LW,T0    MARKERS-1,IX
         CW,A1    *T0
         BE       DONE
         BDR,IX   NEXT
DONE     AI,IX    0
         B        *SUB

* BINDLIST  Binds the parameters A3 to the arguments A2, or blames A1.
*           The stack has A1, the mode, and what is left of the arguments
*           and of the parameters.       Collects: yes
         LOCAL    NEXT,MODES,REQUIRED,BIND,PATTERN,REST,OPTIONAL,SUPPLIED
         LOCAL    DEFAULT,GIVEN,KEY,NAMED,SEARCH,FOUND,ABSENT,LAST,PROPER
         LOCAL    MISMATCH,WRONG,PARAMETER,DONE
BINDLIST LI,T0    AS:REQUIRED
         PUSH     LINK,A1,T0,A2,A3
NEXT     LW,A3    TOP,SP
         LW,A2    TOP+1,SP
         IFATOM   A3,LAST
         HEAD,A1  A3
         TAIL,A3  A3
         STW,A3   TOP,SP
         BAL,SUB  MARKER
         BEZ      PARAMETER
         STW,IX   TOP+2,SP
         B        NEXT
PARAMETER LW,IX   TOP+2,SP
         B        MODES,IX
MODES    B        REQUIRED
         B        OPTIONAL
         B        REST
         B        REST
         B        KEY
         B        DEFAULT
WRONG    LW,A1    TOP+3,SP
         COMPLAIN 'MALFORMED LIST OF PARAMETERS -'

REQUIRED IFATOM   A2,MISMATCH
         TAIL,T0  A2
         STW,T0   TOP+1,SP
         HEAD,A2  A2
         IFLIST   A1,PATTERN
BIND     MOVE,T1  A2
         CALL     BINDNAME
         B        NEXT
PATTERN  MOVE,A3  A1
         CALL     BINDLIST
         B        NEXT

REST     LI,T0    AS:ENDED
         STW,T0   TOP+2,SP
         HEAD,T0  A3
         CW,T0    Q:KEY
         BE       BIND
         LI,T0    NIL
         STW,T0   TOP+1,SP
         B        BIND

OPTIONAL IFATOM   A2,DEFAULT
         TAIL,T0  A2
         STW,T0   TOP+1,SP
         HEAD,A2  A2
SUPPLIED LI,A3    @TRUE
         B        GIVEN
DEFAULT  LI,A2    NIL
         IFATOM   A1,BIND
         PUSH     A1
         CDR,A1   A1
         CALL     STRICTCAR
         EVALUATE
         MOVE,A2  A1
         POP      A1
         LI,A3    NIL
GIVEN    IFATOM   A1,BIND
         PUSH     A1
         HEAD,A1  A1
         MOVE,T1  A2
         CALL     BINDNAME
         POP      A1
         CALL     STRICTCDR
         CALL     STRICTCDR
         IFNIL    A1,NEXT
         CALL     STRICTCAR
         MOVE,A2  A3
         B        BIND

* The keyword and its value are taken out of a copy of the arguments.
KEY      IFNIL    A2,DEFAULT
         PUSH     A1
         IFATOM   A1,NAMED
         HEAD,A1  A1
NAMED    CALL     KEYWORDFOR
         MOVE,A3  A1
         LW,A2    TOP+2,SP
         NEWLIST
SEARCH   IFATOM   A2,ABSENT
         TAIL,T2  A2
         IFATOM   T2,ABSENT
         CHEAD,A3 A2
         BE       FOUND
         HEAD,A1  A2
         BAL,SUB  ADDITEM
         HEAD,A1  T2
         BAL,SUB  ADDITEM
         TAIL,A2  T2
         B        SEARCH
FOUND    TAIL,A1  T2
         HEAD,A2  T2
         BAL,SUB  ENDLIST
         STW,A1   TOP+2,SP
         POP      A1
         B        SUPPLIED
ABSENT   POP      A1,T0,T1
         B        DEFAULT

LAST     MOVE,A1  A3
         BEZ      PROPER
         MOVE,T1  A2
         CALL     BINDNAME
         B        DONE
PROPER   LW,T0    TOP+2,SP
         CI,T0    AS:REST
         BE       WRONG
         CI,T0    AS:BODY
         BE       WRONG
         IFNIL    A2,DONE
         CI,T0    AS:KEY
         BNE      MISMATCH
         MOVE,A1  A2
UNKNOWNKEY COMPLAIN 'NOT A KNOWN KEYWORD AND ITS VALUE -'
MISMATCH LW,A1    TOP+3,SP
         B        BLAMECOUNT
DONE     LEAVE    4

* KEYWORDFOR  The keyword for the parameter A1.    Collects: yes
KEYWORDFOR BAL,SUB CHECKNAME
         PUSH     LINK
         BAL,SUB  NAMEOF
         CALL     SPELL
         CALL     CAPITALS
         LI,T1    C':'
         LI,T2    0
         BAL,SUB  INSERT
         POP      LINK
         B        FINDATOM
         END
