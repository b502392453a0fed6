//! Xerox's own processors, run as they are on programs of ours.

use std::fs;
use std::io::Read;

use flate2::read::DeflateDecoder;

use crate::common::{Folder, Outcome, outside, project};
use crate::{squeezed, words};

const TAPES: [(&str, &str); 7] = [
    ("00f0.tap", "f00/F00-00F0.tap.zip"),
    ("00f2.tap", "f00/F00-00F2.tap.zip"),
    ("sst1181.tap", "f00/SST1181.tap.zip"),
    ("apl-D05.tap", "APL/apl-D05.tap"),
    ("workspaces.tap", "APL/apl-workspace-891058-26A00.tap"),
    ("utilities.tap", "UTIL/sw-lib-utility-pgm-util.tap"),
    ("30b0.tap", "Csystem/30b0.tap"),
];

/// A folder with some of the kit's tapes.
pub fn with_tapes(names: &[&str]) -> Folder {
    let folder = Folder::new();
    for (name, path) in TAPES.iter().filter(|(name, _)| names.contains(name)) {
        let bytes = fs::read(outside("SIGMA7_KIT").join(path)).unwrap();
        folder.write(
            name,
            if path.ends_with(".zip") {
                first_member(&bytes)
            } else {
                bytes
            },
        );
    }
    folder
}

/// A zip archive starts with 30 bytes, then the name and the extra field that they count.
fn first_member(zip: &[u8]) -> Vec<u8> {
    let count = |at: usize| usize::from(u16::from_le_bytes([zip[at], zip[at + 1]]));
    let mut member = Vec::new();
    DeflateDecoder::new(&zip[30 + count(26) + count(28)..])
        .read_to_end(&mut member)
        .unwrap();
    member
}

fn online(folder: &Folder, args: &str, input: &str) -> String {
    let args: Vec<_> = ["online", "--folder", "."]
        .into_iter()
        .chain(args.split(' '))
        .collect();
    words(Outcome::of(folder.command(&args).write_stdin(input)))
}

#[test]
#[cfg_attr(not(sigma7_kit), ignore = "SIGMA7_KIT is not set")]
fn every_case_gives_its_answers() {
    let folder = with_tapes(&["00f0.tap", "00f2.tap", "apl-D05.tap"]);
    let paths = fs::read_dir(project("tests/period/cases"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let cases: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|end| end == "expect"))
        .collect();
    assert!(cases.len() >= 14);
    for case in cases {
        let expected = fs::read_to_string(&case).unwrap();
        let mut lines = expected.lines().peekable();
        let tape = lines.next().unwrap().strip_prefix("tapes: ").unwrap();
        let output = match lines.next_if(|line| line.starts_with("call: ")) {
            Some(call) => {
                let typed = fs::read_to_string(case.with_extension("online")).unwrap();
                online(
                    &folder,
                    &format!("{} --system {tape}", &call["call: ".len()..]),
                    &typed,
                )
            }
            None => words(folder.run(&[
                "run",
                case.with_extension("job").to_str().unwrap(),
                "--system",
                tape,
            ])),
        };
        let mut rest = &*output;
        for line in lines.map(squeezed) {
            let found = rest.split_once(&line);
            rest = found
                .unwrap_or_else(|| panic!("{}: no {line} in {output}", case.display()))
                .1;
        }
    }
}

#[test]
#[cfg_attr(not(sigma7_kit), ignore = "SIGMA7_KIT is not set")]
fn no_file_of_the_kits_tapes_is_damaged() {
    let names = TAPES.map(|(name, _)| name);
    let folder = with_tapes(&names);
    let lists = names
        .map(|name| words(folder.run(&["tape", "list", name])))
        .concat();
    assert!(lists.contains("a library of 48 members"));
}

#[test]
#[cfg_attr(not(sigma7_kit), ignore = "SIGMA7_KIT is not set")]
fn programs_and_workspaces_are_kept() {
    let folder = with_tapes(&["00f0.tap"]);
    online(
        &folder,
        "BASIC --system 00f0.tap",
        "10 PRINT 6*7\nSAVE ON ANSWER\n",
    );
    let output = online(
        &folder,
        "BASIC ANSWER --system 00f0.tap",
        "RUN\nCATALOG\nSYS\n",
    );
    assert!(
        output.contains(" 42 ") && output.contains("08/01/69 ANSWER"),
        "{output}"
    );
    online(
        &folder,
        "APL --system 00f0.tap",
        "A_$I100\n)SAVE WORK\n)OFF\n",
    );
    assert!(online(&folder, "APL --system 00f0.tap", ")LOAD WORK\n+/A\n)OFF\n").contains(" 5050 "));
}

#[test]
#[cfg_attr(not(sigma7_kit), ignore = "SIGMA7_KIT is not set")]
fn star_trek_can_be_played() {
    let folder = with_tapes(&["00f0.tap"]);
    let game = outside("SIGMA7_KIT").join("games/Star_Trek_(BASIC)/build_BA.TREK");
    online(
        &folder,
        "BASIC --system 00f0.tap",
        &fs::read_to_string(game).unwrap(),
    );
    let output = online(
        &folder,
        "BASIC BA:TREK --system 00f0.tap",
        "RUN\nNO\n5\n500\n1\n\x03\nSYS\n",
    );
    assert!(
        output.contains("ENERGY 2500") && output.ends_with(">SYS"),
        "{output}"
    );
}

#[test]
#[cfg_attr(not(sigma7_kit), ignore = "SIGMA7_KIT is not set")]
fn c_is_compiled_by_a_chain_of_programs() {
    let folder = with_tapes(&["30b0.tap"]);
    folder.write("SUM", "main()\n{\n    int i, s = 0;\n    for (i = 1; i <= 10; i++) s += i * i;\n    printf(\"squares %d\\n\", s);\n}\n");
    folder.write("c.job", "!CC SUM OBJECT\n");
    folder
        .run(&["run", "c.job", "--system", "30b0.tap", "--folder", "."])
        .succeeds();
    folder.write("map.job", "!LOAD (EF,(OBJECT))\n");
    folder
        .run(&["run", "map.job", "--folder", "."])
        .fails(1, "OBJECT imports printf");
}
