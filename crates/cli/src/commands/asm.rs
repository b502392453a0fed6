//! `sigma7 asm`.

use std::fmt::Write as _;
use std::path::PathBuf;

use sigma7_asm::{
    LinkOptions, Module, Options, Program, assemble, assemble_with_times, link, object,
};
use sigma7_isa::Address;
use sigma7_monitor::PROGRAM_ORIGIN;

use crate::input::Text;
use crate::options::timing_table;
use crate::systems::SearchPath;
use crate::{Status, output};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Meta-Symbol sources, a module each; `-` is standard input
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// Link the modules, and write the program's image here
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the modules here as a Xerox object deck, in SIMH's card format
    #[arg(long, value_name = "FILE")]
    object: Option<PathBuf>,
    /// Write the listing here, errors or not; `-` is standard output
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,
    /// Give each instruction's time in the listing, in microseconds, with one bank of core
    #[arg(long, requires = "listing")]
    times: bool,
    /// Take those times from this table instead of the built-in one
    #[arg(long, value_name = "FILE", requires = "times")]
    timing: Option<PathBuf>,
    /// Print a line for each word: its address and its contents
    #[arg(long)]
    words: bool,
    /// Look for SYSTEM files here, after the source's own folder and before $SIGMA7_SYSTEMS
    #[arg(
        short = 'I',
        long = "include",
        alias = "systems",
        value_name = "FOLDER"
    )]
    systems: Vec<PathBuf>,
    /// Where relocatable code starts [default: 0 for --words, and above the monitor for --output]
    #[arg(long, value_name = "HEX", value_parser = address)]
    origin: Option<Address>,
}

impl Args {
    fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.output.iter().chain(&self.object).chain(&self.listing)
    }
}

pub(super) fn address(text: &str) -> Result<Address, String> {
    let number = u32::from_str_radix(text.trim_start_matches("0x"), 16).ok();
    let number = number.filter(|&number| number <= Address::MASK);
    number
        .map(Address::new)
        .ok_or_else(|| "expected a word address from 0 to 1FFFF".to_owned())
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    if let Some(folder) = args.systems.iter().find(|folder| !folder.is_dir()) {
        anyhow::bail!("{} is not a folder", folder.display());
    }
    anyhow::ensure!(
        args.output.is_none() || args.output != args.listing,
        "the image and the listing cannot go to the same file"
    );
    output::refuse_clashes(args.sources.iter().chain(&args.timing), args.outputs())?;
    let Some(modules) = assemble_all(&args)? else {
        return Ok(Status::Failure);
    };
    if let Some(path) = &args.object {
        let decks: Result<Vec<_>, _> = modules.iter().map(object::write).collect();
        output::write(path, decks?.concat())?;
    }
    if args.output.is_some() || modules.len() > 1 && !args.words && args.object.is_none() {
        let origin = args.origin.unwrap_or(PROGRAM_ORIGIN);
        let Some(program) = linked(&modules, origin, false) else {
            return Ok(Status::Failure);
        };
        if let Some(path) = &args.output {
            output::write(path, program.to_image())?;
        }
    }
    if args.words {
        let Some(program) = linked(&modules, args.origin.unwrap_or_default(), true) else {
            return Ok(Status::Failure);
        };
        let mut lines = String::new();
        for (address, word) in program.words() {
            writeln!(lines, "{address} {word}")?;
        }
        output::print(lines)?;
    }
    Ok(Status::Success)
}

/// Reports on every source and writes the listing. Gives the modules if none has an error.
fn assemble_all(args: &Args) -> anyhow::Result<Option<Vec<Module>>> {
    let options = Options {
        listing: args.listing.is_some(),
    };
    let table = timing_table(args.timing.as_deref())?;
    let (mut modules, mut listings, mut errors) = (Vec::new(), Vec::new(), 0);
    for path in &args.sources {
        let mut systems = SearchPath::new(path, &args.systems);
        let source = Text::read(path)?.into_source();
        let assembly = match args.times {
            true => assemble_with_times(&source, &table, &mut systems),
            false => assemble(&source, &options, &mut systems),
        };
        for input in systems.found().iter().chain([path]) {
            for output in args.outputs() {
                output::refuse_to_replace(input, output)?;
            }
        }
        for diagnostic in assembly.diagnostics.iter() {
            output::report(diagnostic);
            errors += usize::from(diagnostic.level == sigma7_asm::Level::Error);
        }
        listings.extend(assembly.listing);
        modules.push(assembly.module);
    }
    if let Some(path) = &args.listing {
        output::write(path, listings.join("\u{C}"))?;
    }
    if errors > 0 {
        let plural = if errors == 1 { "" } else { "s" };
        output::report(format_args!(
            "sigma7: the assembly failed, with {errors} error{plural}"
        ));
    }
    Ok((errors == 0).then_some(modules))
}

/// If `is_for_show`, a name that no module defines counts as 0, with a warning.
fn linked(modules: &[Module], origin: Address, is_for_show: bool) -> Option<Program> {
    if !is_for_show && let Some(linked) = sigma7_monitor::link_for_cpv(modules) {
        return linked
            .map_err(|error| output::report(format_args!("error: {error}")))
            .ok();
    }
    let strict = LinkOptions {
        origin,
        standard_dcbs: !is_for_show,
        allow_undefined: false,
    };
    let errors = match link(modules, &strict) {
        Ok(program) => return Some(program),
        Err(errors) => errors,
    };
    let lenient = LinkOptions {
        allow_undefined: is_for_show,
        ..strict
    };
    let program = link(modules, &lenient).ok();
    for error in errors.0 {
        match program {
            Some(_) => output::report(format_args!("warning: {error}; it counts as 0")),
            None => output::report(format_args!("error: {error}")),
        }
    }
    program
}
