//! The `sigma7` command: host files, terminal and pacing.

pub mod bare;
pub mod commands;
pub mod console;
pub mod host;
pub mod input;
pub mod options;
pub mod output;
pub mod pace;
mod panel;
pub mod progress;
mod regress;
mod repl;
mod signals;
mod status;
pub mod systems;
mod typing;

pub use status::Status;
