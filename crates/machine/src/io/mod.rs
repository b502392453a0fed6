//! The I/O processor. No devices are attached, so no address answers.

pub mod tap;

use serde::{Deserialize, Serialize};
use sigma7_isa::SigmaTime;

/// The eleven-bit address of a device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DeviceAddress(pub u16);

/// Core, as the I/O processor reaches it.
pub(crate) trait Core {
    fn read(&mut self, word_address: u32) -> Option<u32>;
    fn write(&mut self, word_address: u32, value: u32) -> bool;
}

pub(crate) enum Operation {
    Start,
    Test,
    TestDevice,
    Halt,
    Acknowledge,
}

pub(crate) struct Reply {
    pub condition: u8,
    pub command: u32,
    pub status: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Io {}

impl Io {
    pub(crate) fn execute(
        &mut self,
        _: Operation,
        _: u16,
        _: u32,
        _: SigmaTime,
        _: &mut impl Core,
    ) -> Reply {
        Reply {
            condition: 3,
            command: 0,
            status: 0,
        }
    }

    pub(crate) fn next_event(&self) -> Option<SigmaTime> {
        None
    }

    pub(crate) fn interrupt_requested(&self) -> bool {
        false
    }

    pub(crate) fn service(&mut self, _: SigmaTime, _: &mut impl Core) {}

    pub(crate) fn reset(&mut self) {}
}

pub(crate) fn bootstrap(unit: DeviceAddress) -> [u32; 10] {
    let unit = unit.0.into();
    [
        0,
        0,
        0x0200_00A8,
        0x0E00_0058,
        0x11,
        unit,
        0x3200_0024,
        0xCC00_0025,
        0xCD00_0025,
        0x69C0_0028,
    ]
}
