//! Standard input, read by a thread of its own so that the machine and Ctrl-C need not wait for it.

use std::io::{self, Read};
use std::mem;
use std::sync::mpsc::{self, Receiver};
use std::thread;

/// A line that is longer comes in pieces, so that input without line ends cannot fill memory.
const LONGEST_PIECE: usize = 64 * 1024;

/// What comes next on standard input.
#[derive(Debug)]
pub enum Typed {
    /// A line, with `\n` for any kind of line end, or what there is of one.
    Text(String),
    /// The byte that stands for a button, which need not wait for the end of its line.
    Button,
    /// A terminal may go on after this.
    End,
    Failed(io::Error),
}

/// The `meaning` of each thing that is typed, up to the first that has none.
pub fn listen<T: Send + 'static>(
    button: Option<u8>,
    meaning: fn(Typed) -> Option<T>,
) -> Receiver<T> {
    let (sender, receiver) = mpsc::sync_channel(0);
    thread::spawn(move || {
        let deliver = |typed| sender.send(meaning(typed)?).ok();
        read(io::stdin().lock().bytes(), button, deliver)
    });
    receiver
}

fn read(
    mut bytes: impl Iterator<Item = io::Result<u8>>,
    button: Option<u8>,
    mut deliver: impl FnMut(Typed) -> Option<()>,
) -> Option<()> {
    let (mut line, mut was_return) = (Vec::new(), false);
    loop {
        let byte = bytes.next();
        let follows_return = mem::replace(&mut was_return, matches!(byte, Some(Ok(b'\r'))));
        let mut sequel = None;
        match byte {
            Some(Ok(b'\n')) if follows_return => continue,
            Some(Ok(b'\n' | b'\r')) => line.push(b'\n'),
            Some(Ok(byte)) if Some(byte) == button => sequel = Some(Typed::Button),
            Some(Ok(byte)) => {
                line.push(byte);
                if line.len() < LONGEST_PIECE {
                    continue;
                }
            }
            Some(Err(error)) => sequel = Some(Typed::Failed(error)),
            None => sequel = line.is_empty().then_some(Typed::End),
        }
        if !line.is_empty() {
            let text = String::from_utf8_lossy(&line);
            deliver(Typed::Text(text.trim_start_matches('\u{FEFF}').to_owned()))?;
            line.clear();
        }
        sequel.map_or(Some(()), &mut deliver)?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pieces(input: &str, button: Option<u8>) -> Vec<String> {
        let mut pieces = Vec::new();
        read(input.bytes().map(Ok), button, |typed| {
            pieces.push(match typed {
                Typed::Text(text) => text,
                Typed::Button => "button".to_owned(),
                Typed::End | Typed::Failed(_) => return None,
            });
            Some(())
        });
        pieces
    }

    #[test]
    fn any_line_end_serves_and_the_last_line_needs_none() {
        let lines = pieces("\u{FEFF}A\r\nB\rC\n\nD", None);
        assert_eq!(lines, ["A\n", "B\n", "C\n", "\n", "D"]);
    }

    #[test]
    fn a_button_cuts_its_line_only_where_there_is_one() {
        assert_eq!(pieces("A\x10B\n", Some(0x10)), ["A", "button", "B\n"]);
        assert_eq!(pieces("A\x10B\n", None), ["A\x10B\n"]);
    }

    #[test]
    fn an_endless_line_comes_in_pieces() {
        let lengths = pieces(&"A".repeat(LONGEST_PIECE + 1), None);
        assert_eq!(
            Vec::from_iter(lengths.iter().map(String::len)),
            [LONGEST_PIECE, 1]
        );
    }
}
