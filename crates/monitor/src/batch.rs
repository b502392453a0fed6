//! A batch of jobs, and the loop that runs it.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use sigma7_asm::Program;
use sigma7_machine::{Config, Limit, Machine, Stop};

use crate::devices::Devices;
use crate::fault::Abort;
use crate::job::Job;
use crate::services::{Context, Flow};
use crate::step::Step;
use crate::{Card, Clock, Event, Host, Message, Place};

/// What the operator decides before a batch starts.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Settings {
    pub clock: Clock,
    /// Options to add to every card that calls a processor, by the processor's name.
    pub extra_options: BTreeMap<String, Vec<String>>,
    /// The operator's answers, in order, to programs that ask.
    pub replies: VecDeque<String>,
}

/// Why [`Batch::run`] returned. Whatever the reason, there may be events to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// The caller's limit is reached.
    Limit,
    /// There are events to take, or a program has ended. Run again to go on.
    Progress,
    /// A program is loaded, and stands at its first instruction.
    Loaded,
    /// A card is wanted and the reader is empty; see [`Batch::expect_more_cards`].
    NeedsCard,
    /// The deck is done.
    Finished,
}

/// A machine under the monitor, with its deck. A clone is a snapshot.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Batch {
    pub(crate) machine: Machine,
    pub(crate) settings: Settings,
    pub(crate) devices: Devices,
    /// The load modules that outlast a job: the host's, and those made with PERM.
    pub(crate) library: BTreeMap<String, Arc<Program>>,
    pub(crate) job: Job,
    pub(crate) step: Option<Step>,
    pub(crate) failed: bool,
}

impl Batch {
    /// A batch with an empty reader.
    pub fn new(config: Config, settings: Settings) -> Self {
        Self {
            machine: Machine::new(config),
            settings,
            devices: Devices::default(),
            library: BTreeMap::new(),
            job: Job::default(),
            step: None,
            failed: false,
        }
    }

    /// Lets decks call a program, as a processor by `!NAME` or by `!RUN (LMN,NAME)`.
    pub fn install(&mut self, name: &str, program: impl Into<Arc<Program>>) {
        self.library
            .insert(name.to_ascii_uppercase(), program.into());
    }

    /// Puts cards in the reader, behind those that are there.
    pub fn append(&mut self, cards: impl IntoIterator<Item = Card>) {
        self.devices.reader.append(cards);
    }

    /// How many cards have been put in the reader.
    pub fn cards(&self) -> usize {
        self.devices.reader.cards()
    }

    /// Says whether an empty reader means [`Pause::NeedsCard`] or, as at first, the deck's end.
    pub fn expect_more_cards(&mut self, expected: bool) {
        self.devices.reader.expects_more = expected;
    }

    /// Empties the reader of the cards that have not been read.
    pub fn discard_unread_cards(&mut self) {
        self.devices.reader.skip_while(|_| true);
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// The program that is running.
    pub fn program(&self) -> Option<&Arc<Program>> {
        self.step.as_ref().map(|step| &step.program)
    }

    /// The name of the running program, if a card called it as a processor, as `!LISP` does.
    pub fn processor(&self) -> Option<&str> {
        self.step.as_ref()?.processor.as_deref()
    }

    /// The card that was last read.
    pub fn last_card(&self) -> Option<&Card> {
        let reader = &self.devices.reader;
        reader.card(reader.position().checked_sub(1)?)
    }

    /// Whether any step has failed or any job has been aborted.
    pub fn has_failed(&self) -> bool {
        self.failed
    }

    /// The oldest event that has not been taken.
    pub fn next_event(&mut self) -> Option<Event> {
        self.devices.events.pop_front()
    }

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
            let Some(step) = &mut self.step else {
                return self.obey_next_card(host);
            };
            let deadline = limit
                .deadline
                .min(self.job.limits.deadline)
                .min(step.timer_due());
            let stop = execute(&mut self.machine, Limit { deadline, ..limit });
            let mut context = Context {
                machine: &mut self.machine,
                step,
                job: &mut self.job,
                devices: &mut self.devices,
                settings: &mut self.settings,
                host,
            };
            match context.attend(stop) {
                Ok(Flow::Continue) if self.devices.events.is_empty() => continue,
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

    /// The source line of the instruction at hand, or else the card that is being obeyed.
    fn current_place(&self) -> Option<Place> {
        match &self.step {
            Some(step) => Some(step.place_of(self.machine.psd().address)),
            None => self.last_card().map(|card| card.origin().place()),
        }
    }

    fn end_step(&mut self) {
        self.step = None;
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

    pub(crate) fn abort_job(&mut self, abort: &Abort, place: Option<Place>) {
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
