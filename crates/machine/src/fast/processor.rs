//! The processor during one instruction, and the ways in which an operation reaches its operands.
//!
//! Everything here is inlined into handlers. Most are made for one address mode and for real
//! addresses. The *general* ones read the mode from the slot, and go through the map and the banks.

use super::bytes;
use super::pages::Space;
use super::state::{Context, GUARDS_AT_ONCE, Guard, Slot, psd};
use crate::memory::{ADDRESSES, Access, REGISTERS, Words};
use crate::psd::{Conditions, Modes};
use sigma7_isa::timing::Case;
use sigma7_isa::{Address, AddressMode, Instruction, Opcode, OperandClass, Word};

// The sizes of operands, as the bits that they take in memory.
pub(super) const IMMEDIATE: u32 = 0;
pub(super) const BYTE: u32 = 8;
pub(super) const HALFWORD: u32 = 16;
pub(super) const WORD: u32 = 32;

/// In place of the number of an address mode.
pub(super) const GENERAL: usize = AddressMode::ALL.len();

/// The instruction has changed nothing, and the plain processor must execute it.
pub(super) struct Declined;

pub(super) type Attempt<T = ()> = Result<T, Declined>;

#[inline(always)]
pub(super) fn require(condition: bool) -> Attempt {
    if condition {
        return Ok(());
    }
    std::hint::cold_path();
    Err(Declined)
}

/// Where control goes.
pub(super) enum Flow {
    Next,
    Jump(usize),
    /// To the subject of an EXU.
    Execute(Slot),
    /// Back to the decoder, for this subject of an EXU.
    Decode(Word),
}

pub(super) const NEXT: Attempt<Flow> = Ok(Flow::Next);

/// An instruction as a type, so that handlers can be made for it.
pub(super) trait Operation {
    fn execute(cpu: &mut Processor) -> Attempt<Flow>;
}

/// Turns each function into a type of the same name, whose [`Operation`] it is.
macro_rules! operations {
    ($($(#[$doc:meta])* fn $name:ident $(<$(const $parameter:ident: $type:ty),*>)? ($cpu:ident) $body:block)*) => {$(
        $(#[$doc])*
        pub(in crate::fast) struct $name $(<$(const $parameter: $type),*>)?;

        const _: () = {
            use $crate::fast::processor::{Attempt, Flow, Operation, Processor};

            impl $(<$(const $parameter: $type),*>)? Operation for $name $(<$($parameter),*>)? {
                #[inline(always)]
                fn execute($cpu: &mut Processor) -> Attempt<Flow> $body
            }
        };
    )*};
}

pub(super) use operations;

pub(super) struct Processor<'a> {
    pub context: &'a mut Context,
    pub words: &'a mut Words,
    pub slot: &'a Slot,
    /// The number of an address mode, or [`GENERAL`].
    pub mode: usize,
    /// The instruction's own address.
    pub at: usize,
    /// The same, unless it is the subject of an EXU at `at`.
    pub fetched_from: usize,
    /// Nanoseconds left for the burst.
    pub fuel: i64,
    /// CC3 and CC4, as the sign of a number: the last result, or the last difference compared.
    pub order: i64,
}

impl Processor<'_> {
    #[inline(always)]
    pub fn is_general(&self) -> bool {
        self.mode == GENERAL
    }

    #[inline(always)]
    pub fn space(&self) -> Space {
        if self.is_general() {
            self.context.space
        } else {
            Space::Real
        }
    }

    #[inline(always)]
    fn is_indirect(&self) -> bool {
        match self.is_general() {
            true => Word(self.slot.operand).bit(0),
            false => self.mode >= AddressMode::Indirect as usize,
        }
    }

    #[inline(always)]
    fn is_indexed(&self) -> bool {
        match self.is_general() {
            true => self.slot.x != 0,
            false => self.mode % 2 == 1,
        }
    }

    #[inline(always)]
    pub fn mode(&self) -> AddressMode {
        AddressMode::ALL[2 * usize::from(self.is_indirect()) + usize::from(self.is_indexed())]
    }

    /// The word at a real address.
    #[inline(always)]
    pub fn read(&self, address: usize) -> u32 {
        self.words[address % ADDRESSES].0
    }

    /// Stores a register, or a word that [`Processor::writable`] has passed.
    #[inline(always)]
    pub fn write(&mut self, address: usize, value: u32) {
        self.words[address % ADDRESSES] = Word(value);
    }

    #[inline(always)]
    pub fn read_doubleword(&self, address: usize) -> u64 {
        u64::from(self.read(address)) << 32 | u64::from(self.read(address | 1))
    }

    /// With an odd address, that word is left with the high half.
    #[inline(always)]
    pub fn write_doubleword(&mut self, address: usize, value: u64) {
        self.write(address | 1, value as u32);
        self.write(address, (value >> 32) as u32);
    }

    #[inline(always)]
    pub fn r(&self) -> usize {
        self.slot.r.into()
    }

    #[inline(always)]
    pub fn ru1(&self) -> usize {
        self.r() | 1
    }

    #[inline(always)]
    pub fn next_address(&self) -> Address {
        Address::new(self.at as u32 + 1)
    }

    /// The contents of R.
    #[inline(always)]
    pub fn register(&self) -> u32 {
        self.read(self.r())
    }

    /// The contents of R and Ru1.
    #[inline(always)]
    pub fn pair(&self) -> u64 {
        self.read_doubleword(self.r())
    }

    /// Loads R, and sets CC3 and CC4 to its sign.
    #[inline(always)]
    pub fn set_result(&mut self, value: u32) {
        self.write(self.r(), value);
        self.order = (value as i32).into();
    }

    #[inline(always)]
    pub fn conditions(&self) -> Conditions {
        self.context.conditions(self.order)
    }

    #[inline(always)]
    pub fn set_conditions(&mut self, conditions: Conditions) {
        self.order = self.context.set_conditions(conditions);
    }

    #[inline(always)]
    pub fn modes(&self) -> Modes {
        Modes::from_bits_retain(Word(self.context.psd[0]).bits(5, 11) as u8)
    }

    /// Sets CC2, unless an overflow would trap.
    #[inline(always)]
    pub fn set_overflow(&mut self, has_overflowed: bool) -> Attempt {
        if has_overflowed {
            std::hint::cold_path();
            require(self.context.psd[0] & psd::OVERFLOW_TRAP == 0)?;
        }
        self.context.cc2 = has_overflowed.into();
        Ok(())
    }

    /// Time is given back if the instruction then declines.
    #[inline(always)]
    pub fn charge(&mut self, nanos: i64) {
        self.fuel = self.fuel.wrapping_sub(nanos);
    }

    #[inline(always)]
    pub fn charge_units(&mut self, opcode: Opcode, units: usize) {
        self.charge(self.context.prices.units(opcode, units));
    }

    /// Charges an instruction that can be interrupted. It declines unless it ends within the burst.
    #[inline(always)]
    pub fn charge_whole(&mut self, opcode: Opcode, variant: Option<Case>, units: usize) -> Attempt {
        self.charge(
            self.context
                .prices
                .variant(opcode, variant, AddressMode::Direct, units),
        );
        require(self.fuel >= 0)
    }

    #[inline(always)]
    pub fn is_interleaved(&self) -> bool {
        self.is_general() && self.context.banks.are_interleaved()
    }

    /// Gives back what the instruction saves by overlap, if its last access is to the word at `last`
    /// and the next instruction is at `next`.
    #[inline(always)]
    pub fn overlap(&mut self, last: usize, next: usize) {
        if self.is_interleaved() {
            let code = Instruction(Word(self.slot.operand)).code();
            let is_doubleword = OperandClass::of_code(code) == OperandClass::Doubleword;
            let last = last | usize::from(is_doubleword);
            self.charge(-self.context.banks.saving(code, is_doubleword, last, next));
        }
    }

    /// The real address of a word of core.
    #[inline(always)]
    pub fn core(&self, address: usize, access: Access) -> Attempt<usize> {
        let real = match self.is_general() {
            true => self.context.pages().real(address, access),
            false => address,
        };
        require(self.context.is_core(real))?;
        Ok(real)
    }

    /// The real address of `count` words that are together in core.
    #[inline(always)]
    pub fn run(&self, first: usize, count: usize, access: Access) -> Attempt<usize> {
        require(!self.is_general() || first + count <= ADDRESSES)?;
        let real = self.core(first, access)?;
        require(self.core(first + count - 1, access)? == real + count - 1)?;
        Ok(real)
    }

    /// Passes a real address if the word is neither locked nor decoded.
    #[inline(always)]
    pub fn writable(&self, address: usize) -> Attempt<usize> {
        require(self.context.guards[address % ADDRESSES] & self.context.barriers as u8 == 0)?;
        Ok(address)
    }

    /// As [`Processor::writable`], for one word or more.
    #[inline(always)]
    pub fn all_writable(&self, first: usize, count: usize) -> Attempt {
        let guards = |address: usize| {
            let bytes = self.context.guards[address % ADDRESSES..].first_chunk();
            u64::from_le_bytes(*bytes.expect("the guards go on beyond the last address"))
        };
        let (mut at, end, mut found) = (first, first + count, 0);
        while at + GUARDS_AT_ONCE < end {
            found |= guards(at);
            at += GUARDS_AT_ONCE;
        }
        found |= guards(at) << (8 * (at + GUARDS_AT_ONCE - end));
        require(found & self.context.barriers == 0)
    }

    /// The value of an immediate instruction.
    #[inline(always)]
    pub fn value(&self) -> u32 {
        match self.is_general() {
            true => ((self.slot.operand << 12) as i32 >> 12) as u32,
            false => self.slot.operand,
        }
    }

    /// The reference address after indirection, with stray bits on its left.
    #[inline(always)]
    pub fn reference(&self) -> Attempt<u32> {
        let address = self.slot.operand as usize % ADDRESSES;
        Ok(match self.is_indirect() {
            false => self.slot.operand,
            true if self.is_general() && address >= REGISTERS => {
                self.read(self.core(address, Access::Read)?)
            }
            true => self.read(address),
        })
    }

    #[inline(always)]
    pub fn index(&self) -> u32 {
        if self.is_indexed() {
            self.read(self.slot.x.into())
        } else {
            0
        }
    }

    /// The effective address of a word or a branch, before the map.
    #[inline(always)]
    pub fn effective_address(&self) -> Attempt<usize> {
        Ok(self.reference()?.wrapping_add(self.index()) as usize % ADDRESSES)
    }

    /// The effective address of a byte, halfword or word, counted in such parts, before the map.
    #[inline(always)]
    pub fn effective_part(&self, bits: u32) -> Attempt<usize> {
        let per_word = 32 / bits;
        let address = self
            .reference()?
            .wrapping_mul(per_word)
            .wrapping_add(self.index());
        Ok(address as usize % (ADDRESSES * per_word as usize))
    }

    /// The even word of the effective doubleword, before the map.
    #[inline(always)]
    pub fn effective_doubleword(&self) -> Attempt<usize> {
        Ok((self.reference()?.wrapping_add(self.index() << 1) as usize % ADDRESSES) & !1)
    }

    /// Charges for an operand that has turned out to be in a register, unless the decoder has.
    #[inline(always)]
    pub fn charge_computed_register(&mut self) {
        if self.mode() != AddressMode::Direct {
            self.charge(
                self.context
                    .prices
                    .addition(Case::RegisterOperand, self.mode()),
            );
        }
    }

    /// The real address of an operand, counted in parts of a word. The decoder has checked a direct
    /// address that is real, and has charged for one that is a register's.
    #[inline(always)]
    fn reach(&mut self, address: usize, per_word: usize, access: Access) -> Attempt<usize> {
        let (is_direct, registers) = (self.mode() == AddressMode::Direct, REGISTERS * per_word);
        if !self.is_general() {
            require(
                is_direct
                    || address.wrapping_sub(registers) < self.context.core_parts[per_word / 2],
            )?;
        } else if address >= registers {
            self.overlap(address / per_word, self.next_address().index());
            return Ok(self.core(address / per_word, access)? * per_word + address % per_word);
        } else {
            self.charge_computed_register();
        }
        Ok(address)
    }

    /// The real address of the effective byte, halfword or word, counted in such parts.
    #[inline(always)]
    pub fn part(&mut self, bits: u32, access: Access) -> Attempt<usize> {
        let per_word = 32 / bits as usize;
        let address = self.reach(self.effective_part(bits)?, per_word, access)?;
        if access == Access::Write {
            self.writable(address / per_word)?;
        }
        Ok(address)
    }

    /// Stores the effective word. Storing in a decoded word what it holds already needs nothing done.
    #[inline(always)]
    pub fn store_word(&mut self, value: u32) -> Attempt {
        let address = self.reach(self.effective_part(WORD)?, 1, Access::Write)?;
        if self.writable(address).is_err() {
            let barriers = self.context.barriers as u8 & !Guard::DECODED.bits();
            require(
                self.context.guards[address % ADDRESSES] & barriers == 0
                    && self.read(address) == value,
            )?;
        }
        self.write(address, value);
        Ok(())
    }

    /// The real address of the effective doubleword.
    #[inline(always)]
    pub fn doubleword_address(&mut self, access: Access) -> Attempt<usize> {
        let address = self.reach(self.effective_doubleword()?, 1, access)?;
        if access == Access::Write {
            self.all_writable(address, 2)?;
        }
        Ok(address)
    }

    /// A part of a word, as a word: a halfword extends its sign, and a byte does not.
    #[inline(always)]
    pub fn read_part(&mut self, bits: u32, address: usize) -> u32 {
        match bits {
            BYTE => (*bytes::byte(self.words, address)).into(),
            HALFWORD => *bytes::halfword(self.words, address) as i16 as u32,
            _ => self.read(address),
        }
    }

    /// Stores the right end of `value`.
    #[inline(always)]
    pub fn write_part(&mut self, bits: u32, address: usize, value: u32) {
        match bits {
            BYTE => *bytes::byte(self.words, address) = value as u8,
            HALFWORD => *bytes::halfword(self.words, address) = value as u16,
            _ => self.write(address, value),
        }
    }

    #[inline(always)]
    pub fn operand(&mut self, bits: u32) -> Attempt<u32> {
        if bits == IMMEDIATE {
            self.overlap(self.fetched_from, self.next_address().index());
            return Ok(self.value());
        }
        let address = self.part(bits, Access::Read)?;
        Ok(self.read_part(bits, address))
    }

    #[inline(always)]
    pub fn word(&mut self) -> Attempt<u32> {
        self.operand(WORD)
    }

    #[inline(always)]
    pub fn doubleword(&mut self) -> Attempt<u64> {
        let address = self.doubleword_address(Access::Read)?;
        Ok(self.read_doubleword(address))
    }
}
