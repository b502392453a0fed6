//! An assembler, linker and disassembler for the SDS Sigma 7.
//!
//! The language is Xerox's Meta-Symbol. [`assemble`] turns a [`Source`] into a relocatable
//! [`Module`], and [`link`] turns modules into a [`Program`]. Nothing here touches a host file.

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

pub use diagnostic::{Diagnostic, Diagnostics, Level, Location};
pub use image::ImageError;
pub use link::{LinkError, LinkErrors, LinkOptions, link};
pub use mnemonic::{Template, templates};
pub use module::{Module, Resolution};
pub use program::{Program, Segment, SourceLine, Symbol};
pub use source::{NoSystems, Source, Systems};

/// What to make besides the module.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Make the listing, with its summaries and cross-reference.
    pub listing: bool,
}

/// The outcome of assembling one source.
#[derive(Clone, Debug)]
pub struct Assembly {
    /// The code. It is not fit to run if the diagnostics hold an error.
    pub module: Module,
    /// Every error and warning, in the order of the text.
    pub diagnostics: Diagnostics,
    /// The listing, if [`Options::listing`] asked for it. It is made in spite of errors.
    pub listing: Option<String>,
}

impl Assembly {
    /// The module, unless there was an error. Warnings are dropped.
    pub fn into_module(self) -> Result<Module, Diagnostics> {
        if self.diagnostics.has_errors() {
            Err(self.diagnostics)
        } else {
            Ok(self.module)
        }
    }
}

/// Assembles `source`, asking `systems` for the files that its SYSTEM lines name.
pub fn assemble(source: &Source, options: &Options, systems: &mut dyn Systems) -> Assembly {
    let text = syntax::read(source, systems);
    let assemble = || engine::assemble(&text, options);
    // Procedures recurse on the host's stack, and the limits must not depend on the caller's.
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(limits::STACK_BYTES);
        match thread.spawn_scoped(scope, assemble) {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => assemble(),
        }
    })
}
