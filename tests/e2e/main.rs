//! End-to-end tests of the `sigma7` command, a module for each subject.
