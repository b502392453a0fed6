//! `cycles`: what the last step asked of core, and when.

use sigma7_isa::timing::Case;
use sigma7_isa::{Forecast, SigmaTime};
use sigma7_machine::{Event, Machine, Modes};

use super::call::Call;
use crate::error::{Error, Result};
use crate::spent::Spent;
use crate::target::Step;
use crate::timeline::Timeline;

pub(super) fn cycles(call: &mut Call) -> Result {
    let (now, present) = (call.now(), call.debugger.history.bookmark());
    if !call.text.is_empty() {
        return Err(call.usage());
    }
    if now == call.debugger.history.start() {
        return Err(Error::Impossible("no step comes before this one".into()));
    }
    call.debugger.seek(now - 1, call.frontend);
    let (before, mut step) = (Spent::by(call.debugger.machine()), Step::default());
    call.debugger.history.step(&mut step, call.frontend);
    let machine = call.debugger.machine();
    let spent = Spent::by(machine).since(before);
    if step.was_waiting {
        // What the devices did during the wait is no part of the processor's time.
        let woken = (step.events.iter()).position(|event| matches!(event, Event::Fetch { .. }));
        step.events.drain(..woken.unwrap_or(step.events.len()));
    }
    let lost = lost_overlap(&step, machine, spent.execution).unwrap_or_default();
    let interleave = machine.config().timing.interleave();
    let next = machine.real_address(machine.psd().address);
    let timeline = Timeline::new(&step.events, spent, lost, interleave, step.from, next);
    call.debugger.return_to(&present, call.frontend);

    call.say(&format!("The last step took {}.", spent.in_brief()))?;
    call.say_all(timeline.lines())
}

/// How much sooner the step would have ended with every access overlapped, if the table says.
fn lost_overlap(step: &Step, machine: &Machine, execution: SigmaTime) -> Option<SigmaTime> {
    let (table, next) = (&machine.config().timing, machine.psd().address);
    let is_channel = |event: &Event| {
        matches!(
            event,
            Event::ChannelRead { .. } | Event::ChannelWrite { .. }
        )
    };
    let mut events = step.events.iter().filter(|event| !is_channel(event));
    let Event::Fetch { instruction, .. } = *events.next()? else {
        return None;
    };
    let is_in_core = |event: &Event| match event {
        Event::Read { address, .. } | Event::Write { address, .. } => !address.is_register(),
        _ => false,
    };
    let forecast = Forecast::of(instruction, table)?;
    let has_fallen_through = forecast.not_taken.is_some() && next == step.from + 1;
    if has_fallen_through
        || !events.all(is_in_core)
        || step.from.is_register()
        || next.is_register()
    {
        return None;
    }
    let mut unoverlapped = forecast.fixed;
    if machine.psd().modes.contains(Modes::MAP) {
        unoverlapped += table.case(Case::Map).base(instruction.timed_mode());
    }
    Some(table.of(instruction.opcode()?).overlap() - (unoverlapped - execution))
}
