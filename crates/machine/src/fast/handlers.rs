//! Which handler executes which instructions.
//!
//! Every operation has a handler for each address mode. Every pair of the commonest forms has one
//! too, which halves the number of calls between handlers.

use super::operations::*;
use super::processor::{BYTE, HALFWORD, IMMEDIATE, WORD};
use super::thread::{Counted, Dispatch, Executed, Handler, Link, handler};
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
        Some(handler::<Counted<Link<O, MODE, Dispatch>>>)
    }
}

struct Subject;

impl Maker for Subject {
    fn make<O: Operation, const MODE: usize>(self) -> Option<Handler> {
        Some(handler::<Executed<O, MODE>>)
    }
}

/// The first of a pair, which this instruction follows.
struct Before(Instruction);

impl Maker for Before {
    fn make<O: Operation, const MODE: usize>(self) -> Option<Handler> {
        common_last(self.0, After::<O, MODE>(PhantomData))
    }
}

/// The second of a pair.
struct After<First, const MODE: usize>(PhantomData<First>);

impl<First: Operation, const FIRST_MODE: usize> Maker for After<First, FIRST_MODE> {
    fn make<O: Operation, const MODE: usize>(self) -> Option<Handler> {
        Some(handler::<Counted<Link<First, FIRST_MODE, Link<O, MODE, Dispatch>>>>)
    }
}

pub(super) fn single(instruction: Instruction) -> Option<Handler> {
    any(instruction, Single)
}

/// The handler for the subject of an EXU. The plain processor follows chains of them.
pub(super) fn subject(instruction: Instruction) -> Option<Handler> {
    match instruction.opcode()? {
        Opcode::EXU => None,
        _ => any(instruction, Subject),
    }
}

pub(super) fn pair(first: Instruction, second: Instruction) -> Option<Handler> {
    common(first, Before(second))
}

/// The forms that may begin a pair: nearly all that LISP executes. Compile time grows as the square of
/// their number.
fn common(instruction: Instruction, maker: impl Maker) -> Option<Handler> {
    use AddressMode::*;
    use Opcode::*;
    match (instruction.opcode()?, instruction.mode(), instruction.r()) {
        (LI, ..) => maker.make::<Load<IMMEDIATE>, DIRECT>(),
        (AI, ..) => maker.make::<Add<IMMEDIATE, false>, DIRECT>(),
        (CI, ..) => maker.make::<Compare<IMMEDIATE>, DIRECT>(),
        (LW, Direct, _) => maker.make::<Load<WORD>, DIRECT>(),
        (LW, Indexed, _) => maker.make::<Load<WORD>, INDEXED>(),
        (LW, IndirectIndexed, _) => maker.make::<Load<WORD>, INDIRECT_INDEXED>(),
        (LH, IndirectIndexed, _) => maker.make::<Load<HALFWORD>, INDIRECT_INDEXED>(),
        (LB, Indexed, _) => maker.make::<Load<BYTE>, INDEXED>(),
        (STW, Direct, _) => maker.make::<Store<WORD>, DIRECT>(),
        (STW, Indexed, _) => maker.make::<Store<WORD>, INDEXED>(),
        (STW, IndirectIndexed, _) => maker.make::<Store<WORD>, INDIRECT_INDEXED>(),
        (STH, IndirectIndexed, _) => maker.make::<Store<HALFWORD>, INDIRECT_INDEXED>(),
        (CW, Direct, _) => maker.make::<Compare<WORD>, DIRECT>(),
        (CH, IndirectIndexed, _) => maker.make::<Compare<HALFWORD>, INDIRECT_INDEXED>(),
        (AND, Direct, _) => maker.make::<And, DIRECT>(),
        (BDR, Direct, _) => maker.make::<BranchOnCount<-1>, DIRECT>(),
        (BCR, Direct, 2) => maker.make::<Branch<2, false>, DIRECT>(),
        (BCS, Direct, 2) => maker.make::<Branch<2, true>, DIRECT>(),
        (BCR, Direct, 3) => maker.make::<Branch<3, false>, DIRECT>(),
        (BCS, Direct, 3) => maker.make::<Branch<3, true>, DIRECT>(),
        _ => None,
    }
}

/// The forms that may end a pair.
fn common_last(instruction: Instruction, maker: impl Maker) -> Option<Handler> {
    use AddressMode::*;
    use Opcode::*;
    match (instruction.opcode()?, instruction.mode(), instruction.r()) {
        (BCR, Direct, 0) => maker.make::<Branch<0, false>, DIRECT>(),
        (BCR, Indexed, 0) => maker.make::<Branch<0, false>, INDEXED>(),
        (BCR, Direct, 1) => maker.make::<Branch<1, false>, DIRECT>(),
        (BCS, Direct, 1) => maker.make::<Branch<1, true>, DIRECT>(),
        (BAL, Direct, _) => maker.make::<BranchAndLink, DIRECT>(),
        (EXU, Indexed, _) => maker.make::<Execute, INDEXED>(),
        _ => common(instruction, maker),
    }
}

fn any(instruction: Instruction, maker: impl Maker) -> Option<Handler> {
    use Opcode::*;
    /// The R field of an LCF or LCFI that leaves the floating modes alone.
    const CONDITIONS_ALONE: u8 = 2;
    let mode = instruction.mode();
    match (instruction.opcode()?, instruction.r()) {
        (LI, _) => maker.make::<Load<IMMEDIATE>, DIRECT>(),
        (LB, _) => in_mode::<Load<BYTE>>(mode, maker),
        (LH, _) => in_mode::<Load<HALFWORD>>(mode, maker),
        (LW, _) => in_mode::<Load<WORD>>(mode, maker),
        (LCW, _) => in_mode::<LoadNegated<false>>(mode, maker),
        (LAW, _) => in_mode::<LoadNegated<true>>(mode, maker),
        (LD, _) => in_mode::<LoadDoubleword>(mode, maker),
        (LS, _) => in_mode::<LoadSelective>(mode, maker),
        (LM, _) => in_mode::<LoadMultiple>(mode, maker),
        (LCFI, 0) => maker.make::<NoOperation, DIRECT>(),
        (LCFI, CONDITIONS_ALONE) => maker.make::<LoadConditions<IMMEDIATE>, DIRECT>(),
        (LCF, CONDITIONS_ALONE) => in_mode::<LoadConditions<BYTE>>(mode, maker),
        (INT, _) => in_mode::<Interpret>(mode, maker),
        (XW, _) => in_mode::<Exchange>(mode, maker),
        (STB, _) => in_mode::<Store<BYTE>>(mode, maker),
        (STH, _) => in_mode::<Store<HALFWORD>>(mode, maker),
        (STW, _) => in_mode::<Store<WORD>>(mode, maker),
        (STD, _) => in_mode::<StoreDoubleword>(mode, maker),
        (STS, _) => in_mode::<StoreSelective>(mode, maker),
        (STM, _) => in_mode::<StoreMultiple>(mode, maker),
        (PSW, _) => in_mode::<Push<false>>(mode, maker),
        (PSM, _) => in_mode::<Push<true>>(mode, maker),
        (PLW, _) => in_mode::<Pull<false>>(mode, maker),
        (PLM, _) => in_mode::<Pull<true>>(mode, maker),

        (AI, _) => maker.make::<Add<IMMEDIATE, false>, DIRECT>(),
        (AH, _) => in_mode::<Add<HALFWORD, false>>(mode, maker),
        (AW, _) => in_mode::<Add<WORD, false>>(mode, maker),
        (SH, _) => in_mode::<Add<HALFWORD, true>>(mode, maker),
        (SW, _) => in_mode::<Add<WORD, true>>(mode, maker),
        (AWM, _) => in_mode::<AddToMemory>(mode, maker),
        (MTB, 0) => in_mode::<Test<BYTE>>(mode, maker),
        (MTH, 0) => in_mode::<Test<HALFWORD>>(mode, maker),
        (MTW, 0) => in_mode::<Test<WORD>>(mode, maker),
        (MTW, _) => in_mode::<ModifyWord>(mode, maker),
        (MI, _) => maker.make::<Multiply<IMMEDIATE>, DIRECT>(),
        (MW, _) => in_mode::<Multiply<WORD>>(mode, maker),
        (DW, _) => in_mode::<Divide>(mode, maker),
        (AND, _) => in_mode::<And>(mode, maker),
        (OR, _) => in_mode::<Or>(mode, maker),
        (EOR, _) => in_mode::<ExclusiveOr>(mode, maker),
        (S, _) => shift(instruction, maker),

        (CI, _) => maker.make::<Compare<IMMEDIATE>, DIRECT>(),
        (CB, _) => in_mode::<Compare<BYTE>>(mode, maker),
        (CH, _) => in_mode::<Compare<HALFWORD>>(mode, maker),
        (CW, _) => in_mode::<Compare<WORD>>(mode, maker),
        (CD, _) => in_mode::<CompareDoubleword>(mode, maker),
        (CS, _) => in_mode::<CompareSelective>(mode, maker),
        (CLR, _) => in_mode::<CompareWithRegisterLimits>(mode, maker),
        (CLM, _) => in_mode::<CompareWithMemoryLimits>(mode, maker),

        (BCR, _) => branch::<false>(instruction, maker),
        (BCS, _) => branch::<true>(instruction, maker),
        (BIR, _) => in_mode::<BranchOnCount<1>>(mode, maker),
        (BDR, _) => in_mode::<BranchOnCount<-1>>(mode, maker),
        (BAL, _) => in_mode::<BranchAndLink>(mode, maker),
        (EXU, _) => in_mode::<Execute>(mode, maker),
        (RD, _) if mode == AddressMode::Direct => maker.make::<ReadSenseSwitches, DIRECT>(),
        (LPSD, _) => in_mode::<LoadPsd>(mode, maker),
        (XPSD, _) => in_mode::<ExchangePsd>(mode, maker),
        _ => None,
    }
}

fn in_mode<O: Operation>(mode: AddressMode, maker: impl Maker) -> Option<Handler> {
    match mode {
        AddressMode::Direct => maker.make::<O, DIRECT>(),
        AddressMode::Indexed => maker.make::<O, INDEXED>(),
        AddressMode::Indirect => maker.make::<O, INDIRECT>(),
        AddressMode::IndirectIndexed => maker.make::<O, INDIRECT_INDEXED>(),
    }
}

fn branch<const WHEN_SET: bool>(instruction: Instruction, maker: impl Maker) -> Option<Handler> {
    let mode = instruction.mode();
    match instruction.r() {
        0 => in_mode::<Branch<0, WHEN_SET>>(mode, maker),
        1 => in_mode::<Branch<1, WHEN_SET>>(mode, maker),
        2 => in_mode::<Branch<2, WHEN_SET>>(mode, maker),
        3 => in_mode::<Branch<3, WHEN_SET>>(mode, maker),
        4 => in_mode::<Branch<4, WHEN_SET>>(mode, maker),
        _ => in_mode::<Branch<ANY_CONDITIONS, WHEN_SET>>(mode, maker),
    }
}

fn shift(instruction: Instruction, maker: impl Maker) -> Option<Handler> {
    let (Shift { kind, count }, mode) = (
        Shift::new(instruction.reference().get(), 0),
        instruction.mode(),
    );
    match (mode, kind, count) {
        (AddressMode::Direct, Shift::LOGICAL | Shift::ARITHMETIC, 0..32) => {
            maker.make::<ShiftLeft, DIRECT>()
        }
        (AddressMode::Direct, Shift::LOGICAL, -31..0) => maker.make::<ShiftRight<false>, DIRECT>(),
        (AddressMode::Direct, Shift::ARITHMETIC, -31..0) => {
            maker.make::<ShiftRight<true>, DIRECT>()
        }
        _ => in_mode::<AnyShift>(mode, maker),
    }
}
