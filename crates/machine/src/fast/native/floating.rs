//! The code for floating-point arithmetic. It finds the operands, and calls a function of them alone.

use super::trace::{CC1, CC2, CONTEXT, FUEL, MODES, ORDER, SLOTS, Step, Trace, WORDS};
use super::x86::Arithmetic::{And, Subtract};
use super::x86::Condition::{NotZero, Sign};
use super::x86::Register::*;
use super::x86::Shift;
use super::x86::Size::{Bits32, Bits64};
use crate::alu::floating::{self, MOST_DIGITS, Precision};
use crate::alu::ordinary_sum::ordinary_sum;
use crate::fast::state::psd;
use crate::psd::{Conditions, Modes};
use sigma7_isa::Opcode::{self, *};

#[repr(C)]
struct Answer {
    /// Its sign is that of the result, and it is zero only if that is.
    bits: u64,
    /// Twice the digits that take time, and one more for CC1; or negative, to hand the instruction over.
    details: i64,
}

/// For when sums are normalized. An underflow is taken to trap, so CC2 is never set.
#[inline(never)]
extern "C" fn calculate<const CODE: u8>(pair: u64, operand: u64, stored_modes: u32) -> Answer {
    let opcode = const { Opcode::from_code(CODE).unwrap() };
    let mut modes = Modes::FLOATING_ZERO;
    modes.set(
        Modes::FLOATING_SIGNIFICANCE,
        stored_modes & psd::FLOATING_SIGNIFICANCE != 0,
    );
    let calculated = floating::calculate(opcode, pair, operand, modes);
    let details = 2 * i64::from(calculated.digits)
        + i64::from(calculated.conditions.contains(Conditions::CC1));
    match calculated.bits {
        Some(bits) => Answer { bits, details },
        None => Answer {
            bits: 0,
            details: -1,
        },
    }
}

extern "C" fn add<const CODE: u8>(pair: u64, operand: u64, stored_modes: u32) -> Answer {
    let opcode = const { Opcode::from_code(CODE).unwrap() };
    match ordinary_sum(
        pair,
        operand,
        matches!(opcode, FSS | FSL),
        Precision::of(opcode),
    ) {
        Some((bits, digits)) => Answer {
            bits,
            details: 2 * i64::from(digits),
        },
        None => calculate::<CODE>(pair, operand, stored_modes),
    }
}

impl Trace<'_> {
    pub fn floating(&mut self, step: &Step) -> Option<()> {
        let function: extern "C" fn(u64, u64, u32) -> Answer = match step.opcode {
            FAS => add::<{ FAS.code() }>,
            FAL => add::<{ FAL.code() }>,
            FSS => add::<{ FSS.code() }>,
            FSL => add::<{ FSL.code() }>,
            FMS => calculate::<{ FMS.code() }>,
            FML => calculate::<{ FML.code() }>,
            FDS => calculate::<{ FDS.code() }>,
            FDL => calculate::<{ FDL.code() }>,
            _ => return None,
        };
        let per_digit = i32::from(u16::try_from(self.context.prices.units(step.opcode, 1)).ok()?);
        self.reserve += per_digit * MOST_DIGITS as i32;
        let is_long = Precision::of(step.opcode) == Precision::Long;
        if matches!(step.opcode, FAS | FAL | FSS | FSL) {
            self.code.set(Bits32, Rax, psd::FLOATING_NORMALIZE as i32);
            self.code.test(Bits32, Rax, MODES);
            self.hand_over_if(NotZero, step);
        }
        self.operand(step, R10);
        if is_long {
            self.load_pair(R11, step.slot.r);
        } else {
            self.code.load(Bits32, R11, step.r());
            self.code.shift(Bits64, Shift::Left, R11, 32);
            self.code.shift(Bits64, Shift::Left, R10, 32);
        }

        // With the return address of the handler's caller, these keep the stack aligned.
        let saved = [CONTEXT, WORDS, SLOTS, FUEL, ORDER];
        saved
            .into_iter()
            .for_each(|register| self.code.push(register));
        self.code.load(Bits32, Rdx, MODES);
        self.code.load(Bits64, Rdi, R11);
        self.code.load(Bits64, Rsi, R10);
        self.code.call(function as usize);
        self.code.load(Bits64, R10, Rdx);
        saved
            .into_iter()
            .rev()
            .for_each(|register| self.code.pop(register));
        self.code.test(Bits64, R10, R10);
        self.hand_over_if(Sign, step);

        self.code.load(Bits64, ORDER, Rax);
        if is_long {
            self.code.store(Bits32, step.ru1(), Rax);
        }
        self.code.shift(Bits64, Shift::Right, Rax, 32);
        self.code.store(Bits32, step.r(), Rax);
        self.code.load(Bits32, Rax, R10);
        self.code.immediate(Bits32, And, Rax, 1);
        self.code.store(Bits32, CC1, Rax);
        self.code.set(Bits32, CC2, 0);
        self.code.shift(Bits32, Shift::Right, R10, 1);
        self.code.set(Bits32, Rax, per_digit);
        self.code.multiply(R10, Rax);
        self.code.combine(Bits64, Subtract, FUEL, R10);
        Some(())
    }
}
