//! Chooses the instructions of a trace, and the code for each.

use super::trace::{
    Aside, CONTEXT, FUEL, InOrder, ORDER, SLOTS, Sequel, Spent, Step, Trace, WORDS,
};
use super::x86::Arithmetic::*;
use super::x86::Condition::{Greater, Less, Overflow};
use super::x86::Place::At;
use super::x86::Register::*;
use super::x86::Shift;
use super::x86::Size::*;
use crate::fast::decode::Decoder;
use crate::fast::handlers;
use crate::fast::operations::LOADS_CONDITIONS;
use crate::fast::state::Slot;
use crate::memory::{Memory, Place, page_of};
use sigma7_isa::Opcode::*;
use sigma7_isa::{Address, AddressMode, Instruction};

const LONGEST: usize = 32;

/// For each instruction of a trace, its address in its space and its real address.
pub(super) type Sources = Vec<(Address, Address)>;

/// The code for the trace from `head`.
pub(super) fn compile(
    decoder: &mut Decoder,
    head: Address,
    memory: &mut Memory,
) -> Option<(Vec<u8>, Sources)> {
    let steps = follow(decoder, head, memory);
    let mut trace = Trace::new(&decoder.context, head);
    trace.require_fuel(Aside::HandOver, steps.first()?);
    let (mut next, mut spent, mut sources) = (Some(head), Spent::default(), Vec::new());
    for mut step in steps {
        step.before = spent;
        trace.pages.push(page_of(step.at));
        let Some(sequel) = trace.instruction(&mut step) else {
            break;
        };
        sources.push((step.at, decoder.real(step.at)?));
        spent = step.after(0);
        next = match sequel {
            Sequel::At(next) => Some(next),
            Sequel::Ended => None,
        };
    }
    // The last of these may be that of an instruction that was left out.
    trace.pages.truncate(sources.len());
    if let Some(next) = next {
        trace.leave_for(next, spent);
    }
    trace.set_whole_time(spent);
    trace.add_asides();
    (!sources.is_empty()).then_some((trace.code.0, sources))
}

/// The instructions from `head`, through direct jumps and up to any other.
fn follow(decoder: &mut Decoder, head: Address, memory: &mut Memory) -> Vec<Step> {
    let (mut at, mut steps) = (head, Vec::<Step>::new());
    while steps.len() < LONGEST && steps.iter().all(|step| step.at != at) {
        let Some(step) = settled(decoder, at, memory).or_else(|| readdressed(decoder, at, memory))
        else {
            break;
        };
        steps.push(step);
        at = match (step.opcode, step.slot.r, step.instruction.mode()) {
            (BAL, _, AddressMode::Direct) | (BCR, 0, AddressMode::Direct) => {
                step.instruction.reference()
            }
            (BAL | EXU | LPSD | XPSD, ..) | (BCR, 0, _) => break,
            _ => at + 1,
        };
    }
    steps
}

/// The step for a word that does not change.
fn settled(decoder: &mut Decoder, at: Address, memory: &mut Memory) -> Option<Step> {
    let instruction = decoder.fill(at, memory)?;
    Some(Step {
        at,
        opcode: instruction.opcode()?,
        instruction,
        slot: decoder.slots_for(at)[at.index()],
        threaded: handlers::general(instruction)?,
        before: Spent::default(),
        pattern: None,
    })
}

/// The step for a simple instruction that the program keeps giving other addresses. It does what an
/// instruction would do that was indirect through its own word.
fn readdressed(decoder: &mut Decoder, at: Address, memory: &Memory) -> Option<Step> {
    let real = decoder
        .real(at)
        .filter(|&real| !real.is_register() && !decoder.has_sentry(real))?;
    let word = memory.read(Place::Core(real));
    let (found, opcode) = (Instruction(word), Instruction(word).opcode()?);
    let is_simple = matches!(
        opcode,
        LB | LH
            | LW
            | LD
            | STB
            | STH
            | STW
            | STD
            | AH
            | AW
            | AWM
            | SH
            | SW
            | AND
            | OR
            | EOR
            | CB
            | CH
            | CW
            | CD
    );
    if !is_simple || found.is_indirect() {
        return None;
    }
    let instruction = Instruction(word.with_bits(15, 31, at.get()));
    Some(Step {
        at,
        opcode,
        instruction: instruction.indirect(),
        slot: Slot {
            nanos: decoder.nanos(instruction)?,
            r: found.r(),
            ..Slot::default()
        },
        threaded: decoder.fill_volatile(at)?,
        before: Spent::default(),
        pattern: Some(word.with_bits(15, 31, 0)),
    })
}

impl Trace<'_> {
    /// Makes the code for an instruction, or makes none and gives `None`.
    fn instruction(&mut self, step: &mut Step) -> Option<Sequel> {
        if let Some(pattern) = step.pattern {
            self.require_pattern(step, pattern);
        }
        let saving = self.foresee_overlap(step);
        let conditions = self.conditions.take();
        let count = conditions.map(|conditions| conditions.word_count());
        let mut inline = Some(());
        match (step.opcode, step.slot.r) {
            (BAL, _) | (BCR, 0) => return Some(self.branch(step)),
            (EXU, _) => return self.execute(step),
            (LPSD | XPSD, _) => return self.change_status(step),
            (BCS, 0) => self.require_indirect_word(step),
            (BCR | BCS, _) => self.branch_on_conditions(step),
            (BIR, _) => self.branch_on_count(step, 1, Less),
            (BDR, _) => self.branch_on_count(step, -1, Greater),

            (LI | LB | LH | LW, _) => self.load(step),
            (LCW, _) => self.load_negated(step),
            (LD | LCD, _) => self.load_doubleword(step),
            (LCFI, 0) => {}
            (LCFI, LOADS_CONDITIONS) => self.load_conditions(step),
            (LCF, LOADS_CONDITIONS) => self.load_conditions_from_memory(step),
            (STB | STH | STW, _) => self.store(step),
            (STD, _) => self.store_doubleword(step),
            (XW, _) => self.exchange(step),
            (AI | AH | AW, _) => self.add(step, Add),
            (SH | SW, _) => self.add(step, Subtract),
            (AD, _) => self.add_doubleword(step, Add),
            (SD, _) => self.add_doubleword(step, Subtract),
            (MH, _) => self.multiply_halfword(step),
            (MTB | MTH | MTW, 0) => self.test_operand(step),
            (AWM | MTW, _) => self.add_to_memory(step),
            (MI | MW, _) => self.multiply(step),
            (DW, _) => self.divide(step),
            (AND, _) => self.logical(step, And),
            (OR, _) => self.logical(step, Or),
            (EOR, _) => self.logical(step, Xor),
            (CI | CB | CH | CW, _) => self.compare(step),
            (CD, _) => self.compare_doubleword(step),
            (CLM, _) => self.compare_with_limits(step),

            (S, _) => inline = self.shift(step),
            (PSW | PLW, _) => inline = self.push_or_pull(step, 1),
            (PSM | PLM, _) => inline = count.and_then(|count| self.push_or_pull(step, count)),
            (LM | STM, _) => {
                inline = count.and_then(|count| self.load_or_store_multiple(step, count))
            }
            _ => inline = self.floating(step),
        }
        if inline.is_none() {
            self.call(step)?;
        } else if let Some(saving) = saving {
            self.take_overlap(step, saving);
        }
        let (r, names_register) = (step.slot.r, step.instruction.reference().is_register());
        self.in_order = match step.opcode {
            _ if inline.is_none() => InOrder::Nothing,
            LI | LB | LH | LW | LCW | AI | AH | AW | SH | SW | AND | OR | EOR => {
                InOrder::Register(r)
            }
            LD | LCD | AD | SD | FAL | FSL | FML | FDL if r % 2 == 0 => InOrder::Pair(r),
            // A store that reaches a register in any other way is handed over.
            STB | STH | STW | STD if !(step.is_direct() && names_register) => self.in_order,
            BCR | BCS => self.in_order,
            _ => InOrder::Nothing,
        };
        Some(Sequel::At(step.at + 1))
    }

    /// Calls the instruction's routine, which takes from the fuel what the slot's time leaves out.
    fn call(&mut self, step: &Step) -> Option<()> {
        let routine = handlers::called(step.instruction)?;
        // With the return address of the handler's caller, these keep the stack aligned.
        let saved = [CONTEXT, WORDS, SLOTS];
        saved
            .into_iter()
            .for_each(|register| self.code.push(register));
        self.code.set(Bits32, Rdx, step.at.get() as i32);
        self.code.set_wide(Rcx, step.slot.fields());
        let unsettled = step.after(0).nanos;
        self.code.immediate(Bits64, Subtract, FUEL, unsettled);
        self.code.call(routine as usize);
        self.code.load_address(FUEL, At(Rax, unsettled));
        self.code.load(Bits64, ORDER, Rdx);
        saved
            .into_iter()
            .rev()
            .for_each(|register| self.code.pop(register));
        self.require_fuel(Aside::AfterRoutine, step);
        Some(())
    }

    fn after_routine(&mut self, step: &Step) {
        // Only the mark of declining makes the fuel's two leftmost bits differ.
        self.code.combine(Bits64, Add, Rax, Rax);
        let has_declined = self.code.jump_if(Overflow);
        self.leave_for(step.at + 1, step.after(0));
        self.code.land(has_declined);
        self.code.shift(Bits64, Shift::RightSigned, Rax, 1);
        self.code.load_address(FUEL, At(Rax, step.after(0).nanos));
        self.hand_over(step);
    }

    fn add_asides(&mut self) {
        self.in_order = InOrder::Nothing;
        // An instruction's hand-overs come one after another, and share their code.
        let mut last_hand_over = None;
        while let Some((jump, aside, step)) = self.asides.pop() {
            if let (Aside::HandOver, Some((at, label))) = (&aside, last_hand_over)
                && at == step.at
            {
                self.code.land_at(jump, label);
                continue;
            }
            self.code.land(jump);
            match aside {
                Aside::HandOver => {
                    last_hand_over = Some((step.at, self.code.label()));
                    self.hand_over(&step);
                }
                Aside::BranchTaken => self.branch_taken(&step),
                Aside::OtherSubject => self.dispatch_subject(&step),
                Aside::AfterRoutine => self.after_routine(&step),
                Aside::WrapAddress(back) => {
                    self.wrap_address(&step);
                    self.code.jump_back(back);
                }
            }
        }
    }
}
