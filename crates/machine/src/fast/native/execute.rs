//! The code for EXU. It does what the operation `Execute` does, for a subject in core.

use super::trace::{Aside, CONTEXT, Sequel, Step, Trace, WORDS};
use super::x86::Arithmetic::{Add, And, Compare};
use super::x86::Condition::{Carry, NotZero, Zero};
use super::x86::Place::{At, Indexed};
use super::x86::Register::{self, *};
use super::x86::Shift;
use super::x86::Size::*;
use crate::fast::state::{Context, Form, Slot};
use crate::memory::REGISTERS;
use sigma7_isa::{Address, Instruction, Opcode, Word};
use std::mem::offset_of;

const SUBJECT: Register = R10;
const _: () = assert!(size_of::<Form>().is_power_of_two());

impl Trace<'_> {
    /// An EXU that chooses from a table most often finds a direct BAL, and so tries that first.
    pub fn execute(&mut self, step: &Step) -> Option<Sequel> {
        if step.is_direct() && step.instruction.reference().is_register() {
            return None;
        }
        self.note_subject(step);
        self.operand(step, SUBJECT);
        match step.is_direct() {
            true => self.dispatch_subject(step),
            false => self.execute_call(step),
        }
        Some(Sequel::Ended)
    }

    /// Puts bits of the subject at the right of a register.
    fn subject_bits(&mut self, to: Register, first: u32, last: u32) {
        self.code.load(Bits32, to, SUBJECT);
        self.code.shift(Bits32, Shift::Right, to, 31 - last);
        if first != 0 {
            self.code
                .immediate(Bits32, And, to, (1 << (last + 1 - first)) - 1);
        }
    }

    fn execute_call(&mut self, step: &Step) {
        let call = Instruction::new(Opcode::BAL, 0, Address::new(0)).word();
        let all_but_r_and_address = Word(!Address::MASK).with_bits(8, 11, 0);
        self.code.load(Bits32, Rax, SUBJECT);
        self.code
            .immediate(Bits32, And, Rax, all_but_r_and_address.signed());
        self.code.immediate(Bits32, Compare, Rax, call.signed());
        self.aside_if(NotZero, Aside::OtherSubject, step);
        self.subject_bits(Rax, 15, 31);
        self.require_fetchable(step);
        self.subject_bits(R11, 8, 11);
        let link = (step.at + 1).get() as i32;
        self.code.set(Bits32, Indexed(WORDS, 0, R11, 2), link);
        let call = self.context.prices.branch_and_link[usize::from(self.is_mapped())];
        self.take_overlap_of_jump(Opcode::BAL, None);
        self.leave_for_computed(step.after(call));
    }

    /// Fills in [`Context::subject`], and leaves for the handler of its form.
    pub fn dispatch_subject(&mut self, step: &Step) {
        let field = |offset: usize| At(CONTEXT, (offset_of!(Context, subject) + offset) as i32);
        // The table is on the heap, and outlives every translation.
        let forms = self.context.forms[Form::index(Word::ZERO, self.context.space)..].as_ptr();
        let in_form = |offset: usize| At(Rax, offset as i32);
        self.subject_bits(Rax, 0, 11);
        self.code
            .shift(Bits32, Shift::Left, Rax, size_of::<Form>().ilog2());
        self.code.set_wide(R11, forms.expose_provenance() as u64);
        self.code.combine(Bits64, Add, Rax, R11);
        self.code
            .load(Bits64, R11, in_form(offset_of!(Form, handler)));
        self.code.test(Bits64, R11, R11);
        self.hand_over_if(Zero, step);

        self.code
            .store(Bits32, field(offset_of!(Slot, operand)), SUBJECT);
        self.subject_bits(Rcx, 8, 11);
        self.code.store(Bits8, field(offset_of!(Slot, r)), Rcx);
        self.subject_bits(Rcx, 12, 14);
        self.code.store(Bits8, field(offset_of!(Slot, x)), Rcx);
        self.code.set_if(NotZero, Rcx);
        self.code.load_address(Rax, Indexed(Rax, 0, Rcx, 2));
        self.subject_bits(Rcx, 15, 31);
        self.code.immediate(Bits32, Compare, Rcx, REGISTERS as i32);
        self.code.set_if(Carry, Rcx);
        self.code.load_address(Rax, Indexed(Rax, 0, Rcx, 1));
        self.code
            .load(Bits16, Rax, in_form(offset_of!(Form, nanos)));
        self.code.store(Bits16, field(offset_of!(Slot, nanos)), Rax);
        self.leave_for_subject(step, R11);
    }
}
