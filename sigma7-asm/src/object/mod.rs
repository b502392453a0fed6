//! Xerox's object modules: reading them, and comparing them with ours.

mod frame;

pub use frame::{DeckKind, Frame, FrameError};
