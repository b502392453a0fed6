//! The push-down instructions, and their stack pointer doubleword.
//!
//! ```text
//!  15          31   32  33     47  48  49     63
//! | top of stack | | TS | space  | TW | words  |
//! ```
//!
//! Running out of space or of words traps, unless TS or TW asks for a condition code instead.

use super::{Cpu, Outcome};
use crate::memory::Access;
use crate::{Conditions, Trap};
use sigma7_isa::{Address, Word};

#[derive(Clone, Copy)]
pub(crate) struct StackPointer {
    pub top: Word,
    pub counts: Word,
}

impl StackPointer {
    fn space(self) -> i32 {
        self.counts.bits(1, 15) as i32
    }

    fn words(self) -> i32 {
        self.counts.bits(17, 31) as i32
    }

    /// CC1 if the space count cannot take the change, and CC3 if the word count cannot.
    #[inline]
    pub fn limits_passed(self, change: i32) -> Outcome<Conditions> {
        let [space, words] = [self.space() - change, self.words() + change];
        let [space_fails, words_fail] = [space, words].map(|count| !(0..0x8000).contains(&count));
        if space_fails && !self.counts.bit(0) || words_fail && !self.counts.bit(16) {
            return Err(Trap::StackLimit);
        }
        Ok(Conditions::CC1.when(space_fails) | Conditions::CC3.when(words_fail))
    }

    /// CC2 if the stack is full, and CC4 if it is empty.
    #[inline]
    pub fn fullness(self) -> Conditions {
        Conditions::CC2.when(self.space() == 0) | Conditions::CC4.when(self.words() == 0)
    }

    #[inline]
    pub fn changed(self, change: i32) -> Self {
        let counts = self.counts.with_bits(1, 15, (self.space() - change) as u32);
        Self {
            top: Word(self.top.0.wrapping_add_signed(change)),
            counts: counts.with_bits(17, 31, (self.words() + change) as u32),
        }
    }
}

impl Cpu<'_> {
    /// Grows the stack by `change` words if it can, after `transfer` has had the old top.
    /// Gives what `transfer` gave, or `None` if the limits forbid the change.
    fn change_stack<T>(
        &mut self,
        change: i32,
        transfer: impl FnOnce(&mut Self, Address) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let address = self.doubleword_address()?;
        self.locate(address, Access::Write)?;
        let [top, counts] = [self.read(address)?, self.read(address + 1)?].map(Word);
        let old = StackPointer { top, counts };
        let limits_passed = old.limits_passed(change)?;
        if !limits_passed.is_empty() {
            *self.conditions() = limits_passed | old.fullness();
            return Ok(None);
        }
        let transferred = transfer(self, top.address())?;
        let new = old.changed(change);
        self.write(address, new.top.0)?;
        self.write(address + 1, new.counts.0)?;
        *self.conditions() = new.fullness();
        Ok(Some(transferred))
    }

    /// PSW, PSM.
    pub(super) fn push(&mut self, count: u8) -> Outcome {
        let transfer = |cpu: &mut Self, top: Address| {
            cpu.locate(top + count.into(), Access::Write)?;
            cpu.cost.units = count.into();
            (0..count).try_for_each(|n| cpu.write(top + u32::from(n + 1), cpu.get(cpu.r() + n)))
        };
        self.change_stack(count.into(), transfer).map(drop)
    }

    /// PLW.
    pub(super) fn pull_word(&mut self) -> Outcome {
        if let Some(value) = self.change_stack(-1, Self::read)? {
            self.set(self.r(), value);
        }
        Ok(())
    }

    /// PLM: the top word goes to the last register.
    pub(super) fn pull_multiple(&mut self) -> Outcome {
        let count = self.word_count();
        let transfer = |cpu: &mut Self, top: Address| {
            let first = top - u32::from(count - 1);
            cpu.locate(first, Access::Read)?;
            cpu.cost.units = count.into();
            for offset in (0..count).rev() {
                let value = cpu.read(first + offset.into())?;
                cpu.set(cpu.r() + offset, value);
            }
            Ok(())
        };
        self.change_stack(-i32::from(count), transfer).map(drop)
    }

    /// MSP: the change is the right half of R.
    pub(super) fn modify_stack_pointer(&mut self) -> Outcome {
        let change = self.get(self.r()) as i16;
        self.change_stack(change.into(), |_, _| Ok(())).map(drop)
    }
}
