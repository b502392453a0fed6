//! Each file in `cases` says in its comments what it should give: `=>` and the words that the line
//! makes, or `!!` and part of a message about it. A comment line adds to the last line that did so.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use sigma7_asm::{LinkOptions, link};

fn expectations<'a>(text: &'a str, marker: &str) -> Vec<(u32, &'a str)> {
    let mut found: Vec<(u32, &str)> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        if let Some((_, expected)) = line.split_once(marker) {
            let continued = found.last().filter(|_| line.starts_with('*'));
            found.push((
                continued.map_or(number, |&(number, _)| number),
                expected.trim(),
            ));
        }
    }
    found
}

fn faults(text: &str) -> Vec<String> {
    let assembly = crate::assembly(text);
    let mut faults = Vec::new();
    let mut messages = expectations(text, " !! ");
    let checks_words = !assembly.diagnostics.has_errors();
    for diagnostic in assembly.diagnostics.iter() {
        let line = diagnostic.location.line;
        let said = format!(
            "{}; {}",
            diagnostic.message,
            diagnostic.help.as_deref().unwrap_or("")
        );
        match messages
            .iter()
            .position(|&(at, part)| at == line && said.contains(part))
        {
            Some(position) => drop(messages.remove(position)),
            None => faults.push(format!("line {line}: unexpected: {said}")),
        }
    }
    faults.extend(
        messages
            .iter()
            .map(|(line, part)| format!("line {line}: not said: {part}")),
    );

    let mut lines: BTreeMap<u32, [Vec<String>; 2]> = BTreeMap::new();
    for (line, words) in expectations(text, " => ") {
        lines.entry(line).or_default()[0].extend(words.split(' ').map(str::to_owned));
    }
    if checks_words {
        let options = LinkOptions {
            allow_undefined: true,
            ..LinkOptions::default()
        };
        let program = link(&[assembly.module], &options).unwrap();
        for (address, word) in program.words() {
            let line = program.line_at(address).map_or(0, |source| source.line);
            lines.entry(line).or_default()[1].push(word.to_string());
        }
    }
    for (line, [expected, made]) in lines
        .iter()
        .filter(|(_, [expected, made])| expected != made)
    {
        faults.push(format!("line {line}: expected {expected:?}, made {made:?}"));
    }
    faults
}

#[test]
fn every_case_gives_what_its_comments_say() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/language/cases");
    let (mut report, mut count) = (String::new(), 0);
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        for fault in faults(&fs::read_to_string(&path).unwrap()) {
            report += &format!("{}: {fault}\n", path.file_name().unwrap().display());
        }
        count += 1;
    }
    assert!(count > 0 && report.is_empty(), "\n{report}");
}

#[test]
fn a_wrong_expectation_is_noticed() {
    assert_eq!(faults(" DATA 1 => 00000002").len(), 1);
    assert_eq!(faults(" DATA 1").len(), 1);
    assert_eq!(faults(" DATA X !! twice").len(), 2);
}
