//! A session: runs the machine, and feeds LISP lines as it asks for them.

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use sigma7_debugger::Lisp;
use sigma7_lisp_image::heap::Pointer;
use sigma7_machine::{Limit, Machine};
use sigma7_monitor::{Batch, Card, Event, Origin, Pause};

use super::command::{self, Command};
use super::lines::{Input, Lines, Script, Want};
use super::listener::{Listener, Signal, error_line};
use super::meter::Reading;
use super::screen::Screen;
use super::{Dialect, cards};
use crate::console;
use crate::host::{self, Folder, SystemOptions};
use crate::input::{self, Text};
use crate::options::RunOptions;
use crate::pace::{Pacer, Speed};

/// Instructions between looks at the interrupt key: some milliseconds' worth.
const SLICE: u64 = 1 << 21;
/// Instructions between presses of that key. A prime keeps in step with no loop.
const REPEATED_PRESS: u64 = 10_007;
/// So many boxes fit across a terminal.
const DRAWN_COLUMNS: usize = 9;
const DEEPEST_LOAD: usize = 16;
/// MPRINT and MREAD get so many scratch tapes.
const UNITS: u8 = 5;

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

pub struct Session<'a> {
    batch: Batch,
    folder: Folder,
    dialect: Dialect,
    screen: &'a mut dyn Screen,
    speed: Option<Speed>,
    most_instructions: u64,
    interrupt_key: Option<&'static AtomicBool>,
    /// Until LISP has heard the key: the instruction count at which to press it again.
    next_press: Option<u64>,
    listener: Listener,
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
        let mut batch = system.batch()?;
        let units = (1..=UNITS).map(|unit| format!("!ASSIGN F:{unit},(DEVICE,9T)"));
        let deck = std::iter::once("!JOB".to_owned())
            .chain(units)
            .chain([dialect.card().to_owned()]);
        batch.append(deck.map(|card| host::supplied(&card, "")));
        batch.expect_more_cards(true);
        Ok(Self {
            batch,
            folder: Folder::new(None, &[])?,
            dialect,
            screen,
            speed: run.speed,
            most_instructions: run.max_instructions.unwrap_or(u64::MAX),
            interrupt_key: None,
            next_press: None,
            listener: Listener::new(dialect),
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
            outcome = match lines.next(self.listener.want, self.batch.machine())? {
                Input::Line(origin, line) => self.take(&line, origin)?,
                Input::Cancel if self.listener.want == Want::Request => None,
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
        if self.listener.want == Want::Request {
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
    fn doublet_cards(&mut self, line: &str, origin: &Origin) -> anyhow::Result<Vec<Card>> {
        let line = " ".repeat(origin.column_offset as usize) + line;
        match input::lisp_line(&origin.file, origin.line, &line) {
            Ok(cards) => Ok(cards),
            Err(error) => {
                self.screen
                    .report(&error_line(Some(&error.place), &error.problem.to_string()))?;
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
        let Some(lisp) = Lisp::of(self.batch.machine()) else {
            return Ok(());
        };
        let value = Pointer::new(lisp.heap.variable("LASTVALUE"));
        for line in lisp.diagram(value, DRAWN_COLUMNS).lines() {
            self.screen.print(&(self.listener.shown(&line) + "\n"))?;
        }
        Ok(())
    }

    /// Lends the machine to the debugger. What LISP prints meanwhile looks as it always does.
    fn debug(&mut self) -> anyhow::Result<()> {
        if !self.screen.admits_debugger() {
            return Ok(());
        }
        self.screen.flush()?;
        let listener = Rc::new(RefCell::new(self.listener.clone()));
        let lent = Rc::clone(&listener);
        let filter = Box::new(move |event| {
            let mut events = Vec::new();
            lent.borrow_mut().hear(event, &mut events)?;
            Ok(events)
        });
        self.batch = console::attach(self.batch.clone(), &self.folder, filter)?;
        self.listener = listener.borrow().clone();
        // The debugger may have run past the end of what was being measured.
        (self.started, self.last_cost) = (None, None);
        Ok(())
    }

    /// Works off the cards. A request that they leave open then meets the end of its file.
    fn work_to_the_end(&mut self) -> anyhow::Result<Ending> {
        const MOST_ENDS: usize = 1000;
        for _ in 0..MOST_ENDS {
            match self.work()? {
                Some(ending) => return Ok(ending),
                None if self.listener.want == Want::Request => return Ok(Ending::Exhausted),
                None => self.batch.append([host::supplied("!EOD", "")]),
            }
        }
        // A program that reads on and on past the end would never return.
        self.interrupt();
        Ok(self.work()?.unwrap_or(Ending::Interrupted))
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
                    if self.listener.want == Want::Request {
                        // An evaluation that failed has had its cost too.
                        self.stop_meter();
                    }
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
            let now = self.machine().instructions();
            if self.interrupt_key.is_some_and(is_pressed) && self.next_press.is_none()
                || self.next_press.is_some_and(|due| now >= due)
            {
                self.next_press = self.interrupt().then_some(now + REPEATED_PRESS);
                slice = self.next_slice(&pacer);
            }
        }
    }

    fn next_slice(&self, pacer: &Pacer) -> Limit {
        let end = self.machine().instructions().saturating_add(SLICE);
        let end = self.next_press.unwrap_or(end);
        Limit {
            instructions: end.min(self.most_instructions),
            deadline: pacer.deadline(self.machine().now()),
        }
    }

    fn attend(&mut self, event: Event) -> anyhow::Result<Option<Ending>> {
        match self.listener.hear(event, self.screen)? {
            None => {}
            Some(Signal::Begin) => {
                self.listener.hides_values = self.loads > 0 || self.pending == Some(Command::Draw);
                self.started = Some(Reading::of(self.machine()));
                if self.pending.take_if(|c| *c == Command::Debug).is_some() {
                    self.debug()?;
                }
            }
            Some(Signal::Value) => self.stop_meter(),
            Some(Signal::Done) => match (self.pending.take(), self.last_cost) {
                (Some(Command::Time), Some(cost)) => self.screen.report(&cost.to_string())?,
                (Some(Command::Draw), _) => self.draw()?,
                _ => {}
            },
            Some(Signal::Break) => {
                self.next_press = None;
                return Ok(Some(Ending::Interrupted));
            }
            Some(Signal::Stop) => {
                self.batch.discard_unread_cards();
                return Ok(Some(Ending::Stopped));
            }
        }
        Ok(None)
    }

    fn stop_meter(&mut self) {
        if let Some(start) = self.started.take() {
            self.last_cost = Some(Reading::of(self.machine()).since(start));
        }
    }

    fn refuse(&mut self, origin: &Origin, why: impl ToString) -> anyhow::Result<Option<Ending>> {
        let line = error_line(Some(&origin.place()), &why.to_string());
        self.screen.report(&line)?;
        Ok(None)
    }
}
