//! The five I/O instructions, and RD and WD.
//!
//! The effective address of RD and WD is a mode in bits 16-19 and a function in bits 20-31. If no
//! external equipment answers to a mode, the watchdog timer runs out.

use super::state::{Cpu, Outcome};
use crate::event::Event;
use crate::io::{DeviceAddress, Operation};
use crate::memory::ChannelPort;
use crate::{Conditions, Inhibits, Trap};
use sigma7_isa::timing::Case;
use sigma7_isa::{Opcode, Word};

const INTERNAL_MODE: u32 = 0;
const INTERRUPT_MODE: u32 = 1;
const NOT_RECOGNIZED: u8 = 3;

impl Cpu<'_> {
    /// SIO, TIO, TDV, HIO, AIO. They set CC1 and CC2, and give status unless R is 0.
    pub(super) fn input_output(&mut self, opcode: Opcode) -> Outcome {
        let device = Word::from(self.word_address()?).bits(21, 31) as u16;
        let operation = match opcode {
            Opcode::SIO => Operation::Start(self.get(0) as u16),
            Opcode::TIO => Operation::Test,
            Opcode::TDV => Operation::TestDevice,
            Opcode::HIO => Operation::Halt,
            _ => Operation::Acknowledge,
        };
        self.log.record(Event::Io { opcode, device });
        let (r, address, now) = (self.r(), DeviceAddress::new(device), self.machine.now);
        let mut core = ChannelPort {
            memory: &mut self.machine.memory,
            log: self.log.reborrow(),
        };
        let reply = (self.machine.io).execute(operation, address, r, now, &mut core);

        let condition = reply.map_or(NOT_RECOGNIZED, |reply| reply.is_unusual.into());
        let conditions = Conditions::from_bits_truncate(condition << 2);
        *self.conditions() = *self.conditions() & Conditions::ORDER | conditions;
        match reply.filter(|_| r != 0) {
            None => {}
            Some(reply) if opcode == Opcode::AIO => self.set(r, reply.status.0),
            Some(reply) => {
                self.set(r, reply.command.into());
                self.set(self.ru1(), reply.status.0);
            }
        }
        self.cost.variant = Case::of_register_field(opcode, r);
        Ok(())
    }

    /// The mode and the function.
    fn direct_address(&mut self) -> Outcome<(u32, Word)> {
        let address = Word::from(self.word_address()?);
        let mode = address.bits(16, 19);
        self.cost.variant = Case::of_direct_mode(mode);
        Ok((mode, Word(address.bits(20, 31))))
    }

    /// RD: puts the sense switches in the condition code.
    pub(super) fn read_direct(&mut self) -> Outcome {
        const READ_MEMORY_FAULTS: Word = Word(0x010);
        let (mode, function) = self.direct_address()?;
        if mode > INTERRUPT_MODE {
            let word = self.machine.io.read_direct(mode, function);
            let word = word.ok_or(Trap::Watchdog)?;
            if self.r() != 0 {
                self.set(self.r(), word.0);
            }
        } else if mode == INTERNAL_MODE {
            *self.conditions() = Conditions::from_bits_truncate(self.machine.sense_switches());
            if function == READ_MEMORY_FAULTS && self.r() != 0 {
                self.set(self.r(), 0);
            }
        }
        Ok(())
    }

    /// WD: controls the inhibits, the alarm and the interrupt levels.
    pub(super) fn write_direct(&mut self) -> Outcome {
        let (mode, function) = self.direct_address()?;
        if mode > INTERRUPT_MODE {
            let (data, now) = (Word(self.get(self.r())), self.machine.now);
            let answer = self.machine.io.write_direct(mode, function, data, now);
            *self.conditions() = Conditions::from_bits_truncate(answer.ok_or(Trap::Watchdog)?);
            return Ok(());
        }
        if mode == INTERRUPT_MODE {
            let (code, group) = (function.bits(21, 23), function.bits(28, 31) as usize);
            let levels = self.get(self.r()) as u16;
            self.machine.catch_up_clocks();
            self.machine.interrupts.control(code, group, levels);
            return Ok(());
        }
        let inhibits = Inhibits::from_bits_truncate(function.0 as u8);
        match function.0 {
            0x020..=0x02F => self.machine.psd.inhibits.remove(inhibits),
            0x030..=0x03F => self.machine.psd.inhibits.insert(inhibits),
            0x040 | 0x042 => self.machine.alarm = false,
            0x041 => self.machine.alarm = true,
            _ => {}
        }
        Ok(())
    }
}
