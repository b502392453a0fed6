//! Runs the compiler, interpreted, on its own source, on the emulated machine.
//!
//! `lisp/bootstrap.lisp` does the work. This file makes its deck, and copies the words that it
//! leaves in memory into the image.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use sigma7_asm::{Program, Resolution, Segment, Symbol};
use sigma7_isa::Address;
use sigma7_machine::{Config, Limit};
use sigma7_monitor::{Batch, Card, Event, NoFiles, Origin, Pause, Settings};

pub const FOLDER: &str = "lisp";
const DRIVER: &str = "bootstrap.lisp";
/// The files that the compiler does not need in order to compile itself.
const NOT_RUN: [&str; 5] = [
    "cells.lisp",
    "compile.lisp",
    "lap.lisp",
    "listing.lisp",
    "survey.lisp",
];
/// Nor does it need the compiler of DEFUNs, in this folder, which is moved before it runs; see
/// `defuns.s`. An image that has no STAGE goes without it.
const STAGED: &str = "defuns";
/// LISP reads this many columns of a card, and the last abuts the first of the next.
const COLUMNS: usize = 72;
/// Some ten times what it takes.
const PATIENCE: u64 = 400_000_000;
/// How the driver starts the line that gives a function's name and address.
const ANNOUNCEMENT: &str = "(ASSEMBLED ";
/// Keeps the compiler's names apart from those of the assembly.
const SYMBOL_PREFIX: &str = "LISP:";

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Adds the compiled compiler to `program`, with a symbol for each of its functions, and gives
/// its words. `processor` is the name that the program expects to be called by.
pub fn add_compiler(program: &mut Program, processor: &str) -> Outcome<Segment> {
    let mut batch = Batch::new(Config::default(), Settings::default());
    batch.install(processor, program.clone().stripped());
    batch.append(deck(program, processor)?);
    let listing = run(&mut batch)?;

    let address = |name: &str| -> Outcome<Address> {
        let symbol = program.symbols.get(name).ok_or(format!("no {name}"))?;
        Ok(Address::new(u32::try_from(symbol.value)?))
    };
    let machine = batch.machine();
    if machine.peek(address("LITERALS")?).0 != 0 {
        return Err("the compiler names a list, or an atom or number that is not permanent".into());
    }
    let (origin, mut end) = (address("ENTRIES")?, machine.peek(address("HERE")?));
    let mut segments = Vec::new();
    if has_stage(program) {
        segments.push(Segment {
            origin: address("STAGEDENTRY")?,
            words: machine.memory()[address("DEFUNENTRY")?.index()..end.0 as usize].to_vec(),
        });
        end = machine.peek(address("COMPILEDEND")?);
    }
    let words = machine.memory()[origin.index()..end.0 as usize].to_vec();
    let compiler = Segment { origin, words };
    segments.push(compiler.clone());
    program.segments.extend(segments);
    program.segments.sort_by_key(|segment| segment.origin);

    let announced = listing.lines().filter_map(|line| {
        let rest = line.trim().strip_prefix(ANNOUNCEMENT)?;
        rest.strip_suffix(')')?.split_once(' ')
    });
    for (name, value) in announced {
        let value = value.trim().parse()?;
        if value >= i64::from(end.0) {
            continue; // in most runs, other code lies there
        }
        let resolution = Some(Resolution::Word);
        let symbol = Symbol { value, resolution };
        program
            .symbols
            .insert(format!("{SYMBOL_PREFIX}{name}"), symbol);
    }
    Ok(compiler)
}

/// Defines the driver, and gives it the assembly's symbols and the other files' definitions.
fn deck(program: &Program, processor: &str) -> Outcome<Vec<Card>> {
    let (not_run, run): (Vec<_>, Vec<_>) =
        (files_in("")?.into_iter()).partition(|name| NOT_RUN.contains(&name.as_str()));
    let staged = match has_stage(program) {
        true => files_in(STAGED)?,
        false => Vec::new(),
    };

    let start = format!("!JOB\n!{processor} NOLS\nVERBOS (NIL) DEFINE ((");
    let mut cards = cards("the build", &start);
    cards.extend(source(DRIVER)?);
    let (primitives, constants) = (pairs(program, "P:", "")?, pairs(program, "C:", ":")?);
    let middle = format!(")) BOOTSTRAP ((\n{primitives}) (\n{constants}) (");
    cards.extend(self::cards("the build", &middle));
    for name in &run {
        cards.extend(source(name)?);
    }
    cards.extend(self::cards("the build", ")) STOP"));
    for files in [[&not_run[..], &staged].concat(), not_run, staged] {
        for name in &files {
            cards.extend(source(name)?);
        }
        cards.extend(self::cards("the build", "NIL"));
    }
    Ok(cards)
}

fn has_stage(program: &Program) -> bool {
    program.symbols.contains_key("STAGE")
}

/// The sources in a folder of [`FOLDER`], but for the driver, by their paths from there.
fn files_in(folder: &str) -> Outcome<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(Path::new(FOLDER).join(folder))? {
        let path = Path::new(folder).join(entry?.file_name());
        names.push(path.to_string_lossy().into_owned());
    }
    names.retain(|name| name.ends_with(".lisp") && name != DRIVER);
    names.sort();
    Ok(names)
}

/// A line `(name value)` for each symbol that has the prefix, with `mark` in its place.
fn pairs(program: &Program, prefix: &str, mark: &str) -> Outcome<String> {
    let mut text = String::new();
    for (name, symbol) in &program.symbols {
        if let Some(name) = name.strip_prefix(prefix) {
            writeln!(text, "({mark}{name} {})", symbol.value)?;
        }
    }
    Ok(text)
}

fn source(name: &str) -> Outcome<Vec<Card>> {
    let path = Path::new(FOLDER).join(name);
    Ok(cards(name, &fs::read_to_string(path)?))
}

/// The lines as cards, without the comments that a semicolon starts.
fn cards(file: &str, text: &str) -> Vec<Card> {
    let mut cards = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let code = line.split(';').next().unwrap_or_default();
        let characters: Vec<char> = code.chars().chain([' ']).collect();
        for piece in characters.chunks(COLUMNS) {
            let piece: String = piece.iter().collect();
            cards.push(Card::from_text(&piece, Origin::new(file, number)));
        }
    }
    cards
}

/// Runs the deck to its end, and gives the listing.
fn run(batch: &mut Batch) -> Outcome<String> {
    let (mut listing, mut messages) = (String::new(), String::new());
    loop {
        let pause = batch.run(Limit::instructions(PATIENCE), &mut NoFiles);
        while let Some(event) = batch.next_event() {
            match event {
                Event::Printed(line) => write!(listing, "{line}")?,
                Event::Typed(message) | Event::JobAborted(message) => {
                    writeln!(messages, "{message}")?;
                }
                _ => {}
            }
        }
        match pause {
            Pause::Finished if !batch.has_failed() => return Ok(listing),
            Pause::Finished => {
                let last = listing.lines().rfind(|line| line.contains(ANNOUNCEMENT));
                messages += last.unwrap_or_default();
                return Err(format!("the compiler cannot compile itself:\n{messages}").into());
            }
            Pause::Limit => return Err("the compiler does not finish compiling itself".into()),
            _ => {}
        }
    }
}
