//! The loop that runs a batch, and the ends of its steps and jobs.

use sigma7_machine::{Limit, Machine, Stop};

use super::state::Batch;
use crate::cpv;
use crate::fault::Abort;
use crate::services::Flow;
use crate::{Event, Host, Message, Place};

/// Why [`Batch::run`] returned. Whatever the reason, there may be events to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// The caller's limit is reached.
    Limit,
    /// There are events to take, or a program has ended. Run again to go on.
    Progress,
    /// A program is loaded, and stands at its first instruction.
    Loaded,
    /// A card is wanted and the reader is empty, or a line and none is typed; see
    /// [`Batch::expect_more_cards`] and [`Batch::attach_terminal`].
    NeedsCard,
    /// The deck is done.
    Finished,
}

impl Batch {
    /// Runs until there is something for the host to do. How a run is cut up changes nothing.
    pub fn run(&mut self, limit: Limit, host: &mut dyn Host) -> Pause {
        self.advance(limit, host, Machine::run)
    }

    /// Executes one instruction, with the monitor's service if it is a call, and appends what the
    /// machine did to `log`. Between programs it reads a control card instead.
    pub fn step_observed(
        &mut self,
        log: &mut Vec<sigma7_machine::Event>,
        host: &mut dyn Host,
    ) -> Pause {
        let limit = Limit::instructions(self.machine.instructions().saturating_add(1));
        self.advance(limit, host, |machine, limit| {
            match machine.run(Limit::instructions(0)) {
                Stop::InstructionLimit if machine.now() >= limit.deadline => Stop::Deadline,
                Stop::InstructionLimit if machine.instructions() < limit.instructions => {
                    machine.step_observed(log)
                }
                stop => stop,
            }
        })
    }

    /// As [`Machine::glide`]. It also stops when the monitor has something to do.
    pub fn glide(&mut self, limit: Limit) {
        if let Some(step) = &self.step {
            let deadline = limit
                .deadline
                .min(self.job.limits.deadline)
                .min(step.timer_due());
            self.machine.glide(Limit { deadline, ..limit });
        }
    }

    /// Presses the console's interrupt key. Says whether the program had asked for it, by M:INT.
    pub fn interrupt(&mut self) -> bool {
        let Some(step) = &self.step else { return false };
        if let Some(terminal) = &mut self.devices.terminal {
            terminal.has_prompted = false;
        }
        step.enter_console_handler(&mut self.machine)
    }

    /// Aborts the job, as the operator might, and gives `reason` for it.
    pub fn cancel_job(&mut self, reason: &str) {
        let place = self.current_place();
        self.abort_job(&Abort::Cancelled(reason.to_owned()), place);
    }

    fn advance(
        &mut self,
        limit: Limit,
        host: &mut dyn Host,
        mut execute: impl FnMut(&mut Machine, Limit) -> Stop,
    ) -> Pause {
        loop {
            let Some((context, process)) = self.context(host) else {
                return self.obey_next_card(host);
            };
            let deadline = limit
                .deadline
                .min(context.job.limits.deadline)
                .min(context.step.timer_due());
            let stop = execute(context.machine, Limit { deadline, ..limit });
            match cpv::attend(context, process, stop) {
                Ok(Flow::Continue) if !self.devices.has_output() => continue,
                Ok(Flow::Continue) => {}
                Ok(Flow::Idle) => return Pause::Limit,
                Ok(Flow::AwaitCard) => return Pause::NeedsCard,
                Ok(Flow::Exit) => self.end_step(),
                Ok(Flow::ExitInError) => self.fail_step(),
                Err(abort) => self.abort_job(&abort, self.current_place()),
            }
            return Pause::Progress;
        }
    }

    fn obey_next_card(&mut self, host: &mut dyn Host) -> Pause {
        let (reader, is_aborted) = (&mut self.devices.reader, self.job.is_aborted);
        reader.skip_while(|card| match card.command() {
            command if is_aborted => !matches!(command.as_deref(), Some("JOB" | "FIN")),
            _ => card.is_blank(),
        });
        let ends_job = reader.peek().map_or(!reader.expects_more, |card| {
            matches!(card.command().as_deref(), Some("JOB" | "FIN"))
        });
        if ends_job && self.refuse_unloaded(host) {
            return Pause::Progress;
        }
        let reader = &mut self.devices.reader;
        let Some(card) = reader.take_if(|_| true).cloned() else {
            return if reader.expects_more {
                Pause::NeedsCard
            } else {
                Pause::Finished
            };
        };
        if let Err(abort) = self.obey(&card, host) {
            self.abort_job(&abort, Some(card.origin().place()));
        }
        if self.step.is_some() {
            Pause::Loaded
        } else {
            Pause::Progress
        }
    }

    /// The source line of the instruction at hand, or else the card that is being obeyed.
    fn current_place(&self) -> Option<Place> {
        match &self.step {
            Some(step) => Some(step.place_of(self.machine.psd().address)),
            None => self.last_card().map(|card| card.origin().place()),
        }
    }

    pub(super) fn end_step(&mut self) {
        (self.step, self.process) = (None, None);
        self.devices.end_step();
    }

    fn fail_step(&mut self) {
        if let Some(step) = &self.step {
            let message = match &step.processor {
                Some(name) => Message::at(step.origin.place(), format!("{name} ended in error")),
                None => Message {
                    place: self.current_place(),
                    text: "the program ended in error, by M:ERR".to_owned(),
                },
            };
            self.devices.events.push_back(Event::StepFailed(message));
        }
        self.failed = true;
        self.end_step();
    }

    pub(super) fn abort_job(&mut self, abort: &Abort, place: Option<Place>) {
        self.process = None;
        let at = self.step.take().map(|_| self.machine.psd().address);
        let at = at
            .filter(|_| abort.code().is_some())
            .map(|at| format!(" at X'{at}'"));
        let code = abort.code().map(|code| format!(", code {code:02X}"));
        let heading = format!(
            "job aborted{}{}",
            at.unwrap_or_default(),
            code.unwrap_or_default()
        );
        let text = format!("{heading}: {abort}");
        if self.job.is_announced {
            let first_line = text.lines().next().unwrap_or_default();
            self.devices
                .log(format!("*** {}", first_line.to_uppercase()));
        }
        self.devices
            .events
            .push_back(Event::JobAborted(Message { place, text }));
        self.devices.abandon_step();
        self.job.is_aborted = true;
        self.failed = true;
    }
}
