//! Code that finds operands. The host keeps a word's bytes from right to left.

use super::trace::{Aside, CONTEXT, ORDER, Step, Trace, WORDS};
use super::x86::Arithmetic::{Add, And, Compare, Xor};
use super::x86::Place::{self, At, Indexed};
use super::x86::Register::{self, *};
use super::x86::Size::{self, *};
use super::x86::{Condition, Shift};
use crate::fast::processor::Context;
use crate::memory::REGISTERS;
use sigma7_isa::{Address, AddressMode, OperandClass};
use std::mem::offset_of;

const CORE: i32 = REGISTERS as i32;

/// A register, or a word of core.
pub(super) fn word(address: impl Into<u32>) -> Place {
    At(WORDS, 4 * address.into() as i32)
}

pub(super) fn size(step: &Step) -> Size {
    match step.opcode.class() {
        OperandClass::Byte => Bits8,
        OperandClass::Halfword => Bits16,
        OperandClass::Doubleword => Bits64,
        _ => Bits32,
    }
}

/// The base-2 logarithm of how many operands a word holds.
fn parts_shift(size: Size) -> u32 {
    match size {
        Bits8 => 2,
        Bits16 => 1,
        Bits32 | Bits64 => 0,
    }
}

impl Trace<'_> {
    /// Loads a register or a word of core, extending its sign. What the last instruction loaded is
    /// still in the host's register, and comes sooner from there.
    pub fn load_word(&mut self, to: Register, address: impl Into<u32>) {
        let address = address.into();
        match self.in_order {
            Some(register) if u32::from(register) == address => self.code.load(Bits64, to, ORDER),
            _ => self.code.load_signed(Bits32, to, word(address)),
        }
    }

    /// Puts in RAX the effective address of a word or a doubleword, less `origin`.
    fn effective_address(&mut self, step: &Step, size: Size, origin: i32) {
        let (instruction, is_double) = (step.instruction, size == Bits64);
        let mut constant = -origin;
        if instruction.is_indirect() {
            self.load_word(Rax, instruction.reference().get());
        } else {
            self.load_word(Rax, instruction.x());
            self.code.shift(Bits32, Shift::Left, Rax, is_double.into());
            constant += instruction.reference().get() as i32;
        }
        if constant != 0 {
            self.code.immediate(Bits32, Add, Rax, constant);
        }
        if instruction.mode() == AddressMode::IndirectIndexed {
            for _ in 0..=u32::from(is_double) {
                self.code.combine(Bits32, Add, Rax, word(instruction.x()));
            }
        }
        self.code.immediate(
            Bits32,
            And,
            Rax,
            (Address::MASK & !u32::from(is_double)) as i32,
        );
    }

    /// Hands the instruction over unless an address is less than `end`.
    fn require_below(&mut self, step: &Step, address: Register, end: usize) {
        self.code.immediate(Bits32, Compare, address, end as i32);
        self.aside_if(Condition::NoCarry, Aside::HandOver, step);
    }

    /// Hands the instruction over unless the word at the address in RAX exists.
    pub fn require_existence(&mut self, step: &Step) {
        self.require_below(step, Rax, REGISTERS + self.decoded.context.core_words());
    }

    /// Puts in RAX where a branch goes that is not direct.
    pub fn computed_target(&mut self, step: &Step) {
        self.effective_address(step, Bits32, 0);
        self.require_existence(step);
    }

    /// The operand's place, which may depend on RAX and RCX. Unless it is direct, R10 gets its
    /// address, counted from the start of core in words or their parts.
    fn place(&mut self, step: &Step) -> Place {
        let (instruction, size) = (step.instruction, size(step));
        let (reference, shift) = (instruction.reference().get(), parts_shift(size));
        let core_parts = self.decoded.context.core_words() << shift;
        if instruction.mode() == AddressMode::Direct {
            let address = reference as i32 & !i32::from(size == Bits64);
            return At(WORDS, 4 * address + 4 - (4 >> shift));
        }
        if size == Bits64 {
            self.effective_address(step, size, CORE);
            self.require_below(step, Rax, core_parts);
            self.code.load(Bits32, R10, Rax);
            return Indexed(WORDS, 4 * CORE, Rax, 2);
        }

        // A walk down a list waits for each address in turn. So the place is made of the indirect
        // word and the index as they are, and their sum is only checked, beside that chain.
        match instruction.x() {
            0 => self.code.set(Bits32, Rcx, 0),
            x => self.load_word(Rcx, x),
        }
        let sum = if instruction.is_indirect() {
            self.load_word(Rax, reference);
            Indexed(Rcx, -CORE << shift, Rax, shift)
        } else {
            At(Rcx, (reference as i32 - CORE) << shift)
        };
        self.code.load_address(R10, sum);
        self.code.immediate(Bits64, Compare, R10, core_parts as i32);
        self.detour_if(Condition::NoCarry, step);
        if shift != 0 {
            self.code.immediate(Bits64, Xor, Rcx, (1 << shift) - 1);
        }
        if !instruction.is_indirect() {
            return Indexed(WORDS, 4 * reference as i32, Rcx, 2 - shift);
        }
        self.code
            .load_address(Rcx, Indexed(WORDS, 0, Rcx, 2 - shift));
        Indexed(Rcx, 0, Rax, 2)
    }

    /// For a sum that is outside core: wraps it round, and makes RAX and RCX add up to that.
    pub fn wrap_address(&mut self, step: &Step) {
        let shift = parts_shift(size(step));
        let mask = ((Address::MASK + 1) << shift) - 1;
        self.code.immediate(Bits32, And, R10, mask as i32);
        self.require_below(step, R10, self.decoded.context.core_words() << shift);
        let whole_words = match step.instruction.is_indirect() {
            true => 0,
            false => step.instruction.reference().get() as i32,
        };
        self.code.set(Bits32, Rax, 0);
        self.code
            .load_address(Rcx, At(R10, (CORE - whole_words) << shift));
    }

    /// As [`Trace::place`], for an operand that is to be changed. It uses R10 and R11.
    pub fn writable_place(&mut self, step: &Step) -> Place {
        let (place, size) = (self.place(step), size(step));
        let guards = offset_of!(Context, guards) as i32;
        let guard = |offset| match place {
            At(_, bytes) => At(CONTEXT, guards + bytes / 4 + offset),
            _ => Indexed(CONTEXT, guards + CORE + offset, R11, 0),
        };
        match place {
            At(_, bytes) if bytes < 4 * CORE => return place,
            At(..) => {}
            _ => {
                self.code.load(Bits32, R11, R10);
                self.code
                    .shift(Bits32, Shift::Right, R11, parts_shift(size));
            }
        }
        self.code.load(
            Bits8,
            R10,
            At(CONTEXT, offset_of!(Context, barriers) as i32),
        );
        for offset in 0..=i32::from(size == Bits64) {
            self.code.test(Bits8, R10, guard(offset));
            self.aside_if(Condition::NotZero, Aside::HandOver, step);
        }
        place
    }

    /// Loads the operand, as a number: only a byte has no sign.
    pub fn operand(&mut self, step: &Step, to: Register) {
        if !step.opcode.class().has_address() {
            return self.code.set(Bits64, to, step.instruction.value());
        }
        let place = self.place(step);
        match size(step) {
            Bits8 => self.code.load(Bits8, to, place),
            size => self.code.load_signed(size, to, place),
        }
        if size(step) == Bits64 {
            self.code.shift(Bits64, Shift::Rotate, to, 32);
        }
    }
}
