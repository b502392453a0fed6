//! The one table of commands, which feeds the reader, `help`, completion and the manual.

use super::call::{Command, Table};
use super::{
    change, collector, cycles, examine, forms, frames, help, lisp, listing, memory, points,
    running, scripting, state,
};

/// The commands and the expression language, in Markdown.
pub fn reference() -> String {
    help::reference(COMMANDS)
}

macro_rules! commands {
    ($($group:literal { $($name:literal $($arguments:literal)? [$($short:literal),*] => $run:path,
        $help:literal, [$($example:literal),*];)* })*) => {
        pub(super) static COMMANDS: Table = &[$(($group, &[$(Command {
            name: $name,
            short_forms: &[$($short),*],
            usage: concat!($name $(, " ", $arguments)?),
            help: $help,
            examples: &[$($example),*],
            run: $run,
        }),*])),*];
    };
}

commands! {
    "Forwards" {
        "step" "[COUNT]" ["s", "si", "stepi"] => running::step,
        "Execute one instruction. An interrupt is a step of its own, and a monitor call is one step.",
        ["step", "step 100"];
        "next" "[COUNT]" ["n", "ni", "nexti"] => running::next,
        "Step, but run a subroutine or a trap's handler to its return.",
        ["next"];
        "finish" ["fin"] => running::finish,
        "Run until the current subroutine or LISP function returns, or a collection ends.",
        ["finish"];
        "until" "[PLACE]" ["u", "advance"] => running::until,
        "Run to a place. With none, run to a higher address in this routine, and so out of a loop.",
        ["until DONE", "until"];
        "continue" "[COUNT]" ["c", "cont"] => running::proceed,
        "Run until something stops the machine. With a count, go on through that many stops. Ctrl-C stops it too.",
        ["continue", "continue 3"];
        "run" ["r"] => running::run,
        "Go back to the start, and continue from there.",
        ["run"];
        "start" [] => running::start,
        "Go back to the start, and stop there. In LISP that is the first form after the definitions.",
        ["start"];
        "trace" "[on | off | COUNT]" [] => running::trace,
        "Show each instruction as it is executed, with its results. With a count, trace that many steps now.",
        ["trace 20", "trace on", "trace off"];
    }
    "Backwards" {
        "reverse-step" "[COUNT]" ["rs", "rsi", "reverse-stepi"] => running::reverse_step,
        "Undo one instruction.",
        ["reverse-step", "reverse-step 100"];
        "reverse-next" "[COUNT]" ["rn", "rni", "reverse-nexti"] => running::reverse_next,
        "Undo one instruction, or the whole of a call that has just returned.",
        ["reverse-next"];
        "reverse-finish" ["rf"] => running::reverse_finish,
        "Go back to the call of the current subroutine or LISP function.",
        ["reverse-finish"];
        "reverse-continue" "[COUNT]" ["rc"] => running::reverse_continue,
        "Go back to the last place where a point would have stopped. A watchpoint stops just before the write, with the old value in place.",
        ["reverse-continue"];
        "goto" "STEP | start | end" [] => running::goto,
        "Go to the step of this number, without stopping on the way. `end` is the furthest that the run has been.",
        ["goto 3", "goto end", "goto start"];
        "save" "FILE" [] => state::save,
        "Write this moment to one file: machine, monitor, deck, labels and source.",
        ["save before.snapshot"];
        "restore" "FILE" [] => state::restore,
        "Take up a saved moment. History starts again there, and the points stay.",
        ["restore before.snapshot"];
    }
    "Stopping" {
        "break" "[PLACE | function NAME] [if EXPRESSION]" ["b", "br"] => points::set_break,
        "Stop at a line, at an address, or on entry to a LISP function. A place is FILE:LINE, a function's name or an expression. `*NAME` means the label where there is also a function.",
        ["break LOOP", "break LOOP+1 if R1 == 3", "break sum.s:12", "break fact.lisp:2", "break FACT if N == 0"];
        "tbreak" "[PLACE | function NAME] [if EXPRESSION]" ["tb"] => points::set_temporary_break,
        "As break, for one stop only.",
        ["tbreak DONE"];
        "watch" "VARIABLE | ADDRESS[, WORDS] [if EXPRESSION]" ["w"] => points::watch_writes,
        "Stop when a LISP variable changes, or a word is written. The writer may be the processor, the I/O processor or the monitor. `SUM` and `*SUM` mean the same word. A register is watched for a change.",
        ["watch X", "watch SUM", "watch TABLE, 4", "watch R1 if R1 < 0", "watch cell(X)"];
        "rwatch" "ADDRESS[, WORDS] [if EXPRESSION]" [] => points::watch_reads,
        "Stop after the processor or the I/O processor reads a word as data.",
        ["rwatch TABLE+1"];
        "awatch" "ADDRESS[, WORDS] [if EXPRESSION]" [] => points::watch_both,
        "Stop after a read or a write.",
        ["awatch SUM"];
        "catch" "EVENT [if EXPRESSION]" [] => points::catch,
        "Stop at a trap, interrupt, call, io, error, collection or sweep. `call` stops before any CAL, or the monitor call that is named; `io` after an I/O instruction, to any device or the one given in hexadecimal, or under the monitor before a call that reads or writes. `error` is LISP's; `collection` stops before marking, and `sweep` after it.",
        ["catch trap", "catch call M:WRITE", "catch io", "catch error", "catch collection"];
        "dprintf" "PLACE, \"FORMAT\", EXPRESSION..." [] => points::dprintf,
        "Print at a place, as printf does, without stopping.",
        ["dprintf FACT, \"n is %d\", N"];
        "commands" "[POINT...]" [] => scripting::commands,
        "Give a point commands, a line each, up to `end`. They are carried out when it stops, as far as the first that moves. A first line `silent` hides the stop.",
        [];
        "condition" "POINT [EXPRESSION]" [] => points::condition,
        "Change a point's condition, or take it away.",
        ["condition 1 R1 > 2"];
        "ignore" "POINT COUNT" [] => points::ignore,
        "Let a point pass so many times.",
        ["ignore 1 10"];
        "disable" "[POINT...]" [] => points::disable,
        "Turn points off, or all of them.",
        ["disable 1"];
        "enable" "[POINT...]" [] => points::enable,
        "Turn points on again.",
        ["enable 1"];
        "delete" "[POINT...]" ["d"] => points::delete,
        "Remove points, or all of them.",
        ["delete 1 2", "delete"];
        "clear" "[PLACE]" [] => points::clear,
        "Remove the breakpoints at a place, or here.",
        ["clear LOOP"];
    }
    "Looking" {
        "print" "[/FORMAT] EXPRESSION" ["p"] => examine::print,
        "Show a value: eight hexadecimal digits, then what it means. The formats are d decimal, u unsigned, t binary, c characters, f floating, i instruction, a address and l LISP.",
        ["print R1", "print *SUM", "print/i *LOOP"];
        "printf" "\"FORMAT\", EXPRESSION..." [] => examine::printf,
        "Show values in a format. The fields are C's %d, %u, %x, %o, %c and %f, and %s for a LISP object or a word of text.",
        ["printf \"%08X\", R1"];
        "x" "[/COUNTFORMATSIZE] [ADDRESS]" [] => memory::examine,
        "Show memory. The formats are those of print, with x hexadecimal and s text. The sizes are b byte, h halfword and w word. With no address it goes on.",
        ["x/8 TABLE", "x/8xb TABLE", "x/4i LOOP", "x/3s TABLE"];
        "registers" ["regs"] => state::registers,
        "Show the registers and the PSD.",
        ["registers"];
        "list" "[PLACE | LINE | FIRST, LAST]" ["l"] => listing::list,
        "Show the source round a place. With none it shows where the machine stands, and then goes on.",
        ["list", "list LOOP", "list sum.s:1", "list 3, 8"];
        "disassemble" "[PLACE[, END | , +WORDS]]" ["disas"] => listing::disassemble,
        "Show the instructions round the next one, or those of a routine or a compiled function.",
        ["disassemble", "disassemble LOOP, +4"];
        "backtrace" "[machine] [COUNT]" ["bt", "where"] => frames::backtrace,
        "Show the calls in progress, newest first. In LISP they are its functions, unless `machine` asks for the BALs. A negative count gives the oldest.",
        ["backtrace", "backtrace 3", "backtrace machine"];
        "devices" [] => state::devices,
        "Show what each device is doing, and the interrupt levels that are in use.",
        ["devices"];
        "display" "[/FORMAT] [EXPRESSION]" [] => examine::display,
        "Show a value at every stop. With /i it is the instruction at that address.",
        ["display *SUM", "display/i PC"];
        "undisplay" "[NUMBER]" [] => examine::undisplay,
        "End a display, or all of them.",
        ["undisplay"];
        "info" "breakpoints | args | locals | frame | values | registers | devices | history" ["i"] => state::info,
        "List the points, a frame's variables or the values shown. `history` says how far the past reaches.",
        ["info breakpoints", "info locals", "info history"];
        "cycles" [] => cycles::cycles,
        "Draw the last step's accesses to core on a time line, with their banks. `#` is a cycle of core, `.` a wait for a busy bank, and `r` a register. Only the whole time is known, so the accesses are spread evenly over it.",
        ["cycles"];
        "profile" "[start | functions | routines | waits] [ROWS]" [] => lisp::profile,
        "Show where the Sigma's time has gone: by LISP function, by routine, and as execution or waiting. Waiting for core is time lost to an IOP; what more banks would save counts as execution. It covers the run up to now, from its beginning or from `profile start`.",
        ["profile", "profile routines 5", "profile start"];
    }
    "Changing" {
        "set" "TARGET = EXPRESSION" [] => change::set,
        "Change a LISP variable, a register, a word, PC, CC or SENSE. A variable may be given the value of any form. After going back, this forgets the old future.",
        ["set X = 100", "set X = '(A B)", "set R1 = 5", "set *SUM = 0", "set PC = LOOP", "set SENSE = 8"];
        "type" "TEXT" [] => state::type_text,
        "Type a line on the bare machine's typewriter. In double quotes it is typed with no new line but where it has \\n; \\b is end of message.",
        ["type HELLO", "type \"Y\""];
        "interrupt" [] => state::interrupt,
        "Press the panel's INTERRUPT button.",
        ["interrupt"];
    }
    "Stepping through LISP" {
        "lisp-step" "[COUNT]" ["ls"] => forms::step,
        "Run to the next form that is evaluated. Atoms are passed over, and the values of the forms that end on the way are shown.",
        ["lisp-step"];
        "lisp-next" "[COUNT]" ["ln"] => forms::next,
        "Evaluate this form, show its value, and stop at the next.",
        ["lisp-next"];
        "reverse-lisp-step" "[COUNT]" ["rls"] => forms::reverse_step,
        "Go back to the last form that was evaluated.",
        ["reverse-lisp-step"];
        "view" "[machine | lisp]" [] => frames::view,
        "Show stops as the machine's instructions, or as your LISP again.",
        ["view machine", "view lisp"];
        "up" "[COUNT]" [] => frames::up,
        "Select the frame of the caller.",
        ["up"];
        "down" "[COUNT]" [] => frames::down,
        "Select the frame of the function that this one has called.",
        ["down"];
        "frame" "[NUMBER]" ["f"] => frames::frame,
        "Select a frame by its number in the backtrace. Variables are then looked up in it.",
        ["frame 0"];
        "eval" "FORM" [] => examine::eval,
        "Evaluate a form in the selected frame. That is done on a copy of the machine, so the run stays as it was.",
        ["eval (CDR X)"];
    }
    "LISP's storage" {
        "lisp" "EXPRESSION" ["sexpr"] => lisp::show,
        "Show a pointer, or a variable's value, as an S-expression. A circle shows as #1=(A . #1#).",
        ["lisp A1", "lisp X", "lisp car(X)"];
        "cell" "EXPRESSION" [] => lisp::cell,
        "Show the fields of the cell that a pointer leads to.",
        ["cell FREE", "cell X"];
        "plist" "ATOM" [] => lisp::properties,
        "Show an atom's property list.",
        ["plist CAR"];
        "alist" "[COUNT]" [] => lisp::bindings,
        "Show the a-list, newest binding first.",
        ["alist"];
        "heap" [] => lisp::stores,
        "Show how full each store is.",
        ["heap"];
        "map" "[> FILE]" [] => lisp::map,
        "Draw a map of storage, here or as SVG. During a collection it shows the marks, as `draw` does.",
        ["map", "map > heap.svg"];
        "draw" "EXPRESSION [> FILE]" [] => lisp::draw,
        "Draw a structure as boxes and pointers, here or as SVG.",
        ["draw X", "draw X > list.svg"];
        "roots" "[COUNT]" [] => collector::roots,
        "List what the collector marks from. The count is that of the stack's words.",
        ["roots"];
        "why" "EXPRESSION" [] => collector::why,
        "Show the shortest path that keeps a cell alive.",
        ["why X", "why cdr(X)"];
        "gc-step" "[COUNT]" ["gs"] => collector::step,
        "Run until the collector has marked, kept or freed one more cell. Under --free-cells only the program's cells count.",
        ["gc-step"];
        "reverse-gc-step" "[COUNT]" ["rgs"] => collector::reverse_step,
        "Go back to the collector's last such step.",
        ["reverse-gc-step"];
    }
    "The session" {
        "assert" "EXPRESSION" [] => examine::assert,
        "Fail if a value is zero or NIL. A script then ends, with status 1.",
        ["assert R1 != 99"];
        "echo" "TEXT" [] => state::echo,
        "Show a line of text.",
        ["echo Half way."];
        "source" "FILE" [] => scripting::source,
        "Carry out the commands in a file, up to the first that fails.",
        [];
        "help" "[COMMAND | expressions]" ["h", "?"] => help::help,
        "List the commands, or explain one.",
        ["help watch", "help expressions"];
        "quit" ["q", "exit"] => state::quit,
        "End the session.",
        ["quit"];
    }
}
