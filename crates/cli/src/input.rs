//! The one way in: host files as bytes or text, each within its limit of size.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use sigma7_asm::Source;
use sigma7_debugger::Snapshot;
use sigma7_media::Card;
pub use sigma7_media::deck::lisp_line;
use sigma7_media::text::{self, printable};
pub use sigma7_media::text::{
    InputError, MAX_BINARY_BYTES, MAX_LINES, MAX_TEXT_BYTES, Problem, decode_verbatim,
};
use sigma7_session::batch::{self, Contents};

/// A [`sigma7_media::text::Text`] that can be read from the host.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text(pub text::Text);

impl Text {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::decode(&name_of(path), &read_program(path)?)
    }

    /// Takes in the bytes of a file that messages will call `name`.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, InputError> {
        text::Text::decode(name, bytes).map(Self)
    }

    /// The text, for the assembler.
    pub fn into_source(self) -> Source {
        self.0.into_source()
    }
}

impl Deref for Text {
    type Target = text::Text;

    fn deref(&self) -> &text::Text {
        &self.0
    }
}

/// As [`sigma7_media::deck::deck`].
pub fn deck(text: &Text, lisp_options: &str) -> Result<Vec<Card>, InputError> {
    sigma7_media::deck::deck(text, lisp_options)
}

/// As [`sigma7_media::deck::lisp_cards`].
pub fn lisp_cards(text: &Text) -> Result<Vec<Card>, InputError> {
    sigma7_media::deck::lisp_cards(text)
}

/// As [`sigma7_media::deck::data_cards`].
pub fn data_cards(text: &Text) -> Result<Vec<Card>, InputError> {
    sigma7_media::deck::data_cards(text)
}

/// What messages call the file at `path`, where `-` is standard input.
pub fn name_of(path: &Path) -> String {
    if is_standard_input(path) {
        "<stdin>".to_owned()
    } else {
        printable(&path.to_string_lossy()).into_owned()
    }
}

/// Whether `path` is named as an assembly source is: `.s` or `.asm`, in either case.
pub fn is_assembly(path: &Path) -> bool {
    batch::is_assembly(&path.to_string_lossy())
}

/// The bytes of a binary file, or of standard input.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    read_at_most(path, MAX_BINARY_BYTES)
}

/// The bytes of a file that may be text or a program's image.
pub fn read_program(path: &Path) -> Result<Vec<u8>, InputError> {
    read_at_most(path, MAX_TEXT_BYTES)
}

/// What a file holds that is given to be run. A snapshot may be as large as a tape.
pub(crate) fn read_contents(path: &Path) -> anyhow::Result<Contents> {
    let limit = match is_snapshot(path) {
        true => MAX_BINARY_BYTES,
        false => MAX_TEXT_BYTES,
    };
    Ok(Contents::of(&name_of(path), &read_at_most(path, limit)?)?)
}

/// Only a plain file can be read twice. If it cannot be read at all, the next reader says why.
fn is_snapshot(path: &Path) -> bool {
    let mut start = Vec::new();
    if path.is_file() {
        let _ = File::open(path).and_then(|file| file.take(64).read_to_end(&mut start));
    }
    Snapshot::is_snapshot(&start)
}

/// A file of expected output: decoded, with `\n` for every line end, and otherwise as it is.
pub fn read_verbatim(path: &Path) -> Result<String, InputError> {
    decode_verbatim(&name_of(path), &read_at_most(path, MAX_TEXT_BYTES)?)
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
