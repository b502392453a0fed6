//! The LISP reference is true and whole.

use std::fs;

use crate::common::{Folder, project};
use crate::names::{atoms, names};

fn reference() -> String {
    fs::read_to_string(project("docs/lisp.md")).unwrap()
}

/// A block marked `lisp` is a deck. Its doublets end in `=>` and their values, and what follows
/// STOP is data.
#[test]
fn the_examples_give_their_values() {
    let folder = Folder::new();
    let text = reference();
    let blocks: Vec<&str> = text.split("```lisp\n").skip(1).collect();
    for (number, block) in blocks.iter().enumerate() {
        let mut deck = String::from("!JOB\n!ASSIGN F:1,(DEVICE,9T)\n!LISP DB\n");
        let mut values = String::new();
        for line in block.lines().take_while(|line| *line != "```") {
            let (card, value) = line.split_once("=> ").unwrap_or((line, ""));
            deck.extend([card.trim_end(), "\n"]);
            if !value.is_empty() {
                values.extend([value, "\n"]);
            }
        }
        folder.write(&format!("block{number}.job"), deck);
        folder.write(&format!("block{number}.values"), values);
    }
    let outcome = folder.run(&["regress", "."]).succeeds();
    assert!(blocks.len() > 10);
    let summary = format!("{} passed, 0 failed", blocks.len());
    assert!(outcome.stdout.contains(&summary), "{}", outcome.stdout);
}

#[test]
fn every_name_of_the_report_is_described() {
    let text = reference();
    let missing: Vec<_> = names()
        .filter(|(name, _)| !atoms(&text).any(|atom| atom == *name))
        .collect();
    assert_eq!(missing, []);
}

#[test]
fn every_message_of_the_interpreter_is_described() {
    let pages: String = fs::read_dir(project("docs"))
        .unwrap()
        .filter_map(|entry| fs::read_to_string(entry.unwrap().path()).ok())
        .collect();
    let messages: Vec<&str> = sigma7_lisp_image::sources()
        .iter()
        .flat_map(|(_, text)| text.lines())
        .filter(|line| !line.starts_with('*'))
        .filter(|line| line.contains(" FAIL ") || line.contains(" FAULT "))
        .filter_map(|line| line.split('\'').nth(1))
        .map(|message| message.trim_end_matches(" -"))
        .collect();
    assert!(messages.len() > 30);
    let missing: Vec<_> = messages.iter().filter(|m| !pages.contains(**m)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
