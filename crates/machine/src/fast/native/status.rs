//! The code for LC, and for a direct LPSD or XPSD that keeps the map off and the second word of the
//! PSD as it is.

use super::trace::{CC1, CC2, CONTEXT, MODES, ORDER, Sequel, Step, Trace, word};
use super::x86::Arithmetic::{And, Compare, Or, Subtract};
use super::x86::Condition::NotZero;
use super::x86::Place::{self, At};
use super::x86::Register::{self, *};
use super::x86::Shift;
use super::x86::Size::{Bits32, Bits64};
use crate::fast::state::{Context, psd};
use crate::psd::CLEAR_INTERRUPT;
use sigma7_isa::{Address, Opcode};
use std::mem::offset_of;

const SECOND_WORD: Place = At(CONTEXT, offset_of!(Context, psd) as i32 + 4);
/// Holds the first word of the new PSD.
const NEW: Register = R11;

impl Trace<'_> {
    pub fn change_status(&mut self, step: &Step) -> Option<Sequel> {
        let (operand, is_exchange) = (
            step.instruction.reference().get() & !1,
            step.opcode == Opcode::XPSD,
        );
        let new = if is_exchange { operand + 2 } else { operand };
        let is_in_core = !Address::new(operand).is_register() && self.context.exists(new as usize);
        if !step.is_direct()
            || self.is_mapped()
            || !is_in_core
            || !is_exchange && step.instruction.word().bit(CLEAR_INTERRUPT)
        {
            return None;
        }
        self.field(
            Rax,
            word(new + 1),
            psd::WRITE_KEY | psd::INHIBITS | psd::BLOCK,
        );
        self.code.combine(Bits32, Compare, Rax, SECOND_WORD);
        self.hand_over_if(NotZero, step);
        for (place, mode) in [(MODES, psd::SLAVE), (word(new), psd::MAP)] {
            self.field(Rax, place, mode);
            self.hand_over_if(NotZero, step);
        }
        if is_exchange {
            self.writable_place(step);
            self.store_status(operand, step.at + 1);
        }
        self.code.load(Bits32, NEW, word(new));
        self.field(Rax, NEW, psd::MODES);
        self.code.store(Bits32, MODES, Rax);
        self.take_conditions();
        self.field(Rax, NEW, Address::MASK);
        self.leave_for_computed(step.after(0));
        Some(Sequel::Ended)
    }

    fn field(&mut self, to: Register, from: impl Into<Place>, mask: u32) {
        self.code.load(Bits32, to, from);
        self.code.immediate(Bits32, And, to, mask as i32);
    }

    fn store_status(&mut self, operand: u32, next: Address) {
        self.code.load(Bits32, R10, MODES);
        self.code.immediate(Bits32, Or, R10, next.get() as i32);
        for bit in 0..4 {
            let [is_set, _] = self.test_conditions(1 << bit);
            self.code.set_if(is_set, Rax);
            self.code.shift(Bits32, Shift::Left, Rax, 28 + bit);
            self.code.combine(Bits32, Or, R10, Rax);
        }
        self.code.store(Bits32, word(operand), R10);
        self.code.load(Bits32, Rax, SECOND_WORD);
        self.code.store(Bits32, word(operand + 1), Rax);
    }

    /// LCF, when it loads only the condition code.
    pub fn load_conditions_from_memory(&mut self, step: &Step) {
        self.operand(step, NEW);
        self.code.shift(Bits32, Shift::Left, NEW, 24);
        self.take_conditions();
    }

    /// Loads the condition code from the left of `NEW`.
    fn take_conditions(&mut self) {
        for (place, mask) in [(CC1, 1 << 31), (CC2, 1 << 30)] {
            self.field(Rax, NEW, mask);
            self.code.store(Bits32, place, Rax);
        }
        // CC3 less CC4; or if both are set, the most negative number.
        self.field(ORDER, NEW, 1 << 29);
        self.field(Rax, NEW, 1 << 28);
        self.code.shift(Bits32, Shift::Left, Rax, 1);
        self.code.load(Bits32, R10, Rax);
        self.code.combine(Bits32, And, R10, ORDER);
        self.code.shift(Bits64, Shift::Left, R10, 63 - 29);
        self.code.combine(Bits64, Subtract, ORDER, Rax);
        self.code.combine(Bits64, Or, ORDER, R10);
    }
}
