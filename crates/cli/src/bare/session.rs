//! Runs the bare machine with the host as its operator.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use sigma7_isa::SigmaTime;
use sigma7_machine::{Fault, Limit, Machine, Stop};

use super::Paper;
use super::idle;
use super::keyboard::{Input, Keyboard};
use crate::options::RunOptions;
use crate::pace::Pacer;

/// How often the operator looks at the typewriter. It is Sigma time, so that piped input arrives
/// at the same instruction on any host and at any speed.
const ROUND: SigmaTime = SigmaTime::from_millis(50);
/// How many rounds pass between looks for an endless loop, when no device needs the operator.
const ROUNDS_A_LOOK: u64 = 100;
/// How long a program that has other work to do waits for a pipe's next line, once.
const PIPE_PATIENCE: Duration = Duration::from_secs(1);

/// Why a run of the bare machine ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It waits, and nothing can wake it.
    Wait,
    /// It waits for a device that goes round a ring of commands.
    EndlessChain,
    /// It is in a loop that changes nothing.
    Loop,
    /// It reads the typewriter, and the input has ended.
    OutOfKeys,
    OutOfCards,
    InstructionLimit,
    Fault(Fault),
    /// The operator ended it.
    Quit,
}

/// Runs the machine to its end, or until `quit` is set, with standard input as its keyboard.
pub fn operate(
    machine: &mut Machine,
    paper: &mut Paper,
    options: &RunOptions,
    quit: &AtomicBool,
) -> io::Result<Ending> {
    let keyboard = Keyboard::open();
    paper.is_raw = keyboard.is_raw();
    let session = Session {
        pacer: Pacer::new(options.speed, machine.now()),
        most_instructions: options.max_instructions.unwrap_or(u64::MAX),
        patience: PIPE_PATIENCE,
        rounds: 0,
        machine,
        keyboard,
        paper,
        quit,
    };
    let ending = session.run();
    paper.is_raw = false;
    ending
}

struct Session<'a> {
    machine: &'a mut Machine,
    keyboard: Keyboard,
    paper: &'a mut Paper,
    pacer: Pacer,
    most_instructions: u64,
    /// What is left of [`PIPE_PATIENCE`].
    patience: Duration,
    rounds: u64,
    quit: &'a AtomicBool,
}

impl Session<'_> {
    fn run(mut self) -> io::Result<Ending> {
        loop {
            let stop = self.run_round()?;
            if let Some(ending) = self.attend(stop) {
                self.paper.collect(self.machine.io_mut())?;
                return Ok(ending);
            }
        }
    }

    fn run_round(&mut self) -> io::Result<Stop> {
        let end = self.machine.now() + ROUND;
        loop {
            let stop = self.machine.run(Limit {
                instructions: self.most_instructions,
                deadline: end.min(self.pacer.deadline(self.machine.now())),
            });
            self.paper.collect(self.machine.io_mut())?;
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
    fn attend(&mut self, stop: Stop) -> Option<Ending> {
        let has_news = self.take_keys_at_terminal();
        match stop {
            Stop::Fault(fault) => return Some(Ending::Fault(fault)),
            Stop::InstructionLimit => return Some(Ending::InstructionLimit),
            _ if self.has_quit() => return Some(Ending::Quit),
            _ if has_news => return None,
            Stop::Wait => return self.await_operator(),
            Stop::Deadline => self.rounds += 1,
        }
        let needs_operator = self.machine.io().wants_key() || idle::wants_card(self.machine);
        // A run with a limit is let loop until it gets there.
        let is_due =
            self.most_instructions == u64::MAX && self.rounds.is_multiple_of(ROUNDS_A_LOOK);
        let is_idle = (needs_operator || is_due)
            && idle::is_marking_time(self.machine, self.most_instructions);
        if is_idle && !idle::has_running_clock(self.machine) {
            return self.await_operator();
        }
        if self.machine.io().wants_key() {
            self.offer_keys(is_idle);
        }
        None
    }

    /// Looks for input on behalf of a program that goes on without it.
    fn offer_keys(&mut self, is_idle: bool) {
        let mut patience = match self.keyboard.is_raw() {
            true => Duration::ZERO,
            false => std::mem::take(&mut self.patience),
        };
        if is_idle && !self.pacer.is_pacing() {
            // Its clock counts real time, so that the host can sleep.
            patience = patience.max(ROUND.into());
        }
        if self.take_input(patience) {
            self.patience = PIPE_PATIENCE;
        }
    }

    /// Sleeps until the operator does something, if anything could help.
    fn await_operator(&mut self) -> Option<Ending> {
        let (wants_key, wants_card) = (
            self.machine.io().wants_key(),
            idle::wants_card(self.machine),
        );
        // A loop may be watching a sense switch.
        let heeds_panel = !self.machine.is_waiting() || idle::heeds_interrupt_button(self.machine);
        let can_help = wants_key || (self.keyboard.is_raw() && heeds_panel && !wants_card);
        while can_help && !self.keyboard.is_closed() {
            if self.has_quit() || self.take_input(ROUND.into()) {
                return None;
            }
        }
        Some(match (wants_card, wants_key) {
            (true, _) => Ending::OutOfCards,
            (_, true) => Ending::OutOfKeys,
            _ if self.machine.io().next_event().is_some() => Ending::EndlessChain,
            _ if self.machine.is_waiting() => Ending::Wait,
            _ => Ending::Loop,
        })
    }

    /// Says whether there were any.
    fn take_keys_at_terminal(&mut self) -> bool {
        let mut were_any = false;
        while self.keyboard.is_raw() && self.take_input(Duration::ZERO) {
            were_any = true;
        }
        were_any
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
            self.paper.remark(&format!(
                "the typewriter has no key for {key:?}, so it was left out"
            ));
        }
    }

    fn flip(&mut self, switch: u8) {
        let bit = 0x10 >> switch;
        let switches = self.machine.sense_switches() ^ bit;
        self.machine.set_sense_switches(switches);
        let state = if switches & bit == 0 { "off" } else { "on" };
        self.paper
            .remark(&format!("sense switch {switch} is {state}"));
    }

    fn has_quit(&self) -> bool {
        self.quit.load(Ordering::Relaxed)
    }
}
