//! `sigma7 regress`.

use crate::common::{Folder, project};

const DECK: &str = "CAR ((A B))\nCDR ((A B))\nCONS (A B)\n";

fn last_line(text: &str) -> &str {
    text.lines().last().unwrap_or_default()
}

#[test]
fn a_wrong_value_names_its_doublet() {
    let folder = Folder::with("cases/good.lisp", DECK);
    folder.write("cases/good.values", "a\n?\n(A . B)\n");
    folder.write("cases/deeper/bad.lisp", DECK);
    folder.write("cases/deeper/bad.values", "A\n(C)\n(A . B)\n");
    let outcome = folder
        .run(&["regress", "cases", "cases/good.values"])
        .fails(1, "bad.lisp");
    assert!(
        outcome
            .stdout
            .contains("@@ doublet 2: CDR ((A B))\n-(C)\n+(B)\n"),
        "{}",
        outcome.stdout
    );
    assert_eq!(last_line(&outcome.stdout), "1 passed, 1 failed");
}

#[test]
fn blessing_writes_what_then_passes() {
    let folder = Folder::with("new.lisp", DECK);
    folder
        .run(&["regress", "."])
        .fails(2, "no case found")
        .fails(2, "new.lisp is left out");
    folder.run(&["regress", ".", "--bless"]).succeeds();
    assert_eq!(
        folder
            .run(&["regress", ".", "--date", "1980-01-02"])
            .succeeds()
            .stdout,
        "1 passed, 0 failed\n"
    );

    folder.write(
        "new.listing",
        folder.read("new.listing").replace("(A . B)", "(B . A)"),
    );
    let diff = folder.run(&["regress", "."]).fails(1, "new.lisp").stdout;
    assert!(
        diff.contains("@@ doublet 3: CONS (A B)") && diff.contains("-(B . A)\n+(A . B)\n"),
        "{diff}"
    );

    folder.write("new.values", "?\n");
    folder.run(&["regress", ".", "--bless"]).succeeds();
    assert_eq!(folder.read("new.values"), "?\n(B)\n(A . B)\n");
    folder.run(&["regress", "."]).succeeds();
}

#[test]
fn a_runaway_fails_and_is_never_blessed() {
    let folder = Folder::with("loop.lisp", "CAR ((A))\nPROG (() A (GO A))\n");
    folder.write("loop.values", "A\n");
    let outcome = folder
        .run(&["regress", ".", "--bless", "--max-instructions", "3000000"])
        .fails(1, "loop.lisp");
    assert!(
        outcome.stdout.contains("runaway") && outcome.stdout.contains("doublet 2: PROG"),
        "{}",
        outcome.stdout
    );
    assert_eq!(folder.read("loop.values"), "A\n");
}

#[test]
fn a_job_that_never_ran_does_not_match_an_empty_file() {
    let folder = Folder::with("void.job", "!NONSENSE\n");
    folder.write("void.values", "");
    let outcome = folder.run(&["regress", "void.job"]).fails(1, "void.job");
    assert!(
        outcome.stdout.contains("no such control card"),
        "{}",
        outcome.stdout
    );
    folder
        .run(&["regress", "absent"])
        .fails(2, "absent: there is no such file");
}

#[test]
fn each_line_of_a_vector_file_is_a_case() {
    let vectors =
        std::fs::read_to_string(project("crates/machine/tests/vectors/sample.jsonl")).unwrap();
    let good = vectors.lines().next().unwrap();
    let mut wrong: serde_json::Value = serde_json::from_str(good).unwrap();
    wrong["after"]["regs"]["3"] = "0BADF00D".into();
    let outcome =
        Folder::with("some.jsonl", format!("{good}\n{wrong}\n\nnoise\n")).run(&["regress", "."]);
    let report = outcome.fails(1, "some.jsonl").stdout;
    assert!(
        report.contains("line 2: ") && report.contains("expected 0BADF00D"),
        "{report}"
    );
    assert!(
        report.contains("line 4: not a single-instruction case"),
        "{report}"
    );
    assert_eq!(last_line(&report), "1 passed, 2 failed");
}
