//! Writes host files without ever destroying what was there.
