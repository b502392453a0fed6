//! Names for addresses, and addresses for names.

use std::collections::BTreeMap;
use std::sync::Arc;

use sigma7_asm::{Program, SourceLine};
use sigma7_isa::Address;

use crate::history::Loaded;
use crate::lisp::Image;

/// How far beyond a label an address is still named after it.
const REACH: u32 = 255;

/// The labels and the line map of a program.
#[derive(Debug)]
pub(crate) struct Symbols {
    program: Arc<Program>,
    labels: BTreeMap<Address, String>,
    pub lisp: Option<Arc<Image>>,
}

impl Symbols {
    /// LISP runs stripped, so its symbols come from a snapshot's image, or else the built-in
    /// one, provided that it has the same words.
    pub fn for_loaded(loaded: &Loaded, restored: Option<&Arc<Image>>) -> Self {
        let is_same =
            |image: &&Arc<Image>| image.edition.program.segments == loaded.program.segments;
        let image = (loaded.is_lisp).then(|| restored.unwrap_or_else(|| Image::built_in()));
        match image.filter(is_same) {
            Some(image) => Self::of_lisp(image.clone()),
            None => Self::of(loaded.program.clone()),
        }
    }

    fn of_lisp(image: Arc<Image>) -> Self {
        let mut symbols = Self::of(image.edition.program.clone());
        symbols.lisp = Some(image);
        // These tables are placed by EQU, so their names are not addresses to the assembler.
        for table in ["EVALS", "CALLS"] {
            let label = symbols.value(table).map(|at| (at.into(), table.to_owned()));
            symbols.labels.extend(label);
        }
        symbols
    }

    fn of(program: Arc<Program>) -> Self {
        let mut labels = BTreeMap::new();
        // Of two names for a word, one such as Q:CAR or M:LO yields to a plain one.
        let mut names: Vec<_> = program.symbols.iter().chain(&program.defs).collect();
        names.sort_by_key(|(name, _)| name.contains(':'));
        for (name, symbol) in names {
            if let Some(address) = symbol.address().filter(|address| !address.is_register()) {
                labels.entry(address).or_insert_with(|| name.clone());
            }
        }
        Self {
            program,
            labels,
            lisp: None,
        }
    }

    pub fn is_lisp(&self) -> bool {
        self.lisp.is_some()
    }

    /// The value of a symbol, whose name is in upper case.
    pub fn value(&self, name: &str) -> Option<u32> {
        let symbol = (self.program.symbols.get(name)).or_else(|| self.program.defs.get(name));
        symbol.map(|symbol| symbol.value as u32)
    }

    /// Whether a name is that of an address, rather than of a number.
    pub fn is_label(&self, name: &str) -> bool {
        let symbol = (self.program.symbols.get(name)).or_else(|| self.program.defs.get(name));
        symbol.is_some_and(|symbol| symbol.address().is_some())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let names = self.program.symbols.keys().chain(self.program.defs.keys());
        names.map(String::as_str)
    }

    pub fn label(&self, address: Address) -> Option<&str> {
        self.labels.get(&address).map(String::as_str)
    }

    /// The nearest label at or before an address of the program, and the distance from it.
    pub fn nearest(&self, address: Address) -> Option<(&str, u32)> {
        let (at, label) = self.labels.range(..=address).next_back()?;
        let offset = address.get() - at.get();
        let is_inside = offset <= REACH && address.get() < self.program.end();
        (offset == 0 || is_inside).then_some((label, offset))
    }

    pub fn line(&self, address: Address) -> Option<SourceLine<'_>> {
        self.program.line_at(address)
    }

    /// The source files that made words.
    pub fn files(&self) -> Vec<&str> {
        let mut files: Vec<_> = self.program.lines().map(|(_, line)| line.file).collect();
        files.sort_unstable();
        files.dedup();
        files
    }

    /// The first word made by this line of a file, or by the next that makes any.
    pub fn address_of_line(&self, file: &str, line: u32) -> Option<Address> {
        let lines = self.program.lines();
        let later = lines.filter(|(_, source)| source.file == file && source.line >= line);
        let first = later.min_by_key(|&(address, source)| (source.line, address));
        first.map(|(address, _)| address)
    }
}
