//! The lamps. Like filaments, they show how much of the time a bit has been on.

use sigma7_debugger::Scene;
use sigma7_isa::Word;

/// The two words of the PSD, and the instruction.
const ROWS: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Lamps {
    times_on: [[u32; 32]; ROWS],
    glances: u32,
}

impl Lamps {
    pub fn words(scene: &Scene) -> [Word; ROWS] {
        let [first, second] = scene.machine.psd().words();
        [first, second, scene.fetch(scene.here())]
    }

    pub fn glance(&mut self, scene: &Scene) {
        self.glances += 1;
        for (row, word) in self.times_on.iter_mut().zip(Self::words(scene)) {
            for (bit, times) in (0..).zip(row) {
                *times += u32::from(word.bit(bit));
            }
        }
    }

    /// From 0 to 1. With no glance taken, a lamp shows its bit of `word`.
    pub fn brightness(&self, row: usize, bit: u32, word: Word) -> f32 {
        match self.glances {
            0 => u8::from(word.bit(bit)).into(),
            glances => self.times_on[row][bit as usize] as f32 / glances as f32,
        }
    }
}
