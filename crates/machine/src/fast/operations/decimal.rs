//! The decimal instructions. They decline for an illegal digit, for an overflow that gives up, and
//! unless the operand is all together, in core or in the registers.

use super::span::Span;
use crate::alu::decimal::{self, ACCUMULATOR, Decimal, Failure, LONGEST_FACTOR};
use crate::fast::bytes;
use crate::fast::processor::{Attempt, BYTE, Declined, NEXT, Processor, operations, require};
use crate::memory::Access;
use sigma7_isa::Opcode;

const HIGH: usize = ACCUMULATOR.start as usize;
const LOW: usize = HIGH + 2;
/// The most bytes that are read or written as one number.
const HALF: usize = size_of::<u128>();

impl From<Failure> for Declined {
    #[inline(always)]
    fn from(_: Failure) -> Self {
        std::hint::cold_path();
        Self
    }
}

impl Processor<'_> {
    #[inline(always)]
    fn length(&self) -> usize {
        decimal::field_length(self.slot.r) as usize
    }

    #[inline(always)]
    fn digits(&self) -> usize {
        2 * self.length() - 1
    }

    /// The real address of the operand, which has `count` bytes.
    #[inline(always)]
    fn field(&mut self, count: usize, access: Access) -> Attempt<usize> {
        let address = self.effective_part(BYTE)?;
        if Span::in_registers(address, count).is_some() {
            self.charge_computed_register();
            return Ok(address);
        }
        let span = self.span(address, count, access)?;
        require(span.is_whole())?;
        Ok(span.first)
    }

    #[inline(always)]
    fn decimal_operand(&mut self) -> Attempt<Decimal> {
        let first = self.field(self.length(), Access::Read)?;
        Ok(Decimal::unpack(bytes::read(
            self.words,
            first,
            self.length(),
        ))?)
    }

    #[inline(always)]
    fn packed_accumulator(&self) -> u128 {
        u128::from(self.read_doubleword(HIGH)) << 64 | u128::from(self.read_doubleword(LOW))
    }

    #[inline(always)]
    fn accumulator(&self) -> Attempt<Decimal> {
        Ok(Decimal::unpack(self.packed_accumulator())?)
    }

    #[inline(always)]
    fn set_packed_accumulator(&mut self, packed: u128) {
        self.write_doubleword(HIGH, (packed >> 64) as u64);
        self.write_doubleword(LOW, packed as u64);
    }

    #[inline(always)]
    fn set_accumulator(&mut self, number: Decimal) {
        self.set_packed_accumulator(number.pack());
        self.order = number.sign() as i64;
    }

    /// Sets CC1 and CC2, and charges the time.
    #[inline(always)]
    fn end_decimal(&mut self, opcode: Opcode, units: usize, has_lost_digits: bool) {
        (self.context.cc1, self.context.cc2) = (0, has_lost_digits.into());
        self.charge_units(opcode, units);
    }
}

operations! {
    /// DL.
    fn DecimalLoad(cpu) {
        let operand = cpu.decimal_operand()?;
        cpu.set_accumulator(operand);
        cpu.end_decimal(Opcode::DL, 2 * cpu.length(), false);
        NEXT
    }

    /// DST.
    fn DecimalStore(cpu) {
        let (number, length) = (cpu.accumulator()?, cpu.length());
        let first = cpu.field(length, Access::Write)?;
        bytes::write(cpu.words, first, length, number.pack());
        cpu.end_decimal(Opcode::DST, 2 * length, number.exceeds(2 * length as u32 - 1));
        NEXT
    }

    /// DA, DS.
    fn DecimalAdd<const SUBTRACTS: bool>(cpu) {
        let sum = cpu.accumulator()?.sum(cpu.decimal_operand()?, SUBTRACTS)?;
        cpu.set_accumulator(sum);
        cpu.end_decimal(if SUBTRACTS { Opcode::DS } else { Opcode::DA }, 2 * cpu.length(), false);
        NEXT
    }

    /// DM, DD.
    fn DecimalMultiply<const DIVIDES: bool>(cpu) {
        let length = cpu.length() as u32;
        require(length <= LONGEST_FACTOR)?;
        let (accumulator, operand) = (cpu.packed_accumulator(), cpu.decimal_operand()?);
        let (opcode, worked) = match DIVIDES {
            true => (Opcode::DD, decimal::divide(accumulator, operand, length)?),
            false => (Opcode::DM, decimal::multiply(accumulator, operand, length)?),
        };
        cpu.charge_whole(opcode, None, worked.units as usize)?;
        cpu.set_packed_accumulator(worked.accumulator);
        cpu.set_conditions(worked.conditions);
        NEXT
    }

    /// DC.
    fn DecimalCompare(cpu) {
        cpu.order = cpu.accumulator()?.compare(cpu.decimal_operand()?) as i64;
        cpu.end_decimal(Opcode::DC, 2 * cpu.length(), false);
        NEXT
    }

    /// DSA.
    fn DecimalShift(cpu) {
        let count = (cpu.effective_part(BYTE)? / 4) as i16;
        let (number, has_lost_digits) = cpu.accumulator()?.shifted(count);
        cpu.set_accumulator(number);
        cpu.end_decimal(Opcode::DSA, 2 * cpu.length(), has_lost_digits);
        NEXT
    }

    /// PACK.
    fn Pack(cpu) {
        let count = cpu.digits();
        let (first, high) = (cpu.field(count, Access::Read)?, count.saturating_sub(HALF));
        let zoned = [
            if high == 0 { 0 } else { bytes::read(cpu.words, first, high) },
            bytes::read(cpu.words, first + high, count - high),
        ];
        cpu.set_accumulator(Decimal::from_zoned(zoned)?);
        cpu.end_decimal(Opcode::PACK, count, false);
        NEXT
    }

    /// UNPK.
    fn Unpack(cpu) {
        let (number, count) = (cpu.accumulator()?, cpu.digits());
        let (first, high) = (cpu.field(count, Access::Write)?, count.saturating_sub(HALF));
        if high != 0 {
            bytes::write(cpu.words, first, high, number.zoned()[0]);
        }
        bytes::write(cpu.words, first + high, count - high, number.zoned()[1]);
        cpu.end_decimal(Opcode::UNPK, count, number.exceeds(count as u32));
        NEXT
    }
}
