//! Times that depend on more than an instruction's form.

use super::rig::{at, run_both_ways, settings};
use crate::{Config, Event, Limit, Machine, Stop};
use proptest::prelude::*;
use sigma7_isa::Opcode::{self, *};
use sigma7_isa::timing::Interleave;
use sigma7_isa::{Address, AddressMode, Equipment, Forecast, Instruction, TimingTable, Word};

/// The nanoseconds of one instruction at X'200'.
fn nanos(interleave: Interleave, instruction: Word, prepare: impl FnOnce(&mut Machine)) -> u64 {
    let timing = TimingTable::default().with_interleave(interleave);
    let mut machine = Machine::new(Config {
        timing,
        ..Config::default()
    });
    machine.poke(Address::new(0x200), instruction);
    machine.jump(Address::new(0x200));
    prepare(&mut machine);
    machine.step();
    machine.now().as_nanos()
}

#[test]
fn a_transfer_delays_only_a_processor_that_works_in_the_same_bank() {
    use crate::io::{DeviceAddress, Disk};
    // It reads 256 words from the RAD, and meanwhile branches to itself or waits.
    let waits = |last: u32, interleave| {
        let mut config = Config::default();
        config.timing = config.timing.with_interleave(interleave);
        let mut machine = Machine::new(config);
        let start = 0x4C00_0000 | u32::from(DeviceAddress::RAD.get());
        let program = [0x2200_0082, start, last, 0, 0x0200_1000, 1024];
        let origin = Address::new(0x100);
        machine.io_mut().attach_disk(Disk::default());
        machine.poke_words(origin, &program.map(Word));
        machine.jump(origin);
        machine.run(Limit::deadline(sigma7_isa::SigmaTime::from_millis(40)));
        machine.core_waits().as_nanos() / 850
    };
    assert_eq!(waits(0x6800_0102, Interleave::One), 256);
    assert_eq!(waits(0x6800_0102, Interleave::Four), 64);
    assert_eq!(waits(0x2E00_0000, Interleave::One), 0);
}

#[test]
fn an_instruction_gains_by_the_banks_that_it_touches() {
    let times = |interleave, opcode| {
        [0x300, 0x301, 0x302, 0x303]
            .map(|address| nanos(interleave, at(opcode, 2, address), |_| {}))
    };
    assert_eq!(times(Interleave::One, LW), [1800; 4]);
    // The next instruction is in bank 1.
    assert_eq!(times(Interleave::Two, LW), [1400, 1800, 1400, 1800]);
    assert_eq!(times(Interleave::Four, LW), [1400, 1800, 1400, 1400]);
    // The two words of a doubleword are never in one bank.
    assert_eq!(times(Interleave::Four, LD), [2650, 2650, 2400, 2400]);
    assert_eq!(nanos(Interleave::Four, at(LW, 2, 4), |_| {}), 3000);
}

#[test]
fn floating_point_takes_from_its_least_time_to_its_most() {
    let time = |opcode: Opcode, a, b| {
        nanos(Interleave::One, at(opcode, 2, 0x300), |machine| {
            machine.set_register(2, Word(a));
            machine.poke(Address::new(0x300), Word(b));
        })
    };
    assert_eq!(time(FAS, 0x4110_0000, 0x4120_0000), 3300);
    assert_eq!(time(FAS, 0x4310_0000, 0x4120_0000), 3300 + 2 * 408);
    assert_eq!(time(FSS, 0x4110_0100, 0x4110_0000), 3300 + 3 * 408);
    assert_eq!(time(FAS, 0x4110_0000, 0), 3300);
    assert_eq!(time(FMS, 0x4110_0000, 0x4120_0000), 6000);
    assert_eq!(time(FMS, 0x4100_0001, 0x4100_0001), 8800);
    assert_eq!(time(FDS, 0x4100_0001, 0x4100_0001), 16_600);
}

#[test]
fn loading_the_map_is_interrupted_and_goes_on() {
    let mut machine = Machine::new(Config {
        clock_rates: [20_000, 0, 0, 0],
        ..Config::default()
    });
    let load_map = sigma7_isa::Instruction::new(MMC, 2, Address::new(0)).indexed(4);
    machine.poke_words(Address::new(0x200), &[load_map.word(), at(WAIT, 0, 0)]);
    machine.poke_words(Address::new(2), &[Word(0x300), Word(64 << 24)]);
    machine.poke_words(Address::new(0x300), &[Word(0x0707_0707); 64]);
    machine.poke(Address::new(0x52), at(MTW, 1, 0x100));
    machine.interrupts.control(2, 0, 0x8000);
    machine.jump(Address::new(0x200));
    assert_eq!(
        run_both_ways(&mut machine, Limit::instructions(1)),
        Stop::InstructionLimit
    );
    // The pulse at 50 us comes during the 16th word.
    assert_eq!(
        (machine.psd().address.get(), machine.register(2)),
        (0x200, Word(0x310))
    );
    while machine.psd().address.get() == 0x200 {
        machine.step();
    }
    assert_eq!(
        (machine.register(2), machine.peek(Address::new(0x100))),
        (Word(0x340), Word(4))
    );
    assert!((0..256).all(|page| machine.memory.mapped(Address::new(512 * page)).get() == 7 * 512));
}

#[test]
fn a_corrected_table_may_give_any_instruction_an_overlap() {
    let table =
        "mnemonic\tdirect\tdirect_index\tindirect\tindirect_index\toverlapped\nLM\t4\t4\t4\t4\t3";
    let timing = TimingTable::parse(table)
        .unwrap()
        .with_interleave(Interleave::Two);
    let mut machine = Machine::new(Config {
        timing,
        ..Config::default()
    });
    machine.poke_words(Address::new(0x200), &[at(LM, 0, 0x300), at(BCR, 0, 0x200)]);
    machine.jump(Address::new(0x200));
    run_both_ways(&mut machine, Limit::instructions(2));
    // Of sixteen words and the next fetch, only that fetch waits.
    assert_eq!(
        machine.now().as_nanos(),
        4000 + 16_000 - 1000 * 15 / 16 + 900
    );
    run_both_ways(&mut machine, Limit::instructions(2000));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, ..settings() })]

    #[test]
    fn an_instruction_takes_the_time_that_its_word_foretells(
        opcode in proptest::sample::select(Opcode::ALL),
        (r, x, is_indirect) in (0..16_u8, 0..2_u8, any::<bool>()),
        address in prop_oneof![0..16_u32, 0x300..0x500_u32, Just(0x2300)],
    ) {
        let direct = Instruction::new(opcode, r, Address::new(address)).indexed(x);
        let instruction = if is_indirect { direct.indirect() } else { direct };
        let mut machine = Machine::new(Config { memory_words: 0x3000, ..Config::default() });
        // Every index and every indirect word leads to core, and to the left if it is a shift's.
        machine.poke_words(Address::new(0), &[Word(0x400); 0x3000]);
        machine.poke(Address::new(0x200), instruction.word());
        machine.jump(Address::new(0x200));
        let mut events = Vec::new();
        machine.step_observed(&mut events);
        let fetches = events.iter().filter(|event| matches!(event, Event::Fetch { .. }));
        // The word does not hold these addresses, which choose a row of the table.
        let is_foretold = instruction.mode() == AddressMode::Direct || !matches!(opcode, S | SF | RD | WD);
        // A string's address is in a register, and the data decide which of a longer operand's words are reached.
        let may_surprise = matches!(opcode, MBS | CBS | TBS | TTBS | EBS) || address < 16 && (opcode.option() == Equipment::Decimal || matches!(opcode, CVA | CVS));
        if fetches.count() == 1 && is_foretold && !may_surprise {
            let forecast = Forecast::of(instruction, &TimingTable::default()).unwrap();
            let expected = match forecast.not_taken {
                Some(time) if machine.psd().address.get() == 0x201 => time,
                _ => forecast.fixed,
            };
            prop_assert!(machine.now() >= expected, "{forecast} and {}", machine.now());
            let rest = (machine.now() - expected).as_nanos();
            prop_assert_eq!(rest.checked_rem(forecast.per_unit.as_nanos()).unwrap_or(rest), 0, "{}", forecast);
        }
    }
}
