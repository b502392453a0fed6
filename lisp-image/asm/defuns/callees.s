* From a function, as a value, to its code.
*
* A name is its own key. A closure's is its LAMBDA expression, and its code
* finds the variables around it by their places in the a-list, which comes
* in T1. That code starts with LI,SUB of the names that the a-list must have,
* or of T if only compiled code makes such closures.
*
* These bits go with the address in a link:

C:TITLED EQU      1                 it puts its name in its frame
C:OPEN   EQU      2                 it is a DEFINE of the library's, or a
*                                   closure in one; see crossing.s
C:RESTFUL EQU     4                 it takes SHAREDREST
TITLEDBIT EQU     C:TITLED**17
OPENBIT  EQU      C:OPEN**17
RESTFULBIT EQU    C:RESTFUL**17

* The arguments, if they were a list: a &REST parameter shares its cells.
SHAREDREST DATA   NIL

* The functions last called, by their low bits. DISTRUST empties it.
CACHESIZE EQU     64
CACHEDFUNCTIONS RES CACHESIZE
CACHEDCOUNTS RES  0
         DO1      CACHESIZE
         DATA     0
CACHEDCODES RES   CACHESIZE
CACHEDALISTS RES  CACHESIZE

* IFCACHED there           if the function T3 has code for the count T2; IX
*                          is then its place
IFCACHED CNAME
         PROC
LF       LI,IX    CACHESIZE-1
         AND,IX   T3
         CW,T3    CACHEDFUNCTIONS,IX
         BNE      $+3
         CW,T2    CACHEDCOUNTS,IX
         BE       AF
         PEND

* KEYOF     The key of the wide function T3. Through SUB.
* Out:      A2, NIL if it has none, and the condition code; T1 its a-list
* Changes:  IX, T0                       Collects: no
         LOCAL    NONE,DONE
KEYOF    CLM,T3   ALLCELLS
         BCS,9    NONE
         IFLIST   T3,NONE
         MOVE,A2  T3
         LI,T1    NIL
         TAIL,IX  T3
         BLEZ     NONE
         HEAD,T0  IX
         CW,T0    Q:LITERAL
         BNE      DONE
         TAIL,IX  IX
         HEAD,T0  IX
         CI,T0    @EXPR
         BNE      NONE
         TAIL,IX  IX
         HEAD,IX  IX
         HEAD,T0  IX
         CI,T0    @FUNARG
         BNE      NONE
         TAIL,IX  IX
         HEAD,A2  IX
         TAIL,IX  IX
         HEAD,T1  IX
         IFLIST   A2,*SUB
NONE     LI,A2    NIL
DONE     AI,A2    0
         B        *SUB

* REMEMBER  Puts the function T3 in the cache, if its link for the count T2
*           leads to code. If so, it returns one word further on. Through SUB.
* Out:      IX its place                 Changes: T1       Collects: no
         LOCAL    SAVED,BACK,NEXT,ENDED,FITS,DONE
SAVED    RES      4
BACK     RES      1
REMEMBER STW,SUB  BACK
         STW,A2   SAVED
         STW,T0   SAVED+1
         STW,T3   SAVED+2
         BAL,SUB  KEYOF
         BEZ      DONE
         STW,T1   SAVED+3
         MOVE,T3  T2
         BAL,SUB  FINDLINK
         BEZ      DONE
         LW,T0    0,IX
         CW,T0    UNLINKED
         BE       DONE
         LW,T3    LINKCODE,IX
         IFATOM   A2,FITS
         EXU      *T3
         CI,SUB   @TRUE
         BE       FITS
         LW,T1    SAVED+3
NEXT     BEZ      ENDED
         HEAD,T0  T1
         HEAD,T0  T0
         CHEAD,T0 SUB
         BNE      DONE
         TAIL,SUB SUB
         TAIL,T1  T1
         B        NEXT
ENDED    IFANY    SUB,DONE
FITS     LW,T0    SAVED+2
         LI,IX    CACHESIZE-1
         AND,IX   T0
         STW,T0   CACHEDFUNCTIONS,IX
         STW,T2   CACHEDCOUNTS,IX
         STW,T3   CACHEDCODES,IX
         LW,T0    SAVED+3
         STW,T0   CACHEDALISTS,IX
         MTW,1    BACK
DONE     LW,A2    SAVED
         LW,T0    SAVED+1
         LW,T3    SAVED+2
         B        *BACK

* CODEFOR   Finds the code of the function T3 for the list of arguments A1,
*           and has it made if need be. If there is any, it returns one word
*           further on. A macro that the compiler expands is interpreted, and
*           may not leave for a PROG or CATCH outside.
* Out:      IX its place in the cache, T2 the count
* Keeps:    A1, T0, T3                   Collects: yes
         LOCAL    NEXT,COUNTED,KEYLESS,FAILED
CODEFOR  LI,T2    OWNLINK
         MOVE,T1  A1
NEXT     IFATOM   T1,COUNTED
         TAIL,T1  T1
         AI,T2    1
         CI,T2    OWNLINK+MAXARGS
         BLE      NEXT
         RETURN
COUNTED  IFANY    T1,0,LINK
         IFCACHED 1,LINK
         BAL,SUB  REMEMBER
         B        $+2
         B        1,LINK
         MTW,0    COUNTING
         BNEZ     0,LINK
         PUSH     LINK,A1,T0,T2,T3
         BAL,SUB  KEYOF
         BEZ      KEYLESS
         LI,T0    0
         XW,T0    PROGFRAME
         PUSH     T0,ALIST,T1
         MOVE,T3  T2
         CALL     FINDCODE
         CALL     USECARDS          the library may have failed to load
         CALL     REWATCH
         POP      T0,ALIST,T1
         STW,T0   PROGFRAME
         POP      LINK,A1,T0,T2,T3
         BAL,SUB  REMEMBER
         RETURN
         B        1,LINK
* A built-in function's value, as in (MAPCAR CAR L), has the code of its name.
KEYLESS  CLM,T3   ALLCELLS
         BCS,9    FAILED
         IFLIST   T3,FAILED
         MOVE,A1  T3
         BAL,SUB  ASKMEANING
         IFNIL    T0,FAILED
         PUSH     T2
         BAL,SUB  NAMEOF
         CALL     SPELL
         CALL     FINDATOM
         BAL,SUB  ASKMEANING
         POP      T0
         CW,T0    T2
         BNE      FAILED
         MOVE,T3  A1
         LW,A1    TOP+3,SP
         LI,T0    NIL
         CALL     CODEFOR
         B        FAILED
         LW,T1    CACHEDCODES,IX
         POP      LINK,A1,T0,T2,T3
         LI,IX    CACHESIZE-1
         AND,IX   T3
         STW,T3   CACHEDFUNCTIONS,IX
         STW,T2   CACHEDCOUNTS,IX
         STW,T1   CACHEDCODES,IX
         B        1,LINK
FAILED   POP      LINK,A1,T0,T2,T3
         RETURN

* COMPILEUNIT  What FINDCODE calls, for the key A1. The stack has the count,
*           and under FINDCODE's words the a-list.         Collects: yes
COMPILEUNIT LW,A2 TOP,SP
         AI,A2    ZERO-OWNLINK
         LW,A3    TOP+3,SP
         B        DEFUNENTRY

* (ENTERUNIT key count bits)  As ENTERCODE, with those bits.   Collects: no
P:ENTERUNIT PRIMITIVE 3
         MOVE,T2  LINK
         AI,A2    OWNLINK
         CALL     P:ENTERCODE&X'1FFFF'
         AI,A3    -ZERO
         SLS,A3   17
         AWM,A3   LINKCODE,IX
         B        *T2

* SPREADOUT Puts the elements of the list A1 where arguments go, for the code
*           at the place IX in the cache. Through SUB.
* Changes:  T1, T2, T3                   Collects: no
         LOCAL    NEXT
SPREADOUT LW,T1   CACHEDCODES,IX
         CW,T1    RESTFULWORD
         BAZ      $+2
         STW,A1   SHAREDREST
         MOVE,T1  A1
         BEZ      *SUB
         HEAD,A1  T1
         TAIL,T1  T1
         BEZ      *SUB
         HEAD,A2  T1
         TAIL,T1  T1
         BEZ      *SUB
         HEAD,A3  T1
         LI,T2    MOREARGS
NEXT     TAIL,T1  T1
         BEZ      *SUB
         HEAD,T3  T1
         STW,T3   *T2
         AI,T2    1
         B        NEXT
RESTFULWORD DATA  RESTFULBIT

* RT:SHARED The list A1 without its first A2 elements.     Collects: no
RT:SHARED CI,A2   ZERO
         BE       0,LINK
         TAIL,A1  A1
         BDR,A2   RT:SHARED

* FRAMEFULL Stands for STACKFULL. The words that the code has just taken may
*           hold old names, which an error must not show.
FRAMEFULL LI,T0   NIL
         STW,T0   SHAREDREST
         AI,SP    MAXARGS+1
         B        STACKFULL
         END
