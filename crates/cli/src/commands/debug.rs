//! `sigma7 debug`: the debugger, on a deck, a program, a snapshot or the bare machine.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use anyhow::{bail, ensure};
use sigma7_asm::Program;
use sigma7_debugger::{Debugger, Frontend, Halt};
use sigma7_machine::io::Controller;
use sigma7_machine::{Limit, Machine};
use sigma7_monitor::{Batch, Pause};
use sigma7_session::batch::{Contents, Stage, plan};
use sigma7_session::prompt::{self, Dialect, Listener};

use crate::bare::{Access, Installation, Setup};
use crate::console::{self, Desk, Script};
use crate::host::{self, BuildError, JobOptions};
use crate::input::{self, Text};
use crate::options::{RunOptions, TimeSheet, dialect_parser};
use crate::output::{self, Output};
use crate::{Status, panel, signals};

#[derive(Debug, clap::Args)]
#[command(after_help = "\
With --cards, --tape, --rad or --ini it is the bare machine with LOAD pressed, and FILE only gives the labels.
At the console, `help` lists the commands.")]
pub struct Args {
    /// A job deck, a LISP program, an assembly program named .s or .asm, or a file of `save`'s
    file: Option<PathBuf>,
    /// Run a LISP program as if typed at this prompt [default: eval, for one in today's notation]
    #[arg(long, ignore_case = true, value_parser = dialect_parser())]
    dialect: Option<Dialect>,
    /// Take the commands from this file, and end at its end or its first failure
    #[arg(long, short = 'x', value_name = "FILE")]
    script: Option<PathBuf>,
    /// Show each command of a script before its answer
    #[arg(long)]
    echo: bool,
    /// Show the control panel, full screen, after any script
    #[arg(long)]
    panel: bool,
    /// Draw the panel into this SVG file when the session ends
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
    /// Put an assembly program straight into the bare machine, in master mode
    #[arg(long, requires = "file", conflicts_with_all = ["cards", "tape", "rad", "ini"])]
    bare: bool,
    #[command(flatten)]
    job: JobOptions,
    #[command(flatten)]
    run: RunOptions,
    /// Write the paper of the bare machine's line printer to this file [default: standard output]
    #[arg(long, value_name = "FILE", help_heading = "The bare machine")]
    printer: Option<PathBuf>,
    /// Build the machine that this SIMH start-up file describes. Its ports are not opened
    #[arg(long, value_name = "FILE", conflicts_with_all = ["rad", "unit"], help_heading = "The bare machine")]
    ini: Option<PathBuf>,
    #[command(flatten, next_help_heading = "The bare machine")]
    setup: Setup,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let started = Instant::now();
    ensure!(
        !args.panel || io::stdin().is_terminal() && io::stdout().is_terminal(),
        "--panel needs a terminal; without one, --picture draws the panel into a file"
    );
    let script = (args.script.as_deref())
        .map(|path| input::read_verbatim(path).map(|text| (input::name_of(path), text)))
        .transpose()?;
    let mut installation = args.ini.as_deref().map(Installation::read).transpose()?;
    let (mut debugger, mut desk) = match args.open(installation.as_mut()) {
        Ok(session) => session,
        Err(error) => {
            output::report(error.downcast::<BuildError>()?);
            return Ok(Status::Failure);
        }
    };
    let has_failed = debugger
        .target()
        .batch()
        .is_some_and(|batch| batch.has_failed());
    if has_failed && debugger.halt() == Some(Halt::Finished) && !debugger.is_restored() {
        desk.finish()?;
        output::report("sigma7: the deck failed before any program started");
        return Ok(Status::Failure);
    }
    signals::wind_up_on_termination();
    debugger.limit_instructions(args.run.max_instructions.unwrap_or(u64::MAX));
    if args.file.is_some() || args.ini.is_some() || args.setup.has_media() {
        debugger.announce(&mut desk);
    } else if script.is_none() {
        output::report("The machine is empty: `set` puts words in it, and `restore` a saved run.");
    }

    // Whatever has gone wrong, what the guest has put out is kept.
    let status = args.converse(script.as_ref(), &mut debugger, &mut desk);
    let closed = args.close(debugger, desk, installation, started);
    status.and_then(|status| closed.map(|()| status))
}

impl Args {
    /// `script` is a name and a text.
    fn converse(
        &self,
        script: Option<&(String, String)>,
        debugger: &mut Debugger,
        desk: &mut Desk,
    ) -> anyhow::Result<Status> {
        let status = match script {
            Some((name, text)) => {
                let script = Script {
                    name,
                    echoes: self.echo,
                    is_strict: true,
                };
                let lines = text.lines().map(|line| Ok(line.to_owned()));
                script.run(lines, debugger, desk)?
            }
            None if self.panel => Status::Success,
            None => console::attend(debugger, desk, self.echo)?,
        };
        let mut panel = panel::Panel::new(desk);
        if self.panel && status == Status::Success && !debugger.has_quit() {
            panel.operate(debugger)?;
        }
        if let Some(path) = &self.picture {
            output::write(path, panel.picture(debugger))?;
        }
        Ok(status)
    }

    /// The machine for a program that `run` would type at the prompt, if this is one.
    fn prompt(
        &self,
        contents: &Contents,
        inputs: &mut Vec<PathBuf>,
    ) -> anyhow::Result<Option<(Batch, Listener)>> {
        let Contents::Deck(text) = contents else {
            return Ok(None);
        };
        let named = self.job.system.lisp.as_deref().and_then(Dialect::among);

        let [Stage::Prompt(dialect, _)] =
            plan([((), contents.clone())], self.dialect.or(named))[..]
        else {
            return Ok(None);
        };
        let mut load = |name: &str, beside: &str| {
            let path = Path::new(beside).with_file_name(name);
            inputs.push(path.clone());
            Text::read(&path).map(|text| text.0)
        };
        Ok(Some(prompt::whole(
            dialect,
            &self.job.system.system()?,
            text,
            &mut load,
        )?))
    }

    fn open(
        &self,
        mut installation: Option<&mut Installation>,
    ) -> anyhow::Result<(Debugger, Desk)> {
        let inputs = (self.file.iter().chain(&self.script)).chain(self.job.inputs());
        let mut inputs: Vec<PathBuf> = inputs.chain(self.setup.files()).cloned().collect();
        let mut printer = self.printer.clone();
        if let Some(installation) = &mut installation {
            installation.add(&self.setup)?;
            inputs.extend(installation.files().into_iter().chain(self.ini.clone()));
            printer = printer.or(installation.output_path(Controller::Printer));
        }
        let outputs = [&self.picture, &printer, &self.job.punch, &self.run.stats];
        output::refuse_clashes(&inputs, outputs.into_iter().flatten())?;
        let read = |path| input::read_contents(path).map(|contents| (path, contents));
        let file = self.file.as_deref().map(read).transpose()?;
        let (mut batch, mut folder) = self.job.batch()?;
        outputs
            .into_iter()
            .for_each(|output| folder.reserve(output));
        let mut listener = None;
        match &file {
            // A snapshot is there to be saved over.
            Some((path, Contents::Snapshot(_))) => inputs.retain(|input| input != path),
            Some((path, contents)) if !self.bare => match self.prompt(contents, &mut inputs)? {
                Some((typed, its)) => (batch, listener) = (typed, Some(its)),
                None => {
                    (self.job).submit_contents(path, contents.clone(), &mut batch, &mut folder)?
                }
            },
            _ => {}
        }
        let source = match &file {
            Some((_, Contents::Deck(text) | Contents::Assembly(text))) => Some(text.clone()),
            _ => None,
        };
        let mut desk = Desk::new(folder.clone(), self.job.punch.as_deref(), self.run.speed)?;
        desk.printer = match &installation {
            Some(installation) => {
                installation.output(Controller::Printer, self.printer.as_deref())?
            }
            None => self.printer.as_deref().map(Output::create).transpose()?,
        };
        desk.inputs = inputs;

        let hear = |desk: &mut Desk, mut listener: Listener| {
            desk.filter = Some(Box::new(move |event| Ok(listener.translate(event))));
        };
        listener
            .into_iter()
            .for_each(|listener| hear(&mut desk, listener));

        let config = self.job.system.machine.config()?;
        let mut debugger = match file {
            Some((_, Contents::Snapshot(snapshot))) => Debugger::restored(*snapshot, &mut desk),
            _ if self.setup.has_media() || installation.is_some() => {
                let machine = match installation {
                    Some(installation) => installation.machine(config, Access::Reversible)?,
                    None => self.setup.machine(config)?,
                };
                let program = first_program(&mut batch, &mut desk);
                let is_lisp = batch.processor() == Some(host::LISP);
                Debugger::with_labels(machine, program.unwrap_or_default(), is_lisp, &mut desk)
            }
            Some((path, contents)) if self.bare => {
                let program = match contents {
                    Contents::Assembly(text) => host::build_program(path, Text(text), &folder)?,
                    Contents::Image(program) => program,
                    _ => bail!("--bare needs an assembly program, named .s or .asm"),
                };
                let machine = self.setup.machine_holding(&program, config)?;
                Debugger::with_labels(machine, program.into(), false, &mut desk)
            }
            Some(_) => Debugger::new(batch, &mut desk),
            None => Debugger::new(Machine::new(config), &mut desk),
        };
        let saved = debugger.target().batch().filter(|_| debugger.is_restored());
        saved
            .and_then(prompt::listener_for)
            .into_iter()
            .for_each(|listener| hear(&mut desk, listener));
        if let Some(text) = source {
            debugger.add_source(text.name(), text.as_str());
        }
        Ok((debugger, desk))
    }

    fn close(
        &self,
        debugger: Debugger,
        mut desk: Desk,
        installation: Option<Installation>,
        started: Instant,
    ) -> anyhow::Result<()> {
        // The tapes of a restored run are not those that were named.
        let has_own_media = !debugger.is_restored();
        let target = debugger.into_target(&mut desk);
        let machine = target.machine();
        match installation {
            _ if !has_own_media => {}
            Some(installation) => installation.save_media(machine.io())?,
            None => self.setup.save_media(machine.io())?,
        }
        desk.finish()?;
        self.run.write_stats(&TimeSheet::of(machine, started))
    }
}

/// Reads a batch's cards as far as its first program, as `punch` does.
fn first_program(batch: &mut Batch, desk: &mut Desk) -> Option<Arc<Program>> {
    while batch.run(Limit::instructions(0), desk.host()) == Pause::Progress {}
    batch.program().cloned()
}
