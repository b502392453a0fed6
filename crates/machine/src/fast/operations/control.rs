//! Branches, and the changes of PSD that neither the map nor the interrupt system would notice.

use super::{Flow, NEXT};
use crate::Conditions;
use crate::cpu::control::{CLEAR_INTERRUPT, LOAD_POINTER};
use crate::fast::processor::{Attempt, Processor, psd, require};
use sigma7_isa::{AddressMode, Instruction, Opcode, Word};

/// For [`Branch`]: the conditions are not known until the R field is read.
pub(in crate::fast) const ANY_CONDITIONS: u8 = u8::MAX;

impl Processor<'_> {
    /// The decoder has seen that a direct target exists.
    #[inline(always)]
    fn jump(&self) -> Attempt<Flow> {
        let target = self.effective_address();
        require(self.mode == AddressMode::Direct || self.context.exists(target))?;
        Ok(Flow::Jump(target))
    }

    #[inline(always)]
    fn branch_if(&mut self, is_taken: bool, opcode: Opcode) -> Attempt<Flow> {
        if !is_taken {
            return NEXT;
        }
        let flow = self.jump()?;
        self.charge(self.context.prices.taken[usize::from(opcode.code())][self.mode as usize]);
        Ok(flow)
    }

    /// Whether a bit of the instruction that lies in its R field is set.
    #[inline(always)]
    fn asks_for(&self, bit: u32) -> bool {
        Word::ZERO.with_bits(8, 11, self.slot.r.into()).bit(bit)
    }

    /// The PSD at `address`, if the fast path may go on under it.
    #[inline(always)]
    fn new_psd(&self, address: usize) -> Attempt<[u32; 2]> {
        let (old, new) = (
            self.context.psd,
            [self.read(address), self.read(address | 1)],
        );
        require(old[0] & psd::SLAVE | new[0] & psd::MAP == 0 && self.is_core(address))?;
        let block_change = (old[1] ^ new[1]) & psd::BLOCK;
        require(block_change == 0 || !self.asks_for(LOAD_POINTER))?;
        Ok([new[0], new[1] ^ block_change])
    }

    #[inline(always)]
    fn enter(&mut self, psd: [u32; 2]) -> Attempt<Flow> {
        self.order = self.context.set_psd(psd);
        Ok(Flow::Jump(Word(psd[0]).address().index()))
    }
}

operations! {
    /// BCR, BCS.
    fn Branch<const CONDITIONS: u8, const WHEN_SET: bool>(cpu) {
        let is_any_set = match CONDITIONS {
            0 if !WHEN_SET => return cpu.jump(),
            0 => false,
            1 => cpu.order < 0,
            2 => cpu.order.wrapping_neg() < 0,
            3 => cpu.order != 0,
            4 => cpu.context.cc2 != 0,
            _ => cpu.conditions().bits() & cpu.slot.r != 0,
        };
        cpu.branch_if(is_any_set == WHEN_SET, if WHEN_SET { Opcode::BCS } else { Opcode::BCR })
    }

    /// BIR, BDR.
    fn BranchOnCount<const CHANGE: i32>(cpu) {
        let count = (cpu.register() as i32).wrapping_add(CHANGE);
        let flow = match CHANGE {
            1 => cpu.branch_if(count < 0, Opcode::BIR)?,
            _ => cpu.branch_if(count > 0, Opcode::BDR)?,
        };
        cpu.write(cpu.r(), count as u32);
        Ok(flow)
    }

    /// BAL.
    fn BranchAndLink(cpu) {
        let flow = cpu.jump()?;
        cpu.write(cpu.r(), cpu.next_address().get());
        Ok(flow)
    }

    /// LCFI, when it loads nothing.
    fn NoOperation(_cpu) {
        NEXT
    }

    /// EXU.
    fn Execute(cpu) {
        let address = cpu.effective_address();
        require(cpu.is_core(address))?;
        let subject = Instruction(Word(cpu.read(address)));
        let target = subject.reference().index();
        // A table of calls is the commonest use, and this spares it a handler.
        let is_call = subject == Instruction::new(Opcode::BAL, subject.r(), subject.reference());
        if is_call && cpu.context.exists(target) {
            cpu.write(subject.r().into(), cpu.next_address().get());
            cpu.charge(cpu.context.prices.branch_and_link);
            return Ok(Flow::Jump(target));
        }
        Ok(Flow::Execute(cpu.context.subject_slot(address, subject.word())))
    }

    /// RD, when it only reads the sense switches.
    fn ReadSenseSwitches(cpu) {
        require(cpu.context.psd[0] & psd::SLAVE == 0 && cpu.reference() == 0)?;
        cpu.set_conditions(Conditions::from_bits_retain(cpu.context.sense_switches));
        NEXT
    }

    /// LPSD.
    fn LoadPsd(cpu) {
        let address = cpu.doubleword_address()?;
        let new = cpu.new_psd(address)?;
        require(!cpu.asks_for(CLEAR_INTERRUPT) && cpu.context.psd[1] & !new[1] & psd::INHIBITS == 0)?;
        cpu.enter(new)
    }

    /// XPSD.
    fn ExchangePsd(cpu) {
        let address = cpu.doubleword_address()?;
        require(cpu.is_core(address))?;
        let new = cpu.new_psd(address + 2)?;
        let old = cpu.context.psd_at(cpu.next_address(), cpu.order);
        cpu.writable(address | 1)?;
        cpu.write(cpu.writable(address)?, old[0]);
        cpu.write(address | 1, old[1]);
        cpu.enter([new[0], new[1] | old[1] & psd::INHIBITS])
    }
}
