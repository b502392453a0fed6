//! The arithmetic on values.

use crate::limits;
use crate::module::Term;
use crate::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Shift,
    Multiply,
    Divide,
    DivideUp,
    Add,
    Subtract,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    ExclusiveOr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ArithmeticError {
    #[error("division by zero")]
    DivisionByZero,
    #[error("this operator cannot be applied to {0}")]
    Operand(&'static str),
    #[error("the order of these addresses is not known until they are linked")]
    Unordered,
    #[error("a sum has more than the limit of {} relocatable terms", limits::TERMS)]
    TooManyTerms,
}

impl Operator {
    /// Higher ranks bind tighter.
    pub fn rank(self) -> u8 {
        match self {
            Self::Shift => 6,
            Self::Multiply | Self::Divide | Self::DivideUp => 5,
            Self::Add | Self::Subtract => 4,
            Self::And => 2,
            Self::Or | Self::ExclusiveOr => 1,
            _ => 3,
        }
    }

    pub fn apply(self, left: &Value, right: &Value) -> Result<Value, ArithmeticError> {
        use Value::{Address, Integer, Text, Unknown};
        match (self, left, right) {
            (_, Integer(left), Integer(right)) => self.on_numbers(*left, *right),
            (_, Unknown, _) | (_, _, Unknown) => Ok(Unknown),
            (Self::Add | Self::Subtract, ..) => self.on_addends(left, right),
            (Self::Equal | Self::NotEqual, Text(left), Text(right)) => {
                Ok(((left == right) == (self == Self::Equal)).into())
            }
            _ => match (left.number(), right.number()) {
                (Some(left), Some(right)) => self.on_numbers(left, right),
                _ if self.rank() == Self::Equal.rank() => self.compare(left, right),
                // Procedures choose between addresses by multiplying them by truth values.
                (Some(0), None) | (None, Some(0)) if self == Self::Multiply => Ok(Integer(0)),
                (Some(1), None) if self == Self::Multiply && matches!(right, Address(_)) => {
                    Ok(right.clone())
                }
                (None, Some(1)) if self == Self::Multiply && matches!(left, Address(_)) => {
                    Ok(left.clone())
                }
                (None, _) => Err(ArithmeticError::Operand(left.description())),
                (_, None) => Err(ArithmeticError::Operand(right.description())),
            },
        }
    }

    fn on_numbers(self, left: i64, right: i64) -> Result<Value, ArithmeticError> {
        Ok(Value::Integer(match self {
            Self::Divide | Self::DivideUp if right == 0 => {
                return Err(ArithmeticError::DivisionByZero);
            }
            Self::Shift => match right {
                0..64 => left << right,
                -63..0 => (left as u64 >> -right) as i64,
                _ => 0,
            },
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide => left.wrapping_div(right),
            Self::DivideUp => left.wrapping_add(right).wrapping_sub(1).wrapping_div(right),
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Equal => (left == right).into(),
            Self::NotEqual => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::LessOrEqual => (left <= right).into(),
            Self::Greater => (left > right).into(),
            Self::GreaterOrEqual => (left >= right).into(),
            Self::And => left & right,
            Self::Or => left | right,
            Self::ExclusiveOr => left ^ right,
        }))
    }

    fn on_addends(self, left: &Value, right: &Value) -> Result<Value, ArithmeticError> {
        let subtract = self == Self::Subtract;
        let plain = |value: &Value| {
            value
                .number()
                .filter(|_| !matches!(value, Value::Address(_)))
        };
        if let (Value::Address(place), Some(units)) = (left, plain(right)) {
            return Ok(Value::Address(place.plus(if subtract {
                units.wrapping_neg()
            } else {
                units
            })));
        }
        if let (Some(units), Value::Address(place), false) = (plain(left), right, subtract) {
            return Ok(Value::Address(place.plus(units)));
        }
        let sum = |value: &Value| {
            value
                .sum()
                .ok_or(ArithmeticError::Operand(value.description()))
        };
        let (mut total, other) = (sum(left)?, sum(right)?);
        total.constant = if subtract {
            total.constant.wrapping_sub(other.constant)
        } else {
            total.constant.wrapping_add(other.constant)
        };
        for mut term in other.terms {
            term.negative ^= subtract;
            let opposite = Term {
                negative: !term.negative,
                ..term
            };
            match total.terms.iter().position(|&other| other == opposite) {
                Some(at) => drop(total.terms.remove(at)),
                None => total.terms.push(term),
            }
        }
        if total.terms.len() > limits::TERMS {
            return Err(ArithmeticError::TooManyTerms);
        }
        Ok(Value::from_sum(total))
    }

    /// Compares values of which at least one is not a number.
    fn compare(self, left: &Value, right: &Value) -> Result<Value, ArithmeticError> {
        match (self, Self::Subtract.on_addends(left, right)) {
            (_, Ok(Value::Integer(difference))) => self.on_numbers(difference, 0),
            (Self::Equal | Self::NotEqual, _) => {
                Ok(((left == right) == (self == Self::Equal)).into())
            }
            // Against a number, an address counts as its offset.
            (_, Ok(difference)) if left.number().or(right.number()).is_some() => {
                self.on_numbers(difference.sum().map_or(0, |sum| sum.constant), 0)
            }
            (_, Ok(_)) => Err(ArithmeticError::Unordered),
            (_, error) => error,
        }
    }
}
