//! The monitor's services: a program makes a row of calls, whatever their parameters.
#![no_main]

use std::sync::LazyLock;

use sigma7_asm::{NoSystems, Options, Source, assemble, link};
use sigma7_isa::{Instruction, Opcode, Word};
use sigma7_machine::{Config, Limit};
use sigma7_monitor::{Batch, Card, NoFiles, Origin, Pause, Settings, link_options};

const DCBS: [&str; 8] = [
    "M:SI", "M:LO", "M:PO", "M:C", "M:OC", "M:DO", "M:EI", "M:EO",
];
const FAMILIES: [u8; 8] = [1, 1, 1, 1, 2, 3, 8, 9];
const MOST_CALLS: usize = 16;
const TABLE_WORDS: usize = 8;
const DECK: &str = "!JOB\n!ASSIGN M:EI,(DEVICE,9T)\n!ASSIGN M:EO,(FILE,F)\n!RUN (LMN,P)\n!DATA\nONE\n!EOD\nTWO\n!FIN";

/// A batch that stands at the start of an empty program.
static LOADED: LazyLock<Batch> = LazyLock::new(|| {
    let text = format!(" REF {}\nSTART RES 256\n END START\n", DCBS.join(","));
    let module = assemble(&Source::new("P", text), &Options::default(), &mut NoSystems).module;
    let mut batch = Batch::new(Config::default(), Settings::default());
    batch.install("P", link(&[module], &link_options()).unwrap());
    batch.append(
        DECK.lines()
            .map(|card| Card::from_text(card, Origin::new("deck", 1))),
    );
    while batch.run(Limit::NONE, &mut NoFiles) != Pause::Loaded {}
    batch
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut batch = LOADED.clone();
    let program = batch.program().unwrap().clone();
    let start = program.entry.unwrap();
    let words = sigma7_fuzz::words(bytes);
    for (index, call) in words.chunks(TABLE_WORDS).take(MOST_CALLS).enumerate() {
        // Chance would seldom hit on the address of a DCB, or on any in the program.
        let inside = |word: Word| match word.bits(8, 9) {
            3 => word.with_bits(8, 31, start.get() + word.bits(23, 31)),
            2 => word.with_bits(
                8,
                31,
                program.defs[DCBS[word.bits(29, 31) as usize]].value as u32,
            ),
            _ => word,
        };
        let table = start.offset((MOST_CALLS + 1 + index * TABLE_WORDS) as i32);
        let family = FAMILIES[call[0].bits(10, 12) as usize];
        let machine = batch.machine_mut();
        machine.poke_words(table, &call.iter().copied().map(inside).collect::<Vec<_>>());
        let operand = if family == 9 {
            Word(call[0].bits(29, 31)).address()
        } else {
            table
        };
        machine.poke(
            start.offset(index as i32),
            Instruction::new(Opcode::CAL1, family, operand).word(),
        );
    }
    sigma7_fuzz::run(&mut batch, 200);
});
