//! The command line as a whole.

use clap::{CommandFactory, Parser, Subcommand};

use super::{
    asm, boot, cpv, debug, describe, disasm, examples, online, punch, regress, repl, run, tape,
};
use crate::{Status, signals};

const FIRST_STEPS: &str = "\
Example:
  sigma7 examples --all
  sigma7 run derivative.lisp";

/// What each command's help ends with. The files are the examples, or what an earlier line makes.
const EXAMPLES: &[(&str, &str)] = &[
    ("run", "run derivative.lisp --values"),
    ("repl", "repl --dialect evalquote derivative.lisp"),
    ("online", "online BASIC --system 00f0.tap"),
    ("debug", "debug trees.lisp"),
    ("regress", "regress derivative.lisp"),
    ("asm", "asm hello.s -o hello.image --listing -"),
    ("disasm", "disasm hello.image"),
    ("punch", "punch hello.s -o hello.cards"),
    ("boot", "boot --cards hello.cards"),
    ("cpv", "cpv f00"),
    ("tape", "tape list reel.tap"),
    ("list", "tape list reel.tap"),
    ("extract", "tape extract reel.tap -o files"),
    ("examples", "examples --all -o examples"),
    ("completions", "completions bash"),
    ("man", "man -o sigma7.1"),
];

fn with_example(command: clap::Command) -> clap::Command {
    let example = EXAMPLES
        .iter()
        .find(|(name, _)| *name == command.get_name());
    let example = example.map(|(_, line)| format!("Example:\n  sigma7 {line}"));
    let notes = command.get_after_help().map(ToString::to_string);
    let paragraphs: Vec<_> = notes.into_iter().chain(example).collect();
    (command.after_help(paragraphs.join("\n\n"))).mut_subcommands(with_example)
}

/// A timed emulator of the SDS Sigma 7, with LISP 1.5, an assembler and a debugger.
#[derive(Debug, Parser)]
#[command(name = "sigma7", version, after_help = FIRST_STEPS, mut_subcommands = with_example)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Run job decks, LISP programs or assembly programs under the monitor
    Run(run::Args),
    /// Type at LISP, in one of three dialects
    Repl(repl::Args),
    /// Use one of Xerox's processors, such as BASIC or APL, at the terminal
    Online(Box<online::Args>),
    /// Step through a deck or an assembly program, forwards and backwards
    Debug(Box<debug::Args>),
    /// Run regression cases and show the differences
    Regress(regress::Args),
    /// Assemble a Meta-Symbol source
    Asm(asm::Args),
    /// Disassemble an image or a Xerox object module
    Disasm(disasm::Args),
    /// Press LOAD on the bare machine
    Boot(Box<boot::Args>),
    /// Bring up an installed CP-V, and log on to it
    Cpv(Box<cpv::Args>),
    /// Make a self-loading card deck
    Punch(punch::Args),
    /// Read Xerox labelled tapes
    Tape(tape::Args),
    /// List the built-in examples, or write them out
    Examples(examples::Args),
    /// Print a completion script for a shell
    Completions(describe::CompletionsArgs),
    /// Print the manual page
    Man(describe::ManArgs),
}

impl Cli {
    /// Carries out the subcommand. An `Err` means that the call or a host file was wrong.
    pub fn run(self) -> anyhow::Result<Status> {
        let outcome = match self.command {
            Command::Run(args) => run::run(args),
            Command::Repl(args) => repl::run(args),
            Command::Online(args) => online::run(*args),
            Command::Debug(args) => debug::run(*args),
            Command::Regress(args) => regress::run(args),
            Command::Asm(args) => asm::run(args),
            Command::Disasm(args) => disasm::run(args),
            Command::Boot(args) => boot::run(*args),
            Command::Cpv(args) => cpv::run(*args),
            Command::Punch(args) => punch::run(args),
            Command::Tape(args) => tape::run(args),
            Command::Examples(args) => examples::run(args),
            Command::Completions(args) => describe::completions(args, Self::command()),
            Command::Man(args) => describe::man(args, Self::command()),
        };
        signals::exit_if_terminated(outcome.as_ref().err());
        outcome
    }
}
