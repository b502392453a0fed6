//! What an observed step reports.

use crate::Trap;
use sigma7_isa::{Address, Instruction, Opcode, Word};

/// Something that happened during [`Machine::step_observed`](crate::Machine::step_observed).
///
/// Addresses are real, after the map. A register appears only when it is reached by its address,
/// not when an instruction's R or X field names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// An instruction was fetched: the next in sequence, the subject of an EXU, or the one in a
    /// trap or interrupt location.
    Fetch {
        address: Address,
        instruction: Instruction,
    },
    /// The processor read an operand or an indirect word, or part of one.
    Read {
        address: Address,
        value: Word,
    },
    /// The processor wrote a word, or part of one.
    Write {
        address: Address,
        old: Word,
        new: Word,
    },
    /// The I/O processor read core.
    ChannelRead {
        address: Address,
        value: Word,
    },
    /// The I/O processor wrote core.
    ChannelWrite {
        address: Address,
        old: Word,
        new: Word,
    },
    Trap(Trap),
    Interrupt {
        location: Address,
    },
    /// SIO, TIO, TDV, HIO or AIO was executed.
    Io {
        opcode: Opcode,
        device: u16,
    },
}

/// Where events go, if anybody is observing.
pub(crate) struct Log<'a>(pub Option<&'a mut Vec<Event>>);

/// Out of line, so that an unobserved step pays only for a test.
#[cold]
#[inline(never)]
fn push(events: &mut Vec<Event>, event: Event) {
    events.push(event);
}

impl Log<'_> {
    #[inline]
    pub fn record(&mut self, event: Event) {
        if let Some(events) = &mut self.0 {
            push(events, event);
        }
    }

    pub fn reborrow(&mut self) -> Log<'_> {
        Log(self.0.as_deref_mut())
    }
}
