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
