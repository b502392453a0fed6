//! What an instruction gains when core is interleaved.
//!
//! A bank is busy for a whole cycle, so an access can start early only if the one before it went to
//! another bank. The accesses that count are those of the operand, or else the instruction's own
//! fetch, and then the fetch of the next instruction.

use sigma7_isa::timing::Interleave;
use sigma7_isa::{Address, SigmaTime};

/// The accesses so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Accesses {
    last: Option<Address>,
    /// How many followed another, and how many of those went to another bank.
    followers: u32,
    overlapped: u32,
}

impl Accesses {
    /// Notes an access to a real address. Reading a word and storing it again is one.
    #[cold]
    pub fn note(&mut self, address: Address, interleave: Interleave) {
        if let Some(last) = self.last.replace(address).filter(|&last| last != address) {
            self.followers += 1;
            self.overlapped += u32::from(interleave.bank(last) != interleave.bank(address));
        }
    }

    /// The share of `most` that is saved, given the instruction's address and the next one's.
    pub fn saving(
        self,
        most: SigmaTime,
        [own, next]: [Address; 2],
        interleave: Interleave,
    ) -> SigmaTime {
        let is_apart = interleave.bank(self.last.unwrap_or(own)) != interleave.bank(next);
        let overlapped = u64::from(self.overlapped) + u64::from(is_apart);
        SigmaTime::from_nanos(most.as_nanos() * overlapped / (u64::from(self.followers) + 1))
    }
}
