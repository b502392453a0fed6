//! From instruction words to slots.

use super::cache::{Decoded, Guard, SUBJECTS, Slot, Subject};
use super::handlers;
use super::processor::Context;
use super::thread::{self, Handler};
use crate::memory::Words;
use sigma7_isa::timing::Case;
use sigma7_isa::{Address, AddressMode, Instruction, Opcode, Word};

impl Decoded {
    /// Gives the slot at `address` a handler.
    #[cold]
    pub(super) fn decode(&mut self, address: Address, words: &Words) {
        let handler = self.choose_handler(address, words);
        self.slots[address.index()].handler = handler.unwrap_or(thread::DECLINED);
    }

    fn choose_handler(&mut self, address: Address, words: &Words) -> Option<Handler> {
        let [first, second] = [address, address + 1].map(|at| Instruction(words[at.index()]));
        if self.is_volatile(address) && !self.fences.has_instruction(address) {
            // It runs as the subject of an EXU that takes no time, and so needs no guard.
            let slot = &mut self.slots[address.index()];
            (slot.operand, slot.nanos) = (address.get(), 0);
            return handlers::single(Instruction::new(Opcode::EXU, 0, address));
        }
        self.fill(address, first)?;
        if !self.is_volatile(address + 1)
            && let Some(pair) = handlers::pair(first, second)
            && self.fill(address + 1, second).is_some()
        {
            return Some(pair);
        }
        handlers::single(first)
    }

    /// Guards a word and fills in the fields of its slot, unless it must always decline.
    pub(super) fn fill(&mut self, address: Address, instruction: Instruction) -> Option<()> {
        if address.is_register()
            || !self.context.exists(address.index())
            || self.fences.has_instruction(address)
        {
            return None;
        }
        self.context.guards[address.index()] |= Guard::DECODED.bits();
        let slot = &mut self.slots[address.index()];
        *slot = self.context.slot(instruction, slot.handler)?;
        Some(())
    }
}

impl Context {
    /// The slot for the subject of an EXU.
    #[inline(always)]
    pub fn subject_slot(&mut self, address: usize, word: Word) -> Slot {
        if self.subjects[address % SUBJECTS].word != word {
            self.decode_subject(address, word);
        }
        self.subjects[address % SUBJECTS].slot
    }

    #[cold]
    #[inline(never)]
    fn decode_subject(&mut self, address: usize, word: Word) {
        // A loop that steps an instruction's address through core changes nothing else about it.
        let old = self.subjects[address % SUBJECTS];
        let is_core =
            |word: Word| !word.address().is_register() && self.exists(word.address().index());
        if matches!(Instruction(word).opcode(), Some(Opcode::LW | Opcode::STW))
            && old.word.bits(0, 14) == word.bits(0, 14)
            && is_core(old.word)
            && is_core(word)
        {
            let slot = Slot {
                operand: word.address().get(),
                ..old.slot
            };
            self.subjects[address % SUBJECTS] = Subject { word, slot };
            return;
        }
        let slot =
            handlers::subject(word.into()).and_then(|handler| self.slot(word.into(), handler));
        self.subjects[address % SUBJECTS] =
            slot.map_or(Subject::declining(word), |slot| Subject { word, slot });
    }

    fn slot(&self, instruction: Instruction, handler: Handler) -> Option<Slot> {
        let timing = &self.timing;
        let opcode = instruction.opcode()?;
        let (operand, mode) = match opcode.class().has_address() {
            true => (instruction.reference().get(), instruction.mode()),
            false if instruction.is_indirect() => return None,
            false => (instruction.value() as u32, AddressMode::Direct),
        };
        let row = match (opcode, instruction.r()) {
            (Opcode::MTB, 0) => timing.case(Case::TestByte),
            (Opcode::MTH, 0) => timing.case(Case::TestHalfword),
            (Opcode::MTW, 0) => timing.case(Case::TestWord),
            _ => timing.of(opcode),
        };
        let mut time = match is_branch(opcode) && !always_branches(instruction) {
            true => row.not_taken(mode),
            false => row.base(mode),
        };

        let is_direct =
            mode == AddressMode::Direct && opcode.class().has_address() && opcode != Opcode::S;
        if (is_direct || instruction.is_indirect()) && !self.exists(operand as usize) {
            return None;
        }
        if instruction.reference().is_register() {
            if instruction.is_indirect() {
                time += timing.case(Case::RegisterIndirect).base(mode);
            } else if is_direct && !is_branch(opcode) && opcode != Opcode::RD {
                time += timing.case(Case::RegisterOperand).base(mode);
            }
        }
        let (nanos, r, x) = (
            time.as_nanos().try_into().ok()?,
            instruction.r(),
            instruction.x(),
        );
        Some(Slot {
            handler,
            operand,
            nanos,
            r,
            x,
        })
    }
}

fn is_branch(opcode: Opcode) -> bool {
    use Opcode::*;
    matches!(opcode, BAL | BCR | BCS | BDR | BIR)
}

fn always_branches(instruction: Instruction) -> bool {
    matches!(
        (instruction.opcode(), instruction.r()),
        (Some(Opcode::BAL), _) | (Some(Opcode::BCR), 0)
    )
}
