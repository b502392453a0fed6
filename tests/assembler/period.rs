//! Xerox's sources against Xerox's object modules, from the tapes in the folder that `SIGMA7_KIT` names.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use sigma7::input::Text;
use sigma7::systems::SearchPath;
use sigma7_asm::{Assembly, Options, assemble, object};

use crate::common::{Folder, outside, project};

const META_SYMBOL: &str = "META-SYMBOL/meta-symbol-704428-26H01.tap";
const BASIC: &str = "BASIC/bas.tap";
const AP: &str = "AP/assembly-program-705888-11F00.tap";
const UTILITIES: &str = "f00/F00-00F2.tap";
const CP_V: &str = "f00/F00-00F0.tap";

/// The files of a tape. One that the kit has only zipped needs `unzip`.
fn extracted(kit: &Path, tape: &str) -> Folder {
    let (unzipped, files) = (Folder::new(), Folder::new());
    let mut path = kit.join(tape);
    if !path.exists() {
        let unzip = Command::new("unzip")
            .arg("-p")
            .arg(path.with_added_extension("zip"))
            .arg("00f?.tap")
            .output();
        path = unzipped.write("tape", unzip.expect("unzip is installed").stdout);
    }
    files
        .run(&["tape", "extract", path.to_str().unwrap()])
        .succeeds();
    files
}

fn assembled(source: &Path, systems: &[PathBuf]) -> Assembly {
    let text = Text::read(source).unwrap().into_source();
    assemble(
        &text,
        &Options::default(),
        &mut SearchPath::new(source, systems),
    )
}

fn differences(ours: &Assembly, object: &Path) -> Vec<String> {
    let theirs = object::read("object", &fs::read(object).unwrap()).unwrap();
    object::compare(&ours.module, &theirs[0])
        .iter()
        .map(ToString::to_string)
        .collect()
}

#[test]
fn six_sources_give_xeroxs_words_with_only_the_built_in_systems() {
    let Some(kit) = outside("SIGMA7_KIT") else {
        return;
    };
    let pairs: [(_, &[_]); 3] = [
        (
            UTILITIES,
            &[
                ("C:LPDD", "B:LPDD"),
                ("PTRPCI", "PTRPBO"),
                ("C:LPD", "B:LPD"),
            ],
        ),
        (BASIC, &[("CBASRUNT", "BBASRUNT"), ("CBASCPLR", "BBASCPLR")]),
        (META_SYMBOL, &[("CINTTBL", "BINTTBL")]),
    ];
    for (tape, pairs) in pairs {
        let files = extracted(&kit, tape);
        for (source, object) in pairs {
            files
                .run(&["disasm", object, "--compare", source])
                .succeeds();
        }
    }
}

#[test]
fn our_system_bpm_gives_the_same_words_as_xeroxs() {
    let Some(kit) = outside("SIGMA7_KIT") else {
        return;
    };
    let files = extracted(&kit, META_SYMBOL);
    let calls = project("tests/assembler/calls.s");
    let words = |more: &[&str]| {
        files
            .run(&[&["asm", "--words", calls.to_str().unwrap()], more].concat())
            .succeeds()
            .stdout
    };
    let ours = words(&[]);
    assert!(ours.lines().count() > 500);
    assert_eq!(words(&["-I", "."]), ours);
    // Without this, both runs might have used ours.
    files.write("BPM", " ERROR,3 'IT WAS READ'\n");
    files
        .run(&["asm", "-I", ".", calls.to_str().unwrap()])
        .fails(1, "IT WAS READ");
}

#[test]
fn the_program_for_that_comparison_has_every_call() {
    let calls = fs::read_to_string(project("tests/assembler/calls.s")).unwrap();
    let called: BTreeSet<&str> = calls.split([' ', ',', '\n']).collect();
    for file in fs::read_dir(project("sigma7-asm/src/systems/bpm")).unwrap() {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        let mut names = text
            .lines()
            .filter(|line| line.starts_with("M:"))
            .filter_map(|line| line.split(' ').next());
        assert_eq!(names.find(|name| !called.contains(name)), None);
    }
    Folder::with("calls.s", calls)
        .run(&["asm", "calls.s"])
        .succeeds();
}

/// The command and the argument of each statement.
fn statements(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines()
        .filter(|line| !line.starts_with('*'))
        .filter_map(|line| {
            let mut fields = line.split_once([' ', '\t'])?.1.split_whitespace();
            Some((fields.next()?, fields.next().unwrap_or("")))
        })
}

/// The files that have an END line and either a SYSTEM line or a load instruction, less job decks
/// and the files that others name as systems.
fn sources(folder: &Path) -> Vec<String> {
    let texts: BTreeMap<String, String> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap())
        .filter_map(|entry| {
            Some((
                entry.file_name().into_string().ok()?,
                fs::read_to_string(entry.path()).ok()?,
            ))
        })
        .collect();
    let all = texts.values().flat_map(|text| statements(text));
    let systems: BTreeSet<&str> = all
        .filter(|&(command, _)| command == "SYSTEM")
        .map(|(_, name)| name)
        .collect();
    let is_source = |(name, text): &(&String, &String)| {
        let has = |wanted: fn(&str) -> bool| statements(text).any(|(command, _)| wanted(command));
        !systems.contains(name.as_str())
            && !text.trim_start().starts_with('!')
            && has(|command| command == "END")
            && has(|command| command == "SYSTEM" || command.starts_with("LW,"))
    };
    texts
        .iter()
        .filter(is_source)
        .map(|(name, _)| name.clone())
        .collect()
}

/// The tapes name an object after its source in several ways.
fn object_of(folder: &Path, source: &str) -> Option<PathBuf> {
    let (rest, stem) = (
        source.get(1..)?,
        source.get(..source.len().saturating_sub(2))?,
    );
    let names = [
        format!("B{rest}"),
        rest.to_owned(),
        format!("{stem}BO"),
        format!("{stem}BI"),
        stem.to_owned(),
        format!("{source}BO"),
    ];
    names
        .iter()
        .map(|name| folder.join(name))
        .find(|path| fs::read(path).is_ok_and(|bytes| object::is_object(&bytes)))
}

#[test]
fn the_survey_of_the_tapes_is_as_the_manual_gives_it() {
    let Some(kit) = outside("SIGMA7_KIT") else {
        return;
    };
    let manual = fs::read_to_string(project("docs/assembler.md")).unwrap();
    let (meta_symbol, cp_v) = (extracted(&kit, META_SYMBOL), extracted(&kit, CP_V));
    let mut missing = Vec::new();
    for (name, tape, systems) in [
        ("META-SYMBOL", META_SYMBOL, &meta_symbol),
        ("BASIC", BASIC, &meta_symbol),
        ("AP", AP, &meta_symbol),
        ("F00-00F2", UTILITIES, &cp_v),
    ] {
        let files = extracted(&kit, tape);
        let sources = sources(&files.path(""));
        let (mut sound, mut paired, mut same) = (0, 0, 0);
        for source in &sources {
            let ours = assembled(&files.path(source), &[systems.path("")]);
            let mut faults: Vec<String> = ours
                .diagnostics
                .iter()
                .filter(|fault| fault.severity > 0)
                .map(|fault| fault.message.clone())
                .collect();
            sound += usize::from(faults.is_empty());
            if let Some(object) = object_of(&files.path(""), source) {
                faults.extend(differences(&ours, &object));
                paired += 1;
                same += usize::from(faults.is_empty());
            }
            if let Some(first) = faults
                .first()
                .filter(|_| !manual.contains(&format!("`{source}`")))
            {
                missing.push(format!("{source}: {first}"));
            }
        }
        let row = format!(
            "| {name} | {} | {sound} | {paired} | {same} |",
            sources.len()
        );
        missing.extend(Some(row).filter(|row| !manual.contains(row)));
    }
    assert!(
        missing.is_empty(),
        "the manual lacks:\n{}",
        missing.join("\n")
    );
}
