//! Runs the bare machine with the host as its operator.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use sigma7_isa::SigmaTime;
use sigma7_machine::io::DeviceKind;
use sigma7_machine::{Fault, Limit, Machine, Stop};

use super::idle;
use super::keyboard::{Input, Keyboard};
use crate::pace::Pacer;

/// How often the operator looks at the typewriter. It is Sigma time, so that piped input arrives
/// at the same instruction on any host and at any speed.
const ROUND: SigmaTime = SigmaTime::from_millis(50);
/// How long a program that has other work to do waits for a pipe's next line, once.
const PIPE_PATIENCE: Duration = Duration::from_secs(1);

/// Why a run of the bare machine ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It waits, and nothing can wake it.
    Wait,
    /// It reads the typewriter, and the input has ended.
    OutOfKeys,
    OutOfCards,
    InstructionLimit,
    Fault(Fault),
    /// The operator ended it.
    Quit,
}

/// A run in progress.
pub struct Session<'a> {
    pub machine: &'a mut Machine,
    pub keyboard: Keyboard,
    pub pacer: Pacer,
    pub most_instructions: u64,
    /// Takes the line printer's paper, which otherwise goes with the typewriter's.
    pub printer: Option<&'a mut dyn Write>,
    /// Set from outside, to end the run.
    pub quit: &'a AtomicBool,
}

impl Session<'_> {
    /// Runs to the end, and leaves standard output at the start of a line if a person reads it.
    pub fn run(mut self) -> io::Result<Ending> {
        let mut patience = PIPE_PATIENCE;
        let mut is_mid_line = false;
        let ending = loop {
            let stop = self.run_round(&mut is_mid_line)?;
            if let Some(ending) = self.attend(stop, &mut patience) {
                break ending;
            }
        };
        if is_mid_line && self.keyboard.is_raw() {
            self.show("\n", &mut is_mid_line)?;
        }
        Ok(ending)
    }

    fn run_round(&mut self, is_mid_line: &mut bool) -> io::Result<Stop> {
        let end = self.machine.now() + ROUND;
        loop {
            let stop = self.machine.run(Limit {
                instructions: self.most_instructions,
                deadline: end.min(self.pacer.deadline(self.machine.now())),
            });
            self.tear_off_paper(is_mid_line)?;
            self.pacer.keep_pace(self.machine.now());
            if stop != Stop::Deadline || self.machine.now() >= end {
                return Ok(stop);
            }
            self.take_keys_at_terminal();
            if self.has_quit() {
                return Ok(stop);
            }
        }
    }

    /// Does the operator's work between rounds.
    fn attend(&mut self, stop: Stop, patience: &mut Duration) -> Option<Ending> {
        self.take_keys_at_terminal();
        match stop {
            Stop::Fault(fault) => return Some(Ending::Fault(fault)),
            Stop::InstructionLimit => return Some(Ending::InstructionLimit),
            _ if self.has_quit() => return Some(Ending::Quit),
            _ => {}
        }
        let is_idle = (stop == Stop::Wait && self.machine.io().next_event().is_none())
            || idle::is_marking_time(self.machine, self.most_instructions);
        let is_stuck = is_idle && (stop == Stop::Wait || !idle::has_running_clock(self.machine));
        if is_stuck {
            return self.await_operator();
        }
        if self.machine.io().wants_key() && !self.keyboard.is_closed() {
            // While an idle program's clock counts, it counts real time.
            let real_time = Duration::from(ROUND) * u32::from(is_idle && !self.pacer.is_pacing());
            let once = std::mem::take(patience) * u32::from(!self.keyboard.is_raw());
            if self.take_input(real_time.max(once)) {
                *patience = PIPE_PATIENCE;
            }
        }
        None
    }

    /// Sleeps until the operator does something, if anything could help.
    fn await_operator(&mut self) -> Option<Ending> {
        let wants_key = self.machine.io().wants_key();
        let can_help =
            wants_key || self.keyboard.is_raw() && idle::heeds_interrupt_button(self.machine);
        while can_help && !self.keyboard.is_closed() {
            if self.has_quit() || self.take_input(ROUND.into()) {
                return None;
            }
        }
        Some(
            match idle::awaits_operator(self.machine, DeviceKind::Reader) {
                true => Ending::OutOfCards,
                false if wants_key => Ending::OutOfKeys,
                false => Ending::Wait,
            },
        )
    }

    fn take_keys_at_terminal(&mut self) {
        while self.keyboard.is_raw() && self.take_input(Duration::ZERO) {}
    }

    /// Acts on the next input, and says whether there was one.
    fn take_input(&mut self, patience: Duration) -> bool {
        match self.keyboard.next(patience) {
            None => return false,
            Some(Input::Text(text)) => self.type_text(&text),
            Some(Input::InterruptButton) => self.machine.press_interrupt(),
            Some(Input::SenseSwitch(switch)) => self.flip(switch),
            Some(Input::Quit) => self.quit.store(true, Ordering::Relaxed),
        }
        true
    }

    fn type_text(&mut self, text: &str) {
        let io = self.machine.io_mut();
        let missing: Vec<char> = text.chars().filter(|&key| !io.press_key(key)).collect();
        if let Some(key) = missing.first() {
            self.remark(&format!(
                "the typewriter has no key for {key:?}, so it was left out"
            ));
        }
    }

    fn flip(&mut self, switch: u8) {
        let bit = 0x10 >> switch;
        let switches = self.machine.sense_switches() ^ bit;
        self.machine.set_sense_switches(switches);
        let state = if switches & bit == 0 { "off" } else { "on" };
        self.remark(&format!("sense switch {switch} is {state}"));
    }

    fn has_quit(&self) -> bool {
        self.quit.load(Ordering::Relaxed)
    }

    fn tear_off_paper(&mut self, is_mid_line: &mut bool) -> io::Result<()> {
        let printout = self.machine.io_mut().take_printout();
        match &mut self.printer {
            Some(printer) => printer.write_all(printout.as_bytes())?,
            None => self.show(&printout, is_mid_line)?,
        }
        let typescript = self.machine.io_mut().take_typescript();
        self.show(&typescript, is_mid_line)
    }

    fn show(&self, text: &str, is_mid_line: &mut bool) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        *is_mid_line = !text.ends_with('\n');
        let mut stdout = io::stdout().lock();
        stdout.write_all(text.replace('\n', self.line_end()).as_bytes())?;
        stdout.flush()
    }

    fn remark(&self, text: &str) {
        // Nothing depends on a remark's being seen.
        let _ = write!(io::stderr(), "sigma7: {text}{}", self.line_end());
    }

    fn line_end(&self) -> &'static str {
        if self.keyboard.is_raw() { "\r\n" } else { "\n" }
    }
}
