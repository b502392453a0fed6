//! The one stream that the debugger shares with the guest.
//!
//! It keeps two promises. The debugger's lines start on a line of their own. And only the line of
//! `print` starts with eight hexadecimal digits: any other that would is moved in by a blank.

use std::io::{self, Write};

use crossterm::style::Stylize;
use sigma7_debugger::Tone;

use crate::output::printable;

const DIGITS: usize = 8;

pub struct Screen<W> {
    stream: W,
    has_colour: bool,
    /// The start of the guest's line, held back while it is all digits.
    held: String,
    is_mid_line: bool,
}

/// A line that cannot be taken for one of `print`'s.
pub fn unlike_a_value(line: &str) -> String {
    let digits = line.bytes().take_while(u8::is_ascii_hexdigit).count();
    format!("{}{line}", if digits >= DIGITS { " " } else { "" })
}

/// A line with its tabs as blanks, and with escapes for other controls.
pub fn harmless(line: &str) -> String {
    printable(&line.replace('\t', "    ")).into_owned()
}

impl<W: Write> Screen<W> {
    pub fn new(stream: W, has_colour: bool) -> Self {
        Self {
            stream,
            has_colour,
            held: String::new(),
            is_mid_line: false,
        }
    }

    pub fn say(&mut self, tone: Tone, line: &str) -> io::Result<()> {
        self.end_line()?;
        let line = match tone {
            Tone::Value => harmless(line),
            _ => unlike_a_value(&harmless(line)),
        };
        match tone {
            Tone::Reason if self.has_colour => writeln!(self.stream, "{}", line.bold()),
            Tone::Change if self.has_colour => writeln!(self.stream, "{}", line.dark_yellow()),
            Tone::Current if self.has_colour => writeln!(self.stream, "{}", line.dark_green()),
            Tone::Aside if self.has_colour => writeln!(self.stream, "{}", line.dim()),
            _ => writeln!(self.stream, "{line}"),
        }
    }

    /// Shows some of the guest's output, which may end anywhere in a line.
    pub fn show(&mut self, text: &str) -> io::Result<()> {
        for character in text.chars() {
            self.held.push(character);
            if self.is_mid_line || !character.is_ascii_hexdigit() || self.held.len() == DIGITS {
                let held = std::mem::take(&mut self.held);
                self.stream.write_all(unlike_a_value(&held).as_bytes())?;
                self.is_mid_line = !matches!(character, '\n' | '\r' | '\x0C');
            }
        }
        Ok(())
    }

    /// Ends a line that the guest has left open.
    pub fn end_line(&mut self) -> io::Result<()> {
        if self.is_mid_line || !self.held.is_empty() {
            self.show("\n")?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_value_starts_with_eight_digits() {
        let mut screen = Screen::new(Vec::new(), false);
        for piece in ["DEAD", "BEEF 1\nFACE\n", "X12345678\n", "ADD"] {
            screen.show(piece).unwrap();
        }
        screen.say(Tone::Value, "0000002A  42").unwrap();
        screen.say(Tone::Plain, "12345678\x1B[2J").unwrap();
        assert_eq!(
            String::from_utf8(screen.stream).unwrap(),
            " DEADBEEF 1\nFACE\nX12345678\nADD\n0000002A  42\n 12345678\\u{1b}[2J\n"
        );
    }
}
