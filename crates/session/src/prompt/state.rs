//! A prompt: runs the machine, and feeds LISP lines as it asks for them.

use sigma7_debugger::Lisp;
use sigma7_isa::{Address, Word};
use sigma7_lisp_image::heap::{self, Pointer};
use sigma7_machine::{Limit, Machine};
use sigma7_media::deck;
use sigma7_media::text::{InputError, Text, plain, printable};
use sigma7_monitor::{self as monitor, Batch, Card, Event, NoFiles, Origin};

use super::command::Command;
use super::dialect::Dialect;
use super::listener::{Listener, Output, Signal, Want, error_line};
use super::meter::Reading;
use super::sources::{FileRequest, Source};
use super::{advice, cards, help};
use crate::system::{LISP, System, supplied};

/// Instructions between presses of the interrupt key. A prime keeps in step with no loop.
const REPEATED_PRESS: u64 = 10_007;
/// So many boxes fit across a terminal.
const DRAWN_COLUMNS: usize = 9;
const DEEPEST_LOAD: usize = 16;
/// A program that reads on past the end of its file so often is interrupted.
const MOST_ENDS: usize = 1000;
/// MPRINT and MREAD get so many scratch tapes.
const UNITS: u8 = 5;

/// Why a prompt has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The input has ended, or has asked to.
    Done,
    /// It reached its limit, of so many instructions.
    InstructionLimit(u64),
    /// LISP itself has ended, which it does only if its memory has been damaged.
    Crashed,
}

impl Ending {
    /// What went wrong, if anything did.
    pub fn failure(self) -> Option<String> {
        match self {
            Self::Done => None,
            Self::InstructionLimit(count) => Some(format!(
                "stopped at the limit of {count} instructions (--max-instructions)"
            )),
            Self::Crashed => Some("LISP has ended before its input".to_owned()),
        }
    }
}

/// Why [`Prompt::advance`] returned. Whatever the reason, there may be output to take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pause {
    /// Advance again, with the same limit.
    Progress,
    /// The limit that was given is reached.
    Limit,
    /// Answer with [`Prompt::enter`] or [`Prompt::end_input`].
    WantsLine(Want),
    /// Answer with [`Prompt::load`].
    WantsFile(FileRequest),
    /// The user asks for the debugger: see [`Prompt::lend`]. It may be passed over.
    WantsDebugger,
    Ended(Ending),
}

/// LISP at a prompt, a slice of work at a time.
#[derive(Clone, Debug)]
pub struct Prompt {
    batch: Batch,
    dialect: Dialect,
    most_instructions: u64,
    listener: Listener,
    output: Vec<Output>,
    /// What the user has entered. It is read when there is no file.
    typed: Source,
    /// The last is the one being read.
    files: Vec<Source>,
    /// Whether LISP has yet to ask for a card.
    is_working: bool,
    /// A break or a STOP, to be acted on when it does.
    heard: Option<Signal>,
    /// Until LISP has heard the interrupt key: the instruction count at which to press it again.
    next_press: Option<u64>,
    /// The command that waits for the request being read.
    pending: Option<Command>,
    started: Option<Reading>,
    last_cost: Option<Reading>,
    /// That of the last request, as a pointer.
    value: Word,
    ending: Option<Ending>,
}

impl Prompt {
    /// It ends when the machine has executed `most_instructions`.
    pub fn new(dialect: Dialect, system: &System, most_instructions: Option<u64>) -> Self {
        let mut batch = system.batch();
        let units = (1..=UNITS).map(|unit| format!("!ASSIGN F:{unit},(DEVICE,9T)"));
        let deck = std::iter::once("!JOB".to_owned())
            .chain(units)
            .chain([format!("!{LISP} {}", dialect.option())]);
        batch.append(deck.map(|card| supplied(&card, "")));
        batch.expect_more_cards(true);
        Self {
            batch,
            dialect,
            most_instructions: most_instructions.unwrap_or(u64::MAX),
            listener: Listener::new(dialect),
            output: Vec::new(),
            typed: Source {
                is_open: true,
                ..Source::default()
            },
            files: Vec::new(),
            is_working: true,
            heard: None,
            next_press: None,
            pending: None,
            started: None,
            last_cost: None,
            value: Word::ZERO,
            ending: None,
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub fn batch(&self) -> &Batch {
        &self.batch
    }

    pub fn machine(&self) -> &Machine {
        self.batch.machine()
    }

    /// Takes what the user has typed or pasted: one line, or several.
    pub fn enter(&mut self, entry: &str) {
        for line in entry.split('\n') {
            self.enter_line(Origin::new("", 1), line);
        }
    }

    /// Takes a line whose errors are to name its place.
    pub fn enter_line(&mut self, origin: Origin, line: &str) {
        self.typed.lines.push_back((origin, plain(line)));
    }

    /// Says that the user will enter no more.
    pub fn end_input(&mut self) {
        self.typed.is_open = false;
    }

    /// Takes a text as if it were typed, behind any other files and before what is typed.
    pub fn serve(&mut self, text: &Text) {
        self.files.insert(0, Source::served(text));
    }

    /// The same, but without printing its values. STOP ends the file alone.
    pub fn load_first(&mut self, text: &Text) -> Result<(), InputError> {
        let source = self.open(text, 1)?;
        self.files.insert(0, source);
        Ok(())
    }

    fn open(&mut self, text: &Text, depth: usize) -> Result<Source, InputError> {
        if let Some(advice) = advice::on_file(text, self.dialect) {
            self.remark(printable(&format!("{}: note: {advice}", text.name())));
        }
        Source::loaded(text, self.dialect, depth)
    }

    /// Answers a request with the file, or with the reason why it cannot be had.
    pub fn load(&mut self, request: &FileRequest, file: Result<Text, InputError>) {
        match file.and_then(|text| self.open(&text, self.depth() + 1)) {
            Ok(source) => {
                let caller = request.is_call.then(|| request.origin.clone());
                self.files.push(Source { caller, ..source });
                self.answer(request, "T");
            }
            Err(error) => {
                self.refuse(&request.origin, error);
                self.answer(request, "NIL");
            }
        }
    }

    /// Tells LOAD whether its file follows.
    fn answer(&mut self, request: &FileRequest, verdict: &str) {
        if request.is_call {
            self.give(cards::punch(verdict, &request.origin));
        }
    }

    /// Ctrl-C: stops an evaluation, or forgets a request that has been begun.
    pub fn interrupt(&mut self) {
        if self.next_press.is_none() && (self.is_working || self.listener.want == Want::More) {
            self.press_key();
        }
    }

    /// The machine for a debugger, with the listener that makes sense of what LISP prints there.
    pub fn lend(&self) -> (Batch, Listener) {
        (self.batch.clone(), self.listener.clone())
    }

    /// Goes on from where the debugger has left them.
    pub fn take_back(&mut self, batch: Batch, listener: Listener) {
        (self.batch, self.listener, self.is_working) = (batch, listener, true);
        // It may have run past the end of what was being measured.
        (self.started, self.last_cost) = (None, None);
    }

    pub fn take_output(&mut self) -> Vec<Output> {
        std::mem::take(&mut self.output)
    }

    /// Reads, evaluates and prints until the front end has something to do.
    pub fn advance(&mut self, limit: Limit) -> Pause {
        loop {
            let pause = match self.ending {
                Some(ending) => Some(Pause::Ended(ending)),
                None if !self.output.is_empty() => Some(Pause::Progress),
                None if self.is_working => self.work(limit),
                None => self.feed(),
            };
            if let Some(pause) = pause {
                return pause;
            }
        }
    }

    fn depth(&self) -> usize {
        self.files.last().map_or(0, |file| file.depth)
    }

    /// Gives LISP its next line, or the end of its file if it has left a request open.
    fn feed(&mut self) -> Option<Pause> {
        let source = self.files.last_mut().unwrap_or(&mut self.typed);
        if !source.cards.is_empty() {
            let cards = std::mem::take(&mut source.cards);
            self.give(cards);
        } else if let Some((origin, line)) = source.lines.pop_front() {
            return self.take(&line, origin);
        } else if source.is_open {
            return Some(Pause::WantsLine(self.listener.want));
        } else if self.listener.want == Want::Request || source.ends_given > MOST_ENDS {
            self.leave_source();
        } else if let Some(caller) = source.caller.take() {
            self.leave_source();
            self.give([Card::from_text("!EOD", caller)]);
        } else {
            source.ends_given += 1;
            match source.ends_given > MOST_ENDS {
                true => self.press_key(),
                false => self.give([supplied("!EOD", "")]),
            }
        }
        None
    }

    fn give(&mut self, cards: impl IntoIterator<Item = Card>) {
        self.batch.append(cards);
        self.is_working = true;
    }

    fn leave_source(&mut self) {
        if self.files.pop().is_none() {
            self.ending = Some(Ending::Done);
        }
    }

    /// Drops the files that are being loaded, and what was typed ahead.
    fn abandon_loads(&mut self) {
        self.files.retain(|file| file.depth == 0);
        for source in self.files.iter_mut().chain([&mut self.typed]) {
            source.cards.clear();
        }
        (self.typed.lines).retain(|(origin, _)| !origin.file.is_empty());
    }

    fn take(&mut self, line: &str, mut origin: Origin) -> Option<Pause> {
        let mut expression = line;
        if self.listener.want == Want::Request {
            self.pending = None;
            match Command::on(line) {
                None => {}
                Some(Err(unknown)) => {
                    self.refuse(&origin, unknown);
                    return None;
                }
                Some(Ok((command @ (Command::Time | Command::Draw | Command::Debug), rest)))
                    if !rest.is_empty() =>
                {
                    self.pending = Some(command);
                    origin.column_offset = (line.len() - rest.len()) as u32;
                    expression = rest;
                }
                Some(Ok((command, operand))) => return self.obey(command, operand, origin),
            }
        }
        let cards = match self.dialect {
            Dialect::Evalquote => self.doublet_cards(expression, &origin),
            Dialect::Eval | Dialect::Mccarthy => cards::punch(expression, &origin),
        };
        self.give(cards);
        None
    }

    /// A character that the Sigma lacks is punched as one that the reader refuses, which spoils
    /// the doublet that it is in and no other.
    fn doublet_cards(&mut self, line: &str, origin: &Origin) -> Vec<Card> {
        let line = " ".repeat(origin.column_offset as usize) + line;
        deck::lisp_line(&origin.file, origin.line, &line).unwrap_or_else(|error| {
            self.remark(error_line(Some(&error.place), &error.problem.to_string()));
            let line = line.replace(|c| !matches!(c, ' '..='~' | '\t'), "\\");
            deck::lisp_line(&origin.file, origin.line, &line).unwrap_or_default()
        })
    }

    fn obey(&mut self, command: Command, operand: &str, origin: Origin) -> Option<Pause> {
        match command {
            Command::Help => match help::on(operand, self.dialect, self.batch.machine()) {
                Ok(text) => self.output.push(Output::Text(text)),
                Err(why) => self.refuse(&origin, why),
            },
            Command::Load => {
                let unquoted = operand.strip_prefix('"').and_then(|n| n.strip_suffix('"'));
                return self.request_file(unquoted.unwrap_or(operand), origin, false);
            }
            Command::Time => match self.last_cost {
                Some(cost) => self.remark(cost),
                None => self.refuse(&origin, "nothing has been evaluated yet"),
            },
            Command::Draw => self.draw(),
            Command::Debug => return Some(Pause::WantsDebugger),
            Command::Quit => self.ending = Some(Ending::Done),
        }
        None
    }

    fn request_file(&mut self, name: &str, origin: Origin, is_call: bool) -> Option<Pause> {
        let request = FileRequest {
            name: name.to_owned(),
            beside: (!self.files.is_empty()).then(|| origin.file.clone()),
            origin,
            is_call,
        };
        if name.is_empty() || name == "-" {
            let asker = if is_call { "LOAD" } else { ":load" };
            self.refuse(&request.origin, format!("{asker} needs the name of a file"));
        } else if self.depth() >= DEEPEST_LOAD {
            let why = format!("{name}: files load each other more than {DEEPEST_LOAD} deep");
            self.refuse(&request.origin, why);
            self.abandon_loads();
        } else {
            return Some(Pause::WantsFile(request));
        }
        self.answer(&request, "NIL");
        None
    }

    /// Takes out of the reader what is left of the line that calls LOAD, to go in after the file.
    fn set_line_aside(&mut self, columns: usize) -> Option<Origin> {
        let last = self.batch.last_card()?;
        let origin = last.origin().clone();
        let unread = self.batch.deck()[self.batch.cards_read()..].iter().cloned();
        let left = cards::after(columns, last);
        let source = self.files.last_mut().unwrap_or(&mut self.typed);
        source.cards.splice(..0, left.into_iter().chain(unread));
        self.batch.discard_unread_cards();
        Some(origin)
    }

    fn draw(&mut self) {
        let Some(lisp) = Lisp::of(self.batch.machine()) else {
            return;
        };
        // LISP forgets a value that it has failed to print.
        let value = Pointer::new(match lisp.heap.variable("LASTVALUE") {
            0 if self.pending.is_none() => self.value.0,
            kept => kept,
        });
        for line in lisp.diagram(value, DRAWN_COLUMNS).lines() {
            (self.output).push(Output::Text(self.listener.shown(&line) + "\n"));
        }
    }

    /// Replaces the value that LISP is about to print, or has printed.
    fn exchange_value(&mut self, new: Word) -> Word {
        let old = self.machine().peek(value_register());
        self.batch.machine_mut().poke(value_register(), new);
        old
    }

    fn press_key(&mut self) {
        self.batch.discard_unread_cards();
        let again = self.machine().instructions() + REPEATED_PRESS;
        self.next_press = self.batch.interrupt().then_some(again);
        self.is_working = true;
    }

    /// Runs LISP until it has something to say, or wants a card.
    fn work(&mut self, limit: Limit) -> Option<Pause> {
        let most = self.most_instructions;
        let instructions = (limit.instructions.min(most)).min(self.next_press.unwrap_or(most));
        let pause = self.batch.run(
            Limit {
                instructions,
                ..limit
            },
            &mut NoFiles,
        );
        while let Some(event) = self.batch.next_event() {
            if let Some(pause) = self.attend(event) {
                return Some(pause);
            }
        }
        let count = self.machine().instructions();
        match pause {
            _ if self.ending.is_some() => {}
            monitor::Pause::NeedsCard => self.rest(),
            monitor::Pause::Finished => self.ending = Some(Ending::Crashed),
            _ if self.batch.has_failed() => self.ending = Some(Ending::Crashed),
            monitor::Pause::Limit if count >= most => {
                self.ending = Some(Ending::InstructionLimit(count));
            }
            _ if self.next_press.is_some_and(|due| count >= due) => self.press_key(),
            monitor::Pause::Limit => return Some(Pause::Limit),
            _ => {}
        }
        None
    }

    /// LISP has done all that it can with its cards.
    fn rest(&mut self) {
        (self.is_working, self.next_press) = (false, None);
        if self.listener.want == Want::Request {
            // An evaluation that failed has had its cost too.
            self.stop_meter();
        }
        match self.heard.take() {
            Some(Signal::Break) => self.abandon_loads(),
            Some(Signal::Stop) => self.leave_source(),
            _ => {}
        }
    }

    fn attend(&mut self, event: Event) -> Option<Pause> {
        let advice = match &event {
            Event::Typed(message) => advice::on_error(&message.text, self.dialect, self.machine()),
            _ => None,
        };
        let signal = self.listener.hear(event, &mut self.output);
        if let (Some(advice), Some(Output::Remark(error))) = (advice, self.output.last_mut()) {
            *error = format!("{error}; {}", self.listener.shown(&advice));
        }
        match signal? {
            Signal::Begin => {
                self.value = Word::ZERO;
                self.listener.hides_values =
                    self.depth() > 0 || self.pending == Some(Command::Draw);
                self.started = Some(Reading::of(self.machine()));
                if self.pending.take_if(|c| *c == Command::Debug).is_some() {
                    return Some(Pause::WantsDebugger);
                }
            }
            Signal::Value => {
                self.stop_meter();
                if self.pending == Some(Command::Draw) {
                    // A circle can be drawn, but not printed.
                    self.draw();
                    self.value = self.exchange_value(Word::ZERO);
                } else {
                    self.value = self.machine().peek(value_register());
                }
            }
            Signal::Done => match (self.pending.take(), self.last_cost) {
                (Some(Command::Time), Some(cost)) => self.remark(cost),
                (Some(Command::Draw), _) => drop(self.exchange_value(self.value)),
                _ => {}
            },
            Signal::Break => {
                self.next_press = None;
                self.heard.get_or_insert(Signal::Break);
            }
            Signal::Stop => {
                self.batch.discard_unread_cards();
                self.heard.get_or_insert(Signal::Stop);
            }
            Signal::Quit => self.ending = Some(Ending::Done),
            Signal::Load { name, columns } => {
                let origin = self.set_line_aside(columns)?;
                return self.request_file(&name, origin, true);
            }
        }
        None
    }

    fn stop_meter(&mut self) {
        if let Some(start) = self.started.take() {
            self.last_cost = Some(Reading::of(self.machine()).since(start));
        }
    }

    fn refuse(&mut self, origin: &Origin, why: impl ToString) {
        self.remark(error_line(Some(&origin.place()), &why.to_string()));
    }

    fn remark(&mut self, text: impl ToString) {
        self.output.push(Output::Remark(text.to_string()));
    }
}

fn value_register() -> Address {
    Address::new(heap::symbol("A1"))
}
