* LISP 1.5 for the SDS Sigma 7, after Robertson's Report 1004.
*
* This file holds the map of memory and the other files in reading
* order. Each lies in the folder of its concern: conventions, storage,
* evaluator, functions, numbers, io, supervisor, dialects, compiler
* or defuns. SYSTEM finds a file by its name alone. Addresses are hexadecimal.
*
*          64K                64K, at a prompt    128K
*    4C00  free storage       name index          name index
*    4E00       :             the library         the library
*               :             number index        number index (5C00)
*               :             free storage
*    8000  or the compiler    or the compiler     the compiler
*    A800  full words         the extras          the extras
*    B4FF  kinds of cells     kinds of cells      kinds of cells
*          or program area    or program area          :
*    C700       :             full words               :
*    CD00  indexes (CC00)     the annex           the annex
*    D480  the interpreter: its tables, variables, texts and code
*    F340  push-down stack    push-down stack     push-down stack
*   15000                                         program area
*   18000                                         free storage
*   1E000                                         full words
*
* The extras and the annex are the dialects' code, and the library is
* their data. A batch run uses their place for other things. In 64K, free
* storage grows over the compiler unless the job wants it (see loader.s).
* All code that lasts lies above 8000, so no return address looks like a
* pointer. Under CP-V the map is that for 64K, lifted (see cpv.s). To compile
* DEFUNs, the program area starts lower (see defuns.s).

         SYSTEM   SIG7FDP
         SYSTEM   BPM
         ASECT
         SYSTEM   MONITOR

VERSION  EQU      '0.1.0'
LOWEST   EQU      LIFT+X'4C00'      the first word above the monitor
LIBRARY0 EQU      LIFT+X'4E00'
COMPILER0 EQU     LIFT+X'8000'
EXTRAS0  EQU      LIFT+X'A800'
KINDS    EQU      LIFT+X'B4FF'
ANNEX0   EQU      KINDS+X'1801'     past the kinds of 24,576 cells
STACK    EQU      LIFT+X'F340'      the stack grows down to here
LARGEBASE EQU     X'18000'          free storage in 128K
LARGECELLS EQU    24576

* The monitor calls' parameter tables are relocatable. With this word
* taken, the loader puts them after the code.
         ORG      LOWEST
         DATA     0

         SYSTEM   SECTIONS
         SYSTEM   REGISTERS
         SYSTEM   CELLS
         SYSTEM   CALLS
         SYSTEM   DECLARE
         SYSTEM   ENTRIES
         SYSTEM   ATOMS

         SPAREWORD
         SYSTEM   STORAGE
         SYSTEM   COLLECTOR
         SYSTEM   MARK
         SYSTEM   NUMBERS
         SYSTEM   OBLIST
         SPAREWORD

         SYSTEM   KINDS
         SYSTEM   BIND
         SYSTEM   EVAL
         SYSTEM   APPLY
         SPAREWORD
         SYSTEM   FORMS
         SYSTEM   PROG
         SYSTEM   QUICK

         SYSTEM   ELEMENTARY
         SYSTEM   LISTS
         SYSTEM   TREES
         SYSTEM   PROPERTIES
         SYSTEM   FUNCTIONALS
         SYSTEM   ARITHMETIC
         SYSTEM   COMPARE
         SYSTEM   FLOAT
         SYSTEM   EXPT
         SYSTEM   LOGICAL
         SYSTEM   ARRAYS

         SYSTEM   OUTPUT
         SYSTEM   PRINT
         SYSTEM   CARDS
         SYSTEM   READ
         SYSTEM   NUMERALS
         SYSTEM   CHARACTERS
         SYSTEM   UNITS

         SYSTEM   ERRORS
         SYSTEM   ERRORSET
         SYSTEM   TRACE
         SYSTEM   TRANSLATE
         SYSTEM   TOPLEVEL
         SYSTEM   RECALL
         SYSTEM   DIALECTS
         SYSTEM   LOADER
         DO       LIFT=0
         SYSTEM   DEFUNS
         ELSE
TAKESTAGE EQU     FALSE             CP-V never has the room
         FIN
         SYSTEM   MANUAL
         SYSTEM   OPTIONS
         SYSTEM   START

         ENDSECTIONS
         END      START
