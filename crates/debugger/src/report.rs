//! What is said at a stop: why, what changed, what comes next, and when.

use std::fmt::Write;

use sigma7_isa::{Address, SigmaTime, Word};
use sigma7_lisp_image::heap::Pointer;
use sigma7_machine::io::{Activity, DeviceKind};
use sigma7_machine::{Event, Machine, Psd};

use crate::motion::Ending;
use crate::target::{Halt, Step, differences};
use crate::{Debugger, Frontend, Scene, Tone, duration};

/// More changes than this are only named.
const MOST_CHANGES: usize = 5;

/// The machine before a command, for telling what the command changed.
#[derive(Clone, Debug)]
pub(crate) struct Before {
    memory: Vec<Word>,
    psd: Psd,
    time: SigmaTime,
}

impl Before {
    pub fn of(machine: &Machine) -> Self {
        Self {
            memory: machine.memory().to_vec(),
            psd: machine.psd(),
            time: machine.now(),
        }
    }
}

impl Debugger {
    pub(crate) fn report(&mut self, ending: &Ending, before: &Before, frontend: &mut dyn Frontend) {
        if let Ending::Hits(hits) = ending {
            let is_hit = |number| hits.iter().any(|hit| hit.number == number);
            self.points
                .retain(|point| !(point.is_temporary && is_hit(point.number)));
        }
        self.listed = None;
        for reason in self.reasons(ending) {
            frontend.say(Tone::Reason, &reason);
        }
        let scene = self.scene();
        for change in changes(before, &scene) {
            frontend.say(Tone::Change, &format!("   {change}"));
        }
        self.show_stop(Some(before.time), frontend);
        for line in self.displayed() {
            frontend.say(Tone::Plain, &line);
        }
    }

    pub(crate) fn displayed(&self) -> Vec<String> {
        let scene = self.scene();
        let lines = (1..)
            .zip(&self.displays)
            .map(|(number, (text, expression))| {
                let shown = match expression.evaluate(&scene) {
                    Ok(value) => crate::commands::describe(value, expression, None, &scene),
                    Err(error) => format!("({error})"),
                };
                format!("   {number}: {text} = {shown}")
            });
        lines.collect()
    }

    fn reasons(&self, ending: &Ending) -> Vec<String> {
        vec![match ending {
            Ending::Arrived => return Vec::new(),
            Ending::Hits(hits) => return hits.iter().map(|hit| hit.text.clone()).collect(),
            Ending::Form(form) => format!("Evaluating {form}"),
            Ending::Halted(halt) => self.describe_halt(*halt),
            Ending::Interrupted => "Interrupted.".into(),
            Ending::Exhausted => return Vec::new(),
            Ending::StartOfHistory => "This is where history starts.".into(),
            Ending::Attended(reason) => reason.clone(),
        }]
    }

    pub(crate) fn describe_halt(&self, halt: Halt) -> String {
        let io = self.machine().io();
        let has_failed = self
            .target()
            .batch()
            .is_some_and(|batch| batch.has_failed());
        match halt {
            Halt::Finished if has_failed => "The job has ended in error.".into(),
            Halt::Finished => "The job has ended.".into(),
            Halt::NeedsCard => "The program waits for more input.".into(),
            Halt::Wait if io.wants_key() => {
                "The machine waits for a key: `type` gives it some.".into()
            }
            Halt::Wait if io.view(DeviceKind::Reader).activity == Activity::AwaitingOperator => {
                "The machine waits for a card, and the reader is empty.".into()
            }
            Halt::Wait => "The machine waits, and nothing can wake it.".into(),
            Halt::Fault(fault) => format!("The machine cannot go on: {fault}."),
        }
    }

    /// Shows the next instruction, the time, and the instruction's source.
    pub(crate) fn show_stop(&self, since: Option<SigmaTime>, frontend: &mut dyn Frontend) {
        let scene = self.scene();
        let (here, now) = (scene.here(), scene.machine.now());
        let mut time = format!("step {}, {}", self.history.now(), duration(now));
        let _ = match since {
            Some(since) if since < now => write!(time, " (+{})", duration(now - since)),
            Some(since) if since > now => write!(time, " (-{})", duration(since - now)),
            _ => Ok(()),
        };
        let next = format!(
            "{}  {}",
            scene.place(here),
            scene.instruction(scene.fetch(here))
        );
        frontend.say(Tone::Current, &format!("=> {next:44} {time}"));
        if let Some(passage) = scene.passage(here)
            && let Some(text) = passage
                .text
                .lines()
                .nth((passage.line as usize).saturating_sub(1))
        {
            frontend.say(
                Tone::Aside,
                &format!("   {}:{}  {text}", passage.file, passage.line),
            );
        }
    }
}

/// `R1`, with what the program calls it.
pub(crate) fn register_name(register: u8, scene: &Scene) -> String {
    match scene.role(register) {
        Some(role) => format!("R{register} {role}"),
        None => format!("R{register}"),
    }
}

/// What LISP would see in the word at an address.
pub(crate) fn as_object(address: Address, scene: &Scene) -> Option<String> {
    let lisp = scene.lisp()?;
    let object = match address.is_register() {
        true => Pointer::held_by(scene.fetch(address))
            .filter(|_| lisp.image.holds_objects(address.get() as u8)),
        false => lisp.heap.pointer_to(address),
    };
    let is_real = |&object: &Pointer| lisp.heap.pointer_to(lisp.heap.address(object)).is_some();
    object
        .filter(is_real)
        .map(|object| lisp.show_briefly(object))
}

fn changes(before: &Before, scene: &Scene) -> Vec<String> {
    let (memory, psd) = (scene.machine.memory(), scene.machine.psd());
    let changed: Vec<_> = differences(&before.memory, memory).collect();
    let (old_code, new_code) = (before.psd.conditions.bits(), psd.conditions.bits());
    if changed.len() > MOST_CHANGES {
        let (registers, core) = changed.split_at(changed.partition_point(|at| at.is_register()));
        let runs = registers.chunk_by(|&a, &b| a + 1 == b);
        let mut names: Vec<_> = (runs.map(|run| match run {
            [first, .., last] => format!("R{}-R{}", first.get(), last.get()),
            _ => scene.place(run[0]),
        }))
        .collect();
        match core.len() {
            ..=3 => names.extend(
                core.iter()
                    .map(|&at| scene.name(at).unwrap_or(at.to_string())),
            ),
            count => names.push(format!("{count} words of core")),
        }
        return vec![format!("changed: {}", names.join(", "))];
    }
    let change = |&address: &Address| {
        let name = match address.is_register() {
            true => register_name(address.get() as u8, scene),
            false => scene.place(address),
        };
        let (old, new) = (before.memory[address.index()], memory[address.index()]);
        let object = as_object(address, scene).unwrap_or_default();
        format!("{name}: {old} -> {new}  {object}")
            .trim_end()
            .to_owned()
    };
    let mut lines: Vec<_> = changed.iter().map(change).collect();
    if old_code != new_code {
        lines.push(format!("CC: {old_code:04b} -> {new_code:04b}"));
    }
    let (address, conditions) = (psd.address, psd.conditions);
    if psd
        != (Psd {
            address,
            conditions,
            ..before.psd
        })
    {
        let ([a, b], [c, d]) = (before.psd.words(), psd.words());
        lines.push(format!("PSD: {a} {b} -> {c} {d}"));
    }
    lines
}

/// A line for a step that has been taken: its time at the end, its instruction and its results.
pub(crate) fn trace(step: &Step, scene: &Scene) -> String {
    let instruction = match step.is_interrupt() {
        true => "interrupt".to_owned(),
        false => scene.instruction(step.instruction.word()),
    };
    let mut line = format!(
        "{:>12}  {:24} {instruction:24}",
        duration(scene.machine.now()),
        scene.place(step.from)
    );
    let registers = differences(&step.registers, &scene.machine.memory()[..16]);
    let mut written: Vec<_> = (step.events.iter())
        .filter_map(|event| match event {
            Event::Write { address, .. } if !address.is_register() => Some(*address),
            _ => None,
        })
        .collect();
    written.dedup();
    for address in registers.chain(written) {
        let name = scene.name(address).filter(|_| !address.is_register());
        let name = name.unwrap_or_else(|| scene.place(address));
        let _ = write!(line, " {name}={}", scene.machine.peek(address));
    }
    if let Some(trap) = step.trap() {
        let _ = write!(line, " trap: {trap}");
    }
    line.trim_end().to_owned()
}
