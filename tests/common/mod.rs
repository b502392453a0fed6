//! Helpers for the end-to-end tests.

// Each test file is a crate of its own, and none uses all of these.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use assert_cmd::Command;
use tempfile::TempDir;

/// Ends a test that hangs; far above what any run needs, so that it never times one.
pub const PATIENCE: Duration = Duration::from_secs(300);

/// The `sigma7` command.
pub fn sigma7() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sigma7"));
    command.timeout(PATIENCE);
    command
}

/// A path in the project, such as `tests/jobs`.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The outside material that an environment variable names. A test that needs it is marked as in
/// `#[cfg_attr(not(sigma7_kit), ignore = "SIGMA7_KIT is not set")]`.
#[track_caller]
pub fn outside(variable: &str) -> PathBuf {
    let path = env::var_os(variable).unwrap_or_else(|| panic!("{variable} is not set"));
    let found = fs::canonicalize(&path);
    found.unwrap_or_else(|error| panic!("{variable} names {}: {error}", path.display()))
}

/// What a run of `sigma7` left behind.
#[derive(Debug, PartialEq, Eq)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Runs a command to its end.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().expect("sigma7 starts");
        Self {
            status: output.status.code().expect("sigma7 ends by itself"),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Checks for status 0.
    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.status, 0, "{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Checks the status, and that standard error gives this reason.
    #[track_caller]
    pub fn fails(self, status: i32, reason: &str) -> Self {
        assert_eq!(self.status, status, "{}\n{}", self.stdout, self.stderr);
        assert!(
            self.stderr.contains(reason),
            "no `{reason}` in:\n{}",
            self.stderr
        );
        self
    }
}

/// An empty folder to run in, removed when dropped.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().expect("a temporary folder"))
    }

    /// A folder that holds one file.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, making the folders above it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a file has a folder")).expect("a new folder");
        fs::write(&path, contents).expect("a new file");
        path
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).expect("a text file")
    }

    /// `sigma7` with these arguments, ready to run in this folder.
    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = sigma7();
        command.current_dir(self.0.path()).args(args);
        command
    }

    /// The same, after a shell has run `limits`, such as `ulimit -v 1024`. Only Unix has them.
    pub fn limited(&self, limits: &str, args: &[&str]) -> Command {
        if !cfg!(unix) {
            return self.command(args);
        }
        let mut command = Command::new("sh");
        let script = format!("{limits}; exec \"$@\"");
        command
            .args(["-c", &script, "sh", env!("CARGO_BIN_EXE_sigma7")])
            .args(args);
        command.current_dir(self.0.path()).timeout(PATIENCE);
        command
    }

    /// Runs `sigma7` in this folder.
    pub fn run(&self, args: &[&str]) -> Outcome {
        Outcome::of(&mut self.command(args))
    }
}

/// Settings for a property test that tries the same cases every time.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}
