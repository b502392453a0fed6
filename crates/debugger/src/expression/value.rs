//! What an expression comes to in a scene.

use std::cmp::Ordering;

use sigma7_isa::{Address, Word};
use sigma7_lisp_image::heap::{Number, Pointer};

use super::tree::{Binary, Expression, Function, Unary, Value};
use crate::error::{Error, Result};
use crate::lisp::{Held, Home};
use crate::scene::Scene;
use crate::units::floating_text;

impl Value {
    /// A fixed-point number counts as its value, and any other object as its pointer.
    pub fn of_object(object: Pointer, scene: &Scene) -> Self {
        let word = match scene.lisp().and_then(|lisp| lisp.heap.number(object)) {
            Some(Number::Fixed(value)) => Word(value as u32),
            _ => Word(object.get()),
        };
        Self {
            word,
            object: Some(object),
        }
    }

    /// NIL is false, and LISP's zero is not.
    pub fn is_true(self) -> bool {
        self.object.map_or(self.word.0, Pointer::get) != 0
    }

    pub fn address(self) -> Result<Address> {
        match self.word.0 {
            ..=Address::MASK => Ok(self.word.address()),
            _ => Err(Error::impossible(format!(
                "X'{}' is not an address: the last is X'1FFFF'",
                self.word
            ))),
        }
    }

    pub fn pointer(self) -> Result<Pointer> {
        let pointer = self.object.or(Pointer::held_by(self.word));
        pointer.ok_or_else(|| {
            let word = self.word;
            Error::impossible(format!(
                "X'{word}' is not a pointer: those are below X'8000'"
            ))
        })
    }
}

/// What `set` can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// A register, or a word of core.
    Word(Address),
    Counter,
    Conditions,
    SenseSwitches,
}

impl Place {
    /// The names that the debugger knows. A `$` before one gets past a label of that name.
    pub const NAMES: [(&str, Self); 4] = [
        ("PC", Self::Counter),
        ("$", Self::Counter),
        ("CC", Self::Conditions),
        ("SENSE", Self::SenseSwitches),
    ];

    fn named(name: &str, scene: &Scene) -> Option<Self> {
        let bare = name.strip_prefix('$').filter(|bare| !bare.is_empty());
        let key = bare.unwrap_or(name);
        let number = key.strip_prefix('R').and_then(|digits| digits.parse().ok());
        let register = number.filter(|&number: &u8| number < 16);
        let register = register.or_else(|| (0..16).find(|&r| scene.role(r) == Some(key)));
        if let Some(register) = register {
            return Some(Self::Word(Address::new(register.into())));
        }
        let found = Self::NAMES.iter().find(|(known, _)| *known == key)?;
        scene.symbols.value(name).is_none().then_some(found.1)
    }

    pub fn read(self, scene: &Scene) -> u32 {
        match self {
            Self::Word(address) => scene.fetch(address).0,
            Self::Counter => scene.here().get(),
            Self::Conditions => scene.machine.psd().conditions.bits().into(),
            Self::SenseSwitches => scene.machine.sense_switches().into(),
        }
    }
}

/// Refuses an address beyond the end of core.
pub(crate) fn existing(address: Address, scene: &Scene) -> Result<Address> {
    let size = scene.machine.memory().len();
    if scene.machine.real_address(address).index() < size {
        return Ok(address);
    }
    let text = format!("there is no word at {address}: memory has {}K", size / 1024);
    Err(Error::Impossible(text))
}

impl Expression {
    /// The register or word that this names: `R1` and `*SUM` do, and `SUM` does not.
    pub fn place(&self, scene: &Scene) -> Result<Option<Place>> {
        Ok(match self {
            Self::Name(name) if home(name, scene).is_none() => Place::named(name, scene),
            // As in indirect addressing, only the last 17 bits count.
            Self::Unary(Unary::Fetch, inner) => {
                let address = inner.evaluate_address(scene)?.word.address();
                Some(Place::Word(existing(address, scene)?))
            }
            _ => None,
        })
    }

    /// The LISP variable that this names.
    pub fn variable(&self, scene: &Scene) -> Option<Home> {
        match self {
            Self::Name(name) => home(name, scene),
            _ => None,
        }
    }

    /// Where an address is wanted, a label comes before a variable.
    pub fn evaluate_address(&self, scene: &Scene) -> Result<Value> {
        self.as_address(&|name| scene.symbols.is_label(name))
            .evaluate(scene)
    }

    pub fn evaluate(&self, scene: &Scene) -> Result<Value> {
        if let Some((lisp, home)) = self
            .variable(scene)
            .and_then(|home| Some((scene.lisp()?, home)))
        {
            return Ok(match lisp.held_in(home) {
                Held::Object(object) => Value::of_object(object, scene),
                Held::Integer(value) => (value as u32).into(),
                Held::Float(word) => word.0.into(),
            });
        }
        if let Some(place) = self.place(scene)? {
            return Ok(place.read(scene).into());
        }
        match self {
            Self::Number(number) => Ok((*number).into()),
            Self::Name(name) => lookup(name, scene),
            Self::Label(name) => (scene.symbols.value(name).map(Value::from))
                .ok_or_else(|| Error::unknown("label", name, scene.symbols.names())),
            Self::Decimal(text) => Err(Error::Syntax(format!(
                "{text} is not a word, and can only be compared"
            ))),
            Self::Known(value) => Ok(*value),
            Self::Quoted(name) => Ok(Value::of_object(scene.require_lisp()?.object(name)?, scene)),
            Self::Unary(operator, inner) => {
                let value = inner.evaluate(scene)?;
                Ok(Value::from(match operator {
                    Unary::Fetch => scene.fetch(value.word.address()).0,
                    Unary::Negate => value.word.0.wrapping_neg(),
                    Unary::Complement => !value.word.0,
                    Unary::Not => (!value.is_true()).into(),
                }))
            }
            Self::Binary(operator, sides) => combine(*operator, sides, scene).map(Value::from),
            Self::Call(function, argument) => call(*function, argument, scene),
        }
    }
}

fn home(name: &str, scene: &Scene) -> Option<Home> {
    scene.lisp()?.home_of(name)
}

/// A name that is no bound variable and no register.
fn lookup(name: &str, scene: &Scene) -> Result<Value> {
    if name == "NIL" && scene.symbols.is_lisp() {
        return Ok(Value::of_object(Pointer::NIL, scene));
    }
    if scene.is_variable(name) {
        let label = scene
            .symbols
            .value(name)
            .map(|_| format!("; &{name} is the label"));
        return Err(Error::Impossible(format!(
            "{name} is not bound here{}",
            label.unwrap_or_default()
        )));
    }
    if let Some(value) = scene.symbols.value(name) {
        return Ok(value.into());
    }
    let starts_with_digit = name.starts_with(|first: char| first.is_ascii_digit());
    if starts_with_digit && u32::from_str_radix(name, 16).is_ok() {
        let text = format!("{name} is not a decimal number; did you mean X'{name}'?");
        return Err(Error::Syntax(text));
    }
    let kind = match scene.symbols.is_lisp() {
        true => "label or bound variable",
        false => "label",
    };
    let variables = scene.deck().variables.iter().map(String::as_str);
    Err(Error::unknown(
        kind,
        name,
        variables.chain(scene.symbols.names()),
    ))
}

/// In LISP, numbers are compared by their values, and what is no number equals no constant.
fn compare_numbers(
    operator: Binary,
    sides: [&Expression; 2],
    scene: &Scene,
) -> Result<Option<bool>> {
    use Ordering::{Equal, Greater, Less};
    let wanted: &[Option<Ordering>] = match operator {
        _ if !scene.symbols.is_lisp() => return Ok(None),
        Binary::Equal => &[Some(Equal)],
        Binary::Unequal => &[Some(Less), Some(Greater), None],
        Binary::Less => &[Some(Less)],
        Binary::AtMost => &[Some(Less), Some(Equal)],
        Binary::Greater => &[Some(Greater)],
        Binary::AtLeast => &[Some(Greater), Some(Equal)],
        _ => return Ok(None),
    };
    let ((left, one), (right, other)) = (quantity(sides[0], scene)?, quantity(sides[1], scene)?);
    let has_constant = sides
        .iter()
        .any(|side| matches!(side, Expression::Number(_) | Expression::Decimal(_)));
    let order = match one.zip(other) {
        Some((one, other)) if (left.is_nan() || right.is_nan()) && !has_constant => {
            let bits = |value: Value| value.object.map_or(value.word.0, Pointer::get);
            Some(bits(one).cmp(&bits(other)))
        }
        _ => left.partial_cmp(&right),
    };
    Ok(Some(wanted.contains(&order)))
}

/// What a side counts as, which is NaN for an object that is no number, and its value if it has one.
fn quantity(expression: &Expression, scene: &Scene) -> Result<(f64, Option<Value>)> {
    let value = match expression {
        Expression::Decimal(text) => return Ok((text.parse().unwrap_or(f64::NAN), None)),
        Expression::Unary(Unary::Negate, inner) if matches!(**inner, Expression::Decimal(_)) => {
            return Ok((-quantity(inner, scene)?.0, None));
        }
        other => other.evaluate(scene)?,
    };
    if value.object.is_none()
        && let Some((lisp, home)) = scene.lisp().zip(expression.variable(scene))
        && let Held::Float(word) = lisp.held_in(home)
    {
        return Ok((floating_text(word).parse().unwrap_or(f64::NAN), None));
    }
    let number = match scene
        .lisp()
        .zip(value.object)
        .map(|(lisp, object)| lisp.heap.number(object))
    {
        Some(Some(Number::Floating(word))) => floating_text(word).parse().unwrap_or(f64::NAN),
        Some(Some(Number::Logical(word))) => word.signed().into(),
        Some(None) => f64::NAN,
        Some(Some(Number::Fixed(_))) | None => value.word.signed().into(),
    };
    Ok((number, Some(value)))
}

fn combine(operator: Binary, [left, right]: &[Expression; 2], scene: &Scene) -> Result<u32> {
    if let Some(holds) = compare_numbers(operator, [left, right], scene)? {
        return Ok(holds.into());
    }
    let left = left.evaluate(scene)?;
    match operator {
        Binary::Either if left.is_true() => return Ok(1),
        Binary::Both if !left.is_true() => return Ok(0),
        _ => {}
    }
    let right = right.evaluate(scene)?;
    let (a, b) = (left.word.signed(), right.word.signed());
    Ok(match operator {
        Binary::Divide | Binary::Remainder if b == 0 => {
            return Err(Error::impossible("division by zero"));
        }
        Binary::Either | Binary::Both => right.is_true().into(),
        Binary::Or => a | b,
        Binary::Xor => a ^ b,
        Binary::And => a & b,
        Binary::Equal => (a == b).into(),
        Binary::Unequal => (a != b).into(),
        Binary::Less => (a < b).into(),
        Binary::AtMost => (a <= b).into(),
        Binary::Greater => (a > b).into(),
        Binary::AtLeast => (a >= b).into(),
        Binary::ShiftLeft => a.unbounded_shl(b as u32),
        Binary::ShiftRight => (a as u32).unbounded_shr(b as u32) as i32,
        Binary::Add => a.wrapping_add(b),
        Binary::Subtract => a.wrapping_sub(b),
        Binary::Multiply => a.wrapping_mul(b),
        Binary::Divide => a.wrapping_div(b),
        Binary::Remainder => a.wrapping_rem(b),
    } as u32)
}

fn call(function: Function, argument: &Expression, scene: &Scene) -> Result<Value> {
    let value = match function {
        Function::ByteAddress | Function::HalfwordAddress => argument.evaluate_address(scene)?,
        _ => argument.evaluate(scene)?,
    };
    let number = value.word.0;
    let part = |size: u32| {
        let per_word = 32 / size;
        let word = scene.fetch(existing(Address::new(number / per_word), scene)?);
        let first = number % per_word * size;
        Ok(word.bits(first, first + size - 1).into())
    };
    let object = |pointer| Ok(Value::of_object(pointer, scene));
    match function {
        Function::ByteAddress => Ok((number << 2).into()),
        Function::HalfwordAddress => Ok((number << 1).into()),
        Function::Byte => part(8),
        Function::Halfword => part(16),
        Function::Car => object(scene.require_lisp()?.heap.cell(value.pointer()?).head),
        Function::Cdr => object(scene.require_lisp()?.heap.cell(value.pointer()?).tail),
        Function::Cell => Ok(scene
            .require_lisp()?
            .heap
            .address(value.pointer()?)
            .get()
            .into()),
        Function::Value => scene.require_lisp().and(value.pointer()).and_then(object),
    }
}
