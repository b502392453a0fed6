//! `sigma7 tape`: lists and extracts the files of a Xerox labelled tape.

use std::collections::HashMap;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use anyhow::{Context, bail};
use sigma7_monitor::labelled::{Contents, File, Tape};

use crate::output::{self, Output, printable};
use crate::{Status, input};

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, clap::Subcommand)]
enum Action {
    /// List the files of a tape
    List {
        /// A tape image in SIMH's .tap format
        tape: PathBuf,
    },
    /// Write the files of a tape to a folder, with text and compressed source as ordinary text
    Extract(Extraction),
}

#[derive(Debug, clap::Args)]
struct Extraction {
    /// A tape image in SIMH's .tap format
    tape: PathBuf,
    /// The files to extract [default: all]
    names: Vec<String>,
    /// The folder to write to, or - for standard output
    #[arg(short, long, value_name = "FOLDER", default_value = ".")]
    output: PathBuf,
    /// Write each record with its key, in hexadecimal
    #[arg(long)]
    dump: bool,
    /// Replace files that are there already and differ
    #[arg(short, long)]
    force: bool,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let (Action::List { tape: path } | Action::Extract(Extraction { tape: path, .. })) =
        &args.action;
    let image = input::read_bytes(path)?;
    let mut faults = Faults {
        tape: input::name_of(path),
        status: Status::Success,
    };
    let tape = Tape::open(&image).with_context(|| faults.tape.clone())?;
    match &args.action {
        Action::List { .. } => list(&tape, &mut faults)?,
        Action::Extract(extraction) => extract(&tape, extraction, &mut faults)?,
    }
    Ok(faults.status)
}

/// Reports each fault as it is met, so that the rest of the tape can still be had.
struct Faults {
    tape: String,
    status: Status,
}

impl Faults {
    fn note<T>(&mut self, outcome: Result<T, impl Into<anyhow::Error>>) -> Option<T> {
        let report = |error: anyhow::Error| {
            output::report(format_args!("sigma7: {}: {error:#}", self.tape));
            self.status = Status::Misuse;
        };
        outcome.map_err(Into::into).map_err(report).ok()
    }
}

fn extract(tape: &Tape, asked: &Extraction, faults: &mut Faults) -> anyhow::Result<()> {
    let mut unmet: Vec<_> = asked.names.iter().collect();
    let mut host_names = HostNames::default();
    for file in tape.files() {
        let Some(file) = faults.note(file) else {
            continue;
        };
        let host_name = host_names.take(&file.name);
        let is_it = |name: &String| name.eq_ignore_ascii_case(&file.name) || *name == host_name;
        unmet.retain(|name| !is_it(name));
        if !asked.names.is_empty() && !asked.names.iter().any(is_it) {
            continue;
        }
        let contents = if asked.dump {
            Ok(Contents::Text(file.dump()))
        } else {
            file.contents()
        };
        let Some(contents) = faults.note(contents) else {
            continue;
        };
        let saved = output::refuse_to_replace(&asked.tape, &asked.output.join(&host_name))
            .and_then(|()| {
                output::write_into(&asked.output, &host_name, contents.as_bytes(), asked.force)
            });
        match &saved {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => _ = faults.note(saved),
            _ => saved?,
        }
    }
    if let Some(name) = unmet.first() {
        bail!(
            "{}: no file is called {name:?}; `sigma7 tape list` shows them",
            faults.tape
        );
    }
    Ok(())
}

fn list(tape: &Tape, faults: &mut Faults) -> anyhow::Result<()> {
    let mut out = Output::stdout();
    writeln!(
        out,
        "Reel {}, account {}",
        printable(&tape.reel),
        printable(&tape.account)
    )?;
    writeln!(
        out,
        "{:<20} {:<12} {:>7} {:>8}  HOLDS",
        "NAME", "ORGANISATION", "RECORDS", "BYTES"
    )?;
    for file in tape.files() {
        out.flush()?;
        let Some(file) = faults.note(file) else {
            continue;
        };
        let holds = match faults.note(file.contents()) {
            None => "damaged cards".to_owned(),
            Some(_) if file.records.is_empty() => "nothing".to_owned(),
            Some(Contents::Text(_)) => "text".to_owned(),
            Some(Contents::Compressed(text)) => {
                format!("compressed source, {} lines", text.lines().count())
            }
            Some(Contents::Object(_)) => "object modules".to_owned(),
            Some(Contents::Binary(_)) => "binary data".to_owned(),
        };
        let File {
            name,
            is_keyed,
            records,
        } = &file;
        let organisation = if *is_keyed { "keyed" } else { "consecutive" };
        let bytes: usize = records.iter().map(|record| record.data.len()).sum();
        writeln!(
            out,
            "{:<20} {organisation:<12} {:>7} {bytes:>8}  {holds}",
            printable(name),
            records.len()
        )?;
    }
    Ok(out.finish()?)
}

/// Gives each file a name of its own that is one plain component of a path.
#[derive(Default)]
struct HostNames {
    /// In upper case, for file systems that ignore case.
    uses: HashMap<String, u32>,
}

impl HostNames {
    fn take(&mut self, name: &str) -> String {
        let mut host_name = escape(name, cfg!(windows));
        let uses = self.uses.entry(host_name.to_ascii_uppercase()).or_default();
        *uses += 1;
        if *uses > 1 {
            host_name += &format!("~{uses}");
        }
        host_name
    }
}

/// Writes as `%XX` whatever would mean something to the host, and our own `%` and `~`.
fn escape(name: &str, is_for_windows: bool) -> String {
    /// Tapes have names of up to 31 characters; even escaped, twice that fits any file system.
    const LONGEST: usize = 62;
    let stem = name
        .split('.')
        .next()
        .unwrap_or_default()
        .to_ascii_uppercase();
    let is_device = matches!(
        stem.trim_end_matches(char::is_numeric),
        "CON" | "PRN" | "AUX" | "NUL" | "COM" | "LPT"
    );
    let last = name.chars().count().saturating_sub(1);
    let mut escaped = String::new();
    for (at, character) in name.chars().enumerate().take(LONGEST) {
        let is_special = !character.is_ascii_graphic()
            || "/\\%~".contains(character)
            || at == 0 && ".-".contains(character)
            || is_for_windows
                && (":*?\"<>|".contains(character)
                    || at == 0 && is_device
                    || at == last && character == '.');
        if is_special {
            escaped += &format!("%{:02X}", u32::from(character) & 0xFF);
        } else {
            escaped.push(character);
        }
    }
    if escaped.is_empty() {
        "%".to_owned()
    } else {
        escaped
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_escaped_for_their_host() {
        assert_eq!(escape("C:LPDD", false), "C:LPDD");
        assert_eq!(escape("C:LPDD", true), "C%3ALPDD");
        assert_eq!(escape("con.x.", true), "%63on.x%2E");
        assert_eq!(escape("..\\A/B", false), "%2E.%5CA%2FB");
        assert_eq!(escape("", false), "%");
    }
}
