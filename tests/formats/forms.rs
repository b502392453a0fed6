//! The ways in which people save a program.

use sigma7_isa::{card, ebcdic};

pub fn ebcdic(text: &str) -> Vec<u8> {
    text.chars().map(|c| ebcdic::encode(c).unwrap()).collect()
}

pub fn each_line(text: &str, change: impl Fn(usize, &str) -> String) -> String {
    (1..)
        .zip(text.lines())
        .map(|(number, line)| change(number, line) + "\n")
        .collect()
}

pub fn ebcdic_cards(text: &str) -> Vec<u8> {
    text.lines()
        .flat_map(|line| ebcdic(&format!("{line:80}")))
        .collect()
}

pub fn simh_cards(text: &str) -> Vec<u8> {
    text.lines()
        .flat_map(|line| card::text_image(&ebcdic(line)).unwrap())
        .collect()
}

pub fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

/// Curls the quotes, lengthens the dashes and hardens some blanks.
fn word_processed(text: &str) -> String {
    let mut quotes = ['‘', '’'].into_iter().cycle();
    let curled = text
        .chars()
        .map(|c| if c == '\'' { quotes.next().unwrap() } else { c });
    curled
        .collect::<String>()
        .replace('-', "–")
        .replace(" (", "\u{A0}(")
}

/// A program of at most 72 columns, saved in each way, with a name for that way.
pub fn all(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let dos = text.replace('\n', "\r\n");
    let marked = format!("\u{FEFF}{dos}");
    let fancy = word_processed(text);
    let numbered = each_line(text, |number, line| format!("{line:72}DECK{number:03}0"));
    let as_text = [
        ("CR LF", dos.clone()),
        ("CR", text.replace('\n', "\r")),
        ("CR CR LF", text.replace('\n', "\r\r\n")),
        ("LF CR", text.replace('\n', "\n\r")),
        ("NEL", text.replace('\n', "\u{85}")),
        ("line separators", text.replace('\n', "\u{2028}")),
        ("no last line end", text.trim_end().to_owned()),
        ("BOM", marked.clone()),
        ("DOS end mark", format!("{dos}\x1A")),
        ("CP/M padding", dos.clone() + &"\x1A".repeat(100)),
        ("NUL padding", text.to_owned() + &"\0".repeat(500)),
        (
            "80 columns",
            each_line(text, |_, line| format!("{line:80}")),
        ),
        (
            "132 columns",
            each_line(text, |_, line| format!("{line:132}\t")),
        ),
        (
            "form feeds",
            each_line(text, |_, line| format!("\x0C{line}")),
        ),
        (
            "ASCII cards",
            each_line(text, |_, line| format!("{line:80}")).replace('\n', ""),
        ),
        ("numbered ASCII cards", numbered.replace('\n', "")),
        (
            "residue after the end mark",
            format!("{dos}\x1A(OLD\x01\x02"),
        ),
        ("word processor", fancy.clone()),
        ("sequence numbers", numbered.clone()),
        (
            "bare sequence numbers",
            each_line(text, |number, line| format!("{line:72}{number:8}")),
        ),
        (
            "short sequence numbers",
            each_line(text, |number, line| format!("{line:72}{number:04}")),
        ),
        (
            "a label on each card",
            each_line(text, |_, line| format!("{line:72}MYDECK")),
        ),
    ];
    let as_bytes = [
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE, no BOM", utf16(&fancy, u16::to_le_bytes)),
        ("UTF-16BE, no BOM", utf16(text, u16::to_be_bytes)),
        (
            "UTF-32LE",
            marked
                .chars()
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        ),
        (
            "UTF-32BE, no BOM",
            text.chars()
                .flat_map(|c| u32::from(c).to_be_bytes())
                .collect(),
        ),
        (
            "Windows-1252",
            encoding_rs::WINDOWS_1252.encode(&fancy).0.into(),
        ),
        (
            "Macintosh",
            encoding_rs::MACINTOSH
                .encode(&fancy.replace('\n', "\r"))
                .0
                .into(),
        ),
        ("EBCDIC cards", ebcdic_cards(text)),
        ("EBCDIC lines", ebcdic(text)),
        ("numbered EBCDIC cards", ebcdic_cards(&numbered)),
        ("SIMH cards", simh_cards(text)),
        ("numbered SIMH cards", simh_cards(&numbered)),
    ];
    let as_text = as_text
        .into_iter()
        .map(|(name, text)| (name, text.into_bytes()));
    as_text.chain(as_bytes).collect()
}
