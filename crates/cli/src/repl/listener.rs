//! Sorts what LISP prints and types into values, errors and signals.
//! `lisp-image/asm/dialects/prompt.s` lists the signals.

use sigma7_monitor::{Event, Message, Place, Stream};

use super::Dialect;
use super::lines::Want;
use super::paper::Paper;
use super::screen::Screen;
use crate::output::printable;

/// The signals that concern the session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Begin,
    Value,
    Done,
    Break,
    Stop,
}

/// What the lines that LISP is printing are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Printing {
    /// The heading, or the listing's copy of an error.
    Unwanted,
    Output,
    Value,
}

#[derive(Clone, Debug)]
pub struct Listener {
    pub want: Want,
    pub hides_values: bool,
    printing: Printing,
    paper: Paper,
    /// The latest line of a value. Until more follows, it may be only what an error has flushed.
    held: String,
    /// The function that the error being reported is in.
    function: String,
}

impl Listener {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            want: Want::Request,
            hides_values: false,
            printing: Printing::Unwanted,
            paper: Paper::new(dialect),
            held: String::new(),
            function: String::new(),
        }
    }

    pub fn hear(
        &mut self,
        event: Event,
        screen: &mut dyn Screen,
    ) -> anyhow::Result<Option<Signal>> {
        match event {
            Event::Printed(line) if line.stream != Stream::Monitor => {
                self.print(&line.text, screen)?;
            }
            Event::Printed(_) | Event::PageEjected => {}
            Event::Typed(Message { text, .. }) if text.starts_with('*') => {
                return self.follow(&text, screen);
            }
            Event::Typed(Message { place, mut text }) => {
                if !self.function.is_empty() {
                    text = format!("{text}, in {}", self.function);
                }
                screen.report(&error_line(place.as_ref(), &self.paper.shown(&text)))?;
            }
            other => screen.deliver(other)?,
        }
        Ok(None)
    }

    /// Text from the guest, as it is fit for the host.
    pub fn shown(&self, text: &str) -> String {
        self.paper.shown(text)
    }

    fn print(&mut self, record: &str, screen: &mut dyn Screen) -> anyhow::Result<()> {
        let is_value = self.printing == Printing::Value;
        if self.printing == Printing::Unwanted || is_value && self.hides_values {
            return Ok(());
        }
        let Some(text) = self.paper.add(record) else {
            return Ok(());
        };
        screen.print(&std::mem::take(&mut self.held))?;
        if is_value && text.ends_with('\n') {
            self.held = text;
            return Ok(());
        }
        screen.print(&text)
    }

    fn follow(&mut self, signal: &str, screen: &mut dyn Screen) -> anyhow::Result<Option<Signal>> {
        let (name, function) = signal.split_once(' ').unwrap_or((signal, ""));
        match name {
            "*READY" => self.want = Want::Request,
            "*MORE" => self.want = Want::More,
            "*BEGIN" => {
                self.printing = Printing::Output;
                return Ok(Some(Signal::Begin));
            }
            "*VALUE" => {
                self.printing = Printing::Value;
                return Ok(Some(Signal::Value));
            }
            "*DONE" => {
                screen.print(&std::mem::take(&mut self.held))?;
                self.paper.tear_off();
                return Ok(Some(Signal::Done));
            }
            "*ERROR" => {
                let ending = self.paper.tear_off();
                if self.printing == Printing::Value {
                    screen.print(ending)?;
                }
                self.printing = Printing::Unwanted;
                self.held.clear();
                function.clone_into(&mut self.function);
            }
            "*RESUME" => self.printing = Printing::Output,
            "*BREAK" => return Ok(Some(Signal::Break)),
            "*STOP" => return Ok(Some(Signal::Stop)),
            _ => screen.report(&printable(signal))?,
        }
        Ok(None)
    }
}

/// An error, with its place unless that is the line just typed.
pub fn error_line(place: Option<&Place>, text: &str) -> String {
    let line = match place.filter(|place| !place.file.is_empty()) {
        Some(place) => format!("{place}: error: {text}"),
        None => format!("error: {text}"),
    };
    printable(&line).into_owned()
}
