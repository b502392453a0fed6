//! Holds a run to the real machine's pace.
