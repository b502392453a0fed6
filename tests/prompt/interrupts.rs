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

#[test]
fn storage_and_definitions_survive_an_interrupt_anywhere() {
    const ENOUGH: u64 = 10_000_000;
    let system = SystemOptions {
        machine: MachineOptions {
            memory: Memory::Words64K,
            ..MachineOptions::default()
        },
        ..SystemOptions::default()
    };
    let mut batch = system.batch().unwrap();
    batch.expect_more_cards(true);
    batch.append(["!JOB", "!LISP EVAL"].map(|card| host::supplied(card, "test")));
    let definition = "(defun up (n) (if (> n 1003) nil (cons (list n \"s\") (up (+ n 1)))))";
    run(&mut batch, definition, ENOUGH);

    // It reads, makes atoms, strings, numbers and closures, prints and collects.
    let busy = "(prog (n) (setq n 500) again (defun g () n) (gensym) \"text\" \
                (print (up 1000)) (setq n (+ n 0.5)) (reclaim) (go again))";
    let early = (1..30_000).step_by(97);
    for instructions in early.chain((30_000..300_000).step_by(2_999)) {
        let mut batch = batch.clone();
        run(&mut batch, busy, instructions);
        batch.discard_unread_cards();
        assert!(batch.interrupt());
        let shown = run(&mut batch, "", ENOUGH);
        assert!(shown.contains("INTERRUPTED\n"), "{instructions}: {shown}");

        let shown = run(&mut batch, "(progn (reclaim) (up 1002))", ENOUGH);
        let value = "\n((1002 \"s\") (1003 \"s\"))\n";
        assert!(shown.contains(value), "{instructions}: {shown}");
        let machine = batch.machine();
        let damage = Heap::new(machine.memory(), machine.registers())
            .check()
            .err();
        assert_eq!(damage, None, "after {instructions} instructions");
    }
}
