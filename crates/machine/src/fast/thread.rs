//! Threaded code. A handler executes an instruction or two, and then calls the next slot's handler
//! with the hottest state as its arguments, which keeps that state in the host's registers.

use super::processor::{Attempt, Declined, Flow, GENERAL, NEXT, Operation, Processor, require};
use super::state::{Context, Cursor, Exit, Handler, Pause, Slot, Slots, halt};
use crate::memory::{ADDRESSES, Words};
use std::marker::PhantomData;

/// Whether this host can translate.
pub(super) const HAS_TRANSLATION: bool = cfg!(all(target_arch = "x86_64", unix));

/// How many instructions run before all their handlers return. The optimiser makes a jump of each
/// handler's last call on most hosts, but Rust does not promise that, so this bounds the stack.
const ALLOWANCE: i32 = if cfg!(target_family = "wasm") {
    32
} else {
    160
};

/// Runs decoded instructions from `start` until one cannot. Gives also how many were threaded.
#[inline]
pub(super) fn run(
    context: &mut Context,
    words: &mut Words,
    slots: &Slots,
    start: Pause,
) -> (Pause, u64) {
    let (mut pause, mut count) = (start, 0);
    loop {
        context.allowance = ALLOWANCE;
        let at = Cursor::new(slots, pause.at);
        (at.slot().handler)(context, words, slots, at, pause.fuel, pause.order);
        pause = context.pause;
        count += (ALLOWANCE - context.allowance) as u64;
        if pause.exit != Exit::Unwound {
            return (pause, count);
        }
    }
}

/// A handler's arguments.
pub(super) struct Thread<'a, 'b> {
    context: &'b mut Context,
    words: &'b mut Words,
    slots: &'a Slots,
    at: Cursor<'a>,
    fuel: i64,
    order: i64,
}

impl Thread<'_, '_> {
    #[inline(always)]
    fn call(self, handler: Handler) {
        handler(
            self.context,
            self.words,
            self.slots,
            self.at,
            self.fuel,
            self.order,
        )
    }

    /// Executes an instruction whose slot's time has been charged, and goes on.
    #[inline(always)]
    fn execute<O: Operation, const MODE: usize, Rest: Chain>(
        mut self,
        slot: &Slot,
        fetched_from: usize,
        refund: i64,
    ) {
        let mut cpu = Processor {
            context: self.context,
            words: self.words,
            slot,
            mode: MODE,
            at: self.at.address(self.slots),
            fetched_from,
            fuel: self.fuel,
            order: self.order,
        };
        let (flow, fuel, order) = (O::execute(&mut cpu), cpu.fuel, cpu.order);
        match flow {
            Ok(Flow::Next) => {
                self.context.allowance -= 1;
                // SAFETY: only the slots of addresses are decoded, and the table has `LONGEST_CHAIN` more.
                #[allow(unsafe_code)]
                let at = unsafe { self.at.next() };
                Rest::run(Self {
                    at,
                    fuel,
                    order,
                    ..self
                })
            }
            Ok(Flow::Jump(target)) => {
                self.context.allowance -= 1;
                let at = Cursor::new(self.slots, target);
                Dispatch::run(Self {
                    at,
                    fuel,
                    order,
                    ..self
                })
            }
            Ok(Flow::Execute(subject)) => {
                self.context.subject = subject;
                self.call(subject.handler)
            }
            Ok(Flow::Decode(subject)) => {
                self.context.subject.operand = subject.0;
                self.call(handler::<Refund<{ Exit::UndecodedSubject as u8 }>>)
            }
            Err(Declined) => {
                self.fuel = self.fuel.wrapping_add(refund);
                self.call(REFUSED)
            }
        }
    }
}

/// Consecutive instructions, as a type, from which the compiler makes one handler.
pub(super) trait Chain {
    fn run(thread: Thread);
}

#[inline(never)]
pub(super) extern "C" fn handler<'a, C: Chain>(
    context: &mut Context,
    words: &mut Words,
    slots: &'a Slots,
    at: Cursor<'a>,
    fuel: i64,
    order: i64,
) {
    C::run(Thread {
        context,
        words,
        slots,
        at,
        fuel,
        order,
    })
}

/// The end of a chain.
pub(super) struct Dispatch;

impl Chain for Dispatch {
    #[inline(always)]
    fn run(thread: Thread) {
        if thread.context.allowance < 0 {
            std::hint::cold_path();
            return thread.call(handler::<Halt<{ Exit::Unwound as u8 }>>);
        }
        let handler = thread.at.slot().handler;
        thread.call(handler)
    }
}

/// The start of a chain, which counts how often it is run.
pub(super) struct Counted<Rest>(PhantomData<Rest>);

impl<Rest: Chain> Chain for Counted<Rest> {
    #[inline(always)]
    fn run(thread: Thread) {
        if HAS_TRANSLATION {
            let heat = &mut thread.context.heat[thread.at.address(thread.slots) % ADDRESSES];
            let is_hot;
            (*heat, is_hot) = heat.overflowing_add(thread.context.warming);
            if is_hot {
                std::hint::cold_path();
                return thread.call(handler::<Halt<{ Exit::Hot as u8 }>>);
            }
        }
        Rest::run(thread)
    }
}

/// An operation in an address mode, and then the `Rest` unless it branches.
pub(super) struct Link<O, const MODE: usize, Rest>(PhantomData<(O, Rest)>);

impl<O: Operation, const MODE: usize, Rest: Chain> Chain for Link<O, MODE, Rest> {
    #[inline(always)]
    fn run(mut thread: Thread) {
        let slot = thread.at.slot();
        thread.fuel = thread.fuel.wrapping_sub(slot.nanos.into());
        if thread.fuel < 0 {
            std::hint::cold_path();
            return thread.call(handler::<Refund<{ Exit::OutOfTime as u8 }>>);
        }
        let at = thread.at.address(thread.slots);
        thread.execute::<O, MODE, Rest>(slot, at, 0)
    }
}

/// An operation as the subject of the present EXU.
pub(super) struct Executed<O>(PhantomData<O>);

impl<O: Operation> Chain for Executed<O> {
    #[inline(always)]
    fn run(mut thread: Thread) {
        let slot = thread.context.subject;
        thread.fuel = thread.fuel.wrapping_sub(slot.nanos.into());
        let at = thread.context.subject_at as usize;
        thread.execute::<O, GENERAL, Dispatch>(&slot, at, slot.nanos.into())
    }
}

/// Returns before the instruction at the cursor.
struct Halt<const EXIT: u8>;

impl<const EXIT: u8> Chain for Halt<EXIT> {
    #[inline(always)]
    fn run(thread: Thread) {
        thread.call(halt::<EXIT>)
    }
}

/// As [`Halt`], for an instruction that has been charged its slot's time.
struct Refund<const EXIT: u8>;

impl<const EXIT: u8> Chain for Refund<EXIT> {
    #[inline(always)]
    fn run(mut thread: Thread) {
        thread.fuel += i64::from(thread.at.slot().nanos);
        Halt::<EXIT>::run(thread)
    }
}

/// Declines an instruction that has been charged, or the EXU whose subject it is.
pub(super) const REFUSED: Handler = handler::<Refund<{ Exit::Declined as u8 }>>;

/// An operation that does not branch, as a function that returns. It takes the instruction's address
/// and [`Slot::fields`], and a handler's other arguments. It charges only what the slot's time leaves out.
pub(super) type Routine = extern "C" fn(&mut Context, &mut Words, usize, u64, i64, i64) -> Returned;

#[repr(C)]
pub(super) struct Returned {
    /// If the instruction has declined, the fuel that was given, with its leftmost bit reversed.
    fuel: i64,
    order: i64,
}

#[inline(never)]
pub(super) extern "C" fn routine<O: Operation>(
    context: &mut Context,
    words: &mut Words,
    at: usize,
    fields: u64,
    fuel: i64,
    order: i64,
) -> Returned {
    let slot = &Slot::of_fields(fields);
    let mut cpu = Processor {
        context,
        words,
        slot,
        mode: GENERAL,
        at,
        fetched_from: at,
        fuel,
        order,
    };
    match O::execute(&mut cpu) {
        Ok(_) => Returned {
            fuel: cpu.fuel,
            order: cpu.order,
        },
        Err(Declined) => Returned {
            fuel: fuel ^ i64::MIN,
            order,
        },
    }
}

/// An operation that is long or rare, and so is compiled only once, as its routine.
pub(super) struct Apart<O>(PhantomData<O>);

impl<O: Operation> Operation for Apart<O> {
    #[inline(always)]
    fn execute(cpu: &mut Processor) -> Attempt<Flow> {
        let returned = routine::<O>(
            cpu.context,
            cpu.words,
            cpu.at,
            cpu.slot.fields(),
            cpu.fuel,
            cpu.order,
        );
        require(returned.fuel != cpu.fuel ^ i64::MIN)?;
        (cpu.fuel, cpu.order) = (returned.fuel, returned.order);
        NEXT
    }
}
