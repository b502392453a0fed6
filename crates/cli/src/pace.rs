//! Keeps the Sigma's clock in step with the host's.
//!
//! Run the machine to [`Pacer::deadline`], show its output, call [`Pacer::keep_pace`], and repeat.

use std::str::FromStr;
use std::thread;
use std::time::{Duration, Instant};

use sigma7_isa::SigmaTime;

/// The host time that one slice of a paced run should fill: too short to be seen.
const SLICE: Duration = Duration::from_millis(5);
/// Time lost beyond this, to a prompt or a busy host, is not made up, lest the machine race.
const MOST_LAG: Duration = Duration::from_millis(100);

/// A multiple of the real machine's speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speed(f64);

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("a speed is a number from 0.000001 to 1000000, where 1 is the real machine's")]
pub struct NotASpeed;

impl Speed {
    pub const REAL: Self = Self(1.0);

    pub fn factor(self) -> f64 {
        self.0
    }
}

impl FromStr for Speed {
    type Err = NotASpeed;

    fn from_str(text: &str) -> Result<Self, NotASpeed> {
        let factor = text.parse().ok().filter(|n| (1e-6..=1e6).contains(n));
        factor.map(Self).ok_or(NotASpeed)
    }
}

/// Paces a run. With no speed, it lets the machine run flat out.
#[derive(Clone, Debug)]
pub struct Pacer {
    speed: Option<Speed>,
    /// A moment on both clocks. Each sleep is reckoned from it, so errors do not add up.
    origin: (Instant, SigmaTime),
}

impl Pacer {
    /// `now` is the machine's time.
    pub fn new(speed: Option<Speed>, now: SigmaTime) -> Self {
        let origin = (Instant::now(), now);
        Self { speed, origin }
    }

    pub fn is_pacing(&self) -> bool {
        self.speed.is_some()
    }

    /// Where a slice that starts at `now` should end.
    pub fn deadline(&self, now: SigmaTime) -> SigmaTime {
        self.speed.map_or(SigmaTime::NEVER, |Speed(factor)| {
            now + SigmaTime::from_nanos(SLICE.mul_f64(factor).as_nanos() as u64)
        })
    }

    /// Sleeps until the host has caught up with a machine whose time is `now`.
    pub fn keep_pace(&mut self, now: SigmaTime) {
        thread::sleep(self.lead(now, Instant::now()));
    }

    /// How far the machine is ahead of the host.
    fn lead(&mut self, now: SigmaTime, host: Instant) -> Duration {
        let Some(Speed(factor)) = self.speed else {
            return Duration::ZERO;
        };
        let due = self.origin.0 + Duration::from(now - self.origin.1).div_f64(factor);
        if now < self.origin.1 || host.saturating_duration_since(due) > MOST_LAG {
            self.origin = (host, now);
        }
        due.saturating_duration_since(host)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sleeps, in milliseconds, after slices that end at these Sigma and host times.
    fn sleeps(speed: &str, slices: &[(u64, u64)]) -> Vec<u128> {
        let mut pacer = Pacer::new(speed.parse().ok(), SigmaTime::ZERO);
        let start = pacer.origin.0;
        let leads = slices.iter().map(|&(sigma, host)| {
            let host = start + Duration::from_millis(host);
            pacer.lead(SigmaTime::from_millis(sigma), host).as_millis()
        });
        leads.collect()
    }

    #[test]
    fn a_late_wakening_is_made_up_in_the_next_slices() {
        assert_eq!(sleeps("1", &[(5, 1), (10, 12), (15, 13)]), [4, 0, 2]);
    }

    #[test]
    fn a_long_pause_is_not_made_up() {
        assert_eq!(sleeps("1", &[(5, 9000), (10, 9001)]), [0, 4]);
    }

    #[test]
    fn the_speed_scales_slices_and_sleeps() {
        assert_eq!(sleeps("4", &[(40, 1)]), [9]);
        assert_eq!(sleeps("0.5", &[(40, 1)]), [79]);
        let deadline = |speed| Pacer::new(speed, SigmaTime::ZERO).deadline(SigmaTime::ZERO);
        assert_eq!(deadline("4".parse().ok()), SigmaTime::from_millis(20));
        assert_eq!(deadline(None), SigmaTime::NEVER);
    }

    #[test]
    fn a_speed_is_a_positive_number() {
        for text in ["0", "-1", "NaN", "inf", "fast", ""] {
            assert_eq!(text.parse::<Speed>(), Err(NotASpeed));
        }
    }
}
