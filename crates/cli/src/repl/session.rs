//! A session: feeds LISP lines as it asks for them, and follows the signals that it types.
//! `lisp-image/asm/dialects/prompt.s` lists those.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use sigma7_machine::{Limit, Machine};
use sigma7_monitor::{Batch, Event, Message, Origin, Pause, Stream};

use super::command::{self, Command};
use super::lines::{Input, Lines, Script, Want};
use super::meter::Reading;
use super::paper::Paper;
use super::screen::Screen;
use super::{Dialect, cards};
use crate::host::{self, Folder, SystemOptions};
use crate::input::{self, Text};
use crate::options::RunOptions;
use crate::output::printable;
use crate::pace::{Pacer, Speed};

/// Instructions between looks at the interrupt key: some milliseconds' worth.
const SLICE: u64 = 1 << 21;
const DEEPEST_LOAD: usize = 16;

/// Why a source of lines was left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It has no more.
    Exhausted,
    /// It said STOP.
    Stopped,
    Interrupted,
    Quit,
    InstructionLimit,
    /// LISP itself has ended, which it does only if its memory has been damaged.
    Crashed,
}

/// What the lines that LISP is printing are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Printing {
    /// The heading, or the listing's copy of an error.
    Unwanted,
    Output,
    /// A value, which shows only once it is complete.
    Value,
}

pub struct Session<'a> {
    batch: Batch,
    folder: Folder,
    dialect: Dialect,
    screen: &'a mut dyn Screen,
    speed: Option<Speed>,
    most_instructions: u64,
    interrupt_key: Option<&'static AtomicBool>,
    want: Want,
    printing: Printing,
    paper: Paper,
    value: String,
    /// The function that the error being reported is in.
    culprit: String,
    /// The command that waits for the request being read.
    pending: Option<Command>,
    started: Option<Reading>,
    last_cost: Option<Reading>,
    loads: usize,
}

impl<'a> Session<'a> {
    pub fn new(
        dialect: Dialect,
        system: &SystemOptions,
        run: &RunOptions,
        screen: &'a mut dyn Screen,
    ) -> anyhow::Result<Self> {
        // The compiler knows only the report's rules of evaluation.
        let compile = system.compile && dialect == Dialect::Evalquote;
        let system = SystemOptions {
            compile,
            ..system.clone()
        };
        let mut batch = system.batch()?;
        batch.append(["!JOB", dialect.card()].map(|card| host::supplied(card, "")));
        batch.expect_more_cards(true);
        Ok(Self {
            batch,
            folder: Folder::new(None, &[])?,
            dialect,
            screen,
            speed: run.speed,
            most_instructions: run.max_instructions.unwrap_or(u64::MAX),
            interrupt_key: None,
            want: Want::Request,
            printing: Printing::Unwanted,
            paper: Paper::new(dialect),
            value: String::new(),
            culprit: String::new(),
            pending: None,
            started: None,
            last_cost: None,
            loads: 0,
        })
    }

    pub fn machine(&self) -> &Machine {
        self.batch.machine()
    }

    /// Lets this flag interrupt an evaluation.
    pub fn watch(&mut self, interrupt_key: &'static AtomicBool) {
        self.interrupt_key = Some(interrupt_key);
    }

    /// Evaluates a file without printing its values. STOP ends the file alone.
    pub fn load(&mut self, text: &Text) -> anyhow::Result<Ending> {
        let cards = match self.dialect {
            Dialect::Evalquote => Some(input::lisp_cards(text)?),
            Dialect::Eval | Dialect::Mccarthy => None,
        };
        self.loads += 1;
        let ending = match cards {
            Some(cards) => {
                self.batch.append(cards);
                self.work_to_the_end()
            }
            None => self.serve(&mut Script::new(text)),
        };
        self.loads -= 1;
        Ok(match ending? {
            Ending::Stopped => Ending::Exhausted,
            ending => ending,
        })
    }

    /// Reads, evaluates and prints until something ends that.
    pub fn serve(&mut self, lines: &mut dyn Lines) -> anyhow::Result<Ending> {
        let mut outcome = self.work()?;
        loop {
            match outcome {
                Some(Ending::Interrupted) if self.loads == 0 => lines.discard(),
                None | Some(Ending::Exhausted) => {}
                Some(ending) => return Ok(ending),
            }
            if lines.may_wait() {
                self.screen.flush()?;
            }
            outcome = match lines.next(self.want, self.batch.machine())? {
                Input::Line(origin, line) => self.take(&line, origin)?,
                Input::Cancel if self.want == Want::Request => None,
                Input::Cancel => {
                    self.interrupt();
                    self.work()?
                }
                Input::End => return self.work_to_the_end(),
            };
        }
    }

    fn take(&mut self, line: &str, mut origin: Origin) -> anyhow::Result<Option<Ending>> {
        let mut expression = line;
        if self.want == Want::Request {
            self.pending = None;
            match Command::on(line) {
                None => {}
                Some(Err(unknown)) => return self.refuse(&origin, unknown),
                Some(Ok((command @ (Command::Time | Command::Draw | Command::Debug), rest)))
                    if !rest.is_empty() =>
                {
                    self.pending = Some(command);
                    origin.column_offset = (line.len() - rest.len()) as u32;
                    expression = rest;
                }
                Some(Ok((command, operand))) => return self.obey(command, operand, &origin),
            }
        }
        let cards = match self.dialect {
            Dialect::Evalquote => self.doublet_cards(expression, &origin)?,
            Dialect::Eval | Dialect::Mccarthy => cards::punch(expression, &origin),
        };
        self.batch.append(cards);
        self.work()
    }

    /// A character that the Sigma lacks is punched as one that the reader refuses, which spoils
    /// the doublet that it is in and no other.
    fn doublet_cards(
        &mut self,
        line: &str,
        origin: &Origin,
    ) -> anyhow::Result<Vec<sigma7_monitor::Card>> {
        let line = " ".repeat(origin.column_offset as usize) + line;
        match input::lisp_line(&origin.file, origin.line, &line) {
            Ok(cards) => Ok(cards),
            Err(error) => {
                self.complain(Some(&error.place), &error.problem.to_string())?;
                let line = line.replace(|c| !matches!(c, ' '..='~' | '\t'), "\\");
                Ok(input::lisp_line(&origin.file, origin.line, &line)?)
            }
        }
    }

    fn obey(
        &mut self,
        command: Command,
        operand: &str,
        origin: &Origin,
    ) -> anyhow::Result<Option<Ending>> {
        match command {
            Command::Help => self.screen.print(&command::help(self.dialect))?,
            Command::Load => return self.load_named(operand, origin),
            Command::Time => match self.last_cost {
                Some(cost) => self.screen.report(&cost.to_string())?,
                None => return self.refuse(origin, "nothing has been evaluated yet"),
            },
            Command::Draw => self.draw()?,
            Command::Debug => {
                self.debug()?;
                return self.work();
            }
            Command::Quit => return Ok(Some(Ending::Quit)),
        }
        Ok(None)
    }

    fn load_named(&mut self, name: &str, origin: &Origin) -> anyhow::Result<Option<Ending>> {
        let unquoted = name.strip_prefix('"').and_then(|n| n.strip_suffix('"'));
        let name = unquoted.unwrap_or(name);
        if name.is_empty() || name == "-" {
            return self.refuse(origin, ":load needs the name of a file");
        }
        if self.loads >= DEEPEST_LOAD {
            let why = format!("{name}: files load each other more than {DEEPEST_LOAD} deep");
            self.refuse(origin, why)?;
            return Ok(Some(Ending::Interrupted));
        }
        // A file names others from its own folder.
        let beside = Path::new(&*origin.file).parent().filter(|_| self.loads > 0);
        let loaded = Text::read(&beside.unwrap_or(Path::new("")).join(name))
            .map_err(anyhow::Error::from)
            .and_then(|text| self.load(&text));
        match loaded {
            Ok(ending) => Ok(Some(ending)),
            Err(error) => self.refuse(origin, error.downcast::<input::InputError>()?),
        }
    }

    fn draw(&mut self) -> anyhow::Result<()> {
        Ok(())
    }

    fn debug(&mut self) -> anyhow::Result<()> {
        Ok(())
    }

    /// Works off the cards. A request that they leave open then meets the end of its file.
    fn work_to_the_end(&mut self) -> anyhow::Result<Ending> {
        const MOST_ENDS: usize = 1000;
        for _ in 0..MOST_ENDS {
            match self.work()? {
                Some(ending) => return Ok(ending),
                None if self.want == Want::Request => return Ok(Ending::Exhausted),
                None => self.batch.append([host::supplied("!EOD", "")]),
            }
        }
        // A program that reads on and on past the end would never return.
        self.interrupt();
        Ok(self.work()?.unwrap_or(Ending::Exhausted))
    }

    fn interrupt(&mut self) -> bool {
        self.batch.discard_unread_cards();
        self.batch.interrupt()
    }

    /// Runs until LISP wants a card, and says if the present source of lines should be left.
    fn work(&mut self) -> anyhow::Result<Option<Ending>> {
        let mut pacer = Pacer::new(self.speed, self.machine().now());
        let mut slice = self.next_slice(&pacer);
        let mut ending = None;
        loop {
            let pause = self.batch.run(slice, &mut self.folder);
            while let Some(event) = self.batch.next_event() {
                ending = ending.or(self.attend(event)?);
            }
            match pause {
                Pause::NeedsCard => {
                    pacer.keep_pace(self.machine().now());
                    return Ok(ending);
                }
                Pause::Finished => return Ok(Some(Ending::Crashed)),
                Pause::Progress if self.batch.has_failed() => return Ok(Some(Ending::Crashed)),
                Pause::Limit if self.machine().instructions() >= self.most_instructions => {
                    return Ok(Some(Ending::InstructionLimit));
                }
                Pause::Limit => {
                    self.screen.flush()?;
                    pacer.keep_pace(self.machine().now());
                    slice = self.next_slice(&pacer);
                }
                Pause::Progress | Pause::Loaded => {}
            }
            let is_pressed = |key: &AtomicBool| key.swap(false, Ordering::Relaxed);
            if self.interrupt_key.is_some_and(is_pressed) && self.interrupt() {
                ending = Some(Ending::Interrupted);
            }
        }
    }

    fn next_slice(&self, pacer: &Pacer) -> Limit {
        let end = self.machine().instructions().saturating_add(SLICE);
        Limit {
            instructions: end.min(self.most_instructions),
            deadline: pacer.deadline(self.machine().now()),
        }
    }

    fn attend(&mut self, event: Event) -> anyhow::Result<Option<Ending>> {
        match event {
            Event::Printed(line) if line.stream != Stream::Monitor => self.print(&line.text)?,
            Event::Printed(_) | Event::PageEjected => {}
            Event::Typed(Message { place: None, text }) if text.starts_with('*') => {
                return self.follow(&text);
            }
            Event::Typed(Message { place, mut text }) => {
                if !self.culprit.is_empty() {
                    text = format!("{text}, in {}", self.culprit);
                }
                self.complain(place.as_ref(), &self.paper.shown(&text))?;
            }
            other => self.screen.deliver(other)?,
        }
        Ok(None)
    }

    fn print(&mut self, record: &str) -> anyhow::Result<()> {
        let is_value = self.printing == Printing::Value;
        let is_replaced = self.pending == Some(Command::Draw);
        if self.printing == Printing::Unwanted || is_value && (self.loads > 0 || is_replaced) {
            return Ok(());
        }
        match self.paper.add(record) {
            // The last line of a value may be only what an error has flushed.
            Some(text) if is_value && text.ends_with('\n') => {
                self.screen
                    .print(&std::mem::replace(&mut self.value, text))?;
            }
            Some(text) => {
                self.screen.print(&std::mem::take(&mut self.value))?;
                self.screen.print(&text)?;
            }
            None => {}
        }
        Ok(())
    }

    fn follow(&mut self, signal: &str) -> anyhow::Result<Option<Ending>> {
        let (name, function) = signal.split_once(' ').unwrap_or((signal, ""));
        match name {
            "*READY" => self.want = Want::Request,
            "*MORE" => self.want = Want::More,
            "*BEGIN" => {
                self.printing = Printing::Output;
                self.started = Some(Reading::of(self.machine()));
                if self.pending == Some(Command::Debug) {
                    self.pending = None;
                    self.debug()?;
                }
            }
            "*VALUE" => {
                self.printing = Printing::Value;
                let now = Reading::of(self.machine());
                self.last_cost = self.started.take().map(|start| now.since(start));
            }
            "*DONE" => {
                self.screen.print(&std::mem::take(&mut self.value))?;
                match (self.pending.take(), self.last_cost) {
                    (Some(Command::Time), Some(cost)) => self.screen.report(&cost.to_string())?,
                    (Some(Command::Draw), _) => self.draw()?,
                    _ => {}
                }
            }
            "*ERROR" => {
                self.printing = Printing::Unwanted;
                self.value.clear();
                self.screen.print(self.paper.tear_off())?;
                function.clone_into(&mut self.culprit);
            }
            "*RESUME" => self.printing = Printing::Output,
            "*STOP" => {
                self.batch.discard_unread_cards();
                return Ok(Some(Ending::Stopped));
            }
            _ => self.screen.report(&printable(signal))?,
        }
        Ok(None)
    }

    fn refuse(&mut self, origin: &Origin, why: impl ToString) -> anyhow::Result<Option<Ending>> {
        self.complain(Some(&origin.place()), &why.to_string())?;
        Ok(None)
    }

    /// Reports an error, with its place unless that is the line just typed.
    fn complain(
        &mut self,
        place: Option<&sigma7_monitor::Place>,
        text: &str,
    ) -> anyhow::Result<()> {
        let line = match place.filter(|place| !place.file.is_empty()) {
            Some(place) => format!("{place}: error: {text}"),
            None => format!("error: {text}"),
        };
        self.screen.report(&printable(&line))
    }
}
