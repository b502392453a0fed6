//! The processor during one step: its registers, its condition code and its time.

use super::overlap::Accesses;
use crate::event::{Event, Log};
use crate::memory::Place;
use crate::{Conditions, Machine, Modes, Trap};
use sigma7_isa::timing::{Case, Interleave, Timing};
use sigma7_isa::{Address, AddressMode, Instruction, Opcode, SigmaTime, Word};

/// How an instruction ends: normally, or in a trap.
pub(super) type Outcome<T = ()> = Result<T, Trap>;

/// The processor during one step.
pub(crate) struct Cpu<'a> {
    pub(super) machine: &'a mut Machine,
    pub(super) log: Log<'a>,
    pub(super) addressing: Addressing,
    pub(super) instruction: Instruction,
    /// That of the program's instruction, or of its subject.
    pub(super) opcode: Option<Opcode>,
    pub(super) mode: AddressMode,
    pub(super) cost: Cost,
    /// The real address of `instruction`.
    fetched_from: Address,
}

/// What the current instruction has done that its time depends on.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// A row of the timing table to use in place of the opcode's.
    pub(super) variant: Option<Case>,
    /// Words, bytes, digits or places handled.
    pub(super) units: u32,
    pub(super) is_branch_not_taken: bool,
    pub(super) has_register_operand: bool,
    /// Noted only if core is interleaved.
    pub(super) accesses: Accesses,
}

/// Whose rules a reference follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Addressing {
    /// The PSD's: its map mode, access protection and write key.
    Program,
    /// A trap's or an interrupt's: through the map if the PSD says so, but with no protection.
    Virtual,
    /// A trap's or an interrupt's: with neither map nor protection.
    Real,
}

impl<'a> Cpu<'a> {
    pub fn new(machine: &'a mut Machine, log: Log<'a>) -> Self {
        Self {
            machine,
            log,
            addressing: Addressing::Program,
            instruction: Instruction::default(),
            opcode: None,
            mode: AddressMode::Direct,
            cost: Cost::default(),
            fetched_from: Address::default(),
        }
    }

    pub(super) fn end_step(&mut self) {
        self.machine.forget_absent_registers();
        self.machine.instructions += 1;
        self.machine.plain_steps.0 += 1;
    }

    #[inline(always)]
    pub(super) fn fetch(&mut self, place: Place) {
        let instruction = Instruction(self.machine.memory.read(place));
        (self.instruction, self.fetched_from) = (instruction, place.address());
        self.mode = match instruction.opcode() {
            Some(_) => instruction.timed_mode(),
            None => AddressMode::Direct,
        };
        self.log.record(Event::Fetch {
            address: place.address(),
            instruction,
        });
        if let Place::Register(_) = place {
            self.charge(Case::RegisterFetch);
        }
    }

    /// Does an instruction's work and charges its time, even if it traps.
    #[inline]
    pub(super) fn timed<T>(&mut self, opcode: Opcode, work: impl FnOnce(&mut Self) -> T) -> T {
        self.cost = Cost::default();
        if self.has_mode(Modes::MAP) {
            self.charge(Case::Map);
        }
        let outcome = work(self);
        if self.cost.has_register_operand {
            self.charge(Case::RegisterOperand);
        }
        self.machine.now += self.cost.time(self.row(opcode), self.mode);
        if self.interleave() != Interleave::One {
            self.machine.now = self.machine.now - self.overlap(opcode);
        }
        outcome
    }

    #[inline]
    fn row(&self, opcode: Opcode) -> &Timing {
        let table = &self.machine.config.timing;
        (self.cost.variant).map_or(table.of(opcode), |case| table.case(case))
    }

    #[inline]
    pub(super) fn interleave(&self) -> Interleave {
        self.machine.config.timing.interleave()
    }

    /// No figure is known for a branch that is not taken, or for an access to a register.
    #[cold]
    fn overlap(&self, opcode: Opcode) -> SigmaTime {
        // The map moves whole pages, and so leaves an address in its bank.
        let fetches = [self.fetched_from, self.machine.psd.address];
        let uses_register =
            self.cost.has_register_operand || fetches.iter().any(|at| at.is_register());
        if uses_register || self.cost.is_branch_not_taken {
            return SigmaTime::ZERO;
        }
        (self.cost.accesses).saving(self.row(opcode).overlap(), fetches, self.interleave())
    }

    /// When the program's instruction will have done so many units.
    #[inline]
    pub(super) fn time_after(&self, units: u32) -> SigmaTime {
        let time = self
            .opcode
            .map(|opcode| Cost { units, ..self.cost }.time(self.row(opcode), self.mode));
        self.machine.now + time.unwrap_or_default()
    }

    /// Lets the devices and clocks catch up with a long instruction, between two of its units. If
    /// they interrupt it, the PSD points to it again, so that it will go on from its registers.
    #[inline]
    pub(super) fn is_interrupted(&mut self) -> bool {
        let now = self.time_after(self.cost.units);
        if now < self.machine.next_event() {
            return false;
        }
        let start = std::mem::replace(&mut self.machine.now, now);
        while self.machine.next_event() <= now {
            self.machine.serve_events(self.log.reborrow());
        }
        // They may have kept the processor waiting for core.
        self.machine.now = start + (self.machine.now - now);
        let is_interrupted = self.machine.ready_interrupt().is_some();
        if is_interrupted {
            self.machine.psd.address = self.machine.psd.address - 1;
        }
        is_interrupted
    }

    #[inline]
    pub(super) fn charge(&mut self, addition: Case) {
        self.machine.now += self.machine.config.timing.case(addition).base(self.mode);
    }

    /// The instruction's R field.
    pub(super) fn r(&self) -> u8 {
        self.instruction.r()
    }

    /// The odd register of the pair that R names: R itself if it is odd.
    pub(super) fn ru1(&self) -> u8 {
        self.r() | 1
    }

    pub(super) fn get(&self, register: u8) -> u32 {
        self.machine.memory.register(register).0
    }

    pub(super) fn set(&mut self, register: u8, value: u32) {
        self.machine.memory.set_register(register, Word(value));
    }

    pub(super) fn pair(&self) -> u64 {
        u64::from(self.get(self.r())) << 32 | u64::from(self.get(self.ru1()))
    }

    /// An odd R is left with the high half.
    pub(super) fn set_pair(&mut self, value: u64) {
        self.set(self.ru1(), value as u32);
        self.set(self.r(), (value >> 32) as u32);
    }

    pub(super) fn conditions(&mut self) -> &mut Conditions {
        &mut self.machine.psd.conditions
    }

    /// Sets CC3 and CC4 to the sign of a result.
    pub(super) fn set_sign(&mut self, result: impl Into<i64>) {
        self.conditions().set_order(result.into().cmp(&0));
    }

    /// Loads R and sets CC3 and CC4 to its sign.
    pub(super) fn set_result(&mut self, result: u32) {
        self.set(self.r(), result);
        self.set_sign(result as i32);
    }

    /// Sets CC2, and traps on overflow if the PSD asks for that.
    pub(super) fn set_overflow(&mut self, has_overflowed: bool) -> Outcome {
        self.conditions().set(Conditions::CC2, has_overflowed);
        if has_overflowed && self.has_mode(Modes::OVERFLOW_TRAP) {
            return Err(Trap::FixedOverflow);
        }
        Ok(())
    }

    pub(super) fn has_mode(&self, mode: Modes) -> bool {
        self.machine.psd.modes.contains(mode)
    }

    pub(super) fn word_count(&self) -> u8 {
        self.machine.psd.conditions.word_count()
    }
}

impl Cost {
    fn time(self, row: &Timing, mode: AddressMode) -> SigmaTime {
        if self.is_branch_not_taken {
            return row.not_taken(mode);
        }
        row.base(mode) + row.per_unit() * self.units.into()
    }
}
