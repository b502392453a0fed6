//! Words, and the addresses of words and bytes.

use serde::{Deserialize, Serialize};
use std::{fmt, ops};

/// A 32-bit word. It displays as eight hexadecimal digits.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
#[repr(transparent)]
pub struct Word(pub u32);

impl Word {
    pub const ZERO: Self = Self(0);

    /// The word as a two's complement number.
    #[inline]
    pub const fn signed(self) -> i32 {
        self.0 as i32
    }

    /// Bit `n`, where bit 0 is the most significant.
    #[inline]
    pub const fn bit(self, n: u32) -> bool {
        self.bits(n, n) != 0
    }

    /// The field from bit `first` to bit `last`, both included.
    #[inline]
    pub const fn bits(self, first: u32, last: u32) -> u32 {
        self.0 << first >> (31 - last + first)
    }

    /// The word with that field replaced by the low bits of `value`.
    #[inline]
    pub const fn with_bits(self, first: u32, last: u32, value: u32) -> Self {
        let mask = Self(u32::MAX).bits(first, last) << (31 - last);
        Self(self.0 & !mask | value << (31 - last) & mask)
    }

    /// The four bytes, leftmost first.
    #[inline]
    pub const fn bytes(self) -> [u8; 4] {
        self.0.to_be_bytes()
    }

    #[inline]
    pub const fn from_bytes(bytes: [u8; 4]) -> Self {
        Self(u32::from_be_bytes(bytes))
    }

    /// Bits 15-31, as the address of a word.
    #[inline]
    pub const fn address(self) -> Address {
        Address::new(self.0)
    }
}

/// The 17-bit address of a word. Arithmetic wraps, as in the machine. It displays as five digits.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "u32")]
pub struct Address(u32);

impl Address {
    pub const MASK: u32 = 0x1_FFFF;

    /// Whether a program that uses this address reaches a register instead of core.
    #[inline]
    pub const fn is_register(self) -> bool {
        self.0 < 16
    }

    /// The address of the word's leftmost byte.
    #[inline]
    pub const fn first_byte(self) -> ByteAddress {
        ByteAddress(self.0 << 2)
    }
}

/// The 19-bit address of a byte. Arithmetic wraps, as in the machine.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "u32")]
pub struct ByteAddress(u32);

impl ByteAddress {
    pub const MASK: u32 = 0x7_FFFF;

    /// The word that holds the byte.
    #[inline]
    pub const fn word(self) -> Address {
        Address(self.0 >> 2)
    }

    /// Which byte of its word this is, from 0 at the left to 3.
    #[inline]
    pub const fn position(self) -> usize {
        self.0 as usize & 3
    }
}

macro_rules! wrapping_address {
    ($($address:ident),*) => {$(
        impl $address {
            /// The address in the low bits of `value`.
            #[inline]
            pub const fn new(value: u32) -> Self {
                Self(value & Self::MASK)
            }

            #[inline]
            pub const fn get(self) -> u32 {
                self.0
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            #[inline]
            pub const fn offset(self, by: i32) -> Self {
                Self::new(self.0.wrapping_add_signed(by))
            }
        }

        impl ops::Add<u32> for $address {
            type Output = Self;

            #[inline]
            fn add(self, count: u32) -> Self {
                Self::new(self.0.wrapping_add(count))
            }
        }

        impl ops::Sub<u32> for $address {
            type Output = Self;

            #[inline]
            fn sub(self, count: u32) -> Self {
                Self::new(self.0.wrapping_sub(count))
            }
        }

        impl From<u32> for $address {
            fn from(value: u32) -> Self {
                Self::new(value)
            }
        }

        impl From<$address> for Word {
            fn from(address: $address) -> Self {
                Self(address.0)
            }
        }
    )*};
}

wrapping_address!(Address, ByteAddress);

macro_rules! hexadecimal {
    ($($type:ident: $digits:literal),*) => {$(
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{:01$X}", self.0, $digits)
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "X'{self}'")
            }
        }

        impl fmt::UpperHex for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::UpperHex::fmt(&self.0, f)
            }
        }
    )*};
}

hexadecimal!(Word: 8, Address: 5, ByteAddress: 5);

impl From<u32> for Word {
    fn from(value: u32) -> Self {
        Self(value)
    }
}

impl From<Word> for u32 {
    fn from(word: Word) -> Self {
        word.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bits_are_numbered_from_the_left() {
        let word = Word(0x8234_5678);
        assert!(word.bit(0) && !word.bit(31));
        assert_eq!(word.bits(8, 15), 0x34);
        assert_eq!(word.bits(0, 31), word.0);
        assert_eq!(word.with_bits(8, 15, 0xFAB), Word(0x82AB_5678));
    }

    #[test]
    fn addresses_wrap_and_show_five_digits() {
        assert_eq!(Address::new(0x1FFFF) + 2, Address::new(1));
        assert_eq!(Address::new(0).offset(-1).to_string(), "1FFFF");
        assert_eq!((Address::new(2).first_byte() + 7).word(), Address::new(3));
    }
}
