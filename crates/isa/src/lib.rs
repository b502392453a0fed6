//! What every part of a Sigma 7 system agrees on: words and addresses, the opcode table,
//! instruction times, and the codes of characters, cards and tape images.
//!
//! Bits are numbered as Xerox numbered them: bit 0 is the most significant.

pub mod card;
pub mod ebcdic;
mod forecast;
mod instruction;
mod opcode;
pub mod tap;
mod time;
pub mod timing;
mod word;

pub use forecast::Forecast;
pub use instruction::{AddressMode, Instruction};
pub use opcode::{Equipment, Opcode, OperandClass, Privilege};
pub use time::SigmaTime;
pub use timing::{TimingError, TimingTable};
pub use word::{Address, ByteAddress, Word};
