* The variables of the dialect eval.
*
* A variable is sought on the a-list, then among the dynamic bindings,
* and last as an APVAL, which is a global value.
*
* DEFVAR gives a name the property Q:DYNAMIC. All the bindings of such
* names are in one pair on the a-list, (dynamic . their own a-list), and
* the newest such pair counts. A closure is handed its caller's. So
* whatever puts ALIST back also undoes them.

ANYDYNAMIC DATA   0                 1 after the first DEFVAR

* DYNAMICS  The dynamic bindings under ALIST. Through SUB.
* Out:      T2        Changes: IX, T0    Collects: no
         LOCAL    NEXT,NONE,FOUND
DYNAMICS LW,T2    Q:DYNAMIC
         MOVE,T0  ALIST
         BEZ      NONE
NEXT     HEAD,IX  T0
         CHEAD,T2 IX
         BE       FOUND
         TAIL,T0  T0
         BGZ      NEXT
NONE     LI,T2    NIL
         B        *SUB
FOUND    TAIL,T2  IX
         B        *SUB

* ANYBINDING  As BINDING, but it also finds a dynamic one. Through SUB.
* Changes:  T0, T1, T2                   Collects: no
ANYBINDING MOVE,T1 SUB
         BAL,SUB  BINDING
         BNEZ     *T1
         MTW,0    ANYDYNAMIC
         BEZ      *T1
         BAL,SUB  DYNAMICS
         XW,T2    ALIST
         BAL,SUB  BINDING
         MOVE,ALIST T2
         AI,IX    0
         B        *T1

* BINDPARTICULAR  The part of BINDNAME for a name that may be dynamic.
BINDPARTICULAR MOVE,T3 T1
         XW,A1    A2
         LW,T1    Q:DYNAMIC
         BAL,SUB  SEEK
         XW,A1    A2
         XW,T1    T3
         IFNIL    T2,BINDPLAIN
         NEWCELL,A1 A1,T1
         BAL,SUB  DYNAMICS
         NEWCELL,A1 A1,T2
         NEWCELL,A1 T3,A1
         B        BINDPAIR

* EV:PROCLAIM  %special[x] makes the bindings of x dynamic from now on.
* Collects: yes
EV:PROCLAIM BAL,SUB NOTEBOUND
         LI,T0    PARTICULAR
         STB,T0   EVERBOUND,IX
         STW,T0   ANYDYNAMIC
         LW,A2    Q:DYNAMIC
         LI,A3    @TRUE
         B        PUT

* EV:VALUE  The value of the variable A2. Through SUB.
* Out:      T2; the condition code is zero if it has none
* Changes:  IX, T0, T1                   Collects: no
         LOCAL    BACK,GLOBAL,FOUND
BACK     DATA     0
EV:VALUE STW,SUB  BACK
         XW,A1    A2
         BAL,SUB  ANYBINDING
         XW,A1    A2
         IFNIL    IX,GLOBAL
         TAIL,T2  IX
         B        FOUND
GLOBAL   LI,T1    @APVAL
         BAL,SUB  SEEK
         BEZ      *BACK
         CAR,T2   T2
FOUND    LW,SUB   BACK
         B        *SUB

* EV:ISBOUND  %bound[x]                  Collects: no
EV:ISBOUND IFLIST A1,NOTANAME
         MOVE,A2  A1
         BAL,SUB  EV:VALUE
         BEZ      FALSE
         B        TRUE

* EV:VARIABLE  The value of the atom A1, or else its function as it now
*           is. Failing both, a name that starts with a colon is its own
*           value, and the library may know any other.
* Keeps:    A2, A3, T3                   Collects: yes
         LOCAL    GLOBAL,UNSET,FUNCTION,PRIMITIVE,DONE
EV:VARIABLE CI,A1 @TRUE
         BE       0,LINK
         IFNIL    A1,0,LINK
         BAL,SUB  ANYBINDING
         BEZ      GLOBAL
         TAIL,A1  IX
         RETURN
GLOBAL   XW,A1    A2
         LI,T1    @APVAL
         BAL,SUB  SEEK
         BEZ      UNSET
         MOVE,A2  A1
         CAR,A1   T2
         RETURN
UNSET    PUSH     LINK,A1,A3,T3
         MOVE,A1  A2
         IFLITERAL A1,DONE
         BAL,SUB  MEANING
         CI,T1    @APVAL
         BNE      FUNCTION
         BAL,SUB  FIRSTWORD
         LB,T0    T2
         CI,T0    C':'
         BE       DONE
         CALL     CONSULT
         BAL,SUB  EV:VALUE
         BEZ      $+3
         MOVE,A1  T2
         B        DONE
         BAL,SUB  MEANING
         CI,T1    @APVAL
         BE       UNBOUND
FUNCTION CI,T1    @FEXPR
         BG       PRIMITIVE
         MOVE,A1  T2
         MOVE,A2  T1
         CALL     NEWLITERAL
         B        DONE
PRIMITIVE TAIL,A1 A1
         CALL     LITERALOF
DONE     POP      LINK,A2,A3,T3
         RETURN

* EV:SETQ   (SETQ x e ...) sets each x in turn.    Collects: yes
         LOCAL    NEXT
EV:SETQ  ATLEAST  2
         LW,T0    OPERANDCOUNT
         CI,T0    1
         BANZ     MISCOUNTEDFORM
         PUSH     LINK,A1
NEXT     LW,A1    TOP,SP
         TAIL,A1  A1
         HEAD,A1  A1
         EVALUATE
         MOVE,A2  A1
         LW,A3    TOP,SP
         HEAD,A1  A3
         TAIL,A3  A3
         TAIL,A3  A3
         STW,A3   TOP,SP
         CALL     EV:SET
         LW,T0    TOP,SP
         BNEZ     NEXT
         LEAVE    1

* EV:SET    set[x;y] changes the newest binding of x, or else its global
*           value. A function also takes the place of one defined there.
* EV:SETGLOBAL  Sets the global value alone.
* Out:      A1 the value                 Collects: yes
         LOCAL    DONE
EV:SET   BAL,SUB  CHECKNAME
         BAL,SUB  ANYBINDING
         BNEZ     SETPAIR
         PUSH     LINK,A1
         CALL     EV:SETGLOBAL
         LW,A2    TOP,SP
         LI,T1    @EXPR
         BAL,SUB  SEEK
         BEZ      DONE
         CALL     EV:ALSOFUNCTION
DONE     LEAVE    1
EV:SETGLOBAL PUSH LINK
         CALL     CSET
         HEAD,A1  A1
         LEAVE    0

* EV:ALSOFUNCTION  If A1 is itself a function, defines the name A2 as it.
* Keeps:    A1                           Collects: yes
         LOCAL    DIRECT,DONE
EV:ALSOFUNCTION PUSH LINK,A1,A2
         IFLIST   A1,DIRECT
         TAIL,T0  A1
         BLZ      DONE
         IFLITERAL A1,DIRECT
         B        DONE
DIRECT   MOVE,A2  A1
         CALL     EV:FOLLOW
         BEZ      DONE
         MOVE,A3  A1
         LW,A1    TOP,SP
         LI,A2    @EXPR
         CALL     PUT
DONE     POP      LINK,A1,A2
         RETURN
         END
