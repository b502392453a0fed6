//! `sigma7 repl`.

use crate::Status;

#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> anyhow::Result<Status> {
    anyhow::bail!("`repl` is not built yet")
}

/// What the REPL writes to standard output for `input`, with no terminal. It is an error if the
/// dialect is unknown, or if the machine is still at work after `max_instructions`.
pub fn transcript(
    _dialect: &str,
    _input: &crate::input::Text,
    _system: &crate::host::SystemOptions,
    _max_instructions: u64,
) -> anyhow::Result<String> {
    anyhow::bail!("`repl` is not built yet")
}
