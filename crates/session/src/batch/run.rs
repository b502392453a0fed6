//! A batch on its way from its first card to its last.

use std::collections::VecDeque;

use sigma7_machine::{Limit, Machine};
use sigma7_monitor::{self as monitor, Batch, Event, Host};

use super::unclosed;
use crate::prompt::{Dialect, Listener};
use crate::system::LISP;

/// Why [`Run::advance`] returned. Whatever the reason, there may be events to take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    /// Advance again, with the same limit.
    Progress,
    /// The limit that was given is reached.
    Limit,
    Finished,
}

/// A batch that is run a slice at a time. How it is cut up changes nothing.
#[derive(Clone, Debug)]
pub struct Run {
    batch: Batch,
    most_instructions: u64,
    is_cancelled: bool,
    /// While LISP speaks as it does to a prompt: a `!LISP` card may start a dialect.
    listener: Option<Listener>,
    events: VecDeque<Event>,
}

impl Run {
    /// The run is cancelled when the machine has executed `most_instructions`.
    pub fn new(mut batch: Batch, most_instructions: Option<u64>) -> Self {
        // A snapshot may have been taken at a prompt, where nobody will type again.
        batch.expect_more_cards(false);
        Self {
            batch,
            most_instructions: most_instructions.unwrap_or(u64::MAX),
            is_cancelled: false,
            listener: None,
            events: VecDeque::new(),
        }
    }

    pub fn batch(&self) -> &Batch {
        &self.batch
    }

    /// For the operator's switches and buttons.
    pub fn batch_mut(&mut self) -> &mut Batch {
        &mut self.batch
    }

    pub fn machine(&self) -> &Machine {
        self.batch.machine()
    }

    /// Whether it was stopped before its end, by [`Run::cancel`] or its limit of instructions.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled
    }

    pub fn advance(&mut self, limit: Limit, host: &mut dyn Host) -> Pause {
        if self.is_cancelled {
            return Pause::Finished;
        }
        let most = self.most_instructions;
        let instructions = limit.instructions.min(most);
        let pause = self.batch.run(
            Limit {
                instructions,
                ..limit
            },
            host,
        );
        self.take_events();
        match pause {
            monitor::Pause::Limit if self.machine().instructions() >= most => {
                self.cancel(&format!(
                    "stopped at the limit of {most} instructions (--max-instructions)"
                ));
                Pause::Finished
            }
            monitor::Pause::Limit => Pause::Limit,
            monitor::Pause::Finished => Pause::Finished,
            _ => Pause::Progress,
        }
    }

    /// Aborts the job at hand, for this reason, and runs no other.
    pub fn cancel(&mut self, reason: &str) {
        self.batch.cancel_job(reason);
        self.is_cancelled = true;
        self.take_events();
    }

    /// The oldest event that has not been taken.
    pub fn next_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    fn take_events(&mut self) {
        while let Some(event) = self.batch.next_event() {
            if self.batch.processor() == Some(LISP) && Listener::is_signal(&event) {
                self.listener
                    .get_or_insert_with(|| Listener::new(Dialect::Eval));
            }
            match &mut self.listener {
                Some(listener) => self.events.extend(listener.translate(event)),
                None => {
                    let cards = &self.batch.deck()[..self.batch.cards_read()];
                    let hint = match &event {
                        Event::Typed(message) => unclosed::hint(message, cards),
                        _ => None,
                    };
                    self.events.push_back(event);
                    self.events.extend(hint.map(Event::Notice));
                }
            }
        }
        if self.batch.program().is_none() {
            self.listener = None;
        }
    }
}
