//! `run` at a terminal, and at the head of a pipe.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::common::Folder;
use crate::source;

const PATIENCE_MILLISECONDS: u64 = 120_000;

fn command(folder: &Folder, args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sigma7"));
    command
        .current_dir(folder.path(""))
        .args(args)
        .env("TERM", "xterm");
    command
}

#[test]
fn a_long_run_shows_progress_and_ctrl_c_keeps_the_old_punch_file() {
    let folder = Folder::with("loop.s", source(" M:WRITE M:PO,(BUF,ONE),(SIZE,3)\n B $"));
    folder.write("cards", "OLD\n");
    let command = command(
        &folder,
        &["run", "loop.s", "--punch", "cards", "--speed", "1"],
    );
    let mut terminal =
        rexpect::session::spawn_command(command, Some(PATIENCE_MILLISECONDS)).unwrap();
    terminal.exp_string("s of Sigma time").unwrap();
    terminal.send_control('c').unwrap();
    terminal.exp_string("interrupted by Ctrl-C").unwrap();
    terminal.exp_eof().unwrap();
    assert_eq!(folder.read("cards"), "OLD\n");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn a_closed_pipe_ends_an_endless_printer_quietly() {
    let folder = Folder::with("loop.s", source(" SHOW,1\n B START"));
    let mut command = command(&folder, &["run", "loop.s"]);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();
    let end = child.wait_with_output().unwrap();
    assert_eq!((end.status.code(), end.stderr.len()), (Some(0), 0));
}
