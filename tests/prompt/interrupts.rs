//! The interrupt key may be pressed at any instruction.

use sigma7::host::{self, SystemOptions};
use sigma7::options::{MachineOptions, Memory};
use sigma7_lisp_image::heap::Heap;
use sigma7_machine::Limit;
use sigma7_monitor::{Batch, Card, Event, NoFiles, Origin, Pause};

/// Punches a line, and runs for at most `instructions`. Gives what was printed and typed.
fn run(batch: &mut Batch, line: &str, instructions: u64) -> String {
    let cards = line.as_bytes().chunks(72).map(String::from_utf8_lossy);
    batch.append(cards.map(|text| Card::from_text(&text, Origin::new("test", 1))));
    let limit = Limit::instructions(batch.machine().instructions() + instructions);
    while matches!(
        batch.run(limit, &mut NoFiles),
        Pause::Progress | Pause::Loaded
    ) {}
    let shown = std::iter::from_fn(|| batch.next_event()).map(|event| match event {
        Event::Printed(line) => line.to_string(),
        Event::Typed(message) => message.text + "\n",
        _ => String::new(),
    });
    shown.collect()
}

const ENOUGH: u64 = 20_000_000;

/// Interrupts `busy` after each of many counts of instructions. Then `probe` must print `value`.
fn interrupt_everywhere(card: &str, definition: &str, busy: &str, [probe, value]: [&str; 2]) {
    let memory = match card {
        "!LISP EVAL,COMPILE" => Memory::Words128K,
        _ => Memory::Words64K,
    };
    let system = SystemOptions {
        machine: MachineOptions {
            memory,
            ..MachineOptions::default()
        },
        ..SystemOptions::default()
    };
    let mut batch = system.batch().unwrap();
    batch.expect_more_cards(true);
    batch.append(["!JOB", card].map(|card| host::supplied(card, "test")));
    run(&mut batch, definition, ENOUGH);

    let early = (1..30_000).step_by(197);
    for instructions in early.chain((30_000..300_000).step_by(4_999)) {
        let mut batch = batch.clone();
        run(&mut batch, busy, instructions);
        batch.discard_unread_cards();
        let is_heard =
            (0..1000).any(|_| batch.interrupt() && run(&mut batch, "", 1009).contains("*BREAK"));
        assert!(is_heard, "after {instructions} instructions");
        let shown = run(&mut batch, "", ENOUGH);
        assert!(shown.contains("INTERRUPTED\n"), "{instructions}: {shown}");

        let shown = run(&mut batch, probe, ENOUGH);
        assert!(shown.contains(value), "{instructions}: {shown}");
        let machine = batch.machine();
        let damage = Heap::new(machine.memory(), machine.registers()).check();
        assert_eq!(damage.err(), None, "after {instructions} instructions");
    }
}

#[test]
fn in_reading_printing_collecting_and_making_objects() {
    interrupt_everywhere(
        "!LISP EVAL",
        "(defun up (n) (if (> n 1003) nil (cons (list n \"s\") (up (+ n 1)))))",
        "(prog (n) (setq n 500) again (defun g () n) (gensym) \"text\" \
         (print (up 1000)) (setq n (+ n 0.5)) (reclaim) (go again))",
        [
            "(progn (reclaim) (up 1002))",
            "\n((1002 \"s\") (1003 \"s\"))\n",
        ],
    );
}

#[test]
fn in_reading_the_library_and_in_expanding_macros() {
    interrupt_everywhere(
        "!LISP EVAL",
        "(defun up (n) (let (l) (dotimes (i n l) (push (* i 1000) l))))",
        "(prog () again (defvar *v* 1) (let ((*v* (up 3))) (reclaim) (go again)))",
        ["(progn (reclaim) (up 3))", "\n(2000 1000 0)\n"],
    );
}

#[test]
fn in_the_compiler_and_in_compiled_code() {
    interrupt_everywhere(
        "!LISP DOUBLETS,COMPILE",
        "DEFINE (((UP (LAMBDA (N) (COND ((EQUAL N 1003) NIL) (T (CONS N (UP (ADD1 N))))))) \
         (SPIN (LAMBDA () (PROG () AGAIN (UP 1000) (GO AGAIN))))))",
        "SPIN ()",
        ["UP (1001)", "\n( 1001  1002)\n"],
    );
}

#[test]
fn in_compiling_defuns_and_in_their_closures() {
    interrupt_everywhere(
        "!LISP EVAL,COMPILE",
        "(progn (defun each (f &rest l) (catch 'c (mapcar f l))) \
         (defun up (n) (each (lambda (x) (* x n)) 1 2.5)) \
         (defun spin (n) (apply #'each '(lambda (x) n) (up n)) (spin (+ n 1))))",
        "(spin 300)",
        ["(up 1000)", "\n(1000 2500.0)\n"],
    );
}
