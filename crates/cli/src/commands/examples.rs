//! `sigma7 examples`: lists the built-in examples, or writes them out.

use std::path::{Path, PathBuf};

use anyhow::bail;

use crate::{Status, input, output};

/// A file's name and contents.
type Example = (&'static str, &'static [u8]);

const FILES: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));
const INDEX: &str = include_str!("../../../../docs/examples/README.md");
/// Files that say what an example should print, so that `sigma7 regress` can check it.
const RESULTS: &[&str] = &["values", "listing", "out"];

#[derive(Debug, clap::Args)]
pub struct Args {
    /// The examples to write out; the ending of a name may be left off
    names: Vec<String>,
    /// Write them all, with the results that `sigma7 regress` checks
    #[arg(short, long, conflicts_with = "names")]
    all: bool,
    /// The folder to write to, or - for standard output [default: .]
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
    /// Replace files that are there already and differ
    #[arg(short, long)]
    force: bool,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let mut chosen = Vec::new();
    for name in &args.names {
        chosen.extend(named(name)?);
    }
    if chosen.is_empty() {
        if !args.all && args.output.is_none() {
            output::print(list())?;
            return Ok(Status::Success);
        }
        chosen.extend(FILES);
    }
    let folder = args.output.unwrap_or_default();
    for (name, contents) in chosen {
        output::write_into(&folder, name, contents, args.force)?;
        if folder != Path::new("-") {
            output::report(format_args!("wrote {}", input::name_of(&folder.join(name))));
        }
    }
    Ok(Status::Success)
}

fn programs() -> impl Iterator<Item = &'static Example> {
    FILES.iter().filter(|(name, _)| {
        !name
            .rsplit_once('.')
            .is_some_and(|(_, end)| RESULTS.contains(&end))
    })
}

fn named(wanted: &str) -> anyhow::Result<Vec<&'static Example>> {
    let is_stem = |name: &str| {
        Path::new(name)
            .file_stem()
            .is_some_and(|stem| stem.eq_ignore_ascii_case(wanted))
    };
    let exact = FILES
        .iter()
        .filter(|(name, _)| name.eq_ignore_ascii_case(wanted));
    let found: Vec<_> = exact
        .chain(programs().filter(|(name, _)| is_stem(name)))
        .collect();
    if found.is_empty() {
        bail!("no example is called {wanted:?}; `sigma7 examples` lists them");
    }
    Ok(found)
}

fn list() -> String {
    let width = programs().map(|(name, _)| name.len()).max().unwrap_or(0);
    let rows = programs().map(|(name, _)| {
        format!(
            "{name:<width$}  {}\n",
            description(name).unwrap_or_default()
        )
    });
    let advice =
        "\n`sigma7 examples NAME` writes one into this folder, and `--all` writes them all.\n";
    rows.chain([advice.to_owned()]).collect()
}

fn description(name: &str) -> Option<&'static str> {
    let start = format!("| `{name}` |");
    let row = INDEX.lines().find_map(|line| line.strip_prefix(&start))?;
    Some(row.trim_matches([' ', '|']))
}
