//! The processor and its devices: any program runs, and the fast path agrees with single steps.
#![no_main]

use std::sync::LazyLock;

use sigma7_isa::timing::Interleave;
use sigma7_isa::{Address, SigmaTime, TimingTable};
use sigma7_machine::io::{CardDeck, Disk, RadModel, Reel, tap};
use sigma7_machine::{Config, Limit, Machine, Stop};

/// Enough for a short loop to grow hot, and be translated.
const INSTRUCTIONS: u64 = 4_000;
/// Words 0 to 15 are the registers; the program starts after the trap and interrupt locations.
const START: u32 = 0x60;

static MACHINES: LazyLock<[Machine; 2]> =
    LazyLock::new(|| [Interleave::One, Interleave::Four].map(machine));

fn machine(interleave: Interleave) -> Machine {
    let mut machine = Machine::new(Config {
        memory_words: 8192,
        timing: TimingTable::default().with_interleave(interleave),
        ..Config::default()
    });
    let io = machine.io_mut();
    io.load_cards(CardDeck::from_image(&[0x24; 360]).unwrap());
    io.mount_tape(
        0,
        Reel::from_image(&tap::write(&[
            tap::Block::Record(vec![7; 99]),
            tap::Block::Mark,
        ]))
        .unwrap()
        .with_write_ring(),
    );
    io.attach_disk(
        Disk::from_image(RadModel::default(), &[])
            .unwrap()
            .writable(),
    );
    io.type_text("HELLO\n");
    machine
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut fast = MACHINES[bytes.len() % 2].clone();
    let words = sigma7_fuzz::words(bytes);
    fast.poke_words(Address::new(0), &words[..words.len().min(4096)]);
    fast.jump(Address::new(START));
    let mut stepped = fast.clone();

    let deadline = SigmaTime::from_millis(300);
    if fast.run(Limit {
        instructions: INSTRUCTIONS,
        deadline,
    }) == Stop::InstructionLimit
    {
        while stepped.instructions() < INSTRUCTIONS {
            assert_eq!(stepped.step(), Stop::InstructionLimit);
        }
        let state = |machine: &Machine| (machine.psd(), machine.registers(), machine.now());
        assert_eq!(state(&fast), state(&stepped));
        assert!(fast.memory() == stepped.memory());
    }
});
