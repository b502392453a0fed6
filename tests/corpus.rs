//! The end-to-end corpus: decks beside what they must print.

mod common;

use common::{Outcome, project, sigma7};

#[track_caller]
fn regress(folder: &str, options: &[&str]) {
    let outcome = Outcome::of(sigma7().arg("regress").arg(project(folder)).args(options));
    assert_eq!(
        outcome.succeeds().stderr,
        "",
        "every deck has its expected file"
    );
}

#[test]
fn job_decks_print_their_listings() {
    regress("tests/jobs", &[]);
    regress("tests/jobs", &["--memory", "64K"]);
}

#[test]
fn lisp_decks_give_their_results() {
    regress("tests/lisp", &[]);
}

#[test]
fn small_lisp_decks_give_them_in_64k() {
    regress("tests/lisp/small", &["--memory", "64K"]);
}

#[test]
fn small_lisp_decks_give_them_while_collecting_at_every_allocation() {
    regress("tests/lisp/small", &["--gc-stress"]);
}

#[test]
fn the_examples_print_their_listings() {
    regress("docs/examples", &[]);
}
