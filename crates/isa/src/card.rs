//! Punched cards: the holes that stand for each EBCDIC code, and the 120-byte binary image.
//!
//! A column is twelve bits: from the top, rows 12, 11, 0, and 1 to 9.

pub const COLUMNS: usize = 80;
/// The size of a card read in binary, where two columns make three bytes.
pub const BINARY_BYTES: usize = 120;

const ROW_12: u16 = 0x800;
const ROW_11: u16 = 0x400;
const ROW_0: u16 = row(0);

const fn row(digit: u8) -> u16 {
    0x200 >> digit
}

/// The holes that stand for an EBCDIC code.
pub const fn punches(code: u8) -> u16 {
    let (quadrant, zone, digit) = (code >> 6, (code >> 4 & 3) as usize, code & 15);
    let single = [ROW_12, ROW_11, ROW_0, 0][zone];
    let double = [
        ROW_12 | ROW_0,
        ROW_12 | ROW_11,
        ROW_11 | ROW_0,
        ROW_12 | ROW_11 | ROW_0,
    ][zone];
    match code {
        0x40 => 0,
        0x50 => ROW_12,
        0x60 => ROW_11,
        0x61 => ROW_0 | row(1),
        0x6A => ROW_12 | ROW_11,
        0x70 => double,
        0xC0 => ROW_12 | ROW_0,
        0xD0 => ROW_11 | ROW_0,
        0xE0 => ROW_0 | row(8) | row(2),
        0xE1 => double | row(9) | row(1),
        0xF0 => ROW_0,
        _ => match (quadrant, digit) {
            (0, 0) => double | row(9) | row(8) | row(1),
            (0, 1..=8) => single | row(9) | row(digit),
            (0, _) => single | row(9) | row(8) | row(digit - 8),
            (1, 0..=8) => double | row(9) | row(digit),
            (1, _) => single | row(8) | row(digit - 8),
            (2, 0) => double | row(8) | row(1),
            (2, 1..=9) => double | row(digit),
            (2, _) => double | row(8) | row(digit - 8),
            (_, 0..=9) => single | row(digit),
            (_, _) => double | row(9) | row(8) | row(digit - 8),
        },
    }
}

/// The EBCDIC code of a column. There is none if rows 1 to 7 hold more than one hole.
pub fn code(column: u16) -> Option<u8> {
    static CODES: [Option<u8>; 0x1000] = {
        let mut codes = [None; 0x1000];
        let mut code = 0;
        while code < 256 {
            codes[punches(code as u8) as usize] = Some(code as u8);
            code += 1;
        }
        codes
    };
    CODES.get(usize::from(column)).copied().flatten()
}

/// The columns of a binary image.
pub fn columns(image: &[u8; BINARY_BYTES]) -> [u16; COLUMNS] {
    std::array::from_fn(|column| {
        let at = column * 3 / 2;
        let pair = u16::from_be_bytes([image[at], image[at + 1]]);
        if column % 2 == 0 {
            pair >> 4
        } else {
            pair & 0xFFF
        }
    })
}

/// The binary image of a card's columns.
pub fn image(columns: &[u16; COLUMNS]) -> [u8; BINARY_BYTES] {
    let mut image = [0; BINARY_BYTES];
    for (bytes, pair) in image.chunks_exact_mut(3).zip(columns.chunks_exact(2)) {
        let bits = u32::from(pair[0]) << 12 | u32::from(pair[1] & 0xFFF);
        bytes.copy_from_slice(&bits.to_be_bytes()[1..]);
    }
    image
}

/// The binary image of a card punched with EBCDIC text, or `None` if the text needs more columns.
pub fn text_image(text: &[u8]) -> Option<[u8; BINARY_BYTES]> {
    let column = |at| text.get(at).map_or(0, |&code| punches(code));
    (text.len() <= COLUMNS).then(|| image(&std::array::from_fn(column)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_column_with_at_most_one_hole_in_rows_1_to_7_is_one_code() {
        for column in 0..0x1000_u16 {
            let is_legal = (column & 0x1FC).count_ones() <= 1;
            assert_eq!(code(column).map(punches), is_legal.then_some(column));
        }
    }

    #[test]
    fn text_is_punched_as_on_a_keypunch() {
        let card = text_image(b"\xC1\x4D\x40\xE9\xF7").unwrap();
        assert_eq!(card[..3], [0x90, 0x08, 0x12]);
        assert_eq!(columns(&card)[..6], [0x900, 0x812, 0, 0x201, 0x004, 0]);
        assert_eq!(text_image(&[0x40; 81]), None);
    }
}
