//! From instruction words to slots.

use super::cache::{Decoded, Guard, Slot};
use super::handlers;
use super::thread::{self, Handler};
use crate::memory::Words;
use sigma7_isa::timing::Case;
use sigma7_isa::{Address, AddressMode, Instruction, Opcode, TimingTable};

impl Decoded {
    /// Gives the slot at `address` a handler.
    #[cold]
    pub(super) fn decode(&mut self, address: Address, words: &Words, timing: &TimingTable) {
        let handler = self.choose_handler(address, words, timing);
        self.slots[address.index()].handler = handler.unwrap_or(thread::declined);
    }

    fn choose_handler(
        &mut self,
        address: Address,
        words: &Words,
        timing: &TimingTable,
    ) -> Option<Handler> {
        let [first, second] = [address, address + 1].map(|at| Instruction(words[at.index()]));
        self.fill(address, first, timing)?;
        // What follows a sure branch may be data, and a store into a decoded word is slow.
        if !always_branches(first)
            && let Some(pair) = handlers::pair(first, second)
            && self.fill(address + 1, second, timing).is_some()
        {
            return Some(pair);
        }
        handlers::single(first)
    }

    /// Guards a word and fills in the fields of its slot, unless it must always decline.
    fn fill(
        &mut self,
        address: Address,
        instruction: Instruction,
        timing: &TimingTable,
    ) -> Option<()> {
        if address.is_register() || !self.context.exists(address.index()) {
            return None;
        }
        self.context.guards[address.index()] |= Guard::DECODED.bits();
        let opcode = instruction.opcode()?;
        let (operand, mode) = match opcode.class().has_address() {
            true => (instruction.reference().get(), instruction.mode()),
            false if instruction.is_indirect() => return None,
            false => (instruction.value() as u32, AddressMode::Direct),
        };
        let mut time = match (opcode, instruction.r()) {
            (Opcode::MTB, 0) => timing.case(Case::TestByte),
            (Opcode::MTH, 0) => timing.case(Case::TestHalfword),
            (Opcode::MTW, 0) => timing.case(Case::TestWord),
            _ => timing.of(opcode),
        }
        .base(mode);

        let is_direct =
            mode == AddressMode::Direct && opcode.class().has_address() && opcode != Opcode::S;
        if (is_direct || instruction.is_indirect()) && !self.context.exists(operand as usize) {
            return None;
        }
        if instruction.reference().is_register() {
            if instruction.is_indirect() {
                time += timing.case(Case::RegisterIndirect).base(mode);
            } else if is_direct && !is_branch(opcode) {
                time += timing.case(Case::RegisterOperand).base(mode);
            }
        }
        let (nanos, r, x) = (
            time.as_nanos().try_into().ok()?,
            instruction.r(),
            instruction.x(),
        );
        let slot = &mut self.slots[address.index()];
        *slot = Slot {
            operand,
            nanos,
            r,
            x,
            ..*slot
        };
        Some(())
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
