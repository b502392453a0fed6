//! The constants that are written between quotes.

use sigma7_isa::ebcdic;

use crate::value::Value;

const DECIMAL_DIGITS: usize = 31;
/// Far beyond the range of any format, and small enough to compute with.
const LARGEST_SCALE: i32 = 400;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum ConstantError {
    #[error("`{0}` is not a type of constant; the types are C, D, FL, FS, FX, O and X")]
    Type(String),
    #[error("`{0}` has no EBCDIC code")]
    Character(char),
    #[error("`{0}` is not {1} digit")]
    Digit(char, &'static str),
    #[error("the constant has no digits")]
    Empty,
    #[error("the integer does not fit in 64 bits")]
    LargeInteger,
    #[error("a decimal constant has at most {DECIMAL_DIGITS} digits")]
    LongDecimal,
    #[error("the number is beyond the range of its format")]
    Range,
    #[error("a fixed-point constant needs the place of its binary point, as in FX'3.75B4'")]
    NoBinaryPoint,
    #[error("expected a number such as 5.5E-3")]
    Malformed,
}

/// The value of `kind'body'`.
pub(super) fn quoted(kind: &str, body: &str) -> Result<Value, ConstantError> {
    match kind {
        "" | "C" => {
            let codes = body
                .chars()
                .map(|c| ebcdic::encode(c).ok_or(ConstantError::Character(c)));
            codes.collect::<Result<_, _>>().map(Value::Text)
        }
        "X" => integer(body, 16),
        "O" => integer(body, 8),
        "D" => decimal(body),
        "FX" => Real::parse(body)?.fixed().map(Value::Fixed),
        "FS" => Real::parse(body)?
            .rounded(24)
            .float(24)
            .map(|bits| Value::ShortFloat(bits as u32)),
        "FL" => Real::parse(body)?.float(56).map(Value::LongFloat),
        _ => Err(ConstantError::Type(kind.to_owned())),
    }
}

pub(super) fn integer(digits: &str, radix: u32) -> Result<Value, ConstantError> {
    if digits.is_empty() {
        return Err(ConstantError::Empty);
    }
    let kind = match radix {
        8 => "an octal",
        10 => "a decimal",
        _ => "a hexadecimal",
    };
    let number = digits.chars().try_fold(0_u64, |number, c| {
        let digit = c.to_digit(radix).ok_or(ConstantError::Digit(c, kind))?;
        let shifted = number.checked_mul(radix.into());
        shifted
            .and_then(|number| number.checked_add(digit.into()))
            .ok_or(ConstantError::LargeInteger)
    });
    number.map(|number| Value::Integer(number as i64))
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn decimal(body: &str) -> Result<Value, ConstantError> {
    let (negative, digits) = split_sign(body);
    let mut nibbles = Vec::new();
    for c in digits.chars() {
        nibbles.push(c.to_digit(10).ok_or(ConstantError::Digit(c, "a decimal"))? as u8);
    }
    match nibbles.len() {
        0 => return Err(ConstantError::Empty),
        count if count > DECIMAL_DIGITS => return Err(ConstantError::LongDecimal),
        count if count % 2 == 0 => nibbles.insert(0, 0),
        _ => {}
    }
    nibbles.push(if negative { 0xD } else { 0xC });
    Ok(Value::Decimal(
        nibbles
            .chunks(2)
            .map(|pair| pair[0] << 4 | pair[1])
            .collect(),
    ))
}

/// A number on its way from decimal to binary.
///
/// The last bit of a long constant depends on how that is done, so this keeps the precision that
/// Xerox's assemblers kept at each step, and like them it rounds only a short constant.
struct Real {
    negative: bool,
    /// The magnitude is `fraction * 16^exponent / 2^63`, with a first hexadecimal digit that is not 0.
    fraction: u64,
    exponent: i32,
    binary_point: Option<i32>,
}

impl Real {
    const FRACTION_BITS: i32 = 63;
    /// The highest power of ten whose significant bits fit in a signed word.
    const LARGEST_STEP: i32 = 13;

    fn parse(body: &str) -> Result<Self, ConstantError> {
        let body = body.to_ascii_uppercase();
        let (negative, body) = split_sign(&body);
        let (mantissa, scales) = body.split_at(body.find(is_scale).unwrap_or(body.len()));
        let (power, binary_point) = parse_scales(scales)?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        match whole.len() + fraction.len() {
            0 => return Err(ConstantError::Empty),
            digits if digits > LARGEST_SCALE as usize => return Err(ConstantError::Range),
            _ => {}
        }
        let (mut number, mut power) = (0_i64, power.unwrap_or(0) - fraction.len() as i32);
        let mut is_full = false;
        for c in whole.chars().chain(fraction.chars()) {
            let digit = c.to_digit(10).ok_or(ConstantError::Digit(c, "a decimal"))?;
            match number
                .checked_mul(10)
                .and_then(|number| number.checked_add(digit.into()))
            {
                Some(longer) if !is_full => number = longer,
                _ => (is_full, power) = (true, power + 1),
            }
        }
        let mut real = Self {
            negative,
            fraction: 0,
            exponent: 0,
            binary_point,
        };
        real.set(number as u128, 0);
        while power != 0 && number != 0 {
            let step = power.clamp(-Self::LARGEST_STEP, Self::LARGEST_STEP);
            real.scale(step);
            power -= step;
        }
        Ok(real)
    }

    /// Makes the magnitude `number * 2^power`.
    fn set(&mut self, number: u128, power: i32) {
        let length = 128 - number.leading_zeros() as i32;
        self.exponent = (length + power + 3).div_euclid(4);
        self.fraction = shifted(number, power + Self::FRACTION_BITS - 4 * self.exponent) as u64;
    }

    /// Multiplies by a power of ten, in a word's worth of bits at a time.
    fn scale(&mut self, power: i32) {
        let ten = 10_u128.pow(power.unsigned_abs());
        let length = ten.ilog2() as i32 + 1;
        let factor = shifted(ten, 31 - length);
        let (fraction, unit) = (
            u128::from(self.fraction),
            4 * self.exponent - Self::FRACTION_BITS,
        );
        if power > 0 {
            self.set(((fraction >> 1) * factor) >> 31, unit + 1 + length);
        } else {
            self.set((fraction >> 2 << 31) / factor, unit + 2 - length);
        }
    }

    fn fixed(self) -> Result<i32, ConstantError> {
        let point = self.binary_point.ok_or(ConstantError::NoBinaryPoint)?;
        let magnitude = i128::from(self.fraction);
        let signed = if self.negative { -magnitude } else { magnitude };
        let drop = Self::FRACTION_BITS - 4 * self.exponent - (31 - point);
        let number = match u32::try_from(drop) {
            _ if signed == 0 => Some(0),
            Ok(drop) => i32::try_from(signed >> drop.min(127)).ok(),
            Err(_) => None,
        };
        number.ok_or(ConstantError::Range)
    }

    fn rounded(mut self, width: i32) -> Self {
        if self.fraction != 0 {
            let half = 1 << (Self::FRACTION_BITS - width - 1);
            self.set(
                u128::from(self.fraction) + half,
                4 * self.exponent - Self::FRACTION_BITS,
            );
        }
        self
    }

    /// The floating form with `width` bits of fraction.
    fn float(self, width: i32) -> Result<u64, ConstantError> {
        if self.binary_point.is_some() {
            return Err(ConstantError::Malformed);
        }
        if self.fraction == 0 {
            return Ok(0);
        }
        let characteristic = u64::try_from(self.exponent + 64)
            .ok()
            .filter(|&excess| excess < 128);
        let characteristic = characteristic.ok_or(ConstantError::Range)?;
        let bits = characteristic << width | self.fraction >> (Self::FRACTION_BITS - width);
        Ok(if self.negative {
            bits.wrapping_neg()
        } else {
            bits
        })
    }
}

fn shifted(number: u128, left: i32) -> u128 {
    if left < 0 {
        number >> -left
    } else {
        number << left
    }
}

fn is_scale(c: char) -> bool {
    c == 'E' || c == 'B'
}

/// The numbers after E and after B.
fn parse_scales(mut scales: &str) -> Result<(Option<i32>, Option<i32>), ConstantError> {
    let (mut exponent, mut binary_point) = (None, None);
    while let Some(letter) = scales.chars().next() {
        let end = scales[1..].find(is_scale).map_or(scales.len(), |at| at + 1);
        let scale: i32 = scales[1..end]
            .parse()
            .map_err(|_| ConstantError::Malformed)?;
        let slot = if letter == 'E' {
            &mut exponent
        } else {
            &mut binary_point
        };
        if slot.replace(scale).is_some() {
            return Err(ConstantError::Malformed);
        }
        if !(-LARGEST_SCALE..=LARGEST_SCALE).contains(&scale) {
            return Err(ConstantError::Range);
        }
        scales = &scales[end..];
    }
    Ok((exponent, binary_point))
}
