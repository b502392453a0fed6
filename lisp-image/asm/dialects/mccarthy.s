* The dialect mccarthy: seven axioms, lambda, label and defun.
*
* One a-list binds variables and functions alike, and dynamically. What
* defun binds at the top level is kept on the name, under Q:GLOBAL.
* Nothing of LISP 1.5 is in sight. All of these can collect.

         LOCAL    NAMES,FLAGS,VARIABLE,CALLING
NAMES    RES      0
         BUILTIN  'QUOTE',1,QUOTE
         BUILTIN  'ATOM',1,MC:ATOM
         BUILTIN  'EQ',2,MC:EQ
         BUILTIN  'CAR',1,MC:CAR
         BUILTIN  'CDR',1,MC:CDR
         BUILTIN  'CONS',2,MC:CONS
         BUILTIN  'COND',ANYCOUNT,MC:COND
         BUILTIN  'DEFUN',3,MC:DEFUN
         BUILTIN  'LAMBDA',2,MC:FUNCTION
         BUILTIN  'LABEL',2,MC:FUNCTION
         DATA     -1
FLAGS    RES      0
Q:AXIOM  PRIVATE  'AXIOM'
Q:GLOBAL PRIVATE  'GLOBAL'
         DATA     -1
VARIABLE CALL     MC:VARIABLE
CALLING  B        MC:CALL

* STARTMCCARTHY  Starts the dialect. A dot is a letter here, unless it
*           stands alone.
STARTMCCARTHY MTW,1 PURE
         LI,IX    C'.'
         LI,T0    C:NAME
         STB,T0   MODERNCLASSES,IX
         LW,T2    VARIABLE
         LW,T3    CALLING
         CALL     MODERNIZE
         LI,A1    FLAGS
         CALL     MAKENAMES
         LW,T0    Q:AXIOM
         STW,T0   BUILTINAS
         LI,A1    NAMES
         CALL     MAKENAMES
         B        MODERNSTART

* MC:LOOKUP The value of the atom A2. Through SUB.
* Out:      T2; the condition code is zero if there is none
* Changes:  IX, T0, T1                   Collects: no
         LOCAL    GLOBAL
MC:LOOKUP MOVE,T1 SUB
         IFNEVERBOUND A2,GLOBAL
         XW,A1    A2
         BAL,SUB  BINDING
         XW,A1    A2
         IFNIL    IX,GLOBAL
         TAIL,T2  IX
         AI,IX    0
         B        *T1
GLOBAL   MOVE,SUB T1
         LW,T1    Q:GLOBAL
         B        SEEK

* MC:VARIABLE  The value of the atom A1. Unless they are bound, t, f, nil
*           and strings stand for themselves.
* Keeps:    A2, A3, T3                   Collects: no
         LOCAL    UNSET,ITSELF
MC:VARIABLE XW,A1 A2
         BAL,SUB  MC:LOOKUP
         BEZ      UNSET
         MOVE,A2  A1
         MOVE,A1  T2
         RETURN
UNSET    XW,A1    A2
         CI,A1    @T
         BE       0,LINK
         CI,A1    @F
         BE       0,LINK
         IFLITERAL A1,ITSELF
         IFANY    A1,UNBOUND
ITSELF   RETURN

* MC:CALL   Evaluates the form A1, with A2 in place of its head. An axiom
*           is entered with the list of its operands in A1.
         LOCAL    NAMED,COMPOUND,LABEL,BOUND
MC:CALL  BAL,SUB  CHECKFORM
         IFLIST   A2,COMPOUND
         LW,T1    Q:AXIOM
         BAL,SUB  SEEK
         BEZ      NAMED
         BAL,SUB  LINKAGE
         TAIL,A1  A1
         LB,T1    T0
         CI,T1    ANYCOUNT
         BE       *T0
         CW,T1    OPERANDCOUNT
         BE       *T0
         B        MISCOUNTEDFORM
NAMED    BAL,SUB  MC:LOOKUP
         BEZ      EVUNDEFINED
         BAL,SUB  ENTERED
         MOVE,A2  T2
         CALL     MC:CALL
         LEAVE    0

COMPOUND HEAD,T0  A2
         CI,T0    @LABEL
         BE       LABEL
         CI,T0    @LAMBDA
         BNE      NOTAFUNCTION
         PUSH     LINK,A2
         TAIL,A1  A1
         CALL     LIST
         MOVE,A2  A1
         LW,A1    TOP,SP
         STW,ALIST TOP,SP
         IFANY    ALIST,ENTERLAMBDA
         NEWCELL,ALIST ALIST,ALIST  so that defun knows that it is inside
         B        ENTERLAMBDA
LABEL    PUSH     LINK,ALIST
         XW,A1    A2
         CALL     LABELLED
         XW,A1    A2
         CALL     MC:CALL
         B        RESTORE
NOTAFUNCTION MOVE,A1 A2
         COMPLAIN 'NOT A FUNCTION -'

* MC:FUNCTION  A lambda or a label that is not called stands for itself.
MC:FUNCTION LW,A1 THISFORM
         RETURN

* MC:VALUE  Evaluates the operand, and goes on to the routine at T0.
* MC:VALUES The same for two.
MC:VALUE PUSH     LINK,T0
         HEAD,A1  A1
         EVALUATE
         POP      LINK,T0
         B        *T0
MC:VALUES TAIL,A2 A1
         PUSH     LINK,T0,A2
         HEAD,A1  A1
         EVALUATE
         XW,A1    TOP,SP
         HEAD,A1  A1
         EVALUATE
         MOVE,A2  A1
         POP      LINK,T0,A1
         B        *T0

         LOCAL    YES,NO
MC:CAR   BAL,T0   MC:VALUE
         B        STRICTCAR
MC:CDR   BAL,T0   MC:VALUE
         B        STRICTCDR
MC:CONS  BAL,T0   MC:VALUES
         B        MAKECELL
MC:EQ    BAL,T0   MC:VALUES
         CW,A1    A2
         BNE      NO
         B        $+2
MC:ATOM  BAL,T0   MC:VALUE
         IFATOM   A1,YES
NO       LI,A1    @F
         RETURN
YES      LI,A1    @T
         RETURN

* MC:COND   (cond (p e) ...) takes the first p whose value is t.
         LOCAL    NEXT,CHOSEN,NONE
MC:COND  LW,T0    THISFORM
         PUSH     LINK,T0,A1
         IFNIL    A1,NONE
NEXT     STW,A1   TOP,SP
         HEAD,A1  A1
         IFATOM   A1,MALFORMED
         TAIL,T0  A1
         IFATOM   T0,MALFORMED
         HEAD,A1  A1
         EVALUATE
         CI,A1    @T
         BE       CHOSEN
         LW,A1    TOP,SP
         TAIL,A1  A1
         BNEZ     NEXT
NONE     LW,A1    TOP+1,SP
         COMPLAIN 'CONDITIONAL UNSATISFIED -'
CHOSEN   POP      LINK,T0,A1
         HEAD,A1  A1
         TAIL,A1  A1
         B        SEQUENCE

* MC:DEFUN  (defun name (a ...) e) binds the name where it stands.
         LOCAL    INSIDE
MC:DEFUN TAIL,A2  A1
         HEAD,A1  A1
         BAL,SUB  CHECKNAME
         PUSH     LINK,A1
         CALL     NEWLAMBDA
         IFANY    ALIST,INSIDE
         LW,A2    Q:GLOBAL
         CALL     PUT
         LEAVE    1
INSIDE   MOVE,T1  A3
         CALL     BINDNAME
         POP      LINK,A1
         RETURN
         END
