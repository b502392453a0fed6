//! `sigma7 man`: one manual page for every subcommand, made from the command line's definition.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::Cli;
use crate::{Status, output};

const ENDING: &str = r#".SH "EXIT STATUS"
.TP
0
All went well.
.TP
1
A job, an assembly or a regression case failed.
.TP
2
The call or a host file was wrong.
.SH EXAMPLES
.TP
\fBsigma7 examples \-o examples\fR
Writes the built\-in examples into a folder.
.TP
\fBecho \(aqCONS (A (B C))\(aq | sigma7 run \-\fR
Runs a LISP program of one doublet.
"#;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Write the page to this file, such as ~/.local/share/man/man1/sigma7.1
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let man = Man::new(command.clone());
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    describe_subcommands(&command, &mut page)?;
    page.extend(ENDING.bytes());
    output::write(&args.output, page)?;
    Ok(Status::Success)
}

/// A section for each subcommand that has none of its own.
fn describe_subcommands(parent: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    for command in parent
        .get_subcommands()
        .filter(|command| command.get_name() != "help")
    {
        if command.has_subcommands() {
            describe_subcommands(command, page)?;
            continue;
        }
        let name = command.get_bin_name().unwrap_or(command.get_name());
        writeln!(page, ".SH \"{}\"", name.to_uppercase())?;
        let man = Man::new(command.clone());
        let mut sections = Vec::new();
        man.render_synopsis_section(&mut sections)?;
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        // Their own headings become breaks between paragraphs.
        for line in String::from_utf8_lossy(&sections).lines() {
            writeln!(
                page,
                "{}",
                if line.starts_with(".SH") { ".PP" } else { line }
            )?;
        }
    }
    Ok(())
}
