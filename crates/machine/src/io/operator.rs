//! What the operator does at the devices, and sees there.

use super::{CardDeck, Command, DeviceAddress, DeviceKind, Disk, Io, Reel};
use sigma7_isa::{Address, SigmaTime};
use std::mem;

/// What a device is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Idle,
    /// Its next event is at this time.
    Working(SigmaTime),
    /// It has an order, but needs a key or a card.
    AwaitingOperator,
}

/// A device's channel, for display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DeviceView {
    /// Of the unit that was started last.
    pub address: DeviceAddress,
    pub activity: Activity,
    /// The current or the last command, as far as it has got.
    pub command: Command,
    /// Where that command is.
    pub location: Address,
    pub is_interrupting: bool,
    pub had_unusual_end: bool,
}

impl Io {
    pub fn view(&self, kind: DeviceKind) -> DeviceView {
        let channel = &self.channels[kind as usize];
        let registers = &channel.registers;
        DeviceView {
            address: kind.address(registers.unit),
            activity: match channel.next_event() {
                Some(time) => Activity::Working(time),
                None if channel.awaits_operator() => Activity::AwaitingOperator,
                None => Activity::Idle,
            },
            command: registers.command,
            location: Address::new(2 * u32::from(registers.location)),
            is_interrupting: channel.is_interrupting(),
            had_unusual_end: registers.has_failed,
        }
    }

    /// Whether the program is reading the typewriter, and has taken every key typed so far.
    pub fn wants_key(&self) -> bool {
        self.channels[DeviceKind::Typewriter as usize].awaits_operator()
    }

    /// Types a key, which queues until the program reads it and is printed then. A new line is
    /// `\n`, and end of message is backspace. Returns false if the keyboard has no such key.
    pub fn press_key(&mut self, key: char) -> bool {
        let exists = self.devices.typewriter.press(key);
        if exists {
            self.nudge(DeviceKind::Typewriter);
        }
        exists
    }

    /// Presses each key of a text. Returns false if some did not exist.
    pub fn type_text(&mut self, text: &str) -> bool {
        text.chars().filter(|&key| !self.press_key(key)).count() == 0
    }

    /// What the typewriter has printed since this was last asked.
    pub fn take_typescript(&mut self) -> String {
        mem::take(&mut self.devices.typewriter.typescript)
    }

    /// What the line printer has printed since this was last asked, in SIMH's format.
    pub fn take_printout(&mut self) -> String {
        mem::take(&mut self.devices.printer.paper)
    }

    /// Puts cards in the reader's hopper, behind any that are there.
    pub fn load_cards(&mut self, deck: CardDeck) {
        let hopper = &mut self.devices.reader.deck;
        hopper.extend(deck.cards().iter().copied());
        self.nudge(DeviceKind::Reader);
    }

    /// How many cards the reader has yet to read.
    pub fn cards_in_hopper(&self) -> usize {
        self.devices.reader.cards_left()
    }

    /// The cards that have been punched since this was last asked, if any.
    pub fn take_punched_cards(&mut self) -> Option<CardDeck> {
        let stacker = &mut self.devices.punch.stacker;
        (!stacker.cards().is_empty()).then(|| mem::take(stacker))
    }

    /// Puts a reel on a drive, numbered modulo [`TAPE_DRIVES`](super::TAPE_DRIVES).
    pub fn mount_tape(&mut self, drive: u8, reel: Reel) {
        self.devices.tapes.mount(drive, reel);
        self.sum_up();
    }

    /// The reel on a drive, even if the program has unloaded it.
    pub fn reel(&self, drive: u8) -> Option<&Reel> {
        self.devices.tapes.reel(drive)
    }

    pub fn attach_disk(&mut self, disk: Disk) {
        self.devices.rad.disk = Some(disk);
    }

    pub fn disk(&self) -> Option<&Disk> {
        self.devices.rad.disk.as_ref()
    }

    fn nudge(&mut self, kind: DeviceKind) {
        self.channels[kind as usize].nudge();
        self.sum_up();
    }
}
