//! `sigma7 asm`, its manual, and the period's own sources.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod manual;
mod period;
