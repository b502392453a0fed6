//! LISP's reader, on the emulated machine: it comes to the end of any deck, and is never aborted.
#![no_main]

use std::sync::LazyLock;

use sigma7::input::{self, Text};
use sigma7_machine::Limit;
use sigma7_monitor::{Batch, Event, NoFiles, Pause};

/// Far more than reading the longest input takes.
const INSTRUCTIONS: u64 = 100_000_000;

/// With NOGO, the program is only read.
static STARTED: LazyLock<Batch> = LazyLock::new(|| sigma7_fuzz::lisp("!LISP NOGO,NOLS"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(cards) = Text::decode("deck", bytes).and_then(|text| input::lisp_cards(&text)) else {
        return;
    };
    let mut batch = STARTED.clone();
    batch.append(cards);
    loop {
        let pause = batch.run(Limit::instructions(INSTRUCTIONS), &mut NoFiles);
        while let Some(event) = batch.next_event() {
            assert!(!matches!(event, Event::JobAborted(_)), "{event:?}");
        }
        match pause {
            Pause::Finished => break,
            _ => assert_ne!(pause, Pause::Limit),
        }
    }
});
