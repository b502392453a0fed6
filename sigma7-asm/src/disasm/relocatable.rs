//! A source for a relocatable module, in which every address is a symbol again.
//!
//! Where the module has no name for them, section 1 is `@1` and its word X'2F' is `@1:2F`.

use std::collections::{BTreeMap, BTreeSet};

use sigma7_isa::{Instruction, OperandClass, Word};

use super::piece::{Piece, pieces};
use super::sheet::{Sheet, is_symbol};
use super::word::{self, Statement, number};
use crate::module::{Base, Definition, Fixup, SectionKind, Sum, Term};
use crate::{Module, Resolution};

/// A section, and a word of it.
type Spot = (u32, u32);

/// A source that assembles to the same module.
pub fn module(module: &Module) -> String {
    let mut contents: Vec<Vec<Piece>> = module.sections.iter().map(|_| Vec::new()).collect();
    for load in &module.loads {
        contents[load.section as usize].extend(pieces(load));
    }
    // Every statement is made before any is written, so that all the labels are known.
    let mut names = Names::new(module);
    let statements: Vec<Vec<Statement>> = (contents.iter())
        .map(|pieces| pieces.iter().map(|piece| names.statement(piece)).collect())
        .collect();
    let start = module.start.as_ref().map(|start| names.definition(start));
    let mut equated = Vec::new();
    for (name, definition) in &module.defs {
        let value = names.definition(definition);
        equated.extend((value != *name).then_some((name, value)));
    }

    let mut writer = Writer {
        sheet: Sheet::new(),
        unplaced: names.labels.clone(),
    };
    for (name, _) in &module.defs {
        writer.sheet.directive("", "DEF", name);
    }
    for external in &module.externals {
        let directive = if external.optional { "SREF" } else { "REF" };
        writer.sheet.directive("", directive, &external.name);
    }
    for ((index, pieces), statements) in (0..).zip(&contents).zip(&statements) {
        let section = &module.sections[index as usize];
        if section.size > 0
            || !pieces.is_empty()
            || names.used.contains(&index)
            || matches!(section.kind, SectionKind::Dummy(_))
        {
            writer.section(&names, index, pieces.iter().zip(statements));
        }
    }
    for (&(section, word), label) in &writer.unplaced {
        writer.sheet.directive(
            label,
            "EQU",
            offset_from(names.section(section), word.into()),
        );
    }
    for (name, value) in equated {
        writer.sheet.directive(name, "EQU", value);
    }
    writer.sheet.end(start.unwrap_or_default())
}

struct Writer {
    sheet: Sheet,
    unplaced: BTreeMap<Spot, String>,
}

impl Writer {
    fn section<'a>(
        &mut self,
        names: &Names,
        index: u32,
        code: impl Iterator<Item = (&'a Piece, &'a Statement)>,
    ) {
        let (section, name) = (&names.module.sections[index as usize], names.section(index));
        let protection = section.protection.to_string();
        match section.kind {
            SectionKind::Absolute => self.sheet.directive(&name, "ASECT", ""),
            SectionKind::Control => self.sheet.directive(&name, "CSECT", protection),
            SectionKind::Page => self.sheet.directive(&name, "PSECT", protection),
            SectionKind::Dummy(_) => self.sheet.directive(&name, "DSECT", protection),
        }
        let mut at = 0;
        for (piece, statement) in code {
            if piece.offset < at || piece.offset > at && section.kind == SectionKind::Absolute {
                at = piece.offset / 4 * 4;
                self.sheet
                    .directive("", "ORG", offset_from(name.clone(), (at / 4).into()));
            }
            self.reserve(index, at, piece.offset);
            let label = self.label(index, piece.offset);
            self.sheet
                .code(&label, statement, piece.offset, &piece.bytes);
            at = piece.offset + piece.bytes.len() as u32;
        }
        self.reserve(index, at, section.size);
    }

    /// Skips from byte `at` to byte `end`, with a line for each label on the way.
    fn reserve(&mut self, section: u32, mut at: u32, end: u32) {
        while at < end {
            let label = self.label(section, at);
            let next_label = self
                .unplaced
                .range((section, at / 4 + 1)..(section + 1, 0))
                .next();
            let next = next_label.map_or(end, |(&(_, word), _)| end.min(word * 4));
            match next - at {
                bytes if bytes % 4 == 0 => {
                    self.sheet.directive(&label, "RES", (bytes / 4).to_string())
                }
                bytes => self.sheet.directive(&label, "RES,1", bytes.to_string()),
            }
            at = next;
        }
    }

    fn label(&mut self, section: u32, byte: u32) -> String {
        let label = byte
            .is_multiple_of(4)
            .then(|| self.unplaced.remove(&(section, byte / 4)));
        label.flatten().unwrap_or_default()
    }
}

/// Turns sums into expressions, making labels as it needs them.
struct Names<'a> {
    module: &'a Module,
    labels: BTreeMap<Spot, String>,
    used: BTreeSet<u32>,
}

impl<'a> Names<'a> {
    fn new(module: &'a Module) -> Self {
        let mut names = Self {
            module,
            labels: BTreeMap::new(),
            used: BTreeSet::new(),
        };
        // A local name may have had several values, or that of a REF; only the first counts.
        let mut seen: BTreeSet<&str> = module.refs().collect();
        for (name, definition) in module.defs.iter().chain(&module.symbols) {
            if seen.insert(name)
                && is_symbol(name)
                && let &Definition::Address {
                    base: Base::Section(section),
                    bytes,
                    resolution: Resolution::Word,
                } = definition
                && let Some(spot) = names.spot(section, bytes).filter(|_| bytes % 4 == 0)
                && *name != names.section(section)
            {
                names.used.insert(section);
                names.labels.entry(spot).or_insert_with(|| name.clone());
            }
        }
        names
    }

    fn section(&self, index: u32) -> String {
        match &self.module.sections[index as usize].kind {
            SectionKind::Dummy(name) => name.clone(),
            _ => format!("@{index}"),
        }
    }

    fn spot(&self, section: u32, byte: i64) -> Option<Spot> {
        let size = self.module.sections[section as usize].size;
        u32::try_from(byte)
            .ok()
            .filter(|&byte| byte <= size)
            .map(|byte| (section, byte / 4))
    }

    fn statement(&mut self, piece: &Piece) -> Statement {
        let aligned = piece.bytes[..]
            .try_into()
            .ok()
            .filter(|_| piece.offset.is_multiple_of(4));
        let single = match (aligned.map(Word::from_bytes), &piece.fields[..]) {
            (Some(word), []) => Some(word::statement(word)),
            (Some(word), [field]) if field.end == 32 => self.relocated_word(word, piece, field),
            _ => None,
        };
        single.unwrap_or_else(|| self.generated(piece))
    }

    /// An instruction or DATA, if its last field can hold the whole value.
    fn relocated_word(&mut self, word: Word, piece: &Piece, field: &Fixup) -> Option<Statement> {
        let value = piece.value(field);
        let fits = |width: u32| {
            let is_clear = || piece.number(32 - field.width, width - field.width) == 0;
            field.width == width
                || (16..width).contains(&field.width) && value.constant >= 0 && is_clear()
        };
        let is_in = |resolution| value.terms.iter().all(|term| term.resolution == resolution);
        let instruction = Instruction(word);
        let is_operand = match instruction.opcode().map(|opcode| opcode.class()) {
            None => return fits(32).then(|| Statement::new("DATA", self.sum(&value))),
            Some(OperandClass::Immediate) => fits(20),
            Some(OperandClass::ByteString) => fits(20) && is_in(Resolution::Byte),
            Some(_) => field.width == 17 && is_in(Resolution::Word),
        };
        word::decode(instruction, Some(is_operand.then(|| self.sum(&value))?))
    }

    fn generated(&mut self, piece: &Piece) -> Statement {
        let (mut widths, mut values) = (Vec::new(), Vec::new());
        let mut at = 0;
        for field in piece.fields.iter().map(Some).chain([None]) {
            let start = field.map_or(piece.bits(), |field| field.end - field.width);
            while at < start {
                let width = (start - at).min(32);
                at += width;
                widths.push(width.to_string());
                values.push(number(piece.number(at, width)));
            }
            if let Some(field) = field {
                at = field.end;
                widths.push(field.width.to_string());
                values.push(self.sum(&piece.value(field)));
            }
        }
        match &values[..] {
            [value] if piece.bytes.len() == 4 => Statement::new("DATA", value),
            [value] => Statement::new(format!("DATA,{}", piece.bytes.len()), value),
            _ => Statement::new(format!("GEN,{}", widths.join(",")), values.join(",")),
        }
    }

    fn definition(&mut self, definition: &Definition) -> String {
        match *definition {
            Definition::Number(ref sum) => self.sum(sum),
            Definition::Address {
                base,
                bytes,
                resolution,
            } => self.sum(&Sum {
                constant: bytes >> resolution.shift(),
                terms: vec![Term {
                    base,
                    resolution,
                    negative: false,
                }],
            }),
        }
    }

    fn sum(&mut self, sum: &Sum) -> String {
        let mut constant = sum.constant;
        let mut text = String::new();
        for term in &sum.terms {
            let name = match term.base {
                Base::External(index) => self.module.externals[index as usize].name.clone(),
                Base::Section(section) => {
                    self.used.insert(section);
                    let shift = term.resolution.shift();
                    let spot = self.spot(section, constant.saturating_mul(1 << shift));
                    match spot.filter(|_| sum.terms.len() == 1 && !term.negative) {
                        Some(spot @ (_, word)) => {
                            constant -= (i64::from(word) * 4) >> shift;
                            self.label(spot)
                        }
                        None => self.section(section),
                    }
                }
            };
            text += match (term.negative, text.is_empty()) {
                (true, _) => "-",
                (false, false) => "+",
                (false, true) => "",
            };
            text += &match term.resolution {
                Resolution::Byte => format!("BA({name})"),
                Resolution::Halfword => format!("HA({name})"),
                Resolution::Word => name,
                Resolution::Doubleword => format!("DA({name})"),
            };
        }
        if text.is_empty() {
            number(constant)
        } else {
            offset_from(text, constant)
        }
    }

    fn label(&mut self, spot @ (section, word): Spot) -> String {
        if word == 0 && !self.labels.contains_key(&spot) {
            return self.section(section);
        }
        self.labels
            .entry(spot)
            .or_insert_with(|| format!("@{section}:{word:X}"))
            .clone()
    }
}

fn offset_from(name: String, offset: i64) -> String {
    match offset {
        0 => name,
        ..0 => name + &number(offset),
        _ => format!("{name}+{}", number(offset)),
    }
}
