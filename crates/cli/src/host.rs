//! Runs the batch monitor against the host's files and streams.
