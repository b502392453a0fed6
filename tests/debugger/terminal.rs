//! The console and the panel, through a pseudo-terminal.

use std::process::Command;

use rexpect::session::PtySession;

use crate::common::Folder;
use crate::session::fixtures;

const PATIENCE_MILLISECONDS: u64 = 60_000;
const ENDLESS: &str = " SYSTEM SIG7\n SYSTEM BPM\nSTART M:PRINT (MESS,TEXT)\nLOOP AI,1 1\n B LOOP\nTEXT TEXTC 'RUNNING'\n END START\n";

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Folder, args: &str) -> Self {
        let mut command = Command::new("sh");
        let script = format!("stty cols 120 rows 40; exec \"$0\" debug {args}");
        command
            .args(["-c", &script, env!("CARGO_BIN_EXE_sigma7")])
            .current_dir(folder.path(""));
        command
            .env("TERM", "xterm")
            .env("XDG_STATE_HOME", folder.path("state"))
            .env_remove("NO_COLOR");
        Self(rexpect::session::spawn_command(command, Some(PATIENCE_MILLISECONDS)).unwrap())
    }

    /// Presses keys, and waits for a text.
    #[track_caller]
    fn press(&mut self, keys: &str, answer: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self.0.exp_string(answer).unwrap();
    }

    /// The same, at the console's next prompt.
    #[track_caller]
    fn enter(&mut self, keys: &str, answer: &str) {
        self.press("", "(sigma7) ");
        self.press(keys, answer);
    }
}

#[test]
fn the_console_completes_repeats_edits_and_remembers() {
    let folder = fixtures();
    let mut terminal = Terminal::open(&folder, "sum.s");
    terminal.enter("tbre\t AD\t\r", "Breakpoint 1 at 04C06 <ADD>");
    terminal.enter("contineu\r", "did you mean continue?");
    terminal.enter("step\r", "step 1,");
    terminal.enter("\r", "step 2,");
    terminal.enter("rint R1+6\x01p\r", "0000000A  10");
    terminal.enter("\x04", "\n");
    terminal.0.exp_eof().unwrap();

    let mut terminal = Terminal::open(&folder, "sum.s");
    terminal.enter("\x1B[A\r", "00000006  6");
}

#[test]
fn control_c_stops_a_run_and_the_session_goes_on() {
    let folder = Folder::with("loop.s", ENDLESS);
    let mut terminal = Terminal::open(&folder, "loop.s");
    terminal.enter("continue\r", "RUNNING");
    terminal.press("\x03", "Interrupted.");
    terminal.enter("print R1 > 0\r", "00000001  1");
    terminal.enter("half a line\x03", "\n");
    terminal.enter("goto 2\r", "step 2,");
}

#[test]
fn the_panel_steps_runs_takes_commands_and_gives_the_terminal_back() {
    let folder = fixtures();
    let mut terminal = Terminal::open(&folder, "sum.s --panel --picture last.svg");
    terminal.press("", "Registers");
    terminal.press("ssS2:print R1*1000+SENSE\r", "4004");
    terminal.press("+++ ", "DEADBEEF");
    terminal.press("q", "\x1B[?1049l");
    terminal.press("", "DEADBEEF IS NOT A VALUE");
    terminal.0.exp_eof().unwrap();
    let picture = folder.read("last.svg");
    assert!(picture.contains(">flat</text>") && picture.contains(">ended.</text>"));
}

#[test]
fn control_c_stops_a_command_of_the_panel() {
    let folder = Folder::with("loop.s", ENDLESS);
    let mut terminal = Terminal::open(&folder, "loop.s --panel");
    terminal.press("", "Registers");
    terminal.press(":until TEXT\r\x03", "Interrupted.");
}
