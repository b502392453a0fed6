* What the property lists say, remembered in a byte for each cell.
*
* To evaluate an atom, or to call it, the report searches its property
* list every time. We search once (STUDY) and note the outcome in KINDS.
* The byte then selects an instruction from EVALS, for the atom as a
* form, or from CALLS, for the atom as a function.
*
* No program can tell. The cells of a studied list are noted as WATCHED,
* and whatever alters a cell whose byte is not zero calls FORGET first.
*
* The dialects eval and mccarthy fill both tables anew: see MODERNIZE.

KINDCOUNT SET     0

* name KIND eval,call      `eval` is a routine, (IS,value) or ITSELF
KIND     CNAME
         PROC
LF       EQU      KINDCOUNT
KINDCOUNT SET     KINDCOUNT+1
         SECTION  EVALROWS
         DO1      SCOR(AF(1,1),IS,ITSELF)=0
         CALL     AF(1)
         DO1      SCOR(AF(1,1),IS)
         LI,A1    AF(1,2)
         DO1      SCOR(AF(1,1),ITSELF)
         AI,A1    0
         SECTION  CALLROWS
         B        AF(2)
         SECTION  CODE
         PEND

K:UNKNOWN KIND    EVFORM,EVUNKNOWN  a list, or an atom not yet studied
K:WATCHED KIND    EVFORM,EVUNKNOWN
* The rest are atoms.
K:VARIABLE KIND   EVVARIABLE,EVBOUNDFN
K:NUMBER KIND     ITSELF,EVUNDEFINED
K:TRUE   KIND     (IS,@TRUE),EVBOUNDFN
K:FALSE  KIND     (IS,NIL),EVBOUNDFN
K:CONSTANT KIND   EVCONSTANT,EVGENERAL
K:ATOMHEAD KIND   UNBOUND,EVNEWATOM the "form" is an atom
K:GENERAL KIND    EVVARIABLE,EVGENERAL
K:COMPILABLE KIND EVVARIABLE,EVARGUMENTS an EXPR, under the option
*                                   COMPILE; see automatic.s
K:LAMBDA KIND     EVVARIABLE,EVARGUMENTS its first property is an EXPR,
*                                   and that is a LAMBDA expression
K:EXPR   KIND     EVVARIABLE,EVARGUMENTS
K:SUBR   KIND     EVVARIABLE,EVARGUMENTS
K:PATH   KIND     EVVARIABLE,EVPATH
* Built-in functions with an entry of their own; see forms.s and quick.s.
K:QUOTE  KIND     EVVARIABLE,EVQUOTE
K:COND   KIND     EVVARIABLE,EVCOND
K:SETQ   KIND     EVVARIABLE,EVSETQ
K:GO     KIND     EVVARIABLE,EVGO
K:PROG   KIND     EVVARIABLE,EVPROG
K:LIST   KIND     EVVARIABLE,EVLIST
K:AND    KIND     EVVARIABLE,EVAND
K:OR     KIND     EVVARIABLE,EVOR
K:CAR    KIND     EVVARIABLE,EVCAR
K:CDR    KIND     EVVARIABLE,EVCDR
K:CONS   KIND     EVVARIABLE,EVCONS
K:ATOM   KIND     EVVARIABLE,EVATOM
K:NULL   KIND     EVVARIABLE,EVNULL
K:EQ     KIND     EVVARIABLE,EVEQ
K:EQUAL  KIND     EVVARIABLE,EVEQUAL
K:ADD1   KIND     EVVARIABLE,EVADD1
K:SUB1   KIND     EVVARIABLE,EVSUB1
K:ZEROP  KIND     EVVARIABLE,EVZEROP
K:PLUS   KIND     EVVARIABLE,EVPLUS
K:DIFFERENCE KIND EVVARIABLE,EVDIFFERENCE
K:LESSP  KIND     EVVARIABLE,EVLESSP
K:GREATERP KIND   EVVARIABLE,EVGREATERP

MAXSTUDIED EQU    400
STUDIED  WORDS    MAXSTUDIED/2+1    halfwords: the atoms now known
STUDIEDCOUNT VARIABLE 0

* TOUCH p                  before altering the cell p, in an index
*                          register other than IX
* Changes:  IX, SUB
TOUCH    CNAME
         PROC
LF       LB,IX    KINDS,AF(1)
         BEZ      $+2
         BAL,SUB  FORGET
         PEND

* FORGET    Forgets what is known of every atom. Through SUB.
* Changes:  IX                           Collects: no
         LOCAL    NEXT,SAVED
SAVED    WORDS    2
FORGET   MTW,0    LINKED
         BNEZ     UNLINKALL
FORGETKINDS LW,IX STUDIEDCOUNT
         BEZ      *SUB
         STW,A1   SAVED
         STW,T0   SAVED+1
         LI,T0    K:UNKNOWN
         STW,T0   STUDIEDCOUNT
NEXT     LH,A1    STUDIED,IX
         STB,T0   KINDS,A1
         BDR,IX   NEXT
         LW,A1    SAVED
         LW,T0    SAVED+1
         B        *SUB

* FORGETALL Clears every byte, for cells are about to be used anew.
* Changes:  IX, T1                       Collects: no
FORGETALL BAL,SUB FORGET
         LI,IX    KINDS
         LW,T1    FRONTIER
         SLS,T1   -2
         BAL,SUB  CLEAR
         RETURN

* MEANING   Searches the property list of the atom A2 for the indicators
*           that give it a meaning, and watches the list. Through SUB.
* Out:      T1 the first that it has of EXPR, FEXPR, SUBR and FSUBR, or
*           @APVAL if it has none; T2 the definition; T3 has bit 31 set
*           for TRACE and bit 30 for APVAL. A NIL property is none.
* Changes:  IX, T0                       Collects: no
         LOCAL    NEXT,SEEN,NOTTRACE,FUNCTION
MEANING  LI,T1    @APVAL
         LI,T3    0
         MOVE,IX  A2
NEXT     TAIL,IX  IX
         BLEZ     *SUB
         LB,T0    KINDS,IX
         BNEZ     SEEN
         LI,T0    K:WATCHED
         STB,T0   KINDS,IX
SEEN     HEAD,T0  IX
         CLM,T0   MEANINGS
         BCS,9    NEXT
         CI,T0    @TRACE
         BNE      NOTTRACE
         OR,T3    =1
         B        NEXT
NOTTRACE CI,T0    @APVAL
         BNE      FUNCTION
         OR,T3    =2
         B        NEXT
FUNCTION CW,T0    T1
         BGE      NEXT
         STW,T0   INDICATOR
         TAIL,T0  IX
         BLEZ     NEXT
         CAR,T0   T0
         BEZ      NEXT
         MOVE,T2  T0
         LW,T1    INDICATOR
         B        NEXT
INDICATOR VARIABLE 0

* STUDY     Finds the kind of the atom A2.
* Out:      IX        Keeps: A1, A2, A3  Collects: no
         LOCAL    ROOM,NOTE,EXPR,CONSTANT,ANYVALUE,TRUTH,DONE
STUDY    LI,IX    K:NUMBER
         TAIL,T0  A2
         BLZ      DONE
         LW,IX    STUDIEDCOUNT
         CI,IX    MAXSTUDIED
         BL       ROOM
         BAL,SUB  FORGET
ROOM     MTW,1    STUDIEDCOUNT
         LW,IX    STUDIEDCOUNT
         STH,A2   STUDIED,IX
         BAL,SUB  MEANING
         CI,T3    2
         BANZ     CONSTANT
         LI,IX    K:VARIABLE
         CI,T1    @APVAL
         BE       DONE
         LI,IX    K:GENERAL
         CI,T1    @FEXPR
         BE       DONE
         CI,T3    1
         BANZ     DONE              traced
         CI,T1    @EXPR
         BE       EXPR
         LI,IX    K:GENERAL
         CW,T2    CELLEND
         BL       DONE              not a linkage
         LI,IX    K:PATH
         AW,T2    BASE
         LW,T0    *T2
         BLZ      DONE
         LH,IX    T0
         SLS,IX   -1
         AND,IX   =X'7F'
         BEZ      NOTE
         CI,IX    K:CONS
         BNE      DONE
         MTW,0    COUNTING          only the SUBR counts
         BEZ      DONE
NOTE     LI,IX    K:SUBR
         CI,T1    @SUBR
         BE       DONE
         LI,IX    K:GENERAL
DONE     STB,IX   KINDS,A2
         RETURN
EXPR     LI,IX    K:COMPILABLE
         MTW,0    AUTOMATIC
         BNEZ     DONE
         LI,IX    K:EXPR
         TAIL,T0  A2
         CHEAD,T1 T0
         BNE      DONE
         TAIL,T0  T0
         CHEAD,T2 T0
         BNE      DONE
         LI,T0    @LAMBDA
         CHEAD,T0 T2
         BNE      DONE
         MOVE,IX  T2
         LI,T0    K:WATCHED
         STB,T0   KINDS,IX
         LI,IX    K:LAMBDA
         B        DONE
* The values of NIL, F and T go into the byte. Other constants
* change too often for that.
CONSTANT CI,T1    @APVAL
         BNE      ANYVALUE
         IFNIL    A2,TRUTH
         CI,A2    @T
         BE       TRUTH
         CI,A2    @F
         BE       TRUTH
ANYVALUE LI,IX    K:CONSTANT
         B        DONE
TRUTH    LI,T1    @APVAL
         BAL,SUB  SEEK
         MOVE,IX  T2
         BEZ      ANYVALUE
         LI,T0    K:WATCHED
         STB,T0   KINDS,IX
         HEAD,T0  IX
         LI,IX    K:FALSE
         IFNIL    T0,DONE
         LI,IX    K:TRUE
         CI,T0    @TRUE
         BE       DONE
         B        ANYVALUE

* SEEK      get[A2;T1], for the system's own use. Through SUB.
* Out:      T2, and the condition code   Collects: no
         LOCAL    NEXT,ABSENT
SEEK     MOVE,T2  A2
NEXT     TAIL,T2  T2
         BLEZ     ABSENT
         CHEAD,T1 T2
         BNE      NEXT
         TAIL,T2  T2
         BLEZ     ABSENT
         HEAD,T2  T2
         B        *SUB
ABSENT   LI,T2    NIL
         B        *SUB
         END
