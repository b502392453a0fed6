//! Whole decks, through the command.

use crate::common::{Folder, Outcome, project, sigma7};

fn run(deck: &str, options: &[&str]) -> Outcome {
    Folder::with("deck.lisp", deck).run(&[&["run", "deck.lisp"], options].concat())
}

fn example(name: &str) -> String {
    let path = project("docs/examples").join(name);
    Outcome::of(sigma7().arg("run").arg(path)).succeeds().stdout
}

#[test]
fn the_examples_give_their_answers() {
    assert!(example("derivative.lisp").contains("\n(+ (*  12 (** X  3))A)\n"));
    assert!(example("census.lisp").contains("\n((A .  4)(LIST .  3)(IS .  3)"));
}

#[test]
fn the_heading_has_the_version_and_then_come_the_cards() {
    let listing = run("CAR ((A))\nSTOP\n", &[]).succeeds().stdout;
    let version = concat!("* LISP 1.5  VERSION ", env!("CARGO_PKG_VERSION"), "\n");
    assert!(listing.contains(version));
    assert!(listing.contains("\nCAR ((A))\nSTOP\n"));
    let unlisted = run("CAR ((A))\nSTOP\n", &["--lisp", "NOLS"]).succeeds();
    assert!(!unlisted.stdout.contains("STOP"));
}

#[test]
fn an_error_names_its_line_and_ends_the_run_unless_debugging() {
    let deck = "CAR ((A))\n\n\nNOSUCH\n (1)\nCAR ((LATER))\nSTOP\n";
    let reason = "deck.lisp:4: FUNCTION NOT DEFINED - APPLY - NOSUCH";
    let listing = |options| run(deck, &["--lisp", options]).fails(1, reason).stdout;
    assert!(!listing("NOLS").contains("LATER"));
    assert!(listing("NOLS,DB").contains("\nLATER\n"));
}

#[test]
fn an_unbalanced_deck_names_the_open_parenthesis() {
    let outcome = run("CAR ((A))\nDEFINE (((ID (LAMBDA (X) X)))\nSTOP\n", &[]);
    let outcome = outcome.fails(1, "deck.lisp:2:8: END OF FILE - READ");
    assert!(outcome.stdout.contains("INTERPRETER ABORTED"));
    assert!(!outcome.stdout.contains("INITIATED"));
}

#[test]
fn a_reading_error_points_at_its_column() {
    let outcome = run("CAR ((A . B C))\nSTOP\n", &[]).fails(1, "deck.lisp:1:13: CONTEXT ERROR");
    let pointers = "            V\nCAR ((A . B C))\n            A\n";
    assert!(outcome.stdout.contains(pointers));
}

#[test]
fn go_runs_the_sound_doublets_and_nogo_runs_none() {
    let faulty = "CAR ((. BAD))\nCAR ((GOOD)))\nSTOP\n";
    let outcome = run(faulty, &["--lisp", "GO,NOLS"]).fails(1, "FIRST OBJECT ON INPUT LIST");
    assert_eq!(outcome.stdout.matches("VALUE IS..").count(), 1);
    assert!(outcome.stdout.contains("VALUE IS..\nGOOD\n"));
    let outcome = run("CAR ((A))\nSTOP\n", &["--lisp", "NOGO"]).succeeds();
    assert!(!outcome.stdout.contains("INITIATED"));
}

#[test]
fn other_faults_of_a_deck_are_named() {
    run("CAR ((A))\nCDR\nSTOP\n", &[]).fails(1, "deck.lisp:2: INCOMPLETE DOUBLET");
    run("!JOB\n!LISP FAST\nSTOP\n", &[]).fails(1, "INVALID OPTION");
    run(&format!("CAR (({}))", "A".repeat(121)), &[]).fails(1, "BUFFER OVERFLOW - PACK");
    run(&")\n".repeat(1000), &[]).fails(1, "TOO MANY ERRORS - READ");
    let circle = "(LAMBDA (X) (RPLACD X X)) ((A))";
    run(circle, &[]).fails(1, "INVALID PRINT ARGUMENT");
}

#[test]
fn a_missing_stop_is_supplied() {
    let listing = run("!JOB\n!LISP\nCAR ((A))\n!FIN\n", &[]).succeeds().stdout;
    assert!(listing.contains("\n STOP() SUPPLIED BY LISP\n"));
    assert!(listing.contains("VALUE IS..\nA\n"));
}

#[test]
fn a_long_backtrace_is_folded() {
    let deck = "DEFINE (((DOWN (LAMBDA (N) (COND ((ZEROP N) (OUT)) (T (DOWN (SUB1 N))))))))
                DOWN (99)";
    let outcome = run(deck, &["--lisp", "DB"]).fails(1, "FUNCTION NOT DEFINED - EVAL - OUT");
    let ends = "DOWN\n".repeat(12);
    let backtrace = format!("\nOUT\n{ends}... 76 MORE\n{ends}\n");
    assert!(outcome.stdout.contains(&backtrace), "{}", outcome.stdout);
}

#[test]
fn punched_definitions_read_back() {
    let folder = Folder::with(
        "first.lisp",
        "DEFINE (((TWICE (LAMBDA (AN-ARGUMENT-WITH-A-LONG-NAME)
           (LIST AN-ARGUMENT-WITH-A-LONG-NAME AN-ARGUMENT-WITH-A-LONG-NAME)))))
         PUNCHDEF ((TWICE CAR))",
    );
    folder
        .run(&["run", "first.lisp", "--punch", "cards.txt"])
        .succeeds();
    folder.write("second.lisp", folder.read("cards.txt") + "TWICE (A)\n");
    let listing = folder.run(&["run", "second.lisp"]).succeeds().stdout;
    assert!(listing.contains("VALUE IS..\n(A A)\n"), "{listing}");
}

#[test]
fn dump_shows_memory_under_its_title() {
    let small_integers = sigma7_lisp_image::heap::symbol("SMALLS");
    let deck = format!("DUMP ({small_integers} {} LIMITS)", small_integers + 1);
    let listing = run(&deck, &[]).succeeds().stdout;
    assert!(listing.contains("SNAP LIMITS"), "{listing}");
    assert!(listing.contains("000000EA 000001EF"), "{listing}");
}
