//! Volumes as host files.
//!
//! A reel is a SIMH `.tap` image, and a consecutive file of text is a text file. Any other file is
//! a `.tap` image too: a heading record with the format's version and the organisation, then a
//! record for each of the file's, which starts with the length of its key and the key.

use sigma7_machine::io::tap::{self, Block};

use super::volume::{Medium, Record, Volume};
use crate::labelled::{Contents, Tape, TapeError};
use crate::{Host, text};

const HEADING: &[u8] = b"sigma7 file ";
const VERSION: u8 = b'1';
const ORGANISATIONS: [(u8, Medium); 3] = [
    (b'C', Medium::Consecutive),
    (b'K', Medium::Keyed),
    (b'R', Medium::Random),
];
/// The bytes of an image before the data of its first record.
const FIRST_RECORD: usize = 4;

/// The host's file of this name, unless it would cost more than `capacity`.
pub(super) fn read(
    name: &str,
    is_tape: bool,
    capacity: usize,
    host: &mut dyn Host,
) -> Result<Option<Volume>, String> {
    let Some(contents) = host.file(name)? else {
        return Ok(None);
    };
    let blocks = || tap::blocks(&contents).map(|block| block.map_err(|error| error.to_string()));
    let volume = if is_tape {
        collect(
            Medium::Tape,
            blocks().map(|block| block.map(tape_record)),
            capacity,
        )
    } else if contents
        .get(FIRST_RECORD..)
        .is_some_and(|rest| rest.starts_with(HEADING))
    {
        structured_file(blocks(), capacity)
    } else {
        let text = host.text(name, &contents)?;
        collect(
            Medium::Consecutive,
            text.lines().zip(1..).map(text_record),
            capacity,
        )
    };
    volume
        .map(Some)
        .map_err(|problem| format!("{name}: {problem}"))
}

/// A file on one of the host's labelled reels. Compressed source is expanded.
pub(super) fn read_labelled(
    reel: &str,
    name: &str,
    capacity: usize,
    host: &mut dyn Host,
) -> Result<Option<Volume>, String> {
    let Some(image) = host.file(reel)? else {
        return Ok(None);
    };
    let of_reel = |error: TapeError| format!("{reel}: {error}");
    let mut damage = None;
    let files = Tape::open(&image).map_err(of_reel)?.files();
    let mut sound = files.filter_map(|file| file.map_err(|error| damage = Some(error)).ok());
    let Some(file) = sound.find(|file| file.name.replace(':', "_").eq_ignore_ascii_case(name))
    else {
        return damage.map_or(Ok(None), |error| Err(of_reel(error)));
    };
    let records = file.records.iter();
    let volume = match file.contents().map_err(of_reel)? {
        Contents::Compressed(text) => collect(
            Medium::Consecutive,
            text.lines().zip(1..).map(text_record),
            capacity,
        ),
        _ if file.is_keyed => collect(
            Medium::Keyed,
            records.map(|one| Ok(Record::keyed(&one.key, &one.data))),
            capacity,
        ),
        _ => collect(
            Medium::Consecutive,
            records.map(|one| Ok(Record::plain(&one.data))),
            capacity,
        ),
    };
    volume
        .map(Some)
        .map_err(|problem| format!("{reel}: {name}: {problem}"))
}

fn collect(
    medium: Medium,
    records: impl Iterator<Item = Result<Record, String>>,
    capacity: usize,
) -> Result<Volume, String> {
    let mut cost = 0;
    let records = records.map(|record| {
        cost += record.as_ref().map_or(0, Record::cost);
        if cost > capacity {
            return Err(format!(
                "it is over the limit of {} MiB of records",
                capacity >> 20
            ));
        }
        record
    });
    Ok(Volume::new(medium, records.collect::<Result<_, _>>()?))
}

fn tape_record(block: Block) -> Record {
    match block {
        Block::Record(bytes) => Record::plain(&bytes),
        Block::BadRecord(bytes) => Record::Bad(bytes.into()),
        Block::Mark => Record::Mark,
    }
}

fn text_record((line, number): (&str, u32)) -> Result<Record, String> {
    let line = if line.is_empty() { " " } else { line };
    let codes = line
        .chars()
        .zip(1..)
        .map(|(character, column): (char, u32)| {
            sigma7_isa::ebcdic::encode(character).ok_or_else(|| {
                format!("{character:?} at line {number}, column {column} has no EBCDIC code")
            })
        });
    Ok(Record::plain(&codes.collect::<Result<Vec<u8>, _>>()?))
}

fn structured_file(
    mut blocks: impl Iterator<Item = Result<Block, String>>,
    capacity: usize,
) -> Result<Volume, String> {
    let heading = blocks.next().transpose()?.unwrap_or(Block::Mark);
    let medium = match heading.data().strip_prefix(HEADING) {
        Some(&[VERSION, letter]) => ORGANISATIONS.iter().find(|(known, _)| *known == letter),
        _ => None,
    };
    let &(_, medium) = medium.ok_or("it was written by another version of sigma7")?;
    let records = blocks.map(|block| match block? {
        Block::Mark => Ok(Record::Mark),
        block => {
            let parts = block.data().split_first();
            let parts = parts.and_then(|(&length, rest)| rest.split_at_checked(length.into()));
            let (key, bytes) =
                parts.ok_or("the file is damaged: a key is longer than its record")?;
            Ok(Record::keyed(key, bytes))
        }
    });
    collect(medium, records, capacity)
}

pub(super) fn write(volume: &Volume) -> Vec<u8> {
    if let Some(text) = as_text(volume) {
        return text.into_bytes();
    }
    let organisation = ORGANISATIONS
        .iter()
        .find(|(_, medium)| *medium == volume.medium);
    let heading = organisation.map(|&(letter, _)| [HEADING, &[VERSION, letter]].concat());
    let blocks = volume.records().iter().map(|record| match record {
        Record::Mark => Block::Mark,
        Record::Bad(bytes) => Block::BadRecord(bytes.to_vec()),
        Record::Data { bytes, .. } if organisation.is_none() => Block::Record(bytes.to_vec()),
        Record::Data { key, bytes } => Block::Record([&[key.len() as u8][..], key, bytes].concat()),
    });
    tap::write(
        &heading
            .map(Block::Record)
            .into_iter()
            .chain(blocks)
            .collect::<Vec<_>>(),
    )
}

fn as_text(volume: &Volume) -> Option<String> {
    if volume.medium != Medium::Consecutive
        || volume
            .records()
            .iter()
            .any(|record| *record == Record::Mark)
    {
        return None;
    }
    let lines = volume.records().iter().map(Record::bytes);
    lines
        .flat_map(|line| {
            line.iter()
                .map(|&code| text::glyph(code))
                .chain([Some('\n')])
        })
        .collect()
}
