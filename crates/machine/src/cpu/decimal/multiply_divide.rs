//! DM and DD, which work a digit at a time.
//!
//! The real machine could be interrupted between digits, leaving its progress in the accumulator.
//! This one never is, but it takes up such a state, as Xerox's diagnostic requires. A sign among
//! the first 15 digits marks it, and its place tells how far the work has come:
//!
//! ```text
//! DM   | multiplier digits to do | sign | partial product | multiplier digit in hand |
//! DD   | quotient so far         | sign | rest of dividend | quotient digit in hand  |
//! ```

use super::packed::{Decimal, digits_of, is_minus, nibble, sign_code, ten, value_of};
use super::{Abort, Attempt, Cpu, Field};
use crate::Conditions;

/// The most digits in a multiplier, a multiplicand, a divisor or a quotient.
const DIGITS: u32 = 15;

/// An accumulator that holds unfinished work.
struct Progress {
    /// From 1 to 15: the place of the digit in hand, counted from the right.
    place: u32,
    left: u128,
    sign: u8,
    right: u128,
    in_hand: u8,
}

impl Progress {
    fn of(packed: u128) -> Option<Self> {
        let place = (1..=DIGITS)
            .rev()
            .find(|place| nibble(packed, 16 + place) > 9)?;
        let sign_at = 16 + place;
        Some(Self {
            place,
            left: packed >> (4 * sign_at) >> 4,
            sign: nibble(packed, sign_at),
            right: (packed & !(u128::MAX << (4 * sign_at))) >> 4,
            in_hand: nibble(packed, 0),
        })
    }
}

struct Multiplication {
    is_negative: bool,
    /// The packed digits still to do; the lowest is worth ten to the power `place - 1`.
    multiplier: u128,
    place: u32,
    product: u128,
}

impl Multiplication {
    fn begin(multiplier: Decimal) -> Self {
        let is_negative = multiplier.is_negative;
        Self {
            is_negative,
            multiplier: digits_of(multiplier.magnitude),
            place: 1,
            product: 0,
        }
    }

    /// Signs A and B mean that the partial product is a ten's complement without its leading 99s,
    /// and that the digit in hand is owed a carry.
    fn resume(progress: Progress) -> Self {
        let is_complement = progress.sign < 0xC;
        let mut product = progress.right << 4 | u128::from(progress.in_hand);
        if is_complement {
            let missing_bytes = (product.leading_zeros() / 8).min(15);
            product |= digits_of(ten(32) - 1) & !(u128::MAX >> (8 * missing_bytes));
        }
        Self {
            is_negative: is_minus(progress.sign),
            multiplier: progress.left << 4 | u128::from(progress.in_hand + u8::from(is_complement)),
            place: progress.place,
            product: value_of(product >> 4),
        }
    }

    /// A digit above 5 is done by subtracting, and carrying one to the next; so there is a 16th step.
    fn finish(mut self, multiplicand: Decimal) -> Decimal {
        let mut product = self.product as i128;
        for place in self.place..=DIGITS + 1 {
            let digit = i128::from(nibble(self.multiplier, 0)).min(10);
            let carries = digit > 5;
            let times = if carries { digit - 10 } else { digit };
            product += times * (multiplicand.magnitude * ten(place - 1)) as i128;
            self.multiplier = (self.multiplier >> 4) + u128::from(carries);
        }
        let magnitude = product.rem_euclid(Decimal::LIMIT as i128) as u128;
        let has_sign = magnitude != 0 && multiplicand.magnitude != 0;
        let is_negative = has_sign && self.is_negative != multiplicand.is_negative;
        Decimal {
            is_negative,
            magnitude,
        }
    }
}

struct Division {
    /// What is left of the dividend.
    remainder: Decimal,
    /// Packed digits.
    quotient: u128,
    in_hand: u8,
    place: u32,
}

impl Division {
    fn begin(dividend: Decimal) -> Self {
        let remainder = Decimal::from_signed(dividend.signed());
        Self {
            remainder,
            quotient: 0,
            in_hand: 0,
            place: DIGITS,
        }
    }

    fn resume(progress: Progress) -> Self {
        let (is_negative, magnitude) = (is_minus(progress.sign), value_of(progress.right));
        Self {
            remainder: Decimal {
                is_negative,
                magnitude,
            },
            quotient: progress.left,
            in_hand: progress.in_hand,
            place: progress.place,
        }
    }

    fn finish(&mut self, divisor: u128) {
        for place in (0..self.place).rev() {
            let (mut digit, step) = (std::mem::take(&mut self.in_hand), divisor * ten(place));
            while digit < 10 && self.remainder.magnitude >= step {
                self.remainder.magnitude -= step;
                digit += 1;
            }
            self.quotient = self.quotient << 4 | u128::from(digit);
        }
    }
}

impl Cpu<'_> {
    fn read_factor(&mut self, field: Field) -> Attempt<Decimal> {
        if field.digits() > DIGITS {
            return Err(Abort::IllegalDigit);
        }
        self.read_decimal(field)
    }

    /// DM.
    pub(in crate::cpu) fn decimal_multiply(&mut self, field: Field) -> Attempt {
        let multiplicand = self.read_factor(field)?;
        let work = match Progress::of(self.packed_accumulator()) {
            Some(progress) => Multiplication::resume(progress),
            None => Multiplication::begin(self.accumulator()?),
        };
        self.cost.units *= (0..=DIGITS)
            .filter(|&at| nibble(work.multiplier, at) != 0)
            .count() as u32;
        self.set_accumulator(work.finish(multiplicand));
        Ok(())
    }

    /// DD: the remainder goes to registers 12 and 13, and the quotient to 14 and 15.
    pub(in crate::cpu) fn decimal_divide(&mut self, field: Field) -> Attempt {
        let divisor = self.read_factor(field)?;
        let mut work = match Progress::of(self.packed_accumulator()) {
            Some(progress) => Division::resume(progress),
            None => match self.accumulator()? {
                dividend if dividend.magnitude < divisor.magnitude * ten(DIGITS) => {
                    Division::begin(dividend)
                }
                _ => return Err(Abort::Overflow),
            },
        };
        work.finish(divisor.magnitude);
        let is_zero = work.quotient == 0;
        let is_negative = !is_zero && work.remainder.is_negative != divisor.is_negative;
        let quotient = work.quotient << 4 | u128::from(sign_code(is_negative));
        self.set_packed_accumulator(work.remainder.pack() << 64 | quotient);
        *self.conditions() = if is_negative {
            Conditions::CC4
        } else {
            Conditions::CC3.when(!is_zero)
        };
        self.cost.units = (self.cost.units + 6) * (32 - quotient.leading_zeros() / 4);
        Ok(())
    }
}
