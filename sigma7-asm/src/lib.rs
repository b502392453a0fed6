//! An assembler, linker and disassembler for the SDS Sigma 7.
//!
//! The language is Xerox's Meta-Symbol. [`assemble`] turns a [`Source`] into a relocatable
//! [`Module`], and [`link`] turns modules into a [`Program`]. Nothing here touches a host file.

mod assemble;
mod assembly;
mod dcbs;
mod diagnostic;
pub mod disasm;
mod engine;
mod image;
mod limits;
mod link;
mod listing;
mod mnemonic;
mod module;
pub mod object;
mod operator;
mod program;
mod source;
mod syntax;
mod systems;
mod value;

pub use assemble::{assemble, assemble_with_times};
pub use assembly::{Assembly, Options};
pub use diagnostic::{Diagnostic, Diagnostics, Level, Location};
pub use image::ImageError;
pub use link::{LinkError, LinkErrors, LinkOptions, link};
pub use mnemonic::{Template, templates};
pub use module::{Module, Resolution};
pub use program::{Program, Segment, SourceLine, Symbol};
pub use source::{NoSystems, Source, Systems};
