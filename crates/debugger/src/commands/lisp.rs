//! The commands that show LISP's storage, and where its time went.

use sigma7_lisp_image::heap::Pointer;

use super::call::{Call, choose, split, unquoted};
use crate::debugger::Debugger;
use crate::error::{Error, Result};
use crate::expression::{Expression, Place, Value, parse};
use crate::frontend::Tone;
use crate::journey::Replay;
use crate::lisp::{Diagram, Use};
use crate::profile::Profile;

/// How many boxes fit across a terminal, and across a picture.
const TEXT_COLUMNS: usize = 9;
const SVG_COLUMNS: usize = 40;
const BINDINGS: u64 = 40;
const PROFILE_ROWS: u64 = 12;
const BAR: u32 = 30;

impl Debugger {
    /// Here an atom with no value is itself, and the address of a cell will do for its pointer.
    fn object(&self, expression: &Expression) -> Result<Pointer> {
        let scene = self.scene();
        let lisp = scene.require_lisp()?;
        if let Expression::Name(name) = expression
            && expression.place(&scene)?.is_none()
            && let Some(object) = lisp
                .value_of(name)
                .or_else(|| lisp.heap.find(name).filter(|_| !scene.is_variable(name)))
        {
            return Ok(object);
        }
        if let (Expression::Name(name), Some(Place::Word(_))) =
            (expression, expression.place(&scene)?)
            && ["A1", "A2", "A3", "ALIST"].contains(&name.as_str())
            && self.shows_lisp()
            && lisp.is_collecting()
        {
            // The collector has put the program's registers aside.
            return Ok(lisp.root(name));
        }
        let value = expression.evaluate(&scene)?;
        value
            .pointer()
            .or_else(|error| lisp.heap.pointer_to(value.word.address()).ok_or(error))
    }

    /// What `draw` makes of an expression, laid out for a picture.
    pub fn diagram(&self, expression: &str) -> Result<Diagram> {
        let object = self.object(&parse(expression, self)?)?;
        Ok(self.scene().require_lisp()?.diagram(object, SVG_COLUMNS))
    }
}

impl Call<'_> {
    pub(super) fn object(&self, text: &str) -> Result<Pointer> {
        self.lisp()?;
        self.debugger.object(&self.parse(text)?)
    }
}

/// The text before `>`, and the file after it.
fn redirected(text: &str) -> (&str, Option<&str>) {
    let parts = text
        .rsplit_once('>')
        .filter(|(before, _)| !before.ends_with('>'));
    parts.map_or((text, None), |(before, file)| {
        (before.trim(), Some(unquoted(file.trim())))
    })
}

pub(super) fn show(call: &mut Call) -> Result {
    let object = call.object(call.text)?;
    let (line, value) = (
        call.lisp()?.show(object),
        Value::of_object(object, &call.scene()),
    );
    call.debugger.values.push(value);
    call.say(&line)
}

pub(super) fn cell(call: &mut Call) -> Result {
    let (lisp, pointer) = (call.lisp()?, call.object(call.text)?);
    let heap = lisp.heap;
    let (address, word, cell) = (
        heap.address(pointer),
        heap.word(pointer),
        heap.cell(pointer),
    );
    let state = lisp.use_of(pointer);
    let is_free = state.is_some_and(|it| it < Use::Taken);
    let state = state.map_or("outside storage", Use::name);
    if heap.is_full_word(pointer) {
        return call.say(&format!(
            "full word {pointer} at {address}: {word}, {state}"
        ));
    }
    let field = |name, half: Pointer| match is_free {
        true => format!("  {name}   {half}"),
        false => format!("  {name}   {half}  {}", lisp.show_briefly(half)),
    };
    let lines = vec![
        format!("cell {pointer} at {address}: {word}, {state}"),
        format!("  mark   {}", u8::from(cell.marked)),
        field("head", cell.head),
        format!("  number {}", u8::from(cell.is_number)),
        field("tail", cell.tail),
    ];
    call.say_all(lines)
}

pub(super) fn properties(call: &mut Call) -> Result {
    let (lisp, name) = (call.lisp()?, call.text.to_uppercase());
    let atom = lisp
        .heap
        .find(&name)
        .map_or_else(|| call.object(call.text), Ok);
    let atom = atom.map_err(|error| match error {
        Error::Unknown { .. } => Error::unknown("atom", &name, lisp.atom_names()),
        error => error,
    })?;
    if !lisp.heap.is_atom(atom) || lisp.heap.cell(atom).is_number {
        let shown = lisp.show_briefly(atom);
        return Err(Error::impossible(format!("{shown} has no property list")));
    }
    let lines = lisp.properties(atom).into_iter();
    call.say_all(
        lines
            .map(|(indicator, value)| format!("  {indicator:6} {value}").trim_end().into())
            .collect(),
    )
}

pub(super) fn bindings(call: &mut Call) -> Result {
    let lisp = call.lisp()?;
    let most = if call.text.is_empty() {
        BINDINGS
    } else {
        call.count(call.text)?
    } as usize;
    let line = |(variable, value)| {
        format!(
            "  {} = {}",
            lisp.show_briefly(variable),
            lisp.show_within(value, 40)
        )
    };
    let mut lines: Vec<_> = lisp.bindings().take(most).map(line).collect();
    match lisp.bindings().count() {
        0 => lines.push("The a-list is empty.".into()),
        count if count > most => lines.push(format!("  ... {} more", count - most)),
        _ => {}
    }
    call.say_all(lines)
}

pub(super) fn stores(call: &mut Call) -> Result {
    let lisp = call.lisp()?;
    let stores = lisp.stores(&lisp.map()).into_iter().map(|store| {
        let (name, used, size) = (store.name, store.used, store.size);
        let bar = "█".repeat(used.saturating_mul(BAR).div_ceil(size.max(1)).min(BAR) as usize);
        format!(
            "{name:16}{used:6} of {size:5}  |{bar:·<width$}|",
            width = BAR as usize
        )
    });
    let mut lines: Vec<_> = stores.collect();
    lines.push(format!("collections     {:6}", lisp.collections()));
    call.say_all(lines)
}

pub(super) fn map(call: &mut Call) -> Result {
    let map = call.lisp()?.chart();
    match redirected(call.text) {
        ("", None) => call.say_all(map.lines()),
        ("", Some(path)) if !path.is_empty() => call.write_file(path, map.svg().as_bytes()),
        _ => Err(call.usage()),
    }
}

pub(super) fn draw(call: &mut Call) -> Result {
    let (text, file) = redirected(call.text);
    let (lisp, object) = (call.lisp()?, call.object(text)?);
    match file {
        None => call.say_all(lisp.diagram(object, TEXT_COLUMNS).lines()),
        Some("") => Err(call.usage()),
        Some(path) => call.write_file(path, lisp.diagram(object, SVG_COLUMNS).svg().as_bytes()),
    }
}

pub(super) fn profile(call: &mut Call) -> Result {
    let now = call.debugger.history.now();
    let (kind, rows) = match split(call.text) {
        (first, _) if first.starts_with(char::is_alphabetic) => split(call.text),
        _ => ("all", call.text),
    };
    let kinds = [
        ("start", None),
        ("on", None),
        ("all", Some([true, true, true])),
        ("functions", Some([true, false, false])),
        ("routines", Some([false, true, false])),
        ("waits", Some([false, false, true])),
    ];
    let Some([by_function, by_routine, by_activity]) = choose("kind of profile", kind, &kinds)?
    else {
        call.debugger.profile_start = Some(now);
        return call.say("The profile starts here.");
    };
    let rows = if rows.is_empty() {
        PROFILE_ROWS
    } else {
        call.count(rows)?
    } as usize;
    if by_function && !by_routine {
        call.lisp()?;
    }
    let start = call.debugger.history.start();
    let from = call
        .debugger
        .profile_start
        .filter(|&from| from <= now)
        .unwrap_or(start);
    if from == now {
        return call.say("Nothing has run yet. `profile` covers the steps before this one.");
    }
    let replay = Replay::<Profile>::since(from, call.debugger);
    call.after(replay, move |call, (mut profile, reached)| {
        if let Some(reached) = reached {
            let note = format!("Interrupted: this is up to step {reached}.");
            call.frontend.say(Tone::Reason, &note);
        }
        if by_function && call.scene().symbols.is_lisp() {
            call.say_all(profile.by_function(rows))?;
        }
        if by_routine {
            call.say_all(profile.by_routine(&call.scene(), rows))?;
        }
        if by_activity {
            call.say_all(profile.by_activity())?;
        }
        Ok(())
    })
}
