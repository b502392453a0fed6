//! The resident monitor, assembled from the files in `source`.

use sigma7_asm::{LinkOptions, Options, Program, Source, assemble, link};
use sigma7_isa::{Address, Word};

macro_rules! sources {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("source/", $name, ".s")))),*]
    };
}

const SOURCES: &[(&str, &str)] = sources! {
    "bootstrap" "calls" "channel" "dcbs" "definitions" "device" "entries" "loader" "open" "pages" "printer" "punch"
    "reader" "resident" "snap" "state" "supervisor" "tapes" "text" "time" "transfer" "traps" "typewriter"
};

/// The monitor's words, and the names that it exports to the deck around it.
pub(super) struct Image(Program);

fn source(name: &str) -> Option<Source> {
    let (name, text) = SOURCES
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))?;
    Some(Source::new(format!("{name}.s"), *text))
}

impl Image {
    /// # Panics
    /// If our own source has an error, which any test of a deck shows.
    pub fn assemble() -> Self {
        let top = source("resident").expect("the top file is among the sources");
        let assembly = assemble(&top, &Options::default(), &mut |name: &str| {
            Ok(source(name))
        });
        assert!(assembly.diagnostics.is_empty(), "{}", assembly.diagnostics);
        let program = link(&[assembly.module], &LinkOptions::default());
        Self(program.expect("the resident monitor imports nothing"))
    }

    pub fn number(&self, name: &str) -> u32 {
        let symbol = self.0.defs.get(name);
        symbol
            .unwrap_or_else(|| panic!("the resident monitor lacks DEF {name}"))
            .value as u32
    }

    pub fn address(&self, name: &str) -> Address {
        Address::new(self.number(name))
    }

    /// Memory from address 0 to the last word of code.
    pub fn memory(&self) -> Vec<Word> {
        let mut memory = Vec::new();
        for (address, word) in self.0.words() {
            memory.resize(address.index(), Word::ZERO);
            memory.push(word);
        }
        memory
    }

    pub fn entry(&self) -> Address {
        self.0
            .entry
            .expect("the resident monitor's END names its start")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_part_fits_the_room_that_it_has() {
        let image = Image::assemble();
        assert!(image.number("BOOTEND") <= 0x40);
        assert!(image.number("LOADERLAST") < image.number("LOADEREND"));
        assert!(image.memory().len() <= image.address("STEPSTATE").index());
    }
}
