//! CP-V's operator: reads the typewriter's paper, presses INTERRUPT, and types.

use std::collections::{BTreeSet, VecDeque};

use sigma7_isa::{SigmaTime, card, ebcdic};
use sigma7_machine::Machine;
use sigma7_machine::io::{Activity, CardDeck, Controller, Io, TAPE_DRIVES};
use sigma7_monitor::Date;

use super::idle;

/// The machine for which the kit's F00 system with a RAD was generated, and its files.
pub const CPV_MACHINE: &str = "\
set mux lines=8
set dpb chan=b,dva=f
set rad chan=c,dva=f
attach -e rad rad
attach -e dpb1 sys1
attach -e dpb2 sys2
attach lp printer.txt
boot rad
";

/// They let users on, allow one batch job at a time, and start the printer's symbiont.
const OPENING_KEYINS: [&str; 3] = ["ON 107", "ONB 1", "SLP,I"];
const LAST_WORDS: &str = "THAT'S ALL, FOLKS!!";
/// How the typewriter ends a line about a job that has failed, or that will never start.
const TROUBLES: [&str; 2] = ["ABORTED", "NEEDS PARTITION CHANGE"];
/// The printer alone tells of a program that has ended in error, for its job goes on.
const STEP_ERROR: &str = "JOB ERRORED BY USER AT ";
/// Only this much of a line is remembered.
const LONGEST_LINE: usize = 200;
/// How long the operator waits for INTERRUPT to be answered, before pressing it again.
const BUTTON_PATIENCE: SigmaTime = SigmaTime::from_secs(10);
/// The reader's symbiont also pauses between cards, but not for so long.
const READER_PATIENCE: SigmaTime = SigmaTime::from_secs(2);
/// CP-V takes about 75 seconds to shut down.
const ZAP_PATIENCE: SigmaTime = SigmaTime::from_secs(600);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    #[default]
    Starting,
    Up,
    /// ZAP was typed at this time.
    ShuttingDown(SigmaTime),
    Down,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the system asks `{0}`, and only a person can answer that: use `sigma7 boot --ini`")]
pub struct UnknownQuestion(String);

/// The default only watches the paper, and types what it is given.
#[derive(Clone, Debug, Default)]
pub struct CpvOperator {
    /// Given to an operator who runs the system unaided.
    date: Option<Date>,
    phase: Phase,
    /// The line that is being typed.
    line: String,
    keyins: VecDeque<String>,
    pressed_at: Option<SigmaTime>,
    has_opened: bool,
    /// How many cards were in the hopper when the reader's symbiont was last started.
    cards_offered: usize,
    /// How many are there now, and since when.
    hopper: (usize, SigmaTime),
    /// Lines that tell of a batch job in trouble, and that the user has not been shown.
    troubles: Vec<String>,
    /// The numbers of the batch jobs that have been read in, and have not ended.
    jobs: BTreeSet<u16>,
    /// Whether any has been read in. Until then a printout is left over from an earlier run.
    has_had_job: bool,
    has_failed_job: bool,
    /// The line that is being printed.
    printed: String,
}

impl CpvOperator {
    /// One who answers the questions, lets users on, feeds the reader and mounts tapes.
    pub fn unaided(date: Date) -> Self {
        Self {
            date: Some(date),
            ..Self::default()
        }
    }

    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// Whether there is something to type that the system has not yet asked for.
    pub fn has_keyins(&self) -> bool {
        !self.keyins.is_empty()
    }

    /// Types this when the system next reads, after pressing INTERRUPT if that is what it takes.
    pub fn key_in(&mut self, text: &str) {
        self.keyins.push_back(text.to_owned());
    }

    /// What an unaided operator has been told of jobs in trouble, since this was last asked.
    pub fn take_troubles(&mut self) -> Vec<String> {
        std::mem::take(&mut self.troubles)
    }

    /// Whether a batch job has yet to end.
    pub fn has_jobs(&self) -> bool {
        !self.jobs.is_empty()
    }

    /// Whether an unaided operator knows that a batch job was aborted, cannot go on, or ran a
    /// program that ended in error.
    pub fn has_failed_job(&self) -> bool {
        self.has_failed_job
    }

    pub fn is_shutting_down(&self) -> bool {
        matches!(self.phase, Phase::ShuttingDown(_))
    }

    pub fn shut_down(&mut self, now: SigmaTime) {
        self.phase = Phase::ShuttingDown(now);
        self.keyins = ["ZAP\n".to_owned()].into();
    }

    /// Reads what the typewriter has printed.
    pub fn read(&mut self, typescript: &str, machine: &Machine) {
        for character in typescript.chars() {
            if character == '\n' {
                let line = std::mem::take(&mut self.line);
                self.read_line(line.trim(), machine);
            } else if self.line.len() < LONGEST_LINE {
                self.line.push(character);
            }
        }
        if matches!(self.phase, Phase::ShuttingDown(at) if machine.now() > at + ZAP_PATIENCE) {
            self.phase = Phase::Up;
        }
    }

    /// Reads what the line printer has printed.
    pub fn read_printout(&mut self, printout: &str) {
        for character in printout.chars() {
            if character.is_control() {
                let line = std::mem::take(&mut self.printed);
                if self.date.is_some() && self.has_had_job && line.trim().starts_with(STEP_ERROR) {
                    self.note_trouble(&line);
                    self.has_failed_job = true;
                }
            } else if self.printed.len() < LONGEST_LINE {
                self.printed.push(character);
            }
        }
    }

    fn read_line(&mut self, line: &str, machine: &Machine) {
        if line == LAST_WORDS {
            self.phase = Phase::Down;
        } else if line == "!ZAP" {
            self.phase = Phase::ShuttingDown(machine.now());
        } else if let Some((_, request)) = line.split_once(" MOUNT 9T")
            && let Some(reel) = request.split(',').nth(1).filter(|_| self.date.is_some())
        {
            match drive_with(reel, machine.io()) {
                Some(drive) => self.key_in(&format!("MOUNT A8{drive},{reel}\n")),
                None => self.note_trouble(line),
            }
        } else if self.date.is_some() && TROUBLES.iter().any(|end| line.ends_with(end)) {
            self.note_trouble(line);
        }
        self.follow_jobs(line);
    }

    /// A job comes as `*JOB account,name,  7C,priority`, and goes as `7C:account OFF`.
    fn follow_jobs(&mut self, line: &str) {
        if line.starts_with("*JOB ") {
            self.jobs
                .extend(line.rsplit(',').nth(1).and_then(hexadecimal));
            self.has_had_job = true;
        } else if line.split_whitespace().nth(1) == Some("OFF")
            && let Some(job) = subject(line)
        {
            self.jobs.remove(&job);
        }
    }

    fn note_trouble(&mut self, line: &str) {
        // A user at a terminal has a number too.
        self.has_failed_job |= subject(line).map_or(self.has_jobs(), |it| self.jobs.contains(&it));
        let words: Vec<_> = line.split_whitespace().collect();
        self.troubles.push(words.join(" "));
    }

    /// Does what is due. `is_resting` says that the system is up, and has nothing to do.
    pub fn attend(
        &mut self,
        machine: &mut Machine,
        is_resting: bool,
    ) -> Result<(), UnknownQuestion> {
        if machine.io().wants_key() {
            let is_question = self.phase == Phase::Starting && self.line != "!";
            let keys = match self.date.filter(|_| is_question) {
                Some(date) => Some(answer(self.line.trim(), date)? + "\n"),
                None => self.keyins.pop_front(),
            };
            if let Some(keys) = keys {
                machine.io_mut().type_text(&keys);
                self.pressed_at = None;
            }
            return Ok(());
        }
        if !is_idle(machine.io(), Controller::Typewriter) {
            return Ok(());
        }
        // CP-V ends a message's line only when it starts the next, up to a minute later.
        if is_resting && self.phase == Phase::Up && !self.line.starts_with('!') {
            self.read("\n", machine);
        }
        if is_resting && self.keyins.is_empty() {
            self.find_work(machine);
        }
        let is_due = (self.pressed_at).is_none_or(|at| machine.now() > at + BUTTON_PATIENCE);
        let may_interrupt = is_resting || self.phase != Phase::Starting;
        if self.has_keyins() && may_interrupt && is_due {
            machine.press_interrupt();
            self.pressed_at = Some(machine.now());
        }
        Ok(())
    }

    fn find_work(&mut self, machine: &mut Machine) {
        let (is_unaided, cards) = (self.date.is_some(), machine.io().cards_in_hopper());
        if cards != self.hopper.0 {
            self.hopper = (cards, machine.now());
        }
        let has_stopped = cards > 0 && machine.now() >= self.hopper.1 + READER_PATIENCE;
        match self.phase {
            Phase::Starting if is_unaided && !self.has_opened => {
                (self.keyins).extend(OPENING_KEYINS.map(|keyin| format!("{keyin}\n")));
                self.has_opened = true;
            }
            Phase::Starting => self.phase = Phase::Up,
            // The symbiont stops at each !FIN card.
            Phase::Up if is_unaided && has_stopped && cards != self.cards_offered => {
                self.key_in("SCR,I\n");
                self.cards_offered = cards;
            }
            // A symbiont that still waits for one would keep the system up.
            Phase::ShuttingDown(_) if is_unaided && idle::wants_card(machine) => {
                let (mut deck, text) = (CardDeck::default(), ebcdic_of("!FIN"));
                deck.extend(card::text_image(&text));
                machine.io_mut().load_cards(deck);
            }
            _ => {}
        }
    }
}

fn hexadecimal(text: &str) -> Option<u16> {
    u16::from_str_radix(text.trim(), 16).ok()
}

/// The number of the job or the user that a line of the typewriter's is about.
fn subject(line: &str) -> Option<u16> {
    hexadecimal(line.split_once(':')?.0)
}

fn ebcdic_of(text: &str) -> Vec<u8> {
    text.chars().filter_map(ebcdic::encode).collect()
}

fn is_idle(io: &Io, controller: Controller) -> bool {
    io.view_of(controller).activity == Activity::Idle
}

/// The drive whose reel has this name in its label, or else the first that has a reel.
fn drive_with(name: &str, io: &Io) -> Option<u8> {
    let name = ebcdic_of(name);
    let reels = (0..TAPE_DRIVES).filter_map(|drive| Some((drive, io.reel(drive)?)));
    let lacks_name = |label: &[u8]| !label.windows(name.len().max(1)).any(|part| part == name);
    let best = reels.min_by_key(|(_, reel)| {
        (reel.blocks().first()).map_or(1, |label| 2 * u8::from(lacks_name(label.data())))
    });
    Some(best?.0)
}

fn answer(question: &str, date: Date) -> Result<String, UnknownQuestion> {
    let [mut year, month, day, hour, minute] = date.calendar();
    // CP-V knows only the twentieth century. The calendar repeats every 28 years.
    while year >= 2000 {
        year -= 28;
    }
    let asks = |words| question.contains(words);
    Ok(match () {
        () if asks("DATE(") => format!("{month:02}/{day:02}/{:02}", year % 100),
        () if asks("TIME(") => format!("{hour:02}:{minute:02}"),
        () if asks("WANT DELTA") || asks("(A/F/E/N)") => "N".to_owned(),
        // This rebuilds the map of free space, which is stale if the last run did not end by ZAP.
        () if asks("HGP RECONSTRUCTION") => "Y".to_owned(),
        // It asks this after such a run.
        () if asks("BATCH QUEUE RECOVERY") => "Y".to_owned(),
        () => return Err(UnknownQuestion(question.to_owned())),
    })
}
