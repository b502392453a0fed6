//! Standard input as the typewriter's keyboard and, at a terminal, the panel's buttons.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal;
use sigma7_machine::io::Keystroke;
use sigma7_session::boot::Action;

use crate::typing::{self, Typed};

/// How many inputs a terminal may be ahead of the machine.
const TYPE_AHEAD: usize = 4096;
/// Ctrl-P, which is INTERRUPT in a pipe too.
const INTERRUPT: u8 = 0x10;
const END_OF_MESSAGE: char = '\x08';

/// Something that the operator does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Action(Action),
    /// At a terminal that stands for one of the guest's.
    Key(Keystroke),
    Quit,
}

/// Where the operator's input comes from.
#[derive(Debug)]
pub struct Keyboard {
    /// A pipe is not touched until the program reads from it.
    inputs: Option<Receiver<Input>>,
    is_raw: bool,
    is_closed: bool,
}

impl Keyboard {
    /// Takes over standard input. A terminal gives its keys one by one, and does not echo them,
    /// until this is dropped.
    pub fn open() -> Self {
        Self::with_keys(at_typewriter)
    }

    /// The same, for one of the guest's terminals.
    pub fn open_as_terminal() -> Self {
        Self::with_keys(at_terminal)
    }

    fn with_keys(meaning: fn(KeyEvent) -> Option<Input>) -> Self {
        let is_raw = io::stdin().is_terminal()
            && io::stdout().is_terminal()
            && terminal::enable_raw_mode().is_ok();
        Self {
            inputs: is_raw.then(|| {
                let (sender, receiver) = mpsc::sync_channel(TYPE_AHEAD);
                thread::spawn(move || read_keys(&sender, meaning));
                receiver
            }),
            is_raw,
            is_closed: false,
        }
    }

    /// Whether a person is there, at a terminal that moves only down on a line feed.
    pub fn is_raw(&self) -> bool {
        self.is_raw
    }

    /// Whether it has been found that no more will come.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// The next input, if it comes within `patience`.
    pub fn next(&mut self, patience: Duration) -> Option<Input> {
        let inputs = self
            .inputs
            .get_or_insert_with(|| typing::listen(Some(INTERRUPT), in_pipe));
        let input = inputs.recv_timeout(patience);
        self.is_closed = input == Err(RecvTimeoutError::Disconnected);
        input.ok()
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        if self.is_raw {
            // It fails only if the terminal is gone.
            let _ = terminal::disable_raw_mode();
        }
    }
}

fn in_pipe(typed: Typed) -> Option<Input> {
    match typed {
        Typed::Text(text) => Some(Input::Action(Action::Type(text))),
        Typed::Button => Some(Input::Action(Action::PressInterrupt)),
        Typed::End | Typed::Failed(_) => None,
    }
}

fn read_keys(sender: &SyncSender<Input>, meaning: fn(KeyEvent) -> Option<Input>) -> Option<()> {
    loop {
        if let Event::Key(key) = event::read().ok()?
            && let Some(input) = meaning(key).filter(|_| !key.is_release())
        {
            sender.send(input).ok()?;
        }
    }
}

fn at_terminal(key: KeyEvent) -> Option<Input> {
    let code = match (key.code, key.modifiers == KeyModifiers::CONTROL) {
        (KeyCode::Char('d'), true) => return Some(Input::Quit),
        (KeyCode::Char('c'), true) => return Some(Input::Key(Keystroke::Break)),
        (KeyCode::Char('j'), true) | (KeyCode::Enter, _) => b'\r',
        (KeyCode::Char(letter @ 'a'..='z'), true) => letter as u8 & 0x1F,
        (KeyCode::Char(character), false) if character.is_ascii() => character as u8,
        (KeyCode::Backspace | KeyCode::Delete, _) => 0x7F,
        (KeyCode::Tab, _) => b'\t',
        (KeyCode::Esc, _) => 0x1B,
        _ => return None,
    };
    Some(Input::Key(Keystroke::Character(code)))
}

fn at_typewriter(key: KeyEvent) -> Option<Input> {
    let typed = |character: char| Some(Input::Action(Action::Type(character.into())));
    match (key.code, key.modifiers == KeyModifiers::CONTROL) {
        (KeyCode::Char('c' | 'd'), true) => Some(Input::Quit),
        (KeyCode::Char('p'), true) => Some(Input::Action(Action::PressInterrupt)),
        (KeyCode::Char('j'), true) | (KeyCode::Enter, _) => typed('\n'),
        (KeyCode::Char('h'), true) | (KeyCode::Backspace, _) => typed(END_OF_MESSAGE),
        (KeyCode::Char(character), false) => typed(character),
        (KeyCode::Tab, _) => typed('\t'),
        (KeyCode::F(switch @ 1..=4), _) => Some(Input::Action(Action::Flip(switch))),
        _ => None,
    }
}
