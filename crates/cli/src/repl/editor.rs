//! The line editor: history, completion, and more lines while an expression is open.

use std::collections::VecDeque;
use std::io;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Cmd, ConditionalEventHandler, Context, Event, EventContext, EventHandler, KeyEvent, RepeatCount,
};
use sigma7_lisp_image::heap::{self, Pointer};
use sigma7_machine::Machine;
use sigma7_monitor::Origin;

use super::command::{COMMANDS, Command};
use super::keys::TypeAhead;
use super::lines::{Input, Lines, Want};
use super::{Dialect, meter};
use crate::{console, input, output};

pub struct Editor {
    editor: rustyline::Editor<Helper, DefaultHistory>,
    history: Option<PathBuf>,
    /// The lines of an entry that LISP has yet to take.
    entered: VecDeque<String>,
    _type_ahead: TypeAhead,
}

impl Editor {
    /// Prints the banner, too.
    pub fn open(dialect: Dialect) -> anyhow::Result<Self> {
        let mut editor = rustyline::Editor::with_config(console::configuration()?)?;
        editor.set_helper(Some(Helper {
            dialect,
            want: Want::Request,
            atoms: Vec::new(),
        }));
        let indent = EventHandler::Conditional(Box::new(Indent));
        editor.bind_sequence(KeyEvent::from('\t'), indent);
        let history = console::history_file(dialect.name());
        if let Some(path) = &history {
            // There is none at first, and the prompt does as well without.
            let _ = editor.load_history(path);
        }
        output::report(format_args!(
            "LISP on the Sigma 7, dialect {}. :help explains, Ctrl-C interrupts, Ctrl-D leaves.",
            dialect.name()
        ));
        Ok(Self {
            editor,
            history,
            entered: VecDeque::new(),
            _type_ahead: TypeAhead::keep(),
        })
    }

    fn remember(&mut self, entry: &str) {
        let is_new = self.editor.add_history_entry(entry).unwrap_or(false);
        if let Some(path) = self.history.as_ref().filter(|_| is_new) {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(path);
        }
    }
}

impl Lines for Editor {
    fn next(&mut self, want: Want, machine: &Machine) -> anyhow::Result<Input> {
        if self.entered.is_empty() {
            if let Some(helper) = self.editor.helper_mut() {
                helper.want = want;
                helper.atoms = atoms(helper.dialect, machine);
            }
            let prompt = match want {
                Want::Request => "> ",
                Want::More => ". ",
            };
            let entry = match self.editor.readline(prompt) {
                Ok(entry) => entry,
                Err(ReadlineError::Interrupted) => return Ok(Input::Cancel),
                Err(ReadlineError::Eof) => return Ok(Input::End),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    output::report("error: what was typed is not UTF-8");
                    return Ok(Input::Cancel);
                }
                Err(error) => return Err(error.into()),
            };
            // Ctrl-C that came too late for the last evaluation is not meant for this one.
            console::interrupt_flag().store(false, Ordering::Relaxed);
            self.remember(&entry);
            self.entered = entry.split('\n').map(input::plain).collect();
        }
        let line = self.entered.pop_front().unwrap_or_default();
        Ok(Input::Line(Origin::new("", 1), line))
    }

    fn may_wait(&self) -> bool {
        true
    }

    fn discard(&mut self) {
        self.entered.clear();
    }
}

/// The names on the object list, sorted. In `mccarthy` that is without LISP 1.5's own.
fn atoms(dialect: Dialect, machine: &Machine) -> Vec<String> {
    let heap = meter::heap(machine);
    let has = |atom, indicator| heap.property(atom, Pointer::new(indicator)).is_some();
    let own = ["Q:AXIOM", "Q:GLOBAL"].map(|name| heap.variable(name));
    let foreign = ["@SUBR", "@FSUBR", "@EXPR", "@APVAL"].map(heap::symbol);
    let is_known = |&atom: &Pointer| {
        dialect != Dialect::Mccarthy
            || own.iter().any(|&indicator| has(atom, indicator))
            || !foreign.iter().any(|&indicator| has(atom, indicator))
    };
    let names = heap.objects().filter(is_known);
    let mut names: Vec<_> = names.filter_map(|atom| heap.name(atom)).collect();
    names.retain(|name| name.bytes().all(|c| c.is_ascii_graphic() && c != b'\\'));
    names.sort_unstable();
    names
}

struct Helper {
    dialect: Dialect,
    want: Want,
    atoms: Vec<String>,
}

impl rustyline::Helper for Helper {}
impl Highlighter for Helper {}
impl Hinter for Helper {
    type Hint = String;
}

impl Validator for Helper {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        // What goes on from an earlier entry may start inside a string; LISP asks again if need be.
        let is_open = self.want == Want::Request && is_open(context.input(), self.dialect);
        Ok(match is_open {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl Completer for Helper {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let start = word_start(&line[..at]);
        let is_first = line[..start].trim().is_empty();
        if !is_first && matches!(Command::on(line), Some(Ok((Command::Load, _)))) {
            return FilenameCompleter::new().complete_path(line, at);
        }
        let word = &line[start..at];
        let names: Vec<&str> = match is_first && word.starts_with(':') {
            true => COMMANDS.iter().map(|row| row.1).collect(),
            false => self.atoms.iter().map(String::as_str).collect(),
        };
        let is_lower = !word.contains(|c: char| c.is_ascii_uppercase());
        let complete = |name: &str| {
            let (first, rest) = name.split_at_checked(word.len())?;
            let name = match is_lower {
                true => format!("{word}{}", rest.to_ascii_lowercase()),
                false => format!("{word}{rest}"),
            };
            first.eq_ignore_ascii_case(word).then(|| Pair {
                display: name.clone(),
                replacement: name,
            })
        };
        Ok((start, names.into_iter().filter_map(complete).collect()))
    }
}

/// Where there is nothing to complete, Tab is white space: so pasted indentation stays harmless.
struct Indent;

impl ConditionalEventHandler for Indent {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let before = &context.line()[..context.pos()];
        let wants_file = matches!(Command::on(before), Some(Ok((Command::Load, _))));
        (word_start(before) == before.len() && !wants_file).then(|| Cmd::Insert(1, "  ".into()))
    }
}

fn word_start(text: &str) -> usize {
    let in_word = |c: char| !c.is_whitespace() && !"()'`,\"".contains(c);
    let start = text.trim_end_matches(in_word).len();
    start + usize::from(text[..start].ends_with(',') && text[start..].starts_with('@'))
}

/// Whether the text ends inside a list or a string.
fn is_open(text: &str, dialect: Dialect) -> bool {
    let is_modern = dialect != Dialect::Evalquote;
    if matches!(Command::on(text), Some(Ok((Command::Load, _)))) {
        return false;
    }
    let mut depth = 0_usize;
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match character {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            ';' if is_modern => drop(characters.find(|&c| c == '\n')),
            '"' if is_modern && !characters.any(|c| c == '"') => return true,
            '$' if !is_modern && characters.as_str().starts_with('$') => {
                let delimiter = characters.nth(1);
                characters.find(|&c| Some(c) == delimiter);
            }
            _ => {}
        }
    }
    depth > 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parentheses_in_strings_and_comments_do_not_count() {
        for open in ["(a", "(a ; )", "(a \")\"", "\"a", ") (a"] {
            assert!(is_open(open, Dialect::Eval), "{open}");
        }
        for closed in ["", "(a\n)", "; (", "\"(\"", "(a))", ":load a(b"] {
            assert!(!is_open(closed, Dialect::Eval), "{closed}");
        }
        assert!(!is_open("CAR (($$/(/ A;B))", Dialect::Evalquote));
        assert!(is_open("CAR (($$/)/)", Dialect::Evalquote));
    }
}
