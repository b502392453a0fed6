//! A reversible debugger for the SDS Sigma 7 that understands LISP.
//!
//! A [`Debugger`] takes lines of text and answers through a [`Frontend`]. It does no host I/O of
//! its own, and the machine does not know that it is there.
//!
//! ```
//! use sigma7_debugger::{Debugger, Recorder};
//! use sigma7_machine::{Config, Machine};
//!
//! let mut recorder = Recorder::default();
//! let mut debugger = Debugger::new(Machine::new(Config::default()), &mut recorder);
//! for line in ["set *X'200' = X'22300006'", "set PC = X'200'", "step", "print R3"] {
//!     debugger.execute(line, &mut recorder)?;
//! }
//! assert_eq!(recorder.lines.last().unwrap(), "00000006  6");
//!
//! debugger.execute("reverse-step", &mut recorder)?;
//! debugger.execute("assert R3 == 0", &mut recorder)?;
//! # Ok::<(), sigma7_debugger::Error>(())
//! ```

mod calls;
mod commands;
mod debugger;
mod error;
mod expression;
mod format;
mod frontend;
mod history;
mod journey;
mod line;
mod lisp;
mod motion;
mod points;
mod profile;
mod report;
mod scene;
mod snapshot;
mod source;
mod spent;
pub mod svg;
mod symbols;
mod target;
mod template;
mod timeline;
mod trail;
mod trial;
mod units;
mod variable_watch;
mod whereabouts;
mod word_watch;

pub use commands::{Completer, reference};
pub use debugger::Debugger;
pub use error::Error;
pub use frontend::{Frontend, Output, Recorder, Tone};
pub use lisp::{Chart, Diagram, HeapMap, Lisp, Store, Use};
pub use scene::{Passage, Scene};
pub use snapshot::{Snapshot, SnapshotError};
pub use source::{Position, Span};
pub use target::{Edit, Halt, Target};
pub use units::duration;
pub use whereabouts::SourceView;
