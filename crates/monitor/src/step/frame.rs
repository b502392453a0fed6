//! The frames that traps and interrupts leave on the temp stack.
//!
//! ```text
//! R1-1   0, or -1 if a word below it was skipped to put the PSD on an even address
//! R1+0   the PSD, two words
//! R1+2   registers 0 to 15
//! R1+18  the trap location
//! ```

use sigma7_isa::{Address, Word};
use sigma7_machine::{Machine, Modes, Psd};

use super::core::Core;
use crate::fault::Abort;

const FRAME_WORDS: u32 = 20;
const REGISTERS: u32 = 2;
const LOCATION: u32 = 18;

/// Moves the top of the stack whose pointer doubleword starts the TCB, if its counts allow.
fn move_top(machine: &mut Machine, tcb: Address, by: i32) -> Option<()> {
    let [top, counts] = [tcb, tcb + 1].map(|address| machine.peek(address));
    let space = counts.bits(1, 15).checked_add_signed(-by)?;
    let words = counts.bits(17, 31).checked_add_signed(by)?;
    machine.poke(tcb, top.with_bits(15, 31, top.address().offset(by).get()));
    machine.poke(
        tcb + 1,
        counts.with_bits(1, 15, space).with_bits(17, 31, words),
    );
    Some(())
}

/// Saves the program's state, and goes to `handler` with R0 at the TCB and R1 at the frame.
pub(crate) fn enter(
    machine: &mut Machine,
    tcb: Address,
    handler: Address,
    location: Address,
) -> Result<(), Abort> {
    let top = machine.peek(tcb).address();
    let padding = top.get() % 2;
    let frame = top + 2 + padding;
    let mut words = vec![Word(padding.wrapping_neg())];
    words.extend(machine.psd().words());
    words.extend(machine.registers());
    words.push(location.into());

    move_top(machine, tcb, (FRAME_WORDS + padding) as i32).ok_or(Abort::StackFull)?;
    for (offset, word) in (0..).zip(words) {
        machine.store(frame - 1 + offset, word)?;
    }
    machine.set_register(0, tcb.into());
    machine.set_register(1, frame.into());
    machine.jump(handler);
    Ok(())
}

/// Takes the top frame off the stack and resumes from it. Gives the frame's trap location.
pub(crate) fn leave(machine: &mut Machine, tcb: Address) -> Result<Address, Abort> {
    let frame = machine.peek(tcb).address() - LOCATION;
    let padding = u32::from(machine.peek(frame - 1) != Word::ZERO);
    move_top(machine, tcb, -((FRAME_WORDS + padding) as i32)).ok_or(Abort::NoFrame)?;

    let saved = Psd::from_words([machine.fetch(frame)?, Word::ZERO]);
    let location = machine.fetch(frame + LOCATION)?.address();
    let registers = (0..16).map(|n| machine.peek(frame + REGISTERS + n));
    machine.poke_words(Address::new(0), &registers.collect::<Vec<_>>());
    // A program may edit its frame, but not its way out of slave mode.
    let modes = (saved.modes - Modes::MAP) | Modes::SLAVE;
    machine.set_psd(Psd {
        conditions: saved.conditions,
        address: saved.address,
        modes,
        ..machine.psd()
    });
    Ok(location)
}
