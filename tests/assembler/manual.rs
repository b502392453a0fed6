//! The programs of the manual do what it says.

use std::fs;

use crate::common::{Folder, project};

/// The fenced blocks of a page, each with the word after its opening fence.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(project(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    let blocks = fenced.map(|block| block.split_once('\n').unwrap());
    blocks
        .map(|(kind, body)| (kind.to_owned(), body.to_owned()))
        .collect()
}

/// Writes each `asm` block to the file that its first line names, and replays each `console` block.
/// Says how many commands there were.
fn replay(page: &str, folder: &Folder) -> usize {
    let mut commands = 0;
    for (kind, body) in blocks(page) {
        if kind == "asm" {
            let name = body
                .strip_prefix("* ")
                .and_then(|rest| rest.split([':', '\n']).next());
            folder.write(name.unwrap(), &body);
        } else if kind == "console" {
            for exchange in body.split("$ sigma7 ").skip(1) {
                let (command, expected) = exchange.split_once('\n').unwrap();
                let outcome = folder.run(&command.split(' ').collect::<Vec<_>>());
                let shown = outcome.stdout + &outcome.stderr;
                let mut lines = shown.lines().map(str::trim_end);
                // Three dots stand for any number of lines.
                for (gaps, piece) in expected.split("...\n").enumerate() {
                    for (position, line) in piece.lines().enumerate() {
                        let found = if gaps > 0 && position == 0 {
                            lines.find(|&shown| shown == line)
                        } else {
                            lines.next()
                        };
                        assert_eq!(found, Some(line), "{page}: {command}\n{shown}");
                    }
                }
                assert!(
                    expected.ends_with("...\n") || lines.all(str::is_empty),
                    "{page}: {command}\n{shown}"
                );
                assert_eq!(
                    outcome.status != 0,
                    expected.contains("error"),
                    "{page}: {command}"
                );
                commands += 1;
            }
        }
    }
    commands
}

#[test]
fn the_tutorial_runs_as_written() {
    assert!(replay("docs/assembly-tutorial.md", &Folder::new()) >= 9);
}

#[test]
fn the_references_examples_assemble_as_written() {
    assert!(replay("docs/assembler.md", &Folder::new()) >= 1);
}

fn printed_by(example: &str) -> String {
    let path = project("docs/examples").join(example);
    let outcome = Folder::new()
        .run(&["run", path.to_str().unwrap()])
        .succeeds();
    assert_eq!(outcome.stderr, "");
    outcome.stdout
}

#[test]
fn the_greeting_is_printed() {
    assert_eq!(printed_by("hello.s").trim(), "HELLO FROM THE SIGMA 7");
}

#[test]
fn the_sieve_finds_the_primes() {
    let printed: Vec<u32> = printed_by("primes.s")
        .split_whitespace()
        .map(|prime| prime.parse().unwrap())
        .collect();
    let primes: Vec<u32> = (2..1000)
        .filter(|n| (2..*n).all(|divisor| n % divisor != 0))
        .collect();
    assert_eq!(printed, primes);
}

#[test]
fn the_towers_are_moved_by_the_rules() {
    let mut pegs = [vec![4, 3, 2, 1], vec![], vec![]];
    let printed = printed_by("hanoi.s");
    for line in printed.lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        let peg = |at: usize| usize::from(words[at].as_bytes()[0] - b'A');
        let disc: u32 = pegs[peg(4)].pop().unwrap();
        assert_eq!(disc.to_string(), words[2]);
        assert!(pegs[peg(6)].last().is_none_or(|&under| under > disc));
        pegs[peg(6)].push(disc);
    }
    assert_eq!((printed.lines().count(), pegs[2].len()), (15, 4));
}
