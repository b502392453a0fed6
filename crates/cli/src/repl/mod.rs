//! The host's side of LISP at a prompt. It edits lines, punches them and shows what comes back;
//! all reading, evaluating and printing is done by the image (`lisp-image/asm/dialects`).

mod cards;
mod command;
mod editor;
mod keys;
mod lines;
mod listener;
mod meter;
mod paper;
mod screen;
mod session;

pub use editor::Editor;
pub use lines::{Pipe, Script};
pub use screen::{Capture, Terminal};
pub use session::{Ending, Session};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Dialect {
    /// Forms in today's notation, with closures, strings and all of LISP 1.5
    #[default]
    Eval,
    /// McCarthy's seven axioms, with lambda, label and defun
    Mccarthy,
    /// The doublets of the 1969 report
    Evalquote,
}

impl Dialect {
    const fn name(self) -> &'static str {
        match self {
            Self::Eval => "eval",
            Self::Mccarthy => "mccarthy",
            Self::Evalquote => "evalquote",
        }
    }

    /// The control card that starts it.
    const fn card(self) -> &'static str {
        match self {
            Self::Eval => "!LISP EVAL",
            Self::Mccarthy => "!LISP MCCARTHY",
            Self::Evalquote => "!LISP DOUBLETS",
        }
    }
}
