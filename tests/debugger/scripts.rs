//! Scripts: what they print, and how they end.

use crate::common::{Folder, Outcome};
use crate::session::{fixture, fixtures, outline};

/// Runs a script with the arguments that its first line gives.
fn transcript(script: &str, folder: &Folder) -> String {
    let text = fixture(script);
    let call = text.lines().next().unwrap().trim_start_matches("# ");
    let args: Vec<_> = call
        .split(' ')
        .chain(["--echo", "--script", script])
        .collect();
    let Outcome { stdout, stderr, .. } = folder.run(&args).succeeds();
    format!("{stdout}--- standard error\n{stderr}")
}

fn debug(script: &str, options: &[&str]) -> Outcome {
    let folder = fixtures();
    folder.write("try", script);
    folder.run(&[&["debug", "--script", "try"], options].concat())
}

#[test]
fn transcripts_of_assembly_programs() {
    for name in ["forwards", "backwards", "bare", "deck", "habits"] {
        insta::assert_snapshot!(name, transcript(&format!("{name}.script"), &fixtures()));
    }
}

#[test]
fn transcripts_of_lisp_by_its_source() {
    for name in [
        "doublets",
        "funarg",
        "eval",
        "macros",
        "mccarthy",
        "collector",
    ] {
        insta::assert_snapshot!(
            name,
            outline(&transcript(&format!("{name}.script"), &fixtures()))
        );
    }
}

#[test]
fn cycles_and_the_profile_show_waits_for_core() {
    let program = "START LI,0 DA(PRINT)\n SIO,0 2\nLOOP LW,2 LINE+1\n LD,4 LINE\n AW,2 4\n B LOOP
 BOUND 8\nPRINT DATA 1**24+BA(LINE),132\nLINE RES 33\n END START";
    let folder = Folder::with("print.s", program);
    folder.write(
        "try",
        format!(
            "stepi\n{}stepi 300\nprofile waits",
            "stepi\ncycles\n".repeat(4)
        ),
    );
    for banks in ["1", "2"] {
        let call = [
            "debug",
            "--bare",
            "print.s",
            "--script",
            "try",
            "--interleave",
            banks,
        ];
        let shown = folder.run(&call).succeeds().stdout;
        insta::assert_snapshot!(format!("cycles-{banks}"), shown);
    }
    debug("cycles", &["sum.s"]).fails(1, "no step comes before");
}

#[test]
fn what_can_never_stop_or_cannot_be_done_says_so() {
    for (script, status, reason) in [
        ("break tally.lisp:22", 1, "nothing could stop there"),
        ("break taly.lisp:2", 2, "did you mean tally.lisp?"),
        (
            "print COUNT",
            1,
            "COUNT is not bound here; &COUNT is the label",
        ),
        ("until SQ\nprint (CDR LIST)", 2, "say `eval (CDR LIST)`"),
        (
            "until SQ\neval (NOSUCH X)",
            1,
            "FUNCTION NOT DEFINED - EVAL - NOSUCH",
        ),
        ("until SQ\neval (CAR LIST", 1, "END OF FILE"),
        ("until SQ\neval CAR (LIST)", 2, "more than one form"),
        ("until SQ\neval (RETURN 1)", 1, "RETURN OUTSIDE PROG"),
        ("until SQ\neval (PROG () A (GO A))", 1, "has run too long"),
        ("until SQ\nup\nup", 1, "outermost frame"),
        ("until SQ\nset T = 1", 1, "T is a constant"),
        ("until SQ\nrwatch X", 1, "only for a change"),
        (
            "until *REFILL\nuntil SQ\nuntil *BINDING\nstep 2\nset SUM = 999",
            1,
            "middle of its own work",
        ),
        ("break SQ\ncommands\nbt", 2, "has no `end`"),
        (
            "break SQ\ncommands\nassert 0\nend\nc",
            1,
            "the commands of point 1",
        ),
        ("source try", 2, "more than 16 deep"),
    ] {
        debug(script, &["tally.lisp", "--max-instructions", "1000000"]).fails(status, reason);
    }
}

#[test]
fn the_source_level_costs_the_guest_nothing() {
    let folder = fixtures();
    for (file, line, dialect) in [
        ("tally.lisp", 10, &[][..]),
        ("tally.lisp", 10, &["--dialect", "evalquote"]),
        ("len.lisp", 3, &[]),
        ("append.lisp", 4, &["--dialect", "mccarthy"]),
    ] {
        let script =
            format!("break {file}:{line}\nc\nls 3\nbt\neval (CONS NIL NIL)\nln\nrls\ndelete\nc\n");
        folder.write("go", script);
        folder.run(&[&["run", file, "--stats", "run"], dialect].concat());
        folder
            .run(&[&["debug", file, "-x", "go", "--stats", "debug"], dialect].concat())
            .succeeds();
        let [run, debug] = ["run", "debug"].map(|name| {
            let stats: serde_json::Value = serde_json::from_str(&folder.read(name)).unwrap();
            ["instructions", "sigma_microseconds"].map(|key| stats[key].as_f64().unwrap())
        });
        assert_eq!(run, debug, "{file} {dialect:?}");
    }
}

#[test]
fn loaded_files_and_typed_lines_have_their_places() {
    let folder = fixtures();
    folder.write("main.lisp", "(load \"len.lisp\")\n:time (len '(z))\n");
    folder.write("go", "break len.lisp:4 if *count* == 0\nc\nsave moment\n");
    let stdout = folder
        .run(&["debug", "main.lisp", "-x", "go"])
        .succeeds()
        .stdout;
    assert!(stdout.contains("=> len.lisp:4, in LEN"), "{stdout}");
    folder.write("go", "until main.lisp:2\nc\n");
    let stdout = folder
        .run(&["debug", "moment", "-x", "go"])
        .succeeds()
        .stdout;
    assert!(
        stdout.contains("=> main.lisp:2") && stdout.contains("\n1\n"),
        "{stdout}"
    );

    let input = ":load len.lisp\n:debug (len '(a))\nbreak len.lisp:5\nc\nbt\nquit\n";
    let stdout = Outcome::of(folder.command(&["repl"]).write_stdin(input)).stdout;
    assert!(
        stdout.contains("#0  LEN with MY-LIST = (A), at len.lisp:5"),
        "{stdout}"
    );
}

#[test]
fn the_prompt_draws_circles_and_long_names() {
    let name = "A-NAME-THAT-IS-MUCH-LONGER-THAN-ANY-BOX";
    let input = format!("(setq x (list '{name}))\n:draw (rplacd x x)\n:draw\nx\n:draw\n");
    let stdout = Outcome::of(Folder::new().command(&["repl"]).write_stdin(input)).stdout;
    assert_eq!(
        stdout.matches(&format!(">#1\n │\n {name}\n")).count(),
        3,
        "{stdout}"
    );
}

#[test]
fn transcript_of_lisp_and_its_pictures() {
    let folder = fixtures();
    insta::assert_snapshot!("lisp", outline(&transcript("lisp.script", &folder)));
    let (ring, heap) = (folder.read("ring.svg"), folder.read("heap.svg"));
    assert!(ring.contains(">&lt;A&amp;B&gt;</text>") && !ring.contains("<A&B>"));
    assert_eq!(
        (
            ring.matches("<rect").count(),
            ring.matches("to shared").count()
        ),
        (4, 1)
    );
    assert!(heap.contains(">marked</text>") && heap.ends_with("</svg>\n"));
}

#[test]
fn a_pipe_goes_on_after_each_mistake_and_names_its_line() {
    let folder = fixtures();
    let outcome = Outcome::of(
        folder
            .command(&["debug", "sum.s"])
            .write_stdin(fixture("mistakes.script")),
    );
    assert_eq!(outcome.status, 2);
    assert_eq!(folder.read("sum.s"), fixture("sum.s"));
    insta::assert_snapshot!("mistakes", outcome.stdout + &outcome.stderr);
}

#[test]
fn a_script_ends_at_its_first_failure() {
    let failed =
        debug("step\n\nassert R1 == 5\nprint 1\n", &["sum.s"]).fails(1, "try:3: assertion failed");
    assert!(!failed.stdout.contains("00000001  1"));
    debug("# remark\nstpe\n", &["sum.s"])
        .fails(2, "try:2: there is no command stpe; did you mean step?");
    debug("quit\nassert 0\n", &["sum.s"]).succeeds();
    debug("continue\n", &["sum.s", "--max-instructions", "5"]).fails(1, "limit of 5 instructions");
    debug("", &["sum.s", "--panel"]).fails(2, "needs a terminal");
    debug("", &["absent.s"]).fails(2, "absent.s");
    Folder::with("bad.s", " LW,1 NOWHERE\n END\n")
        .run(&["debug", "bad.s"])
        .fails(1, "NOWHERE");
}

#[test]
fn under_the_monitor_io_means_its_transfers() {
    let outcome = debug("catch io\ncontinue\nassert PC == DONE - 1\n", &["sum.s"]).succeeds();
    assert!(outcome.stdout.contains("about to call M:PRINT"));
}

#[test]
fn only_print_starts_a_line_with_eight_digits() {
    let outcome = debug(
        "echo 12345678\nx/4 SUM\nregisters\ntrace 30\np -1\n",
        &["sum.s"],
    )
    .succeeds();
    let is_value = |line: &&str| line.bytes().take_while(u8::is_ascii_hexdigit).count() >= 8;
    assert_eq!(
        outcome.stdout.lines().filter(is_value).collect::<Vec<_>>(),
        ["FFFFFFFF  -1"]
    );
    assert!(outcome.stdout.contains("\n DEADBEEF IS"));
}

#[test]
fn a_snapshot_needs_no_other_file_and_says_what_is_wrong_with_it() {
    let folder = fixtures();
    folder.write("save", "step 7\nsave run\n");
    folder.run(&["debug", "sum.s", "-x", "save"]).succeeds();
    let saved = folder.read("run");

    let elsewhere = Folder::with("run", &saved);
    elsewhere.write(
        "go",
        "restore run\nlist ADD\ncontinue\nassert *SUM == 4321\n",
    );
    for args in [&["debug", "run", "-x", "go"][..], &["debug", "-x", "go"]] {
        assert!(
            elsewhere
                .run(args)
                .succeeds()
                .stdout
                .contains("Adds R2 to SUM")
        );
    }
    for (contents, reason) in [
        (saved.replacen("snapshot 1", "snapshot 2", 1), "format 2"),
        (saved[..saved.len() / 2].to_owned(), "truncated"),
        (saved.replacen(",0,", ",1,", 1), "damaged"),
    ] {
        elsewhere.write("run", contents);
        elsewhere.run(&["debug", "run"]).fails(2, reason);
    }
}

#[test]
fn a_punched_deck_is_debugged_from_load_with_the_labels_of_its_source() {
    let folder = fixtures();
    folder.run(&["punch", "sum.s", "-o", "deck"]).succeeds();
    folder.write(
        "go",
        "assert PC == X'26'\nuntil DONE\nwatch SUM\nrc\nassert *SUM == 4320\ndelete\nc\n",
    );
    let outcome = folder.run(&[
        "debug",
        "sum.s",
        "--cards",
        "deck",
        "--printer",
        "paper",
        "-x",
        "go",
    ]);
    assert!(outcome.succeeds().stdout.contains("nothing can wake it"));
    assert_eq!(folder.read("paper").matches("DEADBEEF").count(), 1);
}

#[test]
fn the_panel_is_drawn_into_a_file() {
    let folder = fixtures();
    folder.write("go", "break ADD\ncontinue\necho <&>\n");
    folder
        .run(&["debug", "sum.s", "-x", "go", "--picture", "panel.svg"])
        .succeeds();
    let picture = folder.read("panel.svg");
    for text in ["AWM,2", "00000FA0", "&lt;&amp;&gt;", "►"] {
        assert!(picture.contains(&format!(">{text}</text>")), "{text}");
    }
}
