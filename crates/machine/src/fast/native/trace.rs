//! A trace: instructions in the order in which they run while no conditional branch is taken.

use super::x86::Arithmetic::{Add, Compare, Subtract};
use super::x86::Place::{At, Indexed};
use super::x86::Register::{self, *};
use super::x86::Size::{Bits32, Bits64};
use super::x86::{Assembler, Condition, Forward, Label, Shift};
use crate::fast::cache::{Decoded, Slot};
use crate::fast::handlers;
use crate::fast::processor::Context;
use crate::fast::thread::Handler;
use crate::memory::Words;
use sigma7_isa::{Address, Instruction, Opcode};
use std::mem::offset_of;

// A handler's arguments. RAX, R10 and R11 are free, and so is RCX until the trace is left.
pub(super) const CONTEXT: Register = Rdi;
pub(super) const WORDS: Register = Rsi;
const SLOTS: Register = Rdx;
const CURSOR: Register = Rcx;
const FUEL: Register = R8;
pub(super) const ORDER: Register = R9;

const LONGEST: usize = 32;
const SLOT_BYTES: i32 = size_of::<Slot>() as i32;

/// An instruction, and what the trace has done before it.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub at: Address,
    pub opcode: Opcode,
    pub instruction: Instruction,
    pub slot: Slot,
    /// Executes this instruction alone, in every case.
    threaded: Handler,
    before: Spent,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Spent {
    instructions: i32,
    nanos: i32,
}

impl Step {
    /// What has been done once this is done too, in its slot's time and `extra_nanos`.
    pub fn after(&self, extra_nanos: i64) -> Spent {
        Spent {
            instructions: self.before.instructions + 1,
            nanos: self.before.nanos + i32::from(self.slot.nanos) + extra_nanos as i32,
        }
    }
}

/// How a trace goes on after an instruction.
pub(super) enum Sequel {
    At(Address),
    /// The instruction's code has left the trace.
    Ended,
    /// The instruction has no translation, and no code was made.
    Untranslated,
}

/// Code that is out of the way, after the trace.
pub(super) enum Aside {
    HandOver,
    BranchTaken,
    /// Comes back into the trace.
    WrapAddress(Label),
}

pub(super) struct Trace<'a> {
    pub code: Assembler,
    pub decoded: &'a mut Decoded,
    /// The register whose contents `ORDER` holds, if it holds any.
    pub in_order: Option<u8>,
    head: Address,
    asides: Vec<(Forward, Aside, Step)>,
}

/// The code for the trace from `head`, and the words that it was made from.
pub(super) fn translate(
    decoded: &mut Decoded,
    head: Address,
    words: &Words,
) -> Option<(Vec<u8>, Vec<Address>)> {
    let threaded = decoded.slots[head.index()].handler;
    let mut trace = Trace {
        code: Assembler::default(),
        decoded,
        in_order: None,
        head,
        asides: Vec::new(),
    };
    let (sources, spent) = trace.follow(words);
    if sources.is_empty() {
        return None;
    }
    trace.in_order = None;
    while let Some((jump, aside, step)) = trace.asides.pop() {
        trace.code.land(jump);
        match aside {
            Aside::HandOver => trace.hand_over(&step),
            Aside::BranchTaken => trace.branch_taken(&step),
            Aside::WrapAddress(back) => {
                trace.wrap_address(&step);
                trace.code.jump_back(back);
            }
        }
    }

    // The trace runs only if there is time for all of it.
    let mut entry = Assembler::default();
    entry.immediate(Bits64, Compare, FUEL, spent.nanos);
    let too_late = entry.jump_if(Condition::Less);
    entry.0.append(&mut trace.code.0);
    entry.land(too_late);
    entry.jump_to(threaded as usize);
    Some((entry.0, sources))
}

impl Trace<'_> {
    fn follow(&mut self, words: &Words) -> (Vec<Address>, Spent) {
        let (mut at, mut spent, mut sources) = (self.head, Spent::default(), Vec::new());
        while sources.len() < LONGEST && !sources.contains(&at) {
            let Some(step) = self.step(at, Instruction(words[at.index()]), spent) else {
                break;
            };
            let next = match self.instruction(&step) {
                Sequel::At(next) => Some(next),
                Sequel::Ended => None,
                Sequel::Untranslated => break,
            };
            sources.push(at);
            spent = step.after(0);
            match next {
                Some(next) => at = next,
                None => return (sources, spent),
            }
        }
        self.leave_for(at, spent);
        (sources, spent)
    }

    fn step(&mut self, at: Address, instruction: Instruction, before: Spent) -> Option<Step> {
        if self.decoded.is_volatile(at) {
            return None;
        }
        self.decoded.fill(at, instruction)?;
        let (opcode, threaded) = (instruction.opcode()?, handlers::single(instruction)?);
        Some(Step {
            at,
            opcode,
            instruction,
            slot: self.decoded.slots[at.index()],
            threaded,
            before,
        })
    }

    /// Leaves the trace on a condition of the host's flags.
    pub fn aside_if(&mut self, condition: Condition, aside: Aside, step: &Step) {
        self.asides
            .push((self.code.jump_if(condition), aside, *step));
    }

    /// Goes by way of [`Trace::wrap_address`] on a condition of the host's flags.
    pub fn detour_if(&mut self, condition: Condition, step: &Step) {
        let jump = self.code.jump_if(condition);
        self.asides
            .push((jump, Aside::WrapAddress(self.code.label()), *step));
    }

    /// Where the cursor would be, had no instruction branched.
    fn straight_on(&self, spent: Spent) -> i32 {
        (self.head.get() as i32 + spent.instructions) * SLOT_BYTES
    }

    fn settle_at(&mut self, address: Address, spent: Spent) {
        let cursor = address.get() as i32 * SLOT_BYTES;
        let jumped = cursor - self.straight_on(spent);
        if jumped != 0 {
            self.code.immediate(
                Bits64,
                Add,
                At(CONTEXT, offset_of!(Context, jumped) as i32),
                jumped,
            );
        }
        self.code.immediate(Bits64, Subtract, FUEL, spent.nanos);
        self.code.load_address(CURSOR, At(SLOTS, cursor));
    }

    fn hand_over(&mut self, step: &Step) {
        self.settle_at(step.at, step.before);
        self.code.jump_to(step.threaded as usize);
    }

    pub fn leave_for(&mut self, address: Address, spent: Spent) {
        self.settle_at(address, spent);
        self.dispatch();
    }

    /// Leaves for the address in RAX.
    pub fn leave_for_computed(&mut self, spent: Spent) {
        self.code
            .shift(Bits32, Shift::Left, Rax, SLOT_BYTES.ilog2());
        self.code.load_address(CURSOR, Indexed(SLOTS, 0, Rax, 0));
        self.code
            .immediate(Bits64, Subtract, Rax, self.straight_on(spent));
        self.code
            .add_to(Bits64, At(CONTEXT, offset_of!(Context, jumped) as i32), Rax);
        self.code.immediate(Bits64, Subtract, FUEL, spent.nanos);
        self.dispatch();
    }

    fn dispatch(&mut self) {
        self.code
            .jump_through(At(CURSOR, offset_of!(Slot, handler) as i32));
    }
}

const _: () = assert!(size_of::<Slot>().is_power_of_two());
