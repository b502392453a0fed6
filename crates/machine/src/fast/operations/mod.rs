//! The instructions that the fast path executes. `crate::cpu` defines and explains them.
//!
//! An operation finds every reason to decline before it changes anything, even its time. Overflow is
//! one such reason, so nothing here needs to know whether it would trap.

use super::cache::Slot;
use super::processor::{Attempt, Processor};

/// Where control goes.
pub(super) enum Flow {
    Next,
    Jump(usize),
    /// To the subject of an EXU.
    Execute(Slot),
}

const NEXT: Attempt<Flow> = Ok(Flow::Next);

/// An instruction as a type, so that handlers can be made for it.
pub(super) trait Operation {
    fn execute(cpu: &mut Processor) -> Attempt<Flow>;
}

/// Turns each function into a type of the same name, whose [`Operation`] it is.
macro_rules! operations {
    ($($(#[$doc:meta])* fn $name:ident $(<$(const $parameter:ident: $type:ty),*>)? ($cpu:ident) $body:block)*) => {$(
        $(#[$doc])*
        pub(in crate::fast) struct $name $(<$(const $parameter: $type),*>)?;

        impl $(<$(const $parameter: $type),*>)? super::Operation for $name $(<$($parameter),*>)? {
            #[inline(always)]
            fn execute($cpu: &mut super::Processor) -> super::Attempt<super::Flow> $body
        }
    )*};
}

mod arithmetic;
mod control;
mod load_store;
mod multiple;
mod shift;

pub(super) use {arithmetic::*, control::*, load_store::*, multiple::*, shift::*};
