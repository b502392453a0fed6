//! The manual, against the debugger. With `SIGMA7_UPDATE` set, the pages are brought up to date.

use std::{env, fs};

use sigma7_debugger::Error;

use crate::common::{Folder, project};
use crate::session::{Session, fixture, outline};

const PROMPT: &str = "(sigma7) ";
const FENCE: &str = "```console\n";

/// Compares a page with what it should be, as far as `essence` tells them apart.
fn check(path: &str, expected: &str, essence: fn(&str) -> String) {
    if env::var_os("SIGMA7_UPDATE").is_some() {
        fs::write(project(path), expected).unwrap();
    }
    let (page, expected) = (
        essence(&fs::read_to_string(project(path)).unwrap()),
        essence(expected),
    );
    let difference = similar::TextDiff::from_lines(&page, &expected)
        .unified_diff()
        .to_string();
    assert!(
        page == expected,
        "{path} is out of date; SIGMA7_UPDATE=1 rewrites it\n{difference}"
    );
}

#[test]
fn the_reference_is_the_table_of_commands() {
    let path = "docs/debugger-commands.md";
    let page = fs::read_to_string(project(path)).unwrap();
    let (opening, _) = page.split_once("## ").unwrap();
    check(
        path,
        &(opening.to_owned() + &sigma7_debugger::reference()),
        str::to_owned,
    );
}

#[test]
fn every_example_is_understood() {
    let mut assembly = Session::of("sum.s", &fixture("sum.s"));
    let mut lisp = Session::of("fact.lisp", &fixture("fact.lisp"));
    lisp.run("until TWICE\nbreak FACT\nbreak CONS");
    let moment = lisp.now();
    let reference = sigma7_debugger::reference();
    let rows = reference.lines().filter(|line| line.starts_with("| `"));
    let examples = rows.flat_map(|row| {
        row.rsplit("| ")
            .next()
            .unwrap()
            .split('`')
            .skip(1)
            .step_by(2)
    });
    for example in examples {
        let is_understood = |session: &mut Session| {
            let outcome = session.debugger.execute(example, &mut session.recorder);
            matches!(outcome, Ok(()) | Err(Error::Impossible(_)))
        };
        if example.starts_with(|first: char| !"lcpadmhbw".contains(first))
            || !is_understood(&mut lisp)
        {
            assert!(
                is_understood(&mut assembly) || is_understood(&mut lisp),
                "{example}"
            );
        }
        lisp.run(&format!("goto {moment}"));
    }
}

#[test]
fn the_tutorial_is_what_happens() {
    let path = "docs/debugger-tutorial.md";
    let page = fs::read_to_string(project(path)).unwrap();
    let commands = page.lines().filter_map(|line| line.strip_prefix(PROMPT));
    let folder = Folder::with("script", commands.collect::<Vec<_>>().join("\n"));
    let block = |fence| {
        page.split(fence)
            .nth(1)
            .unwrap()
            .split("```")
            .next()
            .unwrap()
    };
    folder.write("rev.lisp", block("```lisp file=rev.lisp\n"));
    let call = block("```sh\n").split_whitespace().skip(1);
    let args: Vec<_> = call.chain(["--echo", "--script", "script"]).collect();
    let transcript = folder.run(&args).succeeds().stdout;

    let mut answers = transcript.split(PROMPT).skip(1);
    let mut parts = page.split(FENCE);
    let mut expected = parts.next().unwrap().to_owned();
    for part in parts {
        let (block, rest) = part.split_once("```").unwrap();
        expected += FENCE;
        for answer in answers.by_ref().take(block.matches(PROMPT).count()) {
            // The page leaves out LISP's listing, which comes before the reason for a stop.
            let (command, answer) = answer.split_once('\n').unwrap();
            let reason = ["Breakpoint", "Evaluating REV", "Collection"]
                .iter()
                .find_map(|it| answer.find(&format!("\n{it}")));
            expected += &format!(
                "{PROMPT}{command}\n{}",
                &answer[reason.map_or(0, |at| at + 1)..]
            );
        }
        expected = expected + "```" + rest;
    }
    check(path, &expected, outline);
}
