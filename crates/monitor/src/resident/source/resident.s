* The resident monitor of a punched deck. It serves BPM's calls with SIO alone.
*
*   0002A  the card that LOAD reads                     bootstrap
*   00040  trap and interrupt locations                 entries
*   00060  the loader, on the cards that follow it      channel, loader
*          the rest, on the loader's binary cards
*          the state of the running step                state
*   FLOOR  the program, in slave mode
*
* It runs in master mode with interrupts inhibited, except while it sleeps.
* It never allocates or collects.
*
* Registers. DCB, CHANNEL and FPT hold for a whole call. A routine may change
* R0-R3, R7, VAL, R9 and R12-R14, unless its header says that it keeps them.
* R10 and R11 are its caller's, unless its header says that it changes them.
* A service, whose name starts with M:, ends in a branch and may change all.
              SYSTEM    SIG7P
              SYSTEM    DEFINITIONS
              ASECT
              SYSTEM    BOOTSTRAP
              SYSTEM    CHANNEL
              SYSTEM    LOADER
              SYSTEM    SUPERVISOR
              SYSTEM    ENTRIES
              SYSTEM    CALLS
              SYSTEM    TRAPS
              SYSTEM    PAGES
              SYSTEM    TIME
              SYSTEM    DCBS
              SYSTEM    OPEN
              SYSTEM    TRANSFER
              SYSTEM    DEVICE
              SYSTEM    TEXT
              SYSTEM    READER
              SYSTEM    PRINTER
              SYSTEM    PUNCH
              SYSTEM    TYPEWRITER
              SYSTEM    TAPES
              SYSTEM    SNAP
              SYSTEM    STATE
              END       STARTUP
