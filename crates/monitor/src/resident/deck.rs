//! The cards of a self-loading deck. `source/loader.s` gives the layout of the binary ones.

use sigma7_isa::card::{self, BINARY_BYTES};
use sigma7_isa::ebcdic::{self, BLANK};
use sigma7_isa::{Address, Word};
use sigma7_machine::io::CardDeck;

use super::image::Image;
use crate::CARD_COLUMNS;

const CARD_WORDS: usize = BINARY_BYTES / 4;
/// Kind, count and number; address; checksum.
const HEADER_WORDS: usize = 3;
const CONTENT_WORDS: usize = CARD_WORDS - HEADER_WORDS;
/// The first of the trap locations.
const TRAPS: usize = 0x40;

/// A deck as far as it has been punched.
pub(super) struct Deck {
    pub monitor: Image,
    cards: CardDeck,
    binary_cards: u32,
}

/// Text as words, with blanks to fill the last.
pub(super) fn words(text: &[u8]) -> Vec<Word> {
    let word = |bytes: &[u8]| std::array::from_fn(|n| bytes.get(n).copied().unwrap_or(BLANK));
    text.chunks(4).map(word).map(Word::from_bytes).collect()
}

/// The word that makes the sum of these zero.
fn checksum(words: &[Word]) -> Word {
    Word(
        words
            .iter()
            .fold(0, |sum: u32, word| sum.wrapping_sub(word.0)),
    )
}

impl Deck {
    /// The cards that load the resident monitor and start it.
    pub fn with_monitor() -> Self {
        let monitor = Image::assemble();
        let (mut memory, entry) = (monitor.memory(), monitor.entry());
        let [boot, sum, start, end] = ["BOOTCARD", "LOADERSUM", "LOADERSTART", "LOADEREND"]
            .map(|name| monitor.address(name).index());
        memory[sum] = checksum(&memory[start..end]);
        let mut deck = Self {
            monitor,
            cards: CardDeck::default(),
            binary_cards: 0,
        };
        deck.raw(&memory[boot..TRAPS]);
        memory[start..end]
            .chunks(CARD_WORDS)
            .for_each(|words| deck.raw(words));
        deck.load_nonzero(Address::new(TRAPS as u32), &memory[TRAPS..start]);
        let code = deck.monitor.address("STARTUP");
        deck.load(code, &memory[code.index()..]);
        deck.binary("GOCARD", entry, &[]);
        deck
    }

    /// Cards that store these words.
    pub fn load(&mut self, first: Address, words: &[Word]) {
        for (offset, words) in (0..)
            .step_by(CONTENT_WORDS)
            .zip(words.chunks(CONTENT_WORDS))
        {
            self.binary("LOADCARD", first + offset, words);
        }
    }

    /// The same for memory that has been cleared: runs of zeros take no cards.
    pub fn load_nonzero(&mut self, first: Address, words: &[Word]) {
        let mut next = 0;
        while let Some(zeros) = words[next..].iter().position(|&word| word != Word::ZERO) {
            let start = next + zeros;
            next = words.len().min(start + CONTENT_WORDS);
            self.load(first + start as u32, &words[start..next]);
        }
    }

    /// A card that starts one of the monitor's routines.
    pub fn go(&mut self, routine: &str) {
        self.binary("GOCARD", self.monitor.address(routine), &[]);
    }

    /// A card for the program, of at most 80 columns.
    pub fn data(&mut self, text: &[u8]) {
        // As text, one that starts with `!` would be taken for a control card.
        if text.first().copied() != ebcdic::encode('!') {
            return self.text(text);
        }
        let mut text = text.to_vec();
        text.resize(CARD_COLUMNS, BLANK);
        self.binary("QUOTECARD", Address::default(), &words(&text));
    }

    /// A card of at most 80 columns.
    pub fn text(&mut self, text: &[u8]) {
        self.cards.extend(card::text_image(text));
    }

    pub fn finish(self) -> CardDeck {
        self.cards
    }

    fn binary(&mut self, kind: &str, address: Address, contents: &[Word]) {
        self.binary_cards += 1;
        let header = Word::ZERO
            .with_bits(0, 7, self.monitor.number(kind))
            .with_bits(8, 15, contents.len() as u32)
            .with_bits(16, 31, self.binary_cards);
        let mut words = [&[header, address.into(), Word::ZERO], contents].concat();
        words[HEADER_WORDS - 1] = checksum(&words);
        self.raw(&words);
    }

    fn raw(&mut self, words: &[Word]) {
        let byte = |n: usize| words.get(n / 4).map_or(0, |word| word.bytes()[n % 4]);
        self.cards.push(&std::array::from_fn(byte));
    }
}
