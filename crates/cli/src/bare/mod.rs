//! The bare machine: no monitor, only what LOAD reads from cards, tape or RAD.

mod idle;
mod keyboard;
mod media;
mod session;
mod setup;

pub use keyboard::Keyboard;
pub use session::{Ending, Session};
pub use setup::Setup;
