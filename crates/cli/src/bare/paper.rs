//! Where the typewriter's and the printer's paper, and the punched cards, go.

use std::io::{self, Write};

use sigma7_machine::io::Io;

use crate::output::{self, Output};

/// The host's end of the output devices.
#[derive(Default)]
pub struct Paper {
    /// Without a file, the line printer shares standard output with the typewriter.
    printer: Option<Output>,
    punch: Option<Output>,
    unkept_cards: usize,
    is_mid_line: bool,
    /// A raw terminal must be told to return the carriage.
    pub(super) is_raw: bool,
}

/// Somebody may be watching the file grow.
pub(super) fn put(file: &mut Output, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes).and_then(|()| file.flush())
}

impl Paper {
    pub fn new(printer: Option<Output>, punch: Option<Output>) -> Self {
        Self {
            printer,
            punch,
            ..Self::default()
        }
    }

    /// Takes what the devices have put out since the last time.
    pub(super) fn collect(&mut self, io: &mut Io) -> io::Result<()> {
        self.print(&io.take_printout())?;
        match (&mut self.punch, io.take_punched_cards()) {
            (Some(file), Some(deck)) => put(file, deck.image())?,
            (None, Some(deck)) => self.unkept_cards += deck.cards().len(),
            (_, None) => {}
        }
        self.show(&io.take_typescript())
    }

    pub(super) fn print(&mut self, printout: &str) -> io::Result<()> {
        match &mut self.printer {
            Some(file) => put(file, printout.as_bytes()),
            None => self.show(printout),
        }
    }

    /// Says something of our own, on a line of its own.
    pub fn remark(&mut self, text: &str) {
        let carriage = if self.is_raw { "\r" } else { "" };
        if std::mem::take(&mut self.is_mid_line) {
            output::report(carriage);
        }
        output::report(format_args!("sigma7: {text}{carriage}"));
    }

    /// Puts the files in their places.
    pub fn finish(&mut self) -> io::Result<()> {
        if self.unkept_cards > 0 {
            let count = self.unkept_cards;
            self.remark(&format!(
                "cards punched but not kept: {count}; --punch FILE keeps them"
            ));
        }
        let finish = |file: Option<Output>| file.map_or(Ok(()), Output::finish);
        finish(self.printer.take()).and(finish(self.punch.take()))
    }

    pub(super) fn show(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.is_mid_line = !text.ends_with('\n');
        match self.is_raw {
            // A terminal fails only when it has hung up, which must not cost the files.
            true => output::print(text.replace('\n', "\r\n")).or(Ok(())),
            false => output::print(text),
        }
    }
}
