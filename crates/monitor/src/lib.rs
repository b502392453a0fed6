//! A batch monitor for the Sigma 7: control cards, DCBs and CAL1 services.

mod card;
pub mod labelled;

pub use card::{CARD_COLUMNS, Card, Origin, Place};
