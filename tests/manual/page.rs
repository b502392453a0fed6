//! The pages, and what they show.

use std::fs;

use crate::common::project;

const FENCE: &str = "```";

pub struct Page {
    /// Its path in the project, such as `docs/lisp.md`.
    pub name: String,
    pub text: String,
}

/// Something that a page sets apart from its sentences.
#[cfg(unix)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shown<'a> {
    /// What lies between backquotes, on one line.
    Span(String),
    /// `kind` is all that follows the opening fence.
    Block { kind: &'a str, body: &'a str },
}

impl Page {
    pub fn all() -> Vec<Self> {
        let mut names = Vec::new();
        for folder in ["", "docs/", "docs/examples/", "fuzz/"] {
            let files = fs::read_dir(project(folder)).unwrap();
            names.extend(
                files.map(|file| format!("{folder}{}", file.unwrap().file_name().display())),
            );
        }
        names.retain(|name| name.ends_with(".md"));
        names.sort();
        names.iter().map(|name| Self::read(name)).collect()
    }

    pub fn read(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            text: fs::read_to_string(project(name)).unwrap(),
        }
    }

    /// The spans and the fenced blocks, in order.
    #[cfg(unix)]
    pub fn shown(&self) -> Vec<Shown<'_>> {
        // Double backquotes are for a span that holds a single one.
        let span = regex::Regex::new("``.+?``|`([^`]+)`").unwrap();
        let mut shown = Vec::new();
        for (position, part) in self.text.split(FENCE).enumerate() {
            if position % 2 == 1 {
                let (kind, body) = part.split_once('\n').unwrap();
                shown.push(Shown::Block { kind, body });
            } else {
                let spans = span.captures_iter(part).filter_map(|found| found.get(1));
                shown.extend(spans.map(|span| Shown::Span(span.as_str().replace('\n', " "))));
            }
        }
        shown
    }
}

/// A text without its fenced blocks.
pub fn prose(text: &str) -> String {
    text.split(FENCE).step_by(2).collect()
}
