//! The machine's state, and what an operator can see and set.

use crate::clocks::Clocks;
use crate::fast::{Cache, Tiers};
use crate::interrupts::{InterruptLevel, Interrupts, Level};
use crate::io::{self, DeviceAddress, Io};
use crate::memory::{Memory, Place, REGISTERS};
use crate::table::Transient;
use crate::{Config, Fault, Limit, Modes, Psd};
use serde::{Deserialize, Serialize};
use sigma7_isa::{Address, SigmaTime, Word};
use std::ops::Range;

const BOOTSTRAP: Address = Address::new(0x20);
const BOOTSTRAP_ENTRY: Address = Address::new(0x26);

/// A Sigma 7 with its devices.
///
/// Addresses given to it are real, and 0 to 15 are the current registers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Machine {
    pub(crate) config: Config,
    pub(crate) psd: Psd,
    pub(crate) memory: Memory,
    pub(crate) interrupts: Interrupts,
    pub(crate) clocks: Clocks,
    pub(crate) io: Io,
    pub(crate) state: State,
    pub(crate) alarm: bool,
    pub(crate) instructions: u64,
    pub(crate) now: SigmaTime,
    /// The part of `now` that was spent waiting.
    pub(crate) idle_time: SigmaTime,
    #[serde(default)]
    pub(crate) core_waits: SigmaTime,
    #[serde(skip)]
    pub(crate) plain_steps: Transient<u64>,
    /// Made when first needed.
    #[serde(skip)]
    pub(crate) cache: Transient<Option<Box<Cache>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum State {
    Running,
    Waiting,
    Faulted(Fault),
}

impl Machine {
    /// A machine with cleared memory, in master mode, at address 0 and time 0.
    pub fn new(config: Config) -> Self {
        Self {
            psd: Psd::default(),
            memory: Memory::new(config.memory_words),
            interrupts: Interrupts::default(),
            clocks: Clocks::new(config.clock_rates),
            io: Io::default(),
            state: State::Running,
            alarm: false,
            instructions: 0,
            now: SigmaTime::ZERO,
            idle_time: SigmaTime::ZERO,
            core_waits: SigmaTime::ZERO,
            plain_steps: Transient::default(),
            cache: Transient::default(),
            config,
        }
    }

    pub fn config(&self) -> &Config {
        &self.config
    }

    /// How many steps have been taken. A trap is part of its instruction's step; an interrupt is
    /// a step of its own.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// How those steps were taken. A copy of the machine counts from zero.
    pub fn tiers(&self) -> Tiers {
        let fast = self.cache.0.as_deref().map(Cache::tiers);
        Tiers {
            plain: self.plain_steps.0,
            ..fast.unwrap_or_default()
        }
    }

    /// The one clock that drives the processor, the counters and the devices.
    pub fn now(&self) -> SigmaTime {
        self.now
    }

    /// The time spent on instructions, without waits.
    pub fn processor_time(&self) -> SigmaTime {
        self.now - self.idle_time
    }

    /// The part of the processor's time in which an IOP kept it from core.
    pub fn core_waits(&self) -> SigmaTime {
        self.core_waits
    }

    /// The rest of the processor's time.
    pub fn execution_time(&self) -> SigmaTime {
        self.processor_time() - self.core_waits
    }

    /// The time in which the processor waited for a device or a clock.
    pub fn idle_time(&self) -> SigmaTime {
        self.idle_time
    }

    pub fn psd(&self) -> Psd {
        self.psd
    }

    /// Loads the whole PSD. The machine goes on from there, even if it was waiting or had faulted.
    pub fn set_psd(&mut self, psd: Psd) {
        self.load_psd(Psd::from_words(psd.words()));
        self.resume();
    }

    /// As [`Machine::set_psd`], but changes only the instruction address.
    pub fn jump(&mut self, address: Address) {
        self.set_psd(Psd {
            address,
            ..self.psd
        });
    }

    /// A register of the current block, numbered modulo 16.
    pub fn register(&self, number: u8) -> Word {
        self.memory.register(number)
    }

    pub fn set_register(&mut self, number: u8, value: Word) {
        self.memory.set_register(number, value);
    }

    pub fn registers(&self) -> [Word; REGISTERS] {
        std::array::from_fn(|number| self.register(number as u8))
    }

    /// Every word that exists, by address: the registers, then core.
    pub fn memory(&self) -> &[Word] {
        self.memory.words()
    }

    /// A word, with no effect on the machine. Memory that does not exist reads as zero.
    pub fn peek(&self, address: Address) -> Word {
        self.memory.read(Place::unmapped(address))
    }

    /// Stores a word whatever its lock. Memory that does not exist ignores it.
    pub fn poke(&mut self, address: Address, value: Word) {
        if self.memory.exists(address) {
            self.memory.write(Place::unmapped(address), value);
        }
    }

    /// Stores consecutive words, as [`Machine::poke`] does.
    pub fn poke_words(&mut self, first: Address, words: &[Word]) {
        for (offset, &word) in (0..).zip(words) {
            self.poke(first + offset, word);
        }
    }

    /// Zeroes those of a range of word addresses that exist.
    pub fn clear(&mut self, addresses: Range<u32>) {
        for address in addresses.start..addresses.end.min(self.memory.size()) {
            self.poke(Address::new(address), Word::ZERO);
        }
    }

    /// The real address that the running program means by `address`.
    pub fn real_address(&self, address: Address) -> Address {
        let is_mapped = self.psd.modes.contains(Modes::MAP) && !address.is_register();
        if is_mapped {
            self.memory.mapped(address)
        } else {
            address
        }
    }

    /// The lock, 0 to 3, on a real page of [`PAGE_WORDS`](crate::PAGE_WORDS) words.
    pub fn write_lock(&self, page: u8) -> u8 {
        self.memory.lock(page)
    }

    pub fn set_write_lock(&mut self, page: u8, lock: u8) {
        self.memory.set_lock(page, lock);
    }

    /// Every interrupt level, in order of priority.
    pub fn interrupt_levels(&self) -> impl Iterator<Item = InterruptLevel> {
        self.interrupts.levels()
    }

    pub fn io(&self) -> &Io {
        &self.io
    }

    pub fn io_mut(&mut self) -> &mut Io {
        &mut self.io
    }

    /// Switch 1 is 8, switch 2 is 4, switch 3 is 2 and switch 4 is 1.
    pub fn sense_switches(&self) -> u8 {
        self.config.sense_switches & 0xF
    }

    pub fn set_sense_switches(&mut self, switches: u8) {
        self.config.sense_switches = switches & 0xF;
    }

    /// Whether the program has lit the panel's ALARM lamp.
    pub fn alarm(&self) -> bool {
        self.alarm
    }

    /// Whether a WAIT has been executed and nothing has ended it. The PSD points past the WAIT.
    pub fn is_waiting(&self) -> bool {
        self.state == State::Waiting
    }

    /// Goes on after a WAIT or a fault, as the operator's RUN does.
    pub fn resume(&mut self) {
        self.state = State::Running;
    }

    /// Lets time pass that is not processor time.
    pub fn idle(&mut self, time: SigmaTime) {
        self.now += time;
        self.idle_time += time;
    }

    /// Presses the panel's INTERRUPT button.
    pub fn press_interrupt(&mut self) {
        self.interrupts.trigger(Level::PANEL);
    }

    /// Presses SYSTEM RESET: clears the PSD, disarms the interrupts and halts the devices.
    pub fn reset(&mut self) {
        self.set_psd(Psd::default());
        self.interrupts = Interrupts::default();
        self.alarm = false;
        self.io.reset();
    }

    /// Resets the machine and presses LOAD, which stores the bootstrap for `unit` and starts it.
    pub fn load(&mut self, unit: DeviceAddress) {
        self.reset();
        self.poke_words(BOOTSTRAP, &io::bootstrap(unit));
        self.jump(BOOTSTRAP_ENTRY);
    }

    pub(crate) fn has_reached(&self, limit: Limit) -> bool {
        self.instructions >= limit.instructions || self.now >= limit.deadline
    }

    #[inline]
    pub(crate) fn load_psd(&mut self, psd: Psd) {
        if psd.register_block != self.psd.register_block {
            self.forget_absent_registers();
            self.memory
                .switch_block(self.psd.register_block, psd.register_block);
        }
        self.psd = psd;
    }

    pub(crate) fn has_register_block(&self) -> bool {
        self.psd.register_block < self.config.register_blocks.max(1)
    }

    pub(crate) fn forget_absent_registers(&mut self) {
        if !self.has_register_block() {
            self.memory.clear_registers();
        }
    }
}
