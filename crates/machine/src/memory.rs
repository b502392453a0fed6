//! Core, the register blocks, and the map, access codes and locks that stand before core.

use crate::event::{Event, Log};
use crate::fast::{Cache, Decoded};
use crate::{Modes, Psd, Trap, Violations, io};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use sigma7_isa::{Address, TimingTable, Word};
use std::{fmt, ops};

/// The unit of mapping and protection.
pub const PAGE_WORDS: u32 = 512;
pub(crate) const ADDRESSES: usize = Address::MASK as usize + 1;
pub(crate) const PAGES: usize = ADDRESSES / PAGE_WORDS as usize;
pub(crate) const REGISTERS: usize = 16;
const REGISTER_BLOCKS: usize = 32;

pub(crate) type Words = [Word; ADDRESSES];

/// What a reference is for. A slave program may not make it if the page's access code is as great.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Write = 1,
    Fetch = 2,
    Read = 3,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Memory {
    /// What a program sees: the current register block, then core. So no access asks which it is.
    words: Table<Word, ADDRESSES>,
    size: u32,
    /// The core behind the registers.
    hidden: [Word; REGISTERS],
    /// The blocks that are not current; the current one's place holds zeros.
    blocks: [[Word; REGISTERS]; REGISTER_BLOCKS],
    /// The real page of each virtual page.
    map: Table<u8, PAGES>,
    /// By virtual page.
    access_codes: Table<u8, PAGES>,
    /// By real page.
    locks: Table<u8, PAGES>,
    #[serde(skip)]
    cache: Cache,
}

/// Where a reference leads.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    Register(Address),
    Core(Address),
}

impl Place {
    /// What an address means without the map.
    pub fn unmapped(address: Address) -> Self {
        if address.is_register() {
            Self::Register(address)
        } else {
            Self::Core(address)
        }
    }

    pub fn address(self) -> Address {
        let (Self::Register(address) | Self::Core(address)) = self;
        address
    }
}

pub(crate) fn page_of(address: Address) -> usize {
    address.index() / PAGE_WORDS as usize
}

impl Memory {
    pub fn new(size: u32) -> Self {
        Self {
            words: Table::default(),
            size: size.clamp(PAGE_WORDS, ADDRESSES as u32),
            hidden: Default::default(),
            blocks: Default::default(),
            map: Table::default(),
            access_codes: Table::default(),
            locks: Table::default(),
            cache: Cache::default(),
        }
    }

    pub fn size(&self) -> u32 {
        self.size.min(ADDRESSES as u32)
    }

    #[inline]
    pub fn exists(&self, address: Address) -> bool {
        address.get() < self.size
    }

    /// The registers, then all the core that there is.
    pub fn words(&self) -> &[Word] {
        &self.words[..self.size() as usize]
    }

    #[inline]
    pub fn register(&self, number: u8) -> Word {
        self.words[usize::from(number) % REGISTERS]
    }

    #[inline]
    pub fn set_register(&mut self, number: u8, value: Word) {
        self.words[usize::from(number) % REGISTERS] = value;
    }

    pub fn switch_block(&mut self, from: u8, to: u8) {
        for block in [from, to] {
            let block = &mut self.blocks[usize::from(block) % REGISTER_BLOCKS];
            block.swap_with_slice(&mut self.words[..REGISTERS]);
        }
    }

    pub fn clear_registers(&mut self) {
        self.words[..REGISTERS].fill(Word::ZERO);
    }

    #[inline]
    pub fn read(&self, place: Place) -> Word {
        match place {
            Place::Core(address) if address.is_register() => self.hidden[address.index()],
            _ => self.words[place.address().index()],
        }
    }

    #[inline]
    pub fn write(&mut self, place: Place, value: Word) {
        match place {
            Place::Core(address) if address.is_register() => self.hidden[address.index()] = value,
            Place::Register(address) => self.words[address.index()] = value,
            Place::Core(address) => {
                if std::mem::replace(&mut self.words[address.index()], value) != value {
                    self.cache.word_changed(address);
                }
            }
        }
    }

    /// What the fast path works on.
    #[inline]
    pub fn decoded(&mut self, timing: &TimingTable) -> (&mut Words, &mut Decoded) {
        let size = self.size();
        (&mut self.words, self.cache.get(size, &self.locks, timing))
    }

    pub fn mapped(&self, address: Address) -> Address {
        let page = u32::from(self.map[page_of(address)]);
        Address::new(page * PAGE_WORDS + address.get() % PAGE_WORDS)
    }

    /// Where a program's reference leads, if the map, the access codes and the locks let it through.
    #[inline(always)]
    pub fn locate(&self, address: Address, access: Access, psd: &Psd) -> Result<Place, Trap> {
        let may_be_locked = access == Access::Write && psd.write_key != 0;
        if address.is_register() {
            Ok(Place::Register(address))
        } else if psd.modes.contains(Modes::MAP) || may_be_locked || !self.exists(address) {
            self.locate_with_checks(address, access, psd)
        } else {
            Ok(Place::Core(address))
        }
    }

    fn locate_with_checks(
        &self,
        address: Address,
        access: Access,
        psd: &Psd,
    ) -> Result<Place, Trap> {
        let (mut real, mut is_protected) = (address, false);
        if psd.modes.contains(Modes::MAP) {
            real = self.mapped(address);
            is_protected = psd.modes.contains(Modes::SLAVE)
                && self.access_codes[page_of(address)] >= access as u8;
        }
        is_protected |= access == Access::Write && self.is_locked(page_of(real), psd.write_key);
        if self.exists(real) && !is_protected {
            return Ok(Place::Core(real));
        }
        let mut violations = Violations::empty();
        violations.set(Violations::MEMORY_PROTECTION, is_protected);
        violations.set(Violations::NONEXISTENT_MEMORY, !self.exists(real));
        Err(Trap::NotAllowed(violations))
    }

    #[inline]
    fn is_locked(&self, page: usize, key: u8) -> bool {
        key != 0 && ![0, key].contains(&self.locks[page])
    }

    pub fn lock(&self, page: u8) -> u8 {
        self.locks[usize::from(page)]
    }

    pub fn set_lock(&mut self, page: u8, lock: u8) {
        self.locks[usize::from(page)] = lock & 3;
        self.cache.lock_changed(page, lock);
    }

    pub fn set_access_code(&mut self, page: u8, code: u8) {
        self.access_codes[usize::from(page)] = code & 3;
    }

    pub fn set_map(&mut self, page: u8, real_page: u8) {
        self.map[usize::from(page)] = real_page;
    }
}

/// The I/O processor's way into core, which passes by the registers, the map and the locks.
pub(crate) struct ChannelPort<'a> {
    pub memory: &'a mut Memory,
    pub log: Log<'a>,
}

impl io::Core for ChannelPort<'_> {
    fn read(&mut self, address: Address) -> Option<Word> {
        let value = self.peek(address)?;
        self.log.record(Event::ChannelRead { address, value });
        Some(value)
    }

    fn write(&mut self, address: Address, new: Word) -> bool {
        let Some(old) = self.peek(address) else {
            return false;
        };
        self.memory.write(Place::Core(address), new);
        self.log.record(Event::ChannelWrite { address, old, new });
        true
    }

    fn peek(&self, address: Address) -> Option<Word> {
        (address.get() < self.memory.size()).then(|| self.memory.read(Place::Core(address)))
    }
}

/// An array on the heap. Its length is in its type, so a masked index needs no check.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Table<T, const N: usize>(Box<[T; N]>);

impl<T: Clone + Default, const N: usize> Default for Table<T, N> {
    fn default() -> Self {
        let items = vec![T::default(); N].try_into();
        Self(items.unwrap_or_else(|_| unreachable!("the vector has N items")))
    }
}

impl<T, const N: usize> ops::Deref for Table<T, N> {
    type Target = [T; N];

    fn deref(&self) -> &[T; N] {
        &self.0
    }
}

impl<T, const N: usize> ops::DerefMut for Table<T, N> {
    fn deref_mut(&mut self) -> &mut [T; N] {
        &mut self.0
    }
}

impl<T, const N: usize> fmt::Debug for Table<T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{N} items]")
    }
}

impl<T: Serialize, const N: usize> Serialize for Table<T, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_slice().serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>, const N: usize> Deserialize<'de> for Table<T, N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let wrong_length =
            |items: Vec<T>| de::Error::custom(format!("a table of {N} items has {}", items.len()));
        Vec::deserialize(deserializer)?
            .try_into()
            .map(Self)
            .map_err(wrong_length)
    }
}
