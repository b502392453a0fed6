//! Xerox's object modules: reading them, and comparing them with ours.
//!
//! A module is a stream of items that runs on from card to card. `frame` checks the cards, `items`
//! reads the stream, and `resolve` works out its expressions to make a [`Module`].

mod compare;
mod frame;
mod items;
mod resolve;

use sigma7_isa::card::BINARY_BYTES;

pub use compare::{Difference, compare};
pub use frame::{DeckKind, Frame, FrameError};

use crate::Module;

/// Why some cards are not object modules. Cards count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ObjectError {
    /// No card is an object card.
    #[error("not a Xerox object module")]
    NotAnObject,
    /// It stops short.
    #[error("the object module is truncated: its last card is missing or cut short")]
    Truncated,
    /// A card fails its checks.
    #[error("the object module is damaged at card {0}: {1}")]
    Card(usize, FrameError),
    /// Sound cards hold an impossible item.
    #[error("the object module that starts at card {0} is damaged: {1}")]
    Item(usize, Flaw),
}

/// What is impossible about a module's items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message says what it means")]
pub enum Flaw {
    #[error("it stops in the middle of an item, or has no end item")]
    Unfinished,
    #[error("X'{0:02X}' is not the code of an item")]
    Code(u8),
    #[error("it uses declaration {0}, which is missing or of the wrong kind")]
    Declaration(usize),
    #[error("it uses a forward reference or a DEF that it never defines")]
    Undefined,
    #[error("a value is defined in terms of itself, or is too complex")]
    Circular,
    #[error("it has an origin outside its sections")]
    Origin,
    #[error("it adds to a field that it has not loaded")]
    Field,
    #[error("it loads more than memory can hold, or passes the limit of 4 MiB of cards and code")]
    TooLarge,
}

/// Whether `bytes` look like object modules in SIMH's card format, sound or not.
pub fn is_object(bytes: &[u8]) -> bool {
    let mut cards = bytes.chunks(BINARY_BYTES);
    matches!(bytes, [0x1C | 0x3C, 0, ..])
        || cards.any(|card| Frame::read(card, DeckKind::Object, 0).is_ok())
}

/// The modules in a file of SIMH's card format. Text cards between them are passed over.
pub fn read(name: &str, bytes: &[u8]) -> Result<Vec<Module>, ObjectError> {
    let mut modules = Vec::new();
    let (mut stream, mut index) = (Vec::new(), 0);
    // Repeated loads let a few cards ask for any amount of memory.
    let mut allowance = items::ALLOWANCE;
    let mut cards = (1..).zip(bytes.chunks(BINARY_BYTES)).peekable();
    while let Some((number, card)) = cards.next() {
        if index == 0 && is_text_card(card) {
            continue;
        }
        let frame = match Frame::read(card, DeckKind::Object, index) {
            Ok(frame) => frame,
            Err(_) if !is_object(bytes) => return Err(ObjectError::NotAnObject),
            Err(_) if cards.peek().is_none() && card.len() < BINARY_BYTES => {
                return Err(ObjectError::Truncated);
            }
            Err(error) => return Err(ObjectError::Card(number, error)),
        };
        let flawed = |flaw| ObjectError::Item(number - index, flaw);
        items::spend(&mut allowance, BINARY_BYTES).map_err(flawed)?;
        stream.extend(frame.contents);
        if frame.is_last {
            let draft = items::read(&stream, &mut allowance).map_err(flawed)?;
            modules.push(resolve::module(name, draft, &mut allowance).map_err(flawed)?);
            stream.clear();
        }
        index = if frame.is_last { 0 } else { index + 1 };
    }
    match (index, modules.len()) {
        (0, 0) => Err(ObjectError::NotAnObject),
        (0, _) => Ok(modules),
        _ => Err(ObjectError::Truncated),
    }
}

fn is_text_card(card: &[u8]) -> bool {
    let is_character = |&column: &u16| sigma7_isa::card::code(column).is_some();
    card.try_into()
        .is_ok_and(|image| sigma7_isa::card::columns(image).iter().all(is_character))
}
