//! The code for each instruction that is translated. It does what `crate::fast::operations` does.

use super::operands::{size, word};
use super::trace::{Aside, CONTEXT, ORDER, Sequel, Step, Trace, WORDS};
use super::x86::Arithmetic::{self, *};
use super::x86::Condition::{self, *};
use super::x86::Place::{self, At, Indexed};
use super::x86::Register::{self, *};
use super::x86::Shift;
use super::x86::Size::*;
use crate::fast::processor::Context;
use sigma7_isa::Opcode::*;
use sigma7_isa::{Address, AddressMode, Instruction, Word};
use std::mem::offset_of;

pub(super) const CC1: Place = At(CONTEXT, offset_of!(Context, cc1) as i32);
pub(super) const CC2: Place = At(CONTEXT, offset_of!(Context, cc2) as i32);
/// Holds the new count of a BIR or a BDR, until it is sure to be stored.
const COUNT: Register = R11;

fn r(step: &Step) -> Place {
    word(step.slot.r)
}

fn ru1(step: &Step) -> Place {
    word(step.slot.r | 1)
}

fn is_direct(step: &Step) -> bool {
    step.instruction.mode() == AddressMode::Direct
}

impl Trace<'_> {
    pub fn instruction(&mut self, step: &Step) -> Sequel {
        match (step.opcode, step.slot.r) {
            (LI | LB | LH | LW, _) => self.load(step),
            (LD, _) => self.load_doubleword(step),
            (STB | STH | STW, _) => self.store(step),
            (STD, _) => self.store_doubleword(step),
            (XW, _) => self.exchange(step),
            (AI | AH | AW, _) => self.add(step, Add),
            (SH | SW, _) => self.add(step, Subtract),
            (AWM, _) | (MTW, 1..) => self.add_to_memory(step),
            (AND, _) => self.logical(step, And),
            (OR, _) => self.logical(step, Or),
            (EOR, _) => self.logical(step, Xor),
            (CI | CB | CH | CW, _) => self.compare(step),
            (CD, _) => self.compare_doubleword(step),
            (CLM, _) => self.compare_with_limits(step),
            (LCFI | BCS, 0) => {}
            (BAL, _) | (BCR, 0) => return self.branch(step),
            (BCR | BCS, _) => self.branch_on_conditions(step),
            (BIR, _) => self.branch_on_count(step, 1, Less),
            (BDR, _) => self.branch_on_count(step, -1, Greater),
            (EXU, _) if !is_direct(step) => return self.execute_call(step),
            (LPSD | XPSD, _) if is_direct(step) => return self.change_status(step),
            _ => return Sequel::Untranslated,
        }
        self.in_order = match step.opcode {
            LI | LB | LH | LW | AI | AH | AW | SH | SW | AND | OR | EOR => Some(step.slot.r),
            BCR | BCS => self.in_order,
            _ => None,
        };
        Sequel::At(step.at + 1)
    }

    /// Stores a value, and sets CC3 and CC4 to its sign.
    fn result(&mut self, place: Place, value: Register) {
        self.code.store(Bits32, place, value);
        self.code.load_signed(Bits32, ORDER, value);
    }

    fn load(&mut self, step: &Step) {
        self.operand(step, ORDER);
        self.code.store(Bits32, r(step), ORDER);
    }

    fn load_doubleword(&mut self, step: &Step) {
        self.operand(step, ORDER);
        self.code.load(Bits32, Rax, ORDER);
        self.code.store(Bits32, ru1(step), Rax);
        self.code.shift(Bits64, Shift::RightSigned, ORDER, 32);
        self.code.store(Bits32, r(step), ORDER);
        // Twice the high half, and one more unless the low half is zero, has the sign of the whole.
        self.code.combine(Bits64, Add, ORDER, ORDER);
        self.code.immediate(Bits32, Compare, Rax, 1);
        self.code.immediate(Bits64, SubtractWithBorrow, ORDER, -1);
    }

    fn store(&mut self, step: &Step) {
        let place = self.writable_place(step);
        self.code.load(Bits32, R10, r(step));
        self.code.store(size(step), place, R10);
        if step.opcode == STH {
            self.code.load_signed(Bits16, Rax, r(step));
            self.code.combine(Bits32, Xor, Rax, r(step));
            self.code.store(Bits32, CC2, Rax);
        }
    }

    /// Puts two words in R11. It uses RCX.
    fn join(&mut self, high: Place, low: Place) {
        self.code.load(Bits32, R11, high);
        self.code.shift(Bits64, Shift::Left, R11, 32);
        self.code.load(Bits32, Rcx, low);
        self.code.combine(Bits64, Or, R11, Rcx);
    }

    fn store_doubleword(&mut self, step: &Step) {
        let place = self.writable_place(step);
        self.join(ru1(step), r(step));
        self.code.store(Bits64, place, R11);
    }

    fn exchange(&mut self, step: &Step) {
        let place = self.writable_place(step);
        self.code.load(Bits32, R10, r(step));
        self.code.load(Bits32, R11, place);
        self.code.store(Bits32, place, R10);
        self.result(r(step), R11);
    }

    /// Adds R10 to a word or subtracts it, and sets the whole condition code, unless that overflows.
    fn sum(&mut self, step: &Step, operation: Arithmetic, place: Place) {
        self.code.load(Bits32, R11, place);
        self.code.combine(Bits32, operation, R11, R10);
        self.aside_if(Overflow, Aside::HandOver, step);
        // The Sigma's carry is the absence of a borrow.
        self.code.set_if(
            if matches!(operation, Add) {
                Carry
            } else {
                NoCarry
            },
            R10,
        );
        self.code.store(Bits32, CC1, R10);
        self.code.set(Bits32, CC2, 0);
        self.result(place, R11);
    }

    fn add(&mut self, step: &Step, operation: Arithmetic) {
        self.operand(step, R10);
        self.sum(step, operation, r(step));
    }

    fn add_to_memory(&mut self, step: &Step) {
        let place = self.writable_place(step);
        match step.opcode {
            AWM => self.code.load(Bits32, R10, r(step)),
            _ => self
                .code
                .set(Bits32, R10, ((step.slot.r << 4) as i8 >> 4).into()),
        }
        self.sum(step, Add, place);
    }

    fn logical(&mut self, step: &Step, operation: Arithmetic) {
        self.operand(step, R10);
        self.code.combine(Bits32, operation, R10, r(step));
        self.result(r(step), R10);
    }

    fn compare(&mut self, step: &Step) {
        self.operand(step, R10);
        match step.opcode {
            CB => self.code.load(Bits8, ORDER, r(step)),
            _ => self.load_word(ORDER, step.slot.r),
        }
        self.code.load(Bits32, Rax, ORDER);
        self.code.combine(Bits32, And, Rax, R10);
        self.code.store(Bits32, CC2, Rax);
        self.code.combine(Bits64, Subtract, ORDER, R10);
    }

    fn compare_doubleword(&mut self, step: &Step) {
        self.operand(step, R10);
        self.join(r(step), ru1(step));
        self.code.combine(Bits64, Compare, R11, R10);
        self.code.set_if(Greater, ORDER);
        self.code.set_if(Less, Rax);
        self.code.combine(Bits64, Subtract, ORDER, Rax);
    }

    fn compare_with_limits(&mut self, step: &Step) {
        self.operand(step, R10);
        self.code.load_signed(Bits32, ORDER, r(step));
        self.code.combine(Bits32, Compare, ORDER, R10);
        for (condition, bit) in [(Greater, CC1), (Less, CC2)] {
            self.code.set_if(condition, Rax);
            self.code.store(Bits32, bit, Rax);
        }
        self.code.shift(Bits64, Shift::RightSigned, R10, 32);
        self.code.combine(Bits64, Subtract, ORDER, R10);
    }

    /// B, BAL. The trace follows one that is direct.
    fn branch(&mut self, step: &Step) -> Sequel {
        if !is_direct(step) {
            self.computed_target(step);
        }
        if step.opcode == BAL {
            self.code.set(Bits32, r(step), (step.at + 1).get() as i32);
            self.in_order = None;
        }
        if is_direct(step) {
            return Sequel::At(step.instruction.reference());
        }
        self.leave_for_computed(step.after(0));
        Sequel::Ended
    }

    fn branch_on_conditions(&mut self, step: &Step) {
        let [when_set, when_reset] = self.test_conditions(step.slot.r);
        let condition = if step.opcode == BCS {
            when_set
        } else {
            when_reset
        };
        self.aside_if(condition, Aside::BranchTaken, step);
    }

    /// Tests the bits of the condition code that `mask` selects. Gives the host's conditions for
    /// any being set, and for none.
    pub fn test_conditions(&mut self, mask: u8) -> [Condition; 2] {
        match mask {
            1 | 3 => {
                self.code.test(Bits64, ORDER, ORDER);
                if mask == 1 {
                    [Sign, NoSign]
                } else {
                    [NotZero, Zero]
                }
            }
            2 => {
                self.code.load(Bits64, Rax, ORDER);
                self.code.negate(Bits64, Rax);
                [Sign, NoSign]
            }
            _ => {
                match mask & 3 {
                    0 => self.code.set(Bits32, Rax, 0),
                    order => {
                        let [is_set, _] = self.test_conditions(order);
                        self.code.set_if(is_set, Rax);
                    }
                }
                for (_, bit) in [(8, CC1), (4, CC2)]
                    .into_iter()
                    .filter(|(bit, _)| mask & bit != 0)
                {
                    self.code.combine(Bits32, Or, Rax, bit);
                }
                [NotZero, Zero]
            }
        }
    }

    fn branch_on_count(&mut self, step: &Step, change: i32, goes_on: Condition) {
        self.code.load(Bits32, COUNT, r(step));
        self.code.immediate(Bits32, Add, COUNT, change);
        self.code.test(Bits32, COUNT, COUNT);
        self.aside_if(goes_on, Aside::BranchTaken, step);
        self.code.store(Bits32, r(step), COUNT);
    }

    /// The way out for a branch on conditions or a count.
    pub fn branch_taken(&mut self, step: &Step) {
        let prices = &self.decoded.context.prices.taken[usize::from(step.opcode.code())];
        let spent = step.after(prices[step.instruction.mode() as usize]);
        if !is_direct(step) {
            self.computed_target(step);
        }
        if matches!(step.opcode, BIR | BDR) {
            self.code.store(Bits32, r(step), COUNT);
        }
        match is_direct(step) {
            true => self.leave_for(step.instruction.reference(), spent),
            false => self.leave_for_computed(spent),
        }
    }

    /// An EXU that chooses from a table. Any subject but a direct BAL is handed over.
    fn execute_call(&mut self, step: &Step) -> Sequel {
        let call = Instruction::new(BAL, 0, Address::new(0)).word();
        let all_but_r_and_address = Word(!Address::MASK).with_bits(8, 11, 0);
        self.operand(step, R10);
        self.code.load(Bits32, Rax, R10);
        self.code
            .immediate(Bits32, And, Rax, all_but_r_and_address.signed());
        self.code.immediate(Bits32, Compare, Rax, call.signed());
        self.aside_if(NotZero, Aside::HandOver, step);
        self.code.load(Bits32, Rax, R10);
        self.code.immediate(Bits32, And, Rax, Address::MASK as i32);
        self.require_existence(step);
        self.code.shift(Bits32, Shift::Right, R10, 20);
        self.code.immediate(Bits32, And, R10, 15);
        self.code.set(
            Bits32,
            Indexed(WORDS, 0, R10, 2),
            (step.at + 1).get() as i32,
        );
        self.leave_for_computed(step.after(self.decoded.context.prices.branch_and_link));
        Sequel::Ended
    }
}
