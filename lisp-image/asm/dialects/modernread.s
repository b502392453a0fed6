* The reader of eval and mccarthy.
*
* The host ends each line with a new-line character, for a comment ends
* there and a string may run on past it. Names are read into upper case.
* A comma is a blank, but inside a backquote.

NEWLINE  EQU      X'15'

* The characters that end a name. Their places here are their classes.
DELIMITERS EQU    C'(',C')',C'.',C'''',C'`',C',',C'"',C';',NEWLINE,C' ',X'05'
C:END    EQU      0
C:RIGHT  EQU      2
C:DOT    EQU      3
C:COMMA  EQU      6
C:STRING EQU      7
C:COMMENT EQU     8
C:NEWLINE EQU     9
C:NAME   EQU      12

         LOCAL    NTH,I,CLASS
         SECTION  ANNEX
MODERNCLASSES RES 0                 for each code
NTH     DO       256
CLASS    SET      C:NAME
I        DO       NUM(DELIMITERS)
         DO1      DELIMITERS(I)=NTH-1
CLASS    SET      I
         FIN
         DATA,1   CLASS
         FIN
         SECTION  EXTRAS

NESTING  DATA     0                 lists begun and not ended
INSTRING DATA     0                 1 in a string
BACKQUOTES DATA   0                 around this place, less the commas
SHARPAHEAD DATA   0                 1 if a # was taken, and began no comment
         BOUND    8
LOWERCASE DATA    C'a',C'z'

* LOOKAHEAD As PEEK, but with the classes above. Through SUB.
* Changes:  T3                           Collects: no
LOOKAHEAD MOVE,T3 SUB
         BAL,SUB  PEEK
         BEZ      *T3
         MOVE,IX  T1
         LB,IX    MODERNCLASSES,IX
         B        *T3

* SKIPBLANKS  Passes blanks and comments.
* Out:      T1 the next character, IX its class, and the condition code
* Keeps:    A1, A2, A3                   Collects: no
         LOCAL    PASS,COMMENT,LINEEND,SHARP,DONE
PASS     TAKE
SKIPBLANKS LI,IX  C:DOT
         MTW,0    DOTAHEAD
         BNEZ     DONE
         MTW,0    SHARPAHEAD
         BNEZ     SHARP
         BAL,SUB  LOOKAHEAD
         CI,IX    C:COMMA
         BNE      $+3
         MTW,0    BACKQUOTES
         BEZ      PASS
         CI,IX    C:COMMENT
         BL       DONE
         BE       COMMENT
         CI,IX    C:NEWLINE
         BE       LINEEND
         CI,IX    C:NAME
         BNE      PASS
         CI,T1    C'#'
         BNE      DONE
         MTW,0    PURE
         BNEZ     DONE
         TAKE
         BAL,SUB  PEEK
         CI,T1    C'|'
         BE       SKIPREMARK
         MTW,1    SHARPAHEAD
SHARP    LI,T1    C'#'
         LI,IX    C:NAME
DONE     AI,IX    0
         RETURN
COMMENT  TAKE
         BAL,SUB  PEEK
         BEZ      DONE
         CI,T1    NEWLINE
         BNE      COMMENT
LINEEND  LW,T0    INWIDTH
         STW,T0   INCOLUMN
         B        SKIPBLANKS

* SKIPREMARK  The part of SKIPBLANKS for #| |#, which may be nested. T2 is
*           the depth, and T0 has the last two characters.
         LOCAL    SAVED,FRESH,NEXT,DEEPER,UNENDED
SAVED    DATA     0,0,0
SKIPREMARK LI,T0  0
         XW,T0    AWAITING
         STW,T0   SAVED
         LW,T0    CARDCOUNT
         STW,T0   SAVED+1
         LW,T0    INCOLUMN
         STW,T0   SAVED+2
         LI,T2    0
DEEPER   AI,T2    1
FRESH    LI,T0    0
NEXT     TAKE
         BAL,SUB  PEEK
         BEZ      UNENDED
         SLS,T0   8
         OR,T0    T1
         LI,T1    X'FFFF'
         AND,T0   T1
         CI,T0    C'#|'
         BE       DEEPER
         CI,T0    C'|#'
         BNE      NEXT
         BDR,T2   FRESH
         TAKE
         LW,T0    SAVED
         STW,T0   AWAITING
         B        SKIPBLANKS
UNENDED  LW,T0    SAVED+1
         STW,T0   OPENCARD
         LW,T0    SAVED+2
         STW,T0   OPENCOLUMN
         BAL,SUB  BLAMEOPENING
         COMPLAIN 'END OF FILE - READ: THIS COMMENT IS NEVER CLOSED'

* READDATUM Reads an expression, or finds the end of the input.
* Out:      A1; the condition code is zero at the end     Collects: yes
         LOCAL    DONE
READDATUM PUSH    LINK
         CALL     SKIPBLANKS
         BEZ      DONE
         LW,T0    CARDCOUNT
         STW,T0   OPENCARD
         LW,T0    INCOLUMN
         AI,T0    1
         STW,T0   OPENCOLUMN
         CALL     DATUM
         POP      LINK              which leaves the condition code not zero
         RETURN
DONE     POP      LINK
         STW,IX   ATEND
         AI,IX    0
         RETURN

* DATUM     Reads an expression.
* DATUMORDOT  Reads an expression, or a dot: the character object.
* Out:      A1                           Collects: yes
         LOCAL    CLASSES,LIST,NEXT,DOTTED,CLOSE,STRAY,LONEDOT,QUOTE
         LOCAL    BACKQUOTE,COMMA,PREFIX,DOT
DATUM    PUSH     LINK
         CALL     DATUMORDOT
         POP      LINK
         CI,A1    C'.'
         BNE      0,LINK
BADDOT   REJECT   'MISPLACED DOT - READ'
DATUMORDOT PUSH   LINK
         CALL     SKIPBLANKS
         CI,IX    C:NAME
         BE       READNAME
         B        CLASSES,IX
CLASSES  B        UNFINISHED
         B        LIST
         B        STRAY
         B        LONEDOT
         B        QUOTE
         B        BACKQUOTE
         B        COMMA
         B        READSTRING

LIST     TAKE
         MTW,1    NESTING
         NEWLIST
NEXT     CALL     SKIPBLANKS
         LI,A1    NIL
         CI,IX    C:RIGHT
         BE       CLOSE
         CALL     DATUMORDOT
         CI,A1    C'.'
         BE       DOTTED
         BAL,SUB  ADDITEM
         MTW,0    DOTAHEAD
         BNEZ     NEXT
         BAL,SUB  LOOKAHEAD         a dot right after it starts no number
         CI,IX    C:DOT
         BNE      NEXT
         TAKE
         MTW,1    DOTAHEAD
         B        NEXT
DOTTED   LW,T0    TOP,SP
         BEZ      BADDOT
         CALL     DATUM
         CALL     SKIPBLANKS
         BEZ      UNFINISHED
         CI,IX    C:RIGHT
         BNE      BADDOT
CLOSE    TAKE
         MTW,-1   NESTING
         BAL,SUB  ENDLIST
         LEAVE    0

STRAY    TAKE
         MTW,-1   NESTING
         REJECT   'MISPLACED RIGHT PARENTHESIS - READ'
LONEDOT  LI,T0    0
         XW,T0    DOTAHEAD
         BNEZ     DOT
         STW,T0   TOKENSIZE
         BAL,SUB  KEEP
         BAL,SUB  PEEK
         CI,IX    DIGIT
         BE       READON
DOT      LI,A1    C'.'
         LEAVE    0

QUOTE    LW,A1    Q:QUOTE
QUOTEWITH TAKE
         LI,T2    0
         B        PREFIX
BACKQUOTE TAKE
         LW,A1    Q:BACKQUOTE
         LI,T2    1
         B        PREFIX
COMMA    TAKE
         LW,A1    Q:UNQUOTE
         LI,T2    -1
         BAL,SUB  PEEK
         CI,T1    C'.'
         BE       $+3
         CI,T1    C'@'
         BNE      PREFIX
         TAKE
         LW,A1    Q:SPLICE
PREFIX   LW,T0    BACKQUOTES
         AWM,T2   BACKQUOTES
         PUSH     A1,T0
         CALL     DATUM
         CALL     MAKELIST
         POP      A2,T0
         STW,T0   BACKQUOTES
         NEWCELL,A1 A2,A1
         LEAVE    0

UNFINISHED BAL,SUB BLAMEOPENING
         COMPLAIN 'END OF FILE - READ: THIS EXPRESSION IS NEVER CLOSED'

* READNAME  The part of DATUMORDOT for a name or a number. A dot between
*           digits is a decimal point. The library keeps its small letters.
* READON    The same, when TOKEN has been begun.
* NAMEDATUM The same, when TOKEN is a name and complete.
         LOCAL    FOLDED,POINT,SIGNPOINT,ENDED,DONE,SHARP,TOOLONG
         LOCAL    TOOBIG,CHARACTER
READNAME LI,T0    0
         STW,T0   TOKENSIZE
         XW,T0    SHARPAHEAD
         BEZ      READON
         MTW,-1   INCOLUMN          KEEP takes it again
READON   CLM,T1   LOWERCASE
         BCS,9    FOLDED
         LW,T0    INDCB
         CI,T0    ONSHELF
         BE       FOLDED
         CI,T1    C'~'              which lies among the letters
         BE       FOLDED
         AI,T1    C'A'-C'a'
FOLDED   BAL,SUB  KEEP
         BAL,SUB  LOOKAHEAD
         CI,IX    C:NAME
         BE       READON
         LB,T0    TOKEN
         CI,T0    C'#'
         BE       SHARP
POINT    CI,IX    C:DOT
         BNE      ENDED
         MOVE,IX  T0
         LB,T0    CLASSES,IX
         LW,T2    TOKENSIZE
         BDR,T2   $+3
         CI,T0    SIGN
         BE       SIGNPOINT
         CALL     KEEPPOINT
         BE       READON
         B        ENDED
SIGNPOINT BAL,SUB KEEP
         BAL,SUB  PEEK
         CI,IX    DIGIT
         BE       READON
         MTW,-1   TOKENSIZE
         MTW,1    DOTAHEAD
ENDED    LW,T0    TOKENSIZE
         CI,T0    MAXNAME
         BG       TOOLONG
         CALL     DECIMAL
         IFNIL    A1,NAMEDATUM
         CALL     NUMERAL
         IFANY    A1,DONE
         MTW,0    PURE
         BEZ      TOOBIG
NAMEDATUM CALL    FINDATOM
         CI,A1    @T
         BNE      DONE
         MTW,0    PURE
         BNEZ     DONE
         LI,A1    @TRUE
DONE     LEAVE    0
TOOLONG  REJECT   'NAME LONGER THAN 120 CHARACTERS - READ'
TOOBIG   CALL     NEWATOM
         REJECT   'NUMBER TOO LARGE - READ -'

* In eval, #'f is (FUNCTION f). #( and #\ would be taken for something else.
SHARP    MTW,0    PURE
         BNEZ     POINT
         LW,T2    TOKENSIZE
         BDR,T2   CHARACTER
         LW,A1    Q:FUNCTION
         CI,T1    C''''
         BE       QUOTEWITH
         CI,T1    C'('
         BNE      POINT
         TAKE
         MTW,1    NESTING
         REJECT   'THIS LISP HAS NO VECTORS - READ: USE A LIST'
CHARACTER LH,T3   TOKEN
         CI,T3    C'#\'
         BNE      POINT
         BDR,T2   $+2
         TAKE
         REJECT   'THIS LISP HAS NO CHARACTERS - READ: USE A STRING'

* DISCARDDATUM  After an error in reading, passes the rest of the
*           expression, so that no part of it is taken for a request.
* Collects: no
         LOCAL    NEXT,STRING,GOT,DONE
DISCARDDATUM PUSH LINK
         STW,A1   BACKQUOTES
NEXT     STW,A1   SHARPAHEAD
         MTW,0    INSTRING
         BNEZ     STRING
         MTW,0    NESTING
         BLEZ     DONE
         CALL     SKIPBLANKS
         BEZ      DONE
         MTW,0    SHARPAHEAD
         BNEZ     NEXT
         TAKE
         CI,T1    C'('
         BNE      $+2
         MTW,1    NESTING
         CI,T1    C')'
         BNE      GOT
         MTW,-1   NESTING
         B        NEXT
STRING   BAL,SUB  PEEK
         BEZ      DONE
         TAKE
GOT      CI,T1    C'"'
         BNE      NEXT
         LI,T0    1
         EOR,T0   INSTRING
         STW,T0   INSTRING
         B        NEXT
DONE     STW,A1   NESTING
         STW,A1   INSTRING
         LEAVE    0
         END
