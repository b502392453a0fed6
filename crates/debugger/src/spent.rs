//! Sigma time, split by what the processor did in it.

use sigma7_isa::SigmaTime;
use sigma7_machine::Machine;

use crate::units::duration;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spent {
    pub execution: SigmaTime,
    /// While an IOP had the bank of core that the processor wanted.
    pub core_wait: SigmaTime,
    /// While the processor waited for a device or a clock.
    pub io_wait: SigmaTime,
}

impl Spent {
    /// Since the machine was made.
    pub fn by(machine: &Machine) -> Self {
        Self {
            execution: machine.execution_time(),
            core_wait: machine.core_waits(),
            io_wait: machine.idle_time(),
        }
    }

    pub fn since(self, earlier: Self) -> Self {
        Self {
            execution: self.execution - earlier.execution,
            core_wait: self.core_wait - earlier.core_wait,
            io_wait: self.io_wait - earlier.io_wait,
        }
    }

    pub fn total(self) -> SigmaTime {
        self.execution + self.core_wait + self.io_wait
    }

    pub fn parts(self) -> [(SigmaTime, &'static str); 3] {
        [
            (self.execution, "execution"),
            (self.core_wait, "waiting for core"),
            (self.io_wait, "waiting for I/O"),
        ]
    }

    /// The total, and its parts unless all of it is execution.
    pub fn in_brief(self) -> String {
        let total = duration(self.total());
        if self.execution == self.total() {
            return total;
        }
        let parts = self
            .parts()
            .into_iter()
            .filter(|&(time, _)| time != SigmaTime::ZERO);
        let parts: Vec<_> = parts
            .map(|(time, name)| format!("{} of {name}", duration(time)))
            .collect();
        format!("{total}: {}", parts.join(", "))
    }
}
