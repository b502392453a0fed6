//! Errors and warnings, shown in the style of rustc.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Renderer, Snippet};

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// The module can still be used.
    Warning,
    /// The module is not fit to run.
    Error,
}

/// A stretch of one source line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    /// The name of the source.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// Counted from 1, in characters.
    pub column: u32,
    pub(crate) width: u32,
    pub(crate) text: String,
}

impl Location {
    fn snippet(&self, kind: AnnotationKind) -> Snippet<'_, annotate_snippets::Annotation<'_>> {
        let byte = |chars: u32| {
            self.text
                .char_indices()
                .nth(chars as usize)
                .map_or(self.text.len(), |(at, _)| at)
        };
        let start = self.column.saturating_sub(1);
        Snippet::source(&self.text)
            .path(&self.file)
            .line_start(self.line as usize)
            .annotation(kind.span(byte(start)..byte(start + self.width)))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it spoils the module.
    pub level: Level,
    /// Meta-Symbol's severity, 0 to 15.
    pub severity: u8,
    /// What is wrong.
    pub message: String,
    /// Where it is wrong.
    pub location: Location,
    /// Related places, such as the chain of procedure calls, innermost first.
    pub notes: Vec<(String, Location)>,
    /// What might mend it.
    pub help: Option<String>,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use annotate_snippets::Level as Style;
        let style = match self.level {
            Level::Warning => Style::WARNING,
            Level::Error => Style::ERROR,
        };
        let help = self
            .help
            .iter()
            .map(|help| Style::HELP.message(printable(help)));
        let mut groups = vec![
            Group::with_title(style.primary_title(printable(&self.message)))
                .element(self.location.snippet(AnnotationKind::Primary))
                .elements(help),
        ];
        groups.extend(self.notes.iter().map(|(note, location)| {
            let title = Style::NOTE.secondary_title(printable(note));
            title.element(location.snippet(AnnotationKind::Primary))
        }));
        writeln!(f, "{}", Renderer::plain().render(&groups))
    }
}

/// Replaces the characters that a terminal or a printer would obey.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_control() {
                char::REPLACEMENT_CHARACTER
            } else {
                c
            }
        })
        .collect()
}

/// All the errors and warnings of an assembly.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics(pub(crate) Vec<Diagnostic>);

impl Diagnostics {
    /// Each diagnostic, in the order of the text.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    /// Whether there is nothing to say.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether any is an error.
    pub fn has_errors(&self) -> bool {
        self.iter()
            .any(|diagnostic| diagnostic.level == Level::Error)
    }

    /// The highest severity, which `!LOAD (SL,n)` is compared with.
    pub fn severity(&self) -> u8 {
        self.iter()
            .map(|diagnostic| diagnostic.severity)
            .max()
            .unwrap_or(0)
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter()
            .try_for_each(|diagnostic| writeln!(f, "{diagnostic}"))
    }
}

impl std::error::Error for Diagnostics {}
