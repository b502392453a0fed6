//! The decimal instructions. Registers 12 to 15 are their accumulator, and R is a length in bytes.
//!
//! CC1 reports an illegal digit or sign, and CC2 overflow.

mod multiply_divide;
mod packed;

pub(super) use packed::{ZONE, is_minus};

use super::{Cpu, Outcome};
use crate::memory::Access;
use crate::{Conditions, Modes, Trap};
use packed::{Decimal, nibble, ten};
use sigma7_isa::{ByteAddress, OperandClass};

const ACCUMULATOR: std::ops::Range<u8> = 12..16;

/// An operand in memory.
#[derive(Clone, Copy)]
pub(super) struct Field {
    address: ByteAddress,
    /// The bytes that it takes when packed, from 1 to 16.
    length: u32,
}

impl Field {
    fn digits(self) -> u32 {
        2 * self.length - 1
    }
}

/// Why a decimal instruction gives up, leaving the accumulator and memory as they were.
pub(super) enum Abort {
    IllegalDigit,
    Overflow,
    Trap(Trap),
}

impl From<Trap> for Abort {
    fn from(trap: Trap) -> Self {
        Self::Trap(trap)
    }
}

type Attempt<T = ()> = Result<T, Abort>;

impl Cpu<'_> {
    /// What all ten instructions share: the operand's place, and the ways to fail.
    pub(super) fn decimal(&mut self, operation: fn(&mut Self, Field) -> Attempt) -> Outcome {
        let address = self.address(OperandClass::Byte)?;
        let length = if self.r() == 0 { 16 } else { self.r().into() };
        *self.conditions() &= Conditions::ORDER;
        self.cost.units = 2 * length;
        let fault = match operation(self, Field { address, length }) {
            Ok(()) => return Ok(()),
            Err(Abort::Trap(trap)) => return Err(trap),
            Err(Abort::IllegalDigit) => Conditions::CC1,
            Err(Abort::Overflow) => Conditions::CC2,
        };
        self.conditions().insert(fault);
        if self.has_mode(Modes::DECIMAL_TRAP) {
            Err(Trap::DecimalFault)
        } else {
            Ok(())
        }
    }

    fn packed_accumulator(&self) -> u128 {
        ACCUMULATOR.fold(0, |packed, register| {
            packed << 32 | u128::from(self.get(register))
        })
    }

    fn set_packed_accumulator(&mut self, packed: u128) {
        for (register, word) in ACCUMULATOR.rev().zip(0..) {
            self.set(register, (packed >> (32 * word)) as u32);
        }
    }

    fn accumulator(&self) -> Attempt<Decimal> {
        Decimal::unpack(self.packed_accumulator()).ok_or(Abort::IllegalDigit)
    }

    fn set_accumulator(&mut self, number: Decimal) {
        self.set_packed_accumulator(number.pack());
        self.conditions().set_order(number.signed().cmp(&0));
    }

    fn read_decimal(&mut self, field: Field) -> Attempt<Decimal> {
        let mut packed = 0;
        for offset in 0..field.length {
            packed = packed << 8 | u128::from(self.read_byte(field.address + offset)?);
        }
        Decimal::unpack(packed).ok_or(Abort::IllegalDigit)
    }

    /// Stores the accumulator's low digits as `count` bytes, which `byte` gives from the right.
    /// CC2 says that other digits were lost; it never traps.
    fn store_digits(&mut self, field: Field, count: u32, byte: fn(u128, u32) -> u8) -> Attempt {
        let number = self.accumulator()?;
        let packed = number.pack();
        self.locate(field.address.word(), Access::Write)?;
        for from_right in 0..count {
            self.write_byte(
                field.address + (count - 1 - from_right),
                byte(packed, from_right),
            )?;
        }
        self.conditions()
            .set(Conditions::CC2, number.magnitude >= ten(field.digits()));
        Ok(())
    }

    /// DL.
    pub(super) fn decimal_load(&mut self, field: Field) -> Attempt {
        let number = self.read_decimal(field)?;
        self.set_accumulator(number);
        Ok(())
    }

    /// DST.
    pub(super) fn decimal_store(&mut self, field: Field) -> Attempt {
        self.store_digits(field, field.length, |packed, at| (packed >> (8 * at)) as u8)
    }

    /// DA, DS.
    pub(super) fn decimal_add(&mut self, field: Field, subtracts: bool) -> Attempt {
        let (a, b) = (
            self.accumulator()?.signed(),
            self.read_decimal(field)?.signed(),
        );
        let sum = Decimal::from_signed(if subtracts { a - b } else { a + b });
        if sum.magnitude >= Decimal::LIMIT {
            return Err(Abort::Overflow);
        }
        self.set_accumulator(sum);
        Ok(())
    }

    /// DC.
    pub(super) fn decimal_compare(&mut self, field: Field) -> Attempt {
        let order = self
            .accumulator()?
            .signed()
            .cmp(&self.read_decimal(field)?.signed());
        self.conditions().set_order(order);
        Ok(())
    }

    /// DSA: the word address is a signed count of digits. CC2 says that some were lost at the left.
    pub(super) fn decimal_shift(&mut self, field: Field) -> Attempt {
        let mut number = self.accumulator()?;
        let count = field.address.word().get() as i16;
        let places = u32::from(count.unsigned_abs()).min(31);
        if count < 0 {
            number.magnitude /= ten(places);
        } else {
            let kept = number.magnitude % ten(31 - places);
            self.conditions()
                .set(Conditions::CC2, kept != number.magnitude);
            number.magnitude = kept * ten(places);
        }
        self.set_accumulator(number);
        Ok(())
    }

    /// PACK: loads a digit from each byte, and the sign from the last byte's zone.
    pub(super) fn pack(&mut self, field: Field) -> Attempt {
        self.cost.units = field.digits();
        let (mut digits, mut zone) = (0, 0);
        for offset in 0..field.digits() {
            let byte = self.read_byte(field.address + offset)?;
            (digits, zone) = (digits << 4 | u128::from(byte & 0xF), byte >> 4);
        }
        let number = Decimal::unpack(digits << 4 | u128::from(zone));
        self.set_accumulator(number.ok_or(Abort::IllegalDigit)?);
        Ok(())
    }

    /// UNPK.
    pub(super) fn unpack(&mut self, field: Field) -> Attempt {
        self.cost.units = field.digits();
        self.store_digits(field, field.digits(), |packed, at| {
            let zone = if at == 0 {
                nibble(packed, 0) << 4
            } else {
                ZONE
            };
            zone | nibble(packed, at + 1)
        })
    }
}
