//! Where the assembler finds the files that SYSTEM lines name.

use std::path::{Path, PathBuf};

use sigma7_asm::{Source, Systems};

use crate::input::Text;

/// The environment variable that lists further folders, as `PATH` does.
pub const VARIABLE: &str = "SIGMA7_SYSTEMS";
const EXTENSIONS: [&str; 3] = [".s", ".asm", ""];

/// The folders that [`VARIABLE`] lists.
pub fn listed_folders() -> Vec<PathBuf> {
    std::env::var_os(VARIABLE)
        .iter()
        .flat_map(std::env::split_paths)
        .collect()
}

/// Folders to look in, in order.
#[derive(Clone, Debug, Default)]
pub struct SearchPath {
    folders: Vec<PathBuf>,
    /// The source itself, which may have the name of a system that it uses.
    source: Option<PathBuf>,
    found: Vec<PathBuf>,
}

impl SearchPath {
    /// The folder of `source`, then `folders`, then those of [`VARIABLE`].
    pub fn new(source: &Path, folders: &[PathBuf]) -> Self {
        let beside = source.parent().map(Path::to_owned);
        Self {
            folders: beside
                .into_iter()
                .chain(folders.iter().cloned())
                .chain(listed_folders())
                .collect(),
            source: source.canonicalize().ok(),
            found: Vec::new(),
        }
    }

    /// The file in `folder` that has the system's name in any case, with the likeliest extension.
    fn find_in(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        let entries = std::fs::read_dir(Path::new(".").join(folder)).ok()?;
        let mut files: Vec<_> = entries.flatten().map(|entry| entry.file_name()).collect();
        files.sort();
        EXTENSIONS.iter().find_map(|extension| {
            let wanted = format!("{name}{extension}");
            let mut paths = files
                .iter()
                .filter(|file| file.eq_ignore_ascii_case(&wanted))
                .map(|file| folder.join(file));
            paths.find(|path| path.is_file() && path.canonicalize().ok() != self.source)
        })
    }

    /// The files that have been read.
    pub fn found(&self) -> &[PathBuf] {
        &self.found
    }
}

impl Systems for SearchPath {
    fn find(&mut self, name: &str) -> Result<Option<Source>, String> {
        let Some(path) = self
            .folders
            .iter()
            .find_map(|folder| self.find_in(folder, name))
        else {
            return Ok(None);
        };
        let text = Text::read(&path).map_err(|error| error.to_string())?;
        self.found.push(path);
        Ok(Some(text.into_source()))
    }
}
