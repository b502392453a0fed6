//! Files as people bring them: decks in every saved form, tapes, objects, limits and faults.

#[path = "../common/mod.rs"]
mod common;

mod decks;
mod disassembly;
mod faults;
mod forms;
mod install;
mod limits;
mod saved;
mod stored;
mod tapes;
