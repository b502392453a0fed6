//! Instructions that move a run of registers, with or without a stack. They decline unless all
//! their operands are in core.

use crate::alu::stack::StackPointer;
use crate::fast::processor::{Attempt, Declined, NEXT, Processor, operations};
use crate::memory::{Access, REGISTERS};
use sigma7_isa::{Opcode, Word};

impl Processor<'_> {
    #[inline(always)]
    fn word_count(&self, is_multiple: bool) -> usize {
        if is_multiple {
            self.conditions().word_count().into()
        } else {
            1
        }
    }

    #[inline(always)]
    fn load_registers(&mut self, first: usize, count: usize) -> Attempt {
        let first = self.run(first, count, Access::Read)?;
        for offset in 0..count {
            self.write((self.r() + offset) % REGISTERS, self.read(first + offset));
        }
        Ok(())
    }

    #[inline(always)]
    fn store_registers(&mut self, first: usize, count: usize) -> Attempt {
        let first = self.run(first, count, Access::Write)?;
        self.all_writable(first, count)?;
        for offset in 0..count {
            self.write(first + offset, self.read((self.r() + offset) % REGISTERS));
        }
        Ok(())
    }

    /// The address of the stack pointer doubleword, and its contents, if it can take the change. If
    /// it cannot, and does not trap, the instruction has only the condition code to set.
    #[inline(always)]
    fn stack(&mut self, change: i32) -> Attempt<Option<(usize, StackPointer)>> {
        let address = self.core(self.effective_doubleword()?, Access::Write)?;
        self.all_writable(address, 2)?;
        let [top, counts] = [address, address | 1].map(|at| Word(self.read(at)));
        let stack = StackPointer { top, counts };
        let limits_passed = stack.limits_passed(change).map_err(|_| Declined)?;
        if !limits_passed.is_empty() {
            std::hint::cold_path();
            self.set_conditions(limits_passed | stack.fullness());
            return Ok(None);
        }
        Ok(Some((address, stack)))
    }

    #[inline(always)]
    fn set_stack(&mut self, address: usize, stack: StackPointer) {
        self.write(address, stack.top.0);
        self.write(address | 1, stack.counts.0);
        self.set_conditions(stack.fullness());
    }
}

operations! {
    /// LM.
    fn LoadMultiple(cpu) {
        let count = cpu.word_count(true);
        cpu.load_registers(cpu.effective_address()?, count)?;
        cpu.charge_units(Opcode::LM, count);
        NEXT
    }

    /// STM.
    fn StoreMultiple(cpu) {
        let count = cpu.word_count(true);
        cpu.store_registers(cpu.effective_address()?, count)?;
        cpu.charge_units(Opcode::STM, count);
        NEXT
    }

    /// PSW, PSM.
    fn Push<const IS_MULTIPLE: bool>(cpu) {
        let count = cpu.word_count(IS_MULTIPLE);
        let Some((address, stack)) = cpu.stack(count as i32)? else { return NEXT };
        cpu.store_registers(stack.top.address().index() + 1, count)?;
        cpu.set_stack(address, stack.changed(count as i32));
        cpu.charge_units(if IS_MULTIPLE { Opcode::PSM } else { Opcode::PSW }, count);
        NEXT
    }

    /// PLW, PLM.
    fn Pull<const IS_MULTIPLE: bool>(cpu) {
        let count = cpu.word_count(IS_MULTIPLE);
        let Some((address, stack)) = cpu.stack(-(count as i32))? else { return NEXT };
        let stack = stack.changed(-(count as i32));
        cpu.load_registers(stack.top.address().index() + 1, count)?;
        cpu.set_stack(address, stack);
        if IS_MULTIPLE {
            cpu.charge_units(Opcode::PLM, count);
        }
        NEXT
    }

    /// MSP.
    fn ModifyStackPointer(cpu) {
        let change = (cpu.register() as i16).into();
        let Some((address, stack)) = cpu.stack(change)? else { return NEXT };
        cpu.set_stack(address, stack.changed(change));
        NEXT
    }
}
