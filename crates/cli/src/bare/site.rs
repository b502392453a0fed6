//! Runs a machine that has terminals, with the host as its operator or as one of its users.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use sigma7_isa::SigmaTime;
use sigma7_machine::Machine;
use sigma7_session::boot::{CpvOperator, Ending, Phase, TimeSharing, Turn, Verdict};

use super::exchange::Exchange;
use super::installation::Installation;
use super::paper::Paper;
use crate::options::RunOptions;
use crate::pace::Pacer;

/// The longest sleep, and so the longest that a key waits to be noticed.
const NAP: Duration = Duration::from_millis(25);
/// A system that has rested so long has no more to do: CP-V looks for work every 1.2 seconds.
const SETTLED: SigmaTime = SigmaTime::from_secs(3);
/// A batch job that rests may only be asleep. After so long it is taken to be stuck.
const STUCK: SigmaTime = SigmaTime::from_secs(300);

/// The machine, and all that it is attached to.
pub struct Site<'a> {
    pub machine: &'a mut Machine,
    pub paper: &'a mut Paper,
    pub operator: CpvOperator,
    pub exchange: Exchange,
    pub installation: &'a Installation,
    sharing: TimeSharing,
    pacer: Pacer,
    started: Instant,
    /// When the guest last had work that took more than a turn, or input.
    worked_at: SigmaTime,
    was_working: bool,
    pub quit: &'a AtomicBool,
}

impl<'a> Site<'a> {
    pub fn new(
        machine: &'a mut Machine,
        paper: &'a mut Paper,
        installation: &'a Installation,
        exchange: Exchange,
        options: &RunOptions,
        quit: &'a AtomicBool,
    ) -> Self {
        Self {
            operator: CpvOperator::default(),
            sharing: TimeSharing::new(options.max_instructions),
            pacer: Pacer::new(options.speed, machine.now()),
            started: Instant::now(),
            worked_at: machine.now(),
            was_working: false,
            machine,
            paper,
            exchange,
            installation,
            quit,
        }
    }

    pub fn host_time(&self) -> Duration {
        self.started.elapsed()
    }

    /// Whether Ctrl-C or a signal has come since this was last asked.
    pub fn take_quit(&self) -> bool {
        self.quit.swap(false, Ordering::Relaxed)
    }

    /// Lets the machine and its operator take a turn, and gives what the typewriter printed.
    /// In a hurry, even waits pass flat out.
    pub fn take_turn(&mut self, hurries: bool) -> anyhow::Result<(Turn, String)> {
        let hurries = hurries || self.operator.is_shutting_down();
        let host = self.host_time();
        let turn = if self.pacer.is_pacing() {
            let deadline = self.pacer.deadline(self.machine.now());
            let turn = self.sharing.advance_to(self.machine, deadline);
            self.pacer.keep_pace(self.machine.now());
            turn
        } else if hurries {
            self.sharing.advance_to(self.machine, SigmaTime::NEVER)
        } else {
            self.sharing.advance(self.machine, host)
        };
        self.installation.check()?;
        let typescript = self.machine.io_mut().take_typescript();
        let printout = self.machine.io_mut().take_printout();
        self.paper.print(&printout)?;
        self.paper.collect(self.machine.io_mut())?;
        self.operator.read_printout(&printout);
        self.operator.read(&typescript, self.machine);
        let is_resting = matches!(turn, Turn::Resting(_));
        if !is_resting && self.was_working {
            self.worked_at = self.machine.now();
        }
        self.was_working = !is_resting;
        let is_up = TimeSharing::has_begun(self.machine.io());
        self.operator.attend(self.machine, is_resting && is_up)?;
        Ok((turn, typescript))
    }

    /// Serves the terminals after a turn, and sleeps if neither they nor the host have `typed`.
    pub fn serve(&mut self, turn: Turn, typed: bool) {
        let (host, is_resting) = (self.host_time(), matches!(turn, Turn::Resting(_)));
        if self.exchange.serve(self.machine.io_mut(), host, is_resting) || typed {
            self.worked_at = self.machine.now();
        } else if let Turn::Resting(time) = turn {
            thread::sleep(time.min(NAP));
        }
    }

    /// Whether the guest has done all that it was asked to.
    pub fn has_settled(&self) -> bool {
        let rest = if self.operator.has_jobs() {
            STUCK
        } else {
            SETTLED
        };
        self.machine.now() >= self.worked_at + rest && !self.operator.has_keyins()
    }

    /// How the run has ended, if it has.
    pub fn verdict(&self, turn: Turn) -> Option<Verdict> {
        match turn {
            _ if self.operator.phase() == Phase::Down => Some(Verdict {
                is_success: !self.operator.has_failed_job(),
                reason: match self.operator.has_failed_job() {
                    true => "CP-V has shut down, and a batch job has failed".to_owned(),
                    false => "CP-V has shut down".to_owned(),
                },
            }),
            Turn::Ended(ending) => Some(ending.verdict(self.machine)),
            _ => None,
        }
    }

    /// For a run that is cut off.
    pub fn cut(&self, ending: Ending) -> Verdict {
        let mut verdict = ending.verdict(self.machine);
        verdict.reason += "; the system was not shut down, so its disks are as after a power cut";
        verdict
    }
}
