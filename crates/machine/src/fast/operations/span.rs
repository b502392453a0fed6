//! Where a string of bytes is.

use crate::fast::processor::{Attempt, Processor, require};
use crate::memory::{Access, PAGE_WORDS, REGISTERS};
use sigma7_isa::ByteAddress;

const PAGE_BYTES: usize = 4 * PAGE_WORDS as usize;

/// The real place of 1 to 256 bytes, which the map may have broken in two.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub first: usize,
    /// How many bytes come before the break.
    split: usize,
    /// The address of the rest, less `split`.
    origin: usize,
}

impl Span {
    /// The place of bytes that are all in the registers.
    #[inline(always)]
    pub fn in_registers(first: usize, count: usize) -> Option<Self> {
        (first + count <= 4 * REGISTERS).then_some(Self {
            first,
            split: count,
            origin: first,
        })
    }

    #[inline(always)]
    pub fn is_in_registers(self) -> bool {
        self.first < 4 * REGISTERS
    }

    #[inline(always)]
    pub fn is_whole(self) -> bool {
        self.first == self.origin
    }

    /// The real address of one of the bytes.
    #[inline(always)]
    pub fn at(self, offset: usize) -> usize {
        offset.wrapping_add(if offset < self.split {
            self.first
        } else {
            self.origin
        })
    }
}

impl Processor<'_> {
    /// Finds `count` bytes, and passes them for that access.
    #[inline(always)]
    pub(super) fn span(&self, address: usize, count: usize, access: Access) -> Attempt<Span> {
        let split = PAGE_BYTES - address % PAGE_BYTES;
        if count < split {
            let first = self.piece(address, count, access)?;
            return Ok(Span {
                first,
                split,
                origin: first,
            });
        }
        std::hint::cold_path();
        self.span_to_page_edge(address, count, split, access)
    }

    #[inline(always)]
    fn span_to_page_edge(
        &self,
        address: usize,
        count: usize,
        split: usize,
        access: Access,
    ) -> Attempt<Span> {
        // At the end of memory, an address in a register could carry into the count beside it.
        require(address + count <= ByteAddress::MASK as usize)?;
        let first = self.piece(address, split, access)?;
        let origin = match count - split {
            0 => first,
            rest => self
                .piece(address + split, rest, access)?
                .wrapping_sub(split),
        };
        Ok(Span {
            first,
            split,
            origin,
        })
    }

    /// The real address of bytes that are all in one page.
    #[inline(always)]
    fn piece(&self, address: usize, count: usize, access: Access) -> Attempt<usize> {
        let (first, words) = (
            self.core(address / 4, access)?,
            (address % 4 + count).div_ceil(4),
        );
        require(self.context.exists(first + words - 1))?;
        if access == Access::Write {
            self.all_writable(first, words)?;
        }
        Ok(4 * first + address % 4)
    }
}
