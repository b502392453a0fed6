//! The panel's paces, from a step a second to flat out.

use std::fmt;
use std::time::Instant;

use sigma7_isa::SigmaTime;
use sigma7_machine::{Limit, Machine};

use crate::pace::Speed;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Pace {
    StepsASecond(u32),
    /// A multiple of the real machine's speed.
    Times(f64),
    FlatOut,
}

const NOTCHES: [Pace; 10] = [
    Pace::StepsASecond(1),
    Pace::StepsASecond(5),
    Pace::StepsASecond(25),
    Pace::StepsASecond(250),
    Pace::Times(0.01),
    Pace::Times(0.1),
    Pace::REAL,
    Pace::Times(10.0),
    Pace::Times(100.0),
    Pace::FlatOut,
];

impl Pace {
    pub const REAL: Self = Self::Times(1.0);

    pub fn at(speed: Speed) -> Self {
        Self::Times(speed.factor())
    }

    pub fn faster(self) -> Self {
        NOTCHES
            .into_iter()
            .find(|&notch| notch > self)
            .unwrap_or(self)
    }

    pub fn slower(self) -> Self {
        NOTCHES
            .into_iter()
            .rfind(|&notch| notch < self)
            .unwrap_or(self)
    }
}

impl fmt::Display for Pace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::StepsASecond(1) => f.write_str("1 step/s"),
            Self::StepsASecond(steps) => write!(f, "{steps} steps/s"),
            Self::REAL => f.write_str("real speed"),
            Self::Times(factor) => write!(f, "{factor} x real"),
            Self::FlatOut => f.write_str("flat out"),
        }
    }
}

/// The start of a run, on both clocks.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch {
    host: Instant,
    steps: u64,
    time: SigmaTime,
}

impl Stopwatch {
    pub fn start(machine: &Machine) -> Self {
        Self {
            host: Instant::now(),
            steps: machine.instructions(),
            time: machine.now(),
        }
    }

    /// How far the machine should have got by now.
    pub fn due(&self, pace: Pace) -> Limit {
        let seconds = self.host.elapsed().as_secs_f64();
        match pace {
            Pace::StepsASecond(steps) => {
                Limit::instructions(self.steps + 1 + (seconds * f64::from(steps)) as u64)
            }
            Pace::Times(factor) => {
                Limit::deadline(self.time + SigmaTime::from_nanos((seconds * factor * 1e9) as u64))
            }
            Pace::FlatOut => Limit::NONE,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_speed_lies_between_two_notches_and_the_ends_hold() {
        assert_eq!(Pace::Times(3.0).faster(), Pace::Times(10.0));
        assert_eq!(Pace::Times(3.0).slower(), Pace::REAL);
        assert_eq!(Pace::FlatOut.faster(), Pace::FlatOut);
        assert_eq!(Pace::StepsASecond(1).slower(), Pace::StepsASecond(1));
    }
}
