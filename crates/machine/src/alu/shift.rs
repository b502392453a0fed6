//! Shifts of one register or a pair.

use crate::psd::Conditions;
use sigma7_isa::Word;

/// What the effective address of a shift asks for.
#[derive(Clone, Copy)]
pub struct Shift {
    /// Bits 21-23: logical, circular or arithmetic, each single and then double.
    pub kind: u32,
    /// From -64 to 63; negative is to the right.
    pub count: i32,
}

impl Shift {
    pub const LOGICAL: u32 = 0;
    pub const ARITHMETIC: u32 = 4;

    /// The index is added to the count alone.
    #[inline]
    pub fn new(reference: u32, index: u32) -> Self {
        let count = (reference.wrapping_add(index) << 25) as i32 >> 25;
        Self {
            kind: Word(reference).bits(21, 23),
            count,
        }
    }

    /// The two unassigned kinds shift one register, arithmetically.
    #[inline]
    pub fn is_double(self) -> bool {
        matches!(self.kind, 1 | 3 | 5)
    }

    /// Whether SF shifts a long number.
    pub fn is_long(self) -> bool {
        self.kind % 2 == 1
    }

    /// Shifts a value of `bits` bits. A left shift sets CC1 if an odd number of ones leave at the
    /// left, and CC2 if the sign ever changes.
    #[inline(always)]
    pub fn apply(self, value: u64, bits: u32) -> (u64, Conditions) {
        let (places, is_circular) = (self.count.unsigned_abs(), self.kind / 2 == 1);
        // The value at the left of 64 bits, followed by whatever a left shift brings in.
        let stream = value << (64 - bits) | if is_circular { value } else { 0 };
        let leftmost = |stream: u64| stream >> (64 - bits);
        if self.count < 0 {
            let shifted = match self.kind / 2 {
                0 => stream.unbounded_shr(places),
                1 => stream.rotate_right(places),
                _ => (stream as i64).unbounded_shr(places) as u64,
            };
            return (leftmost(shifted), Conditions::empty());
        }
        let leaving = stream & !(u64::MAX >> places);
        let changes_sign = ((stream << places) as i64 >> places) as u64 != stream;
        let conditions = Conditions::CC1.when(leaving.count_ones() % 2 == 1)
            | Conditions::CC2.when(changes_sign);
        let shifted = if is_circular {
            stream.rotate_left(places)
        } else {
            stream << places
        };
        (leftmost(shifted), conditions)
    }
}
