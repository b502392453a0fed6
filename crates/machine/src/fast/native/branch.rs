//! The code for branches.

use super::trace::{Aside, CC1, CC2, InOrder, ORDER, Sequel, Step, Trace};
use super::x86::Arithmetic::*;
use super::x86::Condition::{self, *};
use super::x86::Register::{self, *};
use super::x86::Size::*;
use sigma7_isa::Opcode::*;

/// Holds the new count of a BIR or a BDR, until it is sure to be stored.
const COUNT: Register = R11;

impl Trace<'_> {
    /// B, BAL. The trace follows one that is direct.
    pub fn branch(&mut self, step: &mut Step) -> Sequel {
        self.target(step);
        if step.opcode == BAL {
            self.code.set(Bits32, step.r(), (step.at + 1).get() as i32);
            self.in_order = InOrder::Nothing;
        }
        if step.is_direct() {
            step.slot.nanos -= self.saving_of_branch(step) as u16;
            return Sequel::At(step.instruction.reference());
        }
        self.take_overlap_of_jump(step.opcode, Some(step.at));
        self.leave_for_computed(step.after(0));
        Sequel::Ended
    }

    pub fn branch_on_conditions(&mut self, step: &Step) {
        self.require_indirect_word(step);
        let [when_set, when_reset] = self.test_conditions(step.slot.r);
        let condition = if step.opcode == BCS {
            when_set
        } else {
            when_reset
        };
        self.aside_if(condition, Aside::BranchTaken, step);
    }

    /// Tests the bits of the condition code that `mask` selects. Gives the host's conditions for
    /// any being set, and for none.
    pub fn test_conditions(&mut self, mask: u8) -> [Condition; 2] {
        match mask {
            1 | 3 => {
                self.code.test(Bits64, ORDER, ORDER);
                if mask == 1 {
                    [Sign, NoSign]
                } else {
                    [NotZero, Zero]
                }
            }
            2 => {
                self.code.load(Bits64, Rax, ORDER);
                self.code.negate(Bits64, Rax);
                [Sign, NoSign]
            }
            _ => {
                match mask & 3 {
                    0 => self.code.set(Bits32, Rax, 0),
                    order => {
                        let [is_set, _] = self.test_conditions(order);
                        self.code.set_if(is_set, Rax);
                    }
                }
                for (_, bit) in [(8, CC1), (4, CC2)]
                    .into_iter()
                    .filter(|(bit, _)| mask & bit != 0)
                {
                    self.code.combine(Bits32, Or, Rax, bit);
                }
                [NotZero, Zero]
            }
        }
    }

    pub fn branch_on_count(&mut self, step: &Step, change: i32, goes_on: Condition) {
        self.require_indirect_word(step);
        self.code.load(Bits32, COUNT, step.r());
        self.code.immediate(Bits32, Add, COUNT, change);
        self.code.test(Bits32, COUNT, COUNT);
        self.aside_if(goes_on, Aside::BranchTaken, step);
        self.code.store(Bits32, step.r(), COUNT);
    }

    /// The way out for a branch on conditions or a count.
    pub fn branch_taken(&mut self, step: &Step) {
        let taken = (self.context.prices).taken(step.opcode, step.instruction.mode());
        self.target(step);
        if matches!(step.opcode, BIR | BDR) {
            self.code.store(Bits32, step.r(), COUNT);
        }
        if step.is_direct() {
            let spent = step.after(taken - self.saving_of_branch(step));
            return self.leave_for(step.instruction.reference(), spent);
        }
        self.take_overlap_of_jump(step.opcode, Some(step.at));
        self.leave_for_computed(step.after(taken));
    }
}
