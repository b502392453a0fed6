//! Xerox object modules.
