//! The line that shows, in a terminal, that a long run is getting on.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar};
use sigma7_machine::Machine;

/// How long a run may be silent before the line appears.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Progress {
    is_wanted: bool,
    silent_since: Instant,
    line: Option<ProgressBar>,
}

impl Progress {
    /// Shows nothing unless standard error is a terminal.
    pub fn start() -> Self {
        Self {
            is_wanted: io::stderr().is_terminal(),
            silent_since: Instant::now(),
            line: None,
        }
    }

    pub fn update(&mut self, machine: &Machine) {
        if !self.is_wanted || self.silent_since.elapsed() < PATIENCE {
            return;
        }
        let (count, time) = (
            HumanCount(machine.instructions()),
            machine.now().as_secs_f64(),
        );
        let text = format!("{count} instructions, {time:.1} s of Sigma time (Ctrl-C stops)");
        let line = self.line.get_or_insert_with(ProgressBar::new_spinner);
        line.set_message(text);
        line.tick();
    }

    /// Takes the line away, because something else is about to be written to the terminal.
    pub fn clear(&mut self) {
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
        self.silent_since = Instant::now();
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
