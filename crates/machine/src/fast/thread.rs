//! Threaded code. A handler executes an instruction or two, and then calls the next slot's handler
//! with the hottest state as its arguments, which keeps that state in the host's registers.

use super::cache::{Decoded, SLOTS, Slot};
use super::operations::{Flow, Operation};
use super::processor::{Context, Declined, Processor};
use crate::Psd;
use crate::memory::Words;
use sigma7_isa::{Address, AddressMode, SigmaTime, Word};
use std::marker::PhantomData;

type Slots = [Slot; SLOTS];

/// The numbers are the fields `at`, `fuel` and `order` of a [`Processor`].
pub(super) type Handler = fn(&mut Context, &mut Words, &Slots, usize, i64, i64);

/// Why a burst ended before the instruction that the PSD points to.
#[derive(Clone, Copy, Default)]
pub(super) enum Exit {
    #[default]
    Undecoded,
    Declined,
    OutOfTime,
}

/// What the last handler of a burst leaves behind.
#[derive(Clone, Copy, Default)]
pub(super) struct Pause {
    exit: Exit,
    at: usize,
    fuel: i64,
    order: i64,
}

pub(super) struct Burst {
    pub exit: Exit,
    pub instructions: u64,
    pub time: SigmaTime,
}

/// Runs decoded instructions, starting none once `budget` is spent.
#[inline]
pub(super) fn run(
    decoded: &mut Decoded,
    words: &mut Words,
    psd: &mut Psd,
    budget: SigmaTime,
) -> Burst {
    let (context, slots) = (&mut decoded.context, &*decoded.slots);
    let (start, full) = (psd.address.index(), budget.as_nanos() as i64 - 1);
    let order = context.set_psd(psd.words().map(u32::from));
    context.jumped = 0;
    (slots[start].handler)(context, words, slots, start, full, order);

    let Pause {
        exit,
        at,
        fuel,
        order,
    } = context.pause;
    *psd = Psd::from_words(context.psd_at(Address::new(at as u32), order).map(Word));
    Burst {
        exit,
        instructions: at.wrapping_sub(start).wrapping_sub(context.jumped) as u64,
        time: SigmaTime::from_nanos((full - fuel) as u64),
    }
}

macro_rules! exits {
    ($($handler:ident: $exit:ident),*) => {$(
        #[inline(never)]
        pub(super) fn $handler(context: &mut Context, _: &mut Words, _: &Slots, at: usize, fuel: i64, order: i64) {
            context.pause = Pause { exit: Exit::$exit, at, fuel, order };
        }
    )*};
}

exits!(undecoded: Undecoded, declined: Declined, out_of_time: OutOfTime);

/// Consecutive instructions, as a type, from which the compiler makes one handler.
pub(super) trait Chain {
    fn run(
        context: &mut Context,
        words: &mut Words,
        slots: &Slots,
        at: usize,
        fuel: i64,
        order: i64,
    );
}

/// The end of a chain.
pub(super) struct Dispatch;

impl Chain for Dispatch {
    #[inline(always)]
    fn run(
        context: &mut Context,
        words: &mut Words,
        slots: &Slots,
        at: usize,
        fuel: i64,
        order: i64,
    ) {
        (slots[at].handler)(context, words, slots, at, fuel, order)
    }
}

/// An operation in an address mode, and then the `Rest` unless it branches.
pub(super) struct Link<O, const MODE: usize, Rest>(PhantomData<(O, Rest)>);

impl<O: Operation, const MODE: usize, Rest: Chain> Chain for Link<O, MODE, Rest> {
    #[inline(always)]
    fn run(
        context: &mut Context,
        words: &mut Words,
        slots: &Slots,
        at: usize,
        fuel: i64,
        order: i64,
    ) {
        let (slot, mode) = (&slots[at], AddressMode::ALL[MODE]);
        let cpu = Processor {
            context,
            words,
            slot,
            mode,
            at,
            fuel,
            order,
        };
        execute::<O, Rest>(cpu, slots, 0)
    }
}

/// An operation in an address mode, as the subject of the EXU at `at`.
pub(super) struct Executed<O, const MODE: usize>(PhantomData<O>);

impl<O: Operation, const MODE: usize> Chain for Executed<O, MODE> {
    #[inline(always)]
    fn run(
        context: &mut Context,
        words: &mut Words,
        slots: &Slots,
        at: usize,
        fuel: i64,
        order: i64,
    ) {
        let (slot, execute_nanos) = context.subject;
        let mode = AddressMode::ALL[MODE];
        let cpu = Processor {
            context,
            words,
            slot: &slot,
            mode,
            at,
            fuel,
            order,
        };
        execute::<O, Dispatch>(cpu, slots, execute_nanos)
    }
}

#[inline(always)]
fn execute<O: Operation, Rest: Chain>(mut cpu: Processor, slots: &Slots, extra_nanos: i64) {
    let Processor {
        at, fuel, order, ..
    } = cpu;
    cpu.charge(i64::from(cpu.slot.nanos).wrapping_add(extra_nanos));
    if cpu.fuel < 0 {
        std::hint::cold_path();
        return out_of_time(cpu.context, cpu.words, slots, at, fuel, order);
    }
    let (flow, next) = (O::execute(&mut cpu), at + 1);
    let Processor { context, words, .. } = cpu;
    match flow {
        Ok(Flow::Next) => Rest::run(context, words, slots, next, cpu.fuel, cpu.order),
        Ok(Flow::Jump(target)) => {
            context.jumped = context.jumped.wrapping_add(target.wrapping_sub(next));
            Dispatch::run(context, words, slots, target, cpu.fuel, cpu.order)
        }
        // The subject charges for both, so that it can decline for both.
        Ok(Flow::Execute(subject)) => {
            context.subject = (subject, fuel.wrapping_sub(cpu.fuel));
            (subject.handler)(context, words, slots, at, fuel, order)
        }
        Err(Declined) => declined(context, words, slots, at, fuel, order),
    }
}

pub(super) fn handler<C: Chain>(
    context: &mut Context,
    words: &mut Words,
    slots: &Slots,
    at: usize,
    fuel: i64,
    order: i64,
) {
    // The mask changes nothing, but spares every slot's index its check.
    C::run(
        context,
        words,
        slots,
        at & Address::MASK as usize,
        fuel,
        order,
    )
}
