//! A program's memory, as the monitor may use it on the program's behalf.

use sigma7_isa::{Address, ByteAddress, Word};
use sigma7_machine::{Machine, PAGE_WORDS};

use crate::fault::Abort;

/// Checked access: what does not exist cannot be read, and the monitor's pages cannot be written.
pub(crate) trait Core {
    fn fetch(&self, address: Address) -> Result<Word, Abort>;
    fn store(&mut self, address: Address, word: Word) -> Result<(), Abort>;
    fn fetch_bytes(&self, first: ByteAddress, count: usize) -> Result<Vec<u8>, Abort>;
    fn store_bytes(&mut self, first: ByteAddress, bytes: &[u8]) -> Result<(), Abort>;

    /// The characters of a TEXTC, whose first byte counts them.
    fn fetch_textc(&self, address: Address) -> Result<Vec<u8>, Abort> {
        let count = self.fetch(address)?.bytes()[0];
        self.fetch_bytes(address.first_byte() + 1, count.into())
    }

    fn store_textc(&mut self, address: Address, text: &[u8]) -> Result<(), Abort> {
        let text = &text[..text.len().min(u8::MAX.into())];
        self.store_bytes(address.first_byte(), &[&[text.len() as u8], text].concat())
    }
}

impl Core for Machine {
    fn fetch(&self, address: Address) -> Result<Word, Abort> {
        self.memory()
            .get(address.index())
            .copied()
            .ok_or(Abort::BadAddress(address))
    }

    fn store(&mut self, address: Address, word: Word) -> Result<(), Abort> {
        self.fetch(address)?;
        if !address.is_register() && self.write_lock((address.get() / PAGE_WORDS) as u8) != 0 {
            return Err(Abort::BadAddress(address));
        }
        self.poke(address, word);
        Ok(())
    }

    fn fetch_bytes(&self, first: ByteAddress, count: usize) -> Result<Vec<u8>, Abort> {
        let words = (first.position() + count).div_ceil(4);
        let words = self
            .memory()
            .get(first.word().index()..)
            .and_then(|rest| rest.get(..words));
        let words = words.ok_or(Abort::BadAddress(first.word()))?;
        let bytes: Vec<[u8; 4]> = words.iter().map(|word| word.bytes()).collect();
        Ok(bytes.as_flattened()[first.position()..][..count].to_vec())
    }

    fn store_bytes(&mut self, first: ByteAddress, bytes: &[u8]) -> Result<(), Abort> {
        let span = (first.position() + bytes.len()).next_multiple_of(4);
        let mut merged = self.fetch_bytes(first.word().first_byte(), span)?;
        merged[first.position()..][..bytes.len()].copy_from_slice(bytes);
        for (offset, &word) in (0..).zip(merged.as_chunks().0) {
            self.store(first.word() + offset, Word::from_bytes(word))?;
        }
        Ok(())
    }
}
