//! The one way in: any saved form of a deck, source or script, as text or as cards.
//!
//! A file goes from bytes to characters (`encoding`, `card_images`), to tidy lines (`text`,
//! `sequence`), and if it is a deck, to cards that know where they came from (`deck`, `overlord`).

mod card_images;
mod deck;
mod encoding;
mod error;
mod overlord;
mod punch;
mod sequence;
mod text;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub use deck::{data_cards, deck, lisp_cards, lisp_line};
pub use error::{InputError, Problem};
pub use text::Text;
pub(crate) use text::plain;

/// The largest deck, source or script.
pub const MAX_TEXT_BYTES: u64 = 32 << 20;
/// The largest tape, image, object file or snapshot. A full reel holds 180 MB.
pub const MAX_BINARY_BYTES: u64 = 256 << 20;
/// The most lines in a file, and the most cards in a deck.
pub const MAX_LINES: usize = 1_000_000;

/// What messages call the file at `path`, where `-` is standard input.
pub fn name_of(path: &Path) -> String {
    if is_standard_input(path) {
        "<stdin>".to_owned()
    } else {
        crate::output::printable(&path.to_string_lossy()).into_owned()
    }
}

/// Whether `path` is named as an assembly source is: `.s` or `.asm`, in either case.
pub fn is_assembly(path: &Path) -> bool {
    path.extension()
        .is_some_and(|end| end.eq_ignore_ascii_case("s") || end.eq_ignore_ascii_case("asm"))
}

/// The bytes of a binary file, or of standard input.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    read_at_most(path, MAX_BINARY_BYTES)
}

/// The bytes of a file that may be text or a program's image.
pub fn read_program(path: &Path) -> Result<Vec<u8>, InputError> {
    read_at_most(path, MAX_TEXT_BYTES)
}

/// A file of expected output: decoded, with `\n` for every line end, and otherwise as it is.
pub fn read_verbatim(path: &Path) -> Result<String, InputError> {
    decode_verbatim(&name_of(path), &read_at_most(path, MAX_TEXT_BYTES)?)
}

/// As [`read_verbatim`], for bytes that are at hand.
pub fn decode_verbatim(name: &str, bytes: &[u8]) -> Result<String, InputError> {
    Ok(text::unify_line_ends(
        &encoding::decode(name, bytes)?.characters,
    ))
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn read_at_most(path: &Path, limit: u64) -> Result<Vec<u8>, InputError> {
    let read = || -> Result<Vec<u8>, Problem> {
        let mut bytes = Vec::new();
        if is_standard_input(path) {
            io::stdin().take(limit + 1).read_to_end(&mut bytes)?;
        } else if path.is_dir() {
            return Err(Problem::Folder);
        } else {
            let file = File::open(path)?;
            let length = file.metadata()?.len();
            if length > limit {
                return Err(Problem::TooLarge { limit });
            }
            bytes.reserve_exact(length as usize);
            file.take(limit + 1).read_to_end(&mut bytes)?;
        }
        if bytes.len() as u64 > limit {
            return Err(Problem::TooLarge { limit });
        }
        Ok(bytes)
    };
    read().map_err(|problem| InputError::in_file(&name_of(path), problem))
}
