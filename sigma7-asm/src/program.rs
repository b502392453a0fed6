//! A linked program: words at their final addresses.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use sigma7_isa::{Address, Word};

use crate::Resolution;

/// Consecutive words of a program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Segment {
    /// Where the first word goes.
    pub origin: Address,
    /// The contents. Bytes that the source skips within a word are zero.
    pub words: Vec<Word>,
}

/// The final value of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Symbol {
    /// What `DATA symbol` would give.
    pub value: i64,
    /// The unit of `value` if the symbol is an address; `None` for a plain number.
    pub resolution: Option<Resolution>,
}

impl Symbol {
    /// The word that the symbol points into, unless it is a plain number.
    pub fn address(self) -> Option<Address> {
        let bytes = self.value << self.resolution?.shift();
        Some(Address::new((bytes >> 2) as u32))
    }
}

/// A line of a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceLine<'a> {
    /// The name of the source.
    pub file: &'a str,
    /// Counted from 1.
    pub line: u32,
}

/// The words that one source line made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct LineWords {
    pub first: u32,
    pub count: u32,
    pub file: u32,
    pub line: u32,
}

/// What the linker makes of one or more modules.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Program {
    /// In order of address. Space that is only reserved lies between them.
    pub segments: Vec<Segment>,
    /// The address on an END line.
    pub entry: Option<Address>,
    /// The names exported by DEF and DSECT.
    pub defs: BTreeMap<String, Symbol>,
    /// Every address or integer with a name that is not local. Where modules disagree about a
    /// name, a DEF wins, and then the first module.
    pub symbols: BTreeMap<String, Symbol>,
    pub(crate) end: u32,
    pub(crate) files: Vec<String>,
    /// In order of address.
    pub(crate) lines: Vec<LineWords>,
}

impl Program {
    /// Every word with its address, in order.
    pub fn words(&self) -> impl Iterator<Item = (Address, Word)> + '_ {
        self.segments.iter().flat_map(|segment| {
            (segment.origin.get()..)
                .map(Address::new)
                .zip(segment.words.iter().copied())
        })
    }

    /// The number of the first word above the program and the space that it reserves.
    pub fn end(&self) -> u32 {
        self.end
    }

    /// The line that made the word at `address`. For a word from a procedure it is the line of
    /// the outermost call.
    pub fn line_at(&self, address: Address) -> Option<SourceLine<'_>> {
        let after = self
            .lines
            .partition_point(|entry| entry.first <= address.get());
        let entry = self.lines[..after].last()?;
        (address.get() - entry.first < entry.count).then(|| self.source_line(entry))
    }

    /// Each line that made words, with the address of the first, in order of address.
    pub fn lines(&self) -> impl Iterator<Item = (Address, SourceLine<'_>)> {
        self.lines
            .iter()
            .map(|entry| (Address::new(entry.first), self.source_line(entry)))
    }

    /// The same words and DEFs, without the other symbols and the line map.
    #[must_use]
    pub fn stripped(self) -> Self {
        Self {
            symbols: BTreeMap::new(),
            files: Vec::new(),
            lines: Vec::new(),
            ..self
        }
    }

    fn source_line(&self, entry: &LineWords) -> SourceLine<'_> {
        let file = self
            .files
            .get(entry.file as usize)
            .map_or("", String::as_str);
        SourceLine {
            file,
            line: entry.line,
        }
    }
}
