//! Xerox labelled tapes.
