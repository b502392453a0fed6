//! Effective addresses, and reading and writing operands of each size.

use super::state::{Addressing, Cpu, Outcome};
use crate::alu::fixed::size_shift;
use crate::event::Event;
use crate::memory::{Access, Place};
use crate::{Modes, Psd};
use sigma7_isa::timing::{Case, Interleave};
use sigma7_isa::{Address, ByteAddress, Instruction, OperandClass, Word};

/// The first and last bit of a byte, halfword or word within its word.
fn field(address: ByteAddress, class: OperandClass) -> (u32, u32) {
    let first = 8 * address.position() as u32;
    (first, first + (8 << size_shift(class)) - 1)
}

impl Cpu<'_> {
    #[inline(always)]
    pub(super) fn locate(&self, address: Address, access: Access) -> Outcome<Place> {
        let psd = &self.machine.psd;
        let modes = match self.addressing {
            Addressing::Program => return self.machine.memory.locate(address, access, psd),
            Addressing::Virtual => psd.modes & Modes::MAP,
            Addressing::Real => Modes::empty(),
        };
        self.machine.memory.locate(
            address,
            access,
            &Psd {
                modes,
                ..Psd::default()
            },
        )
    }

    /// The reference address of an instruction, after indirection and before indexing.
    #[inline(always)]
    pub(super) fn reference(&mut self, instruction: Instruction) -> Outcome<Address> {
        if !instruction.is_indirect() {
            return Ok(instruction.reference());
        }
        let place = self.locate(instruction.reference(), Access::Read)?;
        if let Place::Register(_) = place {
            self.charge(Case::RegisterIndirect);
        }
        Ok(self.read_place(place).address())
    }

    pub(super) fn index(&self, instruction: Instruction) -> u32 {
        if instruction.x() == 0 {
            0
        } else {
            self.get(instruction.x())
        }
    }

    /// The effective address of any instruction. The index counts operands of its class.
    #[inline(always)]
    pub(super) fn address_of(
        &mut self,
        instruction: Instruction,
        class: OperandClass,
    ) -> Outcome<ByteAddress> {
        let reference = self.reference(instruction)?;
        Ok(reference.first_byte() + (self.index(instruction) << size_shift(class)))
    }

    #[inline(always)]
    pub(super) fn address(&mut self, class: OperandClass) -> Outcome<ByteAddress> {
        self.address_of(self.instruction, class)
    }

    pub(super) fn word_address(&mut self) -> Outcome<Address> {
        Ok(self.address(OperandClass::Word)?.word())
    }

    /// The even word of the effective doubleword.
    #[inline(always)]
    pub(super) fn doubleword_address(&mut self) -> Outcome<Address> {
        let address = self.address(OperandClass::Doubleword)?.word();
        Ok(Address::new(address.get() & !1))
    }

    /// The operand as a word: a value or a halfword extends its sign, and a byte does not.
    #[inline(always)]
    pub(super) fn operand(&mut self, class: OperandClass) -> Outcome<u32> {
        if !class.has_address() {
            return Ok(self.instruction.value() as u32);
        }
        let address = self.address(class)?;
        let value = self.read_part(address, class)?;
        Ok(if class == OperandClass::Halfword {
            value as i16 as u32
        } else {
            value
        })
    }

    pub(super) fn word_operand(&mut self) -> Outcome<u32> {
        let address = self.word_address()?;
        self.read(address)
    }

    pub(super) fn doubleword_operand(&mut self) -> Outcome<u64> {
        let address = self.doubleword_address()?;
        self.read_doubleword(address)
    }

    #[inline(always)]
    fn locate_operand(&mut self, address: Address, access: Access) -> Outcome<Place> {
        self.cost.has_register_operand |= address.is_register();
        let place = self.locate(address, access)?;
        if self.interleave() != Interleave::One {
            self.cost.accesses.note(place.address(), self.interleave());
        }
        Ok(place)
    }

    #[inline(always)]
    pub(super) fn read_place(&mut self, place: Place) -> Word {
        let value = self.machine.memory.read(place);
        self.log.record(Event::Read {
            address: place.address(),
            value,
        });
        value
    }

    #[inline(always)]
    pub(super) fn write_place(&mut self, place: Place, new: Word) {
        let old = self.machine.memory.read(place);
        self.machine.memory.write(place, new);
        self.log.record(Event::Write {
            address: place.address(),
            old,
            new,
        });
    }

    #[inline(always)]
    pub(super) fn read(&mut self, address: Address) -> Outcome<u32> {
        let place = self.locate_operand(address, Access::Read)?;
        Ok(self.read_place(place).0)
    }

    #[inline(always)]
    pub(super) fn write(&mut self, address: Address, value: u32) -> Outcome {
        let place = self.locate_operand(address, Access::Write)?;
        self.write_place(place, Word(value));
        Ok(())
    }

    pub(super) fn read_doubleword(&mut self, address: Address) -> Outcome<u64> {
        Ok(u64::from(self.read(address)?) << 32 | u64::from(self.read(address + 1)?))
    }

    pub(super) fn write_doubleword(&mut self, address: Address, value: u64) -> Outcome {
        self.write(address, (value >> 32) as u32)?;
        self.write(address + 1, value as u32)
    }

    /// Reads a byte, halfword or word, without extending its sign.
    #[inline(always)]
    pub(super) fn read_part(&mut self, address: ByteAddress, class: OperandClass) -> Outcome<u32> {
        let (first, last) = field(address, class);
        Ok(Word(self.read(address.word())?).bits(first, last))
    }

    /// Writes the low bits of `value` to a byte, halfword or word.
    #[inline(always)]
    pub(super) fn write_part(
        &mut self,
        address: ByteAddress,
        class: OperandClass,
        value: u32,
    ) -> Outcome {
        let (first, last) = field(address, class);
        let place = self.locate_operand(address.word(), Access::Write)?;
        let word = self
            .machine
            .memory
            .read(place)
            .with_bits(first, last, value);
        self.write_place(place, word);
        Ok(())
    }

    pub(super) fn read_byte(&mut self, address: ByteAddress) -> Outcome<u8> {
        Ok(self.read_part(address, OperandClass::Byte)? as u8)
    }

    pub(super) fn write_byte(&mut self, address: ByteAddress, byte: u8) -> Outcome {
        self.write_part(address, OperandClass::Byte, byte.into())
    }
}
