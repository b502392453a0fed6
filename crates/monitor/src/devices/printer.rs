//! The line printer: pages, headings and vertical format control.

use serde::{Deserialize, Serialize};

use crate::event::{Event, Events, Line, Stream};

pub(crate) const PRINTER_COLUMNS: usize = 132;
const LINES_A_PAGE: u32 = 54;
/// Where the page number stands in a heading from a TITLE card.
const TITLE_COUNT_COLUMN: usize = 91;

/// What a format byte asks of the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    /// So many empty lines before the line.
    Space(u32),
    TopOfPage,
    BottomOfPage,
    /// The paper stays after the line.
    Hold,
}

impl Motion {
    pub const SINGLE: Self = Self::Space(0);

    pub fn from_format_byte(byte: u8) -> Self {
        match byte {
            0xC0..=0xCF => Self::Space(u32::from(byte & 0xF)),
            0xF0 => Self::BottomOfPage,
            // The carriage tape has channels 2 to 7 punched beside channel 1.
            0xF1..=0xF7 => Self::TopOfPage,
            0x60 | 0xE0 => Self::Hold,
            _ => Self::SINGLE,
        }
    }
}

/// What a DCB says about its pages. Columns count from 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct PageFormat {
    pub lines: Option<u32>,
    pub header: Option<(usize, String)>,
    pub count_column: Option<usize>,
}

impl PageFormat {
    fn lines(&self) -> u32 {
        self.lines.unwrap_or(LINES_A_PAGE)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Printer {
    /// The lines used on this page, or `None` before anything is on it.
    used: Option<u32>,
    /// Whether the host is owed a form feed. It waits for a line, so that no listing ends in one.
    eject_due: bool,
    page_number: u32,
    /// How many pages have been started in all.
    sheets: u64,
    title: Option<String>,
}

impl Printer {
    pub fn eject(&mut self) {
        self.eject_due |= self.used.take().is_some();
    }

    /// Heads each later page with `title`, and numbers the pages anew.
    pub fn set_title(&mut self, title: Option<String>) {
        self.eject();
        self.title = title;
        self.restart_numbering();
    }

    pub fn restart_numbering(&mut self) {
        self.page_number = u32::from(self.used.is_some());
    }

    pub fn lines_left(&self, format: &PageFormat) -> u32 {
        format.lines().saturating_sub(self.used.unwrap_or(0))
    }

    /// Moves the paper as `motion` asks, and gives the empty lines still to be printed.
    pub fn prepare(&mut self, motion: Motion, format: &PageFormat) -> u32 {
        match motion {
            Motion::Space(lines) => lines,
            Motion::BottomOfPage => self.lines_left(format).saturating_sub(1),
            Motion::TopOfPage => {
                self.eject();
                0
            }
            Motion::Hold => 0,
        }
    }

    /// Which page of all the next line will be on.
    pub fn next_sheet(&self, format: &PageFormat) -> u64 {
        self.sheets + u64::from(self.is_at_top(format))
    }

    pub fn is_at_top(&self, format: &PageFormat) -> bool {
        self.used.is_none_or(|used| used >= format.lines())
    }

    pub fn print(&mut self, line: Line, format: &PageFormat, events: &mut Events) {
        if self.is_at_top(format) {
            self.start_page(format, events);
        }
        self.used = self.used.map(|used| used + u32::from(line.advances));
        events.push_back(Event::Printed(line));
    }

    /// Prints a line of the monitor's own.
    pub fn log(&mut self, text: String, events: &mut Events) {
        self.print(monitor_line(text), &PageFormat::default(), events);
    }

    fn start_page(&mut self, format: &PageFormat, events: &mut Events) {
        self.page_number = self.page_number.saturating_add(1);
        self.sheets += 1;
        let heading = self.heading(format);
        // Plain output runs on over the fold of the paper, as if there were none.
        let paged = heading.is_some() || format.lines.is_some();
        if self.eject_due || (paged && self.used.is_some()) {
            events.push_back(Event::PageEjected);
        }
        if let Some(heading) = heading {
            events.extend([heading, String::new()].map(|text| Event::Printed(monitor_line(text))));
        }
        self.eject_due = false;
        self.used = Some(0);
    }

    fn heading(&self, format: &PageFormat) -> Option<String> {
        let (text, count_column) = match (&format.header, &self.title) {
            (Some((column, text)), _) => (" ".repeat(column - 1) + text, format.count_column),
            (None, Some(title)) => (
                title.clone(),
                format.count_column.or(Some(TITLE_COUNT_COLUMN)),
            ),
            (None, None) => (String::new(), Some(format.count_column?)),
        };
        Some(match count_column {
            Some(column) if text.len() < column => {
                format!("{text:0$}{1}", column - 1, self.page_number)
            }
            Some(_) => format!("{text} {}", self.page_number),
            None => text,
        })
    }
}

fn monitor_line(text: String) -> Line {
    Line {
        stream: Stream::Monitor,
        text,
        advances: true,
    }
}
