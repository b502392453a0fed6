//! Variables: what they hold, and where.

use sigma7_isa::{Address, Word};
use sigma7_lisp_image::heap::Pointer;

use super::view::{Lisp, Rules};
use crate::units::floating_text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Held {
    Object(Pointer),
    Integer(i32),
    Float(Word),
}

impl Held {
    /// A compiled frame may keep a number in place of a pointer, as `widenumbers.s` describes.
    fn in_slot(word: Word) -> Self {
        match (Pointer::held_by(word), word.0) {
            (Some(object), _) => Self::Object(object),
            (_, bits @ 0xC000_0000..0xD000_0000) => Self::Float(Word(bits - 0x8800_0000)),
            (_, bits @ 0xF000_0001..) => Self::Float(Word(0xB800_0000_u32.wrapping_sub(bits))),
            (_, bits) => Self::Integer(bits.wrapping_sub(0xE000_0000) as i32),
        }
    }
}

/// Where a variable's value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    /// In the tail of this pair, on the a-list.
    Binding(Pointer),
    /// In the head of this cell, which is the atom's APVAL.
    Global(Pointer),
    /// In a register or a word of a compiled function's frame.
    Slot(Address),
    /// It is this function, which `defun` has made in the dialect `mccarthy`.
    Defined(Pointer),
}

impl Lisp<'_> {
    /// What EVAL would make of the atom of this name.
    pub fn value_of(&self, name: &str) -> Option<Pointer> {
        match self.held_in(self.home_of(name)?) {
            Held::Object(object) => Some(object),
            Held::Integer(value) => self.object(&value.to_string()).ok(),
            Held::Float(_) => None,
        }
    }

    pub(crate) fn home_of(&self, name: &str) -> Option<Home> {
        let atom = self.heap.find(name)?;
        let global = || {
            self.heap
                .property(atom, self.image.apval)
                .filter(|&it| self.is_pair(it))
        };
        let global = || global().map(Home::Global);
        let bound = || {
            self.slot_of(atom)
                .or_else(|| self.pair_of(atom).map(Home::Binding))
        };
        match self.rules() {
            Rules::Report => global().or_else(bound),
            Rules::Eval => bound().or_else(global),
            Rules::McCarthy => bound().or_else(|| self.defun(atom).map(Home::Defined)),
        }
    }

    pub(crate) fn held_in(&self, home: Home) -> Held {
        Held::Object(match home {
            Home::Binding(pair) => self.heap.cell(pair).tail,
            Home::Global(list) => self.heap.cell(list).head,
            Home::Defined(function) => function,
            Home::Slot(address) => return Held::in_slot(self.machine.peek(address)),
        })
    }

    pub(crate) fn show_held(&self, home: Home) -> String {
        match self.held_in(home) {
            Held::Object(object) => self.show_briefly(object),
            Held::Integer(value) => value.to_string(),
            Held::Float(word) => floating_text(word),
        }
    }

    pub(crate) fn pair_of(&self, atom: Pointer) -> Option<Pointer> {
        let find = |list, atom| {
            self.heap
                .elements(list)
                .find(|&it| self.heap.cell(it).head == atom)
        };
        find(self.alist(), atom).or_else(|| {
            find(
                self.heap.cell(find(self.alist(), self.dynamic()?)?).tail,
                atom,
            )
        })
    }

    /// In `eval`, the variables of DEFVAR are bound in a list of their own, under this atom.
    pub(super) fn dynamic(&self) -> Option<Pointer> {
        let variable = self
            .image
            .own_symbol("Q:DYNAMIC")
            .filter(|_| self.rules() == Rules::Eval)?;
        Pointer::held_by(self.machine.peek(Address::new(variable)))
    }

    /// The arguments of a compiled function. Only its EXPR has their names. Those after a marker
    /// such as &OPTIONAL have no place that holds for every call.
    pub(crate) fn compiled_arguments(
        &self,
        name: Pointer,
        place: Option<u32>,
    ) -> Vec<(Pointer, Home)> {
        let variables = self.lambda_of(name).map(|it| self.parameters(it));
        let home = |(variable, slot): (Pointer, Address)| {
            // One that is on the a-list has its pair in the slot.
            let pair = Pointer::held_by(self.machine.peek(slot)).filter(|&pair| {
                self.heap.cell(pair).head == variable
                    && (self.heap.elements(self.alist()).any(|it| it == pair)
                        || self.makes_pair(name, variable))
            });
            (variable, pair.map_or(Home::Slot(slot), Home::Binding))
        };
        variables
            .into_iter()
            .flatten()
            .take_while(|&it| !(self.is_modern() && self.show(it).starts_with('&')))
            .zip(self.slots(place))
            .map(home)
            .collect()
    }

    /// The compiled function whose variables are in sight, and the place of its frame.
    pub(crate) fn compiled_scope(&self) -> Option<(Pointer, Option<u32>)> {
        match (self.scope, self.frameless()) {
            (Some(scope), _) => scope.compiled,
            (None, Some(function)) => Some((function.name, None)),
            (None, None) if self.heap.variable("LOADED") == 0 => None,
            (None, None) => {
                let (place, name) = self.named_returns().next()?;
                self.code_of(name).map(|_| (name, Some(place)))
            }
        }
    }

    fn slot_of(&self, atom: Pointer) -> Option<Home> {
        let (name, place) = self.compiled_scope()?;
        let mut arguments = self.compiled_arguments(name, place).into_iter();
        arguments
            .find(|&(variable, _)| variable == atom)
            .map(|(_, home)| home)
    }

    /// A call, in words.
    pub(super) fn call_with(&self, name: &str, arguments: &[(Pointer, Home)]) -> String {
        let shown =
            |&(variable, home)| format!("{} = {}", self.show(variable), self.show_held(home));
        match arguments.iter().map(shown).collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => name.to_owned(),
            some => format!("{name} with {some}"),
        }
    }

    pub(super) fn compiled_call(&self, name: Pointer, place: Option<u32>) -> String {
        let (arguments, title) = (self.compiled_arguments(name, place), self.show(name));
        if !arguments.is_empty() {
            return format!("{}, compiled", self.call_with(&title, &arguments));
        }
        let count = self
            .linkage(name, self.image.subr)
            .map_or(0, |word| word.bits(1, 7));
        let slots = self.slots(place).take(count as usize);
        let values: Vec<_> = slots.map(|slot| self.show_held(Home::Slot(slot))).collect();
        format!("{title}[{}], compiled", values.join("; "))
    }
}
