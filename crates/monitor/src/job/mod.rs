//! Jobs, and the control cards that direct them.

mod assemble;
mod assign;
pub(crate) mod limits;
mod load;
pub(crate) mod statement;

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use sigma7_asm::Program;
use sigma7_isa::Address;

use crate::fault::Abort;
use crate::step::Step;
use crate::step::dcb::Target;
use crate::{Batch, Card, Event, Host, Message, Pause, text};
use assemble::Object;
use assign::Assignment;
use limits::Limits;
pub use load::link_options;
use load::{DEFAULT_STACK_WORDS, LoadModule};
use statement::Statement;

/// Small enough for a processor's TCB to lie in the monitor's last page.
const PROCESSOR_STACK_WORDS: u32 = 256;
const MOST_CONTINUATIONS: usize = 100;
/// Cards that may stand between RUN and DATA.
const DEBUG_CARDS: [&str; 10] = [
    "PMD", "PMDE", "PMDI", "SNAP", "SNAPC", "MODIFY", "IF", "AND", "OR", "COUNT",
];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Job {
    pub limits: Limits,
    /// Whether the user wrote a JOB card, so that the monitor speaks in the listing.
    pub is_announced: bool,
    pub is_aborted: bool,
    assignments: BTreeMap<String, Assignment>,
    objects: Vec<Object>,
    load_modules: Vec<LoadModule>,
}

impl Job {
    /// Where an ASSIGN card has sent a DCB.
    pub fn target_of(&self, dcb: &str) -> Option<&Target> {
        self.assignments.get(dcb)?.target.as_ref()
    }
}

impl Batch {
    pub(crate) fn obey_next_card(&mut self, host: &mut dyn Host) -> Pause {
        let (reader, is_aborted) = (&mut self.devices.reader, self.job.is_aborted);
        reader.skip_while(|card| match card.command() {
            command if is_aborted => !matches!(command.as_deref(), Some("JOB" | "FIN")),
            _ => card.is_blank(),
        });
        let Some(card) = reader.take_if(|_| true).cloned() else {
            return if reader.expects_more {
                Pause::NeedsCard
            } else {
                Pause::Finished
            };
        };
        if let Err(abort) = self.obey(&card, host) {
            self.abort_job(&abort, Some(card.origin().place()));
        }
        if self.step.is_some() {
            Pause::Loaded
        } else {
            Pause::Progress
        }
    }

    fn obey(&mut self, card: &Card, host: &mut dyn Host) -> Result<(), Abort> {
        if !card.is_control() {
            return Err(Abort::BadCard(
                "no program is reading this card: is a !LISP, !METASYM or !RUN card missing?"
                    .into(),
            ));
        }
        let statement = self.statement(card)?;
        match statement.name.as_str() {
            "JOB" => self.start_job(card),
            "FIN" => self.finish(),
            "LIMIT" => self.job.limits.read(&statement)?,
            "ASSIGN" => {
                let (dcb, assignment) = Assignment::read(&statement)?;
                self.job.assignments.insert(dcb, assignment);
            }
            "TITLE" => self.devices.printer.set_title(Some(statement.rest)),
            "MESSAGE" => {
                let message = Message {
                    place: None,
                    text: statement.rest,
                };
                self.devices.events.push_back(Event::Typed(message));
            }
            "SYMBOL" | "METASYM" | "AP" => self.assemble(&statement, host)?,
            "LOAD" | "LOPE" => self.load(&statement, host)?,
            "RUN" => self.run_module(&statement)?,
            "" | "EOD" | "DATA" | "BIN" | "BCD" => {}
            _ => self.call_processor(&statement)?,
        }
        Ok(())
    }

    fn statement(&mut self, card: &Card) -> Result<Statement, Abort> {
        let mut statement = Statement::new(card);
        for _ in 0..=MOST_CONTINUATIONS {
            if statement.name == "JOB" || !statement.is_continued() {
                return Ok(statement);
            }
            let continues = |card: &Card| card.command().is_some_and(|name| name != "JOB");
            let Some(next) = self.devices.reader.take_if(continues) else {
                return Err(statement.refuse("it ends in a semicolon, but no ! card continues it"));
            };
            statement.continue_with(next);
        }
        Err(statement.refuse(format!(
            "it has more than {MOST_CONTINUATIONS} continuation cards"
        )))
    }

    fn start_job(&mut self, card: &Card) {
        self.devices.store.end_job();
        self.devices.printer.set_title(None);
        self.job = Job {
            limits: Limits::none(self.machine.now()),
            is_announced: card.origin().line > 0,
            ..Job::default()
        };
        if self.job.is_announced {
            self.devices.log(card.text());
        }
    }

    /// Ends the deck that the FIN card came from. A JOB card of the host's starts another deck.
    fn finish(&mut self) {
        let follows =
            |card: &Card| card.origin().line > 0 || card.command().as_deref() != Some("JOB");
        let reader = &mut self.devices.reader;
        reader.skip_while(|card| follows(card) && card.is_blank());
        let ignored = reader.take_if(follows).map(|card| card.origin().place());
        reader.skip_while(follows);
        if let Some(place) = ignored {
            self.devices
                .notice(Message::at(place, "the cards after !FIN are ignored"));
        }
    }

    fn call_processor(&mut self, statement: &Statement) -> Result<(), Abort> {
        let name = &statement.name;
        let unknown = || statement.refuse("there is no such control card or processor");
        let program = self.library.get(name).ok_or_else(unknown)?.clone();
        let written = Some(statement.field()).filter(|field| !field.is_empty());
        let extra = self.settings.extra_options.get(name).into_iter().flatten();
        let options: Vec<&str> = written
            .into_iter()
            .chain(extra.map(String::as_str))
            .collect();
        let card = format!("!{name} {}", options.join(",").to_ascii_uppercase());
        let step = self.start(statement, program, None, PROCESSOR_STACK_WORDS)?;
        step.processor = Some(name.clone());
        step.calling_card = Some(text::encode(&format!("{card:80}")));
        Ok(())
    }

    fn run_module(&mut self, statement: &Statement) -> Result<(), Abort> {
        let items = statement.items()?;
        let (mut name, mut start) = (None, None);
        for item in &items {
            match item.key.as_str() {
                "LMN" => name = Some(statement.word(item)?),
                "START" => start = Some(statement.word(item)?),
                _ => return Err(statement.unknown_option(item)),
            }
        }
        let mut own = self.job.load_modules.iter().rev();
        let own = own.find(|module| name.is_none() || module.name.as_deref() == name);
        let (program, stack_words) = match (own, name) {
            (Some(module), _) => (module.program.clone(), module.stack_words),
            (None, Some(name)) => {
                let unknown = || statement.refuse(format!("there is no load module {name}"));
                (
                    self.library.get(name).ok_or_else(unknown)?.clone(),
                    DEFAULT_STACK_WORDS,
                )
            }
            (None, None) => return Err(statement.refuse("no !LOAD card has made a program")),
        };
        let start = start.map(|start| {
            let unknown =
                || statement.refuse(format!("{start} is no symbol or hexadecimal address"));
            let symbol = program
                .symbols
                .get(start)
                .and_then(|symbol| symbol.address());
            let number = u32::from_str_radix(start.trim_start_matches('+'), 16).ok();
            symbol.or(number.map(Address::new)).ok_or_else(unknown)
        });
        self.pass_debug_cards()?;
        self.start(statement, program.clone(), start.transpose()?, stack_words)?;
        Ok(())
    }

    fn pass_debug_cards(&mut self) -> Result<(), Abort> {
        let is_debug = |card: &Card| card.command().is_some_and(|n| DEBUG_CARDS.contains(&&*n));
        while let Some(card) = self.devices.reader.take_if(is_debug).cloned() {
            let statement = self.statement(&card)?;
            if statement.name == "MODIFY" {
                return Err(statement.refuse("this monitor does not patch programs"));
            }
            let text = format!(
                "!{} is ignored: use M:SNAP, or the debugger",
                statement.name
            );
            self.devices
                .notice(Message::at(card.origin().place(), text));
        }
        Ok(())
    }

    fn start(
        &mut self,
        statement: &Statement,
        program: Arc<Program>,
        start: Option<Address>,
        stack_words: u32,
    ) -> Result<&mut Step, Abort> {
        let no_entry =
            || Abort::Load("it has no start address: end it with a line such as END START".into());
        let entry = start.or(program.entry).ok_or_else(no_entry)?;
        let origin = statement.origin.clone();
        let mut step = Step::load(&mut self.machine, program, entry, stack_words, origin)?;
        for (name, assignment) in &self.job.assignments {
            if let Some(dcb) = step.dcb_named(name) {
                assignment.apply(dcb, &mut step, &mut self.machine)?;
            }
        }
        Ok(self.step.insert(step))
    }
}
