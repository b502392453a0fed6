//! Running: what happens between instructions, and when to stop.

use crate::cpu::Cpu;
use crate::event::{Event, Log};
use crate::fast::Cache;
use crate::machine::State;
use crate::{Fault, Fences, Limit, Machine, Sentry};
use sigma7_isa::{Opcode, SigmaTime};

/// Why a run ended. If several reasons hold, it is the first of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The machine cannot go on until it is resumed or given a PSD.
    Fault(Fault),
    /// The machine waits, no clock can interrupt it, and no device is at work, unless in a ring of
    /// commands that never ends.
    Wait,
    InstructionLimit,
    Deadline,
}

impl Machine {
    /// Runs as fast as it can. The result is exactly that of calling [`Machine::step`] repeatedly,
    /// however the run is cut into pieces.
    pub fn run(&mut self, limit: Limit) -> Stop {
        loop {
            if let Some(stop) = self.reach_next_instruction(limit, &mut Log(None)) {
                return stop;
            }
            let quiet = Limit {
                deadline: limit.deadline.min(self.next_event()),
                ..limit
            };
            self.run_quietly(quiet);
        }
    }

    /// Runs at full speed, but only while nothing remarkable happens. It stops before a trap, an
    /// interrupt, any I/O and anything behind its [`Fences`], and may stop sooner.
    pub fn glide(&mut self, limit: Limit) {
        let deadline = limit.deadline.min(self.next_event());
        let quiet = Limit { deadline, ..limit };
        // This takes no step, but passes on any request for an interrupt.
        let is_running =
            self.run(Limit::instructions(0)) == Stop::InstructionLimit && !self.is_waiting();
        if is_running
            && self.interrupts.ready(self.psd.inhibits).is_none()
            && !self.has_reached(quiet)
        {
            self.run_fast(quiet);
        }
    }

    /// Says where [`Machine::glide`] must stop. Fences are no part of the machine's state: they
    /// change no result, and a clone has none.
    pub fn set_fences(&mut self, fences: &Fences) {
        let cache = Cache::of(&mut self.cache.0, &self.config, &self.memory);
        cache.set_fences(fences);
    }

    /// As [`Machine::set_fences`], for those that depend on a register. Passing one costs little.
    pub fn set_sentries(&mut self, sentries: &[Sentry]) {
        let cache = Cache::of(&mut self.cache.0, &self.config, &self.memory);
        cache.set_sentries(sentries);
    }

    /// Runs until an instruction declines, or is about to reach `limit`. No device, clock or
    /// interrupt may need attention before that limit, and none will need it afterwards.
    #[inline]
    pub(crate) fn run_fast(&mut self, limit: Limit) {
        if !self.has_register_block() {
            return;
        }
        let sense_switches = self.sense_switches();
        let (count, time) = (
            limit.instructions - self.instructions,
            limit.deadline - self.now,
        );
        let cache = Cache::of(&mut self.cache.0, &self.config, &self.memory);
        let (count, time) = cache.run(&mut self.memory, &mut self.psd, sense_switches, count, time);
        self.instructions += count;
        self.now += time;
    }

    /// Runs up to `limit`, before which no device or clock needs attention, or until an instruction
    /// may have changed that.
    fn run_quietly(&mut self, limit: Limit) {
        loop {
            self.run_fast(limit);
            if self.has_reached(limit) {
                return;
            }
            let at = self.psd.address;
            match Cpu::new(self, Log(None)).execute_next() {
                _ if self.state != State::Running => return,
                Some(Opcode::TIO | Opcode::TDV) => return self.skip_polling(at, limit),
                Some(opcode) if opcode.is_privileged() => return,
                _ => {}
            }
        }
    }

    /// Executes one instruction with its trap, or takes one interrupt, after any wait for it.
    /// The ordinary result is [`Stop::InstructionLimit`].
    pub fn step(&mut self) -> Stop {
        self.run_plainly(self.one_step(), Log(None))
    }

    /// As [`Machine::step`], and appends what happened to `events`.
    pub fn step_observed(&mut self, events: &mut Vec<Event>) -> Stop {
        self.run_plainly(self.one_step(), Log(Some(events)))
    }

    fn one_step(&self) -> Limit {
        Limit::instructions(self.instructions.saturating_add(1))
    }

    pub(crate) fn run_plainly(&mut self, limit: Limit, mut log: Log) -> Stop {
        loop {
            if let Some(stop) = self.reach_next_instruction(limit, &mut log) {
                return stop;
            }
            Cpu::new(self, log.reborrow()).execute_next();
        }
    }

    /// Serves devices, clocks and interrupts, and sits out a wait, until an instruction is due.
    #[inline]
    fn reach_next_instruction(&mut self, limit: Limit, log: &mut Log) -> Option<Stop> {
        loop {
            let interrupt = self.ready_interrupt();
            match self.state {
                State::Faulted(fault) => return Some(Stop::Fault(fault)),
                State::Waiting if interrupt.is_none() && !self.may_wake() => {
                    return Some(Stop::Wait);
                }
                _ if self.instructions >= limit.instructions => {
                    return Some(Stop::InstructionLimit);
                }
                _ if self.now >= limit.deadline => return Some(Stop::Deadline),
                _ => {}
            }
            let next_event = self.next_event();
            if self.now >= next_event {
                self.serve_events(log.reborrow());
            } else if let Some(level) = interrupt {
                self.state = State::Running;
                Cpu::new(self, log.reborrow()).take_interrupt(level);
            } else if self.is_waiting() {
                self.idle(next_event.min(limit.deadline) - self.now);
            } else {
                return None;
            }
        }
    }

    fn may_wake(&self) -> bool {
        let pulse = self
            .clocks
            .next_pulse(|level| self.interrupts.would_interrupt(level));
        self.io.is_making_headway() || pulse != SigmaTime::NEVER
    }

    /// Stops the real-time clocks, or starts them again. The pulses in between are lost.
    pub fn hold_clocks(&mut self, are_held: bool) {
        self.catch_up_clocks();
        let rates = if are_held {
            [0; 4]
        } else {
            self.config.clock_rates
        };
        self.clocks.set_rates(rates, self.now);
    }
}
