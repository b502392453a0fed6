//! `sigma7 completions`: a shell's completion script, made from the command line's definition.

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use crate::{Status, output};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    // The generator panics if it cannot write, so it is given memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "sigma7", &mut script);
    output::print(script)?;
    Ok(Status::Success)
}
