//! Unchecked access to slots and to parts of words, which halves the host instructions of the
//! commonest handlers.

#![allow(unsafe_code)]

use super::cache::{SLOTS, Slot};
use crate::memory::{ADDRESSES, Words};
use sigma7_isa::Address;
use std::marker::PhantomData;

pub(super) type Slots = [Slot; SLOTS];

/// The place of a slot. Unlike an index, it needs no check and no scaling.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Cursor<'a>(*const Slot, PhantomData<&'a Slots>);

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn new(slots: &'a Slots, address: usize) -> Self {
        Self(
            slots
                .as_ptr()
                .wrapping_add(address & Address::MASK as usize),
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

    /// How far this is beyond `other`, in bytes.
    #[inline(always)]
    pub fn bytes_from(self, other: Self) -> usize {
        self.0.addr().wrapping_sub(other.0.addr())
    }

    #[inline(always)]
    pub fn address(self, slots: &'a Slots) -> usize {
        self.bytes_from(Self::new(slots, 0)) / size_of::<Slot>()
    }
}

macro_rules! parts {
    ($($name:ident: $type:ty, $per_word:literal;)*) => {$(
        /// One part of a word, by an address that counts such parts from the left.
        #[inline(always)]
        pub(super) fn $name(words: &mut Words, address: usize) -> &mut $type {
            // SAFETY: a `Word` is a `u32`, whose every part is an aligned integer of any value.
            let parts = unsafe { &mut *std::ptr::from_mut(words).cast::<[$type; ADDRESSES * $per_word]>() };
            let reversal = if cfg!(target_endian = "little") { $per_word - 1 } else { 0 };
            &mut parts[(address % (ADDRESSES * $per_word)) ^ reversal]
        }
    )*};
}

parts! {
    byte: u8, 4;
    halfword: u16, 2;
}
