//! The disassembler. Whatever it writes assembles to the words that it was given.

mod word;

pub use word::{Statement, statement, statement_with};
