//! What the devices and the clocks do while the processor works.

use crate::Machine;
use crate::event::Log;
use crate::interrupts::Level;
use crate::io::Contention;
use crate::memory::ChannelPort;
use sigma7_isa::SigmaTime;
use sigma7_isa::timing::CORE_CYCLE;

impl Machine {
    /// When a device or a clock next needs attention.
    #[inline]
    pub(crate) fn next_event(&self) -> SigmaTime {
        let pulse = self
            .clocks
            .next_pulse(|level| self.interrupts.is_armed(level));
        self.io.next_event().map_or(pulse, |event| event.min(pulse))
    }

    pub(crate) fn catch_up_clocks(&mut self) {
        self.clocks.catch_up(self.now, &mut self.interrupts);
    }

    /// Passes on the devices' requests, and gives the level that should interrupt the processor now.
    #[inline]
    pub(crate) fn ready_interrupt(&mut self) -> Option<Level> {
        if self.io.interrupt_requested() {
            self.interrupts.trigger(Level::IO);
        }
        if self.io.are_lines_signalling() {
            (self.io).offer_line_signals(|level| self.interrupts.trigger_external(level));
        }
        self.interrupts.ready(self.psd.inhibits)
    }

    pub(crate) fn serve_events(&mut self, mut log: Log) {
        self.catch_up_clocks();
        if self.io.next_event().is_some_and(|event| event <= self.now) {
            // A processor at work is taken to want the bank of its next instruction.
            let (banks, is_working) = (self.config.timing.interleave(), !self.is_waiting());
            let wanted = banks.bank(self.psd.address);
            let mut port = Contention {
                core: ChannelPort {
                    memory: &mut self.memory,
                    log: log.reborrow(),
                },
                is_wanted: |address| is_working && banks.bank(address) == wanted,
                cycles: 0,
            };
            self.io.service(self.now, &mut port);
            self.now += CORE_CYCLE * port.cycles;
            self.core_waits += CORE_CYCLE * port.cycles;
        }
    }
}
