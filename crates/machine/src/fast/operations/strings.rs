//! The byte-string instructions. They decline unless every byte that they could touch is within reach.

use super::span::Span;
use crate::alu::edit::{MARK_REGISTER, edit_digit, edit_text, pass_digit, takes_digit};
use crate::fast::bytes::{self, byte};
use crate::fast::processor::{Attempt, Declined, NEXT, Processor, operations, require};
use crate::memory::Access;
use crate::psd::Conditions;
use sigma7_isa::timing::Case;
use sigma7_isa::{AddressMode, ByteAddress, Opcode, Word};

const TABLE_BYTES: usize = 256;

impl Processor<'_> {
    #[inline(always)]
    fn count(&self) -> usize {
        (self.read(self.ru1()) >> 24) as usize
    }

    #[inline(always)]
    fn source_address(&self) -> usize {
        let base = if self.r() == 0 { 0 } else { self.register() };
        ByteAddress::new(base.wrapping_add(self.value())).index()
    }

    #[inline(always)]
    fn destination_address(&self) -> usize {
        ByteAddress::new(self.read(self.ru1())).index()
    }

    /// A string in the registers must keep clear of the two that change as it is passed.
    #[inline(always)]
    fn string(&self, address: usize, count: usize, access: Access) -> Attempt<Span> {
        let Some(span) = Span::in_registers(address, count) else {
            return self.span(address, count, access);
        };
        require(address + count <= 4 * self.r() || address >= 4 * (self.ru1() + 1))?;
        Ok(span)
    }

    #[inline(always)]
    fn destination(&self, access: Access) -> Attempt<Span> {
        self.string(self.destination_address(), self.count(), access)
    }

    #[inline(always)]
    fn source(&self, count: usize) -> Attempt<Span> {
        self.string(self.source_address(), count, Access::Read)
    }

    /// With R odd, the table would move as the string is passed.
    #[inline(always)]
    fn table(&self) -> Attempt<Span> {
        require(self.r() != self.ru1())?;
        self.source(TABLE_BYTES)
    }

    #[inline(always)]
    fn charge_for_registers(&mut self, strings: &[Span]) {
        if strings.iter().any(|string| string.is_in_registers()) {
            self.charge(
                self.context
                    .prices
                    .addition(Case::RegisterOperand, AddressMode::Direct),
            );
        }
    }

    #[inline(always)]
    fn advance_destination(&mut self, bytes: usize) {
        let bytes = bytes as u32;
        self.write(
            self.ru1(),
            self.read(self.ru1())
                .wrapping_add(bytes)
                .wrapping_sub(bytes << 24),
        );
    }

    #[inline(always)]
    fn advance_both(&mut self, bytes: usize) {
        if self.r() != 0 && self.r() != self.ru1() {
            self.write(self.r(), self.register().wrapping_add(bytes as u32));
        }
        self.advance_destination(bytes);
    }
}

operations! {
    /// MBS.
    fn MoveString(cpu) {
        // With R 0 the source stands still.
        let (step, count) = (usize::from(cpu.r() != 0), cpu.count());
        let is_aligned = step != 0 && (cpu.source_address() | cpu.destination_address() | count).is_multiple_of(4);
        let variant = is_aligned.then_some(Case::MoveWords);
        if count == 0 {
            return cpu.charge_whole(Opcode::MBS, variant, 0).and(NEXT);
        }
        let (to, from) = (cpu.destination(Access::Write)?, cpu.source(step * (count - 1) + 1)?);
        cpu.charge_for_registers(&[to, from]);
        cpu.charge_whole(Opcode::MBS, variant, count)?;
        let (is_whole, lead) = (from.is_whole() && to.is_whole(), to.first.wrapping_sub(from.first));
        if is_whole && (step == 0 || lead == 1) {
            let value = *byte(cpu.words, from.first);
            bytes::fill(cpu.words, to.first, count, value);
        } else if is_whole && lead >= count {
            bytes::copy(cpu.words, from.first, to.first, count);
        } else {
            for offset in 0..count {
                *byte(cpu.words, to.at(offset)) = *byte(cpu.words, from.at(step * offset));
            }
        }
        cpu.advance_both(count);
        NEXT
    }

    /// CBS.
    fn CompareStrings(cpu) {
        if cpu.count() == 0 {
            cpu.order = 0;
            return NEXT;
        }
        let (to, count) = (cpu.destination(Access::Read)?, cpu.count());
        let step = usize::from(cpu.r() != 0);
        let from = cpu.source(step * (count - 1) + 1)?;
        let difference = |cpu: &mut Processor, offset| {
            i64::from(*byte(cpu.words, from.at(step * offset))) - i64::from(*byte(cpu.words, to.at(offset)))
        };
        let alike = if !from.is_whole() || !to.is_whole() {
            (0..count).take_while(|&offset| difference(cpu, offset) == 0).count()
        } else if step == 0 {
            let value = *byte(cpu.words, from.first);
            bytes::run_length(cpu.words, to.first, count, value)
        } else {
            bytes::common_length(cpu.words, from.first, to.first, count)
        };
        let last = alike.min(count - 1);
        cpu.charge_for_registers(&[to, from]);
        cpu.charge_whole(Opcode::CBS, None, last + 1)?;
        cpu.order = difference(cpu, last);
        cpu.advance_both(alike);
        NEXT
    }

    /// TBS.
    fn TranslateString(cpu) {
        if cpu.count() == 0 {
            return NEXT;
        }
        let (string, table, count) = (cpu.destination(Access::Write)?, cpu.table()?, cpu.count());
        cpu.charge_for_registers(&[string]);
        cpu.charge_whole(Opcode::TBS, None, count)?;
        let is_apart = string.first + count <= table.first || table.first + TABLE_BYTES <= string.first;
        if string.is_whole() && table.is_whole() && is_apart {
            bytes::translate(cpu.words, string.first, count, table.first);
        } else {
            for offset in 0..count {
                let code = *byte(cpu.words, string.at(offset));
                *byte(cpu.words, string.at(offset)) = *byte(cpu.words, table.at(code.into()));
            }
        }
        cpu.advance_destination(count);
        NEXT
    }

    /// TTBS.
    fn TestString(cpu) {
        if cpu.count() == 0 {
            cpu.set_conditions(cpu.conditions().difference(Conditions::CC4));
            return NEXT;
        }
        let (string, table, count) = (cpu.destination(Access::Read)?, cpu.table()?, cpu.count());
        let mask = if cpu.r() == 0 { 0xFF } else { (cpu.register() >> 24) as u8 };
        let found = (0..count).find_map(|offset| {
            let code = *byte(cpu.words, string.at(offset));
            Some((offset, *byte(cpu.words, table.at(code.into())) & mask)).filter(|&(_, bits)| bits != 0)
        });
        let passed = found.map_or(count, |(offset, _)| offset);
        cpu.charge_for_registers(&[string]);
        cpu.charge_whole(Opcode::TTBS, None, passed + usize::from(found.is_some()))?;
        if let Some((_, bits)) = found && cpu.r() != 0 {
            cpu.write(cpu.r(), Word(cpu.register()).with_bits(0, 7, bits.into()).0);
        }
        cpu.set_conditions(cpu.conditions().difference(Conditions::CC4) | Conditions::CC4.when(found.is_some()));
        cpu.advance_destination(passed);
        NEXT
    }

    /// EBS in core, unless its pattern is empty or holds its number, or its registers overlap each other or the mark.
    fn EditString(cpu) {
        require(cpu.count() != 0 && cpu.r() != cpu.ru1() && cpu.ru1() != usize::from(MARK_REGISTER))?;
        let (pattern, count) = (cpu.destination(Access::Write)?, cpu.count());
        let (number, fill) = (cpu.source(count)?, (cpu.register() >> 24) as u8);
        require([pattern, number].iter().all(|span| span.is_whole() && !span.is_in_registers()))?;
        cpu.charge_whole(Opcode::EBS, None, count)?;
        let (mut state, mut used, mut mark, mut edited) = (cpu.conditions(), 0, None, [0; TABLE_BYTES]);
        for (offset, edited) in edited[..count].iter_mut().enumerate() {
            let code = *byte(cpu.words, pattern.first + offset);
            *edited = if takes_digit(code) {
                let source = *byte(cpu.words, number.first + used);
                let digit = edit_digit(&mut state, code, fill, source).ok_or(Declined)?;
                mark = digit.mark.map(|ahead| offset as u32 + ahead).or(mark);
                used += usize::from(pass_digit(&mut state, source));
                digit.byte
            } else {
                edit_text(&mut state, code, fill).unwrap_or(code)
            };
        }
        let read = used + usize::from(state.contains(Conditions::CC2));
        require(number.first + read <= pattern.first || pattern.first + count <= number.first)?;
        for (offset, &edited) in edited[..count].iter().enumerate() {
            *byte(cpu.words, pattern.first + offset) = edited;
        }
        if let Some(offset) = mark {
            cpu.write(MARK_REGISTER.into(), ByteAddress::new(cpu.read(cpu.ru1())).get() + offset);
        }
        cpu.write(cpu.r(), cpu.register().wrapping_add(used as u32));
        cpu.advance_destination(count);
        cpu.set_conditions(state);
        NEXT
    }
}
