//! Property tests: random programs do the same compiled and interpreted.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::common::seeded;
use crate::job::Job;
use crate::programs::{Liberties, Writer};
use crate::{compiled, listing};

const TRIALS: usize = 6;

/// Runs `check` on random choices, which says whether they made a telling case. Most must.
/// SIGMA7_CASES asks for a longer search.
fn for_random_choices(cases: u32, check: impl Fn(&[u32]) -> Result<bool, TestCaseError>) {
    let asked = std::env::var("SIGMA7_CASES").ok();
    let cases = asked.and_then(|n| n.parse().ok()).unwrap_or(cases);
    let telling = Cell::new(0);
    let choices = vec(any::<u32>(), 2003).no_shrink();
    let outcome = TestRunner::new(seeded(cases)).run(&choices, |choices| {
        telling.set(telling.get() + u32::from(check(&choices)?));
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(reason, _)) = outcome {
        panic!("{reason}");
    }
    assert!(telling.get() * 2 > cases, "only {telling:?} cases tell");
}

/// Did something get compiled, and did a trial end without an error?
fn tells(job: &Job) -> bool {
    assert!(!job.values().is_empty(), "{:#?}", job.lines);
    let is_trial = |value: &String| value.contains("260)");
    !compiled(job).is_empty() && job.values().iter().any(is_trial)
}

fn same<T: PartialEq + std::fmt::Debug>(
    deck: &str,
    expected: &[T],
    found: &[T],
) -> Result<(), TestCaseError> {
    let agreed = expected.iter().zip(found).take_while(|(a, b)| a == b);
    let from = agreed.count().saturating_sub(3);
    let [expected_part, found_part] =
        [expected, found].map(|all| &all[from..all.len().min(from + 8)]);
    prop_assert!(
        expected == found,
        "{deck}\ninterpreted: {expected_part:#?}\ncompiled: {found_part:#?}"
    );
    Ok(())
}

/// The whole listing is the same: values, printing, traces, errors and backtraces.
fn check_option(choices: &[u32], meddling: bool, options: &str) -> Result<bool, TestCaseError> {
    let liberties = Liberties {
        free_variables: choices[0].is_multiple_of(2),
        meddling,
    };
    let mut writer = Writer::new(choices, liberties);
    let mut deck = writer.definitions();
    for trial in 0..TRIALS {
        if meddling && trial % 2 == 1 {
            deck += &writer.change();
        }
        deck += &writer.trial();
    }
    let (expected, found) = (Job::run("DB", &deck), Job::run(options, &deck));
    same(&deck, &listing(&expected), &listing(&found))?;
    Ok(tells(&found))
}

#[test]
fn the_option_changes_no_listing() {
    for_random_choices(60, |choices| check_option(choices, false, "DB,COMPILE"));
}

#[test]
fn nor_when_the_program_changes_itself() {
    for_random_choices(80, |choices| check_option(choices, true, "DB,COMPILE"));
}

#[test]
#[ignore = "slow: the compiler too collects at every allocation"]
fn nor_while_collecting_at_every_allocation() {
    for_random_choices(12, |choices| {
        check_option(choices, true, "DB,COMPILE,STRESS")
    });
}

#[test]
fn compile_changes_no_value_if_free_variables_are_declared() {
    for_random_choices(60, |choices| {
        let declaration = ["UNSPECIAL", "SPECIAL", "COMMON"][choices[0] as usize % 3];
        let liberties = Liberties {
            free_variables: declaration != "UNSPECIAL",
            meddling: false,
        };
        let mut writer = Writer::new(choices, liberties);
        let definitions = writer.definitions();
        let trials: String = (0..TRIALS).map(|_| writer.trial()).collect();
        let names = ["G0 G1 G2 G3 CALLWITH", "G0 G2", "G1 G3"][choices[1] as usize % 3];
        let deck = |function| {
            format!(
                "{definitions}{declaration} ((M N L K)) COUNT (100000)\n\
                 {function} (({names}))\n{trials}"
            )
        };
        let expected = Job::run("DB", &deck("COPY"));
        let found = Job::run("DB", &deck("COMPILE"));
        same(&deck("COMPILE"), &expected.values(), &found.values())?;
        Ok(tells(&found))
    });
}

#[test]
fn random_defuns_give_the_interpreters_values_and_errors() {
    for_random_choices(12, |choices| {
        let printed = crate::defuns::agreed(&crate::forms::requests(choices));
        Ok(printed.matches("(GAVE ").count() > 10)
    });
}
