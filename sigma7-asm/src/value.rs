//! What an expression evaluates to.

use std::sync::Arc;

use crate::module::{Base, Resolution, Sum, Term};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    /// An empty entry or a missing element. It counts as 0.
    #[default]
    Blank,
    /// Not known in this pass, or spoilt by an error that has been reported. It spreads.
    Unknown,
    /// What S:UFV makes of a symbol with no value yet. It counts as 0.
    Forward,
    Integer(i64),
    /// EBCDIC.
    Text(Arc<[u8]>),
    /// Packed digits and a sign.
    Decimal(Arc<[u8]>),
    Fixed(i32),
    ShortFloat(u32),
    LongFloat(u64),
    Address(Place),
    /// Anything else that the linker has to finish.
    Sum(Arc<Sum>),
    List(Arc<List>),
}

/// An address: so many bytes past a base, counted in some unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub base: Base,
    /// The base is an ASECT, and so is known to be zero.
    pub absolute: bool,
    pub bytes: i64,
    pub resolution: Resolution,
}

impl Place {
    /// The distance from the base, in the address's own unit.
    pub fn offset(self) -> i64 {
        self.bytes >> self.resolution.shift()
    }

    pub fn plus(self, units: i64) -> Self {
        let bytes = self.offset().wrapping_add(units) << self.resolution.shift();
        Self { bytes, ..self }
    }
}

/// A member of a list.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Element {
    pub value: Value,
    /// It was written after an asterisk.
    pub starred: bool,
}

impl From<Value> for Element {
    fn from(value: Value) -> Self {
        Self {
            value,
            starred: false,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct List {
    elements: Vec<Element>,
    /// Elements at every level.
    size: usize,
    /// No path through the sublists is longer.
    depth: usize,
}

impl List {
    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    fn put(&mut self, index: usize, change: impl FnOnce(&mut Element)) {
        if index >= self.elements.len() {
            self.size += index + 1 - self.elements.len();
            self.elements.resize(index + 1, Element::default());
        }
        let element = &mut self.elements[index];
        self.size -= element.value.size();
        change(element);
        self.size += element.value.size();
        self.depth = self.depth.max(element.value.depth() + 1);
    }
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Integer(number)
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Integer(truth.into())
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Integer(count as i64)
    }
}

impl Value {
    pub fn list(elements: Vec<Element>) -> Self {
        let values = || elements.iter().map(|element| &element.value);
        let size = elements.len() + values().map(Self::size).sum::<usize>();
        let depth = 1 + values().map(Self::depth).max().unwrap_or(0);
        Self::List(Arc::new(List {
            elements,
            size,
            depth,
        }))
    }

    /// The elements within, at every level.
    pub fn size(&self) -> usize {
        match self {
            Self::List(list) => list.size,
            _ => 0,
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::List(list) => list.depth,
            _ => 0,
        }
    }

    /// What NUM gives.
    pub fn count(&self) -> usize {
        match self {
            Self::Blank => 0,
            Self::List(list) => list.elements.len(),
            _ => 1,
        }
    }

    /// Replaces the element that `path` leads to, counting from 0 and making lists on the way.
    pub fn set_element(&mut self, path: &[usize], new: Element) {
        let Some((&index, rest)) = path.split_first() else {
            *self = new.value;
            return;
        };
        match std::mem::take(self) {
            list @ Self::List(_) => *self = list,
            Self::Blank => *self = Self::list(Vec::new()),
            scalar => *self = Self::list(vec![scalar.into()]),
        }
        if let Self::List(list) = self {
            Arc::make_mut(list).put(index, |element| match rest {
                [] => *element = new,
                _ => element.value.set_element(rest, new),
            });
        }
    }

    /// Calls `visit` on each value that is not a list, in order.
    pub fn for_each_leaf(&self, visit: &mut impl FnMut(&Self)) {
        match self {
            Self::List(list) => {
                for element in &list.elements {
                    element.value.for_each_leaf(visit);
                }
            }
            leaf => visit(leaf),
        }
    }

    pub fn is_known(&self) -> bool {
        let mut known = true;
        self.for_each_leaf(&mut |leaf| known &= *leaf != Self::Unknown);
        known
    }

    /// The only element of a list of one, which serves wherever a single value does.
    pub fn unwrapped(self) -> Self {
        match &self {
            Self::List(list) if list.elements.len() == 1 => {
                list.elements[0].value.clone().unwrapped()
            }
            _ => self,
        }
    }

    /// The value as a plain number, if it can be taken for one.
    pub fn number(&self) -> Option<i64> {
        match self {
            Self::Blank | Self::Forward => Some(0),
            Self::Integer(number) => Some(*number),
            Self::Text(bytes) | Self::Decimal(bytes) if bytes.len() <= 8 => Some(
                bytes
                    .iter()
                    .fold(0, |number, &byte| number << 8 | i64::from(byte)),
            ),
            Self::Fixed(number) => Some((*number).into()),
            Self::ShortFloat(bits) => Some((*bits as i32).into()),
            Self::LongFloat(bits) => Some(*bits as i64),
            Self::Address(place) if place.absolute => Some(place.offset()),
            _ => None,
        }
    }

    /// The value as a number and the terms that the linker adds to it.
    pub fn sum(&self) -> Option<Sum> {
        match self {
            Self::Address(place) if !place.absolute => Some(Sum {
                constant: place.offset(),
                terms: vec![Term {
                    base: place.base,
                    resolution: place.resolution,
                    negative: false,
                }],
            }),
            Self::Sum(sum) => Some(Sum::clone(sum)),
            _ => self.number().map(|constant| Sum {
                constant,
                terms: Vec::new(),
            }),
        }
    }

    pub fn from_sum(sum: Sum) -> Self {
        match sum.terms[..] {
            [] => Self::Integer(sum.constant),
            [
                Term {
                    base,
                    resolution,
                    negative: false,
                },
            ] => {
                let bytes = sum.constant << resolution.shift();
                Self::Address(Place {
                    base,
                    absolute: false,
                    bytes,
                    resolution,
                })
            }
            _ => Self::Sum(Arc::new(sum)),
        }
    }

    /// BA, HA, WA or DA.
    pub fn in_resolution(self, resolution: Resolution) -> Self {
        match self {
            Self::Address(place) if place.resolution == resolution => self,
            Self::Address(place) => Self::Address(
                Place {
                    resolution,
                    ..place
                }
                .plus(0),
            ),
            Self::Sum(sum) => {
                let old = sum.terms[0].resolution;
                if sum.terms.iter().any(|term| term.resolution != old) {
                    return Self::Sum(sum);
                }
                // A difference of addresses is a count, not an address.
                let weight = |term: &Term| if term.negative { -1 } else { 1 };
                if sum.terms.iter().map(weight).sum::<i32>() == 0 {
                    return Self::Sum(sum);
                }
                Self::from_sum(Sum {
                    constant: sum.constant << old.shift() >> resolution.shift(),
                    terms: sum
                        .terms
                        .iter()
                        .map(|&term| Term { resolution, ..term })
                        .collect(),
                })
            }
            other => other,
        }
    }

    /// What messages call this kind of value.
    pub fn description(&self) -> &'static str {
        match self {
            Self::Blank => "an empty entry",
            Self::Unknown | Self::Forward => "a forward reference",
            Self::Integer(_) => "an integer",
            Self::Text(text) if text.len() > 8 => "a string of more than 8 characters",
            Self::Text(_) => "a string",
            Self::Decimal(_) => "a decimal constant",
            Self::Fixed(_) => "a fixed-point constant",
            Self::ShortFloat(_) | Self::LongFloat(_) => "a floating-point constant",
            Self::Address(Place {
                base: Base::External(_),
                ..
            }) => "an external symbol",
            Self::Address(Place { absolute: true, .. }) => "an absolute address",
            Self::Address(_) => "a relocatable address",
            Self::Sum(_) => "a sum of addresses",
            Self::List(_) => "a list",
        }
    }
}
