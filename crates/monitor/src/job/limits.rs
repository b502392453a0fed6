//! The LIMIT card, and the counts that are held against it.

use serde::{Deserialize, Serialize};
use sigma7_isa::SigmaTime;

use super::statement::Statement;
use crate::fault::Abort;

/// Options that ask for what this monitor has no shortage of.
const IGNORED: [&str; 14] = [
    "CORE", "9T", "7T", "MT", "SP", "TSTORE", "PSTORE", "SCRATCH", "FPOOL", "IPOOL", "ORDER",
    "RERUN", "NORDER", "ACCOUNT",
];

/// Whose pages they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paper {
    Processor,
    User,
    Diagnostic,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Allowance {
    most: Option<u32>,
    used: u64,
    /// The page that was last counted.
    sheet: u64,
}

impl Allowance {
    fn spend(&mut self, option: &str, unit: &str) -> Result<(), Abort> {
        self.used += 1;
        match self.most {
            Some(most) if self.used > most.into() => Err(exceeded(option, most, unit)),
            _ => Ok(()),
        }
    }
}

fn exceeded(option: &str, most: impl ToString, unit: &str) -> Abort {
    let most = most.to_string();
    let plural = if most == "1" { "" } else { "s" };
    Abort::Limit(format!(
        "{option} limit exceeded: the !LIMIT card allows {most} {unit}{plural}"
    ))
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Limits {
    started: SigmaTime,
    pub deadline: SigmaTime,
    processor_pages: Allowance,
    user_pages: Allowance,
    diagnostic_pages: Allowance,
    cards: Allowance,
}

impl Default for Limits {
    fn default() -> Self {
        Self::none(SigmaTime::ZERO)
    }
}

impl Limits {
    pub fn none(started: SigmaTime) -> Self {
        Self {
            started,
            deadline: SigmaTime::NEVER,
            processor_pages: Allowance::default(),
            user_pages: Allowance::default(),
            diagnostic_pages: Allowance::default(),
            cards: Allowance::default(),
        }
    }

    pub fn read(&mut self, statement: &Statement) -> Result<(), Abort> {
        for item in &statement.items()? {
            let allowance = match item.key.as_str() {
                "TIME" => {
                    let word = statement.word(item)?;
                    let minutes = word
                        .parse()
                        .ok()
                        .filter(|m: &f64| m.is_finite() && *m >= 0.0);
                    let problem = || statement.refuse(format!("TIME needs minutes, not {word}"));
                    let nanos = (minutes.ok_or_else(problem)? * 60e9).round() as u64;
                    self.deadline = self.started + SigmaTime::from_nanos(nanos);
                    continue;
                }
                "LO" => &mut self.processor_pages,
                "UO" => &mut self.user_pages,
                "DO" => &mut self.diagnostic_pages,
                "PO" => &mut self.cards,
                key if IGNORED.contains(&key) => continue,
                _ => return Err(statement.unknown_option(item)),
            };
            allowance.most = Some(statement.number(item, 10)?);
        }
        Ok(())
    }

    pub fn check_time(&self, now: SigmaTime) -> Result<(), Abort> {
        if now < self.deadline {
            return Ok(());
        }
        let minutes = (self.deadline - self.started).as_nanos() as f64 / 60e9;
        Err(exceeded("TIME", minutes, "Sigma minute"))
    }

    /// Counts the page that a line is about to go on, unless it has been counted.
    pub fn count_page(&mut self, paper: Paper, sheet: u64) -> Result<(), Abort> {
        // LISP is a processor that runs a user's program, so LO or UO alone stands for both.
        let (option, allowance) = match (paper, self.processor_pages.most, self.user_pages.most) {
            (Paper::Diagnostic, ..) if self.diagnostic_pages.most.is_some() => {
                ("DO", &mut self.diagnostic_pages)
            }
            (Paper::Processor, Some(_), _) | (_, _, None) => ("LO", &mut self.processor_pages),
            _ => ("UO", &mut self.user_pages),
        };
        if std::mem::replace(&mut allowance.sheet, sheet) == sheet {
            return Ok(());
        }
        allowance.spend(option, "page")
    }

    pub fn count_card(&mut self) -> Result<(), Abort> {
        self.cards.spend("PO", "card")
    }
}
