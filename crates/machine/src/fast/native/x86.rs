//! As much of an x86-64 assembler as translation needs.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Register {
    Rax = 0,
    Rcx = 1,
    Rdx = 2,
    Rsi = 6,
    Rdi = 7,
    R8 = 8,
    R9 = 9,
    R10 = 10,
    R11 = 11,
}

/// A register, or memory.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Register(Register),
    /// A base and a displacement.
    At(Register, i32),
    /// A base, a displacement, and an index that is shifted left by 0 to 3 places.
    Indexed(Register, i32, Register, u32),
}

impl From<Register> for Place {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    Bits8,
    Bits16,
    Bits32,
    Bits64,
}

#[derive(Clone, Copy)]
pub(super) enum Arithmetic {
    Add = 0,
    Or = 1,
    And = 4,
    Subtract = 5,
    Xor = 6,
    Compare = 7,
}

#[derive(Clone, Copy)]
pub(super) enum Shift {
    Rotate = 0,
    Left = 4,
    Right = 5,
    RightSigned = 7,
}

#[derive(Clone, Copy)]
pub(super) enum Condition {
    Overflow = 0x0,
    Carry = 0x2,
    NoCarry = 0x3,
    Zero = 0x4,
    NotZero = 0x5,
    Sign = 0x8,
    NoSign = 0x9,
    Less = 0xC,
    Greater = 0xF,
}

/// A jump whose destination is still to come.
#[must_use]
pub(super) struct Forward(usize);

#[derive(Clone, Copy)]
pub(super) struct Label(usize);

/// Whether the host has the instruction for [`Assembler::count_ones`].
pub(super) fn can_count_ones() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("popcnt");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

#[derive(Default)]
pub(super) struct Assembler(pub Vec<u8>);

impl Assembler {
    /// An instruction with a ModRM byte, whose middle `field` is a register or extends the code.
    fn instruction(&mut self, size: Size, code: &[u8], field: u8, place: Place) {
        let (base, displacement, index) = match place {
            Place::Register(register) => (register as u8, None, None),
            Place::At(base, displacement) => (base as u8, Some(displacement), None),
            Place::Indexed(base, displacement, index, shift) => (
                base as u8,
                Some(displacement),
                Some((index as u8, shift as u8)),
            ),
        };
        if size == Size::Bits16 {
            self.0.push(0x66);
        }
        let high_index = index.map_or(0, |(index, _)| index >> 3);
        let rex =
            u8::from(size == Size::Bits64) << 3 | field >> 3 << 2 | high_index << 1 | base >> 3;
        if rex != 0 {
            self.0.push(0x40 | rex);
        }
        self.0.extend(code);
        let (form, length) = match displacement {
            None => (0xC0, 0),
            Some(-128..=127) => (0x40, 1),
            Some(_) => (0x80, 4),
        };
        let head = form | (field & 7) << 3;
        match index {
            None => self.0.push(head | base & 7),
            Some((index, shift)) => self
                .0
                .extend([head | 4, shift << 6 | (index & 7) << 3 | base & 7]),
        }
        self.0
            .extend(&displacement.unwrap_or(0).to_le_bytes()[..length]);
    }

    /// Fills the whole register, extending with zeros.
    pub fn load(&mut self, size: Size, to: Register, from: impl Into<Place>) {
        let (size, code): (_, &[u8]) = match size {
            Size::Bits8 => (Size::Bits32, &[0x0F, 0xB6]),
            Size::Bits16 => (Size::Bits32, &[0x0F, 0xB7]),
            _ => (size, &[0x8B]),
        };
        self.instruction(size, code, to as u8, from.into());
    }

    /// Fills the whole register, extending the sign.
    pub fn load_signed(&mut self, size: Size, to: Register, from: impl Into<Place>) {
        let code: &[u8] = match size {
            Size::Bits8 => &[0x0F, 0xBE],
            Size::Bits16 => &[0x0F, 0xBF],
            Size::Bits32 => &[0x63],
            Size::Bits64 => &[0x8B],
        };
        self.instruction(Size::Bits64, code, to as u8, from.into());
    }

    pub fn load_address(&mut self, to: Register, of: Place) {
        self.instruction(Size::Bits64, &[0x8D], to as u8, of);
    }

    pub fn store(&mut self, size: Size, to: Place, from: Register) {
        self.instruction(
            size,
            &[0x88 | u8::from(size != Size::Bits8)],
            from as u8,
            to,
        );
    }

    /// For 32 or 64 bits, as are the rest. It leaves the flags alone.
    pub fn set(&mut self, size: Size, to: impl Into<Place>, value: i32) {
        self.instruction(size, &[0xC7], 0, to.into());
        self.0.extend(value.to_le_bytes());
    }

    pub fn combine(
        &mut self,
        size: Size,
        operation: Arithmetic,
        to: Register,
        from: impl Into<Place>,
    ) {
        self.instruction(size, &[(operation as u8) << 3 | 3], to as u8, from.into());
    }

    pub fn immediate(
        &mut self,
        size: Size,
        operation: Arithmetic,
        to: impl Into<Place>,
        value: i32,
    ) {
        let (code, length) = if i8::try_from(value).is_ok() {
            (0x83, 1)
        } else {
            (0x81, 4)
        };
        self.instruction(size, &[code], operation as u8, to.into());
        self.0.extend(&value.to_le_bytes()[..length]);
    }

    pub fn shift(&mut self, size: Size, shift: Shift, register: Register, places: u32) {
        if places != 0 {
            self.instruction(size, &[0xC1], shift as u8, register.into());
            self.0.push(places as u8);
        }
    }

    pub fn negate(&mut self, size: Size, register: Register) {
        self.instruction(size, &[0xF7], 3, register.into());
    }

    /// Sets the flags by the AND of the two.
    pub fn test(&mut self, size: Size, register: Register, with: impl Into<Place>) {
        self.instruction(
            size,
            &[0x84 | u8::from(size != Size::Bits8)],
            register as u8,
            with.into(),
        );
    }

    /// Makes a register 1 or 0, and leaves the flags alone.
    pub fn set_if(&mut self, condition: Condition, register: Register) {
        self.instruction(
            Size::Bits8,
            &[0x0F, 0x90 | condition as u8],
            0,
            register.into(),
        );
        self.load(Size::Bits8, register, register);
    }

    pub fn jump_if(&mut self, condition: Condition) -> Forward {
        self.0.extend([0x0F, 0x80 | condition as u8, 0, 0, 0, 0]);
        Forward(self.0.len())
    }

    /// Makes a jump come here.
    pub fn land(&mut self, jump: Forward) {
        self.land_at(jump, self.label());
    }

    pub fn land_at(&mut self, Forward(end): Forward, Label(target): Label) {
        self.correct(Label(end), target as i32 - end as i32);
    }

    /// Changes the 32 bits that an instruction ends with.
    pub fn correct(&mut self, Label(end): Label, value: i32) {
        self.0[end - 4..end].copy_from_slice(&value.to_le_bytes());
    }

    /// The place of the next instruction.
    pub fn label(&self) -> Label {
        Label(self.0.len())
    }

    pub fn jump_back(&mut self, Label(target): Label) {
        self.0.push(0xE9);
        let distance = target.wrapping_sub(self.0.len() + 4) as u32;
        self.0.extend(distance.to_le_bytes());
    }

    /// Jumps to the address that a place holds.
    pub fn jump_through(&mut self, place: impl Into<Place>) {
        self.instruction(Size::Bits32, &[0xFF], 4, place.into());
    }

    /// Jumps to an absolute address, by way of RAX.
    pub fn jump_to(&mut self, address: usize) {
        self.set_wide(Register::Rax, address as u64);
        self.jump_through(Register::Rax);
    }

    /// Calls an absolute address, by way of RAX.
    pub fn call(&mut self, address: usize) {
        self.set_wide(Register::Rax, address as u64);
        self.instruction(Size::Bits32, &[0xFF], 2, Register::Rax.into());
    }

    pub fn set_wide(&mut self, register: Register, value: u64) {
        self.0
            .extend([0x48 | register as u8 >> 3, 0xB8 | register as u8 & 7]);
        self.0.extend(value.to_le_bytes());
    }

    pub fn push(&mut self, register: Register) {
        self.0
            .extend([0x40 | register as u8 >> 3, 0x50 | register as u8 & 7]);
    }

    pub fn pop(&mut self, register: Register) {
        self.0
            .extend([0x40 | register as u8 >> 3, 0x58 | register as u8 & 7]);
    }

    /// Signed, in 64 bits.
    pub fn multiply(&mut self, to: Register, by: Register) {
        self.instruction(Size::Bits64, &[0x0F, 0xAF], to as u8, by.into());
    }

    /// Divides RAX, signed, and leaves the remainder in RDX.
    pub fn divide(&mut self, by: Register) {
        self.0.extend([0x48, 0x99]);
        self.instruction(Size::Bits64, &[0xF7], 7, by.into());
    }

    pub fn count_ones(&mut self, register: Register) {
        self.0.push(0xF3);
        self.instruction(Size::Bits64, &[0x0F, 0xB8], register as u8, register.into());
    }
}
