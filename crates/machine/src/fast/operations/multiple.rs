//! Instructions that move a run of registers, with or without a stack. They decline unless all
//! their operands are in core.

use super::NEXT;
use crate::cpu::stack::StackPointer;
use crate::fast::processor::{Attempt, Declined, Processor, require};
use crate::memory::REGISTERS;
use sigma7_isa::{Opcode, Word};
use std::ops::Range;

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
    fn core(&self, first: usize, count: usize) -> Attempt<Range<usize>> {
        require(self.is_core(first) && self.is_core(first + count - 1))?;
        Ok(first..first + count)
    }

    #[inline(always)]
    fn load_registers(&mut self, addresses: Range<usize>) {
        for (address, register) in addresses.zip(self.r()..) {
            self.write(register % REGISTERS, self.read(address));
        }
    }

    #[inline(always)]
    fn store_registers(&mut self, addresses: Range<usize>) -> Attempt {
        for address in addresses.clone() {
            self.writable(address)?;
        }
        for (address, register) in addresses.zip(self.r()..) {
            self.write(address, self.read(register % REGISTERS));
        }
        Ok(())
    }

    /// The address of the stack pointer doubleword, and its contents, if it can take the change.
    #[inline(always)]
    fn stack(&mut self, change: i32) -> Attempt<(usize, StackPointer)> {
        let address = self.doubleword_address()?;
        require(self.is_core(address))?;
        let top = Word(self.read(self.writable(address)?));
        let stack = StackPointer {
            top,
            counts: Word(self.read(self.writable(address | 1)?)),
        };
        require(
            stack
                .limits_passed(change)
                .map_err(|_| Declined)?
                .is_empty(),
        )?;
        Ok((address, stack))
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
        let addresses = cpu.core(cpu.effective_address(), cpu.word_count(true))?;
        cpu.charge_units(Opcode::LM, addresses.len());
        cpu.load_registers(addresses);
        NEXT
    }

    /// STM.
    fn StoreMultiple(cpu) {
        let addresses = cpu.core(cpu.effective_address(), cpu.word_count(true))?;
        cpu.store_registers(addresses.clone())?;
        cpu.charge_units(Opcode::STM, addresses.len());
        NEXT
    }

    /// PSW, PSM.
    fn Push<const IS_MULTIPLE: bool>(cpu) {
        let count = cpu.word_count(IS_MULTIPLE);
        let (address, stack) = cpu.stack(count as i32)?;
        cpu.store_registers(cpu.core(stack.top.address().index() + 1, count)?)?;
        cpu.set_stack(address, stack.changed(count as i32));
        cpu.charge_units(if IS_MULTIPLE { Opcode::PSM } else { Opcode::PSW }, count);
        NEXT
    }

    /// PLW, PLM.
    fn Pull<const IS_MULTIPLE: bool>(cpu) {
        let count = cpu.word_count(IS_MULTIPLE);
        let (address, stack) = cpu.stack(-(count as i32))?;
        let stack = stack.changed(-(count as i32));
        cpu.load_registers(cpu.core(stack.top.address().index() + 1, count)?);
        cpu.set_stack(address, stack);
        if IS_MULTIPLE {
            cpu.charge_units(Opcode::PLM, count);
        }
        NEXT
    }
}
