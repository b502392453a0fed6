* The special forms of the dialect eval, but for definitions and the
* backquote. Each takes the list of its operands in A1, and can collect.

* EV:QUOTE  (QUOTE x)                    Collects: no
EV:QUOTE EXACTLY  1
         HEAD,A1  A1
         RETURN

* EV:COND   (COND (p e ...) ...) is NIL if no p is true.
         LOCAL    NEXT,CHOSEN,DONE
EV:COND  IFNIL    A1,0,LINK
         PUSH     LINK,A1
NEXT     STW,A1   TOP,SP
         HEAD,A1  A1
         IFATOM   A1,MALFORMED
         HEAD,A1  A1
         EVALUATE
         LW,A2    TOP,SP
         IFANY    A1,CHOSEN
         TAIL,A1  A2
         BNEZ     NEXT
DONE     LEAVE    1
CHOSEN   HEAD,A2  A2
         TAIL,A2  A2
         BEZ      DONE
         POP      LINK,T0
         MOVE,A1  A2
         B        SEQUENCE

* EV:IF     (IF p then else ...)
         LOCAL    OTHERWISE
EV:IF    ATLEAST  2
         TAIL,A2  A1
         PUSH     LINK,A2
         HEAD,A1  A1
         EVALUATE
         POP      LINK,A2
         IFNIL    A1,OTHERWISE
         HEAD,A1  A2
         B        LASTFORM
OTHERWISE TAIL,A1 A2
         B        SEQUENCE

* EV:LET    (LET ((x e) y ...) body ...). The stack has the a-list
*           outside, the operands, the new a-list and the bindings left.
         LOCAL    NEXT,BIND,BODY
EV:LET   ATLEAST  1
         HEAD,A2  A1
         PUSH     LINK,ALIST,A1,ALIST,A2
NEXT     IFATOM   A2,BODY
         STW,A2   TOP,SP
         HEAD,A3  A2
         LI,A1    NIL
         IFATOM   A3,BIND
         TAIL,A1  A3
         CALL     SEQUENCE
         LW,A3    TOP,SP
         HEAD,A3  A3
         HEAD,A3  A3
BIND     MOVE,A2  A1
         MOVE,T1  A1
         MOVE,A1  A3
         LW,ALIST TOP+1,SP
         CALL     BINDNAME
         STW,ALIST TOP+1,SP
         LW,ALIST TOP+3,SP
         LW,A2    TOP,SP
         TAIL,A2  A2
         B        NEXT
BODY     POP      A1,ALIST,T0
         TAIL,A1  A1
         CALL     SEQUENCE
         B        RESTORE

* EV:PROG   The interpreter's PROG, with its variables noted.
         LOCAL    NEXT,NOTED
EV:PROG  ATLEAST  1
         MOVE,A3  A1
         HEAD,A2  A1
NEXT     IFATOM   A2,NOTED
         HEAD,A1  A2
         BAL,SUB  NOTEBOUND
         TAIL,A2  A2
         B        NEXT
NOTED    MOVE,A1  A2
         BNEZ     NOTALIST
         MOVE,A1  A3
         B        PROG

* EV:SETQ   (SETQ x e ...) sets each x in turn.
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
* EV:SETGLOBAL  Sets the global value alone.      Out: A1 the value
         LOCAL    DONE
EV:SET   BAL,SUB  CHECKNAME
         BAL,SUB  BINDING
         BNEZ     SET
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
* Keeps:    A1
         LOCAL    DIRECT,DONE
EV:ALSOFUNCTION PUSH LINK,A1,A2
         IFLIST   A1,DIRECT
         TAIL,T0  A1
         BLZ      DONE
         IFLITERAL A1,DIRECT
         B        DONE
DIRECT   MOVE,A2  A1
         CALL     EV:RESOLVE
         BEZ      DONE
         MOVE,A3  A1
         LW,A1    TOP,SP
         LI,A2    @EXPR
         CALL     PUT
DONE     POP      LINK,A1,A2
         RETURN

* EV:FUNCTION  (FUNCTION f) is a closure; of a name that is defined and
*           not hidden, it is that name.
* EV:LAMBDA A LAMBDA or LABEL that is not called is a closure too.
* EV:CLOSE  The closure of the function A1.
EV:FUNCTION EXACTLY 1
         HEAD,A1  A1
         IFLIST   A1,EV:CLOSE
         MOVE,A2  A1
         BAL,SUB  BINDING
         BNEZ     EVAL1
         BAL,SUB  MEANING
         CI,T1    @APVAL
         BE       EVAL1
         RETURN
EV:LAMBDA ATLEAST 1
         LW,A1    THISFORM
EV:CLOSE PUSH     LINK
         MOVE,A2  A1
         CALL     CLOSURE
         POP      LINK
         LI,A2    @EXPR
         B        NEWLITERAL
         END
