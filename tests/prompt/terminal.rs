//! The prompt, driven through a pseudo-terminal.

use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::common::Folder;

/// Ends a test that hangs, and times nothing.
const PATIENCE_MS: u64 = 60_000;
/// The line editor sends this, to ask for bracketed paste, when it starts on a line.
const EDITING: &str = "\x1B[?2004h";

struct Terminal(PtySession);

impl Terminal {
    fn open(home: &Folder, dialect: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sigma7"));
        command.args(["repl", "--dialect", dialect]);
        command
            .env("TERM", "xterm")
            .env("XDG_STATE_HOME", home.path(""));
        let mut terminal = Self(spawn_command(command, Some(PATIENCE_MS)).unwrap());
        terminal.sees(":help").sees(EDITING).sees("> ");
        terminal
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    /// Types keys, and waits for a line of output and the next prompt.
    #[track_caller]
    fn asks(&mut self, keys: &str, answer: &str) -> &mut Self {
        self.types(keys)
            .sees(&format!("{answer}\r\n"))
            .sees(EDITING)
    }

    fn leaves(&mut self) {
        self.types("\x04").0.exp_eof().unwrap();
    }
}

#[test]
fn lines_are_edited_completed_continued_and_recalled() {
    let home = Folder::new();
    Terminal::open(&home, "eval")
        .asks("(defun triple-it (n)\r(* n 3))\r", "TRIPLE-IT")
        .asks("(tripl\t 111)\r", "333")
        .asks("\x1B[A\x1B[D\x7F2\r", "336")
        .asks("* 7 111)\x01(\r", "777")
        .asks(":ti\t\r", "collections 0")
        .asks("(triple-it 'a)\r", "ARGUMENT - A, in TRIPLE-IT")
        .asks("(+ 4000 444)\r", "4444")
        .leaves();
    Terminal::open(&home, "eval")
        .asks("\x1B[A\r", "4444")
        .leaves();
}

#[test]
fn ctrl_c_returns_to_the_prompt_with_all_definitions() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home, "eval");
    terminal.asks("(defun double (n) (* n 2))\r", "DOUBLE");
    for endless in [
        "(prog () again (list 1 2) (go again))",
        // This one stays inside a single SUBR.
        "(let ((a (list 1)) (b (list 1))) (equal (rplacd a a) (rplacd b b)))",
    ] {
        terminal
            .types(&format!("(progn (print 'begun) {endless})\r"))
            .sees("BEGUN\r\n")
            .asks("\x03", "INTERRUPTED")
            .asks("(double 444)\r", "888");
    }
    terminal
        .types("(double (car\r")
        .sees("car")
        .types("\x03")
        .sees(EDITING);
    terminal.asks("(double 333)\r", "666");
    terminal.types("(read)\r").sees(EDITING).sees(". ");
    terminal
        .asks("\x03", "INTERRUPTED")
        .asks("(double 222)\r", "444")
        .leaves();
}

#[test]
fn a_paste_loses_nothing() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home, "eval");
    let lines = "(setq n\r\t(+ n 1))\r".repeat(40);
    terminal.asks(&format!("(setq n 7000)\r{lines}(* n 2)\r"), "14080");
    terminal.asks(&format!("\x1B[200~{lines}(* n 2)\x1B[201~\r"), "14160");
    // Ctrl-D that is typed ahead counts too.
    terminal.types("(length (reverse oblist))\r").leaves();
}

#[test]
fn a_doublet_may_take_two_entries() {
    let home = Folder::new();
    let mut terminal = Terminal::open(&home, "evalquote");
    terminal.types("cons\r").sees(EDITING).sees(". ");
    terminal.asks("(a\rb)\r", "(A . B)").leaves();
}
