//! The four real-time clocks.
//!
//! They pulse from the moment the machine is made, but only a pulse that finds its level armed is
//! an event. So a clock that no program uses costs nothing.

use crate::interrupts::{Interrupts, Level};
use serde::{Deserialize, Serialize};
use sigma7_isa::SigmaTime;

const SECOND: u64 = SigmaTime::from_secs(1).as_nanos();

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Clocks {
    rates: [u16; 4],
    /// Each clock's first pulse that has not been delivered.
    pulses: [SigmaTime; 4],
}

impl Clocks {
    pub fn new(rates: [u16; 4]) -> Self {
        let pulses = rates.map(|rate| pulse_after(SigmaTime::ZERO, rate));
        Self { rates, pulses }
    }

    pub fn set_rates(&mut self, rates: [u16; 4], now: SigmaTime) {
        (self.rates, self.pulses) = (rates, rates.map(|rate| pulse_after(now, rate)));
    }

    /// Delivers the pulses up to `now`. Call it before arming a level, lest an old pulse trigger it.
    #[inline]
    pub fn catch_up(&mut self, now: SigmaTime, interrupts: &mut Interrupts) {
        if self.pulses.iter().any(|&pulse| pulse <= now) {
            self.deliver(now, interrupts);
        }
    }

    fn deliver(&mut self, now: SigmaTime, interrupts: &mut Interrupts) {
        // The clocks mostly have one rate, and dividing is slow.
        let (mut rate, mut next) = (0, SigmaTime::NEVER);
        for (clock, level) in Level::COUNT_PULSES.iter().enumerate() {
            if self.pulses[clock] <= now {
                if rate != self.rates[clock] {
                    rate = self.rates[clock];
                    next = pulse_after(now, rate);
                }
                self.pulses[clock] = next;
                interrupts.trigger(*level);
            }
        }
    }

    /// The next pulse to a level that `matters`.
    #[inline]
    pub fn next_pulse(&self, matters: impl Fn(Level) -> bool) -> SigmaTime {
        let clocks = (0..self.pulses.len()).filter(|&clock| matters(Level::COUNT_PULSES[clock]));
        clocks.fold(SigmaTime::NEVER, |next, clock| next.min(self.pulses[clock]))
    }
}

/// Counts from time zero, so that a rate that does not divide a second does not drift.
fn pulse_after(time: SigmaTime, rate: u16) -> SigmaTime {
    if rate == 0 {
        return SigmaTime::NEVER;
    }
    let (rate, into_second) = (u64::from(rate), time.as_nanos() % SECOND);
    let pulses = into_second * rate / SECOND + 1;
    time - SigmaTime::from_nanos(into_second)
        + SigmaTime::from_nanos((pulses * SECOND).div_ceil(rate))
}
