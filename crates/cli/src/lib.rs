//! The `sigma7` command: host files, terminal and pacing.
