//! Builds the files of docs/examples into the command.

use std::path::Path;
use std::{env, fs, io};

const FOLDER: &str = "docs/examples";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={FOLDER}");
    let mut rows = Vec::new();
    for entry in fs::read_dir(FOLDER)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().is_file() && name != "README.md" && !name.starts_with('.') {
            let path = format!("/{FOLDER}/{name}");
            rows.push(format!(
                "({name:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?})))"
            ));
        }
    }
    rows.sort();
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(
        Path::new(&out).join("examples.rs"),
        format!("&[{}]", rows.join(",\n")),
    )
}
