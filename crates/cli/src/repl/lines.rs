//! Where lines come from: a file or a pipe. The third source is the [`Editor`](super::Editor).

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use anyhow::{Context, ensure};
use sigma7_machine::Machine;
use sigma7_monitor::Origin;

use crate::input::{self, MAX_TEXT_BYTES, Text};

const STANDARD_INPUT: &str = "<stdin>";

/// What LISP wants a line for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Request,
    More,
}

pub enum Input {
    Line(Origin, String),
    /// Ctrl-C: forget what has been begun.
    Cancel,
    End,
}

pub trait Lines {
    fn next(&mut self, want: Want, machine: &Machine) -> anyhow::Result<Input>;

    /// Whether `next` may have to wait, so that all output should be shown first.
    fn may_wait(&self) -> bool;

    /// Forgets lines that were entered but not yet taken.
    fn discard(&mut self) {}
}

/// The lines of a text that is at hand.
pub struct Script {
    name: Arc<str>,
    lines: std::vec::IntoIter<(u32, String)>,
}

impl Script {
    pub fn new(text: &Text) -> Self {
        let lines: Vec<_> = (1..).zip(text.as_str().lines().map(Into::into)).collect();
        Self {
            name: text.name().clone(),
            lines: lines.into_iter(),
        }
    }
}

impl Lines for Script {
    fn next(&mut self, _: Want, _: &Machine) -> anyhow::Result<Input> {
        Ok(self.lines.next().map_or(Input::End, |(number, line)| {
            Input::Line(Origin::new(self.name.clone(), number), line)
        }))
    }

    fn may_wait(&self) -> bool {
        false
    }
}

/// Standard input, a line at a time, so that another program can converse with LISP.
#[derive(Default)]
pub struct Pipe {
    count: u32,
    /// What is left of the input, once that has proved not to be plain UTF-8 lines.
    rest: Option<Script>,
}

impl Lines for Pipe {
    fn next(&mut self, want: Want, machine: &Machine) -> anyhow::Result<Input> {
        if let Some(rest) = &mut self.rest {
            return rest.next(want, machine);
        }
        let mut input = io::stdin().lock().take(MAX_TEXT_BYTES + 1);
        let mut bytes = Vec::new();
        let size = input
            .read_until(b'\n', &mut bytes)
            .context(STANDARD_INPUT)?;
        if size == 0 {
            return Ok(Input::End);
        }
        self.count = self.count.saturating_add(1);
        let origin = Origin::new(STANDARD_INPUT, self.count);
        ensure!(
            size as u64 <= MAX_TEXT_BYTES,
            "{}: the line is longer than the limit of {} MiB",
            origin.place(),
            MAX_TEXT_BYTES >> 20
        );
        let line = std::str::from_utf8(&bytes).map(|line| line.trim_end_matches(['\r', '\n']));
        if let Ok(line) = line
            && !line.contains(['\0', '\r'])
        {
            return Ok(Input::Line(origin, input::plain(line)));
        }
        // Only the whole of it can show its encoding.
        input.read_to_end(&mut bytes).context(STANDARD_INPUT)?;
        let mut rest = Script::new(&Text::decode(STANDARD_INPUT, &bytes)?);
        for (number, _) in rest.lines.as_mut_slice() {
            *number = number.saturating_add(self.count - 1);
        }
        self.rest.insert(rest).next(want, machine)
    }

    fn may_wait(&self) -> bool {
        self.rest.is_none()
    }
}
