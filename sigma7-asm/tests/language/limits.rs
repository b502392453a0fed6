//! Runaway sources are refused, and the message names the limit.

use sigma7_asm::{NoSystems, Options, Source, assemble};

#[track_caller]
fn assert_refused(text: &str, reason: &str) {
    let assembly = assemble(
        &Source::new("test.s", text),
        &Options::default(),
        &mut NoSystems,
    );
    let said = assembly.into_module().unwrap_err().to_string();
    assert!(
        said.contains(reason) && said.contains("limit"),
        "{said:.2000}"
    );
    assert!(said.lines().count() < 60, "{said:.2000}");
}

#[test]
fn recursion_is_limited() {
    assert_refused(
        "P CNAME\n PROC\n P\n P\n PEND\n P",
        "calls are nested deeper",
    );
    assert_refused(
        "F FNAME\n PROC\n PEND F(AF)+F(AF)\n DATA F(1)",
        "calls are nested deeper",
    );
    let deep = format!("F FNAME\n PROC\n PEND {}F(AF)\n DATA F(1)", "-".repeat(60));
    assert_refused(&deep, "expressions and calls are nested");
}

#[test]
fn repetition_is_limited() {
    assert_refused(" DO 1**40\n FIN", "repeats more");
    assert_refused(" DO1 1**40\n DATA 0", "repeats more");
    assert_refused(" WHILE 1\n FIN", "repeats more");
    assert_refused(" DO 99999\n DO 99999\n FIN\n FIN", "steps");
    assert_refused(" DO 99999\n ORG 1\n BOUND 1**18\n FIN", "steps");
    assert_refused(" DO1 200000\n DATA 0", "outside memory");
}

#[test]
fn growth_is_limited() {
    assert_refused("X SET 1\n DO 99\nX SET X,X\n FIN", "elements");
    assert_refused("X SET 1\n DO 99\nX SET (X),1\n FIN", "lists are nested");
    assert_refused("X(1**40) SET 1", "elements");
    assert_refused("X SET 'A'\n DO 99\nX SET S:PT(X,X)\n FIN", "characters");
    assert_refused("P CNAME\n PROC\n P AF,AF\n PEND\n P 1", "elements");
    assert_refused("X SET $\n DO 99\nX SET X+X\n FIN", "terms");
    assert_refused(" DO1 9999\n CSECT", "sections");
}

#[test]
fn nesting_is_limited() {
    assert_refused(
        &format!(" DATA {}1", "(".repeat(100_000)),
        "expression is nested",
    );
    assert_refused(
        &format!(" DATA {}1", "=-".repeat(100_000)),
        "expression is nested",
    );
    assert_refused(&format!("{} DATA 1", "A".repeat(100)), "symbol is longer");
}

#[test]
fn a_long_sum_and_deep_loops_are_no_trouble() {
    assert_eq!(
        crate::words(&format!(" DATA 0{}", "+1".repeat(50_000))),
        [50_000]
    );
    let nested = format!(
        "{} DATA 7\n{}",
        " DO 1\n".repeat(10_000),
        " FIN\n".repeat(10_000)
    );
    assert_eq!(crate::words(&nested), [7]);
}

#[test]
fn values_that_never_settle_are_refused() {
    assert_refused("START RES END-START+1\nEND DATA 0", "passes");
}

#[test]
fn systems_cannot_nest_for_ever() {
    let said = |next: fn(&str) -> String| {
        let mut systems = |name: &str| Ok(Some(Source::new(name, next(name))));
        assemble(
            &Source::new("main", " SYSTEM A"),
            &Options::default(),
            &mut systems,
        )
        .diagnostics
        .to_string()
    };
    assert!(said(|name| format!(" SYSTEM {name}")).contains("SYSTEM A includes itself"));
    assert!(said(|name| format!(" SYSTEM {name}A")).contains("limit of 16"));
    assert!(
        said(|name| format!(" SYSTEM {name}A\n").repeat(if name.len() < 12 { 9 } else { 0 }))
            .contains("1000 files")
    );
}

#[test]
fn messages_beyond_the_limit_are_counted() {
    let diagnostics = crate::assembly(&" DATA X\n".repeat(600)).diagnostics;
    assert!(
        diagnostics
            .iter()
            .last()
            .unwrap()
            .message
            .starts_with("100 more messages")
    );
}
