//! From options and host files to a batch that is ready.

use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::{Context, bail};
use sigma7_asm::Program;
use sigma7_media::deck::Notation;
use sigma7_monitor::{Batch, Card, Clock, Date, DateError, Settings};
use sigma7_session::batch::{self, Contents};
use sigma7_session::{LISP, System};

use super::folder::Folder;
use crate::input::{self, Text};
use crate::options::MachineOptions;
use crate::output;

// What the machine and LISP are to be like.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct SystemOptions {
    /// Options of the !LISP card, for a deck that has none: DB, NODB, LS, NOLS, GO, NOGO
    #[arg(long, value_name = "OPTIONS")]
    pub lisp: Option<String>,
    /// Compile what DEFINE or DEFUN defines
    #[arg(long)]
    pub compile: bool,
    /// Collect garbage at every allocation, to test the collector
    #[arg(long)]
    pub gc_stress: bool,
    /// Start LISP with only this many free cells, so that a small program makes it collect
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub free_cells: Option<u32>,
    /// Fix the date and time, as "1969-08-01 14:30", or take the host's, as "now"
    /// [default: from 12:00 on 1 August 1969, by Sigma time]
    #[arg(long, value_name = "DATE", value_parser = clock)]
    pub date: Option<Clock>,
    /// Look on this labelled tape for processors and libraries, before the built-in ones; may be
    /// repeated
    #[arg(long = "system", value_name = "TAPE")]
    pub tapes: Vec<PathBuf>,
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

pub(crate) fn clock(text: &str) -> Result<Clock, DateError> {
    if !text.eq_ignore_ascii_case("now") {
        return text.parse().map(Clock::Fixed);
    }
    Ok(Clock::Running(today()))
}

/// The host's date and time, in UTC.
pub(crate) fn today() -> Date {
    let since_1970 = SystemTime::now().duration_since(UNIX_EPOCH);
    Date::from_unix_seconds(since_1970.unwrap_or_default().as_secs())
}

impl SystemOptions {
    pub(crate) fn system(&self) -> anyhow::Result<System> {
        Ok(System {
            config: self.machine.config()?,
            settings: Settings {
                clock: self.date.unwrap_or_default(),
                ..Settings::default()
            },
            compile: self.compile,
            gc_stress: self.gc_stress,
            free_cells: self.free_cells,
            ..self.for_decks()
        })
    }

    /// As much of the system as bears on how a deck is read.
    fn for_decks(&self) -> System {
        System {
            lisp_options: self.lisp.clone().unwrap_or_default(),
            ..System::default()
        }
    }

    /// A batch with LISP installed and no cards yet.
    pub fn batch(&self) -> anyhow::Result<Batch> {
        self.mount_tapes(self.system()?.batch())
    }

    fn mount_tapes(&self, mut batch: Batch) -> anyhow::Result<Batch> {
        for path in &self.tapes {
            let name = input::name_of(path);
            let mounted = batch.mount_system(&input::read_bytes(path)?);
            for damage in mounted.with_context(|| name.clone())? {
                output::report(format_args!("sigma7: {name}: warning: {damage}"));
            }
        }
        Ok(batch)
    }

    /// The cards of a job deck or a LISP program, as a job apart from any before it.
    pub fn deck(&self, text: &Text) -> anyhow::Result<Vec<Card>> {
        if let Some(note) = note_on(text) {
            output::report(format_args!("sigma7: {}: note: {note}", text.name()));
        }
        let cards = self.for_decks().deck(text)?;
        self.note_unused_options(&cards);
        Ok(cards)
    }

    /// `--lisp` reaches only a `!LISP` card that was supplied, and so has no line.
    pub(super) fn note_unused_options(&self, deck: &[Card]) {
        let (Some(_), Some(first)) = (&self.lisp, deck.first()) else {
            return;
        };
        let is_lisp = |card: &&Card| card.command().as_deref() == Some(LISP);
        let own = deck
            .iter()
            .filter(is_lisp)
            .find(|card| card.origin().line > 0);
        let (card, why) = match own {
            Some(card) => (card, "a deck's own !LISP card; put the options on the card"),
            None if deck.iter().any(|card| is_lisp(&card)) => return,
            None => (first, "a deck that runs no LISP"),
        };
        let place = card.origin().place();
        output::report(format_args!(
            "sigma7: {place}: note: --lisp has no effect on {why}"
        ));
    }
}

impl JobOptions {
    /// A batch with LISP installed and no cards yet, and the files that it may use.
    pub fn batch(&self) -> anyhow::Result<(Batch, Folder)> {
        let folder = self.host_folder()?;
        Ok((self.empty_batch()?, folder))
    }

    pub(crate) fn empty_batch(&self) -> anyhow::Result<Batch> {
        let mut system = self.system.system()?;
        system.settings.replies = self.reply.iter().cloned().collect();
        self.system.mount_tapes(system.batch())
    }

    pub(crate) fn host_folder(&self) -> anyhow::Result<Folder> {
        let mut folder = Folder::new(self.folder.as_deref(), &self.include)?;
        self.inputs().for_each(|input| folder.protect(input));
        folder.reserve(&self.punch);
        Ok(folder)
    }

    /// The files that the options name for reading.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.data
            .iter()
            .chain(&self.system.machine.timing)
            .chain(&self.system.tapes)
    }

    /// Adds a deck, a LISP program, an assembly program or its image to a batch, as the next job.
    /// The error is a [`BuildError`](batch::BuildError) if an assembly program is at fault.
    pub fn submit(
        &self,
        path: &Path,
        batch: &mut Batch,
        folder: &mut Folder,
    ) -> anyhow::Result<()> {
        if let Some(punch) = &self.punch {
            output::refuse_to_replace(path, punch)?;
        }
        self.submit_contents(path, input::read_contents(path)?, batch, folder)
    }

    /// As [`JobOptions::submit`], for a file that has been read.
    pub fn submit_text(
        &self,
        path: &Path,
        text: Text,
        batch: &mut Batch,
        folder: &mut Folder,
    ) -> anyhow::Result<()> {
        let contents = Contents::of_text(&path.to_string_lossy(), text.0);
        self.submit_contents(path, contents, batch, folder)
    }

    pub(crate) fn submit_contents(
        &self,
        path: &Path,
        contents: Contents,
        batch: &mut Batch,
        folder: &mut Folder,
    ) -> anyhow::Result<()> {
        folder.protect(path);
        let (name, program) = match contents {
            Contents::Deck(text) => {
                batch.append(self.system.deck(&Text(text))?);
                return Ok(());
            }
            Contents::Assembly(text) => (
                text.name().to_string(),
                build_program(path, Text(text), folder)?,
            ),
            Contents::Image(program) => (input::name_of(path), program),
            Contents::Snapshot(_) => bail!(
                "{}: this is a snapshot, which `sigma7 run` or `sigma7 debug` goes on from",
                input::name_of(path)
            ),
        };
        let data = match &self.data {
            Some(data) => input::data_cards(&Text::read(data)?)?,
            None => Vec::new(),
        };
        let options = self.system.lisp.as_deref().unwrap_or_default();
        batch::submit_with_options(batch, program, &name, options, data);
        Ok(())
    }
}

/// What a newcomer should be told of a deck, since its listing would not say.
fn note_on(deck: &Text) -> Option<&'static str> {
    match Notation::of(deck) {
        _ if deck.as_str().trim().is_empty() => Some("the file is empty"),
        Notation::Forms => Some(
            "this looks like today's notation, which `sigma7 run` and `sigma7 repl` read; \
             here it is taken as a deck of doublets, such as CAR ((A B))",
        ),
        Notation::Doublets | Notation::Unclear => None,
    }
}

/// Assembles and links a source. The error is a [`BuildError`](batch::BuildError).
pub fn build_program(path: &Path, text: Text, folder: &Folder) -> anyhow::Result<Program> {
    let built = batch::build(text.0, &mut folder.beside(path))?;
    if !built.warnings.is_empty() {
        output::report(built.warnings.trim_end());
    }
    Ok(built.program)
}
