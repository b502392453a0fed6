//! Code that finds operands. The host keeps a word's bytes from right to left.

use super::trace::{Aside, CONTEXT, InOrder, ORDER, Step, Trace, WORDS, word};
use super::x86::Arithmetic::{Add, And, Compare, Or, Xor};
use super::x86::Place::{self, At, Indexed};
use super::x86::Register::{self, *};
use super::x86::Size::{self, *};
use super::x86::{Condition, Shift};
use crate::fast::pages::Pages;
use crate::fast::state::Context;
use crate::memory::{Access, PAGE_WORDS, REGISTERS, page_of};
use sigma7_isa::{Address, OperandClass, Word};
use std::mem::offset_of;

pub(super) const CORE: i32 = REGISTERS as i32;
pub(super) const BARRIERS: Place = At(CONTEXT, offset_of!(Context, barriers) as i32);
const GUARDS: i32 = offset_of!(Context, guards) as i32;

/// The guard of the word that is `offset` beyond an address counted from the start of core.
pub(super) fn guard(address: Register, offset: i32) -> Place {
    Indexed(CONTEXT, GUARDS + CORE + offset, address, 0)
}

pub(super) fn size(step: &Step) -> Size {
    match step.opcode.class() {
        OperandClass::Byte => Bits8,
        OperandClass::Halfword => Bits16,
        OperandClass::Doubleword => Bits64,
        _ => Bits32,
    }
}

/// The base-2 logarithm of how many operands a word holds.
pub(super) fn parts_shift(size: Size) -> u32 {
    match size {
        Bits8 => 2,
        Bits16 => 1,
        Bits32 | Bits64 => 0,
    }
}

impl Trace<'_> {
    /// Loads a register or a word of core, extending its sign.
    pub fn load_word(&mut self, to: Register, address: impl Into<u32>) {
        let address = address.into();
        match self.in_order {
            InOrder::Register(register) if u32::from(register) == address => {
                self.code.load(Bits64, to, ORDER)
            }
            _ => self.code.load_signed(Bits32, to, word(address)),
        }
    }

    /// Loads a register and the odd one of its pair. It uses RCX.
    pub fn load_pair(&mut self, to: Register, r: u8) {
        if self.in_order == InOrder::Pair(r) {
            return self.code.load(Bits64, to, ORDER);
        }
        self.code.load(Bits32, to, word(r));
        self.code.shift(Bits64, Shift::Left, to, 32);
        self.code.load(Bits32, Rcx, word(r | 1));
        self.code.combine(Bits64, Or, to, Rcx);
    }

    /// Where a page's entry is, in the context.
    fn page_entry(&self, page: usize, access: Access) -> i32 {
        let table = offset_of!(Context, pages) + self.context.space as usize * size_of::<Pages>();
        (table + size_of::<i32>() * Pages::position(page, access)) as i32
    }

    /// Hands the instruction over unless an address is less than `end`.
    pub fn require_below(&mut self, step: &Step, address: Register, end: usize) {
        self.code.immediate(Bits32, Compare, address, end as i32);
        self.hand_over_if(Condition::NoCarry, step);
    }

    /// Makes the address in RAX real, and counts it from the start of core. It is of a word, or of a
    /// part that is `shift` bits longer. It uses R10.
    pub fn map(&mut self, shift: u32, access: Access) {
        if !self.is_mapped() {
            return self.code.immediate(Bits32, Add, Rax, -CORE << shift);
        }
        self.code.load(Bits32, R10, Rax);
        self.code
            .shift(Bits32, Shift::Right, R10, PAGE_WORDS.ilog2() + shift);
        let entry = Indexed(CONTEXT, self.page_entry(0, access), R10, 2);
        self.code.load_signed(Bits32, R10, entry);
        self.code
            .load_address(Rax, Indexed(Rax, -CORE << shift, R10, shift));
    }

    /// The real address of a word, if it is the same whenever the trace runs. So it is for a register,
    /// without the map, and for reading a page that the trace has come through.
    fn fixed(&self, address: Address, access: Access) -> Option<u32> {
        if address.is_register() || !self.is_mapped() {
            return Some(address.get());
        }
        let is_fixed = access != Access::Write && self.pages.contains(&page_of(address));
        let real = self.context.core(address.index(), Access::Fetch);
        real.filter(|_| is_fixed).map(|real| real as u32)
    }

    /// The place of the word at a known address. Unless that is fixed, RAX gets its real address,
    /// counted from the start of core.
    fn known_place(&mut self, step: &Step, address: Address, access: Access, byte: i32) -> Place {
        if let Some(real) = self.fixed(address, access) {
            return At(WORDS, 4 * real as i32 + byte);
        }
        let entry = At(CONTEXT, self.page_entry(page_of(address), access));
        self.code.load(Bits32, Rax, entry);
        self.code
            .immediate(Bits32, Add, Rax, address.get() as i32 - CORE);
        self.require_below(step, Rax, self.context.core_words());
        Indexed(WORDS, 4 * CORE + byte, Rax, 2)
    }

    /// Hands the instruction over unless its word holds `pattern` to the left of the address.
    pub fn require_pattern(&mut self, step: &Step, pattern: Word) {
        let place = self.known_place(step, step.at, Access::Read, 0);
        self.code.load(Bits32, Rax, place);
        self.code.immediate(Bits32, Xor, Rax, pattern.signed());
        self.require_below(step, Rax, Address::MASK as usize + 1);
    }

    /// A branch reads its indirect word even if it is not taken.
    pub fn require_indirect_word(&mut self, step: &Step) {
        if step.instruction.is_indirect() {
            self.known_place(step, step.instruction.reference(), Access::Read, 0);
        }
    }

    /// Puts in RAX the effective address, before the map, counted in words or their parts.
    pub fn effective_part(&mut self, step: &Step, size: Size) {
        let (instruction, shift, is_double) = (step.instruction, parts_shift(size), size == Bits64);
        let (reference, x) = (instruction.reference(), instruction.x());
        if !instruction.is_indirect() {
            self.code
                .set(Bits32, Rax, (reference.get() << shift) as i32);
        } else {
            match self.known_place(step, reference, Access::Read, 0) {
                _ if reference.is_register() => self.load_word(Rax, reference.get()),
                place => self.code.load(Bits32, Rax, place),
            }
            self.code.shift(Bits32, Shift::Left, Rax, shift);
        }
        for _ in 0..u32::from(x != 0) << u32::from(is_double) {
            match self.in_order == InOrder::Register(x) {
                true => self.code.combine(Bits32, Add, Rax, ORDER),
                false => self.code.combine(Bits32, Add, Rax, word(x)),
            }
        }
        let mask = ((Address::MASK + 1) << shift) - 1 - u32::from(is_double);
        self.code.immediate(Bits32, And, Rax, mask as i32);
    }

    /// Hands the instruction over unless it may branch to the address in RAX. It uses RCX.
    pub fn require_fetchable(&mut self, step: &Step) {
        let end = REGISTERS + self.context.core_words();
        if self.is_mapped() {
            self.code.load(Bits32, Rcx, Rax);
            self.code
                .shift(Bits32, Shift::Right, Rcx, PAGE_WORDS.ilog2());
            let entry = Indexed(CONTEXT, self.page_entry(0, Access::Fetch), Rcx, 2);
            self.code.load(Bits32, Rcx, entry);
            self.code.combine(Bits32, Add, Rcx, Rax);
            self.require_below(step, Rcx, end);
        } else if end <= Address::MASK as usize {
            self.require_below(step, Rax, end);
        }
    }

    /// Passes where a branch goes, and puts it in RAX unless it is direct.
    pub fn target(&mut self, step: &Step) {
        if step.is_direct() {
            self.known_place(step, step.instruction.reference(), Access::Fetch, 0);
        } else {
            self.effective_part(step, Bits32);
            self.require_fetchable(step);
        }
    }

    /// The operand's place, which may depend on RAX and RCX. Unless it is fixed, and if it is to be
    /// written, R11 gets the address of its word, counted from the start of core.
    fn place(&mut self, step: &Step, access: Access) -> Place {
        let (size, is_write) = (size(step), access == Access::Write);
        let shift = parts_shift(size);
        if step.is_direct() {
            let address =
                Address::new(step.instruction.reference().get() & !u32::from(size == Bits64));
            let place = self.known_place(step, address, access, 4 - (4 >> shift));
            if is_write && matches!(place, Indexed(..)) {
                self.code.load(Bits32, R11, Rax);
            }
            return place;
        }
        let (place, address) = if self.is_mapped() || size == Bits64 {
            self.effective_part(step, size);
            self.map(shift, access);
            self.require_below(step, Rax, self.context.core_words() << shift);
            if shift != 0 {
                self.code.immediate(Bits32, Xor, Rax, (1 << shift) - 1);
            }
            (Indexed(WORDS, 4 * CORE, Rax, 2 - shift), Rax)
        } else {
            (self.real_place(step), R10)
        };
        if is_write {
            self.code.load(Bits32, R11, address);
            self.code.shift(Bits32, Shift::Right, R11, shift);
        }
        place
    }

    /// The place of an operand without the map. R10 gets its address, counted from the start of core.
    fn real_place(&mut self, step: &Step) -> Place {
        let instruction = step.instruction;
        let (reference, shift) = (instruction.reference().get(), parts_shift(size(step)));
        let core_parts = self.context.core_words() << shift;
        // A walk down a list waits for each address in turn. So the place is made of the indirect
        // word and the index as they are, and their sum is only checked, beside that chain.
        match instruction.x() {
            0 => self.code.set(Bits32, Rcx, 0),
            x => self.load_word(Rcx, x),
        }
        let sum = if instruction.is_indirect() {
            self.load_word(Rax, reference);
            Indexed(Rcx, -CORE << shift, Rax, shift)
        } else {
            At(Rcx, (reference as i32 - CORE) << shift)
        };
        self.code.load_address(R10, sum);
        self.code.immediate(Bits64, Compare, R10, core_parts as i32);
        let jump = self.code.jump_if(Condition::NoCarry);
        self.asides
            .push((jump, Aside::WrapAddress(self.code.label()), *step));
        if shift != 0 {
            self.code.immediate(Bits64, Xor, Rcx, (1 << shift) - 1);
        }
        if !instruction.is_indirect() {
            return Indexed(WORDS, 4 * reference as i32, Rcx, 2 - shift);
        }
        self.code
            .load_address(Rcx, Indexed(WORDS, 0, Rcx, 2 - shift));
        Indexed(Rcx, 0, Rax, 2)
    }

    /// For a sum that is outside core: wraps it round, and makes RAX and RCX add up to that.
    pub fn wrap_address(&mut self, step: &Step) {
        let shift = parts_shift(size(step));
        let mask = ((Address::MASK + 1) << shift) - 1;
        self.code.immediate(Bits32, And, R10, mask as i32);
        self.require_below(step, R10, self.context.core_words() << shift);
        let whole_words = match step.instruction.is_indirect() {
            true => 0,
            false => step.instruction.reference().get() as i32,
        };
        self.code.set(Bits32, Rax, 0);
        self.code
            .load_address(Rcx, At(R10, (CORE - whole_words) << shift));
    }

    /// The place of an operand that is to be changed. It uses R10 and R11.
    pub fn writable_place(&mut self, step: &Step) -> Place {
        let place = self.place(step, Access::Write);
        let guard = match place {
            At(_, bytes) if bytes < 4 * CORE => return place,
            At(_, bytes) => At(CONTEXT, GUARDS + bytes / 4),
            _ => guard(R11, 0),
        };
        self.code.load(Bits32, R10, BARRIERS);
        self.code.test(
            if size(step) == Bits64 { Bits16 } else { Bits8 },
            R10,
            guard,
        );
        self.hand_over_if(Condition::NotZero, step);
        place
    }

    /// Loads the operand, as a number: only a byte has no sign.
    pub fn operand(&mut self, step: &Step, to: Register) {
        if !step.opcode.class().has_address() {
            return self.code.set(Bits64, to, step.instruction.value());
        }
        let reference = step.instruction.reference();
        if size(step) == Bits64 && step.is_direct() && reference.is_register() {
            // The host would stall on reading as one what it has just stored as two.
            return self.load_pair(to, reference.get() as u8 & !1);
        }
        let place = self.place(step, Access::Read);
        match size(step) {
            Bits8 => self.code.load(Bits8, to, place),
            size => self.code.load_signed(size, to, place),
        }
        if size(step) == Bits64 {
            self.code.shift(Bits64, Shift::Rotate, to, 32);
        }
    }
}
