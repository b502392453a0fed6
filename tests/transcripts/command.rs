//! The command, with its files and its messages.

use std::fs;

use crate::common::{Folder, Outcome, project, sigma7};
use crate::listing_of;

const DECK: &str = "CAR ((A B))\nPLUS (100 1)\nCONS (PIN B)\n";

fn regress(folder: &str) -> Outcome {
    Outcome::of(sigma7().args(["regress", "."]).current_dir(project(folder)))
}

#[test]
fn untidy_transcripts_agree() {
    let said = regress("tests/transcripts/agree").succeeds().stdout;
    assert!(said.ends_with("11 passed, 0 failed\n"), "{said}");
    for line in [
        "pages.transcript agrees, and covers 100% of the run: 5 of 5 doublets whole\n",
        "3 of 9 doublets whole\n",
        "2 of 6 doublets whole, and 2 in part\n",
    ] {
        assert!(said.contains(line), "{said}");
    }
}

#[test]
fn each_real_difference_is_found_at_its_line() {
    let said = regress("tests/transcripts/differ")
        .fails(1, "not as expected")
        .stdout;
    assert!(said.ends_with("0 passed, 11 failed\n"), "{said}");
    for file in fs::read_dir(project("tests/transcripts/differ")).unwrap() {
        let path = file.unwrap().path();
        if path.extension().unwrap() == "line" {
            let name = format!("{}.transcript:", path.file_stem().unwrap().display());
            let first = said.split(&name).nth(1).unwrap().split(':').next();
            assert_eq!(
                first,
                Some(fs::read_to_string(&path).unwrap().trim()),
                "{name}"
            );
        }
    }
}

#[test]
fn one_run_shows_every_difference_and_blessing_leaves_them() {
    let typed = listing_of(DECK)
        .replace(" 101", " 1O1")
        .replace("(PIN . B)", "(PIN . C)");
    let typed = &typed[typed.find("     FUNCTION").unwrap()..];
    let folder = Folder::with("a.lisp", DECK);
    folder.write("a.transcript", typed);
    let said = folder
        .run(&["regress", "a.transcript", "--bless"])
        .fails(1, "a.lisp")
        .stdout;
    let expected = "FAIL a.lisp
a.transcript:15: the run has `101` here, which differs only as O and 0 or I and 1 do
  in doublet 2: PLUS ( 100  1)
  typed |  1O1
        |  ^^^
    run |  101
        |  ^^^
a.transcript:24: the run has `B` here
  in doublet 3: CONS (PIN B)
  typed | (PIN . C)
        |        ^
    run | (PIN . B)
        |        ^
note: --bless never writes a transcript: it is the evidence

0 passed, 1 failed
";
    assert_eq!(said, expected);
    assert_eq!(folder.read("a.transcript"), typed);
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 2);
}

#[test]
fn a_listing_that_is_only_untidy_says_so() {
    let folder = Folder::with("a.lisp", DECK);
    let says_so = |listing: String| {
        folder.write("a.listing", listing);
        folder
            .run(&["regress", "a.lisp"])
            .fails(1, "a.lisp")
            .stdout
            .contains("name it a.transcript")
    };
    assert!(says_so(listing_of(DECK).to_lowercase()));
    assert!(!says_so(listing_of(DECK).replace(" 101", " 102")));
}

#[test]
fn endings_may_be_in_capitals() {
    for (ending, right) in [
        ("LISTING", listing_of(DECK)),
        ("VALUES", "A\n101\n(PIN . B)\n".into()),
        ("Transcript", "101".into()),
    ] {
        let (folder, name) = (Folder::with("UP.LISP", DECK), format!("UP.{ending}"));
        folder.write(&name, &right);
        folder.run(&["regress", "UP.LISP"]).succeeds();
        folder.write(&name, right.replace("101", "102"));
        folder.run(&["regress", &name]).fails(1, "UP.LISP");
    }
    let folder = Folder::with("EVAL-UP.IN", "(car '(a))\n");
    folder.run(&["regress", ".", "--bless"]).succeeds();
    assert_eq!(folder.read("EVAL-UP.OUT"), "A\n");
    folder.run(&["regress", "EVAL-UP.OUT"]).succeeds();
}
