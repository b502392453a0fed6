//! The code for loads, stores and arithmetic. It does what `crate::fast::operations` does.

use super::operands::size;
use super::trace::{CC1, CC2, ORDER, SLOTS, Step, Trace};
use super::x86::Arithmetic::{self, *};
use super::x86::Condition::{self, *};
use super::x86::Place;
use super::x86::Register::{self, *};
use super::x86::Shift;
use super::x86::Size::*;
use crate::alu::fixed::modifier;
use crate::fast::state::Context;
use crate::psd::Conditions;
use sigma7_isa::Opcode::*;

/// The Sigma's carry is the absence of a borrow.
fn carry(operation: Arithmetic) -> Condition {
    if matches!(operation, Add) {
        Carry
    } else {
        NoCarry
    }
}

impl Trace<'_> {
    /// Stores a value, and sets CC3 and CC4 to its sign.
    fn result(&mut self, place: Place, value: Register) {
        self.code.store(Bits32, place, value);
        self.code.load_signed(Bits32, ORDER, value);
    }

    pub fn load(&mut self, step: &Step) {
        self.operand(step, ORDER);
        self.code.store(Bits32, step.r(), ORDER);
    }

    pub fn load_negated(&mut self, step: &Step) {
        self.operand(step, R10);
        self.code.negate(Bits32, R10);
        self.hand_over_if(Overflow, step);
        self.code.set(Bits32, CC2, 0);
        self.result(step.r(), R10);
    }

    pub fn load_conditions(&mut self, step: &Step) {
        let conditions = Conditions::from_bits_retain(step.slot.operand as u8 >> 4);
        for (place, bit) in [(CC1, Conditions::CC1), (CC2, Conditions::CC2)] {
            self.code
                .set(Bits32, place, conditions.contains(bit).into());
        }
        self.code
            .set_wide(ORDER, Context::order_of(conditions) as u64);
        self.conditions = Some(conditions);
    }

    /// Hands the instruction over if R11 is the most negative number, which as an `ORDER` would stand
    /// for both CC3 and CC4.
    fn require_sign(&mut self, step: &Step) {
        self.code.immediate(Bits64, Compare, R11, 1);
        self.hand_over_if(Overflow, step);
    }

    /// Stores R11 in R and Ru1, and sets CC3 and CC4 to its sign.
    fn doubleword_result(&mut self, step: &Step) {
        self.code.load(Bits64, ORDER, R11);
        self.code.store(Bits32, step.ru1(), R11);
        self.code.shift(Bits64, Shift::Right, R11, 32);
        self.code.store(Bits32, step.r(), R11);
    }

    /// LD, LCD.
    pub fn load_doubleword(&mut self, step: &Step) {
        self.operand(step, R11);
        self.require_sign(step);
        if step.opcode == LCD {
            self.code.negate(Bits64, R11);
            self.code.set(Bits32, CC2, 0);
        }
        self.doubleword_result(step);
    }

    pub fn store(&mut self, step: &Step) {
        let place = self.writable_place(step);
        self.code.load(Bits32, R10, step.r());
        self.code.store(size(step), place, R10);
        if step.opcode == STH {
            self.code.load_signed(Bits16, Rax, step.r());
            self.code.combine(Bits32, Xor, Rax, step.r());
            self.code.store(Bits32, CC2, Rax);
        }
    }

    pub fn store_doubleword(&mut self, step: &Step) {
        let place = self.writable_place(step);
        self.load_pair(R11, step.slot.r);
        self.code.shift(Bits64, Shift::Rotate, R11, 32);
        self.code.store(Bits64, place, R11);
    }

    pub fn exchange(&mut self, step: &Step) {
        let place = self.writable_place(step);
        self.code.load(Bits32, R10, step.r());
        self.code.load(Bits32, R11, place);
        self.code.store(Bits32, place, R10);
        self.result(step.r(), R11);
    }

    /// Adds R10 to a word or subtracts it, and sets the whole condition code, unless that overflows.
    fn sum(&mut self, step: &Step, operation: Arithmetic, place: Place) {
        self.code.load(Bits32, R11, place);
        self.code.combine(Bits32, operation, R11, R10);
        self.hand_over_if(Overflow, step);
        self.code.set_if(carry(operation), R10);
        self.code.store(Bits32, CC1, R10);
        self.code.set(Bits32, CC2, 0);
        self.result(place, R11);
    }

    pub fn add(&mut self, step: &Step, operation: Arithmetic) {
        self.operand(step, R10);
        self.sum(step, operation, step.r());
    }

    /// AD, SD.
    pub fn add_doubleword(&mut self, step: &Step, operation: Arithmetic) {
        self.operand(step, R10);
        self.load_pair(R11, step.slot.r);
        self.code.combine(Bits64, operation, R11, R10);
        self.hand_over_if(Overflow, step);
        self.code.set_if(carry(operation), R10);
        self.require_sign(step);
        self.code.store(Bits32, CC1, R10);
        self.code.set(Bits32, CC2, 0);
        self.doubleword_result(step);
    }

    pub fn multiply_halfword(&mut self, step: &Step) {
        self.operand(step, R10);
        self.code.load_signed(Bits16, ORDER, step.r());
        self.code.multiply(ORDER, R10);
        self.code.store(Bits32, step.ru1(), ORDER);
    }

    pub fn add_to_memory(&mut self, step: &Step) {
        let place = self.writable_place(step);
        match step.opcode {
            AWM => self.code.load(Bits32, R10, step.r()),
            _ => self.code.set(Bits32, R10, modifier(step.slot.r)),
        }
        self.sum(step, Add, place);
    }

    /// MTB, MTH or MTW, when R is 0.
    pub fn test_operand(&mut self, step: &Step) {
        self.operand(step, ORDER);
        self.code.set(Bits32, CC1, 0);
        self.code.set(Bits32, CC2, 0);
    }

    pub fn multiply(&mut self, step: &Step) {
        self.operand(step, R10);
        self.load_word(ORDER, step.slot.r | 1);
        self.code.multiply(ORDER, R10);
        self.code.load(Bits64, Rax, ORDER);
        self.code.shift(Bits64, Shift::Right, Rax, 32);
        self.code.store(Bits32, step.r(), Rax);
        self.code.store(Bits32, step.ru1(), ORDER);
        self.code.load_signed(Bits32, Rax, ORDER);
        self.code.combine(Bits64, Compare, Rax, ORDER);
        self.code.set_if(NotZero, Rax);
        self.code.store(Bits32, CC2, Rax);
    }

    pub fn divide(&mut self, step: &Step) {
        self.operand(step, R10);
        // The host could fault on dividing by 0 or by -1.
        self.code.load_address(Rax, Place::At(R10, 1));
        self.code.immediate(Bits64, Compare, Rax, 2);
        self.hand_over_if(Carry, step);
        if step.slot.r.is_multiple_of(2) {
            self.load_pair(Rax, step.slot.r);
        } else {
            self.load_word(Rax, step.slot.r);
        }
        self.code.load(Bits64, R11, SLOTS);
        self.code.divide(R10);
        self.code.load(Bits64, R10, Rdx);
        self.code.load(Bits64, SLOTS, R11);
        for (beyond, limit) in [(Greater, i32::MAX), (Less, -i32::MAX)] {
            self.code.immediate(Bits64, Compare, Rax, limit);
            self.hand_over_if(beyond, step);
        }
        self.code.store(Bits32, step.r(), R10);
        self.code.set(Bits32, CC2, 0);
        self.result(step.ru1(), Rax);
    }

    pub fn logical(&mut self, step: &Step, operation: Arithmetic) {
        self.operand(step, R10);
        self.code.combine(Bits32, operation, R10, step.r());
        self.result(step.r(), R10);
    }

    pub fn compare(&mut self, step: &Step) {
        self.operand(step, R10);
        match step.opcode {
            CB => self.code.load(Bits8, ORDER, step.r()),
            _ => self.load_word(ORDER, step.slot.r),
        }
        self.code.load(Bits32, Rax, ORDER);
        self.code.combine(Bits32, And, Rax, R10);
        self.code.store(Bits32, CC2, Rax);
        self.code.combine(Bits64, Subtract, ORDER, R10);
    }

    pub fn compare_doubleword(&mut self, step: &Step) {
        self.operand(step, R10);
        self.load_pair(R11, step.slot.r);
        self.code.combine(Bits64, Compare, R11, R10);
        self.code.set_if(Greater, ORDER);
        self.code.set_if(Less, Rax);
        self.code.combine(Bits64, Subtract, ORDER, Rax);
    }

    pub fn compare_with_limits(&mut self, step: &Step) {
        self.operand(step, R10);
        self.code.load_signed(Bits32, ORDER, step.r());
        self.code.combine(Bits32, Compare, ORDER, R10);
        for (condition, bit) in [(Greater, CC1), (Less, CC2)] {
            self.code.set_if(condition, Rax);
            self.code.store(Bits32, bit, Rax);
        }
        self.code.shift(Bits64, Shift::RightSigned, R10, 32);
        self.code.combine(Bits64, Subtract, ORDER, R10);
    }
}
