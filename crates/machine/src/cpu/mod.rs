//! The processor, one plain step at a time. This is the definition of every instruction.

mod access;
pub(crate) mod arithmetic;
mod branch;
mod byte_string;
pub(crate) mod compare;
pub(crate) mod control;
mod decimal;
mod edit;
mod floating;
mod input_output;
mod load_store;
pub(crate) mod shift;
pub(crate) mod stack;

use crate::event::{Event, Log};
use crate::machine::State;
use crate::memory::{ADDRESSES, Access, Place};
use crate::{Conditions, Fault, Machine, Modes, Trap, Violations};
use access::Addressing;
use floating::Precision::{Long, Short};
use sigma7_isa::timing::{Case, Timing};
use sigma7_isa::{Address, AddressMode, Equipment, Instruction, Opcode, SigmaTime, Word};

/// How an instruction ends: normally, or in a trap.
type Outcome<T = ()> = Result<T, Trap>;

/// The processor during one step.
pub(crate) struct Cpu<'a> {
    machine: &'a mut Machine,
    log: Log<'a>,
    addressing: Addressing,
    instruction: Instruction,
    /// That of the program's instruction, or of its subject.
    opcode: Option<Opcode>,
    mode: AddressMode,
    cost: Cost,
}

/// What the current instruction has done that its time depends on.
#[derive(Clone, Copy, Default)]
struct Cost {
    /// A row of the timing table to use in place of the opcode's.
    variant: Option<Case>,
    /// Words, bytes, digits or places handled.
    units: u32,
    is_branch_not_taken: bool,
    has_register_operand: bool,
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
        }
    }

    /// Executes the instruction that the PSD points to, and its trap if it has one.
    /// Gives the opcode that was executed, unless it trapped.
    pub fn execute_next(&mut self) -> Option<Opcode> {
        let address = self.machine.psd.address;
        self.machine.psd.address = address + 1;
        if let Err(trap) = self.execute_chain(address) {
            self.machine.psd.address = address;
            self.opcode = None;
            self.take_trap(trap);
        }
        self.end_step();
        self.opcode
    }

    fn end_step(&mut self) {
        self.machine.forget_absent_registers();
        self.machine.instructions += 1;
    }

    /// Executes the instruction at `first`, or the one that it leads to through any number of EXUs.
    fn execute_chain(&mut self, first: Address) -> Outcome {
        let (mut address, mut access) = (first, Access::Fetch);
        // An EXU changes nothing, so a chain with more links than there are words is a circle.
        for _ in 0..=ADDRESSES {
            let place = self.locate(address, access)?;
            self.fetch(place);
            let opcode = self.decode()?;
            if opcode != Opcode::EXU {
                self.opcode = Some(opcode);
                return self.timed(opcode, |cpu| cpu.execute(opcode));
            }
            address = self.timed(opcode, Self::word_address)?;
            access = Access::Read;
        }
        self.machine.psd.address = first;
        self.machine.state = State::Faulted(Fault::EndlessExecute { at: first });
        Ok(())
    }

    #[inline(always)]
    fn fetch(&mut self, place: Place) {
        let instruction = Instruction(self.machine.memory.read(place));
        let has_address = instruction
            .opcode()
            .is_some_and(|opcode| opcode.class().has_address());
        self.instruction = instruction;
        self.mode = if has_address {
            instruction.mode()
        } else {
            AddressMode::Direct
        };
        self.log.record(Event::Fetch {
            address: place.address(),
            instruction,
        });
        if let Place::Register(_) = place {
            self.charge(Case::RegisterFetch);
        }
    }

    /// The fetched instruction's opcode, if this machine may execute it in this mode.
    #[inline(always)]
    fn decode(&self) -> Outcome<Opcode> {
        let is_slave = self.has_mode(Modes::SLAVE);
        let Some(opcode) = self.instruction.opcode() else {
            // The hardware decodes privilege from a few bits, which also cover these unassigned codes.
            let is_privileged = matches!(self.instruction.code(), 0x0C | 0x0D | 0x2C);
            let mut violations = Violations::NONEXISTENT_INSTRUCTION;
            violations.set(
                Violations::PRIVILEGED_INSTRUCTION,
                is_slave && is_privileged,
            );
            return Err(Trap::NotAllowed(violations));
        };
        if self.instruction.is_indirect() && !opcode.class().has_address() {
            return Err(Trap::NotAllowed(Violations::NONEXISTENT_INSTRUCTION));
        }
        if is_slave && opcode.is_privileged() {
            return Err(Trap::NotAllowed(Violations::PRIVILEGED_INSTRUCTION));
        }
        match opcode.option() {
            Equipment::FloatingPoint if !self.machine.config.floating_point => {
                Err(Trap::Unimplemented)
            }
            Equipment::Decimal if !self.machine.config.decimal => Err(Trap::Unimplemented),
            _ => Ok(opcode),
        }
    }

    /// Does an instruction's work and charges its time, even if it traps.
    #[inline]
    fn timed<T>(&mut self, opcode: Opcode, work: impl FnOnce(&mut Self) -> T) -> T {
        self.cost = Cost::default();
        if self.has_mode(Modes::MAP) {
            self.charge(Case::Map);
        }
        let outcome = work(self);
        if self.cost.has_register_operand {
            self.charge(Case::RegisterOperand);
        }
        let table = &self.machine.config.timing;
        let row = self
            .cost
            .variant
            .map_or(table.of(opcode), |case| table.case(case));
        self.machine.now += self.cost.time(row, self.mode);
        outcome
    }

    #[inline]
    fn charge(&mut self, addition: Case) {
        self.machine.now += self.machine.config.timing.case(addition).base(self.mode);
    }

    fn execute(&mut self, opcode: Opcode) -> Outcome {
        use Opcode::*;
        match opcode {
            LI | LB | LH | LW => self.load(opcode),
            LCH | LCW => self.load_negated_if(opcode, |_| true),
            LAH | LAW => self.load_negated_if(opcode, i32::is_negative),
            LD => self.load_doubleword(),
            LCD => self.load_doubleword_negated_if(|_| true),
            LAD => self.load_doubleword_negated_if(i64::is_negative),
            LS => self.load_selective(),
            LM => self.load_multiple(),
            LCF | LCFI => self.load_conditions(opcode),
            LAS => self.load_and_set(),
            LMS => self.load_memory_status(),
            XW => self.exchange_word(),
            STB | STW => self.store(opcode),
            STH => self.store_halfword(),
            STD => self.store_doubleword(),
            STS => self.store_selective(),
            STM => self.store_multiple(),
            STCF => self.store_conditions(),
            ANLZ => self.analyze(),
            INT => self.interpret(),

            AI | AH | AW => self.add(opcode, false),
            SH | SW => self.add(opcode, true),
            AD => self.add_doubleword(false),
            SD => self.add_doubleword(true),
            AWM => self.add_word_to_memory(),
            MI | MW => self.multiply(opcode),
            MH => self.multiply_halfword(),
            DH => self.divide_halfword(),
            DW => self.divide_word(),
            MTB | MTH | MTW => self.modify_and_test(opcode),
            AND => self.logical(|a, b| a & b),
            OR => self.logical(|a, b| a | b),
            EOR => self.logical(|a, b| a ^ b),
            CVA => self.convert_by_addition(),
            CVS => self.convert_by_subtraction(),
            S => self.shift(),

            CI | CB | CH | CW => self.compare(opcode),
            CD => self.compare_doubleword(),
            CS => self.compare_selective(),
            CLR => self.compare_with_limits_in_register(),
            CLM => self.compare_with_limits_in_memory(),

            FAS => self.floating(Short, floating::add),
            FAL => self.floating(Long, floating::add),
            FSS => self.floating(Short, floating::subtract),
            FSL => self.floating(Long, floating::subtract),
            FMS => self.floating(Short, floating::multiply),
            FML => self.floating(Long, floating::multiply),
            FDS => self.floating(Short, floating::divide),
            FDL => self.floating(Long, floating::divide),
            SF => self.shift_floating(),

            DL => self.decimal(Self::decimal_load),
            DST => self.decimal(Self::decimal_store),
            DA => self.decimal(|cpu, field| cpu.decimal_add(field, false)),
            DS => self.decimal(|cpu, field| cpu.decimal_add(field, true)),
            DM => self.decimal(Self::decimal_multiply),
            DD => self.decimal(Self::decimal_divide),
            DC => self.decimal(Self::decimal_compare),
            DSA => self.decimal(Self::decimal_shift),
            PACK => self.decimal(Self::pack),
            UNPK => self.decimal(Self::unpack),

            MBS => self.move_byte_string(),
            CBS => self.compare_byte_string(),
            TBS => self.translate_byte_string(),
            TTBS => self.translate_and_test_byte_string(),
            EBS => self.edit_byte_string(),

            PSW => self.push(1),
            PSM => self.push(self.word_count()),
            PLW => self.pull_word(),
            PLM => self.pull_multiple(),
            MSP => self.modify_stack_pointer(),

            BCR => self.branch_on_conditions(false),
            BCS => self.branch_on_conditions(true),
            BIR => self.branch_on_count(1, i32::is_negative),
            BDR => self.branch_on_count(-1, i32::is_positive),
            BAL => self.branch_and_link(),
            CAL1 | CAL2 | CAL3 | CAL4 => Err(Trap::Call {
                number: opcode.code() - CAL1.code() + 1,
                r: self.r(),
            }),
            EXU => unreachable!("execute_chain follows an EXU to its subject"),

            LPSD => self.load_psd(),
            XPSD => self.exchange_psd(),
            LRP => self.load_register_pointer(),
            MMC => self.move_to_memory_control(),
            WAIT => self.wait(),
            RD => self.read_direct(),
            WD => self.write_direct(),
            SIO | TIO | TDV | HIO | AIO => self.input_output(opcode),
        }
    }

    /// The instruction's R field.
    fn r(&self) -> u8 {
        self.instruction.r()
    }

    /// The odd register of the pair that R names: R itself if it is odd.
    fn ru1(&self) -> u8 {
        self.r() | 1
    }

    fn get(&self, register: u8) -> u32 {
        self.machine.memory.register(register).0
    }

    fn set(&mut self, register: u8, value: u32) {
        self.machine.memory.set_register(register, Word(value));
    }

    fn pair(&self) -> u64 {
        u64::from(self.get(self.r())) << 32 | u64::from(self.get(self.ru1()))
    }

    /// An odd R is left with the high half.
    fn set_pair(&mut self, value: u64) {
        self.set(self.ru1(), value as u32);
        self.set(self.r(), (value >> 32) as u32);
    }

    fn conditions(&mut self) -> &mut Conditions {
        &mut self.machine.psd.conditions
    }

    /// Sets CC3 and CC4 to the sign of a result.
    fn set_sign(&mut self, result: impl Into<i64>) {
        self.conditions().set_order(result.into().cmp(&0));
    }

    /// Loads R and sets CC3 and CC4 to its sign.
    fn set_result(&mut self, result: u32) {
        self.set(self.r(), result);
        self.set_sign(result as i32);
    }

    /// Sets CC2, and traps on overflow if the PSD asks for that.
    fn set_overflow(&mut self, has_overflowed: bool) -> Outcome {
        self.conditions().set(Conditions::CC2, has_overflowed);
        if has_overflowed && self.has_mode(Modes::OVERFLOW_TRAP) {
            return Err(Trap::FixedOverflow);
        }
        Ok(())
    }

    fn has_mode(&self, mode: Modes) -> bool {
        self.machine.psd.modes.contains(mode)
    }

    fn word_count(&self) -> u8 {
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
