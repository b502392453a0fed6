//! Control cards, and the jobs that they make.
#![no_main]

use sigma7::input::{self, Text};
use sigma7_machine::Config;
use sigma7_monitor::{Batch, Settings};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(cards) = Text::decode("job", bytes).and_then(|text| input::deck(&text, "")) else {
        return;
    };
    let mut batch = Batch::new(Config::default(), Settings::default());
    batch.append(cards);
    sigma7_fuzz::run(&mut batch, 2_000);
});
