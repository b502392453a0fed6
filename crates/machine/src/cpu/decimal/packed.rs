//! Packed decimal numbers: up to 31 digits of four bits, then a sign.

pub(in crate::cpu) const ZONE: u8 = 0xF0;
const PLUS: u8 = 0xC;
const MINUS: u8 = 0xD;

pub(in crate::cpu) fn is_minus(sign: u8) -> bool {
    matches!(sign, 0xB | MINUS)
}

pub(super) fn sign_code(is_negative: bool) -> u8 {
    if is_negative { MINUS } else { PLUS }
}

/// Ten to a power.
pub(super) const fn ten(power: u32) -> u128 {
    10_u128.pow(power)
}

/// Four bits of a packed number, counted from 0 at the right.
pub(super) fn nibble(packed: u128, position: u32) -> u8 {
    (packed >> (4 * position)) as u8 & 0xF
}

/// The value of unsigned packed digits.
pub(super) fn value_of(digits: u128) -> u128 {
    let length = 32 - digits.leading_zeros() / 4;
    (0..length)
        .rev()
        .fold(0, |value, at| value * 10 + u128::from(nibble(digits, at)))
}

/// A value as unsigned packed digits.
pub(super) fn digits_of(value: u128) -> u128 {
    let half = |mut value: u64| {
        let (mut digits, mut places) = (0, 0);
        while value != 0 {
            digits |= u128::from(value % 10) << places;
            (value, places) = (value / 10, places + 4);
        }
        digits
    };
    half((value / ten(16)) as u64) << 64 | half((value % ten(16)) as u64)
}

/// A sign and a magnitude, so there is a minus zero.
#[derive(Clone, Copy)]
pub(super) struct Decimal {
    pub is_negative: bool,
    pub magnitude: u128,
}

impl Decimal {
    /// One more than the greatest magnitude.
    pub const LIMIT: u128 = ten(31);

    /// Gives `None` for an illegal digit or sign.
    pub fn unpack(packed: u128) -> Option<Self> {
        let sign = nibble(packed, 0);
        let is_legal = sign > 9 && (1..32).all(|at| nibble(packed, at) <= 9);
        is_legal.then(|| Self {
            is_negative: is_minus(sign),
            magnitude: value_of(packed >> 4),
        })
    }

    pub fn pack(self) -> u128 {
        digits_of(self.magnitude) << 4 | u128::from(sign_code(self.is_negative))
    }

    pub fn from_signed(value: i128) -> Self {
        Self {
            is_negative: value < 0,
            magnitude: value.unsigned_abs(),
        }
    }

    pub fn signed(self) -> i128 {
        if self.is_negative {
            -(self.magnitude as i128)
        } else {
            self.magnitude as i128
        }
    }
}
