//! Fixed-point arithmetic, logic and conversion. A sum is stored even when its overflow traps.

use super::state::{Cpu, Outcome};
use crate::Conditions;
use crate::alu::fixed;
use crate::alu::fixed::size_shift;
use sigma7_isa::timing::Case;
use sigma7_isa::{Opcode, OperandClass};

impl Cpu<'_> {
    /// Adds or subtracts the low `bits` of two numbers, and sets the whole condition code.
    fn sum(&mut self, a: u64, b: u64, bits: u32, subtracts: bool) -> u64 {
        let (sum, conditions) = fixed::sum(a, b, bits, subtracts);
        *self.conditions() = conditions;
        sum
    }

    fn trap_if_overflowed(&mut self) -> Outcome {
        let has_overflowed = self.conditions().contains(Conditions::CC2);
        self.set_overflow(has_overflowed)
    }

    /// AI, AH, AW, SH, SW.
    pub(super) fn add(&mut self, opcode: Opcode, subtracts: bool) -> Outcome {
        let operand = self.operand(opcode.class())?;
        let sum = self.sum(self.get(self.r()).into(), operand.into(), 32, subtracts);
        self.set(self.r(), sum as u32);
        self.trap_if_overflowed()
    }

    /// AD, SD.
    pub(super) fn add_doubleword(&mut self, subtracts: bool) -> Outcome {
        let operand = self.doubleword_operand()?;
        let sum = self.sum(self.pair(), operand, 64, subtracts);
        self.set_pair(sum);
        self.trap_if_overflowed()
    }

    /// AWM.
    pub(super) fn add_word_to_memory(&mut self) -> Outcome {
        let address = self.word_address()?;
        let operand = self.read(address)?;
        let sum = self.sum(self.get(self.r()).into(), operand.into(), 32, false);
        self.write(address, sum as u32)?;
        self.trap_if_overflowed()
    }

    /// MTB, MTH, MTW.
    pub(super) fn modify_and_test(&mut self, opcode: Opcode) -> Outcome {
        self.modify(opcode.class())?;
        self.trap_if_overflowed()
    }

    /// Adds the R field, as a signed number, to the operand. Gives the sum.
    #[inline(always)]
    pub(super) fn modify(&mut self, class: OperandClass) -> Outcome<u32> {
        let address = self.address(class)?;
        let operand = self.read_part(address, class)?;
        let (sum, conditions) = fixed::modify(operand, self.r(), 8 << size_shift(class));
        *self.conditions() = conditions;
        if self.r() != 0 {
            self.write_part(address, class, sum)?;
        } else {
            self.cost.variant = Some(match class {
                OperandClass::Byte => Case::TestByte,
                OperandClass::Halfword => Case::TestHalfword,
                _ => Case::TestWord,
            });
        }
        Ok(sum)
    }

    /// MI, MW: multiplies Ru1. CC2 says that the product needs two words; it never traps.
    pub(super) fn multiply(&mut self, opcode: Opcode) -> Outcome {
        let operand = self.operand(opcode.class())? as i32;
        let product = i64::from(self.get(self.ru1()) as i32) * i64::from(operand);
        self.set(self.r(), (product >> 32) as u32);
        self.set(self.ru1(), product as u32);
        self.set_sign(product);
        self.conditions()
            .set(Conditions::CC2, i32::try_from(product).is_err());
        Ok(())
    }

    /// MH: multiplies the right half of R, into Ru1.
    pub(super) fn multiply_halfword(&mut self) -> Outcome {
        let operand = self.operand(OperandClass::Halfword)? as i32;
        let product = i32::from(self.get(self.r()) as i16) * operand;
        self.set(self.ru1(), product as u32);
        self.set_sign(product);
        Ok(())
    }

    /// DH.
    pub(super) fn divide_halfword(&mut self) -> Outcome {
        let divisor = self.operand(OperandClass::Halfword)? as i32;
        let quotient = (self.get(self.r()) as i32).checked_div(divisor);
        if let Some(quotient) = quotient {
            self.set_result(quotient as u32);
        }
        self.set_overflow(quotient.is_none())
    }

    /// DW: the remainder goes to R and the quotient to Ru1.
    pub(super) fn divide_word(&mut self) -> Outcome {
        let divisor = self.word_operand()?;
        let division = fixed::divide(self.pair(), self.r(), divisor);
        if let Some((quotient, remainder)) = division {
            self.set(self.r(), remainder as u32);
            self.set(self.ru1(), quotient as u32);
            self.set_sign(quotient);
        }
        self.set_overflow(division.is_none())
    }

    /// AND, OR, EOR.
    pub(super) fn logical(&mut self, combine: fn(u32, u32) -> u32) -> Outcome {
        let operand = self.word_operand()?;
        self.set_result(combine(self.get(self.r()), operand));
        Ok(())
    }

    /// CVA: sums the words of a table that the one bits of Ru1 select. CC1 is any carry.
    pub(super) fn convert_by_addition(&mut self) -> Outcome {
        let (table, selection) = (self.word_address()?, self.get(self.ru1()));
        self.conditions().remove(Conditions::CC1);
        let mut total = 0_u32;
        for bit in (0..32).filter(|bit| selection << bit >> 31 != 0) {
            let (sum, carry) = total.overflowing_add(self.read(table + bit)?);
            *self.conditions() |= Conditions::CC1.when(carry);
            total = sum;
            self.cost.units += 1;
        }
        self.set_result(total);
        Ok(())
    }

    /// CVS: takes from R each word of a table that fits, and records in Ru1 which did.
    pub(super) fn convert_by_subtraction(&mut self) -> Outcome {
        let table = self.word_address()?;
        let (mut rest, mut selection) = (self.get(self.r()), 0_u32);
        for bit in 0..32 {
            let difference = rest.checked_sub(self.read(table + bit)?);
            selection = selection << 1 | u32::from(difference.is_some());
            rest = difference.unwrap_or(rest);
        }
        self.set(self.r(), rest);
        self.set(self.ru1(), selection);
        self.set_sign(selection as i32);
        Ok(())
    }
}
