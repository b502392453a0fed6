//! `sigma7 repl`: LISP at a prompt.

use std::path::PathBuf;
use std::time::Instant;

use sigma7_session::prompt::{Dialect, Prompt};

use crate::host::{Folder, Outlets, SystemOptions};
use crate::input::Text;
use crate::options::{RunOptions, TimeSheet, dialect_parser};
pub use crate::regress::dialogue as transcript;
use crate::repl::{self, Lines};
use crate::{Status, output, signals};

#[derive(Debug, clap::Args)]
#[command(mut_arg("lisp", |argument| argument.hide(true)))]
#[command(mut_arg("tapes", |argument| argument.hide(true)))]
pub struct Args {
    /// Files to evaluate first, without printing their values
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The LISP to speak
    #[arg(long, default_value = "eval", ignore_case = true, value_parser = dialect_parser())]
    dialect: Dialect,
    /// Keep punched cards in this file: as text, or in SIMH's format if it ends in .cards
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,
    #[command(flatten)]
    system: SystemOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let started = Instant::now();
    output::refuse_clashes(
        args.files.iter().chain(&args.system.machine.timing),
        args.punch.iter().chain(&args.run.stats),
    )?;
    let system = args.system.system()?;
    let mut prompt = Prompt::new(args.dialect, &system, args.run.max_instructions);
    for file in &args.files {
        prompt.load_first(&Text::read(file)?.0)?;
    }
    let mut outlets = Outlets::new(args.punch.as_deref(), &Folder::default())?;
    signals::wind_up_on_termination();
    let ending = repl::converse(
        &mut prompt,
        Lines::standard_input(),
        &mut outlets,
        &args.run,
    )?;
    outlets.finish()?;
    args.run
        .write_stats(&TimeSheet::of(prompt.machine(), started))?;
    Ok(repl::status(ending))
}
