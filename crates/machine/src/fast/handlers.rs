//! Which handler executes which instructions.
//!
//! Every operation has a handler for each address mode. Every pair of the commonest forms has one
//! too, which halves the number of calls between handlers.

use super::operations::*;
use super::processor::{BYTE, HALFWORD, IMMEDIATE, WORD};
use super::thread::{Dispatch, Handler, Link, handler};
use crate::cpu::shift::Shift;
use sigma7_isa::{AddressMode, Instruction, Opcode};
use std::marker::PhantomData;

const DIRECT: usize = AddressMode::Direct as usize;
const INDEXED: usize = AddressMode::Indexed as usize;
const INDIRECT: usize = AddressMode::Indirect as usize;
const INDIRECT_INDEXED: usize = AddressMode::IndirectIndexed as usize;

/// What to make of an instruction, once its operation and mode are known as a type and a constant.
trait Maker {
    fn make<O: Operation, const MODE: usize>(self) -> Option<Handler>;
}

struct Single;

impl Maker for Single {
    fn make<O: Operation, const MODE: usize>(self) -> Option<Handler> {
        Some(handler::<Link<O, MODE, Dispatch>>)
    }
}

/// The first of a pair, which this instruction follows.
struct Before(Instruction);

impl Maker for Before {
    fn make<O: Operation, const MODE: usize>(self) -> Option<Handler> {
        common(self.0, After::<O, MODE>(PhantomData))
    }
}

/// The second of a pair.
struct After<First, const MODE: usize>(PhantomData<First>);

impl<First: Operation, const FIRST_MODE: usize> Maker for After<First, FIRST_MODE> {
    fn make<O: Operation, const MODE: usize>(self) -> Option<Handler> {
        Some(handler::<Link<First, FIRST_MODE, Link<O, MODE, Dispatch>>>)
    }
}

pub(super) fn single(instruction: Instruction) -> Option<Handler> {
    common(instruction, Single).or_else(|| any(instruction))
}

pub(super) fn pair(first: Instruction, second: Instruction) -> Option<Handler> {
    common(first, Before(second))
}

/// The forms that are paired. Compile time grows as the square of their number.
fn common(instruction: Instruction, maker: impl Maker) -> Option<Handler> {
    use AddressMode::*;
    use Opcode::*;
    match (instruction.opcode()?, instruction.mode(), instruction.r()) {
        (LI, ..) => maker.make::<Load<IMMEDIATE>, DIRECT>(),
        (AI, ..) => maker.make::<Add<IMMEDIATE, false>, DIRECT>(),
        (CI, ..) => maker.make::<Compare<IMMEDIATE>, DIRECT>(),
        (LW, Direct, _) => maker.make::<Load<WORD>, DIRECT>(),
        (LW, Indexed, _) => maker.make::<Load<WORD>, INDEXED>(),
        (LH, Indexed, _) => maker.make::<Load<HALFWORD>, INDEXED>(),
        (STW, Direct, _) => maker.make::<Store<WORD>, DIRECT>(),
        (STW, Indexed, _) => maker.make::<Store<WORD>, INDEXED>(),
        (STH, Indexed, _) => maker.make::<Store<HALFWORD>, INDEXED>(),
        (CW, Direct, _) => maker.make::<Compare<WORD>, DIRECT>(),
        (AND, Direct, _) => maker.make::<And, DIRECT>(),
        (BAL, Direct, _) => maker.make::<BranchAndLink, DIRECT>(),
        (BDR, Direct, _) => maker.make::<BranchOnCount<-1>, DIRECT>(),
        (BCR, Direct, 0) => maker.make::<Branch<0, false>, DIRECT>(),
        (BCR, Indexed, 0) => maker.make::<Branch<0, false>, INDEXED>(),
        (BCR, Direct, 1) => maker.make::<Branch<1, false>, DIRECT>(),
        (BCS, Direct, 1) => maker.make::<Branch<1, true>, DIRECT>(),
        (BCR, Direct, 2) => maker.make::<Branch<2, false>, DIRECT>(),
        (BCS, Direct, 2) => maker.make::<Branch<2, true>, DIRECT>(),
        (BCR, Direct, 3) => maker.make::<Branch<3, false>, DIRECT>(),
        (BCS, Direct, 3) => maker.make::<Branch<3, true>, DIRECT>(),
        _ => None,
    }
}

fn any(instruction: Instruction) -> Option<Handler> {
    use Opcode::*;
    /// The R field of an LCF or LCFI that leaves the floating modes alone.
    const CONDITIONS_ALONE: u8 = 2;
    let mode = instruction.mode();
    match (instruction.opcode()?, instruction.r()) {
        (LB, _) => in_mode::<Load<BYTE>>(mode),
        (LH, _) => in_mode::<Load<HALFWORD>>(mode),
        (LW, _) => in_mode::<Load<WORD>>(mode),
        (LCW, _) => in_mode::<LoadNegated<false>>(mode),
        (LAW, _) => in_mode::<LoadNegated<true>>(mode),
        (LD, _) => in_mode::<LoadDoubleword>(mode),
        (LS, _) => in_mode::<LoadSelective>(mode),
        (LM, _) => in_mode::<LoadMultiple>(mode),
        (LCFI, CONDITIONS_ALONE) => Single.make::<LoadConditions<IMMEDIATE>, DIRECT>(),
        (LCF, CONDITIONS_ALONE) => in_mode::<LoadConditions<BYTE>>(mode),
        (INT, _) => in_mode::<Interpret>(mode),
        (XW, _) => in_mode::<Exchange>(mode),
        (STB, _) => in_mode::<Store<BYTE>>(mode),
        (STH, _) => in_mode::<Store<HALFWORD>>(mode),
        (STW, _) => in_mode::<Store<WORD>>(mode),
        (STD, _) => in_mode::<StoreDoubleword>(mode),
        (STS, _) => in_mode::<StoreSelective>(mode),
        (STM, _) => in_mode::<StoreMultiple>(mode),
        (PSW, _) => in_mode::<Push<false>>(mode),
        (PSM, _) => in_mode::<Push<true>>(mode),
        (PLW, _) => in_mode::<Pull<false>>(mode),
        (PLM, _) => in_mode::<Pull<true>>(mode),

        (AH, _) => in_mode::<Add<HALFWORD, false>>(mode),
        (AW, _) => in_mode::<Add<WORD, false>>(mode),
        (SH, _) => in_mode::<Add<HALFWORD, true>>(mode),
        (SW, _) => in_mode::<Add<WORD, true>>(mode),
        (AWM, _) => in_mode::<AddToMemory>(mode),
        (MTB, 0) => in_mode::<Test<BYTE>>(mode),
        (MTH, 0) => in_mode::<Test<HALFWORD>>(mode),
        (MTW, 0) => in_mode::<Test<WORD>>(mode),
        (MTW, _) => in_mode::<ModifyWord>(mode),
        (MI, _) => Single.make::<Multiply<IMMEDIATE>, DIRECT>(),
        (MW, _) => in_mode::<Multiply<WORD>>(mode),
        (AND, _) => in_mode::<And>(mode),
        (OR, _) => in_mode::<Or>(mode),
        (EOR, _) => in_mode::<ExclusiveOr>(mode),
        (S, _) => shift(instruction),

        (CB, _) => in_mode::<Compare<BYTE>>(mode),
        (CH, _) => in_mode::<Compare<HALFWORD>>(mode),
        (CW, _) => in_mode::<Compare<WORD>>(mode),
        (CD, _) => in_mode::<CompareDoubleword>(mode),
        (CS, _) => in_mode::<CompareSelective>(mode),
        (CLR, _) => in_mode::<CompareWithRegisterLimits>(mode),
        (CLM, _) => in_mode::<CompareWithMemoryLimits>(mode),

        (BCR, _) => branch::<false>(instruction),
        (BCS, _) => branch::<true>(instruction),
        (BIR, _) => in_mode::<BranchOnCount<1>>(mode),
        (BDR, _) => in_mode::<BranchOnCount<-1>>(mode),
        (BAL, _) => in_mode::<BranchAndLink>(mode),
        (LPSD, _) => in_mode::<LoadPsd>(mode),
        (XPSD, _) => in_mode::<ExchangePsd>(mode),
        _ => None,
    }
}

fn in_mode<O: Operation>(mode: AddressMode) -> Option<Handler> {
    match mode {
        AddressMode::Direct => Single.make::<O, DIRECT>(),
        AddressMode::Indexed => Single.make::<O, INDEXED>(),
        AddressMode::Indirect => Single.make::<O, INDIRECT>(),
        AddressMode::IndirectIndexed => Single.make::<O, INDIRECT_INDEXED>(),
    }
}

fn branch<const WHEN_SET: bool>(instruction: Instruction) -> Option<Handler> {
    let mode = instruction.mode();
    match instruction.r() {
        0 => in_mode::<Branch<0, WHEN_SET>>(mode),
        1 => in_mode::<Branch<1, WHEN_SET>>(mode),
        2 => in_mode::<Branch<2, WHEN_SET>>(mode),
        3 => in_mode::<Branch<3, WHEN_SET>>(mode),
        4 => in_mode::<Branch<4, WHEN_SET>>(mode),
        _ => in_mode::<Branch<ANY_CONDITIONS, WHEN_SET>>(mode),
    }
}

fn shift(instruction: Instruction) -> Option<Handler> {
    let (Shift { kind, count }, mode) = (
        Shift::new(instruction.reference().get(), 0),
        instruction.mode(),
    );
    match (mode, kind, count) {
        (AddressMode::Direct, Shift::LOGICAL | Shift::ARITHMETIC, 0..32) => {
            Single.make::<ShiftLeft, DIRECT>()
        }
        (AddressMode::Direct, Shift::LOGICAL, -31..0) => Single.make::<ShiftRight<false>, DIRECT>(),
        (AddressMode::Direct, Shift::ARITHMETIC, -31..0) => {
            Single.make::<ShiftRight<true>, DIRECT>()
        }
        _ => in_mode::<AnyShift>(mode),
    }
}
