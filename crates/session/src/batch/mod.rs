//! A batch run: job decks, LISP programs and assembly programs under the monitor.
//!
//! `examples/deck.rs` runs one.

mod plan;
mod program;
mod run;
mod unclosed;
mod values;
mod words;

pub use plan::{Stage, plan};
pub use program::{
    BuildError, Built, Contents, ReadError, build, is_assembly, submit_program, submit_with_options,
};
pub use run::{Pause, Run};
pub use values::Values;
pub use words::shown;
