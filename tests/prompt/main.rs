//! `sigma7 repl`: the three dialects, in a pipe and at a terminal.

#[path = "../common/mod.rs"]
mod common;
mod errors;
mod everyday;
mod interrupts;
mod pipe;
#[cfg(unix)]
mod terminal;

use common::{Outcome, project, sigma7};

/// Pipes `input` through `sigma7 repl` with these arguments.
#[track_caller]
fn repl(args: &[&str], input: impl Into<Vec<u8>>) -> Outcome {
    Outcome::of(sigma7().arg("repl").args(args).write_stdin(input)).succeeds()
}

#[track_caller]
fn regress(path: &str, options: &[&str]) {
    Outcome::of(sigma7().arg("regress").arg(project(path)).args(options)).succeeds();
}

#[test]
fn transcripts_hold_in_either_memory_and_compiled() {
    regress("tests/repl", &[]);
    regress("tests/repl", &["--memory", "64K"]);
    regress("tests/repl", &["--compile"]);
}

#[test]
fn transcripts_hold_with_a_collection_at_every_allocation() {
    regress("tests/repl", &["--gc-stress", "--memory", "64K"]);
}

/// Each `.out` file there is what SBCL prints.
#[test]
fn textbook_programs_give_the_values_of_common_lisp() {
    regress("tests/textbook", &[]);
}

#[test]
fn the_example_eval_runs_itself() {
    regress("docs/examples/mccarthy-eval.in", &[]);
}
