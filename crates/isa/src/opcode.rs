//! The one opcode table, which the processor, the assembler, the disassembler and the manual share.

use serde::{Deserialize, Serialize};
use std::fmt;

/// What the low 20 bits of an instruction mean, and the unit in which an index counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum OperandClass {
    /// A signed value.
    Immediate,
    /// A signed displacement in bytes from an address held in a register.
    ByteString,
    Byte,
    Halfword,
    Word,
    Doubleword,
}

impl OperandClass {
    /// The class that the hardware decodes from any seven-bit code, assigned or not.
    pub const fn of_code(code: u8) -> Self {
        match code & 0x7F {
            0x00..=0x03 | 0x20..=0x23 => Self::Immediate,
            0x40..=0x43 | 0x60..=0x63 => Self::ByteString,
            0x08..=0x1F => Self::Doubleword,
            0x50..=0x5F => Self::Halfword,
            0x70..=0x7F => Self::Byte,
            _ => Self::Word,
        }
    }

    /// Whether the instruction has an address, which may be indexed and indirect.
    pub const fn has_address(self) -> bool {
        !matches!(self, Self::Immediate | Self::ByteString)
    }
}

/// The modes in which an instruction may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Privilege {
    Any,
    Master,
}

/// The equipment that an instruction needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Equipment {
    Standard,
    FloatingPoint,
    Decimal,
    /// The two additions to the original 106 instructions, for memory that processors share.
    Multiprocessor,
}

macro_rules! opcodes {
    ($($code:literal $mnemonic:ident $class:ident $privilege:ident $option:ident $name:literal,)*) => {
        /// An instruction of the Sigma 7, named by Xerox's mnemonic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[repr(u8)]
        pub enum Opcode {
            $(#[doc = $name] $mnemonic = $code,)*
        }

        impl Opcode {
            /// Every instruction, in order of code.
            pub const ALL: &[Opcode] = &[$(Self::$mnemonic,)*];

            /// The instruction with this seven-bit code, if there is one.
            #[inline]
            pub const fn from_code(code: u8) -> Option<Self> {
                const BY_CODE: &[Option<Opcode>; 256] = &{
                    let mut table = [None; 256];
                    $(table[$code] = Some(Opcode::$mnemonic);)*
                    table
                };
                BY_CODE[code as usize]
            }

            pub const fn mnemonic(self) -> &'static str {
                match self { $(Self::$mnemonic => stringify!($mnemonic),)* }
            }

            /// The instruction's name in full.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$mnemonic => $name,)* }
            }

            #[inline]
            pub const fn class(self) -> OperandClass {
                const BY_CODE: &[OperandClass; 128] = &{
                    let mut table = [OperandClass::Word; 128];
                    $(table[$code] = OperandClass::$class;)*
                    table
                };
                BY_CODE[self as usize]
            }

            #[inline]
            pub const fn privilege(self) -> Privilege {
                match self { $(Self::$mnemonic => Privilege::$privilege,)* }
            }

            #[inline]
            pub const fn option(self) -> Equipment {
                match self { $(Self::$mnemonic => Equipment::$option,)* }
            }
        }
    };
}

opcodes! {
    0x02 LCFI Immediate  Any    Standard       "Load conditions and floating control immediate",
    0x04 CAL1 Word       Any    Standard       "Call 1",
    0x05 CAL2 Word       Any    Standard       "Call 2",
    0x06 CAL3 Word       Any    Standard       "Call 3",
    0x07 CAL4 Word       Any    Standard       "Call 4",
    0x08 PLW  Doubleword Any    Standard       "Pull word",
    0x09 PSW  Doubleword Any    Standard       "Push word",
    0x0A PLM  Doubleword Any    Standard       "Pull multiple",
    0x0B PSM  Doubleword Any    Standard       "Push multiple",
    0x0E LPSD Doubleword Master Standard       "Load program status doubleword",
    0x0F XPSD Doubleword Master Standard       "Exchange program status doubleword",
    0x10 AD   Doubleword Any    Standard       "Add doubleword",
    0x11 CD   Doubleword Any    Standard       "Compare doubleword",
    0x12 LD   Doubleword Any    Standard       "Load doubleword",
    0x13 MSP  Doubleword Any    Standard       "Modify stack pointer",
    0x15 STD  Doubleword Any    Standard       "Store doubleword",
    0x18 SD   Doubleword Any    Standard       "Subtract doubleword",
    0x19 CLM  Doubleword Any    Standard       "Compare with limits in memory",
    0x1A LCD  Doubleword Any    Standard       "Load complement doubleword",
    0x1B LAD  Doubleword Any    Standard       "Load absolute doubleword",
    0x1C FSL  Doubleword Any    FloatingPoint  "Floating subtract long",
    0x1D FAL  Doubleword Any    FloatingPoint  "Floating add long",
    0x1E FDL  Doubleword Any    FloatingPoint  "Floating divide long",
    0x1F FML  Doubleword Any    FloatingPoint  "Floating multiply long",
    0x20 AI   Immediate  Any    Standard       "Add immediate",
    0x21 CI   Immediate  Any    Standard       "Compare immediate",
    0x22 LI   Immediate  Any    Standard       "Load immediate",
    0x23 MI   Immediate  Any    Standard       "Multiply immediate",
    0x24 SF   Word       Any    Standard       "Shift floating",
    0x25 S    Word       Any    Standard       "Shift",
    0x26 LAS  Word       Any    Multiprocessor "Load and set",
    0x28 CVS  Word       Any    Standard       "Convert by subtraction",
    0x29 CVA  Word       Any    Standard       "Convert by addition",
    0x2A LM   Word       Any    Standard       "Load multiple",
    0x2B STM  Word       Any    Standard       "Store multiple",
    0x2D LMS  Word       Master Multiprocessor "Load memory status",
    0x2E WAIT Word       Master Standard       "Wait",
    0x2F LRP  Word       Master Standard       "Load register pointer",
    0x30 AW   Word       Any    Standard       "Add word",
    0x31 CW   Word       Any    Standard       "Compare word",
    0x32 LW   Word       Any    Standard       "Load word",
    0x33 MTW  Word       Any    Standard       "Modify and test word",
    0x35 STW  Word       Any    Standard       "Store word",
    0x36 DW   Word       Any    Standard       "Divide word",
    0x37 MW   Word       Any    Standard       "Multiply word",
    0x38 SW   Word       Any    Standard       "Subtract word",
    0x39 CLR  Word       Any    Standard       "Compare with limits in register",
    0x3A LCW  Word       Any    Standard       "Load complement word",
    0x3B LAW  Word       Any    Standard       "Load absolute word",
    0x3C FSS  Word       Any    FloatingPoint  "Floating subtract short",
    0x3D FAS  Word       Any    FloatingPoint  "Floating add short",
    0x3E FDS  Word       Any    FloatingPoint  "Floating divide short",
    0x3F FMS  Word       Any    FloatingPoint  "Floating multiply short",
    0x40 TTBS ByteString Any    Standard       "Translate and test byte string",
    0x41 TBS  ByteString Any    Standard       "Translate byte string",
    0x44 ANLZ Word       Any    Standard       "Analyze",
    0x45 CS   Word       Any    Standard       "Compare selective",
    0x46 XW   Word       Any    Standard       "Exchange word",
    0x47 STS  Word       Any    Standard       "Store selective",
    0x48 EOR  Word       Any    Standard       "Exclusive OR word",
    0x49 OR   Word       Any    Standard       "OR word",
    0x4A LS   Word       Any    Standard       "Load selective",
    0x4B AND  Word       Any    Standard       "AND word",
    0x4C SIO  Word       Master Standard       "Start input/output",
    0x4D TIO  Word       Master Standard       "Test input/output",
    0x4E TDV  Word       Master Standard       "Test device",
    0x4F HIO  Word       Master Standard       "Halt input/output",
    0x50 AH   Halfword   Any    Standard       "Add halfword",
    0x51 CH   Halfword   Any    Standard       "Compare halfword",
    0x52 LH   Halfword   Any    Standard       "Load halfword",
    0x53 MTH  Halfword   Any    Standard       "Modify and test halfword",
    0x55 STH  Halfword   Any    Standard       "Store halfword",
    0x56 DH   Halfword   Any    Standard       "Divide halfword",
    0x57 MH   Halfword   Any    Standard       "Multiply halfword",
    0x58 SH   Halfword   Any    Standard       "Subtract halfword",
    0x5A LCH  Halfword   Any    Standard       "Load complement halfword",
    0x5B LAH  Halfword   Any    Standard       "Load absolute halfword",
    0x60 CBS  ByteString Any    Standard       "Compare byte string",
    0x61 MBS  ByteString Any    Standard       "Move byte string",
    0x63 EBS  ByteString Any    Decimal        "Edit byte string",
    0x64 BDR  Word       Any    Standard       "Branch on decrementing register",
    0x65 BIR  Word       Any    Standard       "Branch on incrementing register",
    0x66 AWM  Word       Any    Standard       "Add word to memory",
    0x67 EXU  Word       Any    Standard       "Execute",
    0x68 BCR  Word       Any    Standard       "Branch on conditions reset",
    0x69 BCS  Word       Any    Standard       "Branch on conditions set",
    0x6A BAL  Word       Any    Standard       "Branch and link",
    0x6B INT  Word       Any    Standard       "Interpret",
    0x6C RD   Word       Master Standard       "Read direct",
    0x6D WD   Word       Master Standard       "Write direct",
    0x6E AIO  Word       Master Standard       "Acknowledge input/output interrupt",
    0x6F MMC  Word       Master Standard       "Move to memory control",
    0x70 LCF  Byte       Any    Standard       "Load conditions and floating control",
    0x71 CB   Byte       Any    Standard       "Compare byte",
    0x72 LB   Byte       Any    Standard       "Load byte",
    0x73 MTB  Byte       Any    Standard       "Modify and test byte",
    0x74 STCF Byte       Any    Standard       "Store conditions and floating control",
    0x75 STB  Byte       Any    Standard       "Store byte",
    0x76 PACK Byte       Any    Decimal        "Pack decimal digits",
    0x77 UNPK Byte       Any    Decimal        "Unpack decimal digits",
    0x78 DS   Byte       Any    Decimal        "Decimal subtract",
    0x79 DA   Byte       Any    Decimal        "Decimal add",
    0x7A DD   Byte       Any    Decimal        "Decimal divide",
    0x7B DM   Byte       Any    Decimal        "Decimal multiply",
    0x7C DSA  Byte       Any    Decimal        "Decimal shift arithmetic",
    0x7D DC   Byte       Any    Decimal        "Decimal compare",
    0x7E DL   Byte       Any    Decimal        "Decimal load",
    0x7F DST  Byte       Any    Decimal        "Decimal store",
}

impl Opcode {
    #[inline]
    pub const fn code(self) -> u8 {
        self as u8
    }

    /// The instruction with this mnemonic, in either case.
    pub fn from_mnemonic(mnemonic: &str) -> Option<Self> {
        let is_it = |opcode: &Self| opcode.mnemonic().eq_ignore_ascii_case(mnemonic);
        Self::ALL.iter().copied().find(is_it)
    }

    /// Whether the instruction traps in slave mode.
    #[inline]
    pub const fn is_privileged(self) -> bool {
        matches!(self.privilege(), Privilege::Master)
    }
}

impl fmt::Display for Opcode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.mnemonic())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_has_the_106_instructions_and_two_additions() {
        let is_original = |opcode: &&Opcode| opcode.option() != Equipment::Multiprocessor;
        assert_eq!(Opcode::ALL.iter().filter(is_original).count(), 106);
        assert_eq!(Opcode::ALL.len(), 108);
    }

    #[test]
    fn code_and_mnemonic_lead_back_to_the_row_and_the_code_gives_its_class() {
        for &opcode in Opcode::ALL {
            assert_eq!(Opcode::from_code(opcode.code()), Some(opcode));
            assert_eq!(Opcode::from_mnemonic(opcode.mnemonic()), Some(opcode));
            assert_eq!(OperandClass::of_code(opcode.code()), opcode.class());
        }
    }
}
