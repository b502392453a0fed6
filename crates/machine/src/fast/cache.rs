//! All that the fast path keeps between bursts, and the running of a burst.

use super::decode::Decoder;
use super::native::{self, Translations};
use super::pages::Space;
use super::state::{Exit, Pause};
use super::thread;
use crate::config::Config;
use crate::limit::{Fences, Sentry};
use crate::memory::Memory;
use crate::psd::Psd;
use sigma7_isa::{Address, SigmaTime, Word};

/// The most instructions in one burst, which keeps its time far from overflow.
const BURST: u64 = 1 << 30;

/// How many steps each tier has taken, without the turns of a polling loop that were only counted.
/// They depend on how a run is cut into pieces and on whether the host translates, but not on its speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tiers {
    pub translated: u64,
    pub threaded: u64,
    pub plain: u64,
}

pub(crate) struct Cache {
    decoder: Decoder,
    translations: Translations,
    threaded: u64,
}

impl Cache {
    /// The cache in `place`, which is made if there is none.
    #[inline]
    pub fn of<'a>(
        place: &'a mut Option<Box<Self>>,
        config: &Config,
        memory: &Memory,
    ) -> &'a mut Self {
        place.get_or_insert_with(|| Self::new(config, memory))
    }

    #[cold]
    fn new(config: &Config, memory: &Memory) -> Box<Self> {
        let mut decoder = Decoder::new(config, memory);
        decoder.context.warming = native::is_allowed().into();
        Box::new(Self {
            decoder,
            translations: Translations::default(),
            threaded: 0,
        })
    }

    pub fn tiers(&self) -> Tiers {
        Tiers {
            translated: self.decoder.context.translated,
            threaded: self.threaded,
            plain: 0,
        }
    }

    pub fn set_fences(&mut self, fences: &Fences) {
        if self.decoder.fences != *fences {
            self.translations.clear(&mut self.decoder);
            self.decoder.set_fences(fences);
        }
    }

    pub fn set_sentries(&mut self, sentries: &[Sentry]) {
        if self.decoder.context.sentries != sentries {
            self.translations.clear(&mut self.decoder);
            self.decoder.forget_all();
            self.decoder.context.sentries = sentries.to_vec();
        }
    }

    /// Takes up what has been done to memory since the last burst.
    #[inline]
    fn follow(&mut self, memory: &mut Memory) {
        if memory.take_control_change() {
            self.decoder.follow_controls(memory);
            self.translations.follow_map(&mut self.decoder);
        }
        while let Some(change) = memory.take_change() {
            let address = change.address;
            if self.decoder.forget(change, memory) {
                self.translations.forget(address, &mut self.decoder);
            }
        }
    }

    /// Runs until an instruction declines, or there may be no room for it within `count` instructions
    /// and `time`. Gives the count and the time that were used.
    #[inline]
    pub fn run(
        &mut self,
        memory: &mut Memory,
        psd: &mut Psd,
        sense_switches: u8,
        count: u64,
        time: SigmaTime,
    ) -> (u64, SigmaTime) {
        if self.decoder.context.banks.is_unusual {
            return (0, SigmaTime::ZERO);
        }
        self.follow(memory);
        let context = &mut *self.decoder.context;
        (context.space, context.sense_switches) = (Space::of(psd.modes), sense_switches);
        let mut pause = Pause {
            at: psd.address.index(),
            order: context.set_psd(psd.words().map(u32::from)),
            ..Pause::default()
        };
        let (before, shortest) = (context.translated + self.threaded, context.prices.shortest);
        let (mut done, mut spent) = (0, SigmaTime::ZERO);
        loop {
            // Only time is checked as instructions run, so the count is limited by way of time.
            let (time_left, by_count) = (time - spent, shortest * BURST.min(count - done));
            let full = time_left.min(by_count).as_nanos() as i64 - 1;
            let Decoder { context, views, .. } = &mut self.decoder;
            let slots = &views[context.space as usize].get_or_insert_default().slots;
            let threaded;
            (pause, threaded) = thread::run(
                context,
                memory.unwatched_words(),
                slots,
                Pause {
                    fuel: full,
                    ..pause
                },
            );
            self.threaded += threaded;
            done = context.translated + self.threaded - before;
            spent += SigmaTime::from_nanos((full - pause.fuel) as u64);
            match pause.exit {
                Exit::Declined => break,
                Exit::OutOfTime if time_left <= by_count || pause.fuel == full => break,
                _ if spent >= time => break,
                Exit::OutOfTime | Exit::Unwound => {}
                exit => self.prepare(exit, Address::new(pause.at as u32), memory),
            }
        }
        let words = self
            .decoder
            .context
            .psd_at(Address::new(pause.at as u32), pause.order);
        *psd = Psd::from_words(words.map(Word));
        (done, spent)
    }

    #[cold]
    fn prepare(&mut self, exit: Exit, at: Address, memory: &mut Memory) {
        match exit {
            Exit::Undecoded => {
                self.decoder.decode(at, memory);
                self.translations.restore(at, &mut self.decoder, memory);
            }
            Exit::UndecodedSubject => self
                .decoder
                .decode_subject(Word(self.decoder.context.subject.operand)),
            _ => self.translations.translate(at, &mut self.decoder, memory),
        }
    }
}

#[cfg(test)]
impl Cache {
    /// Says how soon code is translated: 0 is never, and 128 is at its second run.
    pub fn set_warming(&mut self, warming: u8) {
        self.decoder.context.warming = warming;
    }

    pub fn translate_at_once(&mut self, psd: Psd, memory: &mut Memory) {
        self.follow(memory);
        self.decoder.context.space = Space::of(psd.modes);
        self.prepare(Exit::Undecoded, psd.address, memory);
        self.prepare(Exit::Hot, psd.address, memory);
    }
}
