//! The rows of the listing, gathered during a pass.

use std::collections::BTreeSet;

use crate::syntax::{Directive, Flag, Link, Text};

/// Enough for a listing of all of memory, a byte to a row.
const MOST_ROWS: usize = 1 << 21;
const ROW_BYTES: usize = 4;

/// A location counter as the listing shows it. Section 0 is absolute.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub section: u32,
    pub bytes: i64,
}

/// What the linker will do to some code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    Absolute,
    /// Its address lies in the current section.
    Here,
    Section(u32),
    External,
    /// Some other field is for the linker to fill.
    Fields,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Content {
    #[default]
    Nothing,
    Skipped,
    Position(Position),
    Code(Position, Vec<u8>, Mark),
    Value(i64),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// The line to show, among [`Text::lines`].
    pub line: Option<u32>,
    pub content: Content,
    pub flags: BTreeSet<Flag>,
    /// Left out, unless it has an error.
    pub hidden: bool,
    /// Left out, unless it has an error or code.
    pub in_system: bool,
    pub is_instruction: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Row(Row),
    Page,
    Title(String),
    Space(usize),
}

/// What LIST, PCC, PSR and PSYS have turned on.
#[derive(Clone, Copy, Debug)]
struct Switches {
    all: bool,
    control_lines: bool,
    skipped_lines: bool,
    systems: bool,
}

#[derive(Debug)]
pub(crate) struct Listing<'t> {
    pub(super) text: &'t Text,
    pub(super) items: Vec<Item>,
    switches: Switches,
    /// The row of the statement being assembled.
    current: usize,
    /// The first statement, and the first line, that have not been listed.
    next_statement: usize,
    next_line: u32,
    /// The statements before this one are the body of a procedure that has been defined.
    body_end: usize,
}

impl<'t> Listing<'t> {
    pub fn new(text: &'t Text) -> Self {
        let switches = Switches {
            all: true,
            control_lines: true,
            skipped_lines: true,
            systems: false,
        };
        Self {
            text,
            items: Vec::new(),
            switches,
            current: 0,
            next_statement: 0,
            next_line: 0,
            body_end: 0,
        }
    }

    fn push(&mut self, item: Item) {
        if self.items.len() < MOST_ROWS {
            self.items.push(item);
        }
    }

    fn push_line(&mut self, line: u32, content: Content, shown: bool) {
        let file = self.text.file_of(line);
        let in_system = file.depth > 0 && (file.built_in || !self.switches.systems);
        let hidden = !(shown && self.switches.all);
        self.push(Item::Row(Row {
            line: Some(line),
            content,
            hidden,
            in_system,
            ..Row::default()
        }));
    }

    fn list_comments(&mut self, until: u32) {
        for line in self.next_line..until {
            self.push_line(line, Content::Nothing, true);
        }
        self.next_line = self.next_line.max(until);
    }

    fn list_statement(&mut self, index: usize, content: Content, shown: bool) {
        let lines = self.text.statements[index].lines.clone();
        self.list_comments(lines.start);
        self.current = self.items.len();
        self.push_line(lines.start, content, shown);
        for line in lines.start + 1..lines.end {
            self.push_line(line, Content::Nothing, shown);
        }
        self.next_line = self.next_line.max(lines.end);
        self.next_statement = self.next_statement.max(index + 1);
    }

    /// Lists the statements that the assembly has passed over on its way to `index`.
    fn catch_up(&mut self, index: usize) {
        for passed in self.next_statement..index {
            let is_closing = matches!(self.text.statements[passed].link, Link::Within { .. })
                && passed + 1 == index;
            if passed < self.body_end || is_closing {
                self.list_statement(passed, Content::Nothing, true);
            } else {
                self.list_statement(passed, Content::Skipped, self.switches.skipped_lines);
            }
        }
    }

    /// Starts on a statement outside any procedure.
    pub fn begin(&mut self, index: usize) {
        use Directive::{List, Page, Psr, Psys, Space, Title};
        self.catch_up(index);
        let statement = &self.text.statements[index];
        let is_control = matches!(
            statement.directive,
            Some(List | Page | Psr | Psys | Space | Title)
        );
        self.list_statement(
            index,
            Content::Nothing,
            self.switches.control_lines || !is_control,
        );
        if let Link::Body { pend } = statement.link {
            self.body_end = pend + 1;
        }
    }

    /// Lists what is left of the text. Whatever comes after has no line.
    pub fn end_text(&mut self) {
        self.catch_up(self.text.statements.len());
        self.list_comments(self.text.lines.len() as u32);
        self.current = self.items.len();
        self.push(Item::Row(Row {
            hidden: !self.switches.all,
            in_system: true,
            ..Row::default()
        }));
    }

    fn current_row(&mut self) -> Option<&mut Row> {
        match self.items.get_mut(self.current) {
            Some(Item::Row(row)) => Some(row),
            _ => None,
        }
    }

    /// Puts `content` beside the current statement, or else under it.
    fn show(&mut self, content: Content) {
        let is_on = self.switches.all;
        match self.current_row() {
            Some(row) if matches!(row.content, Content::Nothing | Content::Position(_)) => {
                row.content = content
            }
            row => {
                let in_system = row.is_some_and(|row| row.in_system);
                self.push(Item::Row(Row {
                    content,
                    hidden: !is_on,
                    in_system,
                    ..Row::default()
                }));
            }
        }
    }

    pub fn position(&mut self, position: Position) {
        if let Some(row) = self
            .current_row()
            .filter(|row| matches!(row.content, Content::Nothing))
        {
            row.content = Content::Position(position);
        }
    }

    pub fn value(&mut self, value: i64) {
        self.show(Content::Value(value));
    }

    pub fn code(&mut self, position: Position, bytes: &[u8], mark: Mark) {
        for (row, bytes) in bytes.chunks(ROW_BYTES).enumerate() {
            let position = Position {
                bytes: position.bytes + (row * ROW_BYTES) as i64,
                ..position
            };
            self.show(Content::Code(position, bytes.to_vec(), mark));
        }
    }

    /// Says that the code just shown is a machine instruction.
    pub fn mark_instruction(&mut self) {
        let last_code =
            self.items
                .iter_mut()
                .skip(self.current)
                .rev()
                .find_map(|item| match item {
                    Item::Row(row) if matches!(row.content, Content::Code(..)) => Some(row),
                    _ => None,
                });
        if let Some(row) = last_code {
            row.is_instruction = true;
        }
    }

    pub fn flag(&mut self, flag: Flag) {
        if let Some(row) = self.current_row() {
            row.flags.insert(flag);
        }
    }

    /// Flags a line, whether or not it was assembled.
    pub fn flag_line(&mut self, line: u32, flag: Flag) {
        let first = self.items.iter_mut().find_map(|item| match item {
            Item::Row(row) if row.line == Some(line) => Some(row),
            _ => None,
        });
        if let Some(row) = first {
            row.flags.insert(flag);
        }
    }

    /// Spacing and headings go before the line that asks for them.
    fn lay_out(&mut self, item: Item) {
        let is_on = self.switches.all;
        if self
            .current_row()
            .is_some_and(|row| is_on && !row.in_system)
            && self.items.len() < MOST_ROWS
        {
            let is_last = self.current + 1 == self.items.len();
            if is_last {
                self.items.insert(self.current, item);
                self.current += 1;
            } else {
                self.items.push(item);
            }
        }
    }

    pub fn title(&mut self, title: String) {
        self.lay_out(Item::Title(title));
    }

    /// PAGE, SPACE, or a switch.
    pub fn control(&mut self, directive: Directive, argument: Option<i64>) {
        let is_on = argument.is_none_or(|argument| argument > 0);
        match directive {
            Directive::List => self.switches.all = is_on,
            Directive::Pcc => self.switches.control_lines = is_on,
            Directive::Psr => self.switches.skipped_lines = is_on,
            Directive::Psys => self.switches.systems = is_on,
            Directive::Space => {
                self.lay_out(Item::Space(argument.unwrap_or(1).clamp(1, 16) as usize))
            }
            _ => self.lay_out(Item::Page),
        }
    }
}
