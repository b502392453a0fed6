//! The constants that are written between quotes.

use std::cmp::Ordering;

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

/// A number exactly as written: a ratio of whole numbers.
struct Real {
    negative: bool,
    numerator: Natural,
    denominator: Natural,
    binary_point: Option<i32>,
}

impl Real {
    fn parse(body: &str) -> Result<Self, ConstantError> {
        let body = body.to_ascii_uppercase();
        let (negative, body) = split_sign(&body);
        let is_scale = |c| c == 'E' || c == 'B';
        let (mantissa, mut scales) = body.split_at(body.find(is_scale).unwrap_or(body.len()));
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
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        match whole.len() + fraction.len() {
            0 => return Err(ConstantError::Empty),
            digits if digits > LARGEST_SCALE as usize => return Err(ConstantError::Range),
            _ => {}
        }
        let (mut numerator, mut denominator) = (Natural::default(), Natural(vec![1]));
        for c in whole.chars().chain(fraction.chars()) {
            numerator.multiply_add(
                10,
                c.to_digit(10).ok_or(ConstantError::Digit(c, "a decimal"))?,
            );
        }
        let power = exponent.unwrap_or(0) - fraction.len() as i32;
        let scaled = if power < 0 {
            &mut denominator
        } else {
            &mut numerator
        };
        (0..power.abs()).for_each(|_| scaled.multiply_add(10, 0));
        Ok(Self {
            negative,
            numerator,
            denominator,
            binary_point,
        })
    }

    fn scale(&mut self, power_of_two: i32) {
        let scaled = if power_of_two < 0 {
            &mut self.denominator
        } else {
            &mut self.numerator
        };
        (0..power_of_two.abs()).for_each(|_| scaled.multiply_add(2, 0));
    }

    fn is_fraction(&self) -> bool {
        self.numerator.compare(&self.denominator).is_lt()
    }

    /// The first `count` bits of a fraction. Xerox's assemblers drop the rest without rounding.
    fn bits(&mut self, count: u32) -> u64 {
        (0..count).fold(0, |bits, _| {
            self.scale(1);
            let bit = !self.is_fraction();
            if bit {
                self.numerator.subtract(&self.denominator);
            }
            bits << 1 | u64::from(bit)
        })
    }

    fn fixed(mut self) -> Result<i32, ConstantError> {
        let point = self.binary_point.ok_or(ConstantError::NoBinaryPoint)?;
        self.scale(-point - 1);
        if !self.is_fraction() {
            return Err(ConstantError::Range);
        }
        let magnitude = self.bits(32) as i64;
        i32::try_from(if self.negative { -magnitude } else { magnitude })
            .map_err(|_| ConstantError::Range)
    }

    /// The long form, cut to `width` bits of fraction and then given its sign.
    fn float(mut self, width: u32) -> Result<u64, ConstantError> {
        const LONG: u32 = 56;
        if self.binary_point.is_some() {
            return Err(ConstantError::Malformed);
        }
        if self.numerator.0.is_empty() {
            return Ok(0);
        }
        let mut characteristic = 64;
        while self.is_fraction() {
            self.scale(4);
            characteristic -= 1;
        }
        while !self.is_fraction() {
            self.scale(-4);
            characteristic += 1;
        }
        let fraction = self.bits(LONG);
        if !(0..128).contains(&characteristic) {
            return Err(ConstantError::Range);
        }
        let bits = ((characteristic as u64) << LONG | fraction) >> (LONG - width);
        Ok(if self.negative {
            bits.wrapping_neg()
        } else {
            bits
        })
    }
}

/// A whole number of any size: its least significant word first, and no leading zero.
#[derive(Default)]
struct Natural(Vec<u32>);

impl Natural {
    fn multiply_add(&mut self, factor: u32, addend: u32) {
        let mut carry = u64::from(addend);
        for word in &mut self.0 {
            carry += u64::from(*word) * u64::from(factor);
            *word = carry as u32;
            carry >>= 32;
        }
        if carry > 0 {
            self.0.push(carry as u32);
        }
    }

    fn subtract(&mut self, smaller: &Self) {
        let mut borrow = 0;
        for (at, word) in self.0.iter_mut().enumerate() {
            let difference =
                i64::from(*word) - i64::from(smaller.0.get(at).copied().unwrap_or(0)) - borrow;
            *word = difference as u32;
            borrow = (difference < 0).into();
        }
        while self.0.pop_if(|word| *word == 0).is_some() {}
    }

    fn compare(&self, other: &Self) -> Ordering {
        let by_words = || self.0.iter().rev().cmp(other.0.iter().rev());
        self.0.len().cmp(&other.0.len()).then_with(by_words)
    }
}
