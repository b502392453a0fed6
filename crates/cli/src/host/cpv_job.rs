//! From a host file to a job deck for the real CP-V.

use std::path::{Path, PathBuf};

use anyhow::bail;
use sigma7_asm::{Options, assemble};
use sigma7_session::batch::Contents;
use sigma7_session::cpv_job::{self, Account, DeckError};

use super::jobs::JobOptions;
use crate::input::{self, Text};
use crate::output;
use crate::systems::SearchPath;

/// The deck, in SIMH's card format, or none if the program has faults, which are reported.
/// `outputs` are the files that the command will write, and so must not read.
pub(crate) fn cpv_deck(
    program: &Path,
    job: &JobOptions,
    account: &Account,
    outputs: &[&PathBuf],
) -> anyhow::Result<Option<Vec<u8>>> {
    let deck = match input::read_contents(program)? {
        Contents::Deck(text) => {
            let system = job.system.system()?;
            job.system.note_unused_options(&system.deck(&text)?);
            cpv_job::lisp_deck(&text, &system, account)
        }
        Contents::Assembly(text) => {
            let mut systems = SearchPath::new(program, &job.include);
            let assembly = assemble(&text.into_source(), &Options::default(), &mut systems);
            output::refuse_clashes(systems.found(), outputs.iter().copied())?;
            assembly.diagnostics.iter().for_each(output::report);
            let Ok(module) = assembly.into_module() else {
                output::report("sigma7: no deck is punched, for the errors above");
                return Ok(None);
            };
            let data = match &job.data {
                Some(data) => input::data_cards(&Text::read(data)?)?,
                None => Vec::new(),
            };
            cpv_job::program_deck(&module, &data, account)
        }
        Contents::Image(_) | Contents::Snapshot(_) => bail!(
            "{}: its addresses are fixed for our monitor; CP-V needs the source",
            input::name_of(program)
        ),
    };
    match deck {
        Ok(deck) => Ok(Some(deck)),
        Err(DeckError::Input(error)) => Err(error.into()),
        Err(error) => {
            output::report(format_args!("sigma7: {error}"));
            Ok(None)
        }
    }
}
