//! A listing as it is printed, cut down to each doublet's value.

use sigma7_monitor::Line;

use crate::regress::{listing, values};

/// What a doublet prints beyond this is let go, from its start, so that memory stays bounded.
const MOST_BYTES: usize = 64 << 20;

/// How LISP's first line starts.
const HEADING: &str = "* LISP 1.5";

/// Gives the lines of a `.values` file, each as soon as its doublet is over.
#[derive(Clone, Debug, Default)]
pub struct Values {
    /// The listing of the doublet at hand.
    doublet: String,
    has_begun: bool,
}

impl Values {
    /// For a listing that is taken up in the middle, where a doublet may be under way.
    pub fn resumed() -> Self {
        Self {
            doublet: format!("{}\n", listing::ENTERED),
            has_begun: false,
        }
    }

    /// Takes the next line of the listing.
    pub fn add(&mut self, line: &Line) -> Option<String> {
        let begins = line.text.trim() == listing::ENTERED;
        self.has_begun |= begins;
        // No doublet was under way after all, and an error in reading is not one's value.
        if !self.has_begun && line.text.starts_with(HEADING) {
            self.doublet.clear();
        }
        let earlier = begins.then(|| self.finish()).flatten();
        if self.doublet.len() > MOST_BYTES {
            let kept = self.doublet.ceil_char_boundary(MOST_BYTES / 2);
            self.doublet = format!("{}\n{}", listing::ENTERED, &self.doublet[kept..]);
        }
        // What comes before the first doublet is a heading, or cards.
        let is_wanted = begins || !self.doublet.is_empty();
        if is_wanted {
            self.doublet.extend([line.text.as_str(), "\n"]);
        }
        earlier.or_else(|| listing::ends_run(&line.text).then(|| self.finish())?)
    }

    /// Whether there has been any doublet.
    pub fn has_begun(&self) -> bool {
        self.has_begun
    }

    /// The line of the last doublet, if that came to a value or an error.
    pub fn finish(&mut self) -> Option<String> {
        let doublets = listing::doublets(&std::mem::take(&mut self.doublet));
        let line = values::blessed("", &doublets).filter(|line| !line.is_empty());
        self.has_begun |= line.is_some();
        line
    }
}
