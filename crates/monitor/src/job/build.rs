//! Making programs in a job: the assemblers' cards and LOAD.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use sigma7_asm::{LinkOptions, Module, Options, Program, Source, assemble, link};
use sigma7_isa::Address;

use super::limits::Paper;
use super::statement::Statement;
use crate::devices::printer::PageFormat;
use crate::fault::Abort;
use crate::step::dcb::Target;
use crate::{Batch, Card, Event, Host, Line, Message, PROGRAM_ORIGIN, Stream, text};

pub(super) const DEFAULT_STACK_WORDS: u32 = 512;
const MOST_STACK_WORDS: u32 = 0x7FFF;
const GO_FILE: &str = "GO";

/// How the monitor links a program.
pub fn link_options() -> LinkOptions {
    LinkOptions {
        origin: PROGRAM_ORIGIN,
        standard_dcbs: true,
        ..LinkOptions::default()
    }
}

/// An assembled module, in the GO file or another.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Object {
    file: String,
    module: Arc<Module>,
    severity: u8,
    has_errors: bool,
}

/// A program that LOAD has made.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct LoadModule {
    pub name: Option<String>,
    pub program: Arc<Program>,
    pub stack_words: u32,
}

impl Batch {
    pub(super) fn assemble(&mut self, card: &Statement, host: &mut dyn Host) -> Result<(), Abort> {
        let items = card.items()?;
        let (mut listing, mut several, mut files) = (items.is_empty(), false, Vec::new());
        for (index, item) in items.iter().enumerate() {
            match item.key.as_str() {
                "LO" | "LS" | "CN" => listing = true,
                "BA" => several = true,
                "GO" => files.push(self.object_file("M:GO")),
                "BO" => files.push(self.object_file("M:BO")),
                "SI" | "LU" | "DC" | "SD" | "NS" | "ND" | "SU" | "AC" => {}
                // The account of AC(account) reads as an option of its own.
                _ if index > 0 && items[index - 1].key == "AC" => {}
                key @ ("CI" | "CO" | "SO") => {
                    return Err(card.refuse(format!("the option {key} is not served")));
                }
                _ => return Err(card.unknown_option(item)),
            }
        }
        if files.is_empty() {
            files.push(GO_FILE.to_owned());
        }
        files.dedup();
        for source in self.sources(card, several, host)? {
            let mut systems = |name: &str| host.system(name);
            let assembly = assemble(&source, &Options { listing }, &mut systems);
            let diagnostics = &assembly.diagnostics;
            if !diagnostics.is_empty() {
                self.devices
                    .events
                    .push_back(Event::Diagnosed(diagnostics.to_string()));
            }
            if diagnostics.has_errors() {
                let message = Message::at(card.origin.place(), "the assembly had errors");
                self.devices.events.push_back(Event::StepFailed(message));
                self.failed = true;
            }
            let (severity, has_errors) = (diagnostics.severity(), diagnostics.has_errors());
            let module = Arc::new(assembly.module);
            let object = |file| Object {
                file,
                module: module.clone(),
                severity,
                has_errors,
            };
            self.job.objects.extend(files.iter().cloned().map(object));
            self.print_listing(&assembly.listing.unwrap_or_default())?;
        }
        self.devices.end_step();
        Ok(())
    }

    /// The file that a DCB is assigned to, or else the job's GO file.
    fn object_file(&self, dcb: &str) -> String {
        match self.job.target_of(dcb) {
            Some(Target::File(name)) => name.as_str().to_owned(),
            _ => GO_FILE.to_owned(),
        }
    }

    /// The programs to assemble: what M:SI is assigned to, or the cards that follow.
    fn sources(
        &mut self,
        statement: &Statement,
        several: bool,
        host: &mut dyn Host,
    ) -> Result<Vec<Source>, Abort> {
        if let Some(target @ (Target::File(name) | Target::Tape(name))) = self.job.target_of("M:SI")
        {
            let is_tape = matches!(target, Target::Tape(_));
            let records = self.devices.store.read_file(name, is_tape, host);
            let records =
                records.map_err(|fault| fault.about(format!("M:SI ({})", name.as_str())))?;
            let lines = records
                .iter()
                .map(|record| text::decode(record.bytes()) + "\n");
            return Ok(vec![Source::new(name.as_str(), lines.collect::<String>())]);
        }
        let (mut decks, mut deck) = (Vec::new(), Vec::new());
        while let Some(card) = self.devices.reader.take_if(Card::is_for_program) {
            if !card.is_control() {
                deck.push(card.clone());
            }
            if card.is_control() || (several && is_end_line(&card.text())) {
                decks.push(std::mem::take(&mut deck));
            }
        }
        decks.push(deck);
        decks.retain(|deck| !deck.iter().all(Card::is_blank));
        if decks.is_empty() {
            return Err(statement.refuse("no source cards follow it"));
        }
        Ok(decks.iter().map(|deck| source_of(deck)).collect())
    }

    fn print_listing(&mut self, listing: &str) -> Result<(), Abort> {
        if listing.is_empty() || self.job.target_of("M:LO") == Some(&Target::Null) {
            return Ok(());
        }
        let (devices, format) = (&mut self.devices, PageFormat::default());
        for page in listing.split('\x0C') {
            devices.printer.eject();
            for text in page.lines() {
                self.job
                    .limits
                    .count_page(Paper::Processor, devices.printer.next_sheet(&format))?;
                let line = Line {
                    stream: Stream::Listing,
                    text: text.to_owned(),
                    advances: true,
                };
                devices.printer.print(line, &format, &mut devices.events);
            }
        }
        devices.printer.eject();
        Ok(())
    }

    pub(super) fn load(&mut self, card: &Statement) -> Result<(), Abort> {
        let (mut files, mut name, mut tolerated) = (Vec::new(), None, None);
        let (mut options, mut stack_words) = (link_options(), DEFAULT_STACK_WORDS);
        let (mut permanent, mut map) = (false, false);
        for item in &card.items()? {
            match item.key.as_str() {
                "GO" | "BI" => files.push(GO_FILE.to_owned()),
                "EF" => files.extend(item.values.iter().map(|file| file.key.replace(':', "_"))),
                "LMN" => name = Some(card.word(item)?.to_owned()),
                "PERM" => permanent = true,
                "MAP" => map = true,
                "SL" => tolerated = Some(card.number(item, 16)?),
                "TSS" => stack_words = card.number(item, 16)?.min(MOST_STACK_WORDS),
                "BIAS" => options.origin = Address::new(card.number(item, 16)?).max(PROGRAM_ORIGIN),
                "ABS" | "REL" | "NOSYSLIB" | "UNSAT" | "LIB" | "EXEC" => {}
                _ => return Err(card.unknown_option(item)),
            }
        }
        let modules = self.modules(files, tolerated)?;
        let program = link(&modules, &options).map_err(|errors| Abort::Load(errors.to_string()))?;
        if map {
            self.print_listing(&load_map(&program))?;
        }
        let program = Arc::new(program);
        if let (Some(name), true) = (&name, permanent) {
            self.install(name, program.clone());
        }
        self.job.load_modules.push(LoadModule {
            name,
            program,
            stack_words,
        });
        Ok(())
    }

    /// The modules in some files. Loading the GO file empties it, for the job's next program.
    fn modules(
        &mut self,
        mut files: Vec<String>,
        tolerated: Option<u32>,
    ) -> Result<Vec<Module>, Abort> {
        if files.is_empty() {
            files.push(GO_FILE.to_owned());
        }
        files.dedup();
        let mut modules = Vec::new();
        for file in &files {
            let before = modules.len();
            for object in self
                .job
                .objects
                .iter()
                .filter(|object| object.file == *file)
            {
                if tolerated.map_or(object.has_errors, |most| u32::from(object.severity) > most) {
                    let severity = object.severity;
                    return Err(Abort::Load(format!(
                        "its assembly had errors of severity {severity}"
                    )));
                }
                modules.push(Module::clone(&object.module));
            }
            if modules.len() == before {
                return Err(Abort::Load(format!(
                    "this job has assembled nothing into {file}"
                )));
            }
        }
        if files.iter().any(|file| file == GO_FILE) {
            self.job.objects.retain(|object| object.file != GO_FILE);
        }
        Ok(modules)
    }
}

fn is_end_line(line: &str) -> bool {
    let command = line
        .split_whitespace()
        .nth(usize::from(!line.starts_with([' ', '\t'])));
    !line.starts_with('*') && command.is_some_and(|command| command.eq_ignore_ascii_case("END"))
}

/// Cards as a source whose lines are numbered as in the host's file. There is at least one.
fn source_of(cards: &[Card]) -> Source {
    let first = cards[0].origin();
    let (mut text, mut line) = (String::new(), first.line);
    for card in cards {
        let origin = card.origin();
        text.extend((line..origin.line).map(|_| '\n'));
        line = line.max(origin.line);
        // A long line may have been folded onto several cards.
        let column = text.len() - text.rfind('\n').map_or(0, |end| end + 1);
        text.extend((column..origin.column_offset as usize).map(|_| ' '));
        text += &card.text();
    }
    Source::new(&*first.file, text + "\n").starting_at_line(first.line)
}

fn load_map(program: &Program) -> String {
    let mut defs: Vec<_> = program.defs.iter().collect();
    defs.sort_by_key(|(_, symbol)| symbol.address());
    let lines = defs.iter().map(|(name, symbol)| match symbol.address() {
        Some(address) => format!("  DEF    {address}  {name}\n"),
        None => format!("  DEF {:08X}  {name}\n", symbol.value as u32),
    });
    let start = program
        .entry
        .map(|entry| format!("  START  {entry}\n"))
        .unwrap_or_default();
    format!(
        "LOAD MAP\n{}{start}  END    {:05X}\n",
        lines.collect::<String>(),
        program.end()
    )
}
