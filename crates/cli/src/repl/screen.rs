//! Where a session's output goes.

use std::io::Write;

use sigma7_monitor::{Event, Line, Message, Stream};

use crate::host::Outlets;
use crate::output::{self, Output};

pub trait Screen {
    /// Standard output: values, and what programs print.
    fn print(&mut self, text: &str) -> anyhow::Result<()>;
    /// A line on standard error.
    fn report(&mut self, text: &str) -> anyhow::Result<()>;
    /// Punched cards, and the monitor's notices.
    fn deliver(&mut self, event: Event) -> anyhow::Result<()>;
    fn flush(&mut self) -> anyhow::Result<()>;

    /// Whether the debugger may take over the standard streams.
    fn admits_debugger(&self) -> bool {
        false
    }
}

/// The command's own standard streams.
pub struct Terminal {
    output: Output,
    outlets: Outlets,
}

impl Terminal {
    pub fn new(outlets: Outlets) -> Self {
        Self {
            output: Output::stdout(),
            outlets,
        }
    }

    pub fn finish(mut self) -> anyhow::Result<()> {
        self.flush()?;
        self.outlets.finish()
    }
}

impl Screen for Terminal {
    fn print(&mut self, text: &str) -> anyhow::Result<()> {
        Ok(self.output.write_all(text.as_bytes())?)
    }

    fn report(&mut self, text: &str) -> anyhow::Result<()> {
        self.flush()?;
        output::report(text);
        Ok(())
    }

    fn deliver(&mut self, event: Event) -> anyhow::Result<()> {
        self.flush()?;
        self.outlets.deliver(event)
    }

    fn flush(&mut self) -> anyhow::Result<()> {
        Ok(self.output.flush()?)
    }

    fn admits_debugger(&self) -> bool {
        true
    }
}

/// Keeps standard output, and nothing else.
#[derive(Default)]
pub struct Capture(pub String);

impl Screen for Capture {
    fn print(&mut self, text: &str) -> anyhow::Result<()> {
        self.0.push_str(text);
        Ok(())
    }

    fn report(&mut self, _: &str) -> anyhow::Result<()> {
        Ok(())
    }

    fn deliver(&mut self, _: Event) -> anyhow::Result<()> {
        Ok(())
    }

    fn flush(&mut self) -> anyhow::Result<()> {
        Ok(())
    }
}

/// Makes events again, for the debugger to show.
impl Screen for Vec<Event> {
    fn print(&mut self, text: &str) -> anyhow::Result<()> {
        self.extend(text.lines().map(|text| {
            Event::Printed(Line {
                stream: Stream::Listing,
                text: text.to_owned(),
                advances: true,
            })
        }));
        Ok(())
    }

    fn report(&mut self, text: &str) -> anyhow::Result<()> {
        let text = text.to_owned();
        self.deliver(Event::Typed(Message { place: None, text }))
    }

    fn deliver(&mut self, event: Event) -> anyhow::Result<()> {
        self.push(event);
        Ok(())
    }

    fn flush(&mut self) -> anyhow::Result<()> {
        Ok(())
    }
}
