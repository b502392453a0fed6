//! The manual as a whole: its links lead somewhere, and its examples do what it says.

#[path = "../common/mod.rs"]
mod common;
#[cfg(unix)]
mod examples;
mod links;
mod options;
mod page;
#[cfg(unix)]
mod replay;
