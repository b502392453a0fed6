//! What an instruction's word says of its time, before it has run.

use crate::timing::Case;
use crate::{AddressMode, Instruction, Opcode, SigmaTime, TimingTable, Word};
use std::fmt;

/// The time of an instruction that is in core, without the map, overlap or a trap. An operand counts
/// as a register only if the word itself names one, and an EXU's subject is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Forecast {
    /// For a branch, the time when it is taken.
    pub fixed: SigmaTime,
    /// Only for a branch that may fall through.
    pub not_taken: Option<SigmaTime>,
    /// What each word, byte, digit or place adds, if their number is not in the word.
    pub per_unit: SigmaTime,
}

impl Forecast {
    /// There is none for a word that is not an instruction.
    pub fn of(instruction: Instruction, table: &TimingTable) -> Option<Self> {
        use Opcode::*;
        let opcode = instruction.opcode()?;
        if instruction.is_indirect() && !opcode.class().has_address() {
            return None;
        }
        let mode = instruction.timed_mode();
        let address = (mode == AddressMode::Direct).then(|| Word::from(instruction.reference()));
        let places = address.map(|address| (address.0 << 25) as i32 >> 25);
        let variant = match (opcode, address, places) {
            (S, _, Some(..0)) => Some(Case::ShiftRight),
            (SF, Some(address), Some(places)) => Case::of_floating_shift(address.bit(23), places),
            (RD | WD, Some(address), _) => Case::of_direct_mode(address.bits(16, 19)),
            _ => Case::of_register_field(opcode, instruction.r()),
        };
        let row = variant.map_or(table.of(opcode), |case| table.case(case));
        let known_units = match opcode {
            S => places.map(i32::unsigned_abs),
            PSW | PLW => Some(1),
            _ => None,
        };
        let addition = table.register_addition(instruction);
        let may_fall_through =
            matches!((opcode, instruction.r()), (BCR, 1..) | (BCS | BDR | BIR, _));
        Some(Self {
            fixed: row.base(mode) + row.per_unit() * known_units.unwrap_or(0).into() + addition,
            not_taken: may_fall_through.then(|| row.not_taken(mode) + addition),
            per_unit: known_units.map_or(row.per_unit(), |_| SigmaTime::ZERO),
        })
    }
}

/// In microseconds: `1.8`, or `1.0/2.0` for taken and not taken, or `4.2+3.4n` for n units.
impl fmt::Display for Forecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = format!("{:?}", self.fixed.as_micros_f64());
        if let Some(time) = self.not_taken {
            text += &format!("/{:?}", time.as_micros_f64());
        }
        if self.per_unit != SigmaTime::ZERO {
            text += &format!("+{:?}n", self.per_unit.as_micros_f64());
        }
        f.pad(&text)
    }
}
