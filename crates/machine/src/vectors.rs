//! Single-instruction cases: a state, one step, and the state that must follow.
//!
//! A case is a JSON object with `name`, `psd` (two words), `regs` (sixteen), `mem` (address to
//! word) and `after`, which has the whole `psd` and only the `regs` and `mem` that change. All
//! numbers are hexadecimal strings, except the register numbers in `after`, which are decimal.
//! Memory is otherwise zero, but for twelve trap locations: word 40+k holds an XPSD to 100+4k,
//! whose new instruction address is 200+k.

use crate::{Config, Machine, Psd, Stop};
use serde::Deserialize;
use sigma7_isa::{Address, Instruction, Opcode, Word};
use std::collections::BTreeMap;

/// Why a case did not pass.
#[derive(Debug, thiserror::Error)]
pub enum CaseError {
    #[error("not a single-instruction case: {0}")]
    Malformed(#[from] serde_json::Error),
    /// Each difference is a line such as `R3 is 00000001, expected 00000002`.
    #[error("{name:?}: {}", differences.join("; "))]
    Differs {
        name: String,
        differences: Vec<String>,
    },
}

#[derive(Deserialize)]
struct Case {
    #[serde(default)]
    name: String,
    psd: [Hex; 2],
    regs: [Hex; 16],
    mem: BTreeMap<CoreAddress, Hex>,
    after: Changes,
}

#[derive(Deserialize)]
struct Changes {
    psd: [Hex; 2],
    regs: BTreeMap<Register, Hex>,
    mem: BTreeMap<CoreAddress, Hex>,
}

macro_rules! number {
    ($name:ident, $radix:literal, $most:expr, $what:literal) => {
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
        #[serde(try_from = "String")]
        struct $name(u32);

        impl TryFrom<String> for $name {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                const RADIX: u32 = $radix;
                match u32::from_str_radix(&text, RADIX) {
                    Ok(number @ ..=$most) => Ok(Self(number)),
                    _ => Err(format!("{text:?} is not {}", $what)),
                }
            }
        }
    };
}

number!(Hex, 16, 0xFFFF_FFFF, "a hexadecimal word");
number!(CoreAddress, 16, 0x1_FFFF, "a hexadecimal address");
number!(Register, 10, 15, "a register number");

/// Runs the case on one line of a `.jsonl` file.
pub fn check(line: &str) -> Result<(), CaseError> {
    let case: Case = serde_json::from_str(line)?;
    let mut machine = case.machine();
    let mut expected = machine.memory().to_vec();
    let registers = case
        .after
        .regs
        .iter()
        .map(|(number, word)| (number.0, word));
    let core = case
        .after
        .mem
        .iter()
        .map(|(address, word)| (address.0, word));
    for (address, word) in registers.chain(core) {
        expected[address as usize] = Word(word.0);
    }

    let mut differences = Vec::new();
    if let Stop::Fault(fault) = machine.step() {
        differences.push(fault.to_string());
    }
    let [found, wanted] = [
        machine.psd().words(),
        case.after.psd.map(|word| Word(word.0)),
    ];
    if found != wanted {
        let [found, wanted] = [found, wanted].map(|[first, second]| format!("{first} {second}"));
        differences.push(format!("the PSD is {found}, expected {wanted}"));
    }
    differences.extend(word_differences(machine.memory(), &expected));
    if differences.is_empty() {
        return Ok(());
    }
    Err(CaseError::Differs {
        name: case.name,
        differences,
    })
}

impl Case {
    fn machine(&self) -> Machine {
        let mut machine = Machine::new(Config::default());
        for trap in 0..12 {
            let saved_psd = Address::new(0x100 + 4 * trap);
            let exchange = Instruction::new(Opcode::XPSD, 0, saved_psd);
            machine.poke(Address::new(0x40 + trap), exchange.word());
            machine.poke(saved_psd + 2, Word(0x200 + trap));
        }
        machine.set_psd(Psd::from_words(self.psd.map(|word| Word(word.0))));
        for (address, word) in &self.mem {
            machine.poke(Address::new(address.0), Word(word.0));
        }
        machine.poke_words(Address::new(0), &self.regs.map(|word| Word(word.0)));
        machine
    }
}

fn word_differences(found: &[Word], expected: &[Word]) -> Vec<String> {
    let words = found.iter().zip(expected);
    // Without an early exit this pass is vectorized, and nearly every case ends with it.
    if words
        .clone()
        .fold(0, |bits, (found, wanted)| bits | found.0 ^ wanted.0)
        == 0
    {
        return Vec::new();
    }
    let wrong = (0..)
        .zip(words)
        .filter(|(_, (found, wanted))| found != wanted);
    let describe = |(address, (found, wanted))| match address {
        0..16 => format!("R{address} is {found}, expected {wanted}"),
        _ => format!(
            "word {} is {found}, expected {wanted}",
            Address::new(address)
        ),
    };
    wrong.map(describe).collect()
}
