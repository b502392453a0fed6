//! LISP under the monitor: its messages, its tapes and the options of `run`.

use crate::common::{Folder, Outcome};
use crate::run_deck;

#[test]
fn an_error_is_explained_with_its_place() {
    run_deck("CAR ((A))\n\n  NOSUCH (1)\n", &[])
        .fails(1, "deck.job:3: FUNCTION NOT DEFINED - APPLY - NOSUCH");
    run_deck("CAR ((A))\nCONS (A (B)\n", &[])
        .fails(1, "deck.job:2:6: ")
        .fails(1, "NEVER CLOSED");
    run_deck("!JOB A,B\n!LISP FAST\n", &[]).fails(1, "deck.job:2: INVALID OPTION");
}

#[test]
fn the_indentation_shows_where_a_parenthesis_is_missing() {
    let deck = "CAR ((A))
DEFINE ((
  (FIRST (LAMBDA (X)
    (CAR X)))
  (LAST (LAMBDA (X)
    (COND ((NULL (CDR X)) X)
          (T (LAST (CDR X))))))
  (ID (LAMBDA (X) X))
))
LAST ((A B))
";
    run_deck(deck, &[]).succeeds();
    for (whole, cut, list, line) in [
        ("(CAR X)))", "(CAR X))", "3:3", 5),
        ("(CAR X)))", "(CAR X", "3:3", 5),
        ("(CDR X)) X)", "(CDR X) X)", "6:11", 7),
        ("(CDR X))))))", "(CDR X)))))", "5:3", 8),
    ] {
        let note = "note: by the indentation, this list should have ended before line";
        run_deck(&deck.replace(whole, cut), &[])
            .fails(1, "deck.job:2:")
            .fails(1, &format!("deck.job:{list}: {note} {line}\n"));
    }
    // These layouts tell nothing.
    for deck in [
        "DEFINE ((\n(F (LAMBDA (X)\n(CAR X))\n))\n",
        "DEFINE ((\n(F (LAMBDA (X)\n   (CAR X))\n))\n",
        "DEFINE ((\n (F (LAMBDA (X)\n        (CAR X))\n))\n",
        "LIST (\n  (A $$/(/)\n   (B)\n",
    ] {
        let outcome = run_deck(deck, &[]).fails(1, "NEVER CLOSED");
        assert!(!outcome.stderr.contains("note"), "{}", outcome.stderr);
    }
}

#[test]
fn a_lisp_option_that_reaches_no_card_gets_a_note() {
    let run = |deck| run_deck(deck, &["--lisp", "DB"]).succeeds();
    let own = "deck.job:2: note: --lisp has no effect on a deck's own !LISP card";
    run("!JOB\n!LISP\nCAR ((A))\n").fails(0, own);
    run("!JOB\n!TITLE T\n").fails(0, "deck.job: note: --lisp has no effect");
    for deck in ["CAR ((A))\n", "!JOB\nCAR ((A))\n"] {
        assert_eq!(run(deck).stderr, "");
    }
    assert_eq!(run_deck("!LISP\nCAR ((A))\n", &[]).succeeds().stderr, "");
}

#[test]
fn the_lisp_option_yields_to_a_card() {
    let goes_on = |deck: &str| {
        let deck = format!("{deck}NOSUCH ()\nCONS (STILL HERE)\n");
        run_deck(&deck, &["--lisp", "db,nols"])
            .fails(1, "NOSUCH")
            .stdout
            .contains("(STILL . HERE)")
    };
    assert!(goes_on(""));
    assert!(!goes_on("!LISP\n"));
}

#[test]
fn a_runaway_is_stopped_and_the_next_job_runs() {
    let deck = "!JOB A,B\n!LIMIT (TIME,0.05)\n!LISP\nPROG (() A (GO A))\n!JOB C,D\n!LISP\nCONS (NOT HARMED)\n";
    let outcome = run_deck(deck, &[]).fails(1, "deck.job:3: job aborted: TIME limit");
    assert!(
        outcome.stdout.contains("(NOT . HARMED)"),
        "{}",
        outcome.stdout
    );
}

#[test]
fn a_tape_carries_a_value_from_one_run_to_another() {
    let deck = |doublet| format!("!ASSIGN F:3,(DEVICE,9T),(SN,KEEP)\n!LISP NOLS\n{doublet}\n");
    let folder = Folder::with("write.job", deck("MPRINT ((A (B . 2)) 3)"));
    folder.write("read.job", deck("MREAD (3)"));
    folder
        .run(&["run", "write.job", "--folder", "."])
        .succeeds();
    let read = folder.run(&["run", "read.job", "--folder", "."]).succeeds();
    assert!(
        read.stdout.contains("VALUE IS..\n(A (B .  2))\n"),
        "{}",
        read.stdout
    );
    folder
        .run(&["run", "read.job"])
        .fails(1, "F:3 (KEEP.tap)")
        .fails(1, "--folder");
}

#[test]
fn a_run_repeats_exactly_however_it_is_paced() {
    let run = |options: &[&str]| {
        let folder = Folder::new();
        let mut command = folder.command(&[&["run", "-", "--stats", "stats"], options].concat());
        let listing = Outcome::of(command.write_stdin("REVERSE ((A B C))\n"))
            .succeeds()
            .stdout;
        let stats: serde_json::Value = serde_json::from_str(&folder.read("stats")).unwrap();
        assert!(listing.contains("(C B A)") && stats["host_seconds"].as_f64() > Some(0.0));
        (
            listing,
            stats["instructions"].as_u64().unwrap(),
            stats["sigma_microseconds"].as_f64().unwrap(),
        )
    };
    let flat_out = run(&[]);
    assert_eq!(run(&["--speed", "1"]), flat_out);
    assert!(run(&["--gc-stress"]).1 > 2 * flat_out.1);
}
