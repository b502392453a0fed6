//! Places in the user's source, the collector's steps, and commands in slices.

use std::io::Read;

use flate2::read::GzDecoder;
use sigma7_debugger::{Lisp, SourceView, Use};
use sigma7_machine::Limit;
use sigma7_media::text::Text;
use sigma7_session::System;
use sigma7_session::prompt::{Dialect, Pause, Prompt, whole};

use crate::session::{Session, fixture};

/// The same forms come again and again, so only their surroundings tell them apart.
const ALIKE: &str = "DEFINE ((
  (ONE (LAMBDA (X) (CONS (CAR X)
                         (CAR X))))
  (TWO (LAMBDA (X) (CONS (CAR X)
                         (CAR X))))
))
ONE ((1)) TWO ((1))
RECLAIM ()
(LAMBDA (X) (LIST (TWO X) (RECLAIM) (ONE X) (CAR X))) ((1))
ONE ((1))
ONE ((1))
";

fn at_prompt(dialect: Dialect, system: &System, text: &str) -> Session {
    let text = Text::decode("own.lisp", text.as_bytes()).unwrap();
    Session::on(
        whole(dialect, system, &text, &mut |_, _| unreachable!())
            .unwrap()
            .0,
    )
}

/// The line and the column of the form at each stop that a command comes to.
fn places(session: &mut Session, command: &str) -> Vec<(u32, u32)> {
    let place = || {
        let answer = session.run(command);
        answer.iter().find(|line| line.starts_with("Evaluating"))?;
        let start = session
            .debugger
            .source_view()
            .unwrap()
            .marked
            .unwrap()
            .start;
        Some((start.line, start.column))
    };
    std::iter::from_fn(place).collect()
}

#[test]
fn forms_that_are_alike_are_told_apart_in_both_directions_and_after_collections() {
    let [one, two] = [2, 4].map(|line| vec![(line, 20), (line, 26), (line + 1, 26)]);
    let expected = [
        &[(1, 1), (7, 1)][..],
        &one,
        &[(7, 11)],
        &two,
        &[(8, 1), (9, 1), (9, 13), (9, 19)],
        &two,
        &[(9, 27), (9, 37)],
        &one,
        &[(9, 45), (10, 1)],
        &one,
        &[(11, 1)],
        &one,
    ]
    .concat();
    let stressed = System {
        gc_stress: true,
        ..System::default()
    };
    for mut session in [
        Session::of("alike.lisp", ALIKE),
        at_prompt(Dialect::Evalquote, &stressed, ALIKE),
    ] {
        assert_eq!(places(&mut session, "lisp-step"), expected);
        let mut backwards = places(&mut session, "reverse-lisp-step");
        backwards.reverse();
        assert_eq!(backwards, expected);
    }
}

#[test]
fn a_line_is_caught_as_often_backwards_as_forwards() {
    let mut session = Session::of("alike.lisp", ALIKE);
    session.run("break alike.lisp:3");
    assert_eq!(session.debugger.breakpoint_lines("alike.lisp"), [3]);
    let mut forwards = session.stops("continue");
    assert_eq!(forwards.len(), 4);
    forwards.reverse();
    assert_eq!(session.stops("reverse-continue"), forwards);
}

#[test]
fn a_line_of_compiled_code_stops_at_its_function() {
    let mut session = Session::of("compiled.lisp", &fixture("tally.lisp"));
    let stop = session.run("break compiled.lisp:14\ncontinue 2");
    assert_eq!(stop[0], "Breakpoint 1, TREE with N = 1, compiled");
    assert_eq!(session.run("up\neval (LIST N (SQ N))"), ["(2 4)"]);
    assert_eq!(
        session.run("down\nset N = 0\ndelete\nfinish")[0],
        "Value: 0"
    );
}

#[test]
fn on_entry_to_a_function_the_marked_form_is_the_one_that_is_passed_over() {
    let mut session = Session::of("tally.lisp", &fixture("tally.lisp"));
    assert_eq!(session.run("until SQ\nuntil SQ\nlisp-next")[0], "Value: 4");
}

#[test]
fn a_form_that_has_ended_is_shown_with_its_value() {
    let mut session = Session::of("tally.lisp", &fixture("tally.lisp"));
    session.run("until SQ\nuntil SQ\nfinish");
    let SourceView {
        file,
        line,
        marked,
        value,
        ..
    } = session.debugger.source_view().unwrap();
    let columns = marked.map(|span| (span.start.column, span.end.column));
    assert_eq!(
        (file, line, columns, value),
        ("tally.lisp", 6, Some((27, 42)), Some("4".into()))
    );
    session.run("view machine");
    assert!(session.debugger.source_view().unwrap().file.ends_with(".s"));
}

#[test]
fn a_new_value_leaves_storage_sound_even_if_it_takes_a_collection() {
    let system = System {
        gc_stress: true,
        ..System::default()
    };
    let mut session = at_prompt(Dialect::Evalquote, &system, &fixture("rev.lisp"));
    session.run("until REV\nset L = '(1000 NEW 1.5)\nuntil COLLECTEND");
    Lisp::of(session.debugger.machine())
        .unwrap()
        .heap
        .check_collected()
        .unwrap();
    assert_eq!(session.run("start\nlisp-next")[0], "Value: (1.5 NEW 1000)");
}

#[test]
fn each_cell_is_marked_and_swept_in_a_step_of_its_own() {
    let system = System {
        free_cells: Some(64),
        ..System::default()
    };
    let mut session = at_prompt(Dialect::Evalquote, &system, &fixture("rev.lisp"));
    let chart = |session: &Session| session.debugger.scene().lisp().unwrap().chart();
    session.run("gc-step");
    let (mut deeds, mut last) = (Vec::new(), chart(&session).cells().to_vec());
    loop {
        let reason = session.run("gc-step").remove(0);
        let chart = chart(&session);
        let changes: Vec<_> = last
            .iter()
            .zip(chart.cells())
            .filter(|(old, new)| old != new)
            .collect();
        let (deed, rest) = reason.split_once(' ').unwrap();
        match deed {
            "Marked" => assert_eq!(changes, [(&Use::Taken, &Use::Marked)]),
            "Kept" => assert_eq!(changes, [(&Use::Marked, &Use::Taken)]),
            "Freed" if rest.starts_with("cell ") => {
                assert_eq!(changes, [(&Use::Taken, &Use::Free)])
            }
            "Freed" => panic!("the runs here are too short to be freed at once: {reason}"),
            "Marking" => {}
            _ => break,
        }
        // The picture says what the text does.
        assert!(
            chart
                .svg()
                .contains(chart.lines()[0].split(';').next().unwrap())
        );
        if let ("Kept" | "Freed", Some(cell)) = (deed, rest.get(5..9)) {
            let why = session
                .run(&format!("goto {}\nwhy X'{cell}'", session.now()))
                .remove(0);
            assert_eq!(why.contains("is free"), deed == "Freed", "{why}");
        }
        last = chart.cells().to_vec();
        deeds.push(deed.to_owned());
    }
    let count = |deed| deeds.iter().filter(|&it| it == deed).count();
    assert_eq!(
        (count("Marked"), count("Kept") + count("Freed")),
        (count("Kept"), 64)
    );
    assert!(count("Freed") > 5);
}

#[test]
fn the_map_follows_the_sweep_of_a_long_run() {
    let program =
        "DEFINE (((WASTE (LAMBDA (N) (PROG () A (LIST N N N N N N N N) (GO A))))))\nWASTE (1)\n";
    let system = System {
        free_cells: Some(130),
        ..System::default()
    };
    let mut session = at_prompt(Dialect::Evalquote, &system, program);
    let free = |session: &Session| {
        let chart = session.debugger.scene().lisp().unwrap().chart();
        chart.cells().iter().filter(|&&it| it == Use::Free).count()
    };
    session.run("catch sweep\ncontinue");
    let mut freed = 0;
    loop {
        let reason = session.run("gc-step").remove(0);
        freed += match Vec::from_iter(reason.split([' ', ',']))[..] {
            ["Freed", "cells", first, "to", last, ..] => {
                let [first, last] = [first, last].map(|it| usize::from_str_radix(it, 16).unwrap());
                last + 1 - first
            }
            ["Freed", ..] => 1,
            _ => 0,
        };
        assert_eq!(free(&session), freed, "{reason}");
        if reason.ends_with("has ended.") {
            break assert!(freed > 60);
        }
    }
}

#[test]
fn why_tells_garbage_from_what_the_collector_will_keep() {
    let mut session = Session::of("tally.lisp", &fixture("tally.lisp"));
    session.run("until SQ\nlisp LIST\nuntil TREE");
    assert!(session.run("why $1")[0].contains("(1 2 3), is garbage"));
    let path = session.run("reverse-continue\nuntil SQ\nwhy cdr(cdr(LIST))");
    assert!(
        path[0].contains("kept alive") && path.last().unwrap().ends_with("(3)"),
        "{path:?}"
    );
}

#[test]
fn any_command_goes_in_slices_and_can_be_stopped() {
    let mut session = Session::of(
        "loop.lisp",
        "DEFINE (((SPIN (LAMBDA () (PROG () A (GO A))))))\nSPIN ()\n",
    );
    session.run("step 90000000\nwatch ERRORS");
    for (command, moves) in [
        ("continue", true),
        ("finish", true),
        ("gc-step", true),
        ("reverse-continue", true),
        ("profile", false),
        ("backtrace machine", false),
        ("eval (SPIN)", false),
    ] {
        session.run("goto 90000000\nlisp-step");
        let (Session { debugger, recorder }, mut longest) = (&mut session, 0);
        let start = debugger.machine().instructions();
        debugger.begin(command, recorder).unwrap();
        for _ in 0..12 {
            let before = debugger.machine().instructions();
            debugger.resume(recorder).unwrap();
            longest = longest.max(debugger.machine().instructions().saturating_sub(before));
        }
        assert!(
            debugger.is_busy() && longest <= 1 << 21,
            "{command}: {longest}"
        );
        assert_eq!(
            debugger.interrupt(recorder).is_err(),
            command.starts_with("eval")
        );
        assert!(!debugger.is_busy());
        assert_eq!(
            debugger.machine().instructions() != start,
            moves,
            "{command}"
        );
    }
    assert!(session.debugger.advance(Limit::NONE, &mut session.recorder));
}

#[test]
fn a_function_is_caught_at_full_speed_however_it_comes_to_be_defined() {
    let program = "\
        (defun churn (n) (if (= n 0) 0 (progn (list n n n) (churn (- n 1)))))
        (churn 9000)
        (defun late (x) x) (late 1) (churn 9000) (late 2)
        (defun late (y) (list y)) (mapcar 'late '(3)) (mapcar late '(4))
        (setq late (lambda (z) z)) (late 5)";
    for program in [program, program.split("(setq").next().unwrap()] {
        let mut session = at_prompt(Dialect::Eval, &System::default(), program);
        session.run("break LATE");
        let mut stops = session.stops("continue");
        let calls =
            ["X = 1", "X = 2", "Y = 3", "Y = 4", "Z = 5"].map(|it| format!("LATE with {it}"));
        assert!(
            stops
                .iter()
                .map(|it| &it.1)
                .eq(&calls[..4 + program.matches("setq").count()]),
            "{stops:?}"
        );
        stops.reverse();
        assert_eq!(session.stops("reverse-continue"), stops);
    }
}

#[test]
fn lines_typed_at_a_terminal_are_numbered_in_turn() {
    let mut prompt = Prompt::new(Dialect::Eval, &System::default(), None);
    prompt.enter("(defun twice (x)\n  (list x x))\n:debug (twice 1)");
    while prompt.advance(Limit::NONE) != Pause::WantsDebugger {
        prompt.take_output();
    }
    let stop = Session::on(prompt.lend().0).run("break typed:1\ncontinue");
    assert!(stop[1].starts_with("=> typed:2, in TWICE"), "{stop:?}");
    assert_eq!(stop[2], "      2    (list x x))");
}

#[test]
fn a_snapshot_of_the_first_release_is_debugged_by_its_source() {
    let mut bytes = Vec::new();
    let packed = include_bytes!("../formats/stored/version-1.snapshot.gz");
    GzDecoder::new(&packed[..]).read_to_end(&mut bytes).unwrap();
    let mut session = Session::of("other.lisp", "CAR ((A))");
    session.recorder.files.insert("old".into(), bytes);
    let stop = session.run("restore old\nuntil CONS");
    assert!(
        stop[1].contains(".lisp:") && stop[1].contains(", in DOWN"),
        "{stop:?}"
    );
    assert_eq!(
        session.run("set N = 1000\neval (LIST N (RECLAIM))"),
        ["(1000 NIL)"]
    );
    assert!(session.run("why N")[0].contains("kept alive"));
}

#[test]
fn a_stack_overflow_shows_its_calls_and_their_own_characters() {
    let program = "(defun down (n word) (+ 1 (down (+ n 1) word)))\n(down 0 \"é\")";
    let mut session = at_prompt(Dialect::Eval, &System::default(), program);
    let calls = session.run("tbreak /some/folder/own.lisp:2\ncatch error\ncontinue 2\nbacktrace");
    assert!(calls[0].starts_with("#0  DOWN"), "{calls:?}");
    assert!(
        calls[calls.len() - 2].ends_with("DOWN with N = 0, WORD = \"é\", at own.lisp:1"),
        "{calls:?}"
    );
    assert_eq!(session.run("up 9999\neval (+ n 1000)"), ["1000"]);
}

#[test]
fn a_compiled_defun_shows_its_floats_and_the_variables_that_a_closure_shares() {
    let program = "(defun inner (x y &optional z) (list x y z))
        (defun outer (n) (list (inner (* n 1.5) (- 0.25 n)) (lambda () n)))
        (list (outer 1) (outer 2) (outer 3))";
    let system = System {
        compile: true,
        ..System::default()
    };
    let mut session = at_prompt(Dialect::Eval, &system, program);
    session.run("break function INNER if X > 4\ncontinue");
    let frames = session.run("backtrace");
    assert!(
        frames[0].contains("INNER with X = 4.5, Y = -2.75, compiled"),
        "{frames:?}"
    );
    assert!(
        frames[1].contains("OUTER with N = 3, compiled"),
        "{frames:?}"
    );
    assert_eq!(session.run("eval (+ x y)"), ["1.75"]);
    session.run("up");
    assert_eq!(session.run("eval (list n)"), ["(3)"]);
}
