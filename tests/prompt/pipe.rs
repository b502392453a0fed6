//! The REPL without a terminal: files, long lines and the commands.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;

use crate::common::{Folder, Outcome, PATIENCE, sigma7};
use crate::repl;

#[test]
fn there_is_no_banner_or_prompt() {
    for dialect in ["eval", "mccarthy", "evalquote"] {
        let outcome = repl(&["--dialect", dialect], "\n");
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("", ""));
    }
}

#[test]
fn a_value_of_any_length_is_one_line() {
    // Every length near the printer's width and twice that, and some far longer.
    let lengths = (1..=110).chain([3000]);
    let lists: Vec<_> = lengths
        .map(|n| format!("(({}B))", "A ".repeat(n)))
        .collect();
    let odd = lists.iter().map(|list| list.replace('B', "BB"));
    let lists: Vec<_> = lists.iter().cloned().chain(odd).collect();
    let each = |before: &str, after: &str| -> String {
        let lines = lists.iter().map(|list| format!("{before}{list}{after}\n"));
        lines.collect()
    };
    let doublets = repl(&["--dialect", "evalquote"], each("QUOTE (", ")"));
    for printed in [repl(&[], each("'", "")).stdout, doublets.stdout] {
        assert_eq!(printed.lines().count(), lists.len());
        for (line, list) in printed.lines().zip(&lists) {
            assert_eq!(line, list);
        }
    }

    let lengths = (0..8).chain(60..210).chain([5000]);
    let strings: String = lengths
        .map(|n| format!("\"{}\"\n", " ".repeat(n)))
        .collect();
    assert_eq!(repl(&[], strings.clone()).stdout, strings);
}

#[test]
fn strings_are_collected() {
    let strings: String = (0..2000).map(|n| format!("\"string {n}\"\n")).collect();
    let input = format!("(setq s \"kept\")\n{strings}(eq s \"kept\")\n");
    let outcome = repl(&["--memory", "64K"], input);
    assert_eq!(outcome.stdout, format!("\"kept\"\n{strings}T\n"));
}

#[test]
fn each_answer_comes_before_the_next_line_is_sent() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sigma7"));
    command.arg("repl").stdin(Stdio::piped());
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let (sender, answers) = mpsc::channel();
    thread::spawn(move || lines.try_for_each(|line| sender.send(line)));
    for (line, answer) in [("(setq x 2)", "2"), ("(* x\n21)", "42")] {
        writeln!(child.stdin.as_mut().unwrap(), "{line}").unwrap();
        assert_eq!(answers.recv_timeout(PATIENCE).unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn input_may_be_saved_in_any_form() {
    let utf16 = "\u{FEFF}'a\r\n\"é\"\r\n".encode_utf16();
    let utf16: Vec<u8> = utf16.flat_map(u16::to_le_bytes).collect();
    let others: [&[u8]; 3] = [
        "\u{FEFF}‘a\r\n\t\"é\"".as_bytes(),
        "'a\r\"é\"\r".as_bytes(),
        b"'a\n\"\xE9\"\n",
    ];
    for input in others.into_iter().chain([&*utf16]) {
        assert_eq!(repl(&[], input).stdout, "A\n\"é\"\n");
    }
}

#[test]
fn a_terminal_control_in_a_string_is_shown_and_not_obeyed() {
    let shown = repl(&[], "\"\x1B[2J\"\n").stdout;
    assert!(shown.contains("[2J") && !shown.contains('\x1B'), "{shown}");
}

#[test]
fn files_load_without_their_values() {
    let folder = Folder::with("lib/one.lisp", ":load two.lisp\n(defun one () (two))\n");
    folder.write(
        "lib/two.lisp",
        "(print 'loading)\noops\n(defun two () 2)\n(open",
    );
    folder.write("self.lisp", ":load self.lisp\n:load self.lisp\n");
    let input = "(one)\n:load \"lib/two.lisp\"\n:load none\n:load self.lisp\n3\n:quit\n4\n";
    let mut command = folder.command(&["repl", "lib/one.lisp"]);
    let outcome = Outcome::of(command.write_stdin(input)).succeeds();
    assert_eq!(outcome.stdout, "LOADING\n2\nLOADING\n3\n");
    for message in [
        "two.lisp:2: error: UNBOUND VARIABLE - EVAL - OOPS",
        "two.lisp:4:1: error: END OF FILE",
        "<stdin>:3: error: none: cannot be read",
        "self.lisp:1: error: self.lisp: files load each other",
    ] {
        assert!(outcome.stderr.contains(message), "{}", outcome.stderr);
    }
    folder
        .run(&["repl", "none"])
        .fails(2, "none: cannot be read");
}

#[test]
fn a_job_deck_loads_as_far_as_its_stop() {
    let deck = "!JOB\n!LISP DB\nDEFINE (((ONE (LAMBDA () 1))))\nSTOP)))\nPRINT (DATA)\n!FIN\n";
    let folder = Folder::with("deck.job", deck);
    let mut command = folder.command(&["repl", "--dialect", "evalquote", "deck.job"]);
    let outcome = Outcome::of(command.write_stdin("ONE ()\n")).succeeds();
    assert_eq!((&*outcome.stdout, &*outcome.stderr), (" 1\n", ""));
}

#[test]
fn time_counts_conses_and_collections() {
    let definition = "(define (make n) (prog () more (cons 1 2) \
                      (if (zerop (setq n (sub1 n))) (return 'made) (go more))))";
    let fill = "(prog (n) (setq n 250) more (make 200) (if (> (setq n (sub1 n)) 0) (go more)))";
    let input = format!("{definition}\n:time (list 1\n2 3)\n(reclaim)\n:time\n:time {fill}\n");
    let outcome = repl(&[], input);
    assert_eq!(outcome.stdout, "MAKE\n(1 2 3)\nNIL\nNIL\n");
    let lines: Vec<_> = outcome.stderr.lines().collect();
    assert!(lines.iter().all(|line| line.starts_with("Sigma time ")));
    assert!(lines[0].ends_with("conses 3, collections 0"), "{lines:?}");
    assert!(lines[1].ends_with("conses 0, collections 1"), "{lines:?}");
    // 50,000 by CONS, three for each call of MAKE, and two for the variable of the PROG.
    assert!(
        lines[2].ends_with("conses 50752, collections 2"),
        "{lines:?}"
    );
}

#[test]
fn help_names_every_command() {
    let help = repl(&[], ":help\n").stdout;
    for command in [":load", ":time", ":draw", ":debug", ":quit"] {
        assert!(help.contains(command), "{help}");
    }
}

#[test]
fn the_instruction_limit_ends_an_endless_loop() {
    let mut command = sigma7();
    command.args(["repl", "--max-instructions", "1000000"]);
    command.write_stdin("1\n(prog () a (go a))\n2\n");
    let outcome = Outcome::of(&mut command).fails(1, "limit of 1000000 instructions");
    assert_eq!(outcome.stdout, "1\n");
}

#[test]
fn draw_shows_boxes_with_the_dialect_s_own_names() {
    let drawn = |args: &[&str], input: &str| repl(args, input).stdout;
    let boxes = "[●|●]──>[●|/]\n │       │\n";
    let expected = format!("{boxes} A       T\n");
    assert_eq!(drawn(&[], ":draw (list 'a (atom 1))\n"), expected);
    let expected = format!("(a b)\n{boxes} a       b\n");
    assert_eq!(
        drawn(&["--dialect", "mccarthy"], "'(a b)\n:draw\n"),
        expected
    );
}

#[test]
fn debug_stops_in_a_function_of_this_session_and_comes_back() {
    let cases = [
        ("eval", "(defun pair (x y) (cons x y))", "(pair 'a 'b)"),
        ("mccarthy", "(defun pair (x y) (cons x y))", "(pair 'a 'b)"),
        (
            "evalquote",
            "DEFINE (((PAIR (LAMBDA (X Y) (CONS X Y)))))",
            "PAIR (A B)",
        ),
    ];
    for (dialect, definition, call) in cases {
        for leaving in ["quit", "continue\nquit"] {
            let commands = format!("break function PAIR\ncontinue\n{leaving}");
            let input = format!("{definition}\n:debug {call}\n{commands}\n{call}\n");
            let outcome = repl(&["--dialect", dialect], input);
            assert_eq!(outcome.stderr, "");
            let shown = outcome.stdout.to_ascii_uppercase();
            assert!(shown.contains("PAIR WITH X = A, Y = B"), "{shown}");
            assert_eq!(shown.matches("\n(A . B)").count(), 2, "{shown}");
        }
    }
}
