//! The commands: how a line is read, and what it is given to.

mod complete;
mod examine;
mod help;
mod lisp;
mod listing;
mod points;
mod running;
mod state;
mod table;

use sigma7_isa::Address;

use crate::error::{Error, Result};
use crate::expression::{Expression, Value};
use crate::{Debugger, Frontend, Scene, Tone};
pub use complete::Completer;
pub(crate) use examine::{Examined, describe};
pub use help::reference;
pub(crate) use listing::Cursor;
use table::{COMMANDS, Command};

/// A command being carried out.
struct Call<'a> {
    debugger: &'a mut Debugger,
    frontend: &'a mut dyn Frontend,
    command: &'static Command,
    /// What follows the command's name.
    text: &'a str,
}

/// The first word, and the rest.
fn split(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (first, rest.trim_start())
}

/// The command that a line names, and the rest of the line.
fn read(line: &str) -> Result<Option<(&'static Command, &str)>> {
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') {
        return Ok(None);
    }
    let end = line.find(|c: char| !c.is_ascii_alphabetic() && c != '-');
    let (name, rest) = match line.split_at(end.unwrap_or(line.len())) {
        ("", _) => split(line),
        parts => parts,
    };
    let command = Command::named(name)?;
    let remark = rest.split_once(" # ").filter(|_| !command.takes_text());
    Ok(Some((
        command,
        remark.map_or(rest, |(before, _)| before).trim(),
    )))
}

/// The one of `choices` that a word is, or is the start of.
fn choose<T: Copy>(kind: &'static str, word: &str, choices: &[(&str, T)]) -> Result<T> {
    let typed = word.to_lowercase();
    if let Some(&(_, exact)) = choices.iter().find(|(name, _)| *name == typed) {
        return Ok(exact);
    }
    let fitting: Vec<_> = choices
        .iter()
        .filter(|(name, _)| name.starts_with(&typed))
        .collect();
    match fitting[..] {
        [&(_, only)] => Ok(only),
        [] => Err(Error::unknown(
            kind,
            word,
            choices.iter().map(|(name, _)| name),
        )),
        _ => {
            let names: Vec<_> = fitting.iter().map(|(name, _)| *name).collect();
            Err(Error::Syntax(format!(
                "{word} could be {}",
                names.join(", ")
            )))
        }
    }
}

impl Debugger {
    /// Carries out a line. An empty one, or one that starts with `#`, does nothing.
    pub fn execute(&mut self, line: &str, frontend: &mut dyn Frontend) -> Result {
        let Some((command, text)) = read(line)? else {
            return Ok(());
        };
        let mut call = Call {
            debugger: self,
            frontend,
            command,
            text,
        };
        if !text.is_empty() && command.usage == command.name {
            return Err(call.usage());
        }
        (command.run)(&mut call)
    }

    /// What an empty line at the console means after this one: again, go on, or nothing.
    pub fn repetition(line: &str) -> Option<String> {
        let (command, _) = read(line).ok()??;
        match command.name {
            "list" | "x" => Some(command.name.to_owned()),
            name => {
                (name.ends_with("step") || name.ends_with("next") || name.ends_with("continue"))
                    .then(|| line.to_owned())
            }
        }
    }

    /// Whether a line is a plain `continue`, which the panel would rather pace itself.
    pub fn is_continue(line: &str) -> bool {
        matches!(read(line), Ok(Some((command, ""))) if command.name == "continue")
    }
}

impl Call<'_> {
    fn scene(&self) -> Scene<'_> {
        self.debugger.scene()
    }

    fn usage(&self) -> Error {
        Error::Usage(self.command.usage)
    }

    fn say(&mut self, line: &str) -> Result {
        self.frontend.say(Tone::Plain, line);
        Ok(())
    }

    fn say_all(&mut self, lines: Vec<String>) -> Result {
        lines.iter().try_for_each(|line| self.say(line))
    }

    fn parse(&self, text: &str) -> Result<Expression> {
        match text.trim() {
            "" => Err(self.usage()),
            text => Expression::parse(text),
        }
    }

    fn evaluate(&self, text: &str) -> Result<Value> {
        self.parse(text)?.evaluate(&self.scene())
    }

    /// A count of one or more, which is one if it is left out.
    fn count(&self, text: &str) -> Result<u64> {
        if text.is_empty() {
            return Ok(1);
        }
        let count = text
            .parse()
            .or_else(|_| Ok(i64::from(self.evaluate(text)?.word.signed())))?;
        let positive = u64::try_from(count).ok().filter(|&count| count > 0);
        positive.ok_or_else(|| Error::impossible(format!("a count is 1 or more, not {count}")))
    }

    fn address(&self, text: &str) -> Result<Address> {
        crate::expression::existing(self.evaluate(text)?.address()?, &self.scene())
    }

    fn write_file(&mut self, path: &str, contents: &[u8]) -> Result {
        self.frontend
            .write_file(path, contents)
            .map_err(Error::File)?;
        self.say(&format!("Wrote {path}."))
    }
}

/// A file's name or a text, without the quotes that may be round it.
fn unquoted(text: &str) -> &str {
    let inner = text
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner.unwrap_or(text)
}
