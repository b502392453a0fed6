//! The code for what instructions save when core is interleaved.

use super::operands::{parts_shift, size};
use super::trace::{CONTEXT, FUEL, Step, Trace};
use super::x86::Arithmetic::{Add, And, Compare, Xor};
use super::x86::Condition::{NoCarry, NotZero};
use super::x86::Place::{self, At};
use super::x86::Register::{self, *};
use super::x86::Shift;
use super::x86::Size::{Bits32, Bits64};
use crate::fast::state::Context;
use crate::memory::REGISTERS;
use sigma7_isa::{Address, Opcode};
use std::mem::offset_of;

const SAVING: Place = At(CONTEXT, offset_of!(Context, saving) as i32);
const SUBJECT_AT: Place = At(CONTEXT, offset_of!(Context, subject_at) as i32);

/// What an instruction that does not branch will save.
pub(super) struct Saving {
    known: i64,
    /// Whether [`Context::saving`] has more.
    is_computed: bool,
}

impl Trace<'_> {
    /// Makes `nanos` of a register if it has any of the bits that choose a bank, and else zero. It uses RCX.
    fn if_apart(&mut self, difference: Register, nanos: i64) {
        self.code
            .immediate(Bits32, And, difference, self.context.banks.mask as i32);
        self.code.set_if(NotZero, difference);
        self.code.set(Bits32, Rcx, nanos as i32);
        self.code.multiply(difference, Rcx);
    }

    /// To come before an instruction's own code, which may change its index.
    pub fn foresee_overlap(&mut self, step: &Step) -> Option<Saving> {
        use Opcode::*;
        let (banks, code, next) = (&self.context.banks, step.opcode.code(), step.at + 1);
        let is_doubleword = size(step) == Bits64;
        let [near, apart] = banks.savings(code, is_doubleword);
        if apart == 0 || next.is_register() || matches!(step.opcode, BAL | BCR | BCS) {
            return None;
        }
        let last = match step.opcode.class().has_address() {
            false => step.at.index(),
            true if step.is_direct() => {
                step.instruction.reference().index() | usize::from(is_doubleword)
            }
            true => {
                self.effective_part(step, size(step));
                self.code
                    .shift(Bits32, Shift::Right, Rax, parts_shift(size(step)));
                self.code.immediate(
                    Bits32,
                    Xor,
                    Rax,
                    (next.get() ^ u32::from(is_doubleword)) as i32,
                );
                self.if_apart(Rax, apart - near);
                self.code.store(Bits64, SAVING, Rax);
                return Some(Saving {
                    known: near,
                    is_computed: true,
                });
            }
        };
        let known = banks.saving(code, is_doubleword, last, next.index());
        Some(Saving {
            known,
            is_computed: false,
        })
    }

    /// To come after it, when it can no longer be handed over.
    pub fn take_overlap(&mut self, step: &mut Step, saving: Saving) {
        step.slot.nanos -= saving.known as u16;
        if saving.is_computed {
            self.code.combine(Bits64, Add, FUEL, SAVING);
        }
    }

    /// What a branch saves by going to its direct address.
    pub fn saving_of_branch(&self, step: &Step) -> i64 {
        let target = step.instruction.reference().index();
        (self.context.banks).saving(step.opcode.code(), false, step.at.index(), target)
    }

    /// Keeps the address of an EXU's subject. It comes before that is fetched.
    pub fn note_subject(&mut self, step: &Step) {
        if self.context.banks.are_interleaved() {
            self.effective_part(step, Bits32);
            self.code.store(Bits32, SUBJECT_AT, Rax);
        }
    }

    /// For a branch that is sure to go to the address in RAX. It is at `from`, or else is the subject
    /// of an EXU.
    pub fn take_overlap_of_jump(&mut self, opcode: Opcode, from: Option<Address>) {
        let [_, apart] = self.context.banks.savings(opcode.code(), false);
        if apart == 0 {
            return;
        }
        match from {
            Some(from) => self.code.set(Bits32, R10, from.get() as i32),
            None => self.code.load(Bits32, R10, SUBJECT_AT),
        }
        self.code.combine(Bits32, Xor, R10, Rax);
        self.if_apart(R10, apart);
        self.code.immediate(Bits32, Compare, Rax, REGISTERS as i32);
        self.code.set_if(NoCarry, Rcx);
        self.code.multiply(R10, Rcx);
        self.code.combine(Bits64, Add, FUEL, R10);
    }
}
