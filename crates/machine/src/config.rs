//! What a machine is equipped with.

use serde::{Deserialize, Serialize};
use sigma7_isa::TimingTable;

/// The equipment of a machine. The default has everything.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Config {
    /// The size of core. The machine can address 128K words.
    pub memory_words: u32,
    /// Up to 32. A block that is not installed reads as zeros.
    pub register_blocks: u8,
    /// Without the option, its instructions trap as unimplemented.
    pub floating_point: bool,
    /// Without the option, its instructions trap as unimplemented.
    pub decimal: bool,
    /// Pulses a second of counters 1 to 4, or 0 for none.
    pub clock_rates: [u16; 4],
    /// Switch 1 is 8, switch 2 is 4, switch 3 is 2 and switch 4 is 1.
    pub sense_switches: u8,
    pub timing: TimingTable,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            memory_words: 128 * 1024,
            register_blocks: 32,
            floating_point: true,
            decimal: true,
            clock_rates: [500; 4],
            sense_switches: 0,
            timing: TimingTable::default(),
        }
    }
}
