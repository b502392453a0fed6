//! Hot code, translated for an x86-64 host. Other hosts keep to the threaded code.
//!
//! A translation is one more handler: it takes a handler's arguments, runs a *trace* of
//! instructions, and jumps to the handler of the slot where the trace is left. Time and count are
//! summed as it is made, and settled on leaving. Whatever is unusual in an instruction, it hands
//! that instruction to its threaded handler, having changed nothing.
//!
//! | Module | Job |
//! |---|---|
//! | `trace` | chooses the instructions, and makes the ways in and out |
//! | `operands` | effective addresses |
//! | `instructions`, `status` | the code for each instruction |
//! | `x86` | encodes it |

mod instructions;
mod operands;
mod status;
mod trace;
mod x86;

use super::cache::Decoded;
use super::thread::{self, Handler};
use crate::memory::Words;
use memmap2::{Mmap, MmapMut};
use sigma7_isa::Address;
use std::collections::HashSet;

pub(super) const IS_AVAILABLE: bool = cfg!(all(target_arch = "x86_64", unix));
/// Code is kept in small chunks, since each addition changes the protection of its whole chunk.
const CHUNK_BYTES: usize = 1 << 15;
/// When these are full, all translations are dropped.
const MOST_CHUNKS: usize = if cfg!(test) { 2 } else { 256 };
const ALIGNMENT: usize = 16;

#[derive(Default)]
pub(super) struct Translations {
    /// Executable or writable, but never both.
    chunks: Vec<Mmap>,
    /// Bytes, of the last chunk.
    used: usize,
    /// The host has refused executable memory.
    is_refused: bool,
    /// The slots whose handlers are, or were, translations.
    heads: Vec<Address>,
    /// Every word that has been translated.
    sources: HashSet<Address>,
}

impl Translations {
    fn holds(&self, handler: Handler) -> bool {
        let is_within = |code: &Mmap| code.as_ptr_range().contains(&(handler as *const u8));
        self.chunks.iter().any(is_within)
    }

    /// Appends a translation. A failure may lose others.
    fn install(&mut self, translation: &[u8]) -> std::io::Result<Handler> {
        let has_room = self.used + translation.len() <= CHUNK_BYTES;
        let (mut code, start) = match self.chunks.pop_if(|_| has_room) {
            Some(chunk) => (chunk.make_mut()?, self.used),
            None => (MmapMut::map_anon(CHUNK_BYTES)?, 0),
        };
        code[start..][..translation.len()].copy_from_slice(translation);
        self.used = (start + translation.len()).next_multiple_of(ALIGNMENT);
        let entry = self.chunks.push_mut(code.make_exec()?)[start..].as_ptr();
        // SAFETY: `trace` makes code that keeps to a handler's calling convention, and masks each
        // address to its table. `drop_translations` clears the slots before the code goes.
        #[allow(unsafe_code)]
        Ok(unsafe { std::mem::transmute::<*const u8, Handler>(entry) })
    }
}

impl Decoded {
    /// Replaces the threaded handler at `head` with a translation, if one can be made.
    #[cold]
    pub(super) fn translate(&mut self, head: Address, words: &Words) {
        let translations = &self.translations;
        if translations.is_refused || translations.holds(self.slots[head.index()].handler) {
            return;
        }
        let Some((code, sources)) = trace::translate(self, head, words) else {
            return;
        };
        if self.translations.chunks.len() > MOST_CHUNKS {
            return self.drop_translations();
        }
        match self.translations.install(&code) {
            Ok(handler) => {
                self.slots[head.index()].handler = handler;
                self.translations.heads.push(head);
                self.translations.sources.extend(sources);
            }
            Err(_) => {
                self.translations.is_refused = true;
                self.drop_translations();
            }
        }
    }

    /// To be told when a decoded word changes. That is rare in hot code, so all translations go.
    pub(super) fn forget_translations_of(&mut self, address: Address) {
        if self.translations.sources.contains(&address) {
            self.drop_translations();
        }
    }

    pub(super) fn drop_translations(&mut self) {
        for head in self.translations.heads.drain(..) {
            self.slots[head.index()].handler = thread::UNDECODED;
        }
        self.translations.sources.clear();
        self.translations.chunks.clear();
    }

    #[cfg(test)]
    pub(super) fn translation_count(&self) -> usize {
        self.translations.heads.len()
    }
}
