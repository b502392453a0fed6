//! The values of symbols, from pass to pass.

use std::collections::HashMap;

use crate::syntax::{Name, Span};
use crate::value::Value;

/// A global symbol, or one life of a local one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slot(pub usize);

impl From<Name> for Slot {
    fn from(name: Name) -> Self {
        Self(name.index())
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Entry {
    pub value: Option<Value>,
    /// It was written after an asterisk.
    pub starred: bool,
    /// The last pass that defined it.
    pub defined_in: u8,
    /// The last pass that used it before defining it.
    pub anticipated_in: u8,
    pub redefinable: bool,
    pub defined_at: Span,
}

/// Gives the same thing the same number in every pass, even if other lines expand differently.
#[derive(Debug, Default)]
pub(super) struct Recurring(HashMap<(usize, usize), Occurrences>);

#[derive(Debug, Default)]
struct Occurrences {
    numbers: Vec<usize>,
    seen: usize,
}

impl Recurring {
    /// The number of the next occurrence of `what` during the outermost statement `during`.
    pub fn next(&mut self, during: usize, what: usize, fresh: impl FnOnce() -> usize) -> usize {
        let occurrences = self.0.entry((during, what)).or_default();
        if occurrences.seen == occurrences.numbers.len() {
            occurrences.numbers.push(fresh());
        }
        occurrences.seen += 1;
        occurrences.numbers[occurrences.seen - 1]
    }

    pub fn rewind(&mut self) {
        self.0
            .values_mut()
            .for_each(|occurrences| occurrences.seen = 0);
    }
}

#[derive(Debug)]
pub(super) struct Symbols {
    /// The global symbols in the order of their names, and then the local ones.
    entries: Vec<Entry>,
    regions: Recurring,
    /// What SET had left at the end of the first pass.
    survivors: Vec<(Slot, Value)>,
    globals: usize,
}

impl Symbols {
    pub fn new(globals: usize) -> Self {
        Self {
            entries: vec![Entry::default(); globals],
            regions: Recurring::default(),
            survivors: Vec::new(),
            globals,
        }
    }

    /// Meta-Symbol makes two passes, and sources count them with SET. So each pass after the
    /// second starts as the second did, and differs only in knowing forward references better.
    pub fn start_pass(&mut self, pass: u8) {
        self.regions.rewind();
        if pass == 2 {
            let globals = self.entries[..self.globals].iter().enumerate();
            self.survivors = globals
                .filter(|(_, entry)| entry.redefinable)
                .filter_map(|(index, entry)| {
                    Some((Slot(index), entry.value.clone().filter(Value::is_known)?))
                })
                .collect();
        }
        for (slot, value) in &self.survivors {
            self.entries[slot.0].value = Some(value.clone());
        }
    }

    /// The first slot of a new life of a local region.
    pub fn enter_region(&mut self, during: usize, region: u32, size: u32) -> Slot {
        let entries = &mut self.entries;
        Slot(self.regions.next(during, region as usize, || {
            let first = entries.len();
            entries.resize(first + size as usize, Entry::default());
            first
        }))
    }

    pub fn is_local(&self, slot: Slot) -> bool {
        slot.0 >= self.globals
    }
}

impl std::ops::Index<Slot> for Symbols {
    type Output = Entry;

    fn index(&self, slot: Slot) -> &Entry {
        &self.entries[slot.0]
    }
}

impl std::ops::IndexMut<Slot> for Symbols {
    fn index_mut(&mut self, slot: Slot) -> &mut Entry {
        &mut self.entries[slot.0]
    }
}
