//! `sigma7 repl`: LISP at a prompt.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{anyhow, bail};
use clap::ValueEnum;

use crate::host::{Folder, Outlets, SystemOptions};
use crate::input::Text;
use crate::options::{RunOptions, Stats};
use crate::repl::{Capture, Dialect, Editor, Ending, Pipe, Script, Session, Terminal};
use crate::{Status, console, output};

#[derive(Debug, clap::Args)]
#[command(mut_arg("lisp", |argument| argument.hide(true)))]
pub struct Args {
    /// Files to evaluate first, without printing their values
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The LISP to speak
    #[arg(long, default_value = "eval", ignore_case = true)]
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
    let mut texts = Vec::new();
    for file in &args.files {
        for written in args.punch.iter().chain(&args.run.stats) {
            output::refuse_to_replace(file, written)?;
        }
        texts.push(Text::read(file)?);
    }
    let outlets = Outlets::new(args.punch.as_deref(), &Folder::new(None, &[])?)?;
    let mut terminal = Terminal::new(outlets);
    let mut session = Session::new(args.dialect, &args.system, &args.run, &mut terminal)?;
    let ending = converse(&mut session, &texts, args.dialect)?;

    let machine = session.machine();
    let (processor, elapsed) = (machine.processor_time(), machine.now());
    let stats = Stats::new(
        machine.instructions(),
        processor,
        elapsed,
        started.elapsed(),
    );
    terminal.finish()?;
    args.run.write_stats(&stats)?;
    Ok(match failure(ending, stats.instructions) {
        Some(why) => {
            output::report(format_args!("sigma7: {why}"));
            Status::Failure
        }
        None => Status::Success,
    })
}

fn converse(session: &mut Session, texts: &[Text], dialect: Dialect) -> anyhow::Result<Ending> {
    let is_interactive = io::stdin().is_terminal();
    if is_interactive {
        session.watch(console::interrupt_flag());
    }
    for text in texts {
        match session.load(text)? {
            Ending::Exhausted => {}
            Ending::Interrupted => break,
            ending => return Ok(ending),
        }
    }
    match is_interactive {
        true => session.serve(&mut Editor::open(dialect)?),
        false => session.serve(&mut Pipe::default()),
    }
}

fn failure(ending: Ending, instructions: u64) -> Option<String> {
    match ending {
        Ending::InstructionLimit => Some(format!(
            "stopped at the limit of {instructions} instructions (--max-instructions)"
        )),
        Ending::Crashed => Some("LISP has ended before its input".to_owned()),
        Ending::Exhausted | Ending::Stopped | Ending::Interrupted | Ending::Quit => None,
    }
}

/// What the REPL writes to standard output for `input`, with no terminal. It is an error if the
/// dialect is unknown, or if the machine is still at work after `max_instructions`.
pub fn transcript(
    dialect: &str,
    input: &Text,
    system: &SystemOptions,
    max_instructions: u64,
) -> anyhow::Result<String> {
    let dialect = Dialect::from_str(dialect, true).map_err(|_| {
        anyhow!("the name of a transcript starts with eval, mccarthy or evalquote, not {dialect:?}")
    })?;
    let run = RunOptions {
        max_instructions: Some(max_instructions),
        ..RunOptions::default()
    };
    let mut capture = Capture::default();
    let ending =
        Session::new(dialect, system, &run, &mut capture)?.serve(&mut Script::new(input))?;
    if let Some(why) = failure(ending, max_instructions) {
        bail!(why);
    }
    Ok(capture.0)
}
