//! A trace while it is being made: instructions in the order in which they run while no conditional
//! branch is taken, and the ways out of it.

use super::x86::Arithmetic::{Add, Compare, Subtract};
use super::x86::Place::{self, At, Indexed};
use super::x86::Register::{self, *};
use super::x86::Size::{Bits32, Bits64};
use super::x86::{Assembler, Condition, Forward, Label, Shift};
use crate::fast::state::{Context, Handler, Slot};
use crate::psd::Conditions;
use sigma7_isa::{Address, AddressMode, Instruction, Opcode, Word};
use std::mem::offset_of;

// A handler's arguments. RAX, R10 and R11 are free, and so is RCX until the trace is left.
pub(super) const CONTEXT: Register = Rdi;
pub(super) const WORDS: Register = Rsi;
pub(super) const SLOTS: Register = Rdx;
const CURSOR: Register = Rcx;
pub(super) const FUEL: Register = R8;
pub(super) const ORDER: Register = R9;

pub(super) const CC1: Place = At(CONTEXT, offset_of!(Context, cc1) as i32);
pub(super) const CC2: Place = At(CONTEXT, offset_of!(Context, cc2) as i32);
pub(super) const MODES: Place = At(CONTEXT, offset_of!(Context, psd) as i32);
const COUNT: Place = At(CONTEXT, offset_of!(Context, translated) as i32);
const SLOT_BYTES: i32 = size_of::<Slot>() as i32;
const _: () = assert!(size_of::<Slot>().is_power_of_two());

/// A register, or a word of core at a real address.
pub(super) fn word(address: impl Into<u32>) -> Place {
    At(WORDS, 4 * address.into() as i32)
}

/// An instruction, and what the trace has done before it.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub at: Address,
    pub opcode: Opcode,
    pub instruction: Instruction,
    pub slot: Slot,
    /// Executes this instruction alone, in every case.
    pub threaded: Handler,
    pub before: Spent,
    /// What the word must hold, but for its address, if the program keeps rewriting it.
    pub pattern: Option<Word>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Spent {
    instructions: i32,
    pub nanos: i32,
}

impl Step {
    /// What has been done once this is done too, in its slot's time and `extra_nanos`.
    pub fn after(&self, extra_nanos: i64) -> Spent {
        Spent {
            instructions: self.before.instructions + 1,
            nanos: self.before.nanos + i32::from(self.slot.nanos) + extra_nanos as i32,
        }
    }

    /// Adds to the slot's time, if it has room.
    pub fn lengthen(&mut self, nanos: i64) -> Option<()> {
        self.slot.nanos = (i64::from(self.slot.nanos) + nanos).try_into().ok()?;
        Some(())
    }

    pub fn r(&self) -> Place {
        word(self.slot.r)
    }

    pub fn ru1(&self) -> Place {
        word(self.slot.r | 1)
    }

    pub fn is_direct(&self) -> bool {
        self.instruction.mode() == AddressMode::Direct
    }
}

/// How a trace goes on after an instruction.
pub(super) enum Sequel {
    At(Address),
    /// The instruction's code has left the trace.
    Ended,
}

/// Which of the Sigma's registers `ORDER` has a copy of. They come sooner from there than from memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum InOrder {
    Nothing,
    Register(u8),
    /// An even register and the next.
    Pair(u8),
}

/// Code that is out of the way, after the trace.
pub(super) enum Aside {
    HandOver,
    BranchTaken,
    /// The subject of an EXU is not a call.
    OtherSubject,
    /// Comes back into the trace.
    WrapAddress(Label),
    /// A routine has declined, or has left too little time for the rest.
    AfterRoutine,
}

pub(super) struct Trace<'a> {
    pub code: Assembler,
    pub context: &'a Context,
    pub in_order: InOrder,
    /// The condition code, if the last instruction has loaded it with a constant.
    pub conditions: Option<Conditions>,
    /// The pages of the instructions so far. The trace runs only while they are mapped as they are now.
    pub pages: Vec<usize>,
    pub asides: Vec<(Forward, Aside, Step)>,
    /// The most time that instructions may take from the fuel without asking whether it is there.
    pub reserve: i32,
    head: Address,
    start: Label,
    /// The ends of the comparisons with the time of the whole trace.
    fuel_checks: Vec<Label>,
}

impl<'a> Trace<'a> {
    pub fn new(context: &'a Context, head: Address) -> Self {
        let code = Assembler::default();
        Self {
            start: code.label(),
            code,
            context,
            in_order: InOrder::Nothing,
            conditions: None,
            pages: Vec::new(),
            asides: Vec::new(),
            reserve: 0,
            head,
            fuel_checks: Vec::new(),
        }
    }

    pub fn is_mapped(&self) -> bool {
        self.context.space.is_mapped()
    }

    /// Leaves the trace on a condition of the host's flags.
    pub fn aside_if(&mut self, condition: Condition, aside: Aside, step: &Step) {
        self.asides
            .push((self.code.jump_if(condition), aside, *step));
    }

    pub fn hand_over_if(&mut self, condition: Condition, step: &Step) {
        self.aside_if(condition, Aside::HandOver, step);
    }

    /// Goes aside unless there is time for the whole trace.
    pub fn require_fuel(&mut self, aside: Aside, step: &Step) {
        self.code.immediate(Bits64, Compare, FUEL, i32::MAX);
        self.fuel_checks.push(self.code.label());
        self.aside_if(Condition::Less, aside, step);
    }

    pub fn set_whole_time(&mut self, spent: Spent) {
        for end in self.fuel_checks.drain(..) {
            self.code.correct(end, spent.nanos + self.reserve);
        }
    }

    fn settle(&mut self, spent: Spent) {
        if spent.instructions != 0 {
            self.code.immediate(Bits64, Add, COUNT, spent.instructions);
        }
        if spent.nanos != 0 {
            self.code.immediate(Bits64, Subtract, FUEL, spent.nanos);
        }
    }

    fn point_at(&mut self, address: Address) {
        self.code
            .load_address(CURSOR, At(SLOTS, address.get() as i32 * SLOT_BYTES));
    }

    pub fn hand_over(&mut self, step: &Step) {
        self.settle(step.before);
        self.point_at(step.at);
        self.code.jump_to(step.threaded as usize);
    }

    /// Charges an EXU, and jumps to the handler of its subject, which counts the two as one.
    pub fn leave_for_subject(&mut self, step: &Step, handler: Register) {
        self.settle(Spent {
            nanos: step.after(0).nanos,
            ..step.before
        });
        self.point_at(step.at);
        self.code.jump_through(handler);
    }

    pub fn leave_for(&mut self, address: Address, spent: Spent) {
        self.settle(spent);
        if address == self.head {
            return self.code.jump_back(self.start);
        }
        self.point_at(address);
        self.dispatch();
    }

    /// Leaves for the address in RAX.
    pub fn leave_for_computed(&mut self, spent: Spent) {
        self.code
            .shift(Bits32, Shift::Left, Rax, SLOT_BYTES.ilog2());
        self.code.load_address(CURSOR, Indexed(SLOTS, 0, Rax, 0));
        self.settle(spent);
        self.dispatch();
    }

    fn dispatch(&mut self) {
        self.code
            .jump_through(At(CURSOR, offset_of!(Slot, handler) as i32));
    }
}
