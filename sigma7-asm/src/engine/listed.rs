//! What the assembly tells the listing.

use sigma7_isa::{TimingTable, ebcdic};

use super::frame::FrameId;
use super::state::{Command, Engine};
use crate::listing::{self, Mark, Position, Summary};
use crate::module::{Base, Fixup, add_to_field};
use crate::syntax::{Directive, Statement};
use crate::value::Value;
use crate::{Diagnostics, Module, limits};

pub(super) fn decoded(codes: &[u8]) -> String {
    codes
        .iter()
        .map(|&code| ebcdic::decode(code).unwrap_or('?'))
        .collect()
}

impl<'t> Engine<'t> {
    fn position(&self) -> Position {
        let counter = self.sections.execution();
        let section = if self.sections.place(counter).absolute {
            0
        } else {
            counter.section + 1
        };
        Position {
            section,
            bytes: counter.bytes,
        }
    }

    pub(super) fn list_position(&mut self) {
        let position = self.position();
        if let Some(listing) = &mut self.listing {
            listing.position(position);
        }
    }

    /// Shows what a statement outside any procedure has worked out.
    pub(super) fn list_value(&mut self, value: &Value, frame: FrameId) {
        if frame == FrameId::SOURCE {
            self.display(value);
        }
    }

    fn display(&mut self, value: &Value) {
        if let Some(listing) = &mut self.listing
            && let Some(sum) = value.sum()
        {
            listing.value(sum.constant);
        }
    }

    /// Shows code as it would be if every section started at 0.
    pub(super) fn list_code(&mut self, bytes: &[u8], fixups: &[Fixup]) {
        if self.listing.is_none() {
            return;
        }
        let mut bytes = bytes.to_vec();
        for fixup in fixups {
            add_to_field(&mut bytes, fixup, fixup.sum.constant);
        }
        let mark = match fixups {
            [] => Mark::Absolute,
            [Fixup { end: 32, sum, .. }]
                if let [term] = sum.terms[..]
                    && !term.negative =>
            {
                match term.base {
                    Base::Section(section) if section == self.sections.execution().section => {
                        Mark::Here
                    }
                    Base::Section(section) => Mark::Section(section + 1),
                    Base::External(_) => Mark::External,
                }
            }
            _ => Mark::Fields,
        };
        let position = self.position();
        if let Some(listing) = &mut self.listing {
            listing.code(position, &bytes, mark);
        }
    }

    /// The directives that only concern the listing. Their errors do not depend on there being one.
    pub(super) fn control_listing(
        &mut self,
        directive: Directive,
        statement: &'t Statement,
        frame: FrameId,
    ) {
        match directive {
            Directive::Disp => {
                for (value, _) in self.flattened(&statement.arguments, frame) {
                    self.display(&value);
                }
            }
            Directive::Title => {
                let title = self.joined(&statement.arguments, frame);
                if let Some(listing) = &mut self.listing {
                    listing.title(decoded(&title));
                }
            }
            _ => {
                let argument = self
                    .number_argument(statement, frame)
                    .filter(|_| !statement.arguments.is_empty());
                if let Some(listing) = &mut self.listing {
                    listing.control(directive, argument);
                }
            }
        }
    }

    pub(super) fn rendered_listing(
        &mut self,
        module: &Module,
        diagnostics: &Diagnostics,
        times: Option<&TimingTable>,
    ) -> Option<String> {
        let mut listing = self.listing.take()?;
        for fault in self.text.faults.iter().take(limits::DIAGNOSTICS) {
            listing.flag_line(fault.span.line, fault.flag);
        }
        let names = &self.text.names;
        let symbols = names.all().filter_map(|name| {
            let entry = &self.symbols[name.into()];
            Some((name, (entry.value.as_ref()?, entry.defined_at.line)))
        });
        let procedures = names.all().filter(|name| {
            matches!(
                self.commands[name.index()],
                Some(Command::Procedure(_) | Command::Pattern(_))
            ) || self.functions[name.index()].is_some()
        });
        let summary = Summary {
            module,
            diagnostics,
            symbols: symbols.collect(),
            procedures: procedures.collect(),
            undefined: self
                .reports
                .undefined()
                .map(|name| names.spelling(name))
                .collect(),
        };
        Some(listing::render(&listing, &summary, times))
    }
}
