//! `sigma7 run`: job decks, LISP programs and assembly programs under the monitor.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use sigma7_machine::Limit;
use sigma7_monitor::{Batch, Event, Pause};

use crate::host::{BuildError, Folder, JobOptions, Outlets};
use crate::options::{RunOptions, Stats};
use crate::pace::Pacer;
use crate::progress::Progress;
use crate::{Status, output};

/// Instructions between looks at the terminal: some milliseconds' worth.
const SLICE: u64 = 1 << 21;
/// What a shell reports of a command that Ctrl-C has killed.
const KILLED: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Job decks, LISP programs, or assembly programs named .s or .asm; - is standard input
    #[arg(value_name = "DECK", required = true)]
    decks: Vec<PathBuf>,
    #[command(flatten)]
    job: JobOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let started = Instant::now();
    let (mut batch, mut folder) = args.job.batch()?;
    let mut all_built = true;
    for deck in &args.decks {
        if let Some(stats) = &args.run.stats {
            output::refuse_to_replace(deck, stats)?;
        }
        if let Err(error) = args.job.submit(deck, &mut batch, &mut folder) {
            output::report(error.downcast::<BuildError>()?);
            all_built = false;
        }
    }
    let mut outlets = Outlets::new(args.job.punch.as_deref(), &folder)?;
    catch_interrupt();
    drive(&mut batch, &mut folder, &mut outlets, &args.run)?;
    if INTERRUPTED.load(Ordering::Relaxed) {
        // Half a deck must not replace the file that the punch was to fill.
        outlets.flush()?;
    } else {
        outlets.finish()?;
    }

    let machine = batch.machine();
    let (processor, elapsed) = (machine.processor_time(), machine.now());
    args.run.write_stats(&Stats::new(
        machine.instructions(),
        processor,
        elapsed,
        started.elapsed(),
    ))?;
    Ok(if all_built && !batch.has_failed() {
        Status::Success
    } else {
        Status::Failure
    })
}

/// Lets Ctrl-C end the run in good order. A second one ends it at once.
fn catch_interrupt() {
    // Without a handler Ctrl-C still ends the run, only more abruptly.
    let _ = ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(KILLED);
        }
    });
}

fn drive(
    batch: &mut Batch,
    folder: &mut Folder,
    outlets: &mut Outlets,
    options: &RunOptions,
) -> anyhow::Result<()> {
    let most = options.max_instructions.unwrap_or(u64::MAX);
    let prints_to_terminal = io::stdout().is_terminal();
    let mut pacer = Pacer::new(options.speed, batch.machine().now());
    let mut progress = Progress::start();
    let slice_after = |batch: &Batch, pacer: &Pacer| Limit {
        instructions: most.min(batch.machine().instructions().saturating_add(SLICE)),
        deadline: pacer.deadline(batch.machine().now()),
    };
    let mut slice = slice_after(batch, &pacer);
    loop {
        let pause = batch.run(slice, folder);
        let reason = match pause {
            _ if INTERRUPTED.load(Ordering::Relaxed) => Some("interrupted by Ctrl-C".to_owned()),
            Pause::Limit if batch.machine().instructions() >= most => Some(format!(
                "stopped at the limit of {most} instructions (--max-instructions)"
            )),
            _ => None,
        };
        if let Some(reason) = &reason {
            batch.cancel_job(reason);
        }
        while let Some(event) = batch.next_event() {
            if prints_to_terminal || !matches!(event, Event::Printed(_) | Event::PageEjected) {
                progress.clear();
            }
            outlets.deliver(event)?;
        }
        if reason.is_some() || pause == Pause::Finished {
            pacer.keep_pace(batch.machine().now());
            return Ok(());
        }
        if pause == Pause::Limit {
            outlets.flush()?;
            progress.update(batch.machine());
            pacer.keep_pace(batch.machine().now());
            slice = slice_after(batch, &pacer);
        }
    }
}
