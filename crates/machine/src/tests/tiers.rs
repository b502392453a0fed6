//! Particular things that the fast tiers must get right.

use super::rig::{at, run_both_ways, set_warming};
use crate::event::Log;
use crate::{Config, Limit, Machine, Modes, Psd, Sentry, Stop};
use sigma7_isa::Opcode::*;
use sigma7_isa::{Address, Instruction, SigmaTime, Word};

#[test]
fn a_polling_loop_ends_in_the_same_state_wherever_it_is_stopped() {
    let mut machine = Machine::new(Config::default());
    let program = [
        Instruction::immediate(LI, 0, 0x180).word(),
        at(SIO, 0, 1),
        at(TIO, 4, 1),
        at(BCS, 12, 0x202),
        at(SIO, 0, 1),
        // Each turn of this loop differs from the last, so none may be skipped.
        at(TIO, 0, 1),
        at(EOR, 7, 0x300),
        at(BCS, 12, 0x205),
        at(WAIT, 0, 0),
    ];
    machine.poke_words(Address::new(0x200), &program);
    let type_two_bytes = [Word(0x0500_1000), Word(2)];
    machine.poke_words(Address::new(0x300), &type_two_bytes);
    machine.jump(Address::new(0x200));
    let mut plain = machine.clone();
    for stretch in 1.. {
        let limit = match stretch % 2 {
            0 => Limit::instructions(machine.instructions() + 37 * stretch),
            _ => Limit::deadline(machine.now() + SigmaTime::from_micros(331 * stretch)),
        };
        let stop = machine.run(limit);
        assert_eq!(stop, plain.run_plainly(limit, Log(None)));
        assert!(machine == plain, "after stretch {stretch}");
        if stop == Stop::Wait {
            break;
        }
    }
    assert!(machine.instructions() > 10_000);
}

/// `.ci/other-hosts` runs this without optimisation, where no handler's last call is a jump.
#[test]
fn a_long_run_needs_little_stack() {
    let run = || {
        let mut machine = Machine::new(Config::default());
        let program = [
            Instruction::immediate(LI, 1, 200_000).word(),
            Instruction::immediate(AI, 2, 1).word(),
            at(STW, 2, 0x300),
            at(EXU, 0, 0x206),
            at(BDR, 1, 0x201),
            at(WAIT, 0, 0),
            at(AW, 3, 0x300),
        ];
        machine.poke_words(Address::new(0x200), &program);
        machine.jump(Address::new(0x200));
        set_warming(&mut machine, 0);
        (machine.run(Limit::NONE), machine.register(2))
    };
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    let ending = thread.spawn(run).unwrap().join().unwrap();
    assert_eq!(ending, (Stop::Wait, Word(200_000)));
}

#[test]
fn a_sentry_stops_a_glide_only_at_its_value() {
    let mut machine = Machine::new(Config::default());
    let program = [
        Instruction::immediate(AI, 2, 1).word(),
        at(AW, 3, 2),
        at(BCR, 0, 0x200),
    ];
    machine.poke_words(Address::new(0x200), &program);
    machine.jump(Address::new(0x200));
    machine.run(Limit::instructions(3000));
    let (address, value) = (Address::new(0x201), Address::new(5000));
    machine.set_sentries(&[Sentry {
        address,
        register: 2,
        value,
    }]);
    let mut plain = machine.clone();
    machine.glide(Limit::instructions(100_000));
    assert_eq!(
        (machine.psd().address, machine.register(2)),
        (address, Word(5000))
    );
    plain.run_plainly(Limit::instructions(machine.instructions()), Log(None));
    assert!(machine == plain);
}

#[test]
fn a_store_into_a_translated_loop_takes_effect() {
    let mut machine = Machine::new(Config::default());
    let program = [
        Instruction::immediate(LI, 4, 10).word(),
        Instruction::immediate(LI, 1, 1000).word(),
        Instruction::immediate(AI, 2, 1).word(),
        at(BDR, 1, 0x202),
        at(MTW, 1, 0x202),
        at(BDR, 4, 0x201),
        at(WAIT, 0, 0),
    ];
    machine.poke_words(Address::new(0x200), &program);
    machine.jump(Address::new(0x200));
    assert_eq!(machine.run(Limit::NONE), Stop::Wait);
    assert_eq!(machine.register(2), Word((1..=10).sum::<u32>() * 1000));
}

#[test]
fn a_store_into_the_next_instruction_takes_effect_at_once() {
    let mut machine = Machine::new(Config::default());
    let add_one = Instruction::immediate(AI, 2, 1).word();
    let program = [
        Instruction::immediate(LI, 1, 100).word(),
        at(LW, 3, 0x204),
        Instruction::immediate(AI, 3, 1).word(),
        at(STW, 3, 0x204),
        add_one,
        at(BDR, 1, 0x201),
        at(WAIT, 0, 0),
    ];
    machine.poke_words(Address::new(0x200), &program);
    machine.jump(Address::new(0x200));
    assert_eq!(machine.run(Limit::NONE), Stop::Wait);
    assert_eq!(machine.register(2), Word((2..=101).sum()));
}

#[test]
fn translations_outlive_changes_of_the_map() {
    let mut machine = Machine::new(Config::default());
    // The loop runs from virtual page 1 into page 2, for which there are two real pages.
    machine.poke(Address::new(0x3FF), at(MTW, 1, 0x600));
    for (first, step) in [(0x1000, 1), (0x1200, 1000)] {
        let rest = [
            Instruction::immediate(AI, 2, step).word(),
            at(BCR, 0, 0x3FF),
        ];
        machine.poke_words(Address::new(first), &rest);
    }
    machine.memory.set_map(1, 1);
    let (modes, address) = (Modes::MAP | Modes::SLAVE, Address::new(0x3FF));
    machine.set_psd(Psd {
        modes,
        address,
        ..Psd::default()
    });
    for turn in 0..40 {
        machine.memory.set_map(2, 8 + turn % 2);
        machine.memory.set_map(3, 20 + turn);
        let (before, limit) = (
            machine.tiers(),
            Limit::instructions(machine.instructions() + 3000),
        );
        run_both_ways(&mut machine, limit);
        if turn >= 2 && cfg!(all(target_arch = "x86_64", unix)) {
            let translated = machine.tiers().translated - before.translated;
            assert!(translated > 2900, "{translated} in turn {turn}");
        }
    }
    assert_eq!(machine.register(2), Word(20 * 1000 * 1001));
}

#[test]
fn a_store_into_a_register_that_has_just_been_loaded_takes_effect() {
    let mut machine = Machine::new(Config::default());
    let program = [
        Instruction::immediate(LI, 1, 1000).word(),
        at(LW, 2, 0x300),
        at(STW, 1, 2),
        at(CW, 2, 1),
        at(BCS, 3, 0x209),
        at(LD, 4, 0x300),
        at(STW, 1, 5),
        at(STD, 4, 0x302),
        at(BDR, 1, 0x201),
        at(WAIT, 0, 0),
    ];
    machine.poke_words(Address::new(0x200), &program);
    machine.jump(Address::new(0x200));
    assert_eq!(run_both_ways(&mut machine, Limit::NONE), Stop::Wait);
    assert_eq!(machine.peek(Address::new(0x303)), Word(1));
}
