//! What a batch tells its host.

use std::collections::VecDeque;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Place;

/// Something for the host to show or keep. Text from the guest holds no control character but tab.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Event {
    /// A line on the printer.
    Printed(Line),
    /// The printer skips to a new page.
    PageEjected,
    /// A card from the punch.
    Punched(Punched),
    /// A line on the operator's typewriter. One that the program began with `CARD n:` or
    /// `CARD n COLUMN c:`, counting the cards that it has read from M:SI, has that for its place.
    /// Any other from a processor has the card that called it.
    Typed(Message),
    /// Something that the user should know, though the job goes on.
    Notice(Message),
    /// An assembler's errors and warnings, laid out for the user.
    Diagnosed(String),
    /// A program gave up, or an assembly had errors. The job goes on to its next step.
    StepFailed(Message),
    /// The monitor ended a job, and skips to the next.
    JobAborted(Message),
    /// A file or a reel of tape is complete, and should replace the host file of this name.
    Saved { name: String, contents: Vec<u8> },
}

/// Who printed a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stream {
    /// A program, through M:LO or any other DCB but M:DO.
    Listing,
    /// A program, through M:DO.
    Diagnostics,
    /// The monitor: page headings, JOB cards and the marks of aborts.
    Monitor,
}

/// A printed line. It displays without trailing blanks and with its line ending.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line {
    pub stream: Stream,
    pub text: String,
    /// Whether the paper then moves. If not, the next line prints over this one.
    pub advances: bool,
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text.trim_end_matches(' '))?;
        f.write_str(if self.advances { "\n" } else { "\r" })
    }
}

/// A punched card.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Punched {
    /// The holes, in the 120 bytes of SIMH's card format.
    pub image: Vec<u8>,
    /// The card without its trailing blanks, if it is all printable text.
    pub text: Option<String>,
}

/// Words for the user, with the place in a host file that they concern.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message {
    pub place: Option<Place>,
    pub text: String,
}

impl Message {
    pub(crate) fn at(place: Place, text: impl ToString) -> Self {
        Self {
            place: Some(place),
            text: text.to_string(),
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.text)
    }
}

pub(crate) type Events = VecDeque<Event>;
