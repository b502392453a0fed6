//! Floating point: a sign, a power of 16 biased by 64, and a fraction of 6 or 14 hexadecimal digits.
//! A negative number is the two's complement of the whole. Results are truncated, never rounded.

use super::{Cpu, Outcome};
use crate::{Conditions, Modes, Trap};
use sigma7_isa::timing::Case;

const BIAS: i32 = 64;
const EXPONENTS: std::ops::Range<i32> = 0..128;
/// The fraction is held as 14 digits and a guard digit.
const FRACTION_BITS: u32 = 60;
const LEADING_DIGIT: u64 = 0xF << (FRACTION_BITS - 4);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precision {
    Short,
    Long,
}

impl Precision {
    /// Cuts a fraction to the digits that a number holds.
    fn stored(self, fraction: u64) -> u64 {
        self.guarded(fraction >> 4) << 4
    }

    /// Cuts a fraction to those digits and one more.
    fn guarded(self, fraction: u64) -> u64 {
        match self {
            Self::Short => fraction >> 32 << 32,
            Self::Long => fraction,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Float {
    is_negative: bool,
    exponent: i32,
    fraction: u64,
}

impl Float {
    /// A short number is the left half of `bits`.
    fn unpack(bits: u64) -> Self {
        let magnitude = (bits as i64).unsigned_abs();
        Self {
            is_negative: (bits as i64) < 0,
            exponent: (magnitude >> 56 & 0x7F) as i32,
            fraction: magnitude << 8 >> 4,
        }
    }

    fn pack(self, precision: Precision) -> u64 {
        let fraction = precision.stored(self.fraction) >> 4;
        let magnitude = (self.exponent as u64 & 0x7F) << 56 | fraction;
        match fraction {
            0 => 0,
            _ if self.is_negative => magnitude.wrapping_neg(),
            _ => magnitude,
        }
    }

    fn is_normalized(self) -> bool {
        self.fraction & LEADING_DIGIT != 0
    }

    /// The same value with its fraction moved left by `digits`, or right if that is negative.
    fn shifted(self, digits: i32) -> Self {
        let places = 4 * digits.unsigned_abs();
        let fraction = match digits {
            0.. => self.fraction << places,
            _ => self.fraction.unbounded_shr(places),
        };
        Self {
            fraction,
            exponent: self.exponent - digits,
            ..self
        }
    }

    fn normalized(self) -> Self {
        match self.fraction {
            0 => Self::default(),
            fraction => self.shifted(fraction.leading_zeros() as i32 / 4 - 1),
        }
    }

    fn signed_fraction(self) -> i64 {
        if self.is_negative {
            -(self.fraction as i64)
        } else {
            self.fraction as i64
        }
    }

    fn sign(self) -> Conditions {
        Conditions::of_order(self.signed_fraction().cmp(&0))
    }
}

/// A result and its condition code, or the condition code of a trap.
type Answer = Result<(Float, Conditions), Conditions>;

pub(super) fn add(a: Float, b: Float, precision: Precision, modes: Modes) -> Answer {
    let exponent = a.exponent.max(b.exponent);
    // Only short addition has a guard digit.
    let aligned = |number: Float| {
        let number = number.shifted(number.exponent - exponent);
        Float {
            fraction: precision.guarded(number.fraction) & !0xF,
            ..number
        }
        .signed_fraction()
    };
    let total = aligned(a) + aligned(b);
    let mut sum = Float {
        is_negative: total < 0,
        exponent,
        fraction: total.unsigned_abs(),
    };
    if sum.fraction >> FRACTION_BITS != 0 {
        sum = sum.shifted(-1);
    }
    if modes.contains(Modes::FLOATING_NORMALIZE) {
        return within_range(sum, Conditions::empty(), modes);
    }
    let normalized = sum.normalized();
    let has_lost_significance = total == 0 || sum.exponent - normalized.exponent > 2;
    if has_lost_significance && modes.contains(Modes::FLOATING_SIGNIFICANCE) {
        return Err(Conditions::CC1 | sum.sign());
    }
    within_range(
        normalized,
        Conditions::CC1.when(has_lost_significance),
        modes,
    )
}

pub(super) fn subtract(a: Float, b: Float, precision: Precision, modes: Modes) -> Answer {
    add(
        a,
        Float {
            is_negative: !b.is_negative,
            ..b
        },
        precision,
        modes,
    )
}

pub(super) fn multiply(a: Float, b: Float, precision: Precision, modes: Modes) -> Answer {
    let (a, b) = (a.normalized(), b.normalized());
    let fraction = (u128::from(a.fraction) * u128::from(b.fraction)) >> FRACTION_BITS;
    let product = Float {
        is_negative: a.is_negative != b.is_negative,
        exponent: a.exponent + b.exponent - BIAS,
        fraction: precision.guarded(fraction as u64),
    };
    within_range(product.normalized(), Conditions::empty(), modes)
}

pub(super) fn divide(a: Float, b: Float, _: Precision, modes: Modes) -> Answer {
    let (a, b) = (a.normalized(), b.normalized());
    let fraction = (u128::from(a.fraction) << FRACTION_BITS).checked_div(b.fraction.into());
    let quotient = Float {
        is_negative: a.is_negative != b.is_negative,
        exponent: a.exponent - b.exponent + BIAS,
        fraction: fraction.ok_or(Conditions::CC2)? as u64,
    };
    within_range(quotient.normalized(), Conditions::empty(), modes)
}

/// Overflow always traps. Underflow traps, or gives zero.
fn within_range(result: Float, conditions: Conditions, modes: Modes) -> Answer {
    let underflow = Conditions::CC1 | Conditions::CC2;
    match result.exponent {
        exponent if EXPONENTS.contains(&exponent) => Ok((result, conditions | result.sign())),
        0.. => Err(conditions | Conditions::CC2 | result.sign()),
        _ if modes.contains(Modes::FLOATING_ZERO) => Err(underflow | result.sign()),
        _ => Ok((Float::default(), underflow)),
    }
}

impl Cpu<'_> {
    fn floating_register(&self, precision: Precision) -> Float {
        Float::unpack(precision.guarded(self.pair()))
    }

    fn set_floating_register(&mut self, precision: Precision, number: Float) {
        let bits = number.pack(precision);
        match precision {
            Precision::Short => self.set(self.r(), (bits >> 32) as u32),
            Precision::Long => self.set_pair(bits),
        }
    }

    /// The eight arithmetic instructions. One that traps leaves the registers as they were.
    pub(super) fn floating(
        &mut self,
        precision: Precision,
        operation: fn(Float, Float, Precision, Modes) -> Answer,
    ) -> Outcome {
        let operand = Float::unpack(match precision {
            Precision::Short => u64::from(self.word_operand()?) << 32,
            Precision::Long => self.doubleword_operand()?,
        });
        let register = self.floating_register(precision);
        match operation(register, operand, precision, self.machine.psd.modes) {
            Ok((result, conditions)) => {
                self.set_floating_register(precision, result);
                *self.conditions() = conditions;
                Ok(())
            }
            Err(conditions) => {
                *self.conditions() = conditions;
                Err(Trap::FloatingFault)
            }
        }
    }

    /// SF: shifts by digits, to the left only until the number is normalized, which sets CC1.
    /// It stops, with CC2, when the exponent leaves its range.
    pub(super) fn shift_floating(&mut self) -> Outcome {
        let shift = self.shift_operand()?;
        let precision = if shift.is_long() {
            Precision::Long
        } else {
            Precision::Short
        };
        let is_left = shift.count >= 0;
        let has_arrived =
            |number: Float| is_left && (number.is_normalized() || number.fraction == 0);
        let mut number = self.floating_register(precision);
        while self.cost.units < shift.count.unsigned_abs()
            && EXPONENTS.contains(&number.exponent)
            && !has_arrived(number)
        {
            number = number.shifted(shift.count.signum());
            number.fraction = precision.stored(number.fraction);
            self.cost.units += 1;
        }
        let is_out_of_range = number.fraction != 0 && !EXPONENTS.contains(&number.exponent);
        *self.conditions() = Conditions::CC1.when(has_arrived(number))
            | Conditions::CC2.when(is_out_of_range)
            | number.sign();
        self.set_floating_register(precision, number);
        self.cost.variant = match (precision, is_left) {
            (Precision::Short, true) => None,
            (Precision::Short, false) => Some(Case::ShiftFloatingRight),
            (Precision::Long, true) => Some(Case::ShiftFloatingLong),
            (Precision::Long, false) => Some(Case::ShiftFloatingLongRight),
        };
        Ok(())
    }
}
