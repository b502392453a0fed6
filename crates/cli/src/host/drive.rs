//! Runs a batch to its end, at the pace that was asked for.

use std::io::{self, IsTerminal};

use sigma7_monitor::Event;
use sigma7_session::batch::{Pause, Run, Values};
use sigma7_session::slice;

use super::folder::Folder;
use super::outlets::Outlets;
use crate::pace::{Pacer, Speed};
use crate::progress::Progress;
use crate::signals;

/// With `values`, they are printed in place of the listing.
pub fn drive(
    run: &mut Run,
    folder: &mut Folder,
    outlets: &mut Outlets,
    speed: Option<Speed>,
    mut values: Option<Values>,
) -> anyhow::Result<()> {
    let prints_to_terminal = io::stdout().is_terminal();
    let mut pacer = Pacer::new(speed, run.machine().now());
    let mut progress = Progress::start();
    let mut pause = Pause::Limit;
    while pause != Pause::Finished {
        let limit = slice(run.machine(), pacer.deadline(run.machine().now()));
        pause = Pause::Progress;
        while pause == Pause::Progress {
            pause = run.advance(limit, folder);
            if let Some(reason) = signals::reason_to_stop().filter(|_| pause != Pause::Finished) {
                run.cancel(reason);
            }
            while let Some(event) = run.next_event() {
                if prints_to_terminal || !matches!(event, Event::Printed(_) | Event::PageEjected) {
                    progress.clear();
                }
                match (&mut values, event) {
                    (Some(values), Event::Printed(line)) => {
                        outlets.print(&values.add(&line).unwrap_or_default())?;
                    }
                    (Some(_), Event::PageEjected) => {}
                    (_, event) => outlets.deliver(event)?,
                }
            }
        }
        outlets.flush()?;
        progress.update(run.machine());
        pacer.keep_pace(run.machine().now());
    }
    progress.clear();
    if let Some(mut values) = values {
        outlets.print(&values.finish().unwrap_or_default())?;
        if !values.has_begun() {
            outlets.report("sigma7: note: no doublet was evaluated, so --values shows nothing")?;
        }
    }
    Ok(())
}
