//! Transfers for the random programs to run beside.

use super::rig::at;
use crate::cpu::Cpu;
use crate::event::{Event, Log};
use crate::io::{DeviceAddress, Disk, Reel};
use crate::{Machine, Psd};
use proptest::prelude::*;
use proptest::sample::select;
use sigma7_isa::Opcode::*;
use sigma7_isa::tap::{self, Block};
use sigma7_isa::{Address, Word};
use std::ops::Range;

const START: u32 = 0x120;
const COMMANDS: u32 = 0x122;
const HANDLER: u32 = 0x130;
/// A word that holds the RAD's first address.
const FIRST_SECTOR: u32 = 0x128;
const RECORDS: usize = 100;

const WRITE: u32 = 1;
const READ: u32 = 2;
const SEEK: u32 = 3;
const CHAIN_COMMAND: u32 = 0x20;
const INTERRUPT_AT_END: u32 = 0x10;
const ANY_LENGTH: u32 = 0x02;

/// Gives a machine a RAD, a tape whose records are `words` in various orders, and a routine that
/// acknowledges their interrupts.
pub fn equip(machine: &mut Machine, words: &[Word]) {
    let record = |turn| {
        let turned = words.iter().cycle().skip(turn).take(words.len());
        Block::Record(turned.flat_map(|word| word.0.to_be_bytes()).collect())
    };
    let records: Vec<_> = (0..RECORDS).map(record).collect();
    let reel = Reel::from_image(&tap::write(&records)).unwrap();
    machine.io_mut().mount_tape(0, reel);
    machine.io_mut().attach_disk(Disk::default());
    machine.poke(Address::new(0x5C), at(XPSD, 0, HANDLER));
    let handler = [
        Word(HANDLER + 4),
        Word::ZERO,
        at(AIO, 0, 0),
        at(LPSD, 3, HANDLER),
    ];
    machine.poke_words(Address::new(HANDLER + 2), &handler);
    machine.interrupts.control(2, 0, 0x0020);
}

#[derive(Clone, Debug)]
pub struct Transfer {
    device: DeviceAddress,
    order: u32,
    byte_address: u32,
    bytes: u32,
    flags: u32,
}

/// To or from some of these words.
pub fn transfer(words: Range<u32>) -> impl Strategy<Value = Transfer> {
    let (tape, rad) = (DeviceAddress::TAPE, DeviceAddress::RAD);
    let kind = select(vec![(tape, READ), (rad, READ), (rad, WRITE), (rad, WRITE)]);
    let flags = select(&[ANY_LENGTH, ANY_LENGTH | INTERRUPT_AT_END]);
    (kind, 4 * words.start..4 * words.end, 1..100_u32, flags).prop_map(
        |((device, order), byte_address, bytes, flags)| Transfer {
            device,
            order,
            byte_address,
            bytes,
            flags,
        },
    )
}

/// Lets time pass until the devices have finished, or have done something that `is_enough`.
fn wait(machine: &mut Machine, is_enough: impl Fn(&Event) -> bool) {
    let mut events = Vec::new();
    // The program may have started commands that never end.
    for _ in 0..1000 {
        let Some(time) = machine.io().next_event() else {
            return;
        };
        machine.idle(time - machine.now());
        machine.serve_events(Log(Some(&mut events)));
        if events.drain(..).any(|event| is_enough(&event)) {
            return;
        }
    }
}

impl Transfer {
    /// Starts this after the last has ended, and waits for its first word. It changes the PSD and
    /// register 0.
    pub fn start(&self, machine: &mut Machine) {
        wait(machine, |_| false);
        let commands = [
            SEEK << 24 | (4 * FIRST_SECTOR),
            CHAIN_COMMAND << 24 | 2,
            self.order << 24 | self.byte_address,
            self.flags << 24 | self.bytes,
        ];
        machine.poke_words(Address::new(COMMANDS), &commands.map(Word));
        machine.poke(Address::new(START), at(SIO, 0, self.device.get().into()));
        machine.set_psd(Psd::default());
        machine.jump(Address::new(START));
        let skips_seek = self.device == DeviceAddress::TAPE;
        machine.set_register(0, Word(COMMANDS / 2 + u32::from(skips_seek)));
        Cpu::new(machine, Log(None)).execute_next();
        wait(machine, |event| match *event {
            Event::ChannelRead { address, .. } | Event::ChannelWrite { address, .. } => {
                address.get() == self.byte_address / 4
            }
            _ => false,
        });
    }
}
