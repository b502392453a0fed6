//! The command doubleword.

use bitflags::bitflags;
use serde::{Deserialize, Serialize};
use sigma7_isa::{ByteAddress, Word};

bitflags! {
    /// The first byte of a command's second word.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
    pub struct Flags: u8 {
        /// When the count runs out, go on with the same order and the next command's bytes.
        const DATA_CHAIN = 0x80;
        const INTERRUPT_AT_ZERO_COUNT = 0x40;
        /// When the order is done, give the device the next command's.
        const COMMAND_CHAIN = 0x20;
        const INTERRUPT_AT_CHANNEL_END = 0x10;
        const HALT_ON_ERROR = 0x08;
        const INTERRUPT_AT_UNUSUAL_END = 0x04;
        const SUPPRESS_INCORRECT_LENGTH = 0x02;
        /// Store nothing on input, and send zeros on output.
        const SKIP = 0x01;
    }
}

/// A command doubleword. The address and the count move on as bytes are transferred.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Command {
    pub order: u8,
    pub address: ByteAddress,
    pub flags: Flags,
    /// Up to 65,536, which the doubleword holds as 0.
    pub count: u32,
}

impl Command {
    pub fn from_words([first, second]: [Word; 2]) -> Self {
        Self {
            order: first.bytes()[0],
            address: ByteAddress::new(first.0),
            flags: Flags::from_bits_retain(second.bytes()[0]),
            count: match second.bits(16, 31) {
                0 => 0x1_0000,
                count => count,
            },
        }
    }

    pub fn words(self) -> [Word; 2] {
        [
            Word(self.address.get()).with_bits(0, 7, self.order.into()),
            Word(self.count & 0xFFFF).with_bits(0, 7, self.flags.bits().into()),
        ]
    }

    /// For a transfer in channel, the doubleword address that it leads to.
    pub(super) fn branch(self) -> Option<u16> {
        (self.order & 0x0F == 0x08).then_some(self.address.get() as u16)
    }
}
