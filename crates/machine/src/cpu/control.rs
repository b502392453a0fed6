//! The privileged instructions that change the processor's state, and entry to traps and interrupts.

use super::state::{Addressing, Cpu, Outcome};
use crate::event::Event;
use crate::interrupts::Level;
use crate::machine::State;
use crate::memory::{Memory, Place};
use crate::psd::{CLEAR_INTERRUPT, LOAD_POINTER};
use crate::{Conditions, Fault, Psd, Trap};
use sigma7_isa::timing::Case;
use sigma7_isa::{Address, Opcode, Word};

/// In a trap's XPSD: add the trap's code to the new instruction address.
const ADD_CODE: u32 = 9;
/// In a trap's or an interrupt's XPSD: its address is virtual.
const USE_MAP: u32 = 10;
/// In LPSD: leave that interrupt armed.
const REARM: u32 = 11;

impl Cpu<'_> {
    fn asks_for(&self, bit: u32) -> bool {
        self.instruction.word().bit(bit)
    }

    #[inline(always)]
    fn read_psd(&mut self, address: Address) -> Outcome<Psd> {
        let mut psd = Psd::from_words([self.read(address)?, self.read(address + 1)?].map(Word));
        if !self.asks_for(LOAD_POINTER) {
            psd.register_block = self.machine.psd.register_block;
        }
        Ok(psd)
    }

    /// LPSD.
    pub(super) fn load_psd(&mut self) -> Outcome {
        let address = self.doubleword_address()?;
        let psd = self.read_psd(address)?;
        self.machine.load_psd(psd);
        if self.asks_for(CLEAR_INTERRUPT) {
            self.clear_interrupt(self.asks_for(REARM));
        }
        Ok(())
    }

    fn clear_interrupt(&mut self, rearm: bool) {
        self.machine.catch_up_clocks();
        self.machine.interrupts.clear_highest_active(rearm);
    }

    /// XPSD: stores the PSD and loads the next doubleword. It can set inhibits, but not clear them.
    pub(super) fn exchange_psd(&mut self) -> Outcome {
        let (address, old) = (self.doubleword_address()?, self.machine.psd);
        let [first, second] = old.words();
        self.write(address, first.0)?;
        self.write(address + 1, second.0)?;
        let mut new = self.read_psd(address + 2)?;
        new.inhibits |= old.inhibits;
        self.machine.load_psd(new);
        Ok(())
    }

    /// LRP.
    pub(super) fn load_register_pointer(&mut self) -> Outcome {
        let register_block = Word(self.word_operand()?).bits(23, 27) as u8;
        self.machine.load_psd(Psd {
            register_block,
            ..self.machine.psd
        });
        Ok(())
    }

    /// WAIT.
    pub(super) fn wait(&mut self) -> Outcome {
        self.word_address()?;
        self.machine.state = State::Waiting;
        self.machine.io.begin_wait();
        Ok(())
    }

    /// MMC: the X field chooses locks, access codes or the map. R points to their image, and Ru1
    /// holds a count of its words in bits 0-7, where 0 means 256, and the first page in bits 15-22.
    pub(super) fn move_to_memory_control(&mut self) -> Outcome {
        let (bits, set): (u32, fn(&mut Memory, u8, u8)) = match self.instruction.x() {
            1 => (2, Memory::set_lock),
            2 => (2, Memory::set_access_code),
            4 => (8, Memory::set_map),
            _ => return Ok(()),
        };
        // Two-bit controls start at a multiple of four pages.
        let last_page_bit = if bits == 2 { 20 } else { 22 };
        loop {
            let image = Word(self.read(Address::new(self.get(self.r())))?);
            let mut page =
                (Word(self.get(self.ru1())).bits(15, last_page_bit) << (22 - last_page_bit)) as u8;
            for first in (0..32).step_by(bits as usize) {
                set(
                    &mut self.machine.memory,
                    page,
                    image.bits(first, first + bits - 1) as u8,
                );
                page = page.wrapping_add(1);
            }
            self.advance_source();
            let control = Word(self.get(self.ru1()).wrapping_sub(1 << 24));
            let control =
                control.with_bits(15, last_page_bit, u32::from(page) >> (22 - last_page_bit));
            self.set(self.ru1(), control.0);
            self.cost.units += 1;
            if control.bits(0, 7) == 0 || self.cost.units == 256 || self.is_interrupted() {
                return Ok(());
            }
        }
    }

    /// Executes the XPSD in a trap location, which saves the address of the trapping instruction.
    pub(super) fn take_trap(&mut self, trap: Trap) {
        self.log.record(Event::Trap(trap));
        if !matches!(trap, Trap::Call { .. }) {
            self.charge(Case::Trap);
        }
        self.fetch(Place::Core(trap.location()));
        if !self.enter_by_exchange() {
            let (at, found) = (self.machine.psd.address, self.instruction.word());
            self.machine.state = State::Faulted(Fault::TrapLocation { trap, at, found });
            return;
        }
        *self.conditions() |= Conditions::from_bits_truncate(trap.code());
        if self.asks_for(ADD_CODE) {
            self.machine.psd.address = self.machine.psd.address + trap.code().into();
        }
    }

    /// Executes the instruction in an interrupt location, as a step of its own.
    pub fn take_interrupt(&mut self, level: Level) {
        let location = level.location();
        self.log.record(Event::Interrupt { location });
        self.machine.interrupts.activate(level);
        self.fetch(Place::Core(location));
        let has_worked = match self.instruction.opcode() {
            Some(opcode @ (Opcode::MTB | Opcode::MTH | Opcode::MTW)) => self.count(opcode, level),
            _ => self.enter_by_exchange(),
        };
        if !has_worked {
            let found = self.instruction.word();
            self.machine.state = State::Faulted(Fault::InterruptLocation { location, found });
        }
        self.end_step();
    }

    /// Whether the fetched instruction is an XPSD, and has worked.
    fn enter_by_exchange(&mut self) -> bool {
        self.addressing = if self.asks_for(USE_MAP) {
            Addressing::Virtual
        } else {
            Addressing::Real
        };
        self.instruction.opcode() == Some(Opcode::XPSD)
            && self.timed(Opcode::XPSD, Self::exchange_psd).is_ok()
    }

    /// A single-instruction interrupt, which leaves the PSD alone and rearms its level at once.
    /// Counter 4 alone counts in virtual memory.
    fn count(&mut self, opcode: Opcode, level: Level) -> bool {
        let is_virtual = level == Level::COUNT_PULSES[3];
        self.addressing = if is_virtual {
            Addressing::Virtual
        } else {
            Addressing::Real
        };
        let conditions = *self.conditions();
        let count = self.timed(opcode, |cpu| cpu.modify(opcode.class()));
        *self.conditions() = conditions;
        self.charge(Case::CounterInterrupt);
        self.clear_interrupt(true);
        if let (Ok(0), Some(zero_level)) = (count, level.counter_zero()) {
            self.machine.interrupts.trigger(zero_level);
        }
        count.is_ok()
    }
}
