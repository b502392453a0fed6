//! Loads and stores of a doubleword or less.

use super::NEXT;
use crate::Conditions;
use crate::fast::processor::{HALFWORD, require};
use sigma7_isa::Word;

operations! {
    /// LI, LB, LH, LW.
    fn Load<const BITS: u32>(cpu) {
        let value = cpu.operand(BITS)?;
        cpu.set_result(value);
        NEXT
    }

    /// LCW, LAW.
    fn LoadNegated<const ONLY_IF_NEGATIVE: bool>(cpu) {
        let value = cpu.word()? as i32;
        require(value != i32::MIN)?;
        cpu.set_result(if ONLY_IF_NEGATIVE { value.abs() } else { -value } as u32);
        cpu.context.cc2 = 0;
        NEXT
    }

    /// LD.
    fn LoadDoubleword(cpu) {
        let value = cpu.doubleword()?;
        cpu.write_doubleword(cpu.r(), value);
        cpu.order = (value as i64).max(-1);
        NEXT
    }

    /// LS.
    fn LoadSelective(cpu) {
        let (value, mask) = (cpu.word()?, cpu.read(cpu.ru1()));
        cpu.set_result(cpu.register() & !mask | value & mask);
        NEXT
    }

    /// LCF or LCFI, when it loads the condition code alone.
    fn LoadConditions<const BITS: u32>(cpu) {
        let byte = cpu.operand(BITS)? as u8;
        cpu.set_conditions(Conditions::from_bits_retain(byte >> 4));
        NEXT
    }

    /// INT.
    fn Interpret(cpu) {
        let word = Word(cpu.word()?);
        cpu.set_conditions(Conditions::from_bits_retain(word.bits(0, 3) as u8));
        cpu.write(cpu.r(), word.bits(4, 15));
        cpu.write(cpu.ru1(), word.bits(16, 31));
        NEXT
    }

    /// XW.
    fn Exchange(cpu) {
        let address = cpu.word_address()?;
        let value = cpu.read(cpu.writable(address)?);
        cpu.write(address, cpu.register());
        cpu.set_result(value);
        NEXT
    }

    /// STB, STH, STW.
    fn Store<const BITS: u32>(cpu) {
        cpu.store(BITS, cpu.register())?;
        if BITS == HALFWORD {
            cpu.context.cc2 = cpu.register() ^ cpu.register() as i16 as u32;
        }
        NEXT
    }

    /// STD.
    fn StoreDoubleword(cpu) {
        let address = cpu.doubleword_address()?;
        cpu.writable(address | 1)?;
        cpu.write_doubleword(cpu.writable(address)?, cpu.read_doubleword(cpu.r()));
        NEXT
    }

    /// STS.
    fn StoreSelective(cpu) {
        let (address, mask) = (cpu.word_address()?, cpu.read(cpu.ru1()));
        cpu.write(cpu.writable(address)?, cpu.read(address) & !mask | cpu.register() & mask);
        NEXT
    }
}
