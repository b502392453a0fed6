* The calls of the dialect eval, and its APPLY.
*
* A name has a function beside its value, but either serves where the
* other is missing, and a variable that holds a function hides a function
* of its name. All of these can collect, unless they say not.
*
* A body returns to BODYEND, with its frame on top of the stack: the way
* back, which has the function's name in it, and the caller's a-list. So
* a call whose LINK is BODYEND is a tail call. A closure then takes that
* frame over. Any other function may see its caller's variables, and
* keeps a frame of its own.

* EV:FOLLOW The function that A2 is, or that it names. The library's do
*           not count, or a mere word such as FIRST would be one.
* Out:      A2, a list or an atom with a definition; the condition code
*           is zero if there is none
* Keeps:    A1                           Collects: no
         LOCAL    NEXT,LIST,NONE,FOUND,MOSTNAMES
MOSTNAMES EQU     16                a longer chain is taken for a circle
EV:FOLLOW LI,A3   MOSTNAMES
NEXT     CW,A2    CELLEND
         BGE      NONE
         IFLIST   A2,LIST
         BAL,SUB  OWNMEANING
         BNE      FOUND
         BAL,SUB  EV:VALUE
         BEZ      NONE
         MOVE,A2  T2
         BDR,A3   NEXT
NONE     LI,A2    NIL
FOUND    LI,A3    NIL
         AI,A2    0
         RETURN
LIST     HEAD,T0  A2
         CI,T0    @LAMBDA
         BE       FOUND
         CI,T0    @LABEL
         BE       FOUND
         CI,T0    @FUNARG
         BE       FOUND
         B        NONE

* EV:RESOLVE  The same, but failing all else the library may have the
*           function of A2, or of the name that is its value.
         LOCAL    NONE,DONE
EV:RESOLVE PUSH   LINK,A2
         CALL     EV:FOLLOW
         BNEZ     DONE
         LW,A2    TOP,SP
         IFLIST   A2,NONE
         CALL     BORROW
         BNE      DONE
         BAL,SUB  EV:VALUE
         BEZ      NONE
         MOVE,A2  T2
         CALL     BORROW
         BNE      DONE
NONE     LI,A2    NIL
DONE     POP      LINK,T0
         AI,A2    0
         RETURN

* EV:CALL   Evaluates the form A1, whose head is A2.
* EV:CALLDEFINED  The same, when no variable can hide the head.
         LOCAL    HIDDEN,UNHIDDEN,KNOWNKIND,CHOSEN,VARIABLE,ARGUMENTS
EV:CALL  BAL,SUB  CHECKFORM
         IFLIST   A2,ARGUMENTS
         IFNEVERBOUND A2,EV:CALLDEFINED
         XW,A1    A2
         BAL,SUB  BINDING
         XW,A1    A2
         IFNIL    IX,EV:CALLDEFINED
         TAIL,T0  IX
         PUSH     LINK,A2,T0
         MOVE,A2  T0
         CALL     EV:FOLLOW
         BNEZ     HIDDEN
         LW,A2    TOP+1,SP          the name of one of the library's hides
         BAL,SUB  OWNMEANING        only what the program has defined
         CI,T1    @EXPR
         BNE      UNHIDDEN
         LW,A2    TOP,SP
         CALL     BORROW
         BE       UNHIDDEN
HIDDEN   LW,T0    TOP+1,SP
         CW,T0    Q:FUNCTION
         BNE      CHOSEN
         STW,A2   TOP,SP
         CALL     LOOKSQUOTED
         LW,A2    TOP,SP
         IFNIL    T3,CHOSEN
UNHIDDEN LW,A2    TOP+1,SP
CHOSEN   POP      LINK,T0,T1
         IFLIST   A2,ARGUMENTS
EV:CALLDEFINED LB,IX KINDS,A2
         CI,IX    K:WATCHED
         BG       KNOWNKIND
         PUSH     LINK
         CALL     STUDY
         POP      LINK
KNOWNKIND CI,IX   K:SUBR
         BGE      PLAINCALLS,IX
         CI,IX    K:LAMBDA
         BGE      ARGUMENTS
         BAL,SUB  MEANING
         CI,T1    @FSUBR
         BG       VARIABLE
         BE       EVGENERAL
         CI,T1    @FEXPR
         BE       EV:FEXPR
ARGUMENTS PUSH    LINK,A2
         TAIL,A1  A1
         CALL     LIST
         MOVE,A2  A1
         POP      LINK,A1
         B        EV:APPLY
VARIABLE PUSH     LINK,A2,A2
         CALL     EV:RESOLVE
         BNEZ     CHOSEN
         POP      LINK,A2,T0
         B        EVUNDEFINED

* LOOKSQUOTED  A variable named FUNCTION holds a function. Is the form A1
*           still #'f, with a LAMBDA or a name that has only a function?
* Out:      T3, NIL if not               Keeps: A1
         LOCAL    NO,DONE
LOOKSQUOTED PUSH  LINK
         LI,T3    1
         CW,T3    OPERANDCOUNT
         BNE      NO
         TAIL,A2  A1
         HEAD,A2  A2
         HEAD,T0  A2
         CI,T0    @LAMBDA
         BE       DONE
         CALL     BORROW
         BE       NO
         LI,T3    1
         BAL,SUB  EV:VALUE
         BEZ      DONE
NO       LI,T3    NIL
DONE     LEAVE    0

* EV:SPECIAL  Goes to the special form A2, with the operands of A1.
EV:SPECIAL LI,T1  @FSUBR
         BAL,SUB  SEEK
         BAL,SUB  LINKAGE
         TAIL,A1  A1
         B        *T0

* EV:APPLY  Applies the function A1 to the list A2, under ALIST.
* EV:ENTER  Applies T2, the definition of the name A2, to the list A1.
         LOCAL    FRAME,ATOM,INSIDE,CLOSURE,LABEL,NAME,UNDEFINED
         LOCAL    SEARCH,TAILCALL,FRAMED,QUOTING,ARGUMENT,QUOTED
EV:APPLY IFLEAF   A1,ATOM
         CI,LINK  BODYEND
         BNE      FRAME
         LI,T0    @LABEL
         CHEAD,T0 A1
         BNE      INSIDE
FRAME    PUSH     LINK,ALIST
INSIDE   IFLEAF   A1,NAME
         HEAD,T0  A1
         CI,T0    @LAMBDA
         BE       ENTERLAMBDA
         CI,T0    @FUNARG
         BE       CLOSURE
         CI,T0    @LABEL
         BE       LABEL
         PUSH     A2                a form whose value is the function
         EVALUATE
         MOVE,A2  A1
         CALL     EV:RESOLVE
         XW,A1    A2
         IFNIL    A1,NOTAFUNCTION
         POP      A2
         B        INSIDE
CLOSURE  CDR,T0   A1
         CAR,A1   T0
         CDR,T0   T0
         CAR,T3   T0
         XW,T3    ALIST
         MTW,0    ANYDYNAMIC
         BEZ      INSIDE
         XW,T3    ALIST
         BAL,SUB  DYNAMICS
         MOVE,A3  T2
         MOVE,ALIST T3
         BAL,SUB  DYNAMICS
         CW,T2    A3
         BE       INSIDE
         LW,T0    Q:DYNAMIC
         NEWCELL,A3 T0,A3
         NEWCELL,ALIST A3,ALIST
         B        INSIDE
LABEL    CALL     LABELLED
         B        INSIDE
NAME     LI,LINK  BODYEND

ATOM     XW,A1    A2
         CW,A2    CELLEND
         BGE      NOTAFUNCTION
         LB,T0    KINDS,A2
         CI,T0    K:EXPR
         BNE      SEARCH
         LI,T1    @EXPR
         BAL,SUB  SEEK
         BNEZ     EV:INTERPRET
SEARCH   BAL,SUB  MEANING
         CI,T1    @APVAL
         BE       UNDEFINED
         CI,T1    @FEXPR
         BE       QUOTING
         CI,T1    @FSUBR
         BE       QUOTING
         CI,T3    1
         BANZ     TRACED
         CI,T1    @EXPR
         BNE      UNTRACED
EV:INTERPRET CI,LINK BODYEND
         BNE      EV:ENTER
         HEAD,T0  T2
         CI,T0    @FUNARG
         BE       TAILCALL
         IFLIST   T2,EV:ENTER
         IFLITERAL T2,TAILCALL
EV:ENTER BAL,SUB  ENTERED
         PUSH     ALIST
FRAMED   MOVE,A2  A1
         MOVE,A1  T2
         B        INSIDE
TAILCALL LW,T0    TOP+1,SP
         SLS,T0   -NAMESHIFT
         CW,T0    A2
         BE       FRAMED
         MOVE,T3  T2
         XW,A1    A2
         BAL,SUB  TYPEDNAME
         XW,A1    A2
         XW,T2    T3
         IFNIL    T3,FRAMED         the frame's name says more
         MOVE,T0  A2
         SLS,T0   NAMESHIFT
         LI,T1    -X'20000'
         STS,T0   TOP+1,SP
         B        FRAMED
UNDEFINED PUSH    LINK,A2
         CALL     EV:RESOLVE
         XW,A1    A2
         POP      LINK,T0
         IFANY    A1,EV:APPLY
         MOVE,A2  T0
         B        EVUNDEFINED

* A special form, such as LIST or +, is given the values in quotes.
QUOTING  PUSH     LINK,A2
         MOVE,A3  A1
         NEWLIST
         MOVE,A1  A2
         B        QUOTED
ARGUMENT HEAD,A1  A3
         TAIL,A3  A3
         CALL     MAKELIST
         LW,T0    Q:QUOTE
         CALL     PREFIXCELL
QUOTED   BAL,SUB  ADDITEM
         IFLIST   A3,ARGUMENT
         LI,A1    NIL
         BAL,SUB  ENDLIST
         POP      LINK,A2
         BAL,SUB  CHECKFORM
         B        EV:CALLDEFINED

* PREFIXCELL  A1 becomes (T0 . A1), where T0 is an atom that is kept.
* Keeps:    all but IX and SUB
PREFIXCELL NEWCELL,A1 T0,A1
         RETURN
         END
