//! The fields of an instruction word.
//!
//! ```text
//!  0   1      7 8  11 12 14 15                  31
//! | * | code   | R   | X   | reference address    |
//! | 0 | code   | R   | value                      |   immediate and byte-string classes
//! ```

use crate::{Address, Opcode, OperandClass, Word};
use serde::{Deserialize, Serialize};

/// A word, seen as an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Instruction(pub Word);

/// How an instruction finds its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum AddressMode {
    Direct,
    Indexed,
    Indirect,
    IndirectIndexed,
}

impl AddressMode {
    /// Every mode, each at the index that is its discriminant.
    pub const ALL: [Self; 4] = [
        Self::Direct,
        Self::Indexed,
        Self::Indirect,
        Self::IndirectIndexed,
    ];
}

impl Instruction {
    /// A direct, unindexed instruction.
    pub const fn new(opcode: Opcode, r: u8, reference: Address) -> Self {
        Self::immediate(opcode, r, reference.get() as i32)
    }

    /// An instruction that holds the low 20 bits of `value`.
    pub const fn immediate(opcode: Opcode, r: u8, value: i32) -> Self {
        let word = Word::ZERO.with_bits(1, 7, opcode.code() as u32);
        Self(
            word.with_bits(8, 11, r as u32)
                .with_bits(12, 31, value as u32),
        )
    }

    /// The same instruction, indexed by register `x`.
    pub const fn indexed(self, x: u8) -> Self {
        Self(self.0.with_bits(12, 14, x as u32))
    }

    /// The same instruction, addressing indirectly.
    pub const fn indirect(self) -> Self {
        Self(self.0.with_bits(0, 0, 1))
    }

    #[inline]
    pub const fn word(self) -> Word {
        self.0
    }

    #[inline]
    pub const fn is_indirect(self) -> bool {
        self.0.bit(0)
    }

    #[inline]
    pub const fn code(self) -> u8 {
        self.0.bits(1, 7) as u8
    }

    /// The instruction that the code names, if any does.
    #[inline]
    pub const fn opcode(self) -> Option<Opcode> {
        Opcode::from_code(self.code())
    }

    #[inline]
    pub const fn r(self) -> u8 {
        self.0.bits(8, 11) as u8
    }

    /// The index register, or 0 for none.
    #[inline]
    pub const fn x(self) -> u8 {
        self.0.bits(12, 14) as u8
    }

    #[inline]
    pub const fn reference(self) -> Address {
        self.0.address()
    }

    /// The signed value or displacement of an instruction that has no address.
    #[inline]
    pub const fn value(self) -> i32 {
        self.0.signed() << 12 >> 12
    }

    /// The mode of an instruction that has an address.
    #[inline]
    pub const fn mode(self) -> AddressMode {
        match (self.is_indirect(), self.x() != 0) {
            (false, false) => AddressMode::Direct,
            (false, true) => AddressMode::Indexed,
            (true, false) => AddressMode::Indirect,
            (true, true) => AddressMode::IndirectIndexed,
        }
    }

    /// The mode that its time depends on. One that has no address counts as direct.
    #[inline]
    pub const fn timed_mode(self) -> AddressMode {
        match OperandClass::of_code(self.code()).has_address() {
            true => self.mode(),
            false => AddressMode::Direct,
        }
    }
}

impl From<Word> for Instruction {
    fn from(word: Word) -> Self {
        Self(word)
    }
}

impl From<Instruction> for Word {
    fn from(instruction: Instruction) -> Self {
        instruction.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_go_where_the_hardware_reads_them() {
        let load = Instruction::new(Opcode::LW, 9, Address::new(0x1234));
        let load = load.indexed(3).indirect();
        assert_eq!(load.word(), Word(0xB296_1234));
        assert_eq!(
            (load.opcode(), load.r(), load.x()),
            (Some(Opcode::LW), 9, 3)
        );
        assert_eq!(load.mode(), AddressMode::IndirectIndexed);
        assert_eq!(Instruction::immediate(Opcode::LI, 1, -2).value(), -2);
    }
}
