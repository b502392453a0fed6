* The entry points at which a dialect may take over from the interpreter.
*
* An entry point is one word, a branch. In a batch run it leads to the
* next word, which has a label of its own if a dialect goes on there. A
* dialect starts with a TAKEOVER of each group that it is in.

ATPROMPT EQU      1                 all three dialects
INMODERN EQU      2                 eval and mccarthy
INEVAL   EQU      3                 eval alone

* The rows of a group are chained in the part ONCE. Each has the row
* before it, the entry point, and the branch that is to stand there.
LASTENTRY SET     0,0,0

* name ENTRY group,routine  in that group, `name` leads to `routine`
ENTRY    CNAME
         PROC
         LOCAL    BACK,POINT,ROW
LF       RES      0
POINT    B        $+1
BACK     SET      CURRENT
         SECTION  ONCE
ROW      DATA     LASTENTRY(AF(1)),POINT
         B        AF(2)
LASTENTRY(AF(1)) SET ABSVAL(ROW)
         SECTION  BACK
         PEND
         END
