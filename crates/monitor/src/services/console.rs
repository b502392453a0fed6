//! Messages to the operator and the log, and the operator's replies.

use super::Context;
use super::calls::Fpt;
use crate::fault::Abort;
use crate::step::core::Core;
use crate::{Event, Message, text};

impl Context<'_> {
    fn message(&self, fpt: Fpt) -> Result<Vec<u8>, Abort> {
        let text = fpt
            .address(self.machine, 0)?
            .map(|address| self.machine.fetch_textc(address));
        Ok(text.transpose()?.unwrap_or_default())
    }

    pub(super) fn print_message(&mut self, fpt: Fpt) -> Result<(), Abort> {
        self.write_through("M:LL", &self.message(fpt)?)
    }

    pub(super) fn type_message(&mut self, fpt: Fpt) -> Result<(), Abort> {
        self.type_text(&text::decode(&self.message(fpt)?));
        Ok(())
    }

    pub(super) fn type_text(&mut self, text: &str) {
        let text = text.trim_end();
        let unplaced = || Message {
            place: self
                .step
                .processor
                .as_ref()
                .map(|_| self.step.origin.place()),
            text: text.to_owned(),
        };
        let message = self.placed(text).unwrap_or_else(unplaced);
        self.devices.events.push_back(Event::Typed(message));
    }

    /// Turns `CARD n: text` or `CARD n COLUMN c: text` into a message about a host's file.
    fn placed(&self, text: &str) -> Option<Message> {
        let (place, text) = text.strip_prefix("CARD ")?.split_once(':')?;
        let (card, column) = match place.split_once("COLUMN") {
            Some((card, column)) => (card, Some(column.trim().parse().ok()?)),
            None => (place, None),
        };
        let index = card.trim().parse::<usize>().ok()?.checked_sub(1)?;
        let position = *self.step.source_cards.get(index)?;
        let origin = self.devices.reader.card(position as usize)?.origin();
        let place = column.map_or_else(|| origin.place(), |column| origin.place_of_column(column));
        Some(Message::at(place, text.trim_start()))
    }

    /// M:KEYIN. Nobody is waited for: the reply is the next that the host gave, or an empty line.
    pub(super) fn key_in(&mut self, fpt: Fpt) -> Result<(), Abort> {
        self.type_message(fpt)?;
        let reply = self.settings.replies.pop_front().unwrap_or_else(|| {
            let place = self.step.place_of(self.machine.psd().address);
            self.devices.notice(Message::at(
                place,
                "M:KEYIN has no reply, and gets an empty line",
            ));
            String::new()
        });
        let mut reply = text::encode(&(reply + "\n"));
        if let Some(size) = fpt.parameter(self.machine, 2)? {
            reply.truncate(size.0 as usize);
        }
        if let Some(buffer) = fpt.address(self.machine, 1)? {
            self.machine.store_textc(buffer, &reply)?;
        }
        if let Some(event) = fpt.address(self.machine, 3)? {
            self.machine
                .store(event, self.machine.fetch(event)?.with_bits(0, 0, 0))?;
        }
        Ok(())
    }
}
