//! The one way out: files are replaced whole or not at all, and every failure names its file.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::input::name_of;

/// A file, or standard output, that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {name}")]
pub struct OutputError {
    name: String,
    #[source]
    cause: io::Error,
}

/// Replaces the file at `path`, or writes to standard output for `-`.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> io::Result<()> {
    let mut output = Output::create(path)?;
    output.write_all(contents.as_ref())?;
    output.finish()
}

/// Writes a file whose name the user did not choose. It never writes through a link, and replaces
/// other contents only if `force` is set.
pub fn write_unasked(path: &Path, contents: &[u8], force: bool) -> io::Result<()> {
    let is_same = |old: &fs::Metadata| {
        old.len() == contents.len() as u64 && fs::read(path).is_ok_and(|old| old == contents)
    };
    let obstacle = match fs::symlink_metadata(path) {
        Ok(old) if !old.is_file() => "something other than a plain file has that name",
        Ok(old) if is_same(&old) => return Ok(()),
        Ok(_) if !force => "a different file has that name; --force replaces it",
        _ => return write(path, contents),
    };
    Err(named(
        &name_of(path),
        io::Error::new(io::ErrorKind::AlreadyExists, obstacle),
    ))
}

/// The same, into a folder that is made if need be. The folder `-` is standard output.
pub fn write_into(folder: &Path, name: &str, contents: &[u8], force: bool) -> io::Result<()> {
    if folder.as_os_str() == "-" {
        return print(contents);
    }
    if folder.is_file() {
        return Err(named(&name_of(folder), io::ErrorKind::NotADirectory.into()));
    }
    fs::create_dir_all(folder).map_err(|cause| named(&name_of(folder), cause))?;
    write_unasked(&folder.join(name), contents, force)
}

/// Writes to standard output. Unlike `print!`, it does not panic if that is closed or full.
pub fn print(contents: impl AsRef<[u8]>) -> io::Result<()> {
    write(Path::new("-"), contents)
}

/// Writes a line to standard error. If that fails there is nobody left to tell.
pub fn report(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Text from a user's file, with escapes for whatever a terminal would obey instead of showing.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_obeyed =
        |c: char| c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_obeyed) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        if is_obeyed(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown.into()
}

/// Refuses an output path that names one of the command's own inputs.
pub fn refuse_to_replace(input: &Path, output: &Path) -> io::Result<()> {
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(read), Ok(written)) if read == written && written.is_file() => {
            let cause = io::Error::other("it is also an input, which would be lost");
            Err(named(&name_of(output), cause))
        }
        _ => Ok(()),
    }
}

/// A buffered stream to a file or to standard output.
///
/// A file that was there stays as it was until [`finish`](Self::finish) succeeds.
pub struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write + Send>>,
    /// The new file, and the path that it is to take.
    replacement: Option<(NamedTempFile, PathBuf)>,
}

impl Output {
    pub fn stdout() -> Self {
        Self {
            name: "standard output".to_owned(),
            writer: BufWriter::new(Box::new(io::stdout())),
            replacement: None,
        }
    }

    /// Starts a file at `path`, or standard output for `-`.
    pub fn create(path: &Path) -> io::Result<Self> {
        if path.as_os_str() == "-" {
            return Ok(Self::stdout());
        }
        let name = name_of(path);
        let (file, replacement) = open(path).map_err(|cause| named(&name, cause))?;
        Ok(Self {
            name,
            writer: BufWriter::new(Box::new(file)),
            replacement,
        })
    }

    /// Writes what is buffered, and puts the file in its place.
    pub fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        drop(self.writer);
        let Some((file, path)) = self.replacement else {
            return Ok(());
        };
        // A full disk may show only now, and must do so before the old file goes.
        (file.as_file().sync_data())
            .and_then(|()| {
                file.persist(path)
                    .map(drop)
                    .map_err(|failure| failure.error)
            })
            .map_err(|cause| named(&self.name, cause))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer
            .write(bytes)
            .map_err(|cause| named(&self.name, cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer
            .flush()
            .map_err(|cause| named(&self.name, cause))
    }
}

fn open(path: &Path) -> io::Result<(File, Option<(NamedTempFile, PathBuf)>)> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        // This also refuses a folder, or a file that is not ours to change.
        let file = File::options().write(true).open(path)?;
        if !old.is_file() {
            // A device or a pipe has no contents to keep, and must not be replaced.
            return Ok((file, None));
        }
    }
    // A link stays a link: it is the file behind it that is replaced.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let new = tempfile::Builder::new()
        .prefix(".sigma7-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    Ok((new.as_file().try_clone()?, Some((new, path))))
}

/// Keeps the kind of the error, so that a closed pipe is still known for one.
fn named(name: &str, cause: io::Error) -> io::Error {
    let name = name.to_owned();
    io::Error::new(cause.kind(), OutputError { name, cause })
}
