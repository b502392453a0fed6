//! Floating-point, decimal, byte-string and push-down instructions with sound operands, which random
//! programs seldom give them: in every tier, through the map, and under interrupts.

use super::rig::{at, run_both_ways, set_warming, settings, translate_at_once};
use crate::{Config, Limit, Machine, Modes, Psd, Stop};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use sigma7_isa::Opcode::*;
use sigma7_isa::{Address, ByteAddress, Instruction, Word};

const START: u32 = 0x200;
/// Operands lie round this edge between two pages.
const EDGE: u32 = 0x600;
const FIRST_BYTE: u32 = 4 * EDGE - 400;
const BYTES: usize = 800;
const COUNTER: u32 = 0x100;

/// An instruction, and what it finds.
#[derive(Clone, Debug)]
struct Case {
    instruction: Instruction,
    registers: [u32; 16],
    /// Bytes, by the address of the first. Later ones overwrite earlier.
    memory: Vec<(u32, Vec<u8>)>,
}

fn byte_address() -> impl Strategy<Value = u32> {
    prop_oneof![
        2 => FIRST_BYTE..FIRST_BYTE + 40,
        2 => 4 * EDGE - 30..4 * EDGE + 10,
        2 => FIRST_BYTE..4 * EDGE + 100,
        // In the registers.
        1 => 24..48_u32,
    ]
}

/// A packed number of up to so many digits.
fn packed(most: usize) -> impl Strategy<Value = u128> {
    (
        vec(select(&[0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9_u128]), 0..=most),
        10..16_u128,
    )
        .prop_map(|(digits, sign)| {
            digits.iter().fold(0, |packed, digit| packed << 4 | digit) << 4 | sign
        })
}

fn decimal() -> impl Strategy<Value = Case> {
    let opcode = select(&[DL, DST, DA, DS, DM, DM, DD, DD, DC, DSA, PACK, UNPK]);
    let accumulator = prop_oneof![packed(15), packed(31)];
    (
        opcode,
        prop_oneof![1..9_u8, 0..16_u8],
        accumulator,
        packed(31),
        byte_address(),
    )
        .prop_map(|(opcode, r, accumulator, operand, address)| {
            let length = if r == 0 { 16 } else { usize::from(r) };
            let mut registers = [if opcode == DSA {
                address % 280 + 0x7_FF74
            } else {
                address
            }; 16];
            for (register, word) in registers[12..].iter_mut().rev().zip(0..) {
                *register = (accumulator >> (32 * word)) as u32;
            }
            let digit = |at: usize| (operand >> (4 * at)) as u8 & 0xF;
            let zoned = (1..2 * length)
                .rev()
                .map(|at| if at == 1 { digit(0) << 4 } else { 0xF0 } | digit(at));
            let bytes = match opcode {
                PACK => zoned.collect(),
                _ => operand.to_be_bytes()[16 - length..].to_vec(),
            };
            let instruction = Instruction::new(opcode, r, Address::new(0)).indexed(1);
            Case {
                instruction,
                registers,
                memory: vec![(address, bytes)],
            }
        })
}

fn string() -> impl Strategy<Value = Case> {
    let (opcode, r) = (
        select(&[MBS, MBS, CBS, CBS, TBS, TTBS, EBS]),
        select(&[0, 2, 2, 2, 3]),
    );
    let text = prop_oneof![
        vec(any::<u8>(), BYTES),
        vec(prop_oneof![30 => Just(0), 1 => any::<u8>()], BYTES),
        vec(
            select(&[0x20, 0x20, 0x21, 0x22, 0x23, 0x00, 0x4B, 0x97, 0x5D]),
            BYTES
        ),
    ];
    let count = prop_oneof![
        0..20_u32,
        (1..9_u32).prop_map(|words| 4 * words),
        0..256_u32
    ];
    (
        opcode,
        r,
        text,
        count,
        [byte_address(), byte_address()],
        prop::option::weighted(0.2, -5..6_i32),
        any::<u8>(),
    )
        .prop_map(|(opcode, r, text, count, [from, to], lead, mask)| {
            let from = lead.map_or(from, |lead| to.wrapping_add_signed(lead));
            let mut registers = std::array::from_fn(|at| {
                u32::from_be_bytes([text[at], text[16 + at], 0, text[32 + at]])
            });
            registers[usize::from(r)] = u32::from(mask) << 24 | (from - 7);
            registers[usize::from(r | 1)] = count << 24 | to;
            let base = if r == 0 {
                0
            } else {
                registers[usize::from(r)] & ByteAddress::MASK
            };
            let instruction = Instruction::immediate(opcode, r, from as i32 - base as i32);
            Case {
                instruction,
                registers,
                memory: vec![(FIRST_BYTE, text)],
            }
        })
}

fn floating() -> impl Strategy<Value = Case> {
    let number = || {
        let exponent = prop_oneof![3 => 63..66_u64, 1 => 0..128_u64];
        let fraction = prop_oneof![
            any::<u64>(),
            (0..3_u64).prop_map(|low| 1 << 62 | low << 40),
            Just(0)
        ];
        (
            exponent,
            fraction,
            prop_oneof![4 => Just(8), 1 => 8..64],
            any::<bool>(),
        )
            .prop_map(|(exponent, fraction, zeros, is_negative)| {
                let magnitude = exponent << 56 | fraction >> zeros;
                if is_negative {
                    magnitude.wrapping_neg()
                } else {
                    magnitude
                }
            })
    };
    (select(&[FAS, FAL, FSS, FSL, FMS, FML, FDS, FDL]), 2..4_u8, number(), number()).prop_map(|(opcode, r, a, b)| Case {
        instruction: Instruction::new(opcode, r, Address::new(EDGE)),
        registers: std::array::from_fn(|register| if register == usize::from(r) { a >> 32 } else { a } as u32),
        memory: vec![(4 * EDGE, b.to_be_bytes().to_vec())],
    })
}

fn push_down() -> impl Strategy<Value = Case> {
    let opcode = select(&[PSW, PSM, PLW, PLM, MSP, LM, STM]);
    let count = || prop_oneof![0..18_u16, 0..40_u16, 0x7FF0..0x8012_u16];
    (
        opcode,
        0..16_u8,
        EDGE - 20..EDGE + 20,
        count(),
        count(),
        vec(any::<u8>(), BYTES),
    )
        .prop_map(|(opcode, r, top, space, words, text)| {
            let pointer = [
                &top.to_be_bytes()[..],
                &space.to_be_bytes(),
                &words.to_be_bytes(),
            ]
            .concat();
            Case {
                instruction: Instruction::new(opcode, r, Address::new(EDGE - 8)),
                registers: std::array::from_fn(|register| register as u32),
                memory: vec![(FIRST_BYTE, text), (4 * (EDGE - 8), pointer)],
            }
        })
}

/// A machine that is about to load the condition code, execute a case, and wait.
fn machine() -> impl Strategy<Value = Machine> {
    let case = prop_oneof![decimal(), string(), floating(), push_down()];
    (case, 0..16_i32, any::<u8>(), select(&[3, 3, 7])).prop_map(
        |(case, conditions, modes, second_page)| {
            let mut machine = Machine::new(Config {
                memory_words: 4096,
                clock_rates: [50_000, 0, 0, 0],
                ..Config::default()
            });
            let (modes, address) = (
                Modes::from_bits_truncate(modes) - Modes::SLAVE,
                Address::new(START),
            );
            machine.set_psd(Psd {
                modes,
                address,
                ..Psd::default()
            });
            for (page, real) in (0..).zip([0, 1, 2, second_page]) {
                machine.memory.set_map(page, real);
            }
            let program = [
                Instruction::immediate(LCFI, 2, conditions << 4).word(),
                case.instruction.word(),
                at(WAIT, 0, 0),
            ];
            machine.poke_words(address, &program);
            machine.poke_words(Address::new(0), &case.registers.map(Word));
            machine.poke(Address::new(0x52), at(MTW, 1, COUNTER));
            for (first, bytes) in case.memory {
                for (at, byte) in (first..).map(ByteAddress::new).zip(bytes) {
                    let real = machine.real_address(at.word());
                    let mut word = machine.peek(real).bytes();
                    word[at.position()] = byte;
                    machine.poke(real, Word::from_bytes(word));
                }
            }
            machine
        },
    )
}

/// Runs to the WAIT, or to a trap, for which there is no XPSD.
fn finish(machine: &mut Machine) {
    while machine.psd().address.get() < START + 2 && machine.step() == Stop::InstructionLimit {}
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20 * settings().cases, ..settings() })]

    #[test]
    fn each_agrees_with_plain_steps(mut machine in machine(), is_translated in any::<bool>(), is_ticking in prop::bool::weighted(0.2)) {
        set_warming(&mut machine, 0);
        if is_translated {
            translate_at_once(&mut machine);
        }
        if is_ticking {
            machine.interrupts.control(2, 0, 0x8000);
        }
        run_both_ways(&mut machine, Limit::instructions(if is_ticking { 2000 } else { 1 << 40 }));
    }

    #[test]
    fn interrupts_change_no_result(mut quiet in machine()) {
        // In these, the register that holds the count is the mark, the fill or the mask as well.
        let instruction = Instruction(quiet.peek(Address::new(START + 1)));
        prop_assume!(!matches!((instruction.opcode(), instruction.r()), (Some(EBS), 0 | 3) | (Some(TTBS), 3)));
        let mut interrupted = quiet.clone();
        interrupted.interrupts.control(2, 0, 0x8000);
        finish(&mut quiet);
        finish(&mut interrupted);
        interrupted.poke(Address::new(COUNTER), Word::ZERO);
        prop_assert_eq!((quiet.psd(), quiet.registers()), (interrupted.psd(), interrupted.registers()));
        prop_assert!(quiet.memory() == interrupted.memory());
    }
}

/// The properties above would hold if every case declined, or if none were interrupted.
#[test]
fn most_run_in_the_fast_tiers_and_the_long_ones_are_interrupted() {
    let mut runner = TestRunner::new(settings());
    let (mut fast, mut interrupted) = (Vec::new(), Vec::new());
    for _ in 0..1000 {
        let mut machine = machine().new_tree(&mut runner).unwrap().current();
        let opcode = Instruction(machine.peek(Address::new(START + 1)))
            .opcode()
            .unwrap();
        let mut ticking = machine.clone();
        machine.run_fast(Limit::NONE);
        fast.extend((machine.instructions() == 2).then_some(opcode));
        ticking.interrupts.control(2, 0, 0x8000);
        let stop = ticking.run(Limit::instructions(2));
        let is_unfinished =
            stop == Stop::InstructionLimit && ticking.psd().address.get() == START + 1;
        interrupted.extend(is_unfinished.then_some(opcode));
    }
    assert!(fast.len() > 600, "{}", fast.len());
    for opcodes in [&mut fast, &mut interrupted] {
        opcodes.sort_by_key(|opcode| opcode.mnemonic());
        opcodes.dedup();
    }
    assert_eq!(fast.len(), 30, "{fast:?}");
    assert_eq!(interrupted, [CBS, DD, DM, EBS, MBS, TBS, TTBS]);
}
