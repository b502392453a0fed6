//! `sigma7 run`: job decks, LISP programs and assembly programs under the monitor.

use std::path::PathBuf;
use std::time::Instant;

use sigma7_debugger::Target;
use sigma7_machine::Machine;
use sigma7_media::text::Text;
use sigma7_monitor::Batch;
use sigma7_session::batch::{Run, Stage, Values, plan};
use sigma7_session::prompt::{Dialect, Prompt};

use crate::bare::{self, Paper};
use crate::host::{self, BuildError, Folder, JobOptions, Outlets};
use crate::options::{RunOptions, TimeSheet, dialect_parser};
use crate::repl::{self, Lines};
use crate::{Status, input, output, signals};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Job decks, LISP programs, assembly programs named .s or .asm, or snapshots; - is standard input
    #[arg(value_name = "DECK", required = true)]
    decks: Vec<PathBuf>,
    /// Run LISP programs as if typed at this prompt [default: eval, for one in today's notation]
    #[arg(long, ignore_case = true, value_parser = dialect_parser())]
    dialect: Option<Dialect>,
    /// Print each doublet's value on a line, in place of the listing
    #[arg(long)]
    values: bool,
    #[command(flatten)]
    job: JobOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let started = Instant::now();
    output::refuse_clashes(
        args.decks.iter().chain(args.job.inputs()),
        args.job.punch.iter().chain(&args.run.stats),
    )?;
    let mut folder = args.job.host_folder()?;
    folder.reserve(&args.run.stats);
    let mut files = Vec::new();
    for path in &args.decks {
        folder.protect(path);
        files.push((path, input::read_contents(path)?));
    }
    let named = args.job.system.lisp.as_deref().and_then(Dialect::among);
    let stages = plan(files, args.dialect.or(named));
    // It is made before any stage runs, so that a faulty tape is refused first.
    let of_jobs = stages
        .iter()
        .filter(|stage| matches!(stage, Stage::Jobs(_)))
        .count();
    let empty = (of_jobs > 0).then(|| args.job.empty_batch()).transpose()?;
    // The last is not a copy, which spares the usual run copying all of core.
    let mut empties = empty
        .into_iter()
        .flat_map(|batch| std::iter::repeat_n(batch, of_jobs));
    let mut runner = Runner {
        outlets: Outlets::new(args.job.punch.as_deref(), &folder)?,
        folder,
        options: args.run.clone(),
        stats: TimeSheet::default(),
        status: Status::Success,
        started,
        args: &args,
    };
    signals::stop_on_interrupt();
    signals::wind_up_on_termination();
    for stage in stages {
        match stage {
            _ if runner.is_stopped() => break,
            Stage::Jobs(jobs) => {
                let mut batch = empties.next().expect("each stage of jobs has one");
                for (path, contents) in jobs {
                    let folder = &mut runner.folder;
                    if let Err(error) = args.job.submit_contents(path, contents, &mut batch, folder)
                    {
                        output::report(error.downcast::<BuildError>()?);
                        runner.status = Status::Failure;
                    }
                }
                runner.batch(batch, Values::default())?;
            }
            Stage::Prompt(dialect, texts) => runner.prompt(dialect, &texts)?,
            Stage::Resumed(snapshot) => match snapshot.into_target() {
                Target::Batch(batch) => runner.batch(*batch, Values::resumed())?,
                Target::Bare(machine) => runner.bare(*machine)?,
            },
        }
    }
    runner.finish()
}

/// What the stages of a run share.
struct Runner<'a> {
    args: &'a Args,
    folder: Folder,
    outlets: Outlets,
    /// With what is left of the limit of instructions.
    options: RunOptions,
    stats: TimeSheet,
    status: Status,
    started: Instant,
}

impl Runner<'_> {
    fn batch(&mut self, batch: Batch, values: Values) -> anyhow::Result<()> {
        let mut run = Run::new(batch, self.options.max_instructions);
        let (speed, values) = (self.options.speed, self.args.values.then_some(values));
        host::drive(&mut run, &mut self.folder, &mut self.outlets, speed, values)?;
        self.count(run.machine(), Status::of(!run.batch().has_failed()));
        Ok(())
    }

    fn prompt(&mut self, dialect: Dialect, texts: &[Text]) -> anyhow::Result<()> {
        let system = self.args.job.system.system()?;
        let mut prompt = Prompt::new(dialect, &system, self.options.max_instructions);
        texts.iter().for_each(|text| prompt.serve(text));
        let ending = repl::converse(&mut prompt, Lines::None, &mut self.outlets, &self.options)?;
        self.count(prompt.machine(), repl::status(ending));
        Ok(())
    }

    fn bare(&mut self, mut machine: Machine) -> anyhow::Result<()> {
        let mut paper = Paper::default();
        let quit = signals::interrupt_flag();
        let verdict =
            bare::operate(&mut machine, &mut paper, &self.options, quit)?.verdict(&machine);
        paper.finish()?;
        paper.remark(&verdict.reason);
        self.count(&machine, Status::of(verdict.is_success));
        Ok(())
    }

    fn count(&mut self, machine: &Machine, status: Status) {
        self.stats = TimeSheet::of(machine, self.started).after(&self.stats);
        self.status = self.status.max(status);
        if let Some(left) = &mut self.options.max_instructions {
            *left = left.saturating_sub(machine.instructions());
        }
    }

    /// Whether a stage has been cut short, and has said so.
    fn is_stopped(&self) -> bool {
        let has_cause =
            self.options.max_instructions == Some(0) || signals::reason_to_stop().is_some();
        has_cause && self.status != Status::Success
    }

    fn finish(mut self) -> anyhow::Result<Status> {
        match signals::reason_to_stop() {
            // Half a deck must not replace the file that the punch was to fill.
            Some(_) => self.outlets.flush()?,
            None => self.outlets.finish()?,
        }
        self.options.write_stats(&self.stats)?;
        Ok(self.status)
    }
}
