//! The monitor's host: from options and files to a batch that is ready, and from its events to
//! the user. `run`, `regress`, `debug` and `repl` share it.

mod folder;
mod outlets;

use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::Context;
use sigma7_asm::{Options, Program, assemble, link};
use sigma7_monitor::{Batch, Card, Clock, Date, DateError, Host, Origin, Settings, link_options};

use crate::input::{self, Text};
use crate::options::MachineOptions;
pub use folder::Folder;
pub use outlets::{Outlets, shown};

/// The name of the LISP processor.
pub const LISP: &str = "LISP";

// What the machine and LISP are to be like.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct SystemOptions {
    /// Options of the !LISP card, for a deck that has none: DB, NODB, LS, NOLS, GO, NOGO
    #[arg(long, value_name = "OPTIONS")]
    pub lisp: Option<String>,
    /// Compile what DEFINE defines
    #[arg(long)]
    pub compile: bool,
    /// Collect garbage at every allocation, to test the collector
    #[arg(long)]
    pub gc_stress: bool,
    /// Fix the date and time, as "1969-08-01 14:30", or take the host's, as "now"
    /// [default: from 12:00 on 1 August 1969, by Sigma time]
    #[arg(long, value_name = "DATE", value_parser = clock)]
    pub date: Option<Clock>,
    #[command(flatten)]
    pub machine: MachineOptions,
}

// What a job may reach outside the machine.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct JobOptions {
    #[command(flatten)]
    pub system: SystemOptions,
    /// Let decks read and write the files and tapes in this folder [default: none]
    #[arg(long, value_name = "FOLDER")]
    pub folder: Option<PathBuf>,
    /// Keep punched cards in this file: as text, or in SIMH's format if it ends in .cards
    #[arg(long, value_name = "FILE")]
    pub punch: Option<PathBuf>,
    /// Cards for an assembly program to read
    #[arg(long, value_name = "FILE")]
    pub data: Option<PathBuf>,
    /// What the operator types when a program asks; may be repeated
    #[arg(long, value_name = "TEXT")]
    pub reply: Vec<String>,
    /// Look in this folder for the assembler's SYSTEM files; may be repeated
    #[arg(long, short = 'I', value_name = "FOLDER")]
    pub include: Vec<PathBuf>,
}

fn clock(text: &str) -> Result<Clock, DateError> {
    if !text.eq_ignore_ascii_case("now") {
        return text.parse().map(Clock::Fixed);
    }
    let since_1970 = SystemTime::now()
        .duration_since(UNIX_EPOCH)
        .unwrap_or_default();
    Ok(Clock::Running(Date::from_unix_seconds(
        since_1970.as_secs(),
    )))
}

/// An assembly program that does not assemble or link: a failure, not a misuse.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BuildError(String);

impl SystemOptions {
    /// A batch with LISP installed and no cards yet.
    pub fn batch(&self) -> anyhow::Result<Batch> {
        self.batch_with(Settings::default())
    }

    fn batch_with(&self, mut settings: Settings) -> anyhow::Result<Batch> {
        let options = [(self.compile, "COMPILE"), (self.gc_stress, "STRESS")];
        let chosen = options
            .iter()
            .filter(|(chosen, _)| *chosen)
            .map(|&(_, name)| name.to_owned());
        settings
            .extra_options
            .insert(LISP.to_owned(), chosen.collect());
        settings.clock = self.date.unwrap_or_default();
        let mut batch = Batch::new(self.machine.config()?, settings);
        batch.install(LISP, sigma7_lisp_image::program());
        Ok(batch)
    }

    /// The cards of a job deck or a LISP program, as a job apart from any before it.
    pub fn deck(&self, text: &Text) -> anyhow::Result<Vec<Card>> {
        if let Some(note) = note_on(text) {
            crate::output::report(format_args!("sigma7: {}: note: {note}", text.name()));
        }
        let mut cards = vec![supplied("!JOB", text.name())];
        cards.extend(input::deck(text, self.lisp.as_deref().unwrap_or_default())?);
        Ok(cards)
    }
}

impl JobOptions {
    /// A batch with LISP installed and no cards yet, and the files that it may use.
    pub fn batch(&self) -> anyhow::Result<(Batch, Folder)> {
        let replies = self.reply.iter().cloned().collect();
        let batch = self.system.batch_with(Settings {
            replies,
            ..Settings::default()
        })?;
        Ok((batch, Folder::new(self.folder.as_deref(), &self.include)?))
    }

    /// Adds a deck, a LISP program, an assembly program or its image to a batch, as the next job.
    /// The error is a [`BuildError`] if an assembly program is at fault.
    pub fn submit(
        &self,
        path: &Path,
        batch: &mut Batch,
        folder: &mut Folder,
    ) -> anyhow::Result<()> {
        if let Some(punch) = &self.punch {
            crate::output::refuse_to_replace(path, punch)?;
        }
        let (name, bytes) = (input::name_of(path), input::read_program(path)?);
        if Program::is_image(&bytes) {
            folder.protect(path);
            let program = Program::from_image(&bytes).with_context(|| name.clone())?;
            return self.submit_program(program, &name, batch);
        }
        self.submit_text(path, Text::decode(&name, &bytes)?, batch, folder)
    }

    /// As [`JobOptions::submit`], for a file that has been read.
    pub fn submit_text(
        &self,
        path: &Path,
        text: Text,
        batch: &mut Batch,
        folder: &mut Folder,
    ) -> anyhow::Result<()> {
        folder.protect(path);
        if !input::is_assembly(path) || text.has_control_cards() {
            batch.append(self.system.deck(&text)?);
            return Ok(());
        }
        let file = text.name().clone();
        self.submit_program(build(text, &mut folder.beside(path))?, &file, batch)
    }

    fn submit_program(
        &self,
        program: Program,
        file: &str,
        batch: &mut Batch,
    ) -> anyhow::Result<()> {
        let module = format!("PROGRAM{}", batch.cards());
        batch.install(&module, program);
        batch.append(["!JOB", &format!("!RUN (LMN,{module})")].map(|card| supplied(card, file)));
        if let Some(data) = &self.data {
            batch.append(input::data_cards(&Text::read(data)?)?);
        }
        Ok(())
    }
}

/// What a newcomer should be told of a deck, since its listing would not say.
fn note_on(deck: &Text) -> Option<&'static str> {
    let text = deck.as_str().trim();
    let is_defun = |start: &str| start.eq_ignore_ascii_case("(defun ");
    if text.is_empty() {
        Some("the file is empty")
    } else if text.starts_with(';') || text.get(.."(defun ".len()).is_some_and(is_defun) {
        Some(
            "this looks like today's notation, which `sigma7 repl FILE` reads; a deck holds doublets, such as CAR ((A B))",
        )
    } else {
        None
    }
}

/// Assembles and links a source. The error is a [`BuildError`].
pub fn build_program(path: &Path, text: Text, folder: &Folder) -> anyhow::Result<Program> {
    Ok(build(text, &mut folder.beside(path))?)
}

/// A control card that the user did not write.
pub fn supplied(card: &str, file: &str) -> Card {
    Card::from_text(card, Origin::new(file, 0))
}

fn build(text: Text, folder: &mut Folder) -> Result<Program, BuildError> {
    let source = text.into_source();
    let assembly = assemble(&source, &Options::default(), &mut |name: &str| {
        folder.system(name)
    });
    let (name, diagnostics) = (source.name(), assembly.diagnostics.to_string());
    if assembly.diagnostics.has_errors() {
        return Err(BuildError(format!(
            "{diagnostics}{name}: not run, for the errors above"
        )));
    }
    if !diagnostics.is_empty() {
        crate::output::report(diagnostics.trim_end());
    }
    link(&[assembly.module], &link_options()).map_err(|errors| BuildError(errors.to_string()))
}
