//! What the monitor does when a program calls it, traps or runs out of time.

mod calls;
mod console;
mod device;
mod dump;
mod io;
mod open;
mod position;
mod program;
mod read;
mod traps;
mod write;

use sigma7_isa::{Address, Word};
use sigma7_machine::{Fault, Machine, Stop, Trap};

use crate::devices::Devices;
use crate::fault::Abort;
use crate::job::Job;
use crate::step::Step;
use crate::{Host, Settings};
pub use calls::{CALL_NAMES, call_name};
use calls::{Call, Fpt};

/// The registers in which calls give their results.
const SR1: u8 = 8;
const SR2: u8 = 9;
const SR3: u8 = 10;

/// What is to happen to the program next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Continue,
    /// The machine stopped for the host's sake, not the monitor's.
    Idle,
    /// The call must be made again when there is a card.
    AwaitCard,
    Exit,
    ExitInError,
}

/// All that a service may touch. The PSD stays at the call until the service has succeeded.
pub(crate) struct Context<'a> {
    pub machine: &'a mut Machine,
    pub step: &'a mut Step,
    pub job: &'a mut Job,
    pub devices: &'a mut Devices,
    pub settings: &'a mut Settings,
    pub host: &'a mut dyn Host,
}

impl Context<'_> {
    /// Deals with whatever stopped the machine.
    pub fn attend(&mut self, stop: Stop) -> Result<Flow, Abort> {
        match stop {
            Stop::Fault(Fault::TrapLocation { trap, .. }) => match trap {
                Trap::Call { number: 1, .. } => self.serve_call(),
                trap => self.take_trap(trap),
            },
            Stop::Fault(fault) => Err(Abort::Machine(fault)),
            Stop::Wait => Err(Abort::Halted),
            Stop::InstructionLimit => Ok(Flow::Idle),
            Stop::Deadline => {
                self.job.limits.check_time(self.machine.now())?;
                self.check_timer()
            }
        }
    }

    fn serve_call(&mut self) -> Result<Flow, Abort> {
        let served = calls::decode(self.machine).and_then(|(call, fpt)| self.dispatch(call, fpt));
        match served {
            Err(Abort::UnservedCall(_)) if self.handles_bad_calls() => {
                self.take_trap(Trap::Call { number: 1, r: 0 })
            }
            served => served,
        }
    }

    fn dispatch(&mut self, call: Call, fpt: Fpt) -> Result<Flow, Abort> {
        match call {
            Call::Exit => return self.exit(Flow::Exit),
            Call::Error => return self.exit(Flow::ExitInError),
            Call::AbortJob => return Err(Abort::Requested),
            Call::SimulateTrap => return self.simulate_trap(),
            Call::ReturnFromTrap => return self.return_from_trap(),
            Call::Trap => self.set_traps(fpt)?,
            Call::Interrupt => self.step.console_handler = nonzero(fpt.operand(self.machine)?),
            Call::Message | Call::Type => self.type_message(fpt)?,
            Call::Print => self.print_message(fpt)?,
            Call::KeyIn => self.key_in(fpt)?,
            Call::MonitorError => self.monitor_error()?,
            Call::Snap => self.snap(fpt)?,
            Call::SnapIf => self.snap_if(fpt)?,
            Call::GetPage | Call::FreePage => self.single_page(call, fpt)?,
            Call::GetPages | Call::FreePages | Call::GetCommon | Call::FreeCommon => {
                self.pages(call, fpt)?;
            }
            Call::CommonLimits => self.common_limits(),
            Call::Wait => self.wait(fpt)?,
            Call::Time => self.time(fpt)?,
            Call::SetTimer => self.set_timer(fpt)?,
            Call::TestTimer => self.test_timer(fpt)?,
            Call::If | Call::And | Call::Or | Call::Count => self.set_flag(call, fpt)?,
            Call::LoadSegment
            | Call::Link
            | Call::LoadAndTransfer
            | Call::Move
            | Call::TemporaryFile => return Err(Abort::UnservedCall(call.name().to_owned())),
            _ => return self.serve_dcb(call, fpt),
        }
        Ok(self.resume())
    }

    fn next_address(&self) -> Address {
        self.machine.psd().address + 1
    }

    /// Goes on after the call.
    fn resume(&mut self) -> Flow {
        self.machine.jump(self.next_address());
        Flow::Continue
    }

    fn answer(&mut self, register: u8, value: u32) {
        self.machine.set_register(register, Word(value));
    }
}

fn nonzero(address: Address) -> Option<Address> {
    Some(address).filter(|address| address.get() != 0)
}
