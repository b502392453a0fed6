//! Standard input and output as one of CP-V's terminals, with nobody at the operator's.

use std::time::Duration;

use anyhow::{bail, ensure};
use sigma7_isa::SigmaTime;
use sigma7_machine::io::Keystroke;
use sigma7_session::boot::{Action, Call, Ending, Phase, Turn, Verdict};

use super::keyboard::{Input, Keyboard};
use super::paper;
use super::site::Site;
use crate::output::Output;

/// CP-V is up after two or three minutes, unless it has a great many files to look over.
const LONGEST_START: SigmaTime = SigmaTime::from_secs(3600);
/// A pipe's next line waits until the guest has rested, and said nothing, for this long.
const PIPE_PAUSE: SigmaTime = SigmaTime::from_millis(120);

pub struct UserSeat {
    keyboard: Keyboard,
    /// Takes the operator's typescript.
    log: Option<Output>,
    call: Option<Call>,
    is_greeted: bool,
    is_leaving: bool,
    /// When the guest was last at work.
    active_at: SigmaTime,
}

impl UserSeat {
    pub fn new(log: Option<Output>) -> Self {
        Self {
            keyboard: Keyboard::open_as_terminal(),
            log,
            call: None,
            is_greeted: false,
            is_leaving: false,
            active_at: SigmaTime::ZERO,
        }
    }

    /// Brings the system up, serves the user, and shuts it down.
    pub fn attend(mut self, site: &mut Site) -> anyhow::Result<Verdict> {
        site.paper.is_raw = self.keyboard.is_raw();
        let verdict = self.take_turns(site);
        site.paper.is_raw = false;
        verdict
    }

    fn take_turns(&mut self, site: &mut Site) -> anyhow::Result<Verdict> {
        loop {
            let is_deserted = self.keyboard.is_closed() && !site.exchange.is_listening();
            let (turn, typescript) = site.take_turn(!self.is_greeted || is_deserted)?;
            if let Some(log) = self.log.as_mut().filter(|_| !typescript.is_empty()) {
                paper::put(log, typescript.as_bytes())?;
            }
            for line in site.operator.take_troubles() {
                site.paper.remark(&format!("CP-V reports: {line}"));
            }
            if let Some(verdict) = site.verdict(turn) {
                return Ok(verdict);
            }
            ensure!(
                self.is_greeted || site.machine.now() < LONGEST_START,
                "the system did not come up; --console FILE keeps what it told the operator"
            );
            // If nobody reads the output any more, the system is still shut down properly.
            let is_unread = self.show_output(site).is_err();
            let has_quit = self.take_keys(site, turn) | site.take_quit() || is_unread;
            let is_over = is_deserted && site.has_settled();
            if has_quit && site.operator.phase() == Phase::Starting {
                return Ok(site.cut(Ending::Quit));
            } else if (has_quit || is_over) && !self.is_leaving {
                site.paper.remark("shutting CP-V down");
                site.operator.shut_down(site.machine.now());
                self.is_leaving = true;
            } else if self.is_leaving && !site.operator.is_shutting_down() {
                bail!("CP-V did not shut down, so its disks are as after a power cut");
            }
            let (host, is_resting) = (site.host_time(), matches!(turn, Turn::Resting(_)));
            let io = site.machine.io_mut();
            let typed =
                (self.call.as_mut()).is_some_and(|call| call.type_keys(io, host, is_resting));
            if typed || !is_resting {
                self.active_at = site.machine.now();
            }
            site.serve(turn, typed);
        }
    }

    /// Calls in as soon as the system is up, and again whenever it hangs up.
    fn show_output(&mut self, site: &mut Site) -> std::io::Result<()> {
        let io = site.machine.io_mut();
        let output = (self.call.as_ref()).map_or_else(Vec::new, |call| call.take_output(io));
        self.call.take_if(|call| !call.is_connected(io));
        if self.call.is_none() && site.operator.phase() == Phase::Up {
            self.call = Call::place(io, &site.installation.startup.line_modes, |_| true);
        }
        if !output.is_empty() {
            (self.is_greeted, self.active_at) = (true, site.machine.now());
        }
        let text = String::from_utf8_lossy(&output);
        match self.keyboard.is_raw() {
            _ if self.is_leaving => Ok(()),
            true => site.paper.show(&text),
            false => site.paper.show(&text.replace('\r', "")),
        }
    }

    /// Says whether the user has asked to leave.
    fn take_keys(&mut self, site: &Site, turn: Turn) -> bool {
        let is_ready = self.is_greeted
            && matches!(turn, Turn::Resting(_))
            && site.machine.now() >= self.active_at + PIPE_PAUSE;
        while let Some(call) = &mut self.call
            && (self.keyboard.is_raw() || is_ready && !call.has_keys())
            && let Some(input) = self.keyboard.next(Duration::ZERO)
        {
            match input {
                Input::Quit => return true,
                Input::Key(key) => call.press(key),
                Input::Action(Action::Type(text)) => {
                    for code in text.replace('\n', "\r").bytes().filter(u8::is_ascii) {
                        call.press(Keystroke::Character(code));
                    }
                }
                Input::Action(_) => {}
            }
        }
        false
    }
}
