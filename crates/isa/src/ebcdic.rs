//! The Sigma's character code: EBCDIC, with its own places for brackets, braces and a few more.

pub const BLANK: u8 = 0x40;
pub const NEW_LINE: u8 = 0x15;

/// Runs of characters with consecutive codes, each after its first code.
const RUNS: &[(u8, &[u8])] = &[
    (
        0x00,
        b"\x00\x01\x02\x03\x04\t\x06\x07\x08\x05\x15\x0B\x0C\r\x0E\x0F",
    ),
    (
        0x10,
        b"\x10\x11\x12\x13\x14\n\x16\x17\x18\x19\x1A\x1B\x1C\x1D\x1E\x1F",
    ),
    (0x40, b" "),
    (0x4A, b"`.<(+|&"),
    (0x5A, b"!$*);~-/"),
    (0x6A, b"^,%_>?"),
    (0x7A, b":#@'=\""),
    (0x81, b"abcdefghi"),
    (0x91, b"jklmnopqr"),
    (0xA2, b"stuvwxyz"),
    (0xB1, b"\\{}[]"),
    (0xC1, b"ABCDEFGHI"),
    (0xD1, b"JKLMNOPQR"),
    (0xE2, b"STUVWXYZ"),
    (0xF0, b"0123456789"),
    (0xFF, b"\x7F"),
];

struct Tables {
    code_of: [u8; 128],
    character_of: [Option<u8>; 256],
}

static TABLES: Tables = {
    let mut tables = Tables {
        code_of: [0; 128],
        character_of: [None; 256],
    };
    let mut run = 0;
    while run < RUNS.len() {
        let (first, characters) = RUNS[run];
        let mut i = 0;
        while i < characters.len() {
            tables.code_of[characters[i] as usize] = first + i as u8;
            tables.character_of[first as usize + i] = Some(characters[i]);
            i += 1;
        }
        run += 1;
    }
    tables
};

/// The code of a character. All of ASCII has one; `¢` and `¬` share those of `` ` `` and `~`.
pub fn encode(character: char) -> Option<u8> {
    let ascii = match character {
        '¢' => '`',
        '¬' => '~',
        '\u{E000}'..='\u{E0FF}' => return Some(character as u8),
        other => other,
    };
    TABLES.code_of.get(ascii as usize).copied()
}

/// The character that stands for a code in a text file. A code that has none, or only a control
/// character other than tab, is U+E000 + code in Unicode's private area, which [`encode`] accepts.
pub fn to_text(code: u8) -> char {
    let private = char::from_u32(0xE000 + u32::from(code));
    let plain = decode(code).filter(|&c| !c.is_control() || c == '\t');
    plain.or(private).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The ASCII character that has this code, which may be a control character.
pub fn decode(code: u8) -> Option<char> {
    TABLES.character_of[usize::from(code)].map(char::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_of_ascii_goes_there_and_back() {
        for character in '\0'..='\x7F' {
            assert_eq!(encode(character).and_then(decode), Some(character));
        }
        assert_eq!((0..=255).filter_map(decode).count(), 128);
    }

    #[test]
    fn every_code_survives_a_text_file() {
        assert!((0..=255).all(|code| encode(to_text(code)) == Some(code)));
        assert_eq!([0xC1, NEW_LINE].map(to_text), ['A', '\u{E015}']);
    }

    #[test]
    fn the_sigma_has_its_own_brackets() {
        let codes: Vec<_> = "A9 []\\^|¬\n".chars().filter_map(encode).collect();
        assert_eq!(codes, b"\xC1\xF9\x40\xB4\xB5\xB1\x6A\x4F\x5F\x15");
        assert_eq!(encode('é'), None);
    }
}
