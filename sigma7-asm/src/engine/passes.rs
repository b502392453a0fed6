//! Pass after pass, until every forward reference has settled.

use sigma7_isa::TimingTable;

use super::frame::FrameId;
use super::state::{Command, Engine, LiteralPool, Reports};
use crate::assembly::{Assembly, Options};
use crate::listing::Listing;
use crate::syntax::Text;
use crate::{limits, mnemonic};

pub(crate) fn assemble(text: &Text, options: &Options, times: Option<&TimingTable>) -> Assembly {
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
    let listing = engine.rendered_listing(&module, &diagnostics, times);
    Assembly {
        module,
        diagnostics,
        listing,
    }
}

impl Engine<'_> {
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
}
