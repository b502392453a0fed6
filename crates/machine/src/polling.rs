//! A program that waits for a device by asking it over and over.
//!
//! A device's answer changes only at its next event. So once a turn of such a loop has changed
//! nothing, the turns up to that event need only be counted.

use crate::cpu::Cpu;
use crate::event::Log;
use crate::io::MAILBOX;
use crate::{Limit, Machine, Modes};
use sigma7_isa::{Address, Instruction, Opcode, SigmaTime};

/// The most instructions in a loop that is recognised.
const LONGEST_TURN: usize = 8;

impl Machine {
    /// If the TIO or TDV at `poll`, just executed, is in a loop that only tests and branches,
    /// runs as many whole turns as end before `limit`.
    pub(crate) fn skip_polling(&mut self, poll: Address, limit: Limit) {
        let state = |machine: &Self| {
            (
                machine.psd,
                machine.registers(),
                MAILBOX.map(|word| machine.peek(word)),
            )
        };
        let (before, instructions, now) = (state(self), self.instructions, self.now);
        if !self.make_turn(poll, limit) || self.has_reached(limit) || state(self) != before {
            return;
        }
        let (length, period) = (self.instructions - instructions, self.now - now);
        if period == SigmaTime::ZERO || limit == Limit::NONE {
            return;
        }
        let by_count = (limit.instructions - self.instructions) / length;
        let by_time = ((limit.deadline - self.now).as_nanos() - 1) / period.as_nanos();
        let turns = by_count.min(by_time);
        self.instructions += turns * length;
        self.now += period * turns;
    }

    /// Steps until the instruction at `poll` has been executed again, if nothing stores meanwhile.
    fn make_turn(&mut self, poll: Address, limit: Limit) -> bool {
        use Opcode::*;
        for _ in 0..LONGEST_TURN {
            let at = self.psd.address;
            let may_go_on = match Instruction(self.peek(at)).opcode() {
                Some(TIO | TDV) => at == poll,
                Some(BCR | BCS | AND | OR | EOR | LW | LI | CW | CI) => true,
                _ => false,
            };
            if !may_go_on || self.psd.modes.contains(Modes::MAP) || self.has_reached(limit) {
                return false;
            }
            if Cpu::new(self, Log(None)).execute_next().is_none() {
                return false;
            }
            if at == poll {
                return true;
            }
        }
        false
    }
}
