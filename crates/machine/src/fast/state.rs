//! Decoded instructions, and the state that their handlers pass on.

use super::banks::Banks;
use super::pages::{Pages, Space};
use super::prices::Prices;
use crate::limit::Sentry;
use crate::memory::{ADDRESSES, Access, REGISTERS, Words};
use crate::psd::Conditions;
use crate::table::Table;
use bitflags::bitflags;
use sigma7_isa::{Address, TimingTable, Word};
use std::marker::PhantomData;

/// The most instructions that one handler executes.
pub(super) const LONGEST_CHAIN: usize = 2;
/// A slot for each address, and some that are never decoded, so that looking ahead needs no check.
pub(super) const SLOTS: usize = ADDRESSES + LONGEST_CHAIN;
/// The one `order` that is below zero whether it is negated or not, and so means CC3 and CC4.
const BOTH_ORDERS: i64 = i64::MIN;

pub(super) type Slots = [Slot; SLOTS];

/// The last two arguments are `fuel`, the nanoseconds left for the burst, and `order`, whose sign
/// is CC3 and CC4. The calling convention is C's, so that translations can keep to it.
pub(super) type Handler =
    for<'a> extern "C" fn(&mut Context, &mut Words, &'a Slots, Cursor<'a>, i64, i64);

/// One word, decoded.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(super) struct Slot {
    /// Executes this instruction, and perhaps the next, whose fields are then filled in too.
    pub handler: Handler,
    /// The reference address under the indirect bit, or the immediate value. For the subject of an
    /// EXU, and if core is interleaved, it is the whole instruction.
    pub operand: u32,
    /// As much of the instruction's time as can be known beforehand. A branch on a condition or a
    /// count is taken to fall through.
    pub nanos: u16,
    pub r: u8,
    pub x: u8,
}

impl Slot {
    /// What an operation reads of it, in a form that passes in one of the host's registers.
    #[inline(always)]
    pub fn fields(&self) -> u64 {
        u64::from(self.x) << 40 | u64::from(self.r) << 32 | u64::from(self.operand)
    }

    #[inline(always)]
    pub fn of_fields(fields: u64) -> Self {
        Self {
            operand: fields as u32,
            r: (fields >> 32) as u8 % REGISTERS as u8,
            x: (fields >> 40) as u8,
            ..Self::default()
        }
    }
}

impl Default for Slot {
    fn default() -> Self {
        Self {
            handler: UNDECODED,
            operand: 0,
            nanos: 0,
            r: 0,
            x: 0,
        }
    }
}

/// The place of a slot. Unlike an index, it needs no check and no scaling, which halves the host
/// instructions of the commonest handlers.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Cursor<'a>(*const Slot, PhantomData<&'a Slots>);

#[allow(unsafe_code)]
impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn new(slots: &'a Slots, address: usize) -> Self {
        Self(
            slots.as_ptr().wrapping_add(address % ADDRESSES),
            PhantomData,
        )
    }

    /// # Safety
    /// This must not be the table's last slot.
    #[inline(always)]
    pub unsafe fn next(self) -> Self {
        Self(self.0.wrapping_add(1), PhantomData)
    }

    #[inline(always)]
    pub fn slot(self) -> &'a Slot {
        // SAFETY: `new` and `next` keep the pointer within a table that is borrowed for 'a.
        unsafe { &*self.0 }
    }

    #[inline(always)]
    pub fn address(self, slots: &'a Slots) -> usize {
        self.0.addr().wrapping_sub(slots.as_ptr().addr()) / size_of::<Slot>()
    }
}

/// Why the handlers have returned, before the instruction at the cursor.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Exit {
    #[default]
    Undecoded,
    /// It is an EXU, and [`Context::subject`] is of a form that has not been decoded.
    UndecodedSubject,
    Declined,
    OutOfTime,
    /// It has been run often enough to be worth translating.
    Hot,
    /// As many handlers have called one another as may.
    Unwound,
}

/// What the last handler leaves behind.
#[derive(Clone, Copy, Default)]
pub(super) struct Pause {
    pub exit: Exit,
    pub at: usize,
    pub fuel: i64,
    pub order: i64,
}

/// A handler that returns at once.
pub(super) extern "C" fn halt<'a, const EXIT: u8>(
    context: &mut Context,
    _: &mut Words,
    slots: &'a Slots,
    at: Cursor<'a>,
    fuel: i64,
    order: i64,
) {
    use Exit::*;
    let exits = [
        Undecoded,
        UndecodedSubject,
        Declined,
        OutOfTime,
        Hot,
        Unwound,
    ];
    let (exit, at) = (exits[usize::from(EXIT)], at.address(slots));
    context.pause = Pause {
        exit,
        at,
        fuel,
        order,
    };
}

pub(super) const UNDECODED: Handler = halt::<{ Exit::Undecoded as u8 }>;
pub(super) const DECLINED: Handler = halt::<{ Exit::Declined as u8 }>;

/// How the subjects of EXUs run that have the same indirect bit, code and R field.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct Form {
    pub handler: Option<Handler>,
    /// By whether the subject is indexed, and whether it refers to a register.
    pub nanos: [[u16; 2]; 2],
}

const FORMS: usize = 2 << 12;

impl Form {
    #[inline(always)]
    pub fn index(subject: Word, space: Space) -> usize {
        usize::from(space.is_mapped()) << 12 | subject.bits(0, 11) as usize
    }
}

bitflags! {
    /// The reasons that a store into a word may have to decline.
    #[derive(Clone, Copy)]
    pub(super) struct Guard: u8 {
        const DECODED = 1;
        const LOCK_1 = 2;
        const LOCK_2 = 4;
        const LOCK_3 = 8;
        const FENCED = 16;
    }
}

impl Guard {
    pub fn of_lock(lock: u8) -> Self {
        Self::from_bits_retain(1 << (lock & 3)).difference(Self::DECODED)
    }

    /// Those that stop a program with this write key.
    #[inline]
    pub fn against(key: u8) -> Self {
        const BY_KEY: &[Guard; 4] = &[
            Guard::DECODED.union(Guard::FENCED),
            Guard::all().difference(Guard::LOCK_1),
            Guard::all().difference(Guard::LOCK_2),
            Guard::all().difference(Guard::LOCK_3),
        ];
        BY_KEY[usize::from(key & 3)]
    }
}

/// Fields of the PSD as it is stored: of its first word, and then from the key on, of its second.
pub(super) mod psd {
    const fn field(first: u32, last: u32) -> u32 {
        sigma7_isa::Word::ZERO.with_bits(first, last, u32::MAX).0
    }

    pub const MODES: u32 = field(5, 11);
    pub const FLOATING_SIGNIFICANCE: u32 = field(5, 5);
    pub const FLOATING_NORMALIZE: u32 = field(7, 7);
    pub const SLAVE: u32 = field(8, 8);
    pub const MAP: u32 = field(9, 9);
    pub const OVERFLOW_TRAP: u32 = field(11, 11);
    pub const WRITE_KEY: u32 = field(2, 3);
    pub const INHIBITS: u32 = field(5, 7);
    pub const BLOCK: u32 = field(23, 27);
}

/// How many guards are tested at once.
pub(super) const GUARDS_AT_ONCE: usize = size_of::<u64>();

/// The state that does not fit in the host's registers. The most used comes first, where the host's
/// instructions that reach it are shortest.
#[repr(C)]
pub(super) struct Context {
    /// CC1 is set if this is not zero.
    pub cc1: u32,
    /// CC2 is set if this is not zero.
    pub cc2: u32,
    /// How many more instructions threaded code may execute before its handlers must return.
    pub allowance: i32,
    /// How many instructions translations have executed.
    pub translated: u64,
    /// In each byte, the guards that stop a store under the present write key.
    pub barriers: u64,
    /// The PSD as it is stored, less its address and its condition code.
    pub psd: [u32; 2],
    /// How many words, halfwords and bytes exist beyond the registers, in whole doublewords.
    pub core_parts: [usize; 3],
    pub space: Space,
    /// What each start of a handler adds to its `heat`.
    pub warming: u8,
    pub sense_switches: u8,
    /// For each address, how many handlers have started there. At a carry, it is hot.
    pub heat: Table<u8, ADDRESSES>,
    pub forms: Table<Form, FORMS>,
    /// The subject of the present EXU.
    pub subject: Slot,
    /// Its address, if core is interleaved.
    pub subject_at: u32,
    /// What the present instruction of a translation will save by overlap, unless it is handed over.
    pub saving: i64,
    pub banks: Banks,
    pub pause: Pause,
    pub sentries: Vec<Sentry>,
    pub prices: Prices,
    /// By space.
    pub pages: [Pages; 3],
    /// The bits of a [`Guard`] for each real word.
    pub guards: [u8; ADDRESSES + GUARDS_AT_ONCE],
}

impl Context {
    pub fn new(size: u32, timing: &TimingTable) -> Box<Self> {
        Box::new(Self {
            cc1: 0,
            cc2: 0,
            allowance: 0,
            translated: 0,
            barriers: u64::MAX,
            psd: [0; 2],
            core_parts: [1, 2, 4]
                .map(|per_word| (size as usize & !1).saturating_sub(REGISTERS) * per_word),
            space: Space::Real,
            warming: 0,
            sense_switches: 0,
            heat: Table::default(),
            forms: Table::default(),
            subject: Slot::default(),
            subject_at: 0,
            saving: 0,
            banks: Banks::new(timing),
            pause: Pause::default(),
            sentries: Vec::new(),
            prices: Prices::new(timing),
            pages: [Pages::UNMAPPED; 3],
            guards: [0; _],
        })
    }

    #[inline(always)]
    pub fn core_words(&self) -> usize {
        self.core_parts[0]
    }

    /// Whether a real address is that of a register or of core.
    #[inline(always)]
    pub fn exists(&self, address: usize) -> bool {
        address < REGISTERS + self.core_words()
    }

    #[inline(always)]
    pub fn is_core(&self, address: usize) -> bool {
        address.wrapping_sub(REGISTERS) < self.core_words()
    }

    /// Those of the present space.
    #[inline(always)]
    pub fn pages(&self) -> &Pages {
        &self.pages[self.space as usize]
    }

    /// The real address of a word of core, if the program may reach it so.
    #[inline(always)]
    pub fn core(&self, address: usize, access: Access) -> Option<usize> {
        Some(self.pages().real(address, access)).filter(|&real| self.is_core(real))
    }

    /// Whether a branch may go there. It may say no needlessly.
    #[inline(always)]
    pub fn may_fetch(&self, address: usize) -> bool {
        self.exists(self.pages().real(address, Access::Fetch))
    }

    /// Works out the condition code.
    #[inline(always)]
    pub fn conditions(&self, order: i64) -> Conditions {
        Conditions::CC1.when(self.cc1 != 0)
            | Conditions::CC2.when(self.cc2 != 0)
            | Conditions::CC3.when(order.wrapping_neg() < 0)
            | Conditions::CC4.when(order < 0)
    }

    /// The `order` that stands for CC3 and CC4.
    #[inline(always)]
    pub fn order_of(conditions: Conditions) -> i64 {
        const ORDERS: &[i64; 4] = &[0, -1, 1, BOTH_ORDERS];
        ORDERS[usize::from(conditions.bits() & 3)]
    }

    /// Takes CC1 and CC2, and gives the `order`.
    #[inline(always)]
    pub fn set_conditions(&mut self, conditions: Conditions) -> i64 {
        self.cc1 = conditions.intersection(Conditions::CC1).bits().into();
        self.cc2 = conditions.intersection(Conditions::CC2).bits().into();
        Self::order_of(conditions)
    }

    /// Takes a PSD that is in the present space, and gives its `order`.
    #[inline(always)]
    pub fn set_psd(&mut self, [first, second]: [u32; 2]) -> i64 {
        self.psd = [
            first & psd::MODES,
            second & (psd::WRITE_KEY | psd::INHIBITS | psd::BLOCK),
        ];
        self.barriers =
            u64::from_ne_bytes([Guard::against(Word(second).bits(2, 3) as u8).bits(); 8]);
        self.set_conditions(Conditions::from_bits_retain(Word(first).bits(0, 3) as u8))
    }

    /// The whole PSD, as it is stored.
    #[inline(always)]
    pub fn psd_at(&self, address: Address, order: i64) -> [u32; 2] {
        let first = Word(self.psd[0] | address.get());
        [
            first
                .with_bits(0, 3, self.conditions(order).bits().into())
                .0,
            self.psd[1],
        ]
    }
}
