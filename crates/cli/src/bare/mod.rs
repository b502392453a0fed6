//! The bare machine: no monitor, only what LOAD reads from cards, tape or RAD.

pub(crate) mod idle;
mod keyboard;
mod media;
mod paper;
mod session;
mod setup;

pub use paper::Paper;
pub use session::{Ending, operate};
pub use setup::Setup;
