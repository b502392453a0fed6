//! Branches, and the changes of PSD that neither the map nor the interrupt system would notice.

use super::{Flow, NEXT};
use crate::cpu::control::{CLEAR_INTERRUPT, LOAD_POINTER};
use crate::fast::processor::{Attempt, Processor, require};
use crate::{Modes, Psd};
use sigma7_isa::{AddressMode, Opcode, Word};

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
        if is_taken {
            return self.jump();
        }
        self.charge(self.context.prices.not_taken[usize::from(opcode.code())][self.mode as usize]);
        NEXT
    }

    /// Whether a bit of the instruction that lies in its R field is set.
    #[inline(always)]
    fn asks_for(&self, bit: u32) -> bool {
        Word::ZERO.with_bits(8, 11, self.slot.r.into()).bit(bit)
    }

    /// The PSD at `address`, if the fast path may go on under it.
    #[inline(always)]
    fn new_psd(&self, address: usize) -> Attempt<Psd> {
        let old = &self.context.psd;
        require(!old.modes.contains(Modes::SLAVE) && self.is_core(address))?;
        let new = Psd::from_words([address, address | 1].map(|address| Word(self.read(address))));
        require(!new.modes.contains(Modes::MAP))?;
        require(!self.asks_for(LOAD_POINTER) || new.register_block == old.register_block)?;
        Ok(Psd {
            register_block: old.register_block,
            ..new
        })
    }

    #[inline(always)]
    fn enter(&mut self, psd: Psd) -> Attempt<Flow> {
        self.order = self.context.set_psd(psd);
        Ok(Flow::Jump(psd.address.index()))
    }
}

operations! {
    /// BCR, BCS.
    fn Branch<const CONDITIONS: u8, const WHEN_SET: bool>(cpu) {
        let is_any_set = match CONDITIONS {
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
        Ok(Flow::Execute(cpu.context.subject_slot(address, Word(cpu.read(address)))))
    }

    /// LPSD.
    fn LoadPsd(cpu) {
        let address = cpu.doubleword_address()?;
        let new = cpu.new_psd(address)?;
        require(!cpu.asks_for(CLEAR_INTERRUPT) && new.inhibits.contains(cpu.context.psd.inhibits))?;
        cpu.enter(new)
    }

    /// XPSD.
    fn ExchangePsd(cpu) {
        let address = cpu.doubleword_address()?;
        require(cpu.is_core(address))?;
        let new = cpu.new_psd(address + 2)?;
        let old = Psd { address: cpu.next_address(), conditions: cpu.conditions(), ..cpu.context.psd };
        let [first, second] = old.words();
        cpu.writable(address | 1)?;
        cpu.write(cpu.writable(address)?, first.0);
        cpu.write(address | 1, second.0);
        cpu.enter(Psd { inhibits: new.inhibits | old.inhibits, ..new })
    }
}
