//! What comes with the command: examples, completions and the manual page.

use std::fs;

use clap::CommandFactory;
use sigma7::commands::Cli;

use crate::common::{Folder, project};
use crate::tapes;

/// The examples that `sigma7 examples` lists, each with its description.
pub fn listed() -> Vec<(String, String)> {
    let list = Folder::new().run(&["examples"]).succeeds().stdout;
    let rows = list.lines().take_while(|line| !line.is_empty());
    let columns = rows.map(|row| row.split_once(' ').unwrap());
    columns
        .map(|(name, words)| (name.to_owned(), words.trim().to_owned()))
        .collect()
}

#[test]
fn every_example_is_described_and_written_out() {
    let (folder, listed) = (Folder::new(), listed());
    assert!(!listed.is_empty());
    folder.run(&["examples", "--all"]).succeeds();
    for (name, description) in listed {
        assert!(
            !description.is_empty(),
            "{name} needs a row in docs/examples/README.md"
        );
        let original = fs::read(project("docs/examples").join(&name)).unwrap();
        assert_eq!(fs::read(folder.path(&name)).unwrap(), original);
    }
}

#[test]
fn an_example_that_was_edited_is_kept() {
    let name = &listed()[0].0;
    let folder = Folder::with(name, "mine");
    let stem = name.split('.').next().unwrap();
    folder.run(&["examples", stem]).fails(2, "--force");
    assert_eq!(folder.read(name), "mine");
    folder.run(&["examples", stem, "--force"]).succeeds();
    assert_eq!(
        folder.read(name),
        folder.run(&["examples", name, "-o", "-"]).stdout
    );
    folder
        .run(&["examples", "absent"])
        .fails(2, "no example is called");
}

#[test]
fn the_manual_page_and_the_completions_know_every_option() {
    let folder = Folder::new();
    let page = folder.run(&["man"]).succeeds().stdout.replace('\\', "");
    let shells = ["bash", "zsh", "fish", "powershell", "elvish"];
    let scripts = shells.map(|shell| folder.run(&["completions", shell]).succeeds().stdout);
    for command in Cli::command().get_subcommands() {
        assert!(page.contains(&format!("sigma7 {}", command.get_name())));
        for option in command
            .get_arguments()
            .filter_map(|argument| argument.get_long())
        {
            assert!(
                scripts
                    .iter()
                    .chain([&page])
                    .all(|text| text.contains(option)),
                "{option}"
            );
        }
    }
    assert!(page.contains("sigma7 tape extract"));
}

#[test]
fn each_help_ends_with_an_example_that_works() {
    let folder = Folder::with("reel.tap", tapes::tape(&[tapes::file("EMPTY", &[])]));
    folder.run(&["examples", "--all"]).succeeds();
    let cli = Cli::command();
    let mut calls = vec![vec![]];
    for command in cli.get_subcommands() {
        let inner = command.get_subcommands().map(clap::Command::get_name);
        calls.push(vec![command.get_name()]);
        calls.extend(inner.map(|inner| vec![command.get_name(), inner]));
    }
    // It boots what `punch` has made.
    calls.sort_by_key(|call| call == &["boot"]);
    for call in calls {
        let help = folder.run(&[&call[..], &["--help"]].concat()).succeeds();
        let (_, examples) = help.stdout.rsplit_once("\nExample:\n").expect(&help.stdout);
        for example in examples.lines() {
            let words: Vec<_> = example.split_whitespace().collect();
            assert!(words[1..].starts_with(&call), "{example}");
            // These need Xerox's tapes and disks, so tests/manual runs them.
            match words.contains(&"--system") || call == ["cpv"] {
                true => drop(cli.clone().try_get_matches_from(&words).unwrap()),
                false => drop(folder.run(&words[1..]).succeeds()),
            }
        }
    }
}

#[test]
fn the_folder_of_systems_has_one_name_and_keeps_its_old_one() {
    let folder = Folder::with("lib/OWN.s", "SEVEN EQU 7\n END\n");
    folder.write("a.s", " SYSTEM OWN\n DATA SEVEN\n END\n");
    for option in ["-I", "--include", "--systems"] {
        let words = folder.run(&["asm", "a.s", "--words", option, "lib"]);
        assert_eq!(words.succeeds().stdout, "00000 00000007\n");
    }
}
