//! From instruction words to slots, and the guards that notice a store into one of those words.

use super::handlers;
use super::pages::{Pages, Space};
use super::slot_table::SlotTable;
use super::state::{
    Context, DECLINED, Form, Guard, Handler, LONGEST_CHAIN, Slot, Slots, UNDECODED,
};
use super::thread::REFUSED;
use crate::config::Config;
use crate::limit::Fences;
use crate::memory::{
    ADDRESSES, Access, Change, Memory, PAGE_WORDS, PAGES, Place, REGISTERS, page_of,
};
use crate::table::Table;
use sigma7_isa::timing::Case;
use sigma7_isa::{Address, AddressMode, Equipment, Instruction, Opcode, Word};
use std::ops::Range;

/// More changes than loading and patching make.
const REWRITES_OF_VOLATILE_WORD: u8 = 4;

/// The decoded instructions of a space, by their addresses in it.
#[derive(Default)]
pub(super) struct View {
    pub slots: SlotTable,
    /// The pages in which a slot has been filled.
    pages: Vec<usize>,
}

pub(super) struct Decoder {
    pub context: Box<Context>,
    /// By space. Each is made when a program first runs in it.
    pub views: [Option<View>; 3],
    /// How often the processor has changed each real word after it was decoded.
    rewrites: Table<u8, ADDRESSES>,
    locks: [u8; PAGES],
    pub fences: Fences,
    has_floating_point: bool,
    has_decimal: bool,
}

fn words_of(page: usize) -> Range<usize> {
    page * PAGE_WORDS as usize..(page + 1) * PAGE_WORDS as usize
}

fn clear(slots: &mut [Slot]) {
    slots.iter_mut().for_each(|slot| slot.handler = UNDECODED);
}

impl Decoder {
    pub fn new(config: &Config, memory: &Memory) -> Self {
        let mut decoder = Self {
            context: Context::new(memory.size(), &config.timing),
            views: Default::default(),
            rewrites: Table::default(),
            locks: [0; PAGES],
            fences: Fences::default(),
            has_floating_point: config.floating_point,
            has_decimal: config.decimal,
        };
        decoder.follow_controls(memory);
        decoder
    }

    /// Those of the present space, where the page of `address` is about to be changed.
    pub fn slots_for(&mut self, address: Address) -> &mut Slots {
        let view = self.views[self.context.space as usize].get_or_insert_default();
        if view.pages.last() != Some(&page_of(address)) && !view.pages.contains(&page_of(address)) {
            view.pages.push(page_of(address));
        }
        &mut view.slots
    }

    /// Takes up the map, the access codes and the locks. Only a page of code that has moved loses
    /// its slots, since operands are mapped at each use.
    #[cold]
    pub fn follow_controls(&mut self, memory: &Memory) {
        for space in [Space::Master, Space::Slave] {
            let (old, new) = (
                &mut self.context.pages[space as usize],
                Pages::new(memory, space),
            );
            if let Some(View { slots, pages }) = &mut self.views[space as usize] {
                let has_moved = |page: &mut usize| {
                    old.offset(*page, Access::Fetch) != new.offset(*page, Access::Fetch)
                };
                pages
                    .extract_if(.., has_moved)
                    .for_each(|page| clear(&mut slots[words_of(page)]));
            }
            *old = new;
        }
        for (page, known) in self.locks.iter_mut().enumerate() {
            let lock = memory.lock(page as u8);
            if std::mem::replace(known, lock) != lock {
                let words = words_of(page);
                for guard in &mut self.context.guards[words.start.max(REGISTERS)..words.end] {
                    *guard = *guard & Guard::against(0).bits() | Guard::of_lock(lock).bits();
                }
            }
        }
    }

    /// Moves the fences. Everything is then decoded anew.
    #[cold]
    pub fn set_fences(&mut self, fences: &Fences) {
        self.forget_all();
        for guard in &mut self.context.guards {
            *guard &= !Guard::FENCED.bits();
        }
        for word in fences.stores.iter().cloned().flatten() {
            self.context.guards[Address::new(word).index()] |= Guard::FENCED.bits();
        }
        self.fences = fences.clone();
    }

    pub fn forget_all(&mut self) {
        for View { slots, pages } in self.views.iter_mut().flatten() {
            pages
                .drain(..)
                .for_each(|page| clear(&mut slots[words_of(page)]));
        }
    }

    /// Drops every handler that would execute a word that has changed. Input brings a new program,
    /// and so wipes out the word's history. Says whether the word was decoded.
    #[cold]
    pub fn forget(&mut self, Change { address, is_input }: Change, memory: &mut Memory) -> bool {
        let (guard, rewrites) = (
            &mut self.context.guards[address.index()],
            &mut self.rewrites[address.index()],
        );
        if !is_input {
            memory.watch(address);
            if *guard & Guard::DECODED.bits() == 0 {
                return false;
            }
        }
        *guard &= !Guard::DECODED.bits();
        *rewrites = if is_input {
            0
        } else {
            rewrites.saturating_add(1)
        };
        for (view, table) in self.views.iter_mut().zip(&self.context.pages) {
            let Some(View { slots, pages }) = view else {
                continue;
            };
            for &page in pages.iter() {
                let at = words_of(page).start + address.index() % PAGE_WORDS as usize;
                if table.real(at, Access::Fetch) == address.index() {
                    clear(&mut slots[at.saturating_sub(LONGEST_CHAIN - 1)..=at]);
                }
            }
        }
        true
    }

    /// Gives the slot at `address` a handler.
    #[cold]
    pub fn decode(&mut self, address: Address, memory: &mut Memory) {
        let handler = self.choose_handler(address, memory).unwrap_or(DECLINED);
        self.slots_for(address)[address.index()].handler = handler;
    }

    fn needs_general_handlers(&self) -> bool {
        self.context.space.is_mapped() || self.context.banks.are_interleaved()
    }

    fn choose_handler(&mut self, address: Address, memory: &mut Memory) -> Option<Handler> {
        if let Some(handler) = self.fill_volatile(address) {
            return Some(handler);
        }
        let first = self.fill(address, memory)?;
        if self.needs_general_handlers() {
            return handlers::general(first);
        }
        let second = Instruction(memory.read(Place::unmapped(address + 1)));
        match handlers::pair(first, second) {
            Some(pair) if self.fill(address + 1, memory).is_some() => Some(pair),
            _ => handlers::single(first),
        }
    }

    /// Fills in the slot of a volatile word, and gives its handler. The word runs as the subject of an
    /// EXU that takes no time, and so needs no guard.
    pub fn fill_volatile(&mut self, address: Address) -> Option<Handler> {
        let real = self.real(address).filter(|&real| self.is_volatile(real))?;
        let slot = &mut self.slots_for(address)[address.index()];
        (slot.operand, slot.nanos, slot.x) = (address.get(), 0, 0);
        let execute = Instruction::new(Opcode::EXU, 0, address);
        match self.needs_general_handlers() || address.is_register() {
            _ if self.has_sentry(real) => Some(handlers::SENTRY),
            true => handlers::general(execute),
            false => handlers::single(execute),
        }
    }

    /// Where the instruction at an address is, if the fast path may execute it.
    pub fn real(&self, address: Address) -> Option<Address> {
        let real = match address.is_register() {
            true => address,
            false => Address::new(self.context.core(address.index(), Access::Fetch)? as u32),
        };
        (!self.fences.has_instruction(real)).then_some(real)
    }

    pub fn has_sentry(&self, real: Address) -> bool {
        self.context
            .sentries
            .iter()
            .any(|sentry| sentry.address == real)
    }

    /// Whether an instruction is best fetched each time, as it is if the program uses it as a variable.
    fn is_volatile(&self, real: Address) -> bool {
        real.is_register()
            || self.rewrites[real.index()] >= REWRITES_OF_VOLATILE_WORD
            || self.has_sentry(real)
    }

    /// Guards a word and fills in the fields of its slot, unless it is volatile or must always decline.
    pub fn fill(&mut self, address: Address, memory: &mut Memory) -> Option<Instruction> {
        let real = self.real(address).filter(|&real| !self.is_volatile(real))?;
        let instruction = Instruction(memory.read(Place::Core(real)));
        self.context.guards[real.index()] |= Guard::DECODED.bits();
        memory.watch(real);

        let (opcode, nanos) = (instruction.opcode()?, self.nanos(instruction)?);
        let (operand, x) = match opcode.class().has_address() {
            true => (instruction.word().with_bits(1, 14, 0).0, instruction.x()),
            false => (instruction.value() as u32, 0),
        };
        let operand = if self.context.banks.are_interleaved() {
            instruction.word().0
        } else {
            operand
        };
        let is_reached = match instruction.mode() {
            _ if !opcode.class().has_address() || self.context.space.is_mapped() => false,
            AddressMode::Direct => !matches!(opcode, Opcode::S | Opcode::SF | Opcode::DSA),
            _ => instruction.is_indirect(),
        };
        if is_reached && !self.context.exists(instruction.reference().index()) {
            return None;
        }
        let slot = &mut self.slots_for(address)[address.index()];
        (slot.operand, slot.nanos, slot.r, slot.x) = (operand, nanos, instruction.r(), x);
        Some(instruction)
    }

    /// Decodes the form of a subject of an EXU.
    #[cold]
    pub fn decode_subject(&mut self, subject: Word) {
        let form = || {
            let mut nanos = [[0; 2]; 2];
            for (x, nanos) in (0..).zip(&mut nanos) {
                for (reference, nanos) in [Address::MASK, 0].into_iter().zip(nanos) {
                    *nanos =
                        self.nanos(Instruction(subject.with_bits(15, 31, reference)).indexed(x))?;
                }
            }
            let handler = Some(handlers::subject(subject.into())?);
            Some(Form { handler, nanos })
        };
        self.context.forms[Form::index(subject, self.context.space)] = form().unwrap_or(Form {
            handler: Some(REFUSED),
            ..Form::default()
        });
    }

    /// As much of an instruction's time as can be known beforehand, unless it must always decline.
    pub fn nanos(&self, instruction: Instruction) -> Option<u16> {
        use Opcode::*;
        let (timing, opcode) = (&self.context.prices.table, instruction.opcode()?);
        let is_installed = match opcode.option() {
            Equipment::FloatingPoint => self.has_floating_point,
            Equipment::Decimal => self.has_decimal,
            _ => true,
        };
        if !is_installed || instruction.is_indirect() && !opcode.class().has_address() {
            return None;
        }
        let (mode, r) = (instruction.timed_mode(), instruction.r());
        let mut time = match (opcode, r, Case::of_register_field(opcode, r)) {
            (.., Some(case)) => timing.case(case).base(mode),
            (BCR, 1.., _) | (BCS | BDR | BIR, ..) => timing.of(opcode).not_taken(mode),
            _ => timing.of(opcode).base(mode),
        } + timing.register_addition(instruction);
        if self.context.space.is_mapped() {
            time += timing.case(Case::Map).base(mode);
        }
        time.as_nanos().try_into().ok()
    }
}
