//! What `run` makes of each kind of file.

use crate::common::{Folder, Outcome, project};

const FORMS: &str =
    "; squares\n(defun square (n) (* n n))\n(square 12)\n(car 'a 'b 'c) (print \"é\")\n";

#[test]
fn a_program_in_todays_notation_runs_as_in_a_piped_prompt() {
    let folder = Folder::with("x.lisp", FORMS);
    let piped = Outcome::of(folder.command(&["repl"]).write_stdin(FORMS)).succeeds();
    assert!(piped.stdout.starts_with("SQUARE\n144\n"));
    for options in [&[][..], &["--dialect", "eval"], &["--lisp", "db,eval"]] {
        let run = folder
            .run(&[&["run", "x.lisp"], options].concat())
            .succeeds();
        assert_eq!(run.stdout, piped.stdout);
        assert_eq!(run.stderr, piped.stderr.replace("<stdin>", "x.lisp"));
    }
}

#[test]
fn each_dialect_can_be_named() {
    for (dialect, program, value) in [
        ("mccarthy", "(car '(a b))", "a\n"),
        ("evalquote", "CAR ((A B))", "A\n"),
    ] {
        let folder = Folder::with("x.lisp", program);
        let run = folder
            .run(&["run", "x.lisp", "--dialect", dialect])
            .succeeds();
        assert_eq!((&*run.stdout, &*run.stderr), (value, ""));
    }
}

#[test]
fn files_of_both_kinds_run_in_their_order() {
    let folder = Folder::with("square.lisp", "(defun square (n) (* n n))");
    folder.write("use.lisp", "(square 2)\n(square 3)\n");
    folder.write("deck.lisp", "CAR ((A B))");
    let run = folder.run(&[
        "run",
        "--values",
        "deck.lisp",
        "square.lisp",
        "use.lisp",
        "deck.lisp",
    ]);
    assert_eq!(run.succeeds().stdout, "A\nSQUARE\n4\n9\nA\n");
}

#[test]
fn a_job_that_starts_a_dialect_shows_none_of_its_signals() {
    let folder = Folder::with(
        "x.job",
        "!JOB\n!LISP EVAL\n(PLUS 100 23)\n!JOB\n!LISP\nCAR ((NEXT))\n",
    );
    let run = folder.run(&["run", "x.job"]).succeeds();
    assert!(
        run.stdout.contains("\n123\n") && run.stdout.contains("\nNEXT\n"),
        "{}",
        run.stdout
    );
    assert_eq!(run.stderr, "");
}

#[test]
fn values_are_those_of_a_values_file() {
    let long: String = (0..90).map(|n| format!(" ATOM{n}")).collect();
    let deck = format!("PRINT (X)\nNOSUCH (1)\nCDR ((A{long}))\n");
    let folder = Folder::with("x.lisp", deck);
    let run = folder.run(&["run", "x.lisp", "--values", "--lisp", "DB"]);
    let lines: Vec<_> = run.stdout.lines().collect();
    assert_eq!(lines.len(), 3, "{}", run.stdout);
    assert!(
        lines[1].starts_with("ERROR FUNCTION NOT DEFINED"),
        "{}",
        lines[1]
    );
    assert_eq!(lines[2], format!("({})", long.trim_start()));
    folder.write("x.values", &run.stdout);
    folder
        .run(&["regress", "x.lisp", "--lisp", "DB"])
        .succeeds();

    let jobs = project("tests/jobs/lisp-batch.job");
    folder.write("x.job", std::fs::read(&jobs).unwrap());
    folder.write("x.values", folder.run(&["run", "x.job", "--values"]).stdout);
    folder.run(&["regress", "x.job"]).succeeds();
}

#[test]
fn a_snapshot_goes_on_to_the_same_end() {
    let folder = Folder::with("x.lisp", "CAR ((FIRST))\nREVERSE ((A B C))\nCAR ((LAST))\n");
    folder.write("script", "break REVERSE\ncontinue\nsave moment\n");
    folder
        .run(&["debug", "x.lisp", "--script", "script"])
        .succeeds();
    let whole = folder
        .run(&["run", "x.lisp", "--stats", "whole"])
        .succeeds();
    let rest = folder.run(&["run", "moment", "--stats", "rest"]).succeeds();
    assert!(rest.stdout.contains("(C B A)") && !rest.stdout.contains("\nFIRST\n"));
    assert!(whole.stdout.ends_with(&rest.stdout));
    let count = |name| folder.read(name).lines().nth(1).map(str::to_owned);
    assert_eq!(count("whole"), count("rest"));

    folder.run(&["punch", "x.lisp", "-o", "deck"]).succeeds();
    folder.write("script", "stepi 100\nsave moment\n");
    folder
        .run(&["debug", "--cards", "deck", "--script", "script"])
        .succeeds();
    let bare = folder.run(&["run", "moment"]).succeeds();
    assert!(bare.stdout.contains("(C B A)") && bare.stderr.contains("the job has ended"));

    folder.write("cut", &folder.read("moment")[..500]);
    folder
        .run(&["run", "cut"])
        .fails(2, "cut: the snapshot is truncated");
}

#[test]
fn the_values_of_a_snapshot_start_with_the_doublet_that_was_under_way() {
    let whole = "CAR ((FIRST))\nREVERSE ((A B C))\nABSENT (1)\nCAR ((LAST))\n";
    let error = "ERROR FUNCTION NOT DEFINED - APPLY\n";
    for (deck, script, values) in [
        (whole, "stepi", format!("FIRST\n(C B A)\n{error}LAST\n")),
        (whole, "until REVERSE", format!("(C B A)\n{error}LAST\n")),
        (whole, "catch error\ncontinue", format!("{error}LAST\n")),
        ("REVERSE ((A B))", "until REVERSE", "(B A)\n".to_owned()),
        ("CAR ((A . . B))", "stepi", String::new()),
    ] {
        let folder = Folder::with("x.lisp", deck);
        folder.write("script", format!("{script}\nsave moment\n"));
        let debug = ["debug", "x.lisp", "--lisp", "DB", "--script", "script"];
        folder.run(&debug).succeeds();
        let rest = folder.run(&["run", "moment", "--values"]);
        assert_eq!(rest.stdout, values, "{script}");
        assert_eq!(rest.stderr.contains("no doublet"), values.is_empty());
    }
}

#[test]
fn the_debugger_takes_an_image_and_a_piped_snapshot_as_run_does() {
    let folder = Folder::with("script", "stepi\nsave moment\ncontinue\n");
    folder.run(&["examples", "hello"]).succeeds();
    folder.run(&["asm", "hello.s", "-o", "image"]).succeeds();
    let image = folder.run(&["debug", "image", "--script", "script"]);
    assert!(image.succeeds().stdout.contains("HELLO FROM"));

    folder.write("script", "continue\n");
    let mut piped = folder.command(&["debug", "-", "--script", "script"]);
    let rest = Outcome::of(piped.write_stdin(folder.read("moment"))).succeeds();
    assert!(rest.stdout.contains("has ended"), "{}", rest.stdout);
}

#[test]
fn few_free_cells_make_a_small_program_collect() {
    let deck = "REVERSE ((A B C D E F G H))\n".repeat(20);
    let folder = Folder::with("x.lisp", deck);
    let collects = |options: &[&str]| {
        let run = folder
            .run(&[&["run", "x.lisp"], options].concat())
            .succeeds();
        assert_eq!(run.stdout.matches("(H G F E D C B A)").count(), 20);
        run.stdout.contains("RECLAIM")
    };
    assert!(collects(&["--free-cells", "300"]) && !collects(&[]));
    let mut prompt = folder.command(&["repl", "--free-cells", "100"]);
    let typed =
        ":time (prog (n) (setq n 0) a (list n n n) (setq n (add1 n)) (cond ((lessp n 99) (go a))))";
    let timed = Outcome::of(prompt.write_stdin(typed)).succeeds().stderr;
    assert!(
        timed.contains("collections") && !timed.contains("collections 0"),
        "{timed}"
    );
}

#[test]
fn what_would_silently_do_nothing_gets_a_note() {
    let hello = project("docs/examples/hello.s");
    let folder = Folder::with("x.lisp", FORMS.replace('é', "e"));
    let values = folder.run(&["run", "--values", hello.to_str().unwrap()]);
    values.fails(0, "no doublet was evaluated");
    let punched = folder.run(&["punch", "x.lisp", "-o", "deck"]);
    punched.fails(0, "looks like today's notation");
    let deck = project("docs/examples/derivative.lisp");
    let loaded = folder.run(&["repl", deck.to_str().unwrap()]);
    loaded.fails(0, "needs --dialect evalquote");
}

#[test]
fn a_deck_that_is_loaded_in_another_dialect_gets_a_note() {
    let folder = Folder::with("forms.lisp", "; SQUARE (of n)\n(defun square (n) (* n n))");
    folder.write("define.lisp", "DEFINE ((\n(ID (LAMBDA (X) X))))");
    folder.write("call.lisp", "car ((a b))");
    folder.write("deck.job", "!JOB\n!LISP\n(LAMBDA (X) X) (A)");
    for (dialect, line, notes) in [
        ("eval", ":load define.lisp", 1),
        ("eval", "(load \"call.lisp\")", 1),
        ("mccarthy", ":load deck.job", 1),
        ("eval", ":load forms.lisp", 0),
        ("evalquote", ":load define.lisp", 0),
    ] {
        let mut command = folder.command(&["repl", "--dialect", dialect]);
        let stderr = Outcome::of(command.write_stdin(line)).succeeds().stderr;
        let found = stderr.matches("note: this looks like a deck of doublets");
        assert_eq!(found.count(), notes, "{line}: {stderr}");
    }
}

#[test]
fn the_statistics_split_the_time() {
    let folder = Folder::with("x.lisp", "CAR ((A B))");
    folder.run(&["punch", "x.lisp", "-o", "deck"]).succeeds();
    folder
        .run(&["boot", "--cards", "deck", "--stats", "stats"])
        .succeeds();
    let stats: serde_json::Value = serde_json::from_str(&folder.read("stats")).unwrap();
    let time = |name: &str| stats[format!("{name}_microseconds")].as_f64().unwrap();
    let parts = ["execution", "core_wait", "io_wait"].map(time);
    assert!(parts.iter().all(|&part| part > 0.0), "{stats}");
    assert!((parts.iter().sum::<f64>() - time("elapsed")).abs() < 0.01);
}
