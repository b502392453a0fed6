//! Every speed that the manual quotes. `docs/performance.md` gives the method.
//!
//! `cargo bench --bench ratios -- [PART...] [--chart FILE]`

mod assembler;
mod chart;
mod cpv;
mod growth;
mod lisp;
mod measure;
#[path = "../programs/mod.rs"]
mod programs;
mod simh;

use anyhow::Result;
use chart::Bar;
use clap::{Parser, ValueEnum};
use measure::Bench;
use std::{fs, path::PathBuf};

/// In the order of running. Start-up is first, since the host reports only the largest child's memory.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    StartUp,
    Deck,
    Programs,
    Cpv,
    Auto,
    Lisp,
    Defuns,
    Growth,
    Transcripts,
    Assembler,
}

#[derive(Parser)]
struct Args {
    /// What to measure; all, if none is named
    parts: Vec<Part>,
    /// Draw the speed ratios in this SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Given by `cargo bench`, and not by `cargo test`, whose build is not worth timing
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> Result<()> {
    let args = Args::parse();
    if !args.bench {
        return Ok(());
    }
    let (bench, mut bars) = (Bench::new()?, Vec::<Bar>::new());
    for part in Part::value_variants() {
        if !args.parts.is_empty() && !args.parts.contains(part) {
            continue;
        }
        match part {
            Part::StartUp => growth::start_up(&bench)?,
            Part::Deck => bars.extend(simh::deck(&bench)?),
            Part::Programs => bars.extend(simh::programs(&bench)?),
            Part::Cpv => bars.extend(cpv::basic()?),
            Part::Auto => bars.extend(simh::auto(&bench)?),
            Part::Lisp => bars.extend(lisp::against_the_original(&bench)?),
            Part::Defuns => bars.push(lisp::defuns(&bench)?),
            Part::Growth => growth::tenfold(&bench)?,
            Part::Transcripts => growth::transcripts(&bench)?,
            Part::Assembler => assembler::measure()?,
        }
        println!();
    }
    if let Some(path) = args.chart {
        fs::write(path, chart::draw(&bars))?;
    }
    Ok(())
}
