//! Assembles the image from `asm/`, and has the compiler in `lisp/` compile itself into it.

mod bootstrap;

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use sigma7_asm::{LinkOptions, Options, Program, Source, assemble, link, templates};
use sigma7_isa::Address;

const FOLDER: &str = "asm";
const ABOVE_THE_MONITOR: Address = Address::new(0x4C00);
const TOP: &str = "lisp.s";

/// A source's name, and its text.
type File = (String, String);

fn main() {
    println!("cargo::rerun-if-changed={FOLDER}");
    println!("cargo::rerun-if-changed={}", bootstrap::FOLDER);
    if let Err(error) = build() {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

fn build() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut files = read_folder(Path::new(FOLDER))?;
    files.push(("mnemonics.s".to_owned(), mnemonics()?));
    files.sort();

    let mut program = assemble_files(&files)?;
    bootstrap::add_compiler(&mut program)?;
    fs::write(out.join("full.image"), program.to_image())?;
    fs::write(out.join("stripped.image"), program.stripped().to_image())?;

    let mut table = String::from("&[\n");
    for (name, text) in &files {
        writeln!(table, "({name:?}, {text:?}),")?;
    }
    fs::write(out.join("sources.rs"), table + "]")?;
    Ok(())
}

/// The assembly sources in `folder` and below it. Their names must differ, for SYSTEM has no paths.
fn read_folder(folder: &Path) -> Result<Vec<File>, Box<dyn Error>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(read_folder(&path)?);
        } else if let Some(name) = path.file_name().and_then(|name| name.to_str())
            && name.ends_with(".s")
        {
            files.push((name.to_owned(), fs::read_to_string(&path)?));
        }
    }
    Ok(files)
}

/// LAP's table of mnemonics: those that a slave program may use, and whose names fit in a word.
fn mnemonics() -> Result<String, std::fmt::Error> {
    let mut text = String::from("* LAP's mnemonics, written by the build; see symbols.s.\n\n");
    for template in templates() {
        let allowed = template.opcode.is_some_and(|code| !code.is_privileged());
        if allowed && template.name.len() <= 4 {
            let value = template.bits + u32::from(!template.takes_register);
            writeln!(text, "         SYMBOL   '{}',X'{value:08X}'", template.name)?;
        }
    }
    Ok(text + "         END\n")
}

fn assemble_files(files: &[File]) -> Result<Program, Box<dyn Error>> {
    let source = |wanted: &str| {
        let (name, text) = files.iter().find(|(name, _)| name == wanted)?;
        Some(Source::new(name.as_str(), text.as_str()))
    };
    let top = source(TOP).ok_or("the top source is missing")?;
    let mut systems = |name: &str| Ok(source(&format!("{}.s", name.to_lowercase())));
    let assembly = assemble(&top, &Options::default(), &mut systems);
    if !assembly.diagnostics.is_empty() {
        return Err(assembly.diagnostics.to_string().into());
    }
    let options = LinkOptions {
        origin: ABOVE_THE_MONITOR,
        standard_dcbs: true,
        ..LinkOptions::default()
    };
    let program = link(&[assembly.module], &options)?;
    let value = |name: &str| program.symbols.get(name).map_or(0, |symbol| symbol.value);
    if i64::from(program.end()) > value("STACK") - value("GUARD") {
        return Err("the code's trailer runs into the stack: see sections.s".into());
    }
    Ok(program)
}
