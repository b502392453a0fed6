//! Has LISP read and evaluate something on a copy of the machine.
//!
//! The copy's own reader and evaluator do the work. They are called as subroutines, from wherever
//! the program stands, with a return address at which there is no code.

use sigma7_isa::{Address, Word, ebcdic};
use sigma7_lisp_image::heap::Pointer;
use sigma7_machine::{Fences, Limit, Psd};
use sigma7_monitor::{Event, NoFiles};
use std::sync::Arc;

use crate::debugger::Debugger;
use crate::error::{Error, Result};
use crate::frontend::{Frontend, Tone};
use crate::journey::Journey;
use crate::lisp::{Held, Home, Image, Lisp};
use crate::target::{Edit, Snares, Step, Target, differences, fence_at};

const SLICE: u64 = 1 << 20;
const MOST_STEPS: u64 = 1 << 30;
/// For reading, which may collect.
const MOST_STEPS_TO_PREPARE: u64 = 1 << 25;
const LONGEST_TEXT: usize = 4000;
/// A routine may have stored so many words beyond the top of the stack.
const MARGIN: u32 = 20;
/// With less of the stack than this left, the copy starts on an empty one.
const LEAST_ROOM: u32 = 2000;
/// What is changed to point the reader at the text, and to keep the form to itself.
const BORROWED: [&str; 8] = [
    "INBUFFER",
    "INWIDTH",
    "INCOLUMN",
    "ATEND",
    "DOTAHEAD",
    "PROGFRAME",
    "CATCHER",
    "VERBOSE",
];

pub(crate) struct Trial {
    target: Target,
    image: Arc<Image>,
    last: u64,
    printed: Vec<String>,
    has_kept_stack: bool,
}

impl Trial {
    /// Reads a form, and is ready to evaluate it in the selected frame.
    pub fn of(text: &str, debugger: &Debugger) -> Result<Self> {
        let scene = debugger.scene();
        let (lisp, image) = (scene.require_lisp()?, scene.symbols.lisp.clone());
        let target = match debugger.target().batch().and_then(|batch| batch.program()) {
            Some(_) => debugger.target().clone(),
            None => scene.machine.clone().into(),
        };
        let mut trial = Self {
            target,
            image: image.unwrap_or_else(|| Image::built_in().clone()),
            last: debugger
                .history
                .now()
                .saturating_add(MOST_STEPS.min(debugger.most_instructions)),
            printed: Vec::new(),
            has_kept_stack: lisp.level() >= LEAST_ROOM,
        };
        if lisp.is_collecting() {
            trial.finish_at(trial.image.collect_end)?;
            trial.printed.clear();
        }
        trial.make_room(lisp.alist());
        let compiled = lisp
            .compiled_scope()
            .map(|(name, place)| lisp.compiled_arguments(name, place));
        for (variable, home) in compiled.into_iter().flatten() {
            if lisp.is_modern() || matches!(home, Home::Slot(_)) {
                trial.bind(variable, lisp.held_in(home))?;
            }
        }
        // The report's reader has no quote mark.
        let datum = text.strip_prefix('\'').filter(|_| !lisp.is_modern());
        let text = match datum {
            _ if lisp.is_modern() => text.to_owned(),
            Some(datum) => format!("(QUOTE {})", datum.to_uppercase()),
            None => text.to_uppercase(),
        };
        trial.read(&text.replace('\t', " "))?;
        trial.enter("EVAL1");
        Ok(trial)
    }

    pub fn lisp(&self) -> Result<Lisp<'_>> {
        let lisp = Lisp::from_image(&self.image, self.target.machine());
        lisp.ok_or_else(|| Error::impossible("LISP's storage is damaged"))
    }

    fn address(&self, name: &str) -> Address {
        Address::new(self.image.symbol(name))
    }

    /// A register or a variable of the image's.
    fn get(&self, name: &str) -> u32 {
        self.target.machine().peek(self.address(name)).0
    }

    fn put(&mut self, name: &str, value: u32) {
        self.target
            .apply(&Edit::Store(self.address(name), Word(value)));
    }

    /// Steps over the top of the stack, and leaves the program's roots there.
    fn make_room(&mut self, alist: Pointer) {
        let level = self.get(if self.has_kept_stack {
            "SP"
        } else {
            "STACKSIZE"
        });
        let roots = ["A1", "A2", "A3", "ALIST"].map(|name| self.get(name));
        for (depth, word) in (0..MARGIN).zip(roots.into_iter().chain(std::iter::repeat(0))) {
            let address = self.image.stack + level.saturating_sub(depth);
            self.target.apply(&Edit::Store(address, Word(word)));
        }
        self.put("SP", level.saturating_sub(MARGIN));
        self.put("ALIST", alist.get());
        BORROWED.into_iter().for_each(|name| self.put(name, 0));
    }

    /// Puts a compiled function's argument on the a-list.
    fn bind(&mut self, variable: Pointer, value: Held) -> Result {
        match value {
            Held::Object(object) => self.put("A1", object.get()),
            Held::Integer(value) => {
                self.put("T1", value as u32);
                self.call("MAKEFIXED")?;
            }
            Held::Float(word) => {
                self.put("T0", self.image.symbol("FLOATING"));
                self.put("T1", word.0);
                self.call("MAKENUMBER")?;
            }
        }
        self.put("A2", self.get("A1"));
        self.put("A1", variable.get());
        self.call("MAKECELL")?;
        self.put("A2", self.get("ALIST"));
        self.call("MAKECELL")?;
        self.put("ALIST", self.get("A1"));
        Ok(())
    }

    /// The text stands in for a card, at the far end of the stack.
    fn read(&mut self, text: &str) -> Result {
        let code = |it| {
            ebcdic::encode(it)
                .ok_or_else(|| Error::Syntax(format!("the Sigma has no character {it:?}")))
        };
        let mut codes = text.trim().chars().map(code).collect::<Result<Vec<u8>>>()?;
        let length = codes.len();
        if length > LONGEST_TEXT {
            return Err(Error::Syntax(format!(
                "a form may have {LONGEST_TEXT} characters"
            )));
        }
        codes.resize((length + 1).next_multiple_of(4), ebcdic::BLANK);
        for (place, bytes) in (1..).zip(codes.chunks(4)) {
            let word = bytes
                .iter()
                .fold(0, |word, &byte| word << 8 | u32::from(byte));
            self.target
                .apply(&Edit::Store(self.image.stack + place, Word(word)));
        }
        self.put("INBUFFER", self.image.stack.get() + 1);
        self.put("INWIDTH", codes.len() as u32);
        self.put("ATEND", 1);
        self.call("READ")?;
        match (self.get("INCOLUMN") as usize) < length {
            true => Err(Error::Syntax(
                "there is more than one form; a call is written (CAR X)".into(),
            )),
            false => Ok(()),
        }
    }

    fn enter(&mut self, routine: &str) {
        self.put("LINK", self.image.stack.get());
        let psd = Psd {
            address: self.address(routine),
            ..self.target.machine().psd()
        };
        self.target.apply(&Edit::Psd(psd));
    }

    fn call(&mut self, routine: &str) -> Result {
        self.enter(routine);
        self.finish_at(self.image.stack)
    }

    fn finish_at(&mut self, end: Address) -> Result {
        let has_ended = self.run_to(end, MOST_STEPS_TO_PREPARE)?;
        has_ended
            .then_some(())
            .ok_or_else(|| Error::impossible("LISP cannot be called from this state"))
    }

    /// Runs for so many steps at most, and says whether it has come to the end.
    fn run_to(&mut self, end: Address, steps: u64) -> Result<bool> {
        let error = self.image.errors[0];
        let snares = Snares::from(Fences {
            instructions: [end, error].map(fence_at).into(),
            ..Fences::default()
        });
        let (last, mut step) = (
            self.target.machine().instructions() + steps,
            Step::default(),
        );
        loop {
            let (here, now) = (
                self.target.machine().psd().address,
                self.target.machine().instructions(),
            );
            if here == error {
                return Err(Error::Impossible(format!(
                    "LISP error: {}",
                    self.lisp()?.error()
                )));
            } else if here == end || now >= last {
                return Ok(here == end);
            }
            self.target.glide(Limit::instructions(last), &snares);
            if self.target.machine().instructions() == now {
                self.target.step(&mut step, &mut NoFiles);
            }
            let mut has_ended = self.target.machine().instructions() == now;
            if let Target::Batch(batch) = &mut self.target {
                has_ended |= batch.program().is_none();
                while let Some(event) = batch.next_event() {
                    if let Event::Printed(line) = event {
                        self.printed.push(line.text);
                    }
                }
            }
            if has_ended {
                return Err(Error::impossible(
                    "the form needs the monitor or more cards, or has ended the job",
                ));
            }
        }
    }

    pub fn value(&self) -> Pointer {
        Pointer::new(self.get("A1"))
    }

    /// The stores that would bring the real machine's storage to that of the copy.
    pub fn changes(&self, real: &Lisp, memory: &[Word]) -> Result<Vec<Edit>> {
        let (own, borrowed) = (
            self.target.machine().memory(),
            BORROWED.map(|name| self.address(name)),
        );
        let is_kept = |&address: &Address| match address.is_register() {
            true => address == self.address("FREE"),
            false => real.place_in_stack(address).is_none() && !borrowed.contains(&address),
        };
        if !self.has_kept_stack || !real.is_at_rest() {
            let text = "LISP cannot make a new object in the middle of its own work; `lisp-step` gets past that";
            return Err(Error::impossible(text));
        }
        let changed = differences(memory, own).filter(is_kept);
        Ok(changed
            .map(|address| Edit::Store(address, own[address.index()]))
            .collect())
    }
}

/// Runs a trial to its value.
pub(crate) struct Attempt(pub Option<Trial>);

impl Journey for Attempt {
    type Outcome = Result<Trial>;

    fn slice(&mut self, _: &mut Debugger, frontend: &mut dyn Frontend) -> Option<Self::Outcome> {
        let trial = self.0.as_mut()?;
        let outcome = trial.run_to(trial.image.stack, SLICE);
        trial
            .printed
            .drain(..)
            .for_each(|line| frontend.say(Tone::Plain, &line));
        match outcome {
            Ok(true) => self.0.take().map(Ok),
            Ok(false) if trial.target.machine().instructions() < trial.last => None,
            Ok(false) => Some(Err(Error::impossible(
                "the form has run too long, and is given up",
            ))),
            Err(error) => Some(Err(error)),
        }
    }

    fn stop(&mut self, _: &mut Debugger, _: &mut dyn Frontend) -> Self::Outcome {
        Err(Error::impossible("the form was interrupted"))
    }
}
