//! Branches, and the changes of PSD that stay in their space and let in no interrupt.

use crate::fast::processor::{Attempt, Declined, Flow, NEXT, Processor, operations, require};
use crate::fast::state::{Form, Slot, psd};
use crate::memory::{ADDRESSES, Access, REGISTERS};
use crate::psd::{CLEAR_INTERRUPT, Conditions, LOAD_POINTER};
use sigma7_isa::timing::Case;
use sigma7_isa::{AddressMode, Instruction, Opcode, Word};

/// For [`Branch`]: the conditions are not known until the R field is read.
pub(in crate::fast) const ANY_CONDITIONS: u8 = u8::MAX;

impl Processor<'_> {
    #[inline(always)]
    fn may_fetch(&self, target: usize) -> bool {
        match self.is_general() {
            true => self.context.may_fetch(target),
            false => self.context.exists(target),
        }
    }

    /// The decoder has seen that a target exists if it is direct and real.
    #[inline(always)]
    fn jump(&mut self) -> Attempt<Flow> {
        let target = self.effective_address()?;
        require(self.mode == AddressMode::Direct as usize || self.may_fetch(target))?;
        self.overlap(self.fetched_from, target);
        Ok(Flow::Jump(target))
    }

    #[inline(always)]
    fn branch_if(&mut self, is_taken: bool, opcode: Opcode) -> Attempt<Flow> {
        if !is_taken {
            // The indirect word is read even so.
            return self.reference().and(NEXT);
        }
        self.charge(self.context.prices.taken(opcode, self.mode()));
        self.jump()
    }

    /// Whether a bit of the instruction that lies in its R field is set.
    #[inline(always)]
    fn asks_for(&self, bit: u32) -> bool {
        Word::ZERO.with_bits(8, 11, self.slot.r.into()).bit(bit)
    }

    /// The PSD at `address`, if the fast path may go on under it.
    #[inline(always)]
    fn new_psd(&self, address: usize) -> Attempt<[u32; 2]> {
        let address = self.core(address % ADDRESSES, Access::Read)?;
        let (old, new) = (
            self.context.psd,
            [self.read(address), self.read(address | 1)],
        );
        let of_space = if old[0] & psd::MAP == 0 {
            psd::MAP
        } else {
            psd::MAP | psd::SLAVE
        };
        require(old[0] & psd::SLAVE | (old[0] ^ new[0]) & of_space == 0)?;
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
        let address = cpu.effective_address()?;
        let is_in_register = cpu.is_general() && address < REGISTERS;
        let subject = Instruction(Word(cpu.read(if is_in_register { address } else { cpu.core(address, Access::Read)? })));
        let (reference, space) = (subject.reference(), cpu.space());
        if cpu.is_interleaved() {
            require(!is_in_register)?;
            cpu.context.subject_at = address as u32;
        }
        // A table of calls is the commonest use, and this spares it a handler.
        let is_call = subject.word().bits(0, 7) == u32::from(Opcode::BAL.code()) && subject.x() == 0;
        if is_call && !is_in_register && !cpu.is_interleaved() && cpu.may_fetch(reference.index()) {
            cpu.write(subject.r().into(), cpu.next_address().get());
            cpu.charge(cpu.context.prices.branch_and_link[usize::from(space.is_mapped())]);
            return Ok(Flow::Jump(reference.index()));
        }
        let form = &cpu.context.forms[Form::index(subject.word(), space)];
        let Some(handler) = form.handler else {
            return Ok(Flow::Decode(subject.word()));
        };
        let mut nanos = form.nanos[usize::from(subject.x() != 0)][usize::from(reference.is_register())];
        if is_in_register {
            let total = i64::from(nanos) + cpu.context.prices.addition(Case::RegisterFetch, subject.timed_mode());
            nanos = total.try_into().map_err(|_| Declined)?;
        }
        Ok(Flow::Execute(Slot { handler, operand: subject.word().0, nanos, r: subject.r(), x: subject.x() }))
    }

    /// Executes the instruction at its own address, unless a sentry there stops it.
    fn PassSentries(cpu) {
        let real = if cpu.at < REGISTERS { cpu.at } else { cpu.core(cpu.at, Access::Fetch)? };
        for sentry in cpu.context.sentries.iter().filter(|sentry| sentry.address.index() == real) {
            require(Word(cpu.read(usize::from(sentry.register) % REGISTERS)).address() != sentry.value)?;
        }
        Execute::execute(cpu)
    }

    /// RD, when it only reads the sense switches.
    fn ReadSenseSwitches(cpu) {
        require(cpu.context.psd[0] & psd::SLAVE == 0 && cpu.effective_address()? == 0)?;
        cpu.set_conditions(Conditions::from_bits_retain(cpu.context.sense_switches));
        NEXT
    }

    /// LPSD.
    fn LoadPsd(cpu) {
        let new = cpu.new_psd(cpu.effective_doubleword()?)?;
        require(!cpu.asks_for(CLEAR_INTERRUPT) && cpu.context.psd[1] & !new[1] & psd::INHIBITS == 0)?;
        cpu.enter(new)
    }

    /// XPSD.
    fn ExchangePsd(cpu) {
        let address = cpu.effective_doubleword()?;
        let (new, address) = (cpu.new_psd(address + 2)?, cpu.core(address, Access::Write)?);
        let old = cpu.context.psd_at(cpu.next_address(), cpu.order);
        cpu.all_writable(address, 2)?;
        cpu.write(address, old[0]);
        cpu.write(address | 1, old[1]);
        cpu.enter([new[0], new[1] | old[1] & psd::INHIBITS])
    }
}
