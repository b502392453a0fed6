//! `sigma7 boot`: presses LOAD on the bare machine.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use sigma7_machine::Machine;

use crate::Status;
use crate::bare::{self, Ending, Paper, Setup};
use crate::options::{MachineOptions, RunOptions, Stats};
use crate::output::{self, Output};

static QUIT: AtomicBool = AtomicBool::new(false);

#[derive(Debug, clap::Args)]
#[command(after_help = "\
The terminal, or standard input and output, is the typewriter. At a terminal, Backspace is the
end-of-message key, Ctrl-P presses INTERRUPT, F1 to F4 flip the sense switches, and Ctrl-C ends.")]
pub struct Args {
    #[command(flatten)]
    setup: Setup,
    /// Write the line printer's paper to this file [default: standard output]
    #[arg(long, value_name = "FILE")]
    printer: Option<PathBuf>,
    /// Write the cards that are punched to this file, in SIMH's card format
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let started = Instant::now();
    let mut machine = args.setup.machine(args.machine.config()?)?;
    for written in [&args.printer, &args.punch, &args.run.stats]
        .into_iter()
        .flatten()
    {
        (args.setup.files()).try_for_each(|read| output::refuse_to_replace(read, written))?;
    }
    let create = |path: &Option<PathBuf>| path.as_deref().map(Output::create).transpose();
    let mut paper = Paper::new(create(&args.printer)?, create(&args.punch)?);
    // Ctrl-C ends the run in good order, so that what was written on tape and paper is kept.
    ctrlc::set_handler(|| QUIT.store(true, Ordering::Relaxed))?;

    let ending = bare::operate(&mut machine, &mut paper, &args.run, &QUIT);
    let saved = args.setup.save_media(machine.io());
    // If a write has failed, the files are incomplete, and must not replace those that are there.
    let ending = ending.and_then(|ending| paper.finish().map(|()| ending));
    let (count, time) = (machine.instructions(), machine.processor_time());
    let stats = Stats::new(count, time, machine.now(), started.elapsed());
    saved.and(args.run.write_stats(&stats))?;
    let (status, reason) = verdict(ending?, &machine);
    paper.remark(&reason);
    Ok(status)
}

fn verdict(ending: Ending, machine: &Machine) -> (Status, String) {
    let (at, count) = (machine.psd().address, machine.instructions());
    let wait = at - 1;
    match ending {
        Ending::Wait if machine.alarm() => (
            Status::Failure,
            format!("the machine waits at {wait} with the ALARM lamp lit: the program has failed"),
        ),
        Ending::Wait => (
            Status::Success,
            format!("the machine waits at {wait}, and nothing can wake it"),
        ),
        Ending::EndlessChain => (
            Status::Failure,
            format!("the machine waits at {wait} for a device whose chain of commands never ends"),
        ),
        Ending::Loop => (
            Status::Failure,
            format!("the machine is in an endless loop at {at}, and nothing can get it out"),
        ),
        Ending::OutOfKeys => (
            Status::Success,
            "the machine waits for a key, and the input has ended".into(),
        ),
        Ending::OutOfCards => (
            Status::Failure,
            "the machine waits for a card, but the reader is empty: is the deck truncated?".into(),
        ),
        Ending::InstructionLimit => (
            Status::Failure,
            format!("stopped at {at} by the limit of {count} instructions (--max-instructions)"),
        ),
        Ending::Fault(fault) => (
            Status::Failure,
            format!("the machine cannot go on: {fault}"),
        ),
        Ending::Quit => (Status::Failure, format!("interrupted at {at}")),
    }
}
