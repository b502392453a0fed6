//! Hot code, translated for an x86-64 host. Other hosts keep to the threaded code.
//!
//! A translation is one more handler: it takes a handler's arguments, runs a *trace* of
//! instructions, and jumps to the handler of the slot where the trace is left. Time and count are
//! summed as it is made, and settled on leaving. Whatever is unusual in an instruction, it hands
//! that instruction to its threaded handler, having changed nothing.
//!
//! | Module | Job |
//! |---|---|
//! | `translations` | keeps them, and knows which hold under the present map |
//! | `executable` | the memory that they are in |
//! | `compile` | chooses the instructions of a trace, and the code for each |
//! | `data`, `floating`, `shift`, `stack`, `branch`, `execute`, `status` | that code |
//! | `overlap` | what interleaved core saves |
//! | `operands` | effective addresses, and the map |
//! | `trace` | the ways in and out |
//! | `x86` | the host's instructions |

mod branch;
mod compile;
mod data;
mod executable;
mod execute;
mod floating;
mod operands;
mod overlap;
mod shift;
mod stack;
mod status;
mod trace;
mod translations;
mod x86;

pub use translations::allow_translation;
pub(super) use translations::{Translations, is_allowed};
