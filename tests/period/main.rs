//! Load modules, the terminal and libraries: on tapes that are made here, and on Xerox's own.

#[path = "../common/mod.rs"]
mod common;

mod libraries;
mod modules;
mod online;
mod tapes;
mod times;
mod xerox;

use common::{Folder, Outcome};

/// A folder with these files on `system.tap`.
fn system(files: &[tapes::File]) -> Folder {
    Folder::with("system.tap", tapes::tape(files))
}

fn run_deck(folder: &Folder, deck: &str) -> Outcome {
    folder.write("deck.job", deck);
    folder.run(&["run", "deck.job", "--system", "system.tap", "--folder", "."])
}

/// Text with one blank for each run of blanks and line ends.
fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn words(outcome: Outcome) -> String {
    squeezed(&outcome.succeeds().stdout)
}
