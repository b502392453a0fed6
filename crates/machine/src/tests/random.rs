//! Random programs give the same state, count and time on the fast path as one step at a time.

use super::rig::{at, set_warming, settings, translate_at_once};
use super::traffic::{self, Transfer};
use crate::event::Log;
use crate::{Config, Limit, Machine, Modes, PAGE_WORDS, Psd, Stop};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use sigma7_isa::Opcode::{self, *};
use sigma7_isa::timing::Interleave;
use sigma7_isa::{Address, Instruction, SigmaTime, TimingTable, Word};
use std::ops::Range;

/// Code and data are neighbours and lie across two pages, so stores meet both code and locks.
const CODE: Range<u32> = 0x3D0..0x410;
const DATA: Range<u32> = CODE.end..CODE.end + 0x30;
/// Pages of core that the map can reach, but for the last.
const COMPARED: usize = 6 * PAGE_WORDS as usize;
const FULL_CORE: u32 = Address::MASK + 1;
const SMALL_CORE: u32 = 3 * PAGE_WORDS;
/// The fast path's own instructions, with the commonest more than once.
const COMMON: &[Opcode] = &[
    LI, LI, AI, AI, CI, CI, LW, LW, LW, LH, LH, STW, STW, STH, CW, AND, BAL, BAL, BDR, BIR, BCR,
    BCR, BCR, BCS, BCS, S, S, LD, STD, LB, STB, LCW, LAW, LS, STS, LM, STM, LCFI, LCF, INT, XW,
    PSW, PSM, PLW, PLM, AH, AW, SH, SW, AWM, MTB, MTH, MTW, MI, MW, DW, OR, EOR, CB, CH, CD, CS,
    AD, SD, LCD, LD, STD, MH, CLR, CLM, EXU, EXU, EXU, STCF, LCFI, LCFI, PSW, PLW,
];
const LONG: &[Opcode] = &[
    FAS, FAL, FSS, FSL, FMS, FML, FDS, FDL, SF, DL, DL, DST, DA, DS, DM, DD, DC, DSA, PACK, UNPK,
    MBS, MBS, CBS, CBS, TBS, TTBS, EBS, EBS,
];
/// Virtual pages 1 and 2 hold the program. These are the real pages that the first four may be given.
const REAL_PAGES: &[u8] = &[0, 1, 2, 3, 5, 0xFF];
/// Times that are very short, too long for a slot, or less for a branch not taken.
const ODD_TIMES: &str =
    "mnemonic\tdirect\tdirect_index\tindirect\tindirect_index\tper_unit\tnt_direct
LI\t0.6\t1\t1\t1\nCW\t70\t2\t3\t4\nBCS\t5\t4\t3\t2\t\t0.5\nPSW\t1\t2\t3\t4\t7\nPLW\t1\t2\t3\t4\t7
S.right\t0.5\t9\t1\t2\t0.3\nregister-indirect\t1\t2\t3\t4\nregister-operand\t0.1\t0.2\t0.3\t0.4
register-fetch\t1\t2\t3\t4\nmap\t0.01\t0.02\t0.03\t0.04\nMBS.words\t1\t2\t3\t4\t0.2\nDSA\t1\t2\t3\t4\t0.1
MSP\t1\t2\t3\t4\t5\nMTB\t1\t2\t3\t4\t5\nDM\t1\t2\t3\t4\t9000\nLM\t1\t2\t3\t4\t30";

fn address() -> impl Strategy<Value = u32> {
    prop_oneof![
        12 => DATA,
        2 => CODE,
        3 => 0..18_u32,
        1 => prop_oneof![SMALL_CORE - 4..SMALL_CORE + 4, Address::MASK - 4..=Address::MASK],
    ]
}

fn instruction() -> impl Strategy<Value = Word> {
    let opcode = prop_oneof![12 => select(COMMON), 2 => select(Opcode::ALL), 3 => select(LONG), 2 => select(&[XPSD, LPSD, XPSD, LPSD, RD])];
    let r = prop_oneof![0..4_u8, 0..16_u8];
    let x = prop_oneof![3 => Just(0), 2 => 1..8_u8];
    let fields = (opcode, r, x, prop::bool::weighted(0.25));
    (fields, address(), CODE, -40..40_i32, 0..8_u32).prop_map(
        |(fields, data, code, small, kind)| {
            let (opcode, r, x, is_indirect) = fields;
            let reference = match opcode {
                LI | AI | CI | MI if kind > 1 => {
                    return Instruction::immediate(opcode, r, small).word();
                }
                LCFI if kind > 1 => return Instruction::immediate(opcode, 2, small << 4).word(),
                LCFI => return Instruction::immediate(opcode, r, small).word(),
                MBS | CBS | TBS | TTBS | EBS if kind > 0 => {
                    let base = if r == 0 { 4 * data as i32 } else { 0 };
                    return Instruction::immediate(opcode, r, base + small / kind as i32).word();
                }
                DSA if kind > 1 => small as u32,
                RD if kind > 1 => 0,
                S | SF if !is_indirect => kind << 8 | (small * 8 / 5) as u32 & 0x7F,
                BAL | BCR | BCS | BDR | BIR if !is_indirect && kind > 0 => code,
                _ => data,
            };
            let direct = Instruction::new(opcode, r, Address::new(reference)).indexed(x);
            if is_indirect {
                direct.indirect()
            } else {
                direct
            }
            .word()
        },
    )
}

/// Some strings cross from one page to the next, and some are in the registers.
fn string_address() -> impl Strategy<Value = u32> {
    prop_oneof![3 => 4 * DATA.start..4 * DATA.end, 1 => 0x1780..0x1810_u32, 1 => 0x7C0..0x800_u32, 1 => 0..68_u32]
}

/// Packed digits, perhaps with a sign.
fn digits() -> impl Strategy<Value = Word> {
    (
        any::<[u8; 8]>(),
        0..8_usize,
        prop::option::weighted(0.7, (0..4_u32, 10..16_u32)),
    )
        .prop_map(|(digits, zeros, sign)| {
            let word = Word(
                digits[zeros..]
                    .iter()
                    .fold(0, |word, &digit| word << 4 | u32::from(digit % 10)),
            );
            sign.map_or(word, |(byte, sign)| {
                word.with_bits(8 * byte + 4, 8 * byte + 7, sign)
            })
        })
}

/// One instruction, or one that takes a count from the condition code after one that loads it.
fn phrase() -> impl Strategy<Value = Vec<Word>> {
    (instruction(), 0..16_i32).prop_map(|(word, count)| match Instruction(word).opcode() {
        Some(LM | STM | PSM | PLM) if count != 5 => {
            vec![Instruction::immediate(LCFI, 2, count << 4).word(), word]
        }
        _ => vec![word],
    })
}

fn datum() -> impl Strategy<Value = Word> {
    let edges = &[
        0,
        0x7FFF,
        0x8000,
        0xFFFF_8000,
        0x7FFF_FFFF,
        0x8000_0000,
        0xFFFF_FFFF,
    ];
    let stack_counts = (0..20_u32, 0..20_u32, any::<u32>())
        .prop_map(|(space, words, bits)| space << 16 | words | bits & 0x8000_8000);
    prop_oneof![
        4 => address().prop_map(Word),
        3 => (-8..8_i32).prop_map(|small| Word(small as u32)),
        2 => select(edges).prop_map(Word),
        2 => stack_counts.prop_map(Word),
        3 => (prop_oneof![0..12_u32, 0..256_u32], string_address()).prop_map(|(count, at)| Word(count << 24 | at)),
        3 => digits(),
        1 => select(&[0x2020_2120, 0x2320_4B20, 0x2022_2060, 0x4110_0000, 0xBEF0_0000]).prop_map(Word),
        1 => any::<u32>().prop_map(Word),
        1 => instruction(),
        // For LPSD and XPSD to find.
        2 => (any::<u32>(), CODE).prop_map(|(bits, address)| Word(bits & 0xF7F0_0000 | address)),
        1 => Just(Word::ZERO),
        // For EXU to find.
        2 => (0..16_u8, prop_oneof![CODE, address()]).prop_map(|(r, target)| at(BAL, r, target)),
    ]
}

#[derive(Clone, Debug)]
struct Program {
    code: Vec<Word>,
    data: Vec<Word>,
    registers: Vec<Word>,
    psd: [u32; 2],
    locks: [u8; 3],
    memory_words: u32,
    /// Pulses a second of a counter that interrupts.
    clock_rate: u16,
    has_odd_times: bool,
    interleave: Interleave,
    has_transfers: bool,
    /// How soon code is translated: 0 is never, and 128 is at its second run.
    warming: u8,
}

prop_compose! {
    fn program()(
        code in vec(phrase(), CODE.len()).prop_map(|phrases| phrases.concat()[..CODE.len()].to_vec()),
        accumulator in prop::option::of((vec(digits(), 4), 0..4_usize)),
        data in vec(datum(), DATA.len()),
        registers in vec(prop_oneof![datum(), (0..8_u32).prop_map(Word)], 16),
        psd in [any::<u32>().boxed(), prop_oneof![Just(0), any::<u32>()].boxed()],
        locks in prop_oneof![3 => Just([0; 3]), 1 => any::<[u8; 3]>()],
        memory_words in select(&[SMALL_CORE, SMALL_CORE + 1, FULL_CORE, FULL_CORE, FULL_CORE]),
        clock_rate in prop_oneof![Just(0), 1000..30_000_u16],
        has_odd_times in prop::bool::weighted(0.2),
        interleave in prop_oneof![2 => Just(Interleave::One), 1 => select(&[Interleave::Two, Interleave::Four])],
        has_transfers in prop::bool::weighted(0.3),
        warming in select(&[0, 32, 128, 128]),
    ) -> Program {
        let mut registers = registers;
        if let Some((words, zeros)) = accumulator {
            for (at, word) in words.into_iter().enumerate() {
                let digits = if at < zeros { 0 } else { word.0 & 0x7777_7777 };
                registers[12 + at] = Word(digits | if at == 3 { 0xC } else { 0 });
            }
        }
        Program { code, data, registers, psd, locks, memory_words, clock_rate, has_odd_times, interleave, has_transfers, warming }
    }
}

impl Program {
    fn machine(&self) -> Machine {
        let mut machine = Machine::new(Config {
            memory_words: self.memory_words,
            register_blocks: 4,
            sense_switches: self.locks[0],
            clock_rates: [self.clock_rate, 0, 0, 0],
            timing: match self.has_odd_times {
                true => TimingTable::parse(ODD_TIMES).unwrap(),
                false => TimingTable::default(),
            }
            .with_interleave(self.interleave),
            ..Config::default()
        });
        let mut place = |address, words: &[Word]| machine.poke_words(Address::new(address), words);
        place(0, &self.registers);
        place(CODE.start, &self.code);
        place(DATA.start, &self.data);
        // The map may bring in other code and data, which differ in their order.
        for (pages, turn) in [(1, 1), (2, 0), (3, 7)] {
            let (mut code, mut data) = (self.code.clone(), self.data.clone());
            code.rotate_left(turn);
            data.rotate_left(turn);
            place(CODE.start + pages * PAGE_WORDS, &[code, data].concat());
        }
        // Every trap skips the instruction that caused it.
        place(0x40, &[at(XPSD, 0, 0x100); 12]);
        place(
            0x102,
            &[
                Word(0x104),
                Word::ZERO,
                at(MTW, 1, 0x100),
                at(LPSD, 0, 0x100),
            ],
        );
        // The counter counts down, and at zero a routine starts it again.
        place(0x52, &[at(MTW, 15, 0x117)]);
        place(0x58, &[at(XPSD, 0, 0x110)]);
        place(
            0x112,
            &[
                Word(0x114),
                Word::ZERO,
                at(MTW, 3, 0x117),
                at(LPSD, 3, 0x110),
            ],
        );
        place(0x117, &[Word(2)]);
        machine.interrupts.control(2, 0, 0x8200);
        if self.has_transfers {
            traffic::equip(&mut machine, &[&self.code[..], &self.data].concat());
        }
        for (page, lock) in (0..).zip(self.locks) {
            machine.set_write_lock(page, lock);
        }
        for page in 0..=u8::MAX {
            machine.memory.set_map(page, page);
        }
        machine.set_psd(self.psd(CODE.start));
        set_warming(&mut machine, self.warming);
        machine
    }

    fn psd(&self, address: u32) -> Psd {
        let psd = Psd::from_words(self.psd.map(Word));
        Psd {
            address: Address::new(address),
            register_block: 0,
            ..psd
        }
    }
}

/// A stretch of a run, and what the operator does before it.
#[derive(Clone, Debug)]
struct Stretch {
    start: u32,
    /// Translate from there at once.
    is_hot: bool,
    /// How far to turn the program's registers round as they are loaded again.
    rotation: Option<usize>,
    poke: Option<(u32, Word)>,
    transfer: Option<Transfer>,
    reference: u32,
    /// The opcode and the index that go with it, if not the usual ones.
    rewritten: Option<(Opcode, u8)>,
    lock: (u8, u8),
    /// A virtual page, and its real page and access code.
    map: (u8, u8, u8),
    /// Those of the program's modes that are reversed.
    modes: Modes,
    instructions: u64,
    nanos: u64,
}

prop_compose! {
    fn stretch()(
        start in CODE,
        is_hot in any::<bool>(),
        rotation in prop::option::weighted(0.7, prop_oneof![Just(0), 0..16_usize]),
        poke in prop::option::weighted(0.2, (CODE, instruction())),
        transfer in prop::option::weighted(0.1, traffic::transfer(CODE.start..DATA.end)),
        reference in address(),
        rewritten in prop::option::weighted(0.3, (select(COMMON), 0..3_u8)),
        lock in (1..8_u8, 0..4_u8),
        map in prop_oneof![3 => (0..4_u8).prop_map(|page| (page, page, 0)), 1 => (0..4_u8, select(REAL_PAGES), select(&[0, 0, 1, 2, 3]))],
        modes in select(vec![Modes::empty(), Modes::empty(), Modes::MAP, Modes::SLAVE]),
        instructions in prop_oneof![0..150_u64, Just(100_000)],
        nanos in 0..200_000_u64,
    ) -> Stretch {
        Stretch { start, is_hot, rotation, poke, transfer, reference, rewritten, lock, map, modes, instructions, nanos }
    }
}

impl Stretch {
    fn begin(&self, program: &Program, machine: &mut Machine) -> Limit {
        if let Some(transfer) = self.transfer.as_ref().filter(|_| program.has_transfers) {
            transfer.start(machine);
        }
        if let Some((address, word)) = self.poke {
            machine.poke(Address::new(address), word);
        }
        // Two instructions keep being given other addresses.
        for address in [CODE.start + 9, CODE.start + 40].map(Address::new) {
            let usual = if address.get() % 2 == 0 { LW } else { STW };
            let (opcode, x) = self.rewritten.unwrap_or((usual, 0));
            machine.poke(
                address,
                Instruction(at(opcode, 1, self.reference)).indexed(x).word(),
            );
        }
        machine.set_write_lock(self.lock.0, self.lock.1);
        machine.memory.set_map(self.map.0, self.map.1);
        machine.memory.set_access_code(self.map.0, self.map.2);
        let psd = program.psd(self.start);
        machine.set_psd(Psd {
            modes: psd.modes ^ self.modes,
            ..psd
        });
        if let Some(rotation) = self.rotation {
            let mut registers = program.registers.clone();
            registers.rotate_left(rotation);
            machine.poke_words(Address::new(0), &registers);
        }
        Limit {
            instructions: machine.instructions() + self.instructions,
            deadline: machine.now() + SigmaTime::from_nanos(self.nanos),
        }
    }
}

fn summary(machine: &Machine, stop: Stop) -> impl PartialEq + std::fmt::Debug + use<> {
    (
        stop,
        machine.instructions(),
        machine.now(),
        machine.core_waits(),
        machine.psd(),
        machine.registers(),
    )
}

proptest! {
    #![proptest_config(settings())]

    #[test]
    fn the_fast_path_agrees_with_plain_steps(program in program(), stretches in vec(stretch(), 100)) {
        let (mut fast, mut plain) = (program.machine(), program.machine());
        for stretch in stretches {
            let limit = stretch.begin(&program, &mut fast);
            stretch.begin(&program, &mut plain);
            if stretch.is_hot {
                translate_at_once(&mut fast);
            }
            let fast_stop = fast.run(limit);
            let plain_stop = plain.run_plainly(limit, Log(None));
            prop_assert_eq!(summary(&fast, fast_stop), summary(&plain, plain_stop));
            let compared = COMPARED.min(fast.memory().len());
            prop_assert!(fast.memory()[..compared] == plain.memory()[..compared], "memory differs");
        }
        prop_assert!(fast == plain, "memory, interrupts, clocks or devices differ");
    }
}

/// The property above would hold of a fast path that declined everything.
#[test]
fn the_random_programs_run_mostly_on_the_fast_path() {
    let mut runner = TestRunner::new(settings());
    // By the map and the banks: bursts, and the instructions of each tier.
    let mut counts = [[0; 3]; 4];
    for _ in 0..200 {
        let mut machine = program().new_tree(&mut runner).unwrap().current().machine();
        let [bursts, threaded, translated] =
            &mut counts[usize::from(machine.psd.modes.contains(Modes::MAP))
                + 2 * usize::from(machine.config.timing.interleave() != Interleave::One)];
        for start in CODE {
            machine.jump(Address::new(start));
            machine.run_fast(Limit::instructions(machine.instructions() + 200));
            *bursts += 1;
        }
        *threaded += machine.tiers().threaded;
        *translated += machine.tiers().translated;
    }
    for [bursts, threaded, translated] in counts {
        assert!(threaded + translated > bursts, "{counts:?}");
        assert_eq!(
            translated > bursts / 4,
            cfg!(all(target_arch = "x86_64", unix)),
            "{counts:?}"
        );
    }
}

/// And it would hold of transfers that were over before the program began.
#[test]
fn the_random_programs_run_fast_while_words_move() {
    let mut runner = TestRunner::new(settings());
    let (cases, mut contended) = ((program(), vec(stretch(), 100)), 0);
    for _ in 0..20 {
        let (mut program, stretches) = cases.new_tree(&mut runner).unwrap().current();
        program.has_transfers = true;
        let mut machine = program.machine();
        for stretch in stretches {
            let limit = stretch.begin(&program, &mut machine);
            let counts = |machine: &Machine| {
                (
                    machine.core_waits(),
                    machine.tiers().threaded + machine.tiers().translated,
                )
            };
            let before = counts(&machine);
            machine.run(limit);
            let after = counts(&machine);
            contended += u32::from(after.0 > before.0 && after.1 > before.1);
        }
    }
    assert!(contended > 80, "{contended}");
}
