//! What the fast path saves by overlap. `crate::cpu` defines it for any instruction; here it is known
//! for those that gain by the built-in table, which have one operand or none.

use crate::memory::REGISTERS;
use sigma7_isa::{Opcode, TimingTable};

pub(super) struct Banks {
    /// The bits of an address that choose its bank. There are none unless core is interleaved.
    pub mask: usize,
    /// Whether the table gives some other instruction an overlap, so that nothing may run fast.
    pub is_unusual: bool,
    /// By code, in nanoseconds.
    most: [i64; 128],
}

impl Banks {
    pub fn new(timing: &TimingTable) -> Self {
        let mask = timing.interleave() as usize - 1;
        let most = |code| {
            let opcode = Opcode::from_code(code as u8).filter(|_| mask != 0);
            opcode.map_or(0, |opcode| timing.of(opcode).overlap().as_nanos() as i64)
        };
        Self {
            mask,
            is_unusual: mask != 0 && !timing.has_usual_overlaps(),
            most: std::array::from_fn(most),
        }
    }

    #[inline(always)]
    pub fn are_interleaved(&self) -> bool {
        self.mask != 0
    }

    /// What is saved if the next fetch goes to the bank of the last access, and if it goes to another.
    /// The second word of a doubleword always overlaps the first.
    #[inline]
    pub fn savings(&self, code: u8, is_doubleword: bool) -> [i64; 2] {
        let most = self.most[usize::from(code) % self.most.len()];
        [if is_doubleword { most / 2 } else { 0 }, most]
    }

    /// What is saved, given the addresses of the last access and of the next instruction.
    #[inline]
    pub fn saving(&self, code: u8, is_doubleword: bool, last: usize, next: usize) -> i64 {
        if last < REGISTERS || next < REGISTERS {
            return 0;
        }
        self.savings(code, is_doubleword)[usize::from((last ^ next) & self.mask != 0)]
    }
}
