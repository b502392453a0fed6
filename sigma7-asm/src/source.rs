//! Source text, and where SYSTEM files come from.

/// A named piece of assembly text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) first_line: u32,
}

impl Source {
    /// A whole file. `name` is what messages and the line map call it.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            first_line: 1,
        }
    }

    /// Numbers the lines from `line`, for a source that is part of a job deck.
    #[must_use]
    pub fn starting_at_line(mut self, line: u32) -> Self {
        self.first_line = line;
        self
    }

    /// What messages call this source.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// Supplies the files that SYSTEM lines name. A closure with the signature of `find` will do.
pub trait Systems {
    /// The file for `SYSTEM name`, where `name` is in upper case.
    ///
    /// `Ok(None)` leaves the name to the built-in systems. `Err` says why a file that exists
    /// could not be read.
    fn find(&mut self, name: &str) -> Result<Option<Source>, String>;
}

impl<F: FnMut(&str) -> Result<Option<Source>, String>> Systems for F {
    fn find(&mut self, name: &str) -> Result<Option<Source>, String> {
        self(name)
    }
}

/// Offers nothing beyond the built-in systems.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoSystems;

impl Systems for NoSystems {
    fn find(&mut self, _name: &str) -> Result<Option<Source>, String> {
        Ok(None)
    }
}
