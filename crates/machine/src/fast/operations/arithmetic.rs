//! Fixed-point arithmetic, logic and comparison.

use super::NEXT;
use crate::cpu::{arithmetic::divide, compare::two_orders};
use crate::fast::processor::{Attempt, BYTE, Declined, Processor, require};

impl Processor<'_> {
    /// Gives a sum or a difference that does not overflow, and sets the whole condition code.
    #[inline(always)]
    fn sum(&mut self, a: u32, b: u32, subtracts: bool) -> Attempt<u32> {
        let ((sum, has_overflowed), carry) = match subtracts {
            true => ((a as i32).overflowing_sub(b as i32), a >= b),
            false => ((a as i32).overflowing_add(b as i32), a.overflowing_add(b).1),
        };
        require(!has_overflowed)?;
        (self.context.cc1, self.context.cc2, self.order) = (carry.into(), 0, sum.into());
        Ok(sum as u32)
    }
}

operations! {
    /// AI, AH, AW, SH, SW.
    fn Add<const BITS: u32, const SUBTRACTS: bool>(cpu) {
        let operand = cpu.operand(BITS)?;
        let sum = cpu.sum(cpu.register(), operand, SUBTRACTS)?;
        cpu.write(cpu.r(), sum);
        NEXT
    }

    /// AWM.
    fn AddToMemory(cpu) {
        let address = cpu.word_address()?;
        let sum = cpu.sum(cpu.register(), cpu.read(cpu.writable(address)?), false)?;
        cpu.write(address, sum);
        NEXT
    }

    /// MTW, when R is not 0.
    fn ModifyWord(cpu) {
        let (address, change) = (cpu.word_address()?, (cpu.slot.r << 4) as i8 >> 4);
        let sum = cpu.sum(cpu.read(cpu.writable(address)?), change as u32, false)?;
        cpu.write(address, sum);
        NEXT
    }

    /// MTB, MTH or MTW, when R is 0.
    fn Test<const BITS: u32>(cpu) {
        let operand = cpu.operand(BITS)?;
        cpu.sum(operand, 0, false)?;
        NEXT
    }

    /// MI, MW.
    fn Multiply<const BITS: u32>(cpu) {
        let operand = cpu.operand(BITS)? as i32;
        let product = i64::from(cpu.read(cpu.ru1()) as i32) * i64::from(operand);
        cpu.write(cpu.r(), (product >> 32) as u32);
        cpu.write(cpu.ru1(), product as u32);
        (cpu.context.cc2, cpu.order) = (i32::try_from(product).is_err().into(), product);
        NEXT
    }

    /// DW.
    fn Divide(cpu) {
        let divisor = cpu.word()?;
        let (quotient, remainder) = divide(cpu.read_doubleword(cpu.r()), cpu.slot.r, divisor).ok_or(Declined)?;
        cpu.write(cpu.r(), remainder as u32);
        cpu.write(cpu.ru1(), quotient as u32);
        (cpu.context.cc2, cpu.order) = (0, quotient);
        NEXT
    }

    /// AND.
    fn And(cpu) {
        let operand = cpu.word()?;
        cpu.set_result(cpu.register() & operand);
        NEXT
    }

    /// OR.
    fn Or(cpu) {
        let operand = cpu.word()?;
        cpu.set_result(cpu.register() | operand);
        NEXT
    }

    /// EOR.
    fn ExclusiveOr(cpu) {
        let operand = cpu.word()?;
        cpu.set_result(cpu.register() ^ operand);
        NEXT
    }

    /// CI, CB, CH, CW.
    fn Compare<const BITS: u32>(cpu) {
        let operand = cpu.operand(BITS)?;
        let register = if BITS == BYTE { cpu.register() & 0xFF } else { cpu.register() };
        cpu.context.cc2 = register & operand;
        cpu.order = i64::from(register as i32) - i64::from(operand as i32);
        NEXT
    }

    /// CD.
    fn CompareDoubleword(cpu) {
        let operand = cpu.doubleword()? as i64;
        cpu.order = (cpu.read_doubleword(cpu.r()) as i64).cmp(&operand) as i64;
        NEXT
    }

    /// CS.
    fn CompareSelective(cpu) {
        let (operand, mask) = (cpu.word()?, cpu.read(cpu.ru1()));
        cpu.order = i64::from(cpu.register() & mask) - i64::from(operand & mask);
        NEXT
    }

    /// CLR.
    fn CompareWithRegisterLimits(cpu) {
        let operand = cpu.word()?;
        cpu.set_conditions(two_orders((cpu.register(), operand), (cpu.read(cpu.ru1()), operand)));
        NEXT
    }

    /// CLM.
    fn CompareWithMemoryLimits(cpu) {
        let (limits, value) = (cpu.doubleword()?, cpu.register());
        cpu.set_conditions(two_orders((value, (limits >> 32) as u32), (value, limits as u32)));
        NEXT
    }
}
