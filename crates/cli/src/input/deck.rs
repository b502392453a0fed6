//! From lines to cards. How a line is punched depends on which program will read it.

use std::sync::Arc;

use sigma7_isa::ebcdic;
use sigma7_monitor::{Card, Origin};

use super::overlord::{self, Line};
use super::sequence::TEXT_COLUMNS;
use super::text::{column_after, plain};
use super::{InputError, MAX_LINES, Problem, Text};

const ASSEMBLERS: &[&str] = &["METASYM", "SYMBOL", "AP"];
/// Cards that start a program, which reads the cards that follow.
const OTHER_STEPS: &[&str] = &["LISP", "LOAD", "LOPE", "RUN", "DATA"];
const SETTINGS: &[&str] = &["JOB", "LIMIT", "ASSIGN", "TITLE", "MESSAGE"];
const ENDS: &[&str] = &["EOD", "FIN"];

/// Who will read a card.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reader {
    /// No control card has said.
    Nobody,
    Lisp,
    Assembler,
    Other,
}

/// The cards of a job deck or of a bare LISP program.
///
/// Where a job has program text but names no processor, `!LISP lisp_options` is supplied.
pub fn deck(text: &Text, lisp_options: &str) -> Result<Vec<Card>, InputError> {
    let mut punch = Punch::new(text);
    let lines = lines_of(text);
    let controls = Controls::of(text);
    let is_control = |line: &Line| controls.name(line.text).is_some();
    let plain_card = format!("!LISP {lisp_options}");
    // MIT's LISP went on to the next doublet after an error.
    let mit_card = format!("!LISP DB,{lisp_options}");
    let supplied = |lines: &[Line]| Line {
        number: 0,
        text: if overlord::is_deck(lines) {
            mit_card.trim_end_matches(',')
        } else {
            &plain_card
        },
    };
    let mut lisp_card = supplied(&[]);
    let mut reader = Reader::Nobody;
    let mut rest = &lines[..];
    let mut program: &[Line] = &[];
    while let [first, after @ ..] = rest {
        if let Some(name) = controls.name(first.text) {
            if name == "DATA" && reader == Reader::Lisp && lacks_stop(program) {
                // LISP never sees this card, so it would take the data for doublets.
                punch.lisp(&[Line {
                    number: 0,
                    text: "STOP",
                }])?;
            }
            program = &[];
            punch.control(first)?;
            if name == "LISP" {
                lisp_card = *first;
            }
            reader = match name.as_str() {
                "LISP" => Reader::Lisp,
                "EOD" => reader,
                "DATA" if reader == Reader::Lisp => reader,
                "JOB" => Reader::Nobody,
                name if ASSEMBLERS.contains(&name) => Reader::Assembler,
                name if SETTINGS.contains(&name) && reader == Reader::Nobody => reader,
                _ => Reader::Other,
            };
            rest = after;
            continue;
        }
        let (block, after) = rest.split_at(rest.iter().position(is_control).unwrap_or(rest.len()));
        rest = after;
        if reader == Reader::Nobody {
            if block.iter().all(|line| line.text.is_empty()) {
                continue;
            }
            reader = Reader::Other;
            if !controls.job_has_step(rest) {
                lisp_card = supplied(block);
                punch.control(&lisp_card)?;
                reader = Reader::Lisp;
            }
        }
        if reader == Reader::Lisp {
            program = block;
            for (index, run) in overlord::runs(block).iter().enumerate() {
                if index > 0 {
                    punch.control(&lisp_card)?;
                }
                punch.lisp(run)?;
            }
        } else {
            block.iter().try_for_each(|line| punch.data(line, reader))?;
        }
    }
    if punch.cards.is_empty() {
        punch.control(&lisp_card)?;
    }
    Ok(punch.cards)
}

/// Whether there is program text, with no STOP in it.
fn lacks_stop(program: &[Line]) -> bool {
    let atoms = program
        .iter()
        .flat_map(|line| line.text.split([' ', '\t', '(', ')']));
    let mut atoms = atoms.filter(|atom| !atom.is_empty()).peekable();
    atoms.peek().is_some() && !atoms.any(|atom| atom.eq_ignore_ascii_case("STOP"))
}

/// The text as cards for LISP's reader alone: control cards and MIT's direction cards are left out.
pub fn lisp_cards(text: &Text) -> Result<Vec<Card>, InputError> {
    let controls = Controls::of(text);
    let mut lines = lines_of(text);
    lines.retain(|line| controls.name(line.text).is_none());
    let mut punch = Punch::new(text);
    for run in overlord::runs(&lines) {
        punch.lisp(&run)?;
    }
    Ok(punch.cards)
}

/// The text as a program's data: a card a line, none of which is a control card.
pub fn data_cards(text: &Text) -> Result<Vec<Card>, InputError> {
    let mut punch = Punch::new(text);
    for line in lines_of(text) {
        punch.data(&line, Reader::Other)?;
    }
    Ok(punch.cards)
}

/// One line, typed or pasted, as one or more cards for LISP's reader. `number` counts from 1.
pub fn lisp_line(file: &str, number: u32, line: &str) -> Result<Vec<Card>, InputError> {
    let mut punch = Punch {
        file: file.into(),
        code_page: None,
        card_width: None,
        cards: Vec::new(),
    };
    let text = &plain(line);
    punch.lisp(&[Line { number, text }])?;
    Ok(punch.cards)
}

pub(super) fn has_control_cards(text: &Text) -> bool {
    Controls::of(text) != Controls::None
}

fn lines_of(text: &Text) -> Vec<Line<'_>> {
    let numbered = (1..).zip(text.as_str().lines());
    numbered
        .map(|(number, text)| Line { number, text })
        .collect()
}

/// Which lines of a file are control cards. A LISP atom too may start with `!`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Controls {
    None,
    InColumnOne,
    /// The deck was pasted with a margin.
    Indented,
}

impl Controls {
    fn of(text: &Text) -> Self {
        let mut lines = text.as_str().lines().filter(|line| !line.is_empty());
        let first = lines.next().unwrap_or_default();
        if first.starts_with('!') {
            Self::InColumnOne
        } else if is_known_control(first.trim_start()) {
            Self::Indented
        } else if lines.any(is_known_control) {
            Self::InColumnOne
        } else {
            Self::None
        }
    }

    /// The name of the control card that this line is, in upper case.
    fn name(self, line: &str) -> Option<String> {
        match self {
            Self::None => None,
            Self::Indented if is_known_control(line.trim_start()) => {
                control_name(line.trim_start())
            }
            Self::Indented | Self::InColumnOne => control_name(line),
        }
    }

    /// Whether a program is started by one of these lines, before the next job.
    fn job_has_step(self, lines: &[Line]) -> bool {
        let names = lines.iter().filter_map(|line| self.name(line.text));
        names
            .take_while(|name| name != "JOB")
            .any(|name| ASSEMBLERS.contains(&&*name) || OTHER_STEPS.contains(&&*name))
    }
}

fn control_name(line: &str) -> Option<String> {
    let name = line.strip_prefix('!')?.trim_start().chars();
    Some(
        name.take_while(char::is_ascii_alphanumeric)
            .map(|c| c.to_ascii_uppercase())
            .collect(),
    )
}

fn is_known_control(line: &str) -> bool {
    let known = [ASSEMBLERS, OTHER_STEPS, SETTINGS, ENDS];
    control_name(line).is_some_and(|name| known.iter().any(|names| names.contains(&&*name)))
}

/// Punches the lines of one file.
struct Punch {
    file: Arc<str>,
    code_page: Option<&'static str>,
    card_width: Option<usize>,
    cards: Vec<Card>,
}

impl Punch {
    fn new(text: &Text) -> Self {
        Self {
            file: text.name().clone(),
            code_page: text.code_page(),
            card_width: text.card_width(),
            cards: Vec::new(),
        }
    }

    fn control(&mut self, line: &Line) -> Result<(), InputError> {
        let margin = line.text.len() - line.text.trim_start().len();
        let mut codes = self.upper_case_codes(line)?;
        codes.drain(..margin);
        self.push(Card::new(codes, self.origin(line.number, margin)))
    }

    /// LISP reads 72 columns, and goes on in column 1 of the next card: so a line can fold anywhere.
    fn lisp(&mut self, lines: &[Line]) -> Result<(), InputError> {
        let mut codes = Vec::new();
        let mut origin = self.origin(0, 0);
        for line in lines {
            for (column, code) in self.upper_case_codes(line)?.into_iter().enumerate() {
                if codes.len() == TEXT_COLUMNS {
                    self.push(Card::data(std::mem::take(&mut codes), origin.clone()))?;
                }
                if codes.is_empty() {
                    origin = self.origin(line.number, column);
                }
                codes.push(code);
            }
            let width = line.text.chars().count();
            if self.card_width == Some(width) {
                continue;
            }
            let would_run_on = codes.len() == TEXT_COLUMNS && !line.text.ends_with(')');
            if codes.is_empty() {
                origin = self.origin(line.number, 0);
            }
            self.push(Card::data(std::mem::take(&mut codes), origin.clone()))?;
            if would_run_on && width > 0 {
                self.push(Card::data(Vec::new(), self.origin(line.number, width)))?;
            }
        }
        if codes.is_empty() {
            return Ok(());
        }
        self.push(Card::data(codes, origin))
    }

    /// A card as long as its line, in the case that it was written in.
    fn data(&mut self, line: &Line, reader: Reader) -> Result<(), InputError> {
        let is_source = reader == Reader::Assembler;
        let mut is_quoted = false;
        let mut codes = Vec::new();
        for (column, character) in line.text.chars().enumerate() {
            is_quoted ^= character == '\'' && !line.text.starts_with('*');
            if character == '\t' && !is_source {
                codes.resize(column_after(codes.len(), character), ebcdic::BLANK);
            } else if is_source && !is_quoted && ebcdic::encode(character).is_none() {
                // A remark may say anything; in any other field the assembler refuses this.
                codes.extend(ebcdic::encode('?'));
            } else {
                codes.push(self.code(line, column, character)?);
            }
        }
        self.push(Card::data(codes, self.origin(line.number, 0)))
    }

    /// A code for each character, so that a card's columns are the line's.
    fn upper_case_codes(&self, line: &Line) -> Result<Vec<u8>, InputError> {
        let characters = line.text.chars().enumerate();
        characters
            .map(|(column, character)| match character {
                '\t' => Ok(ebcdic::BLANK),
                _ => match self.code(line, column, character.to_ascii_uppercase())? {
                    code if ebcdic::to_text(code).is_ascii() => Ok(code),
                    code => Err(self.error(line, column, Problem::UnknownCode(code))),
                },
            })
            .collect()
    }

    fn code(&self, line: &Line, column: usize, character: char) -> Result<u8, InputError> {
        let code_page = self.code_page;
        let problem = match ebcdic::encode(character) {
            _ if character.is_control() && character != '\t' => {
                Problem::ControlCharacter(character)
            }
            Some(code) => return Ok(code),
            None => Problem::NoEbcdicForm {
                character,
                code_page,
            },
        };
        Err(self.error(line, column, problem))
    }

    fn error(&self, line: &Line, column: usize, problem: Problem) -> InputError {
        let place = self.origin(line.number, column).place_of_column(1);
        InputError { place, problem }
    }

    fn origin(&self, line: u32, column_offset: usize) -> Origin {
        Origin {
            file: self.file.clone(),
            line,
            column_offset: u32::try_from(column_offset).unwrap_or(u32::MAX),
        }
    }

    fn push(&mut self, card: Card) -> Result<(), InputError> {
        if self.cards.len() > MAX_LINES {
            return Err(InputError::in_file(&self.file, Problem::TooManyLines));
        }
        self.cards.push(card);
        Ok(())
    }
}
