//! The debugger's commands, expressions and snapshots, with a LISP program stopped halfway.
#![no_main]

use std::sync::LazyLock;

use sigma7::host::supplied;
use sigma7_debugger::{Debugger, Recorder, Snapshot};
use sigma7_monitor::Batch;

const PROGRAM: &str = "DEFINE (((F (LAMBDA (L) (F (CONS 1.5 L)))))) F ((A . B)) STOP";

static HALFWAY: LazyLock<Batch> = LazyLock::new(|| {
    let mut batch = sigma7_fuzz::lisp("!LISP NOLS");
    batch.append([supplied(PROGRAM, "deck")]);
    sigma7_fuzz::run(&mut batch, 15_000);
    batch
});

libfuzzer_sys::fuzz_target!(|script: &str| {
    let _ = Snapshot::from_bytes(script.as_bytes());
    let mut recorder = Recorder::default();
    let mut debugger = Debugger::new(HALFWAY.clone(), &mut recorder);
    debugger.limit_instructions(HALFWAY.machine().instructions() + 1_000);
    for line in script.lines() {
        if let Err(error) = debugger.execute(line, &mut recorder) {
            let _ = error.to_string();
        }
    }
});
