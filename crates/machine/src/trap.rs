//! Traps, which the program handles, and faults, which stop the machine.

use bitflags::bitflags;
use serde::{Deserialize, Serialize};
use sigma7_isa::{Address, Word};
use std::fmt;

bitflags! {
    /// Why an operation is not allowed. The trap puts these bits in the new condition code.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
    pub struct Violations: u8 {
        const NONEXISTENT_INSTRUCTION = 8;
        const NONEXISTENT_MEMORY = 4;
        const PRIVILEGED_INSTRUCTION = 2;
        const MEMORY_PROTECTION = 1;
    }
}

/// What makes the processor leave an instruction and execute the XPSD in a trap location.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Trap {
    NotAllowed(Violations),
    /// The instruction belongs to an option that is not installed.
    Unimplemented,
    StackLimit,
    FixedOverflow,
    FloatingFault,
    DecimalFault,
    /// Nothing answered an RD or a WD.
    Watchdog,
    /// CAL1 to CAL4, by `number`, with its R field.
    Call {
        number: u8,
        r: u8,
    },
}

impl Trap {
    /// Where the trap's XPSD is.
    pub fn location(self) -> Address {
        Address::new(match self {
            Self::NotAllowed(_) => 0x40,
            Self::Unimplemented => 0x41,
            Self::StackLimit => 0x42,
            Self::FixedOverflow => 0x43,
            Self::FloatingFault => 0x44,
            Self::DecimalFault => 0x45,
            Self::Watchdog => 0x46,
            Self::Call { number, .. } => 0x47 + u32::from(number),
        })
    }

    /// What the trap ORs into the new condition code, and may add to the new address.
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::NotAllowed(violations) => violations.bits(),
            Self::Call { r, .. } => r,
            _ => 0,
        }
    }
}

impl fmt::Display for Trap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAllowed(violations) => {
                let names = violations.iter_names();
                let names: Vec<_> = names.map(|(name, _)| name.replace('_', " ")).collect();
                f.write_str(&names.join(" and ").to_lowercase())
            }
            Self::Unimplemented => f.write_str("unimplemented instruction"),
            Self::StackLimit => f.write_str("push-down stack limit"),
            Self::FixedOverflow => f.write_str("fixed-point overflow"),
            Self::FloatingFault => f.write_str("floating-point fault"),
            Self::DecimalFault => f.write_str("decimal fault"),
            Self::Watchdog => f.write_str("watchdog timer runout"),
            Self::Call { number, r } => write!(f, "CAL{number},{r}"),
        }
    }
}

/// A state from which the real machine would hang, or go on in a way that is not defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Fault {
    #[error("{trap} at {at}, and trap location {} holds {found}, not a usable XPSD", trap.location())]
    TrapLocation {
        trap: Trap,
        at: Address,
        found: Word,
    },
    #[error("interrupt location {location} holds {found}, not a usable XPSD, MTB, MTH or MTW")]
    InterruptLocation { location: Address, found: Word },
    #[error("the EXU at {at} starts a chain of EXUs that never ends")]
    EndlessExecute { at: Address },
}
