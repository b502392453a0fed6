//! The terminal between two lines.

/// While this lives, what is typed or pasted during an evaluation waits for the line editor as
/// it was sent. The terminal's own editing would echo it, cut long lines and swallow Ctrl-D.
#[cfg(unix)]
pub struct TypeAhead(Option<nix::sys::termios::Termios>);

#[cfg(unix)]
impl TypeAhead {
    pub fn keep() -> Self {
        use nix::sys::termios::{InputFlags, LocalFlags, SetArg, tcgetattr, tcsetattr};
        /// On these the line editor leaves all editing to the terminal.
        const PLAIN: [&str; 3] = ["dumb", "cons25", "emacs"];

        let kind = std::env::var("TERM").unwrap_or_default();
        let original = tcgetattr(std::io::stdin()).ok();
        let original = original.filter(|_| !PLAIN.iter().any(|k| k.eq_ignore_ascii_case(&kind)));
        if let Some(mut modes) = original.clone() {
            modes.local_flags -= LocalFlags::ICANON | LocalFlags::ECHO;
            modes.input_flags -= InputFlags::ICRNL;
            let _ = tcsetattr(std::io::stdin(), SetArg::TCSADRAIN, &modes);
        }
        Self(original)
    }
}

#[cfg(unix)]
impl Drop for TypeAhead {
    fn drop(&mut self) {
        use nix::sys::termios::{SetArg, tcsetattr};
        if let Some(original) = &self.0 {
            let _ = tcsetattr(std::io::stdin(), SetArg::TCSADRAIN, original);
        }
    }
}

/// Other consoles keep what is typed ahead by themselves.
#[cfg(not(unix))]
pub struct TypeAhead;

#[cfg(not(unix))]
impl TypeAhead {
    pub fn keep() -> Self {
        Self
    }
}
