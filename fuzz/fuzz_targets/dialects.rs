//! The prompt's commands, and its dialects' readers and evaluators. The first byte chooses.
#![no_main]

#[path = "../../crates/cli/src/repl/cards.rs"]
mod cards;
#[path = "../../crates/cli/src/repl/command.rs"]
#[allow(dead_code)]
mod command;

use std::sync::LazyLock;

use sigma7_monitor::{Batch, Origin};

/// All that `command` needs of the prompt's own.
#[allow(dead_code)]
enum Dialect {
    Eval,
    Mccarthy,
    Evalquote,
}

static STARTED: LazyLock<[Batch; 2]> =
    LazyLock::new(|| ["!LISP EVAL", "!LISP MCCARTHY"].map(sigma7_fuzz::lisp));

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut characters = text.chars();
    let Some(choice) = characters.next() else {
        return;
    };
    let mut batch = STARTED[choice as usize % STARTED.len()].clone();
    for line in characters.as_str().lines() {
        cards::restore(line);
        let _ = command::Command::on(line);
        batch.append(cards::punch(line, &Origin::new("typed", 1)));
    }
    sigma7_fuzz::run(&mut batch, 100_000);
});
