//! The small text formats: tables of instruction times, single-instruction cases, and dates.
#![no_main]

use sigma7_isa::TimingTable;
use sigma7_machine::vectors;
use sigma7_monitor::Date;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = TimingTable::parse(text);
    let _ = vectors::check(text);
    let _ = text.parse::<Date>();
});
