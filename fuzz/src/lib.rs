//! What the fuzz targets share: the wrappings that chance would never get right.

use sigma7::host::{SystemOptions, supplied};
use sigma7_isa::Word;
use sigma7_isa::card::BINARY_BYTES;
use sigma7_machine::Limit;
use sigma7_monitor::{Batch, NoFiles, Pause};

/// Cuts a stream into binary cards with sound headers. `last_code` is the type of the last card.
pub fn binary_cards(stream: &[u8], last_code: u8) -> Vec<Vec<u8>> {
    let count = stream.chunks(104).count();
    let card = |(index, contents): (usize, &[u8])| {
        let code = if index + 1 == count {
            last_code
        } else {
            last_code | 0x20
        };
        let mut card = [&[code, index as u8, 0, contents.len() as u8 + 4], contents].concat();
        card[2] = card.iter().copied().fold(0, u8::wrapping_add);
        card.resize(BINARY_BYTES, 0);
        card
    };
    stream.chunks(104).enumerate().map(card).collect()
}

pub fn words(bytes: &[u8]) -> Vec<Word> {
    bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(Word::from_bytes)
        .collect()
}

/// Runs a batch until it ends, has executed this many more instructions, or has said a great deal.
pub fn run(batch: &mut Batch, instructions: u64) {
    let limit = Limit::instructions(batch.machine().instructions() + instructions);
    for _ in 0..5_000 {
        let pause = batch.run(limit, &mut NoFiles);
        while batch.next_event().is_some() {}
        if matches!(pause, Pause::Limit | Pause::Finished | Pause::NeedsCard) {
            break;
        }
    }
}

/// LISP, started by this card, and about to read the first card of its program.
pub fn lisp(card: &str) -> Batch {
    let mut batch = SystemOptions::default().batch().unwrap();
    batch.expect_more_cards(true);
    batch.append([supplied(card, "deck")]);
    while batch.run(Limit::NONE, &mut NoFiles) != Pause::NeedsCard {}
    batch.expect_more_cards(false);
    batch
}
