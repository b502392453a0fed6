//! Does what a page shows, as a reader would at a shell.
//!
//! - A block marked `file=NAME` is saved as that file, and an `asm` block as the file that its
//!   first line names. Something later on the page must use the file.
//! - Each line of an `sh` block must succeed, and so must a whole command within a sentence.
//! - Each `$` line of a `console` block must print what follows it, where `...` is any lines.
//! - Anything else is a fault, unless it is among the exceptions here.

use std::path::Path;
use std::{env, iter};

use assert_cmd::Command;
use clap::CommandFactory;
use sigma7::commands::Cli;

use crate::common::{Folder, Outcome, PATIENCE};
use crate::page::{Page, Shown};

/// Blocks that are left alone here, by their page, their kind and how they start.
const OTHER_BLOCKS: [(&str, &str, &str); 8] = [
    // tests/interpreter/manual.rs, tests/compiler/manual.rs and tests/debugger/manual.rs run these.
    ("docs/lisp.md", "lisp", ""),
    ("docs/compiler.md", "lisp", ""),
    ("docs/compiler.md", "lap", "((SECOND"),
    ("docs/debugger-tutorial.md", "console", "(sigma7) "),
    // These are diagrams, and legends that are generated.
    ("docs/architecture.md", "text", ""),
    ("docs/lisp-storage.md", "text", ""),
    ("docs/instructions.md", "text", ""),
    ("docs/debugger-commands.md", "text", ""),
];

/// A test cannot start the tests again, or spend minutes on another build.
const OTHER_COMMANDS: [&str; 4] = ["cargo test", "cargo bench", "cargo install", "cargo fuzz"];

/// It builds and runs the command that the tests have already.
const CARGO_RUN: &str = "cargo run --release --";

/// What a page has its reader do.
#[derive(Debug, PartialEq, Eq)]
pub enum Step {
    Save {
        name: String,
        text: String,
    },
    Run {
        command: String,
        output: Option<String>,
    },
}

/// The steps of a page, or what on it would go untested.
pub fn steps(page: &Page) -> Result<Vec<Step>, String> {
    let mut steps = Vec::new();
    for shown in page.shown() {
        match shown {
            Shown::Span(span) if is_whole_command(&span) => steps.push(run(&span, None)),
            Shown::Span(_) => {}
            Shown::Block { kind, body } => {
                let is_other = |(name, its_kind, start): &(&str, &str, &str)| {
                    *name == page.name && *its_kind == kind && body.starts_with(start)
                };
                if !OTHER_BLOCKS.iter().any(is_other) {
                    let fault =
                        || format!("{}: no test runs this `{kind}` block:\n{body}", page.name);
                    steps.extend(steps_of_block(kind, body).ok_or_else(fault)?);
                }
            }
        }
    }
    for (position, step) in steps.iter().enumerate() {
        if let Step::Save { name, .. } = step
            && !steps[position + 1..].iter().any(|later| later.uses(name))
        {
            return Err(format!("{}: no command uses {name}", page.name));
        }
    }
    Ok(steps)
}

fn steps_of_block(kind: &str, body: &str) -> Option<Vec<Step>> {
    let save = |name: &str| {
        let (name, text) = (name.to_owned(), body.to_owned());
        vec![Step::Save { name, text }]
    };
    match kind {
        "asm" => Some(save(body.lines().next()?.strip_prefix("* ")?)),
        "sh" => {
            let script = body.replace("\\\n", "");
            let is_run = |line: &&str| !OTHER_COMMANDS.iter().any(|other| line.contains(other));
            Some(
                script
                    .lines()
                    .filter(is_run)
                    .map(|line| run(line, None))
                    .collect(),
            )
        }
        "console" => {
            let exchanges = body.strip_prefix("$ ")?.trim_end().split("\n$ ");
            let step = |exchange: &str| {
                let (command, output) = exchange.split_once('\n').unwrap_or((exchange, ""));
                run(command, Some(output))
            };
            Some(exchanges.map(step).collect())
        }
        _ => Some(save(kind.split_once(" file=")?.1)),
    }
}

fn run(command: &str, output: Option<&str>) -> Step {
    Step::Run {
        command: command.replace(CARGO_RUN, "sigma7"),
        output: output.map(str::to_owned),
    }
}

/// Not a command's bare name, as in `sigma7 run`, nor a pattern, as in `sigma7 run FILE`.
fn is_whole_command(span: &str) -> bool {
    let words: Vec<_> = span.split_whitespace().collect();
    let ["sigma7", name, arguments @ ..] = &words[..] else {
        return false;
    };
    let mut cli = Cli::command();
    cli.build();
    let Some(command) = cli.find_subcommand(name) else {
        return false;
    };
    let values = command
        .get_arguments()
        .filter_map(clap::Arg::get_value_names);
    let placeholders: Vec<_> = values.flatten().map(|name| name.as_str()).collect();
    let is_placeholder = |word: &&str| placeholders.contains(&word.trim_end_matches("..."));
    !arguments.is_empty() && !arguments.iter().any(is_placeholder)
}

impl Step {
    /// A command names a file, with any ending; a source includes one by SYSTEM.
    fn uses(&self, file: &str) -> bool {
        let stem = file.split('.').next().unwrap();
        match self {
            Self::Run { command, .. } => {
                command.contains(&format!(" {stem}.")) || command.contains(&format!(" {file}"))
            }
            Self::Save { text, .. } => text.contains(&format!("SYSTEM   {}", stem.to_uppercase())),
        }
    }

    fn take(&self, folder: &Folder) -> Result<(), String> {
        let (command, expected) = match self {
            Self::Save { name, text } => {
                folder.write(name, text);
                return Ok(());
            }
            Self::Run { command, output } => (command, output.as_deref()),
        };
        let Outcome { status, stdout, .. } = shell(folder, command);
        let shows_failure = expected.is_some_and(|it| {
            it.contains("error") || it.contains("FAIL") || command.contains("--max-instructions")
        });
        match (status != 0) == shows_failure && expected.is_none_or(|it| agrees(it, &stdout)) {
            true => Ok(()),
            false => Err(format!(
                "`{command}` has status {status}, and prints:\n{stdout}"
            )),
        }
    }
}

/// Takes the steps of a page in this folder.
pub fn replay(page: &Page, folder: &Folder) -> Result<(), String> {
    let taken = steps(page)?.iter().try_for_each(|step| step.take(folder));
    taken.map_err(|fault| format!("{}: {fault}", page.name))
}

/// Runs a line with `sigma7` on the path and no input. Both outputs are in `stdout`.
pub fn shell(folder: &Folder, line: &str) -> Outcome {
    let programs = Path::new(env!("CARGO_BIN_EXE_sigma7")).parent().unwrap();
    let path = env::var_os("PATH").unwrap_or_default();
    let path = iter::once(programs.to_owned()).chain(env::split_paths(&path));
    let mut command = Command::new("sh");
    // The timeout would end only the shell, and leave an endless command running.
    let limit = format!("ulimit -t {}", PATIENCE.as_secs());
    command.args(["-ec", &format!("{limit}; exec 2>&1\n{line}")]);
    command.env("PATH", env::join_paths(path).unwrap());
    Outcome::of(command.current_dir(folder.path("")).timeout(PATIENCE))
}

fn agrees(expected: &str, printed: &str) -> bool {
    fn lines(text: &str) -> Vec<&str> {
        text.trim_end().lines().map(str::trim_end).collect()
    }
    fn fits(expected: &[&str], printed: &[&str]) -> bool {
        match expected {
            [] => printed.is_empty(),
            ["...", rest @ ..] => (0..=printed.len()).any(|gap| fits(rest, &printed[gap..])),
            [line, rest @ ..] => printed.first() == Some(line) && fits(rest, &printed[1..]),
        }
    }
    fits(&lines(expected), &lines(printed))
}
