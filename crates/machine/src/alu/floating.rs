//! Floating point: a sign, a power of 16 biased by 64, and a fraction of 6 or 14 hexadecimal digits.
//! A negative number is the two's complement of the whole. Results are truncated, never rounded.

use super::shift::Shift;
use crate::psd::{Conditions, Modes};
use sigma7_isa::Opcode;
use sigma7_isa::timing::Case;
use std::hint::select_unpredictable;

const BIAS: i32 = 64;
const EXPONENTS: std::ops::Range<i32> = 0..128;
/// The fraction is held as 14 digits and a guard digit.
const FRACTION_BITS: u32 = 60;
const LEADING_DIGIT: u64 = 0xF << (FRACTION_BITS - 4);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Short,
    Long,
}

impl Precision {
    /// That of one of the eight arithmetic instructions.
    pub const fn of(opcode: Opcode) -> Self {
        match opcode {
            Opcode::FAS | Opcode::FSS | Opcode::FMS | Opcode::FDS => Self::Short,
            _ => Self::Long,
        }
    }

    /// How many digits a number holds.
    pub const fn digits(self) -> u32 {
        match self {
            Self::Short => 6,
            Self::Long => 14,
        }
    }

    /// Cuts a fraction to the digits that a number holds.
    fn stored(self, fraction: u64) -> u64 {
        self.guarded(fraction >> 4) << 4
    }

    /// Cuts a fraction to those digits and one more.
    pub fn guarded(self, fraction: u64) -> u64 {
        match self {
            Self::Short => fraction >> 32 << 32,
            Self::Long => fraction,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Float {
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
            _ => self.signed(magnitude) as u64,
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
        if self.fraction == 0 {
            return Self::default();
        }
        let digits = self.fraction.leading_zeros() / 4 - 1;
        Self {
            fraction: self.fraction << (4 * digits),
            exponent: self.exponent - digits as i32,
            ..self
        }
    }

    /// As `normalized`, for an operand, which nearly always is so already. It counts the `digits`.
    #[inline(always)]
    fn as_factor(self, digits: &mut u32) -> Self {
        if self.is_normalized() {
            return self;
        }
        std::hint::cold_path();
        let normalized = self.normalized();
        if self.fraction != 0 {
            *digits += self.exponent.abs_diff(normalized.exponent);
        }
        normalized
    }

    /// As `normalized`, for a product, which is short by a digit at most.
    fn topped_up(self) -> Self {
        if self.fraction == 0 {
            return Self::default();
        }
        let is_short = self.fraction < 1 << (FRACTION_BITS - 4);
        Self {
            fraction: select_unpredictable(is_short, self.fraction << 4, self.fraction),
            exponent: self.exponent - i32::from(is_short),
            ..self
        }
    }

    /// Makes room for a digit too many, which a sum or a quotient may have.
    fn carried(self) -> Self {
        let has_carry = self.fraction >> FRACTION_BITS != 0;
        Self {
            fraction: select_unpredictable(has_carry, self.fraction >> 4, self.fraction),
            exponent: self.exponent + i32::from(has_carry),
            ..self
        }
    }

    fn signed(self, magnitude: u64) -> i64 {
        select_unpredictable(self.is_negative, magnitude.wrapping_neg(), magnitude) as i64
    }

    fn sign(self) -> Conditions {
        Conditions::of_order(self.signed(self.fraction).cmp(&0))
    }
}

/// A result and its condition code, or the condition code of a trap.
type Answer = Result<(Float, Conditions), Conditions>;

#[inline(always)]
fn add(a: Float, b: Float, precision: Precision, modes: Modes, digits: &mut u32) -> Answer {
    let exponent = a.exponent.max(b.exponent);
    // Only short addition has a guard digit.
    let aligned = |number: Float| {
        let places = 4 * (exponent - number.exponent).min(15);
        number.signed(precision.guarded(number.fraction >> places) & !0xF)
    };
    if a.fraction != 0 && b.fraction != 0 {
        *digits = a.exponent.abs_diff(b.exponent).min(precision.digits());
    }
    let total = aligned(a) + aligned(b);
    let sum = Float {
        is_negative: total < 0,
        exponent,
        fraction: total.unsigned_abs(),
    }
    .carried();
    if modes.contains(Modes::FLOATING_NORMALIZE) {
        return within_range(sum, Conditions::empty(), modes);
    }
    let normalized = if sum.is_normalized() {
        sum
    } else {
        sum.normalized()
    };
    let lost = if total == 0 {
        0
    } else {
        sum.exponent.abs_diff(normalized.exponent)
    };
    *digits += lost;
    let has_lost_significance = total == 0 || lost > 2;
    if has_lost_significance && modes.contains(Modes::FLOATING_SIGNIFICANCE) {
        return Err(Conditions::CC1 | sum.sign());
    }
    within_range(
        normalized,
        Conditions::CC1.when(has_lost_significance),
        modes,
    )
}

#[inline(always)]
fn multiply(a: Float, b: Float, precision: Precision, modes: Modes) -> Answer {
    let fraction = (u128::from(a.fraction << 4) * u128::from(b.fraction)) >> (FRACTION_BITS + 4);
    let product = Float {
        is_negative: a.is_negative != b.is_negative,
        exponent: a.exponent + b.exponent - BIAS,
        fraction: precision.guarded(fraction as u64),
    };
    within_range(product.topped_up(), Conditions::empty(), modes)
}

#[inline(always)]
fn divide(a: Float, b: Float, precision: Precision, modes: Modes) -> Answer {
    if b.fraction == 0 {
        return Err(Conditions::CC2);
    }
    if a.fraction == 0 {
        return Ok((Float::default(), Conditions::empty()));
    }
    let fraction = match precision {
        // Eight digits are more than are kept.
        Precision::Short => ((a.fraction >> 4) / (b.fraction >> 36)) << 28,
        Precision::Long => {
            ((u128::from(a.fraction) << FRACTION_BITS) / u128::from(b.fraction)) as u64
        }
    };
    let quotient = Float {
        is_negative: a.is_negative != b.is_negative,
        exponent: a.exponent - b.exponent + BIAS,
        fraction,
    };
    within_range(quotient.carried(), Conditions::empty(), modes)
}

/// Overflow always traps. Underflow traps, or gives zero.
#[inline(always)]
fn within_range(result: Float, conditions: Conditions, modes: Modes) -> Answer {
    let underflow = Conditions::CC1 | Conditions::CC2;
    match result.exponent {
        exponent if EXPONENTS.contains(&exponent) => Ok((result, conditions | result.sign())),
        0.. => Err(conditions | Conditions::CC2 | result.sign()),
        _ if modes.contains(Modes::FLOATING_ZERO) => Err(underflow | result.sign()),
        _ => Ok((Float::default(), underflow)),
    }
}

/// The most digits that [`calculate`] counts.
pub const MOST_DIGITS: u32 = 2 * Precision::Long.digits();

/// What an arithmetic instruction gives.
pub struct Calculated {
    /// None, if it traps.
    pub bits: Option<u64>,
    pub conditions: Conditions,
    /// By how many digits it has aligned or normalized, which its time depends on.
    pub digits: u32,
}

/// One of the eight arithmetic instructions, on R and Ru1 and on an operand. A short number is a left half.
#[inline(always)]
pub fn calculate(opcode: Opcode, pair: u64, operand: u64, modes: Modes) -> Calculated {
    use Opcode::*;
    let precision = Precision::of(opcode);
    let (a, mut b) = (
        Float::unpack(precision.guarded(pair)),
        Float::unpack(precision.guarded(operand)),
    );
    b.is_negative ^= matches!(opcode, FSS | FSL);
    let mut digits = 0;
    let answer = match opcode {
        FAS | FAL | FSS | FSL => add(a, b, precision, modes, &mut digits),
        FMS | FML => multiply(
            a.as_factor(&mut digits),
            b.as_factor(&mut digits),
            precision,
            modes,
        ),
        _ => divide(
            a.as_factor(&mut digits),
            b.as_factor(&mut digits),
            precision,
            modes,
        ),
    };
    let (bits, conditions) = match answer {
        Ok((result, conditions)) => (Some(result.pack(precision)), conditions),
        Err(conditions) => (None, conditions),
    };
    Calculated {
        bits,
        conditions,
        digits,
    }
}

/// What SF gives.
pub struct Shifted {
    pub precision: Precision,
    pub bits: u64,
    pub conditions: Conditions,
    /// The row of the timing table, if it is not the opcode's.
    pub variant: Option<Case>,
    /// How far it went.
    pub digits: u32,
}

/// SF: shifts by digits, to the left only until the number is normalized, which sets CC1.
/// It stops, with CC2, when the exponent leaves its range.
#[inline]
pub fn shift(pair: u64, shift: Shift) -> Shifted {
    let precision = if shift.is_long() {
        Precision::Long
    } else {
        Precision::Short
    };
    let is_left = shift.count >= 0;
    let has_arrived = |number: Float| is_left && (number.is_normalized() || number.fraction == 0);
    let (mut number, mut digits) = (Float::unpack(precision.guarded(pair)), 0);
    while digits < shift.count.unsigned_abs()
        && EXPONENTS.contains(&number.exponent)
        && !has_arrived(number)
    {
        number = number.shifted(shift.count.signum());
        number.fraction = precision.stored(number.fraction);
        digits += 1;
    }
    let is_out_of_range = number.fraction != 0 && !EXPONENTS.contains(&number.exponent);
    Shifted {
        precision,
        bits: number.pack(precision),
        conditions: Conditions::CC1.when(has_arrived(number))
            | Conditions::CC2.when(is_out_of_range)
            | number.sign(),
        variant: Case::of_floating_shift(shift.is_long(), shift.count),
        digits,
    }
}
