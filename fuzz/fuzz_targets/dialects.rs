//! The readers and evaluators of the prompt's dialects. The first byte chooses one.
#![no_main]

#[path = "../../crates/cli/src/repl/cards.rs"]
mod cards;

use std::sync::LazyLock;

use sigma7_monitor::{Batch, Origin};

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
        batch.append(cards::punch(line, &Origin::new("typed", 1)));
    }
    sigma7_fuzz::run(&mut batch, 100_000);
});
