//! Options that every command which runs the machine shares.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Context;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use sigma7_isa::timing::Interleave;
use sigma7_isa::{SigmaTime, TimingTable};
use sigma7_machine::{Config, Machine};
use sigma7_session::prompt::Dialect;

use crate::pace::Speed;
use crate::{input, output};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Memory {
    #[value(name = "64K")]
    Words64K,
    #[default]
    #[value(name = "128K")]
    Words128K,
}

impl Memory {
    pub const fn words(self) -> u32 {
        match self {
            Self::Words64K => 64 * 1024,
            Self::Words128K => 128 * 1024,
        }
    }
}

// What the machine is built of.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct MachineOptions {
    /// Words of core
    #[arg(long, value_name = "SIZE", default_value = "128K", ignore_case = true)]
    pub memory: Memory,
    /// Take instruction times from this table instead of the built-in one
    #[arg(long, value_name = "FILE")]
    pub timing: Option<PathBuf>,
    /// How many banks of core take turns by address; more than one is quicker in Sigma time
    #[arg(long, value_name = "BANKS", default_value = "1", value_parser = interleave_parser())]
    pub interleave: Interleave,
}

fn interleave_parser() -> impl TypedValueParser<Value = Interleave> {
    PossibleValuesParser::new(["1", "2", "4"]).map(|banks| match banks.as_str() {
        "2" => Interleave::Two,
        "4" => Interleave::Four,
        _ => Interleave::One,
    })
}

impl MachineOptions {
    pub fn config(&self) -> anyhow::Result<Config> {
        Ok(Config {
            memory_words: self.memory.words(),
            timing: timing_table(self.timing.as_deref())?.with_interleave(self.interleave),
            ..Config::default()
        })
    }
}

/// The built-in table, as `--timing` corrects it.
pub(crate) fn timing_table(path: Option<&Path>) -> anyhow::Result<TimingTable> {
    let Some(path) = path else {
        return Ok(TimingTable::default());
    };
    TimingTable::parse(&input::read_verbatim(path)?).with_context(|| input::name_of(path))
}

// How fast and how far it runs, and what is said of that.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct RunOptions {
    /// Run at this multiple of the real machine's speed [default: flat out]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true)]
    pub speed: Option<Speed>,
    /// Stop after this many instructions, with status 1
    #[arg(long, value_name = "N")]
    pub max_instructions: Option<u64>,
    /// Write the instruction count and the times to this file, as JSON
    #[arg(long, value_name = "FILE")]
    pub stats: Option<PathBuf>,
}

/// The totals of a run.
#[derive(Clone, Debug, Default, serde::Serialize)]
pub struct Stats {
    pub instructions: u64,
    /// Processor time, without waits.
    pub sigma_microseconds: f64,
    /// With waits.
    pub elapsed_microseconds: f64,
    pub host_seconds: f64,
}

/// What `--stats` writes of a run: the totals, and what the elapsed time was spent on.
#[derive(Clone, Debug, Default, serde::Serialize)]
pub(crate) struct TimeSheet {
    #[serde(flatten)]
    totals: Stats,
    execution_microseconds: f64,
    /// While an IOP had the bank of core that the processor wanted.
    core_wait_microseconds: f64,
    /// While the processor waited for a device or a clock.
    io_wait_microseconds: f64,
}

impl Stats {
    pub fn new(
        instructions: u64,
        processor: SigmaTime,
        elapsed: SigmaTime,
        host: Duration,
    ) -> Self {
        Self {
            instructions,
            sigma_microseconds: processor.as_micros_f64(),
            elapsed_microseconds: elapsed.as_micros_f64(),
            host_seconds: host.as_secs_f64(),
        }
    }
}

impl TimeSheet {
    /// What a machine has done, in a command that began at `started`.
    pub fn of(machine: &Machine, started: Instant) -> Self {
        Self {
            totals: Stats::new(
                machine.instructions(),
                machine.processor_time(),
                machine.now(),
                started.elapsed(),
            ),
            execution_microseconds: machine.execution_time().as_micros_f64(),
            core_wait_microseconds: machine.core_waits().as_micros_f64(),
            io_wait_microseconds: machine.idle_time().as_micros_f64(),
        }
    }

    /// Counts in the work of a machine that ran before this one.
    pub fn after(mut self, earlier: &Self) -> Self {
        self.totals.instructions += earlier.totals.instructions;
        self.totals.sigma_microseconds += earlier.totals.sigma_microseconds;
        self.totals.elapsed_microseconds += earlier.totals.elapsed_microseconds;
        self.execution_microseconds += earlier.execution_microseconds;
        self.core_wait_microseconds += earlier.core_wait_microseconds;
        self.io_wait_microseconds += earlier.io_wait_microseconds;
        self
    }
}

/// Reads the value of `--dialect`.
pub(crate) fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    let value = |dialect: Dialect| PossibleValue::new(dialect.name()).help(dialect.summary());
    PossibleValuesParser::new(Dialect::ALL.map(value)).try_map(|name| name.parse::<Dialect>())
}

impl RunOptions {
    /// Writes the statistics, if they were asked for.
    pub fn write_stats(&self, stats: &impl serde::Serialize) -> anyhow::Result<()> {
        let Some(path) = &self.stats else {
            return Ok(());
        };
        let json = serde_json::to_string_pretty(stats)? + "\n";
        Ok(output::write(path, json)?)
    }
}
