//! The columns of the listing.

use std::fmt::Write as _;

use sigma7_isa::{Address, Forecast, Instruction, TimingTable, Word};

use super::paper::Paper;
use super::rows::{Content, Item, Listing, Mark, Position, Row};
use super::summary::Summary;
use crate::diagnostic::printable;
use crate::syntax::{Flag, Text};

const TAB_WIDTH: usize = 8;
const TIME_WIDTH: usize = 12;

impl Row {
    fn is_printed(&self) -> bool {
        let has_code = matches!(self.content, Content::Code(..));
        !self.flags.is_empty() || !self.hidden && (!self.in_system || has_code)
    }

    fn forecast(&self, table: &TimingTable) -> Option<Forecast> {
        let (Content::Code(_, bytes, mark), true) = (&self.content, self.is_instruction) else {
            return None;
        };
        let mut word = Word(u32::from_be_bytes(bytes[..].try_into().ok()?));
        if *mark != Mark::Absolute {
            // However small it looks here, the linker will put the address in core.
            word = word.with_bits(15, 31, Address::MASK);
        }
        Forecast::of(Instruction(word), table)
    }

    fn columns(&self, text: &Text, times: Option<&TimingTable>) -> String {
        let flags: String = self
            .flags
            .iter()
            .take(3)
            .map(|&flag| char::from(flag as u8))
            .collect();
        let (number, depth, card) = match self.line {
            Some(line) => {
                let depth = match text.file_of(line).depth {
                    0 => ' ',
                    depth => char::from(b'@' + depth as u8),
                };
                (
                    text.lines[line as usize].number.to_string(),
                    depth,
                    without_tabs(text.line(line)),
                )
            }
            None => (String::new(), ' ', String::new()),
        };
        let middle = match &self.content {
            Content::Nothing => String::new(),
            Content::Skipped => format!("{:21}*S*", ""),
            Content::Value(value) if matches!(value >> 32, 0 | -1) => {
                format!("{:6}{:08X}", "", *value as u32)
            }
            Content::Value(value) => format!("{:6}{value:016X}", ""),
            Content::Position(position) => position.columns(),
            Content::Code(position, bytes, mark) => {
                let mut digits = String::new();
                bytes
                    .iter()
                    .for_each(|byte| write!(digits, "{byte:02X}").unwrap_or_default());
                format!("{}  {digits:8} {}", position.columns(), mark.columns())
            }
        };
        let time = times.map_or(String::new(), |table| {
            let time = self.forecast(table).map(|time| time.to_string());
            format!("{:TIME_WIDTH$} ", time.unwrap_or_default())
        });
        format!("{flags:3}{number:>5}{depth}  {middle:25}{time}{card}")
    }
}

impl Position {
    fn columns(self) -> String {
        let byte = [' ', '1', '2', '3'][self.bytes as usize & 3];
        format!("{:02X} {:05X} {byte}", self.section, self.bytes >> 2)
    }
}

impl Mark {
    fn columns(self) -> String {
        match self {
            Self::Absolute => "A".to_owned(),
            Self::Here => String::new(),
            Self::Section(section) => format!("{section:02X}"),
            Self::External => "X".to_owned(),
            Self::Fields => "N".to_owned(),
        }
    }
}

fn without_tabs(line: &str) -> String {
    let (mut card, mut width) = (String::new(), 0_usize);
    for (index, piece) in line.split('\t').enumerate() {
        let blanks = if index == 0 {
            0
        } else {
            TAB_WIDTH - width % TAB_WIDTH
        };
        card.extend(std::iter::repeat_n(' ', blanks));
        card += &printable(piece);
        width += blanks + piece.chars().count();
    }
    card
}

pub(crate) fn render(listing: &Listing, summary: &Summary, times: Option<&TimingTable>) -> String {
    let first_title = listing.items.iter().find_map(|item| match item {
        Item::Title(title) => Some(title),
        _ => None,
    });
    let title = first_title
        .unwrap_or(&listing.text.files[0].source.name)
        .clone();
    let mut paper = Paper {
        text: String::new(),
        title,
        page: 0,
        lines_left: 0,
    };
    let mut error_lines = 0;
    for item in &listing.items {
        match item {
            Item::Row(row) if row.is_printed() => {
                paper.print(&row.columns(listing.text, times));
                error_lines += usize::from(row.flags.iter().any(|&flag| flag != Flag::Remark));
            }
            Item::Row(_) => {}
            Item::Page => paper.new_page(),
            Item::Title(title) => {
                if *title != paper.title || paper.page > 1 {
                    paper.new_page();
                }
                paper.title.clone_from(title);
            }
            Item::Space(lines) => (0..paper.lines_left.min(*lines)).for_each(|_| paper.print("")),
        }
    }
    summary.print(listing.text, error_lines, &mut paper);
    paper.text
}
