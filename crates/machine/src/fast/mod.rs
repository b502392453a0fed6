//! The fast path: instructions decoded once and run as threaded code, and the hottest of them
//! translated to host code.
//!
//! It has one rule. An instruction either does here exactly what the plain processor would do, or
//! *declines* before it has changed anything, and the plain processor executes it. So traps, I/O
//! and stores into decoded code need no second definition. The subject of an EXU, and an
//! instruction that the program keeps rewriting, are fetched at each use instead.
//!
//! Each module uses only those below it.
//!
//! | Module | Job |
//! |---|---|
//! | `cache` | runs bursts, and keeps what is decoded true to memory and the map |
//! | `native` | replaces hot handlers with host code |
//! | `decode` | fills a slot, and guards its word |
//! | `handlers` | chooses its handler |
//! | `operations` | the instructions |
//! | `thread` | makes handlers, each of which ends by calling the next |
//! | `processor` | how an instruction reaches its operands and the condition code |
//! | `slot_table` | the memory for slots |
//! | `state` | slots, and the state that handlers pass on |
//! | `pages`, `prices`, `banks`, `bytes` | the map, times that depend on operands and on overlap, and parts of words |

mod banks;
mod bytes;
mod cache;
mod decode;
mod handlers;
mod native;
mod operations;
mod pages;
mod prices;
mod processor;
mod slot_table;
mod state;
mod thread;

pub(crate) use cache::Cache;
pub use cache::Tiers;
pub use native::allow_translation;
