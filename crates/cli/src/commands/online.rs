//! `sigma7 online`: a period processor, with standard input and output as its terminal.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use sigma7_media::text::printable;
use sigma7_monitor::{Clock, Event};
use sigma7_session::online::{LONGEST_LINE, Online, Pause};
use sigma7_session::slice;

use crate::host::{self, Folder, JobOptions, Outlets, SystemOptions};
use crate::options::{MachineOptions, RunOptions, TimeSheet};
use crate::pace::Pacer;
use crate::typing::{self, Typed};
use crate::{Status, output, signals};

/// How often a wait for a line looks for Ctrl-C.
const GLANCE: Duration = Duration::from_millis(50);
/// A line of this alone, Ctrl-C's character, is BREAK: a pipe has no other way to press it.
const BREAK: &str = "\x03";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The processor, such as BASIC, APL or EDIT
    name: String,
    /// The rest of its command, such as a file to load
    words: Vec<String>,
    /// A labelled tape with the processor or its files; may be repeated
    #[arg(long = "system", value_name = "TAPE", required = true)]
    tapes: Vec<PathBuf>,
    /// Keep programs, workspaces and other files in this folder [default: none]
    #[arg(long, value_name = "FOLDER")]
    folder: Option<PathBuf>,
    /// Pass on small letters as they are typed [default: capitals, as on a Teletype]
    #[arg(long)]
    lower_case: bool,
    /// Fix the date and time, as "1969-08-01 14:30", or take the host's, as "now"
    #[arg(long, value_name = "DATE", value_parser = host::clock)]
    date: Option<Clock>,
    #[command(flatten)]
    machine: MachineOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let started = Instant::now();
    let job = JobOptions {
        system: SystemOptions {
            tapes: args.tapes,
            date: args.date,
            machine: args.machine,
            ..SystemOptions::default()
        },
        folder: args.folder,
        ..JobOptions::default()
    };
    output::refuse_clashes(job.inputs(), &args.run.stats)?;
    let (batch, mut folder) = job.batch()?;
    folder.reserve(&args.run.stats);
    let case = |text: &str| {
        if args.lower_case {
            text.to_owned()
        } else {
            text.to_ascii_uppercase()
        }
    };
    let (name, rest) = (args.name.to_ascii_uppercase(), case(&args.words.join(" ")));
    let online = Online::new(batch, &name, &rest, args.run.max_instructions)?;
    signals::interrupt_flag();
    signals::wind_up_on_termination();
    let mut terminal = Terminal {
        online,
        outlets: Outlets::new(None, &folder)?,
        folder,
        keyboard: typing::listen(None, |typed| Some(line_of(typed))),
        is_within_line: false,
    };
    let mut outcome = Ok(());
    let mut pacer = Pacer::new(args.run.speed, terminal.online.machine().now());
    loop {
        let machine = terminal.online.machine();
        let pause = terminal.advance(slice(machine, pacer.deadline(machine.now())))?;
        let now = terminal.online.machine().now();
        pacer.keep_pace(now);
        match pause {
            Pause::Finished => break,
            _ if terminal.heed_signals()? => {}
            Pause::WantsLine => {
                outcome = terminal.await_line(case);
                if outcome.is_err() {
                    terminal.online.hang_up(&mut terminal.folder);
                }
                pacer = Pacer::new(args.run.speed, now);
            }
            Pause::Progress | Pause::Limit => {}
        }
    }
    terminal.end_line()?;
    terminal.outlets.finish()?;
    outcome?;
    args.run
        .write_stats(&TimeSheet::of(terminal.online.machine(), started))?;
    Ok(Status::of(!terminal.online.has_failed()))
}

struct Terminal {
    online: Online,
    folder: Folder,
    outlets: Outlets,
    keyboard: Receiver<anyhow::Result<Option<String>>>,
    is_within_line: bool,
}

impl Terminal {
    /// Runs up to the next pause, and shows what came of it.
    fn advance(&mut self, limit: sigma7_machine::Limit) -> anyhow::Result<Pause> {
        let pause = self.online.advance(limit, &mut self.folder);
        let typescript = self.online.take_typescript();
        self.print(&typescript)?;
        while let Some(event) = self.online.next_event() {
            if !matches!(event, Event::Saved { .. }) {
                self.end_line()?;
            }
            self.outlets.deliver(event)?;
        }
        self.outlets.flush()?;
        Ok(pause)
    }

    /// Says whether there was one.
    fn heed_signals(&mut self) -> anyhow::Result<bool> {
        let is_pressed = signals::interrupt_flag().swap(false, Ordering::Relaxed);
        if signals::is_terminated() {
            self.online.hang_up(&mut self.folder);
        } else if is_pressed {
            // The host's terminal has shown ^C.
            self.is_within_line = true;
            self.end_line()?;
            self.online.press_break();
        }
        Ok(is_pressed || signals::is_terminated())
    }

    fn await_line(&mut self, case: impl Fn(&str) -> String) -> anyhow::Result<()> {
        let line = loop {
            match self.keyboard.recv_timeout(GLANCE) {
                Ok(line) => break line.context("<stdin>"),
                Err(RecvTimeoutError::Disconnected) => break Ok(None),
                Err(RecvTimeoutError::Timeout) if self.heed_signals()? => return Ok(()),
                Err(RecvTimeoutError::Timeout) => {}
            }
        };
        match line?.as_deref().map(case) {
            Some(line) if line == BREAK => {
                self.end_line()?;
                self.online.press_break();
            }
            Some(line) => {
                // What a pipe types is shown as a Teletype would show it.
                if !(io::stdin().is_terminal() && io::stdout().is_terminal()) {
                    self.print(&format!("{}\n", printable(&line)))?;
                }
                self.is_within_line = false;
                self.online.type_line(&line);
            }
            None => {
                self.end_line()?;
                self.online.end_file(&mut self.folder);
            }
        }
        Ok(())
    }

    fn print(&mut self, text: &str) -> anyhow::Result<()> {
        if let Some(last) = text.chars().last() {
            self.is_within_line = last != '\n';
        }
        self.outlets.print(text)
    }

    fn end_line(&mut self) -> anyhow::Result<()> {
        self.print(if self.is_within_line { "\n" } else { "" })
    }
}

/// A line without its end, or none at the end of the input.
fn line_of(typed: Typed) -> anyhow::Result<Option<String>> {
    match typed {
        Typed::Text(text) => {
            let line = text.trim_end_matches('\n');
            ensure!(
                line.len() <= LONGEST_LINE,
                "a line is longer than the limit of {LONGEST_LINE} characters"
            );
            Ok(Some(line.to_owned()))
        }
        Typed::Button | Typed::End => Ok(None),
        Typed::Failed(error) => Err(error.into()),
    }
}
