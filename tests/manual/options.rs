//! A command that is shown with placeholders cannot be run, but its options can be checked.

use clap::CommandFactory;
use regex::Regex;
use sigma7::commands::Cli;

use crate::page::{Page, prose};

#[test]
fn every_option_that_a_command_is_shown_with_is_one_of_its_own() {
    let call = Regex::new(r"(?m)(?:`|^|\$ |\| )sigma7 ([a-z]+)([^`|>#\n]*)").unwrap();
    let mut cli = Cli::command();
    cli.build();
    let mut calls = 0;
    for Page { name, text } in Page::all() {
        for found in call.captures_iter(&text) {
            // A sentence may start with the product's name, and so does a snapshot.
            let is_sentence = found[0].starts_with("sigma7") && prose(&text).contains(&found[0]);
            if is_sentence || &found[1] == "snapshot" {
                continue;
            }
            let place = format!("{name}: {}", &found[0]);
            let mut command = cli.find_subcommand(&found[1]).expect(&place);
            for word in found[2].split_whitespace() {
                command = command.find_subcommand(word).unwrap_or(command);
                if let Some(name) = word.strip_prefix("--") {
                    let mut options = command.get_arguments();
                    assert!(
                        options.any(|option| option.get_long() == Some(name)),
                        "{place}"
                    );
                }
            }
            calls += 1;
        }
    }
    assert!(calls > 20);
}
