//! EBS, which edits packed decimal digits into a pattern, in place.
//!
//! R holds the fill character and the source address, and Ru1 the count and the pattern's address.
//! All other state is in the condition code, so that one EBS can continue another.

use super::decimal::{ZONE, is_minus};
use super::{Cpu, Outcome};
use crate::{Conditions, Trap};
use sigma7_isa::{ByteAddress, ebcdic};

const SIGN_SEEN: Conditions = Conditions::CC1;
const AT_RIGHT_DIGIT: Conditions = Conditions::CC2;
const NONZERO: Conditions = Conditions::CC3;
const SIGNIFICANT: Conditions = Conditions::CC4;

const DIGIT_SELECTOR: u8 = 0x20;
const SIGNIFICANCE_START: u8 = 0x21;
const FIELD_SEPARATOR: u8 = 0x22;
const IMMEDIATE_SIGNIFICANCE: u8 = 0x23;

/// Gets the address of the first significant digit, where a program may float a currency sign.
const MARK_REGISTER: u8 = 1;

impl Cpu<'_> {
    pub(super) fn edit_byte_string(&mut self) -> Outcome {
        let fill = (self.get(self.r()) >> 24) as u8;
        while self.begin_byte() {
            let at = self.destination();
            match self.read_byte(at)? {
                pattern @ (DIGIT_SELECTOR | SIGNIFICANCE_START | IMMEDIATE_SIGNIFICANCE) => {
                    self.edit_digit(at, pattern, fill)?;
                }
                FIELD_SEPARATOR => {
                    *self.conditions() &= AT_RIGHT_DIGIT;
                    self.write_byte(at, fill)?;
                }
                _ if self.conditions().contains(SIGNIFICANT) => {}
                _ if self.conditions().contains(SIGN_SEEN) => self.write_byte(at, ebcdic::BLANK)?,
                _ => self.write_byte(at, fill)?,
            }
            self.advance_destination();
        }
        Ok(())
    }

    fn edit_digit(&mut self, at: ByteAddress, pattern: u8, fill: u8) -> Outcome {
        let source = ByteAddress::new(self.get(self.r())).offset(self.instruction.value());
        let byte = self.read_byte(source)?;
        let digit = if self.conditions().contains(AT_RIGHT_DIGIT) {
            byte & 0xF
        } else {
            byte >> 4
        };
        if digit > 9 {
            return Err(Trap::DecimalFault);
        }
        let was_significant = self.conditions().contains(SIGNIFICANT);
        let starts_here = pattern == IMMEDIATE_SIGNIFICANCE || digit != 0 && !was_significant;
        let starts_next = pattern == SIGNIFICANCE_START && !starts_here && !was_significant;
        if starts_here || starts_next {
            self.set(MARK_REGISTER, at.get() + u32::from(starts_next));
        }
        *self.conditions() |=
            NONZERO.when(digit != 0) | SIGNIFICANT.when(starts_here || starts_next);
        self.write_byte(
            at,
            if starts_here || was_significant {
                ZONE | digit
            } else {
                fill
            },
        )?;
        self.pass_digit(byte & 0xF);
        Ok(())
    }

    /// Moves to the next digit. A sign ends the number, and only a minus keeps the text after it.
    fn pass_digit(&mut self, right_half: u8) {
        if self.conditions().contains(AT_RIGHT_DIGIT) {
            self.conditions().remove(AT_RIGHT_DIGIT);
            self.advance_source();
        } else if right_half > 9 {
            self.conditions().insert(SIGN_SEEN);
            self.conditions().set(SIGNIFICANT, is_minus(right_half));
            self.advance_source();
        } else {
            self.conditions().insert(AT_RIGHT_DIGIT);
        }
    }
}
