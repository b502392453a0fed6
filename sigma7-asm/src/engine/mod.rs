//! Runs a parsed text: pass after pass, until every forward reference has settled.

mod advice;
mod arguments;
mod calls;
mod commands;
mod control;
mod data;
mod definitions;
mod evaluate;
mod finish;
mod instructions;
mod intrinsics;
mod keys;
mod listed;
mod location;
mod report;
mod sections;
mod strings;
mod symbols;

use std::collections::HashMap;

use crate::listing::Listing;
use crate::mnemonic::{self, Mnemonic};
use crate::module::{Definition, External};
use crate::syntax::{Directive, Name, Span, Statement, Text};
use crate::value::{Place, Value};
use crate::{Assembly, Options, limits};
use arguments::Arguments;
use report::Reports;
use sections::Sections;
use symbols::{Recurring, Slot, Symbols};

/// What a name in the command field stands for, besides a directive.
#[derive(Clone, Debug)]
enum Command<'t> {
    Instruction(Mnemonic),
    Procedure(Procedure),
    /// The COM line.
    Pattern(&'t Statement),
}

#[derive(Clone, Debug)]
struct Procedure {
    /// The statements of its PROC and its PEND.
    start: usize,
    pend: usize,
    /// What NAME gives.
    values: Value,
}

/// One of [`Engine::frames`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct FrameId(usize);

impl FrameId {
    /// Outside any procedure.
    const SOURCE: Self = Self(0);
}

/// A call in progress.
#[derive(Debug, Default)]
struct Frame<'t> {
    label: Arguments<'t>,
    command: Arguments<'t>,
    arguments: Arguments<'t>,
    name_values: Value,
    /// What was called, and where.
    call: Option<(Name, Span)>,
    /// The first slot of each local region that the call has entered.
    regions: Vec<(u32, Slot)>,
}

/// The words that literals stand for.
#[derive(Debug, Default)]
struct LiteralPool {
    /// Where the last pass put it.
    start: Option<Place>,
    values: Vec<(Value, Span)>,
    positions: HashMap<Value, usize>,
}

struct Engine<'t> {
    text: &'t Text,
    pass: u8,
    symbols: Symbols,
    /// By name.
    commands: Vec<Option<Command<'t>>>,
    functions: Vec<Option<Procedure>>,
    /// The names of the CNAME and FNAME lines that wait for a PROC.
    announced: Vec<(Name, Directive, Value, Span)>,
    frames: Vec<Frame<'t>>,
    /// By region: its first slot, for the regions outside procedures.
    source_regions: Vec<Option<Slot>>,
    sections: Sections,
    section_numbers: Recurring,
    literals: LiteralPool,
    externals: Vec<External>,
    external_numbers: HashMap<String, u32>,
    exports: Vec<(Slot, Name, Span)>,
    start: Option<Definition>,
    /// The options named by SYSTEM SIG7 or its kin.
    instruction_set: Option<i64>,
    /// The statement outside any procedure that is being assembled.
    outermost: usize,
    /// The innermost.
    current: usize,
    steps_left: u64,
    depth: usize,
    /// Inside S:UFV or TCOR, where a symbol needs no value.
    tolerant: bool,
    /// A limit was passed, and the assembly is unwinding.
    stopped: bool,
    /// The first definition in this pass that proved an earlier use wrong.
    unsettled: Option<Span>,
    reports: Reports,
    listing: Option<Listing<'t>>,
}

pub(crate) fn assemble(text: &Text, options: &Options) -> Assembly {
    let mut engine = Engine::new(text);
    loop {
        engine.listing = options.listing.then(|| Listing::new(text));
        engine.run_pass();

        if engine.stopped || engine.pass >= 2 && engine.unsettled.is_none() {
            break;
        }
        if engine.pass == limits::PASSES {
            engine.report_unsettled();
            break;
        }
    }
    let module = engine.module();
    let diagnostics = engine.diagnostics();
    let listing = engine.rendered_listing(&module, &diagnostics);
    Assembly {
        module,
        diagnostics,
        listing,
    }
}

impl<'t> Engine<'t> {
    fn new(text: &'t Text) -> Self {
        let names = text.names.count();

        Self {
            text,
            pass: 0,
            symbols: Symbols::new(names),
            commands: vec![None; names],
            functions: vec![None; names],
            announced: Vec::new(),
            frames: vec![Frame::default()],
            source_regions: Vec::new(),
            sections: Sections::new(),
            section_numbers: Recurring::default(),
            literals: LiteralPool::default(),
            externals: Vec::new(),
            external_numbers: HashMap::new(),
            exports: Vec::new(),
            start: None,
            instruction_set: None,
            outermost: 0,
            current: 0,
            steps_left: 0,
            depth: 0,
            tolerant: false,
            stopped: text.is_cut_short,
            unsettled: None,
            reports: Reports::default(),
            listing: None,
        }
    }

    fn step_limit(&self) -> u64 {
        limits::BASE_STEPS + limits::STEPS_PER_LINE * self.text.lines.len() as u64
    }

    fn run_pass(&mut self) {
        self.pass += 1;
        self.symbols.start_pass(self.pass);
        self.sections.start_pass();
        self.section_numbers.rewind();
        self.source_regions = vec![None; self.text.names.regions.len()];
        self.literals = LiteralPool {
            start: self.literals.start,
            ..LiteralPool::default()
        };
        self.exports.clear();
        self.instruction_set = None;
        self.unsettled = None;
        self.reports = Reports::default();
        self.steps_left = self.step_limit();
        for (spelling, mnemonic) in mnemonic::all() {
            if let Some(name) = self.text.names.find(spelling) {
                self.commands[name.index()] = Some(Command::Instruction(mnemonic));
            }
        }
        self.run(0..self.text.statements.len(), FrameId::SOURCE);
        self.refuse_announced();
        if let Some(listing) = &mut self.listing {
            listing.end_text();
        }
        self.place_literals();
        self.label_end();
    }

    fn spelling(&self, name: Name) -> &'t str {
        self.text.names.spelling(name)
    }
}
